"""Lets the planner give roads an HOV lane, a toll or a speed."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox

from solver import Discount, Edge, Hov, Toll
from solver.analysis import FREE_FLOW_SPEEDS, KILOMETRES, free_flow_minutes, speed_of
from solver.model import is_closure

from ...document import Ref
from ...document.lengths import with_minutes
from ...document.period_edits import slower_changes
from ...document.road_classes import RoadClass
from ...text import counted, money, plain_label
from ...widgets import LengthBox, decimal_box, hbox, int_box
from .corridor import CorridorTool, SettingRow

_MOST_SAMPLED = 300  # roads, for the speeds that the HOV tool shows


class _MarkingTool(CorridorTool):
    key = ""
    noun = ""

    def mark(self, edge: Edge) -> Hov | Toll:
        raise NotImplementedError

    def outcome(self, edges: list[Edge]) -> str:
        """Say what marking these roads comes to."""
        raise NotImplementedError

    def apply(self, refs: tuple[Ref, ...], shift: bool) -> None:
        def change(edge: Edge) -> Edge:
            old = getattr(edge, self.key)
            if self.key == "hov" and self.document.settings.periods and is_closure(old):
                return edge  # Painting lanes must not open a road at the hours when it is closed.
            new: Any = None if shift else replace(self.mark(edge), extra=old.extra if old else {})
            return replace(edge, **{self.key: new})

        edges = [self.document.get(*ref) for ref in refs]
        text = f"{'remove' if shift else 'mark'} {self.noun}"
        if self.paint(text, edges, change) and not shift:
            self.reported.emit(f"Marked {self.roads_text(edges)}: {self.outcome(edges)}.")


class HovTool(_MarkingTool):
    """Gives roads an HOV lane, or with Shift removes it. It shows the speeds that it will give."""

    id = "hov"
    label = "HOV"
    shortcut = "H"
    key = "hov"
    noun = "HOV lane"
    purpose = "to mark the HOV lane. With Shift, remove it."

    def setting_rows(self) -> Iterable[SettingRow]:
        self.people = int_box(2, 2, 99, " or more")
        self.time = decimal_box(70, 0, 10_000)
        self.unit = QComboBox()
        self.unit.addItems(["% of normal", "minutes"])
        self.unit.activated.connect(lambda index: self.time.setValue((70, 5)[index]))
        self.time.setAccessibleName("Lane's time")
        self.unit.setAccessibleName("Unit of the lane's time")
        self.limited = QCheckBox("No faster than the empty road")
        self.limited.setChecked(True)
        self.only = QCheckBox("Closed to other cars")
        for signal in (self.time.valueChanged, self.unit.currentIndexChanged, self.limited.toggled):
            signal.connect(self.follow)
        return (
            ("People needed", self.people),
            ("Lane's time", hbox(self.time, self.unit)),
            ("", self.limited),
            ("", self.only),
        )

    def refresh_settings(self) -> None:
        super().refresh_settings()
        motorway, main, street = (
            self._speed_text(FREE_FLOW_SPEEDS[each]) for each in ("motorway", "main", "street")
        )
        self.limited.setToolTip(
            f"An empty road is taken to allow its present speed, or if that is lower:\n{main} on a "
            f"main road, {street} on a street, and {motorway} on a motorway or with no class"
        )
        groups = {"Here": edges} if (edges := self.previewed) else self._roads_by_class()
        lines = [f"{name}: {self._speeds(each)}" for name, each in groups.items()]
        self.preview.setText("\n".join(["Speed now → in the lane", *lines]))
        self.preview.setVisible(bool(lines))

    def mark(self, edge: Edge) -> Hov:
        return Hov(self.people.value(), self._minutes(edge), only=self.only.isChecked())

    def outcome(self, edges: list[Edge]) -> str:
        beside, lane = self._mean_speeds(edges)
        if round(lane) == round(beside) and self.limited.isChecked():
            return (
                f"the lane saves no time at {self._speed_text(lane)}. "
                "Set the peak's speed with the Speed tool, then mark it again"
            )
        return f"{self._speed_text(lane)} in the lane, {self._speed_text(beside)} beside it"

    def _minutes(self, edge: Edge) -> float:
        minutes = self.time.value()
        if self.unit.currentIndex() == 0:
            minutes = round(edge.minutes * minutes / 100, 6)
        return max(minutes, free_flow_minutes(edge)) if self.limited.isChecked() else minutes

    def _mean_speeds(self, edges: list[Edge]) -> tuple[float, float]:
        """Return the km/h beside the lane and in it."""
        edges = self.at_slowest(edges[:: len(edges) // _MOST_SAMPLED + 1])
        km, minutes = sum(edge.km for edge in edges), sum(edge.minutes for edge in edges)
        return speed_of(km, minutes), speed_of(km, sum(map(self._minutes, edges)))

    def _speeds(self, edges: list[Edge]) -> str:
        beside, lane = self._mean_speeds(edges)
        if not (beside and lane):
            return "no length or no time"
        gain = ", no gain" if round(lane) <= round(beside) else ""
        return f"{self.workspace.unit.from_km(beside):.0f} → {self._speed_text(lane)}{gain}"

    def _speed_text(self, speed: float) -> str:
        unit = self.workspace.unit
        return f"{unit.from_km(speed):.0f} {unit.speed_symbol}"

    def _roads_by_class(self) -> dict[str, list[Edge]]:
        """Return a sample of each class of road on the map."""
        geometry, groups = self.document.geometry, {}
        for each in (RoadClass.MOTORWAY, RoadClass.MAIN, RoadClass.STREET):
            found = np.flatnonzero((geometry.road_class == each) & (geometry.end_nodes[:, 0] >= 0))
            if sample := found[:: len(found) // _MOST_SAMPLED + 1].tolist():
                groups[each.plural.capitalize()] = [geometry.edges[index] for index in sample]
        return groups if len(groups) > 1 else dict(zip(["Roads"], groups.values(), strict=False))


class TollTool(_MarkingTool):
    """Gives roads a toll with its discounts, or with Shift removes it."""

    id = "toll"
    label = "Toll"
    shortcut = "T"
    key = "toll"
    noun = "toll"
    purpose = "to mark the toll. With Shift, remove it."

    def setting_rows(self) -> Iterable[SettingRow]:
        self.fee = decimal_box(5, 0, 1e6)
        self.tiers = []
        self.per = QComboBox()
        self.per.addItems(["a road", "a km"])
        self.per.setToolTip("A long road is made of many short ones, and each charges its own fee")
        self.fee.setAccessibleName("Fee")
        self.per.setAccessibleName("What the fee is for")
        rows: list[SettingRow] = [("Fee", hbox(self.fee, self.per))]
        for people, fee, offered in ((2, 2.5, False), (3, 0, True)):
            tick = QCheckBox("Discount")
            boxes = int_box(people, 2, 99, "+ pay"), decimal_box(fee, 0, 1e6)
            boxes[0].setAccessibleName("People for the discount")
            boxes[1].setAccessibleName("Discounted fee")
            both = hbox(*boxes)
            tick.setChecked(offered)
            both.setEnabled(offered)
            tick.toggled.connect(both.setEnabled)
            self.tiers.append((tick, *boxes))
            rows.append((tick, both))
        self.fee.valueChanged.connect(self.follow)
        self.per.currentIndexChanged.connect(self.follow)
        return rows

    def refresh_settings(self) -> None:
        super().refresh_settings()
        self.per.setItemText(1, "a km" if self.workspace.unit == KILOMETRES else "a mile")
        edges = self.previewed
        self.preview.setText(f"On {counted(len(edges), 'road')} {self.outcome(edges)}.")
        self.preview.setVisible(len(edges) > 1)

    def outcome(self, edges: list[Edge]) -> str:
        total = money(sum(self.mark(edge).fee for edge in edges))
        return f"the fee is {total}" if len(edges) == 1 else f"the fees add up to {total}"

    def mark(self, edge: Edge) -> Toll:
        times = self.workspace.unit.from_km(edge.km) if self.per.currentIndex() else 1
        discounts = tuple(
            Discount(people.value(), round(fee.value() * times, 4))
            for tick, people, fee in self.tiers
            if tick.isChecked()
        )
        return Toll(round(self.fee.value() * times, 4), discounts=discounts)


class SpeedTool(CorridorTool):
    """Sets roads' times from a speed, or in a period as a share longer than usual."""

    id = "speed"
    label = "Speed"
    shortcut = "V"
    purpose = "to set the speed."

    def setting_rows(self) -> Iterable[SettingRow]:
        self.speed = LengthBox(80, 1, 1000, self.workspace.unit, speed=True)
        self.workspace.preferences.unit_changed.connect(self.speed.set_unit)
        self.longer = decimal_box(80, 0, 10_000, " % longer")
        self.longer.setAccessibleName("Per cent longer than usual")
        self.by = QComboBox()
        self.by.addItems(["Speed", "Delay"])
        self.by.setAccessibleName("What is set")
        self.by.setToolTip("A delay is against the road's time outside the periods")
        self.by.currentIndexChanged.connect(self.follow)
        self.caption = plain_label("Speed")
        self.speed.setAccessibleName("Speed")
        for widget in (self.by, self.longer):
            widget.hide()
        return [(hbox(self.caption, self.by), hbox(self.speed, self.longer))]

    @property
    def sets_delay(self) -> bool:
        return bool(self.document.settings.periods) and self.by.currentIndex() == 1

    def refresh_settings(self) -> None:
        super().refresh_settings()
        has_periods = bool(self.document.settings.periods)
        self.caption.setVisible(not has_periods)
        self.by.setVisible(has_periods)
        self.speed.setVisible(not self.sets_delay)
        self.longer.setVisible(self.sets_delay)

    def apply(self, refs: tuple[Ref, ...], shift: bool) -> None:
        edges, pace = [self.document.get(*ref) for ref in refs], 60 / self.speed.in_km()

        def change(edge: Edge) -> Edge:
            return with_minutes(edge, edge.km * pace, lane_follows=not self.times)

        if self.sets_delay:
            self._delay(edges)
        elif self.paint("set speed", edges, change):
            self.reported.emit(f"Set {self.roads_text(edges)} to {self.speed.text()}.")

    def _delay(self, edges: list[Edge]) -> None:
        periods, times, percent = self.document.settings.periods, self.times, self.longer.value()
        if not times or None in times:
            self.refused.emit("A delay is against the other times. Tick only the periods it is in.")
        elif self.edit("delay roads", lambda: slower_changes(edges, periods, times, percent)):
            self.reported.emit(f"Delayed {self.roads_text(edges)} by {percent:g}%.")
