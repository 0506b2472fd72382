"""What keeps the window quick with many trips must leave it right."""

import gc
import weakref
from dataclasses import replace

from PySide6.QtWidgets import QMenu

from ridesharing_gui.document import Change, Ref, table_text
from ridesharing_gui.document.plan_difference import PlanDifference
from ridesharing_gui.panels import pin_menu, plan_tables
from solver import Driver, Request
from solver.studies import grid

from ..scenarios import three_ways

TOWN = grid(3, 1, 2, 4)
REQUESTS = [Request(f"r{number}", "A1", "B1") for number in range(1, 401)]


def test_many_scattered_rows_follow_the_selection(planner):
    planner.open(replace(TOWN, requests=REQUESTS))
    planner.window.tabs.open_trips("request")
    planner.settle()
    table = planner.window.tabs.requests.table
    for rows in (range(0, 400, 2), range(0, 400, 3), [7]):
        refs = [Ref("request", REQUESTS[row].id) for row in rows]
        planner.workspace.selection.select(refs)
        assert sorted(index.row() for index in table.selectionModel().selectedRows()) == [*rows]
        assert planner.selected == refs


def test_a_hidden_table_catches_up_when_it_is_shown(planner):
    planner.open(three_ways())
    result, tabs = planner.solve(), planner.window.tabs
    rider = next(iter(result.rides))
    planner.workspace.selection.select([Ref(*rider)])
    tabs.open_page(tabs.schedule)
    rows = [tabs.schedule.rows.rows[i.row()] for i in tabs.schedule.selectionModel().selectedRows()]
    assert sorted(row.cells[3:5] for row in rows) == [("Drop-off", rider[1]), ("Pickup", rider[1])]


def test_the_filter_follows_edits_to_trips_and_places(planner):
    planner.open(replace(TOWN, requests=REQUESTS[:3]))
    document, model = planner.document, planner.window.tabs.requests.model

    def found(query):
        model.filter(query)
        return [trip.id for trip in model.rows]

    assert found("c1") == []
    trip, node = document.get("request", "r2"), document.get("node", "C1")
    document.edit("move", [Change(trip, replace(trip, origin="C1"))])
    assert found("c1") == ["r2"]
    document.edit("name", [Change(node, replace(node, name="Depot"))])
    assert (found("c1"), found("depot")) == ([], ["r2"])


def test_pasted_rows_get_free_names_and_find_a_place_that_was_just_named(planner):
    planner.open(replace(TOWN, requests=[REQUESTS[2]]))

    def pasted(text):
        changes = table_text.paste_changes(planner.workspace.field_context, "request", text, [], 0)
        return [(change.after.id, change.after.origin) for change in changes]

    assert pasted("r4\ta1\tB1\n\tA1\tB1\n\tA1\tB1") == [("r4", "A1"), ("r2", "A1"), ("r5", "A1")]
    node = planner.document.get("node", "C1")
    planner.document.edit("name", [Change(node, replace(node, name="Depot"))])
    assert pasted("\tDEPOT\tB1") == [("r2", "C1")]


def test_the_pin_menu_of_a_large_fleet_has_the_pinned_and_the_nearest(planner):
    drivers = [Driver(f"d{number}", "C1", "B1") for number in range(300)]
    drivers[250] = Driver("near", "A1", "B1")
    planner.open(replace(TOWN, drivers=drivers, requests=[replace(REQUESTS[0], driver="d299")]))
    planner.workspace.selection.select([Ref("request", "r1")])
    menu = QMenu(planner.window)
    pin_menu.fill_pin_menu(menu, planner.workspace)
    assert [action.text() for action in menu.actions()[1:3]] == ["d299", "near"]
    assert len(menu.actions()) < 30


def test_results_are_compared_once_and_freed_without_the_collector(planner):
    planner.open(three_ways())
    gc.disable()
    try:
        before, after = planner.compare().results
        difference = PlanDifference.between(before.at_revision(7), after.at_revision(7))
        assert difference is planner.workspace.comparison.difference
        for model in planner.window.workspace.findChildren(plan_tables.ScheduleModel):
            assert model.rows[0].cells
        planner.window.grab()
        traffic = [weakref.ref(each.traffic) for each in (before, after)]
        del before, after, difference
        for _ in range(2):
            planner.compare()
            planner.window.grab()
        assert [each() for each in traffic] == [None, None]
    finally:
        gc.enable()
