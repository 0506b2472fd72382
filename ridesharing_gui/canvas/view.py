"""The map widget: the camera, the layers, and the pointer's way to the active tool."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from .. import text
from ..document import Ref, Workspace
from ..document.describe import describe
from ..document.geometry import Array
from ..theme import current_theme
from . import layers
from .frame import Frame
from .picking import node_at, road_at
from .picture import Picture, draw_layers
from .tools import Pointer, Tool

_MARGIN = 44  # pixels around the fitted map, for markers and names


class MapView(pg.GraphicsView):  # type: ignore[misc]
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.tool: Tool | None = None
        self._fitted = False  # pyqtgraph resizes the view before there is anything to fit.
        self._grip: Array | None = None
        self._space_held = False
        super().__init__(background=None)
        self.setAccessibleName("Map")
        self.setMinimumSize(320, 220)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.camera = pg.ViewBox(lockAspect=True, enableMouse=False, enableMenu=False)
        self.setCentralItem(self.camera)

        self.routes, self.markers = layers.RouteLayer(workspace), layers.MarkerLayer(workspace)
        self.legend = layers.LegendLayer(workspace)
        stack = (
            layers.HighlightLayer(workspace),
            layers.RoadLayer(workspace),
            layers.TripLayer(workspace),
            self.routes,
            layers.SignLayer(workspace),
            layers.PlaceLayer(workspace, self.markers, self.routes),
            self.markers,
        )
        self._picture = Picture([layer.draw for layer in stack], self)
        self._fitted = True  # Until the planner moves the map, it follows the window's size.

        self._picture.settled.connect(self._repaint)
        for signal in (
            workspace.document.changed,
            workspace.document.replaced,
            workspace.result_changed,
            workspace.selection.changed,
            workspace.selection.hours_changed,
        ):
            signal.connect(self.redraw)
        workspace.document.replaced.connect(self.fit)
        workspace.document.changed.connect(self._stop_fitting)

    def frame(self) -> Frame:
        (left, right), (_, top) = self.camera.viewRange()
        width, height = self.viewport().width(), self.viewport().height()
        return Frame(width, height, width / (right - left), left, top, current_theme(), self.font())

    def pixel_of(self, node: str) -> QPointF:
        return QPointF(*self.frame().to_pixels(self.workspace.document.geometry.position(node)))

    def redraw(self, *_: object) -> None:
        self._picture.invalidate()
        self._repaint()

    def set_tool(self, tool: Tool) -> None:
        if self.tool:
            self.tool.cancel()
            self.tool.changed.disconnect(self._repaint)
        self.tool = tool
        tool.changed.connect(self._repaint)
        self._update_cursor()
        self._repaint()

    def pick(self, pixel: Array) -> Ref | None:
        """What a click here means: a marker, a node, or the nearer of a route and a road."""
        frame, geometry = self.frame(), self.workspace.document.geometry
        if marker := self._marker_at(pixel):
            return marker
        route, road = self.routes.pick(frame, pixel), road_at(geometry, frame, pixel)
        if node := node_at(geometry, frame, pixel, 3 if route else 9):
            return Ref("node", node)
        if route and not (road and road.distance < route[1]):
            return route[0]
        return Ref("edge", road.edge) if road else None

    def _marker_at(self, pixel: Array) -> Ref | None:
        marker = self.markers.pick(self.frame(), pixel)
        return marker.ref if marker else None

    def fit(self) -> None:
        geometry, frame = self.workspace.document.geometry, self.frame()
        points = np.vstack([geometry.node_xy, geometry.starts])
        if not len(points):
            points = np.array([(0, 0), (20, 12)])
        low, high = points.min(axis=0), points.max(axis=0)
        legend = self.legend.height(frame)
        room = np.maximum((frame.width - 2 * _MARGIN, frame.height - legend - 1.35 * _MARGIN), 20)
        scale = 1 / (max((high - low) / room) or 0.02)
        self._look_at((low + high) / 2 - (0, legend / 2 / scale), scale)
        self._fitted = True

    def zoom(self, factor: float, pixel: Array | None = None) -> None:
        """Zoom about a pixel, which stays over the same place."""
        frame = self.frame()
        middle = np.array([frame.width, frame.height]) / 2
        anchor = frame.to_map(middle if pixel is None else pixel)
        spacing = self.workspace.document.geometry.spacing * frame.scale
        if (factor > 1 and spacing < 20_000) or (factor < 1 and spacing > 0.1):
            self._picture.camera_moved()
            self._look_at(anchor + (frame.to_map(middle) - anchor) / factor, frame.scale * factor)

    def pan(self, pixels: Array) -> None:
        self._picture.camera_moved()
        frame = self.frame()
        self._look_at(frame.to_map(np.array([frame.width, frame.height]) / 2 - pixels), frame.scale)

    def _look_at(self, centre: Array, scale: float) -> None:
        self._fitted = False
        size = np.array([self.viewport().width(), self.viewport().height()]) / scale
        self.camera.setRange(QRectF(*(centre - size / 2), *size), padding=0)
        self._repaint()

    def _stop_fitting(self, _: object) -> None:
        self._fitted = False

    def _draw_tool(self, painter: QPainter, frame: Frame) -> None:
        if self.tool:
            self.tool.draw(painter, frame)

    def _repaint(self) -> None:
        self.viewport().update()

    def _update_cursor(self) -> None:
        cursor = self.tool.cursor if self.tool else Qt.CursorShape.ArrowCursor
        if self._grip is not None:
            cursor = Qt.CursorShape.ClosedHandCursor
        elif self._space_held:
            cursor = Qt.CursorShape.OpenHandCursor
        self.viewport().setCursor(cursor)

    def _pointer(self, event: QMouseEvent) -> Pointer:
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        return Pointer(
            _pixel(event.position()), self.frame(), shift, self.pick, self._marker_at, self.pan
        )

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        draw_layers(painter, self.frame(), [self._picture.draw, self._draw_tool, self.legend.draw])

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0018 ** np.clip(event.angleDelta().y(), -600, 600), _pixel(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if event.button() == Qt.MouseButton.MiddleButton or self._space_held:
            self._grip = _pixel(event.position())
            self._update_cursor()
        elif self.tool and event.button() == Qt.MouseButton.LeftButton:
            self.tool.press(self._pointer(event))
        elif self.tool and event.button() == Qt.MouseButton.RightButton:
            self.tool.cancel()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            before, self._grip = self._grip, _pixel(event.position())
            self.pan(self._grip - before)
        elif self.tool:
            self.tool.move(self._pointer(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            self._grip = None
            self._update_cursor()
        elif self.tool and event.button() == Qt.MouseButton.LeftButton:
            self.tool.release(self._pointer(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._hold_space(True)
        elif event.key() == Qt.Key.Key_Escape and self.tool:
            self.tool.escape()
        elif step := _ARROWS.get(event.key()):
            self.pan(np.array(step))
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._hold_space(False)
        super().focusOutEvent(event)

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        self._update_cursor()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            ref = self.pick(_pixel(QPointF(event.pos())))
            tip = text.tooltip(describe(self.workspace, ref)) if ref else ""
            QToolTip.showText(event.globalPos(), tip, self)
            return True
        return bool(super().viewportEvent(event))


_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (60, 0),
    Qt.Key.Key_Right: (-60, 0),
    Qt.Key.Key_Up: (0, 60),
    Qt.Key.Key_Down: (0, -60),
}


def _pixel(point: QPointF) -> Array:
    return np.array([point.x(), point.y()])
