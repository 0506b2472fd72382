"""The periods of the day, in which roads may have other times, lanes and tolls."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from . import validation
from .clock import format_clock
from .validation import InputError, Item, show

DAY = 1440
MOST_PERIODS = 48
CHANGE_MARGIN = 1e-6  # A time within so many minutes before a change counts as after it.


@dataclass(frozen=True, slots=True)
class Period(Item):
    """A part of every day. It includes `from_minute` but not `to_minute`, which may pass 1440."""

    id: str
    from_minute: float
    to_minute: float

    def __post_init__(self) -> None:
        validation.identifier(self, "id")
        validation.amount(self, "from_minute", DAY)
        validation.amount(self, "to_minute", 2 * DAY)
        if self.from_minute == DAY:
            validation.refuse(self, "from_minute", f"be below {DAY}")
        if not self.from_minute < self.to_minute <= self.from_minute + DAY:
            rule = f"be later than from, which is {self.from_minute}, by at most {DAY}"
            validation.refuse(self, "to_minute", f"{rule} (after midnight, count on from {DAY})")

    @property
    def minutes(self) -> float:
        """How long it lasts."""
        return self.to_minute - self.from_minute

    def includes(self, time: float) -> bool:
        """Return whether a time, on any day, lies in this period."""
        return (time + CHANGE_MARGIN - self.from_minute) % DAY < self.minutes


def check_periods(periods: Sequence[Period]) -> None:
    """Refuse too many periods, a repeated id, and periods that overlap."""
    if len(periods) > MOST_PERIODS:
        raise InputError(f"there are {len(periods):,} periods; the limit is {MOST_PERIODS}")
    for one, other in combinations(periods, 2):
        if one.id == other.id:
            raise InputError(f"two periods have the id {show(one.id)}; ids must be unique")
        for first, second in ((one, other), (other, one)):
            if (second.from_minute - first.from_minute) % DAY < first.minutes - 1e-9:
                raise InputError(
                    f"period {show(second.id)} begins at {format_clock(second.from_minute)}, "
                    f"during period {show(first.id)}; periods must not overlap"
                )


def period_at(periods: Sequence[Period], time: float) -> Period | None:
    """Return the period in force at a time, or None between periods."""
    return next((period for period in periods if period.includes(time)), None)


def next_change(periods: Sequence[Period], time: float) -> float:
    """Return when a period next begins or ends. That is never, if there are none."""
    now = time + CHANGE_MARGIN
    ends = (end for period in periods for end in (period.from_minute, period.to_minute))
    return min((end + DAY * (math.floor((now - end) / DAY) + 1) for end in ends), default=math.inf)
