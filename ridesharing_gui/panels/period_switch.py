"""Offers the times of day above the map, if the scenario has periods."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMenu, QToolBar, QToolButton, QWidget

from solver.model import Period, hours_of, times_of_day

from .. import text
from ..document import Workspace
from ..document.time_choice import ALL_DAY, Times, time_name
from ..widgets import action_button
from ..widgets.controls import CHECKED_STYLE

_MOST_WITH_HOURS = 4  # With more periods, their hours are only in the tips.
_LONGEST_NAME = 130  # pixels
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class PeriodSwitch(QWidget):
    """Holds a button for all day, one for each period, and one for the other times."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._choice = workspace.time_choice
        self._periods: tuple[Period, ...] = ()
        self.choices: dict[Times, QAction] = {}
        self.bar = QToolBar()  # It puts the buttons that do not fit in a menu.
        self.bar.setAccessibleName("Time of day")
        self.bar.setStyleSheet(f"QToolBar {{ border: none; padding: 0 }} {CHECKED_STYLE}")
        self.colouring = QToolButton()
        self.colouring.setText("Colour roads ")
        self.colouring.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.colouring.setMenu(QMenu(self))
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(4, 1, 4, 1)
        self._layout.setSpacing(2)
        self._layout.addWidget(self.bar, 1)
        self._layout.addWidget(self.colouring)
        self._choice.changed.connect(self._refresh)

    def add_actions(self, colourings: Iterable[QAction], edit: QAction) -> None:
        self.colouring.menu().addActions(list(colourings))
        self._layout.addWidget(action_button(edit))

    def _refresh(self) -> None:
        if self._periods != self._choice.periods:
            self._periods = self._choice.periods
            self._create_buttons()
        chosen = self._choice.times
        for times, action in self.choices.items():
            action.setChecked(times[0] in chosen if times else not chosen)

    def _create_buttons(self) -> None:
        self.bar.clear()
        for action in self.choices.values():
            action.deleteLater()
        self.choices = {}
        self._add((), ALL_DAY, "Show every lane and toll, and edit the roads for the whole day")
        for time in times_of_day(self._periods):
            name, hours = time_name(time), ", ".join(hours_of(self._periods, [time]))
            label = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _LONGEST_NAME)
            if time is not None and len(self._periods) <= _MOST_WITH_HOURS:
                label += f"  {hours}"
            tip = f"{name}: {hours}\nShow and edit the roads as they are then. Shift adds more."
            self._add((time,), label, tip)

    def _add(self, times: Times, label: str, tip: str) -> None:
        action = self.choices[times] = QAction(text.menu_text(label), self, checkable=True)
        action.setIconText(text.menu_text(label))
        action.setToolTip(text.tooltip(tip))
        action.triggered.connect(partial(self._choose, times))
        self.bar.addAction(action)

    def _choose(self, times: Times, _checked: bool = False) -> None:
        if times and QApplication.keyboardModifiers() & _ADDING:
            self._choice.toggle(times[0])
        else:
            self._choice.choose(times)
        self._refresh()  # Qt has toggled the button, even if the choice is as it was.
