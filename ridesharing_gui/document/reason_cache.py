"""Keeps the reasons why drivers who offered to ride still drive, which are found on demand."""

from collections.abc import Callable
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal

from solver.analysis import DrivingReasons

from .result import Result

PENDING = "Finding out why…"

_BATCH = 8  # reasons that one job finds, so that a table fills as it is read


class ReasonCache(QObject):
    """Views ask it for a reason, and whoever listens to `wanted` runs the work of `take_work`."""

    wanted = Signal()
    found = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._reasons: WeakKeyDictionary[Result, dict[str, str]] = WeakKeyDictionary()
        self._finders: WeakKeyDictionary[Result, DrivingReasons] = WeakKeyDictionary()
        self._queue: list[tuple[Result, str]] = []

    def reason(self, result: Result, driver: str) -> str:
        """Return why a driver drives, or `PENDING`. It is empty if they had no other choice."""
        if result.violations or not (driver in result.journeys and result.drivers[driver].may_ride):
            return ""
        known = self._reasons.setdefault(result, {})
        if driver not in known:
            known[driver] = PENDING
            self._queue.append((result, driver))
            self.wanted.emit()
        return known[driver]

    def take_work(self) -> Callable[[], list[tuple[Result, str, str]]] | None:
        """Return a function that finds the reasons last asked for, to be run on one thread."""
        batch, self._queue = self._queue[-_BATCH:], self._queue[:-_BATCH]

        def work() -> list[tuple[Result, str, str]]:
            return [(result, name, self._finder(result).reason(name)) for result, name in batch]

        return work if batch else None

    def store(self, reasons: list[tuple[Result, str, str]]) -> None:
        """Keep what the work found."""
        for result, name, reason in reasons:
            self._reasons[result][name] = reason
        self.found.emit()

    def _finder(self, result: Result) -> DrivingReasons:
        if result not in self._finders:
            journeys = result.journeys.values()
            self._finders[result] = DrivingReasons(result.drive_alone, result.plan, journeys)
        return self._finders[result]
