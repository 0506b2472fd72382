"""Varies a scenario's HOV lanes and tolls, at every time of day that they have."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ..model import (
    DAY,
    USUAL_PEAKS,
    Edge,
    Hov,
    Period,
    Scenario,
    TimeOfDay,
    day_parts,
    edit_all_day,
    edit_during,
    ever_has,
    hours_between,
    is_closure,
    periods_within,
    times_of_day,
    with_hours,
)

_Spans = tuple[tuple[float, float], ...]


def with_saving(scenario: Scenario, percent: float, _: int) -> Scenario:
    """Make every lane save this percentage of its road's time."""

    def change(e: Edge) -> Edge:
        minutes = round(e.minutes * (1 - percent / 100), 6)
        return replace(e, hov=e.hov and replace(e.hov, minutes=minutes))

    return _edited(scenario, "hov", partial(edit_all_day, change=change))


def with_people(scenario: Scenario, people: int, _: int) -> Scenario:
    """Make every lane need so many people."""

    def change(e: Edge) -> Edge:
        return (
            e
            if not e.hov or is_closure(e.hov)
            else replace(e, hov=replace(e.hov, min_people=people))
        )

    return _edited(scenario, "hov", partial(edit_all_day, change=change))


def with_tolls(scenario: Scenario, percent: float, _: int) -> Scenario:
    """Make every fee this percentage of what it is."""
    return _edited(scenario, "toll", partial(edit_all_day, change=partial(_scaled, percent)))


def with_peak_tolls(scenario: Scenario, percent: float, _: int) -> Scenario:
    """Make every fee in the peak this percentage of what it is.

    A toll's peak is when it is above its lowest. If no toll varies, the peak is the map's own.
    """
    times = times_of_day(scenario.periods)
    peak: list[TimeOfDay] = []
    if not any(_dear_times(edge, times) for edge in scenario.edges if edge.by_period):
        hours = _slow_periods(scenario) or USUAL_PEAKS
        scenario = with_hours(scenario, hours)
        peak += periods_within(scenario.periods, hours)

    def edit(edge: Edge) -> Edge:
        chosen = peak or _dear_times(edge, times)
        return edit_during(edge, scenario.periods, chosen, partial(_scaled, percent))

    return _edited(scenario, "toll", edit)


def with_lane_hours(scenario: Scenario, hours: float, _: int) -> Scenario:
    """Make every lane run for so many hours, around the middle of each time that it runs now.

    A lane that runs all day is centred on the usual peaks. In new hours it is as it is at the
    nearest time that it runs now.
    """
    parts = day_parts(scenario.periods)

    @cache
    def new_hours(spans: _Spans) -> list[Period]:
        middles = [round((start + end) / 2) for start, end in spans]
        half = round(hours * 30, 3)
        return [hours_between(each - half, each + half) for each in middles if half]

    running = {
        edge.id: [
            (a, b, lane)
            for a, b, time in parts
            if (lane := edge.conditions(time)[1]) and not is_closure(lane)
        ]
        for edge in scenario.edges
        if ever_has(edge, "hov")
    }
    wanted = {name: new_hours(_joined_spans(own)) for name, own in running.items()}
    cut = with_hours(scenario, [*{each: None for own in wanted.values() for each in own}])

    def edit(edge: Edge) -> Edge:
        edge = edit_all_day(edge, partial(_with_lane, None))
        for period in cut.periods:
            if any(each.includes(period.from_minute) for each in wanted[edge.id]):
                lane = _nearest_lane(running[edge.id], period.from_minute + period.minutes / 2)
                edge = edit_during(edge, cut.periods, [period.id], partial(_with_lane, lane))
        return edge

    return _edited(cut, "hov", edit)


def _edited(scenario: Scenario, key: str, edit: Callable[[Edge], Edge]) -> Scenario:
    edges = (edit(edge) if ever_has(edge, key) else edge for edge in scenario.edges)
    return replace(scenario, edges=tuple(edges))


def _with_lane(lane: Hov | None, road: Edge) -> Edge:
    if is_closure(road.hov):
        return road
    return replace(road, hov=replace(lane, minutes=road.minutes) if lane and lane.only else lane)


def _scaled(percent: float, edge: Edge) -> Edge:
    def scaled(item: Any, **more: Any) -> Any:
        return replace(item, fee=round(item.fee * percent / 100, 6), **more)

    toll = edge.toll
    return replace(edge, toll=toll and scaled(toll, discounts=[*map(scaled, toll.discounts)]))


def _dear_times(edge: Edge, times: Sequence[TimeOfDay]) -> list[TimeOfDay]:
    fees = [toll.fee if toll else 0 for _, _, toll in map(edge.conditions, times)]
    return [time for time, fee in zip(times, fees, strict=True) if fee > min(fees)]


def _slow_periods(scenario: Scenario) -> list[Period]:
    """Return the periods whose delay, over all roads, is at least half of the worst one's."""
    varying = [edge for edge in scenario.edges if edge.by_period]
    minutes = {
        time: sum(edge.conditions(time)[0] for edge in varying)
        for time in times_of_day(scenario.periods)
    }
    least, most = min(minutes.values()), max(minutes.values())
    return [each for each in scenario.periods if minutes[each.id] >= (least + most) / 2 > least]


def _joined_spans(running: Sequence[tuple[float, float, Hov]]) -> _Spans:
    """Return the unbroken times for which a lane runs, or the usual peaks if it never stops."""
    spans: list[tuple[float, float]] = []
    for start, end, _ in running:
        spans.append((spans.pop()[0] if spans and spans[-1][1] == start else start, end))
    if spans == [(0, DAY)]:
        return tuple((each.from_minute, each.to_minute) for each in USUAL_PEAKS)
    if len(spans) > 1 and spans[0][0] == 0 and spans[-1][1] == DAY:
        spans = [*spans[1:-1], (spans[-1][0], spans[0][1] + DAY)]
    return tuple(spans)


def _nearest_lane(running: Sequence[tuple[float, float, Hov]], time: float) -> Hov:
    def gap(part: tuple[float, float, Hov]) -> float:
        start, end, _ = part
        return 0 if start <= time % DAY < end else min((start - time) % DAY, (time - end) % DAY)

    return min(running, key=gap)[2]
