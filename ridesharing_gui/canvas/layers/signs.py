"""Draws the signs for a road's HOV lane, its toll and its direction."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
from PySide6.QtGui import QPainter

from ...document.geometry import Array
from ..drawing import draw_arrowhead
from ..frame import TWIN_OFFSET, Frame, headings, right_of
from ..label_placer import LabelPlacer
from ..road_signs import Sign, paint_sign, sign_of
from ..sprites import Sprites
from .layer import Layer

_MOST_SIGNS = 600
# With more roads to mark, only one sign here and there is drawn. A short road counts as three.
_FEW_SIGNS = 250
_FEW_ROADS = 400  # On a larger map, a lane or a toll runs on over many roads, and few need signs.
_MOST_ARROWS = 120
_LEAST_SPACING = 22  # pixels to a usual road's length, for a large map to have arrows
_LEAST_PLATE_SPACING = 6  # the same, for its signs to have their hours
_PLATE_ROOM = 360, 280  # pixels in which a large map does not repeat the same hours


class SignLayer(Layer):
    """Draws the signs. The longest roads get theirs first, and short ones none."""

    def draw(self, painter: QPainter, frame: Frame) -> None:
        geometry, placer = self.scene.geometry, LabelPlacer(frame.width, frame.height)
        sprites, family = Sprites(painter), frame.font.family()
        for sign, x, y, size in self.place_signs(frame, placer):
            sprites.draw(x, y, sign.extent, paint_sign, frame.theme, family, size, sign)
        lone = geometry.is_one_way & (geometry.twin < 0)
        is_large = len(geometry.edges) > _FEW_ROADS
        if is_large and geometry.spacing * frame.scale < _LEAST_SPACING:
            return
        room, size = (40, 3.8) if is_large else (8, 4.5)
        for _, middle, heading, length in islice(self._longest(frame, lone), _MOST_ARROWS):
            x, y = point = middle + heading * length * 0.28
            if placer.try_place(x, y, room, room):
                draw_arrowhead(painter, frame.theme.muted, point, heading, size)

    def place_signs(
        self, frame: Frame, placer: LabelPlacer
    ) -> list[tuple[Sign, float, float, float]]:
        """Take room for the lanes' and tolls' signs, and return each one's place and size."""
        geometry, signs = self.scene.geometry, []
        is_hov, is_toll = self.scene.marked
        is_closed = self.scene.conditions.is_closed if self.scene.periods else False
        roads = list(self._longest(frame, is_hov | is_toll | is_closed))
        lanes, tolls = (LabelPlacer(frame.width, frame.height) for _ in range(2))
        plates: dict[object, LabelPlacer] = defaultdict(
            partial(LabelPlacer, frame.width, frame.height)
        )
        short = sum(length < 38 for *_, length in roads)
        room = (80, 60) if len(roads) + 2 * short > _FEW_SIGNS else None
        if is_large := len(geometry.edges) > _FEW_ROADS:
            room = 110, 90
            roads.sort(key=lambda road: not is_toll[road[0]])
        for index, middle, heading, length in roads:
            apart = lanes if is_hov[index] or not is_large else tolls
            if room and not apart.try_place(middle[0], middle[1], *room):
                continue
            sign = self._sign(index)
            if is_large and sign.plate:
                is_near = geometry.spacing * frame.scale > _LEAST_PLATE_SPACING
                if not (
                    is_near and plates[sign.plate].try_place(middle[0], middle[1], *_PLATE_ROOM)
                ):
                    sign = sign._replace(plate=())
            size = 1 if length > 70 or sign.plate else 0.85
            # Routes run on a road's right, so under a plan its sign stands on the left.
            side = 11 if geometry.twin[index] >= 0 else -8 if self.scene.shows_plan else 0
            x, y = middle + right_of(heading) * (-20 if self.scene.difference_from else side)
            if sign.plate and self.scene.shows_plan:
                x, y = middle + _clear_of_road(sign, heading, side)
            if _try_place(
                placer, sign, x, y, (58 if sign.lane and sign.fee else 24) * size, 18 * size
            ):
                signs.append((sign, x, y, size))
        return signs or list(self._lane_signs(frame, placer))

    def _sign(self, index: int) -> Sign:
        return sign_of(self.scene.geometry.edges[index], self.scene.periods, self.scene.times)

    def _lane_signs(
        self, frame: Frame, placer: LabelPlacer
    ) -> Iterator[tuple[Sign, float, float, float]]:
        """Sign a street map's lanes here and there, when none of their pieces is long enough."""
        geometry = self.scene.geometry
        if not geometry.has_names or self.scene.shows_plan:
            return
        is_hov, is_toll = self.scene.marked
        edges = np.flatnonzero(is_hov & ~is_toll)
        edges = edges[np.argsort(-geometry.length[edges], kind="stable")]
        segments = geometry.label_segment[edges]
        middles = frame.to_pixels((geometry.starts[segments] + geometry.ends[segments]) / 2)
        apart = LabelPlacer(frame.width, frame.height)
        for index in np.flatnonzero(frame.sees(middles, margin=-12))[:_FEW_SIGNS]:
            x, y = middles[index]
            if apart.try_place(x, y, 180, 180):
                sign = self._sign(edges[index])
                if _try_place(placer, sign, x, y, 22, 18):
                    yield sign, x, y, 1 if sign.plate else 0.85

    def _longest(self, frame: Frame, chosen: Array) -> Iterator[tuple[int, Array, Array, float]]:
        """The index, middle, heading and length of those roads that have room for a sign."""
        geometry, result = self.scene.geometry, self.scene.result if self.scene.shows_plan else None
        # A road must be this many pixels long: the more routes, the fewer signs.
        shortest = min(50 + 5 * len(result.journeys), 105) if result else 24
        edges = np.flatnonzero(chosen & (geometry.length * frame.scale > shortest))
        if not len(edges):
            return
        segments = geometry.label_segment[edges]
        starts, ends = (frame.to_pixels(p[segments]) for p in (geometry.starts, geometry.ends))
        heading, lengths = headings(starts, ends)
        middles = (starts + ends) / 2
        middles += right_of(heading) * TWIN_OFFSET * (geometry.twin[edges, None] >= 0)
        indexes = np.flatnonzero((lengths > shortest) & frame.sees(middles, margin=0))
        for index in indexes[np.argsort(-lengths[indexes].round(), kind="stable")][:_MOST_SIGNS]:
            yield edges[index], middles[index], heading[index], lengths[index]


def _clear_of_road(sign: Sign, heading: Array, side: float) -> Array:
    """Return how far to move a sign to one `side`, so that no route lies over its plate."""
    width, height = sign.plate_size
    across = right_of(heading) * np.sign(side)
    reach = np.abs(across) @ (width, height + 22) / 2 + abs(side)
    offset: Array = across * reach - (0, height / 2)
    return offset


def _try_place(
    placer: LabelPlacer, sign: Sign, x: float, y: float, width: float, height: float
) -> bool:
    """Take room for a sign's badges, which have this size, and for any plate under them."""
    plate_width, plate_height = sign.plate_size
    return placer.try_place(x, y + plate_height / 2, max(width, plate_width), height + plate_height)
