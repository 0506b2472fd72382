"""Giving a stop order its roads and times, where the roads follow the clock."""

import threading
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from ...jit.arrays import NONE, TOLERANCE, Array
from ...model import Driver, Scenario
from ...model.objective import Prices
from ...paths import FASTEST, Path, PathPool, RoadMap, TimedMap
from ...paths.departures import (
    allowed_minutes,
    departures_around_changes,
    fastest_lone_trip,
    spread,
)
from ...paths.kernels.timetable import DAY
from .kernels import departures
from .kernels.constants import END, PICKUP, START
from .kernels.departures import TIMED_VISIT, LegPaths, Timing, choose_departures


class TimingLimits(NamedTuple):
    """How much `choose_departures` may try at each stop."""

    candidates: int
    labels: int
    grid: int
    is_thorough: bool

    def timing(self, stops: int) -> Timing:
        """Return working space for routes of up to so many stops."""
        return Timing(
            np.zeros(stops, TIMED_VISIT),
            np.zeros((stops, self.candidates), departures.CANDIDATE),
            np.zeros((stops, self.labels), departures.ARRIVAL),
            self.grid,
            self.is_thorough,
        )


QUICK = TimingLimits(candidates=48, labels=10, grid=0, is_thorough=False)
CAREFUL = TimingLimits(candidates=64, labels=24, grid=8, is_thorough=True)
THOROUGH = TimingLimits(candidates=200, labels=96, grid=120, is_thorough=True)

_LONG_ROUTE = 30  # stops
# On a large map: the departures that are searched for one leg, at first and in a hurry; and what a
# hurry adds to the price of a minute, in multiples of what a minute's drive costs.
_FEW_SEARCHES, _MORE_SEARCHES, _HURRIES = 4, 6, (0.3, 1.2)
_SEARCHED_ARCS = 4000  # on a small map: its arcs times the departures that are searched for a leg
_FASTEST_SHARE = 0.85  # of the minutes of a leg's cheapest path, that its fastest is taken to need
_CLOSE_ENOUGH = 1.01  # times the expected cost


class TimedRoute(NamedTuple):
    """When a route makes each stop and leaves it, and the paths between them."""

    cost: float
    times: list[float]
    leaves: list[float]
    paths: list[Path]


class TimedRouter:
    """Times routes on the roads themselves, on any thread.

    It searches for each leg's paths at the times when it may be driven, and then chooses among
    them, and among departures, for the whole route at once.
    """

    def __init__(
        self, scenario: Scenario, road_map: RoadMap, prices: Prices, driver_price: float
    ) -> None:
        self.map, self._periods = TimedMap(scenario, road_map), scenario.periods
        self.prices, self._driver_price = Prices(*map(float, prices)), float(driver_price)
        self._own = threading.local()

    def lone_trip(self, driver: Driver) -> TimedRoute | None:
        """Return a driver's cheapest trip without riders, or None for a stranded driver."""
        visits, index = np.zeros(2, TIMED_VISIT), self.map.road_map.node_index
        visits["kind"], visits["partner_position"], visits["limit"] = (START, END), NONE, inf
        visits["earliest"], visits["latest"] = driver.hours
        if driver.max_trip_minutes is not None:
            visits["limit"][0], visits["partner_position"] = driver.max_trip_minutes, (1, 0)
        nodes = [index[driver.origin], index[driver.destination]]
        if found := self._route(visits, nodes, [driver.people], inf):
            return found
        if fastest := fastest_lone_trip(self.map, self._periods, driver):
            leaves, path = fastest
            if path.minutes <= allowed_minutes(driver, leaves) + TOLERANCE:
                cost = path.cost(self.prices._replace(minute=self._driver_price))
                return TimedRoute(cost, [leaves, leaves + path.minutes], [leaves], [path])
        return None

    def route(
        self, stops: Array, order: Array, nodes: Sequence[int], expected: float = inf
    ) -> TimedRoute | None:
        """Time a stop order, at these nodes. None if no way was found to keep its times.

        More paths are sought if the first ones cost clearly more than `expected`.
        """
        people = np.cumsum(stops["people"][order]).tolist()
        return self._route(_visits(stops, order), nodes, people, expected)

    def route_in(
        self, pool: PathPool, legs: Array, stops: Array, order: Array, limits: TimingLimits
    ) -> TimedRoute | None:
        """Time a stop order on the paths that a pool already has for these of its legs."""
        visits = _visits(stops, order)
        visits["first_path"][:-1] = pool.arrays.first_path[legs]
        return self._choose(visits, pool, limits)

    def legs(self, pool: PathPool) -> LegPaths:
        """Return a pool's paths as `choose_departures` takes them."""
        roads, paths = self.map.roads, pool.arrays
        costs = self.prices, self._driver_price
        return LegPaths(roads.timetable, roads.crossings, paths.paths, paths.rows, *costs)

    def _route(
        self, visits: Array, nodes: Sequence[int], people: Sequence[int], expected: float
    ) -> TimedRoute | None:
        count, is_small = len(visits) - 1, self.map.is_small
        pool, aboard = PathPool(self.map, count), visits["requests_aboard"].tolist()
        own = self.prices
        prices = [own._replace(minute=own.minute * n + self._driver_price) for n in aboard]
        limits = THOROUGH if is_small and count < _LONG_ROUTE else CAREFUL

        def search(
            leg: int, times: Sequence[float], at: Prices, breadth: int | None = None
        ) -> None:
            if times:
                pool.add(leg, nodes[leg], [nodes[leg + 1]], people[leg], times, at, breadth=breadth)

        def choose() -> TimedRoute | None:
            visits["first_path"][:-1] = pool.arrays.first_path
            return self._choose(visits, pool, limits)

        # The cheapest paths at the earliest departures show roughly how long each leg takes.
        windows, ready = visits[["earliest", "latest", "kerb_minutes"]].tolist(), 0.0
        firsts, measures = [], []
        share = 0.0 if is_small or self.map.states.bars_vary else _FASTEST_SHARE
        for leg, (earliest, latest, kerb) in enumerate(windows[:-1]):
            firsts.append(max(min(ready, latest), earliest) + kerb)
            search(leg, firsts[-1:], prices[leg])
            number, *found = pool.best(leg, firsts[-1], prices[leg])
            measures.append(Path((), *found) if number != NONE else Path((), 0, 0, 0))
            ready = firsts[-1] + share * measures[-1].minutes
        spans, due = [], min(windows[-1][1], ready + DAY)
        for leg in reversed(range(count)):
            minutes = measures[leg].minutes
            spans.append((firsts[leg], max(due - share * minutes, firsts[leg]), minutes))
            due = min(windows[leg][1], due - share * minutes - windows[leg][2])
        spans.reverse()

        for leg, span in enumerate(spans):
            search(leg, self._departures(*span, hurried=False), prices[leg])
        found_route = choose()
        if found_route and (is_small or found_route.cost <= _CLOSE_ENOUGH * expected):
            return found_route
        for leg, span in enumerate(spans):
            times, path = self._departures(*span, hurried=True), measures[leg]
            search(leg, times, FASTEST, breadth=0)
            usual = path.cost(prices[leg]) / path.minutes if path.minutes and not is_small else 0
            for hurry in _HURRIES if usual else ():
                price = prices[leg]._replace(minute=prices[leg].minute + hurry * usual)
                search(leg, spread(times, 2), price)
        return min(filter(None, (found_route, choose())), key=lambda r: r.cost, default=None)

    def _departures(self, first: float, last: float, minutes: float, hurried: bool) -> list[float]:
        """Return the times at which to search. Unless `hurried`, `first` has been searched."""
        timed_map, states = self.map, self.map.states
        earliest = max(first, last - DAY)
        if timed_map.is_small:
            times = departures_around_changes(states, earliest, last, 1.5 * minutes, 12)
            return spread(times, max(_SEARCHED_ARCS // max(len(timed_map.roads.heads), 1), 8))
        times = departures_around_changes(states, earliest, last, minutes, 1)
        if hurried and states.bars_vary:
            return spread(times, _MORE_SEARCHES)

        def met(time: float) -> tuple[int, int]:
            return states.state_at(time + minutes / 4), states.state_at(time + minutes * 3 / 4)

        distinct = {met(time): time for time in times}
        if not hurried:
            distinct.pop(met(first), None)
        return spread(sorted(distinct.values()), _MORE_SEARCHES if hurried else _FEW_SEARCHES)

    def _choose(self, visits: Array, pool: PathPool, limits: TimingLimits) -> TimedRoute | None:
        size, spaces = len(visits), vars(self._own)
        if repr(limits) not in spaces or len(spaces[repr(limits)].visits) < size:
            spaces[repr(limits)] = limits.timing(2 * size)
        timing = spaces[repr(limits)]._replace(visits=visits)
        cost, _ = choose_departures(self.legs(pool), timing, size, inf)
        if cost == inf:
            return None
        times, leaves = visits["time"].tolist(), visits["leaves"][:-1].tolist()
        paths = list(map(pool.path, visits["path"][:-1].tolist(), leaves))
        return TimedRoute(cost, times, leaves, paths)


def _visits(stops: Array, order: Array) -> Array:
    own, visits = stops[order], np.zeros(len(order), TIMED_VISIT)
    for name in ("kind", "earliest", "latest", "kerb_minutes"):
        visits[name] = own[name]
    visits["requests_aboard"] = np.cumsum(own["request_change"])
    visits["limit"], visits["partner_position"] = inf, NONE
    for closes in np.flatnonzero((own["limit"] < inf) & (own["kind"] > PICKUP)).tolist():
        opens = int(np.flatnonzero(order == own["partner"][closes])[0])
        visits["limit"][opens] = own["limit"][closes]
        visits["partner_position"][[opens, closes]] = closes, opens
    return visits
