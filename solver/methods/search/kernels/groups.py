"""Inserting requests that are feasible only together, as when it takes two to use an HOV lane."""

from math import inf

from ....jit.arrays import NONE, ZERO
from ....jit.decorators import inlined
from ...core.kernels.constants import MARGIN
from .arrays import ProblemData, Scratch, SolutionArrays
from .rng import random_below, uniform
from .routes import is_available, is_driving_others, order_with, set_route, slots_of


@inlined
def force_insert(
    data: ProblemData, solution: SolutionArrays, scratch: Scratch, request: int, driver: int
) -> bool:
    """Insert a request at random positions that its windows allow, even if the car is late."""
    trip = data.requests[request]
    pickup, dropoff = data.stops[trip.pickup], data.stops[trip.dropoff]
    slots, size = slots_of(solution, driver), solution.routes[driver].size
    seats = data.drivers[driver].capacity - pickup.people
    if trip.pinned_to not in (NONE, driver) or trip.own_car == driver:
        return False
    if is_driving_others(data, solution, request) or not is_available(data, solution, driver):
        return False
    seen, chosen_first, chosen_last = ZERO, ZERO, ZERO
    for first in range(size - 1):
        if slots[first].earliest > pickup.latest + MARGIN:
            break
        if pickup.earliest > slots[first + 1].latest + MARGIN:
            continue
        for last in range(first, size - 1):
            if slots[last].people_aboard > seats or slots[last].earliest > dropoff.latest + MARGIN:
                break
            if dropoff.earliest <= slots[last + 1].latest + MARGIN:
                seen += 1
                if random_below(scratch.counters, seen) == 0:
                    chosen_first, chosen_last = first, last
            if uniform(scratch.counters) < 0.2:
                break
    if seen:
        size = order_with(data, solution, scratch, driver, request, chosen_first, chosen_last)
        set_route(data, solution, driver, scratch.order, size, inf)
    return bool(seen)
