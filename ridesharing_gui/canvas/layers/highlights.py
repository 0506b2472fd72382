"""Highlights the selected roads and nodes, and what was edited since the baseline."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from ...document import MapGeometry, Ref
from ...document.plan_style import RoadColouring
from ...theme import blend
from ..drawing import draw_dots, draw_lines, draw_square_dots, pen
from ..frame import Frame
from ..slowness import colouring_of
from .layer import Layer

_MOST_SMOOTH = 3000


def draw_highlight(
    painter: QPainter,
    frame: Frame,
    geometry: MapGeometry,
    refs: Iterable[Ref],
    colour: QColor,
    width: float = 13,
) -> None:
    """Draw a wide stroke along these roads, and a disc at these nodes."""
    segments: list[int] = []
    nodes = []
    for kind, name in refs:
        if kind == "edge" and name in geometry.edge_index:
            segments += geometry.segments_of(name)
        elif kind == "node" and name in geometry.node_index:
            nodes.append(geometry.node_index[name])
    if len(segments) + len(nodes) > _MOST_SMOOTH:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        starts, ends = frame.roads(geometry)
        stroke = pen(colour, 3)
        stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
        draw_lines(painter, stroke, starts[segments], ends[segments])
        draw_square_dots(painter, colour, 4, frame.to_pixels(geometry.node_xy[nodes]))
        return
    if segments:
        starts, ends = frame.roads(geometry)
        draw_lines(painter, pen(colour, width), starts[segments], ends[segments])
    draw_dots(painter, colour, width + 9, frame.to_pixels(geometry.node_xy[nodes]))


class HighlightLayer(Layer):
    """Draws the highlights of the selection and of the edits, under the roads."""

    def draw(self, painter: QPainter, frame: Frame) -> None:
        scene = self.scene
        trips = {ref for ref in scene.edited if ref.kind in ("driver", "request")}
        ends = [
            Ref("node", node)
            for kind in {ref.kind for ref in trips}
            for trip in scene.trips(kind)
            if Ref(kind, trip.id) in trips
            for node in (trip.origin, trip.destination)
        ]
        width = 26 if scene.result else 20
        draw_highlight(
            painter,
            frame,
            scene.geometry,
            [*scene.edited, *ends],
            QColor(frame.theme.edited),
            width,
        )
        colour = blend(frame.theme.accent, frame.theme.background, 0.4)
        if not scene.arc:  # A band that was clicked has a label.
            is_plain = colouring_of(scene) is RoadColouring.PLAIN  # A slow road's colour is wide.
            draw_highlight(
                painter, frame, scene.geometry, scene.selected, colour, 13 if is_plain else 22
            )
