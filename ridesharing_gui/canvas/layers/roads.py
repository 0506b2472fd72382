"""Draws the roads by class, so that HOV lanes and tolls can be told apart without colour."""

from bisect import bisect
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from ...document import MapGeometry, PlanDrawing
from ...document.geometry import Array
from ...document.road_classes import RoadClass
from ...document.road_conditions import RoadConditions
from ...theme import Theme, blend
from ..drawing import draw_lines, pen
from ..frame import TWIN_OFFSET, Frame, headings, right_of
from ..slowness import level_colours, road_levels
from .layer import Layer

# Qt's speed falls several times over with each of: antialiasing, a width above 1, and round caps.
_MOST_SMOOTH = 22_000  # segments in view
_MOST_WIDE = 3500
_MOST_ROUND = 150
# From this many pixels to a usual road's length, lanes and tolls have their patterns, and lie
# beside the opposite carriageway. From the second, all opposite one-way roads lie side by side.
_DETAIL_SPACINGS = 16, 48
_KINDS = "tunnel", "road", "toll", "hov"  # in drawing order
_FIRST_MARKED = _KINDS.index("toll") * len(RoadClass)  # Slow roads are coloured just before it.


def road_widths(geometry: MapGeometry, frame: Frame) -> tuple[float, ...]:
    """Return the width in pixels of each `RoadClass`. A class with more room is wider."""
    gaps, usual = geometry.class_spacing * frame.scale, geometry.spacing * frame.scale
    street = float(np.interp(usual, (35, 160), (1, 2.6)))
    main = float(np.interp(gaps[RoadClass.MAIN], (9, 12, 40, 90), (1, 1.3, 1.45, 3.2)))
    motorway = float(np.interp(usual, (2, 6, 40, 120), (1.5, 2.2, 3, 5)))
    return 1.2, street, main, max(motorway, 1.4 * main)


def _road_colour(geometry: MapGeometry, frame: Frame, road_class: int) -> QColor:
    """Higher classes are darker, and a class fades as its roads crowd together."""
    theme, gaps = frame.theme, geometry.class_spacing * frame.scale
    if road_class == RoadClass.FERRY:
        return blend(theme.accent, theme.road, 0.4)
    if road_class == RoadClass.MOTORWAY:
        return blend(theme.muted, theme.road, 0.5 if theme.dark else 0.75)
    if road_class == RoadClass.STREET:
        share = np.interp(gaps[road_class], (0.8, 2, 6, 25), (0, 0.38, 0.58, 0.85)) * (
            1.15 if theme.dark else 1
        )
        return blend(theme.road, theme.background, float(share))
    has_streets = gaps[RoadClass.MAIN] > 1.5 * gaps[RoadClass.STREET]
    colour = blend(theme.muted, theme.road, 0.18 * has_streets)
    share = np.interp(gaps[road_class], (1, 4, 10), (0.45, 0.7, 1))
    return blend(colour, theme.background, float(share))


def _stroke(colour: QColor | str, width: float, count: int) -> QPen:
    stroke = pen(colour, width)
    if count > _MOST_ROUND and width > 1:
        stroke.setCapStyle(Qt.PenCapStyle.SquareCap)
    return stroke


def draw_roads(
    painter: QPainter,
    theme: Theme,
    kind: str,
    starts: Array,
    ends: Array,
    width: float,
    strength: float = 1,
) -> None:
    """Draw segments of "hov" lane as a double line, or of "toll" road with cross-ties."""
    colour, count = blend(getattr(theme, kind), theme.background, strength), len(starts)
    if kind == "hov":
        draw_lines(painter, _stroke(colour, width + 2.2, count), starts, ends)
        draw_lines(painter, _stroke(theme.background, max(width - 0.6, 1), count), starts, ends)
    else:
        draw_lines(painter, _stroke(colour, width * 0.7, count), starts, ends)
        long = np.hypot(*(ends - starts).T) > 4  # Each segment begins with a tie.
        draw_lines(painter, pen(colour, width + 6, (1.3, 5.7)), starts[long], ends[long])


def draw_closed(painter: QPainter, theme: Theme, starts: Array, ends: Array) -> None:
    """Draw segments of closed road as a dotted line."""
    draw_lines(painter, pen(theme.background, 2), starts, ends)
    draw_lines(painter, pen(theme.error, 2, (2, 2)), starts, ends)


class _Segments(NamedTuple):
    """A map's segments, sorted into drawing order by their style: their kind, then their class."""

    bounds: Array  # Style n is the segments from bounds[n] up to bounds[n + 1].
    columns: Array  # four rows: x and y of the starts, then of the ends
    has_twin: Array  # whether the opposite carriageway is drawn too
    edge: Array


@lru_cache(maxsize=3)
def _sorted_segments(
    geometry: MapGeometry, _version: int, detail: int, conditions: RoadConditions | None
) -> _Segments:
    roads = conditions or geometry
    kind = np.select([roads.is_hov, roads.is_toll, geometry.is_tunnel], [3, 2, 0], 1)
    style = (kind * len(RoadClass) + geometry.road_class).astype(np.int8)
    styles = len(_KINDS) * len(RoadClass)
    twin, other = geometry.twin, style[geometry.twin]
    is_marked = roads.is_hov | roads.is_toll
    is_apart = (twin >= 0) & (False, is_marked | is_marked[twin], True)[detail]
    # Of twins that are not drawn apart, the one on top stands for both.
    is_under = (style < other) | ((style == other) & (twin > np.arange(len(twin))))
    style[(twin >= 0) & ~is_apart & is_under] = styles
    style = style[geometry.segment_edge]
    bounds = np.cumsum([0, *np.bincount(style, minlength=styles)[:styles]])
    order = np.argsort(style, kind="stable")[: bounds[-1]]
    columns = [
        points[:, n].take(order) for points in (geometry.starts, geometry.ends) for n in (0, 1)
    ]
    edge = geometry.segment_edge[order]
    return _Segments(bounds, np.array(columns), is_apart[edge], edge)


def _touching(columns: Array, frame: Frame, box: tuple[float, ...], margin: float) -> Array:
    """Return the indexes of the segments that may touch a box of pixels."""
    corners = np.reshape(box, (2, 2)) + np.array([[-margin], [margin]])
    (left, top), (right, bottom) = frame.to_map(corners)
    x0, y0, x1, y1 = columns
    across = ((x0 > left) | (x1 > left)) & ((x0 < right) | (x1 < right))
    return np.flatnonzero(across & ((y0 > bottom) | (y1 > bottom)) & ((y0 < top) | (y1 < top)))


class RoadLayer(Layer):
    """Draws every road in view. Where there are very many, the lowest classes are thin lines."""

    def strength(self, theme: Theme) -> float:
        """Return the share of their colour that the roads keep. Under a plan they step back."""
        if self.scene.shows_plan and self.scene.drawn_as is PlanDrawing.FLOWS:
            return 1 if theme.dark else 0.8  # Bands bring a veil of their own.
        return 0.62 if self.scene.shows_plan else 1

    def draw(self, painter: QPainter, frame: Frame) -> None:
        geometry, theme = self.scene.geometry, frame.theme
        spacing = geometry.spacing * frame.scale
        detail = bisect(_DETAIL_SPACINGS, spacing)
        conditions = self.scene.conditions if self.scene.periods else None
        segments = _sorted_segments(geometry, geometry.version, detail, conditions)
        bounds, columns, has_twin, _ = segments
        seen = _touching(columns, frame, (0, 0, frame.width, frame.height), 12)
        # For each style, the segments in view that have it or are drawn over it.
        from_top = len(seen) - np.searchsorted(seen, bounds)
        if frame.clip:
            seen = _touching(columns, frame, frame.clip, 12)
        lines = frame.to_pixels(columns.take(seen, axis=1).T.reshape(-1, 2)).reshape(-1, 2, 2)
        if len(twins := np.flatnonzero(has_twin[seen])):
            heading = headings(lines[twins, 0], lines[twins, 1])[0]
            lines[twins] += (right_of(heading) * TWIN_OFFSET)[:, None]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(from_top[0] < _MOST_SMOOTH))
        strength = self.strength(theme)
        widths, cuts = road_widths(geometry, frame), np.searchsorted(seen, bounds)
        styles = np.flatnonzero(np.diff(cuts)).tolist()
        plain = [style for style in styles if style < _FIRST_MARKED]

        def draw_style(style: int) -> None:
            kind, road_class = _KINDS[style // len(RoadClass)], style % len(RoadClass)
            starts, ends = lines[cuts[style] : cuts[style + 1]].swapaxes(0, 1)
            width = widths[road_class] if from_top[style] < _MOST_WIDE else 1
            if kind in ("road", "tunnel"):
                share = strength * (0.45 if kind == "tunnel" else 1)
                colour = blend(_road_colour(geometry, frame, road_class), theme.background, share)
                stroke = _stroke(colour, width, from_top[style])
                if road_class == RoadClass.FERRY:
                    stroke = pen(colour, width, (5, 4))
                if colour.rgb() != QColor(theme.background).rgb():
                    draw_lines(painter, stroke, starts, ends)
            elif from_top[style] >= _MOST_WIDE or not detail:
                colour = blend(getattr(theme, kind), theme.background, strength)
                width = max(width, 2) if from_top[style] < _MOST_WIDE else 1
                draw_lines(painter, _stroke(colour, width, from_top[style]), starts, ends)
            else:
                width = float(np.clip(spacing / 28, 1.4, 3.2))
                if kind == "hov" and road_class == RoadClass.MOTORWAY:
                    width = max(width, 2)
                draw_roads(painter, theme, kind, starts, ends, width, strength)

        for style in plain:
            draw_style(style)
        if (levels := road_levels(self.scene)) is not None:
            # A road that stands for both carriageways shows the slower.
            edges, twins = segments.edge[seen], geometry.twin[segments.edge[seen]]
            both = np.where((twins < 0) | has_twin[seen], 0, levels[twins])
            is_marked = (seen >= bounds[_FIRST_MARKED]) & (from_top[_FIRST_MARKED] < _MOST_WIDE)
            self._draw_slow(painter, frame, lines, np.maximum(levels[edges], both), is_marked)
        for style in styles[len(plain) :]:
            draw_style(style)
        if conditions:
            starts, ends = lines[conditions.is_closed[segments.edge[seen]]].swapaxes(0, 1)
            draw_closed(painter, theme, starts, ends)

    def _draw_slow(
        self, painter: QPainter, frame: Frame, lines: Array, levels: Array, is_marked: Array
    ) -> None:
        """Colour the slow segments. Under a lane or a toll the colour is wider, as an outline."""
        theme, spacing = frame.theme, self.scene.geometry.spacing * frame.scale
        width = float(np.interp(spacing, (4, 16, 120), (1.6, 2.4, 6)))
        outline = float(np.interp(spacing, (4, 16, 120), (4, 7, 15)))
        for level, colour in enumerate(level_colours(self.scene, theme), 1):
            count = int((levels >= level).sum())
            for marked, wide in ((False, width if count < _MOST_WIDE else 1), (True, outline)):
                starts, ends = lines[(levels == level) & (is_marked == marked)].swapaxes(0, 1)
                draw_lines(painter, _stroke(colour, wide, count), starts, ends)
        if spacing >= _DETAIL_SPACINGS[0]:  # A lane's pattern needs the plain background.
            starts, ends = lines[(levels > 0) & is_marked].swapaxes(0, 1)
            draw_lines(
                painter, _stroke(theme.background, 0.58 * outline, len(starts)), starts, ends
            )
