"""Reads and writes a road's time, lane and toll at the chosen times of day."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver import Edge, Hov, Toll
from solver.model import Period, edit_all_day, edit_during, times_of_day

from .time_choice import Times


class RoadAtTime(NamedTuple):
    """The values of a road at one time of day. It is far quicker to make than an `Edge`."""

    km: float
    minutes: float
    hov: Hov | None
    toll: Toll | None


def road_at_times(edge: Edge, periods: Sequence[Period], times: Times) -> list[RoadAtTime]:
    """Return a road's values at each of these times of day, or with none at all of them."""
    if not times:
        own = edge.by_period or {}
        has_other_times = len(own) < len(periods) or None in times_of_day(periods)
        times = (*own, None) if has_other_times else tuple(own)
    return [RoadAtTime(edge.km, *edge.conditions(time)) for time in times]


def edit_at_times(
    edge: Edge, periods: Sequence[Period], times: Times, change: Callable[[Edge], Edge]
) -> Edge:
    """Change a road at these times of day, or with none all day."""
    return edit_during(edge, periods, times, change) if times else edit_all_day(edge, change)
