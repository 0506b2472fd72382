"""What a road asks of a car: the people for its HOV lane, its fee, and its direction."""

import numpy as np
from PySide6.QtGui import QPainter

from solver import Edge

from ... import text
from ...document.geometry import Array
from ..drawing import draw_arrowhead, draw_hov_badge, draw_toll_badge
from ..frame import Frame, headings, right_of
from ..room import Room
from .layer import Layer

_MOST_SIGNS = 1500


class SignLayer(Layer):
    """The longest roads get their signs first, and short ones none."""

    def draw(self, painter: QPainter, frame: Frame) -> None:
        geometry, result = self.document.geometry, self.workspace.result
        # A road must be this many pixels long to get a sign: the more routes, the fewer signs.
        shortest = min(50 + 5 * len(result.journeys), 105) if result else 24
        starts, ends = (points[geometry.label_segment] for points in frame.roads(geometry))
        heading, lengths = headings(starts, ends)
        middles = (starts + ends) / 2
        seen, room = frame.sees(middles, margin=0), Room(frame.width, frame.height)

        def longest(chosen: Array) -> Array:
            indexes = np.flatnonzero(chosen & seen)
            return indexes[np.argsort(-lengths[indexes].round(), kind="stable")][:_MOST_SIGNS]

        marked = geometry.is_hov | geometry.is_toll
        for index in longest(marked & (lengths > shortest)):
            edge, size = geometry.edges[index], 1 if lengths[index] > 70 else 0.85
            # Routes run on a road's right, so under a plan its sign stands on the left.
            side = 11 if geometry.twin[index] >= 0 else -8 if result else 0
            x, y = middles[index] + right_of(heading[index]) * side
            if room.claim(x, y, (58 if edge.hov and edge.toll else 24) * size, 18 * size):
                painter.save()
                painter.translate(x, y)
                painter.scale(size, size)
                _draw_sign(painter, frame, edge)
                painter.restore()

        lone = geometry.is_one_way & (geometry.twin < 0)
        for index in longest(lone & (lengths > shortest)):
            x, y = point = middles[index] + heading[index] * lengths[index] * 0.28
            if room.claim(x, y, 8, 8):
                draw_arrowhead(painter, frame.theme.faint_ink, point, heading[index], 4.5)


def _draw_sign(painter: QPainter, frame: Frame, edge: Edge) -> None:
    shift = np.array([15 if edge.hov and edge.toll else 0, 0])
    if hov := edge.hov:
        draw_hov_badge(painter, frame.theme, frame.font, -shift, f"{hov.min_people}+", hov.only)
    if edge.toll:
        draw_toll_badge(painter, frame.theme, frame.font, shift, text.money(edge.toll.fee))
