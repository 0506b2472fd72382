"""A worker's cache of the least that a request was found to add to a stop order.

Most steps are undone, so a request meets the same routes again and again. Each request has a row,
which keeps its bounds together in memory. Two keys that collide only make a step skip one route.
"""

from math import inf
from typing import Any

from ....jit.arrays import Array, record
from ....jit.decorators import inlined
from ....jit.indexing import unsigned

KNOWN_BOUND = record(key="u4", added="f4")

_ROUNDING = 1e-6  # more than single precision can add


@inlined
def _entry(cache: Array, request: int, key: int) -> Any:
    rows, columns = cache.shape
    return cache[unsigned(request & (rows - 1)), unsigned(key & (columns - 1))]


@inlined
def known_bound(cache: Array, request: int, key: int) -> float:
    """Return the bound for this key, or minus infinity. Both sizes are powers of two, or zero."""
    if not len(cache):
        return -inf
    entry = _entry(cache, request, key)
    return float(entry.added) if entry.key == key else -inf


@inlined
def remember_bound(cache: Array, request: int, key: int, added: float) -> None:
    """Keep a bound, in place of any other whose key has the same last bits."""
    if len(cache):
        entry = _entry(cache, request, key)
        entry.key, entry.added = key, min(added * (1 - _ROUNDING), added * (1 + _ROUNDING))
