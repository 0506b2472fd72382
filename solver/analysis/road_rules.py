"""The checker's rules for one road: who may enter, its minutes and its toll, by the clock.

A car that is on a road when a period changes covers the rest at the new pace, as in Ichoua,
Gendreau and Potvin (2003). The methods have their own copy of all this.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from ..model import DAY, LAST_MINUTE, Edge, Period

_NUDGE = 1e-6  # A time within so many minutes before a change counts as after it.


def is_barred(edge: Edge, people: int) -> bool:
    """Return whether a road is closed to a car with so many people."""
    return edge.hov is not None and edge.hov.only and people < edge.hov.min_people


def minutes_on(edge: Edge, people: int) -> float:
    """Return the minutes that a road takes with so many people."""
    if edge.hov and people >= edge.hov.min_people:
        return min(edge.minutes, edge.hov.minutes)
    return edge.minutes


def toll_on(edge: Edge, people: int) -> float:
    """Return the toll that a road charges a car with so many people."""
    if edge.toll is None:
        return 0
    return min([edge.toll.fee, *(d.fee for d in edge.toll.discounts if people >= d.min_people)])


class RoadClock:
    """Says how a scenario's roads are at any time, and how long a car takes on them."""

    def __init__(self, periods: Sequence[Period]) -> None:
        self.periods = periods
        ends = sorted({end % DAY for p in periods for end in (p.from_minute, p.to_minute)})
        # The day is cut at every change, with one more from the day before and the day after.
        self._changes = [ends[-1] - DAY, *ends, ends[0] + DAY] if ends else []
        self._in_force = [
            next((p.id for p in periods if (middle - p.from_minute) % DAY < p.minutes), None)
            for number in range(len(self._changes) - 1)
            for middle in [(self._changes[number] + self._changes[number + 1]) / 2]
        ]
        self._roads: dict[tuple[str, str | None], Edge] = {}

    def at(self, time: float) -> tuple[str | None, float]:
        """Return the id of the period in force, which is None between periods, and when it ends."""
        if not self._changes:
            return None, math.inf
        day, minute = divmod(time + _NUDGE, DAY)
        part = min(bisect_right(self._changes, minute), len(self._in_force))
        return self._in_force[part - 1], day * DAY + self._changes[part]

    def changes(self, first: float, last: float) -> Iterator[float]:
        """Yield the times after `first`, up to `last`, at which a period begins or ends."""
        time = self.at(first)[1]
        while time <= last:
            yield time
            time = self.at(time)[1]

    def road(self, edge: Edge, period: str | None) -> Edge:
        """Return a road with the minutes, HOV lane and toll that it has in a period."""
        if not edge.by_period:
            return edge
        key = edge.id, period
        if key not in self._roads:
            self._roads[key] = edge.during(period)
        return self._roads[key]

    def share_driven(self, edge: Edge, people: int, enters: float, time: float) -> float:
        """Return how much of a road, from 0 to 1, a car that entered it has covered by a time."""
        now, share = enters, 0.0
        while now < time and share < 1:
            period, until = self.at(now)
            pace = minutes_on(self.road(edge, period), people)
            now, share = until, share + ((min(until, time) - now) / pace if pace else 1)
        return min(share, 1)

    def cross(self, edge: Edge, people: int, time: float) -> tuple[Edge, float]:
        """Return a road as it is when a car enters it at a time, and the minutes that it takes."""
        if not edge.by_period:
            return edge, minutes_on(edge, people)
        period, until = self.at(time)
        entered = self.road(edge, period)
        now, share, pace = time, 1.0, minutes_on(entered, people)
        while now + share * pace > until and now <= LAST_MINUTE:
            now, share = until, share - (until - now) / pace
            period, until = self.at(now)
            pace = minutes_on(self.road(edge, period), people)
        return entered, now - time + share * pace
