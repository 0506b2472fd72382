"""Words and paints one road's sign: its HOV lane, its toll, and a plate with their hours."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFont, QPainter

from solver import Edge
from solver.model import Period, TimeOfDay, hours_of, is_closure, times_of_day

from ..document.time_choice import Times
from ..text import money
from ..theme import Theme
from .drawing import draw_hov_badge, draw_text, draw_toll_badge, pen, sized

_MOST_HOURS = 2  # lines for a lane, and as many for a toll
_LINE, _PLATE_TOP = 11, 11  # pixels


class Sign(NamedTuple):
    """The words on a road's sign. Those of a lane or a toll that it lacks are empty."""

    lane: str
    only: bool
    fee: str
    plate: tuple[tuple[str, str], ...] = ()  # each line's colour in the theme, and its words
    is_closed: bool = False

    @property
    def plate_size(self) -> tuple[float, float]:
        widest = max((len(words) for _, words in self.plate), default=0)
        return (5.4 * widest + 8, _LINE * len(self.plate) + 3) if self.plate else (0, 0)

    @property
    def extent(self) -> tuple[float, float]:
        """The size of a box about the badges' middle that holds all of the sign."""
        width, height = self.plate_size
        badges = 56 + 8 * max(len(self.lane), len(self.fee))
        return max(badges, width + 4), 26 + 2 * height


def sign_of(edge: Edge, periods: Sequence[Period], times: Times) -> Sign:
    """Word a road's sign for some times of day. What does not hold all day has its hours."""
    day = {
        time: edge.conditions(time) for time in (times_of_day(periods) if edge.by_period else ())
    }
    shown = [edge.conditions(time) for time in times]
    if periods and any(is_closure(hov) for _, hov, _ in shown):
        closed = [time for time, (_, hov, _) in day.items() if is_closure(hov)]
        lines = _lines(hours_of(periods, closed)) if len(closed) < len(day) else []
        return Sign("", False, "", tuple(("error", hours) for hours in lines), is_closed=True)
    rules = sorted({(hov.min_people, hov.only) for _, hov, _ in shown if hov})
    fees = sorted({toll.fee for _, _, toll in shown if toll})
    counts = [f"{people}+" for people in sorted({people for people, _ in rules})]
    lane, fee = "/".join(counts), "–".join(map(money, sorted({*fees[:1], *fees[-1:]})))

    def hours(own: list[TimeOfDay]) -> list[str]:
        return hours_of(periods, own) if len(own) < len(day) else []

    lane_hours = {
        rule: hours(
            [t for t, (_, hov, _) in day.items() if hov and (hov.min_people, hov.only) == rule]
        )
        for rule in rules
    }
    # Where the sign stands for several fees, the hours are those of the highest.
    toll_hours = hours([t for t, (_, _, toll) in day.items() if toll and toll.fee in fees[-1:]])
    is_pair, only = bool(lane and fee), bool(rules) and all(closed for _, closed in rules)
    if list(lane_hours.values()) == [toll_hours] and len(fees) == 1:
        return Sign(lane, only, fee, tuple(("foreground", each) for each in _lines(toll_hours)))
    lane_lines = [
        f"{people}+{' only' * closed} " * (is_pair or len(rules) > 1) + each
        for (people, closed), own in lane_hours.items()
        for each in own
    ]
    label = f"{money(fees[-1])} at " if len(fees) > 1 else "Toll " * is_pair
    plate = [("hov", each) for each in _lines(lane_lines)]
    plate += [("toll", label + each) for each in _lines(toll_hours)]
    return Sign(lane, only, fee, tuple(plate))


def _lines(hours: list[str]) -> list[str]:
    if len(hours) > _MOST_HOURS:
        return [*hours[: _MOST_HOURS - 1], f"{hours[_MOST_HOURS - 1]} …"]
    return hours


def _draw_no_entry(painter: QPainter, theme: Theme) -> None:
    """Draw the sign for a closed road: a disc with a bar."""
    painter.setPen(pen(theme.background))
    painter.setBrush(QColor(theme.error))
    painter.drawEllipse(QRectF(-8, -8, 16, 16))
    painter.fillRect(QRectF(-5, -1.5, 10, 3), QColor(theme.background))


def paint_sign(painter: QPainter, theme: Theme, family: str, size: float, sign: Sign) -> None:
    """Paint a sign with its badges about the origin."""
    painter.scale(size, size)
    is_pair = bool(sign.lane and sign.fee)
    if sign.is_closed:
        _draw_no_entry(painter, theme)
    if sign.lane:
        left = 15 + 4 * max(len(sign.lane) - 3, 0)
        centre = np.array([-left * is_pair, 0])
        draw_hov_badge(painter, theme, QFont(family), centre, sign.lane, sign.only)
    if sign.fee:
        right = 15 + 3 * max(len(sign.fee) - 4, 0)
        draw_toll_badge(painter, theme, QFont(family), np.array([right * is_pair, 0]), sign.fee)
    if sign.plate:
        width, height = sign.plate_size
        painter.setPen(pen(theme.road))
        painter.setBrush(QColor(theme.background))
        painter.drawRoundedRect(QRectF(-width / 2, _PLATE_TOP, width, height), 2, 2)
        for number, (colour, words) in enumerate(sign.plate):
            centre = np.array([0, _PLATE_TOP + 1.5 + _LINE * (number + 0.5)])
            draw_text(painter, getattr(theme, colour), sized(QFont(family), 9), centre, words)
