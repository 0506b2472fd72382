"""OpenStreetMap's conditional restrictions, such as "no @ (Mo-Fr 07:00-09:00)", on one weekday.

The syntax is that of the wiki's pages Conditional restrictions and Key:opening_hours. Libraries
for opening hours answer for a date. A plan is for any such weekday, so a condition that depends on
the date must be told apart, and only weekdays and hours are read.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from ....model import DAY, Period, hours_between
from ..times_of_day import WEEKDAYS, hours_on

_ALL_DAY = hours_between(0, DAY)
_EVERY_DAY = frozenset(range(7))
_DAY_NAMES = {name[:size]: n for n, name in enumerate(WEEKDAYS) for size in (2, 3, 9)}
_NAME = rf"(?:{'|'.join(sorted(_DAY_NAMES, key=len, reverse=True))})(?![a-z])"
_DAYS = rf"(?:{_NAME}(?:-{_NAME})?|ph|sh)"
_HOURS = r"(\d\d?):([0-5]\d)-(\d\d?):([0-5]\d)"
_RULE = re.compile(
    rf"(?P<holiday>[ps]h (?={_NAME}))?(?P<days>{_DAYS}(?:,{_DAYS})*)?:? ?"
    rf"(?P<hours>{_HOURS}(?:[, ]{_HOURS})*|24/7)? ?(?P<off>off|closed)?"
)
# No car is as heavy or as long as these say.
_OF_LORRIES = re.compile(
    r"(?:max)?(?:weight(?:rating)?|axleload) ?>=? ?(?:[3-9]|[1-9]\d)(?:\.\d+)? ?(?:t|st)?"
    r"|length ?>=? ?(?:[6-9]|[1-9]\d)(?:\.\d+)? ?m?|hgv|hazmat(?::\w+)?|trailer"
)
_LONGEST_TAG = 1000  # OpenStreetMap allows 255 characters.


class Restriction(NamedTuple):
    """A tag's value, and the hours in which it holds. They are None if they cannot be read."""

    value: str
    hours: tuple[Period, ...] | None


@lru_cache(maxsize=2000)
def restrictions(text: str, weekday: int) -> tuple[Restriction, ...]:
    """Parse a conditional tag's value, in lower case. Of those that hold at once, the last wins."""
    if len(text) > _LONGEST_TAG:
        return (Restriction(text, None),)
    pairs: list[list[str]] = []
    waiting: list[str] = []  # the first values of a list such as "delivery;destination"
    for part in filter(None, map(str.strip, re.split(r";(?![^(]*\))", text))):
        value, at, condition = part.partition("@")
        if at:
            pairs.append([";".join([*waiting, value.strip("() ")]), condition])
            waiting = []
        elif pairs and not waiting and re.search(rf"\d:\d|\b{_DAYS}\b", part):
            pairs[-1][1] += f";{part}"  # The brackets around a list of rules were left out.
        else:
            waiting.append(part)
    found = [Restriction(v, _hours(when, weekday) if v else None) for v, when in pairs]
    return (*found, *(Restriction(value, None) for value in waiting))


def _hours(condition: str, weekday: int) -> tuple[Period, ...] | None:
    text = re.sub(r"[()\s]+", " ", re.sub("[–—]", "-", condition)).strip()
    parts = text.split(" and ")
    if any(map(_OF_LORRIES.fullmatch, parts)):
        return ()
    if len(parts) == 2 and not re.search(r"\d", parts[0]):  # as in "Mo-Fr AND 07:00-09:00"
        text = " ".join(parts) if parts[1][:1].isdigit() else text
    week = _week(re.sub(r" ?([-,;]) ?", r"\1", text))
    if week is None:
        return None
    days = {each: [d for d in _EVERY_DAY if each in week[d]] for own in week for each in own}
    return tuple(part for each in days for part in hours_on(weekday, days[each], each))


def _week(text: str) -> list[list[Period]] | None:
    """Return the hours that begin on each weekday, or None if the text is not all understood."""
    week: list[list[Period]] = [[] for _ in WEEKDAYS]
    # A comma between hours and a weekday starts a rule that adds to those before it.
    pieces = re.split(r"(;|(?<=\d),(?=[a-z])|(?<=off),)", text.strip(";"))
    days = _EVERY_DAY
    for mark, piece in zip([";", *pieces[1::2]], pieces[::2], strict=True):
        if not piece or not (rule := _RULE.fullmatch(piece)):
            return None
        hours = [_period(*map(int, each)) for each in re.findall(_HOURS, rule["hours"] or "")]
        if None in hours or (rule["off"] and (hours or not rule["days"])):
            return None
        before = days
        if rule["days"]:
            days = frozenset() if rule["holiday"] else _days(rule["days"])
        # Strictly, a later rule replaces the day's hours. One for the same days is meant to add.
        adds = mark == "," or days == before
        own = [] if rule["off"] else [*filter(None, hours)] or [_ALL_DAY]
        for day in days:
            week[day] = week[day] + own if adds and own else own
    return week


def _days(text: str) -> frozenset[int]:
    days = set()
    for names in (each.split("-") for each in text.split(",") if each not in ("ph", "sh")):
        first, last = _DAY_NAMES[names[0]], _DAY_NAMES[names[-1]]
        days |= {(first + n) % 7 for n in range((last - first) % 7 + 1)}
    return frozenset(days)


def _period(hour: int, minute: int, last_hour: int, last_minute: int) -> Period | None:
    start, end = 60 * hour + minute, 60 * last_hour + last_minute
    if start >= DAY or end > start + DAY:
        return None
    return hours_between(start, DAY if end == DAY - 1 else end)
