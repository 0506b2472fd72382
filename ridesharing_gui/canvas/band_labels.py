"""Writes numbers beside the busiest bands, and beside those that differ most between two plans."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple, Protocol

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from ..document import Result
from ..document.geometry import Array
from ..theme import text_colour_on
from .band_lines import GAP
from .drawing import pen, sized
from .frame import Frame, right_of

_FONT_SIZE, _HEIGHT = 11, 16
_APART = 75  # pixels between the arcs of two labels of a kind
_LEADERS = 7, 20, 36, 60  # the lengths that are tried for the line from a band to its label
_LEAST_SHARE = 0.25  # of the largest amount in view, for an arc to be labelled
_LONGEST_NAME = 170


class Symbol(Protocol):
    """Something round on the map that no label may cover."""

    @property
    def centre(self) -> Array: ...

    @property
    def radius(self) -> float: ...


class BandLabel(NamedTuple):
    """A text in a box, with a leader line from the `anchor` on its band."""

    arc: int
    text: str
    box: QRectF
    anchor: QPointF
    colour: QColor
    is_filled: bool


class BandLabels:
    """Collects a map's labels, keeping each clear of the others and of the map's edges."""

    def __init__(self, frame: Frame, foot: float, symbols: Iterable[Symbol] = ()) -> None:
        self.labels: list[BandLabel] = []
        self._frame, self._font = frame, sized(frame.font, _FONT_SIZE, bold=True)
        self._taken = [_square(each.centre, each.radius) for each in symbols]
        self._view = QRectF(2, 22, frame.width - 4, frame.height - foot - 24)

    def with_name(self, result: Result, arc: int, text: str) -> str:
        """Put the name of an arc's road, if it has one, before a text."""
        name = " ".join((result.geometry.edge(result.traffic.arcs[arc].edge).name or "").split())
        metrics = QFontMetricsF(self._font)
        if metrics.horizontalAdvance(name) > _LONGEST_NAME:
            name = name.partition(" (")[0]  # The road's number is on its shields.
        name = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _LONGEST_NAME)
        return f"{name}, {text}" if name else text

    def add(
        self,
        result: Result,
        widths: Array,
        amounts: Array,
        most: int,
        wording: Callable[[int, bool], str],
        colour: QColor | str,
        *,
        least: float = 1,
        filled: bool = False,
    ) -> None:
        """Label up to `most` arcs in view with the largest `amounts`, one to a neighbourhood.

        `wording` is told the arc, and whether it is the first label and no arc has more.
        """
        geometry, peak = result.plan_geometry, amounts.max(initial=0)
        for rank, (arc, point) in enumerate(islice(self._peaks(result, amounts, least), most)):
            is_first = bool(rank == 0 and amounts[arc] == peak)
            text, side = wording(arc, is_first), right_of(geometry.heading[arc] * (1, -1))
            anchor = point + side * (GAP + widths[arc] / 2)
            if box := self._free_box(text, anchor, side, widths[arc] / 2):
                label = BandLabel(
                    arc, text, box, QPointF(*anchor), QColor(colour), filled or is_first
                )
                self.labels.append(label)
                self._taken += [box, _square(anchor, 2)]

    def _peaks(self, result: Result, amounts: Array, least: float) -> Iterator[tuple[int, Array]]:
        geometry, view = result.plan_geometry, self._view
        arcs = np.flatnonzero(amounts >= least)
        arc_x, arc_y = self._frame.to_pixels(geometry.middle.take(arcs, axis=0)).T
        seen = (arc_x > 0) & (arc_x < view.right()) & (arc_y > 10) & (arc_y < view.bottom())
        seen &= amounts[arcs] >= amounts[arcs[seen]].max(initial=0) * _LEAST_SHARE
        arcs, x, y = arcs[seen], arc_x[seen], arc_y[seen]
        # Of arcs with equal amounts, the longest is labelled.
        ranks = amounts[arcs] + geometry.length[arcs] / (2 * geometry.length.max(initial=0) + 1e-9)
        chains = geometry.chain[arcs]
        while len(arcs):
            best = ranks.argmax()
            yield int(arcs[best]), np.array([x[best], y[best]])
            apart = np.where(chains == chains[best], 2 * _APART, _APART)
            far = np.flatnonzero((x - x[best]) ** 2 + (y - y[best]) ** 2 > apart**2)
            arcs, x, y, ranks, chains = (each[far] for each in (arcs, x, y, ranks, chains))

    def _free_box(self, text: str, anchor: Array, side: Array, clearance: float) -> QRectF | None:
        """Try the band's own side, then ahead and behind on that side, then across the road."""
        width = round(QFontMetricsF(self._font).horizontalAdvance(text)) + 9
        start, outward = complex(*anchor), complex(*side)
        for leader, turn in product(_LEADERS, (1, 0.7 + 0.7j, 0.7 - 0.7j, -1)):
            way = outward * turn
            end = start + way * (leader + clearance * (3 if turn == -1 else 1))
            left = end.real - width / 2 * (1 - min(max(1.5 * way.real, -1), 1))
            top = end.imag - _HEIGHT / 2 * (1 - min(max(1.5 * way.imag, -1), 1))
            box = QRectF(round(left), round(top), width, _HEIGHT)
            padded = box.adjusted(-2, -2, 2, 2)
            if self._view.contains(box) and not any(map(padded.intersects, self._taken)):
                return box
        return None


def draw_labels(painter: QPainter, frame: Frame, labels: list[BandLabel]) -> None:
    """Draw labels, with their leader lines."""
    background, font = frame.theme.background, sized(frame.font, _FONT_SIZE, bold=True)
    for label in labels:
        box, anchor = label.box, label.anchor
        x, y = min(max(anchor.x(), box.left() + 3), box.right() - 3), box.center().y()
        for stroke in (pen(background, 3), pen(label.colour, 1.1)):
            painter.setPen(stroke)
            painter.drawLine(anchor, QPointF(x, y))
        painter.setPen(pen(background, 1))
        painter.setBrush(label.colour)
        painter.drawEllipse(anchor, 2.6, 2.6)
    for label in labels:
        draw_label(painter, font, label.box, label.text, label.colour, background, label.is_filled)


def _square(centre: Array, half: float) -> QRectF:
    x, y = centre.tolist()
    return QRectF(x - half, y - half, 2 * half, 2 * half)


def draw_label(
    painter: QPainter,
    font: QFont,
    box: QRectF,
    text: str,
    colour: QColor,
    background: str,
    is_filled: bool,
) -> None:
    """Draw a text in a box that is filled with a colour, or outlined in it."""
    painter.setPen(pen(background if is_filled else colour))
    painter.setBrush(colour if is_filled else QColor(background))
    painter.drawRoundedRect(box.adjusted(-0.5, -0.5, 0.5, 0.5), 3, 3)
    painter.setPen(text_colour_on(colour) if is_filled else colour)
    painter.setFont(font)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)
