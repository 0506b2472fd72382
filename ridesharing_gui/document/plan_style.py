"""Holds the planner's choices of how plans are drawn, and what is drawn until they choose."""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from solver import Period

from .result import Result

_FEW_DRIVERS = 10  # So many routes can be followed wherever they go.
_MOST_DRIVERS = 20  # There are no more colours that can be told apart.
_MOST_ABREAST = 3  # routes on an arc, along nineteen twentieths of their length


class PlanDrawing(Enum):
    """What stands for a plan on the map."""

    ROUTES = "routes"
    FLOWS = "flows"
    ROADS = "roads"


class RoadColouring(Enum):
    """What the colours of slow roads stand for."""

    DELAY = "delay"
    SPEED = "speed"
    PLAIN = "plain"


class PlanStyle(NamedTuple):
    """How plans and roads are drawn. With no `drawing` chosen, the plans on view decide it."""

    drawing: PlanDrawing | None = None
    width: str = "cars"  # or "people"
    shade: str = "occupancy"  # or "hov"
    stops: bool = True  # whether flows show the stops of trips that are not chosen
    roads: RoadColouring = RoadColouring.DELAY

    def colouring_for(self, periods: Sequence[Period]) -> RoadColouring:
        """Return the chosen colouring. Without periods, no road has a delay."""
        has_none = self.roads is RoadColouring.DELAY and not periods
        return RoadColouring.PLAIN if has_none else self.roads

    def drawing_for(self, results: Iterable[Result | None]) -> PlanDrawing:
        """Return the chosen drawing, or else routes if those of every plan can be followed."""
        if self.drawing:
            return self.drawing
        routes = all(can_be_followed(result) for result in results if result)
        return PlanDrawing.ROUTES if routes else PlanDrawing.FLOWS


def can_be_followed(result: Result) -> bool:
    """Tell whether a plan's routes are few enough, or far enough apart, to follow by colour."""
    traffic, drivers = result.traffic, len(result.journeys)
    if not _FEW_DRIVERS < drivers <= _MOST_DRIVERS:
        return drivers <= _FEW_DRIVERS
    pairs = np.unique(traffic.crossings["arc"] * drivers + traffic.crossings["driver"])
    abreast = np.bincount(pairs // drivers, minlength=len(traffic.arcs))
    drawn = abreast * result.plan_geometry.length
    return bool(drawn[abreast > _MOST_ABREAST].sum() <= drawn.sum() / 20)
