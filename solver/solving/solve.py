"""The one entry point to every method."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

from ..model import Plan, Scenario
from .options import Options
from .warm_up import PREPARING, is_compiled, warm_up

_POLL_SECONDS = 0.02


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """How a solve is going."""

    stage: str  # in a planner's words
    fraction: float | None  # of this stage, from 0 to 1, where it is known
    seconds: float
    cost: float | None  # of the best plan so far, under the objective being minimised


def solve(
    scenario: Scenario,
    *,
    objective: str = "congestion",
    method: str = "tabu",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    stop: Callable[[], bool] | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Return the best valid plan found.

    The search ends by its own rule, after `seconds` or `iterations`, or once `stop()` is true,
    whichever comes first. `stop` and `progress` are called on the calling thread, about fifty
    times a second. Compiling the kernels does not count towards `seconds`.
    """
    options = Options(
        objective=objective,
        method=method,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
    )
    if progress and not is_compiled():
        progress(Progress(stage=PREPARING, fraction=None, seconds=0.0, cost=None))
    warm_up()
    from ..methods import Control  # Late, as Numba is slow to import.
    from .planning import make_plan

    control = Control(
        seconds=options.time_limit,
        iterations=options.iterations,
        seed=options.seed,
        workers=options.workers or os.cpu_count() or 1,
    )
    # Kernels have no clock. They run on another thread, and this one watches the stop rules.
    with ThreadPoolExecutor(1, "solve") as pool:
        try:
            if stop and stop():
                control.stop()
            work = pool.submit(make_plan, scenario, objective, method, control)
            while True:
                finished = wait([work], _POLL_SECONDS).done
                if control.time_spent >= 1 or (stop and stop()):
                    control.stop()
                if progress:
                    progress(
                        Progress(
                            stage=control.stage,
                            fraction=min(max(control.fraction, control.time_spent), 1.0),
                            seconds=control.elapsed,
                            cost=control.best_cost,
                        )
                    )
                if finished:
                    return replace(work.result(), seconds=round(control.elapsed, 3))
        finally:
            control.abandon()
