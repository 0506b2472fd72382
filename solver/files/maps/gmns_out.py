"""Writing a map as a GMNS folder."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ...model import Edge, InputError, Scenario
from ..cells import csv_bytes
from ..disk import check_writable, make_folder, read_start, write_atomically
from . import own_columns
from .globe import line_text

WRITTEN_BY = "ridesharing"

_LINK = "link_id", "name", "from_node_id", "to_node_id", "directed", "dir_flag", "geometry"
_LINK_VALUES = "length", "free_speed", "allowed_uses", *own_columns.KEYS


def write(scenario: Scenario, folder: Path) -> None:
    config = folder / "config.csv"
    if (folder / "link.csv").exists() and not (
        config.exists() and b"written_by" in read_start(config)
    ):
        raise InputError(f"{folder}: it holds another program's network; choose a new folder")
    needed = sorted({2, *(edge.hov.min_people for edge in scenario.edges if edge.hov)} - {1})

    def uses(people: int) -> str:
        return "auto" if people == 1 else ", ".join(f"hov{n}" for n in needed if n >= people)

    settings = {
        "dataset_name": scenario.name or "",
        "short_length": "meter",
        "long_length": "kilometer",
        "speed": "kph",
        "crs": 4326 if scenario.coordinates == "lonlat" else "local",
        "geometry_field_format": "wkt",
        "version_number": 0.96,
        "id_type": "string",
        "map_credit": scenario.map_credit or "",
        "written_by": WRITTEN_BY,
    }
    lanes = [edge for edge in scenario.edges if edge.hov and not edge.hov.only]
    tables: dict[str, list[Any]] = {
        "config": [settings.keys(), settings.values()],
        "node": [
            ("node_id", "name", "x_coord", "y_coord", "through"),
            *((n.id, n.name or "", n.x, n.y, int(n.through)) for n in scenario.nodes),
        ],
        "link": [(*_LINK, *_LINK_VALUES), *_links(scenario, uses)],
        "lane": [
            ("lane_id", "link_id", "lane_num", "allowed_uses"),
            *((n, e.id, 1, uses(e.hov.min_people)) for n, e in enumerate(lanes, 1) if e.hov),
        ],
        "use_definition": [
            ("use", "persons_per_vehicle", "pce"),
            ("sov", 1, 1),
            *((f"hov{people}", people, 1) for people in needed),
        ],
        "use_group": [("use_group", "uses"), ("auto", f"sov, {uses(2)}")],
    }
    files = {
        folder / f"{name}.csv": csv_bytes(rows, for_people=False) for name, rows in tables.items()
    }
    make_folder(folder)
    for path in files:
        check_writable(path)
    for path, content in files.items():
        write_atomically(path, content)


def _links(scenario: Scenario, uses: Callable[[int], str]) -> Iterator[list[Any]]:
    points = {node.id: (node.x, node.y) for node in scenario.nodes}
    for edge in scenario.edges:
        line = line_text([points[edge.from_node], *edge.shape, points[edge.to_node]])
        values = {
            "length": edge.km,
            "free_speed": _speed(edge),
            "allowed_uses": uses(edge.hov.min_people if edge.hov and edge.hov.only else 1),
            **own_columns.written(edge),
        }
        ends = edge.from_node, edge.to_node
        yield [
            edge.id,
            edge.name or "",
            *ends,
            int(edge.one_way),
            1,
            line,
            *(values.get(k, "") for k in _LINK_VALUES),
        ]


def _speed(edge: Edge) -> float | str:
    """GMNS allows up to 200. The true time is in a column of its own."""
    return round(min(60 * edge.km / edge.minutes, 200), 3) if edge.minutes else ""
