import contextlib
from random import Random

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from ridesharing_gui.canvas import dirty_region, pane
from ridesharing_gui.dialogs import removal
from ridesharing_gui.document import MapGeometry, Ref, fields
from ridesharing_gui.document import document as documents
from solver import InputError
from solver.studies import grid

from ..scenarios import random_scenario
from .planner import LEFT, PLAIN

TOOLS = [*"SSSRRHTVDQE", "G", "Esc", "F5"]
COMMANDS = [*"OXM", "Shift+O", "Del", "Ctrl+Z", "Ctrl+C", "Ctrl+V", "Ctrl+J", "Ctrl+Left", "Ctrl+D"]
VALUES = ["", "2", "3.5", "8:15", "x", "n1", "d0", "2+ pay 1", "1 2; 3 4"]


def drawing(geometry):
    """Where everything lies, whatever its order in the arrays. A loop's size is not kept true."""
    lines = {
        name: (
            geometry.points_of([("edge", name)]).round(9).tolist(),
            geometry.edges[index],
            geometry.twin[index] >= 0 and geometry.edges[geometry.twin[index]].id,
            (geometry.is_hov[index], geometry.is_toll[index], geometry.is_one_way[index]),
        )
        for name, index in geometry.edge_index.items()
        if len({*geometry.end_nodes[index]}) == 2
    }
    places = {name: geometry.position(name).tolist() for name in geometry.node_index}
    return lines, places, np.isfinite(geometry.starts).sum(), np.isfinite(geometry.node_xy).sum()


@pytest.mark.parametrize("seed", range(8))
def test_any_edits_undo_to_the_first_file_and_redo_to_the_last(planner, monkeypatch, seed):
    monkeypatch.setattr(removal, "ask", lambda *_: QMessageBox.StandardButton.Yes)
    monkeypatch.setattr(documents, "LARGE_MAP", 1000 * (seed % 2))  # Half patch their geometry.
    random, document, stack = Random(seed), planner.document, planner.document.undo_stack
    planner.open(random_scenario(seed, periods=seed >= 6))
    planner.window.registry["effort.quick"].trigger()
    QApplication.clipboard().clear()

    def saved():
        planner.press("Ctrl+S")
        return document.path.read_bytes()

    def somewhere():
        """On a node, half way along a road, or in the open."""
        spots = [[node.id] for node in document.items("node")]
        spots += [[edge.from_node, edge.to_node] for edge in document.items("edge")]
        if spots and random.random() < 0.8:
            return planner.at(*random.choice(spots))
        return QPoint(random.randrange(1, 900), random.randrange(1, 450))

    def double_click():
        planner.press("S")
        QTest.mouseDClick(planner.canvas, LEFT, PLAIN, somewhere())

    def edit_a_value():
        kind = random.choice(["node", "edge", "driver", "request"])
        field, items = random.choice(fields.BY_KIND[kind]), document.items(kind)
        items = random.sample(items, min(len(items), random.randint(1, 3)))
        planner.workspace.selection.select(Ref(kind, item.id) for item in items)
        with contextlib.suppress(InputError):
            field.apply(
                planner.workspace.field_context,
                items,
                random.choice([True, False] if field.is_flag else VALUES),
            )

    first = document.path.read_bytes()
    for _ in range(30):
        planner.press("]")
        for gesture in (
            lambda: (planner.press(random.choice(TOOLS)), planner.wait()),
            lambda: planner.drag(somewhere(), somewhere()),
            lambda: planner.click(somewhere()),
            double_click,
            edit_a_value,
            lambda: planner.press(random.choice(COMMANDS)),
        ):
            steps = stack.index()
            if random.random() < 0.7:
                gesture()
            assert stack.index() <= steps + 1
        now = document.snapshot()  # A Scenario checks itself.
        assert drawing(document.geometry) == drawing(
            MapGeometry(now.nodes, now.edges, document.projection)
        )

    last, steps = saved(), stack.index()
    assert steps >= 10
    stack.setIndex(0)
    assert saved() == first
    stack.setIndex(steps)
    assert saved() == last


def test_repainting_part_of_a_large_maps_picture_gives_what_drawing_it_anew_gives(
    planner, monkeypatch
):
    planner.open(grid(90, 30, 1, 1))
    view, parts, whole = planner.window.map, [], dirty_region.dirty_rect
    monkeypatch.setattr(pane, "dirty_rect", lambda *given: parts.append(whole(*given)) or parts[-1])
    before = view.grab().toImage()
    for keys, ends in (("T", ("J9", "K9")), ("E", ("T20", "T21")), ("S", ("C30", "D30"))):
        planner.press(keys)
        planner.click(planner.at(*ends))
        view.grab()
    repainted = view.grab().toImage()
    assert parts
    assert max(part.width() for part in parts) < 120
    view.redraw()
    assert before != repainted == view.grab().toImage()
