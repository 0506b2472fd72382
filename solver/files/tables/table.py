"""A file's rows under their header, wherever that stands."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from ...model import InputError
from ..cells import unguarded
from ..disk import FilePath, read_bytes
from ..imported import refuse_other_kinds
from .decoding import decode
from .workbook import Rows, sheets

_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_ROWS_ABOVE = 30  # the header, at most

Known = Callable[[str], object]  # whether a header is one that is looked for


@dataclass
class Table:
    headers: list[str]
    rows: list[tuple[int, list[str]]]  # with their numbers in the file; none is empty
    summary: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def column_name(self, column: int) -> str:
        return self.headers[column] or f"number {column + 1}"


def read_table(
    path: FilePath,
    known: Known,
    most_rows: int,
    *,
    encoding: str | None = None,
    names: Collection[str] = (),
    sheet: str = "",
) -> Table:
    """Cells are as typed, spaces and all. Of a workbook's sheets, one called `sheet` wins a tie."""
    content = read_bytes(path)
    if content.startswith(b"PK"):
        ways, warning = [(f'the sheet "{name}"', rows) for name, rows in sheets(content)], ""
    else:
        refuse_other_kinds(content, "a CSV, TSV or XLSX table")
        text, warning = decode(content, encoding, names)
        if text.lstrip()[:1] in ("{", "<"):
            raise InputError("this is JSON or XML. It must be a CSV, TSV or XLSX table")
        hint = re.match(r'"?sep=(.)"?\r?\n', text)  # Excel's own
        marks = [hint[1]] if hint else list(_DELIMITERS)
        ways = [
            (f"text with {_DELIMITERS.get(mark, mark)}", _csv_rows(text, mark)) for mark in marks
        ]
    tried = [(_find_header(rows, known, sheet in way.lower()), way) for way, rows in ways]
    (_, above, rows), way = max(
        tried, key=lambda each: each[0][0], default=(((), [], iter(())), "")
    )
    if (first := next(rows, None)) is None:
        raise InputError("the file holds no table")
    table = Table([cell.strip() for cell in first[1]], list(islice(rows, most_rows + 1)))
    if len(table.rows) > most_rows:
        raise InputError(f"it has more than {most_rows:,} rows, which is the limit")
    table.summary.append(f"Read {way}, with the header in row {first[0]}.")
    if above:
        table.summary.append(f"Left out as a title: row {', '.join(map(str, above))}.")
    table.warnings += [warning] * bool(warning)
    return table


def _csv_rows(text: str, delimiter: str) -> Rows:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t"
    )
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            # A cell that has swallowed whole rows would drop them in silence.
            if any("\n" in cell and cell.count(delimiter) > max(len(row), 2) for cell in row):
                raise csv.Error("a quotation mark is opened and not closed")
            yield number, row
    except csv.Error as error:
        raise InputError(f"near row {number}: {error}") from None


def _find_header(
    rows: Rows, known: Known, is_preferred: bool
) -> tuple[tuple[int, ...], list[int], Iterator[tuple[int, list[str]]]]:
    """How good the best header is, the rows above it, and the rows from it on."""
    filled = (row for row in rows if any(map(str.strip, row[1])))
    try:
        first = list(islice(filled, _ROWS_ABOVE))
    except InputError as error:  # It counts only if no other way of reading does better.
        return (0, 0, 10**6), [], _failing(error)

    def score(cells: list[str]) -> tuple[int, ...]:
        count = sum(bool(known(unguarded(cell.strip()))) for cell in cells[:256])
        count = count if count > 1 else 0
        return min(count, 3), is_preferred and count > 0, count or sum(map(bool, cells))

    scores = [score(cells) for _, cells in first]
    best = scores.index(max(scores)) if scores else 0
    return max(scores, default=()), [n for n, _ in first[:best]], chain(first[best:], filled)


def _failing(error: InputError) -> Rows:
    yield from ()
    raise error
