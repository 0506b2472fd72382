"""A scenario as matrices between its stops, and an engine's stop orders as a plan.

No engine can tie travel time to load. A leg that surely carries a party, out of its pickup or into
its drop-off, is priced with that party aboard, and every other leg as driven alone. The orders
that come back get their true loads, the best paths and the best times.
"""

from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np

import solver
from solver.jit.arrays import Array
from solver.methods.core.control import SolveControl
from solver.methods.search import SEARCH
from solver.model import ANY_TIME
from solver.model.objective import Prices
from solver.paths import RoadMap
from solver.solving.plan_builder import PlanBuilder

Orders = dict[int, list[int]]  # for a driver, the requests' stops: 2r is a pickup, 2r + 1 its end

SCALE = 1000  # The engines count in integers.
_FAR = 10**8


class Matrices(NamedTuple):
    """The drivers' starts and ends follow the requests' stops."""

    cost: Array
    time: Array
    windows: list[tuple[int, int]]
    service: list[int]
    people: list[int]
    seats: list[int]
    taxi: int

    @property
    def starts(self) -> range:
        return range(2 * len(self.people), len(self.cost), 2)

    def shuffled(self, seed: int) -> list[int]:
        """For an engine that has no seed: an order in which to list the requests."""
        return Random(seed).sample(range(len(self.people)), len(self.people))


def matrices(scenario: solver.Scenario) -> Matrices:
    road_map, weights, requests = RoadMap(scenario), scenario.weights, scenario.requests
    nodes = _stop_nodes(scenario)

    @cache
    def leg(origin: str, destination: str, people: int, aboard: int) -> tuple[int, int]:
        prices = Prices(*map(float, (weights.ride_time * aboard, weights.distance, weights.toll)))
        path = road_map.path(origin, destination, people, prices)
        if path is None:
            return _FAR, _FAR
        return round(path.cost(prices) * SCALE), int(np.ceil(path.minutes * SCALE - 1e-6))

    threshold, count = cache(road_map.threshold), 2 * len(requests)
    table = np.zeros((len(nodes), len(nodes), 2), np.int64)
    for tail, head in np.ndindex(len(nodes), len(nodes)):
        aboard = {n // 2 for n, side in ((tail, 0), (head, 1)) if n < count and n % 2 == side}
        people = threshold(1 + sum(requests[number].people for number in aboard))
        table[tail, head] = leg(nodes[tail], nodes[head], people, len(aboard))
    return _with_rules(scenario, table[..., 0].copy(), table[..., 1].copy())


def straight_matrices(scenario: solver.Scenario) -> Matrices:
    """Do as `matrices`, but quickly, where a straight road joins every pair and only km count."""
    places = {node.id: (node.x, node.y) for node in scenario.nodes}
    points = np.array([places[node] for node in _stop_nodes(scenario)])
    km = np.linalg.norm(points[:, None] - points, axis=2) * SCALE
    return _with_rules(scenario, np.rint(km).astype(np.int64), np.ceil(km - 1e-6).astype(np.int64))


def _stop_nodes(scenario: solver.Scenario) -> list[str]:
    trips = (*scenario.requests, *scenario.drivers)
    return [node for trip in trips for node in (trip.origin, trip.destination)]


def _with_rules(scenario: solver.Scenario, cost: Array, time: Array) -> Matrices:
    requests = scenario.requests
    windows = [window or ANY_TIME for r in requests for window in (r.pickup, r.dropoff)]
    windows += [driver.hours for driver in scenario.drivers for _ in range(2)]
    service = [m for r in requests for m in (r.pickup_minutes, r.dropoff_minutes)]
    people = [request.people for request in requests]
    return Matrices(
        cost=cost,
        time=time,
        windows=[(round(start * SCALE), round(end * SCALE)) for start, end in windows],
        service=[round(m * SCALE) for m in service] + [0] * (len(cost) - len(service)),
        people=people,
        seats=[d.capacity - d.people if d.capacity else sum(people) for d in scenario.drivers],
        taxi=round(scenario.weights.taxi * SCALE),
    )


def plan_of(scenario: solver.Scenario, orders: Orders) -> solver.Plan:
    """Nothing is searched: no stop moves, and no request is added."""

    def stop(number: int) -> solver.Stop:
        kind, request = ("pickup", "dropoff")[number % 2], scenario.requests[number // 2]
        return solver.Stop(kind, request.origin, 0, request=request.id)

    routes = [
        solver.Route(scenario.drivers[driver].id, tuple(map(stop, order)))
        for driver, order in orders.items()
    ]
    control = SolveControl()
    builder = PlanBuilder(scenario, "congestion", SEARCH, control)
    builder.consider(routes, control)
    return builder.plan(control)
