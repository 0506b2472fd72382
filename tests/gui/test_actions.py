import shutil
from collections import Counter
from pathlib import Path

import pytest
from PySide6.QtCore import QSettings

from ridesharing_gui.document import Ref
from ridesharing_gui.theme import DARK, current_theme
from ridesharing_gui.window.actions import ActionRegistry, ActionSpec
from ridesharing_gui.window.efforts import EFFORTS, Effort
from ridesharing_gui.window.menus import MENUS, action_ids
from solver import Request

from ..scenarios import SAMPLES, line, three_ways

TIMED_OPTIONS = Effort.options  # before the fixture replaces it


def test_every_action_is_in_the_menus_once(planner):
    registry = planner.window.registry
    placed = Counter(each for menu in MENUS for each in action_ids(menu, registry))
    assert placed == Counter(registry.ids())
    with pytest.raises(ValueError, match="two actions have the id same"):
        ActionRegistry(planner.window, [ActionSpec("same", text, int) for text in "AB"], int)


def test_actions_follow_their_rules(planner):
    registry = planner.window.registry

    def enabled():
        return {each for each in registry.ids() if registry[each].isEnabled()}

    planner.open(three_ways())
    before = enabled()
    planner.workspace.selection.select([Ref("edge", "ab")])
    on_roads = {"edit.cut", "edit.duplicate", "edit.delete", "map.one_way", "map.reverse"}
    on_roads.add("periods.delay")
    assert enabled() - before == {*on_roads, "map.split"}
    planner.workspace.selection.select([Ref("edge", "ab"), Ref("edge", "ac")])
    assert enabled() - before == on_roads
    planner.press("O")
    assert registry["edit.undo"].text() == "&Undo make one way"
    planner.press("H")
    assert [each for each in registry.ids("tool.*") if registry[each].isChecked()] == ["tool.hov"]
    planner.press("H")
    assert registry["tool.hov"].isChecked()
    registry["dock.side"].trigger()
    assert (planner.window.docks.side.isHidden(), registry["dock.side"].isChecked()) == (
        True,
        False,
    )


def test_a_large_scenario_gets_longer():
    requests = [Request(f"r{n}", "a", "b") for n in range(400)]
    assert TIMED_OPTIONS(EFFORTS["normal"], line()) == {"method": "search", "seconds": 3}
    assert TIMED_OPTIONS(EFFORTS["normal"], line([], requests))["seconds"] == pytest.approx(7.4)


def test_the_settings_of_the_first_release_are_read(planner):
    file = Path(QSettings().fileName())
    file.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(SAMPLES / "settings-v1.ini", file)
    QSettings().sync()
    window = type(planner.window)()
    planner.qtbot.addWidget(window)
    assert window.docks.restore_layout()
    assert (window.docks.side.isHidden(), window.docks.bottom.isHidden()) == (False, True)
    assert window.chooser.recent() == [Path("towns/new.json"), Path("towns/old.json")]
    for each in ("view.miles", "map.snap", "solve.as_i_edit", "appearance.dark"):
        assert window.registry[each].isChecked(), each
    assert current_theme() == DARK
