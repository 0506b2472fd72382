"""The panels fold away, and the maps take the room."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox

from ridesharing_gui.document import Ref
from ridesharing_gui.panels.table import fit_widths
from solver import Driver, Request
from solver.studies import grid

from .planner import LEFT, PLAIN, forget_unsaved_work


@pytest.fixture
def town(planner):
    roads = grid(5, 5, 1, 1)
    drivers = [Driver("Al", "A1", "E5"), Driver("Bo", "A5", "E1")]
    requests = [Request(f"r{n}", "A2", "D4") for n in range(1, 21)]
    planner.open(replace(roads, drivers=drivers, requests=requests))
    return planner


def click_tab(planner, page):
    bar = planner.window.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, PLAIN, bar.tabRect(planner.window.tabs.indexOf(page)).center())
    planner.settle()


def test_a_tab_opens_ten_rows_that_fit_the_width_and_folds_them_again(town):
    window, table = town.window, town.window.tabs.requests.table
    town.settle()
    tall = window.map.height()
    assert (tall > 0.8 * 768, table.isVisible()) == (True, False)
    click_tab(town, window.tabs.requests)
    assert table.viewport().height() // table.rowHeight(0) >= 10
    assert table.horizontalScrollBar().maximum() == 0
    click_tab(town, window.tabs.requests)
    assert (window.map.height(), table.isVisible()) == (tall, False)


def test_a_comparison_folds_the_panels_and_one_map_brings_them_back(town):
    window = town.window
    town.press("F8")
    town.settle()
    height = window.tabs.height()
    town.compare()
    town.settle()
    assert min(each.height() for each in window.area.maps()) > 0.56 * 768
    town.press("Ctrl+4")
    town.settle()
    assert (window.tabs.height(), window.docks.side.isVisible()) == (height, True)


def test_a_selected_ride_does_not_move_the_tables(town):
    result = town.solve()
    town.press("F8")
    town.settle()
    before = town.window.docks.bottom.geometry()
    town.workspace.selection.select([Ref(*next(iter(result.rides)))])
    town.settle()
    assert town.window.docks.bottom.geometry() == before


@pytest.mark.parametrize("key", ["F11", "Shift+F8"])
def test_a_key_gives_the_window_to_the_maps_or_the_tables_and_takes_it_back(town, key):
    window = town.window
    town.solve()
    town.press("F8")
    town.settle()
    parts = window.map, window.tabs, window.docks.side, window.toolbar
    before = [each.size() for each in parts]
    town.press(key)
    town.settle()
    alone = window.map if key == "F11" else window.tabs
    assert (alone.width(), alone.height() > 0.88 * 768) == (1366, True)
    town.press(key)
    town.settle()
    assert [each.size() for each in parts if each.isVisible()] == before


def test_the_maps_stay_alone_through_a_comparison_but_not_into_the_next_start(town):
    window = town.window
    window.docks.restore_layout()
    town.press("F11")
    town.compare()
    assert not any(each.isVisible() for each in (window.area.bar, window.tabs, window.toolbar))
    forget_unsaved_work(window)
    window.close()
    other = type(window)()
    town.qtbot.addWidget(other)
    assert other.docks.restore_layout()
    other.show()
    assert all(each.isVisible() for each in (other.docks.side, other.tabs, other.toolbar))
    assert other.tabs.folded
    QSettings().remove("window/tables_folded")  # as the first release saved it
    assert other.docks.restore_layout()
    assert other.docks.tables_open


def test_add_row_starts_editing_a_new_trip_even_under_a_filter(town):
    tabs = town.window.tabs
    click_tab(town, tabs.drivers)
    tabs.filter.setText("Al")
    QTest.mouseClick(tabs.add_row, LEFT)
    town.type_in(QApplication.focusWidget(), "C3")
    added = town.document.items("driver")[-1]
    assert (added.origin, added.destination, added.capacity) == ("C3", "E1", 4)
    assert town.selected == [Ref("driver", added.id)]
    town.press("Ctrl+Z")
    town.press("Ctrl+Z")
    assert town.document.count("driver") == 2


def test_add_row_joins_the_two_selected_places(town):
    click_tab(town, town.window.tabs.requests)
    town.workspace.selection.select([Ref("node", "E5"), Ref("node", "B1")])
    town.window.registry["table.add_row"].trigger()
    added = town.document.items("request")[-1]
    assert (added.origin, added.destination) == ("E5", "B1")


@pytest.mark.parametrize("run", ["solve", "compare"])
def test_a_new_plan_is_not_faded_by_the_last_selection_or_clock(town, run):
    selection = town.workspace.selection
    start, _ = town.solve().span
    selection.select([Ref("driver", "Al"), Ref("edge", town.document.items("edge")[0].id)])
    selection.set_clock(start)
    getattr(town, run)()
    assert (selection.refs, selection.clock) == ((), None)


def test_an_empty_check_box_shows_in_the_dark(planner):
    planner.window.registry["appearance.dark"].trigger()
    box = QCheckBox(planner.window)
    box.resize(20, 20)
    image = box.grab().toImage()
    shades = [image.pixelColor(x, 10).lightnessF() for x in range(20)]
    assert max(shades) - min(shades) > 0.4


@pytest.mark.parametrize(
    ("room", "widths"),
    [(530, [60, 310, 160]), (400, [50, 200, 150]), (250, [50, 100, 100]), (90, [50, 80, 80])],
)
def test_the_widest_columns_give_way_first(room, widths):
    assert fit_widths([50, 300, 150], [50, 80, 80], room) == widths


@pytest.mark.parametrize("width", [1280, 1024])
def test_a_narrow_window_keeps_every_button_of_the_toolbar(planner, width):
    bar = planner.window.toolbar
    buttons = [bar.widgetForAction(each) for each in bar.actions()]
    widths = [each.sizeHint().width() for each in buttons]
    planner.window.resize(width, 700)
    planner.settle()
    assert planner.window.width() == width
    assert all(each.isVisible() for each in buttons)
    planner.window.resize(1366, 768)
    planner.settle()
    assert [each.sizeHint().width() for each in buttons] == widths


def test_a_comparison_does_not_widen_a_narrow_window(town):
    town.solve()
    town.window.resize(width := town.window.minimumSizeHint().width() + 20, 700)
    town.compare()
    town.settle()
    assert town.window.width() == width < 1280
    assert town.window.area.fade.width() == town.window.area.fade.sizeHint().width()
    town.window.registry["view_mode.one"].trigger()
    town.settle()
    assert town.window.width() == width


def test_a_tab_that_goes_leaves_no_gap(town):
    town.compare()
    town.settle()
    town.window.registry["view_mode.one"].trigger()
    town.settle()
    bar = town.window.tabs.tabBar()
    tabs = [bar.tabRect(n) for n in range(bar.count()) if bar.isTabVisible(n)]
    assert [each.left() for each in tabs[1:]] == [each.right() + 1 for each in tabs[:-1]]
