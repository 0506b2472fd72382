"""Shows two plans' metrics and their differences, in a band above the maps."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from solver import Scenario, Score
from solver.analysis import (
    KILOMETRES,
    LengthUnit,
    Metric,
    MetricGroup,
    metrics,
    scores_with_factor,
    version_of,
)

from .. import text
from ..document import PlanComparison
from ..theme import Theme, current_theme

# The first heading says what it and the two savings beside it are measured against.
_CONTEXT = {"cars_removed": " vs driving alone"}


def verdict_colour(theme: Theme, metric: Metric, score: Score) -> str:
    """Return the colour that says whether a difference is better, worse or neither."""
    return {1: theme.good, -1: theme.error, 0: theme.foreground}[metric.verdict(score)]


class MetricGroupButtons(QButtonGroup):
    """Low buttons in a row, which choose the group of metrics that is shown."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.row = QHBoxLayout()
        self.row.setSpacing(0)
        self.by_group: dict[MetricGroup, QToolButton] = {}
        for group in MetricGroup:
            button = self.by_group[group] = QToolButton()
            button.setText(group.value)
            button.setCheckable(True)
            button.setChecked(group is MetricGroup.SUMMARY)
            button.setAutoRaise(True)
            button.setFixedHeight(button.fontMetrics().height() + 3)
            self.addButton(button)
            self.row.addWidget(button)
        self.row.addStretch()

    @property
    def chosen(self) -> MetricGroup:
        return next(group for group, button in self.by_group.items() if button.isChecked())


class Scorecard(QWidget):
    """A grid with a column for each metric of a group, and rows for two plans and the change."""

    def __init__(self, unit: LengthUnit) -> None:
        super().__init__()
        self._shown: object = None
        self._version = 1  # of the plans, which says which metrics they have
        self.setAccessibleName("Scorecard")
        # In a narrow window the last figures are cut off, rather than the window kept wide.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.names = text.plain_label(), text.plain_label()
        self.headings: dict[str, QLabel] = {}
        self.cells: dict[str, tuple[QLabel, QLabel, QLabel]] = {}
        self.groups = MetricGroupButtons(self)
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.addLayout(self.groups.row, 0, 0)
        for row, label in enumerate((*self.names, text.plain_label("Difference", bold=True)), 1):
            grid.addWidget(label, row, 0)
        for column, metric in enumerate(metrics(unit, version=2), 1):
            heading = self.headings[metric.key] = text.plain_label(metric.label)
            heading.setForegroundRole(self.palette().ColorRole.PlaceholderText)
            cells = text.plain_label(), text.plain_label(), text.plain_label(bold=True)
            self.cells[metric.key] = cells
            for row, label in enumerate((heading, *cells)):
                label.setToolTip(metric.meaning)
                grid.addWidget(label, row, column, Qt.AlignmentFlag.AlignRight)
        self.groups.buttonToggled.connect(self._show_group)
        self._show_group()

    def show_comparison(
        self, comparison: PlanComparison, unit: LengthUnit, settings: Scenario
    ) -> None:
        """Show a comparison, with the currency and the emission factor in `settings`."""
        shown = comparison, unit, settings.currency, settings.co2_kg_per_km, current_theme()
        if shown == self._shown:  # The window refreshes on every click, and restyling is slow.
            return
        self._shown = shown
        scores = scores_with_factor(comparison.scores, settings.co2_kg_per_km)
        for label, name in zip(self.names, comparison.names, strict=True):
            label.setText(name)
        self._version = version_of(*(each.plan.totals for each in comparison.results))
        self._show_group()
        for metric in metrics(unit, settings.currency, version=self._version):
            score, cells = scores[metric.key], self.cells[metric.key]
            self.headings[metric.key].setText(metric.label + _CONTEXT.get(metric.key, ""))
            for label, words in zip(cells, metric.cells(score), strict=True):
                label.setText(words)
            colour = verdict_colour(current_theme(), metric, score)
            weight = "bold" if metric.sign(score) else "normal"
            cells[-1].setStyleSheet(f"color: {colour}; font-weight: {weight}")

    def _show_group(self, *_: object) -> None:
        keys = {metric.key for metric in metrics(KILOMETRES, version=self._version)}
        for column, metric in enumerate(metrics(KILOMETRES, version=2), 1):
            is_shown = metric.group is self.groups.chosen and metric.key in keys
            self._grid.setColumnStretch(column, is_shown)
            for label in (self.headings[metric.key], *self.cells[metric.key]):
                label.setVisible(is_shown)
