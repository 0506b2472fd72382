"""New, open and save, and the list of recent files."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

import solver
from solver import InputError, Plan, Scenario

from ..dialogs.messages import Button, ask, tell
from ..dialogs.new_grid import NewGridDialog
from ..document import MapGeometry, Projection, Workspace
from .jobs import Jobs

_MOST_RECENT = 8
_FILTERS = ["JSON files (*.json)", "All files (*)"]


class _Loaded(NamedTuple):
    scenario: Scenario
    path: Path | None
    geometry: MapGeometry
    warnings: list[str]


class Files(QObject):
    opened = Signal(list)  # the warnings
    saved = Signal(str)  # a line for the status bar

    def __init__(self, window: QWidget, workspace: Workspace, jobs: Jobs) -> None:
        super().__init__(window)
        self._window, self._workspace, self._jobs = window, workspace, jobs
        self._document = workspace.document

    @property
    def title(self) -> str:
        path = self._document.path
        return path.name if path else self._document.settings.name or "Untitled"

    def recent(self) -> list[Path]:
        stored = QSettings().value("recent") or []
        # QSettings gives a list of one back as its item.
        return [Path(each) for each in (stored if isinstance(stored, list) else [str(stored)])]

    def new_empty(self) -> None:
        self._load("Starting a new map", lambda _: Scenario())

    def new_grid(self) -> None:
        dialog = NewGridDialog(self._window)
        if dialog.exec():
            build = dialog.builder()
            self._load("Building the grid", lambda _: build())
        dialog.deleteLater()

    def choose_and_open(self) -> None:
        if path := self._choose("Open a scenario", QFileDialog.AcceptMode.AcceptOpen):
            self.open(path)

    def open(self, path: Path, *, as_copy: bool = False) -> None:
        """An example opens `as_copy`, so that Save asks where to put it."""
        self._load(
            f"Opening {path.name}",
            lambda warn: solver.load(path, on_warning=warn),
            None if as_copy else path.absolute(),
        )

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        name = self._document.path.name if self._document.path else "scenario.json"
        path = self._choose("Save the scenario", QFileDialog.AcceptMode.AcceptSave, name)
        return path is not None and self._save_to(path)

    def save_plan(self) -> None:
        result, own = self._workspace.result, self._document.path
        name = f"{own.stem if own else 'scenario'}-plan.json"
        if result and (
            path := self._choose("Save the plan", QFileDialog.AcceptMode.AcceptSave, name)
        ):
            if own and path.resolve() == own.resolve():
                tell(
                    self._window,
                    "The plan was not saved.",
                    f"{path} is the scenario; choose another name.",
                )
            elif self._write(result.plan, path):
                self.saved.emit(f"Saved {path}")

    def may_discard(self) -> bool:
        """Offer to save any edits. False if the planner would rather carry on."""
        if self._document.undo_stack.isClean():
            return True
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = ask(self._window, f"Save the changes to {self.title}?", "", buttons, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def _load(
        self, text: str, read: Callable[[Callable[[str], None]], Scenario], path: Path | None = None
    ) -> None:
        def work(_: object) -> _Loaded:
            warnings: list[str] = []
            scenario = read(warnings.append)
            geometry = MapGeometry(scenario.nodes, scenario.edges, Projection.of(scenario))
            return _Loaded(scenario, path, geometry, warnings)

        self._jobs.start(text, work, self._adopt, failure="The file could not be opened.")

    def _adopt(self, loaded: _Loaded) -> None:
        # Asked only now: the file is known to be good, and edits made while it loaded count too.
        edited = not self._document.undo_stack.isClean()
        if not self.may_discard():
            return
        just_saved = edited and self._document.undo_stack.isClean()
        if just_saved and loaded.path and loaded.path == self._document.path:
            self.open(loaded.path)  # What was read is older than the file now is.
            return
        self._document.reset(loaded.scenario, loaded.path, loaded.geometry)
        if loaded.path:
            self._remember(loaded.path)
        self.opened.emit(loaded.warnings)

    def _save_to(self, path: Path) -> bool:
        if not self._write(self._document.snapshot(), path):
            return False
        self._document.path = path
        self._document.undo_stack.setClean()
        self._remember(path)
        self.saved.emit(f"Saved {path}")
        return True

    def _write(self, content: Scenario | Plan, path: Path) -> bool:
        try:
            solver.save(content, path)
        except InputError as error:
            tell(self._window, "The file was not saved. Your work is still open.", str(error))
            return False
        return True

    def _remember(self, path: Path) -> None:
        paths = [path, *(each for each in self.recent() if each != path)]
        QSettings().setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])

    def _choose(self, caption: str, mode: QFileDialog.AcceptMode, name: str = "") -> Path | None:
        near = self._document.path or next(iter(self.recent()), None)
        dialog = QFileDialog(self._window, caption, str(near.parent) if near else "")
        dialog.setAcceptMode(mode)
        dialog.setNameFilters(_FILTERS)
        dialog.setDefaultSuffix("json")
        if mode == QFileDialog.AcceptMode.AcceptOpen:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.selectFile(name)
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        return path
