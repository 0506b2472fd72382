"""Every action, declared once, and the menus and toolbar made from them."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from ..assets import EXAMPLES
from ..dialogs.help import show_about, show_help
from ..document import View
from ..panels.pin_menu import fill_pin_menu
from ..text import menu_text
from ..theme import icon

if TYPE_CHECKING:
    from .main_window import MainWindow

Key = QKeySequence.StandardKey

_SOLVE_STYLE = """
QToolButton { background: #1f6fd0; color: white; font-weight: bold }
QToolButton { border-radius: 4px; padding: 3px 4px 3px 10px }
QToolButton:hover { background: #3582e0 }
QToolButton:disabled { background: #8a9bb0 }
"""


class Actions(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._by_name: dict[str, QAction] = {}
        self._icons: dict[QAction, str] = {}
        self._file_menu()
        self._edit_menu()
        self._view_menu()
        self._map_menu()
        self._solve_menu()
        help_menu = window.menuBar().addMenu("&Help")
        self._add(help_menu, "&Getting started", partial(show_help, window), "F1")
        self._add(help_menu, "&About", partial(show_about, window))
        self.toolbar = self._toolbar()
        views = {view: self[view.value] for view in View}
        window.area.bar.add_actions(views, self["Drop the baseline"])
        window.area.playback.add_actions(self["Play"], self["Whole routes"])
        window.area.fade.setDefaultAction(self["Fade what is shared"])
        window.area.playback.playing_changed.connect(self._name_play)
        window.workspace.selection.clock_changed.connect(self._name_play)
        self._name_play()
        self.retint()

    def __getitem__(self, name: str) -> QAction:
        """By its text, without the & and the dots."""
        return self._by_name[name]

    def retint(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icon(name, "#ffffff" if name in ("solve", "compare") else None))

    def refresh(self) -> None:
        workspace, idle = self._window.workspace, not self._window.jobs.busy
        result, ends = workspace.result, workspace.objectives
        fits = result is not None and not any(each.misfits for each in workspace.results)
        for name, enabled in (
            ("Solve", idle),
            ("Compare", idle),
            ("Stop", not idle),
            ("Delete", bool(workspace.selection.refs)),
            ("Open plan", idle),
            ("Save plan as", result is not None and not workspace.is_stale(result)),
            ("Timeline", result is not None),
            ("Trade-off curve", bool(workspace.curve)),
            ("Write PDF report", fits and idle),
            ("Play", result is not None),
            ("Keep as baseline", fits and result is not workspace.baseline),
            ("Drop the baseline", workspace.baseline is not None),
            ("Trace the trade-off again", fits and idle and ends is not None),
            ("Clear the plan", result is not None),
        ):
            self[name].setEnabled(enabled)
        for view in View:
            offered = fits and ends if view is View.CURVE else workspace.contrast
            self[view.value].setEnabled(bool(offered))
        self[workspace.view.value].setChecked(True)
        self["Fade what is shared"].setEnabled(workspace.view is View.PAIR)
        self["Fade what is shared"].setChecked(workspace.fade_shared)

    def _name_play(self) -> None:
        action, name = self["Play"], "pause" if self._window.area.playback.playing else "play"
        if self._icons[action] != name:
            self._icons[action] = name
            action.setText(f"&{name.capitalize()}")
            action.setIcon(icon(name))
        self["Whole routes"].setEnabled(self._window.workspace.selection.clock is not None)

    def _add(
        self, menu: QMenu, text: str, run: Callable[[], object], *keys: str | Key, icon: str = ""
    ) -> QAction:
        name = text.replace("&", "").rstrip("…")
        action = self._by_name[name] = menu.addAction(text)
        self._connect(action, run)
        shortcuts = [
            QKeySequence.keyBindings(k) if isinstance(k, Key) else [QKeySequence(k)] for k in keys
        ]
        unique = {each.toString(): each for group in shortcuts for each in group}
        action.setShortcuts(list(unique.values()))
        if keys:
            action.setToolTip(
                f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"
            )
        if icon:
            self._icons[action] = icon
            action.setIconVisibleInMenu(False)
        return action

    def _connect(self, action: QAction, run: Callable[[], object]) -> None:
        def trigger() -> None:
            self._window.finish_typing()
            run()

        action.triggered.connect(trigger)

    def _file_menu(self) -> None:
        files, menu = self._window.files, self._window.menuBar().addMenu("&File")
        self._add(menu, "&New grid…", files.new_grid, Key.New)
        self._add(menu, "New e&mpty map", files.new_empty)
        self._add(menu, "&Open…", files.choose_and_open, Key.Open)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        examples = menu.addMenu("&Examples")
        for name, path in EXAMPLES.items():
            self._add(examples, name, partial(files.open, path, as_copy=True))
        menu.addSeparator()
        self._add(menu, "&Save", files.save, Key.Save)
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "Open p&lan…", files.plans.choose_and_open, "Ctrl+Shift+O")
        self._add(menu, "Save &plan as…", files.plans.save_as)
        exporting, pictures = self._window.exporting, menu.addMenu("Save pi&cture")
        self._add(pictures, "&Maps on view…", exporting.save_maps)
        self._add(pictures, "&Timeline…", exporting.save_timeline)
        self._add(pictures, "Trade-off &curve…", exporting.save_curve)
        self._add(menu, "&Write PDF report…", exporting.write_report, "Ctrl+P")
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.files.recent():
            action = self.recent.addAction(menu_text(f"{path.name}  ({path.parent})"))
            self._connect(action, partial(self._window.files.open, path))
        if self.recent.isEmpty():
            self.recent.addAction("No recent files").setEnabled(False)

    def _edit_menu(self) -> None:
        window, menu = self._window, self._window.menuBar().addMenu("&Edit")
        stack = window.workspace.document.undo_stack
        self._add(menu, "&Undo", stack.undo, Key.Undo, icon="undo")
        self._add(menu, "&Redo", stack.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo")
        stack.indexChanged.connect(self._name_undo_steps)
        self._name_undo_steps()
        menu.addSeparator()
        self._add(menu, "&Delete", window.delete_selection, Key.Delete, "Backspace")
        self._add(menu, "Select &nothing", window.workspace.selection.choose, "Ctrl+Shift+A")
        pins = menu.addMenu("&Pin to a driver")
        pins.aboutToShow.connect(partial(fill_pin_menu, pins, window.workspace))

    def _name_undo_steps(self) -> None:
        stack = self._window.workspace.document.undo_stack
        for name, possible, step in (
            ("Undo", stack.canUndo(), stack.undoText()),
            ("Redo", stack.canRedo(), stack.redoText()),
        ):
            self[name].setEnabled(possible)
            self[name].setText(f"&{name} {step}".strip())

    def _view_menu(self) -> None:
        window, menu = self._window, self._window.menuBar().addMenu("&View")
        self._add(menu, "&Fit to window", window.map.fit, "F", "Ctrl+0", icon="fit")
        self._add(menu, "Zoom &in", partial(window.map.zoom, 1.4), Key.ZoomIn, "Ctrl+=")
        self._add(menu, "Zoom &out", partial(window.map.zoom, 1 / 1.4), Key.ZoomOut)
        menu.addSeparator()
        group = QActionGroup(self)
        for number, view in enumerate(View, 1):
            action = self._add(menu, view.value, partial(window.set_view, view), f"Ctrl+{number}")
            group.addAction(action).setCheckable(True)
        fade = self._add(menu, "Fade what is sh&ared", self._toggle_fade)
        fade.setCheckable(True)
        fade.setToolTip("Fade the stretches that a driver covers in both plans with as many aboard")
        menu.addSeparator()
        self._add(menu, "&Play", window.area.playback.toggle, "P", icon="play")
        self._add(menu, "&Whole routes", window.area.playback.leave, "Shift+P")
        menu.addSeparator()
        group = QActionGroup(self)
        for name, text in (
            ("system", "Follow the &system"),
            ("light", "&Light"),
            ("dark", "Dar&k"),
        ):
            action = group.addAction(self._add(menu, text, partial(window.set_appearance, name)))
            action.setCheckable(True)
            action.setChecked(name == window.appearance)
        menu.addSeparator()
        menu.addActions([dock.toggleViewAction() for dock in window.docks])

    def _toggle_fade(self) -> None:
        self._window.workspace.set_fade_shared(self["Fade what is shared"].isChecked())

    def _map_menu(self) -> None:
        window, menu = self._window, self._window.menuBar().addMenu("&Map")
        self._tools = QActionGroup(self)
        for tool in window.tools:
            action = self._add(
                menu,
                tool.name,
                partial(window.set_tool, tool),
                tool.shortcut,
                icon=tool.name.lower(),
            )
            self._tools.addAction(action).setCheckable(True)

    def _solve_menu(self) -> None:
        window, menu = self._window, self._window.menuBar().addMenu("&Solve")
        self._add(menu, "&Solve", window.solving.solve, "F5", "Ctrl+Return", icon="solve")
        self._add(menu, "C&ompare", window.solving.compare, "F6", icon="compare")
        self["Compare"].setToolTip("Least distance beside least congestion cost (F6)")
        self._add(menu, "S&top", window.jobs.stop, "Shift+F5", icon="stop")
        menu.addSeparator()
        self._add(
            menu, "Keep as &baseline", window.solving.keep_baseline, "Ctrl+B", icon="baseline"
        )
        self["Keep as baseline"].setIconText("What if…")
        self["Keep as baseline"].setToolTip(
            "Keep this plan as the baseline. Then edit and solve, to compare before with after "
            "(Ctrl+B)"
        )
        self._add(menu, "&Drop the baseline", window.workspace.drop_baseline)
        self._add(menu, "T&race the trade-off again", window.solving.trace_curve)
        menu.addSeparator()
        self._add(menu, "&Weights…", window.edit_weights)
        self._add(menu, "&Clear the plan", partial(window.workspace.show, None))

    def _toolbar(self) -> QToolBar:
        bar = self._window.addToolBar("Tools")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions(self._tools.actions())
        bar.addSeparator()
        for name in ("Undo", "Redo", "Fit to window"):
            bar.addAction(self[name])
            button = bar.widgetForAction(self[name])
            assert isinstance(button, QToolButton)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(spacer)
        bar.addAction(self["Keep as baseline"])
        for widget in (self._window.solving.objective, self._window.solving.effort):
            bar.addWidget(widget)
        bar.addActions([self["Solve"], self["Compare"], self["Stop"]])
        for name in ("Solve", "Compare"):
            bar.widgetForAction(self[name]).setStyleSheet(_SOLVE_STYLE)
        if layout := bar.layout():
            layout.setSpacing(3)
        return bar
