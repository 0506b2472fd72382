"""Route enumeration by depth-first search, pruned by completion bounds from backward labels."""

from math import inf
from typing import NamedTuple

from ....jit.arrays import NONE, ONE, ZERO, Array, record
from ....jit.decorators import inlined, kernel
from ...core.kernels.constants import DROPOFF, MARGIN
from ...core.kernels.schedule import describe_visit, earliest_times
from ...search.kernels.arrays import PathTables, ProblemData, Scratch
from ...search.kernels.evaluation import evaluate_route
from .bitset import BitSet, bucket_of, has, is_empty, toggled, without
from .labelling import RouteLabels, bucket_at
from .network import (
    PricingNetwork,
    Timing,
    can_finish,
    dominates,
    extend,
    first_timing,
    leg_options,
    reaches,
    stop_cost,
)

LEVEL = record(
    stop="i8",
    tried="i8",  # the requests that have been tried next
    people="i8",
    requests_aboard="i8",
    timings="i8",
    duals="f8",
)
TIMING = record(cost="f8", time="f8", free="f8", driver_free="f8")
FOUND = record(cost="f8", low="i8", high="i8", size="i8", next="i8")


class DepthFirstStack(NamedTuple):
    """Working space: the partial route, with one level for each of its stops."""

    levels: Array
    timings: Array  # [level, n]: one for each choice of paths that no other beats
    order: Array
    visits: Array
    position_of: Array


class RoutePool(NamedTuple):
    """The best order and true cost of each set of requests, in a hash table."""

    routes: Array
    orders: Array  # [route, position]
    buckets: Array


@inlined
def _can_beat(
    network: PricingNetwork,
    back: RouteLabels,
    stop: int,
    aboard: BitSet,
    served: BitSet,
    time: float,
    room: float,
) -> bool:
    """Return whether some way from this stop to the end costs less than `room`."""
    index = back.buckets[bucket_at(network, back, stop, aboard)]
    here = network.stops[stop]
    latest, theirs = MARGIN - time - here.kerb_minutes, toggled(aboard, here.request)
    served = toggled(served, here.request) if here.kind == DROPOFF else served
    while index != NONE:
        label = back.labels[index]
        if label.cost < room and label.time <= latest and label.stop == stop:
            if (label.aboard_low, label.aboard_high) == theirs:
                if without(served, (label.served_low, label.served_high)) == served:
                    return True
        index = label.next
    return False


@inlined
def _add_timing(tables: PathTables, stack: DepthFirstStack, depth: int, timing: Timing) -> None:
    """Keep an undominated timing. In a full row the last takes the best of both, as a bound."""
    level, row = stack.levels[depth], stack.timings[depth]
    for index in range(level.timings - 1, -1, -1):
        old = row[index].cost, row[index].time, row[index].free, row[index].driver_free
        if dominates(tables, old, timing):
            return
        if dominates(tables, timing, old):
            level.timings -= 1
            row[index] = row[level.timings]
    if level.timings == len(row):
        level.timings -= 1
        last = row[level.timings]
        cost, time = min(last.cost, timing[0]), min(last.time, timing[1])
        timing = cost, time, max(last.free, timing[2]), max(last.driver_free, timing[3])
    new = row[level.timings]
    new.cost, new.time, new.free, new.driver_free = timing
    level.timings += 1


@kernel
def enumerate_routes(
    network: PricingNetwork,
    back: RouteLabels,
    quick: ProblemData,
    exhaustive: ProblemData,
    scratch: Scratch,
    driver: int,
    limit: float,
    most_steps: int,
    stack: DepthFirstStack,
    found: RoutePool,
    halt: Array,
) -> int:
    """Find every set of requests whose route has a reduced cost below `limit`.

    Returns how many there are, or NONE if some may be missing.
    """
    stops, requests = network.stops, len(network.duals)
    levels, start = stack.levels, network.opening[requests]
    level, timing = levels[0], stack.timings[0, 0]
    level.stop, level.tried, level.people = start, 0, stops[start].people
    level.requests_aboard, level.timings, level.duals = 0, 1, 0.0
    timing.cost, timing.time, timing.free, timing.driver_free = first_timing(network)
    stack.order[0], scratch.counters[0].cut_short = start, False
    describe_visit(stops, stack.order, ZERO, 0.0, stack.visits, stack.position_of)
    aboard, served, depth, count = (ZERO, ZERO), (ZERO, ZERO), ZERO, ZERO

    while depth >= 0:
        level, after = levels[depth], levels[depth + 1]
        request, tail = level.tried, level.stop
        level.tried += 1
        if request > requests:
            if depth:
                aboard = toggled(aboard, stops[tail].request)
                if stops[tail].kind == DROPOFF:
                    served = toggled(served, stops[tail].request)
            depth -= 1
            continue
        ends, opens = request == requests, request < requests and not has(aboard, request)
        head = network.opening[request] if opens else network.closing[request]
        if opens and (has(served, request) or not network.allowed[request]):
            continue
        if ends and (depth == 0 or not is_empty(aboard)):
            continue
        after.people, after.timings = level.people + stops[head].people, 0
        if after.people > network.capacity:
            continue
        now_aboard = aboard if ends else toggled(aboard, request)
        now_served = served if opens or ends else toggled(served, request)
        sitting = level.requests_aboard - (not (opens or ends))
        room = limit + stop_cost(network, head, sitting)  # Both halves count this stop.
        first_option, end_option = leg_options(network, tail, head, level.people)
        for index in range(level.timings):
            old = stack.timings[depth, index]
            if not reaches(network, tail, old.time, head):
                continue
            for option in range(first_option, end_option):
                here = old.cost, old.time, old.free, old.driver_free
                new = extend(network, here, tail, head, option, level.requests_aboard)
                if new[1] > stops[head].latest + MARGIN:
                    break
                if not (ends or can_finish(network, head, new[1], now_aboard)):
                    break
                if ends and new[0] >= limit:
                    continue
                if ends or _can_beat(
                    network, back, head, now_aboard, now_served, new[1], room - new[0]
                ):
                    _add_timing(network.tables, stack, depth + ONE, new)
        if after.timings == 0:
            continue
        most_steps -= 1
        if most_steps < 0 or halt[0]:
            return int(NONE)
        stack.order[depth + 1], size = head, depth + 2
        if quick.has_limits:
            minutes = network.tables.options[first_option].minutes
            describe_visit(
                stops, stack.order, depth + ONE, minutes, stack.visits, stack.position_of
            )
            if not earliest_times(stack.visits, size):
                continue
        if not ends:
            after.stop, after.tried, after.requests_aboard = head, 0, sitting + opens
            after.duals = level.duals + opens * network.duals[request]
            aboard, served, depth = now_aboard, now_served, depth + ONE
            continue

        least, bucket = inf, bucket_of(served, ZERO, len(found.buckets))
        for index in range(after.timings):
            least = min(least, stack.timings[depth + 1, index].cost + level.duals)
        index = found.buckets[bucket]
        while index != NONE and (found.routes[index].low, found.routes[index].high) != served:
            index = found.routes[index].next
        cutoff = limit + level.duals if index == NONE else found.routes[index].cost - 1e-9
        if least >= cutoff:
            continue
        for position in range(size):
            scratch.order[position] = network.numbers[stack.order[position]]
        cost = evaluate_route(quick, scratch, driver, size, cutoff)
        if cost > least + 1e-9:
            cost = min(cost, evaluate_route(exhaustive, scratch, driver, size, min(cost, cutoff)))
        if scratch.counters[0].cut_short or (cost < cutoff and count == len(found.routes)):
            return int(NONE)
        if cost < cutoff:
            if index == NONE:
                index, count = count, count + ONE
                found.routes[index].next, found.buckets[bucket] = found.buckets[bucket], index
            route = found.routes[index]
            route.cost, route.low, route.high, route.size = cost, served[0], served[1], size
            for position in range(size):
                found.orders[index, position] = scratch.order[position]
    return int(count)
