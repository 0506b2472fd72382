"""Edits the fields of one item or many in a form, which shows a bad value in place."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from solver import InputError

from ..document import Workspace
from ..document.fields import Field
from ..theme import current_theme
from .controls import ErrorLabel, form_layout


class _ChoiceBox(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Let the form scroll, as a turn of the wheel on the way past must not edit anything."""
        event.ignore()


class FieldForm(QWidget):
    """A form with an editor for each field, by id.

    `commit` gets each value that the planner enters, and may raise InputError.
    """

    def __init__(
        self,
        workspace: Workspace,
        fields: Sequence[Field],
        commit: Callable[[Field, str | bool], None],
    ) -> None:
        super().__init__()
        self._workspace, self._fields, self._commit = workspace, fields, commit
        self._layout = form_layout(self)
        self._items: Sequence[Any] = ()
        self.editors: dict[str, QLineEdit | QCheckBox | QComboBox] = {}
        self.errors: dict[str, ErrorLabel] = {}
        for field in fields:
            editor: QLineEdit | QCheckBox | QComboBox
            if field.is_flag:
                editor = QCheckBox()
                editor.clicked.connect(partial(self._tick, field, editor))
            elif field.choices:
                editor = _ChoiceBox(placeholderText="various")
                editor.addItems([answer or field.blank for answer in field.answers])
                editor.activated.connect(partial(self._choose, field))
            else:
                editor = QLineEdit()
                editor.editingFinished.connect(partial(self._finish_typing, field, editor))
            editor.setToolTip(field.tip)
            editor.setAccessibleName(field.label)
            self.editors[field.id], self.errors[field.id] = editor, ErrorLabel()
            self._layout.addRow(field.label, editor)
            self._layout.addRow(self.errors[field.id])

    def show_items(self, items: Sequence[Any]) -> None:
        self._items, context = items, self._workspace.field_context
        for field in self._fields:
            editor = self.editors[field.id]
            values = (field.read(context, item) for item in items)
            value = next(values, None)
            mixed = bool(items) and (value is None or any(other != value for other in values))
            value = None if mixed else value
            if isinstance(editor, QCheckBox):
                state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
                editor.setTristate(mixed)
                editor.setCheckState(Qt.CheckState.PartiallyChecked if mixed else state)
            elif isinstance(editor, QComboBox):
                editor.setCurrentIndex(-1 if mixed else editor.findText(value or field.blank))
            else:
                editor.setText(value or "")
                editor.setCursorPosition(0)
                editor.setPlaceholderText("various" if mixed else field.blank)
            self._report(field, "")

    def offer(self, field_id: str, is_shown: bool) -> None:
        """Show or hide a field's row."""
        self._layout.setRowVisible(self.editors[field_id], is_shown)

    def _tick(self, field: Field, editor: QCheckBox, *_: object) -> None:
        self._enter(field, editor.isChecked())

    def _choose(self, field: Field, index: int) -> None:
        self._enter(field, field.answers[index])

    def _finish_typing(self, field: Field, editor: QLineEdit) -> None:
        if editor.isModified():
            editor.setModified(False)
            self._enter(field, editor.text())

    def _enter(self, field: Field, value: str | bool) -> None:
        try:
            self._commit(field, value)
        except InputError as error:
            if field.is_flag or field.choices:
                self.show_items(self._items)
            self._report(field, str(error))
        else:
            self._report(field, "")

    def _report(self, field: Field, message: str) -> None:
        if message == self.errors[field.id].text():
            return
        self.errors[field.id].report(message)
        border = f"QLineEdit {{ border: 2px solid {current_theme().error} }}"
        self.editors[field.id].setStyleSheet(border if message else "")
