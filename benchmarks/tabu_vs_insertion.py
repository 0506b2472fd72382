"""Tabu's five runs beside Insertion: cost and time, as a Markdown table.

    python benchmarks/tabu_vs_insertion.py [FOLDER] [--seeds N] [--workers N]

FOLDER holds scenarios and an expected.csv with the columns case, cost and unserved.
Costs leave out the flat taxi price, which would swamp every other difference.
"""

import argparse
import csv
import math
from pathlib import Path
from statistics import fmean

from machine import describe_machine

import solver

DEFAULT_FOLDER = Path(__file__).parents[2] / "shared" / "cases" / "paper"


def net_cost(scenario: solver.Scenario, plan: solver.Plan) -> float:
    if violations := solver.check(scenario, plan):
        raise SystemExit(f"invalid plan for {scenario.name}: {violations[0]}")
    return plan.totals.cost - scenario.weights.taxi * plan.totals.unserved


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DEFAULT_FOLDER)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    expected = options.folder / "expected.csv"
    if not expected.exists():
        print(f"Skipped: there is no {expected}.")
        return

    print(describe_machine(), end="\n\n")
    print("| case | Insertion | s | Tabu | slowest s | saving | above reference | taxis |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    savings, gaps, times = [], [], []
    for row in csv.DictReader(expected.read_text(encoding="utf-8").splitlines()):
        scenario = solver.load(options.folder / f"{row['case']}.json")
        first = solver.solve(scenario, method="insertion")
        plans = [
            solver.solve(scenario, method="tabu", seconds=math.inf, seed=n, workers=options.workers)
            for n in range(options.seeds)
        ]
        start, cost = net_cost(scenario, first), fmean(net_cost(scenario, plan) for plan in plans)
        reference = float(row["cost"]) - scenario.weights.taxi * int(row["unserved"])
        savings.append(1 - cost / start)
        gaps.append(cost / reference - 1)
        times.append(max(plan.seconds for plan in plans))
        taxis = first.totals.unserved, fmean(p.totals.unserved for p in plans), int(row["unserved"])
        print(
            f"| {row['case']} | {start:,.0f} | {first.seconds:.2f} | {cost:,.0f} | {times[-1]:.1f} "
            f"| {savings[-1]:.1%} | {gaps[-1]:.1%} | {' / '.join(f'{n:.2g}' for n in taxis)} |",
            flush=True,
        )
    print(f"| all | | | | {max(times):.1f} | {fmean(savings):.1%} | {fmean(gaps):.1%} | |")


if __name__ == "__main__":
    main()
