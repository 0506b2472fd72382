"""The name of the plan that a map shows, in its corner."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from ...theme import tint
from ..drawing import sized
from ..frame import Frame
from .layer import Layer


class TitleLayer(Layer):
    def draw(self, painter: QPainter, frame: Frame) -> None:
        if self.scene.title:
            font = sized(frame.font, 13, bold=True)
            metrics = QFontMetricsF(font)
            title = metrics.elidedText(
                self.scene.title, Qt.TextElideMode.ElideRight, frame.width - 16
            )
            box = QRectF(0, 0, metrics.horizontalAdvance(title) + 16, 21)
            painter.fillRect(box, tint(frame.theme.paper, 0.85))
            painter.setFont(font)
            painter.setPen(frame.theme.ink)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, title)
