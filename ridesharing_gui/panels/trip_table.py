"""The drivers, or the requests, as a table to edit."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QVBoxLayout, QWidget

from solver import InputError

from ..document import Change, Ref, Workspace, fields
from ..theme import current_theme
from ..widgets import ErrorLabel
from .table import Index, LinkedTable, Role, RowModel


class TripModel(RowModel):
    editable = True
    reported = Signal(str)  # why a value was refused; empty once there is nothing to say
    added = Signal(QModelIndex)

    def __init__(self, workspace: Workspace, kind: str) -> None:
        super().__init__(workspace)
        self._kind, self._document = kind, workspace.document
        self._fields = fields.BY_KIND[kind]
        self.headers = [field.label for field in self._fields]
        self._document.changed.connect(self._update)
        self._document.replaced.connect(self._reload)

    def refs(self, row: int) -> tuple[Ref, ...]:
        return (Ref(self._kind, self.rows[row].id),)

    def empty_text(self) -> str:
        return f"Choose the {self._kind.capitalize()} tool, and click two places on the map."

    def _reload(self) -> None:
        self.reported.emit("")
        self.set_rows(self._document.items(self._kind))

    def _update(self, changes: list[Change]) -> None:
        """A reset would lose the current cell, so it is kept for rows that come or go."""
        if any(c.kind == self._kind and not (c.before and c.after) for c in changes):
            self._reload()
            if changes[0].kind == self._kind and changes[0].before is None:
                self.added.emit(self.index(self.rows.index(changes[0].after), 0))
        elif self.rows and any(change.kind in (self._kind, "node") for change in changes):
            self.rows = self._document.items(self._kind)
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.rows) - 1, len(self.headers) - 1)
            )

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.ToolTipRole:
            return self._fields[section].tip
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        trip, field = self.rows[index.row()], self._fields[index.column()]
        if role == Role.EditRole:
            return field.read(self._document, trip)
        if role == Role.DisplayRole:
            return field.read(self._document, trip) or field.blank
        if role == Role.ForegroundRole and not field.read(self._document, trip):
            return QColor(current_theme().faint_ink)
        if role == Role.DecorationRole and index.column() == 0 and self._kind == "driver":
            return self.swatch(trip.id)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        trip = self.rows[index.row()]
        try:
            self._fields[index.column()].apply(self._document, [trip], str(value))
        except InputError as error:
            self.reported.emit(f"{trip.id} was not changed. {error}")
            return False
        self.reported.emit("")
        return True


class TripPanel(QWidget):
    def __init__(self, workspace: Workspace, kind: str) -> None:
        super().__init__()
        model = TripModel(workspace, kind)
        self.table, self.error = LinkedTable(model, f"{kind.capitalize()}s"), ErrorLabel()
        model.reported.connect(self.error.report)
        model.added.connect(self.table.scrollTo)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.table)
        layout.addWidget(self.error)
