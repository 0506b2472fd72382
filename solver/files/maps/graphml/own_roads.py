"""Reading the roads of our own export, which may have been edited in another program since."""

import math
from dataclasses import replace

from ....model import Edge, InputError, show
from ...globe import Point
from .. import own_columns
from ..building import parse_number
from .graph import GraphEdge


def own_roads(edges: list[GraphEdge], lines: list[list[Point]]) -> tuple[list[Edge], list[str]]:
    """Return the roads in the order in which they were written, and any warnings.

    A two-way road was written as two edges. If one is gone or differs, what is left is one-way.
    """
    directions: dict[str, list[tuple[GraphEdge, Edge]]] = {}
    warnings: list[str] = []
    for edge, line in sorted(zip(edges, lines, strict=True), key=lambda each: _position(each[0])):
        road, length = _road(edge, line), edge.attributes.get("length")
        directions.setdefault(road.id, []).append((edge, road))
        metres = parse_number(length, f"{edge}: length") if length else 1000 * road.km
        if not warnings and not math.isclose(metres, 1000 * road.km, rel_tol=1e-4):
            warnings.append(
                f"On some roads, such as {show(road.id)}, length and km disagree. km was used."
            )
    roads = []
    for name, ((edge, road), *others) in directions.items():
        if road.one_way:  # A road that was made one-way keeps the direction it was drawn in.
            others = [each for each in others if not _position(each[0])[1]]
        elif mirrors := [each for each in others if _mirrors(road, *each)]:
            others.remove(mirrors[0])
        else:
            road = replace(road, one_way=edge.is_directed)
        roads.append(road)
        roads += [
            replace(other, id=f"{name} ({count})", one_way=other_edge.is_directed)
            for count, (other_edge, other) in enumerate(others, 2)
        ]
    if any(r.one_way and not e.is_directed for each in directions.values() for e, r in each):
        warnings.append(
            "The graph was made undirected, so oneway roads may have been turned round."
        )
    return roads, warnings


def _position(edge: GraphEdge) -> tuple[float, bool]:
    rank = parse_number(edge.attributes.get("rank") or math.inf, f"{edge}: rank")
    return rank, own_columns.is_true(edge.attributes.get("reversed"))


def _road(edge: GraphEdge, line: list[Point]) -> Edge:
    values = edge.attributes
    name = values.get("road") or f"{edge.source}-{edge.target}"
    try:
        km, minutes = (parse_number(values.get(key), key) for key in ("km", "minutes"))
        others = own_columns.read_extra_columns(values)
        others["by_period"] = own_columns.read_by_period(values.get("by_period", ""))
    except InputError as error:
        raise InputError(f"road {show(name)}: {error}") from None
    return Edge(
        *(name, edge.source, edge.target, km, minutes),
        one_way=own_columns.is_true(values.get("oneway")),
        name=values.get("name") or None,
        shape=tuple(line[1:-1]),
        **others,
    )


def _mirrors(road: Edge, edge: GraphEdge, other: Edge) -> bool:
    turned = replace(other, from_node=other.to_node, to_node=other.from_node)
    return road == replace(turned, shape=other.shape[::-1]) or (
        not edge.is_directed and road == other
    )
