"""Draws a day from midnight to midnight, with its periods."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from solver.model import DAY, Period, day_parts, format_clock

from ..theme import Theme, blend, current_theme
from .controls import draw_elided

_CENTRE = Qt.AlignmentFlag.AlignHCenter


def period_shade(theme: Theme, periods: Sequence[Period], name: str) -> QColor:
    """Return the pale colour behind a period. Periods that adjoin have two in turn."""
    is_pale, reached = False, -1.0
    for period in sorted(periods, key=lambda period: period.from_minute):
        is_pale, reached = period.from_minute == reached and not is_pale, period.to_minute
        if period.id == name:
            break
    share = 0.07 if is_pale else 0.17
    return blend("#a08ce0" if theme.dark else "#8468cf", theme.background, share)


def draw_hours(painter: QPainter, theme: Theme, box: QRectF, step: int) -> None:
    """Write the time every `step` minutes, in a box that stands for the day."""
    painter.setPen(QColor(theme.muted))
    for time in range(step, DAY, step):
        x = box.left() + box.width() * time / DAY
        painter.drawLine(round(x), round(box.top()), round(x), round(box.top()) + 2)
        painter.drawText(
            QRectF(x - 30, box.top() + 3, 60, box.height()), _CENTRE, format_clock(time)
        )


class DayStrip(QWidget):
    """A bar for the day, on which each period is shaded and named."""

    def __init__(self) -> None:
        super().__init__()
        self.periods: Sequence[Period] = ()
        self.setFixedHeight(2 * self.fontMetrics().height() + 14)

    def show_periods(self, periods: Sequence[Period]) -> None:
        self.periods = periods
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, font, scale = current_theme(), self.font(), (self.width() - 1) / DAY
        font.setPixelSize(11)
        day = QRectF(0, 0, self.width() - 1, self.height() - 18)
        with QPainter(self) as painter:
            painter.setFont(font)
            for start, end, name in day_parts(self.periods):
                box = QRectF(start * scale, 0, (end - start) * scale, day.height())
                shade = period_shade(theme, self.periods, name) if name else theme.background
                painter.setPen(QColor(theme.road))
                painter.setBrush(QColor(shade))
                painter.drawRect(box)
                if name and box.width() > 24:
                    words = (
                        name
                        if painter.fontMetrics().horizontalAdvance(name) < box.width()
                        else name.split(" ")[0]
                    )
                    draw_elided(painter, box.toRect(), words, font, theme.foreground, _CENTRE)
            draw_hours(painter, theme, QRectF(0, day.bottom(), day.width(), 16), 180)
