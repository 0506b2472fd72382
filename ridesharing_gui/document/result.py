"""Holds a plan with all that the views need, so that it can be shown after later edits."""

import gc
from collections.abc import Iterable
from copy import copy
from operator import attrgetter
from typing import Any
from weakref import WeakKeyDictionary

import solver
from solver import Measures, Plan, Scenario
from solver.analysis import (
    OBJECTIVE_NAMES,
    DriveAloneBaseline,
    Journey,
    Ride,
    Traffic,
    carpools,
    lane_use,
    rides_of,
    salvage_plan,
)
from solver.files import collector_paused

from .geometry import MapGeometry
from .plan_geometry import PlanGeometry

NO_REVISION = -1  # of a plan that was never made for the document as it is or was

_MANY_CROSSINGS = 200_000  # The garbage collector takes a tenth of a second to go over so many.
_NO_MEASURES = Measures(
    cost_per_request=None, distance_ratio=None, distance_ratio_variance=None, ride_time_ratio=None
)


class Result:
    """A plan with its scenario, geometry, journeys and measures. It never changes.

    `violations` are the rules that a plan from a file breaks; `plan` is then the part of it that
    can be shown, and `original_plan` the whole. A draft is only drawn, so it is not measured.
    """

    RECENT_MINUTES = 15  # In playback, flows count so many minutes before the clock.

    @collector_paused()
    def __init__(
        self,
        drive_alone: DriveAloneBaseline,
        plan: Plan,
        geometry: MapGeometry,
        revision: int = NO_REVISION,
        violations: tuple[str, ...] = (),
        *,
        is_draft: bool = False,
    ) -> None:
        self.scenario: Scenario = drive_alone.scenario
        self.drive_alone, self.original_plan = drive_alone, plan
        self.plan = salvage_plan(self.scenario, plan) if violations else plan
        self.geometry, self.revision, self.violations = geometry, revision, violations
        simulator = drive_alone.simulator
        self.drivers, self.requests = simulator.drivers, simulator.requests
        self.journeys = {route.driver: simulator.trace(route) for route in self.plan.routes}
        # By kind and id, as in a `Ref` or a `Rider`: a request and a driver may share an id.
        self.rides: dict[tuple[str, str], Ride] = dict(rides_of(self.journeys.values()).items())
        self.traffic = Traffic(self.journeys)
        self.plan_geometry = PlanGeometry(self.plan, self.traffic, geometry)
        cars, people = self.traffic.peak(self.RECENT_MINUTES)
        self.recent_peak = {"cars": cars, "people": people}
        self.alone = {k: drive_alone.alone(r) for k, r in self.rides.items() if not is_draft}
        self.taxis = {entry.request: entry.reason for entry in self.plan.unserved}
        self.stranded = {entry.driver: entry.reason for entry in self.plan.stranded}
        self.measures = _NO_MEASURES
        if not (violations or is_draft):
            self.measures = drive_alone.measure(plan, journeys=self.journeys.values())
        self.lanes = [] if is_draft else lane_use(self.scenario, self.journeys.values())
        is_listed = self.scenario.has_carpools and not is_draft
        self.carpools = carpools(drive_alone, self.journeys.values()) if is_listed else []
        lists = self.scenario.drivers, self.scenario.requests
        self.has_round_trips = any(trip.round_trip for trips in lists for trip in trips)
        times = [stop.time for route in self.plan.routes for stop in route.stops]
        self.span = min(times, default=0.0), max(times, default=0.0)
        # What was worked out against other results, by their traffic, which their copies share.
        self.differences: WeakKeyDictionary[Traffic, Any] = WeakKeyDictionary()
        self._measures_against: WeakKeyDictionary[Traffic, Measures] = WeakKeyDictionary()
        if len(self.traffic.crossings) > _MANY_CROSSINGS:
            gc.freeze()  # A result is in no cycle, so it is still freed once it is dropped.

    @classmethod
    @collector_paused()
    def checked(
        cls, drive_alone: DriveAloneBaseline, plan: Plan, geometry: MapGeometry
    ) -> "Result":
        """Build a result from a plan that was read from a file, noting the rules that it breaks."""
        violations = tuple(each.message for each in solver.check(drive_alone.scenario, plan))
        return cls(drive_alone, plan, geometry, violations=violations)

    def at_revision(self, revision: int) -> "Result":
        """Return a copy that is current at this revision, unless it is invalid or outdated."""
        result = copy(self)
        result.revision = NO_REVISION if self.violations or self.plan.out_of_date else revision
        return result

    def measures_against(self, first: "Result") -> Measures:
        """Return the measures with the drive-alone paths that the trips have in `first`."""
        roads = attrgetter("nodes", "edges", "periods", "weights")
        is_alike = not self.scenario.periods and roads(self.scenario) == roads(first.scenario)
        if self.measures is _NO_MEASURES or is_alike:
            return self.measures
        if first.traffic not in self._measures_against:
            with collector_paused():
                measures = self.drive_alone.measure(
                    self.plan,
                    first.drive_alone,
                    self.journeys.values(),
                    at_times_of=first.journeys.values(),
                )
            self._measures_against[first.traffic] = measures
        return self._measures_against[first.traffic]

    @property
    def cars(self) -> list[str]:
        """The drivers, without those whose cars are known to stay at home."""
        if self.violations:
            return list(self.drivers)
        return [name for name in self.drivers if name in self.journeys or name in self.stranded]

    def part(self, trip: tuple[str, str]) -> Ride | Journey | None:
        """Return the ride or the journey of the trip with this kind and id, if it has either."""
        kind, name = trip
        return self.rides.get(trip) or (self.journeys.get(name) if kind == "driver" else None)

    def parts(self, kind: str) -> dict[str, Ride | Journey]:
        """Return the part of each "request" or "driver" that has one, by its id."""
        rides = {name: ride for (own, name), ride in self.rides.items() if own == kind}
        return {**self.journeys, **rides} if kind == "driver" else {**rides}

    def carriers(self, trips: Iterable[tuple[str, str]]) -> set[str]:
        """Return the drivers in whose cars these trips are made."""
        parts = filter(None, map(self.part, trips))
        return {part.driver if isinstance(part, Ride) else part.route.driver for part in parts}

    def is_idle(self, driver: str) -> bool:
        """Tell whether this is an optional car that the plan does not need."""
        trip = self.drivers.get(driver)
        is_used = self.part(("driver", driver)) or driver in self.stranded
        return bool(trip and trip.optional and not is_used)

    @property
    def objective_name(self) -> str:
        return OBJECTIVE_NAMES.get(self.plan.objective or "", "Plan")

    def place(self, node: str) -> str:
        return self.geometry.place(node)
