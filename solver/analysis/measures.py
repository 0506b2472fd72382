"""The paper's measures of a plan (docs/method.md)."""

from dataclasses import dataclass
from statistics import fmean, pvariance

from ..model import Plan, Scenario
from .journeys import Tracer


@dataclass(frozen=True, slots=True, kw_only=True)
class Measures:
    """A measure is None where no served request defines it."""

    cost_per_request: float | None
    distance_ratio: float | None
    distance_ratio_variance: float | None
    ride_time_ratio: float | None


def measure(scenario: Scenario, plan: Plan) -> Measures:
    """The cost per request served, and the rides against driving alone, for a valid plan."""
    from ..kernels.arrays import Prices  # Late, as Numba is slow to import.
    from ..paths import SHORTEST, RoadMap

    tracer, road_map, weights = Tracer(scenario), RoadMap(scenario), scenario.weights
    alone_prices = Prices(float(weights.ride_time), float(weights.distance), float(weights.toll))
    served, own_km = 0, 0.0
    distance_ratios, time_ratios = [], []
    for route in plan.routes:
        driver = tracer.drivers[route.driver]
        if own := road_map.path(driver.origin, driver.destination, driver.people, SHORTEST):
            own_km += own.km
        for ride in tracer.trace(route).rides():
            served += 1
            request = tracer.requests[ride.request]
            alone = road_map.path(request.origin, request.destination, 1, alone_prices)
            if alone and alone.km > 0:
                distance_ratios.append(ride.km / alone.km)
                if alone.minutes > 0:
                    time_ratios.append(ride.minutes / alone.minutes)

    totals = plan.totals
    cost = weights.ride_time * totals.ride_minutes + weights.toll * totals.toll
    cost += weights.distance * (totals.km - own_km)
    return Measures(
        cost_per_request=cost / served if served else None,
        distance_ratio=fmean(distance_ratios) if distance_ratios else None,
        distance_ratio_variance=pvariance(distance_ratios) if distance_ratios else None,
        ride_time_ratio=fmean(time_ratios) if time_ratios else None,
    )
