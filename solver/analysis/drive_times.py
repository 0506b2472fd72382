"""How long a drive alone takes at a time of day, for giving new trips their hours."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..model import (
    ANY_TIME,
    DAY,
    Driver,
    Edge,
    Request,
    Scenario,
    detour_limit,
    next_change,
    period_at,
)

if TYPE_CHECKING:
    from ..paths import RoadMap

_MOST_TREES = 64

_Periods = frozenset[str | None]  # None stands for the time between periods.


class DriveTimes:
    """Gives the minutes that one person must allow for a drive, by the fastest roads.

    Where a drive meets several periods, each road counts at its slowest in any of them. So the
    time is always enough, and is a little more than enough at the edge of a peak.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._maps: dict[_Periods, RoadMap] = {}
        self._searches = Counter[_Periods]()
        # Many commuters share a workplace. The second search from one finds every node's time.
        self._searched: set[tuple[str, bool, _Periods]] = set()
        self._trees: dict[tuple[str, bool, _Periods], np.ndarray] = {}

    def minutes(
        self, origin: str, destination: str, time: float, *, arriving: bool = False
    ) -> float:
        """Return the minutes of a drive that starts at `time`, or ends then if `arriving`.

        They are infinite if no road leads there that is open to a lone driver.
        """
        periods, met = _Periods(), self._periods_met(time, 0.01, arriving)
        while not met <= periods:
            periods |= met
            minutes = self._least_minutes(origin, destination, arriving, periods)
            if minutes < math.inf:
                met = self._periods_met(time, minutes, arriving)
        return minutes

    def _periods_met(self, time: float, minutes: float, arriving: bool) -> _Periods:
        periods, now = self._scenario.periods, time - minutes if arriving else time
        end, met = now + min(minutes, DAY), set()
        while now < end:
            period = period_at(periods, now)
            met.add(period.id if period else None)
            now = next_change(periods, now)
        return frozenset(met)

    def _least_minutes(
        self, origin: str, destination: str, backward: bool, periods: _Periods
    ) -> float:
        from ..paths import FASTEST  # Late, as Numba is slow to import.

        road_map = self._road_map(periods)
        source, target = (destination, origin) if backward else (origin, destination)
        key, index = (source, backward, periods), road_map.node_index
        if key in self._searched and key not in self._trees and len(self._trees) < _MOST_TREES:
            self._trees[key] = road_map.minutes_from(
                source, np.arange(len(index)), 1, backward=backward
            )
        self._searched.add(key)
        if key in self._trees:
            return float(self._trees[key][index[target]])
        self._searches[periods] += 1
        road_map.expect(self._searches[periods])
        path = road_map.quick_path(origin, destination, 1, FASTEST)
        return path.minutes if path else math.inf

    def _road_map(self, periods: _Periods) -> "RoadMap":
        from ..paths import RoadMap  # Late, as Numba is slow to import.

        if periods not in self._maps:
            scenario = self._scenario
            if scenario.periods:
                roads = (_slowest(edge, periods) for edge in scenario.edges)
                scenario = Scenario(nodes=scenario.nodes, edges=tuple(filter(None, roads)))
            self._maps[periods] = RoadMap(scenario)
        return self._maps[periods]


def with_detour_limits(
    scenario: Scenario, trips: Iterable[Driver | Request], detour: float
) -> list[Driver | Request]:
    """Limit each trip to its drive alone, at its earliest start, and `detour` minutes more.

    A trip that one person cannot drive is returned as it is.
    """
    drive_times, limited = DriveTimes(scenario), []
    for trip in trips:
        drive = drive_times.minutes(trip.origin, trip.destination, sets_out(trip))
        if drive < math.inf and isinstance(trip, Driver):
            trip = replace(trip, max_trip_minutes=detour_limit(drive, detour))
        elif drive < math.inf and isinstance(trip, Request):
            trip = replace(trip, max_ride_minutes=detour_limit(drive, detour))
        limited.append(trip)
    return limited


def sets_out(trip: Driver | Request) -> float:
    """Return the earliest time at which a trip may start."""
    return trip.depart if isinstance(trip, Driver) else (trip.pickup or ANY_TIME)[0]


def _slowest(edge: Edge, periods: _Periods) -> Edge | None:
    """Return a road as a lone driver finds it at its worst, or None if they may be barred."""
    if not edge.by_period:
        return edge
    times = []
    for minutes, hov, _ in map(edge.conditions, periods):
        if hov and hov.only and hov.min_people > 1:
            return None
        times.append(min(minutes, hov.minutes) if hov and hov.min_people == 1 else minutes)
    return replace(edge, minutes=max(times), hov=None, toll=None, shape=(), by_period=None)
