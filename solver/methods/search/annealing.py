"""Simulated annealing from start to finish: a first solution, then rounds on every worker."""

from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from ...jit.arrays import NONE, Array
from ..core.control import SolveControl
from ..core.kernels.constants import TAXI
from ..core.solution import StopOrders
from .construction import place_riders
from .cooling import CoolingSchedule
from .fleet_search import FleetSearch
from .instance import SearchInstance
from .kernels.annealing import AnnealingParams
from .kernels.ruin import RuinParams
from .mending import IsDrivable, mend
from .neighbours import Neighbours, insertion_ranks
from .parallel import Portfolio, team_sizes
from .reassignment import undo_idle_reassignments, with_reassignment_penalty
from .rounds import run_round
from .solution import SearchSolution
from .worker import Worker

_SHARE_AFTER_MENDING = 0.3  # of the routes, that must be given their roads again at the end


class SimulatedAnnealing:
    """One run of the search, from empty routes or from a `start`."""

    def __init__(
        self,
        problem: SearchInstance,
        near: Neighbours,
        control: SolveControl,
        start: StopOrders | None,
        is_drivable: IsDrivable,
    ) -> None:
        self._is_drivable = is_drivable
        self._problem, self._near, self._control = problem, near, control
        data = (
            problem.data
            if start is None
            else with_reassignment_penalty(problem, start, control.fixed_requests)
        )
        self._solution = SearchSolution(
            problem, data, start, control, team_sizes(problem, control.workers)[0]
        )
        self._solution.repair()
        self._start = start and self._solution.orders()
        self._ranks, self._has_no_car = insertion_ranks(problem), data.requests["own_car"] == NONE
        self._best_cost, self._best = np.inf, self._solution.orders()

    def run(self, most_seconds: float = np.inf) -> StopOrders:
        """Search until a stop rule ends it, and return the best stop orders."""
        given = self._solution.cost, self._best
        self._control.stage = "Placing riders"
        self._place_riders(self._solution.by_taxi)
        self._keep(self._solution.cost, self._solution.orders())
        first_cost, self._steps = self._best_cost, 0
        if not self._control.stopped and self._control.seconds_left > 0:
            self._control.stage, self._control.fraction = "Improving the plan", 0.0
            with ThreadPoolExecutor(self._control.workers, "search") as pool:
                self._anneal(pool, self._near, most_seconds)
        self._control.is_improving = self._is_improving(first_cost)
        if given[0] < self._best_cost:  # The vans of the first solution never came to pay.
            self._keep(*given)
        if self._start:
            self._solution.load(self._best)
            undo_idle_reassignments(self._solution, self._start)
            self._best = self._solution.orders()
        self._mend()
        return self._best

    def _mend(self) -> bool:
        """Make the best solution's routes drivable, and return whether any had to change."""
        if not self._problem.clock:
            return False
        solution = self._solution
        solution.load(self._best)
        if is_changed := mend(solution, self._is_drivable, self._place_riders, self._control):
            self._keep(solution.cost, solution.orders())
        return is_changed

    def _is_improving(self, first_cost: float) -> bool:
        """Return whether the search had too few steps, and was gaining from those that it had."""
        problem, params = self._problem, self._problem.params
        steps = self._steps / max(problem.requests - len(self._control.fixed_requests), 1)
        if steps >= params.settled_steps:
            return False
        taxi_costs = problem.data.requests["taxi_cost"][self._needs_taxi()]
        route_costs = self._solution.cost - taxi_costs.sum()
        return bool(steps < 1 or first_cost - self._best_cost > params.fast_gain * route_costs)

    def _place_riders(self, left: Array) -> None:
        place_riders(self._solution, self._near, self._control, left, opens_vans=not self._start)

    def _needs_taxi(self) -> Array:
        """Return a flag for each rider: whether they are left out and have no car to drive."""
        needs: Array = (self._solution.routes.driver_of == TAXI) & self._has_no_car
        return needs

    def _keep(self, cost: float, orders: StopOrders) -> None:
        self._best_cost, self._best = cost, orders
        self._control.found(cost, orders)

    def _anneal(self, pool: Executor, near: Neighbours, most_seconds: float) -> None:
        problem, control, solution = self._problem, self._control, self._solution
        params, requests, scale = problem.params, solution.data.requests, self._cost_per_request()
        taxi_costs = requests["taxi_cost"]
        penalties = params.first_penalty * scale + requests["least_cost"]
        is_near = taxi_costs < params.near_taxi_cost * penalties
        first_penalties = np.where(is_near, taxi_costs, penalties)
        ruin, annealing = ruin_params(problem, near), annealing_params(problem, self._ranks)
        heat = scale * (params.heat_with_chains if ruin.chain_share else 1)
        strategy = Portfolio(solution, near, control)
        cooling = CoolingSchedule(
            params,
            control,
            problem.requests,
            problem.drivers,
            most_seconds,
            has_start=bool(self._start),
        )
        fleet = FleetSearch(solution, near, self._ranks, scale, control, cooling)
        last_stage, last_share, share_to_finish = None, 0, 1.0

        while cooling.progress < 1 and not control.stopped:
            if fleet.is_due and most_seconds == np.inf:
                for found in fleet.run(pool, self._best_cost, self._best):
                    self._keep(*found)
                    first_penalties, last_stage = taxi_costs, None  # Those served are to stay.
                self._steps = cooling.steps_done
                continue
            stage = cooling.cycle, cooling.is_greedy
            share = int(cooling.phase * params.shares_per_cycle)
            if stage != last_stage:
                # The last steps can then make up for what the estimates of routes got wrong.
                is_last = cooling.is_greedy and cooling.cycle.ends == 1
                if is_last and problem.clock and problem.clock.is_estimate:
                    share_to_finish = _SHARE_AFTER_MENDING
                    if self._mend():
                        strategy = Portfolio(solution, near, control)
                for each in strategy.solutions:
                    each.load(self._best)
                    each.arrays.assignments["penalty"] = first_penalties
            elif share != last_share:
                strategy.share_best()
            last_stage, last_share = stage, share
            least = taxi_costs if cooling.phase > params.taxi_costs_from else first_penalties
            for each in strategy.solutions:
                _decay_penalties(each.arrays.assignments, least, params.penalty_decay)
            strategy.prepare_round()
            annealing = annealing._replace(temperature=heat * cooling.temperature)
            self._round(pool, strategy, annealing, ruin, cooling)
            if better := strategy.best_below(self._best_cost):
                self._keep(*better)
            taxis = int(np.count_nonzero(self._needs_taxi()))
            cooling.end_round(problem.seconds_to_finish(taxis, control, share_to_finish))
            control.fraction = cooling.progress
            self._steps = cooling.steps_done * len(strategy.workers) // len(strategy.solutions)

    def _round(
        self,
        pool: Executor,
        strategy: Portfolio,
        annealing: AnnealingParams,
        ruin: RuinParams,
        cooling: CoolingSchedule,
    ) -> None:
        annealing = annealing._replace(focus=cooling.sweep, advance=cooling.sweep_per_step)

        def make_steps(worker: Worker, steps: int, round_over: Array) -> bool:
            return worker.run(annealing, ruin, steps, round_over)

        run_round(pool, cooling, strategy.workers, make_steps)

    def _cost_per_request(self) -> float:
        """Return the mean cost that a request adds, which scales temperatures and penalties."""
        solution, taxi_costs = self._solution, self._solution.data.requests["taxi_cost"]
        served = self._problem.requests - len(solution.by_taxi)
        added = abs(solution.routes.costs.sum() - solution.data.drivers["alone_cost"].sum())
        return float(max(added / served, 1e-3) if served else min(taxi_costs.mean(), 100))


def ruin_params(problem: SearchInstance, near: Neighbours) -> RuinParams:
    """Return the settings of the ruin, fitted to the length of the routes."""
    params = problem.params
    most, string = params.most_removed, params.longest_string
    # Long routes that cross are untangled only by removing much of them at once.
    per_route = min(problem.requests // problem.drivers, params.most_removed_if_long)
    if per_route > most:
        most = string = per_route
    most = min(most, problem.requests)
    has_chains = near.likely_drivers.size and per_route <= params.chains_up_to
    chains = params.chain_share if has_chains else 0.0
    most = params.most_removed_with_chains if has_chains else most
    return RuinParams(
        near.nearest_stops,
        near.related_requests,
        most,
        string,
        params.string_share,
        params.most_taxis,
        chains,
        params.chain_reach,
    )


def annealing_params(problem: SearchInstance, ranks: Array) -> AnnealingParams:
    """Return the settings of a step, at a temperature of zero."""
    params = problem.params
    share = params.special_share_if_full if problem.data.full_evaluation else params.special_share
    return AnnealingParams(
        0.0,
        params.penalty_growth,
        params.blink_rate,
        params.exchange_share,
        share,
        share,
        ranks,
        params.window,
    )


def _decay_penalties(assignments: Array, least: Array, decay: float) -> None:
    """Let the penalties of the requests that ride sink back towards the `least`."""
    kept = np.where(assignments["driver"] == TAXI, 1, decay)
    assignments["penalty"] = least + np.maximum(kept * (assignments["penalty"] - least), 0)
