"""Roads, with their HOV lanes and tolls. They read without colour."""

import numpy as np
from PySide6.QtGui import QPainter

from ...document.geometry import Array
from ...theme import Theme, blend
from ..drawing import draw_lines, pen
from ..frame import Frame
from .layer import Layer

_MOST_SMOOTH_SEGMENTS = 6000


def draw_roads(
    painter: QPainter,
    theme: Theme,
    kind: str,
    starts: Array,
    ends: Array,
    width: float,
    strength: float = 1,
) -> None:
    """An HOV lane is a double line, and a toll road has cross-ties."""
    colour = blend(getattr(theme, kind), theme.paper, strength)
    if width <= 1 or kind == "road":
        draw_lines(painter, pen(colour, width), starts, ends)
    elif kind == "hov":
        draw_lines(painter, pen(colour, width + 2.2), starts, ends)
        draw_lines(painter, pen(theme.paper, max(width - 0.6, 1)), starts, ends)
    else:
        draw_lines(painter, pen(colour, width * 0.7), starts, ends)
        draw_lines(painter, pen(colour, width + 6, (1.3, 5.7)), starts, ends)


class RoadLayer(Layer):
    def draw(self, painter: QPainter, frame: Frame) -> None:
        geometry = self.scene.geometry
        starts, ends = frame.roads(geometry)
        seen = frame.sees(starts, ends)
        width = float(np.clip(geometry.spacing * frame.scale / 28, 1.4, 3.2))
        if seen.sum() > _MOST_SMOOTH_SEGMENTS:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            width = 1
        # Under a plan the roads step back, and the routes carry the colour.
        strength = 0.62 if self.scene.result else 1
        hov, toll = geometry.is_hov[geometry.segment_edge], geometry.is_toll[geometry.segment_edge]
        for kind, chosen in (("road", ~hov & ~toll), ("toll", toll), ("hov", hov)):
            chosen = chosen & seen
            draw_roads(painter, frame.theme, kind, starts[chosen], ends[chosen], width, strength)
