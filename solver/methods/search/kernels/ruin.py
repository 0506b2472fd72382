"""The ruin step: strings (Christiaens and Vanden Berghe, 2020), related requests, or a chain."""

from typing import NamedTuple

from ....jit.arrays import NONE, Array
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import wide
from ....jit.references import by_reference
from ...core.kernels.constants import TAXI
from .arrays import PENDING, ProblemData, Scratch, SolutionArrays, WorkerState
from .carpools import empty_car, free_rider, free_round_trips
from .removal import remove_pending_stops
from .rng import random_below, uniform
from .routes import is_available, is_driving_others, mark_pending, save_route, slots_of

_DRAWS_FOR_A_TAXI = 20
# Where cars may stay at home, these are the chances that a ruin which reaches a car empties it, and
# that it frees every pending request's round trip.
_EMPTYING_SHARE, _ROUND_TRIP_SHARE = 0.4, 0.4


@by_reference
class RuinParams(NamedTuple):
    """The neighbour lists and settings of the ruin. `SearchParams` explains the settings."""

    nearest_stops: Array  # [stop, rank], in space and time; each stop is its own nearest
    related_requests: Array  # [request, rank]
    most_removed: int
    longest_string: int
    string_share: float
    most_taxis: int  # that are tried again in one step
    chain_share: float = 0.0
    chain_reach: int = 0


@inlined
def focused_request(state: WorkerState, counters: Array, focus: int, window: int) -> int:
    """Return one of the `window` requests from `focus` on, or any if the worker has no more."""
    count = len(state.requests)
    if window >= count:
        return int(state.requests[random_below(counters, count)])
    return int(state.requests[(focus + random_below(counters, window)) % count])


@inlined
def _remove_string(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    counters: Array,
    driver: int,
    stop: int,
    most: int,
) -> None:
    """Make the requests of a random run of stops around this one pending."""
    slots, size, position = slots_of(solution, driver), solution.routes[driver].size, 1
    while slots[position].stop != stop:
        position += 1
    length = 1 + random_below(counters, min(most, size - 2))
    low, high = max(position - length + 1, 1), min(position, size - 1 - length)
    first = low + random_below(counters, high - low + 1)
    for position in range(first, first + length):
        request = data.stops[slots[position].stop].request
        if solution.assignments[request].driver != PENDING:
            mark_pending(solution, state, counters, request)


@inlined
def _random_seed(
    solution: SolutionArrays, state: WorkerState, counters: Array, focus: int, window: int
) -> int:
    """Choose the request around which to ruin. One time in four, it is one that is left out."""
    seed = focused_request(state, counters, focus, window)
    if counters[0].taxis and uniform(counters) < 0.25:
        if window >= len(state.requests):
            return int(state.taxis[random_below(counters, counters[0].taxis)])
        for _ in range(_DRAWS_FOR_A_TAXI):
            if solution.assignments[seed].driver != TAXI:
                seed = focused_request(state, counters, focus, window)
    return seed


@inlined
def _is_emptied(data: ProblemData, solution: SolutionArrays, driver: int) -> bool:
    slots = slots_of(solution, driver)
    for position in range(1, solution.routes[driver].size - 1):
        if solution.assignments[data.stops[slots[position].stop].request].driver != PENDING:
            return False
    return True


@inlined
def _remove_chain(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    counters: Array,
    settings: RuinParams,
    seed: int,
    wanted: int,
) -> None:
    """Make room for the seed with drivers who suit it, then for the riders that they lose."""
    likely = state.candidates.likely_drivers
    free_rider(data, solution, state, counters, seed)
    for _ in range(4 * wanted):
        if counters[0].pending >= wanted:
            break
        request = state.pending[random_below(counters, counters[0].pending)].request
        rank = int(min(settings.chain_reach, likely.shape[1]) * uniform(counters) ** 2)
        driver = wide(likely[request, rank])
        route = solution.routes[driver]
        if route.owner != state.worker or route.saved:
            continue
        if route.size > 2:
            save_route(solution, state, counters, driver)
            stop = slots_of(solution, driver)[1 + random_below(counters, route.size - 2)].stop
            _remove_string(data, solution, state, counters, driver, stop, settings.longest_string)
        elif data.has_carpools and not is_available(data, solution, driver):
            free_rider(data, solution, state, counters, data.drivers[driver].own_ride)


@subroutine
def ruin(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    scratch: Scratch,
    settings: RuinParams,
    focus: int,
    window: int,
) -> None:
    """Make some requests pending, among them any nearby that go by taxi."""
    counters, assignments = scratch.counters, solution.assignments
    seed, taxis = _random_seed(solution, state, counters, focus, window), 0
    wanted, by_string = (
        1 + random_below(counters, settings.most_removed),
        uniform(counters) < settings.string_share,
    )
    trip = data.requests[seed]
    nearby = settings.nearest_stops[trip.dropoff if random_below(counters, 2) else trip.pickup]
    if not by_string:
        nearby = settings.related_requests[seed]
    if data.has_lists and settings.chain_share and uniform(counters) < settings.chain_share:
        _remove_chain(data, solution, state, counters, settings, seed, wanted + 1)
        nearby = nearby[:0]
    for rank in range(len(nearby)):
        near = wide(nearby[rank])
        request = data.stops[near].request if by_string else near
        if counters[0].pending - taxis >= wanted:
            break
        if assignments[request].owner != state.worker or assignments[request].driver == PENDING:
            continue
        driver = assignments[request].driver
        if data.has_carpools and driver == TAXI and data.requests[request].own_car != NONE:
            if (
                not is_driving_others(data, solution, request)
                or uniform(counters) < _EMPTYING_SHARE
            ):
                free_rider(data, solution, state, counters, request)
        elif driver == TAXI:
            if taxis < settings.most_taxis:
                mark_pending(solution, state, counters, request)
                taxis += 1
        elif (
            data.has_carpools
            and data.drivers[driver].alone_cost == 0
            and uniform(counters) * solution.routes[driver].size < 4 * _EMPTYING_SHARE
        ):
            empty_car(data, solution, state, counters, driver)
        elif by_string and not solution.routes[driver].saved:
            save_route(solution, state, counters, driver)
            _remove_string(data, solution, state, counters, driver, near, settings.longest_string)
        elif not by_string and (rank == 0 or uniform(counters) < 0.6):
            save_route(solution, state, counters, driver)
            mark_pending(solution, state, counters, request)
    scans_all = len(state.drivers) <= state.candidates.scan_up_to
    for _ in range(min(settings.most_taxis - taxis, 2 * counters[0].taxis) * scans_all):
        request = state.taxis[random_below(counters, counters[0].taxis)]
        if assignments[request].driver == TAXI:
            mark_pending(solution, state, counters, request)
    if data.has_carpools:
        for index in range(counters[0].saved_drivers):
            ride = data.drivers[state.saved_drivers[index]].own_ride
            if ride != NONE and _is_emptied(data, solution, state.saved_drivers[index]):
                mark_pending(solution, state, counters, ride)
    if data.has_round_trips:
        free_round_trips(data, solution, state, counters, uniform(counters) < _ROUND_TRIP_SHARE)
    for index in range(counters[0].saved_drivers):
        remove_pending_stops(data, solution, state, scratch, state.saved_drivers[index])
