"""Finds what in a scenario is probably a mistake."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..model import Edge, Scenario
from ..model.validation import MOST_PEOPLE
from .connectivity import Connectivity
from .roads import free_flow_speed, roads_text, speed_of
from .route_rules import SLACK
from .wording import MILES, apart, counted, listed, minutes

# In km/h, by class of road. A road without a class may be a motorway.
_TOP_SPEEDS = {"motorway": 131, "main": 101, "street": 61, "ferry": 0, None: 131}
_FLOWING_MOTORWAY = 65  # km/h over all its length, with its slip roads
_ROUNDING = 0.001  # minutes, to which an editor may round a short lane's time


class Diagnostic(NamedTuple):
    """One probable mistake, in words, with the items that it is about."""

    heading: str
    sentence: str
    kind: str  # of the items that it is about
    ids: tuple[str, ...]


def map_diagnostics(scenario: Scenario) -> Iterator[Diagnostic]:
    """Find islands, one-way traps, HOV lanes that save nothing or too much, and no congestion."""
    names, parts = (
        {node.id: node.name or node.id for node in scenario.nodes},
        Connectivity(scenario),
    )

    def places(group: list[str]) -> str:
        return listed([names[node] for node in group])

    for group in parts.islands:
        sentence = f"No road joins {places(group)} to the rest of the map."
        yield Diagnostic("Island", sentence, "node", tuple(group))
    for group, reached, left in parts.traps():
        how = "reach, but not leave," if reached else "leave, but not reach,"
        how = how if reached or left else "neither reach nor leave"
        sentence = f"Cars can {how} {places(group)}. Check the one-way roads and closed places."
        yield Diagnostic("One-way trap", sentence, "node", tuple(group))
    for edge in scenario.edges:
        if (hov := edge.hov) and not hov.only and hov.minutes >= edge.minutes:
            sentence = (
                f"The lane between {names[edge.from_node]} and {names[edge.to_node]} takes "
                f"{minutes(hov.minutes)}, and the road itself {minutes(edge.minutes)}."
            )
            yield Diagnostic("HOV lane saves nothing", sentence, "edge", (edge.id,))
    seats = [driver.capacity or MOST_PEOPLE for driver in scenario.drivers]
    most = max(seats, default=MOST_PEOPLE)
    if idle := tuple(e.id for e in scenario.edges if e.hov and e.hov.min_people > most):
        sentence = f"No car has the seats for the lane on {counted(len(idle), 'road')}."
        yield Diagnostic("HOV lane saves nothing", sentence, "edge", idle)
    yield from speed_diagnostics(scenario)


def speed_diagnostics(scenario: Scenario) -> Iterator[Diagnostic]:
    """Find the speeds that would make a result mislead: lanes too fast, or no congestion."""
    yield from _too_fast(scenario)
    yield from _no_congestion(scenario)


def _too_fast(scenario: Scenario) -> Iterator[Diagnostic]:
    lanes = [
        (edge, speed_of(edge.km, edge.hov.minutes))
        for edge in scenario.edges
        if edge.hov
        and edge.hov.minutes < edge.minutes
        and speed_of(edge.km, edge.hov.minutes + _ROUNDING) > _top_speed(edge)
    ]
    if lanes:
        edges = [edge for edge, _ in lanes]
        where = roads_text(edges) or counted(len(edges), "road")
        fastest, speed = max(lanes, key=lambda lane: lane[1] or math.inf)
        pace = f"runs at up to {_speed_text(speed)}" if speed else "takes no time"
        sentence = (
            f"The lane on {where} {pace}, but even empty that road allows about "
            f"{_speed_text(free_flow_speed(fastest))}. This overstates what the lane saves."
        )
        yield Diagnostic("HOV lane is too fast", sentence, "edge", tuple(e.id for e in edges))


def _top_speed(edge: Edge) -> float:
    """Return the km/h that no lane on this road can be believed to exceed."""
    return max(1.05 * free_flow_speed(edge), _TOP_SPEEDS[edge.road_class])


def _speed_text(speed: float) -> str:
    return f"{speed:,.0f} km/h ({MILES.from_km(speed):,.0f} mph)"


def _no_congestion(scenario: Scenario) -> Iterator[Diagnostic]:
    """Find a map with trips, and a choice of roads, on which sharing a car can save no time."""
    edges = [edge for edge in scenario.edges if edge.km and edge.minutes]
    if not (scenario.requests and edges) or len(scenario.edges) < len(scenario.nodes):
        return
    if any(e.hov and (e.hov.only or e.hov.minutes < e.minutes) for e in scenario.edges):
        return
    speeds = [speed_of(edge.km, edge.minutes) for edge in edges]
    motorways = [edge for edge in edges if edge.road_class == "motorway"]
    motorway_speed = speed_of(sum(e.km for e in motorways), sum(e.minutes for e in motorways))
    if max(speeds) <= 1.05 * min(speeds) and not any(edge.toll for edge in scenario.edges):
        sentence = (
            "All roads have the same speed, no HOV lane saves time and there are no tolls, so the "
            "shortest road is always the quickest. Slow the busy roads, or add a lane or a toll."
        )
    elif motorway_speed >= _FLOWING_MOTORWAY:
        sentence = (
            f"The motorways run at {_speed_text(motorway_speed)} on average, as when empty, "
            "and no HOV lane saves time. Give the busy roads their peak-hour speeds."
        )
    else:
        return
    yield Diagnostic("No congestion to avoid", sentence, "edge", ())


def trip_diagnostics(scenario: Scenario) -> Iterator[Diagnostic | None]:
    """Find the trips that cannot keep their own times, even on the fastest path.

    A trip without a fault gives None, so that the caller can give up between any two trips.
    """
    from ..paths import FASTEST, RoadMap  # Late, as Numba is slow to import.
    from .time_bounds import own_obstacle

    road_map = RoadMap(scenario)
    for driver in scenario.drivers:
        path, fact = (
            road_map.quick_path(driver.origin, driver.destination, driver.people, FASTEST),
            "",
        )
        if path is None:
            fact = "no road leads to the destination."
        elif path.minutes > driver.allowed_minutes + SLACK:
            takes, allowed = apart(path.minutes, driver.allowed_minutes)
            fact = f"the fastest trip takes {takes} min, but the driver has only {allowed} min."
        diagnostic = Diagnostic(
            "Driver cannot arrive", f"{driver.id}: {fact}", "driver", (driver.id,)
        )
        yield diagnostic if fact else None
    opened = road_map.opened([n for r in scenario.requests for n in (r.origin, r.destination)])
    most = max((d.capacity or MOST_PEOPLE for d in scenario.drivers), default=MOST_PEOPLE)
    for request in scenario.requests:
        path = opened.quick_path(request.origin, request.destination, most, FASTEST)
        ride, fact = path.minutes if path else math.inf, ""
        if ride == math.inf:
            fact = "no road leads from the pickup to the drop-off."
        elif obstacle := own_obstacle(request, ride):
            fact = f"{obstacle.fact}. {obstacle.remedy}"
        diagnostic = Diagnostic(
            "Request cannot be met", f"{request.id}: {fact}", "request", (request.id,)
        )
        yield diagnostic if fact else None
