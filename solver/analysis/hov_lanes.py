"""Counts the cars and people that use each HOV lane in a plan."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..model import Edge, Hov, Rider, Scenario, is_closure
from ..model.conditions import TimeOfDay, hours_of, times_of_day
from .journeys import Journey
from .roads import names_of
from .wording import listed


class LaneUse(NamedTuple):
    """One HOV lane, and those who drive any part of it. Each car and person counts once."""

    name: str
    rule: str  # such as "HOV 2+", with its hours unless it runs all day
    edges: tuple[str, ...]
    km: float
    cars: int
    people: int
    person_minutes_saved: float  # against the general lanes beside it


def lane_rule(hov: Hov) -> str:
    """Name who may use an HOV lane, such as "HOV 2+"."""
    return f"HOV {hov.min_people}+{' only' * hov.only}"


def stretch_ends(edges: Sequence[Edge]) -> tuple[str, str] | None:
    """Return the two nodes at which these roads end, or None if they are no single stretch."""
    links = {frozenset((edge.from_node, edge.to_node)) for edge in edges}
    degree = Counter(node for link in links for node in link)
    nodes = dict.fromkeys(node for edge in edges for node in (edge.from_node, edge.to_node))
    ends = [node for node in nodes if degree[node] == 1]
    if len(ends) != 2:
        return None
    starts = {edge.from_node for edge in edges}
    return (ends[0], ends[1]) if ends[0] in starts else (ends[1], ends[0])


def lane_use(scenario: Scenario, journeys: Iterable[Journey]) -> list[LaneUse]:
    """List a scenario's HOV lanes, from the one that carries the most people to the least.

    A lane is all that has one rule on one named road. Without a name, it is a stretch that
    ends where lanes branch.
    """
    lanes = list(_lanes(scenario))
    lanes_of: dict[str, dict[str, int]] = defaultdict(dict)
    for number, (_, rule, edges) in enumerate(lanes):
        for edge in edges:
            lanes_of[edge.id][rule] = number
    parties = {rider: request.people for rider, request in scenario.riders().items()}
    drivers = {driver.id: driver.people for driver in scenario.drivers}
    cars: list[set[str]] = [set() for _ in lanes]
    riders: list[set[Rider]] = [set() for _ in lanes]
    saved = [0.0] * len(lanes)
    for journey in journeys if lanes else ():
        for leg in journey.legs:
            for road in (road for road in leg.crossings if road.in_hov_lane):
                # A lane may open while the car is on the road.
                own, hov = lanes_of[road.edge.id], road.edge.hov
                if not own:
                    continue
                number = own.get(lane_rule(hov) if hov else "", min(own.values()))
                cars[number].add(journey.route.driver)
                riders[number].update(leg.riders_aboard)
                saved[number] += leg.people_aboard * (road.general_minutes - road.minutes)
    uses = [
        LaneUse(
            name,
            rule + _hours(scenario, rule, edges),
            tuple(edge.id for edge in edges),
            sum(edge.km for edge in edges),
            len(cars[number]),
            sum(drivers[car] for car in cars[number]) + sum(parties[r] for r in riders[number]),
            saved[number],
        )
        for number, (name, rule, edges) in enumerate(lanes)
    ]
    return sorted(uses, key=lambda use: (-use.people, -use.km))


def _hours(scenario: Scenario, rule: str, edges: Sequence[Edge]) -> str:
    """Word the hours in which any of these roads has this rule. It is empty for all day."""

    def has_rule(edge: Edge, time: TimeOfDay) -> bool:
        hov = edge.conditions(time)[1]
        return hov is not None and lane_rule(hov) == rule

    times = times_of_day(scenario.periods)
    own = [time for time in times if any(has_rule(edge, time) for edge in edges)]
    return "" if own == times else " " + listed(hours_of(scenario.periods, own), len(own))


def _lanes(scenario: Scenario) -> Iterator[tuple[str, str, list[Edge]]]:
    """Yield each lane's name, rule and roads."""
    groups: dict[tuple[str, str], list[Edge]] = defaultdict(list)
    times = times_of_day(scenario.periods)
    for edge in scenario.edges:
        if edge.hov or edge.by_period:
            lanes = (edge.conditions(time)[1] for time in (times if edge.by_period else [None]))
            for rule in dict.fromkeys(
                lane_rule(hov) for hov in lanes if hov and not is_closure(hov)
            ):
                groups[next(iter(names_of(edge)), ""), rule].append(edge)
    places = {node.id: node.name or node.id for node in scenario.nodes} if groups else {}
    for (name, rule), edges in groups.items():
        if name:
            yield name, rule, edges
            continue
        for stretch in _stretches(edges):
            start, end = stretch_ends(stretch) or (stretch[0].from_node, stretch[0].to_node)
            yield f"{places[start]} – {places[end]}", rule, stretch


def _stretches(edges: Sequence[Edge]) -> Iterator[list[Edge]]:
    """Split roads into the stretches between the nodes where they branch."""
    at: dict[str, list[Edge]] = defaultdict(list)
    for edge in edges:
        at[edge.from_node].append(edge)
        at[edge.to_node].append(edge)
    passes = {
        node
        for node, roads in at.items()
        if len({end for edge in roads for end in (edge.from_node, edge.to_node)} - {node}) <= 2
    }
    seen: set[str] = set()
    for first in edges:
        if first.id not in seen:
            seen.add(first.id)
            stretch = [first]
            for edge in stretch:  # It grows as it is read.
                for node in (end for end in (edge.from_node, edge.to_node) if end in passes):
                    stretch += [other for other in at[node] if other.id not in seen]
                    seen.update(other.id for other in at[node])
            yield stretch
