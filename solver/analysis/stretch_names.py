"""Names a stretch of road as a planner would: by its roads, its cross streets or its ends."""

import re
from collections import defaultdict
from collections.abc import Iterable

from ..model import Edge, Node, Scenario, ever_has
from .stretches import Stretch

_LEAST_SHARE = 0.2  # of a stretch's length, for a road's name to be part of the stretch's
_DATABASE_ID = re.compile(r"\d{7}")  # Nobody numbers places by hand with so many digits.
_COPY_NUMBER = re.compile(r" \(\d+\)$")  # It tells apart imported places of one name.
_PARTS_OF_MAP = (
    ("south-west", "south", "south-east"),
    ("west", "centre", "east"),
    ("north-west", "north", "north-east"),
)


class StretchNamer:
    """Names the stretches of these scenarios' maps. The last scenario's names prevail."""

    def __init__(self, scenarios: Iterable[Scenario]) -> None:
        self._nodes: dict[str, Node] = {}
        self._road_names: dict[str, list[str]] = defaultdict(list)  # at each node
        self._is_osm = False
        for scenario in scenarios:
            self._nodes.update((node.id, node) for node in scenario.nodes)
            self._is_osm |= "OpenStreetMap" in (scenario.map_credit or "")
            for edge in scenario.edges:
                if edge.name:
                    self._road_names[edge.from_node].append(edge.name)
                    self._road_names[edge.to_node].append(edge.name)

    def name(self, stretch: Stretch) -> tuple[str, str]:
        """Say which road it is and which part, such as "I 83" and "from Gay Street to Exit 6"."""
        lengths: dict[str, float] = defaultdict(float)
        for road in stretch.roads:
            if road.name:
                lengths[road.name] += road.km
        longest = sorted(lengths, key=lengths.__getitem__, reverse=True)[:2]
        names = [n for n in lengths if n in longest and lengths[n] >= _LEAST_SHARE * stretch.km]
        what = " and ".join(names) or _kind_of_road(stretch)
        start, end = (self._end(node, names) for node in (stretch.nodes[0], stretch.nodes[-1]))
        middle = stretch.nodes[len(stretch.nodes) // 2]
        if start and end and start != end:
            if not names and (start + end).isdecimal():  # A model's node numbers say little.
                what = f"{what} in the {self._part_of_map(middle)}"
            return what, f"from {start} to {end}"
        if start or end:
            return what, f"{'at' if start == end else 'from' if start else 'to'} {start or end}"
        return what, f"in the {self._part_of_map(middle)}"

    def _end(self, node: str, own_names: list[str]) -> str:
        """Name an end by its place, or where that only repeats roads' names, by a cross street."""
        place, roads = self._nodes[node].name, self._road_names.get(node, [])
        if place and place != node and not any(name in place for name in (*roads, *own_names)):
            return _COPY_NUMBER.sub("", place).removeprefix("Near ") if self._is_osm else place
        if cross_street := next((name for name in roads if name not in own_names), None):
            return cross_street
        is_meaningless = self._is_osm or _DATABASE_ID.search(node)
        return "" if is_meaningless else place or node

    def _part_of_map(self, node: str) -> str:
        def third(axis: str) -> int:
            values = [getattr(each, axis) for each in self._nodes.values()]
            low, high = min(values), max(values)
            at = getattr(self._nodes[node], axis)
            return min(int(3 * (at - low) / (high - low)), 2) if high > low else 1

        return _PARTS_OF_MAP[third("y")][third("x")]


def _kind_of_road(stretch: Stretch) -> str:
    def mostly(roads: Iterable[Edge]) -> bool:
        return sum(road.km for road in roads) > stretch.km / 2

    if mostly(road for road in stretch.roads if ever_has(road, "hov")):
        return "Road with HOV lane"
    if mostly(road for road in stretch.roads if ever_has(road, "toll")):
        return "Toll road"
    for road_class in ("motorway", "ferry"):
        if mostly(road for road in stretch.roads if road.road_class == road_class):
            return road_class.capitalize()
    return "Road"
