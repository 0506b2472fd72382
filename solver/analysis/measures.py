"""The measures of a plan (docs/method.md)."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import fmean, pvariance
from typing import TYPE_CHECKING

from ..model import Driver, Plan, Request, Rider, Scenario
from ..model.objective import objective_prices
from .journeys import Journey, Ride, RouteSimulator

if TYPE_CHECKING:
    from ..paths import Path


@dataclass(frozen=True, slots=True, kw_only=True)
class Measures:
    """The measures of a plan. One is None where no ride, or no km driven, defines it."""

    cost_per_request: float | None
    distance_ratio: float | None
    distance_ratio_variance: float | None
    ride_time_ratio: float | None
    people_per_car: float | None = None
    hov_share: float | None = None
    cars_removed: int | None = None
    km_saved: float | None = None
    co2_kg_saved: float | None = None
    person_hours: float | None = None
    person_hours_saved: float | None = None
    detour_km: float | None = None


class DriveAloneBaseline:
    """Measures a scenario's plans against everyone driving alone, and keeps those paths."""

    def __init__(self, scenario: Scenario) -> None:
        from ..paths import SHORTEST, RoadMap  # Late, as Numba is slow to import.

        self.scenario, self.simulator = scenario, RouteSimulator(scenario)
        self._road_map, self._shortest = RoadMap(scenario), SHORTEST
        self._prices = objective_prices(scenario)
        self._paths: dict[tuple[str, str, int], Path | None] = {}
        self._own_km: dict[str, float] = {}

    def alone(self, rider: Rider) -> "Path | None":
        """Return a rider's drive-alone path."""
        return self._path(self.simulator.riders[rider], 1)

    def own_path(self, trip: Driver | Request) -> "Path | None":
        """Return a trip's drive-alone path, or its party's if one person may not drive there."""
        return self._path(trip, 1) or self._path(trip, trip.people)

    def measure(self, plan: Plan, reference: "DriveAloneBaseline | None" = None) -> Measures:
        """Return a plan's measures.

        An edit can move the drive-alone paths, and with them the measures of routes that did not
        change. With `reference`, the scenario before the edit, its trips keep their paths from it.
        """
        journeys = [self.simulator.trace(route) for route in plan.routes]
        rides = [ride for journey in journeys for ride in journey.rides()]
        drivers = [self.simulator.drivers[route.driver] for route in plan.routes]
        requests = [self.simulator.riders[ride.rider] for ride in rides]
        trips: list[Driver | Request] = [*drivers, *requests]

        def source(trip: Driver | Request) -> DriveAloneBaseline:
            return reference if reference and reference._can_drive(trip) else self

        if self._road_map.is_large:
            with ThreadPoolExecutor(os.cpu_count(), "measure") as pool:
                list(pool.map(lambda trip: source(trip).own_path(trip), trips))
                list(pool.map(self._driver_km, drivers))
        paths = [source(trip).own_path(trip) for trip in trips]
        alone_km = sum(path.km for path in paths if path)
        alone_minutes = (t.people * p.minutes for t, p in zip(trips, paths, strict=True) if p)
        distance_ratios, time_ratios = _ratios(rides, [source(r)._path(r, 1) for r in requests])
        totals = plan.totals
        detour_km = totals.km - sum(map(self._driver_km, drivers))
        cost = self._prices.cost(totals.ride_minutes, detour_km, totals.toll)
        people_per_car, hov_share = _per_km(journeys)
        minutes = [*(each.minutes for each in journeys), *(each.minutes for each in rides)]
        person_minutes = sum(t.people * each for t, each in zip(trips, minutes, strict=True))
        km_saved = _tidy(alone_km - totals.km)
        return Measures(
            cost_per_request=cost / len(rides) if rides else None,
            distance_ratio=fmean(distance_ratios) if distance_ratios else None,
            distance_ratio_variance=pvariance(distance_ratios) if distance_ratios else None,
            ride_time_ratio=fmean(time_ratios) if time_ratios else None,
            people_per_car=people_per_car,
            hov_share=hov_share,
            cars_removed=len(rides),
            km_saved=km_saved,
            co2_kg_saved=km_saved * self.scenario.co2_kg_per_km,
            person_hours=person_minutes / 60,
            person_hours_saved=_tidy(sum(alone_minutes) - person_minutes) / 60,
            detour_km=_tidy(detour_km),
        )

    def _path(self, trip: Driver | Request, people: int) -> "Path | None":
        key = trip.origin, trip.destination, people
        if key not in self._paths:
            self._paths[key] = self._road_map.quick_path(*key, self._prices)
        return self._paths[key]

    def _can_drive(self, trip: Driver | Request) -> bool:
        nodes = self._road_map.node_index
        return trip.origin in nodes and trip.destination in nodes and bool(self.own_path(trip))

    def _driver_km(self, driver: Driver) -> float:
        if driver.id not in self._own_km:
            own = self._road_map.quick_path(
                driver.origin, driver.destination, driver.people, self._shortest
            )
            self._own_km[driver.id] = own.km if own else 0.0
        return self._own_km[driver.id]


def _tidy(difference: float) -> float:
    """Round off the noise that is left when two equal sums are subtracted."""
    return round(difference, 9) + 0.0


def _ratios(
    rides: Sequence[Ride], paths: Sequence["Path | None"]
) -> tuple[list[float], list[float]]:
    distance_ratios, time_ratios = [], []
    for ride, alone in zip(rides, paths, strict=True):
        if alone and alone.km > 0:
            distance_ratios.append(ride.km / alone.km)
            if alone.minutes > 0:
                time_ratios.append(ride.minutes / alone.minutes)
    return distance_ratios, time_ratios


def _per_km(journeys: Iterable[Journey]) -> tuple[float | None, float | None]:
    """Over the km driven: the mean people aboard, and the share in HOV lanes."""
    km = person_km = lane_km = 0.0
    for leg in (leg for journey in journeys for leg in journey.legs):
        km += leg.km
        person_km += leg.km * leg.people_aboard
        lane_km += sum(road.edge.km for road in leg.crossings if road.in_hov_lane)
    return (person_km / km, lane_km / km) if km else (None, None)


def measure(scenario: Scenario, plan: Plan) -> Measures:
    """Return what a plan saves against everyone driving alone, and its other measures."""
    return DriveAloneBaseline(scenario).measure(plan)
