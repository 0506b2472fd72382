"""Finds the trips of a scene that have no route on view."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from solver import Driver, Request

from .geometry import Array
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


class DesireLine(NamedTuple):
    """The two ends of a trip that has no route on view."""

    ref: Ref
    origin: Array
    destination: Array
    left_out: bool  # by taxi or stranded, rather than not yet solved


@lru_cache(maxsize=2)
def desire_lines(trips: SceneTrips) -> list[DesireLine]:
    """List all trips before a solve, and after one those left out, added or moved since.

    An optional car that the plan does not need is not listed, so it has no mark on the map.
    """
    return list(_desire_lines(trips))


def _desire_lines(trips: SceneTrips) -> Iterator[DesireLine]:
    result = trips.result
    for kind, each in trips.by_kind.items():
        for trip in each:
            solved: Any = result and getattr(result, kind + "s").get(trip.id)
            left_out = False
            if result and solved and _ends(solved) == _ends(trip):
                if result.part((kind, trip.id)) or (kind == "driver" and result.is_idle(trip.id)):
                    continue
                left_out = trip.id in (result.stranded if kind == "driver" else result.taxis)
            origin, destination = map(trips.geometry.position, _ends(trip))
            yield DesireLine(Ref(kind, trip.id), origin, destination, left_out)


def _ends(trip: Driver | Request) -> tuple[str, str]:
    return trip.origin, trip.destination
