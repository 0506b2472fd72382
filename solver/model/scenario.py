"""A whole problem: the map, the trips and the weights."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from . import validation
from .network import Edge, Node
from .periods import Period, check_periods
from .trips import Driver, Request, Rider
from .validation import ADDED_LATER, NOT_IN_FILE, VERSION_2, InputError, Item, show

MOST_ITEMS = {"nodes": 100_000, "edges": 600_000, "drivers": 30_000, "requests": 30_000}

# The factors of a scenario that gives none. docs/method.md has their sources.
CO2_KG_PER_KM = 0.25
US_DOLLARS_PER_HOUR = 20.10
DAYS_PER_YEAR = 250

_LONGEST_CURRENCY = 8


def check_count(key: str, count: int) -> None:
    """Refuse more nodes, edges, drivers or requests than the limit."""
    if count > MOST_ITEMS[key]:
        raise InputError(f"there are {count:,} {key}; the limit is {MOST_ITEMS[key]:,}")


def check_position(node: Node, coordinates: str) -> None:
    """Refuse a node that is off the globe."""
    if coordinates == "lonlat":
        if abs(node.x) > 360:
            validation.refuse(node, "x", "be a longitude, from -360 to 360")
        if abs(node.y) > 90:
            validation.refuse(node, "y", "be a latitude, from -90 to 90")


def _check_unique_ids(key: str, items: Sequence[Node | Edge | Driver | Request]) -> None:
    ids = [item.id for item in items]
    if len(set(ids)) < len(ids):
        name, count = next(pair for pair in Counter(ids).items() if pair[1] > 1)
        raise InputError(f"{count} {key} have the id {show(name)}; ids must be unique")


@dataclass(frozen=True, slots=True, kw_only=True)
class Weights(Item):
    """The price of a minute ridden, a km driven, a unit of toll and a taxi (β, γ, μ and λ).

    `driver_time` is the price of a driver's own minute, from start to end.
    """

    ride_time: float = 1
    distance: float = 1
    toll: float = 1
    taxi: float = 10_000
    driver_time: float = field(default=0, metadata=VERSION_2)

    def __post_init__(self) -> None:
        for weight in ("ride_time", "distance", "toll", "taxi", "driver_time"):
            validation.amount(self, weight)


@dataclass(frozen=True, slots=True, kw_only=True)
class Background(Item):
    """A picture to trace over: its top left corner, and its width (in km, on a `lonlat` map)."""

    file: str
    x: float
    y: float
    width: float

    def __post_init__(self) -> None:
        validation.identifier(self, "file")
        for key in ("x", "y"):
            validation.amount(
                self, key, validation.LARGEST_COORDINATE, -validation.LARGEST_COORDINATE
            )
        validation.amount(self, "width", validation.LARGEST_COORDINATE)


@dataclass(frozen=True, slots=True, kw_only=True)
class Scenario(Item):
    """Everything that `solve` needs. If one exists, it is valid."""

    name: str | None = None
    coordinates: str = "plane"
    periods: tuple[Period, ...] = field(default=(), metadata=VERSION_2)
    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
    drivers: tuple[Driver, ...] = ()
    requests: tuple[Request, ...] = ()
    weights: Weights = Weights()
    background_picture: Background | None = None
    map_credit: str | None = None  # to those who made the map
    currency: str | None = field(default=None, metadata=ADDED_LATER)
    co2_kg_per_km: float = field(default=CO2_KG_PER_KM, metadata=ADDED_LATER)
    value_of_time: float | None = field(default=None, metadata=ADDED_LATER)  # of a person's hour
    days_per_year: float = field(default=DAYS_PER_YEAR, metadata=ADDED_LATER)
    # Set where a file says version 2 but uses none of its keys. Its plans then get that version's
    # totals, which a reader of both files expects. It is not public.
    claims_version_2: bool = field(default=False, compare=False, repr=False, metadata=NOT_IN_FILE)

    def __post_init__(self) -> None:
        validation.optional_text(self, "name")
        validation.one_of(self, "coordinates", ("plane", "lonlat"))
        validation.instance(self, "weights", Weights)
        validation.optional_text(self, "map_credit")
        self._check_factors()
        if self.background_picture is not None:
            validation.instance(self, "background_picture", Background)
        for key, kind in zip(MOST_ITEMS, (Node, Edge, Driver, Request), strict=True):
            validation.sequence(self, key, kind)
            check_count(key, len(getattr(self, key)))
            _check_unique_ids(key, getattr(self, key))
        if self.coordinates == "lonlat":
            for node in self.nodes:
                check_position(node, self.coordinates)
        self._check_references()
        self._check_periods()

    @property
    def has_carpools(self) -> bool:
        """Whether it uses any key that chooses who drives, or prices a driver or a car."""
        return bool(
            self.weights.driver_time
            or any(d.may_ride or d.optional or d.fixed_cost or d.round_trip for d in self.drivers)
            or any(request.round_trip for request in self.requests)
        )

    @property
    def follows_clock(self) -> bool:
        """Whether any period changes any road."""
        return bool(self.periods) and any(
            edge.conditions(period) != edge.conditions(None)
            for edge in self.edges
            for period in edge.by_period or ()
        )

    @property
    def version(self) -> int:
        """The version of the file format that it needs."""
        return 2 if self.periods or self.has_carpools else 1

    @property
    def rider_count(self) -> int:
        """How many requests, and drivers who may ride, it has."""
        return len(self.requests) + sum(driver.may_ride for driver in self.drivers)

    def riders(self) -> dict[Rider, Request]:
        """Return the ride of each request, and then of each driver who may ride."""
        riders = {Rider("request", request.id): request for request in self.requests}
        return riders | {Rider("driver", d.id): d.as_request() for d in self.drivers if d.may_ride}

    def _check_periods(self) -> None:
        validation.sequence(self, "periods", Period)
        check_periods(self.periods)
        known = {period.id for period in self.periods}
        for edge in self.edges:
            if edge.by_period and not edge.by_period.keys() <= known:
                name = next(name for name in edge.by_period if name not in known)
                raise InputError(
                    f"edge {show(edge.id)}: by_period has {show(name)}; each of its keys must be "
                    "the id of a period"
                )

    def _check_factors(self) -> None:
        validation.optional_text(self, "currency")
        if (sign := self.currency) is not None and not (
            0 < len(sign) <= _LONGEST_CURRENCY
            and sign.isprintable()
            and not any(character.isdigit() or character.isspace() for character in sign)
        ):
            validation.refuse(self, "currency", 'be a short sign or code, such as "$" or "EUR"')
        validation.amount(self, "co2_kg_per_km", 10)
        validation.amount(self, "days_per_year", 366, 1)
        if self.value_of_time is not None:
            validation.amount(self, "value_of_time")

    def _check_references(self) -> None:
        nodes = {node.id for node in self.nodes}
        for items, ends in (
            (self.edges, ("from_node", "to_node")),
            (self.drivers + self.requests, ("origin", "destination")),
        ):
            if all(nodes.issuperset(map(attrgetter(end), items)) for end in ends):
                continue
            for item in items:
                for end in ends:
                    if getattr(item, end) not in nodes:
                        validation.refuse(item, end, "be the id of a node")
        drivers = {driver.id for driver in self.drivers}
        for request in self.requests:
            if request.driver is not None and request.driver not in drivers:
                validation.refuse(request, "driver", "be the id of a driver")

    def taxi_cost(self, request: Request) -> float:
        """What it costs to send this request by taxi."""
        return self.weights.taxi if request.taxi_cost is None else request.taxi_cost
