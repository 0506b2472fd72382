"""The cost of a stop order, with a path chosen for each leg."""

from math import inf

from ....jit.arrays import NONE, TOLERANCE, ZERO, Array
from ....jit.decorators import by_field, inlined, subroutine
from ....jit.indexing import unsigned
from ...core.kernels.constants import DROPOFF, PICKUP
from ...core.kernels.least_ride_time import least_ride_times, least_waiting
from ...core.kernels.schedule import adjust_pickup_times, earliest_times, ride_minutes
from .arrays import PathTables, ProblemData, Scratch
from .legs import class_of, leg_options
from .timed_evaluation import evaluate_timed_route


@inlined
def _leg_cost(tables: PathTables, option: int, requests_aboard: int) -> float:
    path = tables.options[unsigned(option)]
    return float(path.cost + tables.minute_price * requests_aboard * path.minutes)


@inlined
def _choose_cheapest(data: ProblemData, scratch: Scratch, driver: int, size: int) -> float:
    """Describe the route with each leg on its cheapest path. Returns its cost without waiting."""
    tables, visits = data.tables, scratch.visits
    people, aboard, location, cost = ZERO, ZERO, ZERO, data.drivers[driver].fixed_cost
    for position in range(size):
        number = scratch.order[unsigned(position)]
        stop, visit = data.stops[unsigned(number)], visits[unsigned(position)]
        visit.kind, visit.earliest, visit.latest = stop.kind, stop.earliest, stop.latest
        visit.kerb_minutes, visit.limit, visit.requests_aboard = (
            stop.kerb_minutes,
            stop.limit,
            aboard,
        )
        if data.has_limits:
            scratch.position_of[number] = position
            visit.partner_position = (
                scratch.position_of[stop.partner] if stop.kind >= DROPOFF else NONE
            )
        if position:
            visit.first_option, visit.end_option = leg_options(
                tables, class_of(tables, people), location, stop.location, position
            )
            least = inf
            for option in range(visit.first_option, visit.end_option):
                price = _leg_cost(tables, option, aboard)
                if price < least:
                    least, visit.option = price, option
            sitting = aboard - (stop.kind == DROPOFF)
            cost += (
                least + (tables.minute_price * sitting + tables.driver_price) * stop.kerb_minutes
            )
        people, aboard, location = people + stop.people, aboard + stop.request_change, stop.location
        if stop.kind == PICKUP:
            request = data.requests[stop.request]
            if people > data.drivers[driver].capacity or request.pinned_to not in (NONE, driver):
                cost = inf
            cost += data.reassignment_penalty * (request.initial_driver != driver)
        if cost == inf:
            scratch.counters[0].late_at = position
            break
    return float(cost)


@inlined
def _first_violation(data: ProblemData, visits: Array, size: int) -> tuple[int, int, float]:
    """Find the first missed window or limit on the chosen paths.

    Returns the positions between which minutes must be saved, and how many. A limit is compared
    here only with the driving time, without any waiting.
    """
    visits[0].time, visits[0].clock, visits[0].gap = visits[0].earliest, 0.0, 0.0
    for position in range(1, size):
        visit, before = visits[unsigned(position)], visits[unsigned(position - 1)]
        visit.gap = before.kerb_minutes + data.tables.options[unsigned(visit.option)].minutes
        visit.clock, visit.time = (
            before.clock + visit.gap,
            max(before.time + visit.gap, visit.earliest),
        )
        if visit.time > visit.latest + TOLERANCE:
            return NONE, position, visit.time - visit.latest
        if data.has_limits and visit.partner_position != NONE:
            excess = visit.clock - visits[visit.partner_position].clock - visit.limit
            if excess > TOLERANCE:
                return visit.partner_position, position, excess
    return NONE, NONE, 0.0


@inlined
def _speed_up_one_leg(
    tables: PathTables, visits: Array, first: int, last: int, excess: float
) -> float:
    """Switch one leg to a faster path: the one with the lowest extra cost per minute saved.

    Returns the extra cost, which is infinite if no leg can help.
    """
    best_rate, added, best_position, best_option = inf, inf, NONE, NONE
    for position in range(last, max(first, 0), -1):
        visit = visits[position]
        if first == NONE:  # Minutes saved before a wait are lost in it.
            excess = min(excess, visit.time - visit.earliest + (position == last) * excess)
        if excess <= 0:
            break
        now = _leg_cost(tables, visit.option, visit.requests_aboard)
        for option in range(visit.first_option, visit.option):
            saved = tables.options[visit.option].minutes - tables.options[option].minutes
            extra = _leg_cost(tables, option, visit.requests_aboard) - now
            rate = extra / min(saved, excess)
            if rate < best_rate:
                best_rate, added, best_position, best_option = rate, extra, position, option
    if best_position != NONE:
        visits[best_position].option = best_option
    return added


@subroutine
def _waiting_under_limits(
    visits: Array, size: int, constraints: Array, least: float, price: float, driver_price: float
) -> float:
    """Return the least cost of waiting that keeps every limit, or infinity.

    `least` is that cost without limits.
    """
    if not earliest_times(visits, size):
        return inf
    if price + driver_price == 0 or (least == 0 and visits[size - 1].limit == inf):
        return 0.0
    driving = 0.0
    for position in range(1, size):
        visit = visits[position]
        if visit.kind == DROPOFF:
            driving += (
                visit.clock
                - visits[visit.partner_position].clock
                - visits[visit.partner_position].kerb_minutes
            )
    adjust_pickup_times(visits, size)
    for is_optimal in range(2):
        idle = visits[size - 1].time - visits[0].time - visits[size - 1].clock
        waited = price * (ride_minutes(visits, size) - driving) + driver_price * idle
        if is_optimal or waited <= least + 1e-7 * (price + driver_price):
            break
        least_ride_times(visits, size, constraints, price, driver_price)
    return float(max(waited, 0.0))


@inlined
def _with_waiting(
    data: ProblemData, scratch: Scratch, size: int, cost: float, cutoff: float
) -> float:
    price, driver_price, waited = data.tables.minute_price, data.tables.driver_price, 0.0
    if price + driver_price > 0:
        waited = least_waiting(scratch.visits, size, price, driver_price)
    if data.has_limits and cost + waited < cutoff:
        waited = _waiting_under_limits(
            scratch.visits, size, scratch.constraints, waited, price, driver_price
        )
    return cost + waited


@subroutine
def _try_all_paths(
    data: ProblemData, scratch: Scratch, size: int, cost: float, best: float
) -> float:
    """Try every choice of paths for a run of legs at a time, the others staying as they are.

    `cost` is that of the present choice without waiting. A slower path can win too, where the car
    would only wait.
    """
    tables, visits = data.tables, scratch.visits
    for position in range(1, size):
        visits[position].best_option = visits[position].option
    for first in range(1, max(size - data.legs_at_once // 2, 2), data.legs_at_once // 2):
        end, kept = min(first + data.legs_at_once, size), cost
        for position in range(first, end):
            visit = visits[position]
            visit.least_cost = inf
            for option in range(visit.first_option, visit.end_option):
                visit.least_cost = min(
                    visit.least_cost, _leg_cost(tables, option, visit.requests_aboard)
                )
            cost += visit.least_cost - _leg_cost(tables, visit.option, visit.requests_aboard)
            visit.option = visit.first_option
        # An odometer. Legs after `position` are on their fastest paths, at their least cost.
        position = first
        for _ in range(data.most_trials):
            bound = cost
            for chosen in range(first, position + 1):
                visit = visits[chosen]
                bound += _leg_cost(tables, visit.option, visit.requests_aboard) - visit.least_cost
            if bound < best - 1e-9 and _first_violation(data, visits, size)[1] == NONE:
                if position < end - 1:
                    position += 1
                    continue
                total = _with_waiting(data, scratch, size, bound, best)
                if total < best - 1e-9:
                    best, kept = total, bound
                    for chosen in range(first, end):
                        visits[chosen].best_option = visits[chosen].option
            while position >= first and visits[position].option + 1 == visits[position].end_option:
                visits[position].option, position = visits[position].first_option, position - 1
            if position < first:
                break
            visits[position].option += 1
        scratch.counters[0].cut_short |= position >= first
        cost = kept
        for position in range(first, end):
            visits[position].option = visits[position].best_option
    return best


@subroutine
def _evaluate_steady_route(
    data: ProblemData, scratch: Scratch, driver: int, size: int, cutoff: float
) -> float:
    """Return the cost of `scratch.order`, and leave its paths in `scratch.visits`.

    Each leg starts on its cheapest path. While the route is late, one leg is switched to a faster
    path. The cost is infinite if the route is infeasible, and it may be if it is not below
    `cutoff`.
    """
    if size == 2:
        return float(data.drivers[driver].alone_cost)
    tables, visits = data.tables, scratch.visits
    least = cost = _choose_cheapest(data, scratch, driver, size)
    if least >= cutoff:
        return inf
    for last_resort in range(2):
        while cost < cutoff or data.full_evaluation:
            first, last, excess = _first_violation(data, visits, size)
            if last == NONE:
                break
            scratch.counters[0].late_at = last
            cost += _speed_up_one_leg(tables, visits, first, last, excess)
            if cost == inf:
                return inf
        else:
            return inf
        total = _with_waiting(data, scratch, size, cost, inf if data.full_evaluation else cutoff)
        if total < inf or last_resort:
            break
        # Windows and limits clash in a way that no one leg is to blame for.
        sped_up = False
        for position in range(1, size):
            visit = visits[position]
            cost -= _leg_cost(tables, visit.option, visit.requests_aboard)
            cost += _leg_cost(tables, visit.first_option, visit.requests_aboard)
            sped_up |= visit.option != visit.first_option
            visit.option = visit.first_option
        if not sped_up:
            break
    if data.full_evaluation and least + 1e-9 < total < inf:
        total = _try_all_paths(data, scratch, size, cost, min(total, cutoff))
    return total if total < cutoff else inf


evaluate_route = by_field("clock", _evaluate_steady_route, evaluate_timed_route)
