"""What a table's columns look like, for the headers whose words alone do not settle their key.

A column has the traits of most of its first cells, and those of its table.

| of the cells | |
|---|---|
| place, clock, date, count, text | what they hold; text is none of clock, date and count |
| dated, daytime, brief | times with a date; too long for a stop; 15 minutes at most |
| few, zero, distinct | counts below ten; one of them is 0; no two are equal |
| day-numbers, zones | whole numbers up to 31; names of time zones |
| yes-no, roles, cancellations | answers of those kinds |
| labels | they could link trips: none is used often, or says what kind of trip it is |
| halves, pm | all are AM or PM; one is PM |
| empty, no-values | there are none; all are formulas that failed |

| of the table | |
|---|---|
| form, survey | Microsoft Forms' answers; those of Qualtrics, SurveyMonkey and the like |
| records, commute | trips that were made; trips from home to work |
| positions, seats, adults, mixed | it has such a column; it has a column of roles |
| after-destination, after-work, after-time | what the columns to the left hold |
"""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from ....model import InputError
from ...cells import is_blank, unguarded
from ..numbers import Numbers
from ..places.lookup import Places
from ..table import Table
from ..values.counts import is_count
from ..values.dates import date_in
from ..values.headers import UNRELATED, Header, plain_words, read_header
from ..values.roles import PASSENGER_TITLES, is_cancelled, is_maybe, role_in, yes_or_no
from ..values.time_cells import is_bare, readings_of
from ..values.time_zones import zone_in
from ..workbooks.sheet import has_no_value

_CELLS_SAMPLED = 60
_OF_A_PAST_TRIP = re.compile(r"(fare|tips?)( am\w+)?|trip (miles|distance)|ended at")
_OF_A_SURVEY = re.compile(r"ip ?address|respon(se|dent) ?id|collector id|recorded ?date")
_MOST_LINKED = 6
_KIND_OF_TRIP = re.compile(
    r"(?i)r/?t|o/?w|round.?trip|one.?way|two.?way|return|single|y|n|yes|no|true|false|x"
    r"|\W?\d+[.,]\d+|\d+ ?(?:km|mi|miles|min)"
)
_ROLE_WORDS = {"driver", "rider", "passenger", "drive", "ride", "driving", "riding"}
_ROLE_WORDS |= {"drives", "rides"}


def sample(table: Table, column: int) -> list[str]:
    """Return the first cells of a column that hold anything."""
    # Headings, notes and totals would mislead in a short table.
    rows = (
        row
        for n, row in table.rows
        if n not in table.heading_rows and sum(map(bool, row)) > min(len(table.headers) - 1, 1)
    )
    cells = (unguarded(row[column].strip()) for row in rows if column < len(row))
    labels = table.headers[column].lower(), "total", "totals", "total:"
    filled = (cell for cell in cells if not is_blank(cell) and cell.lower() not in labels)
    return list(islice(filled, _CELLS_SAMPLED))


def column_traits(table: Table, places: Places) -> list[set[str]]:
    """Return the traits of each column."""
    headers = list(map(read_header, table.headers))
    traits = [_cell_traits(table, column, places) for column in range(len(headers))]
    shared, last_end, has_time = _table_traits(table, headers, traits), "", False
    is_work_last = has_home = False
    for header, own in zip(headers, traits, strict=True):
        own |= shared | {f"after-{last_end}"} | ({"after-time"} if has_time else set())
        has_time |= "clock" in own
        if is_work_last:
            own.add("after-work")
        if not header.terms or not header.terms <= {"latitude", "longitude"}:
            is_work_last = "text" in own and header.says("work", "destination") and has_home
        has_home |= header.says("home", "origin", "latitude")
        if "clock" not in own and header.says("destination", "work", "to", "dropoff", "end"):
            last_end = "destination"
        elif "clock" not in own and header.says("origin", "home", "from", "pickup", "start"):
            last_end = "origin"
    return traits


def _table_traits(table: Table, headers: list[Header], traits: list[set[str]]) -> set[str]:
    words = [plain_words(text) for text in table.headers]
    columns = [(h, own) for h, own in zip(headers, traits, strict=True) if h.terms]
    is_past = any(map(_OF_A_PAST_TRIP.fullmatch, words))
    found = {
        "form": "completion time" in words,
        "survey": any(map(_OF_A_SURVEY.fullmatch, words)),
        "records": any(
            "dated" in own and h.says("pickup", "start") and (is_past or h.says("timestamp"))
            for h, own in columns
        ),
        "commute": any(h.says("work") and "clock" not in own for h, own in columns)
        and any(h.says("home", "person") for h, _ in columns),
        "positions": any(h.says("latitude") for h, _ in columns),
        "seats": any(h.says("seats", "capacity") for h, _ in columns),
        "adults": any(h.says("adults") for h, _ in columns),
        "mixed": any(
            "roles" in own or ("yes-no" in own and h.says("driver", "drive", "need"))
            for h, own in zip(headers, traits, strict=True)
        ),
    }
    return {trait for trait, holds in found.items() if holds}


def _cell_traits(table: Table, column: int, places: Places) -> set[str]:
    header, sampled = read_header(table.headers[column]), sample(table, column)
    cells = [cell for cell in sampled if not has_no_value(cell)]
    if not cells:
        return {"no-values"} if sampled else {"empty"}

    def most(holds: Callable[[str], object]) -> bool:
        return 2 * sum(bool(holds(cell)) for cell in cells) > len(cells)

    is_date = most(date_in) and not any(":" in cell and not date_in(cell) for cell in cells)
    is_clock = not is_date and most(
        lambda cell: (
            _is_clock(cell, places)
            or (
                header.half
                and not places.is_place(cell)
                and readings_of(cell)
                and ":" in "".join(cells)
            )
        )
    )
    is_number, is_distinct = most(is_count), len({*cells}) == len(cells)
    minutes = _minutes(cells, header)
    # 1 and 0 could also be the ids of drivers.
    ids = {driver.id for driver in places.scenario.drivers}
    is_question = re.search(r"\?|^(is|has|can|needs?)[\W_]", table.headers[column], re.IGNORECASE)
    digits = bool(is_question) or (not is_distinct and ids.isdisjoint(cells))
    found = {
        "place": most(places.is_place),
        "clock": is_clock,
        "date": is_date,
        "count": is_number,
        "text": not (is_clock or is_date or is_number),
        "dated": most(lambda c: any(s.date for r in readings_of(c) for s in r.stamps)),
        "daytime": header.clock_start + max(minutes, default=0) > 120,
        "brief": header.unit == "minutes"
        and not (is_clock or header.clock_start)
        and max(minutes, default=99) <= 15,
        "few": all(re.fullmatch(r"\d", cell) for cell in cells),
        "day-numbers": all(re.fullmatch(r"[0-2]?\d|3[01]", cell) for cell in cells),
        "zones": most(zone_in),
        "zero": "0" in table.cells(column),
        "distinct": is_distinct,
        "yes-no": most(
            lambda c: is_maybe(c) or (c not in ids and yes_or_no(c, digits=digits) is not None)
        ),
        "roles": not most(places.is_place) and _are_roles(cells, header),
        "labels": max(Counter(table.cells(column)).values(), default=0) <= _MOST_LINKED
        and not any(map(_KIND_OF_TRIP.fullmatch, cells)),
        "halves": all(re.fullmatch(r"(?i)[ap]\.?m\.?", cell) for cell in cells),
        "pm": any(cell.lower().replace(".", "") == "pm" for cell in cells),
        "cancellations": header.says("status")
        and any(is_cancelled(cell, header) for cell in table.cells(column)),
    }
    return {trait for trait, holds in found.items() if holds}


def _is_clock(cell: str, places: Places) -> bool:
    if ":" not in cell and places.is_place(cell):
        return False
    if is_bare(cell) and not re.fullmatch(r"1\d{9}(\d{3})?", cell):
        return bool(re.fullmatch(r"[012]?\d[.,][0-5]\d|0\d[0-5]\d|(0|[3-6]\d{4})[.,]\d{3,}", cell))
    return bool(readings_of(cell)) and not re.search(r"\d ?(min|s)", cell)


def _minutes(cells: list[str], header: Header) -> list[float]:
    """Return the cells as minutes, roughly. 1:30 is short, as it could be minutes and seconds."""
    found = []
    for cell in cells if header.unit != "mm:ss" else ():
        if clock := re.search(r"(\d\d?):\d\d|\d ?[ap]m", cell, re.IGNORECASE):
            is_short = clock[1] and re.fullmatch(r"0?[0-5]:\d\d(:\d\d)?", cell)
            found.append(0.0 if is_short else 720.0)
        with suppress(InputError):
            found.append(Numbers().parse(cell) / (60 if header.unit == "seconds" else 1))
    return found


def _are_roles(cells: list[str], header: Header) -> bool:
    roles = [role_in(cell) for cell in cells]
    if header.says("role") or (header.says("driver", "drive") and header.says("rider", "trip")):
        if "drivers" in roles:  # Beside drivers, clients and students are those who ride.
            roles += ["requests" for cell in cells if plain_words(cell) in PASSENGER_TITLES]
        is_sure = any(len(cell) > 1 for cell in cells) or {"drivers", "requests"} <= {*roles}
        has_rider = any(plain_words(cell) in ("rider", "passenger") for cell in cells)
        is_likely = has_rider or 2 * sum(map(bool, roles)) > len(cells)  # and no list of job titles
        return is_sure and is_likely and not header.says("name", "id")
    # Under any other header, the cells alone must show it: notes may speak of drivers too.
    kinds = {plain_words(cell) for cell in cells}
    if None in roles or len(kinds) > 6 or any(map(str.isdigit, "".join(kinds))):
        return False
    is_named = header.says(*UNRELATED, "name", "id", "person")
    return not is_named and (
        kinds - {"either"} <= _ROLE_WORDS or {"drivers", "requests"} <= {*roles}
    )
