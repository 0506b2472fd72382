"""The folder that `compare` and `options` write: a plan for each option, and scorecard.csv."""

import os
from collections.abc import Iterator, Mapping, Sequence

from ..analysis import Measures, margins_between
from ..analysis.convergence import all_figures
from ..analysis.plan_summary import lanes_used, left_out
from ..files import check_folder, file_bytes, make_folder
from ..files.cells import csv_bytes
from ..files.disk import write_together
from ..model import Plan, Scenario
from .arguments import check_output

SCORECARD = "scorecard.csv"

Outcomes = Mapping[str, tuple[Plan, Measures]]  # by option, the first being the base


def check_outputs(folder: str, file_names: Sequence[str], inputs: Sequence[str]) -> None:
    """Refuse, before any search, a folder in which these files cannot be written."""
    check_folder(folder)
    for name in (*file_names, SCORECARD) if os.path.isdir(folder) else ():
        check_output(os.path.join(folder, name), *inputs)


def write_outputs(folder: str, file_names: Sequence[str], outcomes: Outcomes) -> None:
    """Write every plan and the scorecard, or none of them."""
    plans = (file_bytes(plan) for plan, _ in outcomes.values())
    contents = dict(zip(file_names, plans, strict=True)) | {
        SCORECARD: csv_bytes(_rows(outcomes), for_people=False)
    }
    make_folder(folder)
    write_together({os.path.join(folder, name): content for name, content in contents.items()})


def print_lanes(name: str, scenario: Scenario, plan: Plan) -> None:
    """Print the cars and people in a plan's busiest HOV lanes, under its name."""
    if lines := lanes_used(scenario, plan):
        print(f"\nHOV lanes in {name}:", *lines, sep="\n")


def print_left_out(plans: Mapping[str, Plan]) -> None:
    """Print each plan's stranded drivers and taxis, under its name."""
    for name, plan in plans.items():
        if lines := left_out(plan):
            print(f"\n{name}:", *lines, sep="\n")


def _rows(outcomes: Outcomes) -> Iterator[Sequence[object]]:
    yield "option", "measure", "value", "difference", "margin"
    (first, (base, base_measures)), *_ = outcomes.items()
    before = all_figures(base.totals, base_measures)
    for name, (plan, measures) in outcomes.items():
        margins = dict.fromkeys(before, 0.0) if name == first else margins_between(base, plan) or {}
        for key, value in all_figures(plan.totals, measures).items():
            if value is None or (old := before.get(key)) is None:
                yield name, key, _rounded(value), None, None
            else:
                yield name, key, _rounded(value), _rounded(value - old), margins.get(key)


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 9) + 0
