"""Keeps the list of problems current, off the window's thread."""

import os
from collections.abc import Callable
from concurrent.futures import CancelledError

from PySide6.QtCore import QObject, QTimer, Signal

from solver import Scenario
from solver.analysis import Diagnostic, TripFindings, map_diagnostics, trip_diagnostics

from ..document import Change, Document
from .jobs import Job, JobKind, JobRunner

_QUIET_MILLISECONDS = 400


class DiagnosticsController(QObject):
    """Checks the document again shortly after each edit, on a job runner of its own."""

    found = Signal(list)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self.jobs = document, JobRunner(self)
        self._findings = TripFindings()
        self._timer = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._timer.timeout.connect(self._check)
        document.changed.connect(self._restart)
        document.replaced.connect(self._start_afresh)

    @property
    def is_current(self) -> bool:
        return not (self._timer.isActive() or self.jobs.busy)

    def shut_down(self) -> None:
        self._timer.stop()
        self.jobs.shut_down()

    def _start_afresh(self) -> None:
        self._findings = TripFindings()
        self.found.emit([])
        self._restart([])

    def _restart(self, _: list[Change]) -> None:
        self.jobs.cancel(JobKind.AUTOMATIC)
        self._timer.start()

    def _check(self) -> None:
        snapshot = self._document.snapshot_later()
        self.jobs.start(
            JobKind.AUTOMATIC,
            "Checking",
            lambda job: _diagnose(snapshot, self._findings, job),
            self.found.emit,
            failure="The scenario could not be checked for problems.",
        )


def _diagnose(
    snapshot: Callable[[], Scenario], findings: TripFindings, job: Job
) -> list[Diagnostic]:
    scenario, found = snapshot(), []
    if (picture := scenario.background_picture) and not os.path.isfile(picture.file):
        found.append(Diagnostic("Picture is missing", f"There is no {picture.file}.", "node", ()))
    job.report("")
    for diagnostic in trip_diagnostics(scenario, findings):
        if job.is_cancelled:
            raise CancelledError
        found += [diagnostic] if diagnostic else []
    # These come last, as an imported map has dozens along its border.
    found += map_diagnostics(scenario) if scenario.nodes else ()
    return found
