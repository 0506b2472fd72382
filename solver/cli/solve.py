"""Solve a scenario and write the plan."""

import argparse
import math
import sys
from contextlib import ExitStack
from typing import Any

from ..analysis import summary, unfinished_note
from ..files import load, load_plan, save
from ..files.collector import collector_paused
from ..methods import PathCache
from ..model import OBJECTIVES, Plan
from ..solving import DEFAULT_METHOD, METHODS, Progress, solve
from .arguments import check_output
from .console import ProgressLines, quoted, stop_on_interrupt, warn
from .early_baseline import EarlyBaseline


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare this command's arguments."""
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("-o", "--output", metavar="PLAN", required=True, help="the file to write")
    add_objective(parser)
    parser.add_argument(
        "--start", metavar="PLAN", help="a plan to go on from; it may be the output"
    )
    add_search_arguments(parser)


def add_objective(parser: argparse.ArgumentParser) -> None:
    """Declare the choice of objective."""
    parser.add_argument(
        "--objective",
        choices=OBJECTIVES,
        default="congestion",
        help="minimise ride time, km and tolls together (congestion, the default), or km alone",
    )


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that choose the method and limit its search."""
    parser.add_argument(
        "--method", choices=METHODS, default=DEFAULT_METHOD, help="default: %(default)s"
    )
    parser.add_argument(
        "--seconds",
        type=float,
        metavar="S",
        help="time limit, or inf (default: by the method and the size; none with --iterations)",
    )
    parser.add_argument(
        "--iterations", type=int, metavar="N", help="steps for each worker, or for each tabu search"
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument("--workers", type=int, metavar="N", help="threads (default: one a core)")
    parser.add_argument(
        "--no-cuts", dest="cuts", action="store_false", help="paper-ip without its cuts 30 to 33"
    )


def search_options(options: argparse.Namespace) -> dict[str, Any]:
    """Return those options' values, as keyword arguments of `solve` and `compare`."""
    names = "method", "seconds", "iterations", "seed", "workers", "cuts"
    return {name: getattr(options, name) for name in names}


def print_advice(*plans: Plan) -> None:
    """Say how to go on with a comparison whose searches were unfinished."""
    if unfinished_note(*plans):
        seconds = math.ceil(4 * (plans[0].seconds or 1))
        print(f"To go on, run this again with --seconds {seconds} or more", file=sys.stderr)


def run(options: argparse.Namespace) -> int:
    """Solve, write the plan and print its summary."""
    scenario = load(options.scenario, on_warning=warn)
    check_output(options.output, options.scenario)
    start = load_plan(options.start, on_warning=warn) if options.start else None
    lines, cache = ProgressLines(), PathCache()
    baseline = EarlyBaseline(scenario, cache)

    def progress(report: Progress) -> None:
        lines(report)
        if report.has_plan:
            baseline.start()

    with stop_on_interrupt(lines) as stop, ExitStack() as on_exit:
        on_exit.callback(baseline.stop)
        plan = solve(
            scenario,
            objective=options.objective,
            start=start,
            cache=cache,
            stop=stop,
            progress=progress,
            **search_options(options),
        )
        save(plan, options.output)
    if note := unfinished_note(plan):
        print(note)
    with collector_paused():
        print(summary(baseline.result(), plan))
    if plan.unfinished:
        print(f"To go on, run this again with --start {quoted(options.output)}", file=sys.stderr)
    return 0
