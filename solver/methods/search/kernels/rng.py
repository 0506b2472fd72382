"""SplitMix64 random numbers from a worker's own state, so that a run repeats on any thread."""

from typing import Any

import numpy as np

from ....jit.arrays import Array
from ....jit.decorators import inlined

# The constants of Steele, Lea and Flood (2014).
_STEP, _FIRST, _SECOND = map(
    np.uint64, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
)
_30, _27, _11 = map(np.uint64, (30, 27, 11))


@inlined
def uniform(counters: Array) -> float:
    """Return a random number from 0 up to, but not including, 1."""
    bits = counters[0].random = counters[0].random + _STEP
    bits = (bits ^ (bits >> _30)) * _FIRST
    bits = (bits ^ (bits >> _27)) * _SECOND
    return float(np.int64(bits >> _11)) * 2.0**-53


@inlined
def digest_with(digest: Any, number: int) -> Any:
    """Return the 64-bit hash of a run of numbers, from that of the run without its last."""
    digest = (digest ^ np.uint64(number)) * _STEP
    return digest ^ (digest >> _30)


@inlined
def random_below(counters: Array, count: int) -> int:
    """Return a random whole number from 0 to `count` - 1."""
    return int(uniform(counters) * count)
