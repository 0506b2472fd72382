"""One row of a trip table, read by key, and the faults and guesses that its cells give rise to."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from ....model import InputError, show
from ...cells import is_blank, unguarded
from ..table import Table, row_numbers
from ..values import Warn
from ..values.headers import Header, read_header
from ..workbooks.sheet import as_shown, check_value

T = TypeVar("T")


class TableError(InputError):
    """A table that cannot be imported as it stands.

    `options` names the fields of `TripOptions` that bear on it, and has "columns" if those
    need matching.
    """

    def __init__(self, message: str, options: Collection[str] = ()) -> None:
        super().__init__(message)
        self.options = set(options)


@dataclass
class Findings:
    """What reading a table has to report. `options` are the `TripOptions` that bear on it."""

    summary: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    options: set[str] = field(default_factory=set)
    _guesses: dict[str, tuple[str, list[int]]] = field(default_factory=dict)

    def guess(self, topic: str, row: int, sentence: str) -> None:
        """Note a guess about a row. Those on one `topic` become one warning."""
        self._guesses.setdefault(topic, (sentence, []))[1].append(row)

    def repeat(self, topic: str, row: int) -> bool:
        """Add a row to the guess on `topic`, and tell whether there is such a guess."""
        if topic in self._guesses:
            self._guesses[topic][1].append(row)
        return topic in self._guesses

    def all_warnings(self) -> list[str]:
        """Return the warnings about the table, and then those about rows."""
        warnings = list(self.warnings)
        for sentence, (first, *others) in self._guesses.values():
            more = {*others} - {first}
            warnings.append(sentence + (f" Likewise in {row_numbers(more, 8)}." if more else ""))
        return warnings


@dataclass
class TripRow:
    """A row's cells. A method's `key` may also be a column's number."""

    table: Table
    columns: dict[str, list[int]]  # of each key
    findings: Findings
    number: int
    cells: list[str]

    def __post_init__(self) -> None:
        self._texts = [unguarded(cell.strip()).replace("\xa0", " ") for cell in self.cells]
        self.filled = [text for text in self._texts if not is_blank(text)]

    def has(self, key: str) -> bool:
        """Tell whether a column has this key."""
        return key in self.columns

    def text(self, key: str | int) -> str:
        """Return a cell without the spaces around it, or "" if there is none."""
        if isinstance(key, str):
            if key not in self.columns:
                return ""
            key = self.columns[key][0]
        return self._texts[key] if key < len(self._texts) else ""

    def header(self, key: str | int) -> Header:
        """Return what a column's header says."""
        return read_header(self.table.headers[self._column(key)])

    def fault(self, key: str | int, cause: object) -> None:
        """Note what is wrong with a cell."""
        self.findings.faults.append(f"row {self._where(key)}: {cause}")

    def warn(self, key: str | int, ending: str) -> None:
        """Note a guess about a cell. `ending` follows the cell's text in a sentence."""
        if self.findings.repeat(ending, self.number):
            return
        cell = show(as_shown(self.text(key))) if self.text(key) else "an empty cell"
        self.findings.guess(ending, self.number, f"Row {self._where(key)}: {cell} {ending}.")

    def warner(self, key: str | int) -> Warn:
        """Return `warn` for one cell."""
        return partial(self.warn, key)

    def attempt(self, key: str | int, work: Callable[[], T]) -> T | None:
        """Return what `work` gives, or None after noting its InputError as the cell's fault."""
        try:
            check_value(self.text(key))
            return work()
        except InputError as error:
            self.fault(key, error)
            return None

    def value(self, key: str | int, parse: Callable[[str], T]) -> T | None:
        """Return a parsed cell, or None if it is blank or has a fault."""
        text = self.text(key)
        return None if not text or is_blank(text) else self.attempt(key, partial(parse, text))

    def _column(self, key: str | int) -> int:
        return key if isinstance(key, int) else self.columns[key][0]

    def _where(self, key: str | int) -> str:
        return f"{self.number}, column {show(self.table.column_name(self._column(key)))}"
