"""Provides tabs whose pages fold away, so that only the row of tabs takes room."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from ..theme import current_theme

_NO_LIMIT = 16_777_215  # Qt's QWIDGETSIZE_MAX


class FoldingTabs(QWidget):
    """A tab widget, with QTabWidget's names, that can fold and has room beside its pages.

    A click on a tab asks to open it, and a click on the open one asks to fold. Whoever shares out
    the window's room answers with `set_folded`.
    """

    currentChanged = Signal(int)
    open_requested = Signal()
    fold_requested = Signal()
    folded_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.folded = False
        self._bar, self._pages, self._body = QTabBar(), QStackedWidget(), QWidget()
        self._bar.setDrawBase(False)
        self._bar.setExpanding(False)
        self._top, self._beside = QHBoxLayout(), QHBoxLayout(self._body)
        self._top.addWidget(self._bar, 1)
        self._beside.addWidget(self._pages, 1)
        column = QVBoxLayout(self)
        column.addLayout(self._top)
        column.addWidget(self._body, 1)
        for layout in (column, self._top, self._beside):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        self._bar.currentChanged.connect(self._pages.setCurrentIndex)
        self._bar.currentChanged.connect(self.currentChanged)
        self._bar.tabBarClicked.connect(self._click)
        self.restyle()

    def add_beside_tabs(self, widget: QWidget) -> None:
        self._top.addWidget(widget, 0, Qt.AlignmentFlag.AlignVCenter)
        self._top.addSpacing(4)

    def add_beside_pages(self, widget: QWidget) -> None:
        self._beside.addWidget(widget)

    def open_page(self, page: QWidget) -> None:
        """Turn to a page, and ask for the room to show it."""
        self.setCurrentWidget(page)
        self.open_requested.emit()

    def set_folded(self, folded: bool) -> None:
        self.folded = folded
        self._body.setVisible(not folded)
        self.restyle()
        self.setMaximumHeight(self._bar.sizeHint().height() if folded else _NO_LIMIT)
        self.folded_changed.emit()

    def restyle(self) -> None:
        """Draw the tabs in the current theme. While they are folded, none is marked as open."""
        theme = current_theme()
        marked = "QTabBar::tab:selected" + ":focus" * self.folded
        self._bar.setStyleSheet(f"""
            QTabBar::tab {{
                padding: 5px 9px 3px; border-bottom: 3px solid transparent;
                color: {theme.foreground}
            }}
            QTabBar::tab:hover {{ background: {theme.divider} }}
            {marked} {{ border-color: {theme.accent}; color: {theme.accent} }}
        """)

    def _click(self, index: int) -> None:
        if index >= 0:
            is_open = index == self._bar.currentIndex() and not self.folded
            self._bar.setCurrentIndex(index)
            (self.fold_requested if is_open else self.open_requested).emit()

    def addTab(self, page: QWidget, title: str) -> None:
        self._pages.addWidget(page)
        self._bar.addTab(title)

    def tabBar(self) -> QTabBar:
        return self._bar

    def count(self) -> int:
        return self._bar.count()

    def indexOf(self, page: QWidget) -> int:
        return self._pages.indexOf(page)

    def currentWidget(self) -> QWidget | None:
        return self._pages.currentWidget()

    def setCurrentWidget(self, page: QWidget) -> None:
        self.setCurrentIndex(self.indexOf(page))

    def setCurrentIndex(self, index: int) -> None:
        self._bar.setCurrentIndex(index)

    def setTabText(self, index: int, title: str) -> None:
        if title != self._bar.tabText(index):  # Setting it lays out all the tabs.
            self._bar.setTabText(index, title)

    def setTabVisible(self, index: int, visible: bool) -> None:
        # A call that changes nothing makes Qt forget to close the gap that an earlier one left.
        if visible != self._bar.isTabVisible(index):
            self._bar.setTabVisible(index, visible)
