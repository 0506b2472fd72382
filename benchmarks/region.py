"""A whole region: Chicago's commute and the largest grid, as processes beside another release.

python benchmarks/region.py [targets] [profile] [growth] [carpools] [--release FOLDER]
"""

import argparse
import json
import runpy
import tempfile
import time
from collections import Counter
from pathlib import Path

from cases import REFERENCE, require_reference
from machine import describe_machine
from processes import Run, solve_as_process
from shapes import town

import solver

PARTS = ("targets", "profile", "growth", "carpools")
STEPS_PER_REQUEST = 40  # in the runs that show growth


def chicago(folder: Path, **options: int) -> Path:
    """Write a commute in the Chicago region, unless it is there already."""
    path = folder / f"{'-'.join(f'{key}{value}' for key, value in options.items())}.json"
    if not path.exists():
        make = runpy.run_path(str(REFERENCE / "tools" / "chicago.py"))["scenario"]
        path.write_text(json.dumps(make(seed=1, **options)), encoding="ascii")
    return path


def checked(path: Path, *options: str, release: Path | None = None) -> Run | None:
    """Solve as a process, and check the plan. Returns None if the scenario is refused."""
    run = solve_as_process(path, *options, release=release)
    if run and (violations := solver.check(solver.load(path), run.plan)):
        raise SystemExit(f"invalid plan for {path.name}: {violations[0]}")
    return run


def cells(run: Run | None) -> str:
    if run is None:
        return "refused | | |"
    totals = run.plan.totals
    return f"{totals.cost:,.0f} | {totals.unserved:,} | {run.seconds:.1f} | {run.megabytes:,.0f}"


def targets(folder: Path, release: Path | None) -> None:
    solver.save(town(316, 0.1, 3000, 1000, seed=1), grid := folder / "grid.json")
    print("| scenario | release | `--seconds` | cost | taxis | process (s) | MB |")
    print("|---|---|" + "--:|" * 5)
    for name, path, seconds in (
        ("Chicago, 500 + 250", chicago(folder, requests=500, drivers=250), 5),
        ("Chicago, 3,000 + 1,000", chicago(folder, requests=3000, drivers=1000), 20),
        ("Chicago, 15,000 + 5,000", chicago(folder, requests=15000, drivers=5000), 90),
        ("99,856 nodes, 3,000 + 1,000", grid, 30),
    ):
        for other in [None, release] if release else [None]:
            run = checked(path, "--seconds", str(seconds), release=other)
            print(
                f"| {name} | {'other' if other else 'this'} | {seconds} | {cells(run)} |",
                flush=True,
            )


def profile(folder: Path) -> None:
    """Print the seconds of each stage, as the progress reports show them."""
    columns = []
    for requests, drivers, seconds in ((500, 250, 5), (15000, 5000, 30)):
        spent, marks = Counter[str](), [time.perf_counter()]

        def note(stage: str, spent: Counter[str] = spent, marks: list[float] = marks) -> None:
            marks.append(time.perf_counter())
            spent[stage] += marks[-1] - marks[-2]  # type: ignore[assignment]

        path, cache = chicago(folder, requests=requests, drivers=drivers), solver.PathCache()
        marks.append(time.perf_counter())
        scenario = solver.load(path)
        note("Reading the file")
        plan = solver.solve(
            scenario, seconds=seconds, cache=cache, progress=lambda p: note(p.stage)
        )
        solver.save(plan, folder / "plan.json")
        note("Saving the plan")
        solver.measure(scenario, plan)
        note("Measuring the plan")
        columns.append(spent)
    print("| stage | 500 + 250, in 5 s | 15,000 + 5,000, in 30 s |\n|---|--:|--:|")
    for stage in columns[-1]:
        print(f"| {stage} | {' | '.join(f'{each[stage]:.2f}' for each in columns)} |")


def growth(folder: Path) -> None:
    print("| trips | cost | taxis | process (s) | MB |\n|--:|" + "--:|" * 4)
    for trips in (2000, 5000, 10000, 20000):
        path = chicago(folder, requests=trips * 3 // 4, drivers=trips // 4)
        steps = STEPS_PER_REQUEST * (trips * 3 // 4) // 2
        run = checked(path, "--iterations", str(steps), "--workers", "2")
        print(f"| {trips:,} | {cells(run)} |", flush=True)


def carpools(folder: Path) -> None:
    print(
        "| scenario | `--seconds` | cost | taxis | process (s) | MB | cars removed | km saved "
        "| of km alone |\n|---|" + "--:|" * 8
    )
    for name, path, seconds in (
        ("2,000 of either role", chicago(folder, either=2000), 27),
        (
            "5,000, both ways, with periods",
            chicago(folder, either=5000, round_trips=1, periods=1),
            60,
        ),
    ):
        run = checked(path, "--seconds", str(seconds))
        assert run
        measures = solver.measure(solver.load(path), run.plan)
        share = (saved := measures.km_saved or 0) / (saved + run.plan.totals.km)
        print(
            f"| {name} | {seconds} | {cells(run)} | {measures.cars_removed:,} | {saved:,.0f} "
            f"| {share:.0%} |",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--release", type=Path, help="a folder that holds another release")
    arguments = parser.parse_args()
    require_reference()
    print(describe_machine())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for release in {None, arguments.release}:  # so that no run has to compile
            small = chicago(folder, requests=100, drivers=60)
            solve_as_process(small, "--seconds", "1", release=release)
        for part in arguments.parts or PARTS:
            print()
            if part == "targets":
                targets(folder, arguments.release)
            else:
                if part == "carpools":
                    solve_as_process(chicago(folder, either=9, periods=1), "--seconds", "1")
                {"profile": profile, "growth": growth, "carpools": carpools}[part](folder)


if __name__ == "__main__":
    main()
