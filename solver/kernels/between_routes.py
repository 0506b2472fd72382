"""The neighbourhoods between routes (4.3): PD-Shift and PD-Exchange.

The taxi counts as one more route. A shift out of it retries a rejected request, and an exchange
with it serves a rejected request in place of another.
"""

from math import inf
from typing import NamedTuple

from .arrays import NONE, PICKUP, Array, Fleet, Problem
from .insertion import cheapest_place, copy_without, profile_route
from .jit import inlined, kernel
from .pricing import price_route


class Changes(NamedTuple):
    """What each half of a move would add to its route's cost; infinite where it is infeasible.

    A move alters two routes, so only their entries are priced again.
    """

    leaving: Array  # [request]: its own route, without it
    joining: Array  # [driver, request]: the driver's route, with it
    replacing: Array  # [request, newcomer]: the request's route, with the newcomer instead


@kernel
def price_changes(problem: Problem, fleet: Fleet, changes: Changes, driver: int) -> None:
    """Bring one route's entries up to date."""
    route, size, base = fleet.routes[driver], fleet.sizes[driver], problem.base
    for position in range(size - 1):
        # The start stands for "nobody leaves".
        if position == 0:
            leaver, row = NONE, changes.joining[driver]
        elif problem.stops[route[position]].kind == PICKUP and not problem.legs.halt[0]:
            leaver = route[position] // 2
            row = changes.replacing[leaver]
        else:
            continue
        base_size = copy_without(route, size, leaver, base)
        if leaver != NONE:
            without = price_route(problem, driver, base, base_size)
            changes.leaving[leaver] = without - fleet.costs[driver]
        profile_route(problem, base, base_size)
        for newcomer in range(len(problem.requests)):
            cost = inf
            if fleet.driver_of[newcomer] != driver:
                cost, _, _ = cheapest_place(
                    problem, driver, base, base_size, newcomer, inf, (NONE, NONE)
                )
            row[newcomer] = cost - fleet.costs[driver]


@inlined
def _replacing(
    problem: Problem, fleet: Fleet, changes: Changes, request: int, newcomer: int
) -> float:
    if fleet.driver_of[request] == len(fleet.sizes):
        return float(problem.requests[newcomer].taxi_cost - problem.requests[request].taxi_cost)
    return float(changes.replacing[request, newcomer])


@kernel
def best_pd_shift(
    problem: Problem,
    fleet: Fleet,
    changes: Changes,
    tabu_until: Array,
    iteration: int,
    aspiration: float,
) -> tuple[float, int, int]:
    """The best move of one request to another route: the change in cost, the request, the route.

    `tabu_until[request, route]` bars a move, unless its change is below `aspiration`.
    """
    taxi = len(fleet.sizes)
    best, best_request, best_target = inf, NONE, NONE
    for request in range(len(problem.requests)):
        fare, source = problem.requests[request].taxi_cost, fleet.driver_of[request]
        leaving = -fare if source == taxi else changes.leaving[request]
        for target in range(taxi + 1):
            change = leaving + (fare if target == taxi else changes.joining[target, request])
            if target != source and change < best:
                if tabu_until[request, target] < iteration or change < aspiration:
                    best, best_request, best_target = change, request, target
    return best, best_request, best_target


@kernel
def best_pd_exchange(
    problem: Problem,
    fleet: Fleet,
    changes: Changes,
    tabu_until: Array,
    iteration: int,
    aspiration: float,
) -> tuple[float, int, int]:
    """The best swap of two requests on different routes: the change in cost and the two."""
    best, best_one, best_other = inf, NONE, NONE
    for one in range(len(problem.requests)):
        for other in range(one):
            ones, others = fleet.driver_of[one], fleet.driver_of[other]
            change = _replacing(problem, fleet, changes, one, other)
            if ones == others or change == inf:
                continue
            change += _replacing(problem, fleet, changes, other, one)
            if change < best:
                barred_until = max(tabu_until[one, others], tabu_until[other, ones])
                if barred_until < iteration or change < aspiration:
                    best, best_one, best_other = change, one, other
    return best, best_one, best_other
