"""Changing the routes of a solution, in a way that a step can undo."""

from math import inf

from ....jit.arrays import NONE, ZERO, Array
from ....jit.decorators import inlined, source_inlined, subroutine
from ....jit.indexing import unsigned, wide
from ...core.kernels.constants import MARGIN, PICKUP
from .arrays import PENDING, ProblemData, Scratch, SolutionArrays, WorkerState
from .legs import class_of, leg_bounds
from .rng import digest_with
from .timed_evaluation import first_layer


@source_inlined
def slots_of(solution: SolutionArrays, driver: int) -> Array:
    """Return the slots from a route's start on. They may move when the route is next written."""
    return solution.slots[unsigned(solution.routes[unsigned(driver)].first) :]


@inlined
def is_available(data: ProblemData, solution: SolutionArrays, driver: int) -> bool:
    """Return whether a car can take riders, which it cannot while its driver rides in another."""
    if not data.has_carpools:
        return True
    ride = data.drivers[unsigned(driver)].own_ride
    return bool(ride == NONE or solution.assignments[unsigned(ride)].driver < 0)


@inlined
def is_driving_others(data: ProblemData, solution: SolutionArrays, request: int) -> bool:
    """Return whether a request is the ride of a driver whose own car has riders."""
    if not data.has_carpools:
        return False
    car = data.requests[unsigned(request)].own_car
    return bool(car != NONE and solution.routes[car].size > 2)


@inlined
def _make_room(solution: SolutionArrays, driver: int, size: int) -> None:
    route = solution.routes[driver]
    if size > route.room:
        route.first, route.room = solution.free[0], 2 * size
        solution.free[0] += route.room


@subroutine
def set_route(
    data: ProblemData, solution: SolutionArrays, driver: int, order: Array, size: int, cost: float
) -> None:
    """Write a stop order into the driver's slots, with its times and costs."""
    _make_room(solution, driver, size)
    tables, slots = data.tables, slots_of(solution, driver)
    fullest = class_of(tables, data.drivers[driver].capacity)
    people, aboard, arrives, least = ZERO, ZERO, 0.0, data.drivers[driver].fixed_cost
    digest = unsigned(NONE - (cost == inf))
    for position in range(size):
        number = wide(order[unsigned(position)])
        stop, slot = data.stops[unsigned(number)], slots[unsigned(position)]
        digest = digest_with(digest, number)
        people, aboard = people + stop.people, aboard + stop.request_change
        slot.stop, slot.location, slot.first_layer = number, stop.location, 0
        slot.earliest, slot.latest, slot.kerb_minutes = (
            stop.earliest,
            stop.latest,
            stop.kerb_minutes,
        )
        slot.people_aboard, slot.requests_aboard = people, aboard
        on_time = arrives <= stop.latest + MARGIN
        slot.leaves = max(arrives, stop.earliest) + stop.kerb_minutes if on_time else inf
        if stop.kind == PICKUP:
            solution.assignments[stop.request].driver = driver
        if position < size - 1:
            following = data.stops[unsigned(order[unsigned(position + 1)])]
            layer = first_layer(data.clock, data.full_evaluation, slot.leaves, following.latest)
            location, slot.first_layer = following.location, layer
            minutes, slot.leg_cost = leg_bounds(
                tables, layer + class_of(tables, people), stop.location, location, aboard
            )
            slot.deadline, slot.full_deadline = (
                minutes,
                leg_bounds(tables, layer + fullest, stop.location, location, ZERO)[0],
            )
            sitting = aboard - (stop.kind == PICKUP)
            per_minute = tables.minute_price * sitting + tables.driver_price
            least += slot.leg_cost + per_minute * stop.kerb_minutes
            arrives = slot.leaves + minutes
    slots[size - 1].deadline = slots[size - 1].full_deadline = slots[size - 1].latest + MARGIN
    for position in range(size - 2, -1, -1):  # Until now both have held the leg's minutes.
        slot, after = slots[unsigned(position)], slots[unsigned(position + 1)]
        latest = slot.latest + MARGIN
        slot.deadline = min(latest, after.deadline - slot.deadline - slot.kerb_minutes)
        full_deadline = min(latest, after.full_deadline - slot.full_deadline - slot.kerb_minutes)
        slot.full_deadline = full_deadline if data.detours_add_time else latest
    route = solution.routes[driver]
    route.size, route.cost, route.bound, route.digest = size, cost, least, digest


@inlined
def copy_route(source: SolutionArrays, copy: SolutionArrays, driver: int) -> None:
    """Copy one driver's route from one solution's arrays to another's."""
    route, other = source.routes[driver], copy.routes[driver]
    other.size, other.cost, other.bound = route.size, route.cost, route.bound
    other.digest = route.digest
    _make_room(copy, driver, route.size)
    slots, copies = slots_of(source, driver), slots_of(copy, driver)
    for position in range(route.size):
        copies[unsigned(position)] = slots[unsigned(position)]


@inlined
def save_route(solution: SolutionArrays, state: WorkerState, counters: Array, driver: int) -> None:
    """Save a route in the undo log, unless this step has already. Call it before a change."""
    if not solution.routes[driver].saved:
        solution.routes[driver].saved, state.saved.routes[driver].room = True, 0
        copy_route(solution, state.saved, driver)
        state.saved_drivers[counters[0].saved_drivers] = driver
        counters[0].saved_drivers += 1


@inlined
def mark_pending(
    solution: SolutionArrays, state: WorkerState, counters: Array, request: int
) -> None:
    """Make a request pending. Its stops stay in its route until the ruin removes them."""
    assignment = solution.assignments[request]
    if not assignment.logged:
        entry = state.pending[counters[0].pending]
        entry.request, entry.driver, assignment.logged = request, assignment.driver, True
        counters[0].pending += 1
    assignment.driver = PENDING


@inlined
def order_with(
    data: ProblemData,
    solution: SolutionArrays,
    scratch: Scratch,
    driver: int,
    request: int,
    first: int,
    last: int,
) -> int:
    """Write the route with a pickup after position `first` and its drop-off after `last`."""
    size, order, slots = solution.routes[driver].size, scratch.order, slots_of(solution, driver)
    for position in range(size):
        order[position + (position > first) + (position > last)] = slots[position].stop
    order[first + 1], order[last + 2] = (
        data.requests[request].pickup,
        data.requests[request].dropoff,
    )
    return int(size + 2)
