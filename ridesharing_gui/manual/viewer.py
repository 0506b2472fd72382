"""Puts the manual's window together, and follows its links back and forward."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter

from ..dialogs.messages import show_message
from ..theme import icon
from .page_view import PageView
from .pages import CONTENTS, Location, is_web_address, location_of, read_page
from .sidebar import Sidebar

Key = QKeySequence.StandardKey


class ManualViewer(QMainWindow):
    """The manual's window. It has no parent, so that it can be read while a dialog is open."""

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.setWindowIcon(icon("app"))
        self.sidebar, self.view = Sidebar(), PageView()
        self._history = [Location(CONTENTS)]
        self._tops: dict[int, int] = {}  # how far each page in the history was scrolled
        self._index = 0
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.sidebar)
        splitter.addWidget(self.view)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([270, 1000])
        self.setCentralWidget(splitter)
        self.back = self._action("Back", Key.Back, partial(self._step, -1))
        self.forward = self._action("Forward", Key.Forward, partial(self._step, 1))
        self._action("Search", Key.Find, self._start_search)
        self._action("Close", Key.Close, self.close)
        bar = self.addToolBar("Pages")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.addActions([self.back, self.forward])
        self.sidebar.chosen.connect(self.go_to)
        self.view.anchorClicked.connect(self._follow)
        self.view.viewport().installEventFilter(self)
        room = self.screen().availableSize() * 0.9
        self.resize(min(1290, room.width()), min(900, room.height()))
        self._show_current()
        self.view.setFocus()

    @property
    def location(self) -> Location:
        return self._history[self._index]

    def bring_up(self) -> None:
        """Show the window in front, as it was left."""
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()

    def go_to(self, location: Location) -> None:
        """Show a page or one of its sections, as the next step in the history."""
        if location != self.location:
            self._tops[self._index] = self.view.top
            self._index += 1
            self._history[self._index :] = [location]
        self._show_current()

    def _action(self, text: str, key: Key, run: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.setShortcuts(key)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{text} ({keys})")
        action.triggered.connect(lambda: run())
        self.addAction(action)
        return action

    def _step(self, step: int) -> None:
        self._tops[self._index] = self.view.top
        self._index += step
        self._show_current()
        self.view.scroll_to(self._tops[self._index])

    def _show_current(self) -> None:
        page = read_page(self.location.page)
        self.view.show_page(page)
        if self.location.anchor:
            self.view.scrollToAnchor(self.location.anchor)
        self.view.mark(self.sidebar.query.text().split())
        self.sidebar.point_at(self.location)
        self.setWindowTitle(page.title)
        self.back.setEnabled(self._index > 0)
        self.forward.setEnabled(self._index < len(self._history) - 1)

    def _restyle(self) -> None:
        top = self.view.top
        self._show_current()
        self.view.scroll_to(top)

    def _follow(self, url: QUrl) -> None:
        link = url.toString()
        if location := location_of(link, self.location.page):
            self.go_to(location)
        elif is_web_address(link) and not QDesktopServices.openUrl(url):
            show_message(self, "No web browser could be opened.", f"The address is {link}")

    def _start_search(self) -> None:
        self.sidebar.query.setFocus()
        self.sidebar.query.selectAll()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The side buttons of a mouse go back and forward, as in a web browser."""
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease:
            if event.button() == Qt.MouseButton.BackButton:
                self.back.trigger()
            elif event.button() == Qt.MouseButton.ForwardButton:
                self.forward.trigger()
        return False

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            QTimer.singleShot(0, self, self._restyle)
        super().changeEvent(event)
