"""Drivers and ride requests. Times are minutes after midnight."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from . import validation
from .validation import ADDED_LATER, LAST_MINUTE, VERSION_2, Item

ANY_TIME = (0, LAST_MINUTE)


class Rider(NamedTuple):
    """Someone who can be carried. Ids are unique only within their list, so both are needed."""

    kind: str  # "request", or "driver" for one who leaves the car at home
    id: str


@dataclass(frozen=True, slots=True)
class Driver(Item):
    """Someone with a car. `capacity` counts everyone, the driver included.

    One who `may_ride` may leave the car at home, and an `optional` car need not run at all.
    """

    id: str
    origin: str
    destination: str
    _: KW_ONLY
    depart: float = 0
    arrive: float | None = None
    people: int = 1
    capacity: int | None = None
    max_trip_minutes: float | None = None
    attributes: Mapping[str, str] | None = field(default=None, hash=False, metadata=ADDED_LATER)
    may_ride: bool = field(default=False, metadata=VERSION_2)
    optional: bool = field(default=False, metadata=VERSION_2)
    fixed_cost: float = field(default=0, metadata=VERSION_2)  # paid if the car is on the road
    round_trip: str | None = field(default=None, metadata=VERSION_2)

    def __post_init__(self) -> None:
        validation.identifier(self, "id", "origin", "destination")
        validation.amount(self, "depart", LAST_MINUTE)
        validation.whole(self, "people")
        validation.optional_texts(self, "attributes")
        if self.arrive is not None:
            validation.amount(self, "arrive", LAST_MINUTE)
            if self.arrive < self.depart:
                validation.refuse(self, "arrive", f"not be before depart, which is {self.depart}")
        if self.capacity is not None:
            validation.whole(self, "capacity")
            if self.capacity < self.people:
                validation.refuse(
                    self, "capacity", f"hold the {self.people} people who start in the car"
                )
        if self.max_trip_minutes is not None:
            validation.amount(self, "max_trip_minutes")
        validation.flag(self, "may_ride")
        validation.flag(self, "optional")
        validation.amount(self, "fixed_cost")
        if self.round_trip is not None:
            validation.identifier(self, "round_trip")

    def as_request(self) -> "Request":
        """Return the ride that this driver's party needs if they leave the car at home."""
        return Request(
            self.id,
            self.origin,
            self.destination,
            people=self.people,
            pickup=self.hours,
            dropoff=self.hours,
            max_ride_minutes=self.max_trip_minutes,
            attributes=self.attributes,
            round_trip=self.round_trip,
        )

    @property
    def hours(self) -> tuple[float, float]:
        """The earliest departure and the latest arrival."""
        return self.depart, LAST_MINUTE if self.arrive is None else self.arrive

    @property
    def allowed_minutes(self) -> float:
        """The longest that the whole trip may take."""
        span = self.hours[1] - self.depart
        return span if self.max_trip_minutes is None else min(span, self.max_trip_minutes)


@dataclass(frozen=True, slots=True)
class Request(Item):
    """A party that wants a ride. With `driver`, it takes that driver or a taxi.

    The requests and drivers that share a `round_trip` label are all carried, or none is.
    """

    id: str
    origin: str
    destination: str
    _: KW_ONLY
    people: int = 1
    pickup: tuple[float, float] | None = None
    dropoff: tuple[float, float] | None = None
    pickup_minutes: float = 0
    dropoff_minutes: float = 0
    max_ride_minutes: float | None = None
    taxi_cost: float | None = None
    driver: str | None = None
    attributes: Mapping[str, str] | None = field(default=None, hash=False, metadata=ADDED_LATER)
    round_trip: str | None = field(default=None, metadata=VERSION_2)

    def __post_init__(self) -> None:
        validation.identifier(self, "id", "origin", "destination")
        validation.whole(self, "people")
        validation.optional_texts(self, "attributes")
        for stop in ("pickup", "dropoff"):
            self._check_window(stop)
            validation.amount(self, f"{stop}_minutes")
        for optional in ("max_ride_minutes", "taxi_cost"):
            if getattr(self, optional) is not None:
                validation.amount(self, optional)
        for label in ("driver", "round_trip"):
            if getattr(self, label) is not None:
                validation.identifier(self, label)

    def _check_window(self, stop: str) -> None:
        window = getattr(self, stop)
        if window is None:
            return
        if not validation.is_pair(window, 0, LAST_MINUTE):
            validation.refuse(
                self, stop, f"be [earliest, latest], in minutes from 0 to {LAST_MINUTE:,}"
            )
        if window[0] > window[1]:
            validation.refuse(
                self, stop, "not end before it starts (after midnight, count on from 1440)"
            )
        object.__setattr__(self, stop, tuple(map(validation.plain, window)))
