"""Turning a stop order, its paths and its times into a route of a plan."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...jit.arrays import Array
from ...model import Rider, Route, Stop
from ...paths import Path
from .instance import Instance
from .kernels.constants import DROPOFF, PICKUP

_KINDS = ("start", "pickup", "dropoff", "end")


class ScheduledRoute(NamedTuple):
    """A route with its roads and times, and what it adds to the plan's totals."""

    route: Route
    ride_minutes: float
    km: float
    toll: float

    @property
    def driver_minutes(self) -> float:
        return self.route.stops[-1].time - self.route.stops[0].time


def carried(routes: Iterable[Route]) -> set[Rider]:
    """Return everyone whom these routes carry."""
    return {rider for route in routes for stop in route.stops[1:-1] if (rider := stop.rider)}


def on_the_road(instance: Instance, routes: Sequence[ScheduledRoute]) -> list[ScheduledRoute]:
    """Leave out the routes of drivers who ride, and of optional cars without riders."""
    if not instance.is_version_2:
        return list(routes)
    riding = carried(each.route for each in routes)
    return [
        each
        for each, driver in zip(routes, instance.drivers, strict=True)
        if len(each.route.stops) > 2 or not (driver.optional or ("driver", driver.id) in riding)
    ]


def unserved(instance: Instance, routes: Sequence[ScheduledRoute]) -> list[int]:
    """Return the numbers of the scenario's requests that none of the routes carries."""
    served, requests = carried(each.route for each in routes), len(instance.scenario.requests)
    return [
        number for number, key in enumerate(instance.rider_keys[:requests]) if key not in served
    ]


def route_cost(instance: Instance, each: ScheduledRoute, *, with_ties: bool = True) -> float:
    """Return the cost of a route that is on the road, in the instance's units."""
    prices = instance.prices if with_ties else instance.true_prices
    cost = prices.cost(each.ride_minutes, each.km, each.toll)
    if instance.is_version_2:
        per_minute = instance.driver_price if with_ties else instance.true_driver_price
        fixed = instance.fixed_costs[instance.driver_number[each.route.driver]]
        cost += per_minute * each.driver_minutes + fixed
    return cost


def total_cost(
    instance: Instance, routes: Sequence[ScheduledRoute], *, with_ties: bool = True
) -> float:
    """Return the cost of a route for each driver, with a taxi for each request left out."""
    taxi_costs: list[float] = instance.request_array["taxi_cost"].tolist()
    by_taxi = sum(taxi_costs[number] for number in unserved(instance, routes))
    driven = on_the_road(instance, routes)
    return sum(route_cost(instance, each, with_ties=with_ties) for each in driven) + by_taxi


def build_route(
    instance: Instance,
    driver: int,
    order: Array,
    paths: Sequence[Path] = (),
    times: Array | None = None,
    leaves: Sequence[float] = (),
) -> ScheduledRoute:
    """Return the route of a stop order. Without `times`, it is the driver's own trip, alone.

    The car drives off as soon as it can, unless it `leaves` each stop at a given time.
    """
    if times is None:
        paths = [instance.own_paths[driver]]
        times = instance.own_departures[driver] + np.array([0.0, paths[0].minutes])
    stops, boarded, ridden = [], {}, 0.0
    edges = [(), *(path.edges for path in paths)]
    facts = instance.stops[["kind", "request", "partner"]][order].tolist()
    for number, (kind, rider, partner), time, way in zip(
        order.tolist(), facts, times.tolist(), edges, strict=True
    ):
        key = instance.rider_keys[rider] if kind in (PICKUP, DROPOFF) else None
        if key and kind == PICKUP:
            boarded[number] = time + instance.riders[key].pickup_minutes
        elif key:
            ridden += max(time - boarded[partner], 0.0)
        who: dict[str, Any] = {key.kind: key.id} if key else {}
        stops.append(Stop(_KINDS[kind], instance.stop_nodes[number], time, edges=way, **who))
    for position, time in enumerate(leaves):
        if time > stops[position].time + instance.stops["kerb_minutes"][order[position]] + 1e-9:
            stops[position] = replace(stops[position], leaves=time)
    km, toll = sum(path.km for path in paths), sum(path.toll for path in paths)
    return ScheduledRoute(Route(instance.drivers[driver].id, tuple(stops)), ridden, km, toll)
