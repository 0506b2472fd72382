"""A plan. These types check only its form; `check` says whether it can be driven."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from . import validation
from .trips import Rider
from .validation import ADDED_LATER, UNLIMITED, VERSION_2, Item

OBJECTIVES = ("congestion", "distance")


@dataclass(frozen=True, slots=True)
class Stop(Item):
    """A stop on a route. Its `edges` were driven since the stop before.

    `time` is when boarding or alighting begins. A pickup or drop-off names its `request`, or the
    `driver` who rides. `leaves` is set where the car stands for longer than its time at the kerb.
    """

    kind: str
    node: str
    time: float
    _: KW_ONLY
    request: str | None = None
    edges: tuple[str, ...] = ()
    driver: str | None = field(default=None, metadata=VERSION_2)
    leaves: float | None = field(default=None, metadata=VERSION_2)

    def __post_init__(self) -> None:
        validation.one_of(self, "kind", ("start", "pickup", "dropoff", "end"))
        validation.identifier(self, "node")
        validation.amount(self, "time")
        if self.driver is not None:
            validation.identifier(self, "driver")
            if self.request is not None:
                validation.refuse(self, "driver", "be left out where a stop names a request")
        elif self.request is not None or self.kind in ("pickup", "dropoff"):
            validation.identifier(self, "request")
        if self.leaves is not None:
            validation.amount(self, "leaves")
        validation.sequence(self, "edges", str)

    @property
    def rider(self) -> Rider | None:
        """Who boards or alights here. None at a route's start and end."""
        if self.kind in ("start", "end"):
            return None
        return Rider("driver", self.driver) if self.driver else Rider("request", self.request or "")


@dataclass(frozen=True, slots=True)
class Route(Item):
    """One driver's start, pickups and drop-offs, and end."""

    driver: str
    stops: tuple[Stop, ...]

    def __post_init__(self) -> None:
        validation.identifier(self, "driver")
        validation.sequence(self, "stops", Stop)


@dataclass(frozen=True, slots=True)
class Unserved(Item):
    """A request that goes by taxi."""

    request: str
    reason: str = ""

    def __post_init__(self) -> None:
        validation.identifier(self, "request")
        validation.optional_text(self, "reason")


@dataclass(frozen=True, slots=True)
class Stranded(Item):
    """A driver who cannot make their own trip in time."""

    driver: str
    reason: str = ""

    def __post_init__(self) -> None:
        validation.identifier(self, "driver")
        validation.optional_text(self, "reason")


@dataclass(frozen=True, slots=True, kw_only=True)
class Totals(Item):
    """A plan's sums. `cost` is under the scenario's weights, whichever objective was used.

    Only plans of version 2 have `driver_minutes` and `cars`, which are over the cars on the road.
    """

    ride_minutes: float
    km: float
    toll: float
    unserved: int
    cost: float
    driver_minutes: float | None = field(default=None, metadata=VERSION_2)
    cars: int | None = field(default=None, metadata=VERSION_2)

    def __post_init__(self) -> None:
        for total in ("ride_minutes", "km", "toll", "cost"):
            validation.amount(self, total, UNLIMITED)
        validation.whole(self, "unserved", 0, UNLIMITED)
        if self.driver_minutes is not None:
            validation.amount(self, "driver_minutes", UNLIMITED)
        if self.cars is not None:
            validation.whole(self, "cars", 0, UNLIMITED)


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan(Item):
    """The routes, who is left out, the totals, and how the plan was made."""

    objective: str | None = None
    method: str | None = None
    seed: int | None = None
    seconds: float | None = None
    status: str | None = None
    lower_bound: float | None = None
    out_of_date: bool = False
    unfinished: str | None = field(default=None, metadata=ADDED_LATER)
    margins: Mapping[str, Mapping[str, float]] | None = field(
        default=None, hash=False, metadata=ADDED_LATER
    )
    totals: Totals
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    stranded: tuple[Stranded, ...] = ()

    def __post_init__(self) -> None:
        validation.instance(self, "totals", Totals)
        validation.sequence(self, "routes", Route)
        validation.sequence(self, "unserved", Unserved)
        validation.sequence(self, "stranded", Stranded)
        validation.optional_text(self, "method")
        validation.flag(self, "out_of_date")
        if self.objective is not None:
            validation.one_of(self, "objective", OBJECTIVES)
        if self.status is not None:
            validation.one_of(self, "status", ("feasible", "optimal", "optimal-fixed-paths"))
        if self.unfinished is not None:
            validation.one_of(self, "unfinished", ("stopped", "improving"))
        if self.margins is not None and not _is_table_of_amounts(self.margins):
            validation.refuse(self, "margins", "be an object, in { }, of objects that hold numbers")
        if self.seed is not None:
            validation.whole(self, "seed", 0, UNLIMITED)
        for optional in ("seconds", "lower_bound"):
            if getattr(self, optional) is not None:
                validation.amount(self, optional, UNLIMITED)

    @property
    def version(self) -> int:
        """The version of the file format that it needs."""
        stops = (stop for route in self.routes for stop in route.stops)
        is_later = (self.totals.cars, self.totals.driver_minutes) != (None, None)
        return 2 if is_later or any(s.driver or s.leaves is not None for s in stops) else 1


def _is_table_of_amounts(table: object) -> bool:
    return isinstance(table, Mapping) and all(
        isinstance(row, Mapping)
        and all(validation.is_number(n, 0, UNLIMITED) for n in row.values())
        for row in table.values()
    )
