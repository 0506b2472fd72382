"""Drivers who ride, cars that stay at home, the Carpools tab, and staff lists."""

import csv
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import solver
from ridesharing_gui.canvas.stop_table import PICKUP
from ridesharing_gui.document import Ref
from ridesharing_gui.document.carpool_rows import driving_alone
from ridesharing_gui.document.describe import describe
from ridesharing_gui.document.reason_cache import PENDING
from solver import Driver, Edge, Node, Request, Scenario
from solver.model import COMMUTER_WEIGHTS, role_of

from .planner import LEFT
from .test_meeting import run
from .test_report import pdf_pages

MORNING = {"depart": 450, "arrive": 490}
EVENING = {"depart": 1020, "arrive": 1060}
BEN, OTHER_BEN = Ref("driver", "Ben"), Ref("request", "Ben")
MAP = Scenario(
    nodes=[
        Node("a", 0, 0, name="Ash"),
        Node("b", 10, 3, name="Birch"),
        Node("c", 20, 12, name="Cedar"),
        Node("w", 20, 0, name="Works"),
    ],
    edges=[
        Edge("ab", "a", "b", 11, 11),
        Edge("aw", "a", "w", 20, 20),
        Edge("bw", "b", "w", 11, 11),
        Edge("cw", "c", "w", 12, 12),
    ],
    weights=COMMUTER_WEIGHTS,
    currency="$",
)
# Ana's way past Birch is 2 km longer, and there she takes Ben and a request of the same name.
STAFF = replace(
    MAP,
    drivers=[
        Driver("Ana", "a", "w", **MORNING, round_trip="Ana", attributes={"Phone": "4101"}),
        Driver("Ana (home)", "w", "a", **EVENING, round_trip="Ana"),
        Driver("Ben", "b", "w", **MORNING, may_ride=True, fixed_cost=4, round_trip="Ben"),
        Driver("Ben (home)", "w", "b", **EVENING, may_ride=True, round_trip="Ben"),
        Driver("Cy", "c", "w", depart=600, arrive=640, may_ride=True),
        Driver("Van", "c", "w", **MORNING, optional=True, fixed_cost=50),
    ],
    requests=[Request("Ben", "a", "b", pickup=(450, 490), attributes={"Pay": "secret"})],
)


@pytest.fixture
def solved(planner):
    planner.open(STAFF)
    planner.solve()
    return planner


def rows(table):
    return [row[: len(table.rows.headers)] for row in table.cells()[1:]]


def test_someone_who_rides_is_a_rider_everywhere(solved):
    window, workspace, tabs = solved.window, solved.workspace, solved.window.tabs
    assert set(workspace.result.journeys) == {"Ana", "Ana (home)", "Cy"}
    assert window.docks.results.headline.text().startswith(
        "Of 4 commuters, 2 ride and 2 drive; 0 of 1 optional car needed"
    )
    assert [window.docks.results.values[key].text() for key in ("cars", "driver_minutes")] == [
        "3",
        "56 min",
    ]
    solved.settle()
    markers = window.map.layer_stack.markers
    placed = markers.placed(window.map.frame())
    assert not any(Ref("driver", "Van") in markers.trips(each) for each in placed)
    pickup = next(m for m in placed if markers.trips(m) == [BEN] and m.rows["kind"][0] == PICKUP)
    assert window.map.pick(pickup.centre) == BEN

    workspace.selection.select([BEN])
    scene = window.map.layer_stack.scene
    assert describe(scene, BEN).startswith("Rider Ben\nBirch → Works\nBen leaves the car at home")
    assert describe(scene, OTHER_BEN).startswith("Request Ben\nAsh → Birch\nBen rides with Ana")
    assert "does not run" in describe(scene, Ref("driver", "Van"))
    traffic = workspace.result.traffic
    ridden = traffic.crossings["arc"][scene.chosen(workspace.result)]
    assert [traffic.arcs[arc].edge for arc in ridden] == ["bw"]

    roles = [tabs.drivers.model.index(row, 1).data() for row in (0, 2, 4, 5)]
    assert roles == [
        "drives",
        "either → rides with Ana",
        "either → drives",
        "drives → does not run",
    ]
    tabs.open_page(tabs.schedule)
    assert [row[3:6] for row in rows(tabs.schedule)] == [
        ["Pickup", "Ben", "Birch"],
        ["Drop-off", "Ben", "Works"],
    ]
    tabs.open_page(tabs.cards)
    assert [each.driver for each in tabs.cards.cards.rows] == ["Ana", "Ana (home)", "Cy"]
    assert [index.data() for index in tabs.cards.selectedIndexes()] == ["Ana"]
    tabs.open_page(tabs.timeline)
    ride = workspace.result.rides[BEN]
    workspace.selection.set_clock(ride.begins + 5)
    assert not window.grab().isNull()
    (car,) = window.map.layer_stack.cars.placed(window.map.frame())
    assert (car.driver, car.highlighted, car.leg.people_aboard) == ("Ana", True, 2)


def test_the_carpools_tab_lists_each_group_and_why_others_drive(solved):
    tabs = solved.window.tabs
    table = tabs.carpools
    assert (tabs.currentWidget(), tabs.tabBar().tabText(tabs.indexOf(table))) == (
        table,
        "Carpools (2)",
    )
    assert [[row[n] for n in (0, 1, 3, 5, 6, 7, 8)] for row in rows(table)[:3]] == [
        ["Ana", "drives", "Ash", "Works", "+2 min", "detour 2 km", "none"],
        ["Ben", "rides", "Ash", "Birch", "none", "11 km", "none"],
        ["Ben", "rides", "Birch", "Works", "none", "11 km", "$4"],
    ]
    assert [row[9] for row in rows(table)[1::3]] == ["", "none"]
    assert rows(table)[2][9] == f"{490 - solved.workspace.result.rides[BEN].dropoff.time:g} min"
    assert rows(table)[2][-1].startswith("Home with Ana at 17:")
    for row, ref in ((0, Ref("driver", "Ana")), (1, OTHER_BEN), (2, BEN)):
        solved.click_cell(table, row)
        assert solved.selected == [ref]
    solved.workspace.selection.select()
    tabs.filter.setText("ben home")
    assert [row[:2] for row in rows(table)] == [["Ana", "drives home"], ["Ben", "rides home"]]
    tabs.filter.clear()

    table.chooser.activated.emit(1)
    solved.qtbot.waitUntil(lambda: rows(table)[0][-1] != PENDING, timeout=180_000)
    ((name, *_, why),) = rows(table)
    assert name == "Cy"
    assert why.startswith("Cy has no ride")
    solved.click_cell(table, 0)
    assert solved.window.docks.results.card.words.text().endswith(why)


def test_carpools_are_printed_a_page_each_exported_and_saved(solved):
    def answer(dialog):
        dialog.columns.item(0).setCheckState(Qt.CheckState.Checked)
        QTest.mouseClick(dialog.ok, LEFT)

    path = solved.folder / "pages.pdf"
    solved.window.chooser.ask_save = lambda *_: path
    with solved.dialog(answer):
        solved.window.registry["report.carpools"].trigger()
    solved.wait()
    del solved.window.chooser.ask_save
    out, home = pdf_pages(path)
    for words in ("Ana drives Ben and Ben", "The trip out", "Pick up Ben Birch", "detour 2 km"):
        assert words in out
    assert "4101" in out
    assert "secret" not in out
    assert "Cy" not in out + home
    assert home.count("Ana drives Ben The trip home") == 1

    with run(solved, "export.carpools", "carpools.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.reader(file))) == 1 + 5
    report = " ".join(pdf_pages(run(solved, "report.write_itineraries", "report.pdf")))
    for words in ("Cars on the road", "Cy has no ride", "Pickup Ben (home)"):
        assert words in report

    plan = solved.workspace.result.plan
    assert solved.window.files.save()
    solved.window.files.open(solved.document.path)
    solved.wait()
    assert solved.workspace.result.plan == plan
    assert len(solved.workspace.result.carpools) == 2


def test_a_comparison_shows_someone_who_drives_in_one_plan_and_rides_in_the_other(solved):
    solved.window.registry["baseline.keep"].trigger()
    solved.workspace.selection.select([BEN])
    solved.window.registry["role.drives"].trigger()
    solved.solve()
    comparison, card = solved.workspace.comparison, solved.window.tabs.card
    assert "2 drive instead of riding" in comparison.riders_text
    solved.workspace.selection.select([BEN])
    assert [card.table.item(1, column).text() for column in (1, 2)] == ["Ana", "drives"]
    solved.window.tabs.open_page(solved.window.tabs.cards)
    cards = solved.window.tabs.cards.cards
    row = [each.driver for each in cards.rows].index("Ben")
    assert cards.figures(row, comparison.before) == "Rides with Ana"
    assert not solved.window.grab().isNull()


def test_a_version_1_scenario_has_no_carpools_tab(planner):
    planner.open(replace(MAP, weights=solver.Weights(), drivers=[Driver("Ana", "a", "w")]))
    assert not planner.window.tabs.tabBar().isTabVisible(
        planner.window.tabs.indexOf(planner.window.tabs.carpools)
    )


def test_a_staff_list_is_imported_with_the_workplace_and_hours_given_once(planner):
    bare = replace(MAP, weights=solver.Weights())
    planner.open(bare)
    path = planner.folder / "staff.csv"
    path.write_text("Name,Home,Role\nAna,Ash,drives\nBen,Birch,either\nCy,Cedar,rides\n")
    planner.workspace.selection.select([Ref("node", "w")])

    def answer(dialog):
        staff = dialog.staff
        assert (staff.workplace.text(), dialog.ok.isEnabled()) == ("Works", False)
        planner.type_in(staff.work_start, "soon")
        assert 'Work starts: "soon"' in dialog.notes.toPlainText()
        planner.type_in(staff.work_start, "8:30", None)
        planner.type_in(staff.work_end, "5 pm")
        planner.qtbot.waitUntil(dialog.ok.isEnabled, timeout=180_000)
        staff.parking_cost.setValue(3)
        dialog.accept()  # What was just typed is shown before it is imported.
        assert dialog.isVisible()
        planner.qtbot.waitUntil(dialog.ok.isEnabled, timeout=180_000)
        QTest.mouseClick(dialog.ok, LEFT)

    planner.window.chooser.ask_open = lambda *_: [path]
    with planner.dialog(answer):
        planner.window.registry["import.people"].trigger()
    planner.wait()
    scenario = planner.document.snapshot()
    assert scenario.weights == COMMUTER_WEIGHTS
    ben, home = scenario.drivers[2:]
    assert (role_of(ben), ben.arrive, ben.max_trip_minutes, ben.fixed_cost) == (
        "either",
        510,
        26,
        3,
    )
    assert (home.origin, home.depart, home.round_trip) == ("w", 1020, ben.round_trip)
    assert [each.id for each in scenario.requests] == ["Cy", "Cy (home)"]
    planner.document.undo_stack.undo()
    assert planner.document.snapshot() == bare


def test_random_trips_can_be_round_trips_of_either_role(planner):
    def answer(dialog):
        dialog.requests.setValue(1)
        dialog.drivers.setValue(4)
        dialog.may_ride.setValue(50)
        dialog.round_trips.setChecked(True)
        QTest.mouseClick(dialog.ok, LEFT)

    planner.open(replace(MAP, weights=solver.Weights()))
    with planner.dialog(answer):
        planner.window.registry["trips.add_random"].trigger()
    planner.wait()
    drivers = planner.document.items("driver")
    assert (len(drivers), sum(each.may_ride for each in drivers)) == (8, 4)
    assert all(each.round_trip and each.max_trip_minutes for each in drivers)
    assert planner.document.count("request") == 2


def test_the_workplace_example_goes_as_the_guide_says(planner):
    planner.window.registry["example.workplace"].trigger()
    planner.wait()
    result = planner.solve()
    assert planner.window.docks.results.headline.text().startswith("Of 14 commuters, 9 ride and 5")
    assert (result.measures.cars_removed, driving_alone(result)) == (18, ["Jonas", "Jonas (home)"])
    planner.workspace.selection.select([Ref("driver", "Jonas (home)")])
    planner.type_in(planner.window.docks.inspector.forms["driver"].editors["depart"], "16:30")
    assert driving_alone(planner.solve()) == []
