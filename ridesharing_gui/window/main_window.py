"""Builds the window's parts, hands each what it needs, and connects them."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMainWindow, QToolButton

from ..canvas.tools import Tool
from ..dialogs.messages import show_message
from ..document import Result, Workspace
from ..theme import apply_appearance, icon
from .actions import ActionRegistry, ActionSpec, Declaration
from .background_controller import BackgroundController
from .carpool_controller import CarpoolController
from .context_menus import ContextMenus
from .crash_handler import CrashHandler
from .diagnostics_controller import DiagnosticsController
from .docks import Docks
from .drop_handler import DropHandler
from .edit_controller import EditController
from .export_controller import ExportController
from .file_chooser import FileChooser
from .file_controller import FileController
from .help_controller import HelpController
from .import_controller import ImportController
from .jobs import JobKind, JobRunner
from .lower_tabs import LowerTabs
from .map_area import MapArea
from .map_import_controller import MapImportController
from .menus import fill_menu_bar, shortcut_list
from .people_controller import PeopleController
from .period_controller import PeriodController
from .plan_file_controller import PlanFileController
from .random_trips_controller import RandomTripsController
from .reason_controller import ReasonController
from .solve_controller import SolveController
from .status import StatusBar
from .stretch_controller import StretchController
from .study_controller import StudyController
from .tool_manager import ToolManager
from .toolbar import Toolbar
from .view_controller import ViewController, saved_appearance
from .web_map_controller import WebMapController
from .what_if_controller import WhatIfController


class MainWindow(QMainWindow):
    """One open scenario with its views and controllers, which know it only as their Qt parent."""

    def __init__(self) -> None:
        super().__init__()
        apply_appearance(saved_appearance())
        self.viewers: list[MainWindow] = []  # other windows, each showing one run of a study
        self.workspace, self.jobs = Workspace(self), JobRunner(self)
        self._create_widgets()
        self._create_controllers()
        self._create_actions()
        self._connect()
        self.area.left.set_tool(self.tools.active)
        self.tools.return_to_select()
        self._refresh()

    def _create_widgets(self) -> None:
        self.status = StatusBar(self.jobs)
        self.tools = ToolManager(self, self.workspace, self.status.notify)
        self.area = MapArea(self.workspace)
        self.tabs = LowerTabs(self.workspace, self.area.stretches)
        self.map = self.area.map
        self.setCentralWidget(self.area)
        self.setStatusBar(self.status)
        self.setWindowIcon(icon("app"))
        self.setAcceptDrops(True)
        self.resize(1366, 768)
        self.docks = Docks(self, self.workspace, self.tabs, self.tools)

    def _create_controllers(self) -> None:
        workspace, document, jobs = self.workspace, self.workspace.document, self.jobs
        tools, notify = self.tools, self.status.notify
        chooser = self.chooser = FileChooser(self, document)
        self.plan_files = PlanFileController(self, workspace, jobs, chooser)
        self.files = FileController(self, workspace, jobs, chooser, self.plan_files)
        after_jobs = self.files.after_jobs
        self.map_imports = MapImportController(self, workspace, jobs, chooser, self.files, notify)
        self.imports = ImportController(self, workspace, jobs, chooser, notify)
        self.exports = ExportController(
            self, workspace, jobs, chooser, self.area, self.tabs.timeline, notify
        )
        self.carpools = CarpoolController(self, workspace, chooser, self.exports.start_writing)
        self.reasons = ReasonController(workspace)
        self.edits = EditController(self, workspace, self.tabs, self.map, tools, notify)
        self.people = PeopleController(self, workspace, jobs, notify)
        self.background = BackgroundController(self, document, self.map, tools, chooser)
        self.periods = PeriodController(self, workspace, notify)
        self.web_map = WebMapController(self, workspace, (self.area.left, self.map), notify)
        self.random_trips = RandomTripsController(self, document, jobs, tools, chooser, notify)
        self.solver = SolveController(workspace, jobs)
        self.what_if = WhatIfController(
            self, workspace, jobs, self.solver, self.tabs.options.chosen
        )
        self.views = ViewController(workspace, self.area, self.solver.ensure_curve)
        self.studies = StudyController(self, workspace, jobs, after_jobs)
        self.diagnostics = DiagnosticsController(document)
        self.stretches = StretchController(workspace, self.area.stretches)
        self.crash_handler = CrashHandler(self, workspace, notify)
        self.help = HelpController(self, lambda: shortcut_list(self.registry))
        self.drops = DropHandler(
            self.files, self.map_imports, self.imports, self.background, self.random_trips, notify
        )

    def _create_actions(self) -> None:
        owners = (
            *(self.files, self.plan_files, self.map_imports, self.imports, self.exports),
            *(self.carpools, self.edits, self.people, self.periods, self.tools),
            *(self.background, self.web_map, self.random_trips, self.solver, self.what_if),
            *(self.views, self.docks, self.studies, self.help, self),
        )
        declarations = (each for owner in owners for each in owner.declare_actions())
        registry = self.registry = ActionRegistry(self, declarations, self.finish_typing)
        registry.refresh()
        fill_menu_bar(self.menuBar(), registry)
        self.toolbar = Toolbar(registry, (self.solver.objective, self.solver.effort))
        self.addToolBar(self.toolbar)
        for part in (self.area, self.tabs, self.status):
            part.add_actions(registry)
        self.docks.results.further.setDefaultAction(registry["solve.further"])
        self.docks.inspector.trip_home.setDefaultAction(registry["people.trip_home"])
        self.context_menus = ContextMenus(
            self, self.workspace, registry, self.area, self.tabs, self.exports.save_maps
        )

    def declare_actions(self) -> Iterator[Declaration]:
        yield ActionSpec("file.quit", "&Quit", self.close, ("Ctrl+Q",))

    def _connect(self) -> None:
        workspace, document = self.workspace, self.workspace.document
        for signal in (
            document.changed,
            document.replaced,
            document.undo_stack.cleanChanged,
            workspace.result_changed,
            workspace.plans_saved,
            workspace.view_changed,
            workspace.draft_changed,
            workspace.style_changed,
            workspace.preferences.changed,
            self.jobs.changed,
            self.files.saved,
            self.tabs.currentChanged,
        ):
            signal.connect(self._refresh)
        for signal in (
            document.undo_stack.indexChanged,
            workspace.selection.changed,
            workspace.selection.clock_changed,
            self.area.playback.playing_changed,
            self.tools.activated,
            self.tabs.options.chosen_changed,
        ):
            signal.connect(self.registry.refresh)
        for signal in (self.files.saved, self.plan_files.saved, self.solver.solved):
            signal.connect(self.status.notify)
        for signal in (
            self.jobs.failed,
            self.diagnostics.jobs.failed,
            self.stretches.jobs.failed,
            self.reasons.jobs.failed,
            self.studies.failed,
        ):
            signal.connect(self.crash_handler.report)
        self.docks.changed.connect(self._share_room)
        for name in ("solve.run", "solve.compare"):
            self.registry[name].triggered.connect(self._clear_for_new_plan)
        self.plan_files.opened.connect(self._clear_for_new_plan)
        self.tools.activated.connect(self._show_tool)
        self.tools.commuter_drawn.connect(self.people.add_commuter)
        self.tools.hint_changed.connect(self.status.set_hint)
        self.files.opened.connect(self.show_warnings)
        self.files.plans_failed.connect(self.show_message)
        self.plan_files.opened.connect(self.show_warnings)
        self.imports.trips_imported.connect(self.tabs.open_trips)
        self.what_if.kept.connect(self.status.notify)
        self.what_if.kept.connect(self.tabs.open_options)
        self.solver.began.connect(self.tabs.progress.restart)
        self.solver.improved.connect(self.tabs.progress.add)
        self.diagnostics.found.connect(self.tabs.show_diagnostics)
        self.studies.viewer_requested.connect(self._open_viewer)

    def finish_typing(self) -> None:
        """Commit a value that is being typed, as menus and shortcuts leave the focus alone."""
        if isinstance(editor := self.focusWidget(), QLineEdit):
            editor.clearFocus()

    def shut_down(self) -> None:
        """End every job and child process."""
        self.help.shut_down()
        self.web_map.shut_down()
        self.studies.shut_down()
        self.diagnostics.shut_down()
        self.stretches.jobs.shut_down()
        self.reasons.shut_down()
        self.jobs.shut_down()  # First: a job that saw the compiler end would compile by itself.
        self.solver.shut_down()

    def show_warnings(self, warnings: list[str]) -> None:
        if warnings:
            more = [f"… and {len(warnings) - 8:,} more"] if len(warnings) > 8 else []
            headline = (
                "The file is open. It has keys that this version does not use; saving keeps them."
            )
            show_message(self, headline, "\n".join(warnings[:8] + more))

    def show_message(self, message: str) -> None:
        show_message(self, message)

    def _share_room(self) -> None:
        alone = self.docks.maps_alone
        self.toolbar.setVisible(not alone)
        self.area.make_room(maps_alone=alone, tables_open=self.docks.tables_open)
        self.registry.refresh()

    def _clear_for_new_plan(self) -> None:
        """Let go of the selection and the clock, which would fade most of a new plan."""
        selection = self.workspace.selection
        selection.select()
        selection.set_clock(None)

    def _show_tool(self, tool: Tool) -> None:
        self.map.set_tool(tool)
        self.map.setFocus()
        if tool.trip_kind:
            self.tabs.show_trips(tool.trip_kind)

    def _open_viewer(self, load: Callable[[], Result]) -> None:
        """Show a plan in a window of its own, so that the planner's scenario stays open."""
        viewer = MainWindow()
        self.viewers = [*(each for each in self.viewers if each.isVisible()), viewer]
        viewer.show()

        def show(result: Result) -> None:
            document = viewer.workspace.document
            document.reset(result.scenario, None, result.geometry)
            viewer.workspace.show(result.at_revision(document.revision))

        failure = "The run could not be opened."
        viewer.jobs.start(JobKind.OPEN, "Opening the run", lambda _: load(), show, failure=failure)

    def _refresh(self, *_: object) -> None:
        self.setWindowTitle(self.files.title.replace("[*]", "[*][*]") + "[*]")
        self.setWindowModified(self.workspace.has_unsaved_work)
        for part in (self.registry, self.tabs, self.area):
            part.refresh()

    def _close_after_writing(self) -> None:
        if QApplication.activeModalWidget() is None:  # A failure's message is to be read first.
            self.close()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # The drop must end before any dialog opens, or the program that it came from would wait.
        QTimer.singleShot(0, self, partial(self.drops.open, paths))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "context_menus"):
            self.registry.reload_icons()
            self.tabs.restyle()
            for button in self.findChildren(QToolButton):
                button.setStyleSheet(button.styleSheet())  # Or it would keep the old palette.
            self.area.left.redraw()
            self.map.redraw()
            self._refresh()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_typing()
        if self.jobs.has(JobKind.WRITE):
            self.status.notify("The window will close once the file is written.")
            self.jobs.after(JobKind.WRITE, self._close_after_writing)
            event.ignore()
            return
        if not (self.files.may_drop_search(self._close_after_writing) and self.files.may_discard()):
            event.ignore()
            return
        self.docks.save_layout()
        self.hide()
        self.area.playback.leave()
        self.shut_down()
        self.crash_handler.autosave.close()
        # The undo stack signals as it is destroyed, when the rest of the window has gone.
        self.workspace.document.undo_stack.blockSignals(True)
        event.accept()
