"""Gives all of a map's lanes, tolls, delays and speeds at some times of day, as arrays."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solver.model import TimeOfDay, is_closure

from .geometry import Array, MapGeometry
from .time_choice import Times


@dataclass(frozen=True, eq=False)
class RoadConditions:
    """For each row of a geometry's edges, what holds at any of some times of day."""

    is_hov: Array
    is_toll: Array
    is_closed: Array
    minutes: Array  # the most that it takes
    delay: Array  # the share by which that exceeds its quickest time of the day


@lru_cache(maxsize=4)
def road_conditions(
    geometry: MapGeometry, _version: int, day: Times, times: Times
) -> RoadConditions:
    """Return the conditions at `times`, which are some of the times of `day`."""
    worst = np.max([_table(geometry, time) for time in times], axis=0)
    quickest = np.min([_table(geometry, time)[0] for time in {*day, None}], axis=0)
    delay = np.divide(worst[0] - quickest, quickest, np.zeros(len(quickest)), where=quickest > 0)
    is_hov, is_toll = geometry.is_hov & (worst[1] > 0), geometry.is_toll & (worst[2] > 0)
    return RoadConditions(is_hov, is_toll, worst[3] > 0, worst[0], delay)


def _table(geometry: MapGeometry, time: TimeOfDay) -> Array:
    """Return four rows: the edges' minutes, and whether each has a lane, a toll and a closure.

    A patch only adds edges at the end, so only those are looked at again.
    """
    table = geometry.tables_by_time.get(time, np.empty((4, 0)))
    if edges := geometry.edges[table.shape[1] :]:
        if time is None:
            new, rows = np.empty((4, len(edges))), list(range(len(edges)))
        else:
            new = _table(geometry, None)[:, table.shape[1] :].copy()
            rows = [n for n, edge in enumerate(edges) if edge.by_period and time in edge.by_period]
        values = (edges[row].conditions(time) for row in rows)
        cells = [
            (minutes, hov is not None and not is_closed, toll is not None, is_closed)
            for minutes, hov, toll in values
            for is_closed in [hov is not None and is_closure(hov)]
        ]
        new[:, rows] = np.reshape(cells, (-1, 4)).T
        table = geometry.tables_by_time[time] = np.hstack([table, new])
    return table
