"""A scenario to and from its file, as the window needs it."""

import hashlib
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from solver import Scenario


def fingerprint(path: Path) -> str | None:
    """Of a file's content; None if there is no such file."""
    with suppress(OSError):
        if path.is_file():
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def as_opened(scenario: Scenario, path: Path) -> Scenario:
    """While it is open, a background picture is named by its whole path."""
    if picture := scenario.background_picture:
        file = os.path.normpath(path.absolute().parent / picture.file)
        return replace(scenario, background_picture=replace(picture, file=file))
    return scenario


def as_saved(scenario: Scenario, path: Path) -> Scenario:
    """In a file it is named from that file's folder, so that the two can move together."""
    if picture := scenario.background_picture:
        with suppress(ValueError):  # It is on another drive.
            file = Path(os.path.relpath(picture.file, path.absolute().parent)).as_posix()
            return replace(scenario, background_picture=replace(picture, file=file))
    return scenario
