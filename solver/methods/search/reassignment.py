"""Keeping riders with the drivers that they had in an earlier plan, where that costs nothing."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...jit.arrays import NONE, Array
from ..core.optimiser import is_better
from ..core.solution import StopOrders
from .instance import SearchInstance
from .kernels.arrays import ProblemData
from .solution import SearchSolution


def with_reassignment_penalty(
    problem: SearchInstance, start: StopOrders, fixed: Sequence[int]
) -> ProblemData:
    """Return data in which a request pays a little for leaving its driver in `start`.

    The `fixed` requests, which must have a driver there, may not move to another at all.
    """
    requests = problem.data.requests.copy()
    for driver, order in enumerate(start):
        requests["initial_driver"][problem.instance.requests_in(order)] = driver
    requests["pinned_to"][list(fixed)] = requests["initial_driver"][list(fixed)]
    return problem.data._replace(
        requests=requests, reassignment_penalty=problem.params.reassignment_penalty
    )


def undo_idle_reassignments(solution: SearchSolution, start: StopOrders) -> None:
    """Undo the changes of driver that the annealing made on its way, and that gain nothing."""
    initial_driver, now = (
        solution.data.requests["initial_driver"],
        solution.routes.driver_of,
    )
    riders = [solution.instance.requests_in(order) for order in start]
    # Drivers who are alike may have swapped all their riders.
    for driver in [*range(len(start))] * 2:
        carriers = Counter(each for each in now[riders[driver]].tolist() if each >= 0)
        for other in [other for other, _ in carriers.most_common(1) if other != driver]:
            own, theirs = solution.order(driver), solution.order(other)
            _try(solution, {driver: _with_riders(own, theirs), other: _with_riders(theirs, own)})

    groups = {driver: {driver} for driver in range(len(start))}
    moved = (initial_driver != now) & (initial_driver != NONE) & (now >= 0)
    for first, second in zip(initial_driver[moved].tolist(), now[moved].tolist(), strict=True):
        if groups[first] is not groups[second]:
            joined = groups[first] | groups[second]
            groups.update(dict.fromkeys(joined, joined))
    for driver, group in groups.items():
        if driver == min(group) and len(group) > 1:
            _try(solution, {each: start[each] for each in sorted(group)})


def _with_riders(order: Array, other: Array) -> Array:
    return np.concatenate([order[:1], other[1:-1], order[-1:]])


def _try(solution: SearchSolution, orders: dict[int, Array]) -> None:
    cost, before = solution.cost, {driver: solution.order(driver) for driver in orders}
    for changes in (orders, before):
        for driver, order in changes.items():
            solution.set_order(driver, order)
        if is_better(solution.cost, cost) and not len(solution.wrongly_carried()):
            return
