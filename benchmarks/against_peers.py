"""`search` and `tabu` beside PyVRP, VROOM, commiv and OR-Tools routing, at equal time and cores.

    pip install ".[benchmarks]"
    python benchmarks/against_peers.py [--seeds N] [--every N] [--plot SVG]
    python benchmarks/against_peers.py --large [--seeds N] [--every N] [--seconds S]

`--large` takes Li & Lim's files of 200 and 400 tasks, with the records' fleets. commiv needs a
single depot, so it has no part on the paper's map.

All but VROOM use one thread, so each core runs them with a seed of its own, and the best plan
counts. The engines get their matrices off the clock; our methods find their paths on it.
"""

import argparse
import os
from collections import defaultdict
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import ExitStack
from itertools import product
from multiprocessing import get_context
from statistics import fmean

from cases import Case, public_cases, public_names, reference_cases, require_reference
from machine import describe_machine
from peers import engines
from peers.matrices import Matrices, matrices, plan_of, straight_matrices

import solver

CORES = os.cpu_count() or 1
ENGINES = ("PyVRP", "VROOM", "commiv", "OR-Tools")
LARGE_METHODS = ("search", "commiv", "PyVRP", "VROOM")
ONE_THREAD = {
    "PyVRP": engines.pyvrp_orders,
    "commiv": engines.commiv_orders,
    "OR-Tools": engines.ortools_orders,
}
METHODS = ("search", "tabu", *ENGINES)
LIMITS = {"Paper's map": (0.2, 1, 10), "Li & Lim": (0.2, 2)}

# For a set, a method and a time limit: each run's case, taxis beyond the reference, and gap.
Runs = dict[tuple[str, str, float], list[tuple[str, int, float]]]


def run(
    method: str, case: Case, given: Matrices, seconds: float, seed: int, pools: dict[str, Executor]
) -> solver.Plan:
    if method not in ENGINES:
        return solver.solve(case.scenario, method=method, seconds=seconds, seed=seed)
    if method == "VROOM":
        jobs = [pools[method].submit(engines.vroom_orders, given, seconds, seed, CORES)]
    else:
        seeds = range(seed * CORES, (seed + 1) * CORES)
        jobs = [pools[method].submit(ONE_THREAD[method], given, seconds, each) for each in seeds]
    plans = [plan_of(case.scenario, orders) for orders in [job.result() for job in jobs]]
    return min(plans, key=lambda plan: plan.totals.cost)


def mean_gap(runs: list[tuple[str, int, float]]) -> float | None:
    gaps = [gap for _, taxis, gap in runs if taxis == 0]
    return fmean(gaps) if gaps else None


def print_table(runs: Runs) -> None:
    print("| set | seconds | " + " | ".join(METHODS) + " |\n|---|--:|" + "--:|" * len(METHODS))
    for name, limits in LIMITS.items():
        for seconds in limits:
            cells = []
            for each in (runs[name, method, seconds] for method in METHODS):
                gap, short = mean_gap(each), sum(taxis > 0 for _, taxis, _ in each)
                cells.append(("–" if gap is None else f"{gap:+.2%}") + f" ({short})" * (short > 0))
            count = len(runs[name, "search", seconds])
            print(f"| {name} ({count} runs) | {seconds:g} | {' | '.join(cells)} |")


def print_losses(runs: Runs) -> None:
    """Run for run: at equal time, and with the shortest search against the others' longest."""
    print("\nLosses of search:")
    count = 0
    for (name, method, seconds), theirs in runs.items():
        if not theirs:
            continue
        limits = LIMITS.get(name, (seconds,))
        shortest, longest = limits[0], limits[-1]
        for own in {seconds, shortest} if seconds == longest else {seconds}:
            lost = [
                f"{case} ({'more taxis' if taxis > other_taxis else f'{gap - other:.2%}'})"
                for (case, taxis, gap), (_, other_taxis, other) in zip(
                    runs[name, "search", own], theirs, strict=True
                )
                if (taxis, gap - 1e-6) > (other_taxis, other)
            ]
            if lost and method != "search":
                print(f"- at {own:g} s, to {method} at {seconds:g} s: {', '.join(lost)}")
                count += 1
    if not count:
        print("none")


def plot(runs: Runs, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure((9, 3.6), layout="constrained")
    for axes, (name, limits) in zip(figure.subplots(1, 2), LIMITS.items(), strict=True):
        for method, marker in zip(METHODS, "osD^Pv", strict=True):
            gaps = [mean_gap(runs[name, method, seconds]) for seconds in limits]
            shown = [float("nan") if gap is None else 100 * gap for gap in gaps]
            axes.plot(limits, shown, marker=marker, label=method)
        axes.set(title=name, xscale="log", xlabel="Time limit (s)")
        axes.set_ylabel("Cost above the best known (%)")
        axes.set_xticks(limits, [f"{seconds:g}" for seconds in limits])
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, metadata={"Date": None})


def compare_small(every: int, seeds: int, pools: dict[str, Executor]) -> Runs:
    sets = list(reference_cases("paper"))[::every], list(public_cases("li_lim"))[2::5]
    runs: Runs = defaultdict(list)
    for (name, limits), cases in zip(LIMITS.items(), sets, strict=True):
        methods = [each for each in METHODS if each != "commiv" or name == "Li & Lim"]
        for case in cases:
            given = matrices(case.scenario)
            for method in methods if case is cases[0] else ():  # Imports are not timed.
                run(method, case, given, 0.1, 0, pools)
            for seed, seconds, method in product(range(seeds), limits, methods):
                plan = run(method, case, given, seconds, seed, pools)
                taxis = plan.totals.unserved - case.taxis
                runs[name, method, seconds].append((case.name, taxis, case.gap(plan)))
    print_table(runs)
    return runs


def compare_large(every: int, seeds: int, seconds: float, pools: dict[str, Executor]) -> Runs:
    """Print a row for each run: the gap to the record's km, or else how many were left out."""
    print("| file | " + " | ".join(LARGE_METHODS) + " |\n|---|" + "--:|" * len(LARGE_METHODS))
    runs: Runs = defaultdict(list)
    names = public_names("li_lim_large", "_[24]_")[::every]
    for case in public_cases("li_lim_large", names):
        given = straight_matrices(case.scenario)
        for method in LARGE_METHODS if not runs else ():  # Imports and compiling are not timed.
            run(method, case, given, 0.1, 0, pools)
        for seed in range(seeds):
            cells = []
            for method in LARGE_METHODS:
                plan = run(method, case, given, seconds, seed, pools)
                taxis, gap = plan.totals.unserved, case.gap(plan)
                runs["large", method, seconds].append((case.name, taxis, gap))
                cells.append(f"{taxis} left out" if taxis else f"{gap:+.2%}")
            print(f"| {case.name} | {' | '.join(cells)} |", flush=True)
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, help="3, or 1 with --large")
    parser.add_argument(
        "--every", type=int, help="take every Nth case of the paper's (1), or large file (5)"
    )
    parser.add_argument("--plot", metavar="SVG")
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--seconds", type=float, default=30, help="for each run with --large")
    options = parser.parse_args()
    if options.large and options.plot:
        parser.error("--plot needs several time limits, and --large has one")
    require_reference()
    print(describe_machine(), end="\n\n")
    with ExitStack() as stack:
        pools: dict[str, Executor] = {
            name: stack.enter_context(ProcessPoolExecutor(CORES, get_context("spawn")))
            for name in ENGINES
        }
        if options.large:
            runs = compare_large(options.every or 5, options.seeds or 1, options.seconds, pools)
        else:
            runs = compare_small(options.every or 1, options.seeds or 3, pools)
    print_losses(runs)
    if options.plot:
        plot(runs, options.plot)


if __name__ == "__main__":
    main()
