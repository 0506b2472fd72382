"""The reference cases and public instances, with their best costs. See CONTRIBUTING.md."""

import csv
import json
import os
import re
import runpy
import tempfile
from collections.abc import Container, Iterator
from pathlib import Path
from typing import NamedTuple

import solver

VARIABLE = "RIDESHARING_REFERENCE_DATA"
REFERENCE = Path(os.environ.get(VARIABLE, "")).resolve()


class Case(NamedTuple):
    name: str
    scenario: solver.Scenario
    cost: float  # without the flat price of taxis, which would swamp every other difference
    taxis: int

    def net_cost(self, plan: solver.Plan) -> float:
        if violations := solver.check(self.scenario, plan):
            raise SystemExit(f"invalid plan for {self.name}: {violations[0]}")
        return plan.totals.cost - self.scenario.weights.taxi * plan.totals.unserved

    def gap(self, plan: solver.Plan) -> float:
        return self.net_cost(plan) / self.cost - 1


def require_reference() -> None:
    """End the benchmark, and say why, unless the reference cases are at hand."""
    if not (os.environ.get(VARIABLE) and (REFERENCE / "cases").is_dir()):
        print(f"Skipped: {VARIABLE} does not name a folder of reference cases.")
        raise SystemExit


def _rows(path: Path) -> Iterator[dict[str, str]]:
    return csv.DictReader(path.read_text(encoding="utf-8").splitlines())


def reference_cases(folder: str) -> Iterator[Case]:
    for row in _rows(REFERENCE / "cases" / folder / "expected.csv"):
        scenario, taxis = solver.load(REFERENCE / "cases" / folder / f"{row['case']}.json"), 0
        if all(request.taxi_cost is None for request in scenario.requests):
            taxis = int(row["unserved"])
        cost = float(row["cost"]) - scenario.weights.taxi * taxis
        yield Case(row["case"], scenario, cost, taxis)


def public_cases(folder: str, names: Container[str] | None = None) -> Iterator[Case]:
    """The files of a public set, each with its record's fleet: all, or those with these `names`.

    Of "li_lim" only the files of 100 tasks are taken.
    """
    convert = runpy.run_path(str(REFERENCE / "tools" / "benchmark_to_scenario.py"))["convert"]
    for row in _rows(REFERENCE / "data" / folder / "best_known.csv"):
        name = row["instance"]
        if (folder != "li_lim" or "_" not in name) and (names is None or name in names):
            text = (REFERENCE / "data" / folder / f"{name}.txt").read_text(encoding="ascii")
            with tempfile.TemporaryDirectory() as scratch:
                path = Path(scratch, "scenario.json")
                path.write_text(json.dumps(convert(text, int(row["drivers"]))), encoding="ascii")
                yield Case(name, solver.load(path), float(row["km"]), 0)


def public_names(folder: str, pattern: str = "") -> list[str]:
    """The names of a public set's files in which a regular expression is found."""
    rows = _rows(REFERENCE / "data" / folder / "best_known.csv")
    return [row["instance"] for row in rows if re.search(pattern, row["instance"])]
