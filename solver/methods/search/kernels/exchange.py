"""CROSS exchange (Taillard and others, 1997): two routes swap segments, cut where cars are empty.

Ruin and recreate moves one request at a time, so it cannot hand a well-packed segment to a driver
who is better placed for it.
"""

from math import inf

from ....jit.arrays import FALSE, NONE, ZERO, Array
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import unsigned
from ...core.kernels.constants import MARGIN
from .arrays import ProblemData, Scratch, SolutionArrays, WorkerState
from .candidates import candidate_drivers
from .evaluation import evaluate_route
from .legs import class_of, leg_bounds
from .rng import random_below, uniform
from .routes import is_available, save_route, set_route, slots_of

Segment = tuple[int, int, int]  # a driver, and the stops after one position up to another


@inlined
def _spliced(solution: SolutionArrays, order: Array, own: Segment, other: Segment) -> int:
    size, ours, theirs = 0, slots_of(solution, own[0]), slots_of(solution, other[0])
    for position in range(own[1] + 1):
        order[size], size = ours[position].stop, size + 1
    for position in range(other[1] + 1, other[2] + 1):
        order[size], size = theirs[position].stop, size + 1
    for position in range(own[2] + 1, solution.routes[own[0]].size):
        order[size], size = ours[position].stop, size + 1
    return size


@inlined
def _random_segment(
    data: ProblemData, solution: SolutionArrays, counters: Array, request: int
) -> Segment:
    """Choose a segment around a request's ride. It may run on to either end of the route."""
    driver = solution.assignments[request].driver
    slots, size, last = slots_of(solution, driver), solution.routes[driver].size, 1
    while slots[last].stop != data.requests[request].pickup:
        last += 1
    first = last - 1
    while slots[first].requests_aboard:
        first -= 1
    while slots[last].requests_aboard or (last < size - 2 and uniform(counters) < 0.3):
        last += 1
    way = random_below(counters, 8)
    return driver, 0 if way in (0, 1, 4) else first, size - 2 if 2 <= way <= 4 else last


@subroutine
def exchange(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    scratch: Scratch,
    request: int,
    budget: float,
) -> float:
    """Make the best swap for one segment, if it adds less than `budget`. Returns what it adds."""
    tables, own = data.tables, _random_segment(data, solution, scratch.counters, request)
    slots = slots_of(solution, own[0])
    before, head, tail, after = slots[own[1]], slots[own[1] + 1], slots[own[2]], slots[own[2] + 1]
    load = class_of(tables, before.people_aboard)
    closing = leg_bounds(tables, before.first_layer + load, before.location, after.location, ZERO)[
        1
    ]
    best, own_cost, other_cost = (NONE, ZERO, ZERO), inf, inf

    for driver in candidate_drivers(data, solution, state, scratch.counters, request, FALSE):
        if data.has_carpools and not is_available(data, solution, driver):
            continue
        others, size = slots_of(solution, driver), solution.routes[driver].size
        other_load = class_of(tables, others[0].people_aboard)
        for first in range(size - 1 if driver != own[0] else 0):
            cut, next_ = others[unsigned(first)], others[unsigned(first + 1)]
            if cut.leaves > head.latest + MARGIN:
                break
            if cut.requests_aboard:
                continue
            minutes, entering = leg_bounds(
                tables, cut.first_layer + other_load, cut.location, head.location, ZERO
            )
            if cut.leaves + minutes > head.latest + MARGIN:
                continue
            entering -= cut.leg_cost + before.leg_cost + tail.leg_cost
            minutes, taking = leg_bounds(
                tables, before.first_layer + load, before.location, next_.location, ZERO
            )
            can_take = before.leaves + minutes <= next_.latest + MARGIN
            for last in range(first, size - 1 if can_take else first + 1):
                end, rest = others[unsigned(last)], others[unsigned(last + 1)]
                if last > first and end.earliest > after.deadline:
                    break
                if end.requests_aboard or tail.earliest > rest.deadline:
                    continue
                estimate = (
                    entering
                    + leg_bounds(
                        tables, tail.first_layer + other_load, tail.location, rest.location, ZERO
                    )[1]
                )
                if last == first:
                    estimate += closing
                else:
                    estimate += (
                        taking
                        + leg_bounds(
                            tables, end.first_layer + load, end.location, after.location, ZERO
                        )[1]
                    )
                    estimate -= end.leg_cost
                if data.has_carpools:  # A car that gets its first rider, or loses its last.
                    if size == 2:
                        estimate += solution.routes[driver].bound - solution.routes[driver].cost
                    if last == first and own[2] - own[1] == solution.routes[own[0]].size - 2:
                        emptied = data.drivers[own[0]]
                        estimate += emptied.alone_cost - emptied.fixed_cost - closing
                if estimate >= budget or scratch.halt[0]:
                    continue
                other = driver, first, last
                old = solution.routes[own[0]].cost + solution.routes[driver].cost
                most = old + budget - min(data.drivers[own[0]].fixed_cost, 0.0)
                new_size = _spliced(solution, scratch.order, other, own)
                theirs = evaluate_route(data, scratch, driver, new_size, most)
                if theirs < most:
                    new_size = _spliced(solution, scratch.order, own, other)
                    ours = evaluate_route(data, scratch, own[0], new_size, old + budget - theirs)
                    if ours < old + budget - theirs:
                        best, own_cost, other_cost, budget = (
                            other,
                            ours,
                            theirs,
                            ours + theirs - old,
                        )
    if best[0] == NONE:
        return inf
    save_route(solution, state, scratch.counters, own[0])
    save_route(solution, state, scratch.counters, best[0])
    for one, two, cost in ((own, best, own_cost), (best, own, other_cost)):
        size = _spliced(state.saved, scratch.order, one, two)
        set_route(data, solution, one[0], scratch.order, size, cost)
    return budget
