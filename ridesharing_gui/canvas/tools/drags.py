"""Implements the Select tool's drags: moving items, moving a trip's end, and the rubber band."""

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from ...document import Ref
from ...document.edits import merge_changes, move_changes, nodes_of, replace_changes
from ...document.geometry import Array
from ...document.lookup import find_in_box
from ...theme import tint
from ..drawing import draw_dots, draw_lines, pen
from ..frame import Frame
from ..grid import snapped
from ..layers.desire_lines import draw_desire_line
from ..picking import node_at
from .tool import PointerEvent, Tool

_MOST_SHOWN = 3000  # roads that follow the pointer as it drags


def draw_box(painter: QPainter, frame: Frame, corner: Array, opposite: Array) -> None:
    """Draw a rubber band between two points of the map."""
    ends = frame.to_pixels(np.array([corner, opposite]))
    painter.setPen(pen(frame.theme.accent, 1, (4, 3)))
    painter.setBrush(tint(frame.theme.accent, 0.1))
    painter.drawRect(QRectF(QPointF(*ends[0]), QPointF(*ends[1])).normalized())


class Drag(ABC):
    """One drag of the Select tool.

    Nothing changes until `finish`, so a drag is one undo step, and Esc loses nothing.
    """

    hint = ""

    def __init__(self, tool: Tool, pressed: PointerEvent) -> None:
        self.tool, self.document, self.selection = tool, tool.document, tool.workspace.selection
        self.start = self.now = pressed.frame.to_map(pressed.pixel)

    def move(self, pointer: PointerEvent) -> None:
        self.now = pointer.frame.to_map(pointer.pixel)

    @abstractmethod
    def finish(self, pointer: PointerEvent) -> None: ...

    @abstractmethod
    def draw(self, painter: QPainter, frame: Frame) -> None: ...


class BoxDrag(Drag):
    """Selects the places and roads within a rubber band."""

    hint = "Release to choose the places and roads in the box; with Shift, to add them."

    def finish(self, pointer: PointerEvent) -> None:
        found = find_in_box(self.document.geometry, self.start, self.now)
        self.selection.select([*self.selection.refs, *found] if pointer.shift else found)

    def draw(self, painter: QPainter, frame: Frame) -> None:
        draw_box(painter, frame, self.start, self.now)


class MoveDrag(Drag):
    """Moves places and roads, or merges a place into the one that it is dropped on."""

    hint = "Release to move. A place that is dropped on another merges with it. Esc cancels."

    def __init__(self, tool: Tool, pressed: PointerEvent, held: Ref) -> None:
        super().__init__(tool, pressed)
        geometry = self.document.geometry
        self._refs = self.selection.refs if held in self.selection.refs else (held,)
        self._names = [node.id for node in nodes_of(self.document, self._refs)]
        self._handle = geometry.position(nodes_of(self.document, [held])[0].id).copy()
        self._offset, self._onto = np.zeros(2), ""
        roads = [geometry.edge_index[e.id] for e in geometry.edges_at(self._names)[:_MOST_SHOWN]]
        ends, moved = geometry.end_nodes[roads], [geometry.node_index[n] for n in self._names]
        self._lines, self._goes = geometry.node_xy[ends], np.isin(ends, moved)[..., None]

    def move(self, pointer: PointerEvent) -> None:
        super().move(pointer)
        geometry, target = self.document.geometry, self._handle + self.now - self.start
        if self.tool.workspace.preferences["snap"]:
            target = snapped(pointer.frame, target)
        onto = node_at(geometry, pointer.frame, pointer.pixel) if len(self._names) == 1 else None
        self._onto = onto if onto and onto not in self._names else ""
        self._offset = (geometry.position(onto) if onto else target) - self._handle

    def finish(self, pointer: PointerEvent) -> None:
        document = self.document
        if self._onto:
            if self.tool.edit(
                "merge places", lambda: merge_changes(document, self._names, self._onto)
            ):
                self.selection.select([Ref("node", self._onto)])
        elif self.tool.edit("move", lambda: move_changes(document, self._refs, self._offset)):
            self.selection.select(self._refs)

    def draw(self, painter: QPainter, frame: Frame) -> None:
        lines, accent = frame.to_pixels(self._lines + self._goes * self._offset), frame.theme.accent
        draw_lines(painter, pen(accent, 2 if len(lines) < 300 else 1), lines[:, 0], lines[:, 1])
        handle = frame.to_pixels(self._handle + self._offset)[None]
        draw_dots(painter, tint(accent, 0.6), 26 if self._onto else 12, handle)


class TripEndDrag(Drag):
    """Moves a trip's origin or destination to another place."""

    hint = "Release on the place where this end of the trip is to be. Esc cancels."

    def __init__(self, tool: Tool, pressed: PointerEvent, ref: Ref, end: str) -> None:
        super().__init__(tool, pressed)
        self._ref, self._end, self._trip = ref, end, self.document.get(*ref)
        self._moved = self._trip

    def move(self, pointer: PointerEvent) -> None:
        node = node_at(self.document.geometry, pointer.frame, pointer.pixel, 40)
        self._moved = replace(self._trip, **{self._end: node}) if node else self._trip

    def finish(self, pointer: PointerEvent) -> None:
        pairs = [(self._trip, self._moved)]
        self.tool.edit(
            f"move a {self._ref.kind}'s end", lambda: replace_changes(self.document, pairs)
        )
        self.selection.select([self._ref])

    def draw(self, painter: QPainter, frame: Frame) -> None:
        trip, position, accent = self._moved, self.document.geometry.position, frame.theme.accent
        ends = frame.to_pixels(np.array([position(trip.origin), position(trip.destination)]))
        draw_dots(painter, tint(accent, 0.5), 18, ends)
        draw_desire_line(painter, QColor(accent), ends[0], ends[1], 2, self._ref.kind == "request")
