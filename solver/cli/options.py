"""Solve a base scenario and edits of it, and compare each edit with the base."""

import argparse
from pathlib import Path

from ..analysis import (
    KILOMETRES,
    DriveAloneBaseline,
    SolvedOption,
    best_option_sentence,
    departure_note,
    describe_edits,
    drive_alone_note,
    drive_alone_sentence,
    margins_between,
    score_plans,
    scorecard_text,
    sentence,
    unfinished_note,
)
from ..analysis.wording import for_terminal
from ..files import load
from ..model import InputError, show
from ..solving import solve_options
from .arguments import add_output
from .comparison_output import SCORECARD, check_outputs, print_lanes, print_left_out, write_outputs
from .console import ProgressLines, stop_on_interrupt, warn
from .solve import add_objective, add_search_arguments, print_advice, search_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare this command's arguments."""
    parser.add_argument("base", metavar="BASE")
    parser.add_argument("edits", metavar="OPTION", nargs="+", help="an edited copy of BASE")
    add_output(parser, "FOLDER", "for each scenario's plan, under its file name, and scorecard.csv")
    add_objective(parser)
    add_search_arguments(parser)


def run(options: argparse.Namespace) -> int:
    """Solve every scenario, write their plans and the scorecard, and print the differences."""
    paths = [options.base, *options.edits]
    names, file_names = [Path(path).stem for path in paths], [Path(path).name for path in paths]
    _check_names(paths)
    scenarios = [load(path, on_warning=warn) for path in paths]
    check_outputs(options.output, file_names, paths)
    progress, settings = (
        ProgressLines(),
        {"objective": options.objective, **search_options(options)},
    )
    with stop_on_interrupt(progress) as stop:
        plans = solve_options(scenarios, stop=stop, progress=progress, **settings)
        baselines = list(map(DriveAloneBaseline, scenarios))
        measures = [each.measure(plan) for each, plan in zip(baselines, plans, strict=True)]
        outcomes = dict(zip(names, zip(plans, measures, strict=True), strict=True))
        write_outputs(options.output, file_names, outcomes)
    base, currency = f"“{names[0]}”", scenarios[0].currency
    solved = list(map(SolvedOption, names, [""] * len(names), scenarios, plans, measures))
    headline = [
        unfinished_note(*plans),
        drive_alone_sentence(measures[0], KILOMETRES, subject=base),
        best_option_sentence(solved, base=base),
    ]
    print(for_terminal("\n".join(filter(None, headline))))
    for number, name in enumerate(names[1:], start=1):
        figures = ((plans[n].totals, measures[n]) for n in (0, number))
        scores = score_plans(*figures, margins=margins_between(plans[0], plans[number]))
        on_base_paths = baselines[number].measure(plans[number], baselines[0])
        worded, held = scores, on_base_paths
        if scenarios[number].periods:
            first = map(baselines[0].simulator.trace, plans[0].routes)
            held = baselines[number].measure(plans[number], baselines[0], at_times_of=first)
            sides = (plans[0].totals, measures[0]), (plans[number].totals, held)
            worded = score_plans(*sides, margins=margins_between(plans[0], plans[number]))
        lines = [
            f"{name}: {describe_edits(scenarios[0], scenarios[number]) or 'no edits'}.",
            sentence(f"“{name}”", worded, against=base, currency=currency),
            drive_alone_note(f"“{name}”", measures[number], on_base_paths),
            departure_note(f"“{name}”", on_base_paths, held),
        ]
        print("", for_terminal("\n".join(filter(None, lines))), sep="\n")
        print("", scorecard_text((names[0], name), scores, currency), sep="\n")
    for name, scenario, plan in zip(names, scenarios, plans, strict=True):
        print_lanes(name, scenario, plan)
    print_left_out(dict(zip(names, plans, strict=True)))
    print_advice(*plans)
    return 0


def _check_names(paths: list[str]) -> None:
    """Refuse names that would share a row of the scorecard, or a file on some disks."""
    seen: dict[str, str] = {}
    for path in paths:
        name = Path(path).stem
        if Path(path).name.casefold() == SCORECARD:
            raise InputError(f"{path}: its plan would replace the scorecard; rename the file")
        if name.casefold() in seen:
            raise InputError(
                f"{seen[name.casefold()]} and {path} are both called {show(name)}; "
                "each option's file must have a name of its own"
            )
        seen[name.casefold()] = path
