"""Converting between JSON objects and the model's items, whose fields define the keys."""

import difflib
import math
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from functools import cache
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeVar, cast, get_args, get_origin, get_type_hints

from ..model import InputError, InputWarning, show
from ..model.validation import ADDED_LATER, NOT_IN_FILE, Item, file_key
from .disk import FilePath
from .json_text import TOO_DEEP

ItemT = TypeVar("ItemT", bound=Item)
OnWarning = Callable[[str], object] | None

NEWEST_VERSION = 2  # of scenarios and plans
SET_ASIDE = " (version 1)"

_DEEPEST_EXTRA = 50
# In turn: a broken rule, an unknown key, a missing key, and a record that is not an object.
_NEEDS_CARE = (InputError, KeyError, TypeError, AttributeError)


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


@cache
def _quick_builder(kind: type, version: int) -> Callable[[Any], Any]:
    """Return a function that builds an item from a record that has no fault and no unknown key.

    With any other record it raises one of `_NEEDS_CARE`, and prepares no message.
    """
    keys = _keys(kind, version)
    attributes = {name: key.attribute for name, key in keys.items()}
    parts = {name: _quick_part(key, version) for name, key in keys.items() if key.part}
    has_no_part = parts.keys().isdisjoint

    def build(record: Any) -> Any:
        arguments = {}
        for name, value in record.items():
            if value is not None:
                arguments[attributes[name]] = value
            elif name not in attributes:
                raise KeyError(name)
        if parts and not has_no_part(record):
            for name, build_part in parts.items():
                if (value := record.get(name)) is not None:
                    arguments[attributes[name]] = build_part(value)
        return kind(**arguments)

    return build


def _quick_part(key: _Key, version: int) -> Callable[[Any], Any]:
    build = _quick_builder(cast(type, key.part), version)
    if key.container is tuple:  # The item refuses what is not a list.
        return lambda value: list(map(build, value)) if type(value) is list else value
    if key.container:
        return lambda value: {name: build(each) for name, each in value.items()}
    return lambda value: value if key.may_be_false and value is False else build(value)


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
            elif may_be_false and not isinstance(value, dict):
                rule = "it must be an object, in { }, or false"
                raise InputError(f"{prefix()}{name} is {show(value)}; {rule}")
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
                    later = [key for key in arguments.get("extra", ()) if key in _keys(kind)]
                    hint = f' (its key {show(later[0])} needs "version": 2)' if later else ""
                    raise InputError(message + hint * (name not in record)) from None
            _check_extra(record[name], prefix() + show(name), _DEEPEST_EXTRA)
            arguments.setdefault("extra", {})[name] = arguments.pop(name)
            self._broken.setdefault((kind, name), []).append(message)

    def _read_list(self, kind: type[Item], records: Any, place: str) -> list[Item]:
        if not isinstance(records, list):
            raise InputError(f"{place} is {show(records)}; it must be a list, in [ ]")
        build = _quick_builder(cast(type, kind), self.version)
        items = []
        for number, record in enumerate(records, start=1):
            try:
                item = build(record)
            except _NEEDS_CARE:
                item = None
            items.append(item or self.read(kind, record, f"{place}, item {number}"))
        return items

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
    return _writer(cast(type, type(item)), version)(item)


@cache
def _writer(kind: type, version: int) -> Callable[[Any], dict[str, Any]]:
    """Return `to_record` for one type of item, with what does not vary worked out beforehand."""
    keys = _keys(kind, version)
    parts = [(name, _part_writer(key, version)) for name, key in keys.items() if key.part]
    # A list or an item of version 1 is written even at its default.
    left_out = [
        MISSING if key.part and key.version == 1 and key.default is not None else key.default
        for key in keys.values()
    ]
    numbered = list(zip(range(len(keys)), keys, left_out, strict=True))
    values_of = attrgetter(*(key.attribute for key in keys.values()))

    def write(item: Any) -> dict[str, Any]:
        values = values_of(item)
        record = {}
        for number, name, default in numbered:
            if (value := values[number]) is not default and value != default:
                record[name] = value
        for name, write_part in parts:
            if name in record and record[name] is not False:
                record[name] = write_part(record[name])
        if item.extra:
            _add_unknown_keys(record, item.extra, keys)
        return record

    return write


def _part_writer(key: _Key, version: int) -> Callable[[Any], Any]:
    write = _writer(cast(type, key.part), version)
    if key.container is tuple:
        return lambda items: list(map(write, items))
    if key.container:
        return lambda items: {name: write(item) for name, item in items.items()}
    return write


def _add_unknown_keys(
    record: dict[str, Any], extra: Mapping[str, Any], keys: Mapping[str, _Key]
) -> None:
    for key, value in extra.items():
        if key in keys and keys[key].version > 1:
            record[key + SET_ASIDE] = value
        elif key not in record and (key not in keys or keys[key].added_later):
            record[key] = value
