"""What the installer's portable kernels cost, against kernels compiled for this processor.

    python benchmarks/portable_kernels.py [PROCESSOR ...]

Each kind solves in a process of its own, and they take turns. A figure is the least of three runs
with a fixed count of steps, in processor seconds on one worker, paths included.
"""

import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from cases import REFERENCE, public_cases, require_reference
from machine import describe_machine
from region import chicago
from solver_process import THIS_RELEASE, solve, start

import solver
from solver.jit.cache import PORTABLE_PROCESSOR


def main() -> None:
    require_reference()
    processors = sys.argv[1:] or [PORTABLE_PROCESSOR]
    print(describe_machine(), end="\n\n")
    print(f"| case | steps | this processor (s) | {' | '.join(processors)} | same plan cost |")
    print("|---|--:|--:|" + "--:|" * len(processors) + "---|")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        targets = [{"NUMBA_CPU_NAME": each, "NUMBA_CPU_FEATURES": ""} for each in processors]
        servers = [
            stack.enter_context(start(THIS_RELEASE, keeps_paths=False, **each))
            for each in ({}, *targets)
        ]
        (tight,) = public_cases("cordeau_laporte", ["pr05"])
        solver.save(tight.scenario, folder / "tight.json")
        for name, path, steps in (
            ("Paper's map", min(REFERENCE.glob("cases/paper/*.json")), 100_000),
            ("City", REFERENCE / "cases" / "city" / "city-1000.json", 40_000),
            ("Cordeau and Laporte's pr05", folder / "tight.json", 100_000),
            ("Chicago, 500 + 250", chicago(folder, requests=500, drivers=250), 40_000),
            ("Chicago, 3,000 + 1,000", chicago(folder, requests=3000, drivers=1000), 20_000),
        ):
            turns = [
                [solve(each, path, {"iterations": steps}) for each in servers] for _ in range(3)
            ]
            own, *others = (min(took for _, took in runs) for runs in zip(*turns, strict=True))
            cells = " | ".join(f"{each:.2f} ({each / own - 1:+.0%})" for each in others)
            same = "yes" if len({cost for turn in turns for cost, _ in turn}) == 1 else "no"
            print(f"| {name} | {steps:,} | {own:.2f} | {cells} | {same} |", flush=True)


if __name__ == "__main__":
    main()
