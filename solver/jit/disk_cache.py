"""Numba's disk cache, made to survive damaged files and a full disk."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache

from .cache import cache_folder, forget_compiled


class _Locator:
    """Tells Numba where a kernel is cached, by its module's name alone.

    Numba's own locators go by the source file's path and date, so a moved or copied installation
    would compile again. The cache folder is already named after the source.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._path = Path(cache_folder() or "", function.__module__.removeprefix("solver."))

    def ensure_cache_path(self) -> None:
        self._path.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._path)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, function: Callable[..., Any], _source: str) -> "_Locator":
        return cls(function)


class _Storage(CompileResultCacheImpl):  # type: ignore[misc]
    _locator_classes = (_Locator,)


class TolerantCache(FunctionCache):  # type: ignore[misc]
    """The cache of one kernel. Whatever goes wrong with its files costs only a compilation."""

    _impl_class = _Storage

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        super().__init__(function)
        self._folder = folder

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling a damaged file can raise nearly anything.
            self._discard()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception:  # The disk is full, or a damaged index could not be removed.
            self._discard()

    def _discard(self) -> None:
        """Remove the index with all of its data, so that no entry can point at older code."""
        forget_compiled(self._folder)
        for path in Path(self.cache_path).iterdir() if Path(self.cache_path).is_dir() else ():
            if path.name.startswith(f"{self._impl.filename_base}."):
                with suppress(OSError):
                    path.unlink()
