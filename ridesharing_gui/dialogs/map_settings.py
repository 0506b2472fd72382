"""Holds the controls that say how a map's file is read: layer, coordinates, units and columns."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from solver import InputError
from solver.files.maps import (
    NO_WEEKDAY,
    UNIT_OPTIONS,
    WEEKDAYS,
    MapChoices,
    MapOptions,
    load_map_template,
    parse_class_codes,
    parse_direction_codes,
    save_map_template,
)
from solver.model import parse_hours

from ..widgets import decimal_box, form, hbox
from .choose_file import file_to_write, files_to_open

_UNIT_LABELS = {
    "length_unit": "&Length unit",
    "time_unit": "&Time unit",
    "speed_unit": "S&peed unit",
    "toll_unit": "T&oll unit",
}


class _KeyBox(QComboBox):
    """A column's key. The wheel scrolls the table around it, and does not change the key."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class MapSettings(QWidget):
    """Offers the settings that a map's format honours. `options` is what they last came to."""

    changed = Signal()
    failed = Signal(str)  # what is wrong with a setting; empty once nothing is

    def __init__(self, choices: MapChoices, folder: Path) -> None:
        super().__init__()
        self.options, self._folder = MapOptions(), folder
        self.keys: dict[str, _KeyBox] = {}  # by header
        self._chosen: dict[str, str | None] = {}  # the keys that the planner has set, by header
        self._choices, self._first_layer = choices, choices.layer
        self._create_times()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 0, 0)
        layout.addWidget(self._create_form(choices))
        if "columns" in choices.options:
            layout.addWidget(self._create_table(), 1)
            layout.addWidget(self._create_buttons())
        else:
            layout.addStretch()

    def _create_times(self) -> None:
        """Make the controls that the preview shows only for a file with times of day."""
        self.weekday, self.peak_hours = QComboBox(), QLineEdit()
        for day in WEEKDAYS:
            self.weekday.addItem(day.capitalize(), day)
        self.weekday.addItem("None: leave them out", NO_WEEKDAY)
        self.weekday.setCurrentIndex(self.weekday.findData(self.options.weekday))
        self.weekday.setToolTip("Lanes, tolls, closures and speeds are read as on this day")
        self.weekday.activated.connect(self.apply)
        self.peak_hours.setPlaceholderText("All day, or such as 07:00-09:00, 16:00-18:00")
        self.peak_hours.setToolTip("Outside these hours, traffic flows freely")
        self.peak_hours.editingFinished.connect(self.apply)

    def _create_form(self, choices: MapChoices) -> QWidget:
        self.layer, self.crs, self.codes = QComboBox(), QLineEdit(), QLineEdit()
        self.layer.addItems(choices.layers)
        self.layer.setCurrentText(choices.layer or "")
        self.layer.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.layer.activated.connect(self._change_layer)
        self.crs.setPlaceholderText("Automatic, or such as EPSG:2229")
        self.codes.setPlaceholderText("Automatic, or such as 2=both, 3=backward")
        self.codes.setToolTip("Each code is both, forward, backward or closed")
        self.classes = QLineEdit()
        self.classes.setPlaceholderText("Automatic, or such as 1-9=motorway")
        self.classes.setToolTip(
            "Each code or range is motorway, main, street, ferry, hov, connector or closed"
        )
        self.gap = decimal_box(self.options.snap_metres, 0, 100, " m")
        self.gap.setToolTip("The ends of lines that are this close are joined")
        self.gap.setKeyboardTracking(False)
        self.gap.valueChanged.connect(self.apply)
        for edit in (self.crs, self.codes, self.classes):
            edit.editingFinished.connect(self.apply)
        self.units = {option: QComboBox() for option in UNIT_OPTIONS}
        for option, box in self.units.items():
            box.addItem("Automatic", None)
            for unit in UNIT_OPTIONS[option].units:
                box.addItem("whole units" if unit == "whole" else unit, unit)
            box.activated.connect(self.apply)
        rows: dict[str, tuple[str, QWidget]] = {
            "layer": ("L&ayer", self.layer),
            "crs": ("&Coordinate system", self.crs),
            **{option: (_UNIT_LABELS[option], box) for option, box in self.units.items()},
            "direction_codes": ("D&irection codes", self.codes),
            "class_codes": ("Class co&des", self.classes),
            "snap_metres": ("&Gap to close", self.gap),
        }
        offered = choices.options - ({"layer"} if len(choices.layers) < 2 else set())
        return form(*(row for option, row in rows.items() if option in offered))

    def _create_table(self) -> QTableWidget:
        table = self.table = QTableWidget(0, 3)
        table.setAccessibleName("The columns")
        table.setHorizontalHeaderLabels(["Column", "For example", "Holds"])
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.layer.sizeHint().height() + 1)
        table.setEditTriggers(table.EditTrigger.NoEditTriggers)
        table.setSelectionMode(table.SelectionMode.NoSelection)
        table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        table.setTabKeyNavigation(False)
        table.setWordWrap(False)
        return table

    def _create_buttons(self) -> QWidget:
        self.save, self.load = QPushButton("&Save template…"), QPushButton("&Use template…")
        for button, run in ((self.save, self._save_template), (self.load, self._load_template)):
            button.setAutoDefault(False)
            button.setToolTip("A template remembers which column holds what")
            button.clicked.connect(partial(self._attempt, run))
        return hbox(self.save, self.load)

    def show_choices(self, choices: MapChoices) -> None:
        """Show the key that each column was read as. Those in use come first."""
        self._choices = choices
        if "columns" not in choices.options:
            return
        if {column.header for column in choices.columns} != self.keys.keys():
            self.keys.clear()
            self.table.setRowCount(0)
            self.table.setRowCount(len(choices.columns))
            for row, column in enumerate(sorted(choices.columns, key=lambda each: not each.key)):
                self.table.setItem(row, 0, QTableWidgetItem(column.header))
                self.table.setItem(row, 1, QTableWidgetItem(column.example))
                box = self.keys[column.header] = _KeyBox()
                box.setAccessibleName(f"Key of the column {column.header}")
                box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
                box.addItem("(not used)", None)
                for key in choices.keys:
                    box.addItem(key.replace("hov", "HOV"), key)
                box.activated.connect(partial(self._change_key, column.header))
                self.table.setCellWidget(row, 2, box)
        for column in choices.columns:
            box = self.keys[column.header]
            box.setCurrentIndex(box.findData(column.key) if column.key else 0)

    def apply(self, *_: object) -> bool:
        """Take up what the controls hold, and return whether it is valid."""
        try:
            layer = self.layer.currentText()
            options = MapOptions(
                **{option: box.currentData() for option, box in self.units.items()},
                crs=self.crs.text().strip() or None,
                layer=layer if layer and layer != self._first_layer else None,
                columns=dict(self._chosen),
                direction_codes=parse_direction_codes(self.codes.text()),
                class_codes=parse_class_codes(self.classes.text()),
                snap_metres=self.gap.value(),
                weekday=self.weekday.currentData(),
                peak_hours=tuple(parse_hours(self.peak_hours.text())),
            )
        except InputError as error:
            self.failed.emit(str(error)[:1].upper() + str(error)[1:])
            return False
        self.failed.emit("")
        if options != self.options:
            self.options = options
            self.changed.emit()
        return True

    def _change_layer(self, _: int) -> None:
        if self.layer.currentText() != (self.options.layer or self._first_layer):
            self._chosen.clear()
            self.keys.clear()
            self.table.setRowCount(0)
            self.apply()

    def _change_key(self, header: str, _: int) -> None:
        key = self.keys[header].currentData()
        others = {other: each for other, each in self._chosen.items() if not key or each != key}
        self._chosen = others | {header: key}
        self.apply()

    def _save_template(self) -> None:
        if path := file_to_write(self, "Save the template", self._folder, "columns"):
            save_map_template(
                path, {header: box.currentData() for header, box in self.keys.items()}
            )

    def _load_template(self) -> None:
        for path in files_to_open(self, "Use a template", self._folder):
            self._chosen = load_map_template(path, self._choices)
            self.apply()

    def _attempt(self, run: Callable[[], None], *_: object) -> None:
        try:
            run()
        except InputError as error:
            self.failed.emit(str(error))
