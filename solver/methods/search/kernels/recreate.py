"""The recreate step of ruin and recreate: greedy insertion of the pending requests."""

from math import inf

from ....jit.arrays import FALSE, NONE, ZERO, Array
from ....jit.decorators import inlined, subroutine
from ...core.kernels.constants import TAXI
from .arrays import PENDING, ProblemData, Scratch, SolutionArrays, WorkerState
from .candidates import candidate_drivers
from .carpools import round_trip_credit
from .groups import force_insert
from .insertion import cheapest_insertion
from .rng import random_below, uniform
from .routes import order_with, save_route, set_route

_LARGEST_GROUP = 5
_CREDIT_SHARE = 0.7  # of steps in which one part of a round trip may cost what the others can gain


@inlined
def sort_pending(
    solution: SolutionArrays, state: WorkerState, counters: Array, ranks: Array
) -> None:
    """Sort the pending requests in a way drawn at random: by chance, by penalty, or by a rank."""
    pending, way = state.pending, random_below(counters, len(ranks) + 4)
    for index in range(counters[0].pending):
        request, driver, key = pending[index].request, pending[index].driver, uniform(counters)
        if way < len(ranks):
            key = ranks[way, request] + 0.1 * key
        elif way == len(ranks):
            key -= solution.assignments[request].penalty
        elif way == len(ranks) + 1:
            key -= driver == TAXI
        while index > 0 and pending[index - 1].key > key:
            pending[index] = pending[index - 1]
            index -= 1
        pending[index].request, pending[index].driver, pending[index].key = request, driver, key


@subroutine
def recreate(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    scratch: Scratch,
    budget: float,
    blink: float,
    optimistic: bool,
    grouping: bool,
) -> float:
    """Insert the pending requests. Returns the added cost, or infinity once past `budget`.

    The cost includes the penalties of those left out. An `optimistic` step inserts a request even
    where its taxi is cheaper, as the next may share the detour. `grouping` first forces requests
    into one route, until one more makes that route feasible.
    """
    counters, pending, count = scratch.counters, state.pending, scratch.counters[0].pending
    added, ahead, infeasible, forced = 0.0, 0.0, NONE, ZERO
    for index in range(count):
        request = pending[index].request
        ahead += min(data.requests[request].least_cost, solution.assignments[request].penalty)
    gives_credit = data.has_round_trips and uniform(counters) < _CREDIT_SHARE
    if grouping and count > 1:
        drivers = candidate_drivers(data, solution, state, counters, pending[0].request, FALSE)
        driver = drivers[random_below(counters, len(drivers))]
        save_route(solution, state, counters, driver)
        added = -solution.routes[driver].cost
        if not force_insert(data, solution, scratch, pending[0].request, driver):
            return inf
        infeasible, forced = driver, forced + 1

    index = ZERO
    while index < count:
        request, likely = pending[index].request, pending[index].driver
        assignment, index = solution.assignments[request], index + 1
        if assignment.driver == PENDING:
            is_hard, cutoff = likely == TAXI and data.requests[request].own_car == NONE, inf
            drivers = candidate_drivers(data, solution, state, counters, request, is_hard)
            credit = 0.0
            if data.has_round_trips:
                credit = round_trip_credit(data, solution, state, request)
            if infeasible != NONE:
                drivers, likely = drivers[:0], infeasible
            elif not optimistic:
                ahead -= min(data.requests[request].least_cost, assignment.penalty)
                worth = assignment.penalty + (max(credit, 0.0) if gives_credit else 0.0)
                cutoff = min(worth, budget - added - ahead)
            if credit < 0:
                drivers, likely = drivers[:0], NONE
            cost, driver, first, last = cheapest_insertion(
                data, solution, scratch, request, drivers, likely, cutoff, blink
            )
            if driver != NONE:
                save_route(solution, state, counters, driver)
                before = solution.routes[driver].cost if infeasible == NONE else 0.0
                size = order_with(data, solution, scratch, driver, request, first, last)
                set_route(data, solution, driver, scratch.order, size, before + cost)
                added += cost
                if infeasible != NONE:
                    infeasible, index = NONE, ZERO
            elif infeasible == NONE:
                assignment.driver, added = TAXI, added + assignment.penalty
                if cutoff < assignment.penalty:
                    return inf
        if index == count and infeasible != NONE:
            request = pending[random_below(counters, count)].request
            if forced == _LARGEST_GROUP - 1 or solution.assignments[request].driver != PENDING:
                return inf
            if not force_insert(data, solution, scratch, request, infeasible):
                return inf
            index, forced = ZERO, forced + 1
    return added
