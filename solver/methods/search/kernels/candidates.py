"""Candidate lists: the few drivers with whom a request is tried, where there are many."""

from ....jit.arrays import ZERO, Array
from ....jit.decorators import inlined, kernel, source_inlined, subroutine
from ....jit.indexing import wide
from ...core.kernels.constants import TAXI
from .arrays import CandidateLists, ProblemData, SolutionArrays, WorkerState
from .rng import random_below, uniform
from .routes import is_available

_AT_RANDOM, _RANDOM_SHARE = 2, 0.05


@inlined
def _add(lists: CandidateLists, counters: Array, count: int, driver: int) -> int:
    if driver < 0 or lists.stamps[driver] == counters[0].stamp:
        return count
    lists.stamps[driver], lists.drivers[count] = counters[0].stamp, driver
    return count + 1


@subroutine
def _list_candidates(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    counters: Array,
    request: int,
    is_hard: bool,
) -> int:
    """List the drivers that this step has touched, those of its neighbours, and the likeliest."""
    lists, trip, count = state.candidates, data.requests[request], ZERO
    counters[0].stamp += 1
    if trip.pinned_to >= 0 and solution.routes[trip.pinned_to].owner == state.worker:
        count = _add(lists, counters, count, trip.pinned_to)
    for index in range(counters[0].saved_drivers):
        count = _add(lists, counters, count, state.saved_drivers[index])
    for rank in range(1, lists.related + 2 * lists.nearest):
        if rank < lists.related:
            other = lists.related_requests[request, rank]
        else:
            stop = trip.pickup if rank % 2 else trip.dropoff
            other = data.stops[lists.nearest_stops[stop, (rank - lists.related) // 2]].request
        if solution.assignments[other].owner == state.worker:
            driver = solution.assignments[other].driver
            driver = data.requests[other].own_car if driver == TAXI else driver
            count = _add(lists, counters, count, wide(driver))
    wanted = lists.likely_if_hard if is_hard else lists.likely
    for driver in lists.likely_drivers[request]:
        if solution.routes[driver].owner == state.worker and is_available(
            data, solution, wide(driver)
        ):
            count, wanted = _add(lists, counters, count, wide(driver)), wanted - 1
            if not wanted:
                break
    # So that any driver may be met. It is rare, as these legs are not in the cache.
    for _ in range(_AT_RANDOM * (is_hard or uniform(counters) < _RANDOM_SHARE)):
        driver = state.drivers[random_below(counters, len(state.drivers))]
        count = _add(lists, counters, count, driver)
    return int(count)


@source_inlined
def candidate_drivers(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    counters: Array,
    request: int,
    is_hard: bool,
) -> Array:
    """Return the worker's drivers with whom to try a request. The next call writes over them.

    The list is longer for one that `is_hard` to place.
    """
    drivers = state.drivers
    if data.has_lists and len(drivers) > state.candidates.scan_up_to:
        count = _list_candidates(data, solution, state, counters, request, is_hard)
        drivers = state.candidates.drivers[:count]
    return drivers


@kernel
def count_candidates(
    data: ProblemData,
    solution: SolutionArrays,
    state: WorkerState,
    counters: Array,
    request: int,
    is_hard: bool,
) -> int:
    """List a request's candidates in `state.candidates.drivers`, and return how many they are."""
    drivers = candidate_drivers(data, solution, state, counters, request, is_hard)
    for index in range(len(drivers)):
        state.candidates.drivers[index] = drivers[index]
    return len(drivers)
