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
        ("trip", np.int32),  # an index into `refs`, as is `driver`, which is -1 for none
        ("driver", np.int32),
        ("number", np.int32),  # of a pickup or a drop-off in its route, and else 0
        ("left_out", bool),
        ("chosen", bool),
    ]
)


class StopTable:
    """Holds the `rows` of a scene's stops, and the `refs` of their trips."""

    def __init__(self, trips: SceneTrips) -> None:
        self._index: dict[Ref, int] = {}
        parts = [self._unrouted(trips)]
        if trips.result:
            stops = trips.result.plan_geometry.stops
            rows = np.zeros(len(stops.kind), _ROW)
            rows["kind"], rows["time"], (rows["x"], rows["y"]) = (
                stops.kind,
                stops.time,
                stops.point.T,
            )
            rows["number"] = stops.number * np.isin(stops.kind, (PICKUP, DROPOFF))
            rows["driver"] = [self._number("driver", name) for name in stops.driver]
            riders = [self._number(*rider) if rider else -1 for rider in stops.rider]
            rows["trip"] = np.where(np.less(riders, 0), rows["driver"], riders)
            parts.insert(0, rows)
        self.rows, self.refs = np.concatenate(parts), list(self._index)
        self.rows["place"] = np.unique(self.rows["x"] + 1j * self.rows["y"], return_inverse=True)[1]

    def chosen(self, drivers: Collection[str], requests: Collection[str]) -> Array:
        """Select the stops of these trips, and all on the routes of those that drive."""
        chosen = np.zeros(len(self.refs) + 1, bool)
        for kind, names in (("driver", drivers), ("request", requests)):
            numbers = (self._index.get(Ref(kind, name)) for name in names)
            chosen[[number for number in numbers if number is not None]] = True
        rows: Array = chosen[self.rows["trip"]] | chosen[self.rows["driver"]]
        return rows

    def _number(self, kind: str, name: str) -> int:
        return self._index.setdefault(Ref(kind, name), len(self._index))

    def _unrouted(self, trips: SceneTrips) -> Array:
        lines = desire_lines(trips)
        rows = np.zeros((len(lines), 2), _ROW)
        is_driver = np.array([line.ref.kind == "driver" for line in lines], bool)
        points = np.array([(line.origin, line.destination) for line in lines]).reshape(-1, 2, 2)
        rows["x"], rows["y"], rows["time"] = points[..., 0], points[..., 1], np.nan
        rows["trip"].T[:] = [self._number(*line.ref) for line in lines]
        rows["left_out"].T[:] = [line.left_out for line in lines]
        rows["driver"] = np.where(is_driver[:, None], rows["trip"], -1)
        rows["kind"] = np.where(is_driver[:, None], (START, END), (PICKUP, DROPOFF))
        rows["kind"][rows["left_out"][:, 0], 0] = LEFT_OUT
        return rows.ravel()


stop_table = lru_cache(maxsize=2)(StopTable)  # enough for two maps
