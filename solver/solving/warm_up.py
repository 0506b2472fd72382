"""Compiling the kernels, or loading them from the cache, before the clock starts."""

import subprocess
import sys
from contextlib import suppress
from functools import cache

from ..kernels.cache import cache_folder
from ..model import Driver, Edge, Node, Request, Scenario

PREPARING = "Preparing the solver (the first time only)"

_MARK = "complete"


def is_compiled() -> bool:
    """Whether `warm_up` will be quick."""
    folder = cache_folder()
    return bool(warm_up.cache_info().currsize or (folder and (folder / _MARK).exists()))


@cache
def warm_up() -> None:
    """Call every kernel once, on this thread: a new thread's stack may be too small to compile."""
    from ..methods import Control, Instance, drive
    from ..methods.solution import Solution
    from ..methods.tabu import improve

    scenario = Scenario(
        nodes=(Node("a", 0, 0), Node("b", 1, 0)),
        edges=(Edge("ab", "a", "b", 1, 1),),
        drivers=(Driver("d1", "a", "b"), Driver("d2", "a", "b")),
        requests=(Request("r", "a", "b", driver="d1"),),
    )
    control = Control(iterations=1)
    instance = Instance(scenario, "congestion", control)
    solution = Solution(instance.new_problem(control.halt))
    solution.insert([0])
    improve(solution, 0, control)
    drive(instance, 0, solution.route(0))
    if folder := cache_folder():
        with suppress(OSError):
            (folder / _MARK).touch()


def start_compiler() -> subprocess.Popen[bytes] | None:
    """Fill the cache from another process. None if there is no need, or no cache.

    A thread that compiles holds the GIL for much of the time and cannot be stopped; a process
    leaves a window responsive, and can be killed.
    """
    if is_compiled() or cache_folder() is None:
        return None
    code = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import warm_up; warm_up()"
    quiet = subprocess.DEVNULL
    try:
        command = [sys.executable, "-c", code]
        return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError:
        return None
