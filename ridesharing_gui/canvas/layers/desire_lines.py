"""Draws desire lines: curves from origin to destination, for trips that have no route on view."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from ...document import PlanDrawing
from ...document.geometry import Array
from ...document.unrouted import SceneTrips, desire_lines
from ...theme import tint
from ..drawing import draw_arrowhead, pen
from ..frame import Frame, headings, right_of
from .layer import Layer

_MOST_LINES = 60  # More would hide the roads, so then only the chosen trips get one.
_MOST_LEFT_OUT_LINES = 12  # among routes; over flows only the chosen have one
_MOST_SELECTED_LINES = 300


def draw_desire_line(
    painter: QPainter, colour: QColor, start: Array, end: Array, width: float, dashed: bool
) -> None:
    """Draw a curve with an arrowhead between two pixels. A request's is dashed."""
    (heading,), (length,) = headings(start[None], end[None])
    if length > 1:
        bulge = (start + end) / 2 + right_of(heading) * length * (0.14 if dashed else -0.14)
        path = QPainterPath(QPointF(*start))
        path.quadTo(QPointF(*bulge), QPointF(*end))
        painter.strokePath(path, pen(colour, width, (5, 4) if dashed else ()))
        draw_arrowhead(painter, colour, (start + end + 2 * bulge) / 4, heading, 3 + width)


class DesireLineLayer(Layer):
    """Draws the desire lines, or only the selected ones where there are many."""

    def draw(self, painter: QPainter, frame: Frame) -> None:
        trips = desire_lines(SceneTrips(self.scene))
        selected = self.scene.selected
        chosen = trips.of_trips(selected if len(selected) <= _MOST_SELECTED_LINES else ())
        strength = (
            0.14
            if self.scene.trip_is_selected
            else float(np.clip(3 / np.sqrt(len(trips) + 1), 0.2, 0.85))
        )
        over_flows = self.scene.drawn_as is not PlanDrawing.ROUTES
        most = 0 if over_flows else _MOST_LEFT_OUT_LINES
        unrouted = int(trips.left_out.sum())
        only_chosen = self.scene.difference_from or self.scene.playing
        shows = {  # by whether a trip is left out
            True: unrouted <= most and not (only_chosen or self.scene.time_range),
            False: len(trips) - unrouted <= _MOST_LINES and not only_chosen,
        }
        shown = chosen | np.where(trips.left_out, shows[True], shows[False])
        for row in np.flatnonzero(shown).tolist():
            ref = trips.ref(row)
            is_driver = ref.kind == "driver"
            colour = (
                self.driver_colour(frame.theme, ref.id)
                if is_driver
                else QColor(frame.theme.foreground)
            )
            start, end = frame.to_pixels(trips.points[row])
            if chosen[row]:
                draw_desire_line(painter, colour, start, end, 2.4, not is_driver)
            else:
                draw_desire_line(painter, tint(colour, strength), start, end, 1.3, not is_driver)
