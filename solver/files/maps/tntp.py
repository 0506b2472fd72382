"""TNTP networks, with the node and flow files that lie beside them."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ...model import Edge, InputError, Node, Toll, check_count, show
from ..disk import FilePath, read_bytes
from ..imported import Imported, named
from ..tables.decoding import decode
from . import units
from .building import finished, laid_out, number
from .globe import Point, line_length, look_like_degrees

_COLUMNS = (
    "init node",
    "term node",
    "capacity",
    "length",
    "free flow time",
    "b",
    "power",
    "speed",
    "toll",
)


def networks_in(folder: Path) -> list[Path]:
    return [
        path for path in sorted(folder.iterdir()) if re.search(r"(?i)net\.(tntp|txt)$", path.name)
    ]


def lines_of(path: FilePath) -> tuple[dict[str, str], list[tuple[int, str]]]:
    """The metadata, with the comments under "~"; and the other lines, with their numbers."""
    metadata, lines = {"~": ""}, []
    for row, line in enumerate(map(str.strip, decode(read_bytes(path), None)[0].splitlines()), 1):
        if tag := re.match(r"<([^>]*)>(.*)", line):
            metadata[tag[1].upper()] = tag[2].strip()
        elif line.startswith("~"):
            metadata["~"] += line
        elif line.strip("; \t"):
            lines.append((row, line))
    return metadata, lines


def read(path: Path) -> Imported:
    metadata, lines = lines_of(path)
    check_count("edges", len(lines))
    links = list(_rows(lines, _COLUMNS, 5))
    if metadata.get("NUMBER OF LINKS", "").isdigit() and int(metadata["NUMBER OF LINKS"]) > len(
        links
    ):
        raise InputError(
            f"it declares {metadata['NUMBER OF LINKS']} links but has {len(links):,}, as if cut off"
        )
    header = (metadata.get("ORIGINAL HEADER", "") + metadata["~"]).lower()

    def declared(column: str) -> str:
        found = re.search(rf"(?:{column})\w*\s*[(\[]([^)\]]*)", header)
        return found[1] if found else ""

    numbers = sorted({int(node) for _, link in links for node in link[:2]})
    points, source = _points(path, numbers)
    on_globe = bool(points) and look_like_degrees(list(points.values()))
    drawn = [
        (link[3], line_length([points[int(n)] for n in link[:2]], on_globe))
        for _, link in links
        if points
    ]
    unit = units.decide(units.unit_named(declared("length")), drawn, on_globe)
    time_unit = {"h": "hours", "s": "seconds"}.get(declared("time|fftt")[:1], "minutes")
    minutes_per = {"hours": 60, "seconds": 1 / 60, "minutes": 1}[time_unit]
    how = "as declared" if declared("time|fftt") else "assumed, as nothing says"
    summary = [
        str(unit),
        f"Times are in {time_unit}: {how}.",
        *[f"Coordinates are from {source}."] * bool(points),
    ]
    volumes, in_cents = _volumes(path, summary), "cent" in declared("toll")

    edges = []
    for count, (row, (tail, head, capacity, length, time, b, power, _, fee)) in enumerate(links, 1):
        try:
            if (flows := volumes.get((tail, head))) and capacity > 0:
                time *= 1 + b * (max(flows.pop(0), 0) / capacity) ** power
            toll = Toll(fee / 100 if in_cents else fee) if fee else None
            amounts = round(length * unit.km, 6), round(time * minutes_per, 6)
            edges.append(
                Edge(str(count), str(int(tail)), str(int(head)), *amounts, one_way=True, toll=toll)
            )
        except (InputError, ArithmeticError) as error:
            raise InputError(f"line {row}: {error}") from None
    first = number(metadata.get("FIRST THRU NODE", 1), "FIRST THRU NODE")
    nodes = [Node(str(n), *points.get(n, (0, 0)), through=n >= first) for n in numbers]
    if closed := sum(not node.through for node in nodes):
        summary.append(f"{closed:,} zones are closed to through traffic.")
    if not points:
        nodes, sentence = laid_out(nodes, edges)
        summary.append(sentence)
    found = finished(_stem(path) or path.stem, nodes, edges, summary, on_globe=on_globe)
    return replace(found, flows=_beside(path, r"trips\.(tntp|txt)"))


def _stem(path: Path) -> str:
    return re.sub(r"(?i)[_-]?net$", "", path.stem)


def _beside(path: Path, ending: str) -> Path | None:
    pattern = rf"(?i){re.escape(_stem(path))}[_-]?{ending}"
    return next(
        (each for each in sorted(path.parent.iterdir()) if re.fullmatch(pattern, each.name)), None
    )


def _rows(
    lines: list[tuple[int, str]], columns: tuple[str, ...], least: int
) -> Iterator[tuple[int, list[float]]]:
    """A first line of words is a header."""
    for row, line in lines[1:] if lines and lines[0][1][0].isalpha() else lines:
        words = re.sub(r"[;:]", " ", line).split()
        try:
            if len(words) < least:
                raise InputError(f"{show(line)} must have {', '.join(columns[:least])}")
            values = list(map(number, words, columns))
            if not all(abs(value) < 1e15 for value in values):
                raise InputError(f"{show(line)} must have only finite numbers")
        except InputError as error:
            raise InputError(f"line {row}: {error}") from None
        yield row, values + [0] * (len(columns) - len(values))


def _points(network: Path, wanted: list[int]) -> tuple[dict[int, Point], str]:
    path = _beside(network, r"nodes?\.(tntp|txt)") or _beside(
        network, r"(nodes?|coordinates)\.geojson"
    )
    if path is None:
        return {}, ""
    with named(path.name):
        if path.suffix.lower() == ".geojson":
            points = _geojson_points(path)
        else:
            points = {
                int(n): (x, y) for _, (n, x, y) in _rows(lines_of(path)[1], ("node", "x", "y"), 3)
            }
        if missing := [node for node in wanted if node not in points]:
            raise InputError(f"it lacks node {missing[0]}, which a link ends at")
    return {node: points[node] for node in wanted}, path.name


def _geojson_points(path: Path) -> dict[int, Point]:
    try:
        points = {}
        for feature in json.loads(read_bytes(path))["features"]:
            x, y, *_ = feature["geometry"]["coordinates"]
            values = {key.lower(): value for key, value in feature["properties"].items()}
            points[int(values["id" if "id" in values else "node"])] = float(x), float(y)
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"it must be GeoJSON points, each with an id ({error})") from None
    return points


def _volumes(network: Path, summary: list[str]) -> dict[tuple[float, float], list[float]]:
    """A flow file's own cost may include tolls and distance, so times are worked out from these."""
    volumes: dict[tuple[float, float], list[float]] = {}
    if path := _beside(network, r"flow\.(tntp|txt)"):
        with named(path.name):
            for _, (tail, head, volume) in _rows(lines_of(path)[1], ("from", "to", "volume"), 3):
                volumes.setdefault((tail, head), []).append(volume)
    summary.append(
        f"Times are congested: each link's own delay curve, at the volume in {path.name}."
        if path
        else "Times are those of free flow, as there is no flow file."
    )
    return volumes
