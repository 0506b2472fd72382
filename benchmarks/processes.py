"""Running `ridesharing solve` as a whole process, for its time and its peak memory."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import solver

# A child's peak starts from its parent's size, so a small process stands between.
_LAUNCHER = """
import json, resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(json.dumps([status, time.perf_counter() - began, peak * 1024 / 1e6]))
"""
_BAD_INPUT = 2


class Run(NamedTuple):
    seconds: float
    megabytes: float
    plan: solver.Plan


def solve_as_process(scenario: Path, *options: str, release: Path | None = None) -> Run | None:
    """Solve with this release, or the one in a folder. Returns None if the input is refused."""
    root = (release or Path(__file__).parents[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plan.json")
        command = [sys.executable, "-m", "solver", "solve", scenario, "-o", path, *options]
        output = subprocess.check_output(
            [sys.executable, "-c", _LAUNCHER, *command],
            cwd=root,
            env=os.environ | {"PYTHONPATH": str(root)},
            stderr=subprocess.DEVNULL,
        )
        status, seconds, megabytes = json.loads(output)
        if status not in (0, _BAD_INPUT):
            raise SystemExit(f"solving {scenario} ended with status {status}")
        return None if status else Run(seconds, megabytes, solver.load_plan(path))
