"""Defines the base of the dialogs that are forms, and asks one small question with it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from solver import InputError
from solver.analysis import LengthUnit

from ..widgets import ErrorLabel, LengthBox, form


class FormDialog(QDialog):
    """A form with OK and Cancel. OK shows the message instead, while `check` raises InputError."""

    def __init__(self, parent: QWidget, title: str, *parts: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)  # The manual can still be read.
        self.error, standard = ErrorLabel(), QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.ok = self.buttons.button(standard.Ok)
        layout = QVBoxLayout(self)
        for widget in (*parts, self.error, self.buttons):
            layout.addWidget(widget)
        self.setMinimumWidth(300)

    def check(self) -> object:
        return None

    def accept(self) -> None:
        try:
            self.check()
        except InputError as error:
            self.error.report(str(error))
        else:
            super().accept()

    def ask(self) -> bool:
        """Show it, and tell whether it was accepted. Read its values before the event loop runs."""
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted


def ask_distance(parent: QWidget, km: float, unit: LengthUnit) -> float | None:
    """Ask for the true distance between two points, and return it in km. Cancel gives None."""
    box = LengthBox(km, 0.01, 100_000, unit)
    dialog = FormDialog(parent, "Scale the picture", form(("The two points' true &distance", box)))
    box.setFocus()
    box.selectAll()
    return box.in_km() if dialog.ask() else None
