"""The rules that values obey, and the errors that name the item, the value and the rule."""

import json
import math
import sys
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import repeat
from numbers import Integral, Real
from typing import Any, NoReturn, cast

LAST_MINUTE = 10_080
MOST_PEOPLE = 10_000
LARGEST_AMOUNT = 10**9
LARGEST_COORDINATE = 10**12
UNLIMITED = sys.float_info.max

# The metadata of a field that joined a file format after that version's release. An older release
# kept such a key as unknown, with any value, so a file in which it breaks its rule must still open.
ADDED_LATER = {"added_later": True}
# The metadata of a field that only version 2 of its file format has.
VERSION_2 = {"version": 2}
NOT_IN_FILE = {"in_file": False}

_PLAIN_NUMBERS = frozenset((int, float))
_SEQUENCES = (list, tuple)
_FILE_KEYS = {"from_node": "from", "to_node": "to", "from_minute": "from", "to_minute": "to"}


class InputError(ValueError):
    """A file, value or option that cannot be used. The message is written for the user."""

    rule: str | None = None  # "be true or false", where one value broke one rule
    attribute: str | None = None  # the attribute that held that value


class InputWarning(UserWarning):
    """Something in a file that was read, but may not be what its author meant."""


class _Nothing(dict[str, Any]):
    """The one empty `extra` that all items share. Unlike a mapping proxy, it can be pickled."""

    def __setitem__(self, key: str, value: Any) -> NoReturn:
        raise TypeError("items are immutable; use dataclasses.replace")


_NOTHING = _Nothing()


@dataclass(frozen=True, slots=True)
class Item:
    """Anything a file holds. `extra` keeps the keys that this version does not know."""

    extra: Mapping[str, Any] = field(
        default_factory=lambda: _NOTHING, kw_only=True, repr=False, hash=False
    )


def file_key(attribute: str) -> str:
    """An attribute's key in a file; they differ where the key is a Python keyword."""
    return _FILE_KEYS.get(attribute, attribute)


def show(value: object) -> str:
    """A value as a file would spell it, cut short enough for a message."""
    try:
        text = json.dumps(value, ensure_ascii=False)
    except (TypeError, ValueError, RecursionError):
        text = f"a {type(value).__name__}"
    return text if len(text) <= 80 else text[:77] + "..."


def refuse(item: object, attribute: str, rule: str) -> NoReturn:
    """Raise the error for an attribute that breaks `rule`."""
    name = getattr(item, "id", None)
    owner = f"{type(item).__name__.lower()} {show(name)}: " if name and type(name) is str else ""
    value = show(getattr(item, attribute))
    error = InputError(f"{owner}{file_key(attribute)} is {value}; it must {rule}")
    error.rule, error.attribute = rule, attribute
    raise error


def is_number(value: Any, least: float, most: float) -> bool:
    """Return whether a value is a number in this range. True and false are not numbers."""
    if type(value) in _PLAIN_NUMBERS or (isinstance(value, Real) and not isinstance(value, bool)):
        return bool(least <= value <= most)
    return False


def plain(value: Any) -> float:
    """A NumPy scalar or a fraction as the int or float that JSON can write."""
    if type(value) in _PLAIN_NUMBERS:
        return cast(float, value)
    return int(value) if isinstance(value, Integral) else float(value)


def amount(item: object, attribute: str, most: float = LARGEST_AMOUNT, least: float = 0) -> None:
    """Require a finite number in a range, and hold it as a plain int or float."""
    value = getattr(item, attribute)
    if type(value) in _PLAIN_NUMBERS and least <= value <= most:
        return
    if not is_number(value, least, most):
        span = f", {least:,} or more" if most == UNLIMITED else f" from {least:,} to {most:,}"
        refuse(item, attribute, f"be a finite number{span}")
    object.__setattr__(item, attribute, plain(value))


def whole(item: object, attribute: str, least: int = 1, most: float = MOST_PEOPLE) -> None:
    """Require a whole number in a range, and hold it as an int."""
    value = getattr(item, attribute)
    if type(value) is int and least <= value <= most:
        return
    if not is_number(value, least, most) or value != math.floor(value):
        span = f", {least:,} or more" if most == UNLIMITED else f" from {least:,} to {most:,}"
        refuse(item, attribute, f"be a whole number{span}")
    object.__setattr__(item, attribute, int(value))


def identifier(item: object, *attributes: str) -> None:
    """Require text that is not empty."""
    for attribute in attributes:
        value = getattr(item, attribute)
        if not isinstance(value, str):
            refuse(item, attribute, "be text, in quotes")
        if not value:
            refuse(item, attribute, "not be empty")


def optional_text(item: object, attribute: str) -> None:
    """Require text, or nothing."""
    value = getattr(item, attribute)
    if value is not None and not isinstance(value, str):
        refuse(item, attribute, "be text, in quotes")


def optional_texts(item: object, attribute: str) -> None:
    """Require nothing, or a mapping from text to text. An empty one is held as None."""
    value = getattr(item, attribute)
    if value is None:
        return
    if not isinstance(value, Mapping) or not all(
        isinstance(part, str) for pair in value.items() for part in pair
    ):
        refuse(item, attribute, "be an object, in { }, whose values are text")
    object.__setattr__(item, attribute, dict(value) or None)


def flag(item: object, *attributes: str) -> None:
    """Require true or false."""
    for attribute in attributes:
        if type(getattr(item, attribute)) is not bool:
            refuse(item, attribute, "be true or false")


def one_of(item: object, attribute: str, choices: Collection[str]) -> None:
    """Require one of these texts."""
    value = getattr(item, attribute)
    if not isinstance(value, str) or value not in choices:
        refuse(item, attribute, "be " + " or ".join(map(show, choices)))


def instance(item: object, attribute: str, kind: type) -> None:
    """Require a value of this type."""
    if not isinstance(getattr(item, attribute), kind):
        refuse(item, attribute, f"be a {kind.__name__}")


def sequence(item: object, attribute: str, kind: type) -> None:
    """Require a list of `kind`, and hold it as a tuple."""
    values = getattr(item, attribute)
    if not isinstance(values, _SEQUENCES) or not all(map(isinstance, values, repeat(kind))):
        refuse(item, attribute, f"be a list of {'ids' if kind is str else kind.__name__}")
    object.__setattr__(item, attribute, tuple(values))


def is_pair(value: Any, least: float, most: float) -> bool:
    """Return whether a value is a list of two numbers in this range."""
    return (
        isinstance(value, _SEQUENCES)
        and len(value) == 2
        and is_number(value[0], least, most)
        and is_number(value[1], least, most)
    )
