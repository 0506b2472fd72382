"""Add random drivers and requests: anywhere on the map, or by an origin-destination table."""

import argparse

from ..files import check_writable, load
from ..files.imported import Imported, named
from ..model import InputError
from ..studies import Demand, add_trips
from ..studies.demand import sample_flows
from .arguments import add_fields, add_output, chosen, clock, finish_import
from .console import warn

_OPTIONS = {
    "requests": "how many requests",
    "drivers": "how many drivers",
    "spread": "trips set out within so many minutes of the peak",
    "window": "the minutes in which a pickup may be",
    "capacity": "people in a car, driver included",
    "stay": "the minutes from setting out to setting out for home",
    "parking_cost": "each driver's fixed cost",
    "seed": "the same seed gives the same trips",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments of `add-trips`."""
    parser.add_argument("scenario", metavar="SCENARIO")
    add_output(parser, "SCENARIO")
    parser.add_argument("--flows", metavar="OD_TABLE", help="TNTP trips, or GMNS demand")
    parser.add_argument(
        "--peak", type=clock, default="08:00", metavar="TIME", help="default: 08:00"
    )
    parser.add_argument("--even", action="store_true", help="spread the times evenly")
    parser.add_argument(
        "--may-ride",
        type=float,
        default=0,
        metavar="PERCENT",
        help="of the drivers, who may ride instead (default: 0)",
    )
    parser.add_argument("--round-trips", action="store_true", help="add each person's trip home")
    parser.add_argument(
        "--detour",
        type=float,
        metavar="MINUTES",
        help="by which a trip may be longer than the drive alone (default: no limit)",
    )
    add_fields(parser, Demand(), _OPTIONS)


def run(options: argparse.Namespace) -> int:
    """Add the trips and write the scenario."""
    if not 0 <= options.may_ride <= 100:
        raise InputError(f"--may-ride is {options.may_ride:g}; it must be from 0 to 100")
    values = chosen(options, (*_OPTIONS, "peak", "even", "round_trips", "detour"))
    demand = Demand(**values, may_ride=options.may_ride / 100)
    scenario = load(options.scenario, on_warning=warn)
    check_writable(options.output)
    if options.flows:
        return finish_import(
            sample_flows(Imported(scenario, []), options.flows, demand), options.output
        )
    with named(options.scenario):
        scenario = add_trips(scenario, demand)
    summary = f"Added {demand.requests:,} requests and {demand.drivers:,} drivers"
    summary += ", each with a trip home." if demand.round_trips else "."
    return finish_import(Imported(scenario, [summary]), options.output)
