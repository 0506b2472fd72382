"""The window: it lays out the parts, and connects them."""

import traceback

from PySide6.QtCore import QEvent, QSettings, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QLineEdit,
    QMainWindow,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from solver import InputError

from .. import panels, text
from ..canvas import MapView
from ..canvas.tools import TOOLS, Tool
from ..dialogs.messages import tell
from ..dialogs.removal import remove
from ..document import Workspace, fields
from ..theme import apply_appearance, current_theme, icon
from .actions import Actions
from .files import Files
from .jobs import Jobs
from .solving import Solving
from .status import StatusBar


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.appearance = str(QSettings().value("appearance", "system"))
        apply_appearance(self.appearance)
        self.workspace, self.jobs = Workspace(self), Jobs(self)
        self.files = Files(self, self.workspace, self.jobs)
        self.solving = Solving(self.workspace, self.jobs)
        self.tools = [kind(self.workspace, self) for kind in TOOLS]
        self.map = MapView(self.workspace)
        self.status = StatusBar(self.jobs)
        self._lay_out()
        self.commands = Actions(self)
        self._connect()
        self.set_tool(self.tools[0])
        self._refresh()

    def _lay_out(self) -> None:
        workspace = self.workspace
        self.drivers = panels.TripPanel(workspace, "driver")
        self.requests = panels.TripPanel(workspace, "request")
        self.timeline = panels.Timeline(workspace)
        self.schedule = panels.LinkedTable(panels.ScheduleModel(workspace), "Schedule")
        self.taxis = panels.LinkedTable(panels.TaxiModel(workspace), "By taxi")
        self.hours = panels.HoursBar(workspace)
        self.tabs = QTabWidget(documentMode=True)
        for page in (self.drivers, self.requests, self.timeline, self.schedule, self.taxis):
            self.tabs.addTab(page, page.accessibleName())
        self.tabs.setCornerWidget(self.hours)
        self.tabs.setCurrentWidget(self.requests)
        self.results = panels.ResultsPanel(workspace)
        self.inspector = panels.Inspector(workspace, self.tools)
        # It floats over the map, which must not shift under the pointer in the middle of an edit.
        self.banner = text.plain_label("Out of date: the scenario has changed. Solve again (F5).")
        self.banner.setParent(self.map)
        self.banner.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.banner.move(8, 8)

        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.results)
        column.addWidget(self.inspector, 1)
        side.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 34)
        area = Qt.DockWidgetArea
        self.docks = [
            self._dock("Results and inspector", side, area.RightDockWidgetArea),
            self._dock("Tables and timeline", self.tabs, area.BottomDockWidgetArea),
        ]
        self.setCorner(Qt.Corner.BottomRightCorner, area.RightDockWidgetArea)
        self.setCentralWidget(self.map)
        self.setStatusBar(self.status)
        self.setWindowIcon(icon("app"))
        self.resize(1366, 768)
        self.resizeDocks(self.docks[:1], [280], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks[1:], [172], Qt.Orientation.Vertical)

    def _dock(self, name: str, content: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(name, self)
        dock.setWidget(content)
        dock.setTitleBarWidget(QWidget())  # The room goes to the map; the View menu hides a panel.
        self.addDockWidget(area, dock)
        return dock

    def _connect(self) -> None:
        workspace, document = self.workspace, self.workspace.document
        for signal in (
            document.changed,
            document.replaced,
            document.undo_stack.cleanChanged,
            workspace.result_changed,
            workspace.selection.changed,
            self.jobs.busy_changed,
            self.files.saved,
        ):
            signal.connect(self._refresh)
        for tool in self.tools:
            tool.changed.connect(self._show_hint)
            tool.refused.connect(self.status.notify)
            tool.finished.connect(self._return_to_select)
        workspace.result_changed.connect(self._show_plan_tab)
        document.replaced.connect(self._return_to_select)
        self.files.saved.connect(self.status.notify)
        self.files.opened.connect(self.show_warnings)
        self.solving.solved.connect(self.status.notify)
        self.jobs.failed.connect(self.show_failure)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def set_tool(self, tool: Tool) -> None:
        self.commands[tool.name].setChecked(True)
        self.map.set_tool(tool)
        self.map.setFocus()
        self.inspector.set_tool(tool)
        if page := {"Driver": self.drivers, "Request": self.requests}.get(tool.name):
            self.tabs.setCurrentWidget(page)
        self._show_hint()

    def set_appearance(self, appearance: str) -> None:
        self.appearance = appearance
        QSettings().setValue("appearance", appearance)
        apply_appearance(appearance)

    def finish_typing(self) -> None:
        """Menus and shortcuts leave the focus alone, so a value being typed would be missed."""
        if isinstance(editor := self.focusWidget(), QLineEdit):
            editor.clearFocus()

    def delete_selection(self) -> None:
        remove(self, self.workspace.document, self.workspace.selection.refs)

    def edit_weights(self) -> None:
        self._return_to_select()
        self.workspace.selection.choose()
        self.docks[0].show()
        editor = self.inspector.forms["settings"].editors[fields.WEIGHTS[0].label]
        editor.setFocus(Qt.FocusReason.TabFocusReason)

    def _return_to_select(self) -> None:
        self.set_tool(self.tools[0])

    def _follow_system(self) -> None:
        apply_appearance(self.appearance)

    def _show_hint(self) -> None:
        self.status.set_hint(self.map.tool.hint() if self.map.tool else "")

    def _show_plan_tab(self) -> None:
        workspace = self.workspace
        if workspace.result is None:
            self.tabs.setCurrentWidget(self.requests)
        elif workspace.previous is None and not isinstance(self.focusWidget(), QLineEdit):
            self.tabs.setCurrentWidget(self.timeline)

    def _refresh(self, *_: object) -> None:
        workspace, document, result = self.workspace, self.workspace.document, self.workspace.result
        self.setWindowTitle(self.files.title.replace("[*]", "[*][*]") + "[*]")
        self.setWindowModified(not document.undo_stack.isClean())
        stale = " (out of date)" if workspace.out_of_date else ""
        for index, name in enumerate(
            (
                f"Drivers ({len(document.items('driver')):,})",
                f"Requests ({len(document.items('request')):,})",
                f"Timeline{stale}",
                f"Schedule{stale}",
                f"By taxi ({len(result.plan.unserved):,})" if result else "By taxi",
            )
        ):
            self.tabs.setTabText(index, name)
        for name, enabled in (
            ("Solve", not self.jobs.busy),
            ("Stop", self.jobs.busy),
            ("Delete", bool(workspace.selection.refs)),
            ("Save plan as", result is not None and not stale),
            ("Clear the plan", result is not None),
        ):
            self.commands[name].setEnabled(enabled)
        theme = current_theme()
        self.banner.setStyleSheet(
            f"background: {theme.warning}; color: {theme.ink}; padding: 5px 8px; border-radius: 4px"
        )
        self.banner.adjustSize()
        self.banner.setVisible(workspace.out_of_date)

    def show_warnings(self, warnings: list[str]) -> None:
        if warnings:
            more = [f"… and {len(warnings) - 8:,} more"] if len(warnings) > 8 else []
            headline = (
                "The file is open. It has keys that this version does not use; saving keeps them."
            )
            tell(self, headline, "\n".join(warnings[:8] + more))

    def show_failure(self, headline: str, error: Exception) -> None:
        if isinstance(error, InputError):
            tell(self, headline, str(error))
        else:
            traceback.print_exception(error)
            tell(
                self,
                headline,
                f"This is a fault in the program ({error!r}). Your work is still open.",
            )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "commands"):
            self.commands.retint()
            self.map.redraw()
            self._refresh()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_typing()
        if not self.files.may_discard():
            event.ignore()
            return
        self.hide()
        self.jobs.shut_down()  # First: a job that saw the compiler end would compile by itself.
        self.solving.shut_down()
        # The undo stack signals as it is destroyed, when the rest of the window has gone.
        self.workspace.document.undo_stack.blockSignals(True)
        event.accept()
