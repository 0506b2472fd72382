"""This release beside another: the speed of its steps, the cost of its plans, and its proofs.

    git archive RELEASE | tar -x -C FOLDER
    python benchmarks/against_release.py FOLDER [steps] [plans] [proofs]

Each release solves in a process of its own, and the two take turns at each case and seed. The three
parts take about 1, 20 and 15 minutes. Every plan that has a time limit is checked by this release.
"""

import argparse
from collections.abc import Iterable, Sequence
from math import sqrt
from pathlib import Path
from statistics import fmean, stdev

from cases import REFERENCE, Case, public_cases, reference_cases, require_reference
from machine import describe_machine
from proofs import generated
from solver_process import THIS_RELEASE, Server, plan_from, solve, start

import solver

COUNTED_RUNS = (
    {"method": "search", "iterations": 10_000},
    {"method": "search", "iterations": 10_000, "objective": "distance"},
    {"method": "insertion", "iterations": 0},
    {"method": "tabu", "iterations": 10},
)
REPEATS = 5  # of a counted run, whose least time is taken
LARGEST_PROVEN = (80, 1.5), (60, 2), (60, 2.5), (40, 3)  # requests, and alpha


def steps(servers: Sequence[Server]) -> None:
    """Time counted runs on the paper's map, in processor seconds on one worker."""
    cases = sorted(REFERENCE.glob("cases/paper/*.json"))
    print("| method | objective | iterations | same cost | that release (s) | this (s) | ratio |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for options in COUNTED_RUNS:
        same, old, new = 0, 0.0, 0.0
        for case in cases:
            turns = [[solve(each, case, options) for each in servers] for _ in range(REPEATS)]
            same += all(one[0] == other[0] for one, other in turns)
            old += min(one[1] for one, _ in turns)
            new += min(other[1] for _, other in turns)
        print(
            f"| `{options['method']}` | {options.get('objective', 'congestion')} "
            f"| {options['iterations']:,} | {same} of {len(cases)} "
            f"| {old:.2f} | {new:.2f} | {new / old:.2f} |",
            flush=True,
        )


def plans(servers: Sequence[Server]) -> None:
    """Compare the mean gaps at equal time. The error is that of the mean paired difference."""

    def row(name: str, cases: Iterable[Case], seconds: float, seeds: int = 1) -> None:
        gaps, short = [], [0, 0]
        for case in cases:
            for seed in range(seeds):
                made = [plan_from(s, case.scenario, seconds=seconds, seed=seed) for s in servers]
                more_taxis = [plan.totals.unserved > case.taxis for plan in made]
                short = [count + more for count, more in zip(short, more_taxis, strict=True)]
                if not any(more_taxis):
                    gaps.append((case.gap(made[0]), case.gap(made[1]), case.name))
        old, new, _ = zip(*gaps, strict=True)
        error = stdev(ours - theirs for theirs, ours, _ in gaps) / sqrt(len(gaps))
        _, worst, worst_name = max(gaps, key=lambda each: each[1])
        print(
            f"| {name} | {seconds:g} | {len(gaps)} | {fmean(old):+.3%} | {fmean(new):+.3%} "
            f"| {error:.3%} | {worst:+.2%} ({worst_name}) | {short[0]}; {short[1]} |",
            flush=True,
        )

    print("| set | seconds | runs | that release | this | error | its worst | more taxis |")
    print("|---|" + "--:|" * 7)
    row("One driver, 5 to 9 requests", reference_cases("small"), 0.5)
    for seconds, seeds in ((0.2, 15), (1, 4), (5, 1)):
        row("Paper's map", reference_cases("paper"), seconds, seeds)
    row("City", reference_cases("city"), 30, 2)
    row("Cordeau", public_cases("cordeau"), 5)
    row("Li & Lim", public_cases("li_lim"), 5)


def proofs(servers: Sequence[Server]) -> None:
    """Give `exact` a minute for the largest sizes that it proves, and for the paper's map."""

    def outcome(scenario: solver.Scenario, plan: solver.Plan) -> str:
        if violations := solver.check(scenario, plan):
            raise SystemExit(f"invalid plan: {violations[0]}")
        if plan.status != "feasible":
            return f"{plan.totals.cost:,.0f}, proven in {plan.seconds:.1f} s"
        return f"{plan.totals.cost:,.0f}, at least {plan.lower_bound:,.0f}"

    scenarios = {f"{n} requests, α = {alpha:g}": generated(n, alpha) for n, alpha in LARGEST_PROVEN}
    scenarios |= {c.name: c.scenario for c in reference_cases("paper") if "15d" in c.name}
    print("| scenario | that release | this |\n|---|--:|--:|")
    for name, scenario in scenarios.items():
        made = [plan_from(each, scenario, method="exact", seconds=60) for each in servers]
        print(f"| {name} | {' | '.join(outcome(scenario, plan) for plan in made)} |", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (steps, plans, proofs)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="a folder that holds the other release")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)}; all by default")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part named {unknown.pop()}")
    require_reference()
    print(describe_machine())
    for name in arguments.parts or parts:
        with (
            start(arguments.release, keeps_paths=name == "steps") as theirs,
            start(THIS_RELEASE, keeps_paths=name == "steps") as ours,
        ):
            print()
            parts[name]((theirs, ours))


if __name__ == "__main__":
    main()
