"""Warming up must reach every kernel, or one would be compiled on a solve's clock."""

import subprocess
import sys

import pytest

from solver.solving import METHODS

from ...scenarios import ROOT

# A new process has loaded no kernel. In this one, earlier tests have loaded them all.
LATE_KERNELS = """
import sys
from numba.core.dispatcher import Dispatcher
import solver
from solver.solving import warm_up
from solver.studies import GeneratorParams, generate
from tests.scenarios import suited_to, with_random_periods

def loaded():
    return {
        (each.__module__, each.__name__, number)
        for name, module in list(sys.modules.items()) if name.startswith("solver.")
        for each in vars(module).values()
        if isinstance(each, Dispatcher) and each.targetoptions.get("nogil")
        for number in range(len(each.signatures))
    }

method, skip, timed = sys.argv[1], "skip" in sys.argv, "periods" in sys.argv
warm_up._warm.update([method] * skip)
warm_up.warm_up_all(method, timed)
before = loaded()
problems = [suited_to(method, seed) for seed in range(12)]
if method != "paper-ip":
    problems.append(generate(GeneratorParams(requests=14, drivers=3, capacity=4, seed=3)))
if method == "search":
    problems.append(generate(GeneratorParams(requests=60, drivers=110, columns=50, rows=41)))
for problem in problems:
    problem = with_random_periods(problem, 1) if timed else problem
    solver.compare(problem, method=method, iterations=3, seconds=1 if problem.nodes[999:] else None)
print(sorted(loaded() - before))
"""


def late_kernels(*arguments):
    command = [sys.executable, "-c", LATE_KERNELS, *arguments]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize("method", METHODS)
def test_no_kernel_is_loaded_after_warming_up(method):
    assert late_kernels(method) == "[]\n"


def test_nor_is_one_with_periods():
    assert late_kernels("search", "periods") == "[]\n"


def test_without_warming_up_they_are():
    assert "'insert_requests'" in late_kernels("insertion", "skip")
