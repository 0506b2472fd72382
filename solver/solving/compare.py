"""Both objectives, solved with equal effort."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..analysis import (
    CONGESTION_SUBJECT,
    DISTANCE_SUBJECT,
    DriveAloneBaseline,
    Score,
    margins_between,
    score_plans,
    sentence,
    unfinished_note,
)
from ..methods import PathCache
from ..model import Plan, Scenario
from .monitor import OnProgress, SolveMonitor, StopRule
from .params import DEFAULT_METHOD, SolveParams

SIDES = ("distance", "congestion")


@dataclass(frozen=True, slots=True, kw_only=True)
class Comparison:
    """The plans of both objectives, with their scorecard and a sentence that sums it up.

    In each `Score`, `before` is the distance plan and `after` is the congestion plan.
    """

    distance: Plan
    congestion: Plan
    scorecard: Mapping[str, Score]
    sentence: str


def compare(
    scenario: Scenario,
    *,
    method: str = DEFAULT_METHOD,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    cuts: bool = True,
    cache: PathCache | None = None,
    stop: StopRule = None,
    progress: OnProgress = None,
) -> Comparison:
    """Solve both objectives side by side. Neither plan loses to the other on its own objective.

    The options are those of `solve`; `seconds` and `workers` cover all the searches together. Each
    objective is searched several times, which gives every difference its margin.
    """
    params = SolveParams(
        method=method,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
        cuts=cuts,
        cache=cache,
    )
    plans, drive_alone = _solve_both(scenario, params, stop, progress)
    figures = ((plan.totals, drive_alone.measure(plan)) for plan in plans)
    scores = score_plans(*figures, margins=margins_between(*plans))
    worded = scores
    if scenario.periods:  # The km saved then move with the times too, which would mislead in words.
        first = list(map(drive_alone.simulator.trace, plans[0].routes))
        held = ((plan.totals, drive_alone.measure(plan, at_times_of=first)) for plan in plans)
        worded = score_plans(*held, margins=margins_between(*plans))
    words = sentence(
        CONGESTION_SUBJECT, worded, against=DISTANCE_SUBJECT, currency=scenario.currency
    )
    return Comparison(
        distance=plans[0],
        congestion=plans[1],
        scorecard=scores,
        sentence=f"{words} {unfinished_note(*plans)}".strip(),
    )


def solve_both(
    scenario: Scenario, *, stop: StopRule = None, progress: OnProgress = None, **settings: Any
) -> list[Plan]:
    """Return the distance plan and the congestion plan. The options are those of `compare`."""
    return _solve_both(scenario, SolveParams(**settings), stop, progress)[0]


def _solve_both(
    scenario: Scenario, params: SolveParams, stop: StopRule, progress: OnProgress
) -> tuple[list[Plan], DriveAloneBaseline]:
    usual = params.time_limit(scenario.rider_count)
    if usual and params.seconds is None and params.method == DEFAULT_METHOD:
        params = replace(params, seconds=len(SIDES) * usual)  # Each gets what `solve` would.
    monitor = SolveMonitor(params, scenario, stop, progress)
    from .repeated_comparison import RepeatedComparison  # Late, as Numba is slow to import.

    comparison = RepeatedComparison(scenario, SIDES, monitor)
    plans = [replace(plan, seconds=round(monitor.elapsed, 3)) for plan in comparison.run()]
    return plans, comparison.drive_alone
