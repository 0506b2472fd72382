"""The columns of a table of speeds or times, and the hours that its headers or cells name."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from ...model import DAY, InputError, Period, hours_between, parse_clock, parse_hours, show
from .headers import Vocabulary, plain, unit_in
from .link_table import LinkTable
from .units import SPEED, TIME, Dimension

VOCABULARY = Vocabulary(
    {
        "road": "road road_id edge edge_id link_id link osm_way_id way_id osmid osm_id "
        "segment_id id",
        "from node": "from_node_id from_node osm_start_node_id a_node init_node from tail a u",
        "to node": "to_node_id to_node osm_end_node_id b_node term_node to head b v",
        "name": "name road_name street street_name",
        "period": "period time_period period_id time_of_day timeday_id tod time_slot hours",
        "hour": "hour hour_of_day hod",
        "start": "start start_time period_start from_time begin",
        "end": "end end_time period_end to_time",
        "speed": "speed speed_mph_mean speed_kph_mean avg_speed average_speed mean_speed "
        "congested_speed free_speed mph kph kmh",
        "time": "minutes travel_time mean_travel_time congested_time duration seconds time",
    }
)

_SPEED_WORDS = re.compile(r"(?i)(?<![a-z])(?:speed|spd|mph|kph|km/?h|m/s)(?![a-z])")
_TIME_WORDS = re.compile(
    r"(?i)(?<![a-z])(?:(?:travel[ _]?)?time|tt|min(?:ute)?s?|sec(?:ond)?s?)(?![a-z])"
)
_FILLERS = re.compile(r"(?i)\(.*?\)|\[.*?\]|(?<![a-z])(?:avg|average|mean|in|at)(?![a-z])")
_ONE_TIME = re.compile(r"(?i)\d\d?[:.h]\d\d(?::00)?(?: ?[ap]m)?|\d\d? ?[ap]m|[012]\d[0-5]\d")


class ValueColumn(NamedTuple):
    """A column of speeds or times. Its quantity and unit are None where its header does not say."""

    number: int
    quantity: Dimension | None
    unit: str | None
    hours: list[Period | None]  # of each row; None for one that names none


def is_known_header(header: str) -> bool:
    """Tell whether a header could be one of such a table."""
    return bool(VOCABULARY.find(header) or _ONE_TIME.search(header))


def value_columns(table: LinkTable, periods: Sequence[Period]) -> list[ValueColumn]:
    """Return the one column of a long table, or each period's column of a wide one.

    `periods` are those that the table may call by name.
    """
    if key := next((key for key in ("period", "hour", "start") if key in table), None):
        values = [each for each in ("speed", "time") if each in table]
        if not values:
            raise InputError(f"no column gives a speed or a time; {_headers(table)}")
        return [
            _column(table, table.matching[values[0]], _row_hours(table, key, periods), values[0])
        ]
    used = {table.matching[key] for key in ("road", "from node", "to node", "name") if key in table}
    labels = {n: _label(header) for n, header in enumerate(table.headers) if n not in used}
    named = _hours_named([*labels.values(), *table.headers], periods)
    found = {
        n: hours
        for n, label in labels.items()
        if (hours := named.get(table.headers[n]) or named.get(label))
    }
    if not found:
        raise InputError(
            f"no column gives a period, and no header names one; {_headers(table)}. {_how(periods)}"
        )
    columns = [_column(table, n, [hours] * len(table)) for n, hours in found.items()]
    has_speeds = {each.hours[0] for each in columns if each.quantity is SPEED and each.hours}
    return [c for c in columns if c.quantity is not TIME or has_speeds.isdisjoint(c.hours[:1])]


def _column(
    table: LinkTable, number: int, hours: list[Period | None], key: str = ""
) -> ValueColumn:
    header = table.headers[number]
    is_speed = key == "speed" or (not key and _SPEED_WORDS.search(header))
    quantity = SPEED if is_speed else TIME if key or _TIME_WORDS.search(header) else None
    words = re.findall(r"[A-Za-z/]{3,}", header)
    for each in [quantity] if quantity else [SPEED, TIME]:
        # "Hours" in a header speaks of the period, as no road takes that long.
        units = [unit_in(header, each), *map(each.unit_named, words)]
        if unit := next((unit for unit in units if unit and unit != "hours"), None):
            return ValueColumn(number, each, unit, hours)
    return ValueColumn(number, quantity, None, hours)


def _label(header: str) -> str:
    """Return what is left of a header without the words for its quantity and unit."""
    for pattern in (_FILLERS, _SPEED_WORDS, _TIME_WORDS):
        header = pattern.sub(" ", header)
    return header.strip(" _-,")


def _row_hours(table: LinkTable, key: str, periods: Sequence[Period]) -> list[Period | None]:
    labels = table.names(key)
    if "start" in table and "end" in table:
        key, pairs = "start", zip(table.texts("start"), table.texts("end"), strict=True)
        labels = [f"{start}-{end}" if start or end else "" for start, end in pairs]
    named = _hours_named(labels, periods)
    if key == "hour":
        hours = (each for each in {*labels} if re.fullmatch(r"[01]?\d|2[0-3]", each))
        named |= {each: hours_between(60 * int(each), 60 * int(each) + 60) for each in hours}
    for position, label in enumerate(labels):
        if label and label not in named:
            raise table.error(position, f"{table.header(key)} is {show(label)}. {_how(periods)}")
    return [named.get(label) for label in labels]


def _hours_named(labels: Sequence[str], periods: Sequence[Period]) -> dict[str, Period]:
    """Return the hours of each label that is a period's name, a range, or a time of day.

    A time starts hours that are as long as the shortest step between two such times.
    """
    exact, loose = {each.id: each for each in periods}, {plain(each.id): each for each in periods}
    named, starts = {}, {}
    for label in dict.fromkeys(labels):
        with suppress(InputError):
            if period := exact.get(label) or (plain(label) and loose.get(plain(label))):
                named[label] = period
            elif _ONE_TIME.fullmatch(label):
                starts[label] = parse_clock(label) % DAY
            elif len(hours := parse_hours(re.sub(r"(?<=\d)_(?=\d)", "-", label))) == 1:
                named[label] = hours[0]
    step = min(60, *(b - a for a, b in pairwise(sorted({*starts.values()}))), 60)
    return named | {label: hours_between(start, start + step) for label, start in starts.items()}


def _headers(table: LinkTable) -> str:
    return "the headers are " + ", ".join(map(show, filter(None, table.headers[:30])))


def _how(periods: Sequence[Period]) -> str:
    known = f", or one of {', '.join(show(each.id) for each in periods[:8])}" * bool(periods)
    return (
        f"A period must be hours such as 07:00-09:00{known}. For another name, give its hours, as "
        "in AM=07:00-09:00 (--periods)"
    )
