"""The schedule with the least ride time: a greedy rule, and successive shortest paths."""

from math import inf

import numpy as np

from ....jit.arrays import NONE, ZERO, Array, extended, record
from ....jit.decorators import inlined, kernel, subroutine
from ....jit.indexing import unsigned
from .constants import DROPOFF, PICKUP
from .schedule import VISIT, describe_visit, earliest_times, settle_times

# A visit, with the state of its node in the flow problem of `least_ride_times`.
FLOW_VISIT = extended(VISIT, distance="f8", reached_by="i8", supply="f8")

# One constraint of a schedule: the time of `head` is at least `least` after that of `tail`.
CONSTRAINT = record(least="f8", tail="i4", head="i4", flow="f8")


@inlined
def _waiting_price(visits: Array, position: int, price: float, driver_price: float) -> float:
    """Return the cost of a minute's wait before a visit. For the first, the driver leaves late."""
    return float(price * visits[unsigned(position)].requests_aboard + driver_price * (position > 1))


@inlined
def least_waiting(visits: Array, size: int, price: float, driver_price: float) -> float:
    """Return the least cost of the riders' and the driver's waiting, if nothing has a limit.

    It starts from the earliest times. A minute of waiting for a window may be moved to any earlier
    leg, back to the last stop whose deadline forbids it, and it goes to the leg with the fewest
    requests aboard.
    """
    waited, have_deadlines = 0.0, False
    for position in range(2, size - 1):
        visit, before = visits[unsigned(position)], visits[unsigned(position - 1)]
        low, high = before.time - before.clock, visit.time - visit.clock
        rate = _waiting_price(visits, position, price, driver_price)
        if rate == 0 or high <= low + 1e-9:
            continue
        if not have_deadlines:
            have_deadlines, visits[size - 1].deadline = True, visits[size - 1].latest
            for back in range(size - 2, 0, -1):
                earlier, after = visits[unsigned(back)], visits[unsigned(back + 1)]
                earlier.deadline = min(earlier.latest, after.deadline - after.gap)
        back = position - 1
        while rate > 0 and high > low:
            latest = max(visits[back].deadline - visits[back].clock, low)
            if latest < high:
                waited, high = waited + rate * (high - latest), latest
            rate, back = min(rate, _waiting_price(visits, back, price, driver_price)), back - 1
    return waited


@inlined
def _add_constraint(constraints: Array, count: int, tail: int, head: int, least: float) -> int:
    constraint = constraints[count]
    constraint.tail, constraint.head, constraint.least, constraint.flow = tail, head, least, 0
    return count + 1


@subroutine
def least_ride_times(
    visits: Array, size: int, constraints: Array, price: float, driver_price: float
) -> None:
    """Move feasible times to those whose rides and trip cost least, under every window and limit.

    This is a linear programme of difference constraints. Its dual is a minimum-cost flow that sends
    `price` from each pickup and `driver_price` from the start, to the drop-offs and the end. That
    is solved by successive shortest paths, whose node potentials are the times.
    """
    midnight, count = size, ZERO
    visits[midnight].time, visits[midnight].supply = 0.0, 0.0
    crumb = 1e-11 * (price + driver_price)  # Less than this is left only by rounding.
    for position in range(size):
        visit = visits[position]
        visit.supply = price if visit.kind in (PICKUP, DROPOFF) else driver_price
        visit.supply *= 1 if visit.kind <= PICKUP else -1
        if position:
            count = _add_constraint(constraints, count, position - 1, position, visit.gap)
        count = _add_constraint(constraints, count, midnight, position, visit.earliest)
        count = _add_constraint(constraints, count, position, midnight, -visit.latest)
        if visit.partner_position != NONE and visit.limit < inf:
            count = _add_constraint(
                constraints, count, position, visit.partner_position, -visit.limit
            )

    source = ZERO
    while source < size:
        if visits[source].supply <= crumb:
            source += 1
            continue
        for position in range(size + 1):
            visits[position].distance = inf
        visits[source].distance, nearest, sink, changed = 0.0, inf, NONE, True
        while changed:
            changed = False
            for index in range(count):
                constraint = constraints[index]
                tail, head = visits[constraint.tail], visits[constraint.head]
                distance = tail.distance + max(head.time - tail.time - constraint.least, 0.0)
                if distance < min(head.distance, nearest):
                    reached = constraint.head
                elif constraint.flow > crumb and head.distance < min(tail.distance, nearest):
                    reached, distance = constraint.tail, head.distance
                else:
                    continue
                visits[reached].distance, visits[reached].reached_by, changed = (
                    distance,
                    index,
                    True,
                )
                if visits[reached].supply < -crumb:
                    nearest, sink = distance, reached
        if sink == NONE:
            return
        shift = max(nearest - visits[midnight].distance, 0.0)
        for position in range(size):
            visits[position].time += max(nearest - visits[position].distance, 0.0) - shift
        amount, position = min(visits[source].supply, -visits[sink].supply), sink
        while position != source:
            constraint = constraints[visits[position].reached_by]
            forward = constraint.head == position
            amount = amount if forward else min(amount, constraint.flow)
            position = constraint.tail if forward else constraint.head
        visits[source].supply -= amount
        visits[sink].supply += amount
        while sink != source:
            constraint = constraints[visits[sink].reached_by]
            forward = constraint.head == sink
            constraint.flow += amount if forward else -amount
            sink = constraint.tail if forward else constraint.head


@kernel
def _schedule(
    stops: Array,
    order: Array,
    leg_minutes: Array,
    visits: Array,
    constraints: Array,
    position_of: Array,
    driver_weight: float,
) -> bool:
    size = len(order)
    for position in range(size):
        describe_visit(stops, order, position, leg_minutes[position], visits, position_of)
    if not earliest_times(visits, size):
        return False
    least_ride_times(visits, size, constraints, 1.0, driver_weight)
    if driver_weight:
        visits[size - 1].limit = visits[size - 1].time - visits[0].time
    return settle_times(visits, size)


def best_times(
    stops: Array, order: Array, leg_minutes: Array, driver_weight: float = 0.0
) -> Array | None:
    """Return the stops' times with the least ride time, or None if no times are feasible.

    `leg_minutes` holds the driving time to each stop of `order` from the one before. Each of
    the driver's minutes counts as `driver_weight` minutes of a ride.
    """
    size = len(order)
    visits, constraints = np.zeros(size + 1, FLOW_VISIT), np.zeros(4 * size, CONSTRAINT)
    position_of = np.empty(len(stops), np.int32)
    is_feasible = _schedule(
        stops, order.copy(), leg_minutes, visits, constraints, position_of, driver_weight
    )
    return visits["time"][:size] if is_feasible else None
