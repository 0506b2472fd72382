"""Dijkstra's paths by NetworkX, for code that must not depend on the kernels."""

import math
from collections.abc import Callable
from itertools import pairwise

from ..model import Edge, Scenario
from .road_rules import is_barred

Price = Callable[[Edge, int], float]


class RoadGraph:
    """A scenario's roads as a NetworkX graph."""

    def __init__(self, scenario: Scenario) -> None:
        import networkx as nx  # Slow to import, and the window starts without it.

        self._closed = {node.id for node in scenario.nodes if not node.through}
        parallel: dict[tuple[str, str], list[Edge]] = {}
        for edge in scenario.edges:
            parallel.setdefault((edge.from_node, edge.to_node), []).append(edge)
            if not edge.one_way:
                parallel.setdefault((edge.to_node, edge.from_node), []).append(edge)
        self._parallel = parallel
        self._graph = nx.DiGraph()
        self._graph.add_nodes_from(node.id for node in scenario.nodes)
        self._graph.add_edges_from(parallel)

    def least(
        self, origin: str, destination: str, people: int, price: Price
    ) -> tuple[float, list[Edge]]:
        """The least total `price(edge, people)` and its edges; infinite if no road leads there."""
        import networkx as nx

        def best_edge(tail: str, head: str) -> Edge | None:
            usable = (edge for edge in self._parallel[tail, head] if not is_barred(edge, people))
            return min(usable, key=lambda edge: price(edge, people), default=None)

        def weight(tail: str, head: str, _: object) -> float | None:
            edge = None if tail in self._closed and tail != origin else best_edge(tail, head)
            return None if edge is None else price(edge, people)

        try:
            total, nodes = nx.bidirectional_dijkstra(self._graph, origin, destination, weight)
        except nx.NetworkXNoPath:
            return math.inf, []
        return total, [edge for ends in pairwise(nodes) if (edge := best_edge(*ends))]
