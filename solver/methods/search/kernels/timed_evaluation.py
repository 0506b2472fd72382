"""The cost of a stop order where the roads follow the clock (docs/periods.md).

On a small map each leg has a pool of real paths. Otherwise it is *estimated*: it is driven like one
long road, whose minutes and cost in each road state are those of that state's layer.
"""

from math import inf
from typing import Any

import numpy as np

from ....jit.arrays import NONE, TOLERANCE, ZERO
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import unsigned, wide
from ....paths.kernels.timetable import DAY, state_at
from ...core.kernels.constants import PICKUP
from ...core.kernels.departures import choose_departures
from .arrays import ESTIMATED_PATHS, Clock, ProblemData, Scratch
from .legs import class_of, leg_options
from .rng import digest_with

_NO_ROAD = 1e6  # minutes


@inlined
def first_layer(clock: Any, is_full: bool, leaves: float, due: float) -> int:
    """Return the first layer by which to prune insertions into a leg between these times.

    A full evaluation takes the true bound, and any other the fastest state that the leg may meet.
    """
    if clock is None:
        return 0
    if clock.is_pooled or is_full or not leaves <= due <= leaves + DAY:
        return 0
    fastest, _, time = state_at(clock.legs.timetable, leaves)
    while time < due:
        state, _, time = state_at(clock.legs.timetable, time)
        fastest = min(fastest, state)
    return int(fastest * clock.classes)


@inlined
def _describe(data: ProblemData, clock: Clock, scratch: Scratch, size: int) -> None:
    """Fill in the visits. Each `deadline` is for now the earliest end of a window from there on."""
    visits, aboard, due = clock.timing.visits, ZERO, inf
    for position in range(size):
        number = scratch.order[position]
        stop, visit = data.stops[unsigned(number)], visits[position]
        aboard += stop.request_change
        visit.kind, visit.earliest, visit.latest = stop.kind, stop.earliest, stop.latest
        visit.kerb_minutes, visit.requests_aboard = stop.kerb_minutes, aboard
        visit.limit, visit.partner_position = inf, NONE
        if data.has_limits:
            scratch.position_of[number] = position
            if stop.kind > PICKUP and stop.limit < inf:
                visit.partner_position = scratch.position_of[stop.partner]
                partner = visits[visit.partner_position]
                partner.limit, partner.partner_position = stop.limit, position
    for position in range(size - 1, -1, -1):
        visits[position].deadline = due = min(due, visits[position].latest)


@inlined
def _estimate_leg(
    data: ProblemData,
    clock: Clock,
    position: int,
    leg: tuple[int, int, int],
    leaves: float,
    caution: float,
) -> tuple[float, float]:
    """Write a leg's cheapest and fastest paths, and one between, in each state that it may meet.

    `leg` is the class of load and the two locations. Returns its least minutes and least cost.
    """
    tables, legs, visit = data.tables, clock.legs, clock.timing.visits[position]
    price, first_path = tables.minute_price * visit.requests_aboard, ESTIMATED_PATHS * position
    for number in range(first_path, first_path + ESTIMATED_PATHS):
        path = legs.paths[unsigned(number)]
        path.first, path.end, legs.rows[number] = number, number + 1, number * clock.states
        path.least_minutes, path.least_km, path.least_toll = inf, inf, 0.0
    ends = min(clock.timing.visits[position + 1].deadline + 1e-3, leaves + DAY)
    time, seen, kinds, least_cost = leaves, 0, 1, inf
    while time <= ends:
        state, _, time = state_at(legs.timetable, time)
        if seen >> state & 1:
            continue
        seen |= 1 << state
        first, end = leg_options(tables, state * clock.classes + leg[0], leg[1], leg[2], ZERO)
        cheapest, least = first, inf
        for index in range(first, end):
            option = tables.options[unsigned(index)]
            if option.cost + price * option.minutes < least:
                cheapest, least = index, option.cost + price * option.minutes
        kinds, least_cost = max(kinds, min(cheapest - first + 1, 3)), min(least_cost, least)
        for kind in range(ESTIMATED_PATHS):
            path = legs.paths[unsigned(first_path + kind)]
            crossing = legs.crossings[unsigned((first_path + kind) * clock.states + state)]
            crossing.minutes, crossing.km, crossing.toll = _NO_ROAD, 0.0, inf
            index = cheapest if kind == 0 else first if kind == 1 else (first + cheapest + 1) // 2
            if least < inf and tables.options[unsigned(index)].minutes < _NO_ROAD:
                option = tables.options[unsigned(index)]
                crossing.minutes, crossing.toll = option.minutes * caution, 0.0
                crossing.km = option.cost - tables.driver_price * option.minutes
                path.least_km = min(path.least_km, crossing.km)
            path.least_minutes = min(path.least_minutes, crossing.minutes)
    for kind in range(kinds):
        legs.paths[first_path + kind].next = first_path + kind + 1 if kind + 1 < kinds else NONE
    visit.first_path = first_path
    return legs.paths[first_path + 1].least_minutes, least_cost


@inlined
def _cost_of_driving(
    data: ProblemData, clock: Clock, scratch: Scratch, size: int, caution: float, cutoff: float
) -> tuple[float, int]:
    """Do as `choose_departures`, for `scratch.order`."""
    _describe(data, clock, scratch, size)
    tables, people, arrives, least = data.tables, ZERO, 0.0, 0.0
    for position in range(size - 1):
        stop, visit = data.stops[unsigned(scratch.order[position])], clock.timing.visits[position]
        people += stop.people
        following = data.stops[unsigned(scratch.order[position + 1])]
        leg = class_of(tables, people), wide(stop.location), wide(following.location)
        if clock.is_pooled:
            entry = (leg[0] * tables.locations + leg[1]) * tables.locations + leg[2]
            visit.first_path = clock.first_path[entry]
            continue
        leaves = max(arrives, visit.earliest) + visit.kerb_minutes
        minutes, cost = _estimate_leg(data, clock, position, leg, leaves, caution)
        arrives, least = leaves + minutes, least + cost
        if arrives > clock.timing.visits[position + 1].deadline + TOLERANCE:
            return inf, position + 1
        if least >= cutoff:
            return inf, NONE
    return choose_departures(clock.legs, clock.timing, size, cutoff)


@subroutine
def evaluate_timed_route(
    data: ProblemData, scratch: Scratch, driver: int, size: int, cutoff: float
) -> float:
    """Do as `evaluate_route`. The costs of the routes that were timed last are remembered."""
    if size == 2:
        return float(data.drivers[driver].alone_cost)
    clock = data.clock
    caution, people, cost = clock.caution[driver], ZERO, data.drivers[driver].fixed_cost
    digest = np.uint64(caution * 1e9)
    for position in range(size):
        stop = data.stops[unsigned(scratch.order[position])]
        digest = digest_with(digest, wide(scratch.order[position]))
        people += stop.people
        if stop.kind == PICKUP:
            request = data.requests[stop.request]
            if people > data.drivers[driver].capacity or request.pinned_to not in (NONE, driver):
                scratch.counters[0].late_at = position
                return inf
            cost += data.reassignment_penalty * (request.initial_driver != driver)
    known = clock.known[digest & np.uint64(len(clock.known) - 1)]
    if known.digest != digest:
        driving, late_at = _cost_of_driving(data, clock, scratch, size, caution, cutoff - cost)
        if driving == inf and late_at == NONE:
            return inf
        known.digest, known.cost, known.late_at = digest, driving, late_at
    scratch.counters[0].late_at = known.late_at
    return float(cost + known.cost) if cost + known.cost < cutoff else inf
