"""A figure on view says how sure it is and what it compares, and changes only on a solve."""

from dataclasses import replace

import pytest
from PySide6.QtTest import QTest

import solver
from ridesharing_gui.document import Change
from ridesharing_gui.document.headlines import NO_MARGINS
from ridesharing_gui.window import efforts, solve_controller
from solver import Hov
from solver.studies import GeneratorParams, generate

from ..scenarios import three_ways
from .planner import LEFT
from .test_options import edit_road, keep, reopen
from .test_recovery import recover_after_a_crash


@pytest.fixture
def busy(planner, monkeypatch):
    """A town that is searched so briefly that its figures move with the seed."""
    monkeypatch.setattr(
        efforts.Effort, "options", lambda *_: {"method": "search", "iterations": 30}
    )
    planner.open(generate(GeneratorParams(requests=40, drivers=8, seed=1)))
    return planner


def band(planner):
    bar = planner.window.area.bar
    cells = [[label.text() for label in row] for row in bar.scorecard.cells.values()]
    cells = [row for row in cells if any(row)]  # Those of version 2 are hidden, and empty.
    return bar.sentence.text(), bar.note.whole_text, cells


def add_lanes(planner):
    roads = planner.document.items("edge")[::3]
    lanes = (Change(road, replace(road, hov=Hov(2, road.minutes / 3))) for road in roads)
    planner.document.edit("lanes", lanes)


@pytest.mark.parametrize("kind", ["objectives", "what-if"])
def test_margins_are_shown_and_come_back_as_they_were(busy, kind):
    if kind == "objectives":
        busy.compare()
    else:
        busy.solve()
        busy.press("Ctrl+B")
        add_lanes(busy)
        busy.solve()
    shown = band(busy)
    assert "±" in shown[0]
    recover_after_a_crash(busy)
    assert band(busy) == shown
    busy.press("Ctrl+S")
    reopen(busy)
    assert band(busy) == shown


def test_plans_that_were_not_solved_together_say_that_they_have_no_margins(planner, monkeypatch):
    planner.open(three_ways())
    paths = [planner.folder / "first.json", planner.folder / "second.json"]
    for path in paths:
        solver.save(planner.solve().plan, path)
    monkeypatch.setattr(planner.window.chooser, "ask_open", lambda *_, **__: paths)
    planner.window.registry["plan.open"].trigger()
    planner.wait()
    sentence, note, _ = band(planner)
    assert sentence.startswith("Compared with “first”, “second”")
    assert note.endswith(NO_MARGINS)
    assert not planner.window.area.bar.steps.further.isVisible()


def test_opening_the_trade_off_leaves_the_comparison_as_it_is(busy, monkeypatch):
    comparison, shown = busy.compare(), band(busy)
    monkeypatch.setattr(
        efforts.Effort, "options", lambda *_: {"method": "search", "iterations": 900}
    )
    busy.press("Ctrl+3")
    busy.wait()
    cheapest = min(point.result.plan.totals.cost for point in busy.workspace.curve)
    assert cheapest < comparison.after.plan.totals.cost
    assert (busy.workspace.comparison, band(busy)) == (comparison, shown)


def test_a_what_if_with_no_edit_changes_nothing(busy):
    plan = busy.solve().plan
    busy.press("Ctrl+B")
    busy.solve()
    comparison = busy.workspace.comparison
    assert [each.plan.routes for each in comparison.results] == [plan.routes] * 2
    sentence, note, cells = band(busy)
    assert sentence.endswith("leaves ride time, distance and tolls as they are.")
    assert (note, {row[-1] for row in cells}) == ("Nothing was edited.", {"same"})


def test_a_what_if_that_changed_nothing_reopens_as_a_comparison(planner):
    planner.open(three_ways())
    planner.solve()
    planner.press("Ctrl+B")
    edit_road(planner, "ab", minutes=21)
    planner.solve()
    shown = band(planner)
    planner.press("Ctrl+S")
    reopen(planner)
    assert (band(planner), planner.workspace.comparison.has_margins) == (shown, True)
    keep(planner)
    planner.press("Ctrl+S")
    reopen(planner)
    assert (planner.workspace.comparison, planner.workspace.out_of_date) == (None, False)


def test_solving_the_options_covers_the_bases_search_but_keeps_a_better_plan(busy, monkeypatch):
    def search_for(iterations):
        settings = {"method": "search", "iterations": iterations}
        monkeypatch.setattr(efforts.Effort, "options", lambda *_: dict(settings))

    search_for(3000)
    best = busy.solve()
    busy.press("Ctrl+B")
    add_lanes(busy)
    search_for(5)
    keep(busy)
    assert busy.workspace.options.base_result.plan.totals.cost > best.plan.totals.cost
    assert busy.workspace.result.plan is best.plan


def test_both_sides_of_a_what_if_have_the_chosen_objective(planner):
    planner.open(three_ways())
    planner.solve()
    planner.press("Ctrl+B")
    planner.window.registry["objective.distance"].trigger()
    edit_road(planner, "ad", hov=Hov(2, 8))
    planner.solve()
    before, after = planner.workspace.comparison.results
    assert (before.plan.objective, after.plan.objective) == ("distance", "distance")
    assert before is planner.workspace.baseline


def test_compare_in_a_what_if_does_not_pass_its_saving_off_as_the_edits(planner):
    planner.open(three_ways())
    planner.solve()
    planner.press("Ctrl+B")
    edit_road(planner, "ab", hov=Hov(2, 19))
    planner.compare()
    sentence, note, _ = band(planner)
    assert sentence.startswith("Compared with planning for distance, planning for congestion saves")
    assert note == "Both plans include the what-if's edits. Solve shows what those change."
    planner.solve()
    sentence, note, _ = band(planner)
    assert sentence.startswith("Compared with the plan before the edits")
    assert note.startswith("Edits: 11 km of HOV 2+")
    edit_road(planner, "ac")
    assert band(planner)[1].startswith("The figures above are for earlier edits.")


@pytest.fixture
def searches(planner, monkeypatch):
    """The settings of each search. While `ending` is set, plans say that they took 50 seconds."""

    class Searches(list):
        ending, has_margins = None, True

    def recorded(search):
        def run(*scenarios, **settings):
            searches.append(settings)
            found = search(*scenarios, **{**settings, "seconds": None, "iterations": 100})
            plans = found if isinstance(found, list) else [found]
            plans = [replace(plan, unfinished=searches.ending, seconds=50) for plan in plans]
            plans = [
                each if searches.has_margins else replace(each, margins=None) for each in plans
            ]
            return plans if isinstance(found, list) else plans[0]

        return run

    searches = Searches()
    monkeypatch.setattr(efforts.Effort, "options", lambda *_: {"method": "search", "seconds": 2})
    for owner, name in (
        (solver, "solve"),
        *((solve_controller, n) for n in ("solve_both", "solve_options")),
    ):
        monkeypatch.setattr(owner, name, recorded(getattr(owner, name)))
    planner.open(three_ways())
    return searches


@pytest.mark.parametrize("ending", ["stopped", "improving"])
def test_an_unfinished_plan_says_so_and_goes_on_from_itself(planner, searches, ending):
    panel, searches.ending = planner.window.docks.results, ending
    plan, searches.ending = planner.solve().plan, None
    assert ending in panel.headline.text()
    planner.window.registry["objective.distance"].trigger()
    QTest.mouseClick(panel.further, LEFT)
    planner.wait()
    assert [searches[-1][key] for key in ("start", "seconds", "objective")] == [
        plan,
        150,
        "congestion",
    ]
    assert (ending in panel.headline.text(), panel.further.isVisible()) == (False, False)


@pytest.mark.parametrize("kind", ["objectives", "what-if", "options"])
def test_an_unfinished_comparison_says_so_and_is_searched_for_longer(planner, searches, kind):
    bar, searches.ending = planner.window.area.bar, "improving"
    if kind == "objectives":
        planner.compare()
    else:
        planner.solve()
        planner.press("Ctrl+B")
        edit_road(planner, "ad", hov=Hov(2, 8))
        planner.solve()
    if kind == "options":
        keep(planner)
        assert "still improving" in planner.window.tabs.options.status.whole_text
        planner.workspace.show_options(0, 1)
    names, searches.ending = planner.workspace.comparison.names, None
    assert bar.sentence.text().startswith("The search was still improving")
    QTest.mouseClick(bar.steps.further, LEFT)
    planner.wait()
    assert (searches[-1]["seconds"], searches[-1].get("start")) == (150, None)
    assert bar.sentence.text().startswith("Compared with")
    assert (planner.workspace.comparison.names, bar.steps.further.isVisible()) == (names, False)


def test_options_that_lack_margins_say_so_and_solve_all_takes_longer(planner, searches):
    status, searches.has_margins = planner.window.tabs.options.status, False
    planner.solve()
    planner.press("Ctrl+B")
    edit_road(planner, "ad", hov=Hov(2, 8))
    planner.solve()
    assert planner.window.area.bar.steps.further.isVisible()
    keep(planner)
    assert (searches[-1]["seconds"], status.whole_text.startswith(NO_MARGINS)) == (4, True)
    searches.has_margins = True
    planner.window.registry["options.solve"].trigger()
    planner.wait()
    assert (searches[-1]["seconds"], NO_MARGINS in status.whole_text) == (150, False)


def test_a_search_with_no_time_at_all_still_places_the_riders(busy, monkeypatch):
    served = len(busy.solve().rides)
    monkeypatch.setattr(efforts.Effort, "options", lambda *_: {"method": "search", "seconds": 1e-6})
    comparison = busy.compare()
    assert all(len(each.rides) > served / 2 for each in comparison.results)
    assert band(busy)[0].startswith("The search was still improving")


def test_each_side_and_option_gets_the_whole_effort():
    town, normal = three_ways(), efforts.EFFORTS["normal"]
    assert [efforts.settings_for(normal, [town] * n)["seconds"] for n in (1, 2, 4)] == [3, 6, 12]
