"""A customisable contraction hierarchy of a map, and its shortcuts under any metric."""

import hashlib
import threading
from typing import Any, NamedTuple, Self

import numpy as np

from ..jit.arrays import NONE, Array
from ..model.objective import Prices
from .kernels.contraction import (
    DOWN,
    FIELD_BITS,
    LARGEST_FIELD,
    MINUTE_UNIT,
    NO_PATH,
    UP,
    Shortcuts,
    Weights,
    contract,
    customise,
    sweep,
    unpack_path,
)
from .kernels.dissection import VERTEX, Dissection, dissect
from .kernels.roads import Roads

# Road maps have few arcs for each node, and small separators. Others gain nothing from a hierarchy.
_MOST_ARCS_PER_NODE = 24
_WIDEST_SEPARATOR = 1500
_MOST_SHORTCUTS = 16_000_000
_MOST_KEPT_BYTES, _MOST_KEPT_METRICS = 300_000_000, 100
_TOLL_TIE_UNITS = 8  # are added to the second field for the highest toll, where tolls cost nothing


class Metric(NamedTuple):
    """The shortcuts' weights where paths go by cost + `minute_price` × minutes, then by minutes.

    Where that price is infinite they go by minutes, and then by cost.
    """

    shortcuts: Weights
    minute_price: float
    cost_unit: float

    def can_tell(self, cost: float) -> bool:
        """Return whether a cost fits a weight. Paths that cost more all seem alike."""
        return cost < LARGEST_FIELD * self.cost_unit


class Hierarchy:
    """Finds paths in microseconds, on any thread. It depends only on which nodes the roads join.

    A node that is closed to through traffic is two vertices: one that its arcs leave, and one that
    they enter.
    """

    def __init__(self, graph: Shortcuts, ends: Array, arcs: Array, hops: int):
        self.graph, self._hops = graph, hops
        self.sources, self.targets = ends  # each node's vertices
        self._own, self._lock = threading.local(), threading.Lock()
        self._metrics: dict[bytes, Metric] = {}
        count = len(graph.parents)
        tails = np.repeat(np.arange(count, dtype=np.int64), np.diff(graph.first))
        known = tails * count + graph.heads
        shortcuts = np.searchsorted(known, arcs.min(axis=0) * count + arcs.max(axis=0))
        shortcuts[arcs[0] == arcs[1]] = NONE
        self._places = np.stack([np.where(arcs[0] < arcs[1], UP, DOWN), shortcuts], axis=1)

    @classmethod
    def of(cls, roads: Roads) -> Self | None:
        """Return a map's hierarchy, or None if the map is too unlike a road map to have one."""
        nodes = len(roads.through)
        if not 0 < len(roads.arcs) <= _MOST_ARCS_PER_NODE * nodes:
            return None
        sources = np.arange(nodes, dtype=np.int64)
        targets = np.where(roads.through, sources, nodes - 1 + np.cumsum(~roads.through))
        arcs = np.stack([np.repeat(sources, np.diff(roads.first_arc)), targets[roads.arcs["head"]]])
        count = int(targets.max()) + 1
        order, hops = _dissection_order(*_undirected(arcs, count))
        if hops == NONE:
            return None
        ranks = np.argsort(order).astype(np.int64)
        graph = _contracted(*_undirected(ranks[arcs], count))
        ends = ranks[np.stack([sources, targets])]
        return cls(graph, ends, ranks[arcs], hops) if graph else None

    def metric(self, measures: Array, prices: Prices, minute_price: float) -> Metric:
        """Customise the shortcuts, unless that has been done for the same weights.

        `measures` are the arcs' minutes, km and tolls, and `prices` give their cost. Minutes are
        rounded up, so that no path takes longer than its weight says.
        """
        is_open = np.isfinite(measures[:, 0])
        minutes, tolls = np.where(is_open, measures[:, 0], 0), measures[:, 2]
        is_fastest = minute_price == np.inf
        costs: Any = prices.cost(minutes, measures[:, 1], tolls)  # type: ignore[arg-type]
        costs = costs + (0 if is_fastest else minute_price * minutes)
        unit = self._cost_unit(costs)
        fields = [np.rint(costs / unit), np.ceil(minutes / MINUTE_UNIT - 1e-6)]
        first, second = fields[::-1] if is_fastest else fields
        if not prices.toll and tolls.any():
            second += np.ceil(_TOLL_TIE_UNITS * tolls / tolls.max())
        first, second = (np.minimum(f, LARGEST_FIELD).astype(np.int64) for f in (first, second))
        weights = np.where(is_open, first << FIELD_BITS | second, NO_PATH)
        digest = hashlib.sha256(repr((minute_price, unit)).encode())
        digest.update(weights.tobytes())
        if (metric := self._metrics.get(key := digest.digest())) is None:
            shape = 2, len(self.graph.heads)
            shortcuts = Weights(np.full(shape, NO_PATH, np.int64), np.zeros(shape, np.int32))
            customise(self.graph, shortcuts, self._places, weights)
            metric = Metric(shortcuts, minute_price, unit)
            with self._lock:
                self._metrics[key] = metric
                most = _MOST_KEPT_BYTES // max(sum(each.nbytes for each in shortcuts), 1)
                while len(self._metrics) > min(most, _MOST_KEPT_METRICS):
                    del self._metrics[next(iter(self._metrics))]
        return metric

    def arcs(self, metric: Metric, origin: int, destination: int) -> Array | None:
        """Return the arcs of the best path between two nodes, or None if no road leads there."""
        work, arcs = self._space()
        ends = self.sources[origin], self.targets[destination]
        if origin == destination:
            return arcs[:0]
        count = unpack_path(self.graph, metric.shortcuts, *ends, work, arcs)
        return None if count == NONE else arcs[:count].copy()

    def least_costs(self, metric: Metric, node: int, *, backward: bool) -> Array:
        """Return the least cost from a node to every node, or `backward` from each to it."""
        found = np.empty(len(self.graph.parents), np.int64)
        start, ends = (self.targets, self.sources) if backward else (self.sources, self.targets)
        direction = DOWN if backward else UP
        sweep(self.graph, metric.shortcuts, start[node], direction, self._space()[0], found)
        weights = found[ends]
        costs = np.where(weights < NO_PATH, (weights >> FIELD_BITS) * metric.cost_unit, np.inf)
        costs[node] = 0
        return costs

    def _cost_unit(self, costs: Array) -> float:
        """Return the least power of ten in which a long path's cost still fits a field."""
        paid = costs[costs > 0]
        if not len(paid):
            return 1.0
        usual = np.minimum(paid, 100 * np.median(paid)).mean()
        return float(10.0 ** np.ceil(np.log10(16 * (self._hops + 4) * usual / LARGEST_FIELD)))

    def _space(self) -> tuple[Array, Array]:
        if not hasattr(self._own, "space"):
            work = np.zeros((5, 4 * int(self.graph.depths.max()) + 8), np.int64)
            self._own.space = work, np.zeros(4 * len(self._places) + 64, np.int64)
        space: tuple[Array, Array] = self._own.space
        return space


class HierarchyCache:
    """Keeps the last map's hierarchy, which holds for any times, lanes and tolls on its roads."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._kept: tuple[bytes, Hierarchy | None] = b"", None

    def of(self, roads: Roads) -> Hierarchy | None:
        """Do as `Hierarchy.of`, unless the same nodes are joined as last time."""
        parts = roads.first_arc, roads.arcs["head"], roads.through
        digest = hashlib.sha256(b"".join(part.tobytes() for part in parts)).digest()
        with self._lock:
            if self._kept[0] != digest:
                self._kept = digest, Hierarchy.of(roads)
            return self._kept[1]


def _undirected(arcs: Array, count: int) -> tuple[Array, Array]:
    """Return where each vertex's neighbours begin, and the neighbours, in rising order."""
    tails, heads = arcs[:, arcs[0] != arcs[1]]
    pairs = np.sort(np.concatenate([tails * count + heads, heads * count + tails]))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    return np.searchsorted(pairs // count, np.arange(count + 1)), (pairs % count).astype(np.int32)


def _dissection_order(first: Array, neighbours: Array) -> tuple[Array, int]:
    count = len(first) - 1
    work = Dissection(
        first=first,
        neighbours=neighbours,
        order=np.arange(count, dtype=np.int64),
        vertices=np.zeros(count, VERTEX),
        queue=np.zeros(count, np.int64),
        cells=np.zeros((count + 1, 2), np.int64),
        seen=np.zeros(2 * count, np.bool_),
        parents=np.zeros(2 * count, np.int32),
        stack=np.zeros((len(neighbours) + 2 * count + 1, 2), np.int32),
        counts=np.zeros(4 * count + 4, np.int32),
    )
    return work.order, dissect(work, _WIDEST_SEPARATOR)


def _contracted(first: Array, neighbours: Array) -> Shortcuts | None:
    count = len(first) - 1
    graph = Shortcuts(
        first=np.zeros(count + 1, np.int64),
        heads=np.empty(min(count * (count + 1), _MOST_SHORTCUTS), np.int32),
        parents=np.zeros(count, np.int64),
        depths=np.zeros(count, np.int32),
    )
    found = contract(first, neighbours, graph, np.zeros((3, count), np.int64))
    return None if found == NONE else graph._replace(heads=graph.heads[:found].copy())
