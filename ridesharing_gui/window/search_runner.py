"""Runs searches as jobs, at the chosen effort, and passes on their progress."""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

import solver
from solver.solving import PREPARING, Compilation

from .. import text
from .jobs import Job, JobKind, JobRunner
from .solver_preparation import SolverPreparation

_CURVE_SECONDS = 0.1  # between two updates, at least

# It runs off the window's thread with the solver's settings, and returns what shows its outcome.
Work = Callable[[dict[str, Any], Job], Callable[[], str]]


class SearchRunner(QObject):
    """Starts searches once the kernels are compiled, and shares path tables between them."""

    finished = Signal(str)  # a line for the status bar
    began = Signal()
    improved = Signal(float, float)  # the seconds, and the best cost

    def __init__(self, parent: QObject, jobs: JobRunner) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self.preparation = SolverPreparation(self)
        self._path_cache = solver.PathCache()

    def start(
        self,
        work: Work,
        settings: dict[str, Any],
        scenarios: Sequence[solver.Scenario],
        *,
        is_automatic: bool = False,
    ) -> None:
        compilations = self.preparation.need(settings["method"], scenarios)
        self.began.emit()
        self._jobs.start(
            JobKind.AUTOMATIC if is_automatic else JobKind.SEARCH,
            "Solving",
            partial(self._run, work, {**settings, "cache": self._path_cache}, compilations),
            self._finish,
            failure="The scenario could not be solved.",
        )

    def _run(
        self, work: Work, settings: dict[str, Any], compilations: list[Compilation], job: Job
    ) -> tuple[Callable[[], str] | None, bool]:
        while any(each.is_running for each in compilations):
            job.report(PREPARING)
            if job.stop_requested.wait(0.05):
                return None, True

        def plot(progress: solver.Progress) -> None:
            job.post(partial(self.improved.emit, progress.seconds, progress.cost))

        has_plan = False

        def report(progress: solver.Progress) -> None:
            nonlocal has_plan
            # A search that is stopped before its first plan sends everyone by taxi.
            has_plan |= progress.has_plan and not job.stop_requested.is_set()
            best = "" if progress.cost is None else f": best so far {text.number(progress.cost, 0)}"
            job.report(progress.stage + best, progress.fraction)
            if best:
                plot_now_and_then(progress)

        plot_now_and_then = at_most_every(_CURVE_SECONDS, plot)
        show = work({**settings, "stop": job.stop_requested.is_set, "progress": report}, job)
        is_stopped = job.stop_requested.is_set()
        return show if has_plan or not is_stopped else None, is_stopped

    def _finish(self, outcome: tuple[Callable[[], str] | None, bool]) -> None:
        show, stopped = outcome
        if show is None:
            self.finished.emit("Stopped before there was a plan.")
        else:
            news = show()
            self.finished.emit("Stopped. This is the best found so far." if stopped else news)


def at_most_every(seconds: float, call: Callable[[Any], None]) -> Callable[[Any], None]:
    """Throttle a function. A call that is slow is followed by a longer rest."""
    allowed = 0.0

    def limited(value: Any) -> None:
        nonlocal allowed
        if (began := time.monotonic()) >= allowed:
            call(value)
            allowed = began + max(seconds, 20 * (time.monotonic() - began))

    return limited
