"""Shows the plan's totals, what changed since the last run, and the selected trip's share."""

from itertools import count

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QToolButton, QVBoxLayout, QWidget

from solver import Measures, Score
from solver.analysis import (
    NO_CLEAR_DIFFERENCE,
    drive_alone_sentence,
    measures_with_factor,
    metrics,
    score_plans,
    scores_with_factor,
    unfinished_note,
    verdict,
    version_of,
)

from .. import text
from ..document import Result, Workspace
from ..document.describe import BOTH_WAYS, served
from .scorecard import MetricGroupButtons
from .trip_card import TripCard


class ResultsPanel(QWidget):
    """Shows the metrics of the plan on view, or the next step while there is no plan."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._last_run: tuple[Result | None, Result | None, dict[str, Score]] = None, None, {}
        self.headline = text.plain_label(wrap=True, bold=True)
        self.further = QToolButton()
        self.removed = text.plain_label(wrap=True)
        self.method = text.plain_label(wrap=True)
        self.method.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self.card = TripCard(workspace)
        rows = metrics(workspace.unit, version=2)
        self.names = {metric.key: text.plain_label(wrap=True) for metric in rows}
        self.values = {metric.key: text.plain_label(bold=True) for metric in rows}
        self.changes = {metric.key: text.plain_label() for metric in rows}
        self.groups = MetricGroupButtons(self)
        self._table = QWidget()
        self._grid = grid = QGridLayout(self._table)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.addLayout(self.groups.row, 0, 0, 1, 3)
        for row, metric in zip(count(1, 2), rows):
            self.names[metric.key].setToolTip(metric.meaning)
            grid.addWidget(self.names[metric.key], row, 0)
            for column, labels in enumerate((self.values, self.changes), 1):
                labels[metric.key].setAlignment(
                    Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                )
                grid.addWidget(labels[metric.key], row, column)
        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        for widget in (
            self.headline,
            self.further,
            self.removed,
            self._table,
            self.method,
            self.card,
        ):
            layout.addWidget(widget)
        document = workspace.document
        workspace.result_changed.connect(self._refresh)
        document.changed.connect(self._refresh)
        self.groups.buttonClicked.connect(self._refresh)
        self._refresh()

    def _refresh(self, *_: object) -> None:
        workspace = self._workspace
        result = workspace.result
        self._table.setVisible(result is not None)
        self.removed.setVisible(result is not None and not result.violations)
        unfinished = unfinished_note(result.plan) if result else ""
        self.further.setVisible(bool(unfinished))
        if result is None:
            self.headline.setText("No plan yet")
            self.method.setText(self._next_step())
            return
        stale = "Out of date: " if workspace.is_stale(result) else ""
        headline = stale + served(result) + (f". {unfinished}" if unfinished else "")
        self.headline.setText("This plan no longer fits" if result.violations else headline)
        self.method.setText(self._how(result))
        self._show_figures(result)

    def _show_figures(self, result: Result) -> None:
        workspace, settings = self._workspace, self._workspace.document.settings
        measures, scores = self._figures(result)
        measures = measures_with_factor(measures, settings.co2_kg_per_km)
        scores = scores and scores_with_factor(scores, settings.co2_kg_per_km)
        note = f" {BOTH_WAYS}" * result.has_round_trips
        self.removed.setText(drive_alone_sentence(measures, workspace.unit) + note)
        version = version_of(result.plan.totals)
        own = {m.key: m for m in metrics(workspace.unit, settings.currency, version=version)}
        for row, key in zip(count(1, 2), self.names):
            labels = [each[key] for each in (self.names, self.values, self.changes)]
            if not (metric := own.get(key)):
                for label in labels:
                    label.hide()
                continue
            value = metric.text(metric.of(result.plan.totals, measures))
            change = metric.change(scores[metric.key]) if scores else ""
            for label, words in zip(labels, (metric.label, value, change), strict=True):
                label.setText(words)
                label.setVisible(metric.group is self.groups.chosen)
            is_long = change.startswith(NO_CLEAR_DIFFERENCE)  # It goes below its figure.
            self._grid.removeWidget(labels[-1])
            self._grid.addWidget(labels[-1], *((row + 1, 0, 1, 3) if is_long else (row, 2, 1, 1)))

    def _figures(self, result: Result) -> tuple[Measures, dict[str, Score]]:
        """Return a plan's measures, and its scores against the plan that it is set beside."""
        comparison, previous = self._workspace.comparison, self._workspace.previous
        if comparison and result is comparison.before:
            scores = comparison.scores.items()
            return comparison.measures[0], {
                k: Score(s.after, s.before, s.margin) for k, s in scores
            }
        if comparison:
            return comparison.measures[1], dict(comparison.scores)
        if previous is None:
            return result.measures, {}
        if self._last_run[:2] != (previous, result):
            then = previous.plan.totals, previous.measures_against(result)
            self._last_run = (
                previous,
                result,
                score_plans(then, (result.plan.totals, result.measures)),
            )
        return result.measures, self._last_run[2]

    def _how(self, result: Result) -> str:
        comparison, seconds = self._workspace.comparison, result.plan.seconds
        how = result.objective_name + ("" if seconds is None else f", in {seconds:.1f} s")
        if proven := verdict(result.scenario, result.plan):
            how += f": {proven}"
        if not self._workspace.previous:
            return how
        if comparison:
            other = comparison.names[result is comparison.before]
            return f"{how}. On the right, the change from “{other}”."
        return f"{how}. On the right, the change from the last run. Part of it may be chance."

    def _next_step(self) -> str:
        document = self._workspace.document
        drivers, requests = document.count("driver"), document.count("request")
        if not document.count("edge"):
            return "Draw some roads with the Road tool, or open a map."
        if either := sum(driver.may_ride for driver in document.items("driver")):
            trips = text.counted(drivers + requests, "trip")
            return f"Press Solve to plan {trips}. For {either:,} it also chooses who drives."
        if not drivers or not requests:
            return (
                "Add drivers and ride requests with the Driver and Request tools, or the Map menu."
            )
        wanted, cars = text.counted(requests, "request"), text.counted(drivers, "driver")
        return f"Press Solve to plan {wanted} with {cars}."
