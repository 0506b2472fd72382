"""Carries out the commands on people's trips: their role, their trip home and their detour."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from solver import Driver, InputError
from solver.analysis import sets_out, with_detour_limits
from solver.model import DETOUR_MINUTES, ROLES, role_of, with_trips_home

from ..dialogs.people import TripHomeDialog, ask_detour
from ..document import Change, Workspace, fields
from ..document.round_trips import Trip, ref_of
from ..text import counted
from .actions import ActionSpec, Declaration
from .jobs import JobKind, JobRunner
from .status import Notify

_ROLE_TEXTS = {"drives": "&Drives", "rides": "&Rides", "either": "&Either: the plan chooses"}


class PeopleController:
    """Declares and carries out Role, Add the trip home and Limit detours, on the selected trips."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, jobs: JobRunner, notify: Notify
    ) -> None:
        self._parent, self._workspace, self._document = parent, workspace, workspace.document
        self._jobs, self._notify = jobs, notify

    def declare_actions(self) -> Iterator[Declaration]:
        def has_trip() -> bool:
            return any(self._selected())

        for role in ROLES:
            yield ActionSpec(
                f"role.{role}",
                _ROLE_TEXTS[role],
                partial(self.set_role, role),
                enabled=has_trip,
                checked=partial(self._all_have, role),
                group="role",
            )
        yield ActionSpec(
            "people.trip_home",
            "Add the trip ho&me…",
            self.add_trips_home,
            enabled=lambda: any(not trip.round_trip for trip in self._selected()),
            tip="Add the return, and link the two so that nobody is left without a way home",
        )
        yield ActionSpec("people.detours", "Limit d&etours…", self.limit_detours, enabled=has_trip)

    def set_role(self, role: str) -> None:
        """Give the selected trips a role, as one undo step."""
        try:
            fields.ROLE.apply(self._workspace.field_context, list(self._selected()), role)
        except InputError as error:
            self._notify(f"Could not change the role: {error}")

    def add_trips_home(self) -> None:
        """Ask for a time, and give each selected trip that has no return one, as one undo step."""
        document = self._document
        trips: list[Any] = [trip for trip in self._selected() if not trip.round_trip]
        last = max(trips, key=sets_out)
        dialog = TripHomeDialog(self._parent, len(trips), (last.id, sets_out(last)))
        if not dialog.ask():
            return
        others = *document.items("driver"), *document.items("request")
        try:
            pairs = with_trips_home(trips, dialog.check(), others)
            linked = [Change(trip, out) for trip, (out, _) in zip(trips, pairs, strict=True)]
            document.edit("add the trip home", [*(Change(None, h) for _, h in pairs), *linked])
        except InputError as error:
            self._notify(f"Could not add the trip home: {error}")
        else:
            self._notify(f"Added {counted(len(pairs), 'trip')} home.")

    def limit_detours(self) -> None:
        """Ask for the longest detour, and have a job set the selected trips' limits from it."""
        trips = list(self._selected())
        if (detour := ask_detour(self._parent, len(trips))) is not None:
            self._limit("limit detours", trips, detour, are_new=False)

    def add_commuter(self, driver: Driver) -> None:
        """Add a driver with the usual limit on their detour, which a job works out."""
        self._limit("add driver", [driver], DETOUR_MINUTES, are_new=True)

    def _limit(self, text: str, trips: list[Trip], detour: float, *, are_new: bool) -> None:
        document, snapshot = self._document, self._document.snapshot_later()

        def apply(limited: list[Trip]) -> None:
            changes = []
            for old, new in zip(trips, limited, strict=True):  # Some may have been edited since.
                if are_new and all(document.get("node", n) for n in (new.origin, new.destination)):
                    changes.append(Change(None, replace(new, id=document.new_id("driver", "d"))))
                elif not are_new and document.get(*ref_of(old)) == old:
                    changes.append(Change(old, new))
            try:
                document.edit(text, changes)
            except InputError as error:
                self._notify(f"Could not {text}: {error}")

        self._jobs.start(
            JobKind.EDIT,
            "Timing the drives",
            lambda _: with_detour_limits(snapshot(), trips, detour),
            apply,
            failure="No limit was set.",
        )

    def _selected(self) -> Iterator[Trip]:
        refs = (ref for ref in self._workspace.selection.refs if ref.kind in ("driver", "request"))
        return filter(None, (self._document.get(*ref) for ref in refs))

    def _all_have(self, role: str) -> bool:
        return any(self._selected()) and all(role_of(trip) == role for trip in self._selected())
