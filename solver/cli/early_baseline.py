"""Preparing a plan's measures while the search still runs, so that a command ends on time."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

from ..analysis import DriveAloneBaseline
from ..methods import PathCache
from ..model import Scenario
from ..model.effort import LARGE_MAP_NODES


class EarlyBaseline:
    """Finds the drive-alone paths of a large map on another thread, which takes seconds."""

    def __init__(self, scenario: Scenario, cache: PathCache) -> None:
        self._scenario, self._cache = scenario, cache
        self._stopped = threading.Event()
        self._started: Future[DriveAloneBaseline] | None = None

    def start(self) -> None:
        """Begin, unless it has begun or the map is small. The kernels must be compiled by now."""
        if not self._started and len(self._scenario.nodes) >= LARGE_MAP_NODES:
            pool = ThreadPoolExecutor(1, "baseline")
            self._started = pool.submit(self._prepare)
            pool.shutdown(wait=False)

    def stop(self) -> None:
        """Find no more paths ahead."""
        self._stopped.set()

    def result(self) -> DriveAloneBaseline:
        """Return the baseline, with the paths that it has so far."""
        self.stop()
        return self._started.result() if self._started else self._prepare()

    def _prepare(self) -> DriveAloneBaseline:
        baseline = DriveAloneBaseline(self._scenario, self._cache.hierarchies())
        baseline.find_ahead(self._stopped.is_set)
        return baseline
