"""Draws the small map on a driver's card."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QFont, QPainter, QPixmap

from solver import Stop
from solver.analysis import Journey, Ride

from ..canvas.drawing import draw_lines, draw_stop, pen
from ..canvas.frame import Frame
from ..document import MapGeometry, Result
from ..document.geometry import Array
from ..theme import Theme, blend

_MARGIN = 10  # pixels around a route
_LEAST_EXTENT = 4  # typical roads, so that a very short route keeps some surroundings
_MOST_SMOOTH = 1200  # segments of road; any more are drawn thin, pale and without antialiasing


def draw_small_maps(
    results: Sequence[Result],
    driver: str,
    colour: QColor,
    size: QSize,
    pixel_ratio: float,
    theme: Theme,
    font: QFont,
) -> list[QPixmap]:
    """Draw a driver's journey, or ride, in each of these plans, all with the same extent."""
    routes = [_route(each.geometry, each.part(("driver", driver))) for each in results]
    points = [each for starts, ends, _ in routes for each in (starts, ends)]
    for result in results:
        if trip := result.drivers.get(driver):
            points += [result.geometry.position(node) for node in (trip.origin, trip.destination)]
    frame = _frame(np.vstack(points), results[-1].geometry, size, theme, font)
    pixmaps, roads, drawn = [], QPixmap(), None
    for result, (starts, ends, people) in zip(results, routes, strict=True):
        if result.geometry is not drawn:
            roads, drawn = _draw_roads(result.geometry, frame, size, pixel_ratio), result.geometry
        pixmaps.append(roads.copy())
        with QPainter(pixmaps[-1]) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            starts, ends = frame.to_pixels(starts), frame.to_pixels(ends)
            for count in np.unique(people):
                stroke = pen(colour, 0.9 + 0.75 * min(count, 5))
                draw_lines(painter, stroke, starts[people == count], ends[people == count])
            for stop in _stops(result.part(("driver", driver))):
                centre = frame.to_pixels(result.geometry.position(stop.node))
                radius = 4 if stop.rider else 5.5
                draw_stop(painter, theme, font, centre, stop.kind, colour, radius)
    return pixmaps


def _stops(part: Journey | Ride | None) -> Sequence[Stop]:
    if isinstance(part, Ride):
        return part.pickup, part.dropoff
    return part.route.stops if part else ()


def _route(geometry: MapGeometry, journey: Journey | Ride | None) -> tuple[Array, Array, Array]:
    """Give the starts and ends of a journey's segments, and the people aboard on each."""
    segments: list[int] = []
    people: list[int] = []
    for leg in journey.legs if journey else ():
        for crossing in leg.crossings:
            segments += geometry.segments_of(crossing.edge.id)
        people += [leg.people_aboard] * (len(segments) - len(people))
    return geometry.starts[segments], geometry.ends[segments], np.array(people, int)


def _frame(points: Array, geometry: MapGeometry, size: QSize, theme: Theme, font: QFont) -> Frame:
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.array([size.width(), size.height()])
    extent = np.maximum(high - low, 1e-9)
    scale = min(*(room - 2 * _MARGIN) / extent, room[0] / (_LEAST_EXTENT * geometry.spacing))
    left, top = (low + high) / 2 + room * (-0.5, 0.5) / scale
    return Frame(size.width(), size.height(), scale, left, top, theme, font)


def _draw_roads(geometry: MapGeometry, frame: Frame, size: QSize, pixel_ratio: float) -> QPixmap:
    theme, pixmap = frame.theme, QPixmap(size * pixel_ratio)
    pixmap.setDevicePixelRatio(pixel_ratio)
    pixmap.fill(QColor(theme.background))
    starts, ends = frame.to_pixels(geometry.starts), frame.to_pixels(geometry.ends)
    seen = np.flatnonzero(frame.sees(starts, ends, margin=1))
    edges, is_smooth = geometry.segment_edge[seen], len(seen) <= _MOST_SMOOTH
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, is_smooth)
        for colour, chosen in (
            (theme.road, seen),
            (theme.toll, seen[geometry.is_toll[edges]]),
            (theme.hov, seen[geometry.is_hov[edges]]),
        ):
            faint = blend(colour, theme.background, 0.55 if is_smooth else 0.35)
            draw_lines(painter, pen(faint, 0), starts[chosen], ends[chosen])
    return pixmap
