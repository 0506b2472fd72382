"""Check a scenario, and drive a plan over it road by road."""

import argparse

from ..analysis import check
from ..files import load, load_plan
from ..files.collector import collector_paused
from ..model import MOST_ITEMS, format_number
from .console import warn

INVALID_PLAN = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare this command's arguments."""
    parser.add_argument("scenario", metavar="SCENARIO")
    parser.add_argument("plan", metavar="PLAN", nargs="?")


def run(options: argparse.Namespace) -> int:
    """Print what is wrong, and return 1 for an invalid plan."""
    scenario = load(options.scenario, on_warning=warn)
    if options.plan is None:
        counts = ", ".join(f"{key} {len(getattr(scenario, key))}" for key in MOST_ITEMS)
        counts += f", periods {len(scenario.periods)}" if scenario.periods else ""
        print(f"valid scenario: {counts}")
        return 0
    plan = load_plan(options.plan, on_warning=warn)
    with collector_paused():
        violations = check(scenario, plan)
    for violation in violations:
        print(f"{violation.rule}: {violation.message}")
    if violations:
        print("invalid plan")
        return INVALID_PLAN
    figures = f"cost {format_number(plan.totals.cost, 2)}, by taxi {plan.totals.unserved}"
    print(f"valid plan: {figures}" + f", cars {len(plan.routes)}" * scenario.has_carpools)
    return 0
