"""Parsing OpenStreetMap's XML, PBF and JSON files into the elements that a road map needs."""

import bz2
import gzip
import json
import sys
import zlib
from array import array
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.parsers import expat

from ....model import InputError, show
from ...disk import MOST_BYTES, read_bytes
from ...globe import Point
from ...tables.decoding import decode
from ..building import parse_number
from ..xml_text import xml_text
from .access import CAR_KEYS
from .charges import CHARGE_KEYS

_NODE_KEYS = ("barrier", "toll", "highway", *CHARGE_KEYS, *CAR_KEYS)
_CAR_RESTRICTIONS = {"", "motorcar", "motor_vehicle", "vehicle", "conditional"}
_DECIMALS = 7  # OpenStreetMap stores no more, though JOSM writes more.
# On Windows libosmium opens a file by its name in the system's code page, not in Unicode.
_PATH_ENCODING = "mbcs" if sys.platform == "win32" else "utf-8"


@dataclass
class Way:
    """A way as the file has it: its nodes' ids in order, and its tags."""

    id: int
    nodes: list[int]
    tags: dict[str, str]
    version: int = 0


@dataclass
class Extract:
    """The elements of one file. Those deleted in an editor or in a later version are gone.

    `points` and `node_tags` hold only the nodes of highways and ferry routes. `ferry_routes`
    holds the member ways and the tags of each ferry that is mapped as a relation.
    """

    ways: list[Way] = field(default_factory=list)
    points: dict[int, Point] = field(default_factory=dict)
    node_tags: dict[int, dict[str, str]] = field(default_factory=dict)
    ferry_routes: list[tuple[list[int], dict[str, str]]] = field(default_factory=list)
    turn_restrictions: int = 0
    warnings: list[str] = field(default_factory=list)


def parse(path: Path, file_format: str) -> Extract:
    """Parse a file whose format is "osm" (XML), "pbf" or "json", or raise InputError."""
    collector = _Collector()
    try:
        {"osm": _parse_xml, "pbf": _parse_pbf, "json": _parse_json}[file_format](path, collector)
    except InputError:
        raise
    except (
        expat.ExpatError,
        RuntimeError,
        ValueError,
        OverflowError,
        OSError,
        EOFError,
        zlib.error,
    ) as error:
        raise InputError(f"this is not a whole OpenStreetMap file ({error})") from None
    return collector.finish()


class _Collector:
    """Takes elements in any order. Overpass repeats them, and a history has every version."""

    def __init__(self) -> None:
        self.extract = Extract()
        self._latest: dict[int, Way] = {}
        self._relations: dict[int, tuple[list[int], dict[str, str]]] = {}
        self._deleted_nodes: set[int] = set()
        self._made_ids: dict[Point, int] = {}
        # Most nodes belong to buildings and are dropped at the end, so they are kept compactly.
        self._ids, self._coordinates = array("q"), array("d")

    def add_point(self, node: int | None, lon: Any, lat: Any) -> int:
        """Record where a node lies. One without an id gets the id of its position."""
        try:
            point = float(lon), float(lat)
        except (TypeError, ValueError):
            point = parse_number(lon, f"node {node}: lon"), parse_number(lat, f"node {node}: lat")
        if not (-180 <= point[0] <= 180 and -90 <= point[1] <= 90):
            raise InputError(
                f"node {node}: lat is {show(lat)} and lon is {show(lon)}; they must be degrees, "
                "within 90 and 180 of zero"
            )
        if node is None:
            node = self._made_ids.setdefault(point, -1 - len(self._made_ids))
        self._ids.append(node)
        self._coordinates.extend(point)
        return node

    def add_node(self, node: int, tags: dict[str, str], version: int, deleted: bool) -> None:
        if deleted:
            self._deleted_nodes.add(node)
        elif self._deleted_nodes:
            self._deleted_nodes.discard(node)
        if tags and not tags.keys().isdisjoint(_NODE_KEYS):
            self.extract.node_tags[node] = tags
        elif version:  # Without a version it may be Overpass's copy without tags.
            self.extract.node_tags.pop(node, None)

    def add_way(self, way: Way, deleted: bool) -> None:
        known = self._latest.get(way.id)
        if known and way.version and way.version < known.version:
            return
        if known and (deleted or way.version > known.version > 0):
            known.nodes, known.tags = [], {}
        elif known and (way.nodes == known.nodes or not (way.nodes and known.nodes)):
            known.nodes, known.tags = known.nodes or way.nodes, known.tags | way.tags
            return
        if deleted:
            way.nodes, way.tags = [], {}
        if "building" not in way.tags or "highway" in way.tags:
            self._latest[way.id] = way
            self.extract.ways.append(way)

    def add_relation(
        self, relation: int, ways: list[int], tags: dict[str, str], deleted: bool
    ) -> None:
        if deleted:
            self._relations.pop(relation, None)
        elif _is_ferry(tags) or _is_turn_restriction(tags):
            self._relations[relation] = ways, tags

    def add_remark(self, remark: str) -> None:
        if "error" in remark.lower():
            self.extract.warnings.append(
                f"The download is incomplete, so roads may be missing. Overpass said: "
                f"{' '.join(remark.split())[:300]}"
            )

    def ferry_members(self) -> set[int]:
        return {way for ways, tags in self._relations.values() if _is_ferry(tags) for way in ways}

    def wanted_nodes(self) -> set[int]:
        """Drop the ways that can be no road, and return the nodes of the rest."""
        members = self.ferry_members()
        self.extract.ways = [
            way
            for way in self.extract.ways
            if "highway" in way.tags or _is_ferry(way.tags) or (way.id in members and way.nodes)
        ]
        return {node for way in self.extract.ways for node in way.nodes}

    def finish(self) -> Extract:
        extract, wanted, values = self.extract, self.wanted_nodes(), iter(self._coordinates)
        for node, lon, lat in zip(self._ids, values, values, strict=True):
            if node in wanted:
                extract.points[node] = round(lon, _DECIMALS), round(lat, _DECIMALS)
        for way in extract.ways if self._deleted_nodes else ():
            way.nodes = [node for node in way.nodes if node not in self._deleted_nodes]
        extract.node_tags = {n: tags for n, tags in extract.node_tags.items() if n in wanted}
        extract.ferry_routes = [each for each in self._relations.values() if _is_ferry(each[1])]
        extract.turn_restrictions = len(self._relations) - len(extract.ferry_routes)
        return extract


def _is_ferry(tags: dict[str, str]) -> bool:
    return tags.get("route") in ("ferry", "shuttle_train")


def _is_turn_restriction(tags: dict[str, str]) -> bool:
    """Return whether a relation restricts a turn for cars, and not only for other vehicles."""
    kind, _, vehicle = tags.get("type", "").partition(":")
    vehicles = {f"{key}:".split(":")[1] for key in tags if key.startswith("restriction")}
    return (
        kind == "restriction"
        and vehicle in _CAR_RESTRICTIONS
        and not (vehicles and vehicles.isdisjoint(_CAR_RESTRICTIONS))
    )


def _is_route_member(kind: Any, role: str) -> bool:
    return kind in ("way", "w") and not role.startswith(("platform", "stop"))


class _XmlHandler:
    """Expat's callbacks. osmium would miss JOSM's deletions and Overpass's remarks."""

    def __init__(self, collector: _Collector) -> None:
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self._collector = collector
        self._kind = ""
        self._attributes: dict[str, str] = {}
        self._tags: dict[str, str] = {}
        self._members: list[int] = []
        self._remark: list[str] = []

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "nd" and self._kind == "way":
            node = int(attributes["ref"]) if "ref" in attributes else None
            if "lat" in attributes:
                node = self._collector.add_point(node, attributes["lon"], attributes["lat"])
            # Overpass leaves an empty element for a point outside the box that was asked for.
            self._members.append(0 if node is None else node)
        elif name == "tag":
            self._tags[attributes["k"]] = attributes.get("v", "")
        elif name in ("node", "way", "relation"):
            self._kind, self._attributes, self._tags, self._members = name, attributes, {}, []
        elif name == "member":
            if _is_route_member(attributes.get("type"), attributes.get("role", "")):
                self._members.append(int(attributes["ref"]))
        elif name == "remark":
            self.parser.CharacterDataHandler = self._remark.append
        elif name in ("osmChange", "action"):
            raise InputError("it holds changes to a map, and not a map; it must be an extract")

    def _end(self, name: str) -> None:
        if name == self._kind:
            collector, attributes, self._kind = self._collector, self._attributes, ""
            element, version = int(attributes["id"]), int(attributes.get("version") or 0)
            deleted = attributes.get("action") == "delete" or attributes.get("visible") == "false"
            if name == "node":
                if "lat" in attributes or "lon" in attributes:
                    collector.add_point(element, attributes["lon"], attributes["lat"])
                collector.add_node(element, self._tags, version, deleted)
            elif name == "way":
                collector.add_way(Way(element, self._members, self._tags, version), deleted)
            else:
                collector.add_relation(element, self._members, self._tags, deleted)
            self._tags, self._members = {}, []
        elif name == "remark":
            self.parser.CharacterDataHandler = None
            self._collector.add_remark("".join(self._remark))
            self._remark.clear()


def _unpacked(content: bytes) -> bytes:
    """Return the content of a .gz or .bz2 file, and any other as it is."""
    if not content.startswith((b"\x1f\x8b", b"BZh")):
        return content
    packed = BytesIO(content)
    with bz2.open(packed) if content.startswith(b"BZh") else gzip.open(packed) as file:
        content = file.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(f"it unpacks to over {MOST_BYTES // 10**6} MB, which is the limit")
    return content


def _parse_xml(path: Path, collector: _Collector) -> None:
    text, collector.extract.warnings = xml_text(_unpacked(read_bytes(path)))
    parser = _XmlHandler(collector).parser
    try:
        parser.Parse(text, True)
    except KeyError as error:
        line = parser.CurrentLineNumber
        raise InputError(f"line {line}: an element has no {error.args[0]}; it needs one") from None
    except (ValueError, OverflowError) as error:
        cause = error if isinstance(error, InputError) else f"an id is no whole number ({error})"
        raise InputError(f"line {parser.CurrentLineNumber}: {cause}") from None


def _parse_json(path: Path, collector: _Collector) -> None:
    text, warning = decode(read_bytes(path), None)
    collector.extract.warnings += [warning.replace("CSV ", "")] if warning else []
    document = json.loads(text)
    if not isinstance(document, dict) or not isinstance(document.get("elements"), list):
        raise InputError('it has no list of "elements", as an answer from Overpass has')
    collector.add_remark(str(document.get("remark", "")))
    for place, element in enumerate(document["elements"], 1):
        try:
            _add_json_element(element, collector)
        except (KeyError, TypeError, AttributeError):
            raise InputError(
                f"element {place} is {show(element)}; it must be a node, a way or a relation"
            ) from None


def _add_json_element(element: Any, collector: _Collector) -> None:
    kind, identity, version = element["type"], int(element["id"]), int(element.get("version", 0))
    tags = {key: str(value) for key, value in element.get("tags", {}).items() if value is not None}
    deleted = element.get("visible") is False
    if kind == "node":
        if "lat" in element or "lon" in element:
            collector.add_point(identity, element["lon"], element["lat"])
        collector.add_node(identity, tags, version, deleted)
    elif kind == "way":
        nodes, line = [int(node) for node in element.get("nodes", ())], element.get("geometry", ())
        refs: list[int | None] = [*nodes] or [None] * len(line)
        ids = [
            collector.add_point(node, point["lon"], point["lat"]) if point else 0
            for node, point in zip(refs, line, strict=False)
        ]
        collector.add_way(Way(identity, nodes or ids, tags, version), deleted)
    elif kind == "relation":
        members = element.get("members", ())
        ways = [int(m["ref"]) for m in members if _is_route_member(m["type"], m.get("role", ""))]
        collector.add_relation(identity, ways, tags, deleted)
    elif kind not in ("area", "count"):  # Overpass's own elements say nothing of roads.
        raise KeyError(kind)


def _parse_pbf(path: Path, collector: _Collector) -> None:
    import osmium

    source: Any
    try:
        # The path is absolute, so that no name can be taken for an address or for standard input.
        name: Any = str(path.absolute()).encode(_PATH_ENCODING)
        source = osmium.io.File(name, "pbf")
    except UnicodeEncodeError:  # libosmium cannot name this file. It reads memory more slowly.
        content = read_bytes(path)
        source = osmium.io.FileBuffer(content, "pbf")

    def elements(kind: Any, *filters: Any) -> Any:
        found = osmium.FileProcessor(source, kind)
        for each in filters:
            found.with_filter(each)
        return found

    def add_ways(chosen: Any) -> None:
        for way in elements(osmium.osm.WAY, chosen):
            nodes = [node.ref for node in way.nodes]
            if nodes and way.nodes[0].location.valid():  # The file has locations on its ways.
                for node in way.nodes:
                    if node.location.valid():
                        collector.add_point(node.ref, node.lon, node.lat)
            collector.add_way(Way(way.id, nodes, tags_of(way), way.version), way.deleted)

    def tags_of(element: Any) -> dict[str, str]:
        return {tag.k: tag.v for tag in element.tags}

    for relation in elements(osmium.osm.RELATION):
        tags = tags_of(relation)
        members = relation.members if _is_ferry(tags) else ()
        ways = [member.ref for member in members if _is_route_member(member.type, member.role)]
        collector.add_relation(relation.id, ways, tags, relation.deleted)
    add_ways(osmium.filter.KeyFilter("highway", "route"))
    if members := [way for way in collector.ferry_members() if way > 0]:
        add_ways(osmium.filter.IdFilter(members))
    wanted = collector.wanted_nodes()
    for node in elements(osmium.osm.NODE):
        if node.id in wanted and node.location.valid():
            collector.add_point(node.id, node.lon, node.lat)
            if len(node.tags):
                collector.add_node(node.id, tags_of(node), node.version, node.deleted)
