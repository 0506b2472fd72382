"""Path tables that are kept from one solve to the next."""

import threading
from collections import deque
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ...paths import HierarchyCache, ParetoTables

_MOST_BYTES = 400_000_000  # for one set of tables


class PathCache:
    """Keeps the last path tables of each objective, so that a later solve need not find them again.

    Pass one object to several calls of `solve` or `compare`, on any threads. After an edit, only
    the tables that the edit affects are found anew. Plans are the same with it as without it.
    """

    def __init__(self) -> None:
        self._tables: deque[ParetoTables] = deque(maxlen=2)
        self._hierarchies: HierarchyCache | None = None
        self._lock = threading.Lock()

    def hierarchies(self) -> "HierarchyCache":
        """Return what keeps a large map's contraction hierarchy. This is not public."""
        from ...paths import HierarchyCache  # Late, as Numba is slow to import.

        with self._lock:
            self._hierarchies = self._hierarchies or HierarchyCache()
            return self._hierarchies

    def recent(self) -> "list[ParetoTables]":
        """Return the tables that are kept. This is not public."""
        return list(self._tables)

    def add(self, tables: "ParetoTables") -> None:
        """Keep these tables in place of the oldest. This is not public either."""
        is_new = all(tables is not kept for kept in self.recent())
        if is_new and tables.nbytes <= _MOST_BYTES:
            self._tables.append(tables)
