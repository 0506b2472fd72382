"""Roles, trips home, and the fields of carpools."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from ridesharing_gui.document import Ref
from solver import Driver, Edge, Node, Request, Scenario
from solver.model import COMMUTER_WEIGHTS, role_of

from .planner import LEFT

ANA, HOME = Ref("driver", "Ana"), Ref("driver", "Ana (home)")
TOWN = Scenario(
    nodes=[Node("a", 0, 0), Node("b", 5, 3), Node("work", 10, 0)],
    edges=[Edge("ab", "a", "b", 6, 6), Edge("bw", "b", "work", 6, 6)],
    drivers=[
        Driver("Ana", "a", "work", depart=450, arrive=510, capacity=4),
        Driver("Ben", "b", "work", depart=450),
    ],
    requests=[Request("Cy", "a", "work", driver="Ana"), Request("Ben", "b", "a")],
)


def add_trip_home(planner, *refs, time="16:30"):
    planner.workspace.selection.select(refs)
    with planner.dialog(lambda dialog: planner.type_in(dialog.time, time)):
        QTest.mouseClick(planner.window.docks.inspector.trip_home, LEFT)


@pytest.fixture
def town(planner):
    planner.open(TOWN)
    return planner


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def test_the_fields_of_carpools_show_only_once_they_are_used(town):
    drivers, inspector = town.window.tabs.drivers.model, town.window.docks.inspector
    weight = inspector.forms["settings"].editors["weights.driver_time"]
    plain = list(drivers.headers)
    assert len(plain) == 8
    assert not weight.isVisible()
    town.workspace.selection.select([ANA])
    town.type_in(inspector.forms["driver"].editors["fixed_cost"], "6")
    assert [each for each in drivers.headers if each not in plain] == ["Role", "Fixed cost"]
    choose(inspector.forms["driver"].editors["optional"], "yes")
    assert drivers.headers[-1] == "Optional"
    assert town.document.get(*ANA) == replace(TOWN.drivers[0], fixed_cost=6, optional=True)
    town.document.undo_stack.setIndex(0)
    assert drivers.headers == plain
    town.window.registry["solve.weights"].trigger()
    town.type_in(weight, "0.5")
    assert town.document.settings.weights.driver_time == 0.5


def test_a_role_is_one_choice_for_many_and_is_undone_whole(town):
    inspector = town.window.docks.inspector
    town.workspace.selection.select([ANA, Ref("request", "Cy")])
    choose(inspector.forms["people"].editors["role"], "either")
    assert town.selected == [ANA, Ref("driver", "Cy")]
    assert [role_of(each) for each in town.document.items("driver")] == [
        "either",
        "drives",
        "either",
    ]
    town.press("Ctrl+Z")
    assert (town.document.snapshot(), town.selected) == (TOWN, [ANA, Ref("request", "Cy")])

    town.workspace.selection.select([ANA])
    town.window.registry["role.rides"].trigger()
    assert town.document.get("request", "Ana").pickup == (450, 510)
    assert town.document.snapshot().requests[0].driver is None  # Her car has gone.

    town.workspace.selection.select([Ref("driver", "Ben")])
    form = inspector.forms["driver"]
    choose(form.editors["role"], "rides")
    assert 'another request is called "Ben"' in form.errors["role"].text()
    assert form.editors["role"].currentText() == "drives"


def test_a_role_is_chosen_in_a_cell_and_pasted_with_its_row(town):
    add_trip_home(town, ANA)
    panel = town.window.tabs.drivers
    town.click_cell(panel.table, 0, 1)
    QTest.keyClick(panel.table, Qt.Key.Key_F2)
    choose(panel.table.findChild(QComboBox), "rides")
    assert [each.id for each in town.document.items("driver")] == ["Ben"]
    assert town.document.get("request", HOME.id).round_trip == "Ana"
    panel.paste("Name\tRole\tFrom\tTo\tSeats\nDi\trides\ta\tb\t\nEd\tEither\tb\ta\t3\n")
    assert town.document.get("request", "Di") == Request("Di", "a", "b")
    assert town.document.get("driver", "Ed") == Driver("Ed", "b", "a", capacity=3, may_ride=True)


def test_the_trip_home_stays_in_step(town):
    add_trip_home(town, ANA)
    document, editors = town.document, town.window.docks.inspector.forms["driver"].editors
    home = Driver(HOME.id, "work", "a", depart=990, arrive=1050, capacity=4, round_trip="Ana")
    assert document.get(*HOME) == home
    for field, value in (("origin", "b"), ("people", "2"), ("capacity", "5"), ("depart", "7:00")):
        town.type_in(editors[field], value)
    choose(editors["role"], "either")
    town.type_in(editors["id"], "Anna")
    home = replace(home, id="Anna (home)", round_trip="Anna")
    home = replace(home, destination="b", people=2, capacity=5, may_ride=True)
    assert document.snapshot().drivers[-1] == home
    assert document.get("request", "Cy").driver == "Anna"

    town.workspace.selection.select([Ref("driver", home.id)])
    town.type_in(editors["id"], "Ann (home)")
    assert [each.id for each in document.snapshot().drivers] == ["Ann", "Ben", "Ann (home)"]
    town.type_in(editors["round_trip"], "")
    assert [each.round_trip for each in document.items("driver")] == [None] * 3


def test_a_trip_home_before_the_trip_out_is_refused(town):
    def answer(dialog):
        town.type_in(dialog.time, "5:00")
        assert 'is not after 07:30, when "Ana" sets out' in dialog.error.text()
        dialog.reject()

    town.workspace.selection.select([ANA])
    with town.dialog(answer):
        town.window.registry["people.trip_home"].trigger()
    assert town.document.snapshot() == TOWN


def test_a_copy_of_a_round_trip_is_a_round_trip_of_its_own(town):
    add_trip_home(town, ANA)
    town.press("Ctrl+J")
    out, home = town.document.snapshot().drivers[-2:]
    assert (home.id, home.origin, home.depart) == (f"{out.id} (home)", "work", 990)
    assert out.round_trip == home.round_trip != "Ana"


def test_erasing_half_of_a_round_trip_asks_about_the_other(town):
    add_trip_home(town, ANA)
    for answer, left in (("both", []), ("one", [TOWN.drivers[0]])):
        town.workspace.selection.select([HOME])
        with town.answering(answer):
            town.window.registry["edit.delete"].trigger()
        assert [each for each in town.document.snapshot().drivers if each.id != "Ben"] == left
        town.document.undo_stack.undo()


def test_detours_are_limited_on_request_and_for_a_new_commuter(planner):
    planner.open(replace(TOWN, weights=COMMUTER_WEIGHTS))
    planner.workspace.selection.select([ANA, Ref("request", "Ben")])
    with planner.dialog(lambda dialog: planner.type_in(dialog.focusWidget(), "5")):
        planner.window.registry["people.detours"].trigger()
    planner.wait()
    assert planner.document.get(*ANA).max_trip_minutes == 12 + 5
    assert planner.document.get("request", "Ben").max_ride_minutes == 6 + 5
    planner.window.tools.activate("driver")
    planner.settle()
    planner.click(planner.at("work"))
    planner.click(planner.at("b"))
    planner.wait()
    assert planner.document.items("driver")[-1].max_trip_minutes == 6 + 15
