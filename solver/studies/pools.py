"""Executes a study's runs, in processes here or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Iterable
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from contextlib import suppress
from typing import Any, Protocol

from ..methods import PathCache
from ..model import InputError, Plan
from .study import Record, Run, Study, execute_run

_POLL_SECONDS = 0.1
_CONNECT_SECONDS = 8
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more workers there.

# What a worker process keeps from one run to the next.
_in_worker: dict[str, Any] = {}


class Pool(Protocol):
    """A set of workers to which runs are submitted."""

    @property
    def size(self) -> int:
        """Its workers."""

    def submit(self, run: Run, start: Plan | None) -> Any:
        """A future of the row and the plan."""

    def finished(self, futures: Iterable[Any]) -> set[Any]:
        """Those that are done, after a moment's wait for any."""

    def close(self) -> None: ...


class LocalPool:
    """Executes runs in local processes, since much of a run is Python and would hold the GIL."""

    def __init__(self, study: Study, size: int) -> None:
        context = multiprocessing.get_context("spawn")  # A fork of a window's threads is unsafe.
        if sys.platform == "win32":
            size = min(size, _MOST_ON_WINDOWS)
        self.size, self._stop = size, context.Event()
        self._pool = ProcessPoolExecutor(size, context, _start_worker, (study, self._stop))

    def submit(self, run: Run, start: Plan | None) -> Any:
        return self._pool.submit(_execute, run, start)

    def finished(self, futures: Iterable[Any]) -> set[Any]:
        return wait(futures, _POLL_SECONDS, FIRST_COMPLETED).done

    def close(self) -> None:
        self._stop.set()
        self._pool.shutdown(cancel_futures=True)


def _start_worker(study: Study, stop: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl+C means.
    _in_worker.update(study=study, stop=stop.is_set, cache=PathCache())

    def leave_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _execute(run: Run, start: Plan | None) -> tuple[Record, Plan]:
    return execute_run(_in_worker["study"], run, start, _in_worker["stop"], _in_worker["cache"])


class DaskPool:
    """Executes runs on a Dask cluster, whose scheduler gives a lost worker's runs to another."""

    def __init__(self, study: Study, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install "ridesharing[cluster]"') from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address = address
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(
                f"no Dask scheduler answers at {address} ({str(error).splitlines()[0]}); "
                "check the address, and that the scheduler is running"
            ) from None
        self._shared = self._client.submit(_itself, study, pure=False)

    @property
    def size(self) -> int:
        with suppress(Exception):  # A lost scheduler is reported by `finished`.
            return int(sum(self._client.nthreads().values()))
        return 0

    def submit(self, run: Run, start: Plan | None) -> Any:
        return self._client.submit(_execute_packed, self._shared, _Packed(run, start), pure=False)

    def finished(self, futures: Iterable[Any]) -> set[Any]:
        futures = list(futures)
        if not any(future.done() for future in futures):
            time.sleep(_POLL_SECONDS / 4)
        if self._client.status != "running" or any(future.cancelled() for future in futures):
            raise InputError(
                f"the scheduler at {self._address} was lost; run the study again to resume"
            )
        return {future for future in futures if future.done()}

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=2)


class _Packed:
    """Dask would take tuples and dataclasses apart, to look for tasks in them."""

    def __init__(self, run: Run, start: Plan | None) -> None:
        self.run, self.start = run, start


def _itself(study: Study) -> Study:
    return study


def _execute_packed(study: Study, packed: _Packed) -> tuple[Record, Plan]:
    cache = _in_worker.setdefault("cache", PathCache())
    return execute_run(study, packed.run, packed.start, cache=cache)
