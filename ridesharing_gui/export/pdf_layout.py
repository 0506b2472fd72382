"""Flows text, tables and figures down the pages of a PDF. No text is read as markup."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextOption,
)

import solver

from ..canvas.drawing import pen, sized
from ..canvas.figure import Figure
from ..theme import LIGHT

PRINT_THEME = LIGHT._replace(background="#ffffff")

_FOOT = 22
_PAD = 5  # on each side of a cell's text
_GAP = 22  # between tables that stand side by side
_MOST_CHARACTERS = 1500  # in a cell, so that a row fits on a page


class StyledText(NamedTuple):
    """A piece of plain text with its colour and weight."""

    text: str
    colour: str = LIGHT.foreground
    bold: bool = False


class PdfTable(NamedTuple):
    """A table whose first row is its header, which may be empty.

    `widths` are shares of the page's width. A negative one aligns its column to the right.
    """

    widths: Sequence[float]
    rows: Sequence[Sequence[str | StyledText]]
    caption: str = ""


class PdfLayout:
    """Adds content to a PDF from top to bottom, turning pages. Lengths are 1/96 of an inch."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, font: QFont, footer: str) -> None:
        self._writer, self._painter, self._footer = writer, painter, footer
        self.font = QFont(font)
        self.font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self.width, self._height = float(writer.width()), float(writer.height() - _FOOT)
        self._y, self._number = 0.0, 1
        self._draw_footer()

    @property
    def room(self) -> float:
        return self._height - self._y

    def new_page(self) -> None:
        if self._y:
            self._writer.newPage()
            self._y, self._number = 0, self._number + 1
            self._draw_footer()

    def need(self, height: float) -> None:
        if height > self.room:
            self.new_page()

    def text(
        self, cell: StyledText, size: int = 12, *, after: float = 6, swatch: QColor | None = None
    ) -> None:
        left = size + 6 if swatch else 0
        height = self._measure(cell, size, self.width - left)
        self.need(height)
        if swatch:
            self._painter.fillRect(QRectF(0, self._y + 2, size, size), swatch)
        self._write(cell, size, QRectF(left, self._y, self.width - left, height))
        self._y += height + after

    def heading(self, text: str, *, room_below: float = 90) -> None:
        self.need(30 + room_below)
        self._y += 4 * bool(self._y)
        self.text(StyledText(text, bold=True), 15, after=3)

    def figure(self, figure: Figure) -> None:
        self.need(figure.height - 1)
        painter = self._painter
        painter.save()
        painter.translate(0, self._y)
        figure.draw(painter)
        painter.restore()
        painter.setPen(pen(LIGHT.divider))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(0, self._y, figure.width, figure.height))
        self._y += figure.height + 12

    def tables(self, *tables: PdfTable, size: int = 11) -> None:
        """Side by side, row against row. On each new page the captions and headers come again."""
        width = (self.width - _GAP * (len(tables) - 1)) / len(tables)
        for row in range(1, max(len(table.rows) for table in tables)):
            height = self._row_height(tables, row, width, size)
            if row == 1 or height > self.room:
                self.need(height + 70)
                self._captions(tables, width, size)
                if any(table.rows[0] for table in tables):
                    self._row(tables, 0, width, size)
            self._row(tables, row, width, size)
        self._y += 10

    def _captions(self, tables: Sequence[PdfTable], width: float, size: int) -> None:
        cells = [StyledText(table.caption, LIGHT.muted) for table in tables]
        if any(cell.text for cell in cells):
            height = max(self._measure(cell, size, width) for cell in cells)
            for number, cell in enumerate(cells):
                self._write(cell, size, QRectF(number * (width + _GAP), self._y, width, height))
            self._y += height + 3

    def _row_height(self, tables: Sequence[PdfTable], row: int, width: float, size: int) -> float:
        cells = (each for table in tables for each in _cells(table, row, width))
        return max(self._measure(cell, size, room - 2 * _PAD) for cell, room, _ in cells) + 4

    def _row(self, tables: Sequence[PdfTable], row: int, width: float, size: int) -> None:
        painter, height = self._painter, self._row_height(tables, row, width, size)
        for number, table in enumerate(tables):
            left = number * (width + _GAP)
            if row < len(table.rows):
                painter.setPen(pen(LIGHT.divider if row else LIGHT.muted, 0.7))
                foot = self._y + height
                painter.drawLine(QPointF(left, foot), QPointF(left + width, foot))
            for cell, room, right in _cells(table, row, width):
                box = QRectF(left + _PAD, self._y + 2, room - 2 * _PAD, height)
                self._write(cell, size, box, right=right)
                left += room
        self._y += height

    def _measure(self, cell: StyledText, size: int, width: float) -> float:
        self._painter.setFont(sized(self.font, size, bold=cell.bold))
        box = QRectF(0, 0, width, self._height)
        return self._painter.boundingRect(box, _clipped(cell.text) or " ", _wrapping()).height()

    def _write(self, cell: StyledText, size: int, box: QRectF, *, right: bool = False) -> None:
        self._painter.setFont(sized(self.font, size, bold=cell.bold))
        self._painter.setPen(QColor(cell.colour))
        self._painter.drawText(box, _clipped(cell.text), _wrapping(right))

    def _draw_footer(self) -> None:
        box = QRectF(0, self._height + 8, self.width, _FOOT - 8)
        metrics = QFontMetricsF(sized(self.font, 10))
        words = " ".join(self._footer.split())
        words = metrics.elidedText(words, Qt.TextElideMode.ElideRight, self.width - 80)
        self._write(StyledText(words, LIGHT.muted), 10, box)
        self._write(StyledText(f"Page {self._number}", LIGHT.muted), 10, box, right=True)


def pdf_bytes(title: str, font: QFont, write: Callable[[PdfLayout], None]) -> bytes:
    """Return a PDF with the pages that `write` fills, on Letter paper in the US and else on A4."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"Ridesharing {solver.__version__}")
    writer.setResolution(96)
    in_us = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize.PageSizeId.Letter if in_us else QPageSize.PageSizeId.A4)
    writer.setPageMargins(QMarginsF(15, 14, 15, 9), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        write(PdfLayout(writer, painter, font, title))
    return bytes(buffer.data().data())


def _cells(table: PdfTable, row: int, width: float) -> list[tuple[StyledText, float, bool]]:
    """Each cell with its width, and whether it aligns to the right."""
    if row >= len(table.rows):
        return []
    unit = width / sum(map(abs, table.widths))
    return [
        (
            StyledText(cell, bold=not row) if isinstance(cell, str) else cell,
            abs(share) * unit,
            share < 0,
        )
        for cell, share in zip(table.rows[row], table.widths, strict=True)
    ]


def _clipped(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + "…"


def _wrapping(right: bool = False) -> QTextOption:
    option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option
