"""Routes on which every leg takes its fastest path, and cheapest insertion into them.

Such a route keeps its windows and limits if any choice of paths does, and it is several times
quicker to work with than one that chooses. Its cost leaves out waiting.
"""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from ....jit.arrays import NONE, TOLERANCE, ZERO, Array, record
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import unsigned
from ....jit.references import by_reference
from ...core.kernels.constants import DROPOFF
from .rng import uniform

LEG = record(minutes="f8", cost="f8")

FASTEST_SLOT = record(
    leaves="f8",  # the earliest departure
    deadline="f8",  # the latest start of the stop that keeps every window and limit
    minutes="f8",  # of the leg that leaves here
    cost="f8",  # of that leg
    kerb_minutes="f8",
    spare="f8",  # the minutes of detour on that leg that the limits allow
    stop="i4",
    location="i4",
    people_aboard="i4",
    requests_aboard="i4",
)

# A driver has two rows of slots. A step writes the other row, and is undone by going back.
FASTEST_ROUTE = record(
    cost="f8", size="i8", row="i8", old_cost="f8", old_size="i8", changed="i8", stamp="i8"
)


@by_reference
class FastestData(NamedTuple):
    """A problem whose legs each have one path."""

    legs: Array  # LEG, flattened from [class of load, origin, destination]
    # Searching for a position mostly waits for memory. So it reads single-precision copies, in
    # which all the legs from one location, or all those to one, lie side by side.
    minutes_from: Array
    costs_from: Array
    minutes_to: Array
    costs_to: Array
    first_leg: Array  # by the people aboard: where their class begins in `legs`
    locations: int
    stops: Array
    requests: Array
    drivers: Array
    minute_price: float
    has_limits: bool


@by_reference
class FastestRoutes(NamedTuple):
    """One worker's routes, and its space for changing them."""

    slots: Array  # [row, position]
    routes: Array
    changed: Array  # the drivers whose routes this step has written
    order: Array  # the stops of the route to be written
    position_of: Array  # by stop
    clocks: Array  # by position: the minutes since the start, without waiting
    least_ahead: Array  # by position: the least that a drop-off adds after it or a later one
    counters: Array


@inlined
def _entry(data: FastestData, people: int, row: int, column: int) -> Any:
    first = data.first_leg[unsigned(min(people, len(data.first_leg) - 1))]
    return unsigned(first + row * data.locations + column)


@inlined
def leg_from(
    data: FastestData, people: int, aboard: int, origin: int, destination: int
) -> tuple[float, float]:
    """Return about the minutes and cost of a leg, with so many people and requests `aboard`."""
    entry = _entry(data, people, origin, destination)
    minutes = np.float64(data.minutes_from[entry])
    return minutes, data.costs_from[entry] + data.minute_price * aboard * minutes


@inlined
def leg_to(
    data: FastestData, people: int, aboard: int, origin: int, destination: int
) -> tuple[float, float]:
    """Do as `leg_from`, but more quickly where it is the origin that changes from call to call."""
    entry = _entry(data, people, destination, origin)
    minutes = np.float64(data.minutes_to[entry])
    return minutes, data.costs_to[entry] + data.minute_price * aboard * minutes


@inlined
def _keep_limits(data: FastestData, own: FastestRoutes, slots: Array, size: int) -> bool:
    """Narrow a route's times by the limits on rides and trips. Returns whether they can be kept.

    A ride that is too long must begin later, and none can end later than its latest start allows.
    Each such change is passed along the route, until there is no more.
    """
    clock, clocks, position_of = 0.0, own.clocks, own.position_of
    for last in range(size):
        end = slots[unsigned(last)]
        stop, position_of[unsigned(end.stop)] = data.stops[unsigned(end.stop)], last
        clocks[unsigned(last)], clock = clock, clock + end.kerb_minutes + end.minutes
        if stop.kind >= DROPOFF:
            first, spare = position_of[unsigned(stop.partner)], stop.limit + TOLERANCE
            spare -= clocks[unsigned(last)] - clocks[unsigned(first)]
            if spare < 0:
                return False
            for position in range(first, last):
                slots[unsigned(position)].spare = min(slots[unsigned(position)].spare, spare)
    for _ in range(size):
        is_settled = True
        for last in range(size - 1, 0, -1):
            end = slots[unsigned(last)]
            stop = data.stops[unsigned(end.stop)]
            if stop.kind < DROPOFF:
                continue
            first = position_of[unsigned(stop.partner)]
            start = slots[unsigned(first)]
            leaves = end.leaves - end.kerb_minutes - stop.limit + start.kerb_minutes
            for position in range(first, size):
                slot = slots[unsigned(position)]
                if leaves <= slot.leaves + TOLERANCE:
                    break
                if leaves - slot.kerb_minutes > slot.deadline:
                    return False
                slot.leaves, is_settled = leaves, False
                leaves += slot.minutes + slots[unsigned(position + 1)].kerb_minutes
            deadline, position = start.deadline + stop.limit, last
            while position > 0 and deadline < slots[unsigned(position)].deadline - TOLERANCE:
                slots[unsigned(position)].deadline, position = deadline, position - 1
                before = slots[unsigned(position)]
                deadline -= before.minutes + before.kerb_minutes
        if is_settled:
            return True
    return False


@subroutine
def write_route(data: FastestData, own: FastestRoutes, driver: int, size: int) -> float:
    """Give a driver the stops in `own.order`. Returns their cost, which may be infinite."""
    route, counters = own.routes[driver], own.counters[0]
    if not route.changed:
        route.changed, route.old_cost, route.old_size = True, route.cost, route.size
        route.row, own.changed[counters.changed] = route.row ^ 1, driver
        counters.changed += 1
    slots, capacity = own.slots[route.row], data.drivers[driver].capacity
    people, aboard, arrives, cost, is_feasible = ZERO, ZERO, -inf, 0.0, True
    for position in range(size):
        number, slot = own.order[unsigned(position)], slots[unsigned(position)]
        stop = data.stops[unsigned(number)]
        following = data.stops[unsigned(own.order[unsigned(min(position + 1, size - 1))])]
        people, aboard = people + stop.people, aboard + stop.request_change
        is_feasible &= (arrives <= stop.latest + TOLERANCE) & (people <= capacity)
        slot.stop, slot.location, slot.kerb_minutes = number, stop.location, stop.kerb_minutes
        slot.people_aboard, slot.requests_aboard = people, aboard
        slot.deadline, slot.spare = stop.latest + TOLERANCE, inf
        slot.leaves = max(arrives, stop.earliest) + stop.kerb_minutes
        leg = data.legs[_entry(data, people, stop.location, following.location)]
        slot.minutes, slot.cost = leg.minutes, leg.cost + data.minute_price * aboard * leg.minutes
        arrives, cost = slot.leaves + slot.minutes, cost + slot.cost
    deadline = inf
    for position in range(size - 1, -1, -1):
        slot = slots[unsigned(position)]
        slot.deadline = deadline = min(slot.deadline, deadline - slot.minutes - slot.kerb_minutes)
    if data.has_limits and is_feasible:
        is_feasible = _keep_limits(data, own, slots, size)
    route.size, route.cost = size, cost if is_feasible or size == 2 else inf
    return float(route.cost)


@inlined
def _bound_dropoffs(
    data: FastestData, slots: Array, first: int, size: int, dropoff: Any, least_ahead: Array
) -> None:
    """Fill in `least_ahead` beyond `first`, as if the pickup delayed nothing."""
    least = least_ahead[unsigned(size - 1)] = inf
    location, party, last_dropoff = dropoff.location, -dropoff.people, dropoff.latest + TOLERANCE
    kerb_minutes, first_leaving = dropoff.kerb_minutes, dropoff.earliest + dropoff.kerb_minutes
    for last in range(size - 2, first, -1):
        slot, after = slots[unsigned(last)], slots[unsigned(last + 1)]
        if (slot.leaves <= last_dropoff) & (first_leaving <= after.deadline):
            people, aboard = slot.people_aboard, slot.requests_aboard
            inward, entering = leg_to(data, people + party, aboard + 1, slot.location, location)
            onward, leaving = leg_from(data, people, aboard, location, after.location)
            fits = slot.leaves + inward + kerb_minutes + onward <= after.deadline
            fits &= inward + kerb_minutes + onward - slot.minutes <= slot.spare
            added = entering + leaving - slot.cost
            least = added if fits & (added < least) else least
        least_ahead[unsigned(last)] = least


@inlined
def best_positions(
    data: FastestData,
    own: FastestRoutes,
    request: int,
    driver: int,
    floor: float,
    cutoff: float,
    blink: float,
) -> tuple[float, int, int]:
    """Return the least added cost between `floor` and `cutoff`, and the positions to go after.

    Legs that stay are taken to keep their minutes, and limits are tested only in part, so
    `write_route` has the last word. The positions are NONE if there is no such insertion.
    """
    route, trip = own.routes[unsigned(driver)], data.requests[unsigned(request)]
    slots, best_first, best_last = own.slots[unsigned(route.row)], NONE, NONE
    pickup, dropoff = data.stops[unsigned(trip.pickup)], data.stops[unsigned(trip.dropoff)]
    origin, destination, party = pickup.location, dropoff.location, pickup.people
    seats, last_pickup = data.drivers[unsigned(driver)].capacity - party, pickup.latest + TOLERANCE
    first_leaving, is_bounded = pickup.earliest + pickup.kerb_minutes, False
    for first in range(route.size - 1 if route.size + 2 < len(slots) else 0):
        slot, after = slots[unsigned(first)], slots[unsigned(first + 1)]
        if first_leaving > after.deadline:
            continue
        if slot.leaves > last_pickup:
            break
        people, aboard = slot.people_aboard, slot.requests_aboard
        inward, added = leg_to(data, people, aboard, slot.location, origin)
        minutes, cost = leg_from(data, people + party, aboard + 1, origin, after.location)
        leaves = max(slot.leaves + inward + pickup.kerb_minutes, first_leaving)
        added += cost - slot.cost
        detour = inward + pickup.kerb_minutes + minutes - slot.minutes
        is_late = (slot.leaves + inward > last_pickup) | (leaves + minutes > after.deadline)
        if is_late | (added >= cutoff) | (people > seats) | (detour > slot.spare):
            continue
        if not is_bounded:
            _bound_dropoffs(data, slots, first, route.size, dropoff, own.least_ahead)
            is_bounded = True
        last_start = min(last_pickup, after.deadline - minutes - pickup.kerb_minutes)
        last_dropoff = min(dropoff.latest, last_start + dropoff.limit) + TOLERANCE
        location, ride_left = origin, dropoff.limit + TOLERANCE - pickup.kerb_minutes
        for last in range(first, route.size - 1):
            slot, after = slots[unsigned(last)], slots[unsigned(last + 1)]
            people, aboard = slot.people_aboard, slot.requests_aboard
            inward, entering = leg_to(data, people + party, aboard + 1, location, destination)
            alights = max(leaves + inward, dropoff.earliest)
            if (alights > last_dropoff) | (inward > ride_left):
                break
            onward, leaving = leg_from(data, people, aboard, destination, after.location)
            onward += dropoff.kerb_minutes
            total = added + entering + leaving - cost
            fits = (alights + onward <= after.deadline) & (total < cutoff) & (total > floor)
            fits &= detour + inward + onward - minutes <= slot.spare
            if fits and uniform(own.counters) >= blink:
                cutoff, best_first, best_last = total, first, last
            is_too_dear = added + own.least_ahead[unsigned(last + 1)] >= cutoff
            if is_too_dear | (after.people_aboard > seats) | (leaves + minutes > after.deadline):
                break
            leaves = max(leaves + minutes + after.kerb_minutes, after.leaves)
            ride_left -= minutes + after.kerb_minutes
            location, minutes, detour = after.location, after.minutes, 0.0
            cost = after.cost + data.minute_price * minutes
            added += data.minute_price * minutes
    return cutoff, best_first, best_last
