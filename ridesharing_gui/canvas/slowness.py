"""Sorts roads into levels of delay or of speed, and draws the legend's key to their colours."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from solver.analysis import KILOMETRES

from ..document import MapGeometry, PlanDrawing, Scene
from ..document.geometry import Array
from ..document.plan_style import RoadColouring
from ..theme import Theme, blend
from .drawing import sized
from .frame import Frame

_DELAYS = 10, 25, 50, 100  # per cent, from which each level begins
_KMH, _MPH = (80, 60, 40, 20), (50, 35, 25, 15)  # below which each level begins
# Each level stands out more from the map than the last, so they can be told apart without hue.
_LIGHT = "#f3d264", "#f4a043", "#e2553d", "#8f1838"
_DARK = "#70672f", "#b57d28", "#f0653f", "#ff9fb8"


def colouring_of(scene: Scene) -> RoadColouring:
    """Return what the roads' colours stand for.

    Bands have colours of their own. So a difference never has the roads', and flows have them
    only in playback or for a chosen time of day.
    """
    is_all_day = not (scene.playing or scene.chosen_times)
    has_flows = scene.drawn_as is PlanDrawing.FLOWS
    if scene.shows_plan and (scene.difference_from or (has_flows and is_all_day)):
        return RoadColouring.PLAIN
    return scene.style.colouring_for(scene.periods)


def level_colours(scene: Scene, theme: Theme) -> list[QColor]:
    """Return the colours of the levels from 1 up. Under a plan they step back."""
    strength = 0.6 if scene.shows_plan else 1
    return [blend(each, theme.background, strength) for each in (_DARK if theme.dark else _LIGHT)]


def road_levels(scene: Scene) -> Array | None:
    """Return each road's level, which is 0 unless it is slow, or None if none is coloured."""
    colouring, geometry = colouring_of(scene), scene.geometry
    if colouring is RoadColouring.PLAIN:
        return None
    if colouring is RoadColouring.DELAY:
        return np.digitize((100 * scene.conditions.delay).round(), _DELAYS)
    km, minutes = _km(geometry, geometry.version), scene.conditions.minutes
    speeds = np.divide(60 * km, minutes, np.full(len(km), np.inf), where=(minutes > 0) & (km > 0))
    levels: Array = np.digitize((speeds / scene.unit.km).round(), _speeds(scene))
    return levels


@lru_cache(maxsize=2)
def _km(geometry: MapGeometry, _version: int) -> Array:
    return np.array([edge.km for edge in geometry.edges], float)


def _speeds(scene: Scene) -> tuple[int, ...]:
    return _KMH if scene.unit == KILOMETRES else _MPH


def key_title(scene: Scene) -> str:
    """Say what the key's numbers are."""
    is_one_time = len(scene.times) == 1
    if colouring_of(scene) is RoadColouring.DELAY:
        return "Delay" if is_one_time else "Worst delay"
    return f"{'Below' if is_one_time else 'At worst below'} ({scene.unit.speed_symbol})"


def _labels(scene: Scene) -> list[str]:
    if scene.style.roads is RoadColouring.SPEED:
        return [str(speed) for speed in _speeds(scene)]
    return [f"{delay}%+" for delay in _DELAYS]


def _step_width(label: str) -> float:
    return 22 + 7.6 * len(label)


def key_width(scene: Scene) -> float:
    """Return the pixels that `draw_key` takes."""
    return sum(map(_step_width, _labels(scene))) - 4


def draw_key(painter: QPainter, frame: Frame, scene: Scene, left: float, middle: float) -> None:
    """Draw a sample of each level's colour, with the value at which it begins."""
    font = sized(frame.font, 11)
    painter.setFont(font)
    painter.setPen(QColor(frame.theme.foreground))
    for colour, label in zip(level_colours(scene, frame.theme), _labels(scene), strict=True):
        painter.fillRect(QRectF(left, middle - 3, 14, 6), colour)
        painter.drawText(QPointF(left + 16, middle + QFontMetricsF(font).capHeight() / 2), label)
        left += _step_width(label)
