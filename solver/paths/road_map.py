"""A scenario's roads as arrays, and single paths over them."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import ARC, FEE, LABEL, NONE, Frontier, Prices, Roads
from ..kernels.dijkstra import SETTLED, search_paths
from ..model import Scenario

FASTEST = Prices(minute=1.0, km=0.0, toll=0.0)
SHORTEST = Prices(minute=0.0, km=1.0, toll=0.0)


class Path(NamedTuple):
    edges: tuple[str, ...]
    minutes: float
    km: float
    toll: float

    def price(self, prices: Prices) -> float:
        return prices.minute * self.minutes + prices.km * self.km + prices.toll * self.toll


class RoadMap:
    """Finds paths, for one thread at a time."""

    def __init__(self, scenario: Scenario) -> None:
        self.node_index = {node.id: index for index, node in enumerate(scenario.nodes)}
        self.roads = _roads(scenario, self.node_index)
        self._edges = scenario.edges
        self._all_open = self.roads._replace(through=np.ones_like(self.roads.through))
        self._frontier = self.new_frontier()

    def new_frontier(self) -> Frontier:
        size = len(self.node_index)
        return Frontier(np.zeros(size, LABEL), np.zeros(size, np.int64))

    def path(
        self, origin: str, destination: str, people: int, prices: Prices, *, all_open: bool = False
    ) -> Path | None:
        """The least-priced path, or None if no road leads there.

        A stop at a node closed to through traffic can open a short cut, so a bound on what a route
        could do needs `all_open`.
        """
        node = self.node_index[destination]
        is_target = np.zeros(len(self.node_index), np.bool_)
        is_target[node] = True
        roads = self._all_open if all_open else self.roads
        search_paths(roads, self._frontier, self.node_index[origin], people, prices, is_target, 1)
        labels = self._frontier.labels
        end = labels[node]
        if end["heap_position"] != SETTLED:
            return None
        edge_to, previous, edges = labels["edge"], labels["previous"], []
        while previous[node] != NONE:
            edges.append(self._edges[edge_to[node]].id)
            node = previous[node]
        return Path(tuple(edges[::-1]), float(end["minutes"]), float(end["km"]), float(end["toll"]))


def _roads(scenario: Scenario, node_index: dict[str, int]) -> Roads:
    tails, arcs = [], []
    fees: list[tuple[float, int]] = []
    for number, edge in enumerate(scenario.edges):
        first_fee = len(fees)
        if edge.toll:
            fees += [(edge.toll.fee, 1), *((d.fee, d.min_people) for d in edge.toll.discounts)]
        lane = (edge.minutes, 1, 1)
        if hov := edge.hov:
            least_people = hov.min_people if hov.only else 1
            lane = (min(hov.minutes, edge.minutes), hov.min_people, least_people)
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
