"""Taking the pending requests' stops out of a route."""

from math import inf

from ....jit.arrays import ONE
from ....jit.decorators import subroutine
from .arrays import PENDING, ProblemData, Scratch, SolutionArrays, WorkerState
from .evaluation import evaluate_route
from .routes import mark_pending, set_route, slots_of


@subroutine
def remove_pending_stops(
    data: ProblemData, solution: SolutionArrays, state: WorkerState, scratch: Scratch, driver: int
) -> None:
    """Drop the pending requests' stops. A route that loses an HOV lane and is late drops more."""
    slots, order, old_size = slots_of(solution, driver), scratch.order, solution.routes[driver].size
    while True:
        order[0], size = slots[0].stop, ONE
        for position in range(1, old_size):
            stop = slots[position].stop
            if (
                position == old_size - 1
                or solution.assignments[data.stops[stop].request].driver != PENDING
            ):
                order[size], size = stop, size + 1
        cost = evaluate_route(data, scratch, driver, size, inf)
        if cost < inf:
            set_route(data, solution, driver, order, size, cost)
            return
        late = order[min(max(scratch.counters[0].late_at, 1), size - 2)]
        mark_pending(solution, state, scratch.counters, data.stops[late].request)
