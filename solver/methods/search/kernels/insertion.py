"""Cheapest insertion with blinks (Christiaens and Vanden Berghe, 2020).

One more rider changes the load, and so the time and cost, of every leg up to the drop-off. Those
legs are estimated again from the tables' bounds, and the route's slots give the rest. Only an
insertion that keeps the windows and could be the best so far is evaluated in full.
"""

from math import inf

from ....jit.arrays import NONE, ZERO, Array
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import unsigned
from ...core.kernels.constants import MARGIN
from .arrays import ProblemData, Scratch, SolutionArrays
from .evaluation import evaluate_route
from .known_bounds import known_bound, remember_bound
from .legs import class_of, leg_bounds
from .rng import uniform
from .routes import is_available, is_driving_others, order_with, slots_of

# Past the time limit, the first plan must still be finished. So an insertion then gives up on a
# route after visiting this many stops, or ten times as many if it has found no position yet.
_OVERTIME_WORK = 20_000


@inlined
def _must_end(scratch: Scratch, work: int, has_found: bool) -> bool:
    if work < _OVERTIME_WORK:
        return False
    return bool(
        scratch.halt[0] or (scratch.overtime[0] and (has_found or work > 10 * _OVERTIME_WORK))
    )


@inlined
def _best_in_route(
    data: ProblemData,
    solution: SolutionArrays,
    scratch: Scratch,
    request: int,
    driver: int,
    cutoff: float,
    blink: float,
) -> tuple[float, int, int, float]:
    """Return the least added cost below `cutoff`, and its positions for `order_with`.

    Last comes a floor: with that as the cutoff, nothing would have been found. A route that is
    infeasible as it stands counts as costing nothing.
    """
    tables, price, route = data.tables, data.tables.minute_price, solution.routes[driver]
    trip = data.requests[request]
    pickup, dropoff = data.stops[unsigned(trip.pickup)], data.stops[unsigned(trip.dropoff)]
    slots, seats = slots_of(solution, driver), data.drivers[driver].capacity - pickup.people
    before = route.cost if route.cost < inf else 0.0
    # The pruning assumes that a route keeps its waiting and its dearer paths, and that a rider
    # never makes others' legs much cheaper. Both mostly hold; a full evaluation assumes neither.
    is_full = data.full_evaluation or route.cost == inf
    credit = before - route.bound * (1 - 1e-6) if is_full or route.size == 2 else 0.0
    prunes, least_cost = not is_full, trip.least_cost
    best_first, best_last, work, floor = NONE, NONE, ZERO, inf

    for first in range(route.size - 1):
        slot, following = slots[unsigned(first)], slots[unsigned(first + 1)]
        if slot.leaves > pickup.latest + MARGIN:
            break
        if pickup.earliest > following.full_deadline or slot.people_aboard > seats:
            continue
        load = slot.first_layer + class_of(tables, slot.people_aboard)
        minutes, added = leg_bounds(
            tables, load, slot.location, pickup.location, slot.requests_aboard
        )
        leaves = max(slot.leaves + minutes, pickup.earliest)
        if leaves > pickup.latest + MARGIN:
            continue
        leaves, location, aboard_for = (
            leaves + pickup.kerb_minutes,
            pickup.location,
            pickup.kerb_minutes,
        )
        added += price * slot.requests_aboard * pickup.kerb_minutes - credit
        if prunes and data.detours_add_time:
            fuller = slot.first_layer + class_of(tables, slot.people_aboard + pickup.people)
            minutes, cost = leg_bounds(
                tables, fuller, location, following.location, slot.requests_aboard
            )
            is_late = leaves + minutes > following.full_deadline
            bound = inf if is_late else added + cost - slot.leg_cost + least_cost
            if bound >= cutoff:
                floor = min(floor, bound)
                continue

        work += route.size - first
        if _must_end(scratch, work, best_first != NONE):
            return cutoff, best_first, best_last, -inf
        for last in range(first, route.size - 1):
            slot, after = slots[unsigned(last)], slots[unsigned(last + 1)]
            aboard, fuller = (
                slot.requests_aboard,
                slot.first_layer + class_of(tables, slot.people_aboard + pickup.people),
            )
            added -= slot.leg_cost
            minutes, cost = leg_bounds(tables, fuller, location, dropoff.location, aboard + 1)
            alights = max(leaves + minutes, dropoff.earliest)
            in_time = alights <= dropoff.latest + MARGIN
            in_time &= aboard_for + minutes <= dropoff.limit + MARGIN
            bound = added + slot.leg_cost + price * minutes
            if prunes and last > first and bound >= cutoff:
                floor = min(floor, bound)
                break
            if in_time and alights <= after.deadline:
                bound = added + cost
                if bound < cutoff:
                    load = slot.first_layer + class_of(tables, slot.people_aboard)
                    minutes, onward = leg_bounds(
                        tables, load, dropoff.location, after.location, aboard
                    )
                    bound += onward + price * aboard * dropoff.kerb_minutes
                    if alights + dropoff.kerb_minutes + minutes > after.deadline:
                        bound = inf
                if bound < cutoff:
                    work += route.size
                    if _must_end(scratch, work, best_first != NONE):
                        return cutoff, best_first, best_last, -inf
                    size = order_with(data, solution, scratch, driver, request, first, last)
                    increase = evaluate_route(data, scratch, driver, size, before + cutoff) - before
                    bound = min(increase, cutoff)
                    if increase < cutoff and uniform(scratch.counters) >= blink:
                        cutoff, best_first, best_last = increase, first, last
                floor = min(floor, bound)

            if after.people_aboard > seats or after.earliest > dropoff.latest + MARGIN:
                break
            minutes, cost = leg_bounds(tables, fuller, location, after.location, aboard + 1)
            if leaves + minutes > after.full_deadline:
                break
            leaves = max(leaves + minutes, after.earliest) + after.kerb_minutes
            location, aboard_for = after.location, aboard_for + minutes + after.kerb_minutes
            added += cost + price * after.kerb_minutes
            if leaves > dropoff.latest + MARGIN or aboard_for > dropoff.limit + MARGIN:
                break
    return cutoff, best_first, best_last, floor


@subroutine
def cheapest_insertion(
    data: ProblemData,
    solution: SolutionArrays,
    scratch: Scratch,
    request: int,
    drivers: Array,
    likely: int,
    cutoff: float,
    blink: float,
) -> tuple[float, int, int, int]:
    """Return the least added cost, the driver and the positions.

    The driver is NONE if no insertion is below `cutoff`. The `likely` driver is tried first,
    because a cheap insertion that is found early prunes most others. Each position is skipped with
    the chance `blink`.
    """
    pinned_to, own_car = data.requests[request].pinned_to, data.requests[request].own_car
    best_driver, best_first, best_last = NONE, ZERO, ZERO
    if is_driving_others(data, solution, request):
        return cutoff, best_driver, best_first, best_last
    for index in range(-1 if likely >= 0 else 0, len(drivers)):
        driver = likely if index < 0 else drivers[index]
        if data.has_carpools and (driver == own_car or not is_available(data, solution, driver)):
            continue
        if (index < 0 or driver != likely) and pinned_to in (NONE, driver):
            key = solution.routes[unsigned(driver)].digest ^ request
            if known_bound(scratch.known_bounds, request, key) >= cutoff:
                continue
            cutoff, first, last, floor = _best_in_route(
                data, solution, scratch, request, driver, cutoff, blink
            )
            remember_bound(scratch.known_bounds, request, key, floor)
            if first != NONE:
                best_driver, best_first, best_last = driver, first, last
    return cutoff, best_driver, best_first, best_last
