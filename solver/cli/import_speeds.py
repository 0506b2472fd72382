"""Give roads their speeds or times by period, from a table."""

import argparse

from ..files import load
from ..files.maps import SPEED_TABLE_UNITS, SpeedOptions, import_speeds
from ..model import parse_hours
from .arguments import add_output, check_output, column_keys, finish_import
from .console import warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments of `import-speeds`."""
    add = parser.add_argument
    add("scenario", metavar="SCENARIO")
    add("table", metavar="TABLE")
    add_output(parser, "SCENARIO")
    add("--unit", choices=SPEED_TABLE_UNITS, help="of the values (default: as the table says)")
    add(
        "--periods",
        default="",
        metavar="HOURS",
        help='the hours of the names in the table, such as "AM=07:00-09:00, PM=16:00-18:00"',
    )
    add(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=KEY",
        help="what a column holds, such as V85=speed; HEADER= leaves it unused (may be repeated)",
    )
    add("--sheet", metavar="NAME", help="a workbook's sheet (default: the one that fits best)")


def run(options: argparse.Namespace) -> int:
    """Import the table, write the scenario, and print how the table was understood."""
    settings = SpeedOptions(
        unit=options.unit,
        periods=tuple(parse_hours(options.periods)),
        columns=column_keys(options.column),
        sheet=options.sheet,
    )
    scenario = load(options.scenario, on_warning=warn)
    check_output(options.output, options.table)
    return finish_import(import_speeds(scenario, options.table, settings), options.output)
