"""Matching a table's columns to the keys of drivers, requests or people."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ....model import InputError
from ..places.lookup import Places
from ..table import Table
from ..values.headers import Header, read_header
from .column_traits import column_traits, sample
from .header_rules import RULES, Rule

Choices = Mapping[int, str | None]  # the keys that the planner gave to columns; None is not used

NAME_KEYS = ("id", "name", "first name", "last name")
PICKUP_KEYS = ("pickup time", "earliest pickup", "latest pickup")
DROPOFF_KEYS = ("dropoff time", "earliest dropoff", "latest dropoff", "appointment")
WORK_KEYS = ("work start", "work end", "work hours")
TIME_KEYS = (*PICKUP_KEYS, *DROPOFF_KEYS, "depart", "arrive", "hours", *WORK_KEYS)
REPEATABLE_KEYS = ("companions", "am or pm", "minute")  # Several columns may have each of these.

_ENDS = ("origin", "destination")
ENDS = {"requests": _ENDS, "drivers": _ENDS, "people": ("home", "work")}
_SHARED = (
    *NAME_KEYS,
    *(f"{end}{part}" for end in _ENDS for part in ("", " latitude", " longitude")),
    *("people", "companions"),
)
_ABOUT_TIMES = ("date", "end date", "minute", "am or pm", "time zone")
_ABOUT_ROWS = (*_ABOUT_TIMES, "role", "status")
KEYS = {
    "requests": (
        *(*_SHARED, *PICKUP_KEYS, *DROPOFF_KEYS, "window minutes", "pickup minutes"),
        *("dropoff minutes", "max ride minutes", "taxi cost", "driver", "round trip"),
        *_ABOUT_ROWS,
    ),
    "drivers": (
        *(*_SHARED, "depart", "arrive", "hours", "appointment", "capacity", "passenger seats"),
        *("free seats", "max trip minutes", "may ride", "optional", "fixed cost", "round trip"),
        *_ABOUT_ROWS,
    ),
    "people": (
        *NAME_KEYS,
        *(f"{end}{part}" for end in ENDS["people"] for part in ("", " latitude", " longitude")),
        *(*WORK_KEYS, "depart", "role", "may ride", "capacity", "passenger seats", "free seats"),
        *("max detour", "fixed cost", "people", "companions", "minute", "am or pm", "time zone"),
        "status",
    ),
}

# Of several times for one stop, the one that was agreed is used, and the one that was kept to last.
_TIME_RANKS = {"scheduled": -0.1, "requested": 0.1, "estimated": 0.2, "actual": 0.3}
_FIRST_WILL_DO = ("id", "name", "first name", "last name", "date", "end date", "role", "status")


class Column(NamedTuple):
    """What a column is read as. A `doubt` ends the sentence "The column was read ..."."""

    key: str | None = None
    doubt: str = ""
    rank: float = 0
    traits: frozenset[str] = frozenset()


def key_label(key: str) -> str:
    """Return a key as it is spelt for people."""
    return key.replace("dropoff", "drop-off").replace("am or pm", "AM or PM")


def trip_noun(kind: str) -> str:
    """Return what one row of a table of this kind is: "driver", "request" or "person"."""
    return "person" if kind == "people" else kind[:-1]


@lru_cache(maxsize=4096)
def could_match(kind: str, text: str) -> bool:
    """Tell whether a header could name a key of `kind`, given the right cells."""
    terms = read_header(text).readings
    return any(rule.fits_terms(each) for each in terms for rule in RULES[kind])


def guess_kind(headers: Sequence[str]) -> str:
    """Return "drivers" or "requests": the kind that more of these headers belong to."""

    def count(kind: str) -> int:
        rules = (_rule_for(kind, read_header(text), frozenset())[0] for text in headers)
        keys = {rule.key for rule in rules if rule and rule.key and rule.key != "driver"}
        return len(keys) + ("capacity" in keys)  # A request can have seats too, but seldom has.

    return max(("requests", "drivers"), key=count)


def is_staff_list(texts: Sequence[str]) -> bool:
    """Tell whether these headers are about people and their work, and not about single trips."""
    headers = list(map(read_header, texts))

    def has(*terms: str) -> bool:
        return any(header.says(*terms) for header in headers)

    is_of_work = any(h.says("work", "shift") and h.says("start", "end", "hours") for h in headers)
    has_trip_times = has("pickup", "dropoff", "appointment") or (has("depart") and not is_of_work)
    has_home = has("home") or (has("person", "name") and not has("origin", "destination", "from"))
    is_of_one_role = has("driver", "rider") and not has("role", "person", "name")
    is_of_staff = is_of_work or has("role", "detour") or (has("home") and has("person", "work"))
    return has_home and is_of_staff and not (has_trip_times or is_of_one_role)


def match_columns(kind: str, table: Table, places: Places, chosen: Choices) -> list[Column]:
    """Return what each column is read as. Two that fit one key equally well both get it."""
    columns = [
        Column(chosen[n], rank=-1, traits=frozenset(traits))
        if n in chosen
        else _by_rules(kind, table.headers[n], frozenset(traits))
        for n, traits in enumerate(column_traits(table, places))
    ]

    def having(*keys: str) -> list[int]:
        return [n for n, column in enumerate(columns) if column.key in keys]

    def drop(numbers: list[int]) -> None:
        for n in set(numbers) - chosen.keys():
            columns[n] = Column(traits=columns[n].traits)

    for n in having(*TIME_KEYS):
        if n + 1 not in chosen and _are_hour_and_minute(table.headers[n : n + 2]):
            columns[n + 1] = Column("minute", traits=columns[n + 1].traits)
    for end in ENDS[kind]:
        axes = having(f"{end} latitude"), having(f"{end} longitude")
        if not all(axes):
            drop(axes[0] + axes[1])
        drop(_worse_places(having(end), table, places, columns, has_position=all(axes)))
    drop([n for n in having(*NAME_KEYS) if table.rows and not table.cells(n)])
    drop(_outranked(having(*NAME_KEYS), columns))
    drop(having("name") and having("first name", "last name"))
    for key in set(KEYS[kind]) - {*REPEATABLE_KEYS, *ENDS[kind]}:
        drop(_outranked(having(key), columns))
        if key in _FIRST_WILL_DO:
            drop(having(key)[1:])
    for keys in (PICKUP_KEYS, DROPOFF_KEYS, ("arrive", "appointment")):
        if any(not columns[n].doubt for n in having(*keys)):
            drop(
                [
                    n
                    for n in having(keys[0], "appointment")
                    if columns[n].doubt and columns[n].key in keys
                ]
            )
    if any(read_header(table.headers[n]).says("total", "including") for n in having("people")):
        drop(having("companions"))
    if not having(*TIME_KEYS):
        drop(having(*_ABOUT_TIMES))
    if not having("pickup time", "dropoff time"):
        drop(having("window minutes"))
    return columns


def _are_hour_and_minute(texts: list[str]) -> bool:
    """Tell whether two headers are a pair such as "Departure hour" and "Departure minute"."""
    headers = list(map(read_header, texts))
    terms = [(each.terms or frozenset()) - {"hours", "minutes", "unrelated"} for each in headers]
    return [each.unit for each in headers] == ["hours", "minutes"] and terms[0] == terms[1]


def _by_rules(kind: str, text: str, traits: frozenset[str]) -> Column:
    header = read_header(text)
    if "roles" in traits:
        return Column("role", rank=-0.5, traits=traits)
    if "halves" in traits and header.terms == frozenset():  # The header is "AM/PM", or empty.
        return Column("am or pm", traits=traits)
    if {"halves", "pm"} <= traits:  # In a manifest, AM alone can stand for ambulatory.
        return Column("am or pm", "as the AM or PM of the time to its left", traits=traits)
    rule, is_whole = _rule_for(kind, header, traits)
    if rule is None or rule.key is None:
        return Column(traits=traits)
    could_be_times = "clock" in traits or (
        "count" in traits and ("daytime" in traits or header.unit)
    )
    if rule.key in TIME_KEYS and (rule.doubt or not is_whole) and not could_be_times:
        return Column(traits=traits)
    doubt, rank = rule.doubt, rule.rank + (not is_whole) / 2
    if rule.key in TIME_KEYS:
        rank += sum(extra for term, extra in _TIME_RANKS.items() if header.says(term))
    if rule.key in _ENDS and {"records", "count"} <= traits:
        doubt = "as ids of the map's places, though trip records often hold zone numbers there"
    if not (
        is_whole or doubt or rule.key in NAME_KEYS or (rule.key in ENDS[kind] and "place" in traits)
    ):
        doubt = f"as {key_label(rule.key)}, though some of its words were not understood"
    return Column(rule.key, doubt, rank, traits)


def _rule_for(kind: str, header: Header, traits: frozenset[str]) -> tuple[Rule | None, bool]:
    """Return the first rule that fits, and whether it takes in every word of the header."""
    for terms in header.readings:
        for rule in RULES[kind]:
            if rule.fits_terms(terms) and rule.fits_traits(traits):
                return rule, terms == header.terms
    return None, False


def _outranked(numbers: list[int], columns: list[Column]) -> list[int]:
    def rank(n: int) -> tuple[bool, bool, float]:
        return columns[n].rank != -1, "empty" in columns[n].traits, columns[n].rank

    return [n for n in numbers if rank(n) > min(map(rank, numbers))]


def _worse_places(
    numbers: list[int], table: Table, places: Places, columns: list[Column], *, has_position: bool
) -> list[int]:
    """Of the columns for one end of a trip, return those that say less than another does."""
    known = [n for n in numbers if any(map(places.is_place, sample(table, n)))]
    best = [n for n in numbers if columns[n].rank == -1]
    best = best or [n for n in known if "place" in columns[n].traits] or known
    if not best and not has_position:
        best = [n for n in numbers if n not in _outranked(numbers, columns)][:1]
    best = [n for n in best if n not in _outranked(best, columns)]
    try:
        nodes = {tuple(places.named(cell) or cell for cell in sample(table, n)) for n in best}
    except InputError:  # The rows will report the name that several places have.
        nodes = set()
    return [n for n in numbers if n not in (best[:1] if len(nodes) == 1 or has_position else best)]
