"""Previews a table of speeds or times by road and period before it is imported."""

from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from solver import InputError, Scenario
from solver.files import Imported
from solver.files.maps import SPEED_TABLE_UNITS, SpeedOptions, import_speeds
from solver.model import parse_hours

from ..text import plain_label
from ..widgets import form
from ..widgets.summary_box import SummaryBox
from .latest_work import LatestWork
from .map_preview import without_flags
from .questions import FormDialog

_ABOUT = (
    "Each row names a road by its id, its two ends or its name. The table has a column for each "
    "period, or else one column of periods and one of speeds or times."
)


class SpeedsPreview(FormDialog):
    """Shows what a table would do to the roads. `imported` is that, or None after a fault."""

    imported: Imported | None = None

    def __init__(self, parent: QWidget, path: Path, scenario: Scenario) -> None:
        self._path, self._scenario = path, scenario
        self._applied: SpeedOptions | None = None
        self.unit, self.periods = QComboBox(), QLineEdit()
        self.unit.addItem("As the table says", None)
        for unit in SPEED_TABLE_UNITS:
            self.unit.addItem(unit, unit)
        self.periods.setPlaceholderText("Such as AM=07:00-09:00, PM=16:00-18:00")
        self.periods.setToolTip("Needed only for names that are not the scenario's own periods")
        self.notes = SummaryBox("Summary, warnings and faults")
        rows = form(("&Unit of the values", self.unit), ("&Hours of its periods", self.periods))
        about = plain_label(_ABOUT, wrap=True)
        super().__init__(parent, f"Import {path.name}", about, rows, self.notes)
        self.work = LatestWork(self)
        self.finished.connect(self.work.close)
        self.ok.setText("Import")
        # While Import is disabled, Return must not fall to Cancel.
        self.buttons.button(self.buttons.StandardButton.Cancel).setAutoDefault(False)
        self.ok.setDefault(True)
        self.unit.activated.connect(self._read)
        self.periods.editingFinished.connect(self._read)
        self.resize(680, 400)
        self._read()

    def accept(self) -> None:
        """Close, unless hours were typed and have yet to be applied and shown."""
        self._read()
        if self.imported:
            super().accept()

    def _read(self, *_: object) -> None:
        try:
            periods = tuple(parse_hours(self.periods.text()))
        except InputError as error:
            self.work.drop()
            self._applied = None
            self._show_lines([str(error)], is_error=True)
            return
        options = SpeedOptions(unit=self.unit.currentData(), periods=periods)
        if options != self._applied:
            self._applied = options
            self._show_lines(["Reading…"])
            self.work.start(partial(import_speeds, self._scenario, self._path, options), self._show)

    def _show(self, future: Future[Imported]) -> None:
        try:
            imported = future.result()
        except InputError as error:
            self._show_lines([str(error).removeprefix(f"{self._path}: ")], is_error=True)
            return
        *details, count = imported.summary
        self._show_lines([count, *(f"Warning: {each}" for each in imported.warnings), *details])
        self.imported = imported
        self.ok.setEnabled(True)

    def _show_lines(self, lines: list[str], *, is_error: bool = False) -> None:
        self.imported = None
        self.ok.setEnabled(False)
        shown = [without_flags(line[:1].upper() + line[1:]) for line in lines]
        self.notes.show_lines(shown, is_error=is_error)
