"""What Python asks of a single route or request."""

from math import inf

from ..arrays import NONE, Array
from ..jit import kernel
from ..schedule import describe_visit, earliest_times, settle_times
from .insertion import best_place
from .pricing import price_route
from .routes import order_with, set_route
from .state import Routes, Rules, Scratch
from .waiting import least_ride_times


@kernel
def load_route(rules: Rules, plan: Routes, scratch: Scratch, driver: int, size: int) -> float:
    """Give a driver the stops in `scratch.order`. Returns their cost, which may be infinite."""
    cost = price_route(rules, scratch, driver, size, inf)
    set_route(rules, plan, driver, scratch.order, size, cost)
    return cost


@kernel
def place(
    rules: Rules,
    plan: Routes,
    scratch: Scratch,
    request: int,
    drivers: Array,
    cutoff: float,
    commit: bool,
) -> tuple[float, int]:
    """The cost added at a request's cheapest place below `cutoff`, or infinity; and the driver."""
    added, driver, first, last = best_place(
        rules, plan, scratch, request, drivers, NONE, cutoff, 0.0
    )
    if driver == NONE:
        return inf, driver
    if commit:
        size = order_with(plan, scratch, driver, request, first, last)
        set_route(rules, plan, driver, scratch.order, size, plan.routes[driver].cost + added)
    return added, driver


@kernel
def best_times(stops: Array, scratch: Scratch, leg_minutes: Array) -> bool:
    """The times that go in a plan for `scratch.order`. False if it has none that work."""
    calls, size = scratch.calls, len(leg_minutes)
    for position in range(size):
        minutes = leg_minutes[position]
        describe_visit(stops, scratch.order, position, minutes, calls, scratch.position_of)
    if not earliest_times(calls, size):
        return False
    least_ride_times(calls, size, scratch.rules)
    return settle_times(calls, size)
