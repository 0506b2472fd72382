"""Reading and writing the file that lists a project's options (docs/formats.md)."""

from dataclasses import fields
from typing import Any

from ..model import Driver, Edge, InputError, Node, Request, Scenario, show
from ..model.options import ItemEdit, Option, OptionList, settings_of
from ..model.validation import VERSION_2, Item
from .disk import FilePath, read_bytes
from .json_text import document_text, read_versioned
from .records import Reader, to_record

FORMAT = "ridesharing-options"
VERSION = 2

_KINDS: dict[str, type[Item]] = {
    "node": Node,
    "edge": Edge,
    "driver": Driver,
    "request": Request,
    "settings": Scenario,
}
_KIND_NAMES = {kind: name for name, kind in _KINDS.items()}


def load_options(path: FilePath) -> OptionList:
    """Read a list of options, or raise InputError."""
    try:
        document, version = read_versioned(read_bytes(path), FORMAT, VERSION)
        _check_keys(document, "the file", "options", "editing")
        options = tuple(_option(*each, version) for each in _objects(document, "options", ""))
        return OptionList(options, document.get("editing"))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error.__cause__


def _check_keys(record: dict[str, Any], place: str, *known: str) -> None:
    for key in record:
        if key not in known:
            raise InputError(f"{place} has the key {show(key)}; it may have {', '.join(known)}")


def _objects(record: dict[str, Any], key: str, prefix: str) -> list[tuple[dict[str, Any], str]]:
    """Return the objects in a list, each with the words that name it in an error."""
    found = record.get(key)
    if not (isinstance(found, list) and all(isinstance(each, dict) for each in found)):
        raise InputError(f"{prefix}{key} is {show(found)}; it must be a list of objects")
    return [(each, f"{prefix}{key}, item {number}") for number, each in enumerate(found, 1)]


def _option(record: dict[str, Any], place: str, version: int) -> Option:
    _check_keys(record, place, "name", "edits")
    edits = tuple(_edit(*each, version) for each in _objects(record, "edits", f"{place}: "))
    return Option(record.get("name", ""), edits)


def _edit(record: dict[str, Any], place: str, version: int) -> ItemEdit:
    _check_keys(record, place, "kind", "before", "after")
    name = record.get("kind")
    if not isinstance(name, str) or name not in _KINDS:
        raise InputError(f"{place}: kind is {show(name)}; it must be one of {', '.join(_KINDS)}")
    kind, reader = _KINDS[name], Reader()
    reader.version = version
    sides: list[Any] = [
        None if record.get(key) is None else reader.read(kind, record[key], f"{place}: {key}")
        for key in ("before", "after")
    ]
    before, after = sides
    if kind is Scenario:
        if not (before and after):
            raise InputError(f"{place}: an edit of the settings must have before and after")
        return ItemEdit(settings_of(before), settings_of(after))
    if not (before or after):
        raise InputError(f"{place}: before and after are missing; one of them is required")
    if before and after and before.id != after.id:
        ids = f"{show(before.id)} and {show(after.id)}"
        raise InputError(f"{place}: before and after have the ids {ids}; they must be the same")
    return ItemEdit(before, after)


def options_text(content: OptionList) -> str:
    """Return the text of the file for a list of options, in the oldest version that holds them."""
    items = (item for option in content.options for edit in option.edits for item in edit if item)
    version = 2 if any(map(_needs_version_2, items)) else 1
    options = [
        {"name": option.name, "edits": [_edit_record(each, version) for each in option.edits]}
        for option in content.options
    ]
    editing = {} if content.editing is None else {"editing": content.editing}
    return document_text(FORMAT, version, {**editing, "options": options})


def _needs_version_2(item: Item) -> bool:
    if isinstance(item, Scenario):
        return item.version == 2
    return any(getattr(item, key.name) for key in fields(item) if key.metadata == VERSION_2)


def _edit_record(edit: ItemEdit, version: int) -> dict[str, Any]:
    sides = {key: to_record(item, version) for key, item in edit._asdict().items() if item}
    return {"kind": _KIND_NAMES[edit.kind], **sides}
