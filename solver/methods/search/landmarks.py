"""Coordinates for the locations that follow the roads: the minutes to and from landmarks."""

import numpy as np

from ...jit.arrays import Array
from .instance import SearchInstance

_LANDMARKS = 10
_FARTHEST = 20_000.0  # minutes, for a landmark to which no road leads


def landmark_coordinates(problem: SearchInstance) -> Array:
    """Return a row of coordinates for each stop (Goldberg and Harrelson, 2005).

    By the triangle inequality, the drive from one stop to another takes at least the most by which
    a coordinate of the first exceeds that of the second. Each landmark is the location that is
    farthest from those before it.
    """
    locations, of_stop = np.unique(problem.data.stops["location"], return_inverse=True)
    columns: list[Array] = []
    apart, landmark = np.full(len(locations), np.inf), locations[0]
    for _ in range(_LANDMARKS + 1):
        to, back = (
            np.minimum(problem.least_minutes(*ends), _FARTHEST)
            for ends in ((locations, landmark), (landmark, locations))
        )
        # A location that few can reach would say little about the rest.
        usable = np.where(to + back < _FARTHEST, to + back, -1.0)
        apart = np.minimum(apart, usable) if len(columns) > 2 else usable
        if apart.max() <= 0:
            apart = to + back
        columns += [to, -back]
        landmark = locations[apart.argmax()]
    coordinates: Array = np.array(columns[2:], np.float32).T[of_stop]
    return coordinates


def tree_order(places: Array, leaf: int) -> Array:
    """Order the rows as the leaves of a k-d tree do, so that each run of `leaf` lies together."""
    order, ranges = np.arange(len(places), dtype=np.int64), [(0, len(places))]
    while ranges:
        begins, ends = ranges.pop()
        if ends - begins > leaf:
            rows = order[begins:ends]
            widest = np.ptp(places[rows], axis=0).argmax()
            order[begins:ends] = rows[np.argsort(places[rows, widest], kind="stable")]
            middle = begins + leaf * (-(-(ends - begins) // leaf) // 2)
            ranges += [(begins, middle), (middle, ends)]
    return order
