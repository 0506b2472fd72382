"""Snapping positions to the nearest street, and splitting streets where trips start or end."""

import math
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from statistics import median
from typing import NamedTuple, TypeVar

import numpy as np

from ....analysis.connectivity import Connectivity
from ....model import Edge, InputError, Node, Scenario, split_edge
from ...globe import KM_PER_DEGREE, Point, line_length
from ..values.positions import Position
from .segment_index import Array, SegmentIndex

Degrees = TypeVar("Degrees", float, Array)

NEAR_KM = 0.5  # A longer way to the street is worth a warning.

_FAR_KM = 5  # A position farther from every street is off the map.
_SPLIT_SAVES_KM = 0.05  # A node is used as it is, unless a new one would be so much nearer.
_MOTORWAY_KMH = {True: 80, False: 90}  # for a road without a class, by whether it is one-way


class StreetPoint(NamedTuple):
    """The nearest point of a street to a position. It is at `node`, or else inside `edge`."""

    position: Position
    km: float  # from the position
    point: Point
    node: str | None = None
    edge: Edge | None = None
    bends: int = 0  # how many of the edge's bends come before the point
    share: float = 0  # of the edge's length, before the point
    may_be_motorway: bool = False


class Streets:
    """The parts of a map where a car can stop, and from which it can reach the rest and return."""

    def __init__(self, scenario: Scenario) -> None:
        self._nodes = {node.id: node for node in scenario.nodes}
        self._usable = set(Connectivity(scenario).usable)
        self._longitude = scenario.nodes[0].x
        roads = [edge for edge in scenario.edges if allows_stops(edge)]
        # Without any road, trips can still start and end at the nodes.
        lone = [] if scenario.edges else list(self._nodes)
        self._slow = self._indexed([edge for edge in roads if not _is_fast(edge)], lone)
        self._fast = self._indexed([edge for edge in roads if _is_fast(edge)], [])
        # On a coarse map, a place inside the map can be far from every road.
        self.far_km = max(_FAR_KM, median([edge.km for edge in roads] or [0]) / 2)
        self._found: dict[Position, StreetPoint] = {}

    def nearest(self, position: Position) -> StreetPoint:
        """Return the nearest point of a street. A road that may be a motorway is a last resort."""
        if position not in self._found:
            slow, fast = (self._nearest_in(each, position) for each in (self._slow, self._fast))
            if fast and (not slow or slow.km > fast.km + NEAR_KM):
                slow = fast._replace(may_be_motorway=True)
            if not slow:
                raise InputError("the map has no street where a car can stop; name a place instead")
            self._found[position] = slow
        return self._found[position]

    def line(self, edge: Edge) -> list[Point]:
        """Return a road's points, from one end to the other."""
        start, end = self._nodes[edge.from_node], self._nodes[edge.to_node]
        return [(start.x, start.y), *edge.shape, (end.x, end.y)]

    def _indexed(self, edges: list[Edge], nodes: list[str]) -> "_Index | None":
        owners: list[tuple[Edge | str, int]] = []
        segments: list[tuple[Point, Point]] = []
        for edge in edges:
            ends = [end for end in (edge.from_node, edge.to_node) if end in self._usable]
            if sum(self._nodes[end].through for end in ends) > edge.one_way:
                owners += [(edge, bends) for bends in range(len(edge.shape) + 1)]
                segments += pairwise(self.line(edge))
            else:  # A car could not both reach and leave a node inside this road.
                nodes += ends
        for name in dict.fromkeys(nodes):
            owners.append((name, 0))
            segments.append(((self._nodes[name].x, self._nodes[name].y),) * 2)
        if not segments:
            return None
        points = np.array(segments, float)
        points[:, :, 0] = _wrapped(points[:, :, 0] - self._longitude)
        return _Index(SegmentIndex(points[:, 0], points[:, 1]), owners)

    def _nearest_in(self, index: "_Index | None", position: Position) -> StreetPoint | None:
        if index is None:
            return None
        latitude, longitude = position
        east, scale = _wrapped(longitude - self._longitude), math.cos(math.radians(latitude))
        found = index.segments.nearest(east, latitude, scale)
        owner, bends = index.owners[found.segment]
        if isinstance(owner, str):
            return self._at_node(owner, position)
        line = self.line(owner)
        (x1, y1), (x2, y2) = line[bends : bends + 2]
        point = (
            round(x1 + _wrapped(x2 - x1) * found.share, 7),
            round(y1 + (y2 - y1) * found.share, 7),
        )
        km = km_between(position, point)
        ends = (end for end in (owner.from_node, owner.to_node) if end in self._usable)
        end = min((self._at_node(each, position) for each in ends), key=lambda each: each.km)
        if end.km <= km + _SPLIT_SAVES_KM:
            return end
        share = line_length([*line[: bends + 1], point], True) / line_length(line, True)
        return StreetPoint(position, km, point, None, owner, bends, min(share, 1))

    def _at_node(self, name: str, position: Position) -> StreetPoint:
        point = self._nodes[name].x, self._nodes[name].y
        return StreetPoint(position, km_between(position, point), point, name)


class _Index(NamedTuple):
    segments: SegmentIndex
    owners: list[tuple[Edge | str, int]]  # each segment's edge and number in it, or its node


class StreetSplits:
    """The new nodes that one import puts on streets."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self.nodes: dict[str, Node] = {}
        self._names = {node.name for node in scenario.nodes}
        self._node_ids = _unused_ids("n", scenario.nodes)
        self._cuts: dict[str, list[tuple[float, int, str]]] = {}  # by edge: share, bends and node
        self._one_way: dict[tuple[str, str], list[Edge]] | None = None

    def node_at(self, found: StreetPoint) -> str:
        """Return the id of the node for a point of a street, which is made if need be."""
        edge = found.edge
        if edge is None:
            assert found.node is not None
            return found.node
        cuts = self._cuts.setdefault(edge.id, [])
        others = (self.nodes[name] for _, _, name in cuts)
        km, name = min(
            ((km_between(found.position, (n.x, n.y)), n.id) for n in others), default=(math.inf, "")
        )
        if km <= found.km + _SPLIT_SAVES_KM:
            return name
        name = next(self._node_ids)
        self.nodes[name] = Node(name, *found.point, name=edge.name and self._place_name(edge.name))
        cuts.append((found.share, found.bends, name))
        if opposite := self._opposite(edge):
            mirrored = 1 - found.share, len(edge.shape) - found.bends, name
            self._cuts.setdefault(opposite.id, []).append(mirrored)
        return name

    def split_map(self) -> tuple[tuple[Node, ...], tuple[Edge, ...]]:
        """Return the map's nodes and edges. Those that it had keep their order, and come first."""
        edge_ids, kept, added = _unused_ids("e", self._scenario.edges), [], []
        for edge in self._scenario.edges:
            length = 1.0  # the share of the whole road that `edge` still is
            for share, bends, node in sorted(self._cuts.get(edge.id, ()), reverse=True):
                edge, rest = split_edge(edge, share / (length or 1), bends, node, next(edge_ids))
                added.append(rest)
                length = share
            kept.append(edge)
        return (*self._scenario.nodes, *self.nodes.values()), (*kept, *added)

    def _place_name(self, street: str) -> str:
        """Return a name that no other node has, such as "on Elm Street (2)"."""
        names = (f"on {street}" + f" ({number})" * (number > 1) for number in count(1))
        name = next(each for each in names if each not in self._names)
        self._names.add(name)
        return name

    def _opposite(self, edge: Edge) -> Edge | None:
        """Return the other direction of a street that the map holds as two one-way roads."""
        if not edge.one_way:
            return None
        if self._one_way is None:
            self._one_way = {}
            for each in self._scenario.edges:
                if each.one_way and allows_stops(each):
                    self._one_way.setdefault((each.from_node, each.to_node), []).append(each)
        others = self._one_way.get((edge.to_node, edge.from_node), ())
        return next((e for e in others if e is not edge and e.shape == edge.shape[::-1]), None)


def km_between(position: Position, point: Point) -> float:
    """Return the great-circle distance from a position to a point of the map, by haversines."""
    north, east, x, y = map(math.radians, (*position, *point))
    half = math.sin((y - north) / 2) ** 2
    half += math.cos(north) * math.cos(y) * math.sin((x - east) / 2) ** 2
    return KM_PER_DEGREE * math.degrees(2 * math.asin(min(math.sqrt(abs(half)), 1)))


def allows_stops(edge: Edge) -> bool:
    """Tell whether any car may stop on a road."""
    is_hov_only = edge.hov is not None and edge.hov.only
    return not (edge.road_class in ("motorway", "ferry") or edge.tunnel or is_hov_only)


def _is_fast(edge: Edge) -> bool:
    """Tell whether a road without a class is as fast as a motorway."""
    least = _MOTORWAY_KMH[edge.one_way] - 0.5  # Its minutes may have been rounded.
    return edge.road_class is None and edge.minutes > 0 and edge.km * 60 >= least * edge.minutes


def _wrapped(degrees: Degrees) -> Degrees:
    return (degrees + 180) % 360 - 180


def _unused_ids(prefix: str, items: Sequence[Node | Edge]) -> Iterator[str]:
    taken = {item.id for item in items}
    return (name for n in count(len(items) + 1) if (name := f"{prefix}{n}") not in taken)
