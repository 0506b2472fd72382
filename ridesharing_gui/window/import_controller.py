"""Imports tables of trips: read by a job, previewed, and made one undo step."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from solver import InputError
from solver.files.tables import Places, Table, TripOptions, kind_of_table, read_trip_table

from ..dialogs.table_preview import TablePreview, Trial, try_import
from ..document import ViewMode, Workspace
from ..document.edits import changes_to_match
from .actions import ActionSpec, Declaration
from .file_chooser import FileChooser
from .jobs import JobKind, JobRunner
from .status import Notify

_FAILURE = "Nothing was imported."

_Read = tuple[Table, str, Places, Trial]


class ImportController(QObject):
    """Declares and carries out the table entries of the Import menu."""

    trips_imported = Signal(str)  # "driver" or "request"

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        jobs: JobRunner,
        chooser: FileChooser,
        notify: Notify,
    ) -> None:
        super().__init__(parent)
        self._parent, self._workspace, self._document = parent, workspace, workspace.document
        self._jobs, self._chooser = jobs, chooser
        self._notify = notify

    def declare_actions(self) -> Iterator[Declaration]:
        for kind in ("drivers", "requests"):
            text = f"&{kind.capitalize()} from a table…"
            yield ActionSpec(f"import.{kind}", text, partial(self.choose_table, kind))
        yield ActionSpec("import.people", "A &staff list…", partial(self.choose_table, "people"))

    def choose_table(self, kind: str) -> None:
        """Ask for a table of "drivers", "requests" or "people", and read it."""
        what = "a staff list" if kind == "people" else kind
        for path in self._chooser.ask_open(f"Import {what}", "table"):
            self.read_table(path, kind)

    def read_table(self, path: Path, kind: str | None) -> None:
        """Read a table and preview it. Without a `kind`, the table itself suggests one."""
        snapshot = self._document.snapshot_later()

        def work(_: object) -> _Read:
            scenario = snapshot()
            if not scenario.nodes:
                raise InputError("Trips need a map. Import or draw one first.")
            places = Places(scenario)
            table = read_trip_table(path, kind, places)
            found = kind or kind_of_table(table)
            return table, found, places, try_import(table, found, places, {}, TripOptions())

        done = partial(self._preview_table, path, self._document.revision)
        self._jobs.start(JobKind.EDIT, f"Reading {path.name}", work, done, failure=_FAILURE)

    def _preview_table(self, path: Path, revision: int, outcome: _Read) -> None:
        if revision != self._document.revision:  # It was edited meanwhile.
            self.read_table(path, outcome[1])
            return
        places = self._workspace.selection.ids("node")
        workplace = self._name_of(places.pop()) if len(places) == 1 else ""
        dialog = TablePreview(self._parent, path, *outcome, workplace)
        if dialog.ask() and dialog.imported:
            kind = dialog.chosen_kind
            self._document.edit(
                f"import {kind}", changes_to_match(self._document, dialog.imported.scenario)
            )
            self._workspace.set_view(ViewMode.ONE)
            self.trips_imported.emit("request" if kind == "requests" else "driver")
            if kind == "people":  # Once the table has opened, the map has less room.
                QTimer.singleShot(50, self, partial(self._workspace.zoom_requested.emit, []))
            self._notify(dialog.imported.summary[-1])

    def _name_of(self, node: str) -> str:
        """Return a place's name if no other has it, and otherwise its id."""
        name: str | None = self._document.get("node", node).name
        is_unique = sum(each.name == name for each in self._document.items("node")) == 1
        return name if name and is_unique else node
