"""Asks which carpools to print, and which of the staff list's columns their pages may show."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QRadioButton, QWidget

from .. import text
from .questions import FormDialog


class PrintCarpoolsDialog(FormDialog):
    """Offers all the carpools or the `selected` ones. No column is printed unless it is ticked."""

    def __init__(self, parent: QWidget, count: int, selected: int, columns: Sequence[str]) -> None:
        self.everything = QRadioButton(f"&All: {text.counted(count, 'page')}, one for each carpool")
        self.selected = QRadioButton(
            f"Those of the &selected people: {text.counted(selected, 'page')}"
        )
        self.everything.setChecked(True)
        self.selected.setEnabled(bool(selected))
        self.columns = QListWidget()
        self.columns.setAccessibleName("Columns to print")
        for column in columns:
            QListWidgetItem(column, self.columns).setCheckState(Qt.CheckState.Unchecked)
        self.columns.setFixedHeight(min(len(columns), 6) * self.columns.sizeHintForRow(0) + 6)
        label = text.plain_label("Also print, for everyone in the carpool to see:")
        parts = (label, self.columns) if columns else ()
        super().__init__(parent, "Print the carpools", self.everything, self.selected, *parts)
        self.ok.setText("Save PDF…")

    def chosen_columns(self) -> list[str]:
        """List the columns that are ticked."""
        items = map(self.columns.item, range(self.columns.count()))
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]
