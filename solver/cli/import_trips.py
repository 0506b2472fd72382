"""Add drivers or requests from a CSV, TSV or XLSX table."""

import argparse

from ..files import load
from ..files.imported import named
from ..files.tables.columns import load_template, match
from ..files.tables.places import Places
from ..files.tables.trips import import_trips, read_trip_table
from .console import warn
from .options import add_output, check_output, finish_import


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("table", metavar="TABLE")
    add_output(parser, "SCENARIO")
    parser.add_argument("--replace", action="store_true", help="drop those that it has")
    parser.add_argument("--columns", metavar="TEMPLATE", help="a matching of headers to keys")
    parser.add_argument("--encoding", help="such as cp1250 (default: found from the file)")


def run(options: argparse.Namespace) -> int:
    scenario, kind = (
        load(options.scenario, on_warning=warn),
        options.command.removeprefix("import-"),
    )
    check_output(options.output, options.table)
    template, places = options.columns and load_template(options.columns, kind), Places(scenario)
    table = read_trip_table(options.table, kind, places, options.encoding, known=template or ())
    with named(options.table):
        matching = match(kind, table.headers, template)
        imported = import_trips(scenario, table, kind, places, matching, replacing=options.replace)
    return finish_import(imported, options.output)
