"""Reads and edits a road's time, lane and toll at chosen times of day.

A time of day is a period's id, or None for all the times between periods.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from .clock import format_clock
from .network import Conditions, Edge
from .periods import DAY, Period

TimeOfDay = str | None

_NO_CHANGE = Conditions()


def day_parts(periods: Sequence[Period]) -> list[tuple[float, float, TimeOfDay]]:
    """Cut the day, from midnight to midnight, into parts: each a start, an end and its period."""
    spans = [(each.from_minute, min(each.to_minute, DAY), each.id) for each in periods]
    spans += [(0, each.to_minute - DAY, each.id) for each in periods if each.to_minute > DAY]
    parts: list[tuple[float, float, TimeOfDay]] = []
    reached = 0.0
    for start, end, name in sorted(spans):
        if start > reached + 1e-6:
            parts.append((reached, start, None))
        parts.append((start, end, name))
        reached = end
    return [*parts, (reached, DAY, None)] if reached < DAY - 1e-6 else parts


def times_of_day(periods: Sequence[Period]) -> list[TimeOfDay]:
    """List the periods' ids as they begin, and then None unless they fill the day."""
    names: list[TimeOfDay] = [each.id for each in sorted(periods, key=lambda p: p.from_minute)]
    return [*names, None] if any(part[2] is None for part in day_parts(periods)) else names


def hours_of(periods: Sequence[Period], times: Collection[TimeOfDay]) -> list[str]:
    """Write the hours of these times of day, as "07:00–09:00". Hours that adjoin are joined."""
    spans: list[list[float]] = []
    for start, end, name in day_parts(periods):
        if name in times:
            if spans and start - spans[-1][1] < 1e-6:
                spans[-1][1] = end
            else:
                spans.append([start, end])
    if len(spans) > 1 and spans[0][0] == 0 and spans[-1][1] == DAY:
        spans[-1][1] = spans.pop(0)[1]
    return [f"{format_clock(start)}–{format_clock(end)}" for start, end in spans]


def edit_all_day(edge: Edge, change: Callable[[Edge], Edge]) -> Edge:
    """Make a change to the road as it is at each time of day."""
    if edge.by_period is None:
        return change(edge)
    during = {name: change(edge.during(name)) for name in edge.by_period}
    return _joined(edge, change(edge.during(None)), during)


def edit_during(
    edge: Edge,
    periods: Sequence[Period],
    times: Collection[TimeOfDay],
    change: Callable[[Edge], Edge],
) -> Edge:
    """Change the road's time, lane or toll at these times of day, and at no other."""
    own = edge.during(None)
    if None in times:
        own, names = change(own), [period.id for period in periods]
    else:
        names = [period.id for period in periods if period.id in times]
    during = {n: change(edge.during(n)) if n in times else edge.during(n) for n in names}
    return _joined(edge, own, during)


def _joined(edge: Edge, own: Edge, during: Mapping[str, Edge]) -> Edge:
    """Return the road `own`, with what differs from it `during` some periods of `edge`."""
    by_period = dict(edge.by_period or {})
    for name, road in during.items():
        by_period[name] = Conditions(
            minutes=None if road.minutes == own.minutes else road.minutes,
            hov=None if road.hov == own.hov else road.hov or False,
            toll=None if road.toll == own.toll else road.toll or False,
            extra=by_period.get(name, _NO_CHANGE).extra,
        )
        if by_period[name] == _NO_CHANGE:
            del by_period[name]
    return replace(own, by_period=by_period)


def with_period_ids(edge: Edge, sources: Mapping[str, str]) -> Edge:
    """Return a road for other periods. `sources` maps each to the period whose values it takes."""
    if edge.by_period is None:
        return edge
    by_period = {new: edge.by_period[old] for new, old in sources.items() if old in edge.by_period}
    return edge if by_period == edge.by_period else replace(edge, by_period=by_period)
