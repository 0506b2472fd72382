"""A process that solves on request, so that releases or builds can take turns in one run."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import solver

Server = subprocess.Popen[str]

THIS_RELEASE = Path(__file__).resolve().parents[1]

# It uses only the public API, so that any release can run it.
_SERVER = """
import json, sys, time
import solver

# The first release always kept its path tables. Later ones do when they are given a cache.
keeps_paths = "keep" in sys.argv and hasattr(solver, "PathCache")
kept = {"cache": solver.PathCache()} if keeps_paths else {}
for line in sys.stdin:
    path, options, plan_path = json.loads(line)
    scenario, began = solver.load(path), time.process_time()
    plan = solver.solve(scenario, **kept, **options)
    seconds = time.process_time() - began
    if plan_path:
        solver.save(plan, plan_path)
    print(json.dumps([plan.totals.cost, seconds]), flush=True)
"""


def start(folder: Path, *, keeps_paths: bool, **variables: str) -> Server:
    """Start a process that imports the solver from this folder."""
    command, pipe = [sys.executable, "-c", _SERVER, *["keep"] * keeps_paths], subprocess.PIPE
    environment = os.environ | variables
    return subprocess.Popen(
        command, cwd=folder, env=environment, stdin=pipe, stdout=pipe, text=True
    )


def solve(server: Server, path: Path, options: dict[str, Any]) -> tuple[float, float]:
    """Return a plan's cost, and the processor seconds that it took on one worker."""
    return _ask(server, str(path), options | {"workers": 1}, None)


def plan_from(server: Server, scenario: solver.Scenario, **options: Any) -> solver.Plan:
    """Return the plan that the process makes on all cores."""
    with tempfile.TemporaryDirectory() as folder:
        path, plan_path = Path(folder, "scenario.json"), Path(folder, "plan.json")
        solver.save(scenario, path)
        _ask(server, str(path), options, str(plan_path))
        return solver.load_plan(plan_path)


def _ask(server: Server, *task: object) -> tuple[float, float]:
    assert server.stdin
    assert server.stdout
    print(json.dumps(task), file=server.stdin, flush=True)
    cost, seconds = json.loads(server.stdout.readline())
    return cost, seconds
