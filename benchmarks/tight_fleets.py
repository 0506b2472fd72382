"""The search on public files with the fewest cars known, alone or beside another release.

    python benchmarks/tight_fleets.py [FOLDER] [--sets NAME ...] [--every N] [--share X]

Each file is solved once, on all cores, with the fleet of its record. All three sets take about 25
minutes for each release. Every plan is checked by this release.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from cases import Case, public_cases, public_names, require_reference
from machine import describe_machine
from solver_process import THIS_RELEASE

import solver


class PublicSet(NamedTuple):
    folder: str
    pattern: str  # of its files' names
    seconds: float
    target: str


class Outcome(NamedTuple):
    left_out: int
    requests: int
    gap: float  # of the km; it means little unless everybody is served

    def __str__(self) -> str:
        return f"{self.left_out} left out" if self.left_out else f"{self.gap:+.2%}"


SETS = {
    "200-400": PublicSet("li_lim_large", "_[24]_", 30, "all served on 18 of 24, within 1%"),
    "1000": PublicSet("li_lim_large", "_10_", 60, "at most 0.6% left out"),
    "dial-a-ride": PublicSet("cordeau_laporte", "", 10, "within 0.5%"),
}

# It uses only the public API, so that any release can run it. The first solve compiles.
SOLVE = """
import dataclasses, sys
import solver

scenario = solver.load(sys.argv[1])
solver.solve(dataclasses.replace(scenario, requests=scenario.requests[:20]), iterations=1)
solver.save(solver.solve(scenario, seconds=float(sys.argv[3])), sys.argv[2])
"""


def solve(case: Case, releases: list[Path], seconds: float) -> list[Outcome]:
    """Solve a case with the solver in each of these folders, in a process of its own."""
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        scenario, path = Path(folder, "scenario.json"), Path(folder, "plan.json")
        solver.save(case.scenario, scenario)
        for release in releases:
            command = [sys.executable, "-c", SOLVE, str(scenario), str(path), str(seconds)]
            subprocess.run(command, cwd=release, check=True)
            plan, requests = solver.load_plan(path), len(case.scenario.requests)
            outcomes.append(Outcome(plan.totals.unserved, requests, case.gap(plan)))
    return outcomes


def summary(outcomes: tuple[Outcome, ...]) -> str:
    gaps = [each.gap for each in outcomes if not each.left_out]
    share = fmean(each.left_out / each.requests for each in outcomes)
    text = f"all served on {len(gaps)} of {len(outcomes)}"
    if gaps:
        text += f", at {fmean(gaps):+.2%} (worst {max(gaps):+.2%})"
    return f"{text}; {share:.2%} left out"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, nargs="?", help="a folder with another release")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS))
    parser.add_argument("--every", type=int, default=1, help="take every Nth file of each set")
    parser.add_argument("--share", type=float, default=1, help="of each set's time limit")
    options = parser.parse_args()
    require_reference()
    releases = {"that release": options.release} if options.release else {}
    releases["this"] = THIS_RELEASE
    columns, rows = " | ".join(releases), []
    print(describe_machine(), end="\n\n")
    print(f"| file | cars | {columns} |\n|---|--:|" + "--:|" * len(releases))
    for name in options.sets:
        folder, pattern, seconds, target = SETS[name]
        seconds, outcomes = seconds * options.share, []
        for case in public_cases(folder, public_names(folder, pattern)[:: options.every]):
            outcomes.append(solve(case, list(releases.values()), seconds))
            cells = " | ".join(map(str, outcomes[-1]))
            print(f"| {case.name} | {len(case.scenario.drivers)} | {cells} |", flush=True)
        cells = " | ".join(map(summary, zip(*outcomes, strict=True)))
        rows.append(f"| {name} | {seconds:g} | {target} | {cells} |")
    print(f"\n| set | seconds | target | {columns} |\n|---|--:|---|" + "---|" * len(releases))
    print("\n".join(rows))


if __name__ == "__main__":
    main()
