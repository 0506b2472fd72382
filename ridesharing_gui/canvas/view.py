"""The map widget: the camera, the layers, and the pointer's way to the active tool."""

from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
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
from ..document import Ref, View, Workspace
from ..document.describe import describe
from ..document.geometry import Array
from ..theme import current_theme
from .frame import Frame
from .legend import Legend
from .picture import Picture, draw_layers
from .sheet import Sheet, fitted
from .tools import Pointer, SelectTool, Tool


class MapView(pg.GraphicsView):  # type: ignore[misc]
    """The main map, or the one that stands to its `left` in a comparison."""

    moved = Signal()
    redrawn = Signal()
    menu_asked = Signal(object, QPoint)  # the Ref under the pointer or None, and where on screen

    def __init__(self, workspace: Workspace, *, left: bool = False) -> None:
        self.workspace = workspace
        self.tool: Tool | None = None
        self.twin: MapView | None = None  # It looks wherever this one looks.
        self._left = left
        self._sheet: Sheet | None = None
        self._fitted = (
            True  # Until the planner moves or edits the map, it follows the window's size.
        )
        self._steered = False
        self._looking: tuple[Array, float] = np.zeros(2), 1.0  # the centre and the scale
        self._grip: Array | None = None
        self._space_held = False
        super().__init__(background=None)
        self.setAccessibleName("First map" if left else "Map")
        self.setMinimumSize(260, 180)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.camera = pg.ViewBox(lockAspect=True, enableMouse=False, enableMenu=False)
        self.setCentralItem(self.camera)
        self._picture = Picture(lambda: self.sheet.still, self)

        self._picture.settled.connect(self._repaint)
        for signal in (
            workspace.document.changed,
            workspace.document.replaced,
            workspace.result_changed,
            workspace.view_changed,
            workspace.selection.changed,
            workspace.selection.hours_changed,
        ):
            signal.connect(self.redraw)
        workspace.selection.clock_changed.connect(self._move_cars)
        if not left:
            workspace.document.replaced.connect(self.fit)
        workspace.document.changed.connect(self._stop_fitting)

    @property
    def sheet(self) -> Sheet:
        if self._sheet is None:
            self._sheet = Sheet(self.workspace.scene(left=self._left))
        self._sheet.cars.clock = self.workspace.selection.clock
        return self._sheet

    @property
    def legend_height(self) -> float:
        """0 where the legend lies under two panes."""
        if self.workspace.view in (View.PAIR, View.CURVE):
            return 0
        return Legend([self.sheet.scene]).height(self.frame())

    def frame(self) -> Frame:
        (left, right), (_, top) = self.camera.viewRange()
        width, height = self.viewport().width(), self.viewport().height()
        return Frame(width, height, width / (right - left), left, top, current_theme(), self.font())

    def pixel_of(self, node: str) -> QPointF:
        return QPointF(*self.frame().to_pixels(self.sheet.scene.geometry.position(node)))

    def redraw(self, *_: object) -> None:
        self._sheet = None
        self._picture.invalidate()
        self._repaint()
        self.redrawn.emit()

    def set_tool(self, tool: Tool) -> None:
        if self.tool:
            self.tool.cancel()
            self.tool.changed.disconnect(self._repaint)
        self.tool = tool
        tool.changed.connect(self._repaint)
        self._update_cursor()
        self._repaint()

    def pick(self, pixel: Array) -> Ref | None:
        return self.sheet.pick(self.frame(), pixel)

    def fit(self) -> None:
        workspace, now = self.workspace, self.frame()
        scenes = [self.sheet.scene]
        if workspace.view is View.PAIR:
            scenes.append(workspace.scene(left=not self._left))
        frame = fitted(scenes, now.width, now.height, self.legend_height, now.theme, now.font)
        self._look_at(frame.middle, frame.scale, fits=True)

    def follow_view(self) -> None:
        """Another view has other room, so an edited map is fitted again; a moved one is not."""
        self._fitted = not self._steered
        self._refit()

    def _refit(self) -> None:
        if self._left and self.twin:
            self.twin._refit()
        elif self._fitted:
            self.fit()
        else:
            self._look_at(*self._looking)

    def zoom(self, factor: float, pixel: Array | None = None) -> None:
        """Zoom about a pixel, which stays over the same place."""
        frame = self.frame()
        anchor = frame.middle if pixel is None else frame.to_map(pixel)
        spacing = self.sheet.scene.geometry.spacing * frame.scale
        if (factor > 1 and spacing < 20_000) or (factor < 1 and spacing > 0.1):
            self._move_to(anchor + (frame.middle - anchor) / factor, frame.scale * factor)

    def pan(self, pixels: Array) -> None:
        frame = self.frame()
        self._move_to(frame.to_map(np.array([frame.width, frame.height]) / 2 - pixels), frame.scale)

    def _move_to(self, centre: Array, scale: float) -> None:
        for view in filter(None, (self, self.twin)):
            view._picture.camera_moved()
            view._steered = True
        self._look_at(centre, scale)

    def _look_at(self, centre: Array, scale: float, *, fits: bool = False) -> None:
        for view in filter(None, (self, self.twin)):
            view._fitted, view._steered = fits, view._steered and not fits
            view._looking = centre, scale
            size = np.array([view.viewport().width(), view.viewport().height()]) / scale
            view.camera.setRange(QRectF(*(centre - size / 2), *size), padding=0)
            view._repaint()
            view.moved.emit()

    def _move_cars(self) -> None:
        if self._sheet and self._sheet.scene.playing != (
            self.workspace.selection.clock is not None
        ):
            self.redraw()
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
        frame = self.frame()
        marker = partial(self.sheet.marker_at, frame)
        return Pointer(_pixel(event.position()), frame, shift, self.pick, marker, self.pan)

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        sheet = self.sheet
        layers = [self._picture.draw, sheet.cars.draw, self._draw_tool, sheet.title.draw]
        if self.legend_height:
            layers.append(Legend([sheet.scene]).draw)
        draw_layers(painter, self.frame(), layers)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:  # pyqtgraph makes this call itself, before there is a camera.
            self._refit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """With any other tool, the right button abandons a gesture."""
        if isinstance(self.tool, SelectTool):
            by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
            ref = self.pick(_pixel(QPointF(event.pos()))) if by_mouse else None
            self.menu_asked.emit(ref, event.globalPos())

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
            tip = text.tooltip(describe(self.sheet.scene, ref)) if ref else ""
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
