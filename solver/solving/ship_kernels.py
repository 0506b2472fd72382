"""`python -m solver.solving.ship_kernels` compiles every kernel into the package, for an installer.

They are compiled for `PORTABLE_PROCESSOR`, and work only with this Python, Numba and NumPy.
"""

import os
import shutil
import sys

from ..jit.cache import PORTABLE_PROCESSOR, SHIPPED_CACHE, folder_name, runs_portable_kernels
from .compilation import Compilation
from .warm_up import PARTS, warm_up


def main() -> None:
    """Replace the shipped kernels."""
    if not runs_portable_kernels():
        sys.exit(f"Compiling the kernels runs them, which needs an {PORTABLE_PROCESSOR} processor.")
    shutil.rmtree(SHIPPED_CACHE, ignore_errors=True)
    os.environ["RIDESHARING_CACHE"] = str(SHIPPED_CACHE)
    os.environ["NUMBA_CPU_NAME"], os.environ["NUMBA_CPU_FEATURES"] = PORTABLE_PROCESSOR, ""
    slowest = Compilation(["search-periods"])
    try:
        warm_up(part for part in PARTS if part not in slowest.parts)
        slowest.wait()
    finally:
        slowest.kill()
    warm_up(PARTS)
    folder = SHIPPED_CACHE / folder_name()
    if not any(folder.glob("*.kernel")):
        sys.exit(f"The kernels could not be written to {SHIPPED_CACHE}.")
    print(folder)


if __name__ == "__main__":
    main()
