"""Finds the trips of a scene that have no route on view."""

from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

import numpy as np

from solver import Driver, Request

from .geometry import Array
from .result import Result
from .scene import Scene
from .selection import Ref


class SceneTrips:
    """A scene's trips, map and plan, as a cache's key that stays equal as the selection changes."""

    def __init__(self, scene: Scene) -> None:
        self.by_kind = {kind: scene.trips(kind) for kind in ("driver", "request")}
        self.result, self.geometry = scene.result, scene.geometry
        parts = scene.drivers, scene.requests, scene.result, scene.geometry
        self._key = *map(id, parts), scene.geometry.layout_version

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SceneTrips) and self._key == other._key


class DesireLines:
    """The trips that have no route on view, as arrays with a row for each.

    Before a solve these are all trips. After one they are those left out, added or moved since.
    """

    def __init__(self, trips: SceneTrips) -> None:
        found: list[Driver | Request] = []
        left_out: list[bool] = []
        self._rows: dict[str, range] = {}
        for kind, each in trips.by_kind.items():
            first = len(found)
            if trips.result:
                for trip, is_left_out in _unrouted(trips.result, kind, each):
                    found.append(trip)
                    left_out.append(is_left_out)
            else:
                found += each
                left_out += [False] * len(each)
            self._rows[kind] = range(first, len(found))
        self._ids, index = [trip.id for trip in found], trips.geometry.node_index
        self.is_driver = np.arange(len(found)) < len(self._rows["driver"])
        self.left_out = np.array(left_out, bool)  # by taxi or stranded, rather than not yet solved
        ends = [index[trip.origin] for trip in found], [index[trip.destination] for trip in found]
        self.points = trips.geometry.node_xy[np.array(ends, int).T]  # [trip, end, xy]

    def __len__(self) -> int:
        return len(self._ids)

    def ref(self, row: int) -> Ref:
        """Return the trip of a row."""
        return Ref("driver" if self.is_driver[row] else "request", self._ids[row])

    def of_trips(self, trips: Collection[tuple[str, str]]) -> Array:
        """Select the rows of these trips."""
        chosen, ids = np.zeros(len(self), bool), self._ids
        for kind, rows in self._rows.items():
            if names := {name for own, name in trips if own == kind}:
                chosen[[row for row in rows if ids[row] in names]] = True
        return chosen


desire_lines = lru_cache(maxsize=2)(DesireLines)  # enough for two maps


def _unrouted(
    result: Result, kind: str, trips: Iterable[Driver | Request]
) -> Iterator[tuple[Driver | Request, bool]]:
    """Give the trips of a kind that a plan does not route, each with whether it is left out."""
    is_driver = kind == "driver"
    solved = result.drivers if is_driver else result.requests
    left_out = result.stranded if is_driver else result.taxis
    routed = result.plan_geometry.stops.trip_index
    for trip in trips:
        then = solved.get(trip.id)
        if then is not trip and (not then or _ends(then) != _ends(trip)):
            yield trip, False
        elif (kind, trip.id) not in routed and not (is_driver and result.is_idle(trip.id)):
            yield trip, trip.id in left_out


def _ends(trip: Driver | Request) -> tuple[str, str]:
    return trip.origin, trip.destination
