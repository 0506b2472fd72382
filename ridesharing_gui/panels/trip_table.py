"""Shows the drivers, or the requests, as a table to edit."""

from collections.abc import Callable, Sequence, Set
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from solver import InputError
from solver.model import person_name

from ..document import Change, Ref, Workspace, fields, table_text
from ..document.trip_filter import TripFilter, sort_trips
from ..text import tooltip
from ..theme import current_theme
from ..widgets import ErrorLabel
from .table import Index, LinkedTable, Role, RowModel

_EDITABLE = Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsEditable


class TripModel(RowModel):
    """An editable table of one kind of trip, with a column for each field."""

    editable = True
    reported = Signal(str)  # why a value was refused; empty once there is nothing to say
    added = Signal(QModelIndex)
    columns_changed = Signal()

    def __init__(self, workspace: Workspace, kind: str) -> None:
        super().__init__(workspace)
        self.kind, self._document = kind, workspace.document
        self.fields = self._wanted_fields()
        self.headers = [field.label for field in self.fields]
        self._query, self._order, self._filter = "", (-1, False), TripFilter()
        self._document.changed.connect(self._update)
        self._document.replaced.connect(self._reload)
        workspace.preferences.unit_changed.connect(self._refresh_cells)
        workspace.result_changed.connect(self._follow_plan)

    @property
    def _context(self) -> fields.FieldContext:
        return self.workspace.field_context

    def filter(self, query: str) -> None:
        self._query = query
        self._reload()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Only the view is sorted. Column -1 is the file's order."""
        self._order = column, order == Qt.SortOrder.DescendingOrder
        self._reload()

    def paste(self, text: str, row: int, column: int, chosen: Sequence[int]) -> None:
        """One cell goes into every chosen row."""
        trips, single = self.rows[row:], text.rstrip("\r\n")
        if len(chosen) > 1 and not {*single} & {*"\t\n"}:
            trips, text = [self.rows[n] for n in chosen], f"{single}\n" * len(chosen)
        self._try(
            "Nothing was pasted.",
            lambda: self._document.edit(
                "paste", table_text.paste_changes(self._context, self.kind, text, trips, column)
            ),
        )

    def fill_down(self, rows: Sequence[int], column: int) -> None:
        """From the first of these rows; into a single one, from the row above."""
        rows = [rows[0] - 1, rows[0]] if len(rows) == 1 and rows[0] else rows
        if len(rows) > 1:
            field, (first, *rest) = self.fields[column], (self.rows[row] for row in rows)
            value = field.read(self._context, first)
            self._try("Nothing was filled.", lambda: field.apply(self._context, rest, value))

    def _try(self, failure: str, edit: Callable[[], None]) -> bool:
        try:
            edit()
        except InputError as error:
            self.reported.emit(f"{failure} {error}")
            return False
        self.reported.emit("")
        return True

    def _shown(self) -> list[Any]:
        context, (column, descending) = self._context, self._order
        every = self._document.items(self.kind)
        trips = self._filter.matching(context, self.fields, every, self._query)
        if column >= 0:
            sort_trips(context, self.fields[column], trips, descending=descending)
        return trips

    def refs(self, row: int) -> tuple[Ref, ...]:
        return (Ref(self.kind, self.rows[row].id),)

    def rows_about(self, trips: Set[Ref]) -> list[int]:
        names = {name for kind, name in trips if kind == self.kind}
        return [row for row, trip in enumerate(self.rows) if trip.id in names]

    def texts(self, row: int) -> Sequence[str]:
        context, trip = self._context, self.rows[row]
        return [field.read(context, trip) for field in self.fields]

    def empty_text(self) -> str:
        if self._document.count(self.kind):
            return "No row matches the filter."
        return (
            f"Press Add row, or click two places on the map with the {self.kind.capitalize()} tool."
        )

    def _wanted_fields(self) -> list[fields.Field]:
        return [field for field in fields.BY_KIND[self.kind] if field.is_wanted(self._document)]

    def _follow_plan(self) -> None:
        if self.kind == "driver" and self._document.carpool_keys:
            self._refresh_cells()

    def _reload(self) -> None:
        self.reported.emit("")
        if (wanted := self._wanted_fields()) != self.fields:
            self.beginResetModel()
            self.fields, self.headers = wanted, [field.label for field in wanted]
            self.rows, self._order = [], (-1, False)
            self.endResetModel()
            self.columns_changed.emit()
        self.set_rows(self._shown())

    def _update(self, changes: list[Change]) -> None:
        """An edited row stays where it is, even in a sorted table, and so does the current cell."""
        renames = any(
            c.kind == "node" and all(c) and c.before.name != c.after.name for c in changes
        )
        if any(c.kind == self.kind and not (c.before and c.after) for c in changes):
            self._reload()
            first = changes[0].after
            for row in (row for row, trip in enumerate(self.rows) if trip is first):
                self.added.emit(self.index(row, 0))
        elif self._wanted_fields() != self.fields:
            self._reload()
        elif self.rows and (renames or any(change.kind == self.kind for change in changes)):
            now = {c.before.id: c.after for c in changes if c.kind == self.kind}
            self.rows = [now.get(trip.id, trip) for trip in self.rows]
            self._refresh_cells()

    def _refresh_cells(self, *_: object) -> None:
        if self.rows:
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.rows) - 1, len(self.headers) - 1)
            )

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() else Qt.ItemFlag.NoItemFlags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.ToolTipRole:
            return self.fields[section].tip
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        trip, field = self.rows[index.row()], self.fields[index.column()]
        if role == Role.EditRole:
            return field.read(self._context, trip)
        if role == Role.DisplayRole:
            outcome = self._outcome(trip) if field is fields.ROLE else ""
            return (field.read(self._context, trip) or field.blank) + outcome
        if role == Role.ToolTipRole and len(cell := field.read(self._context, trip)) > 10:
            return tooltip(cell)
        if role == Role.ForegroundRole and not field.read(self._context, trip):
            return QColor(current_theme().muted)
        if role == Role.DecorationRole and index.column() == 0 and self.kind == "driver":
            result = self.workspace.result
            ride = result.rides.get(("driver", trip.id)) if result else None
            return self.swatch(ride.driver if ride else trip.id)
        return None

    def _outcome(self, trip: Any) -> str:
        """Word what the plan on view chose for a driver who need not drive."""
        result = self.workspace.result
        if not (result and self.kind == "driver" and (trip.may_ride or trip.optional)):
            return ""
        if ride := result.rides.get(("driver", trip.id)):
            return f" → rides with {person_name(ride.driver)}"
        if result.is_idle(trip.id):
            return " → does not run"
        return " → drives" if trip.may_ride and trip.id in result.journeys else ""

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        trip, field = self.rows[index.row()], self.fields[index.column()]
        edit = partial(field.apply, self._context, [trip], str(value))
        return self._try(f"{trip.id} was not changed.", edit)


class _ChoiceDelegate(QStyledItemDelegate):
    """Edits a field that has few values in a list, which applies a choice at once."""

    def __init__(self, model: TripModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = self._model.fields[index.column()]
        if not field.choices:
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems([answer or field.blank for answer in field.answers])
        box.activated.connect(lambda _: self._finish(box))
        return box

    def _finish(self, box: QComboBox) -> None:
        self.commitData.emit(box)
        if not box.isHidden():  # An edit that moves the row has closed it already.
            self.closeEditor.emit(box, self.EndEditHint.NoHint)


class TripPanel(QWidget):
    """Holds a table of trips, and the label that says why a value was refused."""

    def __init__(self, workspace: Workspace, kind: str) -> None:
        super().__init__()
        model = self.model = TripModel(workspace, kind)
        self.table, self.error = LinkedTable(model, f"{kind.capitalize()}s"), ErrorLabel()
        header = self.table.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        self.table.setItemDelegate(_ChoiceDelegate(model, self.table))
        model.columns_changed.connect(self._clear_sort_arrow)
        model.reported.connect(self.error.report)
        model.added.connect(self._show_row)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.table)
        layout.addWidget(self.error)

    def sort_by_current_column(self) -> None:
        header, column = self.table.horizontalHeader(), max(self.table.currentIndex().column(), 0)
        rising, falling = Qt.SortOrder.AscendingOrder, Qt.SortOrder.DescendingOrder
        again = (header.sortIndicatorSection(), header.sortIndicatorOrder()) == (column, rising)
        header.setSortIndicator(column, falling if again else rising)

    def paste(self, text: str) -> None:
        """At the current cell; with no row chosen, as new rows."""
        rows, column = self.table.selected_rows(), max(self.table.currentIndex().column(), 0)
        row, column = (rows[0], column) if rows else (self.model.rowCount(), 0)
        self.model.paste(text, row, column, rows)

    def edit_current_row(self, field_id: str) -> None:
        column = [field.id for field in self.model.fields].index(field_id)
        index = self.table.currentIndex().siblingAtColumn(column)
        self.table.setFocus()
        self.table.setCurrentIndex(index)
        self.table.edit(index)

    def fill_down(self) -> None:
        self.model.fill_down(self.table.selected_rows(), max(self.table.currentIndex().column(), 0))

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        # Qt would keep room for the arrow in every header, which the table cannot spare.
        self.table.horizontalHeader().setSortIndicatorShown(column >= 0)
        self.model.sort(column, order)

    def _clear_sort_arrow(self) -> None:
        header = self.table.horizontalHeader()
        with QSignalBlocker(header):
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(False)

    def _show_row(self, index: QModelIndex) -> None:
        self.table.doItemsLayout()  # The new row may bring a scroll bar, which would hide it.
        self.table.scrollTo(index, self.table.ScrollHint.PositionAtTop)
