"""Draws a plan's routes: colour for the driver, width for the people, arrows for direction."""

from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from ...document import PlanDrawing, Ref, Result, Scene
from ...document.geometry import Array
from ...theme import Theme
from ..drawing import draw_arrowhead, draw_dots, draw_lines, draw_polylines, pen
from ..frame import Frame, headings, nearest_on
from ..label_placer import LabelPlacer
from ..route_lines import RouteLines, line_width, route_lines
from .layer import Layer

_MOST_ARROWS = 12  # on one route
_MOST_ROUNDED = 12  # pieces of one route
_MOST_SMOOTH_PIECES = 4000  # With more in view, routes are plain lines without marks.


def draw_route(
    painter: QPainter, theme: Theme, colour: QColor, lines: Array, widths: Array, in_hov_lane: Array
) -> None:
    """Draw a route's polylines. A stretch in an HOV lane is hollow, like the lane on the map."""
    for width in np.unique(widths):
        stroke = pen(colour, width)
        if len(lines) > _MOST_ROUNDED and width < 4.5:  # Round ends are ten times as slow.
            stroke.setCapStyle(Qt.PenCapStyle.SquareCap)
        draw_polylines(painter, stroke, lines[widths == width])
    for width in np.unique(widths[in_hov_lane & (widths > 2.2)]):
        stroke = pen(theme.background, max(width * 0.24, 0.7))
        stroke.setCapStyle(Qt.PenCapStyle.SquareCap)
        draw_polylines(painter, stroke, lines[in_hov_lane & (widths == width)])


def draw_toll_marks(
    painter: QPainter, theme: Theme, colour: QColor, points: Array, size: float
) -> None:
    """Draw a coin at each point where a route pays a toll."""
    draw_dots(painter, theme.foreground, size + 2.4, points)
    draw_dots(painter, "#ffd24d", size, points)
    draw_dots(painter, colour, size * 0.4, points)


def draw_alone(painter: QPainter, theme: Theme, starts: Array, ends: Array) -> None:
    """Draw segments as the dotted path that a rider would drive alone."""
    draw_lines(painter, pen(theme.foreground, 1.8, (2, 3)), starts, ends)


def alone_path(scene: Scene) -> tuple[str, ...]:
    """Return the roads that the one selected rider would drive alone, if they are to be shown."""
    is_hidden = scene.difference_from or scene.playing or not scene.shows_plan
    is_one = len(scene.selected) == 1 and not is_hidden
    path = scene.result.alone.get(scene.selected[0]) if scene.result and is_one else None
    return path.edges if path else ()


class RouteLayer(Layer):
    """Draws and picks the routes, fading those that are not chosen. Over flows it omits those."""

    @cached_property
    def lines(self) -> RouteLines | None:
        scene, result = self.scene, self.scene.result
        if not (result and scene.shows_plan) or scene.difference_from:
            return None
        if scene.drawn_as is PlanDrawing.ROUTES:
            return route_lines(result, result.traffic.during(scene.time_range))
        return route_lines(result, scene.chosen(result)) if scene.colours_chosen else None

    def draw(self, painter: QPainter, frame: Frame) -> None:
        scene, lines = self.scene, self.lines
        if lines is None:
            return
        (pieces, polylines), thickness = lines.laid_out(frame), lines.thickness(frame)
        seen = frame.sees(polylines[:, 0], polylines[:, 3])
        strong = np.full(len(pieces), not scene.playing)
        if scene.has_choice:
            strong &= scene.drawn_as is PlanDrawing.FLOWS or self._chosen(lines.result, pieces)
        elif scene.other_plan and scene.fade_shared:
            strong &= ~lines.shared_with(scene.other_plan, pieces)
        self._draw(painter, frame, lines, seen & ~strong, thickness, faded=True)
        self._draw_alone(painter, frame, lines.result)
        if scene.trip_is_selected and len(scene.selected) <= 3:
            thickness = max(thickness, 1.35 if scene.drawn_as is PlanDrawing.ROUTES else 0.9)
        self._draw(painter, frame, lines, seen & strong, thickness, faded=False)

    def _draw_alone(self, painter: QPainter, frame: Frame, result: Result) -> None:
        if path := alone_path(self.scene):
            segments = [index for edge in path for index in result.geometry.segments_of(edge)]
            starts, ends = frame.roads(result.geometry)
            draw_alone(painter, frame.theme, starts[segments], ends[segments])

    def _chosen(self, result: Result, pieces: Array) -> Array:
        """Select the pieces that a chosen driver drives, or a chosen rider rides."""
        return np.isin(pieces["leg"], result.traffic.crossings["leg"][self.scene.chosen(result)])

    def pick(self, frame: Frame, pixel: Array) -> tuple[Ref, float] | None:
        """The driver whose line is nearest, and its distance in pixels."""
        lines = self.lines
        if lines is None or not len(lines.pieces):
            return None
        pieces, polylines = lines.laid_out(frame)
        starts, ends = polylines[:, :-1].reshape(-1, 2), polylines[:, 1:].reshape(-1, 2)
        distances = nearest_on(pixel, starts, ends)[0]
        nearest = int(distances.argmin())
        driver = lines.result.traffic.drivers[pieces["driver"][nearest // 3]]
        return (
            (Ref("driver", driver), float(distances[nearest])) if distances[nearest] < 7 else None
        )

    def _draw(
        self,
        painter: QPainter,
        frame: Frame,
        lines: RouteLines,
        shown: Array,
        thickness: float,
        *,
        faded: bool,
    ) -> None:
        theme, (pieces, polylines) = frame.theme, lines.laid_out(frame)
        widths, indexes = line_width(pieces["people"]) * thickness, np.flatnonzero(shown)
        routes = []
        for own in np.split(indexes, np.flatnonzero(np.diff(pieces["driver"][indexes])) + 1):
            if len(own):
                number = int(pieces["driver"][own[0]])
                driver = lines.result.traffic.drivers[number]
                routes.append((number, self.driver_colour(theme, driver, faded=faded), own))
        if len(indexes) > _MOST_SMOOTH_PIECES:
            for _, colour, own in routes:
                stroke = pen(colour)
                stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
                draw_polylines(painter, stroke, polylines[own])
            return
        for _, colour, own in routes:
            # Thin lines in a bundle would read as twice as many if they were hollow.
            hollow = pieces["in_hov_lane"][own] & (thickness > 0.7 and not faded)
            draw_route(painter, theme, colour, polylines[own], widths[own], hollow)
        coins = LabelPlacer(frame.width, frame.height)  # A bundle's coins would make one blot.
        for number, colour, own in () if faded else routes:
            starts, ends = polylines[own, 1], polylines[own, 2]
            self._draw_arrows(painter, theme, colour, starts, ends, widths[own], number, thickness)
            paid = (starts * 0.68 + ends * 0.32)[pieces["pays"][own]]
            if thickness < 0.7:
                paid = paid[[coins.try_place(x, y, 6, 6) for x, y in paid]]
            draw_toll_marks(painter, theme, colour, paid, min(1.5 + 4.5 * thickness, 7))

    @staticmethod
    def _draw_arrows(
        painter: QPainter,
        theme: Theme,
        colour: QColor,
        starts: Array,
        ends: Array,
        widths: Array,
        driver: int,
        thickness: float,
    ) -> None:
        """At even steps along a route, staggered by driver so that neighbours' arrows differ."""
        heading, lengths = headings(starts, ends)
        lengths = np.minimum(lengths, 5000)
        covered, step = np.cumsum(lengths), 130 / min(thickness, 1)
        step = max(step, covered[-1] / _MOST_ARROWS)
        outline = pen(theme.background, 0.8) if thickness < 1 else None
        if not covered[-1]:
            return
        first = min(step, covered[-1]) * (0.3 + 0.5 * (driver * 0.618 % 1))
        for distance in np.arange(first, covered[-1], step):
            index = int(np.searchsorted(covered, distance))
            point = ends[index] - heading[index] * (covered[index] - distance)
            size = 3 + thickness + widths[index] * 0.8
            draw_arrowhead(painter, colour, point, heading[index], size, outline)
