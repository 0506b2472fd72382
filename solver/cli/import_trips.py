"""Add drivers or requests from a CSV, TSV, XLSX, ODS or XLS table."""

import argparse
from dataclasses import fields

from ..files import load
from ..files.imported import named
from ..files.tables import (
    Places,
    TableError,
    TripOptions,
    checked_key,
    choices_of,
    import_trips,
    load_template,
    read_trip_table,
    trip_noun,
)
from ..model import InputError, show
from .arguments import add_output, check_output, chosen, finish_import
from .console import warn

# What to tell the user of each option, when a table gives cause to use it.
_HINTS = {
    "columns": 'To say which column holds what, add --match "HEADER=KEY" or --columns TEMPLATE.',
    "sheet": "To read another sheet, add --sheet NAME.",
    "window": "To set the width of a window made from one time, add --window MINUTES.",
    "skip_far_rows": "To leave out the rows that are off the map, add --skip-far-rows.",
    "skip_hidden_rows": "To leave out the hidden rows, add --skip-hidden-rows.",
    "time_zone": "To choose the map's time zone, add --time-zone ZONE, such as Europe/Zurich.",
    "workplace": 'To give one workplace for all, add --workplace NAME or --workplace="LAT, LON".',
    "work_start": "To give one start of work for all, add --work-start TIME.",
    "work_end": "To add a trip home where a row has no end of work, add --work-end TIME.",
    "role": "Where a row gives no role, it is either. To change that, add --role ROLE.",
    "seats": f"Where a row gives no seats, a car has {TripOptions.seats}. To change that, add "
    "--seats N.",
    "detour": f"Where a row gives no longest detour, it is {TripOptions.detour} minutes. To change "
    "that, add --detour MINUTES.",
}
_SETTLE_NO_FAULT = {"window", "work_end", "role", "seats", "detour"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments of `import-drivers` and `import-requests`."""
    add_table_arguments(parser)
    parser.add_argument(
        "--window",
        type=float,
        default=TripOptions.window,
        metavar="MINUTES",
        help="the width of a window made from one time (default: %(default)s)",
    )


def add_table_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments that every import of trips has."""
    add = parser.add_argument
    add("scenario", metavar="SCENARIO")
    add("table", metavar="TABLE")
    add_output(parser, "SCENARIO")
    add("--replace", action="store_true", help="drop those that the scenario has")
    add("--columns", metavar="TEMPLATE", help="a file that matches headers to keys")
    add(
        "--match",
        action="append",
        default=[],
        metavar="HEADER=KEY",
        help="read a column as KEY, or not at all if KEY is empty; may be repeated",
    )
    add("--sheet", metavar="NAME", help="a workbook's sheet (default: the one that fits best)")
    add(
        "--detour",
        type=float,
        default=TripOptions.detour,
        metavar="MINUTES",
        help="by which a commuter's trip may exceed the drive alone, where the table does not say "
        "(default: %(default)s)",
    )
    add("--skip-far-rows", action="store_true", help="leave out the rows that are off the map")
    add("--skip-hidden-rows", action="store_true", help="leave out a sheet's hidden rows")
    add("--time-zone", metavar="ZONE", help="the map's, for times that name another")
    add("--encoding", help="such as cp1250 (default: found from the file)")


def run(options: argparse.Namespace) -> int:
    """Import the table, write the scenario, and print how the table was understood."""
    kind = options.command.removeprefix("import-")
    given = {each.name for each in fields(TripOptions)} & vars(options).keys()
    trip_options = TripOptions(replacing=options.replace, **chosen(options, given))
    places = Places(load(options.scenario, on_warning=warn))
    check_output(options.output, options.table)
    template = load_template(options.columns, kind) if options.columns else {}
    matches = dict(_parse_match(text, kind) for text in options.match)
    known = [*template, *matches]
    table = read_trip_table(options.table, kind, places, options.encoding, known, options.sheet)
    sheets = {"sheet"} if len(table.sheets) > 1 else set()
    with named(options.table):
        for header, key in matches.items():
            if not choices_of({header: key}, table.headers):
                headers = ", ".join(map(show, filter(None, table.headers)))
                raise InputError(f"it has no column {show(header)}; the headers are {headers}")
        choices = choices_of(template, table.headers) | choices_of(matches, table.headers)
        try:
            imported = import_trips(places.scenario, table, kind, places, choices, trip_options)
        except TableError as error:
            hints = _hints(error.options - _SETTLE_NO_FAULT | sheets, options)
            raise InputError("\n".join([str(error), *hints])) from None
    hints = _hints(
        imported.options | sheets | ({"columns"} if imported.warnings else set()), options
    )
    imported.summary[-1:-1] = [
        "Columns:",
        *(f"  {line}" for line in imported.columns),
        f"First {trip_noun(kind)}: {imported.first_trip}.",
        *hints,
    ]
    return finish_import(imported, options.output)


def _parse_match(text: str, kind: str) -> tuple[str, str | None]:
    header, mark, key = text.rpartition("=")
    if not mark:
        raise InputError(f'--match is {show(text)}; it must be such as "Leaving from=origin"')
    return header, checked_key(kind, header, key.strip() or None)


def _hints(names: set[str], options: argparse.Namespace) -> list[str]:
    """Return the hints for the options in `names` that the user has not already set."""
    return [
        hint
        for name, hint in _HINTS.items()
        if name in names
        and (name == "columns" or getattr(options, name) == getattr(TripOptions, name, None))
    ]
