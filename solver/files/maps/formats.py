"""The registry of map formats, and importing and exporting through it."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...model import InputError, Scenario
from ..collector import collector_paused
from ..disk import FilePath, read_start
from ..imported import Imported, named, refuse_other_kinds
from . import gis, gmns, graphml, osm, tntp
from .building import Guesses
from .options import UNIT_OPTIONS, MapChoices, MapOptions


@dataclass(frozen=True, kw_only=True)
class MapFormat:
    """One format that maps are imported from.

    `recognises` gets a path and the first bytes of its file, which are none for a folder.
    `endings` are those of the files that a file dialog shows. `options` names the fields of
    `MapOptions` that `read` honours; any other is refused. `choices` lists layers and columns.
    """

    name: str
    endings: tuple[str, ...]
    recognises: Callable[[Path, bytes], bool]
    read: Callable[[Path, Guesses, MapOptions], Imported]
    options: frozenset[str] = frozenset()
    choices: Callable[[Path, MapOptions], MapChoices] = lambda path, options: MapChoices()


def _has(start: bytes, mark: bytes) -> bool:
    """Return whether the start of a text file, which may be UTF-16, holds a mark."""
    return mark in start.replace(b"\0", b"")


_TABLE_OPTIONS = frozenset((*UNIT_OPTIONS, "crs", "columns"))

# The first format that recognises a path reads it.
MAP_FORMATS = (
    MapFormat(
        name="OpenStreetMap PBF",
        endings=("pbf",),
        recognises=lambda path, start: b"OSMHeader" in start[:64],
        read=lambda path, guesses, options: osm.read(path, "pbf", guesses, options.day_number),
        options=frozenset(["weekday"]),
    ),
    MapFormat(
        name="OpenStreetMap XML",
        endings=("osm", "osm.gz", "osm.bz2"),
        recognises=lambda path, start: (
            _has(start, b"<osm") or path.name.lower().endswith((".osm.gz", ".osm.bz2"))
        ),
        read=lambda path, guesses, options: osm.read(path, "osm", guesses, options.day_number),
        options=frozenset(["weekday"]),
    ),
    MapFormat(
        name="Overpass JSON",
        endings=("json",),
        recognises=lambda path, start: _has(start, b'"elements"') and _has(start, b'"version"'),
        read=lambda path, guesses, options: osm.read(path, "json", guesses, options.day_number),
        options=frozenset(["weekday"]),
    ),
    MapFormat(
        name="GraphML",
        endings=("graphml",),
        recognises=lambda path, start: _has(start, b"<graphml"),
        read=graphml.read,
        options=frozenset(("length_unit", "time_unit", "speed_unit", "crs")),
    ),
    MapFormat(
        name="TNTP",
        endings=("tntp",),
        recognises=tntp.recognises,
        read=tntp.read,
        options=_TABLE_OPTIONS | {"peak_hours"},
        choices=tntp.choices,
    ),
    MapFormat(
        name="GIS layers",
        endings=("shp", "gpkg", "geojson", "json", "zip"),
        recognises=gis.recognises,
        read=gis.read,
        options=_TABLE_OPTIONS | {"layer", "direction_codes", "class_codes", "snap_metres"},
        choices=gis.choices,
    ),
    MapFormat(
        name="GMNS",
        endings=("csv",),
        recognises=gmns.recognises,
        read=gmns.read,
        options=_TABLE_OPTIONS | {"class_codes", "weekday"},
        choices=gmns.choices,
    ),
)

_WANTED = (
    "an OpenStreetMap (.osm, .osm.pbf), TNTP or GraphML file, a Shapefile, a GeoPackage, GeoJSON, "
    "or a GMNS folder"
)


def import_map(
    path: FilePath, guesses: Guesses | None = None, options: MapOptions | None = None
) -> Imported:
    """Read a map from a file or folder, whose format is known by its content."""
    options = options or MapOptions()
    with named(path), collector_paused():
        found = _format_of(path)
        for option in options.names_set():
            is_met = option == "weekday" and options.day_number is None  # No hours are read.
            if option not in found.options and not is_met:
                flag = "--" + option.replace("_", "-")
                raise InputError(f"{flag} does not apply to {found.name}")
        return found.read(Path(path), guesses or Guesses(), options)


def map_choices(path: FilePath, options: MapOptions | None = None) -> MapChoices:
    """Return what can be set for a map. This works for one that cannot be imported as it stands."""
    with named(path):
        found = _format_of(path)
        return replace(found.choices(Path(path), options or MapOptions()), options=found.options)


def is_map(path: FilePath) -> bool:
    """Return whether some format recognises a path, which tells GeoJSON from a scenario."""
    try:
        return bool(_format_of(path))
    except InputError:
        return False


def main_files(paths: Sequence[Path]) -> list[Path]:
    """Of the files that make up a network, return the one that stands for it. Others stay."""
    main = re.compile(r"(?i)(links?\.csv|net(work)?([^a-z].*)?\.tntp|\.shp)$")
    found = [path for path in paths if main.search(path.name)] or list(paths)
    # Visum exports its links, nodes and zones as Shapefiles of their own.
    return [path for path in found if path.name.lower().endswith("link.shp")] or found


def export_map(scenario: Scenario, path: FilePath) -> None:
    """Write GraphML to a name that ends in .graphml, and a GMNS folder to one with no ending."""
    suffix = Path(path).suffix.lower()
    if suffix == ".graphml":
        graphml.write(scenario, path)
    elif not suffix or os.path.isdir(path):
        gmns.write(scenario, Path(path))
    else:
        raise InputError(f"{path}: the name must end in .graphml, or be that of a folder for GMNS")


def _format_of(path: FilePath) -> MapFormat:
    start = b"" if os.path.isdir(path) else read_start(path)
    if re.search(rb'"format"\s*:\s*"ridesharing-', start):
        raise InputError(f"this is one of this program's own files. It must be {_WANTED}")
    for each in MAP_FORMATS:
        if each.recognises(Path(path), start):
            return each
    refuse_other_kinds(start, _WANTED)
    raise InputError(f"it must be {_WANTED}")
