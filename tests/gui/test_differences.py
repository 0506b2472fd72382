"""Where two plans part, and the drivers' cards."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtTest import QTest

from ridesharing_gui.document import Change, Ref
from ridesharing_gui.theme import DARK, LIGHT
from ridesharing_gui.window import stretch_controller
from solver import Driver, Request
from solver.studies import grid

from ..scenarios import ZOE, line, three_ways
from .planner import LEFT, PLAIN


@pytest.fixture
def compared(planner):
    """Only Zoë is early enough for Ray."""
    planner.open(replace(three_ways(), requests=[Request("Ray", "a", "d", pickup=(420, 430))]))
    planner.compare()
    planner.settle()
    return planner


def colours(widget, rect=None):
    image = widget.grab(rect or widget.rect()).toImage()
    columns, rows = range(image.width()), range(image.height())
    return {image.pixelColor(x, y).name() for x in columns[::2] for y in rows}


def test_a_comparison_opens_on_its_largest_differences(compared):
    area = compared.window.area
    assert area.strip.entries[0].isVisible()
    assert area.stretches.rows[0].name == "Toll road from <u>a</u> to <u>d</u>"
    assert area.stretches.figures(0) == "2 → 1 car · 3 → 1 person · −120 min · tolls −1"
    assert "<u>" not in area.strip.entries[0].toolTip()
    assert min(each.height() for each in area.maps()) > 0.56 * 768


def test_a_click_frames_and_marks_a_stretch_in_both_maps(compared):
    area = compared.window.area
    whole = area.map.frame()
    area.map.zoom(8)
    QTest.mouseClick(area.strip.entries[0], LEFT)
    assert compared.selected == [Ref("edge", "ad")]
    assert compared.window.tabs.stretches.selected_rows() == [0]
    for view in area.maps():
        assert all(view.rect().contains(view.pixel_of(node).toPoint()) for node in "ad")
        on_outline = (view.pixel_of("a") * 0.8 + view.pixel_of("d") * 0.2).toPoint() - QPoint(0, 14)
        assert LIGHT.foreground in colours(view, QRect(on_outline - QPoint(0, 2), QSize(1, 5)))
    QTest.mouseClick(area.strip.entries[0], LEFT)
    assert (compared.selected, area.map.frame().scale) == ([], pytest.approx(whole.scale))


def test_a_row_of_the_table_selects_its_whole_stretch(compared):
    compared.click_cell(compared.window.tabs.stretches, 1)
    assert {ref.id for ref in compared.selected} == {"ac", "cd"}
    assert not compared.window.area.strip.isVisible()


def test_a_removed_road_can_be_framed(compared):
    compared.workspace.focus(0)
    compared.workspace.keep_baseline()
    compared.document.edit("erase", [Change(compared.document.get("edge", "ad"), None)])
    compared.solve()
    compared.settle()
    area = compared.window.area
    area.map.zoom(8)
    QTest.mouseClick(area.strip.entries[0], LEFT)
    assert compared.selected == [Ref("edge", "ad")]
    assert all(area.map.rect().contains(area.map.pixel_of(node).toPoint()) for node in "ad")


def test_large_plans_are_counted_on_another_thread(compared, monkeypatch):
    model, workspace = compared.window.area.stretches, compared.workspace
    expected, (distance, congestion) = model.rows, workspace.results
    monkeypatch.setattr(stretch_controller, "_MOST_CROSSINGS_AT_ONCE", 0)
    workspace.show_objectives(congestion, distance)  # Its outcome must be dropped.
    workspace.show_objectives(distance, congestion)
    assert (model.rows, compared.window.area.strip.empty.text()) == ([], "Counting the traffic…")
    compared.qtbot.waitUntil(lambda: bool(model.rows), timeout=60_000)
    assert model.rows == expected


def test_the_card_of_a_selected_rider_floats_only_while_the_tables_are_folded(compared):
    card = compared.window.area.card
    compared.workspace.selection.select([Ref("request", "Ray")])
    assert card.isVisible()
    assert compared.window.map.rect().contains(card.geometry())
    compared.press("F8")
    assert (card.isVisible(), compared.window.tabs.card.isVisible()) == (False, True)


def test_equal_plans_say_so(planner):
    planner.open(line([Driver("d", "a", "d")]))
    planner.compare()
    strip = planner.window.area.strip
    assert [each.isVisible() for each in (strip.empty, *strip.entries)] == [True] + [False] * 3


def test_cards_show_both_plans_and_share_the_selection(compared):
    sheet = compared.window.tabs.cards
    compared.window.tabs.open_page(sheet)
    compared.settle()
    model = sheet.cards
    assert [each.driver for each in model.rows] == [ZOE, "Bo"]
    assert [model.figures(0, each)[:7] for each in model.results] == ["1 rider"] * 2
    card = sheet.visualRect(model.index(0, 0))
    half = card.width() // 2
    for name, theme in (("appearance.dark", DARK), ("appearance.light", LIGHT)):
        compared.window.registry[name].trigger()
        compared.settle()
        for part in (card.adjusted(0, 30, -half, 0), card.adjusted(half, 30, 0, 0)):
            assert theme.driver(0).name() in colours(sheet.viewport(), part)
    QTest.mouseClick(sheet.viewport(), LEFT, PLAIN, sheet.visualRect(model.index(1, 0)).center())
    assert compared.selected == [Ref("driver", "Bo")]
    compared.workspace.selection.select([Ref("request", "Ray")])
    assert [index.row() for index in sheet.selectedIndexes()] == [0]
    assert compared.selected == [Ref("request", "Ray")]


def test_only_the_cards_on_view_are_drawn(planner):
    drivers = [Driver(f"d{n}", "A1", "C3") for n in range(200)]
    planner.open(
        replace(grid(3, 3, 1, 1), drivers=[*drivers, Driver("late", "A1", "C3", arrive=1)])
    )
    planner.solve()
    sheet = planner.window.tabs.cards
    assert sheet.cards.rowCount() == 0
    planner.window.tabs.open_page(sheet)
    planner.settle()
    sheet.grab()
    assert (sheet.cards.rowCount(), 0 < len(sheet.delegate.pictures) <= 24) == (201, True)
    planner.workspace.selection.select([Ref("driver", "late")])
    planner.qtbot.waitUntil(lambda: 200 in sheet.delegate.pictures, timeout=60_000)
    assert sheet.cards.figures(200, planner.workspace.result) == "Stranded"


def test_the_first_examples_stretches_are_told_apart_and_priced(planner):
    planner.window.registry["example.detour"].trigger()
    planner.wait()
    planner.compare()
    planner.settle()
    model = planner.window.area.stretches
    names = [row.name for row in model.rows]
    assert len(set(names)) == len(names)
    assert "Road from Mill Lane to West Junction via Hilltop" in names
    assert model.figures(0).endswith("tolls −$6")
