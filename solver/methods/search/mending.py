"""Mending the routes that pass the search's estimate of their times, but fail on the roads."""

from collections.abc import Callable
from math import inf

import numpy as np

from ...jit.arrays import Array
from ..core.control import SolveControl
from .solution import SearchSolution

# Whether a driver can drive a stop order on the roads.
IsDrivable = Callable[[int, Array], bool]

_REFILLS = 4  # times that the riders who were taken out are placed again
_CAUTION_STEPS = 1.005, 1.005, 1.01, 1.01, 1.02, 1.04, 1.08, 1.16


def mend(
    solution: SearchSolution,
    is_drivable: IsDrivable,
    place: Callable[[Array], None],
    control: SolveControl,
) -> bool:
    """Make every route drivable, and return whether any had to change.

    The driver of a route that fails is given just so much more caution that the estimate fails
    too. The riders are put back as far as they fit, and `place` is given the rest.
    """
    clock, problem = solution.problem.clock, solution.problem
    assert clock
    checked, stage, attempt = problem.instance.empty_orders(), control.stage, 0
    while True:
        orders = solution.orders()
        tasks = [
            (driver, order)
            for driver, order in enumerate(orders)
            if len(order) > 2 and not np.array_equal(order, checked[driver])
        ]
        is_large = problem.instance.road_map.is_large
        works = control.map(stage, lambda task: is_drivable(*task), tasks, is_large)
        checked, was_carried = orders, solution.routes.driver_of >= 0
        if all(works):
            return attempt > 0
        attempt += 1
        refills = attempt <= _REFILLS and not control.stopped
        for driver, order in (task for task, ok in zip(tasks, works, strict=True) if not ok):
            checked[driver] = order[[0, -1]]
            for factor in _CAUTION_STEPS if clock.is_estimate else ():
                if solution.set_order(driver, order) == inf:
                    break
                clock.caution[driver] *= factor
            if not refills or solution.set_order(driver, order) < inf:
                solution.clear(driver)
        solution.repair()
        if refills:
            place(np.flatnonzero(was_carried & (solution.routes.driver_of < 0)))
