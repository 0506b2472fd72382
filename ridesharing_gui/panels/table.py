"""Defines tables whose rows follow, and set, the shared selection."""

from collections.abc import Sequence, Set
from itertools import groupby
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
)
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from ..document import Ref, Workspace
from ..theme import current_theme, swatch

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()

_MOST_WIDTH = 640  # pixels that a column's cells can ask for
_MOST_PADDING = 48  # spare pixels that a column takes; more would part its cells from their row
_MANY_RANGES = 100  # of selected rows


def fit_widths(wanted: Sequence[int], least: Sequence[int], room: int) -> list[int]:
    """Share a width among columns. If it is short, the widest give way, down to their `least`."""
    if sum(wanted) <= room:
        padding = min((room - sum(wanted)) // max(len(wanted), 1), _MOST_PADDING)
        return [width + padding for width in wanted]
    for limit in range(max(wanted, default=0), -1, -1):
        widths = [max(min(width, limit), low) for width, low in zip(wanted, least, strict=True)]
        if sum(widths) <= room:
            break
    return widths


def selected_rows(view: QAbstractItemView) -> list[int]:
    """List a view's selected rows. Qt's own list would ask the model about each of their cells."""
    ranges: Any = view.selectionModel().selection()
    return sorted({row for each in ranges for row in range(each.top(), each.bottom() + 1)})


def select_rows(view: QAbstractItemView, rows: Sequence[int]) -> None:
    """Select these rows of a view, which are in order, and no others."""
    model, selection, ranges = view.model(), view.selectionModel(), QItemSelection()
    last = model.columnCount() - 1
    for _, pairs in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
        run = [row for _, row in pairs]
        ranges.select(model.index(run[0], 0), model.index(run[-1], last))
    if max(ranges.count(), selection.selection().count()) < _MANY_RANGES:
        selection.select(ranges, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        return
    # To say what changed, Qt would compare each old range with each new one.
    with QSignalBlocker(selection):
        selection.clearSelection()
        selection.select(ranges, QItemSelectionModel.SelectionFlag.Select)
    view.viewport().update()


class RowModel(QAbstractTableModel):
    """The base of the table models whose rows each stand for items of the scenario."""

    headers: Sequence[str] = ()
    editable = False
    stretches = False  # whether the last column takes the spare width

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self.rows: Sequence[Any] = ()

    def refs(self, row: int) -> tuple[Ref, ...]:
        """Return a row's items. Selecting any of them highlights the row."""
        raise NotImplementedError

    def selects(self, row: int) -> tuple[Ref, ...]:
        """Return the items that a click on a row selects."""
        return self.refs(row)[:1]

    def rows_about(self, trips: Set[Ref]) -> list[int]:
        """List, in order, the rows whose `refs` have any of these trips."""
        return [row for row in range(len(self.rows)) if not trips.isdisjoint(self.refs(row))]

    def texts(self, row: int) -> Sequence[str]:
        """Return a row's cells as they are copied."""
        return [str(self.data(self.index(row, column))) for column in range(len(self.headers))]

    def empty_text(self) -> str:
        raise NotImplementedError

    def set_rows(self, rows: Sequence[Any]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def swatch(self, driver: str) -> QIcon:
        return swatch(current_theme().driver(self.workspace.document.colour_number(driver)))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return self.headers[section]
        return None


class LinkedTable(QTableView):
    """A view of a `RowModel` that keeps its selected rows in step with the shared selection."""

    def __init__(self, model: RowModel, name: str) -> None:
        super().__init__()
        self.rows, self._selection = model, model.workspace.selection
        self._syncing = False
        self._is_behind = False  # A hidden table catches up when it is shown.
        self._wanted: list[int] = []  # the widths of the columns' cells
        self.setModel(model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(model.editable)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        # With the table's own, each repaint would ask of every cell whether it is selected.
        header.setSelectionModel(QItemSelectionModel(model, header))
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setResizeContentsPrecision(60)
        header.setStretchLastSection(model.stretches)
        self.selectionModel().selectionChanged.connect(self._publish)
        self._selection.changed.connect(self._follow)
        model.modelReset.connect(self._refresh)
        model.dataChanged.connect(self._refresh)
        self._refresh()

    def selected_rows(self) -> list[int]:
        self._catch_up()
        return selected_rows(self)

    def cells(self) -> list[list[str]]:
        """The chosen rows, or else all, under the headers."""
        rows = self.selected_rows() or range(self.rows.rowCount())
        return [list(self.rows.headers), *(list(self.rows.texts(row)) for row in rows)]

    def _refresh(self) -> None:
        self._wanted = []
        self._follow()

    def _catch_up(self) -> None:
        """Fit the columns to cells that have changed, and highlight the shared selection."""
        if not self._wanted:
            columns = range(self.rows.columnCount())
            self._wanted = [min(self.sizeHintForColumn(each) + 4, _MOST_WIDTH) for each in columns]
            self._fit_columns()
        if self._is_behind:
            self._is_behind = False
            self._highlight(self.rows_of_selection())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _fit_columns(self) -> None:
        header = self.horizontalHeader()
        titles = [header.sectionSizeHint(column) for column in range(len(self._wanted))]
        wanted = [max(pair) for pair in zip(self._wanted, titles, strict=True)]
        least = [max(title, min(width, 80)) for width, title in zip(wanted, titles, strict=True)]
        # Room is always kept for a scroll bar, so that its coming and going moves no column.
        room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width()
        widths = fit_widths(wanted, least, room)
        for column, width in enumerate(widths[: len(widths) - self.rows.stretches]):
            self.setColumnWidth(column, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_columns()

    def _publish(self) -> None:
        if not self._syncing:
            self._syncing, self._is_behind = True, False
            self.select_items(selected_rows(self))
            self._syncing = False

    def _follow(self) -> None:
        self._is_behind |= not self._syncing
        if self.isVisible():
            self._catch_up()

    def select_items(self, rows: list[int]) -> None:
        """Put the items of these rows in the shared selection."""
        self._selection.select(ref for row in rows for ref in self.rows.selects(row))

    def rows_of_selection(self) -> list[int]:
        """List the rows that stand for the shared selection."""
        chosen = {ref for ref in self._selection.refs if ref.kind in ("driver", "request")}
        return self.rows.rows_about(chosen) if chosen else []

    def _highlight(self, rows: list[int]) -> None:
        self._syncing, flag = True, QItemSelectionModel.SelectionFlag
        if rows and self.currentIndex().row() not in rows:
            first = self.rows.index(rows[0], max(self.currentIndex().column(), 0))
            self.selectionModel().setCurrentIndex(first, flag.NoUpdate)
            self.scrollTo(first, self.ScrollHint.PositionAtTop)
        select_rows(self, rows)
        self._syncing = False

    def event(self, event: QEvent) -> bool:
        # A letter typed in a table starts editing the cell. It must not pick a tool.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            # On Windows `~` drops every modifier, as their mask is a negative number there.
            shift = Qt.KeyboardModifier.ShiftModifier
            plain = event.modifiers() | shift == shift
            if self.rows.editable and plain and event.text().isalnum():
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._selection.select()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(current_theme().muted))
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.rows.empty_text()
                )
