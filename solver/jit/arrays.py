"""The array types and constants that all kernels use."""

import mmap
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]

# Numba compiles a function anew for each literal and each width of integer that it is called with,
# so constants that get passed on are NumPy integers, and fields that do are 64 bits wide.
NONE: Any = np.int64(-1)
ZERO: Any = np.int64(0)
ONE: Any = np.int64(1)
FALSE: Any = np.bool_(False)
TOLERANCE = 1e-7  # minutes by which rounding may pass a window or a limit


def sparse_zeros(count: int, dtype: DTypeLike) -> Array:
    """Return zeros whose unused parts take no memory. NumPy's own come in pages of 2 MB."""
    memory = mmap.mmap(-1, max(count * np.dtype(dtype).itemsize, 1))
    return np.frombuffer(memory, dtype, count)


def record(**fields: str) -> np.dtype[Any]:
    """Return an aligned record type, whose fields kernels read as attributes."""
    return np.dtype(list(fields.items()), align=True)


def extended(base: np.dtype[Any], **fields: str) -> np.dtype[Any]:
    """Return a record type with the fields of `base`, followed by these."""
    return record(**{name: base[name].str for name in base.names or ()}, **fields)
