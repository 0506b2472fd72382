"""The checker's test of who is stranded: who cannot make their own trip alone in time."""

import heapq
import math
from collections.abc import Iterable, Sequence, Set
from functools import cached_property

from ..model import DAY, Driver, Edge, Scenario
from .journeys import RouteSimulator
from .road_rules import is_barred, minutes_on

_WORTH_SUGGESTIONS = 5_000_000  # drivers times edges, which is about two seconds of searching


class SoloTrips:
    """Finds how long drivers take without riders, by Dijkstra's algorithm with a clock.

    NetworkX cannot do this, since a road's minutes depend on when it is reached.
    """

    def __init__(self, scenario: Scenario, simulator: RouteSimulator, closed: Set[str]) -> None:
        self._scenario, self._simulator, self._closed = scenario, simulator, closed

    def departure_in_time(self, driver: Driver, slack: float = 0) -> tuple[float, float] | None:
        """Return a departure that gets a driver there alone, and the minutes that it takes.

        Only the earliest departure and each change of period are tried, so with periods None
        proves nothing.
        """
        first, last = driver.hours
        limit = math.inf if driver.max_trip_minutes is None else driver.max_trip_minutes
        for leaves in (first, *self._simulator.clock.changes(first, min(last, first + DAY))):
            minutes = self._fastest(driver, leaves, min(last - leaves, limit) + slack)
            if minutes is not None:
                return leaves, minutes
        return None

    def can_follow(self, driver: Driver, edges: Iterable[str]) -> bool:
        """Return whether these roads get a driver there alone in time, where there are no periods.

        Any loop in them is left out.
        """
        node, reached = driver.origin, {driver.origin: 0.0}
        for name in edges:
            edge = self._simulator.edges[name]
            if node == edge.from_node:
                head = edge.to_node
            elif node == edge.to_node and not edge.one_way:
                head = edge.from_node
            else:
                return False
            is_open = node == driver.origin or node not in self._closed
            if is_open and node in reached and not is_barred(edge, driver.people):
                minutes = reached[node] + minutes_on(edge, driver.people)
                reached[head] = min(minutes, reached.get(head, math.inf))
            node = head
        return reached.get(driver.destination, math.inf) <= driver.allowed_minutes

    def unable(self, drivers: Sequence[Driver], slack: float) -> list[Driver]:
        """Return those who cannot make their trip alone, where there are no periods.

        Where that would take long, the methods' quick search suggests a path for each. It is
        trusted for nothing: `can_follow` drives it, and one that fails gets the search here.
        """
        if len(drivers) * len(self._scenario.edges) > _WORTH_SUGGESTIONS:
            from ..paths import FASTEST, RoadMap  # Late, as Numba is slow to import.

            suggest = RoadMap(self._scenario).quick_path
            paths = (suggest(d.origin, d.destination, d.people, FASTEST) for d in drivers)
            drivers = [
                driver
                for driver, path in zip(drivers, paths, strict=True)
                if not (path and self.can_follow(driver, path.edges))
            ]
        return [driver for driver in drivers if not self.departure_in_time(driver, slack)]

    def _fastest(self, driver: Driver, leaves: float, most: float) -> float | None:
        cross, exits = self._simulator.clock.cross, self._exits
        queue, settled = [(0.0, driver.origin)], set()
        while queue:
            minutes, node = heapq.heappop(queue)
            if minutes > most:
                break
            if node == driver.destination:
                return minutes
            if node not in settled and (node == driver.origin or node not in self._closed):
                settled.add(node)
                for edge, head in exits.get(node, ()):
                    if head not in settled:
                        met, more = cross(edge, driver.people, leaves + minutes)
                        if not is_barred(met, driver.people):
                            heapq.heappush(queue, (minutes + more, head))
        return None

    @cached_property
    def _exits(self) -> dict[str, list[tuple[Edge, str]]]:
        exits: dict[str, list[tuple[Edge, str]]] = {}
        for edge in self._scenario.edges:
            exits.setdefault(edge.from_node, []).append((edge, edge.to_node))
            if not edge.one_way:
                exits.setdefault(edge.to_node, []).append((edge, edge.from_node))
        return exits
