"""Finds why drivers who offered to ride still drive, off the window's thread."""

from PySide6.QtCore import QObject, Qt

from ..document import Workspace
from .jobs import JobKind, JobRunner


class ReasonController(QObject):
    """Works through what the views ask of the workspace's `ReasonCache`, on a runner of its own."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._cache, self.jobs = workspace.reasons, JobRunner(self)
        self._is_shut = False
        for signal in (self._cache.wanted, self.jobs.changed):
            signal.connect(self._start, Qt.ConnectionType.QueuedConnection)

    def shut_down(self) -> None:
        """End the job, and start no other."""
        self._is_shut = True
        self.jobs.shut_down()

    def _start(self) -> None:
        if not (self._is_shut or self.jobs.busy) and (work := self._cache.take_work()):
            self.jobs.start(
                JobKind.AUTOMATIC,
                "Finding why they drive",
                lambda _: work(),
                self._cache.store,
                failure="The reasons for driving could not be found.",
            )
