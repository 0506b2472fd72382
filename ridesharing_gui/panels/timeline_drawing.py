"""Draws the timeline's clock, its rows and a trip's time windows."""

import math
from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from solver.analysis import Journey, Leg
from solver.model import DAY, LAST_MINUTE, Period, format_clock

from ..canvas.drawing import draw_stop, draw_text, pen, sized
from ..theme import Theme, blend, text_colour_on, tint
from ..widgets.day_strip import period_shade

ROW = 22
HEADER = 20
FOOTER = 26


class Axis(NamedTuple):
    """Maps clock times to pixels, and back."""

    left: float
    right: float
    start: float
    end: float

    def x(self, time: float) -> float:
        return self.left + (time - self.start) / (self.end - self.start) * (self.right - self.left)

    def time(self, x: float) -> float:
        return self.start + (x - self.left) / (self.right - self.left) * (self.end - self.start)

    def ticks(self) -> list[int]:
        least = (self.end - self.start) * 62 / (self.right - self.left)
        step = next((n for n in (1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720) if n >= least), 1440)
        return list(range(max(math.ceil(self.start / step), 0) * step, int(self.end) + 1, step))

    def box(self, start: float, end: float, middle: float, height: float) -> QRectF:
        left, right = max(self.x(start), -10), min(self.x(end), self.right + 100)
        return QRectF(left, middle - height / 2, max(right - left, 0), height)


def draw_clock(
    painter: QPainter,
    theme: Theme,
    font: QFont,
    axis: Axis,
    height: float,
    periods: Sequence[Period],
) -> None:
    """Draw the times along the top, with a grid line for each, over the shaded periods."""
    names = list(_draw_periods(painter, theme, sized(font, 11, bold=True), axis, height, periods))
    for tick in axis.ticks():
        x = round(axis.x(tick)) + 0.5
        painter.setPen(pen(theme.divider))
        painter.drawLine(QPointF(x, HEADER), QPointF(x, height))
        is_free = not any(box.left() - 20 < x < box.right() + 20 for box in names)
        if is_free and axis.left + 16 < x < axis.right - 16:
            centre = np.array([x, HEADER / 2])
            draw_text(painter, theme.muted, sized(font, 11), centre, format_clock(tick))


def _draw_periods(
    painter: QPainter,
    theme: Theme,
    font: QFont,
    axis: Axis,
    height: float,
    periods: Sequence[Period],
) -> Iterator[QRectF]:
    """Shade each period on view. Yield the box of its name, where it leaves room for the times."""
    painter.setFont(font)
    painter.setPen(QColor(theme.foreground))
    for day in range(int(axis.start // DAY) - 1, int(axis.end // DAY) + 1):
        for period in periods:
            start = max(period.from_minute + day * DAY, axis.start)
            end = min(period.to_minute + day * DAY, axis.end)
            if start < end:
                band = axis.box(start, end, height / 2, height)
                shade = period_shade(theme, periods, period.id)
                painter.fillRect(band, blend(shade, theme.background, 0.5))  # Waiting is pale too.
                painter.fillRect(QRectF(band.left(), 0, band.width(), HEADER), shade)
                box = QRectF(
                    band.left() + 4,
                    0,
                    painter.fontMetrics().horizontalAdvance(period.id) + 1,
                    HEADER,
                )
                if box.width() < 0.6 * band.width():
                    flags = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine
                    painter.drawText(box, flags, period.id)
                    yield box


def draw_journey(
    painter: QPainter,
    theme: Theme,
    font: QFont,
    axis: Axis,
    middle: float,
    journey: Journey,
    colour: QColor,
    riders: Set[tuple[str, str]] | None,
) -> None:
    """Draw a driver's row. Driving is solid, waiting is pale, and both grow with the people.

    All but the rides of `riders` is faded, unless that is None.
    """
    faded = blend(colour, theme.background, 0.22)
    for leg in journey.legs:
        highlighted = riders is None or not riders.isdisjoint(leg.riders_aboard)
        driving = _draw_leg(painter, theme, axis, middle, leg, colour if highlighted else faded)
        if highlighted and leg.people_aboard > 1 and driving.width() > 20:
            centre, people = np.array([driving.center().x(), middle]), str(leg.people_aboard)
            draw_text(painter, text_colour_on(colour), sized(font, 10, bold=True), centre, people)
    for stop in journey.route.stops[1:-1]:
        highlighted = riders is None or stop.rider in riders
        centre = np.array([axis.x(stop.time), middle])
        draw_stop(
            painter,
            theme,
            font,
            centre,
            stop.kind,
            QColor(theme.foreground) if highlighted else faded,
            4,
        )


def _draw_leg(
    painter: QPainter, theme: Theme, axis: Axis, middle: float, leg: Leg, colour: QColor
) -> QRectF:
    """Returns the box of the driving."""
    height = (4, 11, 14, 17, 19)[min(leg.people_aboard, 5) - 1]
    whole = axis.box(leg.origin.time, leg.destination.time, middle, height)
    painter.fillRect(whole, blend(colour, theme.background, 0.25))
    driving = axis.box(leg.leaves, leg.arrives, middle, height)
    painter.fillRect(driving, colour)
    return driving


def draw_windows(
    painter: QPainter,
    theme: Theme,
    font: QFont,
    axis: Axis,
    windows: dict[str, tuple[float, float]],
    bottom: float,
) -> None:
    """Draw a trip's time windows as bands across the rows, named in a strip at the foot."""
    painter.fillRect(QRectF(0, bottom - FOOTER, axis.right, FOOTER), QColor(theme.background))
    painter.setFont(sized(font, 10))
    for line, (name, window) in enumerate(windows.items()):
        middle = bottom - FOOTER + (line + 0.5) * FOOTER / len(windows)
        painter.setPen(pen(theme.accent, 1, (3, 3)))
        painter.setBrush(tint(theme.accent, 0.06))
        painter.drawRect(axis.box(*window, 0, 2 * middle))
        bar = axis.box(*window, middle, 5)
        painter.fillRect(bar, QColor(theme.accent))
        for end in (bar.left(), bar.right()):  # Handles, as they can be dragged.
            painter.fillRect(QRectF(end - 2, middle - 5, 4, 10), QColor(theme.accent))
        label = f"{name} {format_clock(window[0])} to {format_clock(window[1])}"
        label = label.replace(f"to {format_clock(LAST_MINUTE)}", "onwards")
        width = painter.fontMetrics().horizontalAdvance(label) + 10
        left = (
            bar.right() + 2 if bar.right() + width < axis.right else max(bar.left() - width - 2, 0)
        )
        box = QRectF(left, middle - 6, width, 12)
        painter.fillRect(box.adjusted(1, 0, -1, 0), QColor(theme.background))
        painter.setPen(QColor(theme.foreground))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, label)
