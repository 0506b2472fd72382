"""Solves a planner's scenario as one or two things in it vary."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any

from ..analysis.scorecard import OBJECTIVE_NAMES
from ..model import InputError, Plan, Scenario, show
from .factors import FACTORS
from .scenario_study import ScenarioStudy
from .study import LABELS, PlotSpec, Record, Run

_MOST_RUNS = 20_000
_PLOTTED = "cost_per_request", "ride_minutes", "km", "toll", "unserved", "ride_time_ratio"
_PLOTTED_FOR_CARPOOLS = "cars_removed", "km_saved", "cost", "ride_minutes", "km", "toll"


class SweepStudy(ScenarioStudy):
    """Solves a scenario for every combination of factor values, objectives and seeds."""

    name = "sweep"

    def __init__(
        self,
        base: Scenario,
        varied: Sequence[tuple[str, list[float] | None]],
        objectives: Sequence[str] = ("congestion",),
        *,
        seeds: int = 5,
        iterations: int | None = None,
        quick: bool = False,
    ) -> None:
        """`varied` pairs a factor's name with its values, or with None for the usual ones."""
        super().__init__(base, seeds, iterations, quick, all_may_ride="may-ride" in dict(varied))
        if not 1 <= len(varied) == len(dict(varied)) <= 2:
            raise InputError(
                f"a sweep varies one thing, or two different ones, of: {', '.join(FACTORS)}"
            )
        self.varied: dict[str, list[float]] = {}
        for name, values in varied:
            if name not in FACTORS:
                raise InputError(
                    f"{show(name)} cannot be varied; it must be one of: {', '.join(FACTORS)}"
                )
            values = FACTORS[name].defaults(base) if values is None else values
            FACTORS[name].check(name, base, values)
            self.varied[name] = sorted({int(v) if v % 1 == 0 else v for v in values})
        self.objectives, self.groups = list(objectives), (*self.varied, "objective")
        if (
            count := math.prod(map(len, self.varied.values())) * len(objectives) * seeds
        ) > _MOST_RUNS:
            raise InputError(f"that makes {count:,} runs; the limit is {_MOST_RUNS:,}")

    def settings(self) -> Record:
        return super().settings() | {
            "vary": [*map(list, self.varied.items())],
            "objectives": self.objectives,
        }

    def runs(self, stage: int, plan_of: Callable[[int], Plan]) -> list[Run]:
        """Seed by seed, so that a study that is stopped early has whole lines."""
        return [
            Run(
                {
                    **dict(zip(self.varied, values, strict=True)),
                    "objective": objective,
                    "seed": seed,
                },
                self._options(seed, objective),
            )
            for seed in range(self.seeds)
            for values in product(*self.varied.values())
            for objective in self.objectives
        ]

    def scenario(self, values: Mapping[str, Any]) -> Scenario:
        scenario = self.base
        for name in self.varied:
            scenario = FACTORS[name].apply(scenario, values[name], values["seed"])
        return scenario

    def _plotted(self) -> tuple[str, ...]:
        if "may-ride" in self.varied or any(driver.may_ride for driver in self.base.drivers):
            return _PLOTTED_FOR_CARPOOLS + ("unserved",) * bool(self.base.requests)
        return _PLOTTED

    def plots(self) -> list[PlotSpec]:
        first, *second = self.varied

        def series(row: Record) -> str:
            parts = [f"{FACTORS[name].label}: {row[name]:g}" for name in second]
            if len(self.objectives) > 1 or not parts:
                parts.append(OBJECTIVE_NAMES[row["objective"]])
            return ", ".join(parts)

        return [
            PlotSpec(
                y.replace("_", "-"), LABELS[y], first, FACTORS[first].label, y, LABELS[y], series
            )
            for y in self._plotted()
        ]
