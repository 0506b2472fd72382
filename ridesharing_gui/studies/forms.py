"""Asks each study's questions, in a planner's words."""

import re
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from solver import Scenario
from solver.analysis import OBJECTIVE_NAMES
from solver.model import ever_has
from solver.studies import (
    FACTORS,
    LANES_CAVEAT,
    PAPER_STUDIES,
    LaneStudy,
    Study,
    SweepStudy,
    default_budget,
)

from ..document.preferences import Preferences
from ..document.values import number_text, parse_number
from ..text import plain_label
from ..widgets import LengthBox, decimal_box, form, int_box

_PAPER = {
    "objectives": "Distance against congestion (Figures 5.1, 5.2)",
    "hov-savings": "Faster HOV lanes (Figures 5.3 to 5.6)",
    "tabu-quality": "How good Tabu search is (Table 5.4)",
    "cuts": "The integer programme's cuts (Table 5.3)",
}


class StudyForm(QWidget):
    """The base of the forms that each set up one kind of study."""

    id = ""
    title = ""
    changed = Signal()

    def _lay_out(self, words: str, *rows: tuple[str, QWidget]) -> None:
        self.quick = QCheckBox("A &quick, rough try")
        layout, fields = QVBoxLayout(self), form(*rows, ("", self.quick))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label(words, wrap=True))
        layout.addWidget(fields)
        self.quick.toggled.connect(self.changed)
        for _, widget in rows:
            if isinstance(widget, QComboBox):
                widget.setSizeAdjustPolicy(
                    QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
                )
                widget.currentIndexChanged.connect(self.changed)
            elif isinstance(widget, QLineEdit | QSpinBox | QDoubleSpinBox):
                widget.textChanged.connect(self.changed)

    def suggest(self, scenario: Scenario) -> None:
        """Fill in values that suit a scenario that has just been opened."""

    def study(self, scenario: Scenario) -> Study:
        raise NotImplementedError


class SweepForm(StudyForm):
    """Sets up a study that varies one or two things in the open scenario."""

    id = "sweep"
    title = "What if something were different?"

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._scenario = Scenario()
        self.what, self.values = (QComboBox(), QComboBox()), (QLineEdit(), QLineEdit())
        self.what[1].addItem("Nothing else", None)
        for box in self.what:
            for name, factor in FACTORS.items():
                box.addItem(factor.label, name)
            box.activated.connect(partial(self._fill, self.what.index(box)))
        self.objective, self.seeds = QComboBox(), int_box(5, 1, 1000, " times")
        for key, name in OBJECTIVE_NAMES.items():
            self.objective.addItem(name, [key])
        self.objective.addItem("Both", list(OBJECTIVE_NAMES))
        self._lay_out(
            "Solves the open scenario for each value. The scenario itself is not changed.",
            ("&Vary", self.what[0]),
            ("over", self.values[0]),
            ("&and", self.what[1]),
            ("over these", self.values[1]),
            ("&Objective", self.objective),
            ("&Solve each", self.seeds),
        )

    def suggest(self, scenario: Scenario) -> None:
        self._scenario = scenario
        if not scenario.requests and scenario.drivers:
            first = "may-ride"
        else:
            first = "hov-saving" if any(ever_has(e, "hov") for e in scenario.edges) else "drivers"
        self.what[0].setCurrentIndex(self.what[0].findData(first))
        for number in (0, 1):
            self._fill(number)

    def _fill(self, number: int, *_: object) -> None:
        name = self.what[number].currentData()
        defaults = FACTORS[name].defaults(self._scenario)[:: number + 1] if name else []
        self.values[number].setText(", ".join(map(number_text, defaults)))
        self.values[number].setEnabled(bool(name))

    def study(self, scenario: Scenario) -> Study:
        varied: list[tuple[str, list[float] | None]] = [
            (name, [parse_number(word) for word in re.split(r"[,;\s]+", text.text()) if word])
            for box, text in zip(self.what, self.values, strict=True)
            if (name := box.currentData())
        ]
        objectives, seeds = self.objective.currentData(), self.seeds.value()
        return SweepStudy(scenario, varied, objectives, seeds=seeds, quick=self.quick.isChecked())


class LanesForm(StudyForm):
    """Sets up a study of where new HOV lanes would help."""

    id = "lanes"
    title = "Where would new HOV lanes help?"

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.budget = LengthBox(10, 0.01, 100_000, preferences.unit)
        preferences.unit_changed.connect(self.budget.set_unit)
        self.people = int_box(2, 2, 99, " or more")
        self.saving, self.seeds = (
            decimal_box(30, 1, 100, "% of the time"),
            int_box(5, 2, 1000, " times"),
        )
        self._lay_out(
            f"Proposes stretches of road, and solves again with each. {LANES_CAVEAT}",
            ("&Length to build", self.budget),
            ("&People needed", self.people),
            ("A lane sa&ves", self.saving),
            ("&Solve each", self.seeds),
        )

    def suggest(self, scenario: Scenario) -> None:
        self.budget.set_km(default_budget(scenario))

    def study(self, scenario: Scenario) -> Study:
        return LaneStudy(
            scenario,
            round(self.budget.in_km(), 6),
            people=self.people.value(),
            saving=self.saving.value(),
            seeds=self.seeds.value(),
            quick=self.quick.isChecked(),
        )


class PaperForm(StudyForm):
    """Sets up one of the paper's experiments."""

    id = "paper"
    title = "The research paper's results"

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.which = QComboBox()
        for name, label in _PAPER.items():
            self.which.addItem(label, name)
        words = "Repeats an experiment of Wang, Dessouky and Ordóñez, on their own kind of map."
        self._lay_out(words, ("&Result", self.which))

    def study(self, scenario: Scenario) -> Study:
        return PAPER_STUDIES[self.which.currentData()](quick=self.quick.isChecked())


FORMS = SweepForm, LanesForm, PaperForm
