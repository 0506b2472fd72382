"""Integer types for the innermost loops."""

from typing import Any

import numpy as np

from .decorators import inlined

# Numba would compile a function again for a 32-bit argument, so kernels widen those with this.
wide: Any = np.int64


@inlined
def unsigned(index: int) -> Any:
    """Mark an index as not negative, which spares Numba its test for counting from the end."""
    return np.uint64(index)
