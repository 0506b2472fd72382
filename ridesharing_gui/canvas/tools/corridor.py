"""Defines the base of the tools that paint a corridor, a whole road or the selection at once."""

import math
from collections.abc import Callable, Iterable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter
from PySide6.QtWidgets import QCheckBox, QPushButton, QWidget

from solver import Edge
from solver.analysis import Corridor, CorridorFinder, roads_text

from ...document import Change, Ref, Workspace
from ...document.geometry import Array
from ...document.lookup import whole_road_name, whole_roads
from ...document.road_times import edit_at_times
from ...document.time_choice import Times, when_text
from ...text import counted, plain_label
from ...theme import tint
from ...widgets import form
from ...widgets.time_list import TimeList
from ..drawing import sized
from ..frame import Frame
from ..layers.highlights import draw_highlight
from .corridor_ends import CorridorEnd, corridor_end, corridor_start
from .stroke import StrokeTool
from .tool import PointerEvent

SettingRow = tuple[str | QWidget, QWidget]

_SAME_SPOT = 5  # pixels


class CorridorTool(StrokeTool):
    """A stroke tool that also acts on the path between two clicks, and on the selected roads.

    A second click on the spot of the first acts on all of the road of that name.
    """

    purpose = ""  # It ends the hint.

    _hover: CorridorEnd | None = None
    _start: CorridorEnd | None = None
    _start_point: Array | None = None
    _pointer_point: Array | None = None
    _finder: CorridorFinder | None = None
    _corridor = Corridor([], [])

    def __init__(self, workspace: Workspace, dialog_parent: QWidget) -> None:
        super().__init__(workspace, dialog_parent)
        self.to_selection.clicked.connect(self._apply_to_selection)
        self.time_list.chosen.connect(workspace.time_choice.choose)
        for signal in (
            self.changed,
            workspace.selection.changed,
            workspace.preferences.changed,
            workspace.time_choice.changed,
        ):
            signal.connect(self.follow)

    def setting_rows(self) -> Iterable[SettingRow]:
        """Give the rows of the tool's own settings."""
        raise NotImplementedError

    def make_settings(self) -> QWidget:
        self.both_ways = QCheckBox("Corridors in both directions")
        self.both_ways.setToolTip("A corridor takes in the road's opposite carriageway")
        self.both_ways.setChecked(True)
        self.to_selection = QPushButton("Apply to the selected roads")
        self.preview = plain_label(wrap=True)  # what the tool would do to the `previewed` roads
        self.preview.hide()
        shared = self.both_ways, self.to_selection, self.preview
        self.time_list = TimeList()
        self.time_list.hide()
        return form(("", self.time_list), *self.setting_rows(), *(("", each) for each in shared))

    @property
    def times(self) -> Times:
        """The times of day that it paints. With none, it paints all day."""
        return self.workspace.time_choice.times

    def paint(self, text: str, edges: list[Edge], change: Callable[[Edge], Edge]) -> bool:
        """Change these roads at the chosen times of day, as one undo step, or say why not."""
        periods, times = self.document.settings.periods, self.times
        return self.edit(
            text, lambda: [Change(e, edit_at_times(e, periods, times, change)) for e in edges]
        )

    def at_slowest(self, edges: list[Edge]) -> list[Edge]:
        """Return each road as it is at the slowest of the times that are painted."""

        def slowest(edge: Edge) -> Edge:
            times = self.times or (None, *(edge.by_period or ()))
            return edge.during(max(times, key=lambda time: edge.conditions(time)[0]))

        return [slowest(edge) if edge.by_period else edge for edge in edges]

    def refresh_settings(self) -> None:
        """Bring up to date whatever the settings say about the map."""
        count, periods = len(self._selected()), self.document.settings.periods
        self.time_list.show_times(periods, self.times)
        self.time_list.setVisible(bool(periods))
        self.to_selection.setText(f"Apply to the {counted(count, 'selected road')}")
        self.to_selection.setVisible(count > 0)

    def hint(self) -> str:
        if self._start is None:
            ways = "Click a road, drag along roads, or click both ends of a corridor"
            return f"{ways}, {self.purpose}"
        if self._corridor.roads:
            return f"Click to end the corridor here: {self._corridor_text()}. Esc cancels."
        road = self._named_start()
        name = road and whole_road_name(self.document.geometry, road)
        again = f", or here again for all of {name}" if name else ""
        return f"Click where the corridor ends{again}. Esc cancels."

    @property
    def in_gesture(self) -> bool:
        return self._start is not None or super().in_gesture

    @property
    def previewed(self) -> list[Edge]:
        """The roads that the pointer is about to act on, or else those that are selected."""
        pointed = [self.document.get(*ref) for ref in self._targets if ref.kind == "edge"]
        if not pointed and (end := self._start or self._hover) and end.roads:
            pointed = [max(end.roads, key=self.document.geometry.class_of)]
        return self._corridor.roads or pointed or [self.document.get(*r) for r in self._selected()]

    def target(self, pointer: PointerEvent) -> Ref | None:
        self._hover = corridor_start(self.document.geometry, pointer.frame, pointer.pixel)
        return Ref("node", self._hover.node) if self._hover else super().target(pointer)

    def press(self, pointer: PointerEvent) -> None:
        if self._start is None:
            super().press(pointer)
            return
        self.move(pointer)
        refs = self._corridor_refs()
        if self._is_at_start(pointer) and (road := self._named_start()):
            refs = whole_roads(self.document.geometry, [road])
        if refs:
            self.cancel()
            self.apply(tuple(refs), pointer.shift)
        elif self._is_at_start(pointer) or self._targets == (Ref("node", self._start.node),):
            self.cancel()
        elif self._targets:
            self.refused.emit("No road leads between those two places.")
        else:
            self.refused.emit("A corridor ends at a place. Click nearer to one, or press Esc.")

    def move(self, pointer: PointerEvent) -> None:
        self._pointer_point = pointer.frame.to_map(pointer.pixel)
        if self._start is None:
            super().move(pointer)
            return
        self._targets, self._corridor = (), Corridor([], [])
        if not self._is_at_start(pointer):
            finder = self._finder = self._finder or self._create_finder(self._start)
            geometry = self.document.geometry
            if end := corridor_end(geometry, pointer.frame, pointer.pixel, finder.is_own):
                self._targets, self._corridor = (Ref("node", end.node),), finder.to(end.nodes)
        self.changed.emit()

    def release(self, pointer: PointerEvent) -> None:
        start = self._hover if self._last is not None and not self._dragged else None
        if start is None:
            super().release(pointer)
            return
        self.reset()
        self._start, self._start_point = start, pointer.frame.to_map(pointer.pixel)
        self.changed.emit()

    def reset(self) -> None:
        super().reset()
        self._hover = self._start = self._finder = None
        self._corridor = Corridor([], [])

    def draw(self, painter: QPainter, frame: Frame) -> None:
        if self._start is None:
            super().draw(painter, frame)
            return
        geometry, accent = self.document.geometry, frame.theme.accent
        ends = Ref("node", self._start.node), *self._targets
        draw_highlight(painter, frame, geometry, ends, tint(accent, 0.45), 7)
        draw_highlight(painter, frame, geometry, self._corridor_refs(), QColor(accent), 4.5)
        if self._corridor.roads and self._pointer_point is not None:
            _draw_note(painter, frame, frame.to_pixels(self._pointer_point), self._corridor_text())

    def roads_text(self, edges: list[Edge]) -> str:
        """Word some roads for a report, such as "42 roads of I 83 in Morning peak"."""
        names, when = roads_text(edges), f" {when_text(self.times)}"
        words = counted(len(edges), "road") + (f" of {names}" if names else "")
        return words + when if self.document.settings.periods else words

    def follow(self, *_: object) -> None:
        """Refresh the settings, if they are on view."""
        if self.is_active:
            self.refresh_settings()

    def _selected(self) -> list[Ref]:
        refs = self.workspace.selection.refs
        return [ref for ref in refs if ref.kind == "edge" and self.document.get(*ref)]

    def _apply_to_selection(self) -> None:
        self.apply(tuple(self._selected()), False)

    def _is_at_start(self, pointer: PointerEvent) -> bool:
        assert self._start_point is not None
        return math.dist(pointer.frame.to_pixels(self._start_point), pointer.pixel) < _SAME_SPOT

    def _named_start(self) -> Edge | None:
        named = (edge for edge in self._start.roads if edge.name) if self._start else ()
        return max(named, key=self.document.geometry.class_of, default=None)

    def _create_finder(self, start: CorridorEnd) -> CorridorFinder:
        geometry = self.document.geometry
        closed = {geometry.nodes[index].id for index in geometry.closed.nonzero()[0]}
        edges = self.document.items("edge")
        return CorridorFinder(edges, closed, geometry.class_of, start.nodes, start.roads)

    def _corridor_refs(self) -> list[Ref]:
        geometry, (roads, way_back) = self.document.geometry, self._corridor
        names = [edge.id for edge in roads]
        if self.both_ways.isChecked():
            twins = geometry.twin[[geometry.edge_index[name] for name in names]]
            names += [
                edge.id for edge in (*way_back, *(geometry.edges[t] for t in twins if t >= 0))
            ]
        return [Ref("edge", name) for name in dict.fromkeys(names)]

    def _corridor_text(self) -> str:
        length, names = (
            self.workspace.unit.format(self._corridor.km),
            roads_text(self._corridor.roads),
        )
        return f"{length} on {names}" if names else length


def _draw_note(painter: QPainter, frame: Frame, pixel: Array, text: str) -> None:
    """Write a line beside the pointer, within the view."""
    font = sized(frame.font, 11, bold=True)
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, frame.width / 2)
    width = metrics.horizontalAdvance(text) + 14
    box = QRectF(min(pixel[0] + 14, frame.width - width - 2), max(pixel[1] - 32, 2), width, 20)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(frame.theme.accent))
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(QColor(frame.theme.background))
    painter.setFont(font)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)
