"""Places stops' symbols: one for the stops of a kind at a place, and one for a crowded cluster."""

import math
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np

from ..document.geometry import Array
from .clusters import clusters
from .frame import Frame
from .stop_table import DROPOFF, END, KINDS, LEFT_OUT, PICKUP

LARGE = 9.0  # the radius of a symbol that has room for its number

_SMALL = 4.5
# Square pixels of the view for each symbol: to be large, to be small, and over flows.
_ROOM_LARGE, _ROOM_SMALL, _ROOM_OVER_FLOWS = 7000, 1600, 12_000
_LONG_ROAD = 30  # pixels
_RADIUS = 16.0  # pixels within which stops cluster
_MAIN_SHARE = 0.03  # of the stops in view, from which a place shows over crowded flows


class Marker(NamedTuple):
    """One symbol for a stop or a trip's end, or for several. They are `rows` of a `StopTable`."""

    rows: Array
    kind: str  # or "mixed", for origins and destinations together
    centre: Array
    radius: float

    @property
    def begins_with_destination(self) -> bool:
        """Whether its first stop is where a trip ends."""
        return self.rows["kind"][0] in (DROPOFF, END)

    @property
    def is_at_one_place(self) -> bool:
        return _is_one_place(self.rows)


class MarkerLayout:
    """Collects the `markers` of one frame, on a map whose usual road is `spacing` long."""

    def __init__(self, frame: Frame, spacing: float) -> None:
        self._frees_places = spacing * frame.scale > _LONG_ROAD
        self.markers: list[Marker] = []
        self._frame, self._area = frame, frame.width * frame.height
        self._used: Counter[int] = Counter()  # the spots that are taken around each place

    def add_singly(self, rows: Array) -> None:
        """Give each stop a symbol of its own, beside its place."""
        for index in range(len(rows)):
            self._add_beside(rows[index : index + 1], len(rows) * _ROOM_LARGE < self._area)

    def add_clustered(self, rows: Array, *, may_be_large: bool) -> None:
        """Count the stops by place and kind where there is room, and by cluster where not."""
        symbols = np.count_nonzero(np.bincount(rows["place"] * len(KINDS) + rows["kind"]))
        is_roomy = symbols * _ROOM_LARGE < self._area
        # Far too many to show apart, they would bury the map if the clusters were packed closely.
        room = _ROOM_LARGE if symbols * _ROOM_SMALL > 2 * self._area else _ROOM_SMALL
        near = self._crowds(rows, self._area / room)
        if is_roomy:
            is_counted = np.ones(len(rows), bool)
            for group in _groups(np.arange(len(rows)), near):
                if _is_one_place(rows[group]):
                    is_counted[group] = False
                    for each in _groups(rows[group], rows["kind"][group]):
                        self._add_beside(each, may_be_large)
            rows, near = rows[is_counted], near[is_counted]
        self._add_counted(rows, 2 * near + (rows["kind"] == LEFT_OUT), neighbours=1)

    def add_over_flows(self, left_out: Array, stops: Array) -> None:
        """Count everyone who is left out. Of crowded stops, show only those at the main places."""
        most = self._area / _ROOM_OVER_FLOWS
        by_place = np.bincount(stops["place"])
        near = self._clusters(stops, _RADIUS) if np.count_nonzero(by_place) < 8 * most else None
        if near is None or np.count_nonzero(np.bincount(near)) > most:
            stops = stops[by_place[stops["place"]] >= max(_MAIN_SHARE * len(stops), 3)]
            near = self._clusters(stops, _RADIUS)
        self._add_counted(left_out, self._crowds(left_out, most / 4), neighbours=int(most) + 1)
        self._add_counted(stops, near, neighbours=2 * int(most) + 1)

    def _clusters(self, rows: Array, radius: float) -> Array:
        return clusters(rows["x"], rows["y"], radius / self._frame.scale)

    def _crowds(self, rows: Array, most: float) -> Array:
        """Cluster the stops that are close together, and more widely if that makes too many."""
        radius = _RADIUS
        if len(rows) > 8 * most:  # Trying radii that are far too small would be slow.
            spread = 12 * rows["x"].std() * rows["y"].std() * self._frame.scale**2
            radius = max(radius, 0.7 * math.sqrt(spread / max(most, 1)))
        while True:
            near = self._clusters(rows, radius)
            excess = np.count_nonzero(np.bincount(near)) / max(most, 1)
            if excess <= 1:
                return near
            radius *= max(math.sqrt(excess), 1.26)

    def _pixel(self, rows: Array, index: int) -> Array:
        return self._frame.to_pixels(np.array([rows["x"][index], rows["y"][index]]))

    def _add_beside(self, rows: Array, large: bool) -> None:
        """Add a symbol for stops of one kind at one place, in the next free spot around it."""
        radius = (LARGE if rows["number"][0] else 7) if large else _SMALL
        radius = radius if len(rows) == 1 else _counted_radius(len(rows)) + large
        place = int(rows["place"][0])
        offset = _spot(self._used[place]) * (2 * (LARGE if large else 6) + 0.4)
        self._used[place] += 1
        self.markers.append(
            Marker(rows, KINDS[rows["kind"][0]], self._pixel(rows, 0) + offset, radius)
        )

    def _add_counted(self, rows: Array, keys: Array, neighbours: int) -> None:
        """Add one symbol for the stops of each key, at the one that is nearest to their middle.

        It steps aside if it would hide, or be hidden by, a symbol for trips that are left out. It
        looks at so many `neighbours` among the symbols that were added last.
        """
        if not len(rows):
            return
        # NumPy sorts narrow integers far faster.
        order = np.argsort(keys.astype(np.min_scalar_type(keys.max())), kind="stable")
        rows, counts = rows.take(order), np.bincount(keys)
        counts = counts[counts > 0]
        first = counts.cumsum() - counts
        group, points = (
            np.repeat(np.arange(len(first)), counts),
            np.column_stack([rows["x"], rows["y"]]),
        )
        away = np.hypot(*(points - (np.add.reduceat(points, first) / counts[:, None])[group]).T)
        nearest = np.flatnonzero(away == np.minimum.reduceat(away, first)[group])
        centres = self._frame.to_pixels(points[nearest[np.searchsorted(nearest, first)]])
        origins = np.bincount(group, rows["kind"] <= PICKUP)
        is_spread = np.bincount(group, rows["place"] != rows["place"][first][group]) > 0
        columns = first, counts, rows["kind"][first], origins, is_spread
        for centre, start, count, number, origin_count, spread in zip(
            centres, *(column.tolist() for column in columns), strict=True
        ):
            kind, radius = KINDS[number], _SMALL if count == 1 else _counted_radius(count)
            if count > 1 and number != LEFT_OUT:
                kind = "pickup" if origin_count == count else "mixed" if origin_count else "dropoff"
            if self._frees_places and not spread:  # so that the place can be seen and clicked
                centre += (radius + 4) * np.array([0.7, -0.7])
            for other in self.markers[-neighbours:]:
                apart = other.radius + radius + 1
                if "left out" in (other.kind, kind) and math.dist(other.centre, centre) < apart:
                    centre[:] = other.centre - 0.7 * apart
            self.markers.append(Marker(rows[start : start + count], kind, centre, radius))


def _is_one_place(rows: Array) -> bool:
    return bool((rows["place"] == rows["place"][0]).all())


def _groups(rows: Array, keys: Array) -> list[Array]:
    order = np.argsort(keys, kind="stable")
    return np.split(rows[order], np.flatnonzero(np.diff(keys[order])) + 1) if len(rows) else []


def _counted_radius(count: int) -> float:
    return 4.5 + 2.2 * len(str(count))


@cache
def _spot(number: int) -> Array:
    """Rings of 6, 12, 18... spots, filled from the top. The node itself is left free to click."""
    ring = 1
    while number >= 6 * ring:
        number, ring = number - 6 * ring, ring + 1
    angle = (number + 1) // 2 * (1 if number % 2 else -1) * math.tau / (6 * ring) - math.tau / 12
    return np.array([ring * math.sin(angle), -ring * math.cos(angle)])
