"""Which rows of a table are trips: not totals, notes or headers, nor people of the other role."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from ....model import InputError, show
from ...cells import is_blank
from ..numbers import Numbers
from ..places.lookup import Places
from ..table import row_numbers
from ..values.dates import date_in
from ..values.headers import plain_words
from ..values.roles import is_cancelled, role_in, role_of, yes_or_no
from ..workbooks.sheet import UNSAVED_FORMULA
from .row import Findings, TripRow

_TOTAL = re.compile(
    r"\b(?:(?:sub ?)?totals?|sum|count|average|summe|gesamt|totale?|totaal)\b"
    r"|^\d+ (?:riders|drivers|trips|people|passengers|requests|rows|records)\b"
)
_ONLY_TOTAL = re.compile(r"(?i)(?:grand )?totals?:?")
_EXAMPLE = re.compile(r"(?i)(?:example|sample)(?:$| ?[:(–-])|e\.g\.|ex: |.*\((?:example|sample)\)$")
_NOTE = re.compile(
    r"(?i)[*#†]|//|(?:notes?|nb|source|generated|printed|exported|created|(?:last )?updated"
    r"|page \d|end of|confidential)\b|(?:\S+ ){6}"
)
_ENDS = ("origin", "destination", "home", "work")
_PLACE_KEYS = [f"{end}{part}" for end in _ENDS for part in ("", " latitude")]


def trip_rows(rows: list[TripRow], places: Places, findings: Findings) -> list[TripRow]:
    """Return the rows that are trips, of either role. Each other row is named in `findings`."""
    header = [plain_words(text) for text in rows[0].table.headers] if rows else []
    for row in filter(lambda row: _is_group_heading(row, places), rows):
        findings.faults.append(
            f"row {row.number}: {show(row.filled[0])} heads the rows under it; give each row its "
            "role or date in a column instead"
        )
        rows = [each for each in rows if each is not row]
    reasons: list[tuple[str, Callable[[TripRow], object], list[str]]] = [
        ("as the header again", lambda row: _is_header(row, header), findings.summary),
        ("as totals", lambda row: _is_total(row, rows, places), findings.summary),
        ("as not filled in", lambda row: _is_unfilled(row, places), findings.summary),
        ("as a heading or a note", lambda row: _is_note(row, places), findings.warnings),
        ("as an example", _is_example, findings.warnings),
        ("as cancelled", _is_cancelled, findings.warnings),
    ]
    for reason, holds, notes in reasons:
        if numbers := {row.number for row in rows if holds(row)}:
            notes.append(f"Left out {reason}: {row_numbers(numbers)}.")
            rows = [row for row in rows if row.number not in numbers]
    if rows and _ONLY_TOTAL.fullmatch(rows[-1].text(0)):
        rows[-1].warn(0, "was read as a trip, as it has two places; delete it if it is a total")
    return rows


def rows_of_kind(rows: list[TripRow], kind: str, findings: Findings) -> list[TripRow]:
    """Return the rows of the drivers or of the requests, if a column gives each row's role."""
    if not rows or not rows[0].has("role"):
        return rows
    answers = {row.text("role") for row in rows} - {""}
    stated = {role_of(text, rows[0].header("role")) for text in answers}
    # Where only those of one role are marked, as with a tick, the others have the other role.
    unmarked = next(iter({"drivers", "requests"} - stated)) if len(stated) == 1 else None
    unmarked = unmarked if stated <= {"drivers", "requests"} else None
    is_ticked = all(map(yes_or_no, answers))

    def role(row: TripRow) -> str | None:
        text = row.text("role")
        found = role_of(text, row.header("role"))
        if not text and unmarked and (is_ticked or stated == {"drivers"}):
            row.warn("role", f"was read as a {'driver' if unmarked == 'drivers' else 'rider'}")
            return unmarked
        if found is None:
            raise InputError(f"{show(text)} is not a role; write driver or rider")
        if found == "either":
            row.warn("role", "was read as a driver who may ride, and not as a request")
        return "drivers" if found == "either" else found

    roles = [row.attempt("role", lambda row=row: role(row)) for row in rows]  # type: ignore[misc]
    other = "requests" if kind == "drivers" else "drivers"
    if numbers := [row.number for row, each in zip(rows, roles, strict=True) if each == other]:
        findings.warnings.append(
            f"Left out as {other}: {row_numbers(numbers)}. Import the table as {other} for those."
        )
    if numbers := [row.number for row, each in zip(rows, roles, strict=True) if each == "neither"]:
        findings.warnings.append(
            f"Left out as neither offering nor needing a ride: {row_numbers(numbers)}."
        )
    return [row for row, each in zip(rows, roles, strict=True) if each == kind]


def _has_place(row: TripRow, places: Places) -> bool:
    return any(
        re.search(r"\d[.,]\d", text) if key.endswith("latitude") else places.is_place(text)
        for key in _PLACE_KEYS
        if (text := row.text(key))
    )


def _is_header(row: TripRow, header: list[str]) -> bool:
    pairs = zip(row.cells, header, strict=False)
    return len(row.cells) > 1 and all(plain_words(cell) == text for cell, text in pairs)


def _is_example(row: TripRow) -> bool:
    return any(_EXAMPLE.match(row.text(key)) for key in ("id", "name", "first name"))


def _is_total(row: TripRow, rows: list[TripRow], places: Places) -> bool:
    keys = [end for end in _ENDS if row.has(end) or row.has(f"{end} latitude")]
    ends = [row.text(end) or row.text(f"{end} latitude") for end in keys]
    has_ends = all(ends) and not any(map(_says_total, ends))
    if has_ends and not all(end.isdigit() or is_blank(end) for end in ends):
        return False
    labels = [
        text for text in row.filled if re.search(r"[^\W\d]", text) and text != UNSAVED_FORMULA
    ]
    if labels:
        is_labelled = len(labels[0]) < 40 and _TOTAL.search(plain_words(labels[0]))
        is_trip = has_ends and all(map(places.is_place, ends))
        return bool(is_labelled) and not is_trip and not any(map(places.is_place, labels))
    return row is rows[-1] and len(rows) > 2 and not any(ends) and _has_sum(row, rows[:-1])


@lru_cache(maxsize=4096)
def _says_total(text: str) -> bool:
    return bool(_TOTAL.search(plain_words(text)))


def _has_sum(row: TripRow, above: list[TripRow]) -> bool:
    for column in range(len(row.cells)):
        texts = [each.text(column) or "0" for each in above]
        with suppress(InputError):
            parse = Numbers(texts).parse
            total = sum(map(parse, texts))
            if total and (
                row.text(column) == UNSAVED_FORMULA or abs(parse(row.text(column)) - total) < 0.01
            ):
                return True
    return False


def _is_unfilled(row: TripRow, places: Places) -> bool:
    """Tell whether a row holds only a row number, unticked boxes and the zeros of formulas."""
    has_ends = any(map(row.text, _PLACE_KEYS))
    unset = ("false",) if has_ends else ("false", "0", "00:00", "00:00:00")
    texts = [text for text in row.filled if text.lower() not in unset]
    is_bare = not texts or (len(texts) == 1 and texts[0].isdigit() and row.text(0) == texts[0])
    return is_bare and not _has_place(row, places)


def _is_note(row: TripRow, places: Places) -> bool:
    texts = {*row.filled}
    if len(texts) != 1 or _has_place(row, places):
        return False
    return row.number in row.table.heading_rows or bool(_NOTE.match(texts.pop()))


def _is_group_heading(row: TripRow, places: Places) -> bool:
    """Tell whether a row gives the role or the day of the rows under it."""
    texts = {*row.filled}
    if len(texts) != 1 or _has_place(row, places):
        return False
    text = texts.pop()
    is_other = _NOTE.match(text) or _TOTAL.search(plain_words(text)) or text.isdigit()
    return not is_other and bool((len(text) > 1 and role_in(text)) or date_in(text))


def _is_cancelled(row: TripRow) -> bool:
    return row.has("status") and is_cancelled(row.text("status"), row.header("status"))
