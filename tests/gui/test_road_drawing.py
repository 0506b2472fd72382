import html
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPolygonF, QTransform

import solver
from ridesharing_gui.assets import EXAMPLES
from ridesharing_gui.canvas import band_labels
from ridesharing_gui.canvas.figure import map_figure
from ridesharing_gui.canvas.label_placer import LabelPlacer
from ridesharing_gui.canvas.layers import places
from ridesharing_gui.canvas.layers.road_names import place_road_labels
from ridesharing_gui.canvas.road_labels import label_boxes
from ridesharing_gui.document import Change, MapGeometry, Projection, Ref
from ridesharing_gui.document import document as documents
from ridesharing_gui.document.describe import describe
from ridesharing_gui.document.road_classes import RoadClass
from ridesharing_gui.document.values import parse_place, place_text
from ridesharing_gui.export.pictures import picture_bytes

from .streets import at, street_map, without_classes

TOWN = street_map()


def classes(scenario):
    return MapGeometry(scenario.nodes, scenario.edges, Projection()).road_class.tolist()


def texts(planner):
    view = planner.window.map
    svg = picture_bytes(map_figure([view.layer_stack.scene], view.frame()), "svg").decode()
    return {each.strip() for each in re.findall(r"<text[^>]*>([^<]*)</text>", svg)}


def test_without_classes_roads_go_by_speed():
    assert classes(without_classes(TOWN)) == classes(TOWN)
    assert set(classes(TOWN)) == {RoadClass.STREET, RoadClass.MAIN, RoadClass.MOTORWAY}


@pytest.mark.parametrize("example", EXAMPLES)
def test_no_road_of_an_example_is_played_down(example):
    assert RoadClass.STREET not in classes(solver.load(EXAMPLES[example].path))


def test_higher_classes_have_more_ink_and_streets_fade_at_a_distance(planner):
    planner.open(replace(TOWN, edges=[replace(edge, name=None) for edge in TOWN.edges]))
    view = planner.window.map

    def ink(*ends):
        """The darkness of a cut across the middle of a level road."""
        image, middle = view.grab().toImage(), planner.at(*ends)
        paper = QColor(view.frame().theme.background).lightness()
        return sum(
            paper - image.pixelColor(middle.x(), middle.y() + y).lightness() for y in (-1, 0, 1)
        )

    street = at(3, 0), at(4, 0)
    near = ink(*street)
    assert ink(at(30, 0), at(31, 0)) > ink(at(3, 2), at(4, 2)) > near > 0
    view.zoom(0.25)
    view.redraw()
    assert 0 < ink(*street) < 0.85 * near


def test_names_and_numbers_are_written_and_thin_out_at_a_distance(planner):
    planner.open(TOWN)
    assert {"I 83", "Hlder Street", "Hsh Avenue"} <= texts(planner)
    planner.window.map.zoom(0.1)
    assert [text for text in texts(planner) if re.search("I 83|Street|Avenue", text)] == ["I 83"]


@pytest.mark.parametrize("turn", [0, 30, 45, 100])
def test_labels_lie_along_their_roads_and_never_overlap(planner, turn):
    turned = QTransform().rotate(turn)
    nodes = [solver.Node(node.id, *turned.map(float(node.x), float(node.y))) for node in TOWN.nodes]
    planner.open(replace(TOWN, nodes=nodes))
    frame, shapes = planner.window.map.frame(), []
    placer = LabelPlacer(frame.width, frame.height)
    labels = place_road_labels(planner.document.geometry, frame, placer, None, names=True)
    for label in labels:
        if label.text.endswith("Street"):
            assert (label.angle + turn) % 180 == 0
        width = next(label_boxes(label._replace(angle=0), frame.font))[2]
        place = QTransform().translate(label.x, label.y).rotate(label.angle)
        shapes.append(place.map(QPolygonF(QRectF(-width / 2, -6, width, 12))))
    assert len(shapes) > 5
    assert not any(first.intersects(second) for first, second in combinations(shapes, 2))


def test_a_renamed_road_is_labelled_anew_on_a_large_map(planner, monkeypatch):
    monkeypatch.setattr(documents, "LARGE_MAP", 0)
    planner.open(TOWN)
    assert "Hlder Street" in texts(planner)
    pieces = [edge for edge in TOWN.edges if edge.name == "Hlder Street"]
    planner.document.edit("rename", [Change(e, replace(e, name="High Street")) for e in pieces])
    assert {"Hlder Street", "High Street"} & texts(planner) == {"High Street"}


@pytest.mark.parametrize("name", [" ", "<b>&amp;", "Long " * 2000, "شارع النيل"], ids=range(4))
def test_odd_names_and_roads_without_length_are_drawn_without_harm(planner, name):
    nodes = [solver.Node("a", 0, 0), solver.Node("b", 5, 1), solver.Node("c", 5, 1)]
    edges = [solver.Edge(ends, *ends, 1, 1, name=name) for ends in ("ab", "bc", "aa")]
    planner.open(solver.Scenario(nodes=nodes, edges=edges))
    assert (html.escape(name) in texts(planner)) == (1 < len(name) < 100)


def test_a_serial_number_is_never_a_label(planner):
    named = {at(9, 9): "Jlder Street / Jsh Avenue", at(10, 10): "Town Hall"}
    planner.open(replace(TOWN, nodes=[replace(n, name=named.get(n.id)) for n in TOWN.nodes]))
    view, ramp = planner.window.map, TOWN.edges[-1]
    view.pan(np.array([0, -view.pixel_of(at(9, 9)).y() + view.height() / 2]))
    view.zoom(7)
    planner.workspace.selection.select([Ref("node", at(9, 10))])
    shown = texts(planner)
    assert {"Town Hall", "Near Jsh Avenue"} <= shown
    assert named[at(9, 9)] not in shown
    tips = [describe(view.layer_stack.scene, r) for r in (*planner.selected, Ref("edge", ramp.id))]
    assert not re.search(r"\d{6}", " ".join([*shown, *tips]))
    cell = place_text(planner.document, at(9, 10))
    assert (cell, parse_place(planner.document, cell)) == ("Near Jsh Avenue (49000910)", at(9, 10))


def test_the_letters_of_a_comparison_are_told_where_the_roads_names_are(planner, monkeypatch):
    labels = []
    monkeypatch.setattr(places, "draw_road_label", lambda *each, **_: labels.append(each[2]))
    planner.open(TOWN)
    view = planner.window.map
    planner.settle()
    labels.clear()
    view.redraw()
    view.grab()
    low, high = view.layer_stack.label_boxes(view.frame()).transpose(1, 0, 2)
    assert {label.is_number for label in labels} == {False, True}
    for label in labels:
        spot = label.x, label.y
        assert ((low - 1 <= spot) & (spot <= high + 1)).all(axis=1).any(), label.text


def test_a_long_name_on_a_band_drops_its_number_before_its_letters(planner):
    edges = [replace(each, name="East Lombard Street (MD 150)") for each in TOWN.edges]
    trip = solver.Driver("d", at(0, 0), at(5, 0))
    planner.open(replace(TOWN, edges=edges, drivers=[trip]))
    labels = band_labels.BandLabels(planner.window.map.frame(), 0)
    assert labels.with_name(planner.solve(), 0, "1 car") == "East Lombard Street, 1 car"
