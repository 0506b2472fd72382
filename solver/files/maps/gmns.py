"""Reading a GMNS folder: nodes, links, and the tables of units, geometry, lanes and uses."""

import math
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from statistics import median
from typing import Any

from ...model import MOST_ITEMS, Edge, InputError, Node, Toll, show
from ..imported import Imported
from . import own_columns, units
from .building import USUAL_SPEED, Guesses, finished, laid_out, number
from .globe import Point, bends_of, line_length, look_like_degrees, parse_line
from .gmns_out import WRITTEN_BY
from .gmns_tables import Record, Uses, find, in_row, records
from .own_columns import is_true

_NOT_FOR_CARS = re.compile(r"(?i)side ?walk|cross ?walk|bike|cycle|foot|pedestrian|rail|steps")


def read(folder: Path, guesses: Guesses) -> Imported:
    return _Reader(folder, guesses).read()


def _unit_by_twin(links: Iterable[dict[str, Any]]) -> units.Unit | None:
    """Assignment programs repeat each length in miles, which beats a schematic's coordinates."""
    for link in links:
        if link.get("length") and (miles := number(link.get("vdf_length_mi", 0), "vdf_length_mi")):
            for name, km in units.KM_PER.items():
                if math.isclose(link["length"] * km, miles * units.KM_PER["miles"], rel_tol=0.02):
                    return units.Unit(name, "the column vdf_length_mi shows it")
    return None


class _Reader:
    def __init__(self, folder: Path, guesses: Guesses) -> None:
        self._folder, self._guesses, self._uses = folder, guesses, Uses(folder)
        self._config = next((record for _, record in records(folder, "config")), {})
        self._is_own = self._config.get("written_by") == WRITTEN_BY
        self._warnings: list[str] = []
        self._nodes, self._is_placed = self._read_nodes()
        self._left_out, self._counts = Counter[str](), Counter[str]()
        crs, points = self._config.get("crs", ""), [(n.x, n.y) for n in self._nodes.values()]
        self._on_globe = bool(re.search(r"(?i)4326|4269|wgs.?84$|crs84", crs))
        if not crs and points:
            self._on_globe = look_like_degrees(points)
        self._on_globe &= self._is_placed and all(abs(x) <= 360 and abs(y) <= 90 for x, y in points)

    def read(self) -> Imported:
        links, config = self._read_links(), self._config
        unit = units.Unit("km", "as this program wrote them")
        if not self._is_own:
            stated = [(link["length"], link["drawn"]) for _, link in links if "length" in link]
            declared, short = (
                units.unit_named(config.get(k, "")) for k in ("long_length", "short_length")
            )
            in_metres = re.search(
                r"\b(32[67]\d\d|269\d\d|258\d\d|3857|27700)\b", config.get("crs", "")
            )
            unit = units.decide(declared, stated, self._on_globe, "metres" if in_metres else short)
            unit = unit if declared else _unit_by_twin(link for _, link in links) or unit
        speed = config.get("speed", "").lower()
        in_mph = speed.startswith(("mph", "mi")) if speed else unit.name in ("miles", "feet")
        scales = [
            link["length"] / link["drawn"]
            for _, link in links
            if link.get("length") and link["drawn"]
        ]
        km_per_unit = 1 if self._on_globe else unit.km * (median(scales) if scales else 1)
        pairs, lanes, edges = (
            {(link["from_node_id"], link["to_node_id"]) for _, link in links},
            self._lanes(),
            [],
        )
        for row, link in links:
            with in_row("link", row):
                self._counts["measured"] += "length" not in link
                km = link["length"] * unit.km if "length" in link else link["drawn"] * km_per_unit
                edges.append(
                    self._edge(link, km, units.KM_PER["miles"] if in_mph else 1, pairs, lanes)
                )
        how = "as declared" if speed else "going by the lengths"
        summary = [
            str(unit),
            f"Speeds are in {'mph' if in_mph else 'km/h'}: {how}.",
            *self._notes(),
        ]
        used = {node for edge in edges for node in (edge.from_node, edge.to_node)}
        nodes = [node for node in self._nodes.values() if node.id in used or self._is_own]
        self._left_out["nodes with no road for cars"] = len(self._nodes) - len(nodes)
        if not self._is_placed:
            nodes, sentence = laid_out(nodes, edges)
            summary.append(sentence)
        name = config.get("dataset_name") or self._folder.absolute().name
        found = finished(
            name,
            nodes,
            edges,
            summary,
            on_globe=self._on_globe,
            left_out=+self._left_out,
            credit=config.get("map_credit"),
        )
        found.warnings += self._warnings
        found.flows, found.lacks = find(self._folder, "demand"), {"hov"} & (+self._counts).keys()
        return found

    def _notes(self) -> list[str]:
        notes = {
            "measured": "{:,} links have no length, and were measured from their coordinates.",
            "no speed": f"{{:,}} links have no speed, and were given {USUAL_SPEED} km/h.",
            "undeclared": "{:,} links do not say whether they are directed, and were taken to be.",
            "cents": "{:,} tolls are in cents, and were divided by 100.",
        }
        lines = [note.format(self._counts[key]) for key, note in notes.items() if self._counts[key]]
        return lines + self._guesses.summary({*+self._counts})

    def _read_nodes(self) -> tuple[dict[str, Node], bool]:
        rows = records(self._folder, "node", ("node_id",), MOST_ITEMS["nodes"], self._warnings)
        places = {(record.get("x_coord"), record.get("y_coord")) for _, record in rows}
        nodes, is_placed = {}, len(places) > 1 or self._is_own
        for row, record in rows:
            with in_row("node", row):
                x, y = (
                    number(record[key], key) if is_placed else 0 for key in ("x_coord", "y_coord")
                )
                if (name := record["node_id"]) in nodes:
                    raise InputError(f"node_id {show(name)} is there twice; ids must be unique")
                through = is_true(record.get("through", True))
                nodes[name] = Node(name, x, y, name=record.get("name"), through=through)
        return nodes, is_placed

    def _read_links(self) -> list[tuple[int, dict[str, Any]]]:
        """Those open to some cars, each with its `people`, `shape` and `drawn` length."""
        shapes = {
            r.get("geometry_id"): r.get("geometry") for _, r in records(self._folder, "geometry")
        }
        links, ends = [], ("from_node_id", "to_node_id")
        for row, record in records(self._folder, "link", ends, MOST_ITEMS["edges"], self._warnings):
            with in_row("link", row):
                if (people := self._fewest_people(record)) is None:
                    self._left_out["links that are not for cars"] += 1
                    continue
                for key in ends:
                    if record[key] not in self._nodes:
                        raise InputError(f"{key} is {show(record[key])}; it must be in node.csv")
                start, end = (
                    (self._nodes[record[key]].x, self._nodes[record[key]].y) for key in ends
                )
                text = record.get("geometry") or shapes.get(record.get("geometry_id", ""))
                shape: tuple[Point, ...] = ()
                if text and "(" in text and self._is_placed:
                    shape = bends_of(parse_line(text), start, end)
                link: dict[str, Any] = {
                    "link_id": f"link {row}",
                    **record,
                    "people": people,
                    "shape": shape,
                }
                link["drawn"] = line_length([start, *shape, end], self._on_globe)
                if "length" in record:
                    link["length"] = number(record["length"], "length")
                links.append((row, link))
        return links

    def _fewest_people(self, record: Record) -> int | None:
        if "allowed_uses" in record:
            return self._uses.fewest_people(record["allowed_uses"])
        return None if _NOT_FOR_CARS.search(record.get("facility_type", "")) else 1

    def _lanes(self) -> dict[str, int]:
        """For each link with a lane kept for fuller cars: the people that it needs."""
        lanes: dict[str, int] = {}
        for _, lane in records(self._folder, "lane"):
            people, link = (
                self._uses.fewest_people(lane.get("allowed_uses", "")),
                lane.get("link_id", ""),
            )
            if people and people > 1:
                lanes[link] = min(people, lanes.get(link, people))
        return lanes

    def _edge(
        self,
        link: dict[str, Any],
        km: float,
        kmh: float,
        pairs: set[tuple[str, str]],
        lanes: dict[str, int],
    ) -> Edge:
        name, ends, counts = (
            link["link_id"],
            (link["from_node_id"], link["to_node_id"]),
            self._counts,
        )
        if "directed" in link:
            one_way = is_true(link["directed"])
        else:  # A dir_flag of 0 marks an undirected link, or else only one without geometry.
            one_way = link.get("dir_flag") != "0" or ends[::-1] in pairs
            counts["undeclared"] += one_way
        if self._is_own:
            minutes, marks = number(link["minutes"], "minutes"), own_columns.lane_and_toll(link)
        else:
            speed = number(link.get("free_speed", 0), "free_speed") * kmh
            counts["no speed"] += not speed
            km, minutes, marks = round(km, 6), round(60 * km / (speed or USUAL_SPEED), 6), {}
            if people := link["people"] if link["people"] > 1 else lanes.get(name):
                marks["hov"] = self._guesses.lane(people, minutes, link["people"] > 1)
                counts["hov"] += 1
            if fee := number(link.get("toll") or link.get("vdf_toll", 0), "toll"):
                in_cents = "cent" in self._config.get("currency", "").lower()
                marks["toll"] = Toll(fee / 100 if in_cents else fee)
                counts["cents"] += in_cents
        return Edge(
            name,
            *ends,
            km,
            minutes,
            one_way=one_way,
            name=link.get("name"),
            shape=link["shape"],
            **marks,
        )
