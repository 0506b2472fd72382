"""The paper's heuristics as an `Optimiser`, with the paper's legs and times."""

from collections.abc import Callable

import numpy as np

from ...jit.arrays import Array
from ...paths import Path
from ..core.control import SolveControl
from ..core.insertion_costs import InsertionCosts
from ..core.instance import Instance
from ..core.kernels.schedule import VISIT, final_times
from ..core.optimiser import Proof
from ..core.scheduled_route import ScheduledRoute, build_route
from ..core.solution import StopOrders
from .data import new_data, with_halt
from .kernels.arrays import PaperData
from .solution import PaperSolution

Heuristic = Callable[[Instance, PaperData, SolveControl, StopOrders | None], StopOrders]


class PaperOptimiser:
    """Runs Insertion or Tabu search. Each leg takes its one cheapest path."""

    def __init__(self, heuristic: Heuristic, instance: Instance) -> None:
        self._heuristic, self._instance, self.proof = heuristic, instance, Proof()
        self._data = new_data(instance, np.zeros(1, np.bool_))
        self._solution = PaperSolution(instance, self._data)
        usual = "shortest" if instance.by_length else "cheapest"
        self.why_missed = (
            f"only by faster roads than the {usual}, which this method does not try. "
            "Solve with the search method."
        )

    def search(self, control: SolveControl, start: StopOrders | None) -> StopOrders:
        return self._heuristic(self._instance, with_halt(self._data, control.halt), control, start)

    def is_drivable(self, driver: int, order: Array) -> bool:
        return True

    def order_cost(self, driver: int, order: Array) -> float:
        return self._solution.set_order(driver, order)

    def schedule(self, driver: int, order: Array) -> ScheduledRoute:
        instance = self._instance
        if len(order) == 2:
            return build_route(instance, driver, order)
        paths = self._paths(order)
        times = self._times(order, np.array([0.0, *(path.minutes for path in paths)]))
        if times is None:
            raise RuntimeError(f"the route of {instance.drivers[driver].id} has no schedule")
        return build_route(instance, driver, order, paths, times)

    def _times(self, order: Array, minutes: Array) -> Array | None:
        stops = self._instance.stops
        visits, index = np.zeros(len(order), VISIT), np.zeros(len(stops), np.int32)
        return visits["time"] if final_times(stops, order, minutes, visits, index) else None

    def _paths(self, order: Array) -> list[Path]:
        """Return the paths that the leg tables hold for this order."""
        instance, paths = self._instance, []
        people = np.cumsum(instance.stops["people"][order]).tolist()
        requests = np.cumsum(instance.stops["request_change"][order]).tolist()
        nodes = [instance.stop_nodes[number] for number in order]
        for leg in range(len(order) - 1):
            prices = instance.leg_prices(requests[leg])
            path = instance.road_map.path(nodes[leg], nodes[leg + 1], people[leg], prices)
            if path is None:
                raise RuntimeError(f"no road leads from {nodes[leg]} to {nodes[leg + 1]}")
            paths.append(path)
        return paths

    def insertion_costs(self, orders: StopOrders, costs: list[float]) -> InsertionCosts:
        planned, empty = (PaperSolution(self._instance, self._data) for _ in range(2))
        planned.load(orders, costs)
        return InsertionCosts(planned, empty)
