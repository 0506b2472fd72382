"""What a running method and its caller share: the stop rules and the progress."""

import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from itertools import count
from typing import TypeVar

import numpy as np

T = TypeVar("T")


class Control:
    """Methods read the settings and write the progress; the caller reads it and may `stop`."""

    def __init__(
        self,
        *,
        seconds: float | None = None,
        iterations: int | None = None,
        seed: int = 0,
        workers: int = 1,
    ) -> None:
        self.seed = seed
        self.workers = workers
        self.halt = np.zeros(1, np.bool_)
        self.stage = "Reading the map"
        self.fraction = 0.0
        self.best_cost: float | None = None
        self._seconds = seconds
        self._iterations = iterations
        self._began = time.perf_counter()
        self._lock = threading.Lock()
        self._abandoned = False

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def time_spent(self) -> float:
        """The share of the time limit that has gone; 0 without a limit."""
        return 0.0 if self._seconds is None else self.elapsed / self._seconds

    @property
    def stopped(self) -> bool:
        return bool(self.halt[0])

    def stop(self) -> None:
        self.halt[0] = True

    def abandon(self) -> None:
        """Nobody wants the plan, so even the work that a stop must finish is dropped."""
        self._abandoned = True
        self.stop()

    def track(self, stage: str, items: Sequence[T]) -> Iterator[T]:
        """Go through `items`, as a stage with progress."""
        self.stage = stage
        for done, item in enumerate(items):
            if self._abandoned:
                raise CancelledError
            self.fraction = done / len(items)
            yield item

    def iterations(self) -> Iterator[int]:
        """Count one search's iterations from 1, until a stop rule ends it."""
        for iteration in count(1):
            if self.stopped or (self._iterations is not None and iteration > self._iterations):
                return
            yield iteration

    def found(self, cost: float) -> None:
        with self._lock:
            if self.best_cost is None or cost < self.best_cost:
                self.best_cost = cost
