"""Reading and writing the JSON text of our own formats: its encoding, header and layout."""

import json
from collections import Counter
from typing import Any

from ..model import InputError, show

TOO_DEEP = "lists or objects are nested too deeply"


def read_document(content: bytes, format_name: str, version: int) -> dict[str, Any]:
    """Parse a file, check its `format` and `version`, and return its other keys."""
    return read_versioned(content, format_name, version)[0]


def read_versioned(content: bytes, format_name: str, version: int) -> tuple[dict[str, Any], int]:
    """Parse a file of any version up to this one. Returns its other keys, and its version."""
    document = _parse(content)
    if not isinstance(document, dict):
        raise InputError(f"the file holds {show(document)}; it must hold an object, in {{ }}")
    found_format, found_version = document.pop("format", None), document.pop("version", None)
    if found_format != format_name:
        found = "missing" if found_format is None else show(found_format)
        raise InputError(f"format is {found}; it must be {show(format_name)}")
    if type(found_version) in (int, float) and found_version > version:
        raise InputError(
            f"version is {show(found_version)}, which is newer than this program's {version}; "
            "upgrade the program to open it"
        )
    if isinstance(found_version, bool) or found_version not in range(1, version + 1):
        found = "missing" if found_version is None else show(found_version)
        known = " or ".join(map(str, range(1, version + 1)))
        raise InputError(f"version is {found}; it must be {known}")
    return document, int(found_version)


def _parse(content: bytes) -> Any:
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line}: byte 0x{error.object[error.start]:02X} is not valid "
            f"{error.encoding.upper()}; the file must be JSON, saved as UTF-8"
        ) from None
    if not text.strip():
        raise InputError("the file is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cut_off = not text[error.pos :].strip() or error.msg.startswith("Unterminated")
        cause = "the file ends too soon, as if cut off" if cut_off else "this is not valid JSON"
        raise InputError(
            f"line {error.lineno}, column {error.colno}: {cause} ({error.msg.removesuffix(' at')})"
        ) from None
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:  # Python refuses to convert an integer of thousands of digits.
        raise InputError("a number has thousands of digits; numbers must be finite") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would let the last of two equal keys win, and lose the first in silence."""
    values = dict(pairs)
    if len(values) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f"the item with id {show(values['id'])}" if "id" in values else "one object"
        raise InputError(f"{owner} has the key {show(key)} twice; a key may appear once")
    return values


def document_text(format_name: str, version: int, document: dict[str, Any]) -> str:
    """Return JSON with one list item a line, which reads well and gives small diffs."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    entries = []
    for key, value in {"format": format_name, "version": version, **document}.items():
        if isinstance(value, list) and value:
            text = "[\n  " + ",\n  ".join(map(encode, value)) + "\n ]"
        else:
            text = encode(value)
        entries.append(f" {encode(key)}: {text}")
    return "{\n" + ",\n".join(entries) + "\n}\n"
