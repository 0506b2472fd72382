"""Finds the stretches of road on which two plans differ most."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model import Edge, Scenario
from .journeys import Journey

_ALIKE = 0.5  # A stretch goes on while a road's change is this share of its largest, or more.
_NO_CHANGE = 1e-6


class RoadUse(NamedTuple):
    """One plan's use of a stretch, in both directions. A car that passes twice counts twice."""

    cars: int  # at the point where the plans differ most
    people: int  # in those cars, with their drivers
    minutes: float  # that all people spend on the whole stretch
    tolls: float  # paid on the whole stretch


class Stretch(NamedTuple):
    """A chain of adjacent roads whose use differs alike between two plans."""

    nodes: tuple[str, ...]  # from one end to the other, in the direction of most of the change
    roads: tuple[Edge, ...]  # one between each two nodes
    edge_ids: tuple[str, ...]  # of those, and of their opposite carriageways
    before: RoadUse
    after: RoadUse
    both_ways: bool  # whether the cars that are counted drive in both directions

    @property
    def km(self) -> float:
        return sum(road.km for road in self.roads)


@dataclass(slots=True)
class _Count:
    """One plan's use of one road."""

    passages: list[int] = field(default_factory=list)  # A car's next road has the next number.
    forward: int = 0  # the cars that drive from `from_node` to `to_node`
    people: int = 0
    minutes: float = 0
    tolls: float = 0


class _Road:
    """A road, or two opposite one-way roads between the same nodes, with its use in each plan."""

    __slots__ = ("counts", "edge", "ids")

    def __init__(self, edge: Edge) -> None:
        self.edge, self.ids, self.counts = edge, [edge.id], (_Count(), _Count())

    def change(self) -> tuple[int, float]:
        """Give the first of cars, people, minutes and tolls that differs: its rank, and by what."""
        before, after = self.counts
        changes = (
            len(after.passages) - len(before.passages),
            after.people - before.people,
            after.minutes - before.minutes,
            after.tolls - before.tolls,
        )
        for rank, change in enumerate(changes):
            if abs(change) > _NO_CHANGE:
                return rank, change
        return 0, 0

    def beyond(self, node: str) -> str:
        return self.edge.to_node if node == self.edge.from_node else self.edge.from_node


def differing_stretches(
    scenarios: tuple[Scenario, Scenario],
    journeys: tuple[Iterable[Journey], Iterable[Journey]],
    most: int | None = None,
) -> list[Stretch]:
    """List the stretches on which two plans differ, by the change in people's minutes there.

    Each starts from the free road with the largest change in cars, and follows the cars that make
    the change for as long as it stays at least half as large. Roads with as many cars in both
    plans make stretches in the same way from their people, or else their minutes or tolls.
    """
    free = {road: change for road in _count(scenarios, journeys) if (change := road.change())[1]}
    at_node = defaultdict(list)
    for road in free:
        at_node[road.edge.from_node].append(road)
        at_node[road.edge.to_node].append(road)

    def follow(road: _Road, node: str, visited: set[str]) -> Iterator[tuple[_Road, str]]:
        rank, largest = road.change()
        least = _ALIKE if rank < 2 else 0  # Minutes and tolls vary with a road's length.
        while True:
            turns = [
                (_cars_turning(road, each, rank, largest), each)
                for each in at_node[node]
                if each in free
                and free[each][0] == rank
                and free[each][1] / largest >= least
                and each.beyond(node) not in visited
            ]
            cars, road = max(turns, key=lambda turn: turn[0], default=(0, road))
            if cars <= 0:
                return
            del free[road]
            node = road.beyond(node)
            visited.add(node)
            yield road, node

    chains = []
    for first in sorted(free, key=lambda road: (free[road][0], -abs(free[road][1]))):
        if free.pop(first, None):
            tail, head = _direction(first)
            visited = {tail, head}
            ahead, behind = list(follow(first, head, visited)), list(follow(first, tail, visited))
            steps = [*behind[::-1], (first, tail), (first, head), *ahead]
            roads = list(dict.fromkeys(road for road, _ in steps))
            chains.append((tuple(node for _, node in steps), roads))
    chains.sort(key=lambda chain: _size(chain[1]), reverse=True)
    return [_stretch(*chain) for chain in chains[:most]]


def _count(
    scenarios: tuple[Scenario, Scenario], journeys: tuple[Iterable[Journey], Iterable[Journey]]
) -> list[_Road]:
    roads: list[_Road] = []
    by_id: dict[str, _Road] = {}
    one_way: dict[tuple[str, str], _Road] = {}

    def road_of(edge: Edge) -> _Road:
        road = one_way.pop((edge.to_node, edge.from_node), None) if edge.one_way else None
        if road:
            road.ids.append(edge.id)
        else:
            roads.append(road := _Road(edge))
            if edge.one_way:
                one_way[edge.from_node, edge.to_node] = road
        by_id[edge.id] = road
        return road

    # The later plan is counted first, so that a road is described as it now is.
    for side, pieces in ((1, {}), (0, _split_roads(*scenarios))):
        passage, edges = 0, {edge.id: edge for edge in scenarios[side].edges}
        for journey in journeys[side]:
            passage += 1
            for leg in journey.legs:
                people = leg.people_aboard
                for crossing in leg.crossings:
                    whole, tail = edges[crossing.edge.id], crossing.tail
                    parts, forward = pieces.get(whole.id, (whole,)), tail == whole.from_node
                    for edge in parts if forward else parts[::-1]:
                        road = by_id.get(edge.id) or road_of(edge)
                        share = 1 if edge is whole else edge.km / whole.km
                        count = road.counts[side]
                        count.passages.append(passage := passage + 1)
                        count.forward += forward == (edge.from_node == road.edge.from_node)
                        count.people += people
                        count.minutes += people * crossing.minutes * share
                        count.tolls += crossing.toll * share
    return roads


def _split_roads(before: Scenario, after: Scenario) -> dict[str, tuple[Edge, ...]]:
    """Find the roads that an edit cut at new nodes, with their pieces, which are no difference."""
    if before.edges is after.edges:
        return {}
    old_nodes, old_edges = {node.id for node in before.nodes}, {e.id: e for e in before.edges}
    leaving = defaultdict(list)
    for edge in after.edges:
        if edge.from_node not in old_nodes and edge.id not in old_edges:
            leaving[edge.from_node].append(edge)
    split = {}
    for first in after.edges:
        whole = old_edges.get(first.id)
        if whole and whole.km and first.to_node in leaving and first.from_node == whole.from_node:
            chains, seen = [[first]], {first.id}
            for chain in chains:
                end, km = chain[-1].to_node, sum(edge.km for edge in chain)
                if end == whole.to_node and abs(km - whole.km) < 0.01 * whole.km:
                    split[whole.id] = tuple(chain)
                    break
                chains += [[*chain, edge] for edge in leaving.get(end, ()) if edge.id not in seen]
                seen.update(edge.id for edge in leaving.get(end, ()))
    return split


def _cars_turning(road: _Road, onto: _Road, rank: int, change: float) -> int:
    """Count the cars that take a change from one road to the next, in either direction."""
    before, after = (
        len({n + step for n in here.passages for step in (-1, 1)}.intersection(there.passages))
        for here, there in zip(road.counts, onto.counts, strict=True)
    )
    return before + after if rank else after - before if change > 0 else before - after


def _direction(road: _Road) -> tuple[str, str]:
    """Give a road's ends in the direction in which its cars change more, or else are more."""
    (forward, backward), (new_forward, new_backward) = (
        (count.forward, len(count.passages) - count.forward) for count in road.counts
    )
    ends = road.edge.from_node, road.edge.to_node
    is_forward = (abs(new_forward - forward), forward) >= (abs(new_backward - backward), backward)
    return ends if is_forward else ends[::-1]


def _stretch(nodes: tuple[str, ...], roads: list[_Road]) -> Stretch:
    # Of the roads that change most, one stands for the longest run with the same cars.
    largest = max(abs(road.change()[1]) for road in roads)
    alike = defaultdict(list)
    for road in roads:
        if abs(road.change()[1]) == largest:
            alike[len(road.counts[0].passages)].append(road)
    run = max(alike.values(), key=lambda run: sum(road.edge.km for road in run))
    peak = max(run, key=lambda road: road.edge.km)
    before, after = (
        RoadUse(
            len(peak.counts[side].passages),
            peak.counts[side].people,
            sum(road.counts[side].minutes for road in roads),
            sum(road.counts[side].tolls for road in roads),
        )
        for side in (0, 1)
    )
    ids = tuple(name for road in roads for name in road.ids)
    both_ways = 0 < sum(count.forward for count in peak.counts) < before.cars + after.cars
    return Stretch(nodes, tuple(road.edge for road in roads), ids, before, after, both_ways)


def _size(roads: list[_Road]) -> tuple[float, float]:
    minutes = sum(road.counts[1].minutes - road.counts[0].minutes for road in roads)
    tolls = sum(road.counts[1].tolls - road.counts[0].tolls for road in roads)
    return round(abs(minutes), 6), abs(tolls)
