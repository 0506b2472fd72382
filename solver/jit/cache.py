"""Where compiled kernels are kept between runs."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parents[1]


def kernel_sources() -> list[Path]:
    """Return every file whose code or constants can be compiled into a kernel."""
    patterns = "jit/*.py", "**/kernels/*.py", "model/objective.py"
    return sorted(path for pattern in patterns for path in _PACKAGE.glob(pattern))


@cache
def cache_folder() -> Path | None:
    """Return a writable folder for this exact source, or None where there is none.

    Numba's own cache misses an edit to a callee in another file, so the folder is named after the
    source of all the kernels. Where the package is installed plays no part.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')}".encode())
    for source in kernel_sources():
        digest.update(source.read_bytes())
    base = os.environ.get("RIDESHARING_CACHE") or platformdirs.user_cache_dir("ridesharing", False)
    folder = Path(base, f"kernels-{digest.hexdigest()[:16]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def is_marked_compiled(method: str) -> bool:
    """Return whether the cache has been filled with all of a method's kernels."""
    folder = cache_folder()
    return bool(folder and (folder / f"{method}-complete").exists())


def mark_compiled(method: str) -> None:
    """Note that the cache holds all of a method's kernels."""
    if folder := cache_folder():
        with suppress(OSError):
            (folder / f"{method}-complete").touch()


def forget_compiled(folder: Path) -> None:
    """Note that the cache in this folder may lack a kernel of any method."""
    with suppress(OSError):
        for marker in folder.glob("*-complete"):
            marker.unlink()
