"""A scenario under one objective, in the form that the kernels take."""

from functools import partial
from math import inf

import numpy as np

from ..kernels import arrays
from ..kernels.arrays import NONE, Array, Legs, Prices, Problem
from ..model import ANY_TIME, Driver, Request, Scenario
from ..paths import SHORTEST, Path, RoadMap, new_legs, own_path
from .control import Control

_TABLE_BYTES = 2_000_000_000  # over all threads

# Among plans of equal km, `distance` takes the faster and then the cheaper, as it does among
# paths. Otherwise riders would sit through detours that save nothing, and flatter `congestion`.
_DISTANCE = Prices(minute=1e-7, km=1.0, toll=1e-9)

_NO_DRIVER = -2  # for a request that is pinned to a stranded driver
_NO_CAPACITY = np.iinfo(np.int32).max


class Instance:
    """`drivers` leaves out the stranded; routes and stops are numbered by what remains."""

    def __init__(self, scenario: Scenario, objective: str, control: Control) -> None:
        self.scenario = scenario
        self.road_map = RoadMap(scenario)
        self.by_length = objective == "distance"
        weights = scenario.weights
        self.prices = Prices(float(weights.ride_time), float(weights.distance), float(weights.toll))
        if self.by_length:
            self.prices = _DISTANCE

        alone = self.leg_prices(0)
        find = partial(own_path, self.road_map, prices=alone)
        found = control.map(
            "Finding the drivers' own paths", find, scenario.drivers, self.road_map.is_large
        )
        paths = list(zip(scenario.drivers, found, strict=True))
        self.drivers: list[Driver] = [driver for driver, path in paths if path is not None]
        self.stranded: list[Driver] = [driver for driver, path in paths if path is None]
        self.own_paths: list[Path] = [path for _, path in paths if path is not None]
        self.driver_number = {driver.id: number for number, driver in enumerate(self.drivers)}
        self.request_number = {each.id: number for number, each in enumerate(scenario.requests)}

        trips: list[Request | Driver] = [*scenario.requests, *self.drivers]
        self.stop_nodes = [node for trip in trips for node in (trip.origin, trip.destination)]
        self.places = list(dict.fromkeys(self.stop_nodes))
        self.stops = self._stop_array()
        self.untried = set(range(len(scenario.requests)))  # A method strikes off those it tries.
        self._shared: Problem | None = None

    def leg_prices(self, requests_aboard: int) -> Prices:
        """What a leg's path minimises; the same as in the tables."""
        if self.by_length:
            return SHORTEST
        return self.prices._replace(minute=self.prices.minute * requests_aboard)

    def alone_cost(self, driver: int) -> float:
        return self.own_paths[driver].price(self.prices._replace(minute=0.0))

    def empty_routes(self) -> list[Array]:
        return list(
            np.arange(len(self.stops), dtype=np.int32).reshape(-1, 2)[len(self.request_number) :]
        )

    def request_array(self) -> Array:
        scenario = self.scenario
        number: dict[str | None, int] = {None: int(NONE)} | self.driver_number
        rows = [
            (scenario.taxi_cost(r), number.get(r.driver, _NO_DRIVER)) for r in scenario.requests
        ]
        return np.array(rows, arrays.REQUEST)

    def driver_array(self) -> Array:
        rows = [
            (self.alone_cost(n), d.capacity or _NO_CAPACITY) for n, d in enumerate(self.drivers)
        ]
        return np.array(rows, arrays.DRIVER)

    def shared_problem(self, halt: Array) -> Problem:
        """For the steps that follow each other on one thread, which so find their legs once."""
        self._shared = self._shared or self.new_problem(halt)
        return self._shared._replace(legs=self._shared.legs._replace(halt=halt))

    def new_problem(self, halt: Array, threads: int = 1) -> Problem:
        """Tables and working space for one of `threads` threads."""
        longest = 2 * len(self.scenario.requests) + 2
        return Problem(
            stops=self.stops,
            requests=self.request_array(),
            drivers=self.driver_array(),
            prices=self.prices,
            legs=self._new_legs(halt, threads),
            visits=np.zeros(longest, arrays.VISIT),
            profile=np.zeros(longest, arrays.PROFILE),
            position_of=np.zeros(len(self.stops), np.int32),
            base=np.zeros(longest, np.int32),
            trial=np.zeros(longest, np.int32),
        )

    def _new_legs(self, halt: Array, threads: int) -> Legs:
        return new_legs(
            self.road_map,
            self.places,
            prices=self.prices,
            by_length=self.by_length,
            most_requests_aboard=len(self.scenario.requests),
            most_bytes=_TABLE_BYTES // threads,
            halt=halt,
        )

    def _stop_array(self) -> Array:
        place = {node: index for index, node in enumerate(self.places)}
        rows: list[tuple[float, ...]] = []
        for r in self.scenario.requests:
            limit = inf if r.max_ride_minutes is None else r.max_ride_minutes + r.pickup_minutes
            pickup, dropoff = r.pickup or ANY_TIME, r.dropoff or ANY_TIME
            origin, destination = place[r.origin], place[r.destination]
            rows += [
                (*pickup, r.pickup_minutes, inf, arrays.PICKUP, origin, r.people, 1),
                (*dropoff, r.dropoff_minutes, limit, arrays.DROPOFF, destination, -r.people, -1),
            ]
        for d in self.drivers:
            limit = inf if d.max_trip_minutes is None else d.max_trip_minutes
            rows += [
                (*d.hours, 0, inf, arrays.START, place[d.origin], d.people, 0),
                (*d.hours, 0, limit, arrays.END, place[d.destination], -d.people, 0),
            ]
        return np.array(rows, arrays.STOP)
