"""The search on every reference set, and its time and memory as scenarios grow.

python benchmarks/search_targets.py [quality] [scale]
"""

import os
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import fmean, median

from cases import REFERENCE, Case, public_cases, reference_cases, require_reference
from machine import describe_machine
from processes import Run, solve_as_process
from shapes import town

import solver


def quality(name: str, cases: Iterable[Case], seconds: float) -> None:
    gaps, short = {}, []
    for case in cases:
        plan = solver.solve(case.scenario, seconds=seconds)
        if plan.totals.unserved > case.taxis:
            short.append(case.name)
        else:
            gaps[case.name] = case.gap(plan)
    worst = max(gaps, key=gaps.__getitem__)
    print(
        f"| {name} | {len(gaps) + len(short)} | {seconds:g} | {fmean(gaps.values()):+.3%} "
        f"| {gaps[worst]:+.2%} ({worst}) | {', '.join(short) or 'none'} |",
        flush=True,
    )


def whole_process(scenario: Path, *options: str) -> Run:
    run = solve_as_process(scenario, *options)
    assert run
    return run


def stop_delay(scenario: solver.Scenario, after: float, method: str = "search") -> float:
    asked = time.perf_counter() + after
    solver.solve(scenario, method=method, seconds=30, stop=lambda: time.perf_counter() > asked)
    return time.perf_counter() - asked


def scale() -> None:
    print("| scenario | limit (s) | process (s) | MB | by taxi | cost |\n|---|" + "--:|" * 5)
    with tempfile.TemporaryDirectory() as folder:
        sizes = {
            "100 requests, 15 drivers, 160 nodes": (REFERENCE / "cases/paper/paper-15d-a2.json", 5)
        }
        sizes["1,000 requests, the city"] = REFERENCE / "cases/city/city-1000.json", 30
        solver.save(town(40, 0.8, 3000, 1000, seed=1), path := Path(folder, "town.json"))
        sizes["3,000 requests, 1,000 drivers, 1,600 nodes"] = path, 30
        for name, (path, seconds) in sizes.items():
            took, megabytes, plan = whole_process(path, "--seconds", str(seconds))
            if violations := solver.check(solver.load(path), plan):
                raise SystemExit(f"invalid plan for {name}: {violations[0]}")
            print(
                f"| {name} | {seconds} | {took:.1f} | {megabytes:,.0f} | {plan.totals.unserved} "
                f"| {plan.totals.cost:,.0f} |",
                flush=True,
            )
    tiny = REFERENCE / "cases/tiny/detour-for-hov.json"
    print(f"\nA tiny case: {median(whole_process(tiny)[0] for _ in range(5)):.2f} s (median of 5)")
    for name, (path, _) in list(sizes.items())[:2]:
        scenario = solver.load(path)
        delays = [stop_delay(scenario, after) for after in (0.05, 0.5, 2, 5)]
        print(f"Stop, {name}: at most {max(delays):.2f} s")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["RIDESHARING_CACHE"] = cache
        print(f"A tiny case, compiling first: {whole_process(tiny)[0]:.1f} s")


def main() -> None:
    require_reference()
    print(describe_machine(), end="\n\n")
    parts = sys.argv[1:] or ["quality", "scale"]
    if "quality" in parts:
        print(
            "| set | cases | seconds | mean gap | worst | more taxis |\n|---|--:|--:|--:|--:|---|"
        )
        quality("One driver, 5 to 9 requests", reference_cases("small"), 0.5)
        for seconds in (0.2, 5):
            quality("Paper's map", reference_cases("paper"), seconds)
        quality("City", reference_cases("city"), 30)
        quality("Li & Lim", public_cases("li_lim"), 5)
        quality("Cordeau", public_cases("cordeau"), 5)
    if "scale" in parts:
        solver.solve(town(3, 1, 1, 1, seed=0))
        scale()


if __name__ == "__main__":
    main()
