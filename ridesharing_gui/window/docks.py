"""Builds the panels beside and below the map, folds them away, and saves their layout."""

from collections.abc import Iterator

from PySide6.QtCore import QByteArray, QObject, QSettings, Qt, QTimer, Signal
from PySide6.QtWidgets import QDockWidget, QMainWindow, QVBoxLayout, QWidget

from .. import panels
from ..canvas.tools import Tool
from ..document import ViewMode, Workspace
from ..widgets import scrolling
from .actions import ActionSpec, Declaration
from .lower_tabs import LowerTabs
from .tool_manager import ToolManager

# The object names under which saved layouts know the docks. They stay if the titles change.
_SAVED_NAMES = {"side": "Results and inspector", "bottom": "Tables and timeline"}

_TABLES_SHARE = 0.37  # of the window's height, when the tables open
_LEAST_TABLES_SHARE = 0.28  # A smaller height than this is not worth going back to.


class Docks(QObject):
    """Builds the docks in a QMainWindow, and shares the room between them and the maps.

    A comparison puts the panels away, and the return to one map brings back those that were open.
    """

    changed = Signal()

    def __init__(
        self, frame: QMainWindow, workspace: Workspace, tabs: LowerTabs, tools: ToolManager
    ) -> None:
        super().__init__(frame)
        self._frame, self._workspace, self._tabs, self._tools = frame, workspace, tabs, tools
        self._remembers_layout = False
        self._comparing = False
        self._side_wanted, self._tables_wanted = True, False  # beside one map
        self._tables_height = 0  # as they were last open
        self._side_width = 304
        self.maps_alone = self.tables_alone = False
        self._put_aside: list[QWidget] = []  # what made way for either
        self.results = panels.ResultsPanel(workspace)
        self.inspector = panels.Inspector(workspace, list(tools.tools.values()))
        self.card = tabs.card

        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.results)
        column.addWidget(self.inspector, 1)
        side = self._side_pane = scrolling(content)  # A long form must not push the tables down.
        side.setMinimumWidth(frame.fontMetrics().horizontalAdvance("0") * 36)
        areas = Qt.DockWidgetArea
        self.side = self._add("side", "Results and inspector", side, areas.RightDockWidgetArea)
        self.bottom = self._add("bottom", "Tables and timeline", tabs, areas.BottomDockWidgetArea)
        frame.resizeDocks([self.side], [self._side_width], Qt.Orientation.Horizontal)
        tabs.set_folded(True)
        tabs.open_requested.connect(self.open_tables)
        tabs.fold_requested.connect(self.fold_tables)
        workspace.view_changed.connect(self._follow_view)
        workspace.zoom_requested.connect(self._show_maps)
        workspace.document.replaced.connect(self._show_maps)
        workspace.selection.changed.connect(self._follow_inspector)
        tools.activated.connect(self._follow_tool)

    def declare_actions(self) -> Iterator[Declaration]:
        yield ActionSpec(
            "dock.bottom",
            self.bottom.windowTitle(),
            lambda: self.fold_tables() if self.tables_open else self.open_tables(),
            ("F8",),
            checked=lambda: self.tables_open,
            tip="Open the tables, or fold them away",
            live_icon=lambda: "fold" if self.tables_open else "unfold",
        )
        yield ActionSpec(
            "dock.tables_alone",
            "Tables alone",
            self.toggle_tables_alone,
            ("Shift+F8",),
            checked=lambda: self.tables_alone,
            tip="Give the whole window to the tables, or bring the maps back",
            live_icon=lambda: "shrink" if self.tables_alone else "enlarge",
        )
        yield ActionSpec(
            "dock.side",
            self.side.windowTitle(),
            self.toggle_side,
            ("F9",),
            checked=lambda: not self.side.isHidden(),
            icon="side_panel",
        )
        yield ActionSpec(
            "dock.maps_alone",
            "Maps alone",
            self.toggle_maps_alone,
            ("F11", "Ctrl+Shift+M"),
            checked=lambda: self.maps_alone,
            icon="maps_alone",
            tip="Give the whole window to the maps, or bring the panels back",
        )
        yield ActionSpec(
            "focus.inspector", "Go to the &inspector", self.focus_inspector, ("Ctrl+I",)
        )
        yield ActionSpec("focus.tables", "Go to the &tables", self.focus_tables, ("Ctrl+T",))
        yield ActionSpec("solve.weights", "&Weights…", self.focus_weights)

    @property
    def tables_open(self) -> bool:
        return not (self.bottom.isHidden() or self._tabs.folded)

    def open_tables(self) -> None:
        if not self.tables_open:
            self._restore_panels()
            self.bottom.show()
            self._tabs.set_folded(False)
            self._size_tables()
            self._follow_inspector()
            self.changed.emit()

    def fold_tables(self) -> None:
        """Leave only the tabs of the tables on view."""
        if not self._tabs.folded:
            self._show_maps()
            self._note_tables_height()
            self._tabs.set_folded(True)
            self.changed.emit()

    def toggle_side(self) -> None:
        show = self.side.isHidden()
        self._restore_panels()
        self.side.setVisible(show)
        self.changed.emit()

    def toggle_maps_alone(self) -> None:
        was_alone = self.maps_alone
        self._restore_panels()
        if not was_alone:
            self._note_tables_height()
            self.maps_alone = True
            self._put_away(self.side, self.bottom)

    def toggle_tables_alone(self) -> None:
        was_alone = self.tables_alone
        self._restore_panels()
        if not was_alone:
            self._note_tables_height()
            self.open_tables()
            self.tables_alone = True
            self._put_away(self.side, self._frame.centralWidget())

    def focus_inspector(self) -> None:
        self._show_side()
        self.inspector.focus()
        self._scroll_to_focus()

    def focus_tables(self) -> None:
        self.open_tables()
        self._tabs.focus()

    def focus_weights(self) -> None:
        self._tools.return_to_select()
        self._show_side()
        self._workspace.selection.select()
        self.inspector.show_all_weights()
        editor = self.inspector.forms["settings"].editors["weights.ride_time"]
        editor.setFocus(Qt.FocusReason.TabFocusReason)
        self._scroll_to_focus()

    def restore_layout(self) -> bool:
        """Restore the saved layout, and tell whether there was one."""
        self._remembers_layout = True
        settings = QSettings()
        place, docks = (settings.value(key) for key in ("window/place", "window/panels"))
        if not (isinstance(place, QByteArray) and isinstance(docks, QByteArray)):
            return False
        # A layout without these keys is from a release whose tables did not fold.
        self._tabs.set_folded(bool(settings.value("window/tables_folded", False, bool)))
        height = str(settings.value("window/tables_height"))
        self._tables_height = int(height) if height.isdecimal() else 0
        restored = self._frame.restoreGeometry(place) and self._frame.restoreState(docks)
        self._frame.setCorner(Qt.Corner.BottomRightCorner, Qt.DockWidgetArea.BottomDockWidgetArea)
        self.changed.emit()
        return restored

    def save_layout(self) -> None:
        """Save the layout around one map, if this is the window that restored it."""
        if self._remembers_layout:
            self._restore_panels()
            self._workspace.set_view(ViewMode.ONE)
            settings = QSettings()
            settings.setValue("window/place", self._frame.saveGeometry())
            settings.setValue("window/panels", self._frame.saveState())
            settings.setValue("window/tables_folded", self._tabs.folded)
            settings.setValue("window/tables_height", self._tables_height)

    def _add(self, name: str, title: str, content: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        dock = QDockWidget(title, self._frame)
        dock.setObjectName(_SAVED_NAMES[name])
        dock.setWidget(content)
        dock.setTitleBarWidget(QWidget())  # The room goes to the map; the View menu hides a dock.
        dock.toggleViewAction().setVisible(False)
        self._frame.addDockWidget(area, dock)
        return dock

    def _note_tables_height(self) -> None:
        if self.tables_open:
            self._tables_height = self.bottom.height()

    def _size_tables(self) -> None:
        room, height = self._frame.height(), self._tables_height
        if height < room * _LEAST_TABLES_SHARE:
            height = round(room * _TABLES_SHARE)
        if self._tabs.currentWidget() is self._tabs.options:  # Its few rows leave the maps room.
            wanted = self._tabs.options.wanted_height() + self._tabs.tabBar().sizeHint().height()
            height = min(height, wanted)
        self._frame.resizeDocks([self.bottom], [height], Qt.Orientation.Vertical)
        self._lay_out()

    def _lay_out(self) -> None:
        """Apply the sizes now, so that they can be read back, or a page scrolled, at once."""
        for widget in (self.bottom, self._frame):
            if layout := widget.layout():
                layout.activate()

    def _put_away(self, *widgets: QWidget | None) -> None:
        self._put_aside = [each for each in widgets if each and not each.isHidden()]
        if not self.side.isHidden():
            self._side_width = self.side.width()
        for widget in self._put_aside:
            widget.hide()
        self.changed.emit()

    def _restore_panels(self) -> None:
        """Bring back whatever made way for the maps alone or the tables alone."""
        if self.maps_alone or self.tables_alone:
            self.maps_alone = self.tables_alone = False
            for widget in self._put_aside:
                widget.show()
            self._frame.resizeDocks([self.side], [self._side_width], Qt.Orientation.Horizontal)
            self.changed.emit()
            if self.tables_open:
                self._size_tables()

    def _show_maps(self, *_: object) -> None:
        if self.tables_alone:
            self._restore_panels()

    def _show_side(self) -> None:
        self._restore_panels()
        self._workspace.set_view(ViewMode.ONE)
        self.side.show()
        self.changed.emit()

    def _scroll_to_focus(self) -> None:
        if editor := self._side_pane.focusWidget():
            self._side_pane.ensureWidgetVisible(editor)

    def _follow_inspector(self) -> None:
        """Scroll to the form of a tool, a road or a place, once it is laid out; else to the top."""
        is_map_item = any(ref.kind in ("node", "edge") for ref in self._workspace.selection.refs)
        shows_form, bar = (
            is_map_item or self._tools.active.settings,
            self._side_pane.verticalScrollBar(),
        )
        QTimer.singleShot(0, self, lambda: bar.setValue(self.inspector.y() if shows_form else 0))

    def _follow_tool(self, tool: Tool) -> None:
        self.inspector.set_tool(tool)
        self._follow_inspector()
        self._show_maps()

    def _follow_view(self) -> None:
        comparing = self._workspace.view is not ViewMode.ONE
        if comparing == self._comparing:
            return
        self._comparing, maps_alone = comparing, self.maps_alone
        self._restore_panels()
        if comparing:
            self._side_wanted, self._tables_wanted = not self.side.isHidden(), self.tables_open
            self.side.hide()
            if not self._tabs.is_being_typed_in():
                self.fold_tables()
        else:
            self.side.setVisible(self._side_wanted or not self.side.isHidden())
            if self._tables_wanted:
                self.open_tables()
        if maps_alone:
            self.toggle_maps_alone()
        self.changed.emit()
