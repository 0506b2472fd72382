"""What the installer's portable kernels cost, against kernels compiled for this processor.

    python benchmarks/portable_kernels.py [PROCESSOR ...]

Each kind solves in a process of its own, and they take turns. A figure is the least of three runs
with a fixed count of steps, in processor seconds on one worker, paths included.
"""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from cases import REFERENCE, public_cases, require_reference
from machine import describe_machine
from region import chicago

import solver
from solver.jit.cache import PORTABLE_PROCESSOR

SERVER = """
import json, sys, time
import solver

for line in sys.stdin:
    path, steps = json.loads(line)
    scenario, began = solver.load(path), time.process_time()
    plan = solver.solve(scenario, workers=1, iterations=steps)
    print(json.dumps([time.process_time() - began, plan.totals.cost]), flush=True)
"""


def start(processor: str | None) -> subprocess.Popen[str]:
    """Start a process whose kernels are for this kind of processor, or for this very one."""
    target = {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": ""} if processor else {}
    command, pipe = [sys.executable, "-c", SERVER], subprocess.PIPE
    return subprocess.Popen(command, env=os.environ | target, stdin=pipe, stdout=pipe, text=True)


def solve(server: subprocess.Popen[str], path: Path, steps: int) -> tuple[float, float]:
    """Return the processor seconds, and the plan's cost."""
    assert server.stdin
    assert server.stdout
    print(json.dumps([str(path), steps]), file=server.stdin, flush=True)
    seconds, cost = json.loads(server.stdout.readline())
    return seconds, cost


def main() -> None:
    require_reference()
    processors = sys.argv[1:] or [PORTABLE_PROCESSOR]
    print(describe_machine(), end="\n\n")
    print(f"| case | steps | this processor (s) | {' | '.join(processors)} | same plan cost |")
    print("|---|--:|--:|" + "--:|" * len(processors) + "---|")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        servers = [stack.enter_context(start(each)) for each in (None, *processors)]
        (tight,) = public_cases("cordeau_laporte", ["pr05"])
        solver.save(tight.scenario, folder / "tight.json")
        for name, path, steps in (
            ("Paper's map", min(REFERENCE.glob("cases/paper/*.json")), 100_000),
            ("City", REFERENCE / "cases" / "city" / "city-1000.json", 40_000),
            ("Cordeau and Laporte's pr05", folder / "tight.json", 100_000),
            ("Chicago, 500 + 250", chicago(folder, requests=500, drivers=250), 40_000),
            ("Chicago, 3,000 + 1,000", chicago(folder, requests=3000, drivers=1000), 20_000),
        ):
            turns = [[solve(server, path, steps) for server in servers] for _ in range(3)]
            own, *others = (min(runs)[0] for runs in zip(*turns, strict=True))
            cells = " | ".join(f"{each:.2f} ({each / own - 1:+.0%})" for each in others)
            same = "yes" if len({cost for turn in turns for _, cost in turn}) == 1 else "no"
            print(f"| {name} | {steps:,} | {own:.2f} | {cells} | {same} |", flush=True)


if __name__ == "__main__":
    main()
