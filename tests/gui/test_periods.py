"""Periods in the window: setting them up, painting and editing in them, and watching them pass."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import solver
from ridesharing_gui.canvas.label_placer import LabelPlacer
from ridesharing_gui.canvas.layers import SignLayer
from ridesharing_gui.canvas.road_signs import Sign, sign_of
from ridesharing_gui.canvas.slowness import level_colours, road_levels
from ridesharing_gui.document import (
    Change,
    Document,
    PlanDrawing,
    Ref,
    Result,
    clipboard,
    edits,
    road_edits,
)
from ridesharing_gui.document.period_edits import USUAL_PERIODS, match_periods, period_changes
from ridesharing_gui.document.road_conditions import road_conditions
from ridesharing_gui.theme import LIGHT
from ridesharing_gui.window.efforts import EFFORTS
from solver import Conditions, Driver, Edge, Hov, InputError, Node, Period, Request, Scenario, Toll
from solver.analysis import DriveAloneBaseline
from solver.model import CLOSURE_PEOPLE, Route, Stop
from solver.studies import grid

from ..random_plans import plan_of
from .planner import LEFT, PLAIN

AM, PM = Period("am", 420, 540), Period("pm", 960, 1080)
RUSH = Conditions(minutes=30, hov=Hov(3, 12), toll=Toll(6))
TOWN = Scenario(
    periods=(AM, PM),
    nodes=(Node("a", 0, 0), Node("b", 10, 0), Node("c", 20, 0), Node("d", 10, 8)),
    edges=(
        Edge("ab", "a", "b", 10, 10, by_period={"am": RUSH, "pm": Conditions(minutes=12)}),
        Edge("bc", "b", "c", 10, 10, by_period={"am": Conditions(toll=Toll(4))}),
        Edge("bd", "b", "d", 8, 8),
    ),
    drivers=(Driver("Ana", "a", "c", depart=400, arrive=600),),
    requests=(Request("Ben", "a", "b", pickup=(410, 430)),),
)
CARPOOL = Scenario(nodes=TOWN.nodes, drivers=[Driver("Ana", "a", "c", may_ride=True)])


def document_of(scenario):
    document = Document()
    document.reset(scenario)
    return document


def switch_to(planner, *times, modifier=PLAIN):
    switch = planner.window.area.periods
    planner.settle()
    QTest.mouseClick(switch.bar.widgetForAction(switch.choices[times]), LEFT, modifier)


def tick(box):
    QTest.mouseClick(box, LEFT, PLAIN, QPoint(8, box.height() // 2))


def day_of(planner, name):
    return [planner.document.get("edge", name).conditions(time) for time in ("am", "pm", None)]


def signs(planner):
    frame, scene = planner.window.map.frame(), planner.window.map.layer_stack.scene
    placed = SignLayer(scene).place_signs(frame, LabelPlacer(frame.width, frame.height))
    return sorted((sign.lane, sign.fee) for sign, *_ in placed)


def test_a_moved_road_keeps_its_speeds_and_a_split_one_its_sums(qapp):
    document = document_of(TOWN)
    document.edit("move", edits.move_changes(document, [Ref("node", "a")], np.array([-10.0, 0])))
    moved = document.get("edge", "ab")
    assert [moved.conditions(time) for time in ("am", "pm", None)] == [
        (60, Hov(3, 24), Toll(6)),
        (24, None, None),
        (20, None, None),
    ]
    changes, _ = road_edits.split_changes(
        document, road_edits.RoadEnd(np.array([-5.0, 0]), None, 0)
    )
    assert [change.after.conditions("am") for change in changes[1:]] == [
        (15, Hov(3, 6), Toll(1.5)),
        (45, Hov(3, 18), Toll(4.5)),
    ]
    assert road_edits.reverse_changes([moved])[0].after.by_period == moved.by_period
    document.undo_stack.undo()
    assert document.snapshot() == TOWN


def test_no_edit_leaves_a_road_with_values_for_no_period(qapp):
    document = document_of(TOWN)
    with pytest.raises(InputError, match='road "ab" has values for "am", which is no period'):
        document.edit("x", [Change(document.settings, replace(document.settings, periods=(PM,)))])
    assert document.snapshot() == TOWN


@pytest.mark.parametrize(
    ("own", "periods", "rush", "note"),
    [
        ((), ["am", "pm"], ["am"], "Added to the periods: am and pm."),
        ((replace(AM, to_minute=600), PM), ["am", "pm"], ["am"], ""),
        (
            (Period("7", 420, 480), Period("8", 480, 540), PM),
            ["7", "8", "pm"],
            ["7", "8"],
            "Pasted am as 7 and am as 8.",
        ),
        (
            (Period("day", 360, 900), PM),
            ["day", "pm"],
            [],
            "No period here fits am, so the values for it were left out.",
        ),
    ],
)
def test_pasted_roads_fit_the_periods_that_they_find(qapp, own, periods, rush, note):
    copied = clipboard.copy_items(document_of(TOWN), [Ref("edge", "ab")])
    document = document_of(Scenario(periods=own))
    document.edit("paste", clipboard.paste_changes(document, copied))
    pasted = document.snapshot()
    assert [period.id for period in pasted.periods] == periods
    assert pasted.edges[0].by_period == {"pm": Conditions(minutes=12), **dict.fromkeys(rush, RUSH)}
    assert match_periods(copied.periods, own).note == note


def test_a_patched_map_has_each_periods_conditions(qapp):
    document = document_of(replace(grid(30, 30, 1, 1), periods=(AM, PM)))
    geometry, road, day = document.geometry, document.items("edge")[7], ("am", "pm", None)

    def at(*times):
        found = road_conditions(document.geometry, document.geometry.version, day, times)
        row = document.geometry.edge_index[road.id]
        return found.is_hov.sum(), found.is_toll.sum(), found.delay[row]

    assert at("am") == (0, 0, 0)
    document.share_geometry()
    document.edit("x", [Change(road, replace(road, by_period={"am": RUSH}))])
    assert (at("am"), at("pm"), at(*day)) == ((1, 1, 29), (0, 0, 0), (1, 1, 29))
    assert not road_conditions(geometry, geometry.version, day, day).is_hov.any()
    document.undo_stack.undo()
    assert at("am") == (0, 0, 0)


def test_a_sign_gives_the_hours_of_what_does_not_hold_all_day():
    def sign(times, **values):
        return sign_of(Edge("ab", "a", "b", 1, 1, **values), (AM, PM), times)

    day, peak = ("am", "pm", None), "07:00–09:00"
    assert sign(day, hov=Hov(2, 1)) == Sign("2+", False, "")
    assert sign(day, by_period={"am": RUSH}) == Sign("3+", False, "6", (("foreground", peak),))
    dearer = {"toll": Toll(2), "by_period": {"am": Conditions(toll=Toll(6))}}
    assert sign(day, **dearer) == Sign("", False, "2–6", (("toll", f"6 at {peak}"),))
    assert sign(("pm",), **dearer) == Sign("", False, "2", (("toll", "09:00–07:00"),))
    both = sign(day, by_period={"am": RUSH, "pm": Conditions(hov=Hov(3, 1))})
    assert [words for _, words in both.plate] == [f"3+ {peak}", "3+ 16:00–18:00", f"Toll {peak}"]
    two = sign(day, by_period={"am": Conditions(hov=Hov(2, 1)), "pm": Conditions(hov=Hov(3, 1))})
    assert two == Sign("2+/3+", False, "", (("hov", f"2+ {peak}"), ("hov", "3+ 16:00–18:00")))


def test_roads_are_delayed_in_one_step_that_brings_the_usual_periods(planner):
    plain = replace(TOWN, periods=(), edges=[edge.during(None) for edge in TOWN.edges])
    planner.open(plain)
    assert planner.window.area.periods.isHidden()
    planner.click(planner.at("b", "d"))
    with planner.dialog(lambda dialog: QTest.mouseClick(dialog.ok, LEFT)):
        planner.press("L")
    assert planner.document.settings.periods == USUAL_PERIODS
    assert planner.document.get("edge", "bd").by_period == {
        "Morning peak": Conditions(minutes=14.4)
    }
    planner.workspace.selection.select()
    planner.settle()
    assert planner.window.area.periods.isVisible()
    colour = planner.canvas.grab().toImage().pixelColor(planner.at("b", "d"))
    assert colour.name() == level_colours(planner.workspace.scene(), LIGHT)[2].name()
    planner.press("Ctrl+Z")
    assert planner.document.snapshot() == plain
    assert (planner.window.area.periods.isHidden(), planner.workspace.time_choice.times) == (
        True,
        (),
    )


def test_a_map_without_periods_is_coloured_by_speed_only_when_asked(planner):
    roads = [
        replace(e.during(None), minutes=m) for e, m in zip(TOWN.edges, (6, 12, 32), strict=True)
    ]
    planner.open(replace(TOWN, periods=(), edges=roads))
    assert road_levels(planner.workspace.scene()) is None
    planner.window.registry["road_colouring.speed"].trigger()
    assert road_levels(planner.workspace.scene()).tolist() == [0, 2, 4]  # 100, 50 and 15 km/h


def test_the_dialog_renames_removes_and_refuses(planner):
    planner.open(TOWN)
    switch_to(planner, "am")

    def answer(dialog):
        morning, evening = dialog.rows
        for editor, text, error in (
            (morning.end, "17:00", 'Period "pm" begins at 16:00, during period "am"'),
            (morning.end, "soon", 'am: "soon" is not a time'),
            (morning.end, "7:00", "it must last a while"),
            (morning.end, "9", None),
            (morning.name, "pm", 'Two periods are called "pm"'),
        ):
            planner.type_in(editor, text, error and Qt.Key.Key_Return)
            assert error in dialog.error.text() if error else not dialog.error.text()
        QTest.mouseClick(evening.remove, LEFT)
        assert "pm (1 road)" in dialog.note.text()
        QTest.mouseClick(dialog.add, LEFT)
        for editor, text in zip(dialog.rows[-1], ("<b>R&D</b>", "22:00", "5:00"), strict=False):
            planner.type_in(editor, text, None)
        QTest.mouseClick(dialog.ok, LEFT)

    with planner.dialog(answer):
        planner.window.registry["periods.edit"].trigger()
    edited = planner.document.snapshot()
    assert edited.periods == (Period("pm", 420, 540), Period("<b>R&D</b>", 1320, 1740))
    assert edited.edges[0].by_period == {"pm": RUSH}
    assert planner.workspace.time_choice.times == ("pm",)
    planner.press("Ctrl+Z")
    assert planner.document.snapshot() == TOWN


def test_the_switch_chooses_what_is_shown_and_what_the_tools_paint(planner):
    planner.open(TOWN)
    tools, road = planner.window.tools.tools, planner.at("b", "d")
    assert signs(planner) == [("", "4"), ("3+", "6")]
    switch_to(planner, "pm")
    assert signs(planner) == []
    assert road_levels(planner.window.map.layer_stack.scene).tolist() == [1, 0, 0]

    planner.press("V")
    tools["speed"].by.setCurrentIndex(1)
    planner.click(road)
    planner.press("T")
    tick(tools["toll"].time_list.boxes["am",])
    planner.click(road)
    toll = planner.document.get("edge", "bd").conditions("am")[2]
    assert day_of(planner, "bd") == [(8, None, toll), (14.4, None, toll), (8, None, None)]
    assert planner.window.status.message.text() == "Marked 1 road in am and pm: the fee is 5."

    switch_to(planner)
    planner.click(road, Qt.KeyboardModifier.ShiftModifier)
    planner.press("H")
    planner.click(road)
    quiet = 8, Hov(2, 5.6), None
    assert day_of(planner, "bd") == [quiet, (14.4, Hov(2, 10.08), None), quiet]
    switch_to(planner, None)
    planner.click(road, Qt.KeyboardModifier.ShiftModifier)
    assert [bool(hov) for _, hov, _ in day_of(planner, "bd")] == [True, True, False]


def test_a_closed_road_is_no_lane_and_painting_does_not_open_it(planner):
    closure = Hov(CLOSURE_PEOPLE, 8, only=True)
    road = replace(TOWN.edges[2], by_period={"am": Conditions(hov=closure)})
    planner.open(replace(TOWN, edges=[road]))
    scene = planner.workspace.scene()
    assert (scene.geometry.is_hov[0], scene.conditions.is_closed[0]) == (False, True)
    expected = Sign("", False, "", (("error", "07:00–09:00"),), is_closed=True)
    assert sign_of(road, scene.periods, scene.times) == expected
    planner.press("H")
    planner.click(planner.at("b", "d"))
    assert [hov for _, hov, _ in day_of(planner, "bd")] == [closure, Hov(2, 5.6), Hov(2, 5.6)]


def test_the_inspector_lists_a_roads_day_and_edits_the_chosen_time(planner):
    planner.open(TOWN)
    planner.workspace.selection.select([Ref("edge", "ab")])
    inspector = planner.window.docks.inspector
    table, editors = inspector.road_day.table, inspector.forms["edge"].editors
    assert [[table.item(row, n).text() for n in range(4)] for row in range(table.rowCount())] == [
        ["am", "30", "3+ (12)", "6"],
        ["pm", "12", "–", "–"],
        ["Other times", "10", "–", "–"],
    ]
    assert (editors["minutes"].text(), editors["minutes"].placeholderText()) == ("", "various")
    planner.type_in(editors["hov.minutes"], "11")  # All day, it is set wherever there is a lane.
    planner.settle()
    QTest.mouseClick(table.viewport(), LEFT, PLAIN, table.visualItemRect(table.item(0, 0)).center())
    assert editors["minutes"].text() == "30"
    planner.type_in(editors["speed"], "15")
    planner.type_in(editors["toll.fee"], "")
    assert day_of(planner, "ab") == [(40, Hov(3, 11), None), (12, None, None), (10, None, None)]


def test_playback_follows_the_clock_with_cars_at_their_true_pace(planner):
    """Ana is half way along ab as the peak begins, and then stands at b until the toll ends."""
    stops = (
        Stop("start", "a", 415),
        Stop("pickup", "a", 415, request="Ben"),
        Stop("dropoff", "b", 435, request="Ben", edges=("ab",), leaves=540),
        Stop("end", "c", 550, edges=("bc",)),
    )
    planner.open(TOWN)
    workspace, view, document = planner.workspace, planner.window.map, planner.document
    plan = plan_of(TOWN, Route("Ana", stops))
    result = Result.checked(DriveAloneBaseline(TOWN), plan, document.share_geometry())
    assert not result.violations
    workspace.show(result.at_revision(document.revision))
    switch_to(planner, "pm")
    for clock, km, time, count in (
        (419, 4, None, 0),
        (429, 8, "am", 2),
        (500, 10, "am", 2),
        (545, 15, None, 0),
    ):
        workspace.selection.set_clock(clock)
        (car,) = view.layer_stack.cars.placed(view.frame())
        assert view.frame().to_map(car.centre)[0] == pytest.approx(km)
        assert (car.heading is None, len(signs(planner))) == (clock == 500, count)
        assert planner.window.area.periods.choices[time,].isChecked()
    workspace.selection.set_clock(None)
    assert view.layer_stack.scene.times == ("pm",)
    workspace.set_style(drawing=PlanDrawing.FLOWS)
    assert road_levels(view.layer_stack.scene) is not None
    switch_to(planner)
    assert road_levels(view.layer_stack.scene) is None  # The bands have the colours.
    workspace.selection.select([Ref("driver", "Ana")])
    assert "until 09:00, to miss the toll" in planner.window.docks.results.card.words.text()

    timeline = planner.window.tabs.timeline
    planner.window.tabs.open_page(timeline)
    workspace.selection.select()
    planner.settle()
    picture = timeline.viewport().grab().toImage()
    shades = [picture.pixelColor(round(timeline.axis.x(t)), 70).name() for t in (503, 547)]
    assert shades[0] != shades[1] == LIGHT.background


def test_in_the_example_the_answer_changes_with_the_hour(planner):
    planner.window.registry["example.rush_hour"].trigger()
    planner.wait()
    result = planner.solve()

    def takes_motorway(driver):
        legs = result.journeys[driver].legs
        return any(road.edge.name == "Motorway" for leg in legs for road in leg.crossings)

    assert result.rides["request", "Cara"].dropoff.time < 420
    assert result.rides["request", "Eli"].driver == "Ben"
    assert (takes_motorway("Fay"), takes_motorway("Jo")) == (False, True)  # the same trip
    assert result.journeys["Hal"].legs[-1].leaves == pytest.approx(540, abs=0.01)
    assert result.plan.totals.toll == 0
    planner.workspace.selection.select([Ref("request", "Kim")])
    assert "to miss the traffic in Morning peak" in planner.window.docks.results.card.words.text()


def test_an_option_that_changes_the_periods_is_solved_saved_and_opened_again(planner):
    planner.open(TOWN)
    planner.solve()
    planner.window.registry["baseline.keep"].trigger()
    later = Period("late", 480, 540)
    planner.document.edit("x", period_changes(planner.document, [later], {"late": "am"}))
    edited = planner.document.snapshot()
    with planner.dialog(lambda dialog: QTest.mouseClick(dialog.ok, LEFT)):
        planner.press("Ctrl+K")
    planner.wait()
    assert planner.document.snapshot() == TOWN
    planner.press("Ctrl+S")
    planner.wait()
    planner.window.files.open(planner.folder / "opened.json")
    planner.wait()
    workspace = planner.workspace
    assert workspace.options.kept[0].scenario == edited
    assert workspace.show_options(0, 1)
    workspace.selection.set_clock(425)
    maps = planner.window.area.maps()
    assert [each.layer_stack.scene.times for each in maps] == [("am",), (None,)]


def test_saving_and_the_recovery_copy_keep_the_periods(planner):
    planner.open(TOWN)
    road = planner.document.get("edge", "bd")
    planner.document.edit("x", [Change(road, replace(road, by_period={"pm": RUSH}))])
    edited, autosave = planner.document.snapshot(), planner.window.crash_handler.autosave
    assert autosave.write().result()
    assert replace(solver.load(autosave.copy, on_warning=lambda _: None), extra={}) == edited
    planner.press("Ctrl+S")
    planner.wait()
    assert solver.load(planner.folder / "opened.json") == edited


@pytest.mark.parametrize(
    ("feature", "method", "scenario"), [("periods", "exact", TOWN), ("carpools", "tabu", CARPOOL)]
)
def test_the_effort_box_says_why_a_method_is_not_offered(
    planner, monkeypatch, feature, method, scenario
):
    monkeypatch.setitem(EFFORTS, "prove", EFFORTS["prove"]._replace(method=method))
    box, action = planner.window.solver.effort, planner.window.registry["effort.prove"]
    action.trigger()
    planner.open(scenario)
    assert (box.currentData(), action.isEnabled()) == ("normal", False)
    assert action.text() == f"Prove the best (not with {feature})"
    assert f"its method cannot honour {feature}" in box.toolTip()
    planner.open(Scenario())
    assert (action.text(), action.isEnabled()) == ("Prove the best", True)


def test_a_proof_is_offered_with_carpools(planner):
    planner.open(CARPOOL)
    assert planner.window.registry["effort.prove"].isEnabled()
