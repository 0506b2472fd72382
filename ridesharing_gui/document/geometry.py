"""Holds the positions of the nodes and roads on a flat map, as arrays."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver import Edge, Node, Scenario
from solver.analysis import names_of
from solver.model import ever_has

from .road_classes import RoadClass, SpeedClasses

Array = NDArray[Any]

_KM_PER_DEGREE = 111.195
_SERIAL_NUMBER = re.compile(r"-?\d{6,}")


class Projection(NamedTuple):
    """Maps a file's coordinates to a flat map, on which a unit is as long in every direction.

    Longitude and latitude get an equirectangular projection about the map's middle, which is true
    at a city's scale.
    """

    lonlat: bool = False
    longitude: float = 0.0
    latitude: float = 0.0

    @classmethod
    def of(cls, scenario: Scenario) -> "Projection":
        if scenario.coordinates != "lonlat" or not scenario.nodes:
            return cls(scenario.coordinates == "lonlat")
        middle = float(np.median([node.y for node in scenario.nodes]))
        return cls(True, scenario.nodes[0].x, max(-89.0, min(middle, 89.0)))

    @property
    def _km_east(self) -> float:
        return _KM_PER_DEGREE * math.cos(math.radians(self.latitude))

    def to_map(self, points: Any) -> Array:
        xy = np.array(points, float).reshape(-1, 2)
        if self.lonlat:
            xy[:, 0] = ((xy[:, 0] - self.longitude + 180) % 360 - 180) * self._km_east
            xy[:, 1] = (xy[:, 1] - self.latitude) * _KM_PER_DEGREE
        return xy

    def to_degrees(self, points: Array) -> Array:
        """Return the longitudes and latitudes of points. Longitudes count on beyond 180."""
        degrees: Array = points / (self._km_east, _KM_PER_DEGREE) + (self.longitude, self.latitude)
        return degrees

    def from_degrees(self, degrees: Array) -> Array:
        """Do the reverse of `to_degrees`."""
        points: Array = (degrees - (self.longitude, self.latitude)) * (
            self._km_east,
            _KM_PER_DEGREE,
        )
        return points

    def to_file(self, point: Array) -> tuple[float, float]:
        x, y = map(float, point)
        if not self.lonlat:
            return round(x, 6), round(y, 6)
        longitude = (self.longitude + x / self._km_east + 180) % 360 - 180
        return round(longitude, 7), round(self.latitude + y / _KM_PER_DEGREE, 7)


def is_serial_number(item_id: str) -> bool:
    """Tell whether an id is a long number, as OpenStreetMap's are, which tells a reader nothing."""
    return _SERIAL_NUMBER.fullmatch(item_id) is not None


class MapGeometry:
    """The nodes and the roads' straight segments, as arrays for drawing and picking.

    Edge e is segment_count[e] segments, from first_segment[e]. After `patch`, removed items keep
    their rows, with NaN for their positions.
    """

    def __init__(
        self,
        nodes: Sequence[Node],
        edges: Sequence[Edge],
        projection: Projection,
        spacing: float = 0,
        speed_classes: SpeedClasses | None = None,
    ) -> None:
        self.nodes, self.edges, self.projection = list(nodes), list(edges), projection
        self.version = 0  # the patches so far
        self.layout_version = 0  # those that moved, renamed or reclassed a road
        self.has_names = any(edge.name for edge in edges)
        self.descriptions: dict[str, str] = {}  # of the nodes that have only a serial number
        self.node_index = {node.id: index for index, node in enumerate(nodes)}
        self.edge_index = {edge.id: index for index, edge in enumerate(edges)}
        self.node_xy = projection.to_map([(node.x, node.y) for node in nodes])
        self.closed = np.array([not node.through for node in nodes], bool)
        # These two tell of any time of day. `road_conditions` has each time, and keeps its tables.
        self.is_hov = np.array([edge.hov is not None for edge in edges], bool)
        self.is_toll = np.array([edge.toll is not None for edge in edges], bool)
        self.tables_by_time: dict[str | None, Array] = {}
        timed = [index for index, edge in enumerate(edges) if edge.by_period]
        self.is_hov[timed] = [ever_has(edges[index], "hov") for index in timed]
        self.is_toll[timed] = [ever_has(edges[index], "toll") for index in timed]
        self.is_one_way = np.array([edge.one_way for edge in edges], bool)
        self.is_tunnel = np.array([edge.tunnel for edge in edges], bool)
        # Two opposite one-way roads share a centre line, and each is drawn on its right of it.
        self.twin = np.full(len(edges), -1)

        ends = [(self.node_index[e.from_node], self.node_index[e.to_node]) for e in edges]
        self.end_nodes = np.array(ends, int).reshape(-1, 2)
        self.speed_classes = speed_classes or SpeedClasses.of(edges)
        is_connector = self.closed[self.end_nodes].any(axis=1)
        self.road_class = self.speed_classes.classify(edges, is_connector)
        tails, heads = self.node_xy[self.end_nodes.T]
        self.length = np.hypot(*(heads - tails).T)  # as the file draws it
        drawn = self.length[self.length > 0]
        self.spacing = spacing or (float(np.median(drawn)) if len(drawn) else 1.0)
        bends = self._separate_parallels(ends, tails, heads)
        for index, edge in enumerate(edges):
            if edge.shape:
                bends[index] = projection.to_map(edge.shape)
                line = np.vstack([tails[index], bends[index], heads[index]])
                self.length[index] = np.hypot(*np.diff(line, axis=0).T).sum()
        self._cut_into_segments(tails, heads, bends)
        self.extent = float(np.hypot(*np.ptp(self.node_xy, axis=0))) if nodes else 1.0
        self.km_per_unit, self.to_scale = self._scale()
        # About how far apart the roads of each class or a higher one lie.
        lengths = np.bincount(self.road_class, self.length, len(RoadClass)) + 1e-9
        self.class_spacing = self.spacing * lengths.sum() / np.cumsum(lengths[::-1])[::-1]

    def position(self, node: str) -> Array:
        point: Array = self.node_xy[self.node_index[node]]
        return point

    def place(self, node: str) -> str:
        """Name a node for a reader: by its name, its id, or for a serial number by its street."""
        name = self.nodes[self.node_index[node]].name
        if name or not is_serial_number(node):
            return name or node
        if node not in self.descriptions:
            self.descriptions[node] = self._describe(node)
        return self.descriptions[node]

    def class_of(self, edge: Edge) -> int:
        return int(self.road_class[self.edge_index[edge.id]])

    def edge(self, name: str) -> Edge:
        return self.edges[self.edge_index[name]]

    def segments_of(self, edge: str) -> range:
        index = self.edge_index[edge]
        first = self.first_segment[index]
        return range(first, first + self.segment_count[index])

    def edges_at(self, nodes: Iterable[str]) -> list[Edge]:
        chosen = np.zeros(len(self.nodes) + 1, bool)  # The last is for the edges that are gone.
        chosen[[self.node_index[node] for node in nodes]] = True
        touching = chosen[self.end_nodes[:, 0]] | chosen[self.end_nodes[:, 1]]
        return [self.edges[index] for index in np.flatnonzero(touching)]

    def points_of(self, refs: Iterable[tuple[str, str]]) -> Array:
        """The positions of these nodes, and the corners of these edges."""
        nodes, segments = [], list[int]()
        for kind, name in refs:
            if kind == "node" and name in self.node_index:
                nodes.append(self.node_index[name])
            elif kind == "edge" and name in self.edge_index:
                segments += self.segments_of(name)
        return np.vstack([self.node_xy[nodes], self.starts[segments], self.ends[segments]])

    def _describe(self, node: str) -> str:
        """Name a node after the nearest named road, or without any by its position."""
        index = self.node_index[node]
        if self.has_names:
            for edge in np.flatnonzero(self.end_nodes.ravel() == index) // 2:
                if names := names_of(self.edges[edge]):
                    return f"Near {names[-1]}"
            away = np.hypot(*(self.node_xy - self.node_xy[index]).T)
            nearness = np.append(away, np.inf)[self.end_nodes].min(axis=1)
            near = np.flatnonzero(nearness < 30 * self.spacing)
            for edge in near[np.argsort(nearness[near], kind="stable")]:
                if names := names_of(self.edges[edge]):
                    return f"Near {names[-1]}"
        found = self.nodes[index]
        return f"{found.y:.5f}, {found.x:.5f}" if self.projection.lonlat else node

    def _separate_parallels(
        self, ends: list[tuple[int, int]], tails: Array, heads: Array
    ) -> dict[int, Array]:
        """Bends that bow roads between the same two nodes apart, and open up loops."""
        groups: dict[tuple[int, int], list[int]] = {}
        for index, (tail, head) in enumerate(ends):
            if not self.edges[index].shape:
                groups.setdefault((min(tail, head), max(tail, head)), []).append(index)
        bends = {}
        for (low, high), members in groups.items():
            if low == high:
                for rank, index in enumerate(members):
                    loop = np.array([(1, 0.4), (1, 1), (0.4, 1)]) * self.spacing * (rank + 2) / 10
                    bends[index] = tails[index] + loop
            elif len(members) > 1:
                for rank, group in enumerate(self._parallel_groups(members, ends, low)):
                    for index in group if rank else ():
                        along = heads[index] - tails[index]
                        side = 1 if (rank % 2 == 1) == (ends[index][0] == low) else -1
                        bow = np.array([-along[1], along[0]]) * 0.11 * side * ((rank + 1) // 2)
                        bends[index] = tails[index] + bow + np.outer([0.18, 0.82], along)
        return bends

    def _parallel_groups(
        self, members: list[int], ends: list[tuple[int, int]], low: int
    ) -> list[list[int]]:
        groups = [[index] for index in members if not self.is_one_way[index]]
        one_way = [index for index in members if self.is_one_way[index]]
        forward = [index for index in one_way if ends[index][0] == low]
        backward = [index for index in one_way if ends[index][0] != low]
        for pair in zip_longest(forward, backward):
            groups.append([index for index in pair if index is not None])
            if len(groups[-1]) == 2:
                self.twin[groups[-1]] = groups[-1][::-1]
        return groups

    def _cut_into_segments(self, tails: Array, heads: Array, bends: dict[int, Array]) -> None:
        counts = np.ones(len(tails), int)
        counts[list(bends)] += np.array([len(points) for points in bends.values()], int)
        self.first_segment, self.segment_count = np.cumsum(counts) - counts, counts
        self.segment_edge = np.repeat(np.arange(len(tails)), counts)
        self.starts, self.ends = tails[self.segment_edge], heads[self.segment_edge]
        self.label_segment = self.first_segment.copy()  # each edge's longest
        for index, points in bends.items():
            first, end = self.first_segment[index], self.first_segment[index] + counts[index]
            self.starts[first + 1 : end], self.ends[first : end - 1] = points, points
            lengths = np.hypot(*(self.ends[first:end] - self.starts[first:end]).T)
            self.label_segment[index] += lengths.argmax()

    def _scale(self) -> tuple[float, bool]:
        """Km per unit, and whether the roads agree on it well enough for a scale bar."""
        km = np.array([0 if edge.km_typed else edge.km for edge in self.edges], float)
        measured = (self.length > 0) & (km > 0)
        if self.projection.lonlat or not measured.any():
            return 1.0, True
        low, middle, high = np.percentile(km[measured] / self.length[measured], [20, 50, 80])
        return 1.0 if abs(middle - 1) < 0.01 else float(middle), bool(high < 1.5 * low)
