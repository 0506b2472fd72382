"""The tables of a GMNS folder, and who may use a link."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...model import InputError
from ..cells import unguarded
from ..imported import named
from ..tables.table import read_table

Record = dict[str, str]

_MOST_ROWS = 2_000_000
_FIELDS = (
    *("node_id", "x_coord", "y_coord", "name", "through", "link_id", "from_node_id", "to_node_id"),
    *("directed", "dir_flag", "length", "free_speed", "toll", "vdf_toll", "allowed_uses"),
    *("geometry", "geometry_id", "facility_type", "use_group", "uses", "dataset_name", "crs"),
    *("long_length", "short_length", "speed", "currency", "map_credit", "written_by"),
    *("minutes", "hov_people", "hov_time", "hov_only", "discounts", "vdf_length_mi"),
)
_BY_START = {field[:10]: field for field in _FIELDS}  # A shapefile cuts headers to ten characters.
_GROUPS = {"all": {"sov"}, "auto": {"sov"}, "car": {"sov"}}


def _field(header: str) -> str | None:
    header = header.strip().lower().replace(" ", "_")
    found = _BY_START.get(header[:10])
    return found if found and found.startswith(header) else None


def find(folder: Path, name: str) -> Path | None:
    return next(
        (path for path in sorted(folder.iterdir()) if path.name.lower() == f"{name}.csv"), None
    )


def records(
    folder: Path,
    name: str,
    required: tuple[str, ...] = (),
    most: int = _MOST_ROWS,
    warnings: list[str] | None = None,
) -> list[tuple[int, Record]]:
    """With their rows' numbers, and without empty cells. Only a required table must exist."""
    if (path := find(folder, name)) is None:
        if required:
            raise InputError(f"there is no {name}.csv; a GMNS folder has node.csv and link.csv")
        return []
    with named(path.name):
        table = read_table(path, _field, most)
        fields = [_field(header) for header in table.headers]
        if missing := [field for field in required if field not in fields]:
            raise InputError(f"it has no column {missing[0]}")
    if warnings is not None:
        warnings += [f"{path.name}: {warning}" for warning in table.warnings]
    return [
        (
            n,
            {
                f: unguarded(c.strip(), digits=False)
                for f, c in zip(fields, row, strict=False)
                if f and c.strip() not in ("", "NaN")
            },
        )
        for n, row in table.rows
    ]


@contextmanager
def in_row(name: str, number: int) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise InputError(f"{name}.csv, row {number}: {error.args[0]} is empty") from None
    except InputError as error:
        raise InputError(f"{name}.csv, row {number}: {error}") from None


def _split(text: str) -> set[str]:
    return {word.strip().lower() for word in re.split(r"[,;]", text)} - {""}


class Uses:
    def __init__(self, folder: Path) -> None:
        own = (record for _, record in records(folder, "use_group") if "use_group" in record)
        self._groups = _GROUPS | {r["use_group"].lower(): _split(r.get("uses", "")) for r in own}

    def fewest_people(self, text: str) -> int | None:
        """In a car that may pass; None where no car may."""
        uses, waiting = set(), _split(text)
        while waiting:
            uses |= waiting
            waiting = {use for each in waiting for use in self._groups.get(each, ())} - uses
        if uses & {"sov", "da", "drive"}:
            return 1
        found = (re.fullmatch(r"(?:hov|sr)[ _]?(\d?)\+?p?", use) for use in uses)
        return min((int(each[1] or 2) for each in found if each), default=None)
