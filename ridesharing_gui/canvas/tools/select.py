"""Choosing things on the map."""

import math

from PySide6.QtCore import Qt

from ...document.geometry import Array
from .tool import Pointer, Tool


class SelectTool(Tool):
    name = "Select"
    shortcut = "S"
    cursor = Qt.CursorShape.ArrowCursor

    _grip: Array | None = None
    _dragged = False

    def hint(self) -> str:
        return (
            "Click a route, stop, road or place; Shift adds. Drag to move the map, scroll to zoom."
        )

    def press(self, pointer: Pointer) -> None:
        self._grip, self._dragged = pointer.pixel, False

    def move(self, pointer: Pointer) -> None:
        if self._grip is not None and (self._dragged or math.dist(self._grip, pointer.pixel) > 4):
            pointer.pan(pointer.pixel - self._grip)
            self._grip, self._dragged = pointer.pixel, True

    def release(self, pointer: Pointer) -> None:
        if self._grip is not None and not self._dragged:
            ref, selection = pointer.pick(pointer.pixel), self.workspace.selection
            if not pointer.shift:
                selection.choose([ref] if ref else [])
            elif ref:
                selection.toggle(ref)
        self.forget()

    def forget(self) -> None:
        self._grip = None

    def escape(self) -> None:
        self.workspace.selection.choose()
