"""Previews a map before it is imported."""

import re
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from solver.files import Imported
from solver.files.maps import TIME_OPTIONS, Guesses, MapChoices
from solver.model import MOST_ITEMS
from solver.studies import Demand

from ..widgets import decimal_box, int_box
from ..widgets.summary_box import SummaryBox
from .map_settings import MapSettings
from .questions import FormDialog

PICTURE_SIZE = 640, 290


class MapPreview(FormDialog):
    """Shows a map's picture and summary, beside how it is read and what its file does not say.

    Its owner reads the file again whenever `settings` change, and hands in what comes of that.
    """

    def __init__(self, parent: QWidget, path: Path, choices: MapChoices) -> None:
        self.picture, self.notes = QLabel(), SummaryBox("Summary")
        self.picture.setMinimumSize(*PICTURE_SIZE)
        self.picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.settings = MapSettings(choices, path.parent)
        self._create_questions()
        body = QWidget()
        grid, side = QGridLayout(body), QVBoxLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.picture, 0, 0)
        grid.addWidget(self.notes, 1, 0)
        has_settings = bool(choices.options - TIME_OPTIONS)
        if has_settings:
            grid.addWidget(self.settings, 0, 1, 3, 1)
            grid.setColumnStretch(1, 1)
        grid.addLayout(side, 2, 0)
        grid.setRowStretch(1, 1)
        for each in (self._weekday, self._peak, self._tolls, self._hov, self._trips):
            side.addWidget(each)
            each.hide()
        super().__init__(parent, f"Import {path.name} as a new project", body)
        self.settings.failed.connect(self.error.report)
        self.ok.setText("Import")
        # While Import is disabled, Return in a setting must not fall to Cancel.
        self.buttons.button(self.buttons.StandardButton.Cancel).setAutoDefault(False)
        self.ok.setDefault(True)
        self.ok.setFocus()
        self.resize(1100 if has_settings else self.sizeHint().width(), 660)

    def _create_questions(self) -> None:
        usual = Guesses()
        self.fee = decimal_box(usual.toll_per_km, 0, 10_000)
        self.free = int_box(1, 1, 99, " people")
        self.free.setSpecialValueText("never")
        self.saving = decimal_box(usual.hov_saving, 0, 100, "% of the time")
        self.people = int_box(usual.hov_people, 2, 99, " people")
        self.requests = int_box(100, 0, MOST_ITEMS["requests"])
        self.drivers = int_box(25, 0, MOST_ITEMS["drivers"])
        self._weekday = _pair(("Da&y of the week", self.settings.weekday))
        self._peak = _pair(("Congested &when", self.settings.peak_hours))
        self._tolls = _pair(("Toll for &each km", self.fee), ("&Free from", self.free))
        self._hov = _pair(
            ("An &HOV lane saves", self.saving), ("People &needed, if unmarked", self.people)
        )
        self._trips = _pair(("&Requests from its flows", self.requests), ("&Drivers", self.drivers))

    def show_busy(self) -> None:
        """Show that the file is being read again."""
        self.ok.setEnabled(False)
        self.picture.setEnabled(False)
        self.notes.show_lines(["Reading…"])

    def show_map(self, imported: Imported, picture: QPixmap) -> None:
        """Show a map, with its warnings straight after the first line of its summary."""
        asked = Guesses().summary(imported.lacks)
        rest = [
            line
            for line in imported.summary[1:]
            if line not in asked and not any(each.startswith(line) for each in imported.warnings)
        ]
        lines = [imported.summary[0], *(f"Warning: {each}" for each in imported.warnings), *rest]
        self.notes.show_lines(list(map(without_flags, lines)))
        self.picture.setEnabled(True)
        self.picture.setPixmap(picture)
        self._weekday.setVisible("weekday" in imported.options)
        self._peak.setVisible("peak_hours" in imported.options)
        self._tolls.setVisible("toll" in imported.lacks)
        self._hov.setVisible("hov" in imported.lacks)
        self._trips.setVisible(imported.flows is not None)
        self.ok.setEnabled(True)

    def show_error(self, message: str) -> None:
        """Show why the file gives no map with the present settings."""
        self.notes.show_lines([without_flags(message[:1].upper() + message[1:])], is_error=True)
        self.picture.setText("No map can be read with these settings.")
        self.ok.setEnabled(False)

    def accept(self) -> None:
        """Close, unless something that was typed has yet to be applied and shown."""
        if self.settings.apply() and self.ok.isEnabled():
            super().accept()

    def guesses(self) -> Guesses:
        """Return the answers about tolls and HOV lanes."""
        return Guesses(
            toll_per_km=self.fee.value(),
            toll_free_from=self.free.value() if self.free.value() > 1 else None,
            hov_saving=self.saving.value(),
            hov_people=self.people.value(),
        )

    def demand(self) -> Demand | None:
        """Return the trips to draw from the map's own flows, if it has any and some are wanted."""
        wanted = Demand(requests=self.requests.value(), drivers=self.drivers.value())
        return wanted if not self._trips.isHidden() and wanted.requests + wanted.drivers else None


def _pair(*rows: tuple[str, QWidget]) -> QWidget:
    """Put two labelled boxes side by side, so that they line up with the other pairs."""
    holder = QWidget()
    grid = QGridLayout(holder)
    grid.setContentsMargins(0, 0, 0, 0)
    for column, (text, box) in enumerate(rows):
        label = QLabel(text)
        label.setBuddy(box)
        label.setMinimumWidth(label.fontMetrics().horizontalAdvance("Requests from its flows "))
        box.setAccessibleName(text.replace("&", ""))
        box.setMinimumWidth(box.fontMetrics().horizontalAdvance("0") * 18)
        grid.addWidget(label, 0, 2 * column)
        grid.addWidget(box, 0, 2 * column + 1)
    grid.setColumnStretch(1, len(rows) == 1)
    return holder


def without_flags(text: str) -> str:
    """Drop the command's options from a sentence, as the dialog has a control for each."""
    return re.sub(r" \(--[a-z, -]+\)", "", text)
