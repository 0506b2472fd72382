"""Caches a picture of the roads alone, which the two maps of a comparison share."""

from PySide6.QtGui import QColor, QPainter, QPixmap

from .frame import Frame
from .layers import RoadLayer
from .render_cache import draw_layers
from .slowness import colouring_of


class RoadCache:
    """Renders roads on the plain background once, for all maps with the same roads and frame."""

    def __init__(self) -> None:
        self._key: tuple[object, ...] = ()
        self._pixmap = QPixmap()

    def clear(self) -> None:
        self._key, self._pixmap = (), QPixmap()

    def draw(self, roads: RoadLayer, painter: QPainter, frame: Frame) -> None:
        """Cover the whole frame with the background and these roads."""
        geometry, ratio = roads.scene.geometry, painter.device().devicePixelRatioF()
        look = roads.strength(frame.theme), roads.scene.times, colouring_of(roads.scene)
        key = geometry, geometry.version, look, frame, ratio
        if key != self._key:
            pixmap = QPixmap(round(frame.width * ratio), round(frame.height * ratio))
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(QColor(frame.theme.background))
            with QPainter(pixmap) as own:
                draw_layers(own, frame, [roads.draw])
            self._key, self._pixmap = key, pixmap
        painter.drawPixmap(0, 0, self._pixmap)
