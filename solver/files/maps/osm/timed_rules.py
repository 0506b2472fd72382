"""What a way's tags mean for a car at each time of one weekday, with its conditional ones."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from ....model import DAY, Period, hours_between, period_at
from .access import Access, Tags
from .conditional import restrictions
from .names import road_name, street_name
from .profiles import Profile, WayRules, is_condition_for_cars, read_tags, way_rules

_SUFFIX = ":conditional"


class TimedRules(NamedTuple):
    """A way's rules, whose profiles have their `changes`, and the conditional tags not read.

    `has_hours` says that some tag names weekdays or hours, even if it is for another day.
    """

    rules: WayRules
    unread: tuple[str, ...] = ()
    has_hours: bool = False


def timed_rules(tags: Tags, usual_people: int, weekday: int | None) -> TimedRules:
    """Interpret cleaned tags for a weekday, Monday being 0. With None, no condition is read."""
    if weekday is None or not any(map(is_condition_for_cars, tags)):
        return TimedRules(way_rules(tags, usual_people))
    found = _nameless_rules(read_tags(tags), usual_people, weekday)
    if not (street := street_name(tags)):
        return found
    name, rules = road_name(tags), found.rules
    along, against = (each and each._replace(name=name, street=street) for each in rules[:2])
    return found._replace(rules=rules._replace(along=along, against=against))


@lru_cache(maxsize=2000)
def _nameless_rules(
    items: frozenset[tuple[str, str]], usual_people: int, weekday: int
) -> TimedRules:
    plain = {key: value for key, value in items if not key.endswith(_SUFFIX)}
    texts = {key: value for key, value in sorted(items) if is_condition_for_cars(key)}
    parsed = [(key, each) for key, text in texts.items() for each in restrictions(text, weekday)]
    unread = {key for key, each in parsed if each.hours is None}
    hours = [period for _, each in parsed for period in each.hours or ()]
    cuts = sorted({0, DAY, *(end % DAY for h in hours for end in (h.from_minute, h.to_minute))})
    usual, parts = way_rules(plain, usual_people), []
    for start in cuts[:-1]:
        holding = {key: each.value for key, each in parsed if period_at(each.hours or (), start)}
        changed = {key.removesuffix(_SUFFIX): value for key, value in holding.items()}
        rules = way_rules(plain | changed, usual_people)
        if {*rules.unread} - {*usual.unread} and not usual.left_out:
            unread |= holding.keys()
        # Only nodes can be closed to through traffic, and only for the whole day.
        if len(cuts) > 2 and any(map(_changes_local_traffic, usual[:2], rules[:2])):
            unread |= holding.keys()
            along, against = map(_with_usual_access, usual[:2], rules[:2])
            rules = rules._replace(along=along, against=against)
        parts.append(rules)
    along = _through_the_day(usual.along, [each.along for each in parts], cuts)
    against = _through_the_day(usual.against, [each.against for each in parts], cuts)
    left_out = "" if along or against else usual.left_out or parts[0].left_out
    is_road = any(not each.left_out for each in (usual, *parts))
    return TimedRules(
        WayRules(along, against, left_out, usual.unread),
        tuple(f"{key}={texts[key]}" for key in sorted(unread) if is_road),
        any(each.hours is not None for _, each in parsed),
    )


def _changes_local_traffic(usual: Profile | None, now: Profile | None) -> bool:
    before, after = (each.access if each else Access.CLOSED for each in (usual, now))
    return before != after and (
        after == Access.DESTINATION or (before, after) == (Access.DESTINATION, Access.OPEN)
    )


def _with_usual_access(usual: Profile | None, now: Profile | None) -> Profile | None:
    if not _changes_local_traffic(usual, now):
        return now
    return usual and now and now._replace(access=usual.access, hov_people=usual.hov_people)


def _through_the_day(
    usual: Profile | None, parts: Sequence[Profile | None], cuts: Sequence[float]
) -> Profile | None:
    """Return one direction's profile with its changes, from those of the day's `parts`."""
    if not (some := usual if usual and any(parts) else next(filter(None, parts), None)):
        return None
    closed = some._replace(access=Access.CLOSED, hov_people=0)
    profiles = [each or closed for each in parts]
    own = usual or closed
    own = own if own in profiles else profiles[0]
    runs = [
        (profile, spans[0][0], spans[-1][1])
        for profile, group in groupby(zip(profiles, pairwise(cuts), strict=True), lambda p: p[0])
        if (spans := [span for _, span in group])
    ]
    if len(runs) > 1 and runs[0][0] == runs[-1][0]:
        runs = [*runs[1:-1], (runs[0][0], runs[-1][1], runs[0][2])]
    changes: list[tuple[Period, Profile]] = [
        (hours_between(start, end), profile) for profile, start, end in runs if profile != own
    ]
    return own._replace(changes=tuple(changes))
