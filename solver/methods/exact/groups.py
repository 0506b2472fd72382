"""The groups of requests that a plan carries or leaves out as one."""

import numpy as np

from ...jit.arrays import NONE, Array
from ..core.instance import Instance

# The kinds of group, which are counted apart: one that needs a taxi if it is left out, and one of
# drivers only, who then drive.
TAXIS, CARS = 0, 1


class Groups:
    """Each round trip is a group, and so is each other request.

    A group that is left out pays its `taxi_costs`, and the `lone_costs` of its drivers who may
    ride. Only then do those drivers have a route, which costs what it adds to driving alone.
    """

    def __init__(self, instance: Instance, driver_types: list[list[int]]) -> None:
        requests = instance.request_array
        firsts = [min(instance.round_trip_of(request)) for request in range(len(requests))]
        self.of_request = np.unique(firsts, return_inverse=True)[1]
        self.members: list[list[int]] = [
            np.flatnonzero(self.of_request == group).tolist() for group in range(len(set(firsts)))
        ]
        is_driver, costs = requests["own_car"] != NONE, requests["taxi_cost"]
        self.taxi_costs = self._sums(np.where(is_driver, 0.0, costs))
        self.lone_costs = self._sums(np.where(is_driver, costs, 0.0))
        self.kinds = np.where(self._sums(~is_driver), TAXIS, CARS)

        rides = instance.driver_array["own_ride"][[drivers[0] for drivers in driver_types]]
        self.riding_types = np.flatnonzero(rides != NONE)
        self.of_riding_type = self.of_request[rides[self.riding_types]]
        self.driver_types: list[list[int]] = [
            self.riding_types[self.of_riding_type == group].tolist()
            for group in range(len(self.members))
        ]
        self.type_counts = [len(drivers) for drivers in driver_types]
        # By type, the drivers who have a route, if only an empty one, whatever is left out.
        self.always_driving: list[int] = np.where(rides == NONE, self.type_counts, 0).tolist()

    def reduced_costs(self, duals: Array, least: Array) -> Array:
        """Return the reduced cost of leaving each group out, with its drivers' best routes.

        `least` is, by type of driver, the least of a route's cost minus its requests' duals.
        """
        routes = np.bincount(self.of_riding_type, least[self.riding_types], len(self.members))
        reduced: Array = self.taxi_costs + self.lone_costs + routes - self._sums(duals)
        return reduced

    def _sums(self, by_request: Array) -> Array:
        return np.bincount(self.of_request, by_request)
