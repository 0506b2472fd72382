"""Imports another program's map: read by a job, previewed, and opened as a new project."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from solver import InputError, Scenario
from solver.files import Imported
from solver.files.maps import TIME_OPTIONS, Guesses, MapChoices, MapOptions, import_map, map_choices
from solver.model import COMMUTER_WEIGHTS
from solver.studies import Demand, sample_flows

from ..canvas.figure import map_figure
from ..canvas.layer_stack import fit_frame
from ..dialogs.map_preview import PICTURE_SIZE, MapPreview
from ..dialogs.messages import show_message
from ..dialogs.speeds_preview import SpeedsPreview
from ..document import MapGeometry, Projection, Scene, Workspace
from ..document.edits import changes_to_match
from ..theme import current_theme
from .actions import ActionSpec, Declaration
from .file_chooser import FileChooser
from .file_controller import FileController
from .jobs import JobKind, JobRunner
from .status import Notify


@dataclass
class _Reading:
    """A file as read with one set of options: its map and geometry, or else why it has none."""

    path: Path
    options: MapOptions
    choices: MapChoices | None = None
    found: tuple[Imported, MapGeometry] | None = None
    error: Exception | None = None


class MapImportController(QObject):
    """Declares and carries out the map entries of the Import menu."""

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        jobs: JobRunner,
        chooser: FileChooser,
        files: FileController,
        notify: Notify,
    ) -> None:
        super().__init__(parent)
        self._parent, self._workspace, self._jobs = parent, workspace, jobs
        self._chooser, self._files, self._notify = chooser, files, notify
        # Each open preview, with what it shows; or None while its file is being read again.
        self._previews: dict[MapPreview, _Reading | None] = {}

    def declare_actions(self) -> Iterator[Declaration]:
        yield ActionSpec("import.map", "&Map from a file…", self.choose_file)
        yield ActionSpec(
            "import.map_folder", "Map from a &GMNS or TNTP folder…", self.choose_folder
        )
        yield ActionSpec("import.speeds", "Speeds by &period from a table…", self.choose_speeds)

    def choose_file(self) -> None:
        for path in self._chooser.ask_open("Import a map", "map"):
            self.read(path)

    def choose_folder(self) -> None:
        if path := self._chooser.ask_folder("Import a GMNS or TNTP folder"):
            self.read(path)

    def choose_speeds(self) -> None:
        """Ask for a table of speeds or times, preview it, and make it one undo step."""
        document = self._workspace.document
        if not document.count("edge"):
            show_message(self._parent, "Nothing was imported.", "Import or draw a map first.")
            return
        for path in self._chooser.ask_open("Import speeds by period", "table"):
            revision, dialog = (
                document.revision,
                SpeedsPreview(self._parent, path, document.snapshot()),
            )
            if not (dialog.ask() and dialog.imported):
                continue
            if revision != document.revision:  # A job that was under way has edited it.
                detail = "The scenario changed while the table was read. Import it again."
                show_message(self._parent, "Nothing was imported.", detail)
                return
            document.edit("import speeds", changes_to_match(document, dialog.imported.scenario))
            self._notify(dialog.imported.summary[-1])

    def read(self, path: Path) -> None:
        """Read a map and preview it. One that fails is previewed too, if settings could mend it."""

        def work(_: object) -> _Reading:
            reading = _read(path, MapOptions())
            if reading.error and not (reading.choices and reading.choices.options - TIME_OPTIONS):
                raise reading.error
            return reading

        self._start(path, work, self._open_preview)

    def _start(
        self, path: Path, work: Callable[[object], _Reading], done: Callable[[_Reading], None]
    ) -> None:
        title = f"Reading {path.name}"
        self._jobs.start(JobKind.OPEN, title, work, done, failure="Nothing was imported.")

    def _open_preview(self, reading: _Reading) -> None:
        assert reading.choices
        dialog = MapPreview(self._parent, reading.path, reading.choices)
        self._previews[dialog] = None
        self._show(dialog, reading)
        dialog.settings.changed.connect(partial(self._read_again, dialog, reading.path))
        dialog.finished.connect(partial(self._finish, dialog))
        # Not `exec`, which would hold up the jobs that read the file again.
        dialog.open()

    def _read_again(self, dialog: MapPreview, path: Path) -> None:
        """Read with the new settings. If a reading is under way, `_show` will come back here."""
        if self._previews.get(dialog):
            self._previews[dialog], options = None, dialog.settings.options
            dialog.show_busy()
            self._start(path, lambda _: _read(path, options), partial(self._show, dialog))

    def _show(self, dialog: MapPreview, reading: _Reading) -> None:
        if dialog not in self._previews:
            return
        self._previews[dialog] = reading
        if reading.options != dialog.settings.options:
            self._read_again(dialog, reading.path)
            return
        if reading.choices:
            dialog.settings.show_choices(reading.choices)
        if reading.found:
            imported, geometry = reading.found
            dialog.show_map(imported, self._picture(imported.scenario, geometry))
        else:
            dialog.show_error(str(reading.error).removeprefix(f"{reading.path}: "))

    def _finish(self, dialog: MapPreview, is_accepted: int) -> None:
        reading = self._previews.pop(dialog, None)
        dialog.deleteLater()
        if is_accepted and reading and reading.found:
            imported = reading.found[0]
            build = partial(_scenario, reading, imported, dialog.guesses(), dialog.demand())
            then = partial(self._notify, imported.summary[0])
            self._files.open_unsaved(f"Importing {reading.path.name}", build, then)

    def _picture(self, scenario: Scenario, geometry: MapGeometry) -> QPixmap:
        scene = Scene(
            geometry=geometry,
            drivers=(),
            requests=(),
            result=None,
            colour_number=len,
            unit=self._workspace.unit,
            credit=scenario.map_credit,
            periods=scenario.periods,
        )
        frame = fit_frame([scene], *PICTURE_SIZE, 0, current_theme(), self._parent.font())
        figure, ratio = map_figure([scene], frame), self._parent.devicePixelRatioF()
        picture = QPixmap(round(figure.width * ratio), round(figure.height * ratio))
        picture.setDevicePixelRatio(ratio)
        with QPainter(picture) as painter:
            figure.draw(painter)
        return picture


def _read(path: Path, options: MapOptions) -> _Reading:
    reading = _Reading(path, options)
    try:
        reading.choices = map_choices(path, options)
        imported = import_map(path, None, options)
        scenario = imported.scenario
        reading.found = (
            imported,
            MapGeometry(scenario.nodes, scenario.edges, Projection.of(scenario)),
        )
    except InputError as error:
        reading.error = error
    return reading


def _scenario(
    reading: _Reading,
    imported: Imported,
    guesses: Guesses,
    demand: Demand | None,
    warn: Callable[[str], None],
) -> Scenario:
    """Apply the preview's last answers and commuters' weights. Pass on any new warning."""
    shown = set(imported.warnings)
    if guesses != Guesses():
        imported = import_map(reading.path, guesses, reading.options)
    if demand and imported.flows:
        imported = sample_flows(imported, imported.flows, demand)
    for warning in imported.warnings:
        if warning not in shown:
            warn(warning)
    return replace(imported.scenario, weights=COMMUTER_WEIGHTS)
