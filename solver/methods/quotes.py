"""What it would cost to give one more request to a driver."""

from math import inf

import numpy as np

from ..model import Driver, Request
from .instance import Instance
from .solution import Routes, Solution


class Quotes:
    """Prices places in finished routes, whose `costs` are those of the roads that they take."""

    def __init__(self, instance: Instance, routes: Routes, costs: list[float]) -> None:
        self._routes, self._costs = routes, costs
        self._solution = Solution(instance.shared_problem(np.zeros(1, np.bool_)))
        self._requests = {request.id: n for n, request in enumerate(instance.scenario.requests)}
        self._drivers = {driver.id: n for n, driver in enumerate(instance.drivers)}

    def __call__(self, request: Request, driver: Driver) -> tuple[float, float]:
        """The cost added in the route as it is, and in the empty car; infinite without a place."""
        rider, car = self._requests[request.id], self._drivers[driver.id]
        self._solution.set_route(car, self._routes[car], self._costs[car])
        return self._added(rider, car), self._added(rider, car)

    def _added(self, request: int, driver: int) -> float:
        """Leaves the car empty."""
        solution = self._solution
        before = solution.fleet.costs[driver]
        placed = solution.insert([request], driver, must=True)
        added = float(solution.fleet.costs[driver] - before) if placed else inf
        solution.clear(driver)
        return added
