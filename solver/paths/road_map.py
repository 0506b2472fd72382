"""A scenario's roads as arrays, and single shortest paths over them."""

import threading
from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..jit.arrays import NONE, Array
from ..model import Hov, Scenario, Toll
from ..model.effort import LARGE_MAP_NODES
from ..model.objective import Prices
from .hierarchy import Hierarchy, HierarchyCache, Metric
from .kernels.dijkstra import NODE_LABEL, SETTLED, DijkstraState, dijkstra
from .kernels.roads import ARC, FEE, Roads, measure_arcs

FASTEST = Prices(minute=1.0, km=0.0, toll=0.0)
SHORTEST = Prices(minute=0.0, km=1.0, toll=0.0)

# Below either of these, building a hierarchy takes longer than the searches that it saves.
_HIERARCHY_FROM_NODES, _HIERARCHY_FROM_TRIPS = 2 * LARGE_MAP_NODES, 150


class Path(NamedTuple):
    """The edges from one node to another, and what they take with a given load."""

    edges: tuple[str, ...]
    minutes: float
    km: float
    toll: float

    def cost(self, prices: Prices) -> float:
        """Return the path's cost at these prices."""
        return prices.cost(self.minutes, self.km, self.toll)


class RoadMap:
    """Finds single paths on a scenario's map, on any thread."""

    def __init__(self, scenario: Scenario, hierarchies: HierarchyCache | None = None) -> None:
        self.node_index = {node.id: index for index, node in enumerate(scenario.nodes)}
        self.roads = _roads(scenario, self.node_index)
        self._edge_ids = np.array([edge.id for edge in scenario.edges], object)
        self._hierarchies, self._lock = hierarchies or HierarchyCache(), threading.Lock()
        self._metrics: dict[tuple[int, Prices], tuple[Metric, Array]] = {}
        self.expect(len(scenario.drivers) + len(scenario.requests))
        self.is_large = len(scenario.edges) > 5000  # Single searches are then worth a thread.
        # Loads between two thresholds meet the same lanes and tolls.
        lanes, fees = self.roads.arcs["hov_people"], self.roads.fees["min_people"]
        self.thresholds = np.union1d(np.union1d(lanes, fees), [1])
        self._own = threading.local()

    def expect(self, trips: int) -> None:
        """Say for how many trips paths are wanted, which decides whether a hierarchy pays."""
        nodes = len(self.node_index)
        self._is_busy = nodes >= _HIERARCHY_FROM_NODES and trips >= _HIERARCHY_FROM_TRIPS

    def opened(self, nodes: Sequence[str], *, once: bool = False) -> "RoadMap":
        """Return the same map, with these nodes open to through traffic.

        A stop at a closed node can open a short cut, so a bound on what a route could do needs
        such a map. One that is used only `once` is not worth a hierarchy.
        """
        other, through = copy(self), self.roads.through.copy()
        through[[self.node_index[name] for name in nodes]] = True
        if (through == self.roads.through).all():
            return self
        other.roads = self.roads._replace(through=through)
        other._hierarchies, other._metrics = HierarchyCache(), {}
        other._is_busy = self._is_busy and not once
        vars(other).pop("hierarchy", None)
        vars(other)["_reversed"] = self._reversed._replace(through=through)
        return other

    @cached_property
    def hierarchy(self) -> Hierarchy | None:
        """The map's contraction hierarchy, if it is enough like a road map to have one."""
        return self._hierarchies.of(self.roads)

    def quick_path(self, origin: str, destination: str, people: int, prices: Prices) -> Path | None:
        """Do as `path`, for prices that many calls share, by the hierarchy where that pays.

        Its costs are rounded, so the path may be dearer than the cheapest by a few millionths.
        """
        if not (self._is_busy and self.hierarchy):
            return self.path(origin, destination, people, prices)
        metric, measures = self._metric(self.hierarchy, people, prices)
        arcs = self.hierarchy.arcs(metric, self.node_index[origin], self.node_index[destination])
        path = None if arcs is None else self.path_along(arcs, measures)
        if path and not metric.can_tell(path.cost(prices)):
            return self.path(origin, destination, people, prices)
        return path

    def path_along(self, arcs: Array, measures: Array) -> Path:
        """Return the path of these arcs. `measures` has every arc's minutes, km and toll."""
        return Path(self.edge_ids(arcs), *measures[arcs].sum(axis=0).tolist())

    def minutes_from(
        self, source: str, targets: Array, people: int, *, backward: bool = False
    ) -> Array:
        """Return the least minutes from `source` to these nodes, or `backward` from each to it."""
        node = self.node_index[source]
        if self._is_busy and self.hierarchy:
            metric = self._metric(self.hierarchy, people, FASTEST)[0]
            minutes: Array = self.hierarchy.least_costs(metric, node, backward=backward)[targets]
            return minutes
        roads, count = self._reversed if backward else self.roads, len(np.unique(targets))
        return _minutes(self._search(roads, node, targets, people, FASTEST, count)[targets])

    def _metric(self, hierarchy: Hierarchy, people: int, prices: Prices) -> tuple[Metric, Array]:
        key = self.threshold(people), prices
        with self._lock:
            if key not in self._metrics:
                measures = self.arc_measures(people)
                self._metrics[key] = hierarchy.metric(measures, prices, 0.0), measures
            return self._metrics[key]

    def new_dijkstra_state(self) -> DijkstraState:
        """Return working space for one thread's searches."""
        size = len(self.node_index)
        return DijkstraState(np.zeros(size, NODE_LABEL), np.zeros(size, np.int64))

    def arc_measures(self, people: int) -> Array:
        """Return each arc's minutes, km and toll. A barred arc's minutes are infinite."""
        measures = np.empty((len(self.roads.arcs), 3))
        measure_arcs(self.roads, people, measures)
        return measures

    def edge_ids(self, arcs: Array) -> tuple[str, ...]:
        """Return the ids of the edges that these arcs belong to."""
        return tuple(self._edge_ids[self.roads.arcs["edge"][arcs]].tolist())

    def threshold(self, people: int) -> int:
        """Return the fewest people who meet the same HOV lanes and tolls as these do."""
        return int(self.thresholds[self.thresholds.searchsorted(people, side="right") - 1])

    @cached_property
    def _reversed(self) -> Roads:
        first_arc, arcs = self.roads.first_arc, self.roads.arcs.copy()
        arcs["head"] = np.repeat(np.arange(len(first_arc) - 1), np.diff(first_arc))
        tails = self.roads.arcs["head"]
        order = np.argsort(tails, kind="stable")
        first_arc = np.searchsorted(tails[order], np.arange(len(first_arc)))
        return self.roads._replace(first_arc=first_arc, arcs=arcs[order])

    def _search(
        self,
        roads: Roads,
        source: int,
        targets: Array | list[int],
        people: int,
        prices: Prices,
        count: int,
    ) -> Array:
        is_target = np.zeros(len(self.node_index), np.bool_)
        is_target[targets] = True
        if not hasattr(self._own, "state"):
            self._own.state = self.new_dijkstra_state()
        state: DijkstraState = self._own.state
        dijkstra(roads, state, source, people, prices, is_target, count)
        return state.labels

    def path(self, origin: str, destination: str, people: int, prices: Prices) -> Path | None:
        """Return the cheapest path at these prices, or None if no road leads there."""
        node = self.node_index[destination]
        labels = self._search(self.roads, self.node_index[origin], [node], people, prices, 1)
        end = labels[node]
        if end["heap_position"] != SETTLED:
            return None
        edge_to, previous, edges = labels["edge"], labels["previous"], []
        while previous[node] != NONE:
            edges.append(self._edge_ids[edge_to[node]])
            node = previous[node]
        return Path(tuple(edges[::-1]), float(end["minutes"]), float(end["km"]), float(end["toll"]))


def _minutes(labels: Array) -> Array:
    return np.where(labels["heap_position"] == SETTLED, labels["minutes"], np.inf)


def fee_rows(toll: Toll) -> list[tuple[float, int]]:
    """Return a toll's fee and its discounts as rows of FEE."""
    return [(toll.fee, 1), *((each.fee, each.min_people) for each in toll.discounts)]


def lane_fields(minutes: float, hov: Hov | None) -> tuple[float, int, int]:
    """Return the `hov_minutes`, `hov_people` and `least_people` of an ARC."""
    if hov is None:
        return minutes, 1, 1
    return min(hov.minutes, minutes), hov.min_people, hov.min_people if hov.only else 1


def _roads(scenario: Scenario, node_index: dict[str, int]) -> Roads:
    tails, arcs = [], []
    fees: list[tuple[float, int]] = []
    for number, edge in enumerate(scenario.edges):
        first_fee = len(fees)
        if edge.toll:
            fees += fee_rows(edge.toll)
        lane = lane_fields(edge.minutes, edge.hov)
        ends = node_index[edge.from_node], node_index[edge.to_node]
        for tail, head in [ends] if edge.one_way else [ends, ends[::-1]]:
            tails.append(tail)
            arcs.append((edge.km, edge.minutes, *lane, head, number, first_fee, len(fees)))
    order = np.argsort(tails, kind="stable")
    return Roads(
        first_arc=np.searchsorted(np.array(tails)[order], np.arange(len(node_index) + 1)),
        arcs=np.array(arcs, ARC)[order],
        fees=np.array(fees, FEE),
        through=np.array([node.through for node in scenario.nodes], np.bool_),
    )
