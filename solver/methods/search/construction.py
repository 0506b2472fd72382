"""Building a first solution by cheapest insertion."""

import numpy as np

from ...jit.arrays import NONE, Array
from ..core.control import SolveControl
from .neighbours import Neighbours
from .solution import SearchSolution
from .worker import Worker


def place_riders(
    solution: SearchSolution,
    near: Neighbours,
    control: SolveControl,
    left: Array,
    *,
    opens_vans: bool,
) -> None:
    """Place these riders by cheapest insertion, the longest trips first.

    Drivers who may ride come last, the shortest trips first, as the long ones should drive. A
    round trip is placed as a whole. A van may have a fixed cost that no one rider is worth, so
    `opens_vans` places all that fit, and the search takes out those that do not pay.
    """
    instance = solution.instance
    lister = Worker(solution, near, 0, control.seed)
    instance.untried.intersection_update(solution.by_taxi.tolist())
    minutes, cars = solution.problem.ride_minutes[left], solution.data.requests["own_car"][left]
    left = left[np.lexsort((np.where(cars == NONE, -minutes, minutes), cars != NONE))]
    has_vans = opens_vans and any(d.optional and d.fixed_cost for d in instance.drivers)
    tried: set[int] = set()

    def place(request: int) -> bool:
        force = has_vans and instance.rider_keys[request].kind == "request"
        return solution.insert_among(request, lister.candidates(request), force=force)

    for request in control.track(control.stage, left.tolist()):
        if control.stopped:
            break
        if request not in tried:
            tried.update(trips := instance.round_trip_of(request))
            if not (is_placed := all(map(place, trips))):
                for each in trips:
                    solution.remove(each)
                if len(trips) > 1 and solution.routes.costs.max() == np.inf:
                    solution.repair()
            if is_placed or not control.stopped:
                instance.untried.difference_update(trips)
