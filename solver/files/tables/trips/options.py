"""The planner's choices for an import of trips."""

from dataclasses import dataclass

from ....model import (
    CAR_SEATS,
    DAY,
    DETOUR_MINUTES,
    LAST_MINUTE,
    ROLES,
    WAIT_MINUTES,
    InputError,
    validation,
)
from ..values.time_zones import find_zone


@dataclass(frozen=True)
class TripOptions:
    """The planner's choices for an import of trips."""

    replacing: bool = False  # The scenario's drivers or requests, or for people both, are dropped.
    window: float = 20  # the minutes of a window that is made from one time
    skip_far_rows: bool = False  # Rows that are off the map are left out, and are no fault.
    skip_hidden_rows: bool = False
    time_zone: str | None = None  # the map's, to which times that name another are moved
    # These hold for everyone in a staff list whose own row does not say.
    workplace: str | None = None  # a place's id or name, or a latitude and longitude
    work_start: float | None = None
    work_end: float | None = None
    role: str = "either"
    seats: int = CAR_SEATS
    detour: float = DETOUR_MINUTES
    wait: float = WAIT_MINUTES
    parking_cost: float = 0

    def __post_init__(self) -> None:
        if not 0 <= self.window <= LAST_MINUTE:
            raise InputError(
                f"the window is {self.window:g}; it must be from 0 to {LAST_MINUTE:,} minutes"
            )
        if self.time_zone:
            find_zone(self.time_zone)
        for key in ("work_start", "work_end"):
            if getattr(self, key) is not None:
                validation.amount(self, key, 2 * DAY)
        validation.one_of(self, "role", ROLES)
        validation.whole(self, "seats")
        validation.amount(self, "detour", DAY)
        validation.amount(self, "wait", DAY)
        validation.amount(self, "parking_cost")
