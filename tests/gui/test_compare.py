from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import solver
from ridesharing_gui.document import Ref, ViewMode
from ridesharing_gui.document.describe import describe
from ridesharing_gui.theme import LIGHT, blend
from solver import Request

from ..scenarios import ZOE, random_scenario, three_ways
from .planner import ITERATIONS, LEFT, PLAIN


def town():
    """Only Zoë is early enough for Ray."""
    return replace(three_ways(), requests=[Request("Ray", "a", "d", pickup=(420, 430))])


@pytest.fixture
def compared(planner):
    planner.open(town())
    planner.compare()
    return planner


def colours_on(view, *nodes, share=0.4):
    """In a cut across the road between two nodes."""
    start, end = map(view.pixel_of, nodes)
    picture, middle = view.viewport().grab().toImage(), (start + (end - start) * share).toPoint()
    return [picture.pixelColor(middle + QPoint(0, y)).name() for y in range(-22, 22)]


def cells(table):
    rows, columns = range(table.model().rowCount()), range(table.model().columnCount())
    return [[table.model().index(row, column).data() for column in columns] for row in rows]


def test_one_click_shows_both_plans_with_their_scorecard(compared):
    area, expected = compared.window.area, solver.compare(town(), iterations=ITERATIONS)
    assert [view.layer_stack.scene.result.plan.routes for view in area.maps()] == [
        expected.distance.routes,
        expected.congestion.routes,
    ]
    assert area.bar.sentence.text() == expected.sentence
    assert compared.workspace.comparison.scores == expected.scorecard
    shown = {
        name: [label.text() for label in row] for name, row in area.bar.scorecard.cells.items()
    }
    assert shown["ride_minutes"] == ["60 min", "20 min", "−40 min"]
    assert shown["hov_share"] == ["0.0%", "30.0%", "+30.0 points"]
    zoe = LIGHT.driver(0).name()
    assert [zoe in colours_on(view, "a", "d") for view in area.maps()] == [True, False]
    assert [zoe in colours_on(view, "c", "d") for view in area.maps()] == [False, True]


def test_the_band_fits_the_smallest_screen(compared):
    window = compared.window
    assert (window.width(), window.height()) == (1366, 768)
    for label in window.area.bar.scorecard.findChildren(QLabel):
        assert label.isHidden() or label.width() >= label.sizeHint().width()
    stop = window.toolbar.widgetForAction(window.registry["solve.stop"])
    assert stop.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonTextBesideIcon


def test_the_maps_move_and_select_together(compared):
    left, right = compared.window.area.maps()
    before = left.pixel_of("b")
    compared.drag(QPoint(60, 60), QPoint(110, 90))
    assert left.pixel_of("b").x() == pytest.approx(before.x() + 50, abs=1)
    left.zoom(1.1, np.array([100.0, 50.0]))
    assert (left.pixel_of("d") - right.pixel_of("d")).manhattanLength() < 1.5
    marker = next(m for m in left.layer_stack.markers.placed(left.frame()) if m.kind == "pickup")
    QTest.mouseClick(left.viewport(), LEFT, PLAIN, QPointF(*marker.centre).toPoint())
    assert right.layer_stack.scene.selected == (Ref("request", "Ray"),)


def test_what_both_plans_share_can_be_faded(compared):
    area, bo = compared.window.area, LIGHT.driver(1).name()
    area.map.zoom(1.01)
    assert any(colour == bo for colour in colours_on(area.map, "a", "d"))
    QTest.mouseClick(area.fade, LEFT)
    assert bo not in colours_on(area.map, "a", "d")
    assert LIGHT.driver(0).name() in colours_on(area.map, "c", "d")


def test_a_click_on_a_rider_shows_both_journeys_beside_driving_alone(compared):
    window = compared.window
    assert window.tabs.currentWidget() is window.tabs.riders
    assert cells(window.tabs.riders)[0][:3] == ["Ray", "gains 40 min", f"60 min with {ZOE}"]
    compared.click_cell(window.tabs.riders, 0)
    assert cells(window.docks.card.table) == [
        ["Ray", "Least distance", "Least congestion cost", "Alone"],
        ["Driver", ZOE, ZOE, ""],
        ["Time", "60 min", "20 min", "40 min"],
        ["Distance", "20 km", "30 km", "22 km"],
        ["Tolls", "1", "0", "0"],
        ["Shared with", "no other rider", "no other rider", None],
        ["Saved in HOV lanes", "0 min", "20 min", None],
        ["Toll discount", "0", "4", None],
    ]


def test_riders_are_sorted_by_minutes_gained(planner):
    extra = [
        Request("short", "a", "b", driver="Bo"),
        Request("never", "a", "d", max_ride_minutes=1),
    ]
    planner.open(replace(town(), requests=[*extra[::-1], *town().requests]))
    planner.compare()
    table = planner.window.tabs.riders
    assert [row[:2] for row in cells(table)] == [
        ["Ray", "gains 40 min"],
        ["short", "same"],
        ["never", "–"],
    ]
    planner.window.tabs.open_page(table)
    planner.settle()
    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(header.sectionPosition(1) + 20, 5))
    assert [row[0] for row in cells(table)] == ["short", "Ray", "never"]


def changes(view):
    """The change in cars on each road, both ways together."""
    found = Counter()
    for sign, (result, amounts, _) in zip((1, -1), view.layer_stack.scene.changes, strict=True):
        for arc, amount in zip(result.traffic.arcs, amounts, strict=True):
            found[arc.edge] += sign * amount
    return {edge: change for edge, change in found.items() if change}


def test_the_difference_is_wider_where_the_change_is_larger(planner):
    pinned = [Request(name, "a", "d", driver=name) for name in (ZOE, "Bo")]
    back = solver.Driver("Cy", "d", "a"), Request("Cy", "d", "a", driver="Cy")
    problem = three_ways()
    edges = [replace(edge, one_way=edge.id == "cd") for edge in problem.edges]
    drivers, requests = [*problem.drivers, back[0]], [*pinned, back[1]]
    planner.open(replace(problem, edges=edges, drivers=drivers, requests=requests))
    planner.compare()
    QTest.mouseClick(planner.window.area.bar.buttons[ViewMode.DIFFERENCE], LEFT)
    QApplication.processEvents()
    (view,) = planner.window.area.maps()
    assert changes(view) == {
        "ad": -3,
        "ab": 1,
        "bd": 1,
        "ac": 2,
        "cd": 2,
    }
    widths = [colours_on(view, "a", end, share=0.3).count(LIGHT.gain) for end in "dbc"]
    assert 0 == widths[0] < widths[1] < widths[2]
    assert describe(view.layer_stack.scene, Ref("edge", "ad")).endswith("Cars: 3 → 0")
    planner.workspace.selection.select([Ref("request", "Cy")])
    assert changes(view) == {"ad": -1, "ab": 1, "bd": 1}


def test_a_click_on_the_curve_shows_that_plan(compared):
    area = compared.window.area
    compared.press("Ctrl+3")
    compared.wait()
    assert [(dot.x, dot.y) for dot in area.chart.points] == [(40, 60), (42, 40), (50, 20)]
    area.chart.grab()
    QTest.mouseClick(area.chart, LEFT, PLAIN, area.chart.pixel_of(area.chart.points[1]))
    QApplication.processEvents()
    assert area.bar.sentence.text().startswith(
        "Compared with planning for distance, this compromise saves 20 min of ride time"
    )
    assert LIGHT.driver(0).name() in colours_on(area.map, "a", "b")
    QTest.keyClick(area.chart, Qt.Key.Key_Left)
    QApplication.processEvents()
    assert area.map.layer_stack.scene.title == "Least distance"


def test_what_if_a_road_had_an_hov_lane(planner):
    window, area = planner.window, planner.window.area
    planner.open(town())
    window.registry["objective.distance"].trigger()
    before = planner.solve()
    window.registry["objective.congestion"].trigger()
    planner.press("Ctrl+B")
    planner.press("H")
    planner.click(planner.at("a", "d"))
    assert (
        area.bar.note.whole_text
        == "Edits since the baseline: 20 km of HOV 2+ between <u>a</u> and <u>d</u>."
    )
    assert LIGHT.edited in colours_on(area.map, "a", "d")
    planner.solve()
    assert (
        area.bar.sentence.text()
        == "Compared with the plan before the edits, the plan after them saves "
        "18 min of ride time (30%), for no more distance."
    )
    assert area.left.layer_stack.scene.result.plan.routes == before.plan.routes
    assert [view.layer_stack.scene.geometry.edge("ad").hov is None for view in area.maps()] == [
        True,
        False,
    ]
    for view in area.maps():
        assert LIGHT.edited in colours_on(view, "a", "d")
        assert LIGHT.edited not in colours_on(view, "a", "b", share=0.7)
    assert not area.banner.isVisible()

    planner.press("E")  # A tool goes back to the one map, and the baseline stays.
    planner.settle()
    planner.click(planner.at("a", "d"))
    assert planner.solve().plan.totals.km == 44
    assert area.bar.note.whole_text == "Edits: 20 km of road removed between <u>a</u> and <u>d</u>."
    planner.press("Ctrl+2")
    planner.settle()
    assert blend(LIGHT.loss, LIGHT.background, 0.4).name() in colours_on(area.map, "a", "d")
    with planner.answering("drop"):
        window.registry["baseline.drop"].trigger()
    assert (area.bar.isVisible(), window.docks.side.isVisible()) == (False, True)


def test_an_edit_outdates_the_comparison(compared):
    compared.click_cell(compared.window.tabs.drivers.table, 1)
    compared.press("Del")
    assert compared.window.area.banner.isVisible()
    assert len(compared.window.map.layer_stack.scene.drivers) == 2


def test_the_clock_moves_the_cars_on_both_maps(compared):
    playback, (left, right) = compared.window.area.playback, compared.window.area.maps()

    def cars(view):
        return list(view.layer_stack.cars.placed(view.frame()))

    def off(view, *nodes):
        """How far the one car is from the middle of these nodes."""
        middle = sum(map(view.pixel_of, nodes), QPointF()) / len(nodes)
        return (QPointF(*cars(view)[0].centre) - middle).manhattanLength()

    playback.slider.setValue(4350)
    assert playback.time.text() == "07:15"
    assert [(car.driver, car.leg.people_aboard) for car in cars(right)] == [(ZOE, 2)]
    assert off(left, "a", "a", "a", "d") < 14  # a quarter of the way
    assert off(right, "c", "d") < 14
    compared.click(QPointF(*cars(right)[0].centre).toPoint())
    assert compared.selected == [Ref("driver", ZOE)]
    playback.slider.setValue(4500)
    assert (len(cars(left)), len(cars(right))) == (1, 0)
    QTest.mouseClick(playback.slider, LEFT, PLAIN, QPoint(playback.slider.width() - 60, 8))
    assert [(car.driver, car.leg.people_aboard) for car in cars(right)] == [("Bo", 1)]
    QTest.mouseClick(playback.whole_routes, LEFT)
    assert (cars(left), left.layer_stack.scene.playing) == ([], False)


def test_play_runs_pauses_and_ends(planner):
    planner.open(town())
    planner.solve()
    playback, selection = planner.window.area.playback, planner.workspace.selection
    playback._timer.blockSignals(True)  # The test ticks, with a stopwatch that always reads 500 ms.
    playback._stopwatch = SimpleNamespace(start=lambda: None, restart=lambda: 500)
    selection.set_time_range((425, 428))
    planner.press("P")
    assert (selection.clock, playback.play.text()) == (425, "Pause")
    first = planner.canvas.grab().toImage()
    playback._advance()
    assert selection.clock == 426
    QTest.mouseClick(playback.play, LEFT)
    assert (playback.playing, planner.canvas.grab().toImage() != first) == (False, True)
    playback.speed.setCurrentIndex(playback.speed.findData(30))
    planner.press("P")
    playback._advance()
    assert (selection.clock, playback.playing) == (428, False)


def test_pinning_from_a_table_the_map_and_the_card(planner):
    window, view = planner.window, planner.window.map
    planner.open(three_ways())
    planner.solve()
    table = window.tabs.schedule
    planner.click_cell(table, [row[4] for row in cells(table)].index("Ray"))
    other = "Bo" if planner.workspace.result.rides["request", "Ray"].driver == ZOE else ZOE
    menu = planner.right_click(table.viewport(), QPoint(9, 9))
    planner.choose(menu, "Pin to a driver", other.replace("&", "&&"))
    assert planner.solve().rides["request", "Ray"].driver == other

    planner.workspace.selection.select([Ref("request", "Ray")])
    pieces, polylines = view.layer_stack.routes.lines.laid_out(view.frame())
    on_idle = polylines[pieces["people"] == 1][0].mean(axis=0)
    idle = ({ZOE, "Bo"} - {other}).pop()
    menu = planner.right_click(planner.canvas, QPointF(*on_idle).toPoint())
    planner.choose(menu, f"Pin Ray to {idle}".replace("&", "&&"))
    assert planner.solve().rides["request", "Ray"].driver == idle

    planner.workspace.selection.select([Ref("request", "Ray")])
    menu = window.docks.results.card.pin.menu()
    menu.popup(QPoint(300, 300))
    planner.choose(menu, "Any driver (no pin)")
    assert planner.document.get("request", "Ray").driver is None


def test_names_show_as_typed_in_a_comparison(planner):
    planner.open(replace(town(), requests=[Request(ZOE, "a", "d", pickup=(0, 5))]))
    planner.compare()
    planner.workspace.selection.select([Ref("request", ZOE)])
    labels = [label for label in planner.window.findChildren(QLabel) if ZOE in label.text()]
    assert planner.window.docks.card.words in labels
    assert {label.textFormat() for label in labels} == {Qt.TextFormat.PlainText}


@pytest.mark.parametrize("seed", range(10))
def test_any_comparison_draws_in_every_view(planner, seed):
    window, selection, problem = planner.window, planner.workspace.selection, random_scenario(seed)
    planner.open(problem)
    window.registry["effort.quick"].trigger()
    window.registry["appearance.dark" if seed % 2 else "appearance.light"].trigger()
    planner.compare()
    chosen = [Ref("request", r.id) for r in problem.requests[:1]]
    chosen += [Ref("driver", d.id) for d in problem.drivers[:1]]
    for what_if in (False, True):
        if what_if:
            planner.press("Ctrl+B")
            selection.select([*chosen, Ref("edge", "e0")])
            planner.press("Del")
            planner.solve()
        for view in (
            view for view in ViewMode if window.registry[f"view_mode.{view.value}"].isEnabled()
        ):
            window.registry[f"view_mode.{view.value}"].trigger()
            planner.wait()
            assert planner.workspace.view is view
            for refs in ([], *([ref] for ref in chosen)):
                selection.select(refs)
                window.grab()
            selection.set_clock(450)
            window.grab()
