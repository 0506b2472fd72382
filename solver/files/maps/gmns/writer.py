"""Writing a map as a GMNS folder."""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any

from ....model import Edge, InputError, Scenario, hov_rules, is_closure
from ...cells import csv_bytes
from ...disk import read_start, write_folder
from ...globe import line_text
from .. import own_columns
from .time_of_day_writer import time_of_day_tables

FASTEST = 200  # km/h, the highest speed that GMNS allows

_LINK = "link_id", "name", "from_node_id", "to_node_id", "directed", "dir_flag", "geometry"
_LINK_VALUES = "length", "free_speed", "facility_type", "allowed_uses", *own_columns.KEYS
_FACILITY_TYPES = {"motorway": "freeway", "main": "arterial", "street": "local", "ferry": "ferry"}


def write(scenario: Scenario, folder: Path) -> None:
    """Write the map's tables into a folder, replacing all of an earlier export or none of it."""
    rules = [hov for edge in scenario.edges for hov in hov_rules(edge)]
    needed = sorted({2, *(hov.min_people for hov in rules if not is_closure(hov))} - {1})

    def uses(people: int) -> str:
        return "auto" if people == 1 else ", ".join(f"hov{n}" for n in needed if n >= people)

    def lane_uses(edge: Edge) -> str:
        return uses(edge.hov.min_people if edge.hov and not edge.hov.only else 1)

    def link_values(edge: Edge) -> dict[str, Any]:
        people = edge.hov.min_people if edge.hov and edge.hov.only else 1
        return {
            "length": edge.km,
            "free_speed": _speed(edge),
            "facility_type": _FACILITY_TYPES.get(edge.road_class or "", ""),
            "allowed_uses": "none" if is_closure(edge.hov) else uses(people),
            **own_columns.extra_columns(edge),
        }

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
        "written_by": own_columns.WRITTEN_BY,
    }
    # A general lane is listed beside each HOV lane, or the link would read as HOV-only.
    lanes = [
        (edge.id, number, text)
        for edge in scenario.edges
        if any(not hov.only for hov in hov_rules(edge))
        for number, text in ((1, lane_uses(edge)), (2, uses(1)))
    ]
    tables: dict[str, list[Any]] = {
        "config": [settings.keys(), settings.values()],
        "node": [
            ("node_id", "name", "x_coord", "y_coord", "through"),
            *((n.id, n.name or "", n.x, n.y, int(n.through)) for n in scenario.nodes),
        ],
        "link": [(*_LINK, *_LINK_VALUES), *_links(scenario, link_values)],
        "lane": [
            ("lane_id", "link_id", "lane_num", "allowed_uses"),
            *((number, *lane) for number, lane in enumerate(lanes, 1)),
        ],
        "use_definition": [
            ("use", "persons_per_vehicle", "pce"),
            ("sov", 1, 1),
            *((f"hov{people}", people, 1) for people in needed),
        ],
        "use_group": [("use_group", "uses"), ("auto", f"sov, {uses(2)}")],
    }
    if scenario.periods or _has_our_periods(folder):  # Those of an earlier export must go.
        firsts = {lane[0]: number for number, lane in enumerate(lanes, 1) if lane[1] == 1}
        tables |= time_of_day_tables(scenario, link_values, lane_uses, firsts)
    files = {f"{name}.csv": csv_bytes(rows, for_people=False) for name, rows in tables.items()}
    _refuse_other_network(folder, files)
    write_folder(folder, files)


def _has_our_periods(folder: Path) -> bool:
    path = folder / "link_tod.csv"
    return path.is_file() and b"hov_time" in read_start(path)


def _refuse_other_network(folder: Path, names: Collection[str]) -> None:
    """Refuse a folder that has a table which we would replace and did not write."""
    config = folder / "config.csv"
    if config.is_file() and b"written_by" in read_start(config):
        return
    if any(path.name.lower() in names for path in folder.glob("*")):
        raise InputError(f"{folder}: it holds another program's network; choose a new folder")


def _links(
    scenario: Scenario, link_values: Callable[[Edge], dict[str, Any]]
) -> Iterator[list[Any]]:
    points = {node.id: (node.x, node.y) for node in scenario.nodes}
    for edge in scenario.edges:
        line = line_text([points[edge.from_node], *edge.shape, points[edge.to_node]])
        values = link_values(edge)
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
    """Return a speed that GMNS allows. The exact time is in a column of its own."""
    return round(min(60 * edge.km / edge.minutes, FASTEST), 3) if edge.minutes else ""
