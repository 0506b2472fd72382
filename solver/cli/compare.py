"""Solve both objectives, write their plans, and print the scorecard."""

import argparse

from ..analysis import KILOMETRES, DriveAloneBaseline, departure_note, drive_alone_sentence
from ..analysis.scorecard import OBJECTIVE_NAMES, scorecard_text
from ..analysis.wording import for_terminal
from ..files import load
from ..solving import SIDES, compare
from .comparison_output import check_outputs, print_lanes, print_left_out, write_outputs
from .console import ProgressLines, stop_on_interrupt, warn
from .solve import add_search_arguments, print_advice, search_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare this command's arguments."""
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument(
        "-o",
        "--output",
        metavar="FOLDER",
        required=True,
        help="for distance.json, congestion.json and scorecard.csv; it is made if need be",
    )
    add_search_arguments(parser)


def run(options: argparse.Namespace) -> int:
    """Solve both objectives, write both plans and the scorecard, and print that."""
    scenario = load(options.scenario, on_warning=warn)
    file_names = [f"{objective}.json" for objective in SIDES]
    check_outputs(options.output, file_names, [options.scenario])
    progress = ProgressLines()
    with stop_on_interrupt(progress) as stop:
        found = compare(scenario, stop=stop, progress=progress, **search_options(options))
        plans, drive_alone = (found.distance, found.congestion), DriveAloneBaseline(scenario)
        measured = [(plan, drive_alone.measure(plan)) for plan in plans]
        write_outputs(options.output, file_names, dict(zip(SIDES, measured, strict=True)))
    names = OBJECTIVE_NAMES["distance"], OBJECTIVE_NAMES["congestion"]
    lead = drive_alone_sentence(measured[1][1], KILOMETRES, subject="the congestion plan")
    if scenario.periods:
        first = map(drive_alone.simulator.trace, plans[0].routes)
        held = drive_alone.measure(plans[1], at_times_of=first)
        lead = f"{lead} {departure_note('that plan', measured[1][1], held)}".strip()
    table = scorecard_text(names, found.scorecard, scenario.currency)
    print(for_terminal(f"{found.sentence}\n{lead}"), table, sep="\n\n")
    for name, plan in zip(names, plans, strict=True):
        print_lanes(name, scenario, plan)
    print_left_out(dict(zip(names, plans, strict=True)))
    print_advice(*plans)
    return 0
