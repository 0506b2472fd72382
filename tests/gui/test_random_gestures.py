from random import Random

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox

from ridesharing_gui.dialogs import removal

from ..scenarios import random_scenario


@pytest.mark.parametrize("seed", range(6))
def test_any_gestures_leave_a_valid_scenario_and_undo_exactly(planner, monkeypatch, seed):
    monkeypatch.setattr(removal, "ask", lambda *_: QMessageBox.StandardButton.Yes)
    random, document, first = Random(seed), planner.document, random_scenario(seed)
    planner.open(first)
    planner.window.solving.effort.setCurrentText("Quick")

    def somewhere():
        """On a node, half way along a road, or in the open."""
        spots = [[node.id] for node in document.items("node")]
        spots += [[edge.from_node, edge.to_node] for edge in document.items("edge")]
        if spots and random.random() < 0.8:
            return planner.at(*random.choice(spots))
        return QPoint(random.randrange(1, 900), random.randrange(1, 450))

    for _ in range(30):
        planner.press(random.choice([*"SRRRHTDQE", "Del", "Ctrl+Z", "Esc", "F5"]))
        planner.wait()
        if random.random() < 0.3:
            planner.drag(somewhere(), somewhere())
        for _ in range(2):
            planner.click(somewhere())
        last = document.snapshot()  # A Scenario checks itself.

    stack = document.undo_stack
    steps = stack.index()
    assert steps >= 3
    stack.setIndex(0)
    assert document.snapshot() == first
    stack.setIndex(steps)
    assert document.snapshot() == last
