"""Describes the edits between two scenarios as a planner would."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..model import Edge, Hov, Period, Scenario, Toll, format_number, is_closure
from ..model.closures import hov_rules
from ..model.conditions import TimeOfDay, hours_of, times_of_day
from .edits import Edit, ItemLists, edits_since
from .hov_lanes import lane_rule, stretch_ends
from .roads import roads_text
from .wording import KILOMETRES, LengthUnit, counted, listed, money

_NOUNS = {"node": "place", "edge": "road", "driver": "driver", "request": "request"}
_WEIGHTS = {
    "ride_time": "ride time",
    "distance": "distance",
    "toll": "tolls",
    "taxi": "a taxi",
    "driver_time": "drivers' time",
}
# What is said of a driver whose only change is that one of these keys fell, or rose.
_DRIVER_VERBS = {
    "may_ride": ("no longer allowed to ride", "allowed to ride"),
    "optional": ("no longer optional", "made optional"),
    "fixed_cost": ("given a lower fixed cost", "given a higher fixed cost"),
}
_MOST_PARTS = 8
_MOST_PERIODS = 3


def describe_edits(before: Scenario, after: Scenario, unit: LengthUnit = KILOMETRES) -> str:
    """Describe how `after` differs from `before`, as in "7.4 km of HOV 2+ on I 83".

    It is empty if no map, period, trip or weight was edited.
    """
    return describe_edits_since(before, after, lambda kind: getattr(after, kind + "s"), unit)


def describe_edits_since(
    before: Scenario, settings: Scenario, items: ItemLists, unit: LengthUnit
) -> str:
    """Do as `describe_edits`, for a later scenario that is held as its settings and its lists."""
    edits = edits_since(before, items)
    moved = {
        edit.id
        for edit in edits
        if edit.kind == "node" and edit.before and edit.after and _has_moved(edit)
    }
    roads: dict[tuple[str, str], list[Edge]] = defaultdict(list)
    others: Counter[tuple[str, str]] = Counter()
    old_ids = _old_period_ids(before.periods, settings.periods)
    times = {time: old_ids.get(time or "") for time in times_of_day(settings.periods)}
    for edit in edits:
        if edit.kind == "edge" and not edit.is_rename:
            for phrase in _timed_phrases(edit, times, moved, settings.currency):
                roads[phrase].append(edit.after or edit.before)
        else:
            others[_NOUNS[edit.kind], _verb(edit)] += 1
    places = {}
    if any(not roads_text(edges) for edges in roads.values()):
        places = {node.id: node.name or node.id for node in (*before.nodes, *items("node"))}
    parts = [_filled(what, edges, places, unit) + when for (what, when), edges in roads.items()]
    parts += [f"{counted(count, noun)} {verb}" for (noun, verb), count in others.items()]
    if len(parts) > _MOST_PARTS:
        parts[_MOST_PARTS - 1 :] = [f"{len(parts) - _MOST_PARTS + 1} other kinds of edit"]
    parts += _period_phrases(before.periods, settings.periods, old_ids)
    parts += _weight_phrases(before, settings)
    return listed(parts, most=len(parts))


def _has_moved(edit: Edit) -> bool:
    return (edit.before.x, edit.before.y) != (edit.after.x, edit.after.y)


def _verb(edit: Edit) -> str:
    if not (edit.before and edit.after):
        return "added" if edit.after else "removed"
    if edit.is_rename:
        return "renamed"
    if edit.kind == "driver":
        for key, verbs in _DRIVER_VERBS.items():
            new = getattr(edit.after, key)
            if replace(edit.before, **{key: new}) == edit.after:
                return verbs[new > getattr(edit.before, key)]
    return "moved" if edit.kind == "node" and _has_moved(edit) else "changed"


def _old_period_ids(before: Sequence[Period], after: Sequence[Period]) -> dict[str, str]:
    """Map each period that was there before to its id then. One with the same hours is renamed."""
    old, new = {each.id for each in before}, {each.id for each in after}
    gone = {(each.from_minute, each.to_minute): each.id for each in before if each.id not in new}
    return {
        each.id: name
        for each in after
        if (name := each.id if each.id in old else gone.get((each.from_minute, each.to_minute)))
    }


def _period_phrases(
    before: Sequence[Period], after: Sequence[Period], old_ids: Mapping[str, str]
) -> list[str]:
    def hours(period: Period) -> str:
        return hours_of([period], [period.id])[0]

    gone, phrases = {each.id: each for each in before}, []
    for period in after:
        was = gone.pop(old_ids.get(period.id, ""), None)
        if was is None:
            phrases.append(f"{period.id} added at {hours(period)}")
        elif hours(was) != hours(period):
            phrases.append(f"{period.id} moved from {hours(was)} to {hours(period)}")
        elif was.id != period.id:
            phrases.append(f"{was.id} renamed {period.id}")
    phrases += [f"{name} removed" for name in gone]
    return phrases if len(phrases) <= _MOST_PERIODS else [f"{len(phrases)} periods changed"]


def _timed_phrases(
    edit: Edit, times: Mapping[TimeOfDay, TimeOfDay], moved: set[str], currency: str | None
) -> Iterator[tuple[str, str]]:
    """Yield each change to a road, with the words for when it holds unless that is all day.

    `times` has each time of day, with what it was called before.
    """
    before, after = edit.before, edit.after
    if not (before and after and (before.by_period or after.by_period)):
        yield from ((phrase, "") for phrase in _road_phrases(edit, moved, currency))
        return
    found: dict[str, list[TimeOfDay]] = defaultdict(list)
    for time, old_time in times.items():
        if (old := before.during(old_time)) != (new := after.during(time)):
            for phrase in _road_phrases(Edit("edge", old, new), moved, currency):
                found[phrase].append(time)
    for phrase, own in found.items():
        if len(own) == len(times):
            yield phrase, ""
        elif None in own:
            yield phrase, f" outside {listed([t for t in times if t and t not in own])}"
        else:
            yield phrase, f" in {listed([time for time in own if time])}"


def _road_phrases(edit: Edit, moved: set[str], currency: str | None) -> Iterator[str]:
    """Word each change to a road, with markers that are filled in for all the roads that share it.

    A phrase ends in <where>, or in <sections> if it holds for each road and not for their sum.
    """
    before, after = edit.before, edit.after
    if not (before and after):
        lanes = [hov for hov in hov_rules(after) if not is_closure(hov)] if after else []
        lane = f" with {lane_rule(lanes[0])}" if lanes else ""
        yield f"<length> of new road{lane}<where>" if after else "<length> of road removed<where>"
        return
    is_redrawn = before.km != after.km or before.shape != after.shape
    phrases = []
    if before.hov != after.hov:
        phrases.append(_lane_phrase(before.hov, after.hov, before.minutes == after.minutes))
    if before.toll != after.toll:
        phrases.append(_toll_phrase(before.toll, after.toll, currency))
    if before.one_way != after.one_way:
        phrases.append(f"<length> made {'one' if after.one_way else 'two'}-way<where>")
    if is_redrawn:
        if moved.isdisjoint((after.from_node, after.to_node)):
            phrases.append("a new length or course for <length><where>")
    elif before.minutes != after.minutes:
        pace = "slower" if after.minutes > before.minutes else "faster"
        phrases.append(f"<length> of {pace} traffic<where>")
    if (before.from_node, before.to_node) != (after.from_node, after.to_node):
        phrases.append("<length> of road joined up differently<where>")
    yield from filter(None, phrases)
    if not (phrases or is_redrawn):
        yield "other details of <length> of road<where>"


def _lane_phrase(before: Hov | None, after: Hov | None, is_road_the_same: bool) -> str:
    if is_closure(before) != is_closure(after):
        return f"<length> of road {'closed' if is_closure(after) else 'opened'}<where>"
    if before is None or after is None:
        lane = before or after
        assert lane
        return f"<length> of {lane_rule(lane)}{'' if after else ' removed'}<where>"
    if replace(before, minutes=after.minutes, extra=after.extra) != after:
        return f"<length> of {lane_rule(before)} changed to {lane_rule(after)}<where>"
    pace = "slower" if after.minutes > before.minutes else "faster"
    return f"<length> of {lane_rule(after)} made {pace}<where>" if is_road_the_same else ""


def _toll_phrase(before: Toll | None, after: Toll | None, currency: str | None) -> str:
    old, new = (money(toll.fee if toll else 0, currency) for toll in (before, after))
    if before is None or after is None:
        return f"a new toll of {new}<sections>" if after else "the toll removed<sections>"
    if before.fee == after.fee:
        return "other toll discounts<sections>"
    return f"the toll {'raised' if after.fee > before.fee else 'cut'} from {old} to {new}<sections>"


def _filled(phrase: str, edges: Sequence[Edge], places: Mapping[str, str], unit: LengthUnit) -> str:
    name, count = roads_text(edges), len(edges)
    if phrase.endswith("<sections>") and count > 1:
        where = f" on each of {count:,} " + (f"sections of {name}" if name else "roads")
    elif name:
        where = f" on {name}"
    elif ends := stretch_ends(edges):
        where = f" between {places[ends[0]]} and {places[ends[1]]}"
    else:
        where = f" on {counted(count, 'road')}"
    length = unit.format(sum(edge.km for edge in edges))
    return phrase.rpartition("<")[0].replace("<length>", length) + where


def _weight_phrases(before: Scenario, after: Scenario) -> list[str]:
    pairs = {
        noun: (getattr(before.weights, key), getattr(after.weights, key))
        for key, noun in _WEIGHTS.items()
    }
    return [
        f"the weight of {noun} changed from {format_number(old, 6)} to {format_number(new, 6)}"
        for noun, (old, new) in pairs.items()
        if old != new
    ]
