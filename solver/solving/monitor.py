"""Running work on other threads, while the calling one watches the stop rules and the progress."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from ..methods import METHOD_BY_NAME, PathCache, check_keys
from ..model import Scenario
from ..model.effort import usual_seconds
from .params import SolveParams
from .warm_up import PREPARING, is_compiled, parts_for, warm_up

if TYPE_CHECKING:
    from ..methods.core.control import SolveControl

T = TypeVar("T")

_POLL_SECONDS = 0.02
_SEED_STRIDE = 2**32 + 15  # so that calls with nearby seeds share no search


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """How a solve is going."""

    stage: str  # in a planner's words
    fraction: float | None  # of this stage, from 0 to 1, where it is known
    seconds: float
    cost: float | None  # of the best plan so far, under the objective being minimised
    has_plan: bool = False  # whether every search of this call has a first plan


StopRule = Callable[[], bool] | None
OnProgress = Callable[[Progress], object] | None


class SolveMonitor:
    """Runs one call's searches, and applies its stop rules and reports its progress.

    Its clock starts once the kernels are compiled. Kernels have no clock: they read a flag that
    this sets.
    """

    def __init__(
        self,
        params: SolveParams,
        scenario: Scenario,
        stop: StopRule,
        progress: OnProgress,
        others: Sequence[Scenario] = (),
    ) -> None:
        """The clock starts once the kernels are ready, for the scenario and for any `others`."""
        self._params, self._stop, self._progress = params, stop, progress
        self.method = METHOD_BY_NAME[params.method]
        check_keys(self.method, scenario)
        self._path_cache = params.cache or PathCache()
        self._has_plan = False
        self._requests = scenario.rider_count
        self.limit, self._stop_asked = params.time_limit(self._requests), False
        parts = [part for each in (scenario, *others) for part in parts_for(params.method, each)]
        if progress and not all(map(is_compiled, parts)):
            progress(Progress(stage=PREPARING, fraction=None, seconds=0.0, cost=None))
        warm_up(parts)
        self._began = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def seconds_left(self) -> float | None:
        """The time until the limit, or None without one."""
        return None if self.limit is None else max(self.limit - self.elapsed, 0)

    @property
    def over(self) -> bool:
        """Whether the caller has said stop, or the time has run out."""
        limit = self.limit
        return self.is_stopped or (limit is not None and self.elapsed >= limit)

    def keep_time_to_search(self) -> None:
        """Extend the limit if slow path tables have left less than half of it.

        Otherwise a comparison on a large map would have only first plans, and no margins.
        """
        if self.limit is not None:
            self.limit = max(self.limit, self.elapsed + self.limit / 2)

    def run(
        self,
        tasks: Sequence[Callable[["SolveControl"], T]],
        *,
        share: float = 1,
        stage: str = "",
        poll: Callable[[], None] | None = None,
        repeat: int = 0,
        needs_plan: bool = False,
    ) -> list[T]:
        """Run tasks side by side, with equal workers, for a `share` of the time that is left.

        Each `repeat` has a seed of its own. Tasks that need a plan run on past the time limit until
        they have reported one, if the method promises that.
        """
        from ..methods.core.control import SolveControl  # Late, as Numba is slow to import.

        params, limit = self._params, self.limit
        waits = needs_plan and self.method.finishes_first_plan
        # Tasks that outnumber the workers must share the time for their tables too.
        crowding = max(len(tasks) / max(params.threads, 2), 1)
        controls = [
            SolveControl(
                seconds=None if limit is None else max(limit - self.elapsed, 1e-9) * share,
                iterations=params.iterations,
                seed=(params.seed + repeat * _SEED_STRIDE) % 2**63,
                workers=max(params.threads // len(tasks), 1),
                cuts=params.cuts,
                path_cache=self._path_cache,
                planned_seconds=(limit or usual_seconds(self._requests)) / crowding,
            )
            for _ in tasks
        ]
        with ThreadPoolExecutor(len(tasks), "solve") as pool:
            try:
                self._apply_stop_rules(controls, waits)
                work = [pool.submit(*each) for each in zip(tasks, controls, strict=True)]
                while True:
                    done, running = wait(work, _POLL_SECONDS, FIRST_EXCEPTION)
                    for each in done:
                        each.result()
                    self._apply_stop_rules(controls, waits)
                    self._report(controls, stage)
                    if not running:
                        return [each.result() for each in work]
                    if poll:
                        poll()
            finally:
                for control in controls:
                    control.abandon()

    @property
    def is_stopped(self) -> bool:
        """Whether the caller has said stop."""
        self._stop_asked = self._stop_asked or bool(self._stop and self._stop())
        return self._stop_asked

    def _apply_stop_rules(self, controls: Sequence["SolveControl"], waits_for_plan: bool) -> None:
        if self.is_stopped or controls[-1].time_spent >= 1:
            for control in controls:
                control.interrupted, control.overtime[0] = self._stop_asked, True
                if self._stop_asked or not waits_for_plan or control.best_cost is not None:
                    control.stop()

    def _report(self, controls: Sequence["SolveControl"], stage: str) -> None:
        if self._progress:
            self._has_plan |= all(control.best_cost is not None for control in controls)
            slowest = min(controls, key=lambda control: control.fraction)
            self._progress(
                Progress(
                    stage=". ".join(filter(None, (slowest.notice, stage or slowest.stage))),
                    fraction=min(max(slowest.fraction, slowest.time_spent), 1.0),
                    seconds=self.elapsed,
                    cost=slowest.best_cost if len(controls) == 1 else None,
                    has_plan=self._has_plan,
                )
            )
