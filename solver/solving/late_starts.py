"""Moves trips to work towards the end of their hours, so that nobody arrives needlessly early.

The methods start every route as early as they can. That suits a trip home, but it would bring a
carpool to work as much as its whole allowance for detours too soon.
"""

import math
from dataclasses import replace

from ..analysis.carpool_groups import earliest_start, round_trips
from ..model import ANY_TIME, Plan, Rider, Route, Scenario, next_change

SPARE_MINUTES = 5  # that a route keeps in hand before any of its deadlines


def with_late_starts(scenario: Scenario, plan: Plan) -> Plan:
    """Delay, by whole minutes, each route that has the first trip of a round trip and no later one.

    A route is moved whole and within one period, so its roads, times and costs stay the same.
    """
    first: set[Rider] = set()
    later: set[Rider] = set()
    for trips in round_trips(scenario).values():
        out, *rest = (who for who, _ in sorted(trips, key=lambda pair: earliest_start(pair[1])))
        first.update([out] if rest else [])
        later.update(rest)
    if not first:
        return plan
    drivers, riders = {driver.id: driver for driver in scenario.drivers}, scenario.riders()

    def delayed(route: Route) -> Route:
        members = {Rider("driver", route.driver), *(s.rider for s in route.stops if s.rider)}
        if members.isdisjoint(first) or not members.isdisjoint(later):
            return route
        start, end, spare = route.stops[0].time, route.stops[-1].time, math.inf
        for stop in route.stops:
            if (rider := stop.rider) is None:
                window = drivers[route.driver].hours
            else:
                window = getattr(riders[rider], stop.kind) or ANY_TIME
            if window[1] < ANY_TIME[1]:
                spare = min(spare, window[1] - stop.time)
        if spare == math.inf:  # Nobody has a time to be there by.
            return route
        spare = min(spare - SPARE_MINUTES, ANY_TIME[1] - end)
        if scenario.periods:
            spare = min(spare, next_change(scenario.periods, start) - end - 1)
        return _shifted(route, math.floor(spare)) if spare >= 1 else route

    return replace(plan, routes=tuple(map(delayed, plan.routes)))


def _shifted(route: Route, minutes: int) -> Route:
    def moved(time: float) -> float:
        return round(time + minutes, 9)

    stops = (
        replace(s, time=moved(s.time), leaves=None if s.leaves is None else moved(s.leaves))
        for s in route.stops
    )
    return replace(route, stops=tuple(stops))
