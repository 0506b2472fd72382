"""What the window says of plans: the scorecard, who gains, the lanes and the report's factors."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ridesharing_gui.document import Change, Ref, fields
from solver import Driver, Request, Toll
from solver.analysis import MetricGroup

from ..scenarios import ZOE, line, three_ways
from ..solver.analysis.test_measures import unused_toll
from .planner import LEFT
from .test_compare import cells


def headings(scorecard):
    return [label.text() for label in scorecard.headings.values() if label.isVisible()]


def what_if(planner, scenario, change):
    planner.open(scenario)
    planner.solve()
    planner.press("Ctrl+B")
    planner.document.edit("edit", [change])
    planner.solve()
    return planner.workspace.comparison


def test_the_ratios_are_one_click_from_the_six_opening_figures(planner):
    planner.open(three_ways())
    planner.compare()
    scorecard = planner.window.area.bar.scorecard
    assert headings(scorecard)[:3] == [
        "Cars removed vs driving alone",
        "Vehicle-km saved",
        "CO₂ saved",
    ]
    assert len(headings(scorecard)) == 6
    QTest.mouseClick(scorecard.groups.by_group[MetricGroup.RATIOS], LEFT)
    assert headings(scorecard)[:3] == ["Cost per request", "Distance ratio", "Ride time ratio"]


def test_a_factor_changes_the_figures_at_once_and_outdates_no_plan(planner):
    planner.open(three_ways())
    planner.solve()
    results, by_id = planner.window.docks.results, {each.id: each for each in fields.SETTINGS}
    assert results.removed.text().endswith(
        "removes 1 car and saves 16 km of driving and 4 kg of CO₂."
    )
    for name, value in (("co2_kg_per_km", "0.5"), ("currency", "€")):
        by_id[name].apply(planner.workspace.field_context, [planner.document.settings], value)
    assert (results.values["co2_kg_saved"].text(), results.values["toll"].text()) == ("8 kg", "€1")
    assert not planner.workspace.out_of_date
    planner.compare()
    by_id["co2_kg_per_km"].apply(planner.workspace.field_context, [planner.document.settings], "1")
    shown = [label.text() for label in planner.window.area.bar.scorecard.cells["co2_kg_saved"]]
    assert shown == ["26 kg", "16 kg", "−10 kg"]


def test_raising_a_toll_that_nobody_pays_changes_no_figure(planner):
    town = unused_toll(1)
    old = town.edges[0]
    what_if(planner, town, Change(old, replace(old, toll=Toll(99, discounts=old.toll.discounts))))
    cells = planner.window.area.bar.scorecard.cells
    changes = {cells[key][-1].text() for key in planner.workspace.comparison.scores}
    assert changes == {"same"}


def test_a_renamed_rider_is_the_same_rider(planner):
    (ray,) = three_ways().requests
    comparison = what_if(planner, three_ways(), Change(ray, replace(ray, id="Raymond")))
    assert comparison.note(planner.workspace.unit) == "Edits: 1 request renamed."
    assert [row[:2] for row in cells(planner.window.tabs.riders)] == [["Raymond", "same"]]


def test_who_gains_lists_drivers_and_groups_and_a_lane_selects_its_roads(planner):
    town, team = three_ways(), {"Team": "Sales"}
    planner.open(replace(town, drivers=[replace(each, attributes=team) for each in town.drivers]))
    planner.compare()
    tabs = planner.window.tabs
    tabs.open_page(tabs.riders)
    planner.settle()
    assert tabs.gains_view.isVisible()
    QTest.keyClick(tabs.gains_view, Qt.Key.Key_Down)
    assert cells(tabs.riders)[0][:4] == [ZOE, "gains 40 min", "60 min, 20 km", "20 min, 30 km"]
    QTest.keyClick(tabs.gains_view, Qt.Key.Key_Down)
    assert ["Sales", "–", "gains 20 min", "2", "1", "0"] in cells(tabs.riders)
    assert cells(tabs.lanes) == [["<u>a</u> – <u>c</u>", "HOV 2+", "15 km", "1", "2", "40 min"]]
    planner.click_cell(tabs.lanes, 0)
    assert planner.selected == [Ref("edge", "ac")]


def test_the_band_says_so_when_a_plan_adds_driving(planner):
    planner.open(line([Driver("Ana", "a", "b")], [Request("Ben", "d", "c")]))
    planner.compare()
    assert planner.window.area.bar.note.whole_text.endswith(
        "removes 1 car, but adds 30 km of driving and 7.5 kg of CO₂."
    )
