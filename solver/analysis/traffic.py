"""Counts the cars and people of a plan on each arc, over any time range, with arrays."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..model import Rider
from .journeys import Journey

Array = NDArray[Any]

_CROSSING = np.dtype(
    [
        ("arc", np.intp),
        ("driver", np.intp),
        ("leg", np.intp),
        ("people", np.intp),
        ("in_hov_lane", bool),
        ("pays", bool),
        ("enters", float),
        ("leaves", float),
    ],
    align=True,
)


class Arc(NamedTuple):
    """One direction of a road: the edge's id, and the node at which cars enter it."""

    edge: str
    tail: str


class Flows(NamedTuple):
    """The totals on each of a `Traffic`'s arcs. A car that passes twice counts twice."""

    cars: Array
    people: Array
    cars_in_hov_lane: Array


class Traffic:
    """Holds every crossing of a road in a plan, driver by driver and in driving order.

    The `arc`, `driver` and `leg` of a row of `crossings` are indexes into `arcs`, `drivers` and
    `legs`. A set of crossings is a mask over those rows.
    """

    def __init__(self, journeys: Mapping[str, Journey]) -> None:
        self.drivers = list(journeys)
        self.legs = [leg for journey in journeys.values() for leg in journey.legs]
        roads = [road for leg in self.legs for road in leg.crossings]
        index: dict[tuple[str, str], int] = {}
        leg_counts = np.array([len(journey.legs) for journey in journeys.values()], int)
        self.leg_driver = np.repeat(np.arange(len(journeys)), leg_counts)
        road_counts = np.array([len(leg.crossings) for leg in self.legs], int)
        rows = self.crossings = np.zeros(len(roads), _CROSSING)
        rows["arc"] = [index.setdefault((road.edge.id, road.tail), len(index)) for road in roads]
        rows["leg"] = np.repeat(np.arange(len(self.legs)), road_counts)
        rows["driver"] = self.leg_driver[rows["leg"]]
        rows["people"] = np.repeat([leg.people_aboard for leg in self.legs], road_counts)
        rows["in_hov_lane"] = [road.in_hov_lane for road in roads]
        rows["pays"] = [road.toll > 0 for road in roads]
        rows["enters"] = [road.enters for road in roads]
        rows["leaves"] = rows["enters"] + [road.minutes for road in roads]
        self.arcs = [Arc(*arc) for arc in index]
        self.arc_index = index
        self._legs_of: dict[Rider, list[int]] = {}
        for number, leg in enumerate(self.legs):
            for rider in leg.riders_aboard:
                self._legs_of.setdefault(rider, []).append(number)
        # The columns that every count reads are kept apart too, where they are far quicker to read.
        self._arc, self._enters, self._leaves = (
            rows[n].copy() for n in ("arc", "enters", "leaves")
        )
        self._people, self._in_hov_lane = rows["people"].astype(float), rows["in_hov_lane"].copy()
        self._leg_lengths = road_counts
        self.all_flows = self.flows(self.during(None))
        self._matches: WeakKeyDictionary[Traffic, Array] = WeakKeyDictionary()

    def during(self, time_range: tuple[float, float] | None) -> Array:
        """Select the crossings that overlap a time range, or all of them."""
        if time_range is None:
            return np.ones(len(self._arc), bool)
        during: Array = (self._leaves > time_range[0]) & (self._enters < time_range[1])
        return during

    def of_trips(self, drivers: Collection[str], requests: Collection[str] = ()) -> Array:
        """Select the crossings that these drivers make, or that have them or these aboard."""
        riders = [*(Rider("driver", d) for d in drivers), *(Rider("request", r) for r in requests)]
        legs = np.array([name in drivers for name in self.drivers], bool)[self.leg_driver]
        legs[[leg for rider in riders for leg in self._legs_of.get(rider, ())]] = True
        return np.repeat(legs, self._leg_lengths)

    def on(self, arc: Arc) -> Array:
        """Select the crossings of one arc."""
        on: Array = self._arc == self.arc_index.get(arc, -1)
        return on

    def drivers_of(self, chosen: Array) -> list[str]:
        """List the drivers who make these crossings."""
        counts = np.bincount(self.crossings["driver"][np.flatnonzero(chosen)])
        return [self.drivers[index] for index in np.flatnonzero(counts)]

    def flows(self, chosen: Array) -> Flows:
        """Add up these crossings by arc."""
        size, chosen = len(self.arcs), np.flatnonzero(chosen)
        arcs = self._arc[chosen]
        return Flows(
            np.bincount(arcs, minlength=size),
            np.bincount(arcs, self._people[chosen], size).astype(int),
            np.bincount(arcs[self._in_hov_lane[chosen]], minlength=size),
        )

    def peak(self, minutes: float) -> tuple[int, int]:
        """Return the most cars, and the most people, that an arc has within so many minutes."""
        rows = self.crossings
        if not len(rows):
            return 0, 0
        # With the arcs' clocks laid end to end, one sorted array serves them all.
        shift = rows["arc"] * (rows["leaves"].max() + 2 * minutes + 1)
        enters, expires = shift + rows["enters"], shift + rows["leaves"] + minutes
        order = np.argsort(np.concatenate([expires, enters]), kind="stable")
        cars = np.repeat([-1, 1], len(rows))[order]
        people = cars * np.tile(rows["people"], 2)[order]
        return int(cars.cumsum().max()), int(people.cumsum().max())

    def aligned(self, other: "Traffic", values: Array) -> Array:
        """Rearrange values on another plan's arcs to match these arcs, with 0 where it has none."""
        if other not in self._matches:
            self._matches[other] = np.array([other.arc_index.get(a, -1) for a in self.arcs], int)
        aligned: Array = np.append(values, 0)[self._matches[other]]
        return aligned
