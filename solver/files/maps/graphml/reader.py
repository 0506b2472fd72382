"""Reading a GraphML file as a map: its nodes and coordinates, and the choice of road reader."""

from dataclasses import replace
from pathlib import Path

from ....model import InputError, Node, show
from ...disk import read_bytes
from ...globe import Point, bends_of, parse_line
from ...imported import Imported
from .. import own_columns
from ..building import Guesses, build_map, lay_out, parse_number
from ..crs import Coordinates, locate
from ..options import UNIT_OPTIONS, MapOptions
from ..osm import CREDIT
from ..unit_inference import check_speeds
from .graph import Graph, parse
from .joined_ways import listed
from .measures import measure
from .other_roads import OtherRoads, is_from_osm
from .own_roads import own_roads

_DEGREE_KEYS = ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("long", "lat")


def read(path: Path, guesses: Guesses, options: MapOptions) -> Imported:
    """Import a GraphML file, or raise InputError."""
    graph = parse(read_bytes(path))
    about, warnings = graph.attributes, graph.warnings
    points, lines, system = _geometry(graph, options)
    drawn = [system.length(line) for line in lines] if points else [0.0] * len(lines)
    places = dict(zip(points, system.convert([*points.values()]), strict=True))
    lines = [
        [
            places.get(edge.source, (0, 0)),
            *system.convert(line[1:-1]),
            places.get(edge.target, (0, 0)),
        ]
        for edge, line in zip(graph.edges, lines, strict=True)
    ]
    nodes = [_node(name, values, places.get(name, (0, 0))) for name, values in graph.nodes.items()]
    not_read = {"graphs after the first": graph.other_graphs, "hyperedges": graph.hyperedges}
    left_out, lacks, credit = dict[str, int](), set[str](), about.get("map_credit") or None

    periods = []
    if about.get("written_by") == own_columns.WRITTEN_BY:
        periods = own_columns.read_periods(about.get("periods", ""))
        if units := [name for name in options.names_set() if name in UNIT_OPTIONS]:
            raise InputError(f"--{units[0].replace('_', '-')} does not apply to our own export")
        edges, edit_warnings = own_roads(graph.edges, lines)
        summary = ["Lengths are in km and times in minutes, as this program wrote them."]
        warnings += edit_warnings
    else:
        from_osm, reader = is_from_osm(graph), OtherRoads(graph, guesses)
        measures = measure(
            graph.edges, drawn, options, drawn_is_km=system.has_scale, from_osm=from_osm
        )
        network = reader.read(lines, measures)
        edges, left_out, lacks = network.edges, reader.left_out, network.lacks
        nodes = _merged(nodes, network.nodes, from_osm)
        left_out["nodes on no road for cars"] = len(graph.nodes.keys() - {n.id for n in nodes})
        summary = measures.summary + network.summary
        warnings += measures.warnings + network.warnings
        not_read |= network.not_read
        check_speeds(edges, options, summary, warnings)
        if from_osm:
            credit = CREDIT
            summary += ["A graph holds no turn restrictions.", f"Map data {CREDIT}."]

    if not points:
        nodes, sentence = lay_out(nodes, edges)
        summary.append(sentence)
    found = build_map(
        about.get("name") or path.stem,
        nodes,
        edges,
        system.summary + summary,
        on_globe=system.on_globe,
        left_out=left_out,
        not_read=not_read,
        credit=credit,
        periods=periods,
    )
    return replace(found, warnings=system.warnings + warnings, lacks=lacks)


def _geometry(
    graph: Graph, options: MapOptions
) -> tuple[dict[str, Point], list[list[Point]], Coordinates]:
    """Return the nodes' points and the edges' lines as the file has them, and their system."""

    def lacking(keys: tuple[str, str]) -> list[str]:
        return [n for n, v in graph.nodes.items() if not all(listed(v.get(k, "")) for k in keys)]

    def points_in(keys: tuple[str, str]) -> dict[str, Point]:
        return {
            name: (
                parse_number(v[x], f"node {show(name)}: {x}"),
                parse_number(v[y], f"node {show(name)}: {y}"),
            )
            for x, y in [keys]
            for name, v in graph.nodes.items()
        }

    points, system = dict[str, Point](), Coordinates()
    if not lacking(("x", "y")):
        points = _checked(points_in(("x", "y")))
        system = locate([*points.values()], graph.attributes.get("crs", ""), options.crs)
    has_shapes = bool(points)
    degree_keys = next((keys for keys in _DEGREE_KEYS if not lacking(keys)), None)
    if degree_keys and not system.on_globe:
        points = _checked(points_in(degree_keys))
        has_shapes, system = not has_shapes, locate([*points.values()], "EPSG:4326", None)
    if not points:
        without = min(map(lacking, (("x", "y"), *_DEGREE_KEYS)), key=len)
        if len(without) < len(graph.nodes):
            system.warnings.append(
                f"The coordinates were not used, as {len(without):,} of the {len(graph.nodes):,} "
                f"nodes have none, such as {show(without[0])}."
            )
        return {}, [[] for _ in graph.edges], system
    lines = []
    for edge in graph.edges:
        start, end = points[edge.source], points[edge.target]
        text = edge.attributes.get("geometry", "").strip() if has_shapes else ""
        try:
            line = parse_line(text) if text not in ("", "nan", "None") else []
        except InputError as error:
            raise InputError(f"{edge}: {error}") from None
        if not all(abs(value) < 1e15 for point in line for value in point):
            raise InputError(f"{edge}: geometry is {show(text)}; its numbers must be finite")
        lines.append([start, *bends_of(line, start, end), end])
    return points, lines, system


def _checked(points: dict[str, Point]) -> dict[str, Point]:
    for name, point in points.items():
        Node(name, *point)  # This refuses a coordinate that is not finite, by the node's name.
    return points


def _node(name: str, values: dict[str, str], point: Point) -> Node:
    label = values.get("name") or values.get("label") or None
    return Node(name, *point, name=label, through=own_columns.is_true(values.get("through", True)))


def _merged(nodes: list[Node], built: list[Node], from_osm: bool) -> list[Node]:
    """Give the file's nodes their barriers and, from OpenStreetMap, the names of their streets."""
    by_id = {node.id: node for node in built}
    merged = []
    for node in nodes:
        if other := by_id.pop(node.id, None):
            has_name = node.name and node.name != node.id and listed(node.name)
            name = other.name if from_osm and not has_name else node.name
            merged.append(replace(node, name=name, through=node.through and other.through))
        elif not from_osm:
            merged.append(node)
    return merged + [node if from_osm else replace(node, name=None) for node in by_id.values()]
