"""Shows the options in one table against their base, and chooses the two that are on the maps."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QColor, QFont, QResizeEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QTableView, QVBoxLayout, QWidget

from solver import Score
from solver.analysis import (
    NO_CLEAR_DIFFERENCE,
    Metric,
    MetricGroup,
    measures_with_factor,
    metrics,
    scores_with_factor,
    version_of,
)

from .. import text
from ..document import Workspace
from ..document.headlines import NO_MARGINS
from ..theme import current_theme
from ..widgets import ElidedLabel, action_button
from .scorecard import MetricGroupButtons, verdict_colour
from .table import Index, Role, RowModel

_EDITS = 1  # the column that takes the spare width; the figures follow it


class _Cell(NamedTuple):
    words: str
    tip: str = ""
    colour: str | None = None
    is_bold: bool = False


class OptionModel(RowModel):
    """A row with the base's figures, and a row for each option with its differences from them."""

    def fill(self, group: MetricGroup) -> None:
        workspace, options = self.workspace, self.workspace.options
        version = min((version_of(r.plan.totals) for r in options.results if r), default=1)
        every = metrics(workspace.unit, workspace.document.settings.currency, version=version)
        shown = [metric for metric in every if metric.group is group]
        self.headers = ["Option", "Edits", *(metric.label for metric in shown)]
        numbers = range(len(options.names) if options else 0)
        self.set_rows([_row(workspace, number, shown) for number in numbers])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            return cell.words
        if role == Role.ToolTipRole:
            return text.tooltip(cell.tip or cell.words)
        if role == Role.ForegroundRole and index.column() > _EDITS:
            if self.workspace.options_are_stale:
                return QColor(current_theme().muted)
        if role == Role.ForegroundRole and cell.colour:
            return QColor(cell.colour)
        if role == Role.FontRole and cell.is_bold:
            font = QFont()
            font.setBold(True)
            return font
        return _alignment(index.column()) if role == Role.TextAlignmentRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role == Role.TextAlignmentRole:
            return _alignment(section)
        return super().headerData(section, orientation, role)


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column > _EDITS else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


def _row(workspace: Workspace, number: int, shown: Sequence[Metric]) -> list[_Cell]:
    options, factor = workspace.options, workspace.document.settings.co2_kg_per_km
    name, theme = _Cell(options.names[number], is_bold=True), current_theme()
    if not number:
        base = options.base_result
        values = (
            metric.of(base.plan.totals, measures_with_factor(base.measures, factor))
            if base
            else None
            for metric in shown
        )
        figures = (_Cell(m.text(value), m.meaning) for m, value in zip(shown, values, strict=True))
        return [
            name,
            _Cell("The options below show their change from it", "", theme.muted),
            *figures,
        ]
    colour = theme.error if options.kept[number - 1].misfits else None
    words, scores = options.description(number, workspace.unit), options.scores(number)
    scores = scores and scores_with_factor(scores, factor)
    changes = (_change(metric, scores[metric.key]) if scores else _Cell("–") for metric in shown)
    return [name, _Cell(words[:1].upper() + words[1:], colour=colour), *changes]


def _change(metric: Metric, score: Score) -> _Cell:
    before, after, change = metric.cells(score)
    words = change.replace(NO_CLEAR_DIFFERENCE, "not clear")
    tip = f"{metric.label}: {before} in the base and {after} in this option; {change}"
    return _Cell(
        words, tip, verdict_colour(current_theme(), metric, score), bool(metric.sign(score))
    )


class _OptionTable(QTableView):
    def __init__(self, model: OptionModel) -> None:
        super().__init__()
        self.setModel(model)
        self.setAccessibleName("Options")
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)
        model.modelReset.connect(self._fit_columns)

    def _fit_columns(self) -> None:
        header, digit = self.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        widths = [
            min(max(self.sizeHintForColumn(n), header.sectionSizeHint(n)) + 2 * digit, 32 * digit)
            for n in range(header.count())
        ]
        if widths:
            widths[_EDITS] += max(self.viewport().width() - sum(widths), 0)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()


class OptionsPanel(QWidget):
    """The Options tab: its buttons, the choice of the two on the maps, and the table."""

    chosen_changed = Signal()
    shown = Signal()  # Two options were put on the maps.

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._filled_for = workspace, tuple[object, ...]()
        self.setAccessibleName("Options")
        self.model = OptionModel(workspace)
        self.table, self.status = _OptionTable(self.model), ElidedLabel()
        self.groups = MetricGroupButtons(self)
        self.left, self.right = QComboBox(), QComboBox()
        for box, side in ((self.left, "left"), (self.right, "right")):
            box.setAccessibleName(f"On the {side} map")
            box.setPlaceholderText("Choose…")
            box.setMinimumContentsLength(14)
            box.setSizeAdjustPolicy(box.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._top, foot = QHBoxLayout(), QHBoxLayout()
        self._top.addStretch()
        for widget in (text.plain_label("On the maps:"), self.left, text.plain_label("and")):
            self._top.addWidget(widget)
        self._top.addWidget(self.right)
        foot.addWidget(self.status, 1)
        foot.addLayout(self.groups.row)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 2, 6, 2)
        column.setSpacing(2)
        self._top.setSpacing(4)
        column.addLayout(self._top)
        column.addWidget(self.table, 1)
        column.addLayout(foot)
        self.groups.buttonToggled.connect(self.refresh)
        self.table.selectionModel().selectionChanged.connect(self.chosen_changed)
        self.table.clicked.connect(self._show_row)
        self.table.activated.connect(self._show_row)
        self.left.activated.connect(lambda number: self._show(number, self.right.currentIndex()))
        self.right.activated.connect(lambda number: self._show(self.left.currentIndex(), number))

    def add_actions(self, actions: Sequence[QAction]) -> None:
        for index, action in enumerate(actions):
            self._top.insertWidget(index, action_button(action))

    def chosen(self) -> int:
        """Return the number of the option that is selected, or 0 if none is."""
        rows = self.table.selectionModel().selectedRows()
        return rows[0].row() if rows and rows[0].row() < len(self._workspace.options.names) else 0

    def wanted_height(self) -> int:
        """Return the height at which every row shows, with room for one more option."""
        table = self.table
        rows = (self.model.rowCount() + 1) * table.verticalHeader().defaultSectionSize()
        around = self.sizeHint().height() - table.sizeHint().height() + 2 * table.frameWidth()
        return around + table.horizontalHeader().sizeHint().height() + rows

    def refresh(self, *_: object) -> None:
        workspace, options = self._workspace, self._workspace.options
        state = (
            options,
            workspace.unit,
            workspace.document.settings,
            self.groups.chosen,
            current_theme(),
        )
        if state != self._filled_for:
            chosen = self.chosen() if self.model.rowCount() == len(options.names) else 0
            self._filled_for = state
            self.model.fill(self.groups.chosen)
            for box in (self.left, self.right):
                box.clear()
                box.addItems(options.names)
            if chosen:
                self.table.selectRow(chosen)
        for box, number in zip(
            (self.left, self.right), workspace.shown_options or (0, -1), strict=True
        ):
            box.setCurrentIndex(number)
            box.setEnabled(any(options.results))
        warning = self._warning()
        style = f"background: {current_theme().warning}; padding: 1px 4px" if warning else ""
        if style != self.status.styleSheet():
            self.status.setStyleSheet(style)
        self.status.set_text(warning or self._caption())
        self.table.viewport().update()

    def _warning(self) -> str:
        options = self._workspace.options
        if self._workspace.options_are_stale:
            return (
                "Out of date: the base has changed. Solve all applies each option to the new base."
            )
        if not all(options.results):
            return "Not every option is solved yet."
        note = options.unfinished or ("" if options.has_margins else NO_MARGINS)
        return note and f"{note} Solve all searches further."

    def _caption(self) -> str:
        base = self._workspace.options.base_result
        objective = base.objective_name if base else ""
        return f"{objective}. Click an option to see it beside the base. ± is the search's margin."

    def _show_row(self, index: QModelIndex) -> None:
        if index.row():
            self._show(0, index.row())

    def _show(self, first: int, second: int) -> None:
        workspace = self._workspace
        if second < 0:  # Only the left one is chosen yet.
            second = 0 if first else 1
        elif first == second:  # Choosing the other map's option swaps the two.
            first, second = (workspace.shown_options or (1, 0))[::-1]
        if workspace.show_options(first, second):
            self.shown.emit()
        self.refresh()
