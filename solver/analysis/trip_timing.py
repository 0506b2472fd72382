"""Finds the trips that cannot keep their own times, even on the fastest path."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..model import DAY, Driver, Request, Scenario
from ..model.validation import MOST_PEOPLE
from .best_case import best_case_map
from .carpool_diagnostics import carpool_diagnostics
from .diagnostic import Diagnostic
from .road_rules import RoadClock
from .route_rules import SLACK
from .wording import apart

if TYPE_CHECKING:
    from ..paths import RoadMap, TimedMap

_Findings = dict[str, tuple[Any, Diagnostic | None]]  # by id, with the trip that was examined


class TripFindings:
    """Keeps what was found of each trip, so that after an edit only the changed are examined."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[object, _Findings]] = {}

    def examine(
        self,
        kind: str,
        trips: Sequence[Any],
        basis: object,
        diagnose: Callable[[Any], Diagnostic | None],
    ) -> Iterator[Diagnostic | None]:
        """Give each trip's finding. `basis` is all that they depend on, besides the trips."""
        earlier, found = self._kept.get(kind, (None, {}))
        found = found if earlier == basis else {}
        self._kept[kind] = basis, found
        for trip in trips:
            entry = found.get(trip.id)
            if entry is None or entry[0] is not trip:
                entry = found[trip.id] = trip, diagnose(trip)
            yield entry[1]


def trip_diagnostics(
    scenario: Scenario, findings: TripFindings | None = None
) -> Iterator[Diagnostic | None]:
    """Find odd roles and round trips, and the trips that cannot keep their own times.

    A trip without a fault gives None, so that the caller can give up between any two trips.
    """
    yield from carpool_diagnostics(scenario)
    findings, paths = findings or TripFindings(), _FastestPaths(scenario)
    roads = scenario.nodes, scenario.edges, scenario.periods
    yield from findings.examine("driver", scenario.drivers, roads, paths.of_driver)
    basis = roads, paths.seats, paths.closed_stops
    yield from findings.examine("request", scenario.requests, basis, paths.of_request)


class _FastestPaths:
    """Examines single trips. It builds each map when it is first needed, as that takes time."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._clock = scenario, RoadClock(scenario.periods)
        self.seats = max((d.capacity or MOST_PEOPLE for d in scenario.drivers), default=MOST_PEOPLE)
        stops = {node for each in scenario.requests for node in (each.origin, each.destination)}
        self.closed_stops = [n.id for n in scenario.nodes if not n.through and n.id in stops]

    def of_driver(self, driver: Driver) -> Diagnostic | None:
        least, most = self._needed_and_allowed(driver)
        if least == math.inf:
            fact = "no road leads to the destination."
        elif least > most + SLACK:
            takes, allowed = apart(least, most)
            fact = f"the fastest trip takes {takes} min, but the driver has only {allowed} min."
        else:
            return None
        return Diagnostic("Driver cannot arrive", f"{driver.id}: {fact}", "driver", (driver.id,))

    def of_request(self, request: Request) -> Diagnostic | None:
        from ..paths import FASTEST
        from .time_bounds import own_obstacle

        path = self._best_case.quick_path(request.origin, request.destination, self.seats, FASTEST)
        if not path:
            fact = "no road leads from the pickup to the drop-off."
        elif obstacle := own_obstacle(request, path.minutes):
            fact = f"{obstacle.fact}. {obstacle.remedy}"
        else:
            return None
        sentence = f"{request.id}: {fact}"
        return Diagnostic("Request cannot be met", sentence, "request", (request.id,))

    def _needed_and_allowed(self, driver: Driver) -> tuple[float, float]:
        """Return the minutes needed and allowed, at the departure that comes nearest."""
        from ..paths import FASTEST

        trip = driver.origin, driver.destination, driver.people, FASTEST
        if not self._timed_map:
            path = self._road_map.quick_path(*trip)
            return path.minutes if path else math.inf, driver.allowed_minutes
        (first, last), tries = driver.hours, []
        for leaves in (first, *self._clock.changes(first, min(last, first + DAY))):
            path = self._timed_map.path(*trip, leaves)
            allowed = min(driver.allowed_minutes, last - leaves)
            tries.append((path.minutes if path else math.inf, allowed))
            if tries[-1][0] <= allowed:
                break
        return min(tries, key=lambda each: each[0] - each[1])

    @cached_property
    def _road_map(self) -> "RoadMap":
        from ..paths import RoadMap  # Late, as Numba is slow to import.

        return RoadMap(self._scenario)

    @cached_property
    def _timed_map(self) -> "TimedMap | None":
        from ..paths import TimedMap

        return TimedMap(self._scenario, self._road_map) if self._scenario.follows_clock else None

    @cached_property
    def _best_case(self) -> "RoadMap":
        """The map with each road at its fastest, and with the short cuts that stops may open."""
        from ..paths import RoadMap

        scenario, road_map = self._scenario, self._road_map
        if self._timed_map:
            roads = best_case_map(scenario)
            road_map = RoadMap(replace(roads, drivers=scenario.drivers, requests=scenario.requests))
        return road_map.opened(self.closed_stops)
