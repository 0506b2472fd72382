"""Carries out New, Open and Save, and asks before the document is replaced."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMenu, QWidget

import solver
from solver import InputError, Scenario
from solver.analysis import listed

from ..assets import EXAMPLES
from ..dialogs.messages import Button, ask, ask_choice, show_message
from ..dialogs.new_grid import NewGridDialog
from ..document import MapGeometry, Projection, Workspace, saved_plans, storage
from ..document.document import LARGE_MAP
from ..document.saved_plans import LoadedPlans
from ..text import menu_text
from .actions import ActionSpec, Declaration, Key, MenuSpec
from .file_chooser import FileChooser
from .jobs import JobKind, JobRunner
from .plan_file_controller import PlanFileController


class _Loaded(NamedTuple):
    scenario: Scenario
    path: Path | None
    geometry: MapGeometry
    warnings: list[str]
    plans: LoadedPlans
    fingerprint: str | None


@contextmanager
def _wait_cursor() -> Iterator[None]:
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


class FileController(QObject):
    """Loads and saves the document, with the plans that lie beside it."""

    opened = Signal(list)  # the warnings
    saved = Signal(str)  # a line for the status bar
    plans_failed = Signal(str)

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        jobs: JobRunner,
        chooser: FileChooser,
        plans: PlanFileController,
    ) -> None:
        super().__init__(parent)
        self._parent, self._workspace, self._document = parent, workspace, workspace.document
        self._jobs, self._chooser, self._plans = jobs, chooser, plans
        self._saves = 0

    def declare_actions(self) -> Iterator[Declaration]:
        yield ActionSpec("file.new_grid", "&New grid…", self.new_grid, (Key.New,))
        yield ActionSpec("file.new_empty", "New e&mpty map", self.new_empty)
        yield ActionSpec("file.open", "&Open…", self.choose_and_open, (Key.Open,))
        yield MenuSpec("file.recent", "Open &recent", self._list_recent)
        for name, (title, path) in EXAMPLES.items():
            yield ActionSpec(f"example.{name}", title, partial(self.open, path, as_copy=True))
        yield ActionSpec("file.save", "&Save", self.save, (Key.Save,))
        yield ActionSpec("file.save_as", "Save &as…", self.save_as, ("Ctrl+Shift+S",))

    @property
    def title(self) -> str:
        """The name of the document's file, or else of its scenario."""
        path = self._document.path
        return path.name if path else self._document.settings.name or "Untitled"

    def new_empty(self) -> None:
        """Start a scenario with no roads."""
        self._load("Starting a new map", lambda _: Scenario())

    def new_grid(self) -> None:
        """Ask for the size of a grid of roads, and start a scenario on it."""
        dialog = NewGridDialog(self._parent, self._workspace.unit)
        if dialog.ask():
            build = dialog.builder()
            self._load("Building the grid", lambda _: build())

    def choose_and_open(self) -> None:
        """Ask for a scenario's file, and open it."""
        for path in self._chooser.ask_open("Open a scenario"):
            self.open(path)

    def open(self, path: Path, *, as_copy: bool = False) -> None:
        """Open a scenario with its plans. Opened `as_copy`, Save asks where to put it."""
        self._load(
            f"Opening {path.name}",
            lambda warn: storage.as_opened(solver.load(path, on_warning=warn), path),
            None if as_copy else path.absolute(),
        )

    def open_unsaved(
        self, text: str, read: Callable[[Callable[[str], None]], Scenario], then: Callable[[], None]
    ) -> None:
        """Open what `read` makes as a new project that has no file yet, and call `then`."""

        def mark_unsaved() -> None:
            self._document.undo_stack.resetClean()
            then()

        self._load(text, read, then=mark_unsaved)

    def save(self) -> bool:
        """Save the scenario and its plans, and return whether all was saved."""
        path = self._document.path
        if path and storage.fingerprint(path) not in (None, self._document.fingerprint):
            detail = "Another program or window has written it since it was opened here."
            question = f"{path.name} has changed on disk. Overwrite it?"
            answer = ask_choice(
                self._parent,
                question,
                detail,
                save_as="Save as…",
                overwrite="Overwrite",
                cancel="Cancel",
            )
            if answer == "cancel":
                return False
            path = path if answer == "overwrite" else None
        return self._save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        """Ask for a file, save to it, and return whether all was saved."""
        path = self._chooser.ask_save("Save the scenario", self._chooser.stem)
        return path is not None and self._save_to(path)

    def may_discard(self) -> bool:
        """Offer to save any unsaved work. Return False to keep working on it."""
        if not self._workspace.has_unsaved_work:
            return True
        plans = listed(self._workspace.unsaved_plans)
        if self._document.undo_stack.isClean():
            question, detail = f"Save {plans} with {self.title}?", ""
        else:
            question = f"Save the changes to {self.title}?"
            detail = f"Otherwise {plans} will be lost too." if plans else ""
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = ask(self._parent, question, detail, buttons, Button.Save)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def after_jobs(self, proceed: Callable[[], None]) -> None:
        """Call `proceed`, which replaces the map or the plans, once that loses no job's work.

        Edits that are being prepared are waited for. The planner is asked about a running search.
        """
        jobs = self._jobs
        if jobs.has(JobKind.EDIT):
            jobs.after(JobKind.EDIT, partial(self.after_jobs, proceed))
        elif self.may_drop_search(proceed):
            jobs.cancel(JobKind.SEARCH, JobKind.AUTOMATIC)
            proceed()

    def may_drop_search(self, once_saved: Callable[[], None]) -> bool:
        """Ask about a running search, and return True if there is none or it may be discarded.

        If the planner stops it to save its plan, `once_saved` is called when that is done.
        """
        if not self._jobs.has(JobKind.SEARCH):
            return True
        answer = ask_choice(
            self._parent,
            f"A search is still running on {self.title}.",
            "Stop it and save its best plan with the scenario, or discard it?",
            save="Stop and save",
            discard="Discard",
            cancel="Cancel",
        )
        if answer == "save":
            self._jobs.stop(JobKind.SEARCH)
            self._jobs.after(JobKind.SEARCH, lambda: once_saved() if self.save() else None)
        return answer == "discard"

    def _list_recent(self, menu: QMenu) -> None:
        for path in self._chooser.recent():
            menu.addAction(menu_text(f"{path.name}  ({path.parent})"), partial(self.open, path))
        if menu.isEmpty():
            menu.addAction("No recent files").setEnabled(False)

    def _load(
        self,
        text: str,
        read: Callable[[Callable[[str], None]], Scenario],
        path: Path | None = None,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        def work(_: object) -> _Loaded:
            warnings: list[str] = []
            fingerprint = storage.fingerprint(path) if path else None
            scenario = read(warnings.append)
            geometry = MapGeometry(scenario.nodes, scenario.edges, Projection.of(scenario))
            plans = LoadedPlans()
            if path:
                folder = saved_plans.folder_of(path)
                plans = saved_plans.read_folder(folder, scenario, geometry, warnings.append)
            return _Loaded(scenario, path, geometry, warnings, plans, fingerprint)

        def done(loaded: _Loaded) -> None:
            self.after_jobs(partial(self._adopt, loaded, saves, then))

        saves = self._saves
        self._jobs.start(JobKind.OPEN, text, work, done, failure="The file could not be opened.")

    def _adopt(self, loaded: _Loaded, saves_before: int, then: Callable[[], None]) -> None:
        # Asked only now: the file is known to be good, and edits made while it loaded count too.
        if not self.may_discard():
            return
        if self._saves != saves_before and loaded.path and loaded.path == self._document.path:
            self.open(loaded.path)  # What was read is older than the file now is.
            return
        self._jobs.cancel(JobKind.AUTOMATIC)  # One may have started during the question.
        self._document.reset(loaded.scenario, loaded.path, loaded.geometry, loaded.fingerprint)
        if loaded.path:
            self._chooser.remember(loaded.path)
        if len(loaded.scenario.edges) > LARGE_MAP or gc.get_freeze_count():
            # Otherwise the collector goes over every road now and then, in the middle of a gesture.
            gc.unfreeze()
            gc.collect()
            if len(loaded.scenario.edges) > LARGE_MAP:
                gc.freeze()
        self._plans.adopt(loaded.plans)
        if loaded.plans.faults:
            self.plans_failed.emit("\n\n".join(loaded.plans.faults))
        then()
        self.opened.emit(loaded.warnings)

    def _save_to(self, path: Path) -> bool:
        try:
            with _wait_cursor():
                solver.save(storage.as_saved(self._document.snapshot(), path), path)
        except InputError as error:
            show_message(
                self._parent, "The file was not saved. Your work is still open.", str(error)
            )
            return False
        self._document.path, self._document.fingerprint = path, storage.fingerprint(path)
        self._document.undo_stack.setClean()
        self._saves += 1
        self._chooser.remember(path)
        try:
            with _wait_cursor():
                folder = self._plans.save_beside(path)
        except InputError as error:
            headline = "The scenario was saved, but its plans were not. They are still open."
            show_message(self._parent, headline, str(error))
            self.saved.emit(f"Saved {path}, without its plans")
            return False
        self.saved.emit(f"Saved {path}" + (f", and its plans in {folder.name}" if folder else ""))
        return True
