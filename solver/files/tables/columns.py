"""The keys that a table's columns can fill, and the headers that people give them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import product

from ...model import InputError, show
from ..cells import csv_bytes
from ..disk import FilePath, read_bytes, write_atomically
from ..imported import named
from ..json_text import document_text, read_document

Matching = list[str | None]  # each column's key, if it has one

_TEMPLATE = "ridesharing-columns"


def _each(*parts: str) -> list[str]:
    """Every phrase of one choice from each part, the choices being parted by bars."""
    return [" ".join(words).strip() for words in product(*(part.split("|") for part in parts))]


def _ends(key: str, names: str) -> dict[str, list[str]]:
    return {
        key: [key, *_each(names, "|node|place|id|name|node id|location|stop")],
        f"{key} latitude": _each(f"{key}|{names}", "latitude|lat") + _each("lat|latitude", names),
        f"{key} longitude": _each(f"{key}|{names}", "longitude|lon|lng|long")
        + _each("lon|lng|longitude", names),
    }


def _window(stop: str, names: str) -> dict[str, list[str]]:
    time = "|time"
    return {
        f"earliest {stop}": [
            *_each("earliest", names, time),
            *_each(
                names, "earliest|from|after|start|window start|window from|not before|opens", time
            ),
        ],
        f"latest {stop}": [
            *_each("latest", names, time),
            *_each(
                names, "latest|by|to|until|before|end|window end|window to|deadline|closes", time
            ),
        ],
    }


_PLACES = _ends("origin", "origin|from|start|home|pickup|source|o") | _ends(
    "destination", "destination|to|end|work|dropoff|target|dest|d"
)
_PEOPLE = "people|persons|passengers|pax|party|party size|group size|riders|occupants|size"
_MINUTES = "|minutes|time|duration"

KEYS: dict[str, dict[str, list[str]]] = {
    "requests": {
        "id": [
            *_each("|request|rider|trip|booking|passenger", "id|no|number"),
            *_each("name|request|rider|passenger|rider name|passenger name"),
        ],
        **_PLACES,
        "people": [*_each("|number of|no of", _PEOPLE), "seats", "seats needed"],
        **_window("pickup", "pickup|departure|depart|leave"),
        **_window("dropoff", "dropoff|arrival|arrive|delivery"),
        "pickup minutes": [
            *_each("pickup", "minutes|duration|service|dwell"),
            *_each("boarding", _MINUTES),
        ],
        "dropoff minutes": [
            *_each("dropoff", "minutes|duration|service|dwell"),
            *_each("alighting", _MINUTES),
        ],
        "max ride minutes": _each("max ride|maximum ride|ride limit|longest ride", _MINUTES),
        "taxi cost": _each("taxi", "cost|fare|price|"),
        "driver": _each("driver|driver id|only with|pinned to|pinned driver|assigned driver"),
    },
    "drivers": {
        "id": [
            *_each("|driver|vehicle|car", "id|no|number"),
            *_each("name|driver|driver name|vehicle|car"),
        ],
        **_PLACES,
        "depart": [
            *_each("|earliest", "depart|departs|departure|leave|leaves", "|time|from|after|at"),
            *_each("start time|earliest start|shift start|available from"),
        ],
        "arrive": [
            *_each("|latest", "arrive|arrives|arrival", "|time|by|before"),
            *_each("end time|latest end|shift end|available until"),
        ],
        "people": _each("|number of|no of", _PEOPLE, "|aboard"),
        "capacity": _each("capacity|seats|total seats|vehicle capacity|car capacity|max people"),
        "free seats": [*_each("free|spare|empty|available|passenger", "seats"), "seats available"],
        "max trip minutes": _each("max trip|maximum trip|trip limit|longest trip", _MINUTES),
    },
}


def plain(header: str) -> str:
    """Letters and digits only, without a unit in brackets."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", unicodedata.normalize("NFKD", header).casefold())
    return re.sub(r"[\W_]", "", re.sub(r"(?<=[\W_])mins?\W*$", "minutes", text))


_RANKED = {
    kind: {
        plain(word): (key, rank)
        for key, words in keys.items()
        for rank, word in reversed(list(enumerate([key, *words])))
    }
    for kind, keys in KEYS.items()
}


def key_of(kind: str, header: str) -> str | None:
    found = _RANKED[kind].get(plain(header)) or _RANKED[kind].get(
        plain(header).removesuffix("minutes")
    )
    return found[0] if found else None


def guess_kind(headers: Sequence[str]) -> str:
    return max(KEYS, key=lambda kind: sum(bool(key_of(kind, header)) for header in headers))


def match(
    kind: str, headers: Sequence[str], template: Mapping[str, str | None] | None = None
) -> Matching:
    """An id column is preferred to a name. Any other two that fit one key both get it."""
    given = {plain(header): key for header, key in (template or {}).items()}
    keys = [given[plain(h)] if plain(h) in given else key_of(kind, h) for h in headers]
    ids = [n for n, key in enumerate(keys) if key == "id" and plain(headers[n]) not in given]
    ranks = {n: _RANKED[kind].get(plain(headers[n]), ("", 0))[1] for n in ids}
    best = -1 if "id" in given.values() else min(ranks.values(), default=0)
    return [None if ranks.get(n, best) != best else key for n, key in enumerate(keys)]


def save_template(path: FilePath, headers: Sequence[str], matching: Matching) -> None:
    columns = {header: key for header, key in zip(headers, matching, strict=True) if header}
    write_atomically(
        path, document_text(_TEMPLATE, 1, {"columns": columns}).encode(errors="replace")
    )


def load_template(path: FilePath, kind: str) -> dict[str, str | None]:
    with named(path):
        columns = read_document(read_bytes(path), _TEMPLATE, 1).get("columns")
        if not isinstance(columns, dict):
            raise InputError(f"columns is {show(columns)}; it must map headers to keys")
        for header, key in columns.items():
            if key not in (None, *KEYS[kind]):
                choices = ", ".join(KEYS[kind])
                raise InputError(
                    f"{show(header)} is {show(key)}; for {kind} it must be one of: {choices}"
                )
    return columns


def save_blank_table(path: FilePath, kind: str) -> None:
    keys = [key for key in KEYS[kind] if not key.endswith(("itude", "free seats"))]
    write_atomically(path, csv_bytes([[key.replace("dropoff", "drop-off") for key in keys]]))
