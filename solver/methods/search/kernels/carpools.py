"""The parts of a step that free a car, and that keep round trips whole."""

from math import inf

from ....jit.arrays import ZERO, Array
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import wide
from ...core.kernels.constants import TAXI
from .arrays import PENDING, ProblemData, Scratch, SolutionArrays, WorkerState
from .removal import remove_pending_stops
from .routes import is_driving_others, mark_pending, save_route, slots_of


@subroutine
def empty_car(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, counters: Array, driver: int
) -> None:
    """Make all of a driver's riders pending."""
    save_route(solution, state, counters, driver)
    slots = slots_of(solution, driver)
    for position in range(1, solution.routes[driver].size - 1):
        mark_pending(solution, state, counters, data.stops[slots[position].stop].request)


@subroutine
def free_rider(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, counters: Array, request: int
) -> None:
    """Make a request pending, and with it the riders in its own car, so that it may be carried."""
    if solution.assignments[request].driver >= 0:
        save_route(solution, state, counters, solution.assignments[request].driver)
    mark_pending(solution, state, counters, request)
    if data.has_carpools and is_driving_others(data, solution, request):
        empty_car(data, solution, state, counters, wide(data.requests[request].own_car))


@subroutine
def free_round_trips(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, counters: Array, every: bool
) -> None:
    """Free the other trips of the pending requests that were left out, or of `every` one."""
    for index in range(counters[0].pending):
        request = state.pending[index].request
        if every or state.pending[index].driver == TAXI:
            other = wide(data.requests[request].next_trip)
            while other != request:
                if solution.assignments[other].owner == state.worker:
                    free_rider(data, solution, state, counters, other)
                other = wide(data.requests[other].next_trip)


@inlined
def round_trip_credit(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, request: int
) -> float:
    """Return the most that the other trips of a round trip gain if this one is carried too.

    It is -inf where one of them can no longer be carried in this step. Another worker's trip is
    not looked at, as that worker may be moving it.
    """
    credit, other = 0.0, data.requests[request].next_trip
    while other != request:
        assignment = solution.assignments[other]
        if assignment.owner == state.worker:
            if assignment.driver == TAXI or is_driving_others(data, solution, wide(other)):
                return -inf
        credit += max(data.requests[other].taxi_cost - data.requests[other].least_cost, 0.0)
        other = data.requests[other].next_trip
    return credit


@subroutine
def drop_broken_round_trips(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, scratch: Scratch
) -> float:
    """Take out whoever is left with part of a round trip, and return what that adds.

    It is infinite where the step has changed whether a round trip is carried, and another worker
    has a part of it.
    """
    counters, assignments, added, has_dropped = scratch.counters, solution.assignments, 0.0, True
    while has_dropped:
        has_dropped = False
        for index in range(counters[0].pending):
            request = other = state.pending[index].request
            is_left_out = assignments[request].driver == TAXI
            has_changed = is_left_out != (state.pending[index].driver == TAXI)
            while data.requests[other].next_trip != request:
                other = wide(data.requests[other].next_trip)
                if assignments[other].owner != state.worker:
                    if has_changed:
                        return inf
                elif (assignments[other].driver == TAXI) != is_left_out:
                    dropped = other if is_left_out else request
                    if assignments[dropped].driver >= 0:
                        driver = assignments[dropped].driver
                        save_route(solution, state, counters, driver)
                        mark_pending(solution, state, counters, dropped)
                        added -= solution.routes[driver].cost
                        remove_pending_stops(data, solution, state, scratch, driver)
                        added, has_dropped = added + solution.routes[driver].cost, True
        for index in range(counters[0].pending if has_dropped else ZERO):
            assignment = assignments[state.pending[index].request]
            if assignment.driver == PENDING:
                assignment.driver, added = TAXI, added + assignment.penalty
    return added
