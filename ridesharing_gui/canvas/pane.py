"""Shows a map, and moves the camera over it."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QPainter,
    QResizeEvent,
)

from solver.analysis import Arc

from ..document import Change, Ref, ViewMode, Workspace
from ..document.geometry import Array
from ..document.time_choice import time_at
from ..theme import current_theme
from .dirty_region import changed_roads, dirty_rect
from .frame import Frame
from .grid import draw_grid
from .layer_stack import LayerStack, fit_frame
from .render_cache import Draw, RenderCache, draw_layers
from .road_cache import RoadCache


class MapPane(pg.GraphicsView):  # type: ignore[misc]
    """Shows the workspace's main map, or the one to its `left` in a comparison."""

    moved = Signal()
    redrawn = Signal()

    def __init__(self, workspace: Workspace, *, left: bool = False) -> None:
        self.workspace = workspace
        self.linked: MapPane | None = None  # It looks wherever this one looks.
        self._left = left
        self._road_cache = RoadCache()  # The left map uses that of the main one.
        self._layer_stack: LayerStack | None = None
        self._fitted = True  # Until it is moved or edited, the map follows the window's size.
        self._chosen: tuple[Ref, ...] = ()
        self._arc: Arc | None = None
        self._moved_by_user, self._map_count = False, 0
        self._camera_position: tuple[Array, float] = np.zeros(2), 1.0  # the centre and the scale
        super().__init__(background=None)
        self.setAccessibleName("First map" if left else "Map")
        self.setMinimumSize(260, 180)
        self.setAcceptDrops(False)  # They go to the window.
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.camera = pg.ViewBox(lockAspect=True, enableMouse=False, enableMenu=False)
        self.setCentralItem(self.camera)
        self._cache = RenderCache(self._ground_layers, self._upper_layers, self)

        self._cache.settled.connect(self._repaint)
        for signal in (
            workspace.document.replaced,
            workspace.result_changed,
            workspace.view_changed,
            workspace.draft_changed,
            workspace.preferences.changed,
            workspace.style_changed,
            workspace.time_choice.changed,
        ):
            signal.connect(self.redraw)
        workspace.document.changing.connect(self._invalidate_edited)
        workspace.document.changed.connect(self._follow_edit)
        workspace.selection.changed.connect(self._follow_selection)
        workspace.selection.time_range_changed.connect(self._redraw_plan)
        workspace.selection.clock_changed.connect(self._move_cars)
        if left:
            self._cache.draw_later()
        else:
            workspace.document.replaced.connect(self.fit)
            workspace.zoom_requested.connect(self.bring_into_view)

    @property
    def layer_stack(self) -> LayerStack:
        if self._layer_stack is None:
            self._layer_stack = LayerStack(self.workspace.scene(left=self._left))
        self._layer_stack.set_clock(self.workspace.selection.clock)
        return self._layer_stack

    @property
    def legend_height(self) -> float:
        """The height of this map's own legend, which is 0 where two maps share one."""
        if self.workspace.view in (ViewMode.PAIR, ViewMode.CURVE):
            return 0
        return self.layer_stack.legend.height(self.frame())

    def frame(self) -> Frame:
        (left, right), (_, top) = self.camera.viewRange()
        width, height = self.viewport().width(), self.viewport().height()
        return Frame(width, height, width / (right - left), left, top, current_theme(), self.font())

    def pixel_of(self, node: str) -> QPointF:
        return QPointF(*self.frame().to_pixels(self.layer_stack.scene.geometry.position(node)))

    def redraw(self, *_: object) -> None:
        self._road_cache.clear()
        self._cache.invalidate()
        self._reset_layers()

    def _redraw_plan(self) -> None:
        scene = self._layer_stack and self._layer_stack.scene
        if not scene or scene.painting or scene.has_choice:  # The ground may have pale bands.
            self._cache.invalidate()
        self._cache.invalidate_upper()
        self._reset_layers()

    def _reset_layers(self) -> None:
        selection = self.workspace.selection
        self._layer_stack, self._chosen, self._arc = None, selection.refs, selection.arc
        self._repaint()
        self.redrawn.emit()

    def _ground_layers(self) -> list[Draw]:
        stack = self.layer_stack
        if self.workspace.view is ViewMode.PAIR and self.linked and stack.has_bare_roads:
            shared = (self.linked if self._left else self)._road_cache
            return [partial(shared.draw, stack.roads), stack.flows.draw_ground]
        snaps = self.workspace.preferences["snap"] and self.workspace.view is ViewMode.ONE
        return [draw_grid] * snaps + stack.ground_layers

    def _upper_layers(self) -> list[Draw]:
        return self.layer_stack.upper_layers

    def _invalidate(self, refs: Iterable[Ref] | None) -> None:
        """Only the live map, while it is on view, is worth repainting in part."""
        if self.isVisible() and self.workspace.view is ViewMode.ONE:
            self._cache.invalidate(dirty_rect(self.workspace.document.geometry, self.frame(), refs))
        else:
            self._cache.invalidate()

    def _invalidate_edited(self, changes: list[Change]) -> None:
        has_plates = self.workspace.document.settings.periods  # They reach far from their roads.
        self._invalidate(None if has_plates else changed_roads(changes))

    def _follow_edit(self, changes: list[Change]) -> None:
        self._fitted = False
        self._invalidate_edited(changes)
        self._reset_layers()
        if self._map_count != self.workspace.document.map_count and not self._left:
            self._map_count = self.workspace.document.map_count
            self.fit()

    def _follow_selection(self) -> None:
        """The ground shows the selected roads and places, and pale bands under chosen trips."""
        selection = self.workspace.selection
        before, now = (
            {ref for ref in refs if ref.kind in ("edge", "node") and not arc}
            for refs, arc in ((self._chosen, self._arc), (selection.refs, selection.arc))
        )
        if before != now:
            self._invalidate(before ^ now)
        if ({*self._chosen} - before, self._arc) != ({*selection.refs} - now, selection.arc):
            self._cache.invalidate_upper()
        if _has_choice(self._chosen, self._arc) != _has_choice(selection.refs, selection.arc):
            self._cache.invalidate()
        self._reset_layers()

    def bring_into_view(self, refs: Sequence[Ref]) -> None:
        """Centre these items, large enough to work on. With none, fit the whole map."""
        if not refs:
            self.fit()
            return
        scene, frame, wanted = self.layer_stack.scene, self.frame(), set(refs)
        trips = (
            t for kind in ("driver", "request") for t in scene.trips(kind) if (kind, t.id) in wanted
        )
        ends = [Ref("node", node) for trip in trips for node in (trip.origin, trip.destination)]
        if len(points := scene.geometry.points_of([*refs, *ends])):
            low, high = points.min(axis=0), points.max(axis=0)
            fits = 0.7 / max(*(high - low) / (frame.width, frame.height), 1e-12)
            self._move_to(
                (low + high) / 2, min(fits, max(frame.scale, 60 / scene.geometry.spacing))
            )

    def pick(self, pixel: Array) -> Ref | None:
        return self.layer_stack.pick(self.frame(), pixel)

    def fit(self) -> None:
        workspace, now = self.workspace, self.frame()
        scenes = [self.layer_stack.scene]
        if workspace.view is ViewMode.PAIR:
            scenes.append(workspace.scene(left=not self._left))
        frame = fit_frame(
            scenes,
            now.width,
            now.height,
            self.legend_height,
            now.theme,
            now.font,
            close_up=workspace.view is not ViewMode.ONE,
        )
        self._look_at(frame.middle, frame.scale, fits=True)

    def follow_view(self) -> None:
        """Fit the map to a new view mode's space, unless the planner has moved it."""
        self._fitted = not self._moved_by_user
        self._refit()

    def _refit(self) -> None:
        if self._left and self.linked:
            self.linked._refit()
        elif self._fitted:
            self.fit()
        else:
            self._look_at(*self._camera_position)

    def zoom(self, factor: float, pixel: Array | None = None) -> None:
        """Zoom about a pixel, which stays over the same place."""
        frame = self.frame()
        anchor = frame.middle if pixel is None else frame.to_map(pixel)
        spacing = self.layer_stack.scene.geometry.spacing * frame.scale
        if (factor > 1 and spacing < 20_000) or (factor < 1 and spacing > 0.1):
            self._move_to(anchor + (frame.middle - anchor) / factor, frame.scale * factor)

    def pan(self, pixels: Array) -> None:
        frame = self.frame()
        self._move_to(frame.to_map(np.array([frame.width, frame.height]) / 2 - pixels), frame.scale)

    def _move_to(self, centre: Array, scale: float) -> None:
        for view in filter(None, (self, self.linked)):
            view._cache.camera_moved()
            view._moved_by_user = True
        self._look_at(centre, scale)

    def _look_at(self, centre: Array, scale: float, *, fits: bool = False) -> None:
        for view in filter(None, (self, self.linked)):
            view._fitted, view._moved_by_user = fits, view._moved_by_user and not fits
            view._camera_position = centre, scale
            size = np.array([view.viewport().width(), view.viewport().height()]) / scale
            view.camera.setRange(QRectF(*(centre - size / 2), *size), padding=0)
            view._repaint()
            view.moved.emit()

    def _move_cars(self) -> None:
        scene = self._layer_stack and self._layer_stack.scene
        clock = self.workspace.selection.clock
        if scene and scene.playing != (clock is not None):
            self._redraw_plan()
        if scene and clock is not None and scene.times != (time_at(scene.periods, clock),):
            self.redraw()  # Two options may have different periods.
        self._repaint()

    def _draw_tool(self, painter: QPainter, frame: Frame) -> None:
        """Draw a tool's preview over the map, and under its title and legend."""

    def _repaint(self) -> None:
        self.viewport().update()

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        layer_stack, foot = self.layer_stack, self.legend_height
        layer_stack.set_foot(foot)
        layers = [
            self._cache.draw,
            *layer_stack.moving_layers,
            self._draw_tool,
            layer_stack.title.draw,
        ]
        if foot:
            layers.append(layer_stack.legend.draw)
        draw_layers(painter, self.frame(), layers)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event is not None:  # pyqtgraph makes this call itself, before there is a camera.
            self._refit()


def _has_choice(refs: Iterable[Ref], arc: Arc | None) -> bool:
    return bool(arc) or any(ref.kind in ("driver", "request") for ref in refs)
