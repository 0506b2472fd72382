"""Lower bounds on a request's travel times, and the windows and limits that they rule out."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..jit.arrays import Array
from ..model import ANY_TIME, Driver, Request, Scenario, format_clock
from ..paths import FASTEST, RoadMap
from .route_rules import SLACK
from .wording import apart, listed


class TripTimes(NamedTuple):
    """The minutes of a driver's trip with one request. Infinite where no road leads."""

    to_pickup: float
    ride: float
    onward: float


class Obstacle(NamedTuple):
    """Why a ride is impossible, and what would make it possible."""

    minutes: float  # by how much it is missed
    fact: str  # the rest of a sentence
    remedy: str  # a sentence


class TravelTimeBounds:
    """Finds the fastest times for a request: when it rides alone, and in the best case.

    Drivers are known by their numbers. Times come as an array with a `TripTimes` in each row.
    """

    def __init__(self, scenario: Scenario, road_map: RoadMap, drivers: Sequence[Driver]) -> None:
        self._road_map, self._drivers = road_map, drivers
        rides = scenario.riders().values()
        self._people = sum(ride.people for ride in rides)
        self._stops = Counter(node for r in rides for node in (r.origin, r.destination))
        through, index = road_map.roads.through, road_map.node_index
        self._closed = [node for node in self._stops if not through[index[node]]]
        self._origins = np.array([index[driver.origin] for driver in drivers], np.int64)
        self._destinations = np.array([index[driver.destination] for driver in drivers], np.int64)
        self._alone = np.array([driver.people for driver in drivers], np.int64)
        self.fullest = np.array(  # the most people that each car could ever have aboard
            [min(d.capacity or math.inf, d.people + self._people) for d in drivers], np.int64
        )
        limits = [math.inf if d.max_trip_minutes is None else d.max_trip_minutes for d in drivers]
        self._hours = np.column_stack([np.reshape([d.hours for d in drivers], (-1, 2)), limits])

    def alone(self, request: Request, drivers: Array) -> Array:
        """Return each driver's fastest times with this request and no other."""
        people = self._alone[drivers]
        return self._times(self._road_map, request, drivers, people, people + request.people)

    def at_best(self, request: Request, drivers: Array) -> Array:
        """Return times that no plan beats: the car is full, and passes wherever riders stop."""
        opened, fullest = self._opened(request), self.fullest[drivers]
        road_map = self._road_map.opened(opened, once=True) if opened else self._road_map
        without = np.minimum(fullest, self._alone[drivers] + self._people - request.people)
        return self._times(road_map, request, drivers, without, fullest)

    def leads(self, request: Request, people: int) -> bool:
        """Return whether any road would take so many on the ride, if no node were closed."""
        opened = self._road_map.opened(list(self._road_map.node_index), once=True)
        return opened.path(request.origin, request.destination, people, FASTEST) is not None

    def obstacle(self, request: Request, driver: int, times: Array) -> Obstacle | None:
        """Return what rules a ride out, where the driver has these times."""
        own, trip = self._drivers[driver], TripTimes(*times.tolist())
        if trip.ride == math.inf:
            fact = f"no road from the pickup to the drop-off is open to {own.id}'s car"
            return Obstacle(math.inf, fact, "Open one.")
        return own_obstacle(request, trip.ride) or driver_obstacle(own, request, trip)

    def misses(self, request: Request, drivers: Array, times: Array) -> Array:
        """Return the minutes of each driver's `obstacle`, or zero, without wording them."""
        minutes, is_linked = np.full(len(drivers), np.inf), np.isfinite(times).all(axis=1)
        depart, arrive, limit = self._hours[drivers[is_linked]].T
        leaves, arrives, trip = _needed_hours(request, depart, *times[is_linked].T)
        each = np.array([depart - leaves, arrives - arrive, trip - limit])
        minutes[is_linked] = np.where(each > SLACK, each, 0).sum(axis=0)
        for ride in np.unique(times[:, 1]).tolist():
            if ride < math.inf and (own := own_obstacle(request, ride)):
                minutes[times[:, 1] == ride] = own.minutes
        return minutes

    def _opened(self, request: Request) -> list[str]:
        """Return the closed nodes that another rider's stop could open."""
        ends = request.origin, request.destination
        return [node for node in self._closed if self._stops[node] > ends.count(node)]

    def _times(
        self, road_map: RoadMap, request: Request, drivers: Array, without: Array, aboard: Array
    ) -> Array:
        """The people are those aboard without the request, and with it."""
        find, times, loads = road_map.minutes_from, np.empty((len(drivers), 3)), road_map.thresholds
        without, aboard = (loads[loads.searchsorted(n, "right") - 1] for n in (without, aboard))
        for people in np.unique(without).tolist():
            rows = without == people
            origins, destinations = self._origins[drivers[rows]], self._destinations[drivers[rows]]
            times[rows, 0] = find(request.origin, origins, people, backward=True)
            times[rows, 2] = find(request.destination, destinations, people)
        end = np.array([road_map.node_index[request.destination]])
        for people in np.unique(aboard).tolist():
            times[aboard == people, 1] = find(request.origin, end, people)[0]
        return times


def _needed_hours(
    request: Request, depart: Any, to_pickup: Any, ride: Any, onward: Any
) -> tuple[Any, Any, Any]:
    """Return when a driver must leave and would arrive, and the trip's least minutes.

    The values are numbers, or arrays with one for each driver.
    """
    pickup, dropoff = request.pickup or ANY_TIME, request.dropoff or ANY_TIME
    aboard, rest = request.pickup_minutes + ride, request.dropoff_minutes + onward
    leaves = np.minimum(np.minimum(pickup[1], dropoff[1] - aboard) - to_pickup, depart)
    arrives = np.maximum(dropoff[0], np.maximum(pickup[0], leaves + to_pickup) + aboard) + rest
    return leaves, arrives, to_pickup + np.maximum(aboard, dropoff[0] - pickup[1]) + rest


def own_obstacle(request: Request, ride: float) -> Obstacle | None:
    """Return what in a request's own windows and limit rules out a ride this long, if any."""
    pickup, dropoff = request.pickup or ANY_TIME, request.dropoff or ANY_TIME
    limit = math.inf if request.max_ride_minutes is None else request.max_ride_minutes
    if ride > limit + SLACK:
        takes, allowed = apart(ride, limit)
        fact = f"the fastest trip takes {takes} min, but its ride limit is {allowed} min"
        return Obstacle(ride - limit, fact, f"Raise the limit to {_up(ride):,} min or more.")
    arrives = pickup[0] + request.pickup_minutes + ride
    if arrives > dropoff[1] + SLACK:
        late = arrives - dropoff[1]
        times = (format_clock(time, exact=late < 1) for time in (pickup[0], arrives, dropoff[1]))
        fact = "picked up at {}, it cannot arrive before {}, but its latest drop-off is {}"
        return Obstacle(late, fact.format(*times), f"Widen its times by {_up(late):,} min or more.")
    forced = dropoff[0] - pickup[1] - request.pickup_minutes
    if forced > limit + SLACK:
        takes, allowed = apart(forced, limit)
        fact = (
            f"its two windows keep it aboard for {takes} min, but its ride limit is {allowed} min"
        )
        return Obstacle(forced - limit, fact, "Move the windows closer, or raise the limit.")
    return None


def driver_obstacle(driver: Driver, request: Request, times: TripTimes) -> Obstacle | None:
    """Return what in a driver's hours rules out a request that has no obstacle of its own."""
    if math.inf in (times.to_pickup, times.onward):
        way = "to the pickup" if times.to_pickup == math.inf else "on from the drop-off"
        return Obstacle(math.inf, f"{driver.id} has no road {way}", "Add a road, or a driver.")
    leaves, arrives, trip = map(float, _needed_hours(request, driver.depart, *times))
    early = driver.depart - leaves
    if leaves < -SLACK:
        reaches = format_clock(driver.depart + times.to_pickup)
        fact = f"{driver.id} cannot reach the pickup before {reaches}"
        return Obstacle(early, fact, f"Move the request {_up(early):,} min later.")
    limit = math.inf if driver.max_trip_minutes is None else driver.max_trip_minutes

    misses = []
    if early > SLACK:
        needed, now = format_clock(-_up(-leaves)), format_clock(driver.depart, exact=True)
        misses.append((early, f"leave at {needed} instead of {now}"))
    if arrives > driver.hours[1] + SLACK:
        needed, now = format_clock(_up(arrives)), format_clock(driver.hours[1], exact=True)
        misses.append((arrives - driver.hours[1], f"arrive at {needed} instead of by {now}"))
    if trip > limit + SLACK:
        misses.append((trip - limit, "be out for {} min instead of {}".format(*apart(trip, limit))))
    if not misses:
        return None
    fact = f"{driver.id} would have to {listed([words for _, words in misses])}"
    remedy = "Allow that, change the request's times, or add a driver."
    return Obstacle(sum(minutes for minutes, _ in misses), fact, remedy)


def _up(minutes: float) -> int:
    """Advice is rounded to the side on which it works."""
    return math.ceil(minutes - 1e-7)
