"""One thread's share of the annealing."""

from math import inf

import numpy as np

from ...jit.arrays import Array
from ..core.solution import StopOrders
from .kernels import arrays
from .kernels.annealing import AnnealingParams, BestSolution, anneal
from .kernels.candidates import count_candidates
from .kernels.known_bounds import KNOWN_BOUND
from .kernels.ruin import RuinParams
from .neighbours import Neighbours
from .solution import SearchSolution, new_scratch, new_undo_log, split_orders


class Worker:
    """Makes annealing steps on one thread, with its own random numbers and cache of legs.

    Several workers may share a solution, if each is restricted to a `part` of it.
    """

    def __init__(
        self, solution: SearchSolution, near: Neighbours, number: int, seed: int, part: int = 0
    ) -> None:
        problem, params = solution.problem, solution.problem.params
        self.solution, self.arrays = solution, solution.arrays_of(part)
        legs = min(params.cached_legs_per_request * problem.requests, params.most_cached_legs)
        self.data = problem.for_one_thread(solution.data, legs)
        rows = min(1 << (problem.requests - 1).bit_length(), params.requests_with_bounds)
        known = np.zeros((rows, params.bounds_per_request), KNOWN_BOUND)
        self.scratch = new_scratch(problem)._replace(halt=solution.scratch.halt, known_bounds=known)
        self._counters = self.scratch.counters[0]
        seeds = np.random.SeedSequence([seed, number])
        self._counters["random"] = seeds.generate_state(1, np.uint64)[0]
        self.state = arrays.WorkerState(
            worker=part,
            drivers=solution.all_drivers,
            requests=near.request_order,
            taxis=np.zeros(problem.requests, np.int64),
            pending=np.zeros(problem.requests, arrays.PENDING_REQUEST),
            saved_drivers=np.zeros(problem.drivers + 8, np.int64),
            saved=new_undo_log(problem),
            candidates=arrays.CandidateLists(
                likely_drivers=near.likely_drivers,
                related_requests=near.related_requests,
                nearest_stops=near.nearest_stops,
                scan_up_to=params.scan_up_to,
                likely=params.likely_tried,
                likely_if_hard=params.likely_drivers,
                related=min(params.related_tried, near.related_requests.shape[1]),
                nearest=min(params.nearest_tried, near.nearest_stops.shape[1]),
                drivers=np.zeros(problem.drivers, np.int64),
                stamps=np.zeros(problem.drivers, np.int64),
            ),
        )
        self._best = BestSolution(
            np.zeros(len(problem.data.stops), np.int32), np.zeros(problem.drivers, np.int64)
        )
        self._counters["best_cost"] = inf

    @property
    def cost(self) -> float:
        """The cost of its own routes and taxis, as its steps have summed it."""
        return float(self._counters["cost"])

    @property
    def best_cost(self) -> float:
        return float(self._counters["best_cost"])

    def best_orders(self) -> StopOrders:
        return split_orders(self._best.stops.copy(), self._best.sizes)

    def restrict_to(self, drivers: Array, requests: Array) -> None:
        """Work on only this part of the solution, and keep no best solution of it."""
        self.state = self.state._replace(drivers=drivers, requests=requests)
        self._counters["best_cost"] = -inf

    def candidates(self, request: int) -> Array:
        """Return the drivers with whom to try a request once, for the first solution."""
        state, lists = self.state, self.state.candidates
        if self.data.has_lists is None:  # The plain variant has no such kernel.
            return state.drivers
        count = count_candidates(
            self.data, self.arrays, state, self.scratch.counters, request, True
        )
        drivers: Array = lists.drivers[:count]
        return drivers

    def run(
        self, annealing: AnnealingParams, ruin: RuinParams, iterations: int, round_over: Array
    ) -> bool:
        """Make so many steps. Returns False if it has nothing to work on."""
        has_work = bool(len(self.state.requests) and len(self.state.drivers))
        if has_work:
            given = self.data, self.arrays, self.state, self.scratch
            anneal(*given, annealing, ruin, self._best, iterations, round_over)
        return has_work
