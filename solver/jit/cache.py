"""Where compiled kernels are kept between runs."""

import hashlib
import os
import sys
import uuid
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parents[1]

# An installer brings kernels that were compiled for any processor of this kind, in this folder.
# Without AVX2, as in the level below, a region's search would take about 40% longer.
SHIPPED_CACHE = Path(__file__).with_name("shipped")
PORTABLE_PROCESSOR = "x86-64-v3"
_PORTABLE_FEATURES = "avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave"


def kernel_sources() -> list[Path]:
    """Return every file whose code or constants can be compiled into a kernel."""
    patterns = "jit/*.py", "**/kernels/*.py", "model/objective.py"
    paths = (path for pattern in patterns for path in _PACKAGE.glob(pattern))
    return sorted(paths, key=Path.as_posix)


@cache
def folder_name() -> str:
    """Return the name of the folder for the kernels of this exact source.

    Numba's own cache misses an edit to a callee in another file, so the folder is named after the
    source of all the kernels. Where the package is installed plays no part.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {version('numpy')}".encode())
    for source in kernel_sources():
        digest.update(source.read_bytes())
    return f"kernels-{digest.hexdigest()[:16]}"


@cache
def cache_folder() -> Path | None:
    """Return the user's own folder of kernels, or None if it cannot be written."""
    base = os.environ.get("RIDESHARING_CACHE") or platformdirs.user_cache_dir("ridesharing", False)
    folder = Path(base, folder_name())
    # On Windows, `tempfile` would go on trying new names for hours where writing is denied.
    probe = folder / f"tmp-{uuid.uuid4().hex}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return None
    return folder


def runs_portable_kernels() -> bool:
    """Return whether this processor has every instruction that a shipped kernel may use."""
    import llvmlite.binding  # Late, as it is slow to import.

    try:
        features = llvmlite.binding.get_host_cpu_features()
    except RuntimeError:  # LLVM cannot tell.
        return False
    return all(features.get(name) for name in _PORTABLE_FEATURES)


@cache
def shipped_folder() -> Path | None:
    """Return the folder of the kernels that came with the program, if this processor runs them."""
    folder = SHIPPED_CACHE / folder_name()
    return folder if folder.is_dir() and runs_portable_kernels() else None


def is_marked_compiled(part: str) -> bool:
    """Return whether all the kernels of this part are in the user's cache, or were shipped."""
    folders = filter(None, (cache_folder(), shipped_folder()))
    return any((folder / f"{part}-complete").exists() for folder in folders)


def mark_compiled(part: str) -> None:
    """Note that all the kernels of this part can be loaded."""
    if not is_marked_compiled(part) and (folder := cache_folder()):
        with suppress(OSError):
            (folder / f"{part}-complete").touch()


def forget_compiled(folder: Path) -> None:
    """Note that the cache in this folder may lack a kernel of any part."""
    with suppress(OSError):
        for marker in folder.glob("*-complete"):
            marker.unlink()
