"""Writes the name of the plan on view, and the map's credit, in the map's corners."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from solver.model import hours_of

from ...document import Scene
from ...document.time_choice import time_name
from ...theme import tint
from ..drawing import sized
from ..frame import Frame
from .layer import Layer
from .tiles import drawn_tiles


class TitleLayer(Layer):
    """Draws the scene's title at the top left, and its credits at the top right."""

    def draw(self, painter: QPainter, frame: Frame) -> None:
        title = " · ".join(filter(None, (self.scene.title, _when(self.scene))))
        title_metrics = QFontMetricsF(sized(frame.font, 13, bold=True))
        is_title_long = title_metrics.horizontalAdvance(title) + 24 > frame.width / 2
        font, top = sized(frame.font, 10), 21.0 * is_title_long  # The title must not hide a credit.
        metrics, credit = QFontMetricsF(font), self.scene.credit or ""
        credit = metrics.elidedText(credit, Qt.TextElideMode.ElideRight, frame.width / 2)
        lines = [credit] if credit else []
        if self.scene.tiles and drawn_tiles(self.scene, frame):  # Their credit is never cut short.
            lines += [self.scene.tiles.credit] * (self.scene.tiles.credit not in credit)
        flags = Qt.AlignmentFlag.AlignRight | Qt.TextFlag.TextWordWrap
        for line in lines:
            box = metrics.boundingRect(
                QRectF(frame.width / 2 - 5, top + 1, frame.width / 2 + 1, 0), flags, line
            )
            painter.fillRect(box.adjusted(-4, -1, 4, 2), tint(frame.theme.background, 0.85))
            painter.setFont(font)
            painter.setPen(frame.theme.muted)
            painter.drawText(box, flags, line)
            top = box.bottom() + 2
        if title:
            font = sized(frame.font, 13, bold=True)
            metrics = QFontMetricsF(font)
            title = metrics.elidedText(title, Qt.TextElideMode.ElideRight, frame.width - 16)
            box = QRectF(0, 0, metrics.horizontalAdvance(title) + 16, 21)
            painter.fillRect(box, tint(frame.theme.background, 0.85))
            painter.setFont(font)
            painter.setPen(frame.theme.foreground)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, title)


def _when(scene: Scene) -> str:
    """Name the times of day that the roads are shown for. All day needs no name."""
    if not (scene.periods and (scene.playing or scene.chosen_times)):
        return ""
    names = ", ".join(map(time_name, scene.times))
    is_one_period = len(scene.times) == 1 and scene.times[0] is not None
    return f"{names}, {hours_of(scene.periods, scene.times)[0]}" if is_one_period else names
