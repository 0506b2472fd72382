"""Asks for a scenario's periods, and for how much longer some roads take in them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QPushButton, QVBoxLayout, QWidget

from solver import InputError
from solver.analysis import listed
from solver.model import DAY, MOST_PERIODS, Period, check_periods, parse_clock, show

from ..document.period_edits import USUAL_PERIODS
from ..document.time_choice import ALL_DAY, OTHER_TIMES, Times
from ..document.values import clock_text
from ..text import counted, plain_label
from ..widgets import decimal_box, hbox, scrolling
from ..widgets.day_strip import DayStrip
from ..widgets.time_list import TimeList
from .questions import FormDialog

_ABOUT = (
    "In a period, a road may have another time, HOV lane and toll. Periods repeat every day, "
    "and must not overlap."
)


class PeriodRow(NamedTuple):
    """One period's editors, with the scenario's period that it began as, if any."""

    name: QLineEdit
    start: QLineEdit
    end: QLineEdit
    roads: QLabel
    remove: QPushButton
    original: Period | None

    @property
    def widgets(self) -> tuple[QWidget, ...]:
        return self.name, self.start, self.end, self.roads, self.remove

    def period(self) -> Period:
        """Read the period, or raise InputError. An end before the start is on the next day."""
        was = self.original
        name = was.id if was and was.id == self.name.text() else " ".join(self.name.text().split())
        if not name:
            raise InputError("A period has no name; each needs one.")
        if name in (ALL_DAY, OTHER_TIMES) and not (was and was.id == name):
            raise InputError(f"The name {show(name)} is in use on the switch; choose another.")
        if was and (self.start.text(), self.end.text()) == _hours(was):  # They may be rounded.
            return replace(was, id=name)
        try:
            start, end = (parse_clock(each.text()) for each in (self.start, self.end))
        except InputError as error:
            raise InputError(f"{name}: {error}.") from None
        if start == end or end - start > DAY:
            hours = f"{clock_text(start)} to {clock_text(end)}"
            raise InputError(f"{name} is from {hours}; it must last a while, and at most a day.")
        start, minutes = start % DAY, (end - start) % DAY or DAY
        return Period(name, start, start + minutes, extra=was.extra if was else {})


def _hours(period: Period) -> tuple[str, str]:
    is_next_day = period.to_minute > DAY and period.minutes < DAY
    return clock_text(period.from_minute), clock_text(period.to_minute - DAY * is_next_day)


class PeriodsDialog(FormDialog):
    """Edits the names and hours of the periods. Where there are none, it offers the usual set.

    `roads` counts the roads that have values of their own in each period.
    """

    def __init__(
        self, parent: QWidget, periods: Sequence[Period], roads: Mapping[str, int]
    ) -> None:
        strip, holder, note = DayStrip(), QWidget(), plain_label(wrap=True)
        add, usual = QPushButton("&Add a period"), QPushButton("Use the &usual set")
        about, table = plain_label(_ABOUT, wrap=True), scrolling(holder)
        super().__init__(parent, "Periods", about, strip, table, hbox(add, usual), note)
        self.strip, self.note, self.add, self.usual = strip, note, add, usual
        self._before, self._roads, self._table = periods, roads, table
        self.rows: list[PeriodRow] = []
        self._grid, column = QGridLayout(), QVBoxLayout(holder)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._grid)
        column.addStretch()
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(0, 1)
        for number, heading in enumerate(("Name", "From", "To", "Differs on" * bool(roads))):
            self._grid.addWidget(plain_label(heading, bold=True), 0, number)
        usual.setToolTip(listed([f"{p.id} {'–'.join(_hours(p))}" for p in USUAL_PERIODS]))
        for button, slot in ((add, self._add_new), (usual, self._use_usual)):
            button.setAutoDefault(False)
            button.clicked.connect(slot)
        table.verticalScrollBar().rangeChanged.connect(self._scroll_to_focus)
        self._list(periods or USUAL_PERIODS)
        self.resize(560, 220 + 26 * min(max(len(periods), 4), 12))

    def check(self) -> tuple[tuple[Period, ...], dict[str, str]]:
        """Return the periods, and for each that the scenario had, the id that it had there."""
        periods = [row.period() for row in self.rows]
        names = [period.id for period in periods]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise InputError(f"Two periods are called {show(twice)}; names must differ.")
        try:
            check_periods(periods)
        except InputError as error:
            raise InputError(f"{str(error)[0].upper()}{str(error)[1:]}.") from None
        sources = {n: r.original.id for n, r in zip(names, self.rows, strict=True) if r.original}
        if periods != list(self._before):
            periods.sort(key=lambda period: period.from_minute)
        return tuple(periods), sources

    def _list(self, periods: Sequence[Period]) -> None:
        for row in list(self.rows):
            self._remove(row)
        for period in periods:
            original = next((each for each in self._before if each.id == period.id), None)
            self._add(period, original)

    def _add(self, period: Period, original: Period | None) -> PeriodRow:
        count = self._roads.get(original.id, 0) if original else 0
        name, start, end = map(QLineEdit, (period.id, *_hours(period)))
        roads = plain_label(counted(count, "road") if count else "")
        row = PeriodRow(name, start, end, roads, QPushButton("Remove", autoDefault=False), original)
        for editor, label in ((name, "Name"), (start, "From"), (end, "To")):
            editor.setAccessibleName(label)
            editor.setCursorPosition(0)
            editor.textChanged.connect(self._preview)
            if editor is not name:
                editor.setFixedWidth(editor.fontMetrics().horizontalAdvance("00:00:00") + 14)
        row.remove.clicked.connect(partial(self._remove, row))
        line, last = self._grid.rowCount(), self.rows[-1].remove if self.rows else self._table
        for number, widget in enumerate(row.widgets):
            self._grid.addWidget(widget, line, number)
        order = last, name, start, end, row.remove
        for first, second in pairwise(order):
            self.setTabOrder(first, second)
        self.rows.append(row)
        self._preview()
        return row

    def _add_new(self) -> None:
        """Add an hour after the last period on the strip, ready to be named."""
        start = self.strip.periods[-1].to_minute % DAY if self.strip.periods else 420
        row = self._add(Period(f"Period {len(self.rows) + 1}", start, start + 60), None)
        row.name.setFocus()
        row.name.selectAll()

    def _scroll_to_focus(self) -> None:
        if focus := self.focusWidget():
            self._table.ensureWidgetVisible(focus)

    def _use_usual(self) -> None:
        self._list(USUAL_PERIODS)

    def _remove(self, row: PeriodRow, _checked: bool = False) -> None:
        self.rows.remove(row)
        for widget in row.widgets:
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        self._preview()

    def _preview(self) -> None:
        """Draw the day while it is valid, and say which roads' values would be lost."""
        self.error.report()
        self.add.setEnabled(len(self.rows) < MOST_PERIODS)
        with suppress(InputError):
            self.strip.show_periods(self.check()[0])
        kept = {row.original.id for row in self.rows if row.original}
        lost = [f"{n} ({counted(c, 'road')})" for n, c in self._roads.items() if n not in kept]
        self.note.setText(f"The roads' own values go with {listed(lost)}." if lost else "")
        self.note.setVisible(bool(lost))


class DelayDialog(FormDialog):
    """Asks how much longer some roads take, and in which periods."""

    def __init__(
        self, parent: QWidget, roads: str, periods: Sequence[Period], times: Times
    ) -> None:
        percent, choice = decimal_box(80, 0, 10_000, " %"), TimeList(whole_day=False)
        sentence = hbox(plain_label(roads), percent, plain_label("longer than usual in"))
        note = "HOV lanes keep their own time."
        if not periods:
            note += " These periods will be added; Map > Periods changes them."
        parts = sentence, choice, plain_label(note, wrap=True)
        super().__init__(parent, "Delay in a period", *parts)
        self.percent, self.choice = percent, choice
        self.periods = tuple(periods or USUAL_PERIODS)
        chosen = [time for time in times if time is not None]
        choice.show_times(self.periods, chosen or [self.periods[0].id])
        percent.setAccessibleName("Per cent longer")
        percent.setFocus()
        percent.selectAll()

    def check(self) -> None:
        if not self.choice.times:
            raise InputError("Tick at least one period.")
