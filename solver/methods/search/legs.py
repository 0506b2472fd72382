"""Where the search gets its legs: from whole tables on a small map, or from hub labels."""

from abc import ABC, abstractmethod
from math import inf

import numpy as np

from ...jit.arrays import Array
from ...model.objective import Prices
from ...paths import Layers, ParetoSearch, Path, RoadMap
from ...paths.hierarchy import Hierarchy
from ...paths.hub_labels import hub_labels, no_labels, with_cache
from ...paths.kernels.hub_labels import PATHS_PER_LEG
from ...paths.kernels.label_setting import PATH_OPTION
from ...paths.pareto import Mapper
from ..core.control import SolveControl
from .kernels.arrays import PathTables
from .params import SearchParams

# Constants, not measurements, so that every machine chooses alike.
_SECONDS_PER_LABEL = 1.2e-7
_SECONDS_PER_ANCESTOR_PAIR = 8e-10
_FEW_LEGS = 2**12  # in the cache of a thread that only evaluates routes


class Legs(ABC):
    """The paths between some nodes, in each layer. The nodes' numbers there are *locations*."""

    nodes: Array
    tables: PathTables
    path_seconds: float  # about how long `path` takes
    is_whole = False  # whether every path that no other beats is there, as a proof needs

    def for_one_thread(self, longest_route: int, cached_legs: int = _FEW_LEGS) -> PathTables:
        """Return tables that one thread may use while others use theirs."""
        return self.tables

    @abstractmethod
    def path(self, layer: int, origin: int, end: int, option: int, minutes: float) -> Path | None:
        """Return the roads of a leg's option between two nodes, which takes these minutes."""


class TabledLegs(Legs):
    """Tables of the Pareto fronts between all pairs of locations."""

    def __init__(
        self,
        search: ParetoSearch,
        blank: PathTables,
        nodes: Array,
        row_seconds: float,
        control: SolveControl,
        mapper: Mapper,
    ) -> None:
        pareto = search.tables(nodes, mapper, control.path_cache.recent())
        control.path_cache.add(pareto)
        self._search, self.nodes, self.is_whole = search, pareto.locations, pareto.is_whole
        self.bounds, self.path_seconds = pareto.bounds, row_seconds / len(search.graphs) / 5
        self.tables = blank._replace(
            bounds=pareto.bounds.reshape(-1),
            first_option=pareto.first_option,
            options=pareto.options,
            locations=len(pareto.locations),
        )

    def path(self, layer: int, origin: int, end: int, option: int, minutes: float) -> Path | None:
        return self._search.path(layer, origin, end, minutes)


class LabelledLegs(Legs):
    """Hub labels, which give each leg its fastest path, its cheapest, and one between them."""

    def __init__(
        self,
        road_map: RoadMap,
        hierarchy: Hierarchy,
        layers: Layers,
        prices: Prices,
        blank: PathTables,
        nodes: Array,
        mapper: Mapper,
    ) -> None:
        self._road_map, self._hierarchy, self._layers, self.nodes = (
            road_map,
            hierarchy,
            layers,
            nodes,
        )
        arc_prices = prices._replace(minute=blank.driver_price)
        tasks = [
            (measures, arc_prices, price)
            for layer, measures in enumerate(layers.measures)
            for price in _minute_prices(measures, arc_prices, prices.minute, *layers.riders(layer))
        ]
        self._metrics = list(mapper(lambda task: hierarchy.metric(*task), tasks))
        labels = hub_labels(hierarchy, self._metrics, nodes, mapper)
        self.tables = blank._replace(hubs=labels, has_labels=True, locations=len(nodes))
        self.path_seconds = _SECONDS_PER_ANCESTOR_PAIR * int(hierarchy.graph.depths.max()) ** 2

    def for_one_thread(self, longest_route: int, cached_legs: int = _FEW_LEGS) -> PathTables:
        options = np.zeros(PATHS_PER_LEG * (longest_route + 16), PATH_OPTION)
        return self.tables._replace(hubs=with_cache(self.tables.hubs, cached_legs), options=options)

    def path(self, layer: int, origin: int, end: int, option: int, minutes: float) -> Path | None:
        metric = self._metrics[layer * PATHS_PER_LEG + option % PATHS_PER_LEG]
        arcs = self._hierarchy.arcs(metric, origin, end)
        return (
            None if arcs is None else self._road_map.path_along(arcs, self._layers.measures[layer])
        )


def blank_tables(class_of_people: Array, minute_price: float, driver_price: float) -> PathTables:
    """Return tables that have no legs yet."""
    return PathTables(
        bounds=np.zeros(0, np.float32),
        first_option=np.zeros(0, np.int32),
        options=np.zeros(0, PATH_OPTION),
        hubs=no_labels(),
        has_labels=False,
        class_of_people=class_of_people,
        locations=0,
        minute_price=minute_price,
        driver_price=driver_price,
    )


def new_legs(
    search: ParetoSearch,
    layers: Layers,
    prices: Prices,
    driver_price: float,
    nodes: Array,
    control: SolveControl,
    params: SearchParams,
    mapper: Mapper,
) -> Legs:
    """Fill tables for these nodes if they fit the time and memory, and otherwise label them."""
    road_map, every = search.road_map, np.arange(len(search.road_map.node_index), dtype=np.int64)
    blank = blank_tables(layers.class_of_people, float(prices.minute), float(driver_price))
    seconds = max(params.table_share_of_time * control.planned_seconds, params.least_table_seconds)
    if len(nodes) > params.few_locations:
        seconds = min(seconds, params.most_table_seconds)
    keep, most, row_seconds = _thin_to_fit(search, nodes, seconds * control.workers, params)
    if keep == 0 and len(every) >= params.labels_from_nodes:
        if hierarchy := road_map.hierarchy:
            search.thin(params.thinning[1])
            return LabelledLegs(road_map, hierarchy, layers, prices, blank, nodes, mapper)
    if len(every) <= min(1.5 * len(nodes), most):  # Then no edit of a trip needs new tables.
        nodes = every
    return TabledLegs(search, blank, nodes, row_seconds, control, mapper)


def _thin_to_fit(
    search: ParetoSearch, nodes: Array, seconds: float, params: SearchParams
) -> tuple[float, int, float]:
    """Thin the Pareto fronts no more than the budget needs, or else to one path.

    Returns what is kept, how many locations the tables can then hold, and the seconds of a row.
    """
    size, layers = len(search.graphs[0].through), len(search.graphs)
    fitting = None
    for keep in params.thinning:
        search.thin(keep)
        probes = [search.probe(int(source)) for source in nodes[:: len(nodes) // 2 + 1]]
        queued, kept = np.mean(probes, axis=0)
        row_seconds, entry_bytes = queued * _SECONDS_PER_LABEL, 20 * layers + 16 * kept / size
        most = int(min(seconds / row_seconds, (params.most_table_bytes / entry_bytes) ** 0.5))
        if most >= len(nodes) or not fitting:
            fitting = keep, most, row_seconds
        if most < len(nodes):
            break
    assert fitting
    search.thin(fitting[0])
    return fitting


def _minute_prices(
    measures: Array, arc_prices: Prices, price: float, fewest: int, most: int
) -> tuple[float, float, float]:
    """Return the prices of a minute under which a layer's three paths are the cheapest.

    The last is that of the layer's fewest riders. The middle one is that of more riders, where the
    layer can have them, and otherwise near what a minute's drive costs.
    """
    open_arcs = measures[np.isfinite(measures[:, 0])]
    minutes, km, toll = np.median(open_arcs, axis=0).tolist() if len(open_arcs) else (0, 0, 0)
    usual = arc_prices.cost(minutes, km, toll) / minutes if minutes > 0 else 1.0
    least = price * fewest
    if most > fewest + 1 and price > usual / 10:
        return inf, least + 1.5 * price, least
    return inf, 1.5 * least + 0.7 * usual, least
