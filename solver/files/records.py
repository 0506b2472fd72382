"""Converting between JSON objects and the model's items, whose fields define the keys."""

import difflib
import math
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from ..model import InputError, InputWarning, show
from ..model.validation import ADDED_LATER, NOT_IN_FILE, Item, file_key
from .disk import FilePath
from .json_text import TOO_DEEP

ItemT = TypeVar("ItemT", bound=Item)
OnWarning = Callable[[str], object] | None

NEWEST_VERSION = 2  # of scenarios and plans
SET_ASIDE = " (version 1)"

_DEEPEST_EXTRA = 50


class _Key(NamedTuple):
    attribute: str
    default: Any  # MISSING where the key is required
    part: type[Item] | None  # the type of the item, or items, that it holds
    container: type | None  # of its items: tuple for a list, or Mapping for an object
    may_be_false: bool  # in place of its item
    added_later: bool
    version: int  # the first that has it


def _keys(kind: type, version: int = NEWEST_VERSION) -> dict[str, _Key]:
    # Apart, as mypy takes a frozen dataclass's type to be unhashable.
    return _cached_keys(kind, version)


@cache
def _cached_keys(kind: type, version: int) -> dict[str, _Key]:
    hints = get_type_hints(kind)
    keys = {}
    for field in fields(kind):
        since = field.metadata.get("version", 1)
        if field.name != "extra" and field.metadata != NOT_IN_FILE and since <= version:
            hint = hints[field.name]
            inner = (get_args(hint) or (hint,))[0]
            container: type | None = tuple if get_origin(hint) is tuple else None
            if get_origin(inner) is Mapping:
                container, inner = Mapping, get_args(inner)[1]
            keys[file_key(field.name)] = _Key(
                field.name,
                field.default,
                inner if get_origin(inner) is None and issubclass(inner, Item) else None,
                container,
                Literal[False] in get_args(hint),
                field.metadata == ADDED_LATER,
                since,
            )
    return keys


class Reader:
    """Builds the model's items from JSON objects, and gathers the keys that it does not know."""

    def __init__(self) -> None:
        self.version = NEWEST_VERSION  # of the file; the keys of later versions are unknown in it
        self._unknown: Counter[tuple[type[Item], str]] = Counter()
        self._first_seen: dict[tuple[type[Item], str], str] = {}
        self._broken: dict[tuple[type[Item], str], list[str]] = {}

    def read(self, kind: type[ItemT], record: Any, place: str = "") -> ItemT:
        """Build an item, or raise InputError. Errors name a record without an id by `place`."""
        if not isinstance(record, dict):
            raise InputError(f"{place} is {show(record)}; it must be an object, in {{ }}")
        keys = _keys(kind, self.version)
        has_id = "id" in keys and isinstance(record.get("id"), str) and record["id"] != ""

        def prefix() -> str:
            if has_id:
                return f"{kind.__name__.lower()} {show(record['id'])}: "
            return f"{place}: " if place else ""

        arguments: dict[str, Any] = {}
        for name, (attribute, default, part, container, may_be_false, _, _) in keys.items():
            value = record.get(name)
            if value is None:
                if default is MISSING:
                    raise missing_key(prefix(), name, record, kind)
            elif part is None or (may_be_false and value is False):
                arguments[attribute] = value
            elif container is tuple:
                arguments[attribute] = self._read_list(part, value, prefix() + name)
            elif container:
                arguments[attribute] = self._read_mapping(part, value, prefix() + name)
            else:
                arguments[attribute] = self.read(part, value, prefix() + name)
        if not record.keys() <= keys.keys():
            arguments["extra"] = {key: value for key, value in record.items() if key not in keys}
            for key, value in arguments["extra"].items():
                _check_extra(value, prefix() + show(key), _DEEPEST_EXTRA)
                self._unknown[kind, key] += 1
                self._first_seen.setdefault((kind, key), prefix())
        while True:
            try:
                return kind(**arguments)
            except InputError as error:
                message, name = f"{'' if has_id else prefix()}{error}", error.attribute or ""
                if name not in keys or not keys[name].added_later:
                    raise InputError(message) from None
            _check_extra(record[name], prefix() + show(name), _DEEPEST_EXTRA)
            arguments.setdefault("extra", {})[name] = arguments.pop(name)
            self._broken.setdefault((kind, name), []).append(message)

    def _read_list(self, kind: type[Item], records: Any, place: str) -> list[Item]:
        if not isinstance(records, list):
            raise InputError(f"{place} is {show(records)}; it must be a list, in [ ]")
        return [self.read(kind, r, f"{place}, item {n}") for n, r in enumerate(records, start=1)]

    def _read_mapping(self, kind: type[Item], records: Any, place: str) -> dict[str, Item]:
        if not isinstance(records, dict):
            raise InputError(f"{place} is {show(records)}; it must be an object, in {{ }}")
        return {
            name: self.read(kind, record, f'{place}, "{name}"')
            for name, record in records.items()
            if record is not None
        }

    def warn(self, path: FilePath, on_warning: OnWarning) -> None:
        """Give one warning for each key that had no effect, however many items have it."""

        def others(count: int) -> str:
            return f" (here and on {count - 1:,} more)" if count > 1 else ""

        messages = []
        for (kind, key), count in self._unknown.items():
            known = _keys(kind)
            nearest = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0)[0]
            hint = "it" if key in known else f"the nearest known key is {show(nearest)}"
            if known[nearest].version > self.version:
                hint += "" if key in known else ", which"
                hint += f' needs "version": {known[nearest].version}'
            messages.append(
                f"{path}: {self._first_seen[kind, key]}unknown key {show(key)}{others(count)} has "
                f"no effect; {hint}"
            )
        for errors in self._broken.values():
            messages.append(f"{path}: {errors[0]}, so it has no effect{others(len(errors))}")
        for message in messages:
            if on_warning:
                on_warning(message)
            else:
                warnings.warn(message, InputWarning, stacklevel=3)


def missing_key(prefix: str, name: str, record: dict[str, Any], kind: type[Item]) -> InputError:
    """Return the error for a missing key, which names a likely misspelling if there is one."""
    unknown = {key.lower(): key for key in record if key not in _keys(kind)}
    near = difflib.get_close_matches(name, unknown, n=1)
    hint = f" (is {show(unknown[near[0]])} a misspelling of it?)" if near else ""
    return InputError(f"{prefix}{name} is missing; it is required{hint}")


def _check_extra(value: Any, place: str, depth_left: int) -> None:
    """Refuse an unknown key's value if it could not be written again."""
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"{place} holds {show(value)}; numbers must be finite")
    if isinstance(value, list | dict):
        if not depth_left:
            raise InputError(f"{place}: {TOO_DEEP}; the limit is {_DEEPEST_EXTRA} levels")
        for inner in value.values() if isinstance(value, dict) else value:
            _check_extra(inner, place, depth_left - 1)


def to_record(item: Item, version: int = NEWEST_VERSION) -> dict[str, Any]:
    """Return an item as a JSON object, for a file of this version.

    Plain values at their default are left out. An unknown key from a version 1 file is renamed if
    it would take effect in this version, so that it neither does so nor is lost.
    """
    record: dict[str, Any] = {}
    keys = _keys(type(item), version)
    for name, (attribute, default, part, container, _, _, since) in keys.items():
        value = getattr(item, attribute)
        if part is None or value is None or value is False or (since > 1 and not value):
            if value != default:
                record[name] = value
        elif container is tuple:
            record[name] = [to_record(each, version) for each in value]
        elif container:
            record[name] = {key: to_record(each, version) for key, each in value.items()}
        else:
            record[name] = to_record(value, version)
    for key, value in item.extra.items():
        if key in keys and keys[key].version > 1:
            record[key + SET_ASIDE] = value
        elif key not in record and (key not in keys or keys[key].added_later):
            record[key] = value
    return record
