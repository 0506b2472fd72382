"""Runs a walk by turns with the window's event loop.

A click that opens a dialog does not return until the dialog has closed. So a walk is a coroutine,
which one timer advances while other timers deliver its clicks.
"""

import sys
import time
from collections.abc import Callable, Coroutine, Generator
from types import coroutine
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

T = TypeVar("T")

_TURNS_TO_SETTLE = 8  # A layout takes a turn for each level of widgets.


class WalkError(Exception):
    """The window did not do what the walk's page says."""


def expect(condition: object, what: str) -> None:
    """End the walk unless something holds."""
    if not condition:
        raise WalkError(f"expected {what}")


@coroutine
def settle() -> Generator[None, None, None]:
    """Let the window handle what is waiting."""
    for _ in range(_TURNS_TO_SETTLE):
        yield


async def send(event: Callable[[], object]) -> None:
    """Deliver a mouse or key event, without waiting for any dialog that it opens."""
    QTimer.singleShot(0, event)
    await settle()


async def pause(seconds: float) -> None:
    """Leave the window to itself for a while."""
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        await settle()
    await settle()


async def until(find: Callable[[], T | None], what: str, seconds: float = 30) -> T:
    """Wait for `find` to return something, or else end the walk."""
    deadline = time.monotonic() + seconds
    while not (found := find()):
        expect(time.monotonic() < deadline, what)
        await settle()
    return found


def run(walk: Coroutine[Any, Any, None]) -> None:
    """Run a walk to its end. Raise its error, or the first that the window itself meets."""
    loop, timer = QEventLoop(), QTimer(interval=2)
    errors: list[BaseException] = []

    def advance() -> None:
        try:
            if errors:
                raise errors[0]
            walk.send(None)
        except Exception as error:
            errors.extend([] if isinstance(error, StopIteration) else [error])
            timer.stop()
            loop.quit()
            for find_open in (QApplication.activePopupWidget, QApplication.activeModalWidget):
                while (widget := find_open()) and widget.close():
                    pass

    timer.timeout.connect(advance)
    timer.start()
    hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: errors.append(error)
    try:
        loop.exec()
    finally:
        sys.excepthook = hook
        walk.close()
    if errors:
        raise errors[0]
