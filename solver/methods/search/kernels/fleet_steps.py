"""Ruin and recreate with absence counters (Christiaens and Vanden Berghe, 2020).

A request's penalty grows for as long as it is left out, and is kept while it rides. So requests
that are hard to place come to push out those that are easy, which then find another place.
"""

from math import inf, log
from typing import NamedTuple

from ....jit.arrays import NONE, ONE, ZERO, Array, record
from ....jit.decorators import inlined, kernel, subroutine
from ....jit.indexing import unsigned, wide
from ....jit.references import by_reference
from ...core.kernels.constants import TAXI
from .arrays import PENDING
from .fastest_exchange import swap_segments
from .fastest_routes import FastestData, FastestRoutes, best_positions, write_route
from .rng import random_below, uniform

FLEET_COUNTERS = record(
    random="u8", changed="i8", pending="i8", taxis="i8", stamp="i8", cost="f8", best_cost="f8"
)

SET_ASIDE = -3  # stands for the driver of a request that no car could serve even alone

_TRIES = 4  # positions for one request, of which all but the last proved to break a limit
_RELATED_SHARE = 0.6  # of the related requests that a ruin meets, which it removes


@by_reference
class FleetState(NamedTuple):
    """Where one worker's requests are, and the best routes that it has met."""

    driver_of: Array
    penalties: Array
    taxis: Array  # the requests that are left out, but for those set aside
    pending: Array
    candidates: Array  # drivers
    best_stops: Array  # one route after another
    best_sizes: Array


@by_reference
class StepParams(NamedTuple):
    """The neighbour lists and settings of a round of steps. `FleetParams` explains the settings."""

    nearest_stops: Array
    related_requests: Array
    ranks: Array  # [order, request]: ranks by which requests may be put back
    fewest_removed: int
    most_removed: int
    longest_string: int
    most_taxis: int
    nearest_tried: int
    string_share: float
    taxi_share: float
    scan_share: float
    exchange_share: float
    blink: float
    temperature: float = 0.0
    penalty_growth: float = 0.0
    penalty_decay: float = 0.0


@inlined
def _mark_pending(state: FleetState, counters: Array, request: int) -> None:
    if state.driver_of[request] != PENDING:
        entry = state.pending[counters[0].pending]
        entry.request, entry.driver = request, state.driver_of[request]
        state.driver_of[request] = PENDING
        counters[0].pending += 1


@inlined
def _add_candidate(own: FastestRoutes, state: FleetState, count: int, driver: int) -> int:
    if driver < 0 or own.routes[driver].stamp == own.counters[0].stamp:
        return count
    own.routes[driver].stamp, state.candidates[count] = own.counters[0].stamp, driver
    return count + 1


@subroutine
def _remove_pending(data: FastestData, own: FastestRoutes, driver_of: Array, driver: int) -> float:
    """Write a route without its pending requests. Without an HOV lane it may then be late."""
    route, size = own.routes[driver], ZERO
    for slot in own.slots[route.row, : route.size]:
        request, own.order[unsigned(size)] = data.stops[unsigned(slot.stop)].request, slot.stop
        size += (request == NONE) | (driver_of[request] != PENDING)
    return write_route(data, own, driver, size)


@inlined
def _ruin(
    data: FastestData, own: FastestRoutes, state: FleetState, params: StepParams, seed: int
) -> float:
    """Make requests near the `seed` pending, and a few taxis. Returns the cost that this saves."""
    counters, tally, taxis, count = own.counters, own.counters[0], ZERO, ZERO
    wanted = params.fewest_removed
    wanted += random_below(counters, params.most_removed - wanted + 1)
    trip, by_string = data.requests[seed], uniform(counters) < params.string_share
    nearby = params.nearest_stops[trip.dropoff if uniform(counters) < 0.5 else trip.pickup]
    if not by_string:
        nearby = params.related_requests[seed]
    tally.stamp += 1
    for near in nearby:
        request = data.stops[near].request if by_string else wide(near)
        driver = state.driver_of[request]
        if tally.pending - taxis >= wanted:
            break
        if driver == TAXI and taxis < params.most_taxis:
            _mark_pending(state, counters, request)
            taxis += 1
        if driver < 0:
            continue
        route = own.routes[driver]
        if by_string and route.stamp != tally.stamp:
            slots, position = own.slots[route.row], 1
            while slots[unsigned(position)].stop != near:
                position += 1
            length = 1 + random_below(counters, min(params.longest_string, route.size - 2))
            low, high = max(position - length + 1, 1), min(position, route.size - 1 - length)
            low += random_below(counters, high - low + 1)
            for position in range(low, low + length):
                _mark_pending(state, counters, data.stops[slots[position].stop].request)
        elif not by_string and uniform(counters) < _RELATED_SHARE:
            _mark_pending(state, counters, request)
        else:
            continue
        count = _add_candidate(own, state, count, driver)
    for _ in range(min(params.most_taxis - taxis, 2 * tally.taxis)):
        _mark_pending(state, counters, state.taxis[random_below(counters, tally.taxis)])
    saved = 0.0
    for index in range(count):
        saved += own.routes[state.candidates[index]].cost
        saved -= _remove_pending(data, own, state.driver_of, state.candidates[index])
    return saved


@inlined
def _sort_pending(state: FleetState, counters: Array, ranks: Array) -> float:
    """Sort by a rank, by penalty or by chance. Returns the penalties of the taxis among them."""
    pending, way, penalties = state.pending, random_below(counters, len(ranks) + 3), 0.0
    taxis_first = uniform(counters) < 0.5
    for index in range(counters[0].pending):
        request, driver, key = pending[index].request, pending[index].driver, uniform(counters)
        if way < len(ranks):
            key = ranks[way, request] + 0.1 * key
        elif way == len(ranks):
            key = -state.penalties[request] * (1 + 0.1 * key)
        if driver == TAXI:
            penalties += state.penalties[request]
            if taxis_first:
                key = -state.penalties[request] * (1e3 + 1e3 * uniform(counters))
        while index > 0 and pending[index - 1].key > key:
            pending[index] = pending[index - 1]
            index -= 1
        pending[index].request, pending[index].driver, pending[index].key = request, driver, key
    return penalties


@inlined
def _list_candidates(
    data: FastestData,
    own: FastestRoutes,
    state: FleetState,
    params: StepParams,
    index: int,
    seed: int,
) -> int:
    """List the drivers for a pending request: those of this step and of its nearest stops."""
    request, old_driver = state.pending[index].request, state.pending[index].driver
    trip, tally = data.requests[request], own.counters[0]
    tally.stamp += 1
    if trip.pinned_to != NONE:
        return _add_candidate(own, state, ZERO, trip.pinned_to)
    count = _add_candidate(own, state, ZERO, old_driver)
    for changed in range(tally.changed):
        count = _add_candidate(own, state, count, own.changed[changed])
    if old_driver != TAXI or request == seed:  # Any other taxi has failed elsewhere before.
        for rank in range(2, 2 * params.nearest_tried + 2):
            near = params.nearest_stops[trip.pickup if rank & 1 else trip.dropoff, rank >> 1]
            count = _add_candidate(own, state, count, state.driver_of[data.stops[near].request])
        if uniform(own.counters) < params.scan_share:
            for driver in range(len(own.routes)):
                count = _add_candidate(own, state, count, driver)
    return count


@inlined
def _recreate(
    data: FastestData,
    own: FastestRoutes,
    state: FleetState,
    params: StepParams,
    seed: int,
    budget: float,
) -> bool:
    """Insert or leave out each pending request. Returns whether that kept within the `budget`."""
    for index in range(own.counters[0].pending):
        request, floor = state.pending[index].request, -inf
        count, trip = (
            _list_candidates(data, own, state, params, index, seed),
            data.requests[request],
        )
        for _ in range(_TRIES):
            added, driver, first, last = min(state.penalties[request], budget), NONE, NONE, NONE
            for other in state.candidates[:count]:
                found = best_positions(data, own, request, other, floor, added, params.blink)
                if found[1] != NONE:
                    (added, first, last), driver = found, other
            if driver == NONE:
                break
            route = own.routes[driver]
            slots, before = own.slots[route.row], route.cost
            for position in range(route.size):
                moved = position + (position > first) + (position > last)
                own.order[unsigned(moved)] = slots[unsigned(position)].stop
            own.order[first + 1], own.order[last + 2] = trip.pickup, trip.dropoff
            if write_route(data, own, driver, route.size + 2) < inf:
                state.driver_of[request], budget = driver, budget - (route.cost - before)
                break
            _remove_pending(data, own, state.driver_of, driver)
            floor = added + 1e-9
        if state.driver_of[request] == PENDING:
            state.driver_of[request], budget = TAXI, budget - state.penalties[request]
        if budget < 0:
            return False
    return True


@inlined
def _keep(data: FastestData, own: FastestRoutes, state: FleetState) -> None:
    tally = own.counters[0]
    for driver in own.changed[: tally.changed]:
        route = own.routes[driver]
        tally.cost, route.changed = tally.cost + route.cost - route.old_cost, False
        for position in range(1, route.size - 1 if tally.pending == 0 else 0):
            state.driver_of[data.stops[own.slots[route.row, position].stop].request] = driver
    for entry in state.pending[: tally.pending]:
        is_out = state.driver_of[entry.request] == TAXI
        if is_out and entry.driver != TAXI:
            state.taxis[tally.taxis], tally.taxis = entry.request, tally.taxis + 1
            tally.cost += data.requests[entry.request].taxi_cost
        elif not is_out and entry.driver == TAXI:
            position, tally.taxis = 0, tally.taxis - 1
            while state.taxis[position] != entry.request:
                position += 1
            state.taxis[position] = state.taxis[tally.taxis]
            tally.cost -= data.requests[entry.request].taxi_cost


@inlined
def _undo(own: FastestRoutes, state: FleetState) -> None:
    for driver in own.changed[: own.counters[0].changed]:
        route = own.routes[driver]
        route.cost, route.size = route.old_cost, route.old_size
        route.row, route.changed = route.row ^ ONE, False
    for entry in state.pending[: own.counters[0].pending]:
        state.driver_of[entry.request] = entry.driver


@inlined
def _note_if_best(data: FastestData, own: FastestRoutes, state: FleetState) -> None:
    tally, count = own.counters[0], 0
    if tally.cost < tally.best_cost - 1e-7 - 1e-12 * tally.cost:
        tally.cost = 0.0  # Sums of large changes drift.
        for request in state.taxis[: tally.taxis]:
            tally.cost += data.requests[request].taxi_cost
        for driver in range(len(own.routes)):
            route = own.routes[driver]
            tally.cost, state.best_sizes[driver] = tally.cost + route.cost, route.size
            for slot in own.slots[route.row, : route.size]:
                state.best_stops[count], count = slot.stop, count + 1
        tally.best_cost = tally.cost


@kernel
def load_best_routes(data: FastestData, own: FastestRoutes, state: FleetState) -> None:
    """Give every driver the route that `state` holds as the best."""
    first = ZERO
    for driver in range(len(own.routes)):
        size = state.best_sizes[driver]
        for position in range(size):
            own.order[position] = state.best_stops[first + position]
        write_route(data, own, driver, size)
        first, own.routes[driver].changed, own.counters[0].changed = first + size, False, 0


@kernel
def fleet_steps(
    data: FastestData,
    own: FastestRoutes,
    state: FleetState,
    params: StepParams,
    iterations: int,
    halt: Array,
    round_over: Array,
) -> None:
    """Make so many steps of simulated annealing, unless a flag is set first."""
    counters, tally, requests = own.counters, own.counters[0], len(data.requests)
    for _ in range(iterations):
        if halt[0] or round_over[0]:
            break
        budget = -params.temperature * log(1 - uniform(counters))
        seed = random_below(counters, requests)
        if uniform(counters) < params.exchange_share and state.driver_of[seed] >= 0:
            accepted = swap_segments(data, own, state.driver_of[seed], seed, budget)
        else:
            if tally.taxis and uniform(counters) < params.taxi_share:
                seed = state.taxis[random_below(counters, tally.taxis)]
            budget += _ruin(data, own, state, params, seed)
            budget += _sort_pending(state, counters, params.ranks)
            accepted = budget > -inf and _recreate(data, own, state, params, seed, budget)
        if accepted:
            _keep(data, own, state)
            _note_if_best(data, own, state)
        else:
            _undo(own, state)
        tally.changed = tally.pending = 0

        # One request at random stands for all, so that a step's work does not grow with them.
        if tally.taxis:
            request = state.taxis[random_below(counters, tally.taxis)]
            grown = state.penalties[request] + params.penalty_growth * tally.taxis
            state.penalties[request] = min(grown, data.requests[request].taxi_cost)
        else:
            state.penalties[random_below(counters, requests)] /= 1 + params.penalty_decay * requests
