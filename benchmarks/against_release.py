"""Fixed-iteration runs on the paper's map, side by side with another release.

    git archive RELEASE | tar -x -C FOLDER
    python benchmarks/against_release.py FOLDER

Each release solves in a process of its own, and the two take turns. A run's time is the least of
its repeats, in processor seconds on one worker.
"""

import argparse
from pathlib import Path

from cases import REFERENCE, require_reference
from machine import describe_machine
from solver_process import solve, start

RUNS = (
    {"method": "search", "iterations": 10_000},
    {"method": "search", "iterations": 10_000, "objective": "distance"},
    {"method": "insertion", "iterations": 0},
    {"method": "tabu", "iterations": 10},
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="a folder that holds the other release")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    require_reference()
    cases = sorted(REFERENCE.glob("cases/paper/*.json"))
    print(describe_machine())
    print("| method | objective | iterations | same cost | that release (s) | this (s) | ratio |")
    print("|---|---|--:|--:|--:|--:|--:|")
    with (
        start(arguments.release, keeps_paths=True) as theirs,
        start(Path(__file__).parents[1], keeps_paths=True) as ours,
    ):
        for options in RUNS:
            same, old, new = 0, 0.0, 0.0
            for server in (theirs, ours):
                solve(server, cases[0], options)  # This compiles or loads the kernels.
            for case in cases:
                turns = [
                    (solve(theirs, case, options), solve(ours, case, options))
                    for _ in range(arguments.repeats)
                ]
                same += all(one[0] == other[0] for one, other in turns)
                old += min(one[1] for one, _ in turns)
                new += min(other[1] for _, other in turns)
            print(
                f"| `{options['method']}` | {options.get('objective', 'congestion')} "
                f"| {options['iterations']:,} | {same} of {len(cases)} "
                f"| {old:.2f} | {new:.2f} | {new / old:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
