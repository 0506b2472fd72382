"""Makes a table's rows only as they are looked at."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

_MOST_KEPT = 500  # rows, which is more than a screen shows


class LazyRows(Sequence[Any]):
    """A sequence with a row for each of its `sources`, which `make` turns into that row."""

    def __init__(self, sources: Sequence[Any], make: Callable[[Any], Any]) -> None:
        self.sources = sources
        self._row = lru_cache(_MOST_KEPT)(lambda number: make(sources[number]))

    def __len__(self) -> int:
        return len(self.sources)

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self._row(number) for number in range(len(self))[index]]
        return self._row(index)
