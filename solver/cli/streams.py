"""Standard output and standard error that a full disk or a closed pipe cannot make fail."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO


class GuardedStream:
    """Passes text on to a stream until a write fails, and from then on drops it.

    The command can so finish its work and its files. `error` holds the first failure.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self.error: OSError | None = None
        self._stream = stream  # None if the program was started with this stream closed

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @property
    def is_closed_pipe(self) -> bool:
        """Whether the stream failed because its reader has gone. Windows calls that EINVAL."""
        codes = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
        return self.error is not None and self.error.errno in codes

    def write(self, text: str) -> int:
        self._call("write", text)
        return len(text)

    def flush(self) -> None:
        self._call("flush")

    def _call(self, method: str, *arguments: str) -> None:
        if self._stream is None or self.error:
            return
        try:
            getattr(self._stream, method)(*arguments)
        except OSError as error:
            self.error = error
            # Python flushes what is left at exit, and would print the same error again.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Guard both standard streams for the length of a block, and yield standard output's guard."""
    output: Any = GuardedStream(sys.stdout)
    messages: Any = GuardedStream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(messages):
        yield output
