import errno
import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

import pytest

import solver
from solver.cli import main
from solver.cli.console import ProgressLines, quoted
from solver.cli.early_baseline import EarlyBaseline
from solver.cli.streams import GuardedStream
from solver.jit.cache import cache_folder
from solver.studies import GeneratorParams, generate

from ..scenarios import ROOT, SAMPLES

SAMPLE = str(SAMPLES / "scenario-v1.json")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_generate_solve_check(capsys):
    assert main(["generate", "-o", "s.json", "--requests", "8", "--drivers", "3"]) == 0
    assert main(["check", "s.json"]) == 0
    assert "requests 8" in capsys.readouterr().out
    assert main(["solve", "s.json", "-o", "p.json", "--objective", "distance", "--seed", "7"]) == 0
    assert "Ride time ratio" in capsys.readouterr().out
    plan = solver.load_plan("p.json")
    assert (plan.objective, plan.method, plan.seed, plan.status) == (
        "distance",
        "search",
        7,
        "feasible",
    )
    assert main(["check", "s.json", "p.json"]) == 0


def test_an_invalid_plan_exits_with_1(tmp_path, capsys):
    plan = json.loads((SAMPLES / "plan-v1.json").read_bytes())
    plan["totals"]["km"] = 1
    (tmp_path / "p.json").write_text(json.dumps(plan))
    assert main(["check", SAMPLE, "p.json"]) == 1
    assert "totals.km is 1; the roads give 16" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "empty.json", "-o", "out.json"], "empty.json: the file is empty"),
        (["solve", SAMPLE, "-o", "no/out.json"], "no/out.json: cannot be written: its folder"),
        (["solve", SAMPLE, "-o", "."], "it is a folder"),
        (["solve", SAMPLE, "-o", "out.json", "--seconds", "nan"], "seconds is NaN"),
        (["solve", "own.json", "-o", "./own.json"], "this is an input"),
        (["check", SAMPLE, SAMPLE], 'it must be "ridesharing-plan"'),
        (["generate", "-o", "out.json", "--requests", "30001"], "the limit is 30,000"),
        (["generate", "-o", "out.json", "--alpha", "-1"], "alpha is -1.0"),
    ],
)
def test_bad_input_gets_one_line_and_exits_with_2(tmp_path, capsys, arguments, message):
    (tmp_path / "empty.json").touch()
    solver.save(solver.Scenario(), "own.json")
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err
    assert sorted(os.listdir()) == ["empty.json", "own.json"]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_keeps_the_best_plan(tmp_path):
    main(["generate", "-o", "s.json", "--requests", "300", "--drivers", "90"])
    command = [
        sys.executable,
        "-m",
        "solver",
        "solve",
        tmp_path / "s.json",
        "-o",
        tmp_path / "p.json",
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "--seconds", "inf"], cwd=ROOT, **pipes) as process:
        next(line for line in process.stderr if "best so far" in line)
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert process.returncode == 0
    assert main(["check", "s.json", "p.json"]) == 0


def test_no_writable_cache_is_no_error(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("RIDESHARING_CACHE", str(tmp_path / "file" / "cache"))
    assert cache_folder.__wrapped__() is None
    run = subprocess.run([sys.executable, "-c", "import solver.paths"], cwd=ROOT)
    assert run.returncode == 0


def test_compare_writes_both_plans_and_prints_the_scorecard(tmp_path, capsys):
    assert main(["compare", SAMPLE, "-o", "new/plans", "--iterations", "5", "--seed", "2"]) == 0
    found = solver.compare(solver.load(SAMPLE, on_warning=print), iterations=5, seed=2)
    printed = capsys.readouterr().out
    assert printed.startswith(found.sentence)
    assert "People per car" in printed
    for objective in ("distance", "congestion"):
        plan = solver.load_plan(f"new/plans/{objective}.json")
        assert (plan.objective, plan.routes) == (objective, getattr(found, objective).routes)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "distance.json"], "cannot be a folder: distance.json is a file"),
        (["-o", "distance.json/inner"], "cannot be a folder: distance.json is a file"),
        (["-o", "."], "this is an input"),
        (["-o", "out", "--workers", "0"], "workers is 0"),
    ],
)
def test_compare_refuses_bad_input_and_writes_nothing(tmp_path, capsys, arguments, message):
    solver.save(solver.Scenario(), "distance.json")
    assert main(["compare", "distance.json", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["distance.json"]


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("command", ["solve", "compare"])
@pytest.mark.parametrize(("has_plan", "presses", "status"), [(0, 1, 130), (1, 1, 0), (1, 2, 130)])
def test_ctrl_c_replaces_a_plan_only_with_one_that_was_searched(
    tmp_path, monkeypatch, command, has_plan, presses, status
):
    main(["generate", "-o", "s.json", "--requests", "40", "--drivers", "12"])
    assert main([command, "s.json", "-o", "out", "--iterations", "1", "--seed", "1"]) == 0
    before, report, pressed = files_in(tmp_path), ProgressLines.__call__, []

    def press_ctrl_c(lines, progress):
        report(lines, replace(progress, has_plan=progress.has_plan and has_plan))
        while lines.has_plan == has_plan and len(pressed) < presses:
            pressed.append(progress)
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(ProgressLines, "__call__", press_ctrl_c)
    assert main([command, "s.json", "-o", "out", "--seconds", "inf"]) == status
    assert (files_in(tmp_path) == before) == (status == 130)
    for path in files_in(tmp_path).keys() - {tmp_path / "s.json"}:
        assert path.suffix == ".csv" or solver.load_plan(path).totals.unserved < 40


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_ctrl_c_while_the_kernels_load_keeps_the_old_plan(tmp_path, monkeypatch, command):
    def swallowing_ctrl_c(*_, **__):
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)

    assert main([command, SAMPLE, "-o", "out", "--iterations", "1"]) == 0
    before = files_in(tmp_path)
    monkeypatch.setattr("solver.solving.monitor.warm_up", swallowing_ctrl_c)
    assert main([command, SAMPLE, "-o", "out", "--iterations", "1", "--seed", "9"]) == 130
    assert files_in(tmp_path) == before


PLAN = str(SAMPLES / "plan-v1.json")


@pytest.mark.parametrize(
    ("failure", "status", "message"),
    [(OSError(28, "No space left"), 2, "No space left"), (KeyboardInterrupt, 130, "interrupted")],
)
@pytest.mark.parametrize(
    "arguments",
    [
        ["generate", "-o", "s.json"],
        ["solve", SAMPLE, "-o", "p.json", "--iterations", "1"],
        ["compare", SAMPLE, "-o", "plans", "--iterations", "1"],
        ["import-map", str(SAMPLES / "town.osm"), "-o", "s.json"],
        ["add-trips", SAMPLE, "-o", "s.json", "--requests", "1", "--drivers", "1"],
        *(["export", SAMPLE, PLAN, "-o", f"p.{kind}"] for kind in ("csv", "xlsx", "geojson")),
        *(["export-map", SAMPLE, "-o", name] for name in ("m.graphml", "gmns")),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_full_disk_or_ctrl_c_while_writing_keeps_the_old_files(
    tmp_path, monkeypatch, capsys, arguments, failure, status, message
):
    def fail(_):
        raise failure

    assert main(arguments) == 0
    before = files_in(tmp_path)
    monkeypatch.setattr(os, "fsync", fail)
    assert main(arguments) == status
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert files_in(tmp_path) == before


def run_in_a_process(*arguments, **streams):
    command = [sys.executable, "-m", "solver", *arguments]
    return subprocess.run(command, cwd=ROOT, text=True, **{"stderr": subprocess.PIPE} | streams)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_under_the_standard_streams_gives_no_traceback(tmp_path):
    with open("/dev/full", "w") as full:
        for arguments in (["generate", "-o", tmp_path / "s.json"], ["--help"]):
            run = run_in_a_process(*arguments, stdout=full)
            assert (run.returncode, run.stderr.count("\n")) == (2, 1)
            assert "standard output cannot be written: No space left" in run.stderr
        run = run_in_a_process("export", SAMPLE, PLAN, "-o", tmp_path / "p.geojson", stderr=full)
    assert (run.returncode, sorted(os.listdir())) == (0, ["p.geojson", "s.json"])


def test_a_closed_pipe_gives_no_traceback(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as pipe:
        run = run_in_a_process("generate", "-o", tmp_path / "s.json", stdout=pipe)
    assert (run.returncode, run.stderr) == (141, "")


@pytest.mark.parametrize(("platform", "is_closed"), [("win32", True), ("linux", False)])
def test_windows_has_its_own_error_for_a_closed_pipe(monkeypatch, platform, is_closed):
    stream = GuardedStream(None)
    stream.error = OSError(errno.EINVAL, "Invalid argument")
    monkeypatch.setattr(sys, "platform", platform)
    assert stream.is_closed_pipe == is_closed


@pytest.mark.skipif(os.name == "nt", reason="Windows has no preexec_fn")
def test_a_closed_stream_gives_no_traceback():
    run = run_in_a_process("check", SAMPLE, preexec_fn=lambda: os.close(1))
    assert (run.returncode, run.stderr) == (0, "")


def test_a_path_to_type_is_quoted_for_the_command_prompt_on_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert quoted(r"C:\José\p.json") == r"C:\José\p.json"
    assert quoted(r"R&D plans\p.json") == r'"R&D plans\p.json"'


def test_paths_that_are_found_ahead_give_the_same_measures():

    problem = generate(GeneratorParams(requests=5, drivers=3, columns=40, rows=25))
    plan, early = solver.solve(problem, iterations=5), EarlyBaseline(problem, solver.PathCache())
    early.start()
    assert len(early._started.result()._paths) >= 8
    assert early.result().measure(plan) == solver.measure(problem, plan)
