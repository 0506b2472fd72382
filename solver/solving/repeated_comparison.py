"""Solving both objectives several times, and choosing a typical pair of plans."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from ..analysis import DriveAloneBaseline
from ..analysis.convergence import plan_key
from ..methods.core.control import SolveControl
from ..model import Plan, Scenario
from ..model.objective import taxi_requests, taxi_total
from .monitor import SolveMonitor
from .plan_builder import Candidate, PlanBuilder
from .repeats import (
    FEWEST_REPEATS,
    Figures,
    MeanFigures,
    count_repeats,
    difference,
    figures_of,
    is_same_for_any_seed,
)

_FIRST_ROUND = 2 / 3  # of the time, for a method that is not repeated
_FROM_EACH_OTHER = "Starting each from the other's plan"


class _Sample(NamedTuple):
    """The result of one search."""

    candidate: Candidate
    figures: Figures
    taxi_cost: float


class RepeatedComparison:
    """Finds a plan for each of two objectives, with the same effort, and their margins."""

    def __init__(self, scenario: Scenario, objectives: Sequence[str], monitor: SolveMonitor):
        self._scenario, self._monitor = scenario, monitor
        tasks = [partial(PlanBuilder, scenario, each, monitor.method) for each in objectives]
        self._sides = monitor.run(tasks, needs_plan=True)
        monitor.keep_time_to_search()
        self.drive_alone = DriveAloneBaseline(scenario)

    def run(self) -> list[Plan]:
        """Return both plans. Neither loses to the other on its own objective."""
        monitor, estimate = self._monitor, None
        if monitor.method.is_random:
            estimate = self._choose(self._repeat())
        else:
            monitor.run([side.search for side in self._sides], share=_FIRST_ROUND, needs_plan=True)
            self._start_from_each_other()
        ((first, second),) = monitor.run([self._settle])
        shown = difference(*(figures_of(plan, self.drive_alone) for plan in (first, second)))
        margins = estimate.margins(shown) if estimate else None
        if not estimate and is_same_for_any_seed(monitor.method, (first, second)):
            margins = dict.fromkeys(shown, 0.0)
        return [first, replace(second, margins={plan_key(first): margins} if margins else None)]

    def _repeat(self) -> list[list[_Sample]]:
        monitor = self._monitor
        repeats = count_repeats(monitor.seconds_left, len(self._sides[0].instance.riders))
        samples: list[list[_Sample]] = [[] for _ in self._sides]
        for done in range(repeats):
            # Where taxis are needed, time is kept for one side to learn from the other.
            spare = any(sample.taxi_cost for side in samples for sample in side)
            found = monitor.run(
                [partial(self._sample, side) for side in self._sides],
                share=1 / (repeats - done + spare / 2),
                stage=f"Solving both objectives, search {done + 1} of {repeats}",
                repeat=done,
                needs_plan=True,
            )
            # A search that was stopped is no fair sample, but it may be all that there is.
            if not (done and monitor.is_stopped):
                for side, sample in zip(samples, found, strict=True):
                    side.append(sample)
            if monitor.over or all(len(_at_best(side)) >= FEWEST_REPEATS for side in samples):
                break
        return samples

    def _sample(self, side: PlanBuilder, control: SolveControl) -> _Sample:
        candidate = side.attempt(control)
        plan, scenario = side.outline(candidate.scheduled), self._scenario
        taxi_cost = taxi_total(scenario, taxi_requests(scenario, plan))
        return _Sample(candidate, figures_of(plan, self.drive_alone), taxi_cost)

    def _choose(self, samples: list[list[_Sample]]) -> MeanFigures:
        """Give the sides the pair of good plans whose differences are nearest to the mean."""
        samples = [_at_best(side) if len(_at_best(side)) > 1 else side for side in samples]
        before, after = (MeanFigures.of([each.figures for each in side]) for side in samples)
        estimate = after - before
        pair = min(
            product(*map(_better_half, samples)),
            key=lambda pair: estimate.distance(difference(pair[0].figures, pair[1].figures)),
        )
        for side, sample in zip(self._sides, pair, strict=True):
            side.best = sample.candidate
        self._start_from_each_other(only_if_beaten=True)
        return estimate

    def _start_from_each_other(self, *, only_if_beaten: bool = False) -> None:
        def search(side: PlanBuilder, other: Candidate, control: SolveControl) -> None:
            if side.consider(other.routes, control) or not only_if_beaten:
                side.search(control, other.routes)

        if not self._monitor.over:
            pairs = zip(self._sides, reversed(self._sides), strict=True)
            tasks = [partial(search, side, other.best) for side, other in pairs]
            self._monitor.run(tasks, stage=_FROM_EACH_OTHER)

    def _settle(self, control: SolveControl) -> list[Plan]:
        """Let each side take the other's routes until neither gains, and return their plans."""
        one, other = self._sides
        while one.consider(other.best.routes, control) | other.consider(one.best.routes, control):
            pass
        return [side.plan(control) for side in self._sides]


def _at_best(samples: list[_Sample]) -> list[_Sample]:
    """Return the samples that equal the best. Several have most likely found the optimum."""
    best = min(samples, key=lambda sample: sample.candidate.cost).figures
    keys = "ride_minutes", "km", "toll", "unserved"
    return [each for each in samples if all(abs(each.figures[k] - best[k]) < 1e-6 for k in keys)]


def _better_half(samples: list[_Sample]) -> list[_Sample]:
    """Return the cheaper half, without any that needs more taxis than the cheapest."""
    ranked = sorted(samples, key=lambda sample: sample.candidate.cost)
    half = ranked[: (len(ranked) + 1) // 2]
    return [each for each in half if each.figures["unserved"] <= ranked[0].figures["unserved"]]
