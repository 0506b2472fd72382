"""Reading a TNTP network, with the node, flow and trips files that lie beside it."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ....analysis.wording import listed
from ....model import Conditions, Edge, InputError, Node, Toll, check_count, show
from ...disk import read_bytes
from ...globe import Point
from ...imported import Imported, named
from ..building import Guesses, build_map, lay_out, parse_number
from ..crs import locate
from ..headers import Vocabulary, unit_in
from ..link_table import Amounts, LinkTable
from ..options import MapChoices, MapOptions
from ..road_classes import road_class
from ..unit_inference import check_speeds, guess_warnings, infer_units, toll_unit
from ..units import Unit
from .text import (
    Readme,
    TntpText,
    file_beside,
    network_name,
    networks_in,
    read_readme,
    read_text,
    split_header,
    split_rows,
    unit_in_prose,
)

_ENDS = {
    "from node": "init_node init tail tail_node from from_node_id a_node start_node source origin",
    "to node": "term_node term head head_node to to_node_id b_node end_node target destination",
}
_LINKS = Vocabulary(
    {
        **_ENDS,
        "capacity": "capacity total_capacity cap",
        "length": "length distance dist len",
        "time": "free_flow_time fftt fft ftime ff_time free_flow_travel_time travel_time t0",
        "b": "b alpha",
        "power": "power beta",
        "speed": "speed speed_limit ff_speed free_flow_speed free_speed",
        "toll": "toll tolls fee charge price",
        "type": "link_type type facility_type road_class",
        "name": "name street_name road_name",
        # Known only so that a header without tabs is split at the right words.
        "other": "critical_speed lanes number_of_lanes link_id id",
    }
)
_NODES = Vocabulary(
    {
        "node": "node node_id id n node_number",
        "x": "x x_coord lon long lng longitude easting",
        "y": "y y_coord lat latitude northing",
    }
)
_FLOWS = Vocabulary({**_ENDS, "volume": "volume flow vol"})
_STANDARD_ORDER = [
    *("init node", "term node", "capacity", "length", "free flow time"),
    *("b", "power", "speed", "toll", "link type"),
]
_README_HEADINGS = {"length": "distance", "time": "time", "speed": "speed", "toll": "cost"}


def choices(path: Path, options: MapOptions) -> MapChoices:
    """Return the network's columns, for a preview."""
    links = _links(read_text(_network(path)), options)
    keys = tuple(key for key in _LINKS.keys if key != "other")
    columns = (c if c.key in keys else replace(c, key=None) for c in links.choices())
    return MapChoices(columns=tuple(columns), keys=keys)


def read(path: Path, guesses: Guesses, options: MapOptions) -> Imported:
    """Read the network that `path` is, holds or lies beside. Each link is a one-way road."""
    path = _network(path)
    text, readme = read_text(path), read_readme(path)
    links = _links(text, options)
    _check_whole(text, links)
    count, ids = len(links), _leave_out_closed(links)
    ends = list(zip(_nodes_in(links, "from node"), _nodes_in(links, "to node"), strict=True))
    numbers = sorted({node for pair in ends for node in pair})
    check_count("nodes", len(numbers))
    points, source = _points(path, numbers)
    coordinates = locate(list(points.values()), "", options.crs)
    drawn = [coordinates.length([points[a], points[b]]) for a, b in ends] if points else []

    # A time of "inf" comes of dividing by a length of zero.
    finite = ["" if "inf" in cell.lower() else cell for cell in links.texts("time")]
    lengths, times, speeds, tolls = (
        _declared(links.amounts(key, finite if key == "time" else None), text, readme)
        for key in ("length", "time", "speed", "toll")
    )
    units = infer_units(lengths, times, speeds, drawn, options, drawn_is_km=coordinates.has_scale)
    fee_unit = toll_unit(_checked_cents(tolls), units.length, options, may_be_cents=True)
    free_times = times.in_unit(units.time) if units.trusts_times else [None] * len(links)
    delays, congestion = _delays(path, links, ends, is_peak=bool(options.peak_hours))
    has_flows, peaks = bool(file_beside(path, "flows?")), options.peak_hours
    if peaks and not has_flows:
        raise InputError("it has no flow file, so it can have no peak (--peak-hours)")

    edges, used_speeds = [], False
    columns = lengths.in_unit(units.length), free_times, speeds.in_unit(units.speed)
    labels = links.names("name"), links.texts("type"), tolls.in_unit(fee_unit)
    for position, (km, minutes, kmh, name, kind, fee) in enumerate(
        zip(*columns, *labels, strict=True)
    ):
        try:
            if km is None:
                raise InputError(f"{links.header('length')} is empty; it must be a number")
            if minutes is None:
                if km and not kmh:
                    raise InputError("the link has no finite time, and no speed")
                minutes, used_speeds = 60 * km / (kmh or 1), True
            free, congested = round(minutes, 6), round(minutes * delays[position], 6)
            peak = Conditions(minutes=congested) if peaks and congested != free else None
            edges.append(
                Edge(
                    ids[position],
                    str(ends[position][0]),
                    str(ends[position][1]),
                    km=round(km, 6),
                    minutes=free if peaks else congested,
                    by_period={each.id: peak for each in peaks} if peak else None,
                    one_way=True,
                    name=name or None,
                    toll=Toll(round(fee, 6)) if fee else None,
                    road_class=road_class(readme.link_types.get(kind, kind)),
                )
            )
        except InputError as error:
            raise links.error(position, error) from None

    used = [units.length, *[units.time] * any(time is not None for time in free_times)]
    used += [units.speed] * used_speeds + [fee_unit] * bool(tolls.positive())
    summary = [*map(str, used), congestion, *[f"Coordinates are from {source}."] * bool(points)]
    summary += coordinates.summary
    warnings = [*filter(None, [text.warning]), *coordinates.warnings, *units.warnings]
    warnings += _header_warnings(text, links) + guess_warnings(used)
    check_speeds(edges, options, summary, warnings)

    first = parse_number(text.metadata.get("FIRST THRU NODE") or 1, "FIRST THRU NODE")
    placed = coordinates.convert(list(points.values())) or [(0, 0)] * len(numbers)
    nodes = [Node(str(n), *xy, through=n >= first) for n, xy in zip(numbers, placed, strict=True)]
    if closed := sum(not node.through for node in nodes):
        summary.append(f"{closed:,} zones are closed to through traffic.")
    if not points:
        nodes, sentence = lay_out(nodes, edges)
        summary.append(sentence)
    toll_file = file_beside(path, "tolls?")
    unused = [each.header for each in links.choices() if each.key in (None, "other")]
    found = build_map(
        network_name(path),
        nodes,
        edges,
        summary,
        on_globe=coordinates.on_globe,
        periods=peaks,
        left_out={"links with no capacity, speed or time": count - len(edges)},
        not_read={
            f"other columns ({listed(unused, 6)})": len(unused),
            f"toll files ({toll_file and toll_file.name})": int(bool(toll_file)),
        },
    )
    return replace(
        found,
        warnings=warnings,
        flows=file_beside(path, "trips"),
        options={"peak_hours"} if has_flows else set(),
    )


def _network(path: Path) -> Path:
    """Return the network file that a folder, or another file of its network, stands for."""
    if not path.is_dir() and not re.search(r"(?i)(nodes?|trips|flows?|tolls?)([_\W]|$)", path.stem):
        return path
    networks = networks_in(path if path.is_dir() else path.parent)
    if path in networks or not networks:
        return path
    if len(networks) > 1:
        names = ", ".join(network.name for network in networks)
        raise InputError(f"there are {len(networks)} TNTP networks ({names}); name one's file")
    return networks[0]


def _table(
    text: TntpText,
    vocabulary: Vocabulary,
    standard: list[str],
    required: tuple[str, ...],
    chosen: Mapping[str, str | None] | None = None,
) -> LinkTable:
    """Return the rows under the nearest header that has the `required` keys, or the `standard`."""
    rows, headers = split_rows(text), standard
    width = max((len(cells) for _, cells in rows), default=0)
    for line in [*reversed(text.comments[-30:]), text.metadata.get("ORIGINAL HEADER", "")]:
        names = split_header(line, vocabulary)
        matching = vocabulary.match(names)
        if not all(key in matching for key in required) or len(matching) < 3:
            continue
        known = [n for n, name in enumerate(names) if vocabulary.find(name)]
        # With more names than cells, unknown words may be parts of one name.
        if len(names) <= width or known[: width + 1] == list(range(len(known[: width + 1]))):
            headers = names
        elif known != list(range(len(known))) and not _is_in_order(names, standard, vocabulary):
            raise InputError(
                f"the header {show(line)} has {len(names)} names for {width} columns; "
                "part its names with tabs"
            )
        else:
            headers = [name for name in names if vocabulary.find(name)]
        break
    return LinkTable(headers, rows, vocabulary, "line", chosen)


def _is_in_order(names: list[str], standard: list[str], vocabulary: Vocabulary) -> bool:
    """Return whether the known names are the first of the standard ones, in their order."""
    keys, usual = ([m.key for m in map(vocabulary.find, each) if m] for each in (names, standard))
    return keys == usual[: len(keys)]


def _links(text: TntpText, options: MapOptions) -> LinkTable:
    check_count("edges", len(text.lines) - 1)
    links = _table(text, _LINKS, _STANDARD_ORDER, tuple(_ENDS), options.columns)
    # Every network has these columns, so a name that is not known in their place is theirs.
    for column, key in enumerate(("capacity", "length", "time"), 2):
        header = links.headers[column] if column < len(links.headers) else ""
        is_free = header and not _LINKS.find(header) and header not in options.columns
        if is_free and key not in links and column not in links.matching.values():
            links.matching[key] = column
    return links


def _header_warnings(text: TntpText, links: LinkTable) -> list[str]:
    """Return a warning if columns were taken by their position, under names that are not known."""
    by_position = [
        f"{links.header(key)} as {key}"
        for key in ("length", "time")
        if key in links and not links.is_chosen(key) and not _LINKS.find(links.header(key))
    ]
    if links.headers is _STANDARD_ORDER and text.comments and links.rows:
        if abs(len(split_header(text.comments[-1], _LINKS)) - len(links.rows[0][1])) < 2:
            by_position = ["all of them in the standard order"]
    remedy = "If that is wrong, match the columns (--column)."
    return [
        f"Columns with unknown headers were read by position: {listed(by_position)}. {remedy}"
    ] * bool(by_position)


def _check_whole(text: TntpText, links: LinkTable) -> None:
    """Refuse a network that lacks a column or is cut off, and a row that lacks cells."""
    for keys in (("from node",), ("to node",), ("length",), ("time", "speed")):
        if not any(key in links for key in keys):
            raise InputError(
                f"none of its columns ({', '.join(links.headers)}) is known as the {keys[0]}; "
                "match the columns (--column)"
            )
    declared = text.metadata.get("NUMBER OF LINKS", "")
    if re.fullmatch("[0-9]{1,9}", declared) and int(declared) > len(links):
        raise InputError(f"it declares {declared} links but has {len(links):,}, as if cut off")
    needed = [key for key in (*_ENDS, "length", "time") if key in links]
    least = 1 + max(links.matching[key] for key in needed)
    for position, (_, cells) in enumerate(links.rows):
        if len(cells) < least:
            wanted = ", ".join(links.headers[:least])
            raise links.error(position, f"{show(' '.join(cells))} must have {wanted}")


def _leave_out_closed(links: LinkTable) -> list[str]:
    """Drop the closed directions that Visum exports as zeros. Return the others' ids."""
    capacities, positions = links.numbers("capacity"), list(range(len(links)))
    if any(capacities):
        cells = zip(capacities, links.texts("time"), links.texts("speed"), strict=True)
        is_closed = [c == 0 and not (t + s).strip("0.,") and bool(s) for c, t, s in cells]
        positions = [position for position in positions if not is_closed[position]]
        links.keep(positions)
    return [str(position + 1) for position in positions]


def _nodes_in(table: LinkTable, key: str) -> list[int]:
    values = table.numbers(key)
    for position, value in enumerate(values):
        if value is None or value != int(value):
            found = show(table.texts(key)[position])
            raise table.error(
                position, f"{table.header(key)} is {found}; it must be a whole number"
            )
    return [int(value or 0) for value in values]


def _declared(amounts: Amounts, text: TntpText, readme: Readme) -> Amounts:
    """Give a column without a unit the one that the rest of the file, or the README, states."""
    quantity = amounts.quantity
    for line in (text.metadata.get("ORIGINAL HEADER", ""), *text.comments[-30:]):
        for header in split_header(line, _LINKS):
            match = _LINKS.find(header)
            if match and match.key == quantity.name and (unit := unit_in(header, quantity)):
                amounts.declared = amounts.declared or Unit(quantity, unit, "as declared")
    stated = [f"{tag}: {value}" for tag, value in text.metadata.items()] + text.comments[-30:]
    if not amounts.declared and (unit := unit_in_prose("\n".join(stated), quantity)):
        amounts.declared = Unit(quantity, unit, "as declared")
    heading = _README_HEADINGS[quantity.name]
    words = readme.units.get(heading) or readme.units.get(quantity.name, "")
    unit = quantity.unit_named(words) or unit_in_prose(readme.text, quantity)
    if not amounts.declared and unit:
        amounts.declared = Unit(quantity, unit, f"as declared in {readme.name}")
    return amounts


def _checked_cents(tolls: Amounts) -> Amounts:
    """A README's "Cost: cents" may not mean the toll column. No toll is a fraction of a cent."""
    unit, fees = tolls.declared, tolls.positive()
    if unit and unit.name == "cents" and unit.reason != "as declared" and fees and max(fees) < 5:
        reason = f"cents are declared, but the highest would then be {max(fees):g} cents"
        tolls.declared = Unit(unit.quantity, "whole", reason, True)
    return tolls


def _points(network: Path, wanted: list[int]) -> tuple[dict[int, Point], str]:
    """Return the coordinates of the `wanted` nodes, and the name of the file that has them."""
    path = file_beside(network, "nodes?") or file_beside(
        network, "nodes?|coordinates", (".geojson",)
    )
    if path is None:
        return {}, ""
    with named(path.name):
        points = _geojson_points(path) if path.suffix.lower() == ".geojson" else _node_file(path)
        if missing := [node for node in wanted if node not in points]:
            raise InputError(f"it lacks node {missing[0]}, which a link ends at")
    return {node: points[node] for node in wanted}, path.name


def _node_file(path: Path) -> dict[int, Point]:
    table = _table(read_text(path), _NODES, ["node", "x", "y"], ("node", "x", "y"))
    points = {}
    columns = _nodes_in(table, "node"), table.numbers("x"), table.numbers("y")
    for position, (node, x, y) in enumerate(zip(*columns, strict=True)):
        if x is None or y is None:
            raise table.error(position, f"node {node} must have an x and a y")
        points[node] = x, y
    return points


def _geojson_points(path: Path) -> dict[int, Point]:
    try:
        points = {}
        for feature in json.loads(read_bytes(path))["features"]:
            x, y = map(float, feature["geometry"]["coordinates"][:2])
            if not math.isfinite(x + y):
                raise ValueError("a coordinate is not finite")
            values = {key.lower(): value for key, value in feature["properties"].items()}
            key = next((key for key in ("id", "node_id") if key in values), "node")
            points[int(values[key])] = x, y
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError) as e:
        raise InputError(f"it must be GeoJSON points, each with an id ({e})") from None
    return points


def _delays(
    network: Path, links: LinkTable, ends: list[tuple[int, int]], *, is_peak: bool
) -> tuple[list[float], str]:
    """Return the factor by which traffic slows each link, and a sentence for the summary.

    It is the link's own BPR curve at the flow file's volume. That file's cost is not used, as it
    may include tolls and distance.
    """
    factors, path = [1.0] * len(links), file_beside(network, "flows?")
    if path is None:
        return factors, "Times are those of free flow, as there is no flow file."
    volumes: dict[tuple[int, int], list[float]] = {}
    with named(path.name):
        flows = _table(read_text(path), _FLOWS, ["from", "to", "volume"], (*_ENDS, "volume"))
        columns = _nodes_in(flows, "from node"), _nodes_in(flows, "to node")
        for tail, head, volume in zip(*columns, flows.numbers("volume"), strict=True):
            volumes.setdefault((tail, head), []).append(max(volume or 0, 0))
    curves = zip(*map(links.numbers, ("capacity", "b", "power")), strict=True)
    for position, (capacity, b, power) in enumerate(curves):
        if (waiting := volumes.get(ends[position])) and capacity and capacity > 0:
            with links.at(position):
                factors[position] += (b or 0) * (waiting.pop(0) / capacity) ** (power or 0)
    when = " in the peak, and of free flow outside it" * is_peak
    return (
        factors,
        f"Times are congested{when}: each link's own delay curve, at the volume in {path.name}.",
    )
