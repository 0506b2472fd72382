"""Shows the selected roads through the day: a plot of their time, and their values by period."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout, QWidget

from solver import Edge
from solver.model import DAY, Period, TimeOfDay, day_parts, is_closure, times_of_day

from .. import text
from ..canvas.drawing import pen, sized
from ..document import Workspace
from ..document.time_choice import Times, time_at, time_name, when_text
from ..theme import Theme, current_theme, tint
from ..widgets.day_strip import draw_hours, period_shade

_MOST_ROADS = 500  # The sum of more says little.
_LEFT, _TOP, _FOOT, _TOLL = 30, 16, 17, 13  # pixels


class RoadValues(NamedTuple):
    """What some roads add up to at one time of day."""

    minutes: float
    lane_minutes: float | None  # for a car that may use every lane, if there is any
    lanes: str  # their rules
    fee: float | None
    is_closed: bool

    @classmethod
    def of(cls, roads: Sequence[Edge], time: TimeOfDay) -> "RoadValues":
        values = [road.conditions(time) for road in roads]
        lanes = [hov for _, hov, _ in values if hov and not is_closure(hov)]
        rules = sorted({f"{hov.min_people}+{' only' * hov.only}" for hov in lanes})
        in_lane = sum(min(minutes, hov.minutes) if hov else minutes for minutes, hov, _ in values)
        fees = [toll.fee for _, _, toll in values if toll]
        minutes = sum(minutes for minutes, _, _ in values)
        is_closed = any(is_closure(hov) for _, hov, _ in values)
        return cls(
            minutes,
            in_lane if rules else None,
            "/".join(rules),
            sum(fees) if fees else None,
            is_closed,
        )


def _minutes(value: float) -> str:
    return text.number(value, 2 if value < 1 else 1)


class DayPlot(QWidget):
    """A step chart of minutes over the day, with the lane's own line and a strip for the toll."""

    clicked = Signal(float)  # a clock time

    def __init__(self) -> None:
        super().__init__()
        self._periods: Sequence[Period] = ()
        self._values: dict[TimeOfDay, RoadValues] = {}
        self._times: Times = ()
        self.setFixedHeight(112)
        self.setAccessibleName("The road's day")
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_day(
        self, periods: Sequence[Period], values: dict[TimeOfDay, RoadValues], times: Times
    ) -> None:
        self._periods, self._values, self._times = periods, values, times
        self.update()

    def _x(self, time: float) -> float:
        return _LEFT + (self.width() - _LEFT - 1) * time / DAY

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (x := event.position().x()) >= _LEFT:
            self.clicked.emit((x - _LEFT) / (self.width() - _LEFT) * DAY)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._values:
            return
        theme, foot = current_theme(), self.height() - _FOOT
        has_toll = any(each.fee is not None for each in self._values.values())
        plot = QRectF(QPointF(_LEFT, _TOP), QPointF(self._x(DAY), foot - _TOLL * has_toll))
        with QPainter(self) as painter:
            painter.setFont(sized(self.font(), 10))
            self._draw_periods(painter, theme, foot)
            if has_toll:
                self._draw_tolls(painter, theme, plot.bottom())
            draw_hours(painter, theme, QRectF(_LEFT, foot, plot.width(), _FOOT), 360)
            self._draw_minutes(painter, theme, plot)

    def _draw_periods(self, painter: QPainter, theme: Theme, foot: float) -> None:
        for start, end, time in day_parts(self._periods):
            box = QRectF(QPointF(self._x(start), _TOP), QPointF(self._x(end), foot))
            shade = period_shade(theme, self._periods, time) if time else theme.background
            painter.fillRect(box, QColor(shade))
            if self._values[time].is_closed:
                painter.fillRect(box, QBrush(tint(theme.error, 0.6), Qt.BrushStyle.BDiagPattern))
            if time in self._times:
                painter.fillRect(box, tint(theme.accent, 0.22))

    def _draw_tolls(self, painter: QPainter, theme: Theme, top: float) -> None:
        dearest = max(each.fee or 0 for each in self._values.values()) or 1
        for start, end, time in day_parts(self._periods):
            if (fee := self._values[time].fee) is not None:
                height = max((_TOLL - 2) * fee / dearest, 1)
                corner = QPointF(self._x(start), top + _TOLL - height)
                painter.fillRect(
                    QRectF(corner, QPointF(self._x(end), top + _TOLL)), QColor(theme.toll)
                )
        painter.setPen(QColor(theme.toll))
        painter.drawText(QRectF(0, top + 1, _LEFT - 4, _TOLL), Qt.AlignmentFlag.AlignRight, "Toll")

    def _draw_minutes(self, painter: QPainter, theme: Theme, plot: QRectF) -> None:
        longest, right = (
            max(each.minutes for each in self._values.values()),
            Qt.AlignmentFlag.AlignRight,
        )

        def y(minutes: float) -> float:
            return plot.bottom() - (plot.height() - 6) * minutes / (longest or 1)

        painter.setPen(QColor(theme.muted))
        painter.drawText(QRectF(0, y(longest) - 7, _LEFT - 4, 14), right, _minutes(longest))
        painter.drawText(QRectF(0, y(0) - 11, _LEFT - 4, 14), right, "0")
        painter.setPen(QColor(theme.road))
        painter.drawLine(plot.bottomLeft(), plot.bottomRight())
        painter.setPen(QColor(theme.foreground))
        painter.drawText(QPointF(_LEFT, _TOP - 4), "Minutes")
        parts = [(self._x(a), self._x(b), self._values[t]) for a, b, t in day_parts(self._periods)]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.foreground, 1.5))
        painter.drawPolyline([QPointF(x, y(own.minutes)) for *ends, own in parts for x in ends])
        for start, end, own in parts:
            if own.lane_minutes is not None:
                line = QRectF(start, y(own.lane_minutes) - 1.5, end - start, 3)
                painter.fillRect(line, QColor(theme.hov))
        if any(own.lanes for own in self._values.values()):
            words = "In the HOV lane"
            left = plot.right() - painter.fontMetrics().horizontalAdvance(words)
            painter.fillRect(QRectF(left - 18, _TOP - 9, 14, 3), QColor(theme.hov))
            painter.drawText(QPointF(left, _TOP - 4), words)


class RoadDay(QWidget):
    """The inspector's part for roads in a scenario with periods. A click chooses a time of day."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._choice, self._document = workspace.time_choice, workspace.document
        self._rows: list[TimeOfDay] = []
        self.plot, self.table = DayPlot(), QTableWidget(0, 4)
        self.scope = text.plain_label(wrap=True)
        table, rows, columns = (
            self.table,
            self.table.verticalHeader(),
            self.table.horizontalHeader(),
        )
        table.setAccessibleName("Values by period")
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.setEditTriggers(table.EditTrigger.NoEditTriggers)
        table.setSelectionMode(table.SelectionMode.NoSelection)
        table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        rows.hide()
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 3)
        columns.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        columns.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for widget in (self.plot, table, self.scope):
            layout.addWidget(widget)
        self.plot.clicked.connect(self._choose_clock)
        table.cellClicked.connect(self._choose_row)

    def show_roads(self, roads: Sequence[Edge]) -> None:
        """Show these roads' day. With none, or without periods, it takes no room."""
        periods, times = self._document.settings.periods, self._choice.times
        self.setVisible(bool(roads and periods))
        if not (roads and periods):
            return
        self.scope.setText(f"Below, the time, lane and toll are set {when_text(times)}.")
        for widget in (self.plot, self.table):
            widget.setVisible(len(roads) <= _MOST_ROADS)
        if len(roads) <= _MOST_ROADS:
            self._rows = times_of_day(periods)
            values = {time: RoadValues.of(roads, time) for time in self._rows}
            self.plot.show_day(periods, values, times)
            self._fill(values, times, "Together" if len(roads) > 1 else "Period")

    def _fill(self, values: dict[TimeOfDay, RoadValues], times: Times, heading: str) -> None:
        table = self.table
        table.setRowCount(len(values))
        table.setHorizontalHeaderLabels([heading, "Min", "HOV (min)", "Toll"])
        for row, (time, own) in enumerate(values.items()):
            lane = (
                "–" if own.lane_minutes is None else f"{own.lanes} ({_minutes(own.lane_minutes)})"
            )
            fee = "–" if own.fee is None else text.money(own.fee)
            minutes = "Closed" if own.is_closed else _minutes(own.minutes)
            for column, words in enumerate((time_name(time), minutes, lane, fee)):
                item = QTableWidgetItem(words)
                item.setToolTip(text.tooltip(words))
                if column:
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if time in times:
                    item.setBackground(tint(current_theme().accent, 0.22))
                table.setItem(row, column, item)
        rows = min(len(values), 10) * table.verticalHeader().defaultSectionSize()
        table.setFixedHeight(rows + table.horizontalHeader().sizeHint().height() + 2)

    def _choose_clock(self, clock: float) -> None:
        self._choose(time_at(self._document.settings.periods, clock))

    def _choose_row(self, row: int, _column: int) -> None:
        self._choose(self._rows[row])

    def _choose(self, time: TimeOfDay) -> None:
        """A second click on a time of day goes back to all day."""
        self._choice.choose(() if self._choice.times == (time,) else (time,))
