"""Filters and sorts trips by the text that their table shows."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from .fields import Field, FieldContext
from .lookup import fold_text

_NUMBER = re.compile(r"([0-9]+(?:\.[0-9]+)?)")


class TripFilter:
    """Finds the trips whose cells hold some words. It keeps each trip's text for the next query."""

    def __init__(self) -> None:
        self._texts: dict[str, tuple[Any, str]] = {}  # by id, with the trip that it was made from
        self._basis: tuple[Any, ...] = ()  # all that the texts depend on, besides the trips

    def matching(
        self, context: FieldContext, fields: Sequence[Field], trips: Iterable[Any], query: str
    ) -> list[Any]:
        """List the trips whose cells hold every word of a query, in any letter case."""
        found = list(trips)
        if not (words := fold_text(query).split()):
            return found
        items = context.document.items
        if (basis := (context.unit, fields, items("node"), items("edge"))) != self._basis:
            self._texts.clear()
        self._basis, texts, readers = basis, self._texts, [field.read for field in fields]
        for trip in found:
            if trip.id not in texts or texts[trip.id][0] is not trip:
                cells = [read(context, trip) for read in readers]
                texts[trip.id] = trip, fold_text(" ".join(cells))
        for word in words:
            found = [trip for trip in found if word in texts[trip.id][1]]
        return found


def sort_trips(context: FieldContext, field: Field, trips: list[Any], *, descending: bool) -> None:
    """Sort trips in place by one column."""
    key = cache(_natural)
    trips.sort(key=lambda trip: key(field.read(context, trip)), reverse=descending)


def _natural(text: str) -> tuple[Any, ...]:
    """So that r9 comes before r10, and an empty cell, which sets no limit, comes last."""
    parts: list[Any] = _NUMBER.split(fold_text(text))
    parts[1::2] = map(float, parts[1::2])
    return not text, *parts
