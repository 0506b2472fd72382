"""Offers what holds for everyone in a table of people or drivers, where the table does not say."""

from collections.abc import Collection, Sequence
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QGridLayout, QLabel, QLineEdit, QWidget

from solver import InputError
from solver.files.tables import TripOptions
from solver.model import DAY, ROLES, parse_clock

from ..widgets import decimal_box, int_box

_COLUMNS = 4
_PAUSE_MS = 600  # in typing, after which the preview follows


class StaffOptions(QWidget):
    """A grid of controls for the fields of `TripOptions` that stand in for empty cells."""

    changed = Signal()

    def __init__(self, place_names: Sequence[str], workplace: str = "") -> None:
        super().__init__()
        usual = TripOptions()
        self.workplace = QLineEdit(workplace, placeholderText="A place's name, or 39.29, -76.61")
        completer = QCompleter(list(place_names), self.workplace)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.workplace.setCompleter(completer)
        self.workplace.setToolTip("A place that is selected on the map is filled in for you")
        self.work_start = QLineEdit(placeholderText="such as 08:30")
        self.work_end = QLineEdit(placeholderText="none: no trip home")
        self.role = QComboBox()
        self.role.addItems(ROLES)
        self.role.setCurrentText(usual.role)
        self.seats = int_box(usual.seats, 1, 99)
        self.detour = decimal_box(usual.detour, 0, DAY, " min")
        self.detour.setToolTip("How much longer than driving alone anyone's trip may take")
        self.wait = decimal_box(usual.wait, 0, DAY, " min")
        self.wait.setToolTip("Spare time in each trip's hours, besides the drive and the detour")
        self.parking_cost = decimal_box(usual.parking_cost, 0, 1e6, " a car")
        self.parking_cost.setToolTip("For a day, in the weights' units: 1 is as much as a km")
        self._rows: dict[str, tuple[QLabel, QWidget]] = {}
        for name, words in (
            ("workplace", "Work&place"),
            ("work_start", "Work starts"),
            ("work_end", "Work &ends"),
            ("role", "Role"),
            ("seats", "Seats, with the driver's"),
            ("detour", "Longest &detour"),
            ("wait", "Spare time"),
            ("parking_cost", "Parkin&g"),
        ):
            label, control = self._rows[name] = QLabel(words, self), getattr(self, name)
            label.setBuddy(control)
            control.setParent(self)
            control.setAccessibleName(words.replace("&", ""))
        self._heading = QLabel("For everyone whose row does not say:", self)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.addWidget(self._heading, 0, 0, 1, 2 * _COLUMNS)
        for column in range(_COLUMNS):
            self._grid.setColumnStretch(2 * column + 1, 1 if column else 3)
        self._offered: list[str] | None = None
        pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        pause.timeout.connect(self.changed)
        for editor in (self.workplace, self.work_start, self.work_end):
            editor.textChanged.connect(lambda _: pause.start())
        for box in (self.seats, self.detour, self.wait, self.parking_cost):
            box.valueChanged.connect(lambda _: pause.start())
        self.role.activated.connect(self.changed)
        self.offer_only(())

    def values(self) -> dict[str, Any]:
        """Return the choices by their fields. A time that cannot be read raises InputError."""
        return {
            "workplace": self.workplace.text().strip() or None,
            "work_start": _time("Work starts", self.work_start),
            "work_end": _time("Work ends", self.work_end),
            "role": self.role.currentText(),
            "seats": self.seats.value(),
            "detour": self.detour.value(),
            "wait": self.wait.value(),
            "parking_cost": self.parking_cost.value(),
        }

    def offer_only(self, names: Collection[str]) -> None:
        """Show the controls of these fields, with no gaps between them, and hide the others."""
        offered = [name for name in self._rows if name in names]
        if offered == self._offered:
            return
        self._offered = offered
        for name, widgets in self._rows.items():
            for side, widget in enumerate(widgets):
                self._grid.removeWidget(widget)
                widget.setVisible(name in offered)
                if name in offered:
                    row, column = divmod(offered.index(name), _COLUMNS)
                    self._grid.addWidget(widget, row + 1, 2 * column + side)
        self.setVisible(bool(offered))


def _time(label: str, editor: QLineEdit) -> float | None:
    try:
        return parse_clock(editor.text()) if editor.text().strip() else None
    except InputError as error:
        raise InputError(f"{label}: {error}") from None
