"""What a new user needs on the way from an empty window to a saved plan."""

from dataclasses import replace

from ridesharing_gui.canvas import drawing
from solver import Driver, Hov, Request

from ..scenarios import road, scenario

TOWN = scenario([road("ab", hov=Hov(2, 5))], [Driver("d", "a", "b")], [Request("r", "a", "b")])


def test_an_empty_map_is_ready_to_draw_on(planner):
    planner.window.registry["file.new_empty"].trigger()
    planner.wait()
    assert planner.window.map.tool.id == "road"
    planner.open(TOWN)
    assert planner.window.map.tool.id == "select"


def test_a_roads_speed_is_shown_typed_and_confirmed(planner):
    planner.open(TOWN)
    planner.click(planner.at("a", "b"))
    speed = planner.window.docks.inspector.forms["edge"].editors["speed"]
    assert speed.text() == "60 km/h"
    for text in ("30", "0", "fast"):
        planner.type_in(speed, text)
        edge = planner.document.get("edge", "ab")
        assert (edge.minutes, edge.hov.minutes) == (20, 10)
    planner.window.registry["tool.speed"].trigger()
    planner.click(planner.at("a", "b"))
    assert planner.window.status.message.text() == "Set 1 road to 80 km/h."


def test_naming_the_scenario_keeps_its_plan_and_suggests_its_files_name(planner):
    planner.window.registry["example.detour"].trigger()
    planner.wait()
    planner.solve()
    editors = planner.window.docks.inspector.forms["settings"].editors
    planner.type_in(editors["name"], "North/South: 2030")
    assert (planner.workspace.out_of_date, planner.window.chooser.stem) == (
        False,
        "north-south-2030",
    )
    planner.type_in(editors["weights.distance"], "2")
    planner.type_in(editors["name"], "Other")
    assert planner.workspace.out_of_date


def test_the_legend_shows_a_sign_that_is_on_the_map(planner, monkeypatch):
    planner.open(scenario([road("ab", hov=Hov(4, 5))], [], []))
    signs = []
    monkeypatch.setattr(drawing, "draw_hov_badge", lambda *arguments: signs.append(arguments[4]))
    planner.window.resize(1300, 700)
    planner.settle()
    planner.window.grab()
    assert set(signs) == {"4+"}


def test_a_very_short_road_has_the_speed_that_is_set(planner):
    planner.open(scenario([replace(road("ab"), km=0.0031)], [], []))
    planner.click(planner.at("a", "b"))
    speed = planner.window.docks.inspector.forms["edge"].editors["speed"]
    planner.type_in(speed, "15")
    assert speed.text() == "15 km/h"


def test_a_table_is_looked_for_where_the_sample_was_saved(planner, tmp_path):
    with planner.file_dialog(tmp_path / "staff.csv"):
        planner.window.registry["sample_table"].trigger()
    planner.wait()
    offered = []

    def look(dialog):
        offered.extend(dialog.directory().entryList(["*.csv"]))
        dialog.reject()

    with planner.dialog(look) as titles:
        planner.window.registry["import.people"].trigger()
    assert (titles, offered) == (["Import a staff list"], ["staff.csv"])
