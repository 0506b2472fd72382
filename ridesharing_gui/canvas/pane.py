"""A map to look at: the camera, and the layers."""

from collections.abc import Iterable, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QPainter,
    QResizeEvent,
)

from ..document import Change, Ref, View, Workspace
from ..document.geometry import Array
from ..theme import current_theme
from .damage import damage, touched
from .frame import Frame
from .grid import draw_grid
from .legend import Legend
from .picture import Draw, Picture, draw_layers
from .sheet import Sheet, fitted


class MapPane(pg.GraphicsView):  # type: ignore[misc]
    """The main map, or the one that stands to its `left` in a comparison."""

    moved = Signal()
    redrawn = Signal()

    def __init__(self, workspace: Workspace, *, left: bool = False) -> None:
        self.workspace = workspace
        self.twin: MapPane | None = None  # It looks wherever this one looks.
        self._left = left
        self._sheet: Sheet | None = None
        self._fitted = True  # Until it is moved or edited, the map follows the window's size.
        self._chosen: tuple[Ref, ...] = ()
        self._steered, self._maps = False, 0
        self._looking: tuple[Array, float] = np.zeros(2), 1.0  # the centre and the scale
        super().__init__(background=None)
        self.setAccessibleName("First map" if left else "Map")
        self.setMinimumSize(260, 180)
        self.setAcceptDrops(False)  # They go to the window.
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.camera = pg.ViewBox(lockAspect=True, enableMouse=False, enableMenu=False)
        self.setCentralItem(self.camera)
        self._picture = Picture(self._still_layers, self)

        self._picture.settled.connect(self._repaint)
        for signal in (
            workspace.document.replaced,
            workspace.result_changed,
            workspace.view_changed,
            workspace.draft_changed,
            workspace.preferences.changed,
            workspace.selection.hours_changed,
        ):
            signal.connect(self.redraw)
        workspace.document.changing.connect(self._spoil_edited)
        workspace.document.changed.connect(self._follow_edit)
        workspace.selection.changed.connect(self._follow_selection)
        workspace.selection.clock_changed.connect(self._move_cars)
        if not left:
            workspace.document.replaced.connect(self.fit)
            workspace.sought.connect(self.bring_into_view)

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
        self._picture.invalidate()
        self._renew_sheet()

    def _renew_sheet(self) -> None:
        self._sheet, self._chosen = None, self.workspace.selection.refs
        self._repaint()
        self.redrawn.emit()

    def _still_layers(self) -> list[Draw]:
        snaps = self.workspace.preferences["snap"] and self.workspace.view is View.ONE
        return [draw_grid] * snaps + self.sheet.still

    def _spoil(self, refs: Iterable[Ref] | None) -> None:
        """Only the live map, while it is on view, is worth mending in part."""
        if self.isVisible() and self.workspace.view is View.ONE:
            self._picture.invalidate(damage(self.workspace.document.geometry, self.frame(), refs))
        else:
            self._picture.invalidate()

    def _spoil_edited(self, changes: list[Change]) -> None:
        self._spoil(touched(changes))

    def _follow_edit(self, changes: list[Change]) -> None:
        self._fitted = False
        self._spoil_edited(changes)
        self._renew_sheet()
        if self._maps != self.workspace.document.maps and not self._left:
            self._maps = self.workspace.document.maps
            self.fit()

    def _follow_selection(self) -> None:
        self._spoil({*self._chosen} ^ {*self.workspace.selection.refs})
        self._renew_sheet()

    def bring_into_view(self, refs: Sequence[Ref]) -> None:
        """In the middle, and large enough to work on. With nothing given, the whole map."""
        if not refs:
            self.fit()
            return
        scene, frame = self.sheet.scene, self.frame()
        trips = (
            t for kind in ("driver", "request") for t in scene.trips(kind) if (kind, t.id) in refs
        )
        ends = [Ref("node", node) for trip in trips for node in (trip.origin, trip.destination)]
        if len(points := scene.geometry.points_of([*refs, *ends])):
            low, high = points.min(axis=0), points.max(axis=0)
            fits = 0.7 / max(*(high - low) / (frame.width, frame.height), 1e-12)
            self._move_to(
                (low + high) / 2, min(fits, max(frame.scale, 60 / scene.geometry.spacing))
            )

    def pick(self, pixel: Array) -> Ref | None:
        return self.sheet.pick(self.frame(), pixel)

    def fit(self) -> None:
        workspace, now = self.workspace, self.frame()
        scenes = [self.sheet.scene]
        if workspace.view is View.PAIR:
            scenes.append(workspace.scene(left=not self._left))
        frame = fitted(
            scenes,
            now.width,
            now.height,
            self.legend_height,
            now.theme,
            now.font,
            close_up=workspace.view is not View.ONE,
        )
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

    def _draw_tool(self, painter: QPainter, frame: Frame) -> None:
        """Over the map, and under its title and legend."""

    def _repaint(self) -> None:
        self.viewport().update()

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
