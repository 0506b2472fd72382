"""Holds the times of day that the map shows, and that the tools and the inspector edit."""

from collections.abc import Callable, Collection, Iterable, Sequence

from PySide6.QtCore import QObject, Signal

from solver.analysis import listed
from solver.model import Period, TimeOfDay, period_at, times_of_day

from .selection import Selection

ALL_DAY, OTHER_TIMES = "All day", "Other times"

Times = tuple[TimeOfDay, ...]  # Where there are none, it means all day.


def time_name(time: TimeOfDay) -> str:
    """Name a period, or the times between periods."""
    return OTHER_TIMES if time is None else time


def when_text(times: Times) -> str:
    """Word some times of day to follow a verb: "all day", or "in Morning peak"."""
    names = listed([time for time in times if time is not None])
    parts = [f"in {names}"] * bool(names) + ["between periods"] * (None in times)
    return " and ".join(parts) or "all day"


def time_at(periods: Sequence[Period], clock: float) -> TimeOfDay:
    """Return the time of day in which a clock time lies."""
    period = period_at(periods, clock)
    return period.id if period else None


class TimeChoice(QObject):
    """The chosen times of day, among the periods on view. In playback the clock decides."""

    changed = Signal()  # the periods on view, or the times

    def __init__(self, selection: Selection, periods: Callable[[], tuple[Period, ...]]) -> None:
        super().__init__(selection)
        self._selection, self._periods_on_view = selection, periods
        self._chosen: Collection[TimeOfDay] = ()
        self.periods: tuple[Period, ...] = ()
        self.times: Times = ()
        selection.clock_changed.connect(self.refresh)

    def choose(self, times: Iterable[TimeOfDay] = ()) -> None:
        """Choose some times of day, or with none all day. It ends any playback."""
        self._chosen = set(times)
        self._selection.set_clock(None)
        self.refresh()

    def toggle(self, time: TimeOfDay) -> None:
        self.choose({*self.times} ^ {time})

    def step(self, steps: int) -> None:
        """Go on round the day, with all day between its last time and its first."""
        choices: list[Times] = [(), *((time,) for time in times_of_day(self.periods))]
        self.choose(choices[(choices.index(self.times[:1]) + steps) % len(choices)])

    def refresh(self, *_: object) -> None:
        """Follow the clock, and let go of the periods that are no longer on view."""
        periods, clock = self._periods_on_view(), self._selection.clock
        times: Times = ()
        if not periods:
            self._chosen = ()
        elif clock is not None:
            times = (time_at(periods, clock),)
        else:
            times = self._chosen = tuple(t for t in times_of_day(periods) if t in self._chosen)
        if (periods, times) != (self.periods, self.times):
            self.periods, self.times = periods, times
            self.changed.emit()
