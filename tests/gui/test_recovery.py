import errno
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

import solver
from ridesharing_gui.document import Change, Ref, recovery
from solver import Node

from ..scenarios import ROOT, SAMPLES, line, three_ways

# The real start, with a timer that adds one place once the file is open.
EDIT_AND_WAIT = """
import sys
from PySide6.QtCore import QTimer
from ridesharing_gui.document import Change
from ridesharing_gui import app
from ridesharing_gui.window.solve_controller import SolveController
from solver import Node

def edit():
    (window,) = (w for w in application.topLevelWidgets() if isinstance(w, app.MainWindow))
    if window.workspace.document.path:
        window.workspace.document.edit("add", [Change(None, Node(sys.argv[2], 9, 9))])
        window.crash_handler.autosave.timer.start(0)
        timer.stop()

SolveController.prepare = lambda _: None
application, timer = app.create_application(), QTimer(interval=20)
timer.timeout.connect(edit)
timer.start()
app.run(sys.argv[1], action=None, screenshot=None)
"""


def add_place(planner):
    planner.document.edit("add", [Change(None, Node("new", 9, 9))])


def copies():
    return sorted(recovery.folder().glob("*.json"))


def test_two_killed_windows_each_get_their_work_back(planner):
    path, crash_handler = planner.folder / "town.json", planner.window.crash_handler
    solver.save(line(), path)
    settings = {"XDG_CONFIG_HOME": str(planner.folder), "RIDESHARING_CACHE": os.devnull}
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", EDIT_AND_WAIT, path, name], cwd=ROOT, env=os.environ | settings
        )
        for name in ("first", "second")
    ]
    try:
        planner.qtbot.waitUntil(lambda: len(copies()) == 2, timeout=120_000)
        assert not crash_handler.offer_recovery()  # Both are still running.
    finally:
        for process in processes:
            process.kill()
            process.wait()
    recovered = set()
    for _ in processes:
        with planner.answering("recover") as seen:
            assert crash_handler.offer_recovery()
        assert seen[0].startswith("Recover the unsaved work on town.json?")
        scenario = planner.document.snapshot()
        recovered.add(scenario.nodes[-1].id)
        assert replace(scenario, nodes=scenario.nodes[:-1]) == line()
        assert planner.window.isWindowModified()
    assert recovered == {"first", "second"}
    planner.press("Ctrl+S")
    assert solver.load(path) == scenario
    planner.qtbot.waitUntil(lambda: not copies(), timeout=180_000)


def test_a_copy_is_due_within_half_a_minute_however_fast_the_edits_come(planner):
    timer = planner.window.crash_handler.autosave.timer
    add_place(planner)
    started = timer.timerId()
    planner.document.edit("add", [Change(None, Node("other", 1, 1))])
    assert (timer.timerId(), timer.isActive()) == (started, True)
    assert timer.interval() < 30_000


def test_a_damaged_copy_is_named_and_kept(planner):
    recovery.folder().mkdir()
    (recovery.folder() / "old.json").write_text('{"format": ')
    with planner.message() as seen:
        assert not planner.window.crash_handler.offer_recovery()
    assert "old.json" in seen[0]
    assert [path.name for path in recovery.folder().iterdir()] == ["old.damaged"]


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS])
def test_a_failed_save_leaves_the_old_file_whole_and_the_edits_open(planner, monkeypatch, fault):
    def fail(_):
        raise OSError(fault, os.strerror(fault))

    planner.open(line())
    add_place(planner)
    monkeypatch.setattr(os, "fsync", fail)
    with planner.message() as seen:
        planner.press("Ctrl+S")
    assert os.strerror(fault) in seen[0]
    assert solver.load(planner.folder / "opened.json") == line()
    assert planner.window.isWindowModified()
    assert not list(planner.folder.glob(".*"))


def test_a_file_changed_on_disk_is_not_overwritten_without_asking(planner):
    planner.open(line())
    add_place(planner)
    path, theirs = planner.document.path, replace(line(), name="theirs")
    solver.save(theirs, path)
    with planner.answering("cancel"):
        planner.press("Ctrl+S")
    assert solver.load(path) == theirs
    with planner.answering("overwrite"):
        planner.window.registry["file.save"].trigger()
    assert solver.load(path) == planner.document.snapshot()
    assert planner.window.files.save()  # Its own save is no cause to ask.


def test_an_unexpected_exception_saves_a_copy_and_says_so(planner, monkeypatch):
    planner.open(line())
    add_place(planner)
    monkeypatch.setattr(sys, "excepthook", planner.window.crash_handler.excepthook)
    monkeypatch.setattr(
        planner.document,
        "items",
        lambda kind, items=planner.document.items: (
            1 / 0 if broken and broken.pop() else items(kind)
        ),
    )
    broken = [True]
    with planner.message() as seen:
        planner.press("Ctrl+A")
    assert "ZeroDivisionError" in seen[0]
    (copy,) = copies()
    assert str(copy) in seen[0]
    assert json.loads(copy.read_bytes())["nodes"][-1]["id"] == "new"


def test_unknown_keys_survive_editing_and_saving(planner):
    extra = {"extra": {"survey": [1, {"by": "Zoë"}]}}
    old = line()
    nodes, edges = ([replace(item, **extra) for item in items] for items in (old.nodes, old.edges))
    with planner.message():
        planner.open(replace(old, nodes=nodes, edges=edges, **extra))
    planner.workspace.selection.select([Ref("edge", "ab")])
    for keys in ("Ctrl+M", "Ctrl+Up", "O", "X", "Ctrl+S"):
        planner.press(keys)
    saved = json.loads(planner.document.path.read_bytes())
    assert len(saved["edges"]) == 4
    kept = (saved, *saved["edges"], *saved["nodes"][:4])
    assert [item.get("survey") for item in kept] == [[1, {"by": "Zoë"}]] * 9


def recover_after_a_crash(planner):
    """Copy what the window has put aside, empty the window, and take up the offer."""
    crash_handler = planner.window.crash_handler
    autosave, kept = crash_handler.autosave, planner.folder / "kept"
    assert autosave.timer.isActive()
    assert autosave.write().result()
    shutil.copytree(recovery.folder(), kept, ignore=shutil.ignore_patterns("*.lock"))
    planner.document.reset(solver.Scenario())
    assert not autosave.write().result()
    for path in kept.iterdir():
        path.rename(recovery.folder() / f"crashed{path.suffix}")
    with planner.answering("recover"):
        assert crash_handler.offer_recovery()
    assert not list(recovery.folder().glob("crashed*"))


def test_a_comparison_is_recovered_though_nothing_was_edited(planner):
    planner.open(three_ways())
    plans = [result.plan for result in planner.compare().results]
    recover_after_a_crash(planner)
    assert [result.plan for result in planner.workspace.comparison.results] == plans
    assert not planner.workspace.out_of_date
    planner.press("Ctrl+S")
    assert solver.load_plan(planner.folder / "opened.plans" / "distance.json") == plans[0]


def test_a_what_if_is_recovered_with_its_baseline_and_its_later_edits(planner):
    planner.open(three_ways())
    planner.compare()
    planner.window.crash_handler.autosave.write().result()
    planner.press("Ctrl+B")
    add_place(planner)
    planner.solve()
    plans = [result.plan for result in planner.workspace.results]
    planner.document.edit("add", [Change(None, Node("later", 1, 1))])
    recover_after_a_crash(planner)
    before, after = planner.workspace.comparison.results
    assert (before.scenario, planner.workspace.baseline) == (three_ways(), before)
    assert [before.plan, replace(after.plan, out_of_date=False)] == plans
    assert planner.workspace.out_of_date


def test_a_version_1_copy_opens_whole_and_damaged_plans_do_not_stop_it(planner):
    (recovery.folder() / "old.plans").mkdir(parents=True)
    (recovery.folder() / "old.plans" / "plan.json").write_text("{")
    shutil.copy(SAMPLES / "recovery-v1.json", recovery.folder() / "old.json")
    with planner.answering("recover"):
        assert planner.window.crash_handler.offer_recovery()
    with planner.message() as seen:
        pass
    assert "its plans could not be read" in seen[0]
    assert planner.document.snapshot() == solver.load(SAMPLES / "scenario-v1.json")
    assert (planner.document.path.name, planner.document.fingerprint) == ("town.json", "0" * 64)
