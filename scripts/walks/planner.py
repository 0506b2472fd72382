"""Works the window with the mouse and the keys, knowing its controls only by their labels."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QMenuBar,
    QTabBar,
    QWidget,
)

from ridesharing_gui.window.main_window import MainWindow

from .labels import Spot, field_beside, labelled_spots, whole
from .turns import expect, send, settle, until

T = TypeVar("T")

_LEFT, _PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
_CLICKABLE = QAbstractButton, QComboBox, QTabBar
_LONGEST_JOB = 900  # seconds; the first search may have to compile


class Planner:
    """Follows a walk's steps. `seen` gathers every label that was on view along the way."""

    def __init__(self, window: MainWindow, folder: Path) -> None:
        self.window, self.folder = window, folder
        self.workspace, self.document = window.workspace, window.workspace.document
        self.seen: set[str] = set()

    @property
    def front(self) -> QWidget:
        """The open menu, or else the open dialog, or else the window."""
        return QApplication.activePopupWidget() or QApplication.activeModalWidget() or self.window

    def look(self) -> list[tuple[str, Spot]]:
        spots = list(labelled_spots(self.front))
        self.seen.update(label for label, _ in spots)
        return spots

    async def find(self, label: str, kinds: tuple[type, ...] = _CLICKABLE) -> Spot:
        """Wait for a control with this label to be on view and enabled."""

        def find() -> Spot | None:
            spots = (spot for text, spot in self.look() if text == label)
            usable = (s for s in spots if isinstance(s.widget, kinds) and s.widget.isEnabled())
            return next(usable, None)

        return await until(find, f"a control labelled “{label}”")

    async def field(self, label: str) -> QWidget:
        """Wait for the box beside a label."""

        def find() -> QWidget | None:
            boxes = (field_beside(spot.widget) for text, spot in self.look() if text == label)
            return next(filter(None, boxes), None)

        return await until(find, f"a box labelled “{label}”")

    async def dialog(self) -> QWidget:
        dialog = await until(QApplication.activeModalWidget, "a dialog", _LONGEST_JOB)
        await settle()
        return dialog

    async def wait_for(self, outcome: Callable[[], T | None], what: str) -> T:
        """Wait until the window has no work left, and return what a step should have led to."""
        window = self.window
        for jobs in (window.jobs, window.stretches.jobs, window.reasons.jobs):
            await until(lambda jobs=jobs: not jobs.busy, "the work to end", _LONGEST_JOB)  # type: ignore[misc]
            await settle()
        self.look()
        return await until(outcome, what)

    async def resize(self, width: int, height: int) -> None:
        """A picture of a smaller window is shrunk less to fit the page."""
        await send(partial(self.window.resize, width, height))

    async def click(self, target: str | Spot) -> None:
        widget, rect = await self.find(target) if isinstance(target, str) else target
        point = QPoint(rect.left() + min(rect.width() // 2, 30), rect.center().y())
        await send(partial(QTest.mouseMove, widget, point))
        await send(partial(QTest.mouseClick, widget, _LEFT, _PLAIN, point))

    async def menu(self, *labels: str) -> None:
        for label in labels:
            await self.click(await self.find(label, (QMenuBar, QMenu)))

    async def read_menu(self, label: str) -> None:
        """Open a menu and close it again, for an entry that a page only mentions."""
        await self.menu(label)
        self.look()
        await send(self.front.close)

    async def press(self, keys: str) -> None:
        front = self.front
        if QApplication.activeWindow() is not front:
            front.activateWindow()  # With no window manager, a closed dialog keeps the focus.
            await until(lambda: QApplication.activeWindow() is front, "the window to be active")
        await send(partial(QTest.keySequence, front.focusWidget() or front, QKeySequence(keys)))

    async def type(self, text: str) -> None:
        await send(partial(QTest.keyClicks, self.front.focusWidget(), text))

    async def fill(self, label: str, text: str) -> None:
        """Replace what the box beside a label holds."""
        box = await self.field(label)
        await self.click(whole(box))
        box.setFocus()
        await self.press("Ctrl+A")
        await self.type(text)
        if QApplication.activePopupWidget():  # It lists the names that match.
            await send(partial(QTest.keyClick, self.front, Qt.Key.Key_Return))
        await self.press("Tab")
        editor = box if isinstance(box, QLineEdit) else box.findChild(QLineEdit)
        expect(editor and text in editor.text(), f"“{label}” to take {text}")

    async def choose(self, box: QWidget, text: str) -> None:
        """Open a list of choices, and pick one with the arrow keys."""
        assert isinstance(box, QComboBox)
        expect(box.findText(text) >= 0, f"a choice labelled “{text}”")
        await self.click(whole(box))
        for key in (Qt.Key.Key_Home, *[Qt.Key.Key_Down] * box.findText(text), Qt.Key.Key_Return):
            await send(partial(QTest.keyClick, box.view(), key))
        expect(box.currentText() == text, f"“{text}” to be chosen")
        self.look()

    async def name_file(self, path: Path) -> None:
        """Answer a file dialog. The path is pasted, as its completions would take the keys."""
        dialog = await self.dialog()
        editor = dialog.findChild(QLineEdit, "fileNameEdit")
        expect(isinstance(dialog, QFileDialog) and editor, "a file dialog")
        assert editor
        editor.setText(str(path))
        await send(partial(QTest.keyClick, dialog, Qt.Key.Key_Return))

    async def drag(self, spot: Spot) -> None:
        """Drag from one corner of a spot to the other."""
        widget, rect = spot
        await send(partial(QTest.mousePress, widget, _LEFT, _PLAIN, rect.topLeft()))
        for point in (rect.center(), rect.bottomRight()):
            await send(partial(QTest.mouseMove, widget, point))
        await send(partial(QTest.mouseRelease, widget, _LEFT, _PLAIN, rect.bottomRight()))

    def place(self, name: str) -> Spot:
        """Return where the map shows the place of this name."""
        nodes = [each for each in self.document.items("node") if name in (each.name, each.id)]
        expect(nodes, f"a place called {name}")
        rect = QRect(0, 0, 21, 21)
        rect.moveCenter(self.window.map.pixel_of(nodes[0].id).toPoint())
        return Spot(self.window.map.viewport(), rect)

    def cell(self, table: QAbstractItemView, row: int, column: int = 0) -> Spot:
        return Spot(table.viewport(), table.visualRect(table.model().index(row, column)))
