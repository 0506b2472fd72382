"""Finds what in a scenario is probably a mistake."""

import math
from collections.abc import Iterator

from ..model import Edge, Hov, Scenario, Toll, is_closure
from ..model.conditions import times_of_day
from ..model.validation import MOST_PEOPLE
from .connectivity import Connectivity
from .diagnostic import Diagnostic
from .roads import free_flow_speed, roads_text, speed_of
from .wording import MILES, counted, listed, minutes

# In km/h, by class of road. A road without a class may be a motorway.
_TOP_SPEEDS = {"motorway": 131, "main": 101, "street": 61, "ferry": 0, None: 131}
_FLOWING_MOTORWAY = 65  # km/h over all its length, with its slip roads
_ROUNDING = 0.001  # minutes, to which an editor may round a short lane's time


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
    lanes = _lanes(scenario)
    for edge, times in lanes:
        if not any(_is_of_use(*each) for each in times):
            hov, general = times[0]
            sentence = (
                f"The lane between {names[edge.from_node]} and {names[edge.to_node]} takes "
                f"{minutes(hov.minutes)}, and the road itself {minutes(general)}."
            )
            yield Diagnostic("HOV lane saves nothing", sentence, "edge", (edge.id,))
    seats = [driver.capacity or MOST_PEOPLE for driver in scenario.drivers]
    most = max(seats, default=MOST_PEOPLE)
    if idle := tuple(e.id for e, times in lanes if all(h.min_people > most for h, _ in times)):
        sentence = f"No car has the seats for the lane on {counted(len(idle), 'road')}."
        yield Diagnostic("HOV lane saves nothing", sentence, "edge", idle)
    used = {name for edge in scenario.edges for name in edge.by_period or ()}
    if unused := [period.id for period in scenario.periods if period.id not in used]:
        sentence = (
            f"No road has another time, lane or toll in {listed(unused, last='or')}. Give some "
            "roads their values there, or remove the period."
        )
        yield Diagnostic("Period changes nothing", sentence, "edge", ())
    yield from speed_diagnostics(scenario)


def _conditions(
    scenario: Scenario,
) -> Iterator[tuple[Edge, list[tuple[float, Hov | None, Toll | None]]]]:
    """Yield each road with its minutes, lane and toll at each time of day."""
    times = times_of_day(scenario.periods)
    for edge in scenario.edges:
        yield edge, list(map(edge.conditions, times if edge.by_period else [None]))


def _lanes(scenario: Scenario) -> list[tuple[Edge, list[tuple[Hov, float]]]]:
    """List the roads that ever have an HOV lane, each time with the general lanes' minutes."""
    return [
        (edge, lanes)
        for edge, times in _conditions(scenario)
        if (lanes := [(hov, general) for general, hov, _ in times if hov and not is_closure(hov)])
    ]


def _is_of_use(hov: Hov, general: float) -> bool:
    return hov.only or hov.minutes < general


def speed_diagnostics(scenario: Scenario) -> Iterator[Diagnostic]:
    """Find the speeds that would make a result mislead: lanes too fast, or no congestion."""
    yield from _too_fast(scenario)
    yield from _no_congestion(scenario)


def _too_fast(scenario: Scenario) -> Iterator[Diagnostic]:
    lanes = [
        (edge, speed_of(edge.km, min(faster)))
        for edge, times in _lanes(scenario)
        if (faster := [hov.minutes for hov, general in times if hov.minutes < general])
        and speed_of(edge.km, min(faster) + _ROUNDING) > _top_speed(edge)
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
    has_riders = scenario.requests or any(driver.may_ride for driver in scenario.drivers)
    if not (has_riders and edges) or len(scenario.edges) < len(scenario.nodes):
        return
    has_tolls = False
    for _, times in _conditions(scenario):
        for general, hov, toll in times:
            if general != times[0][0] or (hov and not is_closure(hov) and _is_of_use(hov, general)):
                return
            has_tolls = has_tolls or toll is not None
    speeds = [speed_of(edge.km, edge.minutes) for edge in edges]
    motorways = [edge for edge in edges if edge.road_class == "motorway"]
    motorway_speed = speed_of(sum(e.km for e in motorways), sum(e.minutes for e in motorways))
    if max(speeds) <= 1.05 * min(speeds) and not has_tolls:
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
