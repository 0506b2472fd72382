"""All that a window shows: the document, the selection, and the latest plan."""

from PySide6.QtCore import QObject, Signal

from .document import Document
from .result import Result
from .selection import Selection


class Workspace(QObject):
    result_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.selection = Selection(self)
        self.result: Result | None = None
        self.previous: Result | None = None
        self.document.changed.connect(self.selection.follow)
        self.document.replaced.connect(self._start_afresh)

    @property
    def out_of_date(self) -> bool:
        return self.result is not None and self.result.revision != self.document.revision

    def show(self, result: Result | None) -> None:
        self.previous, self.result = self.result if result else None, result
        if result is None:
            self.selection.set_hours(None)
        self.result_changed.emit()

    def _start_afresh(self) -> None:
        self.selection.choose()
        self.show(None)
