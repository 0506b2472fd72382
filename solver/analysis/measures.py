"""The measures of a plan (docs/method.md)."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import fmean, pvariance
from typing import TYPE_CHECKING

from ..model import Driver, Plan, Request, Rider, Scenario
from ..model.objective import Prices, objective_prices
from .journeys import Journey, Ride, RouteSimulator, rides_of

if TYPE_CHECKING:
    from ..paths import Path
    from ..paths.hierarchy import HierarchyCache

_TRIPS_PER_TASK = 50  # A task for each would cost more than a quick path does.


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

    def __init__(self, scenario: Scenario, hierarchies: "HierarchyCache | None" = None) -> None:
        # Late, as Numba is slow to import.
        from ..paths import SHORTEST, RoadMap, TimedMap

        self.scenario, self.simulator = scenario, RouteSimulator(scenario)
        self._road_map, self._shortest = RoadMap(scenario, hierarchies), SHORTEST
        self._timed_map = TimedMap(scenario, self._road_map) if scenario.follows_clock else None
        self._prices = objective_prices(scenario)
        self._paths: dict[tuple[str, str, int, Prices, float], Path | None] = {}

    def alone(self, ride: Ride) -> "Path | None":
        """Return a rider's drive-alone path, at the time that their ride begins."""
        return self._path(self.simulator.riders[ride.rider], 1, self._prices, ride.begins)

    def own_path(self, trip: Driver | Request, leaves: float) -> "Path | None":
        """Return a trip's drive-alone path, or its party's if one person may not drive there."""
        prices = self._prices
        return self._path(trip, 1, prices, leaves) or self._path(trip, trip.people, prices, leaves)

    def find_path(
        self, origin: str, destination: str, people: int, prices: Prices, leaves: float
    ) -> "Path | None":
        """Return the cheapest path for a car that leaves at a time, or None if no road is open."""
        if self._timed_map:
            return self._timed_map.path(origin, destination, people, prices, leaves)
        return self._road_map.quick_path(origin, destination, people, prices)

    def find_ahead(self, stop: Callable[[], bool]) -> None:
        """Find the paths that any plan will be measured against, unless they follow the clock."""
        trips: list[Driver | Request] = [*self.scenario.drivers, *self.scenario.requests]
        for trip in () if self._timed_map else trips:
            if stop():
                return
            self.own_path(trip, 0.0)
            if isinstance(trip, Driver):
                self._driver_km(trip, 0.0)

    def measure(
        self,
        plan: Plan,
        reference: "DriveAloneBaseline | None" = None,
        journeys: Iterable[Journey] | None = None,
        *,
        at_times_of: Iterable[Journey] = (),
    ) -> Measures:
        """Return a plan's measures. Its `journeys` are traced unless they are given.

        An edit can move the drive-alone paths, and with them the measures of routes that did not
        change. With `reference`, the scenario before the edit, its trips keep their paths from it.
        With periods, so can leaving at another time. A trip that is in the journeys `at_times_of`,
        those of another plan, keeps the path of its time there.
        """
        simulator = self.simulator
        journeys = list(map(simulator.trace, plan.routes) if journeys is None else journeys)
        rides = [ride for journey in journeys for ride in journey.rides()]
        drivers = [simulator.drivers[route.driver] for route in plan.routes]
        riders = [simulator.trip_of(ride.rider) for ride in rides]
        trips: list[Driver | Request] = [*drivers, *riders]
        held = _beginnings(list(at_times_of)) if self._timed_map else {}
        ride_times = [held.get(ride.rider, ride.begins) for ride in rides]
        times = [held.get(Rider("driver", j.route.driver), j.begins) for j in journeys] + ride_times

        def source(trip: Driver | Request, time: float) -> DriveAloneBaseline:
            return reference if reference and reference._can_drive(trip, time) else self

        def own_path(trip: Driver | Request, time: float) -> "Path | None":
            return None if _is_optional(trip) else source(trip, time).own_path(trip, time)

        def find_paths(first: int) -> None:
            share = slice(first, first + _TRIPS_PER_TASK)
            list(map(own_path, trips[share], times[share]))
            list(map(self._driver_km, drivers[share], times[share]))

        if self._road_map.is_large:
            with ThreadPoolExecutor(os.cpu_count(), "measure") as pool:
                list(pool.map(find_paths, range(0, len(trips), _TRIPS_PER_TASK)))
        paths = list(map(own_path, trips, times))
        alone_km = sum(path.km for path in paths if path)
        alone_minutes = (t.people * p.minutes for t, p in zip(trips, paths, strict=True) if p)
        lone = [(source(*each), *each) for each in zip(riders, ride_times, strict=True)]
        lone_paths = [each._path(trip, 1, each._prices, time) for each, trip, time in lone]
        distance_ratios, time_ratios = _ratios(rides, lone_paths)
        totals = plan.totals
        detour_km = totals.km - sum(map(self._driver_km, drivers, times))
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
            cars_removed=len(rides) - sum(driver.optional for driver in drivers),
            km_saved=km_saved,
            co2_kg_saved=km_saved * self.scenario.co2_kg_per_km,
            person_hours=person_minutes / 60,
            person_hours_saved=_tidy(sum(alone_minutes) - person_minutes) / 60,
            detour_km=_tidy(detour_km),
        )

    def _path(
        self, trip: Driver | Request, people: int, prices: Prices, leaves: float
    ) -> "Path | None":
        key = trip.origin, trip.destination, people, prices, leaves if self._timed_map else 0.0
        if key not in self._paths:
            self._paths[key] = self.find_path(*key)
        return self._paths[key]

    def _can_drive(self, trip: Driver | Request, leaves: float) -> bool:
        nodes = self._road_map.node_index
        is_known = trip.origin in nodes and trip.destination in nodes
        return is_known and bool(self.own_path(trip, leaves))

    def _driver_km(self, driver: Driver, leaves: float) -> float:
        """An optional car has no trip of its own, so all that it drives is a detour."""
        own = None if driver.optional else self._path(driver, driver.people, self._shortest, leaves)
        return own.km if own else 0.0


def _beginnings(journeys: Sequence[Journey]) -> dict[Rider, float]:
    drives = {Rider("driver", journey.route.driver): journey.begins for journey in journeys}
    return drives | {rider: ride.begins for rider, ride in rides_of(journeys).items()}


def _is_optional(trip: Driver | Request) -> bool:
    return isinstance(trip, Driver) and trip.optional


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
