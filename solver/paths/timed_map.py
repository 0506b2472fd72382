"""Paths on a map whose roads follow the clock."""

import threading
from collections.abc import Sequence
from functools import cached_property
from math import inf

import numpy as np

from ..jit.arrays import NONE, Array
from ..jit.heap import QUEUED
from ..model import Scenario
from ..model.objective import Prices
from .kernels import timed_search
from .kernels.timed_search import Pool, TimedLabels, TimedRoads
from .kernels.timetable import drive_rows
from .road_map import Path, RoadMap
from .road_states import RoadStates

_FRONTS_UP_TO = 600  # arcs; on a larger map each search keeps one path to a node
_LATER_ARRIVALS_UP_TO, _LATER_ARRIVALS = 120, 6  # arcs; paths to a node
_LANDMARKS = 6
_FAR = 1e7  # stands for the distance to a landmark that is out of reach


class TimedMap:
    """Finds paths for a given time of departure, on any thread and without the GIL.

    On a map that `is_small`, a search finds the Pareto front in arrival and cost. On any other it
    keeps the cheapest path to each node. That is exact for the fastest path where no bar has hours.
    """

    def __init__(self, scenario: Scenario, road_map: RoadMap | None = None) -> None:
        self.road_map = road_map or RoadMap(scenario)
        roads = self.road_map.roads
        self.states = states = RoadStates(scenario, roads)
        self.is_small = len(roads.arcs) <= _FRONTS_UP_TO
        self.breadth = int(self.is_small)
        if states.tolls_vary and len(roads.arcs) <= _LATER_ARRIVALS_UP_TO:
            self.breadth = _LATER_ARRIVALS
        self._heads = roads.arcs["head"].astype(np.int64)
        self.roads = TimedRoads(
            first_arc=roads.first_arc,
            heads=self._heads,
            through=roads.through,
            rows=states.rows,
            crossings=states.crossings,
            states=states.count,
            timetable=states.timetable,
            landmarks=self._landmarks(0 if self.is_small else _LANDMARKS),
        )
        self._own = threading.local()

    def path(
        self, origin: str, destination: str, people: int, prices: Prices, leaves: float
    ) -> Path | None:
        """Return the cheapest path for a car that leaves at this time, or None if there is none."""
        pool, index = PathPool(self, 1), self.road_map.node_index
        pool.add(0, index[origin], [index[destination]], people, [leaves], prices)
        if self.breadth and not (prices.km or prices.toll):
            pool.add(0, index[origin], [index[destination]], people, [leaves], prices, breadth=0)
        number = pool.best(0, leaves, prices)[0]
        return None if number == NONE else pool.path(number, float(leaves))

    def distances(self, lengths: Array, source: int, *, backward: bool = False) -> Array:
        """Return each node's distance from `source`, or `backward` to it, with every node open."""
        first_arc, heads = self.road_map.roads.first_arc, self._heads
        if backward:
            first_arc, heads, order = self._reversed
            lengths = lengths[order]
        found, queue = np.full(len(first_arc) - 1, inf), np.zeros(len(heads) + 2, QUEUED)
        lengths = np.ascontiguousarray(lengths)
        timed_search.fill_distances(first_arc, heads, lengths, source, queue, found)
        return found

    def labels(self) -> TimedLabels:
        """Return this thread's working space."""
        if not hasattr(self._own, "labels"):
            nodes = np.zeros(len(self.roads.through), timed_search.TIMED_NODE)
            nodes[:] = inf, inf, inf, -1, NONE, 0
            size = len(self._heads) * (100 if self.is_small else 2) + 8
            labels, queue = np.zeros(size, timed_search.TIMED_LABEL), np.zeros(size + 1, QUEUED)
            self._own.labels = TimedLabels(labels, queue, nodes, np.zeros(1, np.int64))
        work: TimedLabels = self._own.labels
        return work

    @cached_property
    def _reversed(self) -> tuple[Array, Array, Array]:
        """Each node's first arc, and the arcs' heads and numbers, with every arc turned round."""
        first_arc, order = self.road_map.roads.first_arc, np.argsort(self._heads, kind="stable")
        nodes = np.arange(len(first_arc), dtype=np.int64)
        tails = np.repeat(nodes[:-1], np.diff(first_arc))
        return np.searchsorted(self._heads[order], nodes), tails[order], order

    def _landmarks(self, count: int) -> Array:
        """Choose each landmark as far as possible from those before it."""
        table = np.zeros((len(self.road_map.node_index), 2, 2 * count))
        if count:
            states = self.states
            least = states.least_measures(range(states.count), int(states.thresholds[-1]))
            nearest = self.distances(least[:, 1], int(self._heads[len(self._heads) // 2]))
        for number in range(count):
            node = int(np.where(nearest < _FAR, nearest, -1).argmax())
            for measure in range(2):
                lengths = least[:, measure]
                outward = np.minimum(self.distances(lengths, node), _FAR)
                inward = np.minimum(self.distances(lengths, node, backward=True), _FAR)
                table[:, measure, 2 * number], table[:, measure, 2 * number + 1] = -outward, inward
            either = np.minimum(outward, inward)
            nearest = np.minimum(nearest, either) if number else either
        return table


class PathPool:
    """The paths that searches have found for some numbered legs. One thread at a time may add."""

    def __init__(self, timed_map: TimedMap, legs: int) -> None:
        self._map = timed_map
        paths = np.zeros(4 * legs, timed_search.POOLED_PATH)
        rows, arcs = np.zeros((2, 16 * legs + 1000), np.int64)
        self.arrays = Pool(np.full(legs, NONE), paths, rows, arcs, np.zeros(2, np.int64))

    def add(
        self,
        first_leg: int,
        source: int,
        targets: Sequence[int] | Array,
        people: int,
        departures: Sequence[float] | Array,
        prices: Prices,
        *,
        breadth: int | None = None,
    ) -> None:
        """Search at each departure. The targets' legs are numbered from `first_leg`."""
        timed = self._map
        breadth = timed.breadth if breadth is None else breadth
        # A front serves every price of a minute.
        prices = _with_ties(prices._replace(minute=0.0) if breadth else prices)
        search = timed.roads, timed.labels(), timed.states.class_of(people), source
        ends, times = np.array(targets, np.int64), np.array(departures, float)
        while not timed_search.find_paths(
            *search, ends, times, prices, breadth, self.arrays, first_leg
        ):
            first_path, *lists, used = self.arrays
            paths, rows, arcs = (np.concatenate([each, np.zeros_like(each)]) for each in lists)
            self.arrays = Pool(first_path, paths, rows, arcs, used)

    def best(self, leg: int, leaves: float, prices: Prices) -> tuple[int, float, float, float]:
        """Return a leg's cheapest path at this time, or NONE, with its minutes, km and toll."""
        roads = self._map.roads
        return timed_search.best_path(roads, self.arrays, leg, float(leaves), _with_ties(prices))

    def path(self, number: int, leaves: float) -> Path:
        """Return a path as it is driven at this time."""
        timed, (_, paths, rows, arcs, _) = self._map, self.arrays
        first, end = paths[number].item()[:2]
        roads = timed.roads
        arrives, km, toll = drive_rows(roads.timetable, roads.crossings, rows[first:end], leaves)
        return Path(timed.road_map.edge_ids(arcs[first:end]), arrives - leaves, km, toll)


def _with_ties(prices: Prices) -> Prices:
    """Ties go to the faster path, then to the one with less toll, then to the shorter."""
    scale = min((price for price in prices if price), default=1.0)
    minute, km, toll = map(float, prices)
    return Prices(minute or 1e-8 * scale, km or 1e-12 * scale, toll or 1e-10 * scale)
