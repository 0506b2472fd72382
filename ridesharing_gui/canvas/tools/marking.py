"""Marking roads with an HOV lane or a toll."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from solver import Discount, Edge, Hov, Toll

from ...document import Change, Ref
from ...widgets import decimal_box, form, row, whole_box
from .stroke import StrokeTool


class _MarkingTool(StrokeTool):
    key = ""
    noun = ""

    def mark(self, edge: Edge) -> Hov | Toll:
        raise NotImplementedError

    def hint(self) -> str:
        return f"Click a road, or drag along roads, to mark the {self.noun}. With Shift, remove it."

    def apply(self, refs: tuple[Ref, ...], shift: bool) -> None:
        def change(edge: Edge) -> Change:
            old = getattr(edge, self.key)
            new: Any = None if shift else replace(self.mark(edge), extra=old.extra if old else {})
            return Change(edge, replace(edge, **{self.key: new}))

        text = f"{'remove' if shift else 'mark'} {self.noun}"
        self.edit(text, lambda: [change(self.document.get(*ref)) for ref in refs])


class HovTool(_MarkingTool):
    name = "HOV"
    shortcut = "H"
    key = "hov"
    noun = "HOV lane"

    def make_settings(self) -> QWidget:
        self.people = whole_box(2, 2, 99, " or more")
        self.time = decimal_box(70, 0, 10_000)
        self.unit = QComboBox()
        self.unit.addItems(["% of normal", "minutes"])
        self.unit.activated.connect(lambda index: self.time.setValue((70, 5)[index]))
        self.only = QCheckBox("Closed to other cars")
        return form(
            ("People needed", self.people),
            ("Lane's time", row(self.time, self.unit)),
            ("", self.only),
        )

    def mark(self, edge: Edge) -> Hov:
        minutes = self.time.value()
        if self.unit.currentIndex() == 0:
            minutes = round(edge.minutes * minutes / 100, 6)
        return Hov(self.people.value(), minutes, only=self.only.isChecked())


class TollTool(_MarkingTool):
    name = "Toll"
    shortcut = "T"
    key = "toll"
    noun = "toll"

    def make_settings(self) -> QWidget:
        self.fee = decimal_box(5, 0, 1e6)
        self.tiers = []
        rows: list[tuple[str | QWidget, QWidget]] = [("Fee", self.fee)]
        for people, fee, offered in ((2, 2.5, False), (3, 0, True)):
            tick = QCheckBox("Discount")
            boxes = whole_box(people, 2, 99, "+ pay"), decimal_box(fee, 0, 1e6)
            both = row(*boxes)
            tick.setChecked(offered)
            both.setEnabled(offered)
            tick.toggled.connect(both.setEnabled)
            self.tiers.append((tick, *boxes))
            rows.append((tick, both))
        return form(*rows)

    def mark(self, edge: Edge) -> Toll:
        discounts = tuple(
            Discount(people.value(), fee.value())
            for tick, people, fee in self.tiers
            if tick.isChecked()
        )
        return Toll(self.fee.value(), discounts=discounts)
