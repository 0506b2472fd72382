"""Draws where trips and rides begin and end. Several at a place, or close by, are counted."""

import math
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np
from PySide6.QtGui import QColor, QFont, QPainter

from ...document import PlanDrawing, Ref
from ...document.geometry import Array
from ...document.unrouted import SceneTrips
from ...theme import Theme, blend
from ..drawing import draw_counted_stops, draw_stop
from ..frame import Frame
from ..marker_layout import LARGE, Marker, MarkerLayout
from ..sprites import Sprites
from ..stop_table import LEFT_OUT, StopTable, stop_table
from .layer import FADED, Layer

_MOST_CHOSEN = 40  # More chosen stops than this, in view, are counted like any others.


class MarkerLayer(Layer):
    """Places, draws and picks the markers. The stops of a few chosen trips each have their own."""

    _placed: tuple[Frame, list[Marker]] | None = None

    def draw(self, painter: QPainter, frame: Frame) -> None:
        scene, theme, sprites = self.scene, frame.theme, Sprites(painter)
        markers, family = self.placed(frame), frame.font.family()
        fades = bool(scene.has_choice or (scene.painting and scene.result))
        if frame.clip and markers:
            centres = np.array([each.centre for each in markers])
            markers = list(compress(markers, frame.needs(centres - 12, centres + 12)))
        for rows, kind, centre, radius in reversed(markers):
            colour = self._colour(theme, rows, kind)
            if fades and not rows["chosen"][0]:
                colour = blend(colour, theme.background, FADED + 0.2)
            number = str(rows["number"][0] or "") if radius == LARGE else ""
            look = theme, family, kind, colour.rgb(), radius, len(rows), number
            x, y = centre.tolist()
            sprites.draw(x, y, (2 * radius + 10, 2 * radius + 10), _paint_marker, *look)

    def pick(self, frame: Frame, pixel: Array) -> Marker | None:
        hits = (m for m in self.placed(frame) if math.dist(m.centre, pixel) <= m.radius + 0.5)
        return next(hits, None)

    def trips(self, marker: Marker) -> list[Ref]:
        """List the trips that a marker stands for."""
        return list(dict.fromkeys(map(self._table.ref, marker.rows["trip"].tolist())))

    def placed(self, frame: Frame) -> list[Marker]:
        """The markers in view, the chosen first, in pixels. They get numbers when there is room."""
        frame = frame._replace(clip=None)
        if self._placed is None or self._placed[0] != frame:
            scene, rows = self.scene, self._rows
            markers = _place(
                frame,
                scene.geometry.spacing,
                (rows.tobytes(), rows.dtype),
                on_band=bool(scene.arc),
                over_flows=self._is_over_flows and not scene.colours_chosen,
                shows_stops=scene.style.stops,
                may_be_large=not scene.has_choice,
            )
            self._placed = frame, markers
        return self._placed[1]

    def drawn_boxes(self, frame: Frame) -> Array:
        """Give the symbols as last drawn, as [box, corner, xy] in the pixels of another frame."""
        drawn, markers = self._placed or (frame, [])
        centres = np.array([each.centre for each in markers]).reshape(-1, 1, 2)
        radii = np.array([each.radius for each in markers]).reshape(-1, 1, 1)
        return frame.to_pixels(drawn.to_map(centres + radii * np.array([[-1], [1]])))

    @cached_property
    def _table(self) -> StopTable:
        return stop_table(SceneTrips(self.scene))

    @property
    def _is_over_flows(self) -> bool:
        return bool(self.scene.result and self.scene.drawn_as is PlanDrawing.FLOWS)

    @cached_property
    def _rows(self) -> Array:
        """The stops that this scene shows, wherever they are."""
        scene, rows = self.scene, self._table.rows
        trips = scene.ids("driver"), scene.ids("request")
        chosen = self._table.chosen(*scene.chosen_trips(scene.result) if scene.result else trips)
        shown = np.ones(len(rows), bool)
        if scene.time_range and not scene.arc:
            shown = ~((rows["time"] < scene.time_range[0]) | (rows["time"] > scene.time_range[1]))
            shown &= chosen | ~rows["left_out"]
        if (
            scene.difference_from
            or scene.playing
            or (self._is_over_flows and (scene.has_choice or scene.painting))
            or (scene.result and scene.drawn_as is PlanDrawing.ROADS)
        ):
            shown &= chosen
        if scene.arc:  # The ends of the routes, without the stops between them.
            shown &= rows["number"] == 0
        rows = rows.compress(shown)  # For records this is several times as fast as indexing.
        rows["chosen"] = chosen[shown]
        return rows

    def _colour(self, theme: Theme, rows: Array, kind: str) -> QColor:
        """A symbol has its driver's colour if it has one driver, whose route is in colour."""
        driver = int(rows["driver"][0])
        if (
            driver >= 0
            and (len(rows) == 1 or (rows["driver"] == driver).all())
            and (not self._is_over_flows or self.scene.colours_chosen or np.isnan(rows["time"][0]))
        ):
            return self.driver_colour(theme, self._table.ref(driver).id)
        return QColor(theme.error if kind == "left out" else theme.muted)


@lru_cache(maxsize=2)
def _place(
    frame: Frame,
    spacing: float,
    table: tuple[bytes, np.dtype],
    *,
    on_band: bool,
    over_flows: bool,
    shows_stops: bool,
    may_be_large: bool,
) -> list[Marker]:
    """Lay out some stops. They come as bytes, so that an edit of a road finds them in the cache."""
    rows, layout = np.frombuffer(*table), MarkerLayout(frame, spacing)
    (left, top), (right, bottom) = frame.to_map(
        np.array([(-9, -9), (frame.width + 9, frame.height + 9)])
    )
    x, y = rows["x"], rows["y"]
    rows = rows.compress((x > left) & (x < right) & (y > bottom) & (y < top))
    chosen, rest = rows.compress(rows["chosen"]), rows.compress(~rows["chosen"])
    if len(chosen) > _MOST_CHOSEN or (on_band and len(chosen)):
        chosen, rest = chosen[:0], chosen
    layout.add_singly(chosen)
    if over_flows:
        # A trip that was added since the solve is shown, as no band stands for it.
        is_new = np.isnan(rest["time"]) & ~rest["left_out"]
        stops = rest.compress(~np.isnan(rest["time"]) & shows_stops)
        layout.add_clustered(rest[is_new], may_be_large=True)
        layout.add_over_flows(rest[rest["kind"] == LEFT_OUT], stops)
    else:
        layout.add_clustered(rest, may_be_large=may_be_large)
    return layout.markers


def _paint_marker(
    painter: QPainter,
    theme: Theme,
    family: str,
    kind: str,
    rgb: int,
    radius: float,
    count: int,
    number: str,
) -> None:
    font, centre, colour = QFont(family), np.zeros(2), QColor(rgb)
    if count > 1:
        draw_counted_stops(painter, theme, font, centre, kind, colour, radius, count)
    else:
        draw_stop(painter, theme, font, centre, kind, colour, radius, number)
