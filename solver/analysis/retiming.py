"""Drives a route's stops again from another time, to see what else a plan could have done."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..model import ANY_TIME, Driver, Route, Stop
from .journeys import RouteSimulator

# Chooses the roads to the stop with a number, for so many people who leave at a time.
RoadChoice = Callable[[int, int, float], tuple[str, ...] | None]


def window_of(simulator: RouteSimulator, driver: Driver, stop: Stop) -> tuple[float, float]:
    """Return the earliest and the latest time that a stop may have."""
    if (rider := stop.rider) is None:
        return driver.hours
    request = simulator.riders[rider]
    return (request.pickup if stop.kind == "pickup" else request.dropoff) or ANY_TIME


def retimed(
    simulator: RouteSimulator, route: Route, start: float, choose: RoadChoice | None = None
) -> Route | None:
    """Return a route that starts at a time and makes each stop as soon as it may.

    It keeps its roads, unless `choose` gives others. It is None if it misses a window. Other rules
    are not tested.
    """
    driver, time = simulator.drivers[route.driver], start
    people, stops = driver.people, [replace(route.stops[0], time=start, leaves=None)]
    for number, stop in enumerate(route.stops[1:], 1):
        if (edges := choose(number, people, time) if choose else stop.edges) is None:
            return None
        if roads := simulator.drive(edges, stops[-1].node, time, people):
            time = roads[-1].enters + roads[-1].minutes
        earliest, latest = window_of(simulator, driver, stop)
        if (time := max(time, earliest)) > latest + 1e-6:
            return None
        stops.append(replace(stop, time=time, edges=edges, leaves=None))
        if rider := stop.rider:
            request, boards = simulator.riders[rider], stop.kind == "pickup"
            time += request.pickup_minutes if boards else request.dropoff_minutes
            people += request.people if boards else -request.people
    return Route(route.driver, tuple(stops))


def latest_start(simulator: RouteSimulator, route: Route) -> float:
    """Return about the latest start at which a route keeps its windows on the same roads.

    It is found by bisection, since leaving later never arrives sooner.
    """
    early, late = route.stops[0].time, simulator.drivers[route.driver].hours[1]
    while late - early > 0.01:
        middle = (early + late) / 2
        early, late = (middle, late) if retimed(simulator, route, middle) else (early, middle)
    return early


def has_deadline(simulator: RouteSimulator, driver: Driver, stops: Sequence[Stop]) -> bool:
    """Return whether any of these stops must be made by a given time."""
    latest = min((window_of(simulator, driver, stop)[1] for stop in stops), default=math.inf)
    return latest < ANY_TIME[1]
