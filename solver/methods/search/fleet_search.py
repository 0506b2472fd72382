"""The fleet search: a phase of the annealing that fits requests into too few cars.

It follows the fleet minimisation of Christiaens and Vanden Berghe (2020), on routes whose legs all
take their fastest paths. Its plans count only once the search proper has evaluated them.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import cached_property
from itertools import pairwise
from math import inf

import numpy as np

from ...jit.arrays import Array
from ..core.control import SolveControl
from ..core.solution import StopOrders
from .cooling import CoolingSchedule
from .fleet_worker import FleetWorker, fastest_data
from .kernels.fleet_steps import StepParams
from .neighbours import Neighbours
from .rounds import run_round
from .solution import SearchSolution

Found = Iterator[tuple[float, StopOrders]]  # better and better plans, each after its cost

_SPARE_STOPS = 64  # A route may grow to three times the longest at the start, and so many more.


class FleetSearch:
    """Serves more of the requests whose taxis are dear, and gives up when it makes no headway.

    Where it knows the true costs, it goes on to lower them too, as its steps are the quicker.
    """

    def __init__(
        self,
        solution: SearchSolution,
        near: Neighbours,
        ranks: Array,
        request_cost: float,
        control: SolveControl,
        cooling: CoolingSchedule,
    ) -> None:
        """Prepare to take rounds from `cooling`. The `solution` is left as it is."""
        self._problem, self._data, self._near = solution.problem, solution.data, near
        self._ranks, self._scale = ranks, request_cost
        self._control, self._cooling, self._params = control, cooling, solution.problem.params.fleet
        data, requests = solution.data, solution.data.requests
        self._is_dear = requests["taxi_cost"] > (
            self._params.dear_taxi * request_cost + requests["least_cost"]
        )
        self._may_run = (
            bool(self._is_dear.any())
            and not (data.has_carpools or data.has_round_trips or data.full_evaluation)
            and not (data.tables.has_labels or solution.problem.clock)
            and len(data.tables.first_option) <= self._params.most_legs
        )

    @property
    def is_due(self) -> bool:
        """Whether it is time for its one `run`."""
        params, progress = self._params, self._cooling.progress
        return self._may_run and (
            params.begins[self._knows_costs] <= progress < params.serves_until[self._knows_costs]
        )

    def run(self, pool: Executor, cost: float, orders: StopOrders) -> Found:
        """Search from the best plan so far, and yield each better one."""
        self._may_run, self._pool, self._best_cost, self._best = False, pool, cost, orders
        self._judge = SearchSolution(self._problem, self._data, orders)
        left, empty = self._judge.by_taxi, SearchSolution(self._problem, self._data)
        is_hopeless = [
            self._control.stopped or empty.insertion_cost(request, empty.all_drivers)[0] == inf
            for request in left.tolist()
        ]
        self._set_aside = left[np.array(is_hopeless, np.bool_)]
        self._is_wanted = self._is_dear.copy()
        self._is_wanted[self._set_aside] = False
        self._missing = int(self._is_wanted[left].sum())
        if (self._missing or self._knows_costs) and self._start_workers():
            yield from self._serve_more()
            if self._knows_costs:
                yield from self._lower_cost()

    @cached_property
    def _knows_costs(self) -> bool:
        """Whether a route costs just its legs, each of which has one path whatever the load."""
        data, tables = self._data, self._data.tables
        return bool(
            self._problem.instance.true_prices.minute == tables.driver_price == 0
            and self._is_dear.all()
            and data.detours_add_time
            and not data.reassignment_penalty
            and not tables.class_of_people.any()
            and np.diff(tables.first_option).max() <= 1
        )

    def _start_workers(self) -> bool:
        problem, control, params, near = self._problem, self._control, self._params, self._near
        data, requests = fastest_data(self._data, near.stop_order), self._data.requests
        longest = min(3 * max(map(len, self._best)) + _SPARE_STOPS, len(data.stops) + 1)
        self._workers = [
            FleetWorker(data, self._set_aside, longest, [control.seed, number, 1])
            for number in range(control.workers)
        ]
        self._penalties = np.minimum(
            requests["taxi_cost"], params.first_penalty * self._scale + requests["least_cost"]
        )
        self._step = StepParams(
            nearest_stops=near.nearest_stops,
            related_requests=near.related_requests,
            ranks=self._ranks,
            fewest_removed=params.fewest_removed,
            most_removed=params.most_removed,
            longest_string=params.longest_string,
            most_taxis=params.most_taxis,
            nearest_tried=min(params.nearest_tried, near.nearest_stops.shape[1] - 1),
            string_share=params.string_share,
            taxi_share=params.taxi_share,
            scan_share=params.scan_share,
            exchange_share=params.exchange_share,
            blink=problem.params.blink_rate,
            penalty_growth=params.penalty_growth * self._scale / problem.requests,
        )
        return self._restart(self._penalties)

    def _restart(self, penalties: Array) -> bool:
        """Give every worker the best plan, and these penalties."""
        for worker in self._workers:
            if not worker.load(self._best):
                return False
            worker.penalties[:] = penalties
        self._judged_cost = self._workers[0].cost
        return True

    def _serve_more(self) -> Found:
        """Search at one temperature until nobody is missing, or for too long none fewer is."""
        params, cooling = self._params, self._cooling
        last_gain, fewest = cooling.progress, self._missing
        patience, until = params.patience[self._knows_costs], params.serves_until[self._knows_costs]
        while fewest and self._has_time(min(last_gain + patience, until)):
            yield from self._round(params.serving_temperature, 0.0)
            if self._missing < fewest:
                last_gain, fewest = cooling.progress, self._missing
        self._penalties = min(self._workers, key=lambda worker: worker.best_cost).penalties.copy()

    def _lower_cost(self) -> Found:
        """Cool once briefly, which shows the pace of the steps, and then as often as they allow.

        Past a certain length a cycle settles no lower, so the best of several is the cheaper.
        """
        params, cooling = self._params, self._cooling
        requests, drivers = self._problem.requests, self._problem.drivers
        if drivers <= params.few_routes and requests > params.most_removed * drivers:
            most = params.most_removed_if_few
            self._step = self._step._replace(most_removed=most, longest_string=most)
        began, steps_before = cooling.progress, cooling.steps_done
        yield from self._cool(began, began + params.first_cycle * (params.ends - began), 1)
        pace = (cooling.steps_done - steps_before) / max(cooling.progress - began, 1e-9)
        steps_left = pace * (params.ends - cooling.progress)
        enough = params.cycle_steps_per_pair * requests**2
        count = min(max(int(steps_left / enough), 1), params.most_cycles)
        for begins, ends in pairwise(np.linspace(cooling.progress, params.ends, count + 1)):
            yield from self._cool(begins, ends, params.shares_if_one_cycle if count == 1 else 1)

    def _cool(self, begins: float, ends: float, stages: int) -> Found:
        """Make one cycle of cooling from the best plan. Between its stages, workers share routes.

        While everybody rides the penalties sink, until the search leaves somebody out and they
        rise again. So it can pass between plans that no single step connects.
        """
        params, last_stage = self._params, None
        fall = params.last_temperature / params.first_temperature
        while self._has_time(ends):
            phase = max(self._cooling.progress - begins, 0) / (ends - begins)
            is_strict = bool(self._missing) or phase > params.taxi_costs_from
            stage = is_strict, int(phase * stages)
            if last_stage is None or is_strict != last_stage[0]:
                taxi_costs = self._data.requests["taxi_cost"]
                if not self._restart(taxi_costs if is_strict else self._penalties):
                    return
            elif stage != last_stage:
                ranked = sorted(self._workers, key=lambda worker: worker.cost)
                for worker in ranked[(len(ranked) + 1) // 2 :]:
                    worker.load(ranked[0].orders())
            last_stage, decay = stage, 0.0 if is_strict else params.penalty_decay
            yield from self._round(params.first_temperature * fall**phase, decay)

    def _has_time(self, until: float) -> bool:
        return self._cooling.progress < until and not self._control.stopped

    def _round(self, temperature: float, decay: float) -> Found:
        """Run all workers once, and yield their plan if it is the best so far."""
        control, cooling = self._control, self._cooling
        step = self._step._replace(temperature=temperature * self._scale, penalty_decay=decay)

        def make_steps(worker: FleetWorker, steps: int, round_over: Array) -> bool:
            worker.run(step, steps, control.halt, round_over)
            return True

        run_round(self._pool, cooling, self._workers, make_steps)
        yield from self._judge_leader()
        taxis = self._missing + len(self._set_aside)
        cooling.end_round(self._problem.seconds_to_finish(taxis, control))
        control.fraction = cooling.progress

    def _judge_leader(self) -> Found:
        """Evaluate the workers' best plan, if it is new, and yield it if it is truly the best."""
        leader = min(self._workers, key=lambda worker: worker.best_cost)
        if leader.best_cost < self._judged_cost:
            self._judged_cost, orders = leader.best_cost, leader.best_orders()
            self._judge.load(orders)
            cost, missing = self._judge.cost, int(self._is_wanted[self._judge.by_taxi].sum())
            # Without the true costs, a mere saving is not worth interrupting the annealing for.
            if cost < self._best_cost and (self._knows_costs or missing < self._missing):
                self._best_cost, self._best, self._missing = cost, orders, missing
                yield cost, orders
