"""The legend and the scale bar, in a strip along the foot of the map."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from ...document.geometry import Array
from .. import drawing
from ..drawing import draw_lines, pen, sized
from ..frame import Frame
from ..route_lines import line_width
from .layer import Layer
from .roads import draw_roads
from .routes import draw_route, draw_toll_marks

_ROW = 24
_SCALE_WIDTH = 130
_STOPS = ("start", "end", "pickup", "dropoff", "left out")


class LegendLayer(Layer):
    def height(self, frame: Frame) -> float:
        return max((row for _, _, _, row in self._laid_out(frame)), default=0) * _ROW + _ROW

    def draw(self, painter: QPainter, frame: Frame) -> None:
        theme, top = frame.theme, frame.height - self.height(frame)
        painter.fillRect(QRectF(0, top, frame.width, frame.height - top), QColor(theme.paper))
        painter.setPen(pen(theme.rule))
        painter.drawLine(QPointF(0, top + 0.5), QPointF(frame.width, top + 0.5))
        for symbol, label, left, row in self._laid_out(frame):
            width, middle = _symbol_width(symbol), top + (row + 0.5) * _ROW + 0.5
            self._draw_symbol(painter, frame, symbol, np.array([left + width / 2, middle]))
            self._draw_label(painter, frame, left + width + 4, middle, label)
        self._draw_scale(painter, frame)

    def _entries(self) -> Iterator[tuple[str, str]]:
        """Only what is on this map."""
        geometry, result = self.document.geometry, self.workspace.result
        if geometry.is_hov.any():
            yield "hov", "HOV lane"
        if geometry.is_toll.any():
            yield "toll", "Toll road"
        if self.document.items("driver"):
            yield from (("start", "Start"), ("end", "End"))
        if self.document.items("request"):
            yield from (("pickup", "Pickup"), ("dropoff", "Drop-off"))
        if result:
            if result.plan.unserved or result.plan.stranded:
                yield "left out", "By taxi" if result.plan.unserved else "Stranded"
            yield "people", "More people"
            if geometry.is_hov.any():
                yield "in lane", "In HOV lane"
            if result.plan.totals.toll:
                yield "pays", "Pays toll"

    def _laid_out(self, frame: Frame) -> Iterator[tuple[str, str, float, int]]:
        metrics, left, row = QFontMetricsF(sized(frame.font, 11)), 10.0, 0
        for symbol, label in self._entries():
            width = _symbol_width(symbol) + 4 + metrics.horizontalAdvance(label)
            if left > 10 and left + width > frame.width - _SCALE_WIDTH:
                left, row = 10, row + 1
            yield symbol, label, left, row
            left += width + 13

    @staticmethod
    def _draw_symbol(painter: QPainter, frame: Frame, symbol: str, centre: Array) -> None:
        theme, grey = frame.theme, QColor(frame.theme.faint_ink)
        half = np.array([_symbol_width(symbol) / 2 - 2, 0])
        if symbol in _STOPS:
            colour = QColor(theme.error) if symbol == "left out" else grey
            drawing.draw_stop(painter, theme, frame.font, centre, symbol, colour, 6)
        elif symbol == "pays":
            draw_toll_marks(painter, theme, grey, centre[None], 6)
        elif symbol in ("hov", "toll"):
            draw_roads(painter, theme, symbol, (centre - half)[None], (centre + half)[None], 2)
            if symbol == "hov":
                drawing.draw_hov_badge(painter, theme, frame.font, centre, "2+", False)
            else:
                drawing.draw_toll_badge(painter, theme, frame.font, centre, "fee")
        else:
            points = np.linspace(centre - half, centre + half, 4)
            widths = line_width(np.array([1, 3, 5] if symbol == "people" else [4, 4, 4]))
            lines = np.stack([points[:-1], points[1:]], axis=1)
            draw_route(painter, theme, grey, lines, widths, np.full(3, symbol == "in lane"))

    @staticmethod
    def _draw_label(
        painter: QPainter, frame: Frame, left: float, middle: float, label: str
    ) -> None:
        painter.setFont(sized(frame.font, 11))
        painter.setPen(QColor(frame.theme.ink))
        painter.drawText(QPointF(left, middle + 4), label)

    def _draw_scale(self, painter: QPainter, frame: Frame) -> None:
        geometry, middle = self.document.geometry, frame.height - _ROW / 2
        label, left = "not to scale", frame.width - 6
        if geometry.to_scale:
            km_per_pixel = geometry.km_per_unit / frame.scale
            power = 10 ** math.floor(math.log10(70 * km_per_pixel))
            km = max((n * power for n in (2, 5) if n * power <= 70 * km_per_pixel), default=power)
            label = f"{km:g} km" if km >= 1 else f"{km * 1000:g} m"
            right, left = frame.width - 10, frame.width - 10 - km / km_per_pixel
            corners = np.array(
                [(left, middle - 3), (left, middle + 3), (right, middle + 3), (right, middle - 3)]
            )
            draw_lines(painter, pen(frame.theme.ink, 1.2), corners[:-1], corners[1:])
        width = QFontMetricsF(sized(frame.font, 11)).horizontalAdvance(label)
        self._draw_label(painter, frame, left - width - 6, middle, label)


def _symbol_width(symbol: str) -> float:
    return {"hov": 44, "toll": 46, "people": 32, "in lane": 26}.get(symbol, 12)
