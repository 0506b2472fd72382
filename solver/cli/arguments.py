"""Options that several commands share."""

import argparse
import os
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from ..files import check_writable, save
from ..files.imported import Imported
from ..model import InputError, parse_clock, show
from .console import warn


def add_output(
    parser: argparse.ArgumentParser, metavar: str, meaning: str = "the file to write"
) -> None:
    """Add the required option -o."""
    parser.add_argument("-o", "--output", metavar=metavar, required=True, help=meaning)


def add_fields(parser: argparse._ActionsContainer, defaults: Any, meanings: dict[str, str]) -> None:
    """Add an option for each field of a dataclass that `meanings` names."""
    types = {field.name: field.type for field in fields(defaults)}
    for name, meaning in meanings.items():
        default, flag = getattr(defaults, name), "--" + name.replace("_", "-")
        kind = float if types[name] is float else int
        words = f"{meaning} (default: {'none' if default is None else default})"
        parser.add_argument(flag, type=kind, metavar="N", default=default, help=words)


def clock(text: str) -> float:
    """Parse an option's time of day into minutes after midnight."""
    try:
        return parse_clock(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def chosen(options: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Return the values of these options, by name."""
    return {name: getattr(options, name) for name in names}


def column_keys(entries: Iterable[str]) -> dict[str, str | None]:
    """Read the values of --column as each header's key, which is None if it is not to be used."""
    columns = {}
    for entry in entries:
        header, equals, key = map(str.strip, entry.rpartition("="))
        if not equals:
            raise InputError(f"--column is {show(entry)}; it must read as HEADER=KEY")
        columns[header] = key or None
    return columns


def check_output(output: str, *inputs: str) -> None:
    """Refuse an output that cannot be written, or that is one of the inputs."""
    check_writable(output)
    for each in inputs:
        if os.path.exists(output) and os.path.exists(each) and os.path.samefile(output, each):
            raise InputError(f"{output}: this is an input; the result must go to another file")


def finish_import(imported: Imported, output: str) -> int:
    """Save an imported scenario, print its warnings and summary, and return the exit status."""
    save(imported.scenario, output)
    for warning in imported.warnings:
        warn(warning)
    print(*imported.summary, sep="\n")
    return 0
