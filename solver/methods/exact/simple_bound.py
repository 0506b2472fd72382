"""A weak lower bound that needs a path search or two for each trip, and so works at any size."""

from math import inf

from ...model import Driver, Request
from ...paths import FASTEST, SHORTEST
from ..core.control import SolveControl
from ..core.instance import Instance

_SHARE_OF_TIME = 0.2
_ROUNDING = 1e-9  # A plan's sums are taken in another order, and its ride times are differences.


def simple_bound(instance: Instance, control: SolveControl) -> float:
    """Sum the least that each driver's trip costs, and each request's fastest ride or its taxi.

    A driver pays for the shortest km, the fewest minutes and the car, or for the fastest ride if
    they may ride and that is less. An optional car pays nothing. Cars are taken to be full, and to
    pass wherever a rider may stop. Trips for which there is no time count as nothing.
    """
    scenario, prices, bound = instance.scenario, instance.true_prices, 0.0
    road_map, driver_price = instance.opened_map(), instance.true_driver_price
    people = int(road_map.thresholds[-1])
    spare = _SHARE_OF_TIME * control.seconds_left
    began = control.elapsed

    def has_time() -> bool:
        return not control.stopped and control.elapsed < began + spare

    def least_minutes(trip: Driver | Request) -> float:
        path = road_map.path(trip.origin, trip.destination, people, FASTEST)
        return path.minutes if path else inf

    for driver, fixed_cost in zip(instance.drivers, instance.fixed_costs, strict=True):
        if driver.optional or not has_time():
            continue
        if path := road_map.path(driver.origin, driver.destination, people, SHORTEST):
            minutes = least_minutes(driver) if driver_price or driver.may_ride else 0.0
            driving = prices.cost(0, path.km, 0) + driver_price * minutes + fixed_cost
            bound += min(driving, prices.minute * minutes) if driver.may_ride else driving
    taxi_costs = instance.request_array["taxi_cost"][: len(scenario.requests)].tolist()
    for request, taxi_cost in zip(scenario.requests, taxi_costs, strict=True):
        if has_time():
            minutes = least_minutes(request)
            bound += min(taxi_cost, prices.minute * minutes) if minutes < inf else taxi_cost
    timed = prices.minute * len(instance.riders) + driver_price * len(instance.drivers)
    return max(bound - _ROUNDING * (bound + timed), 0.0)
