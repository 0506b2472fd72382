"""Progress, warnings and Ctrl+C in a terminal."""

import re
import shlex
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..model import format_number
from ..solving import Progress


def warn(message: str) -> None:
    """Print a warning to standard error."""
    print(f"warning: {message}", file=sys.stderr)


def quoted(path: str) -> str:
    """Return a path as it must be typed. Windows's command prompt knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(path)
    return path if re.fullmatch(r"[\w.:/\\-]+", path) else f'"{path}"'


class ProgressLines:
    """Prints a line for each stage of a solve, and another every few seconds."""

    def __init__(self) -> None:
        self.has_plan = False
        self._stage = ""
        self._seconds = 0.0

    def __call__(self, progress: Progress) -> None:
        self.has_plan = progress.has_plan
        if progress.stage != self._stage or progress.seconds > self._seconds + 5:
            self._stage, self._seconds = progress.stage, progress.seconds
            best = "" if progress.cost is None else f", best so far {format_number(progress.cost)}"
            print(f"{progress.seconds:6.1f} s  {progress.stage}{best}", file=sys.stderr)


@contextmanager
def stop_on_interrupt(progress: ProgressLines | None = None) -> Iterator[Callable[[], bool]]:
    """Yield a stop rule that the first Ctrl+C makes true. A second raises KeyboardInterrupt.

    So does the first while `progress` has seen no plan, as stopping then would give an empty one.
    """
    is_asked = is_aborted = False

    def on_interrupt(*_: object) -> None:
        nonlocal is_asked, is_aborted
        is_aborted = is_asked or (progress is not None and not progress.has_plan)
        is_asked = True
        stop()

    def stop() -> bool:
        if is_aborted:  # Raised again here, as the compiler's callbacks swallow exceptions.
            raise KeyboardInterrupt
        return is_asked

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    except Exception:
        stop()  # An import that is interrupted may fail with an error of its own.
        raise
    finally:
        signal.signal(signal.SIGINT, before)
