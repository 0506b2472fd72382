import subprocess
import sys
from unittest.mock import Mock

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest

import solver
from ridesharing_gui.assets import EXAMPLES
from solver import Discount, Hov, Toll
from solver.solving import compilation
from solver.studies import GeneratorParams, generate

from ..scenarios import line
from .planner import LEFT


def test_from_a_new_grid_to_a_plan_saved_and_reopened(planner):
    window, document = planner.window, planner.document

    def fill_in(dialog):
        for box, text in ((dialog.columns, "4"), (dialog.rows, "2"), (dialog.spacing, "5")):
            planner.type_in(box, text, then=Qt.Key.Key_Tab)
        planner.type_in(dialog.speed, "30")

    with planner.dialog(fill_in):
        planner.press("Ctrl+N")
    planner.wait()
    assert [(edge.km, edge.minutes) for edge in document.items("edge")] == [(5, 10)] * 10

    planner.press("T")
    planner.type_in(window.map.tool.fee, "4")
    planner.click(planner.at("C1", "D1"))
    planner.press("H")
    planner.drag(planner.at("A1"), planner.at("C1"))
    assert {e.id: (e.hov, e.toll) for e in document.items("edge") if e.hov or e.toll} == {
        "A1-B1": (Hov(2, 7), None),
        "B1-C1": (Hov(2, 7), None),
        "C1-D1": (None, Toll(4, discounts=[Discount(3, 0)])),
    }
    for key, origin, destination in (("D", "A1", "D1"), ("Q", "A1", "D1"), ("Q", "B1", "D1")):
        planner.press(key)
        planner.click(planner.at(origin))
        planner.click(planner.at(destination))
    planner.edit_cell(window.tabs.requests.table, 1, "pickup.earliest", "7:30")

    QTest.mouseClick(window.toolbar.widgetForAction(window.registry["solve.run"]), LEFT)
    planner.wait()
    plan = planner.workspace.result.plan
    assert plan.totals == solver.Totals(ride_minutes=24 + 17, km=15, toll=0, unserved=0, cost=56)
    assert window.docks.results.values["ride_minutes"].text() == "41 min"
    assert [row.cells[2] for row in window.tabs.schedule.rows.rows[1:3]] == ["07:23", "07:30"]

    drawn, path = document.snapshot(), planner.folder / "town.json"
    assert window.isWindowModified()
    with planner.file_dialog(planner.folder / "town"):
        planner.press("Ctrl+S")
    assert not window.isWindowModified()
    with planner.file_dialog(planner.folder / "plan.json"):
        window.registry["plan.save_as"].trigger()
    assert solver.check(solver.load(path), solver.load_plan(planner.folder / "plan.json")) == []

    window.registry["file.new_empty"].trigger()
    planner.wait()
    assert (document.snapshot(), planner.workspace.result) == (solver.Scenario(), None)
    with planner.file_dialog(path):
        planner.press("Ctrl+O")
    planner.wait()
    assert document.snapshot() == drawn
    assert window.chooser.recent() == [path]


def test_the_window_answers_while_compiling_and_closing_ends_the_compiler(planner, monkeypatch):
    compiler = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    monkeypatch.setattr(compilation, "is_compiled", lambda _: False)
    monkeypatch.setattr(compilation, "_start", lambda *_: compiler)
    window = planner.window
    planner.open(line())
    planner.press("F5")
    planner.qtbot.waitUntil(lambda: "Preparing" in window.status.activity.text(), timeout=180_000)
    QTimer.singleShot(0, window.registry["solve.stop"].trigger)
    planner.wait()
    assert window.status.message.text() == "Stopped before there was a plan."
    planner.press("F5")
    with planner.answering("discard"):
        window.close()
    assert compiler.poll() is not None
    compiler.stdin.close()


def test_the_open_scenario_is_compiled_for_first_and_the_rest_when_idle(planner, monkeypatch):
    started = []

    def start(parts, when_idle):
        process = Mock(**{"poll.return_value": None})
        started.append((parts, when_idle, process))
        return process

    monkeypatch.setattr(compilation, "is_compiled", lambda _: False)
    monkeypatch.setattr(compilation, "_start", start)
    planner.open(line())
    planner.window.solver.prepare()
    compiler = planner.window.solver._searches.preparation
    compiler._watch.timeout.emit()
    assert [each[:2] for each in started] == [(["annealing-plain"], 0), (["search-plain"], 0)]
    assert len(compiler.need("search", [line()])) == 1
    for *_, process in started:
        process.poll.return_value = 0
    compiler._watch.timeout.emit()
    parts, when_idle, rest = started[2]
    assert ("search-periods" in parts, when_idle, len(started)) == (True, True, 3)
    (needed,) = compiler.need("tabu", [line()])
    assert (needed.parts, rest.kill.called) == ({"tabu"}, True)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_serves_its_riders(planner, name):
    planner.window.registry[f"example.{name}"].trigger()
    planner.wait()
    result = planner.solve()
    assert len(result.rides) >= len(result.requests) > 0
    assert result.taxis == result.stranded == {}
    assert planner.document.path is None


def test_in_the_first_example_a_detour_pays(planner):
    planner.window.registry["example.detour"].trigger()
    planner.wait()
    planner.window.registry["objective.distance"].trigger()
    assert planner.solve().rides["request", "Dev"].driver == "Ben"
    planner.window.registry["objective.congestion"].trigger()
    assert planner.solve().rides["request", "Dev"].driver == "Ana"
    changes = planner.window.docks.results.changes
    assert (changes["km"].text(), changes["ride_minutes"].text()) == ("+3.6 km", "−43.9 min")


def test_a_running_search_draws_its_plans_and_its_cost(planner):
    planner.open(generate(GeneratorParams(requests=60, drivers=8)))
    window, workspace = planner.window, planner.workspace
    window.registry["effort.thorough"].trigger()
    planner.press("F5")
    planner.qtbot.waitUntil(lambda: workspace.draft is not None, timeout=180_000)
    assert workspace.result is None
    assert len(window.map.layer_stack.routes.lines.pieces) > 100
    planner.qtbot.waitUntil(lambda: len(window.tabs.progress.history) > 1, timeout=60_000)
    planner.press("Shift+F5")
    planner.wait()
    costs = [cost for _, cost in window.tabs.progress.history]
    assert costs[-1] == workspace.result.plan.totals.cost <= costs[0]
    assert workspace.draft is None


def test_prove_the_best_says_so(planner):
    planner.open(generate(GeneratorParams(requests=8, drivers=2)))
    planner.window.registry["effort.prove"].trigger()
    assert planner.solve().plan.status == "optimal"
    assert planner.window.docks.results.method.text().endswith(": proven best")
