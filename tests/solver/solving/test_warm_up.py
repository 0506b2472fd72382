"""Warming up must reach every kernel, or one would be compiled on a solve's clock."""

import subprocess
import sys
from dataclasses import replace

import pytest

from solver import Conditions, Period, Weights
from solver.solving import METHODS, Compilation, compilation, parts_for
from solver.studies import GeneratorParams, generate

from ...scenarios import ROOT

# A new process has loaded no kernel. In this one, earlier tests have loaded them all.
LATE_KERNELS = """
import sys
from numba.core.dispatcher import Dispatcher
import solver
from solver.solving import monitor, warm_up
from solver.studies import GeneratorParams, generate
from tests.scenarios import suited_to, with_random_periods
from tests.solver.methods.search.test_fleet_search import planted

def loaded():
    return {
        (each.__module__, each.__name__, number)
        for name, module in list(sys.modules.items()) if name.startswith("solver.")
        for each in vars(module).values()
        if isinstance(each, Dispatcher) and each.targetoptions.get("nogil")
        for number in range(len(each.signatures))
    }

method, late = sys.argv[1], set()
monitor.warm_up = lambda parts: None
problems = [generate(GeneratorParams(requests=3, drivers=2, capacity=4, seed=3))]
problems += [suited_to(method, seed) for seed in range(12)]
if method != "paper-ip":
    problems.append(generate(GeneratorParams(requests=14, drivers=3, capacity=4, seed=3)))
if method == "search":
    problems.append(planted(0))
    problems.append(generate(GeneratorParams(requests=201, drivers=30)))
    problems.append(generate(GeneratorParams(requests=60, drivers=110, columns=50, rows=41)))
for problem in problems:
    problem = with_random_periods(problem, 1) if "periods" in sys.argv else problem
    warm_up.warm_up([] if "skip" in sys.argv else warm_up.parts_for(method, problem))
    before = loaded()
    steps = 100 if method == "search" else 3
    limit = 1 if problem.nodes[999:] else None
    solver.compare(problem, method=method, iterations=steps, seconds=limit)
    late |= loaded() - before
print(sorted(late))
"""


def late_kernels(*arguments):
    command = [sys.executable, "-c", LATE_KERNELS, *arguments]
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize("method", METHODS)
def test_no_kernel_is_loaded_after_warming_up(method):
    assert late_kernels(method).strip() == "[]"


def test_nor_is_one_with_periods():
    assert late_kernels("search", "periods").strip() == "[]"


def test_without_warming_up_they_are():
    assert "'insert_requests'" in late_kernels("insertion", "skip")


def test_a_scenario_waits_only_for_the_parts_that_it_needs():
    def town(requests=5, drivers=2, **settings):
        return generate(GeneratorParams(requests=requests, drivers=drivers, **settings))

    def with_first(items, **changes):
        return [replace(items[0], **changes), *items[1:]]

    small, general = town(), ["annealing-general", "search-general"]
    plain = ["annealing-plain", "search-plain"]
    assert parts_for("search", small) == plain
    assert parts_for("search", replace(small, weights=Weights(driver_time=1))) == plain
    assert parts_for("search", town(requests=13)) == [*plain, "tight-fleets"]
    assert parts_for("search", town(drivers=101)) == [*general, "many-trips"]
    assert parts_for("search", town(requests=201)) == [*plain, "many-trips", "tight-fleets"]
    assert parts_for("search", town(columns=40, rows=25)) == [*general, "large-maps", "many-trips"]
    for changes in (
        {"requests": with_first(small.requests, max_ride_minutes=90)},
        {"drivers": with_first(small.drivers, max_trip_minutes=900)},
        {"drivers": with_first(small.drivers, may_ride=True)},
    ):
        assert parts_for("search", replace(small, **changes)) == general
    timed = replace(small, periods=[Period("peak", 400, 500)])
    assert parts_for("search", timed) == plain
    slower = with_first(small.edges, by_period={"peak": Conditions(minutes=99)})
    assert parts_for("search", replace(timed, edges=slower)) == ["search-periods"]
    assert parts_for("insertion", small) == ["insertion"]


def test_each_missing_part_gets_a_process_that_loads_it(monkeypatch):
    parts = ["large-maps", "tight-fleets", "insertion"]
    monkeypatch.setattr(compilation, "is_compiled", lambda part: part == "insertion")
    started = Compilation(parts)
    assert started.parts == {"large-maps", "tight-fleets"}
    started.wait()
    assert [process.returncode for process in started._processes] == [0, 0]
    idle = Compilation(parts, when_idle=True)
    assert idle.is_running
    idle.kill()
    assert (len(idle._processes), idle.is_running) == (1, False)
