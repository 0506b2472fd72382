"""Simulated annealing over steps of ruin and recreate, and of CROSS exchange."""

from math import inf, log
from typing import NamedTuple

from ....jit.arrays import Array
from ....jit.decorators import inlined, kernel
from ....jit.references import by_reference
from ...core.kernels.constants import TAXI
from .arrays import SLOTS_PER_STOP, ProblemData, Scratch, SolutionArrays, WorkerState
from .carpools import drop_broken_round_trips
from .exchange import exchange
from .recreate import recreate, sort_pending
from .rng import uniform
from .routes import copy_route, slots_of
from .ruin import RuinParams, focused_request, ruin


@by_reference
class AnnealingParams(NamedTuple):
    """The settings of a round of steps. `SearchParams` explains them."""

    temperature: float
    penalty_growth: float  # the factor for each step that leaves a request out
    blink: float
    exchange_share: float
    optimistic_share: float
    group_share: float
    ranks: Array  # [order, request]: ranks, from 0 to 1, by which requests may be put back
    # Steps begin in a window that moves along the worker's requests, so that their legs stay in the
    # cache. Its place and its advance with each step are shares of those requests.
    window: int = 2**62
    focus: float = 0.0
    advance: float = 0.0


@by_reference
class BestSolution(NamedTuple):
    """The cheapest solution that a worker has met, as stop orders, one after another."""

    stops: Array
    sizes: Array


@inlined
def _keep(data: ProblemData, solution: SolutionArrays, state: WorkerState, counters: Array) -> None:
    own = counters[0]
    for index in range(own.saved_drivers):
        driver = state.saved_drivers[index]
        own.cost += solution.routes[driver].cost - state.saved.routes[driver].cost
    for index in range(own.pending):
        request = state.pending[index].request
        assignment, was_taxi = solution.assignments[request], state.pending[index].driver == TAXI
        if assignment.driver == TAXI and not was_taxi:
            state.taxis[own.taxis], assignment.taxi_position = request, own.taxis
            own.taxis += 1
            own.cost += data.requests[request].taxi_cost
        elif assignment.driver != TAXI and was_taxi:
            own.taxis -= 1
            moved = state.taxis[assignment.taxi_position] = state.taxis[own.taxis]
            solution.assignments[moved].taxi_position = assignment.taxi_position
            own.cost -= data.requests[request].taxi_cost


@inlined
def _undo(data: ProblemData, solution: SolutionArrays, state: WorkerState, counters: Array) -> None:
    for index in range(counters[0].saved_drivers):
        copy_route(state.saved, solution, state.saved_drivers[index])
    for index in range(counters[0].pending):
        solution.assignments[state.pending[index].request].driver = state.pending[index].driver


@inlined
def _recount(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, counters: Array
) -> None:
    own = counters[0]
    own.cost, own.taxis, own.pending, own.saved_drivers = 0.0, 0, 0, 0
    for driver in state.drivers:
        own.cost += solution.routes[driver].cost
    for request in state.requests:
        if solution.assignments[request].driver == TAXI:
            state.taxis[own.taxis], solution.assignments[request].taxi_position = request, own.taxis
            own.taxis += 1
            own.cost += data.requests[request].taxi_cost


@inlined
def end_step(solution: SolutionArrays, state: WorkerState, counters: Array) -> None:
    """Empty the undo log."""
    own = counters[0]
    for index in range(own.pending):
        solution.assignments[state.pending[index].request].logged = False
    for index in range(own.saved_drivers):
        solution.routes[state.saved_drivers[index]].saved = False
    own.pending = own.saved_drivers = state.saved.free[0] = 0


@inlined
def has_room(data: ProblemData, solution: SolutionArrays) -> bool:
    """Return whether the free slots are enough for any step."""
    return bool(solution.free[1] - solution.free[0] >= SLOTS_PER_STOP * len(data.stops))


@kernel
def anneal(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    scratch: Scratch,
    annealing: AnnealingParams,
    ruin_params: RuinParams,
    best: BestSolution,
    iterations: int,
    round_over: Array,
) -> None:
    """Make so many steps, unless a flag is set first. There must be at least one request."""
    counters, own = scratch.counters, scratch.counters[0]
    _recount(data, solution, state, counters)
    for step in range(iterations):
        if round_over[0] or scratch.halt[0] or not has_room(data, solution):
            break
        budget = -annealing.temperature * log(1 - uniform(counters))
        focus = int((annealing.focus + step * annealing.advance) * len(state.requests))
        request = focused_request(state, counters, focus, annealing.window)
        if (
            uniform(counters) < annealing.exchange_share
            and solution.assignments[request].driver != TAXI
        ):
            added = exchange(data, solution, state, scratch, request, budget)
            accepted = added < inf
        else:
            ruin(data, solution, state, scratch, ruin_params, focus, annealing.window)
            for index in range(own.saved_drivers):
                driver = state.saved_drivers[index]
                budget += state.saved.routes[driver].cost - solution.routes[driver].cost
            left_out = False
            for index in range(own.pending):
                if state.pending[index].driver == TAXI:
                    budget += solution.assignments[state.pending[index].request].penalty
                    left_out = True
            sort_pending(solution, state, counters, annealing.ranks)
            grouping = (left_out or data.full_evaluation) and uniform(
                counters
            ) < annealing.group_share
            optimistic = grouping or uniform(counters) < annealing.optimistic_share
            added = recreate(
                data, solution, state, scratch, budget, annealing.blink, optimistic, grouping
            )
            if data.has_round_trips and added < inf:
                added += drop_broken_round_trips(data, solution, state, scratch)
            accepted = added < budget
        if accepted:
            _keep(data, solution, state, counters)
        else:
            _undo(data, solution, state, counters)
        for index in range(own.pending):
            request = state.pending[index].request
            assignment = solution.assignments[request]
            if assignment.driver == TAXI:
                assignment.penalty = min(
                    assignment.penalty * annealing.penalty_growth, data.requests[request].taxi_cost
                )
        end_step(solution, state, counters)

        if own.cost < own.best_cost - 1e-9 - 1e-13 * abs(own.cost):
            _recount(data, solution, state, counters)  # Sums of large changes drift.
            own.best_cost = own.cost
            count = 0
            for driver in state.drivers:
                best.sizes[driver], slots = solution.routes[driver].size, slots_of(solution, driver)
                for position in range(solution.routes[driver].size):
                    best.stops[count], count = slots[position].stop, count + 1
