"""The arrays in which a working solution keeps its routes."""

from typing import NamedTuple

from ....jit.arrays import Array


class RouteArrays(NamedTuple):
    """Every driver's route. Driver d's stops are orders[d, :sizes[d]], or in the search's pool."""

    orders: Array
    sizes: Array
    costs: Array  # by driver; infinite where the route is infeasible
    driver_of: Array  # by request; TAXI where no route has it
