"""The result of an import, and helpers for the errors that name its file."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from ..model import InputError, Scenario
from .disk import FilePath

_SIGNATURES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"\x1f\x8b": "a compressed file; unpack it first",
    b"BZh": "a compressed file; unpack it first",
    b"PK\x03\x04": "a zip file or a workbook",
    b"SQLite": "a database",
    b"PAR1": "a Parquet file",
}


@dataclass
class Imported:
    """A scenario that an import made, with what the planner should be told of it."""

    scenario: Scenario
    summary: list[str]  # what was read, in which units, and what was left out
    warnings: list[str] = field(default_factory=list)
    flows: Path | None = None  # an origin-destination table that came with a map
    lacks: set[str] = field(default_factory=set)  # the `Guesses` that were needed
    options: set[str] = field(default_factory=set)  # the names of the options that bear on it


@contextmanager
def named(path: FilePath) -> Iterator[None]:
    """Put the file's name before the message of any InputError that is raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from error.__cause__


def refuse_other_kinds(start: bytes, wanted: str) -> None:
    """Refuse a file whose first bytes show that it is not the `wanted` kind of file."""
    for signature, kind in _SIGNATURES.items():
        if start.startswith(signature):
            raise InputError(f"this is {kind}. It must be {wanted}")
