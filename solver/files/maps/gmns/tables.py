"""The tables of a GMNS folder, and the columns that each is read for."""

import re
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from ....model import MOST_ITEMS, InputError
from ...cells import unguarded
from ...disk import read_bytes
from ...imported import named
from ...tables.table import read_table
from ..headers import Vocabulary, plain
from ..link_table import LinkTable
from ..times_of_day import WEEKDAYS
from ..uses import Uses, split_uses
from .paired_columns import as_directed_rows

_MOST_ROWS = 2_000_000
_USES = "allowed_uses allowed_use allow_uses vdf_allowed_uses vdf_allowed_uses1 modes"
_WHEN = {"time day": "time_day", "time set": "timeday_id time_day_id"}

# Beside GMNS's own names are those of osm2gmns, DTALite, TAPLite and AequilibraE.
VOCABULARIES = {
    "node": Vocabulary(
        {
            "id": "node_id",
            "x": "x_coord x longitude lon",
            "y": "y_coord y latitude lat",
            "name": "name",
            "through": "through",
            "type": "node_type",
            "centroid": "is_centroid",
            "zone": "zone_id",
        }
    ),
    "link": Vocabulary(
        {
            "id": "link_id road_link_id",
            "name": "name",
            "from node": "from_node_id a_node",
            "to node": "to_node_id b_node",
            "directed": "directed",
            "dir flag": "dir_flag",
            "length": "length distance",
            "speed": "free_speed free_flow_speed speed speed_limit",
            "time": "minutes vdf_fftt vdf_fftt1 fftt free_flow_time travel_time",
            "toll": "toll vdf_toll vdf_toll1",
            "uses": _USES,
            "type": "facility_type link_type_name link_type highway",
            "lanes": "lanes",
            "geometry": "geometry wkt",
            "geometry id": "geometry_id",
            "tunnel": "tunnel",
            "length in miles": "vdf_length_mi",
            "speed in mph": "vdf_free_speed_mph",
        }
    ),
    "geometry": Vocabulary({"id": "geometry_id", "geometry": "geometry"}),
    "lane": Vocabulary({"id": "lane_id", "link": "link_id", "uses": _USES}),
    "link_tod": Vocabulary(
        {
            "link": "link_id road_link_id",
            **_WHEN,
            "speed": "free_speed free_flow_speed speed speed_limit",
            "lanes": "lanes",
            "uses": _USES,
            "toll": "toll",
        }
    ),
    "lane_tod": Vocabulary({"lane": "lane_id", **_WHEN, "uses": _USES}),
    "time_set_definitions": Vocabulary(
        {
            "id": "timeday_id time_day_id",
            "start": "start_time",
            "end": "end_time",
            **dict.fromkeys((*WEEKDAYS, "from minute", "to minute"), ""),
        }
    ),
    "use_group": Vocabulary({"group": "use_group", "uses": "uses"}),
    "use_definition": Vocabulary(
        {"use": "use", "people": "persons_per_vehicle", "letter": "mode_id"}
    ),
    "mode_type": Vocabulary({"use": "mode_type", "people": "occ person_occupancy"}),
    "config": Vocabulary(
        dict.fromkeys(
            (
                *("dataset_name", "long_length", "short_length", "speed", "crs", "currency"),
                *("map_credit", "written_by"),
            ),
            "",
        )
    ),
}
_REQUIRED = {
    "node": {"id": "node_id"},
    "link": {"from node": "from_node_id", "to node": "to_node_id"},
}
_NOT_READ = {
    "movement": "turn movements and restrictions",
    "movement_tod": "turn movements by time of day",
    "link_tod": "changes to links by time of day",
    "lane_tod": "changes to lanes by time of day",
    "segment": "segments of links",
    "segment_lane_tod": "changes to segments' lanes by time of day",
    "segment_tod": "changes to segments by time of day",
    "signal_controller": "traffic signals",
}


def recognises(path: Path, start: bytes) -> bool:
    """Return whether a path is a folder, or one of the tables that stand for their folder."""
    return path.is_dir() or bool(re.fullmatch(r"(?i)(nodes?|links?|config)\.csv", path.name))


def ids_in(table: LinkTable, key: str) -> list[str]:
    """Return ids or names, without the apostrophe that keeps a spreadsheet from running one."""
    return [unguarded(c, digits=False) if c[:1] == "'" else c for c in table.names(key)]


class GmnsFolder:
    """Finds and reads a folder's tables, and collects the warnings that they give."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.warnings: list[str] = []
        try:
            self._files = {file.name.lower(): file for file in sorted(path.iterdir(), reverse=True)}
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from error

    def file(self, name: str) -> Path | None:
        """Return a table's file, in whatever letter case it is named.

        Failing that, the only node or link table with a prefix, such as am_link.csv, will do.
        """
        found = self._files.get(f"{name}.csv") or self._files.get(f"{name}s.csv")
        if found or name not in _REQUIRED:
            return found
        pattern = re.compile(rf"[^.].*[_ -]{name}s?\.csv")
        fits = [file for each, file in self._files.items() if pattern.fullmatch(each)]
        return fits[0] if len(fits) == 1 else None

    def table(
        self,
        name: str,
        chosen: Mapping[str, str | None] | None = None,
        other_numbers: Sequence[str] = (),
    ) -> LinkTable:
        """Return a table. One that is optional may be missing or blank, and then has no rows."""
        vocabulary, path = VOCABULARIES[name], self.file(name)
        if name in _REQUIRED and path is None:
            raise InputError(f"there is no {name}.csv; a GMNS folder has node.csv and link.csv")
        if path is None or (name not in _REQUIRED and not self._count_lines(path)):
            return LinkTable((), (), vocabulary, "row")
        most = {"node": MOST_ITEMS["nodes"], "link": MOST_ITEMS["edges"]}.get(name, _MOST_ROWS)
        with named(path.name):
            found = read_table(path, vocabulary.find, most)
            row_name = f"{path.name}, row"
            # A header that is repeated further down is no row.
            rows = [
                row for row in found.rows if list(map(str.strip, row[1][:2])) != found.headers[:2]
            ]
            table = LinkTable(
                *as_directed_rows(found.headers, rows), vocabulary, row_name, chosen, other_numbers
            )
        self.warnings += [f"{path.name}: {warning}" for warning in found.warnings]
        return table

    def require_columns(self, name: str, table: LinkTable) -> None:
        """Refuse a node or link table without the columns that identify its rows."""
        for key, header in _REQUIRED[name].items():
            if key not in table:
                raise InputError(f"{name}.csv: it has no column {header}")

    def config(self) -> dict[str, str]:
        """Return the settings in config.csv that are not empty."""
        table = self.table("config")
        if len(table) > 1:
            self.warnings.append(f"config.csv has {len(table)} rows; only the fullest was read.")
            filled = [sum(map(bool, map(str.strip, cells))) for _, cells in table.rows]
            table.keep([max(range(len(table)), key=lambda n: (filled[n], n))])
        return {key: cells[0] for key in table.matching if any(cells := table.names(key))}

    def uses(self, hov_people: int) -> Uses:
        """Return the reader of `allowed_uses`, with the uses and groups that the folder defines."""
        table = self.table("use_group")
        pairs = zip(table.texts("group"), table.texts("uses"), strict=True)
        groups = {plain(group): split_uses(uses) for group, uses in pairs}
        people, letters = {}, {}
        for table in (self.table("mode_type"), self.table("use_definition")):
            columns = table.texts("use"), table.texts("people"), table.texts("letter")
            for use, persons, letter in zip(*columns, strict=True):
                if count := re.match(r"[0-9]{1,3}", persons):
                    people[plain(use)] = int(count[0])
                if len(letter) == 1:
                    letters[letter] = plain(use)
        return Uses(hov_people, groups, people, letters)

    def has_any(self, names: Collection[str]) -> bool:
        """Return whether any of these tables has a row."""
        return any(self._count_lines(path) > 1 for path in filter(None, map(self.file, names)))

    def not_read(self, read: Collection[str]) -> dict[str, int]:
        """Count the rows of the tables that could bear on a plan and are not among those `read`."""
        files = {what: self.file(name) for name, what in _NOT_READ.items() if name not in read}
        return {
            f"{what} ({path.name})": max(self._count_lines(path) - 1, 0)
            for what, path in files.items()
            if path
        }

    @staticmethod
    def _count_lines(path: Path) -> int:
        with named(path.name):
            lines = read_bytes(path).splitlines()
        return sum(bool(line.strip(b"\0\xef\xbb\xbf\xff\xfe,; \t")) for line in lines)
