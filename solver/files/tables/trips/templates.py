"""Column templates, which remember the key of each header, and the blank table to fill in."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from ....model import InputError, show
from ...cells import csv_bytes
from ...disk import FilePath, read_bytes, write_atomically
from ...imported import named
from ...json_text import document_text, read_document
from ..values.headers import plain_words
from .columns import KEYS, key_label

Template = Mapping[str, str | None]  # each header's key; None for a column that is not used

_FORMAT = "ridesharing-columns"
_BLANK_TABLES = {
    "requests": (
        *("people", "earliest pickup", "latest pickup", "earliest dropoff", "latest dropoff"),
        *("pickup minutes", "dropoff minutes", "max ride minutes", "taxi cost", "driver"),
    ),
    "drivers": ("depart", "arrive", "people", "capacity", "max trip minutes"),
}
_BLANK_STAFF_LIST = (
    *("name", "home", "work", "work start", "work end", "role", "capacity"),
    "max detour",
)


def save_template(path: FilePath, headers: Sequence[str], keys: Sequence[str | None]) -> None:
    """Write a template that gives each of these headers its key."""
    columns = {header: key for header, key in zip(headers, keys, strict=True) if header}
    write_atomically(path, document_text(_FORMAT, 1, {"columns": columns}).encode(errors="replace"))


def load_template(path: FilePath, kind: str) -> dict[str, str | None]:
    """Read a template whose keys must be those of `kind`: "drivers", "requests" or "people"."""
    with named(path):
        columns = read_document(read_bytes(path), _FORMAT, 1).get("columns")
        if not isinstance(columns, dict):
            raise InputError(f"columns is {show(columns)}; it must map headers to keys")
        return {header: checked_key(kind, header, key) for header, key in columns.items()}


def checked_key(kind: str, header: str, key: object) -> str | None:
    """Return the key that was given for a header, however it is spelt. Refuse an unknown one."""
    keys = {plain(each): each for each in KEYS[kind]}
    if key is not None and not (isinstance(key, str) and plain(key) in keys):
        choices = ", ".join(KEYS[kind])
        raise InputError(f"{show(header)} is {show(key)}; for {kind} it must be one of: {choices}")
    return keys[plain(key)] if isinstance(key, str) else None


def choices_of(template: Template, headers: Sequence[str]) -> dict[int, str | None]:
    """Return the key of each column that a template names.

    Letter case and punctuation do not count, nor do brackets if no header has the same ones.
    "Column 4" names the fourth, unless it is a header itself.
    """
    choices: dict[int, str | None] = {}
    for text, key in template.items():
        for form in (str.strip, plain_words, plain):
            found = [n for n, header in enumerate(headers) if form(header) == form(text) != ""]
            if found:
                choices |= {n: key for n in found if form is str.strip or n not in choices}
                break
        else:
            number = re.fullmatch(r"column (\d{1,3})", plain_words(text))
            if number and 0 < int(number[1]) <= len(headers):
                choices[int(number[1]) - 1] = key
    return choices


def plain(header: str) -> str:
    """Return a header's letters and digits in lower case, without what it has in brackets."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", unicodedata.normalize("NFKD", header).casefold())
    return re.sub(r"[\W_]", "", re.sub(r"(?<=[\W_])mins?\W*$", "minutes", text))


def save_blank_table(path: FilePath, kind: str) -> None:
    """Write a CSV file with the usual headers of one kind of table, and no rows."""
    is_staff = kind == "people"
    keys = _BLANK_STAFF_LIST if is_staff else ("id", "origin", "destination", *_BLANK_TABLES[kind])
    write_atomically(path, csv_bytes([map(key_label, keys)]))
