"""Draws the legend and the scale bar, in a strip along the foot of one map or two."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from solver.analysis import KILOMETRES
from solver.model import is_closure

from ..document import PlanDrawing, Result, Scene
from ..document.geometry import Array
from ..document.plan_style import RoadColouring
from ..theme import blend
from . import band_key, drawing, slowness
from .band_labels import draw_label
from .drawing import draw_lines, pen, sized
from .frame import Frame
from .layers.difference import loss_filling
from .layers.flows import other_traffic_colour, shared_colour, stepped_back_colour, surplus_colour
from .layers.layer import FADED
from .layers.roads import draw_closed, draw_roads
from .layers.routes import alone_path, draw_alone, draw_route, draw_toll_marks
from .route_lines import line_width

_LANES_TRIED = 20
_ROW = 24
_SCALE_WIDTH = 130
_STOPS = ("start", "end", "pickup", "dropoff", "left out")
_BANDS = ("gain", "loss", "same", "others", "traffic")
_KEYS = {  # These come after their labels.
    "widths": (band_key.scale_width, band_key.draw_scale),
    "shades": (band_key.ramp_width, band_key.draw_ramp),
    "slow": (slowness.key_width, slowness.draw_key),
}


class Legend:
    """Lays out and draws the entries for what these scenes show, and the scale bar."""

    def __init__(self, scenes: Sequence[Scene]) -> None:
        self._scenes = scenes
        self._layout: tuple[tuple[float, QFont], list[tuple[str, str, float, int]]] | None = None

    def height(self, frame: Frame) -> float:
        return max((row for _, _, _, row in self._laid_out(frame)), default=0) * _ROW + _ROW

    def draw(self, painter: QPainter, frame: Frame) -> None:
        theme, top = frame.theme, frame.height - self.height(frame)
        painter.fillRect(QRectF(0, top, frame.width, frame.height - top), QColor(theme.background))
        painter.setPen(pen(theme.divider))
        painter.drawLine(QPointF(0, top + 0.5), QPointF(frame.width, top + 0.5))
        for symbol, label, left, row in self._laid_out(frame):
            width, middle = _symbol_width(symbol), top + (row + 0.5) * _ROW + 0.5
            if symbol in _KEYS:
                self._draw_label(painter, frame, left, middle, label)
                left += QFontMetricsF(sized(frame.font, 11)).horizontalAdvance(label) + 6
                _KEYS[symbol][1](painter, frame, self._scenes[-1], left, middle)
                continue
            self._draw_symbol(painter, frame, symbol, np.array([left + width / 2, middle]))
            self._draw_label(painter, frame, left + width + 4, middle, label)
        self._draw_scale(painter, frame)

    def _entries(self) -> dict[str, str]:
        return dict(entry for scene in self._scenes for entry in _entries(scene))

    def _laid_out(self, frame: Frame) -> list[tuple[str, str, float, int]]:
        """Each entry's symbol, label, left edge and row."""
        if not self._layout or self._layout[0] != (frame.width, frame.font):
            self._layout = (frame.width, frame.font), list(self._lay_out(frame))
        return self._layout[1]

    def _lay_out(self, frame: Frame) -> Iterator[tuple[str, str, float, int]]:
        metrics, left, row = QFontMetricsF(sized(frame.font, 11)), 10.0, 0
        for symbol, label in self._entries().items():
            width = (
                _KEYS[symbol][0](self._scenes[-1]) + 6 if symbol in _KEYS else _symbol_width(symbol)
            )
            width += 4 + metrics.horizontalAdvance(label)
            if left > 10 and left + width > frame.width - _SCALE_WIDTH:
                left, row = 10, row + 1
            yield symbol, label, left, row
            left += width + 13

    def _draw_symbol(self, painter: QPainter, frame: Frame, symbol: str, centre: Array) -> None:
        theme, grey = frame.theme, QColor(frame.theme.muted)
        half = np.array([_symbol_width(symbol) / 2 - 2, 0])
        line = (centre - half)[None], (centre + half)[None]
        if symbol in _STOPS:
            colour = QColor(theme.error) if symbol == "left out" else grey
            drawing.draw_stop(painter, theme, frame.font, centre, symbol, colour, 6)
        elif symbol == "pays":
            draw_toll_marks(painter, theme, grey, centre[None], 6)
        elif symbol == "car":
            drawing.draw_car(painter, theme, frame.font, centre, None, grey, 7, "3")
        elif symbol == "edited":
            draw_lines(painter, pen(theme.edited, 11), line[0] + (3, 0), line[1] - (3, 0))
        elif symbol == "shared":
            draw_lines(painter, pen(blend(theme.driver(0), theme.background, FADED), 5), *line)
        elif symbol == "closed":
            draw_closed(painter, theme, *line)
        elif symbol == "alone":
            draw_alone(painter, theme, *line)
        elif symbol in _BANDS:
            box = QRectF(centre[0] - 11, centre[1] - 4, 22, 8)
            colours: dict[str, QColor | str] = {
                "gain": theme.gain,
                "loss": theme.loss,
                "same": shared_colour(theme),
                "others": other_traffic_colour(theme),
                "traffic": stepped_back_colour(theme),
            }
            painter.fillRect(box, QColor(colours[symbol]))
            if symbol == "loss":
                painter.fillRect(box.adjusted(0, 1.2, 0, -1.2), loss_filling(theme))
        elif symbol == "surplus":
            box, font = (
                QRectF(centre[0] - 11, centre[1] - 7, 22, 14),
                sized(frame.font, 10, bold=True),
            )
            if not self._scenes[-1].fade_shared:
                painter.fillRect(box.adjusted(-9, 2, 9, -2), surplus_colour(theme))
            draw_label(painter, font, box, "+n", QColor(theme.accent), theme.background, True)
        elif symbol == "counted":
            drawing.draw_counted_stops(painter, theme, frame.font, centre, "mixed", grey, 6.5, 3)
        elif symbol == "dot":
            drawing.draw_dots(painter, theme.foreground, 6, centre[None])
        elif symbol in ("hov", "toll"):
            draw_roads(painter, theme, symbol, *line, 2)
            if symbol == "hov":
                people = _people_needed(self._scenes)
                drawing.draw_hov_badge(painter, theme, frame.font, centre, f"{people}+", False)
            else:
                drawing.draw_toll_badge(painter, theme, frame.font, centre, "fee")
        else:
            points = np.linspace(centre - half, centre + half, 4)
            widths = line_width(np.array([1, 3, 5] if symbol == "people" else [4, 4, 4]))
            lines = np.stack([points[:-1], points[1:]], axis=1)
            draw_route(painter, theme, grey, lines, widths, np.full(3, symbol == "in lane"))

    @staticmethod
    def _draw_label(
        painter: QPainter, frame: Frame, left: float, middle: float, label: str
    ) -> None:
        painter.setFont(sized(frame.font, 11))
        painter.setPen(QColor(frame.theme.foreground))
        painter.drawText(QPointF(left, middle + 4), label)

    def _draw_scale(self, painter: QPainter, frame: Frame) -> None:
        geometry, middle = self._scenes[-1].geometry, frame.height - _ROW / 2
        label, left = "not to scale", frame.width - 6
        if geometry.to_scale:
            unit = self._scenes[-1].unit
            per_pixel = unit.from_km(geometry.km_per_unit / frame.scale)
            power = 10 ** math.floor(math.log10(70 * per_pixel))
            length = max((n * power for n in (2, 5) if n * power <= 70 * per_pixel), default=power)
            label = f"{length:g} {unit.symbol}"
            if length < 1 and unit == KILOMETRES:
                label = f"{length * 1000:g} m"
            right, left = frame.width - 10, frame.width - 10 - length / per_pixel
            corners = np.array(
                [(left, middle - 3), (left, middle + 3), (right, middle + 3), (right, middle - 3)]
            )
            draw_lines(painter, pen(frame.theme.foreground, 1.2), corners[:-1], corners[1:])
        width = QFontMetricsF(sized(frame.font, 11)).horizontalAdvance(label)
        self._draw_label(painter, frame, left - width - 6, middle, label)


def _symbol_width(symbol: str) -> float:
    if symbol in (*_STOPS, "pays", "car", "counted", "dot"):
        return 12
    return {"hov": 44, "toll": 46, "people": 32, "surplus": 40}.get(symbol, 26)


def _entries(scene: Scene) -> Iterator[tuple[str, str]]:
    """Only what is on this map."""
    as_flows = scene.shows_plan and scene.drawn_as is PlanDrawing.FLOWS
    if scene.difference_from and scene.shows_plan:
        yield from _difference_entries(scene)
    elif as_flows:
        yield from _flow_entries(scene)
    elif scene.painting and scene.result and scene.drawn_as is not PlanDrawing.ROADS:
        yield "traffic", "The plan's traffic"
    # With routes over flows the roads are faint, and their entries would take a second row.
    shows_roads = not (as_flows and scene.colours_chosen)
    if shows_roads and scene.geometry.is_hov.any():
        yield "hov", "HOV lane"
    if shows_roads and scene.geometry.is_toll.any():
        yield "toll", "Toll road"
    if scene.periods and scene.conditions.is_closed.any():
        yield "closed", "Closed" if len(scene.times) == 1 else "Closed at times"
    if slowness.colouring_of(scene) is not RoadColouring.PLAIN:
        yield "slow", slowness.key_title(scene)
    if scene.edited:
        yield "edited", "Edited"
    if not scene.result:
        yield from _stop_entries(scene)
    elif scene.shows_plan and not scene.difference_from and (scene.colours_chosen or not as_flows):
        yield from _route_entries(scene, scene.result)


def _difference_entries(scene: Scene) -> Iterator[tuple[str, str]]:
    unit = scene.style.width
    if scene.has_choice:
        yield from (("gain", "Newly taken"), ("loss", "No longer taken"), ("same", "In both"))
    else:
        yield from (("gain", f"More {unit}"), ("loss", f"Fewer {unit}"))
    yield "widths", f"{unit.capitalize()} each way"


def _flow_entries(scene: Scene) -> Iterator[tuple[str, str]]:
    is_recent = scene.playing and not scene.has_choice
    when = f"in the last {Result.RECENT_MINUTES} min" if is_recent else "each way"
    yield "widths", f"{scene.style.width.capitalize()} {when}"
    if scene.colours_chosen:
        return
    yield "shades", "In HOV lane" if scene.style.shade == "hov" else "People per car"
    if scene.has_choice:
        yield "others", "Other cars"
    elif scene.other_plan and scene.fade_shared:
        yield "same", "In both plans"
    if scene.other_plan and not (scene.playing or scene.has_choice):
        yield "surplus", "More in this plan"
    if scene.playing:
        yield "dot", "Car"
    elif scene.result:
        if scene.style.stops:
            yield "counted", "Main stops"
        yield from _left_out_entry(scene.result)


def _stop_entries(scene: Scene) -> Iterator[tuple[str, str]]:
    if scene.drivers:
        yield from (("start", "Start"), ("end", "End"))
    if scene.requests or (scene.result and scene.result.rides):
        yield from (("pickup", "Pickup"), ("dropoff", "Drop-off"))
    if len(scene.drivers) + len(scene.requests) > 1:
        yield "counted", "Several"


def _left_out_entry(result: Result) -> Iterator[tuple[str, str]]:
    if result.taxis or result.stranded:
        yield "left out", "By taxi" if result.taxis else "Stranded"


def _route_entries(scene: Scene, result: Result) -> Iterator[tuple[str, str]]:
    if scene.playing:
        yield "car", "Car, with people aboard"
    yield from _stop_entries(scene)
    yield from _left_out_entry(result)
    yield "people", "More people"
    if scene.geometry.is_hov.any():
        yield "in lane", "In HOV lane"
    if result.plan.totals.toll and not scene.playing:
        yield "pays", "Pays toll"
    if scene.other_plan and scene.fade_shared and not (scene.playing or scene.has_choice):
        yield "shared", "Same in both"
    if alone_path(scene):
        yield "alone", "Alone"


def _people_needed(scenes: Sequence[Scene]) -> int:
    """Take the number from a lane of the map, so that the legend's diamond is one of its signs."""
    for scene in scenes:
        for index in np.flatnonzero(scene.geometry.is_hov)[:_LANES_TRIED]:
            edge = scene.geometry.edges[int(index)]
            for time in (None, *(edge.by_period or ())):
                if (hov := edge.conditions(time)[1]) and not is_closure(hov):
                    return hov.min_people
    return 2
