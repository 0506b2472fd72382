"""Solve: the planner's choices, and the job that turns the document into a result."""

import subprocess
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox

import solver
from solver.model import format_number
from solver.solving import PREPARING, start_compiler

from ..document import MapGeometry, Result, Workspace
from ..panels.results import OBJECTIVE_NAMES
from .jobs import Job, Jobs

_EFFORTS: dict[str, tuple[dict[str, Any], str]] = {
    "Quick": ({"method": "insertion"}, "Place each rider once, with no search"),
    "Normal": ({"seconds": 10}, "Search for up to 10 seconds"),
    "Thorough": ({"seconds": 600}, "Search for up to 10 minutes"),
}


class Solving(QObject):
    solved = Signal(str)  # a line for the status bar

    def __init__(self, workspace: Workspace, jobs: Jobs) -> None:
        super().__init__(workspace)
        self._workspace, self._jobs = workspace, jobs
        self._compiler: subprocess.Popen[bytes] | None = None
        self.objective, self.effort = QComboBox(), QComboBox()
        for key, name in OBJECTIVE_NAMES.items():
            self.objective.addItem(name, key)
        self.objective.setAccessibleName("Objective")
        self.objective.setToolTip("What to minimise: ride time, km and tolls together, or km alone")
        self.effort.addItems(list(_EFFORTS))
        self.effort.setCurrentText("Normal")
        self.effort.setAccessibleName("Effort")
        self.effort.setToolTip("\n".join(f"{name}: {tip}" for name, (_, tip) in _EFFORTS.items()))

    def prepare(self) -> None:
        """Start compiling, if that is needed, while the planner looks around."""
        self._compiler = self._compiler or start_compiler()

    def shut_down(self) -> None:
        if self._compiler:
            self._compiler.kill()
            self._compiler.wait()

    def solve(self) -> None:
        self.prepare()
        document = self._workspace.document
        options = {
            "objective": self.objective.currentData(),
            **_EFFORTS[self.effort.currentText()][0],
        }
        work = partial(
            self._work, document.snapshot(), document.geometry, document.revision, options
        )
        failure = "The scenario could not be solved."
        self._jobs.start(
            "Starting the solver", work, self._show, failure=failure, keeps_outcome=True
        )

    def _work(
        self,
        scenario: solver.Scenario,
        geometry: MapGeometry,
        revision: int,
        options: dict[str, Any],
        job: Job,
    ) -> tuple[Result | None, bool]:
        while self._compiler and self._compiler.poll() is None:
            job.report(PREPARING)
            if job.stop_asked.wait(0.05):
                return None, True

        def report(progress: solver.Progress) -> None:
            best = (
                "" if progress.cost is None else f": best so far {format_number(progress.cost, 0)}"
            )
            job.report(progress.stage + best, progress.fraction)

        plan = solver.solve(scenario, stop=job.stop_asked.is_set, progress=report, **options)
        return Result(scenario, plan, geometry, revision), job.stop_asked.is_set()

    def _show(self, outcome: tuple[Result | None, bool]) -> None:
        result, stopped = outcome
        if result is None:
            self.solved.emit("Stopped before there was a plan.")
        else:
            self._workspace.show(result)
            self.solved.emit(
                "Stopped. This is the best plan found so far." if stopped else "Solved."
            )
