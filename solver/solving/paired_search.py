"""Solving a base scenario and its edits from one plan, with the same seeds and effort."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from ..analysis import DriveAloneBaseline
from ..analysis.convergence import plan_key
from ..methods.core.control import SolveControl
from ..methods.core.scheduled_route import carried
from ..model import Plan, Rider, Route, Scenario
from .edits import affected_requests, reconcile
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

_BASE_SHARE = 0.4  # of a repeat's time, for the base's own plan where none is given


class PairedSearch:
    """Finds plans that differ only where their scenarios make them, and the margins between them.

    Each repeat starts all sides from one plan of the base. Only the requests that an edit affects
    may change driver, on every side alike. The most typical repeat is the result.
    """

    def __init__(self, scenarios: Sequence[Scenario], objective: str, monitor: SolveMonitor):
        self._monitor = monitor
        tasks = [partial(PlanBuilder, each, objective, monitor.method) for each in scenarios]
        self._sides = monitor.run(tasks, needs_plan=True)
        monitor.keep_time_to_search()
        self._drive_alone = [DriveAloneBaseline(each) for each in scenarios]
        self._start_unfinished: str | None = None
        self._affected: dict[Sequence[Route], set[Rider]] = {}

    def run(self, start: Plan | None) -> list[Plan]:
        """Return a plan for each scenario. `start` is a plan of the first."""
        monitor, sides = self._monitor, self._sides
        results = self._repeat(start)
        figures = [self._figures(candidates) for candidates in results]
        pairs = list(combinations(range(len(sides)), 2))
        changes = [{pair: difference(*(row[n] for n in pair)) for pair in pairs} for row in figures]
        estimates = {pair: MeanFigures.of([row[pair] for row in changes]) for pair in pairs}
        fewest = min(row[0]["unserved"] for row in figures)
        typical = min(
            (number for number, row in enumerate(figures) if row[0]["unserved"] == fewest),
            key=lambda n: sum(estimates[pair].distance(changes[n][pair]) for pair in pairs),
        )
        for side, candidate in zip(sides, results[typical], strict=True):
            # Most routes are those of the start, so they are no more finished than it was.
            side.best, side.unfinished = candidate, side.unfinished or self._start_unfinished
        plans = monitor.run([side.plan for side in sides])
        for first, second in pairs:
            shown = changes[typical][first, second]
            margins = estimates[first, second].margins(shown)
            if is_same_for_any_seed(monitor.method, plans):
                margins = dict.fromkeys(shown, 0.0)
            if margins:
                known = {**(plans[second].margins or {}), plan_key(plans[first]): margins}
                plans[second] = replace(plans[second], margins=known)
        return plans

    def _repeat(self, start: Plan | None) -> list[list[Candidate]]:
        monitor, sides, results = self._monitor, self._sides, []
        seconds = monitor.seconds_left
        seconds = seconds and seconds * 2 / (len(sides) + 2)
        repeats = count_repeats(seconds, len(sides[0].instance.riders))
        repeats = repeats if monitor.method.is_random and len(sides) > 1 else 1
        for done in range(repeats):
            stage, left = f"Solving each option, search {done + 1} of {repeats}", repeats - done
            run = partial(monitor.run, stage=stage, repeat=done, needs_plan=True)
            if start:
                routes, self._start_unfinished = start.routes, start.unfinished
            else:
                share = _BASE_SHARE if len(sides) > 1 else 1
                routes = run([sides[0].attempt], share=share / left)[0].routes
                self._start_unfinished = sides[0].unfinished
            if routes not in self._affected:
                (self._affected[routes],) = monitor.run([partial(self._find_affected, routes)])
            share = 1 / left if start else (1 - _BASE_SHARE) / (left - _BASE_SHARE)
            found = run([partial(self._search, side, routes) for side in sides], share=share)
            if monitor.method.is_random:
                work = partial(reconcile, sides, found, routes, keep_start=start is not None)
                (found,) = monitor.run([work])
            # A search that was stopped is no fair sample, but it may be all that there is.
            if not (done and monitor.is_stopped):
                results.append(found)
            costs = {tuple(round(each.cost, 6) for each in row) for row in results}
            if monitor.over or (len(results) >= FEWEST_REPEATS and len(costs) == 1):
                break
        return results

    def _find_affected(self, routes: Sequence[Route], control: SolveControl) -> set[Rider]:
        base, *others = self._sides
        return {name for side in others for name in affected_requests(base, side, routes, control)}

    def _search(
        self, side: PlanBuilder, routes: Sequence[Route], control: SolveControl
    ) -> Candidate:
        affected, given = self._affected[routes], side.adapt(routes, control)
        if not affected and self._monitor.method.is_random:
            control.cost_unit = side.instance.unit
            control.found(given.cost)
            return given
        riding = carried(given.routes)
        control.fixed_requests = [
            number
            for name, number in side.instance.rider_number.items()
            if name in riding and name not in affected
        ]
        return side.attempt(control, routes)

    def _figures(self, candidates: Sequence[Candidate]) -> list[Figures]:
        return [
            figures_of(side.outline(candidate.scheduled), drive_alone)
            for side, candidate, drive_alone in zip(
                self._sides, candidates, self._drive_alone, strict=True
            )
        ]
