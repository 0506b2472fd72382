"""Carries out Solve and Compare, with the jobs that turn the document into results."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox

import solver
from solver import Plan, Scenario
from solver.analysis import OBJECTIVE_NAMES, DriveAloneBaseline, minimised, verdict
from solver.solving import DEFAULT_METHOD, solve_both, solve_options

from ..document import CurvePoint, PlanComparison, Result, ViewMode, Workspace
from ..document.what_if import current_options, unfinished_plan
from . import efforts
from .actions import ActionSpec, Declaration, preference_action
from .effort_box import EffortBox
from .jobs import Job, JobKind, JobRunner
from .search_runner import SearchRunner, Work, at_most_every

_EDIT_MILLISECONDS = 200  # of quiet, before an edit is solved
_DRAFT_SECONDS = 0.3  # between two drafts, at least


class SolveController(QObject):
    """Declares the Solve menu, holds the objective and the effort, and starts the searches.

    Where a method takes `further`, that is an unfinished plan, and the search gets more time.
    """

    solved = Signal(str)  # a line for the status bar
    began = Signal()
    improved = Signal(float, float)  # the seconds, and the best cost

    def __init__(self, workspace: Workspace, jobs: JobRunner) -> None:
        super().__init__(workspace)
        self._workspace, self._jobs = workspace, jobs
        self._searches = SearchRunner(self, jobs)
        self._searches.finished.connect(self.solved)
        self._searches.began.connect(self.began)
        self._searches.improved.connect(self.improved)
        self.objective, self.effort = QComboBox(), EffortBox(workspace)
        for key, name in OBJECTIVE_NAMES.items():
            self.objective.addItem(name, key)
        self.objective.setAccessibleName("Objective")
        self.objective.setToolTip("What Solve minimises: ride time, km and tolls together, or km")
        self.effort.withdrawn.connect(self.solved)
        self._edited = QTimer(self, singleShot=True, interval=_EDIT_MILLISECONDS)
        self._edited.timeout.connect(self._solve_edit)
        for signal in (workspace.document.changed, workspace.preferences.changed):
            signal.connect(self._schedule_solve)
        jobs.changed.connect(self._drop_draft)

    def declare_actions(self) -> Iterator[Declaration]:
        workspace, jobs = self._workspace, self._jobs

        def can_solve() -> bool:
            return jobs.document_is_free

        yield ActionSpec(
            "solve.run",
            "&Solve",
            self.solve,
            ("F5", "Ctrl+Return"),
            enabled=can_solve,
            icon="solve",
            icon_colour="#ffffff",
        )
        yield ActionSpec(
            "solve.compare",
            "C&ompare",
            self.compare,
            ("F6",),
            enabled=can_solve,
            icon="compare",
            icon_colour="#ffffff",
            tip="Least distance beside least congestion cost",
        )
        yield ActionSpec(
            "solve.further",
            "Search f&urther",
            self.search_further,
            enabled=lambda: can_solve() and unfinished_plan(workspace),
            tip="Go on with the search that did not finish, with more time",
        )
        yield ActionSpec(
            "solve.stop", "S&top", jobs.stop, ("Shift+F5",), enabled=lambda: jobs.busy, icon="stop"
        )
        yield preference_action(
            workspace.preferences, "solve_as_i_edit", "solve.as_i_edit", "Solve as I &edit", ("F7",)
        )
        yield from _choices("objective", self.objective)
        yield from _choices("effort", self.effort)
        yield ActionSpec(
            "solve.trade_off",
            "T&race the trade-off again",
            self.trace_curve,
            enabled=lambda: can_solve() and workspace.has_valid_plans and workspace.objectives,
        )

    def prepare(self) -> None:
        """Start compiling, if that is needed, while the planner looks around."""
        self._searches.preparation.work_ahead(DEFAULT_METHOD, self._workspace.document.snapshot())

    def shut_down(self) -> None:
        self._edited.stop()
        self._searches.preparation.shut_down()

    def follow_objective(self, plan: Plan) -> None:
        """Choose a plan's objective for the next solve."""
        if plan.objective:
            _select(self.objective, plan.objective)

    def solve(self, further: Plan | None = None, *, while_editing: bool = False) -> None:
        """Solve what is on view: the options, a what-if, or else the document alone."""
        if self._workspace.shown_options:
            self.solve_options(further)
        elif baseline := self._workspace.baseline:
            self._solve_what_if(baseline, further, while_editing)
        else:
            self._solve_document(further, while_editing)

    def search_further(self) -> None:
        """Solve the unfinished plans on view as before, with more time."""
        workspace, base = self._workspace, self._workspace.options.base_result
        if not (plan := unfinished_plan(workspace)):
            return
        if workspace.objectives:
            self.compare(plan)
            return
        self.follow_objective(plan)
        if base and base.plan is plan and not workspace.comparison:
            self.solve_options(plan)
        else:
            self.solve(plan)

    def compare(self, further: Plan | None = None) -> None:
        scenario, result_of = self._snapshot()

        def work(settings: dict[str, Any], _: Job) -> Callable[[], str]:
            plans, drive_alone = solve_both(scenario, **settings), DriveAloneBaseline(scenario)
            distance, congestion = (result_of(drive_alone, plan) for plan in plans)
            PlanComparison.prepare(distance, congestion)

            def show() -> str:
                self._workspace.show_objectives(distance, congestion)
                return "Compared. Click a rider or a route to follow it in both plans."

            return show

        self._start(work, [scenario, scenario], further)

    def solve_options(
        self, further: Plan | None = None, then: Callable[[], object] = lambda: None
    ) -> None:
        """Solve the base as it now is together with every option, and call `then`.

        No plan is given to start from, so that the margins cover the base's own search too.
        """
        workspace, objective = self._workspace, self.objective.currentData()
        asked, baseline, document = workspace.options, workspace.baseline, workspace.document
        options = current_options(workspace)
        geometry = baseline.geometry if baseline else document.share_geometry()
        revision = baseline.revision if baseline else document.revision
        own = baseline or workspace.own_plans.result
        known = own.plan if own and (baseline or not workspace.is_stale(own)) else None

        def work(settings: dict[str, Any], _: Job) -> Callable[[], str]:
            plans = solve_options(options.scenarios, objective=objective, **settings)
            base, *others = (
                Result(DriveAloneBaseline(scenario), plan, options.geometry_of(number, geometry))
                for number, (scenario, plan) in enumerate(
                    zip(options.scenarios, plans, strict=True)
                )
            )
            solved = options.with_results(base, others)
            for other in others:
                PlanComparison.prepare(base, other)

            def show() -> str:
                if workspace.options is not asked:
                    return "The options were changed before they were solved."
                if known and _is_better(options.base, known, base.plan):
                    workspace.set_options(solved, workspace.shown_options)
                else:
                    workspace.set_solved_options(solved, base.at_revision(revision))
                then()
                return "The options are solved. Click one to see it beside the base."

            return show

        self._start(work, options.scenarios, further)

    def trace_curve(self) -> None:
        """Find the plans between the two objectives. The comparison stays as it is."""
        workspace, ends = self._workspace, self._workspace.objectives
        if ends is None:
            return
        last = ends.after

        def work(settings: dict[str, Any], _: Job) -> Callable[[], str]:
            settings |= {"method": DEFAULT_METHOD}
            plans = [each.plan for each in ends.results]
            points = solver.solving.trade_off(last.scenario, plans, **settings)
            known = {id(each.plan): each for each in ends.results}
            curve = [
                CurvePoint(
                    point.share,
                    known.get(id(point.plan))
                    or Result(last.drive_alone, point.plan, last.geometry, last.revision),
                )
                for point in points
            ]
            for point in curve:
                PlanComparison.prepare(ends.before, point.result)

            def show() -> str:
                if workspace.objectives is not ends:
                    return "The comparison was closed before its curve was traced."
                workspace.show_curve(curve)
                return "Traced. Click a point to see its plan."

            return show

        self._start(work, [last.scenario])

    def ensure_curve(self) -> None:
        """Trace the trade-off when it is first looked at, unless other plans are on their way."""
        if not self._workspace.curve and self._jobs.document_is_free:
            self.trace_curve()

    def _solve_document(self, further: Plan | None, while_editing: bool) -> None:
        """Solve from the plan on view, so that an edit changes no more than it must."""
        workspace, objective = self._workspace, self.objective.currentData()
        scenario, result_of = self._snapshot()
        earlier = (each.plan for each in workspace.results[::-1])
        start = next((plan for plan in earlier if plan.objective == objective), None)
        last_run = workspace.own_plans.result
        seed = (start.seed or 0) % 2**62 + 1 if start else 0  # Solving again tries other ways.

        def work(settings: dict[str, Any], job: Job) -> Callable[[], str]:
            drive_alone = DriveAloneBaseline(scenario)

            def post_draft(draft: Plan) -> None:
                job.post(
                    partial(workspace.show_draft, result_of(drive_alone, draft, is_draft=True))
                )

            on_plan = None if while_editing else at_most_every(_DRAFT_SECONDS, post_draft)
            plan = solver.solve(
                scenario, objective=objective, start=start, seed=seed, on_plan=on_plan, **settings
            )
            job.post(partial(self._end_curve, scenario, plan))
            result = result_of(drive_alone, plan)
            if last_run:
                last_run.measures_against(result)  # now, as the results panel will ask for them

            def show() -> str:
                workspace.show(result)
                return _solved(scenario, plan)

            return show

        self._start(work, [scenario], further, is_automatic=while_editing)

    def _solve_what_if(self, baseline: Result, further: Plan | None, while_editing: bool) -> None:
        """Solve both sides of a what-if with equal effort. The first becomes the baseline."""
        workspace, objective = self._workspace, self.objective.currentData()
        edited, result_of = self._snapshot()
        # Without an edit, the two must be equal even in the order of their items.
        scenarios = [
            baseline.scenario,
            edited if workspace.what_if_has_edits else baseline.scenario,
        ]
        is_kept = baseline.plan.objective == objective and not (
            further and baseline.plan.unfinished
        )
        start = baseline.plan if is_kept else None

        def work(settings: dict[str, Any], job: Job) -> Callable[[], str]:
            first, second = solve_options(scenarios, objective=objective, start=start, **settings)
            job.post(partial(self._end_curve, edited, second))
            before = Result(baseline.drive_alone, first, baseline.geometry, baseline.revision)
            after = result_of(DriveAloneBaseline(edited), second)
            PlanComparison.prepare(before, after)
            comparison = PlanComparison.of_edits(before, after)

            def show() -> str:
                if workspace.baseline is baseline:
                    workspace.baseline = before
                    view = workspace.view if while_editing else ViewMode.PAIR
                    workspace.show_comparison(comparison, view)
                else:  # The what-if was ended during the search.
                    workspace.show(after)
                return _solved(edited, second)

            return show

        self._start(work, scenarios, further, is_automatic=while_editing)

    def _schedule_solve(self, _: object) -> None:
        self._edited.start()

    def _solve_edit(self) -> None:
        workspace = self._workspace
        if not (workspace.preferences["solve_as_i_edit"] and workspace.document.count("driver")):
            return
        if not self._jobs.document_is_free:
            self._edited.start()
        elif workspace.view is ViewMode.ONE and (not workspace.latest or workspace.out_of_date):
            self.solve(while_editing=True)

    def _drop_draft(self) -> None:
        if not self._jobs.has(JobKind.SEARCH):
            self._workspace.show_draft(None)

    def _end_curve(self, scenario: Scenario, plan: Plan) -> None:
        self.improved.emit(plan.seconds or 0, minimised(scenario, plan))

    def _snapshot(self) -> tuple[Scenario, Callable[..., Result]]:
        document = self._workspace.document
        result_of = partial(Result, geometry=document.share_geometry(), revision=document.revision)
        return document.snapshot(), result_of

    def _start(
        self,
        work: Work,
        scenarios: Sequence[Scenario],
        further: Plan | None = None,
        *,
        is_automatic: bool = False,
    ) -> None:
        effort = efforts.EFFORTS["quick" if is_automatic else self.effort.currentData()]
        settings = efforts.settings_for(effort, scenarios, further)
        self._searches.start(work, settings, scenarios, is_automatic=is_automatic)


def _is_better(scenario: Scenario, plan: Plan, other: Plan) -> bool:
    """Tell whether a plan beats another of the same objective."""
    is_alike = plan.objective == other.objective
    return is_alike and minimised(scenario, plan) < minimised(scenario, other)


def _solved(scenario: Scenario, plan: Plan) -> str:
    proven = verdict(scenario, plan)
    return f"Solved: {proven}." if proven else "Solved."


def _select(box: QComboBox, key: str) -> None:
    box.setCurrentIndex(box.findData(key))


def _choices(group: str, box: QComboBox) -> Iterator[ActionSpec]:
    """Declare an action for each entry of a combo box, so that the menus offer them too."""

    def is_selected(key: str) -> bool:
        return bool(box.currentData() == key)

    def is_enabled(index: int) -> bool:
        return Qt.ItemFlag.ItemIsEnabled in box.model().index(index, 0).flags()

    for index in range(box.count()):
        key = box.itemData(index)
        yield ActionSpec(
            f"{group}.{key}",
            box.itemText(index),
            partial(_select, box, key),
            checked=partial(is_selected, key),
            group=group,
            enabled=partial(is_enabled, index),
            live_text=partial(box.itemText, index),
        )
