"""Gathers all that has a marker into one array: a plan's stops, and the ends of other trips."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np

from ..document import Ref
from ..document.geometry import Array
from ..document.plan_geometry import STOP_KINDS
from ..document.unrouted import SceneTrips, desire_lines

KINDS = (*STOP_KINDS, "left out")
START, PICKUP, DROPOFF, END, LEFT_OUT = range(len(KINDS))

_ROW = np.dtype(
    [
        ("kind", np.int8),
        ("x", float),
        ("y", float),
        ("place", np.int32),  # the same for all rows at one point
        ("time", float),  # NaN for a trip without a route
        ("trip", np.int32),  # a number for `ref`, as is `driver`, which is -1 for none
        ("driver", np.int32),
        ("number", np.int32),  # of a pickup or a drop-off in its route, and else 0
        ("left_out", bool),
        ("chosen", bool),
    ]
)


class StopTable:
    """Holds the `rows` of a scene's stops. A plan's come first, and so do its trips' numbers."""

    def __init__(self, trips: SceneTrips) -> None:
        self._lines = desire_lines(trips)
        self._stops = stops = trips.result.plan_geometry.stops if trips.result else None
        self._planned = stops.trips if stops else []
        parts = [self._unrouted()]
        if stops:
            rows = np.zeros(len(stops.kind), _ROW)
            rows["kind"], rows["time"] = stops.kind, stops.time
            rows["x"], rows["y"] = stops.point.T
            rows["number"] = stops.number * np.isin(stops.kind, (PICKUP, DROPOFF))
            rows["driver"], rows["trip"] = stops.driver, stops.trip
            parts.insert(0, rows)
        self.rows = np.concatenate(parts)
        columns, lines = (np.unique(self.rows[axis], return_inverse=True)[1] for axis in "xy")
        self.rows["place"] = np.unique(columns * len(lines) + lines, return_inverse=True)[1]

    def ref(self, number: int) -> Ref:
        """Return the trip that a row's `trip` or `driver` stands for."""
        known = self._planned
        return Ref(*known[number]) if number < len(known) else self._lines.ref(number - len(known))

    def chosen(self, drivers: Collection[str], requests: Collection[str]) -> Array:
        """Select the stops of these trips, and all on the routes of those that drive."""
        trips = [("driver", name) for name in drivers] + [("request", name) for name in requests]
        ends = np.repeat(self._lines.of_trips(trips), 2)
        return np.append(self._stops.of_trips(trips), ends) if self._stops else ends

    def _unrouted(self) -> Array:
        lines = self._lines
        rows, is_driver = np.zeros((len(lines), 2), _ROW), lines.is_driver[:, None]
        rows["x"], rows["y"], rows["time"] = lines.points[..., 0], lines.points[..., 1], np.nan
        rows["trip"] = len(self._planned) + np.arange(len(lines))[:, None]
        rows["left_out"] = lines.left_out[:, None]
        rows["driver"] = np.where(is_driver, rows["trip"], -1)
        rows["kind"] = np.where(is_driver, (START, END), (PICKUP, DROPOFF))
        rows["kind"][lines.left_out, 0] = LEFT_OUT
        return rows.ravel()


stop_table = lru_cache(maxsize=2)(StopTable)  # enough for two maps
