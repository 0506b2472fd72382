"""Draws the nodes, and writes the names of places and roads where there is room."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from ...document import Scene
from ...document.geometry import Array, is_serial_number
from ...document.named_lines import named_lines
from ...theme import Theme
from ..drawing import draw_dots, draw_haloed_text, sized
from ..frame import Frame
from ..label_placer import LabelPlacer
from ..road_labels import draw_road_label, label_boxes
from ..sprites import Sprites
from .difference import DifferenceLayer
from .flows import FlowLayer
from .layer import Layer
from .markers import MarkerLayer
from .road_names import place_road_labels
from .routes import RouteLayer
from .signs import SignLayer
from .tiles import drawn_tiles

_FEW_NODES = 300
_MOST_NAMES = 250
_PIXELS_A_LETTER = 300  # of the view, or the names would bury the map
_SIDES = (1, 1), (-1, 1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (0, -1)


class PlaceLayer(Layer):
    """Draws the nodes, and as many names as fit between the markers and the signs."""

    def __init__(
        self,
        scene: Scene,
        markers: MarkerLayer,
        routes: RouteLayer,
        bands: Sequence[FlowLayer | DifferenceLayer],
    ) -> None:
        super().__init__(scene)
        self._markers, self._routes, self._bands = markers, routes, bands
        self.foot = 0.0  # pixels that a legend covers
        self._drawn_in: Frame | None = None
        self._boxes: list[tuple[float, float, float, float]] = []  # their centres and sizes

    def drawn_boxes(self, frame: Frame) -> Array:
        """Give the names and signs as last drawn, as [box, corner, xy] in a frame's pixels."""
        centres, sizes = np.split(np.reshape(self._boxes, (-1, 1, 4)), 2, axis=2)
        corners = centres + sizes * np.array([[-0.5], [0.5]])
        return frame.to_pixels((self._drawn_in or frame).to_map(corners))

    def draw(self, painter: QPainter, frame: Frame) -> None:
        self._drawn_in, self._boxes = frame, []
        geometry, theme = self.scene.geometry, frame.theme
        points = frame.to_pixels(geometry.node_xy)
        seen = frame.sees(points, margin=0)
        # The room that each node in view would have, if they were spread evenly.
        spacing = np.sqrt(frame.width * frame.height / max(seen.sum(), 1))
        # On a large map the lines show the junctions, until there is room to edit them.
        room = spacing / 2.2 if len(geometry.nodes) > _FEW_NODES else spacing
        if room > (70 if self.scene.difference_from else 45 if self.scene.shows_plan else 26):
            size = float(np.clip(room / 14, 3, 7))
            draw_dots(painter, theme.muted, size, points[seen & ~geometry.closed])
            draw_dots(painter, theme.muted, size + 3, points[seen & geometry.closed])
            draw_dots(painter, theme.background, size, points[seen & geometry.closed])
        names = dict(self._names(np.flatnonzero(seen), spacing))
        if names or geometry.has_names:
            placer, sprites = self._occupied(frame), Sprites(painter)
            if names:
                self._draw_names(sprites, frame, placer, points, names)
            self._occupy_edges(frame, placer)
            # A web map brings its own street names.
            plan = self.scene.result if self.scene.shows_plan else None
            for label in place_road_labels(
                geometry,
                frame,
                placer,
                plan,
                names=not drawn_tiles(self.scene, frame),
            ):
                self._boxes += label_boxes(label, frame.font)
                draw_road_label(sprites, frame, label, pale=plan is not None)

    def _occupied(self, frame: Frame) -> LabelPlacer:
        """Return a placer in which the signs, the markers and the bands' numbers have room."""
        placer = LabelPlacer(frame.width, frame.height)
        for sign, x, y, _ in SignLayer(self.scene).place_signs(frame, placer):
            width, height = sign.plate_size
            self._boxes.append((x, y + height / 2, max(width, 24), height + 18))
        for marker in self._markers.placed(frame):
            placer.occupy(
                marker.centre[0], marker.centre[1], 1.6 * marker.radius, 1.6 * marker.radius
            )
        for box in (box for layer in self._bands for box in layer.number_boxes(frame)):
            placer.occupy(box.center().x(), box.center().y(), box.width(), box.height())
        return placer

    def _occupy_edges(self, frame: Frame, placer: LabelPlacer) -> None:
        """Take the room of the title, the credit and the legend, which are drawn later."""
        if self.scene.title:
            placer.occupy(0, 10, 18 * len(self.scene.title) + 32, 20)
        if self.scene.credit or self.scene.tiles:
            placer.occupy(frame.width, 0, frame.width, 60 if self.scene.tiles else 32)
        placer.occupy(frame.width / 2, frame.height, frame.width, 2 * self.foot)

    def _names(self, seen: Array, spacing: float) -> Iterator[tuple[int, str]]:
        """Chosen nodes first, then those with a name of their own, then ids that mean something."""
        geometry = self.scene.geometry
        nodes = geometry.nodes
        chosen = self.scene.ids("node") & geometry.node_index.keys()
        for name in chosen if len(chosen) <= 3 else ():
            yield geometry.node_index[name], geometry.place(name)
        if spacing > 20:
            named = [(index, name) for index in seen if (name := nodes[index].name)]
            if geometry.has_names and len(nodes) > _FEW_NODES:
                lines = named_lines(geometry)
                named = [pair for pair in named if not lines.is_junction_name(pair[1])]
            letters = sum(min(len(name), 25) for _, name in named)
            yield from named if letters * _PIXELS_A_LETTER < len(seen) * spacing**2 else ()
        is_from_osm = "OpenStreetMap" in (self.scene.credit or "")  # Its oldest ids are short.
        if not is_from_osm and spacing > (95 if self.scene.shows_plan else 80):
            ids = ((index, nodes[index].id) for index in seen if not nodes[index].name)
            yield from (pair for pair in ids if not is_serial_number(pair[1]))

    def _draw_names(
        self,
        sprites: Sprites,
        frame: Frame,
        placer: LabelPlacer,
        points: Array,
        names: dict[int, str],
    ) -> None:
        """Each name takes the free spot by its node that the fewest lines cross."""
        theme, family, lines = frame.theme, frame.font.family(), self._lines_in_view(frame)
        for index, whole_name in islice(names.items(), _MOST_NAMES):
            name, width, height = _measured(family, whole_name)
            (node_x, node_y), spots = points[index].tolist(), list[tuple[float, float, float]]()
            for rank, (gap, (across, down)) in enumerate(product((6, 13, 27), _SIDES)):
                x, y = node_x + across * (width / 2 + gap), node_y + down * (height / 2 - 2 + gap)
                is_inside = width / 2 <= x <= frame.width - width / 2
                is_inside &= height / 2 <= y <= frame.height - height / 2
                if spots and gap >= min(spots)[0]:  # No spot further off can be better.
                    break
                if is_inside and not placer.overlap(x, y, width, height - 4):
                    crossed = lines.overlap(x, y, width, height + 2)
                    spots.append((crossed + gap + rank / 8, x, y))
                    if not crossed:
                        break
            if spots:
                _, x, y = min(spots)
                placer.occupy(x, y, width, height - 4)
                self._boxes.append((x, y, width, height - 4))
                colour = theme.foreground if self.scene.geometry.nodes[index].name else theme.muted
                sprites.draw(
                    x, y, (width + 8, height + 6), _paint_name, theme, colour, family, name
                )

    def _lines_in_view(self, frame: Frame) -> LabelPlacer:
        placer, lines = LabelPlacer(frame.width, frame.height), [frame.roads(self.scene.geometry)]
        if routes := self._routes.lines:
            polylines = routes.polylines(frame)
            lines.append((polylines[:, 0], polylines[:, 3]))
        for starts, ends in lines:
            seen = frame.sees(starts, ends)
            placer.occupy_lines(starts[seen], ends[seen])
        return placer


@lru_cache(maxsize=2000)
def _measured(family: str, name: str) -> tuple[str, float, float]:
    """Return a name as it is written, on one short line, with its width and height."""
    metrics = QFontMetricsF(sized(QFont(family), 11))
    name = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, 160)
    return name, metrics.horizontalAdvance(name), metrics.height()


def _paint_name(painter: QPainter, theme: Theme, colour: str, family: str, name: str) -> None:
    _, width, height = _measured(family, name)
    box = QRectF(-width / 2, -height / 2, width, height)
    draw_haloed_text(painter, theme, colour, sized(QFont(family), 11), box, name)
