"""The kernels that Python calls to load routes, and to insert one request."""

from math import inf

from ....jit.arrays import NONE, Array
from ....jit.decorators import kernel
from .arrays import ProblemData, Scratch, SolutionArrays
from .evaluation import evaluate_route
from .insertion import cheapest_insertion
from .routes import order_with, set_route


@kernel
def load_routes(
    data: ProblemData,
    solution: SolutionArrays,
    scratch: Scratch,
    first_driver: int,
    stops: Array,
    sizes: Array,
) -> None:
    """Give consecutive drivers these stops, so many each. A route's cost may be infinite."""
    for index in range(len(sizes)):
        driver, size = first_driver + index, sizes[index]
        for position in range(size):
            scratch.order[position] = stops[position]
        cost, stops = evaluate_route(data, scratch, driver, size, inf), stops[size:]
        set_route(data, solution, driver, scratch.order, size, cost)


@kernel
def insert_request(
    data: ProblemData,
    solution: SolutionArrays,
    scratch: Scratch,
    request: int,
    drivers: Array,
    cutoff: float,
    commit: bool,
) -> tuple[float, int]:
    """Find a request's cheapest insertion below `cutoff`, and `commit` to it.

    Returns the added cost, which is infinite if there is none, and the driver.
    """
    added, driver, first, last = cheapest_insertion(
        data, solution, scratch, request, drivers, NONE, cutoff, 0.0
    )
    if driver == NONE:
        return inf, driver
    if commit:
        size = order_with(data, solution, scratch, driver, request, first, last)
        set_route(data, solution, driver, scratch.order, size, solution.routes[driver].cost + added)
    return added, driver
