"""What one more request would add to finished routes, which explains why it goes by taxi."""

from collections.abc import Callable, Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from ...jit.arrays import Array
from ...model import Request, Rider
from .solution import Solution


class InsertionCosts(NamedTuple):
    """A method's own view of a request, in a plan's routes and in empty cars.

    Drivers are known by their numbers in the instance. Where they are very many, `likely` gives the
    few with whom a request is tried first.
    """

    planned: Solution
    empty: Solution
    likely: Callable[[int], Array] | None = None

    def likely_drivers(self, request: Request) -> Array | None:
        """Return the drivers who are likeliest to suit a request, or None to try them all."""
        return self.likely and self.likely(self._number(request))

    def cheapest(self, request: Request, drivers: Array) -> tuple[str, float] | None:
        """Return the driver to whose route the request adds least, and how much it adds."""
        instance = self.planned.instance
        added, driver = _cheapest(self.planned, self._number(request), drivers)
        return (instance.drivers[driver].id, added * instance.unit) if added < inf else None

    def able_alone(self, request: Request, drivers: Array) -> Iterator[str]:
        """Yield the drivers who could serve the request with no other riders, the best first."""
        while (found := _cheapest(self.empty, self._number(request), drivers))[0] < inf:
            yield self.empty.instance.drivers[found[1]].id
            drivers = drivers[drivers != found[1]]

    def cheapest_other(self, rider: Rider, driver: str | None) -> float:
        """Return the least that a rider would add to any route but this driver's."""
        instance = self.planned.instance
        if (number := instance.rider_number.get(rider)) is None:
            return inf
        drivers = self.likely(number) if self.likely else self.planned.all_drivers
        drivers = drivers[drivers != instance.driver_number.get(driver or "", -1)]
        return _cheapest(self.planned, number, drivers)[0] * instance.unit

    def _number(self, request: Request) -> int:
        return self.planned.instance.rider_number[Rider("request", request.id)]


def _cheapest(solution: Solution, request: int, drivers: Array) -> tuple[float, int]:
    feasible = drivers[solution.routes.costs[drivers] < inf].astype(np.int64)
    return solution.insertion_cost(request, feasible)
