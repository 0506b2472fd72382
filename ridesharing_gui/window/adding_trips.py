"""Add random trips: the questions, and the job."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from solver import Scenario
from solver.studies import Demand, add_trips

from ..canvas.tools import AreaTool
from ..dialogs.messages import tell
from ..dialogs.random_trips import AREAS, RandomTripsDialog
from ..document import Change
from ..text import counted
from .jobs import Job

if TYPE_CHECKING:
    from .main_window import MainWindow

_FAILURE = "No trips were added."


class AddingTrips(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._document = window, window.workspace.document
        self._demand, self.tool = Demand(), AreaTool(window.workspace, window)
        self.tool.drawn.connect(self._between)

    def ask(self) -> None:
        dialog = RandomTripsDialog(self._window, self._document)
        if dialog.ask():
            self._demand = demand = dialog.check()
            if dialog.where.currentIndex() == AREAS:
                self._window.set_tool(self.tool)
            else:
                self._start(lambda _: demand)

    def _between(self, origins: list[str], destinations: list[str]) -> None:
        demand = replace(self._demand, origins=origins, destinations=destinations)
        self._start(lambda _: demand)

    def _start(self, demand: Callable[[Scenario], Demand]) -> None:
        snapshot = self._document.snapshot_later()

        def work(job: Job) -> list[Change]:
            old = snapshot()
            new = add_trips(old, demand(old), partial(job.report, "Adding trips"))
            added = new.drivers[len(old.drivers) :] + new.requests[len(old.requests) :]
            return [Change(None, trip) for trip in added]

        done = partial(self._add, self._document.revision)
        self._window.jobs.start("Adding trips", work, done, failure=_FAILURE)

    def _add(self, revision: int, changes: list[Change]) -> None:
        if revision != self._document.revision:
            tell(self._window, _FAILURE, "The scenario was edited meanwhile. Please try again.")
            return
        self._document.edit("add random trips", changes)
        self._window.status.notify(f"Added {counted(len(changes), 'trip')}.")
