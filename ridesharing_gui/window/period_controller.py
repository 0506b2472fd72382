"""Carries out the commands for periods: setting them up, choosing them, and delaying roads."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from solver import Edge, InputError

from ..dialogs.periods import DelayDialog, PeriodsDialog
from ..document import Change, ViewMode, Workspace
from ..document.period_edits import period_changes, slower_changes
from ..document.plan_style import RoadColouring
from ..document.time_choice import when_text
from ..text import counted
from .actions import ActionSpec, Declaration
from .status import Notify

_COLOURINGS = {
    RoadColouring.DELAY: "By &delay, against their quickest time of day",
    RoadColouring.SPEED: "By &speed",
    RoadColouring.PLAIN: "&Not at all",
}


class PeriodController:
    """Declares and carries out the Map and View menus' commands for the times of day."""

    def __init__(self, parent: QWidget, workspace: Workspace, notify: Notify) -> None:
        self._parent, self._workspace, self._notify = parent, workspace, notify
        self._document, self._choice = workspace.document, workspace.time_choice

    def declare_actions(self) -> Iterator[Declaration]:
        yield ActionSpec(
            "periods.edit",
            "P&eriods…",
            self.edit_periods,
            tip="Set the parts of the day in which roads have other times, lanes and tolls",
            toolbar_text="Periods…",
        )
        yield ActionSpec(
            "periods.delay",
            "&Delay roads in a period…",
            self.delay_roads,
            ("L",),
            enabled=lambda: next(self._selected_roads(), None),
        )
        for name, label, key, steps in (
            ("next", "Ne&xt period", "]", 1),
            ("previous", "Pre&vious period", "[", -1),
        ):
            step = partial(self._choice.step, steps)
            yield ActionSpec(
                f"time.{name}", label, step, (key,), enabled=lambda: self._choice.periods
            )
        yield from map(self._colouring_action, _COLOURINGS)

    def edit_periods(self) -> None:
        document = self._document
        roads = Counter(name for edge in document.items("edge") for name in edge.by_period or ())
        dialog = PeriodsDialog(self._parent, document.settings.periods, roads)
        if dialog.ask():
            periods, sources = dialog.check()
            is_first, times = not document.settings.periods, self._choice.times
            self._edit("change periods", period_changes(document, periods, sources))
            self._choice.choose(new for new, old in sources.items() if old in times)
            if is_first and periods:
                self._notify("Choose a period above the map, then paint with HOV, Toll or Speed.")

    def delay_roads(self) -> None:
        """Make the selected roads slower in some periods, and add the usual ones if need be."""
        roads, settings = list(self._selected_roads()), self._document.settings
        subject = "This road takes" if len(roads) == 1 else f"These {len(roads):,} roads take"
        dialog = DelayDialog(self._parent, subject, settings.periods, self._choice.times)
        if dialog.ask():
            periods, times, percent = dialog.periods, dialog.choice.times, dialog.percent.value()
            try:
                changes = slower_changes(roads, periods, times, percent)
            except InputError as error:
                self._notify(f"Could not delay the roads: {error}")
                return
            self._edit(
                "delay roads", [Change(settings, replace(settings, periods=periods)), *changes]
            )
            self._choice.choose(times)
            self._notify(
                f"Delayed {counted(len(roads), 'road')} by {percent:g}% {when_text(times)}."
            )

    def _edit(self, text: str, changes: list[Change]) -> None:
        if any(change.before != change.after for change in changes):
            self._workspace.set_view(ViewMode.ONE)
            self._document.edit(text, changes)

    def _selected_roads(self) -> Iterator[Edge]:
        refs = (ref for ref in self._workspace.selection.refs if ref.kind == "edge")
        return filter(None, (self._document.get(*ref) for ref in refs))

    def _colouring_action(self, colouring: RoadColouring) -> ActionSpec:
        workspace, choice = self._workspace, self._choice
        return ActionSpec(
            f"road_colouring.{colouring.value}",
            _COLOURINGS[colouring],
            partial(workspace.set_style, roads=colouring),
            enabled=lambda: colouring is not RoadColouring.DELAY or choice.periods,
            checked=lambda: workspace.style.colouring_for(choice.periods) is colouring,
            group="road_colouring",
        )
