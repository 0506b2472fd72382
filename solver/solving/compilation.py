"""Filling the cache of kernels from other processes.

A thread that compiles holds the GIL for much of the time and cannot be stopped. Processes use
every core, leave a window responsive, and can be killed without losing the kernels that are done.
"""

import gc
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress

from ..jit.cache import cache_folder
from .warm_up import PARTS, is_compiled, warm_up


class Compilation:
    """Compiles those of the parts that are missing, each in a process of its own.

    A failure here goes unnoticed, as the solve then compiles what it lacks.
    """

    def __init__(self, parts: Iterable[str], *, when_idle: bool = False) -> None:
        """If it is to work `when_idle`, one process does them in turn, at the lowest priority."""
        missing = [part for part in dict.fromkeys(parts) if not is_compiled(part)]
        self.parts = frozenset(missing if cache_folder() else ())
        self._processes: list[subprocess.Popen[bytes]] = []
        if self.parts:
            with suppress(OSError):
                for share in [missing] if when_idle else [[part] for part in missing]:
                    self._processes.append(_start(share, when_idle))

    @classmethod
    def of_the_rest(cls) -> "Compilation":
        """Start on every part that is missing, when the processor has nothing else to do."""
        return cls(PARTS, when_idle=True)

    @property
    def is_running(self) -> bool:
        return any(process.poll() is None for process in self._processes)

    def wait(self) -> None:
        for process in self._processes:
            process.wait()

    def kill(self) -> None:
        for process in self._processes:
            process.kill()
            process.wait()


def _start(parts: Sequence[str], when_idle: bool) -> subprocess.Popen[bytes]:
    code = f"import sys; sys.path[:] = {sys.path!a}; from {__name__} import _compile; "
    code += f"_compile({parts!a}, {when_idle})"
    flags, quiet = 0, subprocess.DEVNULL
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.IDLE_PRIORITY_CLASS * when_idle
    command = [sys.executable, "-c", code]
    return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, creationflags=flags)


def _compile(parts: Sequence[str], when_idle: bool) -> None:
    gc.disable()
    if when_idle and sys.platform != "win32":
        os.nice(19)
    warm_up(parts)
    os._exit(0)  # Taking Numba's objects apart one by one would keep the planner waiting.
