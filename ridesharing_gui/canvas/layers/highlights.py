"""A glow under the chosen roads and nodes."""

from collections.abc import Iterable

from PySide6.QtGui import QColor, QPainter

from ...document import MapGeometry, Ref
from ...theme import blend
from ..drawing import draw_dots, draw_lines, pen
from ..frame import Frame
from .layer import Layer


def draw_glow(
    painter: QPainter, frame: Frame, geometry: MapGeometry, refs: Iterable[Ref], colour: QColor
) -> None:
    segments: list[int] = []
    nodes = []
    for kind, name in refs:
        if kind == "edge" and name in geometry.edge_index:
            segments += geometry.segments_of(name)
        elif kind == "node" and name in geometry.node_index:
            nodes.append(geometry.node_index[name])
    if segments:
        starts, ends = frame.roads(geometry)
        draw_lines(painter, pen(colour, 13), starts[segments], ends[segments])
    draw_dots(painter, colour, 22, frame.to_pixels(geometry.node_xy[nodes]))


class HighlightLayer(Layer):
    def draw(self, painter: QPainter, frame: Frame) -> None:
        colour = blend(frame.theme.accent, frame.theme.paper, 0.4)
        draw_glow(painter, frame, self.document.geometry, self.selection.refs, colour)
