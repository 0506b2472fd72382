"""The plan's totals, what changed since the last run, and the chosen trip's own share."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from solver.model import format_number

from .. import text
from ..document import Result, Workspace
from ..document.describe import in_plan

OBJECTIVE_NAMES = {"congestion": "Least congestion cost", "distance": "Least distance"}


class _Total(NamedTuple):
    label: str
    value: Callable[[Result], float | None]
    show: Callable[[float], str]
    tip: str


def _ratio(value: float) -> str:
    return f"{value:.2f}"


_TOTALS = (
    _Total(
        "Ride time",
        lambda r: r.plan.totals.ride_minutes,
        text.minutes,
        "Summed over the requests served",
    ),
    _Total(
        "Distance",
        lambda r: r.plan.totals.km,
        text.km,
        "Driven by all cars, with riders or without",
    ),
    _Total("Tolls", lambda r: r.plan.totals.toll, text.money, "Paid by all cars"),
    _Total(
        "By taxi", lambda r: r.plan.totals.unserved, format_number, "Requests that no driver serves"
    ),
    _Total(
        "Cost", lambda r: r.plan.totals.cost, format_number, "The four above, each times its weight"
    ),
    _Total(
        "Cost per request",
        lambda r: r.measures.cost_per_request,
        format_number,
        "Per request served, leaving out taxis and the drivers' own shortest trips",
    ),
    _Total(
        "Distance ratio",
        lambda r: r.measures.distance_ratio,
        _ratio,
        "A rider's km against driving alone, on average. 1.10 is 10% further",
    ),
    _Total(
        "Ride time ratio",
        lambda r: r.measures.ride_time_ratio,
        _ratio,
        "A rider's time against driving alone, on average. 0.80 is 20% less",
    ),
)


class ResultsPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.headline = text.plain_label(wrap=True, bold=True)
        self.method = text.plain_label(wrap=True)
        self.chosen = text.plain_label(wrap=True)
        self.chosen.setFrameShape(self.chosen.Shape.StyledPanel)
        self.chosen.setMargin(4)
        self.values = {total.label: text.plain_label(bold=True) for total in _TOTALS}
        self.changes = {total.label: text.plain_label() for total in _TOTALS}
        self._table = QWidget()
        grid = QGridLayout(self._table)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        for row, total in enumerate(_TOTALS):
            name = text.plain_label(total.label)
            name.setToolTip(total.tip)
            self.changes[total.label].setToolTip("The change since the last run")
            grid.addWidget(name, row, 0)
            grid.addWidget(self.values[total.label], row, 1, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(self.changes[total.label], row, 2, Qt.AlignmentFlag.AlignRight)
        layout = QVBoxLayout(self)
        layout.setSpacing(4)
        for widget in (self.headline, self.method, self._table, self.chosen):
            layout.addWidget(widget)
        document = workspace.document
        for signal in (workspace.result_changed, workspace.selection.changed, document.changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self, *_: object) -> None:
        result, refs = self._workspace.result, self._workspace.selection.refs
        self._table.setVisible(result is not None)
        self.chosen.setText(in_plan(result, refs[0]) if result and len(refs) == 1 else "")
        self.chosen.setVisible(bool(self.chosen.text()))
        if result is None:
            self.headline.setText("No plan yet")
            self.method.setText(self._next_step())
            return
        self.headline.setText(
            ("Out of date: " if self._workspace.out_of_date else "") + _headline(result)
        )
        objective = OBJECTIVE_NAMES[result.plan.objective or "congestion"]
        how = f"{objective}, in {result.plan.seconds or 0:.1f} s"
        self.method.setText(
            how
            + (". On the right, the change from the last run." if self._workspace.previous else "")
        )
        for total in _TOTALS:
            now = total.value(result)
            before = total.value(self._workspace.previous) if self._workspace.previous else None
            self.values[total.label].setText("–" if now is None else total.show(now))
            change = "" if now is None or before is None else _signed(now - before, total.show)
            self.changes[total.label].setText(change)

    def _next_step(self) -> str:
        document = self._workspace.document
        drivers, requests = len(document.items("driver")), len(document.items("request"))
        if not document.items("edge"):
            return "Draw some roads with the Road tool, or open a map."
        if not drivers or not requests:
            return "Add drivers and ride requests with the Driver and Request tools."
        trips = text.counted(requests, "request"), text.counted(drivers, "driver")
        return f"Press Solve to plan {trips[0]} with {trips[1]}."


def _headline(result: Result) -> str:
    served, stranded = len(result.rides), len(result.plan.stranded)
    line = f"{served:,} of {text.counted(len(result.requests), 'request')} served"
    return line + (f", {text.counted(stranded, 'driver')} stranded" if stranded else "")


def _signed(change: float, show: Callable[[float], str]) -> str:
    size = show(abs(change))
    return "same" if size == show(0) else ("+" if change > 0 else "−") + size
