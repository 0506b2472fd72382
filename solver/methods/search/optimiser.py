"""The search as an `Optimiser`: its stop orders, and their roads and times."""

import threading
import weakref
from contextlib import suppress
from functools import lru_cache, partial
from math import inf

import numpy as np

from ...jit.arrays import Array
from ...paths import FASTEST, Path
from ...paths.kernels.hub_labels import PATHS_PER_LEG
from ..core.control import SolveControl
from ..core.insertion_costs import InsertionCosts
from ..core.instance import Instance
from ..core.kernels.least_ride_time import best_times
from ..core.optimiser import Proof
from ..core.scheduled_route import ScheduledRoute, build_route
from ..core.solution import StopOrders
from .annealing import SimulatedAnnealing
from .instance import SearchInstance, Stopped
from .kernels.arrays import ProblemData
from .neighbours import Neighbours
from .params import SearchParams
from .solution import SearchSolution
from .worker import Worker


class SearchOptimiser:
    """Runs the search.

    `problem` is None if there are no drivers, or if the stop came before the path tables were
    whole. Every driver then drives alone.
    """

    why_missed = "by a way that the search did not find. Allow it more time."

    def __init__(self, instance: Instance, control: SolveControl, params: SearchParams) -> None:
        self._instance, self.problem = instance, None
        self.proof = Proof()
        self._near: Neighbours | None = None
        if instance.drivers and not control.stopped:
            with suppress(Stopped):
                self.problem = SearchInstance(instance, control, params)
        self._own = threading.local()
        # A plan that is shown as it improves keeps most of its routes, and nearly all of its legs.
        # The caches hold no reference to this object, or its tables would outlive the solve.
        own = weakref.proxy(self)
        self._path = lru_cache(4 * len(instance.stops))(partial(SearchOptimiser._find_path, own))
        self._scheduled = lru_cache(4 * len(instance.drivers))(
            partial(SearchOptimiser._schedule, own)
        )
        self._timed = lru_cache(4 * len(instance.drivers))(
            partial(SearchOptimiser._schedule_by_clock, own)
        )

    def search(self, control: SolveControl, start: StopOrders | None) -> StopOrders:
        problem = self.problem
        if problem is None or not problem.requests:
            return self._instance.empty_orders()
        return self._anneal(problem, control, start)

    def _anneal(
        self,
        problem: SearchInstance,
        control: SolveControl,
        start: StopOrders | None,
        most_seconds: float = inf,
    ) -> StopOrders:
        try:
            self._near = self._near or Neighbours(problem, control)
        except Stopped:
            return self._instance.empty_orders()
        annealing = SimulatedAnnealing(problem, self._near, control, start, self.is_drivable)
        return annealing.run(most_seconds)

    def is_drivable(self, driver: int, order: Array) -> bool:
        return not self._instance.router or self.order_cost(driver, order) < inf

    def order_cost(self, driver: int, order: Array) -> float:
        if len(order) == 2:
            return self._instance.alone_cost(driver)
        if self.problem and self.problem.clock:
            timed = self._timed(driver, order.tobytes())
            return timed[0] if timed else inf
        return self._solution().set_order(driver, order) if self.problem else inf

    def schedule(self, driver: int, order: Array) -> ScheduledRoute:
        if len(order) == 2:
            return build_route(self._instance, driver, order)
        if not self._instance.router:
            return self._scheduled(driver, order.tobytes())
        if timed := self._timed(driver, order.tobytes()):
            return timed[1]
        raise RuntimeError(f"the route of {self._instance.drivers[driver].id} has no schedule")

    def insertion_costs(self, orders: StopOrders, costs: list[float]) -> InsertionCosts:
        assert self.problem
        data = self.problem.data._replace(full_evaluation=True)
        planned, empty = (SearchSolution(self.problem, data, own) for own in (orders, None))
        near = self._near
        if near is None or self.problem.drivers <= self.problem.params.explained_in_full_up_to:
            return InsertionCosts(planned, empty)
        lister = Worker(planned, near, 0, seed=0)
        return InsertionCosts(planned, empty, lambda request: lister.candidates(request).copy())

    def _solution(self) -> SearchSolution:
        """Return this thread's own solution, for the full evaluation of single routes."""
        assert self.problem
        if not hasattr(self._own, "solution"):
            self._own.solution = SearchSolution(self.problem, self._final_data(self.problem))
        solution: SearchSolution = self._own.solution
        return solution

    def _final_data(self, problem: SearchInstance) -> ProblemData:
        return problem.data._replace(full_evaluation=True)

    def _schedule(self, driver: int, stops: bytes) -> ScheduledRoute:
        instance, solution, order = self._instance, self._solution(), np.frombuffer(stops, np.int32)
        problem, visits = solution.problem, solution.scratch.visits[: len(order)]
        solution.set_order(driver, order)
        options, nodes = visits["option"][1:], problem.stop_nodes[order].tolist()
        allowed = solution.data.tables.options["minutes"][options].tolist()
        layers = map(problem.layers.class_of, np.cumsum(instance.stops["people"][order]).tolist())
        kinds = (options % PATHS_PER_LEG * bool(problem.data.tables.has_labels)).tolist()
        paths = list(map(self._path, layers, nodes, nodes[1:], kinds, allowed))
        minutes = np.array([0.0, *(path.minutes for path in paths)])
        times = best_times(instance.stops, order, minutes, instance.driver_weight)
        if times is None:
            raise RuntimeError(f"the route of {instance.drivers[driver].id} has no schedule")
        return build_route(instance, driver, order, paths, times)

    def _schedule_by_clock(self, driver: int, stops: bytes) -> tuple[float, ScheduledRoute] | None:
        """Return a stop order's cost on the roads, and its route, if it can be driven."""
        instance, problem, order = self._instance, self.problem, np.frombuffer(stops, np.int32)
        assert problem
        assert problem.clock
        own = instance.driver_array[driver]
        if np.cumsum(instance.stops["people"][order]).max() > own["capacity"]:
            return None
        expected = inf
        if problem.clock.is_estimate:
            expected = self._solution().set_order(driver, order) - own["fixed_cost"]
        timed = problem.clock.route(order, problem.data.stops, problem.stop_nodes[order], expected)
        if timed is None:
            return None
        route = build_route(
            instance, driver, order, timed.paths, np.array(timed.times), timed.leaves
        )
        return timed.cost + float(own["fixed_cost"]), route

    def _find_path(self, layer: int, origin: int, end: int, option: int, minutes: float) -> Path:
        """Find a leg's roads. A search of thinned fronts may need the fastest path."""
        assert self.problem
        path = self.problem.legs.path(layer, origin, end, option, minutes)
        if path is None:
            ends = [self._instance.scenario.nodes[node].id for node in (origin, end)]
            people = max(int(self.problem.layers.loads[layer]), self.problem.layers.fewest)
            path = self._instance.road_map.path(ends[0], ends[1], people, FASTEST)
        if path is None:
            raise RuntimeError(f"no road leads from node {origin} to node {end}")
        return path
