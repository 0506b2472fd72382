"""Solve and Compare: the planner's choices, and the jobs that turn the document into results."""

import subprocess
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox

import solver
from solver.analysis import Yardstick
from solver.analysis.scorecard import OBJECTIVE_NAMES
from solver.solving import PREPARING, saving_without_edits, solve_both, start_compiler, trade_off

from .. import text
from ..document import Contrast, CurvePoint, Result, Workspace
from .jobs import Job, Jobs

_EFFORTS: dict[str, tuple[dict[str, Any], str]] = {
    "Quick": ({"method": "insertion"}, "Place each rider once, with no search"),
    "Normal": ({"seconds": 10}, "Search for up to 10 seconds"),
    "Thorough": ({"seconds": 600}, "Search for up to 10 minutes"),
}

# It runs off the window's thread with the solver's options, and returns what shows its outcome.
Work = Callable[[dict[str, Any]], Callable[[], str]]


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
        self.objective.setToolTip("What Solve minimises: ride time, km and tolls together, or km")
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

    def keep_baseline(self) -> None:
        """The next solve takes the baseline's objective, so that only the edits differ."""
        self._workspace.keep_baseline()
        if (baseline := self._workspace.baseline) and baseline.plan.objective:
            self.objective.setCurrentIndex(self.objective.findData(baseline.plan.objective))

    def solve(self) -> None:
        workspace, objective = self._workspace, self.objective.currentData()
        scenario, result_of = self._snapshot()
        baseline = workspace.baseline

        def work(options: dict[str, Any]) -> Callable[[], str]:
            start = baseline.plan if baseline else None
            plan = solver.solve(scenario, objective=objective, start=start, **options)
            result, by_search = result_of(Yardstick(scenario), plan), 0.0
            if baseline and baseline.plan.objective == objective:
                by_search = saving_without_edits(
                    baseline.scenario, baseline.plan, plan, progress=options["progress"]
                )

            def show() -> str:
                if now := workspace.baseline:
                    saving = by_search if now is baseline else 0
                    workspace.show_contrast(Contrast.of_edits(now, result, saving))
                else:
                    workspace.show(result)
                return "Solved."

            return show

        self._start(work)

    def compare(self) -> None:
        scenario, result_of = self._snapshot()

        def work(options: dict[str, Any]) -> Callable[[], str]:
            plans, yardstick = solve_both(scenario, **options), Yardstick(scenario)
            distance, congestion = (result_of(yardstick, plan) for plan in plans)

            def show() -> str:
                self._workspace.show_objectives(distance, congestion)
                return "Compared. Click a rider or a route to follow it in both plans."

            return show

        self._start(work)

    def trace_curve(self) -> None:
        workspace, ends = self._workspace, self._workspace.objectives
        if ends is None:
            return
        last = ends.after

        def work(options: dict[str, Any]) -> Callable[[], str]:
            found = trade_off(last.scenario, [each.plan for each in ends.results], **options)
            yardstick = Yardstick(last.scenario)
            known = {id(each.plan): each for each in ends.results}
            for plan in (*found.ends, *(point.plan for point in found.curve)):
                if id(plan) not in known:
                    known[id(plan)] = Result(yardstick, plan, last.geometry, last.revision)
            best = Contrast.of_objectives(*(known[id(plan)] for plan in found.ends))
            curve = [CurvePoint(point.share, known[id(point.plan)]) for point in found.curve]

            def show() -> str:
                if workspace.objectives is not ends:
                    return "The comparison was closed before its curve was traced."
                workspace.show_curve(best, curve)
                news = "" if best.results == ends.results else " It bettered the comparison too."
                return f"Traced.{news} Click a point to see its plan."

            return show

        self._start(work)

    def _snapshot(self) -> tuple[solver.Scenario, Callable[[Yardstick, solver.Plan], Result]]:
        document = self._workspace.document
        result_of = partial(Result, geometry=document.geometry, revision=document.revision)
        return document.snapshot(), result_of

    def _start(self, work: Work) -> None:
        self.prepare()
        self._jobs.start(
            "Starting the solver",
            partial(self._run, work, _EFFORTS[self.effort.currentText()][0]),
            self._finish,
            failure="The scenario could not be solved.",
            keeps_outcome=True,
        )

    def _run(
        self, work: Work, effort: dict[str, Any], job: Job
    ) -> tuple[Callable[[], str] | None, bool]:
        while self._compiler and self._compiler.poll() is None:
            job.report(PREPARING)
            if job.stop_asked.wait(0.05):
                return None, True

        def report(progress: solver.Progress) -> None:
            best = "" if progress.cost is None else f": best so far {text.number(progress.cost, 0)}"
            job.report(progress.stage + best, progress.fraction)

        show = work({**effort, "stop": job.stop_asked.is_set, "progress": report})
        return show, job.stop_asked.is_set()

    def _finish(self, outcome: tuple[Callable[[], str] | None, bool]) -> None:
        show, stopped = outcome
        if show is None:
            self.solved.emit("Stopped before there was a plan.")
        else:
            news = show()
            self.solved.emit("Stopped. This is the best found so far." if stopped else news)
