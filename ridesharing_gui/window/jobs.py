"""Work off the window's thread, with progress and Stop."""

import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

# macOS gives a thread 512 kB, which Numba overflows if it has to compile there.
_STACK_BYTES = 32 * 1024 * 1024


class Job(QThread):
    progressed = Signal(str, float)  # what is happening, and the share done or -1
    offered = Signal(object)  # something to be called on the window's thread

    def __init__(
        self, work: Callable[["Job"], Any], done: Callable[[Any], None], parent: QObject
    ) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self.done = done
        self.outcome: Any = None
        self.error: Exception | None = None
        self.stop_asked = threading.Event()
        self.abandoned = False
        self._work = work

    def report(self, text: str, share: float | None = None) -> None:
        """Pass on progress, or unwind the work if nobody is waiting for it."""
        if self.abandoned:
            raise CancelledError
        self.progressed.emit(text, -1 if share is None else share)

    def offer(self, show: Callable[[], object]) -> None:
        """It is called on the window's thread, unless the job has been abandoned by then."""
        self.offered.emit(show)

    def run(self) -> None:
        try:
            self.outcome = self._work(self)
        except Exception as error:
            self.error = error


class Jobs(QObject):
    """Runs one job at a time. A job that is abandoned winds down unheard."""

    busy_changed = Signal(bool)
    progressed = Signal(str, float)
    failed = Signal(str, object)  # the job's headline for a failure, and the exception

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: Job | None = None
        self._failure = ""
        self._keeps_outcome = False
        self._threads: list[Job] = []

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(
        self,
        text: str,
        work: Callable[[Job], Any],
        done: Callable[[Any], None],
        *,
        failure: str,
        keeps_outcome: bool = False,
    ) -> None:
        """With `keeps_outcome`, a stopped job still hands in what it has."""
        self._abandon()
        job = self._current = Job(work, done, self)
        self._failure, self._keeps_outcome = failure, keeps_outcome
        self._threads.append(job)
        job.progressed.connect(self._relay)
        job.offered.connect(self._take)
        job.finished.connect(self._finish)
        self.busy_changed.emit(True)
        self.progressed.emit(text, -1)
        job.start()

    def stop(self) -> None:
        if self._current and self._keeps_outcome:
            self._current.stop_asked.set()
        else:
            self.abandon()

    def abandon(self) -> None:
        if self._current:
            self._abandon()
            self.busy_changed.emit(False)

    def shut_down(self) -> None:
        self._abandon()
        for job in self._threads:
            job.wait()

    def _abandon(self) -> None:
        if self._current:
            self._current.abandoned = True
        self._current = None

    def _relay(self, text: str, share: float) -> None:
        if self.sender() is self._current:
            self.progressed.emit(text, share)

    def _take(self, show: Callable[[], object]) -> None:
        if self.sender() is self._current:
            show()

    def _finish(self) -> None:
        job = self.sender()
        assert isinstance(job, Job)
        job.wait()  # `finished` comes a moment before the thread ends.
        self._threads.remove(job)
        job.deleteLater()
        if job is self._current:
            self._current = None
            self.busy_changed.emit(False)
            if job.error:
                self.failed.emit(self._failure, job.error)
            else:
                job.done(job.outcome)
