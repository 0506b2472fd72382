"""The planner's own choices, which are remembered and are no part of a scenario."""

from PySide6.QtCore import QObject, QSettings, Signal

from ..text import Lengths


class Preferences(QObject):
    """Each is on or off."""

    changed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        names = "miles", "snap", "solve_as_i_edit"
        self._values = {name: bool(QSettings().value(name, False, bool)) for name in names}
        Lengths.use_miles(self["miles"])

    def __getitem__(self, name: str) -> bool:
        return self._values[name]

    def toggle(self, name: str) -> None:
        self._values[name] = not self._values[name]
        QSettings().setValue(name, self._values[name])
        Lengths.use_miles(self["miles"])
        self.changed.emit(name)
