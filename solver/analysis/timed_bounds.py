"""A request's travel times at its own time of day, where the roads follow the clock."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf

import numpy as np

from ..jit.arrays import Array
from ..model import ANY_TIME, Driver, Request, Scenario
from ..paths import FASTEST, TimedMap
from .time_bounds import TravelTimeBounds, own_obstacle

_MOST_DRIVEN = 8  # drivers whose trip with the request is driven by the clock


class TimedBounds(TravelTimeBounds):
    """Bounds each part of a trip by the roads at their best in the hours when it can be driven.

    The trips of the likeliest drivers are then driven by the clock, from their earliest departure.
    """

    def __init__(self, scenario: Scenario, timed_map: TimedMap, drivers: Sequence[Driver]) -> None:
        super().__init__(scenario, timed_map.road_map, drivers)
        self._map, roads = timed_map, timed_map.roads
        self._tails = np.repeat(np.arange(len(roads.through)), np.diff(roads.first_arc))
        self._least = lru_cache(64)(timed_map.states.least_measures)

    def alone(self, request: Request, drivers: Array) -> Array:
        """Return the times with this request and no other. All but the likeliest are infinite."""
        people = self._alone[drivers]
        times = self._bounds(request, drivers, people, people + request.people, [])
        ranked = np.argsort(self.misses(request, drivers, times), kind="stable")
        for row in ranked[:_MOST_DRIVEN].tolist():
            loads = int(people[row]), int(people[row]) + request.people
            driven = self._driven(request, self._drivers[drivers[row]], *loads)
            times[row] = np.where(np.isfinite(driven), driven, times[row])
        times[ranked[_MOST_DRIVEN:], 0] = inf
        return times

    def at_best(self, request: Request, drivers: Array) -> Array:
        opened, fullest = self._opened(request), self.fullest[drivers]
        without = np.minimum(fullest, self._alone[drivers] + self._people - request.people)
        times = self._bounds(request, drivers, without, fullest, opened)
        if opened or self._map.states.bars_vary or times[:, 1].min() == inf:
            return times
        # Nothing then arrives sooner by leaving later, so the earliest trip proves a missed window.
        leaves = (request.pickup or ANY_TIME)[0] + request.pickup_minutes
        ride = self._minutes(request.origin, request.destination, int(fullest.max()), leaves)
        if ride <= _limit(request.max_ride_minutes) and own_obstacle(request, ride):
            times[:, 1] = np.maximum(times[:, 1], ride)
        hopeful = np.flatnonzero(self.misses(request, drivers, times) == 0)
        for row in hopeful.tolist() if len(hopeful) <= _MOST_DRIVEN else ():
            driver = self._drivers[drivers[row]]
            driven = self._driven(request, driver, int(without[row]), int(fullest[row]))
            if _is_late(request, driver, driven) and not own_obstacle(request, driven[1]):
                times[row] = driven
        return times

    def leads(self, request: Request, people: int) -> bool:
        index, hours = self._road_map.node_index, _riding_hours(request)
        minutes = self._from(index[request.origin], people, hours, list(index))
        return bool(minutes[index[request.destination]] < inf)

    def _bounds(
        self, request: Request, drivers: Array, without: Array, aboard: Array, opened: list[str]
    ) -> Array:
        index, loads = self._road_map.node_index, self._map.states.thresholds
        origin, destination = index[request.origin], index[request.destination]
        without, aboard = (loads[loads.searchsorted(n, "right") - 1] for n in (without, aboard))
        times, (first, last) = np.empty((len(drivers), 3)), _riding_hours(request)
        for people in np.unique(without).tolist():
            rows = without == people
            own, hours = drivers[rows], self._hours[drivers[rows]]
            before = min(hours[:, 0].min(), first), min(last, (request.pickup or ANY_TIME)[1])
            after = max(first, (request.dropoff or ANY_TIME)[0]), max(hours[:, 1].max(), last)
            inward = self._from(origin, people, before, opened, backward=True)
            times[rows, 0] = inward[self._origins[own]]
            times[rows, 2] = self._from(destination, people, after, opened)[self._destinations[own]]
        for people in np.unique(aboard).tolist():
            times[aboard == people, 1] = self._from(origin, people, (first, last), opened)[
                destination
            ]
        return times

    def _from(
        self,
        node: int,
        people: int,
        hours: tuple[float, float],
        opened: list[str],
        *,
        backward: bool = False,
    ) -> Array:
        """Return a bound on the minutes from a node to each other, or back, within these hours."""
        roads, states = self._map.roads, tuple(self._map.states.states_between(*hours))
        through = roads.through.copy()
        through[[node, *(self._road_map.node_index[name] for name in opened)]] = True
        is_open = through[roads.heads if backward else self._tails]
        minutes = np.where(is_open, self._least(states, people)[:, 0], inf)
        return self._map.distances(minutes, node, backward=backward)

    def _driven(self, request: Request, driver: Driver, without: int, aboard: int) -> list[float]:
        """Return the minutes of the three parts of a trip in which everything is done at once."""
        to_pickup = self._minutes(driver.origin, request.origin, without, driver.depart)
        opens = (request.pickup or ANY_TIME)[0]
        if (spare := opens - to_pickup - driver.depart) > 0:  # The driver can leave just in time.
            later = self._minutes(driver.origin, request.origin, without, driver.depart + spare)
            to_pickup = min(later, to_pickup + spare)
        leaves = max(driver.depart + to_pickup, opens) + request.pickup_minutes
        ride = self._minutes(request.origin, request.destination, aboard, leaves)
        leaves = max(leaves + ride, (request.dropoff or ANY_TIME)[0]) + request.dropoff_minutes
        return [
            to_pickup,
            ride,
            self._minutes(request.destination, driver.destination, without, leaves),
        ]

    def _minutes(self, origin: str, destination: str, people: int, leaves: float) -> float:
        path = leaves < inf and self._map.path(origin, destination, people, FASTEST, leaves)
        return path.minutes if path else inf


def _limit(minutes: float | None) -> float:
    return inf if minutes is None else minutes


def _riding_hours(request: Request) -> tuple[float, float]:
    """Return times before and after which the request cannot be in a car."""
    pickup, dropoff = request.pickup or ANY_TIME, request.dropoff or ANY_TIME
    longest = _limit(request.max_ride_minutes) + request.pickup_minutes
    first, last = max(pickup[0], dropoff[0] - longest), min(dropoff[1], pickup[1] + longest)
    return min(first, last), max(first, last)


def _is_late(request: Request, driver: Driver, times: Sequence[float]) -> bool:
    pickup, dropoff = request.pickup or ANY_TIME, request.dropoff or ANY_TIME
    boards = max(driver.depart + times[0], pickup[0])
    alights = max(boards + request.pickup_minutes + times[1], dropoff[0])
    ends = alights + request.dropoff_minutes + times[2]
    return max(boards - pickup[1], alights - dropoff[1], ends - driver.hours[1]) > 1e-3
