from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import solver
from ridesharing_gui.canvas import render_cache
from ridesharing_gui.document import Ref
from ridesharing_gui.theme import DARK, LIGHT
from solver import Driver, Edge, Node, Request
from solver.studies import grid

from ..scenarios import ZOE, random_scenario
from .planner import LEFT, PLAIN

TOWN = replace(
    grid(4, 2, 5, 10),
    drivers=[Driver(ZOE, "A1", "D1", depart=420), Driver("Bo", "A1", "D1", depart=600)],
    requests=[
        Request("early", "B1", "C1", pickup=(430, 440)),
        Request("never", "A2", "D2", max_ride_minutes=1),
    ],
)


@pytest.fixture
def solved(planner):
    planner.open(TOWN)
    planner.solve()
    return planner


def lit_rows(table):
    return table.selected_rows()


def colours_across(planner):
    """The drivers whose full colour shows in a cut across the road from C1 to D1."""
    picture, middle = planner.canvas.grab().toImage(), planner.at("C1", "D1")
    cut = {picture.pixelColor(middle + QPoint(0, y)).name() for y in range(-20, 20)}
    return [number for number in range(2) if LIGHT.driver(number).name() in cut]


def test_routes_lie_side_by_side_and_fade_or_hide(solved):
    assert colours_across(solved) == [0, 1]
    solved.workspace.selection.select([Ref("driver", "Bo")])
    assert colours_across(solved) == [1]
    solved.press("Esc")
    timeline = solved.window.tabs.timeline
    start, end = (QPoint(round(timeline.axis.x(time)), 8) for time in (420, 480))
    QTest.mousePress(timeline.viewport(), LEFT, PLAIN, start)
    QTest.mouseMove(timeline.viewport(), end)
    QTest.mouseRelease(timeline.viewport(), LEFT, PLAIN, end)
    assert (solved.window.area.time_range.end.text(), colours_across(solved)) == ("08:00", [0])
    solved.window.area.time_range.enabled.click()
    assert colours_across(solved) == [0, 1]


def test_one_selection(solved):
    window, view = solved.window, solved.window.map
    pieces, polylines = view.layer_stack.routes.lines.laid_out(view.frame())
    on_bo = polylines[pieces["driver"] == 1][1, 1:3].mean(axis=0)
    solved.click(QPointF(*on_bo).toPoint())
    assert solved.selected == [Ref("driver", "Bo")]
    assert (lit_rows(window.tabs.drivers.table), lit_rows(window.tabs.schedule)) == ([1], [4, 5])
    assert window.docks.results.card.words.text().startswith("Bo drives 15 km from 10:00 to 10:30")

    timeline = window.tabs.timeline
    stop = QPointF(timeline.axis.x(430), timeline.middle_of(0)).toPoint()
    QTest.mouseClick(timeline.viewport(), LEFT, PLAIN, stop)
    assert solved.selected == [Ref("request", "early")]
    assert (lit_rows(window.tabs.requests.table), lit_rows(window.tabs.schedule)) == ([0], [1, 2])
    assert lit_rows(window.tabs.drivers.table) == []

    solved.click_cell(window.tabs.taxis, 0)
    assert lit_rows(window.tabs.requests.table) == [1]
    assert "its ride limit is 1 min" in window.docks.results.card.words.text()
    solved.click_cell(window.tabs.schedule, 0)
    assert (solved.selected, lit_rows(window.tabs.taxis)) == ([Ref("driver", ZOE)], [])

    marker = next(m for m in view.layer_stack.markers.placed(view.frame()) if m.kind == "left out")
    solved.click(QPointF(*marker.centre).toPoint())
    assert lit_rows(window.tabs.taxis) == [0]


def test_names_show_as_typed(solved):
    solved.workspace.selection.select([Ref("driver", ZOE)])
    labels = [label for label in solved.window.findChildren(QLabel) if ZOE in label.text()]
    assert len(labels) == 2
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


def test_an_edit_outdates_the_plan_and_undo_renews_it(solved):
    window = solved.window
    solved.click_cell(window.tabs.drivers.table, 0)
    solved.press("Del")
    assert window.area.banner.isVisible()
    assert window.docks.results.headline.text().startswith("Out of date")
    assert colours_across(solved) == [0, 1]
    solved.press("Ctrl+Z")
    assert not window.area.banner.isVisible()


def test_the_wheel_zooms_at_the_pointer_and_f_fits_again(solved):
    before, other = solved.at("B1"), solved.at("D2")
    wheel = QWheelEvent(
        solved.window.map.pixel_of("B1"),
        QPointF(),
        QPoint(),
        QPoint(0, 240),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(solved.canvas, wheel)
    assert (solved.at("B1") - before).manhattanLength() <= 1
    assert solved.at("D2").x() > other.x() + 100
    solved.press("F")
    assert abs(solved.at("D2").x() - other.x()) <= 1


def largest_difference(first, second):
    values = [np.frombuffer(image.constBits(), np.uint8).astype(int) for image in (first, second)]
    return np.abs(values[0] - values[1]).max()


def test_a_slow_map_is_drawn_afresh_once_the_camera_rests(solved, monkeypatch):
    monkeypatch.setattr(render_cache, "_QUICK_SECONDS", 0)
    view = solved.window.map
    resting = view._cache._moving
    resting.setInterval(2**30)  # The test says when the camera rests.
    solved.canvas.grab()
    view.zoom(1.2)
    stretched = solved.canvas.grab().toImage()
    with solved.qtbot.waitSignal(view._cache.settled, timeout=180_000):
        resting.start(0)
    rested = solved.canvas.grab().toImage()
    view.redraw()
    afresh = solved.canvas.grab().toImage()
    assert largest_difference(stretched, afresh) > 100
    assert largest_difference(rested, afresh) <= 2  # Qt's caches may round a pixel differently.


def test_longitude_and_latitude_are_drawn_in_true_proportion(planner):
    # At 60° north a degree of longitude is half as long as one of latitude.
    nodes = [Node("o", 179.9, 60), Node("east", -179.9, 60), Node("north", 179.9, 60.1)]
    planner.open(solver.Scenario(coordinates="lonlat", nodes=nodes))
    east, north = planner.at("east") - planner.at("o"), planner.at("north") - planner.at("o")
    assert east.x() == pytest.approx(-north.y(), abs=2)
    assert east.x() > 300


def test_parallel_roads_can_each_be_picked(planner):
    edges = [
        Edge(f"e{n}", *ends, 1, 1, one_way=n > 1) for n, ends in enumerate(["ab", "ba", "ab", "ba"])
    ]
    planner.open(solver.Scenario(nodes=[Node("a", 0, 0), Node("b", 1, 0)], edges=edges))
    middle = planner.at("a", "b")
    picked = {
        planner.window.map.pick(np.array([middle.x(), middle.y() + y])) for y in range(-200, 200)
    }
    assert picked == {None, *(Ref("edge", edge.id) for edge in edges)}


@pytest.mark.parametrize("seed", range(12))
def test_any_scenario_draws_in_both_themes(planner, seed):
    window, problem = planner.window, random_scenario(seed)
    planner.open(problem)
    window.registry["effort.quick"].trigger()
    window.grab()
    planner.solve()
    planner.workspace.selection.select(Ref("request", r.id) for r in problem.requests[:1])
    for name, theme in (("appearance.dark", DARK), ("appearance.light", LIGHT)):
        window.registry[name].trigger()
        for index in range(window.tabs.count()):
            window.tabs.setCurrentIndex(index)
            QApplication.processEvents()
        assert planner.canvas.grab().toImage().pixelColor(0, 0) == QColor(theme.background)


def test_the_map_is_most_of_the_window(solved):
    window = solved.window
    assert (window.width(), window.height()) == (1366, 768)
    assert window.map.width() * window.map.height() > 0.5 * 1366 * 768


def test_a_comparison_on_a_large_map_shows_the_part_in_use(planner):
    planner.open(replace(grid(30, 30, 1, 1), drivers=[Driver("d", "A1", "D4")]))
    view = planner.window.map
    whole = view.frame().scale
    planner.compare()
    assert view.frame().scale > 4 * whole
    assert all(view.viewport().rect().contains(planner.at(node)) for node in ("A1", "D4"))


def test_styled_buttons_follow_a_change_of_theme(solved):
    button = solved.window.area.fade
    for name, theme in (
        ("appearance.light", LIGHT),
        ("appearance.dark", DARK),
        ("appearance.light", LIGHT),
    ):
        button.grab()
        solved.window.registry[name].trigger()
        QApplication.processEvents()
        assert button.palette().buttonText().color().name() == theme.foreground
