"""Routes laid out like a transit map: each in its own lane, to the right of the road it follows."""

import numpy as np

from solver.analysis import Leg

from ..document import Result
from ..document.geometry import Array
from .frame import Frame, headings, right_of

_GAP = 0.9  # pixels between lanes
_CORNER = 5.0  # pixels over which a line turns, or changes lane

_PIECE = np.dtype(
    [
        ("segment", int),
        ("backward", bool),
        ("driver", int),
        ("leg", int),
        ("people", int),
        ("in_hov_lane", bool),
        ("pays", bool),  # on one piece of each road whose toll is paid
        ("enters", float),
        ("leaves", float),
    ]
)


def line_width(people: Array | int) -> Array:
    """1.7 pixels for a driver alone, and 1.3 more for each further person, up to six."""
    width: Array = 0.4 + 1.3 * np.minimum(people, 6)
    return width


class RouteLines:
    """A plan as pieces, in driving order: one for each road segment that a car covers."""

    def __init__(self, result: Result, hours: tuple[float, float] | None = None) -> None:
        self.result = result
        self.drivers = list(result.journeys)
        self.legs: list[Leg] = []
        geometry, rows = result.geometry, []
        for driver, journey in enumerate(result.journeys.values()):
            for leg in journey.legs:
                for road in leg.crossings:
                    segments = geometry.segments_of(road.edge.id)
                    backward = road.tail != road.edge.from_node
                    middle = segments[len(segments) // 2]
                    common = backward, driver, len(self.legs), leg.people_aboard, road.in_hov_lane
                    times = road.enters, road.enters + road.minutes
                    rows += [
                        (segment, *common, road.toll > 0 and segment == middle, *times)
                        for segment in (reversed(segments) if backward else segments)
                    ]
                self.legs.append(leg)
        pieces = np.array(rows, _PIECE)
        flip = pieces["backward"][:, None]
        ends = geometry.starts[pieces["segment"]], geometry.ends[pieces["segment"]]
        starts, ends_ = np.where(flip, ends[1], ends[0]), np.where(flip, ends[0], ends[1])
        kept = (starts != ends_).any(axis=1)
        if hours:
            kept &= (pieces["leaves"] > hours[0]) & (pieces["enters"] < hours[1])
        self.pieces, self._starts, self._ends = pieces[kept], starts[kept], ends_[kept]
        drivers = self.pieces["driver"]
        meet = (self._ends[:-1] == self._starts[1:]).all(axis=1)
        self._joined = np.flatnonzero((drivers[:-1] == drivers[1:]) & meet)
        self._offsets, self._bundle = self._assign_lanes()

    def _assign_lanes(self) -> tuple[Array, float]:
        """Each piece's distance from its road, and how wide the busy bundles are."""
        pieces, drivers = self.pieces, max(len(self.drivers), 1)
        if not len(pieces):
            return np.zeros(0), 1.0
        keys = (2 * pieces["segment"] + pieces["backward"]) * drivers + pieces["driver"]
        lanes, lane_of = np.unique(keys, return_inverse=True)
        widths = np.zeros(len(lanes))
        np.maximum.at(widths, lane_of, line_width(pieces["people"]) + _GAP)
        outer = np.cumsum(widths)
        _, first, side_of = np.unique(lanes // drivers, return_index=True, return_inverse=True)
        outer -= (outer - widths)[first][side_of]
        return (outer - widths / 2)[lane_of], float(np.percentile(outer, 97))

    def thickness(self, frame: Frame) -> float:
        """Lines thin until the busy bundles leave room between the roads."""
        geometry = self.result.geometry
        room = max(0.27 * geometry.spacing, geometry.extent / 60) * frame.scale
        return float(np.clip(max(room, 12) / self._bundle, 0.4, 1.5))

    def polylines(self, frame: Frame) -> Array:
        """[piece, 4, xy] in pixels: from the last corner, along the road, to the next corner."""
        starts, ends = frame.to_pixels(self._starts), frame.to_pixels(self._ends)
        heading, lengths = headings(starts, ends)
        kerb = np.clip(self.result.geometry.spacing * frame.scale / 30, 0.5, 3.2)
        offsets = kerb + self._offsets * self.thickness(frame)
        shift = right_of(heading) * offsets[:, None]
        starts, ends = starts + shift, ends + shift
        lines = np.stack([starts, starts, ends, ends], axis=1)

        # Each corner is a curve towards the point where the two lanes would cross.
        a, b = self._joined, self._joined + 1
        turn = heading[a, 0] * heading[b, 1] - heading[a, 1] * heading[b, 0]
        apart = starts[b] - ends[a]
        sharp = np.abs(turn) > 0.45
        divisor = np.where(sharp, turn, np.inf)
        overshoot = (apart[:, 0] * heading[b, 1] - apart[:, 1] * heading[b, 0]) / divisor
        late_start = (apart[:, 0] * heading[a, 1] - apart[:, 1] * heading[a, 0]) / divisor
        ease = _CORNER + np.where(sharp, 0, np.hypot(*apart.T) / 2)
        cut_a = np.clip(ease - overshoot, 0, lengths[a] / 2)
        cut_b = np.clip(ease + late_start, 0, lengths[b] / 2)
        lines[a, 2] = ends[a] - heading[a] * cut_a[:, None]
        lines[b, 1] = starts[b] + heading[b] * cut_b[:, None]
        crossing = ends[a] + heading[a] * np.maximum(overshoot, -cut_a)[:, None]
        pull = np.where(sharp[:, None], crossing, (ends[a] + starts[b]) / 2)
        lines[a, 3] = lines[b, 0] = (lines[a, 2] + lines[b, 1] + 2 * pull) / 4
        return lines
