"""Which reader or writer a path needs."""

import os
from pathlib import Path

from ...model import InputError, Scenario
from ..disk import FilePath, read_start
from ..imported import Imported, named, refuse_other_kinds
from .building import Guesses

_WANTED = "an OpenStreetMap (.osm, .osm.pbf), TNTP or GraphML file, or a GMNS folder"


def import_map(path: FilePath, guesses: Guesses | None = None) -> Imported:
    """A file is known by its content. Any file of a GMNS folder stands for the folder."""
    from . import gmns, graphml, osm, tntp

    source, guesses = Path(path), guesses or Guesses()
    with named(path):
        if source.is_dir():
            if networks := tntp.networks_in(source):
                if len(networks) > 1:
                    raise InputError(f"it holds {len(networks)} TNTP networks; name one's file")
                return tntp.read(networks[0])
            return gmns.read(source, guesses)
        start = read_start(path)
        refuse_other_kinds(start, _WANTED)
        text = start.replace(b"\0", b"")  # It may be UTF-16.
        if b"OSMHeader" in start[:64] or b"<osm" in text:
            return osm.read(source, "pbf" if b"OSMHeader" in start[:64] else "osm", guesses)
        if b"<graphml" in text:
            return graphml.read(source, guesses)
        if b"<NUMBER OF LINKS>" in text.upper():
            return tntp.read(source)
        if (
            source.suffix.lower() == ".tntp"
            and len(networks := tntp.networks_in(source.parent)) == 1
        ):
            return tntp.read(networks[0])
        if source.name.lower() in ("node.csv", "link.csv", "config.csv"):
            return gmns.read(source.parent, guesses)
        raise InputError(f"it must be {_WANTED}")


def export_map(scenario: Scenario, path: FilePath) -> None:
    """GraphML for a name that ends in .graphml, and a GMNS folder for one with no ending."""
    from . import gmns_out, graphml

    suffix = Path(path).suffix.lower()
    if suffix == ".graphml":
        graphml.write(scenario, path)
    elif not suffix or os.path.isdir(path):
        gmns_out.write(scenario, Path(path))
    else:
        raise InputError(f"{path}: the name must end in .graphml, or be that of a folder for GMNS")
