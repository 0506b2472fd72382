import csv
import ctypes
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, closing
from dataclasses import replace
from types import SimpleNamespace

import pytest

import solver
from solver import Driver, Hov, InputError, Request, Toll
from solver.cli import main
from solver.studies import GeneratorParams, generate, grid, pools
from solver.studies.factors import FACTORS
from solver.studies.folder import StudyFolder
from solver.studies.lanes import LaneStudy
from solver.studies.paper import PAPER_STUDIES, HovSavings
from solver.studies.running import run_study
from solver.studies.statistics import estimate
from solver.studies.study import Run, execute_run
from solver.studies.sweep import SweepStudy

from ..scenarios import ROOT, SAMPLES, line, road, scenario

BUSY = generate(GeneratorParams(requests=25, drivers=5))
ONE_ROAD = scenario(
    [road("ab", hov=Hov(2, 5), toll=Toll(4))],
    [Driver("d", "a", "b")],
    [Request("r", "a", "b", pickup=(100, 120), driver="d")],
)


def table(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def untimed(rows):
    return [{key: value for key, value in row.items() if key != "seconds"} for row in rows]


def in_this_process(study):
    rows, plans = [], []
    for stage in range(study.stages):
        for run in study.runs(stage, plans.__getitem__):
            row, plan = execute_run(study, run, None if run.start is None else plans[run.start])
            rows.append({"run": len(rows), **row})
            plans.append(plan)
    return study.derived(rows)


@pytest.mark.parametrize(
    ("name", "count"),
    [("cuts", 200), ("tabu-quality", 300), ("objectives", 480), ("hov-savings", 560)],
)
def test_the_papers_studies_have_its_counts_and_plot_their_rows(name, count):
    assert PAPER_STUDIES[name]().estimate()[0] == count
    study = PAPER_STUDIES[name](quick=True)
    runs = study.runs(0, None)[:4]
    rows = study.derived(
        [{"run": n, **execute_run(study, run, None)[0]} for n, run in enumerate(runs)]
    )
    for plot in study.plots():
        assert any(plot.series(row) and row.get(plot.y) is not None for row in rows), plot.name


def test_hov_savings_changes_all_lanes_and_frees_tolls_from_their_threshold():
    values = {"requests": 100, "instance": 0, "hov_people": 3, "saving": 40}
    edges = HovSavings().scenario(values).edges
    assert [edge.hov for edge in edges if edge.hov] == [Hov(3, 6)] * 147
    assert {edge.toll.discounts for edge in edges if edge.toll} == {(solver.Discount(3, 0),)}
    none = HovSavings().scenario(values | {"hov_people": None, "saving": None}).edges
    assert {(edge.hov, edge.toll) for edge in none} == {(None, None), (None, Toll(9))}


def test_a_confidence_interval_is_students():
    assert estimate([1, 3]) == pytest.approx((2, 12.706))
    assert estimate(range(10)).margin == pytest.approx(2.262 * (55 / 6 / 10) ** 0.5, rel=1e-3)


@pytest.mark.parametrize(("took", "is_cut"), [(9.4, False), (9.6, True)])
def test_a_run_that_hits_its_time_limit_says_so(monkeypatch, took, is_cut):
    plan = replace(solver.solve(ONE_ROAD, iterations=1), status="feasible", seconds=took)
    monkeypatch.setattr("solver.studies.study.solve", lambda *_, **__: plan)
    study = SweepStudy(ONE_ROAD, [("drivers", [1])])
    row, _ = execute_run(study, Run({"drivers": 1, "seed": 0}, {"seconds": 10}), None)
    assert row["hit_time_limit"] is is_cut
    assert study.warnings([row]) == ["1 of 1 runs hit their time limit."] * is_cut


@pytest.mark.parametrize(
    ("name", "value", "cost"),
    [
        ("hov-saving", 80, 2 + 10 + 4),
        ("hov-people", 3, 10 + 10 + 4),
        ("toll-level", 50, 5 + 10 + 2),
        ("drivers", 2, 5 + 20 + 8),
        ("ride-time-weight", 3, 15 + 10 + 4),
        ("distance-weight", 2, 5 + 20 + 4),
        ("toll-weight", 0, 5 + 10),
        ("taxi-weight", 1, 1 + 10 + 4),
    ],
)
def test_each_factor_changes_what_it_names(name, value, cost):
    assert in_this_process(SweepStudy(ONE_ROAD, [(name, [value])], seeds=1))[0]["cost"] == cost


def test_windows_widen_from_their_start_and_bad_sweeps_are_named():
    assert FACTORS["window-width"].apply(ONE_ROAD, 150, 0).requests[0].pickup == (100, 130)
    for varied, cause in (
        ([("speed", None)], '"speed" cannot be varied'),
        ([("drivers", [1.5])], "drivers is 1.5; it must be a whole number"),
        ([("drivers", None)] * 2, "two different ones"),
    ):
        with pytest.raises(InputError, match=cause):
            SweepStudy(ONE_ROAD, varied)
    with pytest.raises(InputError, match="no road has a toll"):
        SweepStudy(line(ONE_ROAD.drivers, ONE_ROAD.requests), [("toll-level", None)])


def best_lanes(problem, budget, **options):
    study = LaneStudy(problem, budget, seeds=2, iterations=300, saving=50, **options)
    best = study.proposals(in_this_process(study))[0]
    return best.roads, best.saving.mean


def test_lanes_go_where_the_riders_are_and_not_where_the_cars_are():
    drivers = [Driver(f"alone{n}", "A1", "E1", depart=500) for n in range(6)]
    drivers.append(Driver("full", "A3", "E3", arrive=100))
    requests = [Request(f"r{n}", "B3", "D3", pickup=(0, 50)) for n in range(3)]
    problem = replace(grid(5, 3, 1, 10), drivers=drivers, requests=requests)
    assert best_lanes(problem, 2) == (["B3-C3", "C3-D3"], 3 * 10)


def test_a_lane_may_belong_on_a_road_that_nobody_takes_today():
    edges = [road("ab", 10, 20), road("ac", 2, 18), road("cb", 2, 18)]
    problem = scenario(edges, [Driver("d", "a", "b")], [Request("r", "a", "b")])
    assert best_lanes(problem, 4)[0] == ["ac", "cb"]


def test_a_lane_for_three_is_put_where_a_detour_would_fill_the_car():
    edges = [
        road("ax", 1, 1),
        road("xb", 1, 1),
        road("ab", 1, 1),
        road("bc", 10, 60),
        road("cd", 10, 20),
    ]
    drivers = [Driver("d", "a", "d"), Driver("e", "x", "d")]
    requests = [Request("r", "a", "d", pickup=(0, 0)), Request("s", "x", "d", pickup=(0, 5))]
    assert best_lanes(scenario(edges, drivers, requests), 10, people=3)[0] == ["bc"]


SWEEP = ["study", "sweep", "busy.json", "--vary", "hov-saving=0,50", "--vary", "drivers=4,6"]
SWEEP += ["--objective", "both", "--seeds", "3", "--iterations", "4000"]


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    """The folder of a study that ran undisturbed."""
    home = tmp_path_factory.mktemp("studies")
    solver.save(BUSY, home / "busy.json")
    start(home, "local").communicate()
    return home / "local"


def start(home, name, *more):
    command = [sys.executable, "-m", "solver", *SWEEP, "-o", name, *more]
    return subprocess.Popen(command, cwd=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def wait_until(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


needs_named_pipes = pytest.mark.skipif(os.name == "nt", reason="Windows has no pipes in folders")


def gated(local, name):
    """A folder whose study blocks at run 5, as that plan's file is a pipe that nobody reads."""
    folder = local.with_name(name)
    (folder / "runs").mkdir(parents=True)
    shutil.copy(local / "study.json", folder)
    os.mkfifo(pipe := folder / "runs" / "00005.plan.json")
    return folder, pipe


def done(folder):
    return sorted(folder.glob("runs/*.row.json"))


def test_a_study_writes_a_row_a_run_and_labelled_figures(local):
    rows = table(local / "results.csv")
    assert [int(row["run"]) for row in rows] == list(range(24))
    assert [row["runs"] for row in table(local / "summary.csv")] == ["3"] * 8
    figure = (local / "cost-per-request.svg").read_text()
    assert all(
        words in figure for words in ("Time saved in HOV lanes (%)", "Number of drivers: 6", "95%")
    )
    assert (local / "km.png").read_bytes().startswith(b"\x89PNG")


@needs_named_pipes
def test_a_killed_study_resumes_and_other_settings_are_refused(local, monkeypatch, capsys):
    monkeypatch.chdir(local.parent)
    folder, pipe = gated(local, "killed")
    process = start(local.parent, "killed", "--workers", "1")
    wait_until(lambda: len(done(folder)) >= 2)
    process.kill()
    process.wait()
    pipe.unlink()
    kept = {path: path.stat().st_mtime_ns for path in done(folder)}
    assert len(kept) < 24
    assert main([*SWEEP[:-1], "9", "-o", "killed"]) == 2
    assert "it holds a study with iterations 4000, not 9" in capsys.readouterr().err
    assert main([*SWEEP, "-o", "killed"]) == 0
    assert all(path.stat().st_mtime_ns == then for path, then in kept.items())
    assert untimed(table(folder / "results.csv")) == untimed(table(local / "results.csv"))


def test_a_released_folder_resumes_without_solving_again(tmp_path):
    shutil.copytree(SAMPLES / "study-v1", tmp_path / "study")
    study = SweepStudy(ONE_ROAD, [("toll-level", [50])], seeds=1, iterations=2000)
    rows, is_complete = run_study(study, StudyFolder(tmp_path / "study", study), stop=lambda: True)
    assert (rows[0]["cost"], is_complete) == (17, True)


@needs_named_pipes
def test_a_cluster_that_loses_a_worker_gives_the_local_rows(local):
    distributed = pytest.importorskip("distributed")
    (folder, pipe), note = gated(local, "cluster"), local.with_name("scheduler.json")
    with ExitStack() as stack:

        def launch(part, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.dask_{part}", "--no-dashboard"]
            command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", *arguments]
            process = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL)
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        launch("scheduler", "--port", "0", "--scheduler-file", note)
        wait_until(lambda: note.exists() and note.read_text().rstrip().endswith("}"))
        address = json.loads(note.read_text())["address"]
        own = address, "--no-nanny", "--nthreads", "1", "--local-directory", local.parent
        # The first is frozen with runs still to do, and killed once the other has come.
        first = launch("worker", *own)
        study = start(local.parent, "cluster", "--scheduler", address)
        stack.callback(study.wait)
        stack.callback(study.kill)
        wait_until(lambda: done(folder) or study.poll() is not None)
        first.send_signal(signal.SIGSTOP)
        launch("worker", *own)
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=200)
        assert len(done(folder)) < 24
        first.kill()
        threading.Thread(target=pipe.read_bytes, daemon=True).start()
        assert study.wait(200) == 0
    assert untimed(table(folder / "results.csv")) == untimed(table(local / "results.csv"))


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    monkeypatch.setattr(pools, "sys", SimpleNamespace(platform="win32"))
    with closing(pools.LocalPool(HovSavings(), 128)) as pool:
        assert pool.size == 61


@pytest.mark.skipif(
    os.name == "nt" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version"),
    reason="on Windows Dask waits for the clock to read the same five times, and Wine's never does",
)
def test_an_unreachable_scheduler_is_named(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as silent:  # Ours, and it accepts no connection.
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(InputError, match=f"no Dask scheduler answers at {address}"):
            pools.DaskPool(HovSavings(), address)
