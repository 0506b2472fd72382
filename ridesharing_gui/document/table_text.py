"""Converts trips to and from the tab-separated text that spreadsheets copy and paste."""

import csv
import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from solver import Driver, InputError, Request
from solver.files import guarded, unguarded
from solver.model import show

from . import fields
from .document import Change
from .edits import replace_changes
from .fields import Field, FieldContext

_MOST_NAMED = 5


def as_text(rows: Sequence[Sequence[str]]) -> str:
    """Write rows as tab-separated text, with no cell that a spreadsheet would run as a formula."""
    out = io.StringIO()
    csv.writer(out, "excel-tab", lineterminator="\n").writerows(map(guarded, row) for row in rows)
    return out.getvalue()


def paste_changes(
    context: FieldContext, kind: str, text: str, trips: Sequence[Any], column: int
) -> list[Change]:
    """Paste rows into `trips` from a column on, adding any beyond them, or raise an InputError.

    Only the table's visible columns count. Under a row of headers, each row changes the trip of
    its name, or adds one.
    """
    try:
        cells = list(csv.reader(io.StringIO(text, newline=""), "excel-tab"))
    except csv.Error as error:
        raise InputError(f"The clipboard does not hold a table ({error}).") from None
    rows = [[unguarded(cell) for cell in row] for row in cells if any(map(str.strip, row))]
    document, every = context.document, fields.BY_KIND[kind]
    by_label = {field.label.casefold(): field for field in every}
    columns, first = [field for field in every if field.is_wanted(document)][column:], 1
    if len(rows) > 1 and all(cell.strip().casefold() in by_label for cell in rows[0]):
        columns, first = [by_label[cell.strip().casefold()] for cell in rows.pop(0)], 2
        if every[0] in columns:
            names = [[*row, *[""] * len(columns)][columns.index(every[0])] for row in rows]
            trips = [document.get(kind, name.strip()) for name in names]
    pairs: dict[str, tuple[Any, Any]] = {}
    added: list[Any] = []
    faults, taken, free_ids = [], set(), document.free_ids(kind, kind[0])
    free_id = next(free_ids)
    for number, row in enumerate(rows):
        old = trips[number] if number < len(trips) else None
        try:
            if any(map(str.strip, row[len(columns) :])):
                raise InputError(
                    f"it has {len(row)} cells, and the table has room for {len(columns)}"
                )
            values = dict(zip(columns, row, strict=False))
            if old is None:
                added.append(_written(context, _blank(kind, free_id, values), values))
                taken.add(added[-1].id)
                while free_id in taken:
                    free_id = next(free_ids)
            elif old.id in pairs:
                raise InputError(f"{show(old.id)} is there twice")
            else:
                pairs[old.id] = old, _written(context, old, values)
        except InputError as error:
            faults.append(f"Row {number + first}: {error}")
    if faults:
        more = [f"… and {len(faults) - _MOST_NAMED:,} more"] * (len(faults) > _MOST_NAMED)
        raise InputError("\n".join(faults[:_MOST_NAMED] + more))
    return replace_changes(document, pairs.values()) + [Change(None, trip) for trip in added]


def _blank(kind: str, name: str, values: dict[Field, str]) -> Any:
    if not {"origin", "destination"} <= {
        field.id for field, text in values.items() if text.strip()
    }:
        raise InputError(f"a new {kind} needs From and To")
    return (Driver if kind == "driver" else Request)(name, "\0", "\0")


def _written(context: FieldContext, trip: Any, values: dict[Field, str]) -> Any:
    """An empty cell lifts a limit, and leaves any other value alone."""
    if {"people", "capacity"} <= {field.id for field in values}:
        trip = replace(trip, capacity=None)  # The old seats must not refuse the new people.
    # The role comes last, as it may turn a driver into a request, which has other fields.
    for field, text in sorted(values.items(), key=lambda pair: pair[0] is fields.ROLE):
        if text.strip() or field.blank:
            trip = field.rewritten(context, trip, text)
    return trip
