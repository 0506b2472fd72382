"""Shows the plan over time, with a row for each driver."""

from functools import partial
from heapq import nlargest
from math import inf
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from solver.analysis import Journey
from solver.model import LAST_MINUTE

from .. import text
from ..canvas.figure import Figure
from ..document import Change, Ref, Result, Scene, Workspace
from ..document.describe import describe
from ..theme import Theme, current_theme, tint
from .plan_tables import NO_PLAN
from .timeline_drawing import FOOTER, HEADER, ROW, Axis, draw_clock, draw_journey, draw_windows
from .timeline_windows import DragHandle, dragged, handle_at, windows_of

_NAMES_MEASURED = 200  # for the width of their column
_MOST_IN_FIGURE = 1400  # rows; more would have to be shrunk until none could be read
_HELP = (
    "Solid bars are driving and pale bars are waiting; the number is the people aboard.\n"
    "Drag along the clock to show only those times on the map. Ctrl and the wheel zoom."
)


class Timeline(QAbstractScrollArea):
    """A Gantt chart of the plan, on which time windows and the time range can be dragged."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._selection = workspace, workspace.selection
        self._journeys: list[Journey] = []
        self._whole = self._span = (0.0, 1.0)
        self._gutter = 60
        self._drag_from: float | None = None
        self._handle: DragHandle | None = None
        self._dragged: Any = None  # the trip, as the drag would leave it
        self.viewport().setMouseTracking(True)
        self.setAccessibleName("Timeline")
        self.verticalScrollBar().setSingleStep(ROW)
        workspace.result_changed.connect(self._reload)
        self._selection.changed.connect(self._reveal)
        workspace.document.changed.connect(self._follow_edit)
        self._selection.time_range_changed.connect(self.viewport().update)
        self._selection.clock_changed.connect(self.viewport().update)

    @property
    def axis(self) -> Axis:
        return Axis(self._gutter, max(self.viewport().width(), self._gutter + 50), *self._span)

    @property
    def trip(self) -> Any:
        """The one chosen driver or request, as it is now."""
        refs = self._selection.refs
        is_trip = len(refs) == 1 and refs[0].kind in ("driver", "request")
        return self._workspace.document.get(*refs[0]) if is_trip else None

    def middle_of(self, row: int) -> float:
        return HEADER + (row + 0.5) * ROW - self.verticalScrollBar().value()

    def pick(self, point: QPointF) -> Ref | None:
        """A stop stands for its rider, and the rest of a row for its driver."""
        row = int((point.y() - HEADER + self.verticalScrollBar().value()) // ROW)
        if point.y() < HEADER or row >= len(self._journeys):
            return None
        route = self._journeys[row].route
        near = [(abs(self.axis.x(s.time) - point.x()), s.rider) for s in route.stops if s.rider]
        if near and min(near)[0] <= 5 and point.x() > self._gutter:
            return Ref(*min(near)[1])
        return Ref("driver", route.driver)

    def _reload(self) -> None:
        result = self._workspace.result
        self._journeys = list(result.journeys.values()) if result else []
        self._span = self._whole
        longest = nlargest(_NAMES_MEASURED, result.journeys if result else (), key=len)
        widths = map(self.fontMetrics().horizontalAdvance, longest)
        self._gutter = min(max(widths, default=0), 130) + 34
        self._fit_scroll_bar()
        self._reveal()

    def _fit_scroll_bar(self) -> None:
        room = self.viewport().height() - HEADER
        self.verticalScrollBar().setRange(0, max(len(self._journeys) * ROW + FOOTER - room, 0))
        self.verticalScrollBar().setPageStep(room)

    def _follow_edit(self, _: object) -> None:
        self._handle = self._dragged = None
        self._frame_windows()

    def _frame_windows(self) -> None:
        """Unless it is zoomed, the clock widens to hold the chosen trip's windows."""
        windows = windows_of(self.trip) if self.trip else []
        times = [time for window in windows for time in window[2:] if time < LAST_MINUTE]
        first, last = (
            self._workspace.span if self._journeys and self._workspace.span else (inf, -inf)
        )
        room = 10 if self._journeys else 60
        first, last = (
            min([first, *(t - room for t in times)]),
            max([last, *(t + room for t in times)]),
        )
        if first <= last:
            margin, was_whole = max((last - first) * 0.03, 2), self._span == self._whole
            self._whole = first - margin, last + margin
            self._span = self._whole if was_whole else self._span
        self.viewport().update()

    def _handle_at(self, point: QPointF) -> DragHandle | None:
        windows = windows_of(self.trip) if self.trip else []
        return handle_at(windows, self.axis, point.x(), self.viewport().height() - point.y())

    def _reveal(self) -> None:
        result = self._workspace.result
        drivers = result.carriers(self._selection.refs) if result else set()
        rows = [row for row, j in enumerate(self._journeys) if j.route.driver in drivers]
        top, bottom = HEADER + ROW / 2, self.viewport().height() - FOOTER - ROW / 2
        if rows and not any(top <= self.middle_of(row) <= bottom for row in rows):
            self.verticalScrollBar().setValue((rows[0] - 1) * ROW)
        self._frame_windows()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def figure(self) -> Figure:
        """Make a figure of every row, or of as many as a picture holds from the first on view."""
        rows = min(len(self._journeys), _MOST_IN_FIGURE)
        first = min(self.verticalScrollBar().value() // ROW, len(self._journeys) - rows)
        area = QRectF(0, 0, self.axis.right, HEADER + rows * ROW + FOOTER)
        return Figure(area.width(), area.height(), partial(self._draw, area, first * ROW))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw(QRectF(self.viewport().rect()), self.verticalScrollBar().value(), painter)

    def _draw(self, area: QRectF, scroll: int, painter: QPainter) -> None:
        theme, result, axis = current_theme(), self._workspace.result, self.axis
        painter.fillRect(area, QColor(theme.background))
        trip = self._dragged or self.trip
        windows = {each.name: each[2:] for each in windows_of(trip)} if trip else {}
        if not (self._journeys or windows):
            painter.setPen(QColor(theme.muted))
            words = "Nobody drives." if result else NO_PLAN
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, words)
            return
        periods = (result.scenario if result else self._workspace.document.settings).periods
        draw_clock(painter, theme, self.font(), axis, area.height(), periods)
        painter.setClipRect(area.adjusted(0, HEADER, 0, 0))
        if result:
            self._draw_rows(painter, theme, result, area.height(), scroll)
        if windows:
            draw_windows(painter, theme, self.font(), axis, windows, area.height())
        painter.setClipRect(area.adjusted(self._gutter, 0, 0, 0))
        if time_range := self._selection.time_range:
            painter.fillRect(axis.box(*time_range, HEADER / 2, HEADER), tint(theme.accent, 0.25))
            for outside in ((axis.start, time_range[0]), (time_range[1], axis.end)):
                painter.fillRect(
                    axis.box(*outside, 0, 2 * area.height()), tint(theme.background, 0.68)
                )
        if (clock := self._selection.clock) is not None:
            painter.fillRect(
                QRectF(axis.x(clock) - 1, 0, 2, area.height()), QColor(theme.foreground)
            )

    def _draw_rows(
        self, painter: QPainter, theme: Theme, result: Result, height: float, scroll: int
    ) -> None:
        drivers = self._selection.ids("driver")
        riders = {ref for ref in self._selection.refs if ref.kind in ("driver", "request")}
        font = self.font()
        first = max((scroll - HEADER) // ROW - 1, 0)
        for row, journey in enumerate(
            self._journeys[first : first + int(height) // ROW + 4], first
        ):
            middle, driver = HEADER + (row + 0.5) * ROW - scroll, journey.route.driver
            if not 0 < middle < height + ROW:
                continue
            colour = theme.driver(self._workspace.document.colour_number(driver))
            whole = driver in drivers or not riders
            draw_journey(
                painter, theme, font, self.axis, middle, journey, colour, None if whole else riders
            )
            name = QRectF(0, middle - ROW / 2, self._gutter, ROW)
            painter.fillRect(name, QColor(theme.background))
            if driver in drivers:
                painter.fillRect(name, tint(theme.accent, 0.22))
            painter.fillRect(QRectF(6, middle - 6, 12, 12), colour)
            painter.setFont(font)
            painter.setPen(QColor(theme.foreground))
            shown = self.fontMetrics().elidedText(
                driver, Qt.TextElideMode.ElideRight, self._gutter - 28
            )
            painter.drawText(name.adjusted(24, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, shown)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._handle = self._handle_at(event.position())
        if self._handle or not self._journeys:
            return
        if event.position().y() < HEADER:
            self._drag_from = event.position().x()
            self._selection.set_time_range(None)
            return
        ref = self.pick(event.position())
        if ref and event.modifiers() & (
            Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
        ):
            self._selection.toggle(ref)
        else:
            self._selection.select([ref] if ref else [])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        handle, shape = self._handle or self._handle_at(event.position()), Qt.CursorShape
        held = shape.OpenHandCursor if handle and all(handle.moves) else shape.SizeHorCursor
        self.viewport().setCursor(held if handle else shape.ArrowCursor)
        if self._handle:
            self._dragged = dragged(self.trip, self._handle, self.axis.time(event.position().x()))
            self.viewport().update()
        if self._drag_from is not None and abs(event.position().x() - self._drag_from) > 3:
            ends = (self.axis.time(x) for x in (self._drag_from, event.position().x()))
            start, end = sorted(min(max(round(time), 0), LAST_MINUTE - 1) for time in ends)
            self._selection.set_time_range((start, max(end, start + 1)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        trip, self._drag_from, self._handle, self._dragged = self._dragged, None, None, None
        if trip:
            self._workspace.document.edit("move a window", [Change(self.trip, trip)])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._handle:
            self._follow_edit(None)
        elif event.key() == Qt.Key.Key_Escape:
            self._selection.select()
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
            return
        anchor, factor = self.axis.time(event.position().x()), 0.998 ** event.angleDelta().y()
        start, end = (anchor + (time - anchor) * factor for time in self._span)
        start, end = max(start, self._whole[0]), min(end, self._whole[1])
        if end - start >= 4:
            self._span = start, end
            self.viewport().update()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (result := self._workspace.result):
            ref = self.pick(QPointF(event.pos()))
            scene = Scene.of(
                result,
                colour_number=self._workspace.document.colour_number,
                unit=self._workspace.unit,
            )
            tip = describe(scene, ref) if ref else _HELP
            QToolTip.showText(event.globalPos(), text.tooltip(tip), self)
            return True
        return super().viewportEvent(event)
