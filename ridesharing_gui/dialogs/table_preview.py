"""Previews a table of trips before it is imported."""

from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QWidget

from solver import InputError
from solver.files.tables import (
    KEYS,
    ImportedTrips,
    Places,
    Table,
    TableError,
    TripOptions,
    choices_of,
    import_trips,
    load_template,
    match_columns,
    read_trip_table,
    save_template,
    trip_noun,
)

from ..widgets.summary_box import SummaryBox
from .choose_file import file_to_write, files_to_open
from .latest_work import LatestWork
from .questions import FormDialog
from .staff_options import StaffOptions
from .table_grid import TableGrid
from .table_options import TableOptions, labelled

_FAULTS_SHOWN = 500


class Trial(NamedTuple):
    """Each column's key, and the trips or the faults that an import would give."""

    keys: list[str | None]
    outcome: ImportedTrips | InputError


def try_import(
    table: Table,
    kind: str,
    places: Places,
    chosen: dict[int, str | None],
    options: TripOptions,
) -> Trial:
    """Import a table for its preview. It is slow for a large one, and may run on any thread."""
    keys = [column.key for column in match_columns(kind, table, places, chosen)]
    try:
        return Trial(keys, import_trips(places.scenario, table, kind, places, chosen, options))
    except InputError as error:
        return Trial(keys, error)


class TablePreview(FormDialog):
    """Shows what each column became, the first trip as understood, and the warnings or faults.

    `imported` is what the present choices give, or None while they give a fault or are still
    being worked out. `first` is the trial with no choices made. `workplace` is suggested for a
    staff list that names none.
    """

    imported: ImportedTrips | None = None

    def __init__(
        self,
        parent: QWidget,
        path: Path,
        table: Table,
        kind: str,
        places: Places,
        first: Trial,
        workplace: str = "",
    ) -> None:
        self._path, self._table, self._places = path, table, places
        self._chosen: dict[int, str | None] = {}  # the keys that the planner set, by column
        self._chosen_sheet: str | None = None
        self._offered: set[str] = set()  # A control stays once its use has removed its cause.
        self._applied: TripOptions | None = TripOptions()
        self._is_reading = False
        self.grid, self.options = TableGrid(), TableOptions()
        self.first_trip = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.notes = SummaryBox("Summary, warnings and faults")
        names = [node.name for node in places.scenario.nodes if node.name]
        self.staff, self._workplace = StaffOptions(names), workplace
        parts = self._top_row(kind), self.grid, self.staff, self.options, self.first_trip
        super().__init__(parent, f"Import {path.name}", *parts, self.notes)
        self.work = LatestWork(self)
        self.finished.connect(self.work.close)
        self.ok.setText("Import")
        for text, run in (("&Save template…", self._save), ("&Use template…", self._load)):
            button = self.buttons.addButton(text, self.buttons.ButtonRole.ResetRole)
            button.setToolTip("A template remembers which column holds what")
            button.setAutoDefault(False)
            button.clicked.connect(run)
        # While Import is disabled, Return must not fall to Cancel.
        self.buttons.button(self.buttons.StandardButton.Cancel).setAutoDefault(False)
        self.ok.setDefault(True)
        self.kind.activated.connect(self._change_kind)
        self.sheet.activated.connect(self._change_sheet)
        self.replacing.toggled.connect(self._convert)
        self.options.changed.connect(self._convert)
        self.staff.changed.connect(self._convert_if_changed)
        self.grid.key_chosen.connect(self._choose_key)
        self._show_table(table, {})
        self._show_trial(first)
        self.resize(1100, 640)

    @property
    def chosen_kind(self) -> str:
        """What the rows are imported as: "drivers", "requests" or "people"."""
        return str(self.kind.currentData())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Return in one of the options applies it, and does not import before it has been seen."""
        is_return = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        focus = self.focusWidget()
        if is_return and (self.options.isAncestorOf(focus) or self.staff.isAncestorOf(focus)):
            self._convert()
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        """Close, unless an option was typed and has yet to be applied and shown."""
        self.options.width_box.interpretText()
        self._convert_if_changed()
        if self.imported:
            super().accept()

    def _choices(self) -> TripOptions:
        options = self.options.options(replacing=self.replacing.isChecked())
        if self.chosen_kind == "people":
            return replace(options, **self.staff.values())
        return replace(options, detour=self.staff.detour.value())

    def _convert_if_changed(self) -> None:
        with suppress(InputError):  # Converting shows it.
            if self._choices() == self._applied:
                return
        self._convert()

    def _top_row(self, kind: str) -> QWidget:
        self.kind, self.sheet = QComboBox(), QComboBox()
        for each in KEYS:
            self.kind.addItem("A staff list" if each == "people" else each.capitalize(), each)
        self.kind.setCurrentIndex(self.kind.findData(kind))
        self.sheet.addItems(self._table.sheets)
        self.replacing = QCheckBox("&Replace those that the scenario has")
        row, sheets = QWidget(), labelled("Shee&t", self.sheet)
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(16)
        for widget in (labelled("Import &as", self.kind), sheets, self.replacing):
            layout.addWidget(widget)
        layout.addStretch()
        sheets.setVisible(bool(self._table.sheets))
        return row

    def _show_table(self, table: Table, template: dict[str, str | None]) -> None:
        self._table, self._chosen = table, choices_of(template, table.headers)
        self._offered &= {"time_zone"}  # It may hold a mistyped zone, which must stay in view.
        self.grid.show_table(table, KEYS[self.chosen_kind])
        self.sheet.setCurrentText(table.sheet or "")

    def _read_again(self, sheet: str | None, template: dict[str, str | None]) -> None:
        def done(future: Future[Table]) -> None:
            self.grid.setEnabled(True)
            self._is_reading = False
            try:
                self._show_table(future.result(), template)
            except InputError as error:
                self._chosen_sheet = sheet and self._table.sheet
                self._show_table(self._table, {})
                self.error.report(str(error))
            self._convert()

        self.error.report()
        self.grid.setEnabled(False)
        self._is_reading = True
        kind = self.chosen_kind
        self._start(
            partial(read_trip_table, self._path, kind, self._places, None, template, sheet), done
        )

    def _change_kind(self) -> None:
        self._read_again(self._chosen_sheet, {})

    def _change_sheet(self) -> None:
        self._chosen_sheet = self.sheet.currentText()
        self._read_again(self._chosen_sheet, {})

    def _choose_key(self, column: int) -> None:
        self._chosen[column] = self.grid.keys[column].currentData()
        self._convert()

    def _convert(self, *_: object) -> None:
        if self._is_reading:  # The new table is converted once it is there.
            return
        try:
            self._applied = self._choices()
        except InputError as error:
            self.work.drop()
            self._applied = None
            self._show_trial(Trial([box.currentData() for box in self.grid.keys], error))
            return
        arguments = self._table, self.chosen_kind, self._places, dict(self._chosen), self._applied
        self._start(partial(try_import, *arguments), lambda done: self._show_trial(done.result()))

    def _start(self, work: Callable[[], Any], done: Callable[[Future[Any]], None]) -> None:
        self.imported = None
        self.ok.setEnabled(False)
        self.first_trip.setText("Reading the rows…")
        self.work.start(work, done)

    def _show_trial(self, trial: Trial) -> None:
        kind, outcome = self.chosen_kind, trial.outcome
        self.grid.show_keys(trial.keys)
        lists = ("drivers", "requests") if kind == "people" else (kind,)
        self.replacing.setEnabled(any(getattr(self._places.scenario, each) for each in lists))
        if isinstance(outcome, InputError):
            self.imported = None
            self._offered |= outcome.options if isinstance(outcome, TableError) else set()
            lines = [line[:1].upper() + line[1:] for line in str(outcome).splitlines()]
            more = [f"And {len(lines) - _FAULTS_SHOWN:,} more."] * (len(lines) > _FAULTS_SHOWN)
            self.notes.show_lines([*lines[:_FAULTS_SHOWN], *more], is_error=True)
        else:
            self.imported = outcome
            self._offered |= outcome.options
            *details, count = outcome.summary
            warnings = (f"Warning: {each}" for each in outcome.warnings)
            columns = f"Columns: {'; '.join(outcome.columns)}."
            self.notes.show_lines([count, *warnings, *details, columns])
            self.first_trip.setText(f"First {trip_noun(kind)}: {outcome.first_trip}.")
        self.first_trip.setVisible(self.imported is not None)
        self.options.offer_only(self._offered)
        self._offer_staff_options()
        self.ok.setEnabled(self.imported is not None)

    def _offer_staff_options(self) -> None:
        if self.chosen_kind != "people":
            self.staff.offer_only(self._offered & {"detour"})
            return
        self.staff.offer_only(self._offered | {"wait", "parking_cost"})
        if "workplace" in self._offered and self._workplace:
            self.staff.workplace.setText(self._workplace)
            self._workplace = ""

    def _save(self) -> None:
        if path := file_to_write(self, "Save the template", self._path.parent, "columns"):
            keys = [box.currentData() for box in self.grid.keys]
            self._report(lambda: save_template(path, self._table.headers, keys))

    def _load(self) -> None:
        if paths := files_to_open(self, "Use a template", self._path.parent):
            sheet, kind = self._chosen_sheet, self.chosen_kind
            self._report(lambda: self._read_again(sheet, load_template(paths[0], kind)))

    def _report(self, work: Callable[[], None]) -> None:
        try:
            self.error.report()
            work()
        except InputError as error:
            self.error.report(str(error))
