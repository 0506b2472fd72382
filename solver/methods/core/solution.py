"""The working solution: the routes that a method changes as it searches."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import inf

import numpy as np

from ...jit.arrays import Array
from .instance import Instance
from .kernels.constants import TAXI
from .kernels.route_arrays import RouteArrays
from .warm_start import StopOrders as StopOrders
from .warm_start import wrongly_carried


class Solution(ABC):
    """Every driver's stop order, and the requests that go by taxi, for one thread at a time.

    Methods differ only in how they evaluate a route and an insertion, which a subclass supplies.
    """

    def __init__(self, instance: Instance, routes: RouteArrays, orders: StopOrders | None) -> None:
        self.instance, self.routes = instance, routes
        self.all_drivers = np.arange(len(instance.drivers), dtype=np.int64)
        self.load(orders or instance.empty_orders())

    @abstractmethod
    def _store(self, driver: int, order: Array, cost: float | None) -> None:
        """Write a driver's stops, requests and cost. A cost that is not given is evaluated."""

    @abstractmethod
    def _insert(self, requests: Array, drivers: Array, force: bool) -> int:
        """Do the work of `insert`, among these drivers."""

    @abstractmethod
    def insertion_cost(self, request: int, drivers: Array) -> tuple[float, int]:
        """Return the least cost that a request would add to one of these drivers, and the driver.

        The cost is infinite if the request fits nowhere. The solution does not change.
        """

    @property
    def by_taxi(self) -> Array:
        """The requests that no route has."""
        return self.requests_of(TAXI)

    @property
    def cost(self) -> float:
        """The cost of the routes and the taxis. It is infinite if a route is infeasible."""
        taxi_costs = self.instance.request_array["taxi_cost"][self.routes.driver_of == TAXI]
        return float(self.routes.costs.sum() + taxi_costs.sum())

    def requests_of(self, driver: int) -> Array:
        """Return a driver's requests, by rising number."""
        return np.flatnonzero(self.routes.driver_of == driver)

    def order(self, driver: int) -> Array:
        """Return a copy of a driver's stop order."""
        order: Array = self.routes.orders[driver, : self.routes.sizes[driver]]
        return order.astype(np.int32)

    def orders(self) -> StopOrders:
        """Return a copy of every driver's stop order."""
        return [self.order(driver) for driver in range(len(self.all_drivers))]

    def load(self, orders: StopOrders, costs: Sequence[float] | None = None) -> None:
        """Replace every route. They are evaluated unless their `costs` are given."""
        self.routes.driver_of[:] = TAXI
        for driver, order in enumerate(orders):
            self._store(driver, order, None if costs is None else costs[driver])

    def set_order(self, driver: int, order: Array, cost: float | None = None) -> float:
        """Replace one route and return its cost. Requests that it no longer has go by taxi."""
        driver_of, before = self.routes.driver_of, self.instance.requests_in(self.order(driver))
        driver_of[before[driver_of[before] == driver]] = TAXI
        self._store(driver, order, cost)
        return float(self.routes.costs[driver])

    def clear(self, driver: int) -> None:
        """Send all of a driver's requests by taxi."""
        self.set_order(driver, self.order(driver)[[0, -1]])

    def remove(self, request: int) -> None:
        """Send a request by taxi. Its route may become late, for want of an HOV lane."""
        driver = int(self.routes.driver_of[request])
        if driver != TAXI:
            order = self.order(driver)
            self.set_order(driver, order[self.instance.stops["request"][order] != request])

    def insert(
        self, requests: Sequence[int] | Array, driver: int | None = None, *, force: bool = False
    ) -> int:
        """Insert taxi requests in turn, each where it adds least, with one driver or any.

        A request stays with its taxi if it fits nowhere, or if the taxi is cheaper and the
        insertion is not forced. Returns how many were inserted.
        """
        drivers = self.all_drivers if driver is None else self.all_drivers[driver : driver + 1]
        return self._insert(np.array(requests, np.int64), drivers, force)

    def repair(self) -> None:
        """Build each infeasible route again from its own requests, as far as they fit.

        Whoever is then left with part of a round trip is taken out too.
        """
        while True:
            for driver in np.flatnonzero(self.routes.costs == inf).tolist():
                requests = self.instance.requests_in(self.order(driver))
                self.clear(driver)
                self.insert(requests, driver)
            if not len(wrong := self.wrongly_carried()):
                return
            for request in wrong.tolist():
                self.remove(request)

    def wrongly_carried(self) -> Array:
        """Return the riders that break a rule of carpools."""
        if not (self.instance.is_version_2 and self.instance.drivers):
            return np.zeros(0, np.int64)
        is_carried = self.routes.driver_of != TAXI
        return np.flatnonzero(wrongly_carried(self.instance, is_carried, self.routes.sizes))
