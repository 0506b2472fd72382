"""Tables of the Pareto-optimal paths between the locations in use, for each class of load."""

import hashlib
import threading
from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ..jit.arrays import NONE, Array
from ..jit.heap import QUEUED
from ..model.objective import Prices
from .kernels import label_setting
from .kernels.label_setting import BOUND_FIELDS, CostedGraph, Labels, fill_pareto_rows, trace_path
from .layers import Layers
from .road_map import Path, RoadMap

TIE_PER_MINUTE = 1e-7  # is added to a path's cost, in the units of `cost_unit`

_LABELS_PER_NODE = 48
_MOST_SPARE_LABELS = 2_000_000
_WORK_PER_BATCH = 150_000  # arcs searched between two looks at the stop rules


# Runs a function on each item, on any threads, and gives the results in order.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]


class ParetoTables(NamedTuple):
    """For each class of load and pair of locations, every path that no other beats.

    A leg's entry is (class × locations + origin) × locations + destination. Its paths are
    options[first_option[entry]:first_option[entry + 1]], the fastest first.
    """

    digests: list[bytes]  # of all that each class's entries depend on
    locations: Array  # their nodes
    bounds: Array
    first_option: Array
    options: Array
    is_whole: bool  # No path is missing that another does not beat.

    @property
    def nbytes(self) -> int:
        """The memory that the tables take."""
        return sum(each.nbytes for each in self[1:-1])

    def part(self, load_class: int) -> tuple[Array, Array, Array]:
        """Return one class's bounds, counts of options, and options."""
        entries = len(self.locations) ** 2
        first = self.first_option[load_class * entries : (load_class + 1) * entries + 1]
        return self.bounds[load_class], np.diff(first), self.options[first[0] : first[-1]]


class ParetoSearch:
    """Finds Pareto-optimal paths in each layer, on any thread."""

    def __init__(
        self, road_map: RoadMap, layers: Layers, prices: Prices, driver_price: float = 0.0
    ) -> None:
        """A path's cost includes the `driver_price` of its minutes, but not its riders' time.

        A whole front is found without that price, as a slower path costs a driver no time where
        the car would only wait. A thinned front is found with it, which makes it smaller.
        """
        self.road_map, self.minute_price, self._layers = road_map, prices.minute, layers
        self._own, self._is_whole = threading.local(), True
        # Ties go to the faster path, then the shorter, then the one with less toll.
        self._arc_prices = Prices(TIE_PER_MINUTE, prices.km or 1e-9, prices.toll or 1e-11)
        self._driver_price = float(driver_price)
        self._whole = self._priced = [self._graph(measures) for measures in layers.measures]
        if driver_price:
            self._priced = list(map(_with_price_on_arcs, self._whole))
        self.graphs = list(self._whole)

    def thin(self, keep: float) -> None:
        """Keep a further path only below this share of the last one's minutes; 0 keeps just one."""
        for number, graph in enumerate(self._whole if keep == 1 else self._priced):
            has_riders = self._layers.riders(number)[1] > 0
            price = self.minute_price if keep == 0 and has_riders else 0.0
            self.graphs[number] = graph._replace(keep=float(keep), minute_price=price)

    def probe(self, source: int) -> tuple[int, int]:
        """Search from one node in every class. Returns the labels made, and the paths kept."""
        queued = kept = 0
        for graph in self.graphs:
            every = np.arange(len(graph.through), dtype=np.int64)
            _, counts, _ = self._rows(graph, np.array([source], np.int64), every)
            queued, kept = queued + int(self._labels().used[0]), kept + int(counts.sum())
        return queued, kept

    def tables(
        self, locations: Array, mapper: Mapper, earlier: Sequence[ParetoTables] = ()
    ) -> ParetoTables:
        """Return tables for at least these locations, reusing what holds of `earlier` ones."""
        digests = [self._digest(graph) for graph in self.graphs]
        fitting = [each for each in earlier if np.isin(locations, each.locations).all()]
        old = max(fitting, key=lambda each: len({*digests} & {*each.digests}), default=None)
        if old and old.digests == digests:
            return old
        known = (
            {digest: n for n, digest in enumerate(old.digests) if digest in digests} if old else {}
        )
        if old and known:
            locations = old.locations
        batch = max(_WORK_PER_BATCH // max(len(self.graphs[0].arcs), 1), 1)
        tasks = [
            (number, first)
            for number, digest in enumerate(digests)
            for first in range(0, len(locations), batch)
            if digest not in known
        ]

        def fill(task: tuple[int, int]) -> tuple[Array, Array, Array]:
            return self._rows(self.graphs[task[0]], locations[task[1] :][:batch], locations)

        filled = dict(zip(tasks, mapper(fill, tasks), strict=True))
        parts: dict[int, tuple[Array, Array, Array]] = {}
        for number, digest in enumerate(digests):
            if old and digest in known:
                parts[len(parts)] = old.part(known[digest])
                continue
            for first in range(0, len(locations), batch):
                parts[len(parts)] = filled.pop((number, first))
        is_whole = self._is_whole and (not (old and known) or old.is_whole)
        return _joined(digests, locations, parts, is_whole and self.graphs[0].keep == 1, mapper)

    def path(self, layer: int, origin: int, destination: int, most_minutes: float) -> Path | None:
        """Return the slowest path of the front between two nodes within `most_minutes`."""
        return self._trace(self.graphs[layer], layer, origin, destination, most_minutes)

    def cheapest_path(
        self, layer: int, origin: int, destination: int, most_minutes: float
    ) -> Path | None:
        """Return the path within `most_minutes` that costs least for a driver who never waits."""
        graph = self.graphs[layer]._replace(arcs=self._priced[layer].arcs)
        return self._trace(graph, layer, origin, destination, most_minutes)

    def _trace(
        self, graph: CostedGraph, layer: int, origin: int, destination: int, most_minutes: float
    ) -> Path | None:
        work = self._labels()
        count = trace_path(graph, work, origin, destination, most_minutes + 1e-9, self._own.arcs)
        if count == NONE:
            return None
        return self.road_map.path_along(self._own.arcs[:count][::-1], self._layers.measures[layer])

    def _graph(self, measures: Array) -> CostedGraph:
        roads, is_open = self.road_map.roads, np.isfinite(measures[:, 0])
        arcs = np.zeros(is_open.sum(), label_setting.COSTED_ARC)
        minutes, km, toll = measures[is_open].T
        arcs["minutes"], arcs["head"] = minutes, roads.arcs["head"][is_open]
        arcs["cost"] = self._arc_prices.cost(minutes, km, toll)
        arcs["arc"] = np.flatnonzero(is_open)
        first_arc = np.concatenate([[0], np.cumsum(is_open, dtype=np.int64)])[roads.first_arc]
        return CostedGraph(first_arc, arcs, roads.through, 1.0, 0.0, self._driver_price)

    def _digest(self, graph: CostedGraph) -> bytes:
        digest = hashlib.sha256(repr((graph[3:], self.minute_price)).encode())
        for array in (
            graph.first_arc,
            graph.through,
            *(graph.arcs[k] for k in ("minutes", "cost", "head")),
        ):
            digest.update(array.tobytes())
        return digest.digest()

    def _labels(self) -> Labels:
        if not hasattr(self._own, "labels"):
            roads = self.road_map.roads
            spare = min(_LABELS_PER_NODE * len(roads.through) + 4096, _MOST_SPARE_LABELS)
            size, nodes = len(roads.arcs) + spare, np.zeros(len(roads.through), label_setting.NODE)
            nodes[:] = inf, inf, inf, NONE
            labels, queue = np.zeros(size, label_setting.LABEL), np.zeros(size + 1, QUEUED)
            self._own.labels = Labels(labels, queue, nodes, np.zeros(2, np.int64))
            self._own.options, self._own.arcs = (
                np.zeros(2 * size, label_setting.PATH_OPTION),
                np.zeros(size, np.int64),
            )
        work: Labels = self._own.labels
        return work

    def _rows(
        self, graph: CostedGraph, sources: Array, locations: Array
    ) -> tuple[Array, Array, Array]:
        work, shape = self._labels(), (len(sources), len(locations))
        bounds, counts = np.zeros((*shape, BOUND_FIELDS), np.float32), np.zeros(shape, np.int32)
        done, options, space = 0, [], self._own.options
        while done < len(sources):
            rows, written = fill_pareto_rows(
                graph,
                work,
                sources[done:],
                locations,
                self.minute_price,
                bounds[done:],
                counts[done:],
                space,
            )
            options.append(space[:written].view(np.uint8).copy())
            done += rows
        if work.used[1]:
            self._is_whole = False
        return bounds, counts, np.concatenate(options).view(label_setting.PATH_OPTION)


def _with_price_on_arcs(graph: CostedGraph) -> CostedGraph:
    """Return the graph with its added price in the arcs' costs, where it rules paths out."""
    arcs = graph.arcs.copy()
    arcs["cost"] += graph.added_price * arcs["minutes"]
    return graph._replace(arcs=arcs, added_price=0.0)


def _joined(
    digests: list[bytes],
    locations: Array,
    parts: dict[int, tuple[Array, Array, Array]],
    is_whole: bool,
    mapper: Mapper,
) -> ParetoTables:
    """Join rows into tables. Each part is freed as it is copied, to keep the peak memory low."""
    entries = np.cumsum([0, *(counts.size for _, counts, _ in parts.values())], dtype=np.int64)
    starts = np.cumsum([0, *(len(own) for *_, own in parts.values())], dtype=np.int64)
    bounds = np.empty(entries[-1] * BOUND_FIELDS, np.float32)
    first, options = (
        np.zeros(entries[-1] + 1, np.int32),
        np.empty(starts[-1], label_setting.PATH_OPTION),
    )

    def copy(number: int) -> None:
        own_bounds, counts, own_options = parts.pop(number)
        bounds[entries[number] * BOUND_FIELDS :][: own_bounds.size] = own_bounds.ravel()
        first[entries[number] + 1 :][: counts.size] = starts[number] + np.cumsum(counts)
        # As bytes, since NumPy copies records one field at a time.
        options[starts[number] : starts[number + 1]].view(np.uint8)[:] = own_options.view(np.uint8)

    list(mapper(copy, list(parts)))
    shape = len(digests), len(locations), len(locations), BOUND_FIELDS
    return ParetoTables(digests, locations, bounds.reshape(shape), first, options, is_whole)
