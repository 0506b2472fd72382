"""Comparing options: scenarios that are edits of one base."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..analysis import Score, margins_between, measure, score_plans
from ..analysis.convergence import FIGURE_KEYS, plan_key
from ..methods import METHOD_BY_NAME, PathCache, check_keys
from ..model import InputError, Plan, Scenario, show
from .monitor import OnProgress, SolveMonitor, StopRule
from .params import DEFAULT_METHOD, SolveParams


@dataclass(frozen=True, slots=True, kw_only=True)
class OptionResult:
    """One option's plan. In each `Score`, `before` is the base and `after` is this option."""

    plan: Plan
    scorecard: Mapping[str, Score]


def compare_options(
    scenarios: Mapping[str, Scenario],
    *,
    objective: str = "congestion",
    method: str = DEFAULT_METHOD,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    cuts: bool = True,
    cache: PathCache | None = None,
    start: Plan | None = None,
    stop: StopRule = None,
    progress: OnProgress = None,
) -> dict[str, OptionResult]:
    """Solve named scenarios with the same effort, and compare each with the first, the base.

    Riders whom no edit affects have the same driver in every plan. The options are those of
    `solve`; `seconds` covers all the scenarios together, and `start` is a plan of the base.
    """
    if not (isinstance(scenarios, Mapping) and scenarios) or not all(
        isinstance(each, Scenario) for each in scenarios.values()
    ):
        raise InputError(f"scenarios is {show(scenarios)}; it must map names to scenarios")
    plans = solve_options(
        list(scenarios.values()),
        objective=objective,
        method=method,
        seconds=seconds,
        iterations=iterations,
        seed=seed,
        workers=workers,
        cuts=cuts,
        cache=cache,
        start=start,
        stop=stop,
        progress=progress,
    )
    figures = [
        (plan.totals, measure(scenario, plan))
        for scenario, plan in zip(scenarios.values(), plans, strict=True)
    ]
    return {
        name: OptionResult(
            plan=plan,
            scorecard=score_plans(figures[0], own, margins=margins_between(plans[0], plan)),
        )
        for name, plan, own in zip(scenarios, plans, figures, strict=True)
    }


def solve_options(
    scenarios: Sequence[Scenario],
    *,
    start: Plan | None = None,
    stop: StopRule = None,
    progress: OnProgress = None,
    **settings: Any,
) -> list[Plan]:
    """Return a plan for the base, which comes first, and for each edit of it.

    With `start` this is a what-if: the base's plan is `start`, except where an edit matters.
    Scenarios that differ only in their names get the same plan.
    """
    params = SolveParams(**settings)
    if not isinstance(start, Plan | None):
        raise InputError(f"start is {show(start)}; it must be a Plan")
    unnamed = [replace(each, name=None) for each in scenarios]
    distinct = [each for number, each in enumerate(unnamed) if each not in unnamed[:number]]
    for each in distinct:
        check_keys(METHOD_BY_NAME[params.method], each)
    if params.seconds is None and (usual := params.time_limit(distinct[0].rider_count)):
        params = replace(params, seconds=usual * len(distinct))
    monitor = SolveMonitor(params, distinct[0], stop, progress, others=distinct[1:])
    from .paired_search import PairedSearch  # Late, as Numba is slow to import.

    plans = PairedSearch(distinct, params.objective, monitor).run(start)
    plans = [replace(plan, seconds=round(monitor.elapsed, 3)) for plan in plans]
    for number, plan in enumerate(plans):
        # A plan that is compared with itself differs by nothing, whatever the seed.
        if number == 0 or unnamed.count(distinct[number]) > 1:
            exact = dict.fromkeys(FIGURE_KEYS, 0.0)
            plans[number] = replace(plan, margins={plan_key(plan): exact, **(plan.margins or {})})
    return [plans[distinct.index(each)] for each in unnamed]
