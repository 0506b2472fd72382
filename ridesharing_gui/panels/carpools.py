"""Lists a plan's carpools, person by person, or those who offered to ride and drive alone."""

from bisect import bisect_right
from collections.abc import Sequence, Set
from itertools import accumulate
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QFont
from PySide6.QtWidgets import QComboBox, QToolButton

from solver.analysis import Carpool, Member

from .. import text
from ..document import Ref, Result, Workspace, carpool_rows
from ..document.document import LARGE_MAP
from ..document.lookup import fold_text
from ..theme import blend, current_theme
from ..widgets import hbox
from .lazy_rows import LazyRows
from .plan_tables import NO_PLAN
from .table import Index, LinkedTable, Role, RowModel

_INDENT = " " * 8  # sets a rider's name in from their driver's
_TIPS = {
    "Extra time": "Against driving alone. For a driver, it is the detour",
    "Driving saved": "In their own car, against driving alone",
    "Money saved": "Tolls and parking. The driver pays the car's, and a rider nothing",
    "Waits at work": "From arriving until they must be there, or from being free until they leave",
    "Other way": "How they make the rest of their round trip",
}


class CarpoolModel(RowModel):
    """Has a row for each carpool's driver, followed by their riders'. It words only those seen."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.lists_alone = False
        self.carpools: Sequence[Carpool] = ()
        self.alone: Sequence[str] = ()
        self._query = ""
        self._first_rows = [0]  # of each carpool, and then the number of rows
        workspace.result_changed.connect(self._reload)
        workspace.reasons.found.connect(self._show_reasons)
        self._reload()

    def list_alone(self, alone: bool) -> None:
        """Choose between those who drive alone and the carpools."""
        self.lists_alone = alone
        self._reload()

    def filter(self, query: str) -> None:
        """Keep the carpools in which someone's name has all of these words."""
        self._query = fold_text(query)
        self._reload()

    def member_at(self, row: int) -> tuple[int, Member]:
        """Return the number of a row's carpool, and the row's member of it."""
        number = bisect_right(self._first_rows, row) - 1
        return number, self.carpools[number].members[row - self._first_rows[number]]

    def _matches(self, name: str) -> bool:
        return all(word in fold_text(name) for word in self._query.split())

    def _reload(self) -> None:
        result = self.workspace.result
        self.beginResetModel()
        self.carpools = result.carpools if result else ()
        self.alone = carpool_rows.driving_alone(result) if result and self.lists_alone else ()
        if self._query:
            self.alone = [name for name in self.alone if self._matches(name)]
            self.carpools = [
                each for each in self.carpools if any(self._matches(m.who.id) for m in each.members)
            ]
        self._first_rows = [0, *accumulate(len(each.riders) + 1 for each in self.carpools)]
        self.stretches = self.lists_alone
        self.headers = (
            carpool_rows.ALONE_HEADERS if self.lists_alone else carpool_rows.MEMBER_HEADERS
        )
        count = len(self.alone) if self.lists_alone else self._first_rows[-1]
        self.rows = LazyRows(range(count), lambda row: self._cells(result, row)) if result else ()
        self.endResetModel()

    def _cells(self, result: Result, row: int) -> tuple[str, ...]:
        if self.lists_alone:
            return carpool_rows.alone_cells(result, self.alone[row])
        (number, member), workspace = self.member_at(row), self.workspace
        currency = workspace.document.settings.currency
        return carpool_rows.member_cells(
            result, self.carpools[number], member, workspace.unit, currency
        )

    def _show_reasons(self) -> None:
        if self.lists_alone and self.rows:
            last = len(self.headers) - 1
            self.dataChanged.emit(self.index(0, last), self.index(len(self.rows) - 1, last))

    def refs(self, row: int) -> tuple[Ref, ...]:
        return (
            Ref("driver", self.alone[row])
            if self.lists_alone
            else Ref(*self.member_at(row)[1].who),
        )

    def rows_about(self, trips: Set[Ref]) -> list[int]:
        if self.lists_alone:
            return [row for row, name in enumerate(self.alone) if ("driver", name) in trips]
        members = (member for carpool in self.carpools for member in carpool.members)
        return [row for row, member in enumerate(members) if Ref(*member.who) in trips]

    def empty_text(self) -> str:
        if self.workspace.result is None:
            return NO_PLAN
        if self._query:
            return "No name matches the filter."
        return (
            "Nobody who offered to ride drives alone."
            if self.lists_alone
            else "Nobody shares a car."
        )

    def texts(self, row: int) -> Sequence[str]:
        result, cells = self.workspace.result, self.rows[row]
        if self.lists_alone and result:
            return [*cells, self.workspace.reasons.reason(result, self.alone[row])]
        return list(cells)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.ToolTipRole:
            return _TIPS.get(self.headers[section])
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column, theme = index.row(), index.column(), current_theme()
        number, is_driver = row, True
        if not self.lists_alone:
            number = bisect_right(self._first_rows, row) - 1
            is_driver = row == self._first_rows[number]
        if role == Role.DisplayRole:
            return _INDENT * (column == 0 and not is_driver) + self.texts(row)[column]
        if role == Role.ToolTipRole and len(cell := self.texts(row)[column]) > 16:
            return text.tooltip(cell)
        if role == Role.DecorationRole and column == 0 and is_driver:
            return self.swatch(self.refs(row)[0].id)
        if role == Role.FontRole and column < 2 and is_driver and not self.lists_alone:
            bold = QFont()
            bold.setBold(True)
            return bold
        if role == Role.BackgroundRole and number % 2:
            return blend(QColor(theme.foreground), theme.background, 0.07)
        return None


class CarpoolTable(LinkedTable):
    """The Carpools tab. A click on a row frames its car's route. `controls` go beside the tabs."""

    def __init__(self, workspace: Workspace) -> None:
        self.listing = CarpoolModel(workspace)
        super().__init__(self.listing, "Carpools")
        self._workspace = workspace
        self.setAlternatingRowColors(False)
        self.chooser = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.setAccessibleName("Who is listed")
        self.chooser.addItems(["Sharing", "Still alone"])
        self.chooser.setToolTip("The carpools, or those who offered to ride and drive alone")
        self.chooser.activated.connect(self._choose)
        self.export, self.print = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.controls = hbox(self.chooser, self.export, self.print)

    def add_actions(self, export: QAction, print_pages: QAction) -> None:
        """Give the two buttons their actions."""
        self.export.setDefaultAction(export)
        self.print.setDefaultAction(print_pages)

    def _choose(self, index: int) -> None:
        self.horizontalHeader().setStretchLastSection(bool(index))
        self.listing.list_alone(bool(index))
        if not self.selected_rows():
            self.scrollToTop()

    def select_items(self, rows: list[int]) -> None:
        super().select_items(rows)
        result = self._workspace.result
        if result and len(rows) == 1 and len(result.geometry.edges) <= LARGE_MAP:
            self._workspace.zoom_requested.emit([])  # A small map shows any route when it is whole.
        elif result and len(rows) == 1:
            (driver,) = result.carriers(self.listing.refs(rows[0]))
            legs = result.journeys[driver].legs
            nodes = (node for leg in legs for c in leg.crossings for node in (c.tail, c.head))
            self._workspace.zoom_requested.emit(
                [Ref("node", node) for node in dict.fromkeys(nodes)]
            )
