"""A process that solves on request, so that releases or builds can take turns in one run."""

import json
import os
import subprocess
import sys
from pathlib import Path

# It uses only the public API, so that any release can run it.
_SERVER = """
import json, sys, time
import solver

# The first release always kept its path tables. Later ones do when they are given a cache.
keeps_paths = "keep" in sys.argv and hasattr(solver, "PathCache")
kept = {"cache": solver.PathCache()} if keeps_paths else {}
for line in sys.stdin:
    path, options = json.loads(line)
    scenario, began = solver.load(path), time.process_time()
    plan = solver.solve(scenario, workers=1, **kept, **options)
    print(json.dumps([plan.totals.cost, time.process_time() - began]), flush=True)
"""


def start(folder: Path, *, keeps_paths: bool, **variables: str) -> subprocess.Popen[str]:
    """Start a process that imports the solver from this folder."""
    command, pipe = [sys.executable, "-c", _SERVER, *["keep"] * keeps_paths], subprocess.PIPE
    environment = os.environ | variables
    return subprocess.Popen(
        command, cwd=folder, env=environment, stdin=pipe, stdout=pipe, text=True
    )


def solve(server: subprocess.Popen[str], path: Path, options: object) -> tuple[float, float]:
    """Return a plan's cost, and the processor seconds that it took on one worker."""
    assert server.stdin
    assert server.stdout
    print(json.dumps([str(path), options]), file=server.stdin, flush=True)
    cost, seconds = json.loads(server.stdout.readline())
    return cost, seconds
