"""Holds the one selection that the map, the tables and the timeline share."""

from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from solver.analysis import Arc

from .document import Change

_OTHER_KIND = {"driver": "request", "request": "driver"}


class Ref(NamedTuple):
    """A reference to one item of a scenario, by its kind and id."""

    kind: str  # "node", "edge", "driver" or "request"
    id: str


class Selection(QObject):
    """The selected items, the time range that the map is limited to, and the playback's time."""

    changed = Signal()
    time_range_changed = Signal()
    clock_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.refs: tuple[Ref, ...] = ()
        self.arc: Arc | None = None  # the selected road's direction, if its band was clicked
        self.time_range: tuple[float, float] | None = None  # The map hides driving outside them.
        self.clock: float | None = None  # The maps show the cars as they are at this time.

    def ids(self, kind: str) -> set[str]:
        return {ref.id for ref in self.refs if ref.kind == kind}

    def select(self, refs: Iterable[Ref] = (), arc: Arc | None = None) -> None:
        chosen = tuple(dict.fromkeys(refs))
        if (chosen, arc) != (self.refs, self.arc):
            self.refs, self.arc = chosen, arc
            self.changed.emit()

    def toggle(self, ref: Ref) -> None:
        others = [each for each in self.refs if each != ref]
        self.select(others if ref in self.refs else [*others, ref])

    def set_time_range(self, time_range: tuple[float, float] | None) -> None:
        if time_range != self.time_range:
            self.time_range = time_range
            self.time_range_changed.emit()

    def set_clock(self, clock: float | None) -> None:
        if clock != self.clock:
            self.clock = clock
            self.clock_changed.emit()

    def follow(self, changes: list[Change]) -> None:
        """Keep items selected through a new name or role, and let go of removed ones."""
        successors = {
            Ref(change.kind, change.before.id): change.after and Ref(change.kind, change.after.id)
            for change in changes
            if change.before and change.kind != "settings"
        }
        for change in changes if self.refs else ():
            if change.before is None and (other := _OTHER_KIND.get(change.kind)):
                if successors.get(was := Ref(other, change.after.id), was) is None:
                    successors[was] = Ref(change.kind, change.after.id)
        self.select(kept for ref in self.refs if (kept := successors.get(ref, ref)))
