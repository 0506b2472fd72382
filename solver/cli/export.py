"""Write a plan's schedules and totals as CSV or XLSX, or its routes and roads as GeoJSON."""

import argparse

from ..files import load, load_plan
from ..files.results import export_carpools, export_plan
from .arguments import add_output, check_output
from .console import warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare this command's arguments."""
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("plan", metavar="PLAN")
    add_output(parser, "FILE", "its name ends in .csv, .xlsx or .geojson")
    parser.add_argument(
        "--carpools",
        action="store_true",
        help="write only the carpools, with what each member saves, as .csv or .xlsx",
    )


def run(options: argparse.Namespace) -> int:
    """Write the export and print its name."""
    scenario, plan = (
        load(options.scenario, on_warning=warn),
        load_plan(options.plan, on_warning=warn),
    )
    check_output(options.output, options.scenario, options.plan)
    if options.carpools:
        export_carpools(scenario, plan, options.output)
    else:
        for warning in export_plan(scenario, plan, options.output):
            warn(warning)
    print(f"Wrote {options.output}")
    return 0
