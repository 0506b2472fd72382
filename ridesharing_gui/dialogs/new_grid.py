"""Asking for the size of a new grid."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from solver import InputError, Scenario
from solver.model import check_count
from solver.studies import grid

from ..widgets import ErrorLabel, decimal_box, form, whole_box


class NewGridDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New grid")
        self.columns, self.rows = whole_box(8, 1, 10_000), whole_box(5, 1, 10_000)
        self.spacing = decimal_box(2, 0.01, 1000, " km")
        self.speed = decimal_box(50, 1, 1000, " km/h")
        self.error = ErrorLabel()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(
            form(
                ("&Columns", self.columns),
                ("&Rows", self.rows),
                ("&Spacing", self.spacing),
                ("S&peed", self.speed),
            )
        )
        layout.addWidget(self.error)
        layout.addWidget(buttons)
        self.setMinimumWidth(280)
        self.columns.setFocus()
        self.columns.selectAll()

    def accept(self) -> None:
        try:
            check_count("nodes", self.columns.value() * self.rows.value())
        except InputError as error:
            self.error.report(f"This grid is too large: {error}.")
        else:
            super().accept()

    def builder(self) -> Callable[[], Scenario]:
        """What builds the grid, on any thread."""
        km = self.spacing.value()
        minutes = round(km / self.speed.value() * 60, 6)
        return partial(grid, self.columns.value(), self.rows.value(), km, minutes)
