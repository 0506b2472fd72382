"""The road map."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Literal

from . import validation
from .validation import ADDED_LATER, LARGEST_COORDINATE, VERSION_2, Item

ROAD_CLASSES = ("motorway", "main", "street", "ferry")


@dataclass(frozen=True, slots=True)
class Node(Item):
    """A junction or place. Without `through`, trips may start or end here and none may pass."""

    id: str
    x: float
    y: float
    _: KW_ONLY
    name: str | None = None
    through: bool = True

    def __post_init__(self) -> None:
        validation.identifier(self, "id")
        validation.amount(self, "x", LARGEST_COORDINATE, -LARGEST_COORDINATE)
        validation.amount(self, "y", LARGEST_COORDINATE, -LARGEST_COORDINATE)
        validation.optional_text(self, "name")
        validation.flag(self, "through")


@dataclass(frozen=True, slots=True)
class Hov(Item):
    """A lane for cars with `min_people` or more, driver included. `only` bars the rest."""

    min_people: int
    minutes: float
    _: KW_ONLY
    only: bool = False

    def __post_init__(self) -> None:
        validation.whole(self, "min_people")
        validation.amount(self, "minutes")
        validation.flag(self, "only")


@dataclass(frozen=True, slots=True)
class Discount(Item):
    """The fee for cars with `min_people` or more."""

    min_people: int
    fee: float

    def __post_init__(self) -> None:
        validation.whole(self, "min_people")
        validation.amount(self, "fee")


@dataclass(frozen=True, slots=True)
class Toll(Item):
    """A car pays the lowest of `fee` and the discounts that it earns."""

    fee: float
    _: KW_ONLY
    discounts: tuple[Discount, ...] = ()

    def __post_init__(self) -> None:
        validation.amount(self, "fee")
        validation.sequence(self, "discounts", Discount)


@dataclass(frozen=True, slots=True, kw_only=True)
class Conditions(Item):
    """What differs on a road during a period. False means no lane, or no toll; None, no change."""

    minutes: float | None = None
    hov: Hov | Literal[False] | None = None
    toll: Toll | Literal[False] | None = None

    def __post_init__(self) -> None:
        if self.minutes is not None:
            validation.amount(self, "minutes")
        if self.hov is not None and self.hov is not False:
            validation.instance(self, "hov", Hov)
        if self.toll is not None and self.toll is not False:
            validation.instance(self, "toll", Toll)


@dataclass(frozen=True, slots=True)
class Edge(Item):
    """A road between two nodes. `shape` holds its bends, which are only drawn."""

    id: str
    from_node: str
    to_node: str
    km: float
    minutes: float
    _: KW_ONLY
    one_way: bool = False
    name: str | None = None
    shape: tuple[tuple[float, float], ...] = ()
    hov: Hov | None = None
    toll: Toll | None = None
    km_typed: bool = False  # The editor then leaves `km` alone when the road is moved.
    road_class: str | None = field(default=None, metadata=ADDED_LATER)
    tunnel: bool = field(default=False, metadata=ADDED_LATER)
    by_period: Mapping[str, Conditions] | None = field(default=None, hash=False, metadata=VERSION_2)

    def __post_init__(self) -> None:
        validation.identifier(self, "id", "from_node", "to_node")
        validation.amount(self, "km")
        validation.amount(self, "minutes")
        validation.flag(self, "one_way", "km_typed", "tunnel")
        if self.road_class is not None:
            validation.one_of(self, "road_class", ROAD_CLASSES)
        validation.optional_text(self, "name")
        if self.hov is not None:
            validation.instance(self, "hov", Hov)
        if self.toll is not None:
            validation.instance(self, "toll", Toll)
        if self.shape != ():
            self._check_shape()
        if self.by_period is not None:
            self._check_by_period()

    def conditions(self, period: str | None) -> tuple[float, Hov | None, Toll | None]:
        """Return the minutes, HOV lane and toll in the period with this id, or between periods."""
        own = self.by_period.get(period) if self.by_period and period else None
        if own is None:
            return self.minutes, self.hov, self.toll
        return (
            self.minutes if own.minutes is None else own.minutes,
            self.hov if own.hov is None else own.hov or None,
            self.toll if own.toll is None else own.toll or None,
        )

    def during(self, period: str | None) -> "Edge":
        """Return the road as it would be if this period lasted all day."""
        if self.by_period is None:
            return self
        minutes, hov, toll = self.conditions(period)
        return replace(self, minutes=minutes, hov=hov, toll=toll, by_period=None)

    def _check_by_period(self) -> None:
        if not isinstance(self.by_period, Mapping) or not all(
            isinstance(name, str) and isinstance(each, Conditions)
            for name, each in self.by_period.items()
        ):
            validation.refuse(self, "by_period", "map the ids of periods to Conditions")
        object.__setattr__(self, "by_period", dict(self.by_period) or None)

    def _check_shape(self) -> None:
        if not isinstance(self.shape, list | tuple) or not all(
            validation.is_pair(bend, -LARGEST_COORDINATE, LARGEST_COORDINATE) for bend in self.shape
        ):
            validation.refuse(self, "shape", "be a list of [x, y] pairs of finite numbers")
        bends = tuple((validation.plain(x), validation.plain(y)) for x, y in self.shape)
        object.__setattr__(self, "shape", bends)
