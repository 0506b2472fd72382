"""A disk cache for Numba that several processes can fill at once.

Numba's own cache has an index for each function, which it does not lock, and it goes by the source
file's path and date. This one has a file for each compiled copy, named after what it is for.
"""

import hashlib
import pickle
import uuid
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from .cache import PORTABLE_PROCESSOR, cache_folder, forget_compiled, shipped_folder


class KernelCache(NullCache):  # type: ignore[misc]
    """The cache of one kernel. Whatever goes wrong with its files costs only a compilation."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name, self._module = function.__qualname__, function.__module__

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Load the copy for this processor, or else a portable one. None if there is neither."""
        context.refresh()
        own = context.codegen().magic_tuple()
        portable = own[0], PORTABLE_PROCESSOR, ""
        for folder, processor in ((cache_folder(), own), (shipped_folder(), portable)):
            if folder and (path := folder / self._file_name(signature, processor)).is_file():
                try:
                    # The checksum of zlib keeps damaged machine code from being run.
                    saved = pickle.loads(zlib.decompress(path.read_bytes()))
                    return CompileResult._rebuild(context, *saved)
                except Exception:  # Unpickling can raise nearly anything.
                    if folder == cache_folder():
                        forget_compiled(folder)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Write the copy whole or not at all."""
        if folder := cache_folder():
            path = folder / self._file_name(signature, compiled.codegen.magic_tuple())
            partial = Path(folder, f"tmp-{uuid.uuid4().hex}")
            try:
                partial.write_bytes(zlib.compress(dumps(compiled._reduce()), 1))
                partial.replace(path)
            except OSError:  # The disk is full, or on Windows another process reads the same copy.
                with suppress(OSError):
                    partial.unlink()
                if not path.exists():
                    forget_compiled(folder)

    def _file_name(self, signature: Any, processor: tuple[str, ...]) -> str:
        key = f"{self._module} {[str(each) for each in signature]} {processor}"
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.kernel"
