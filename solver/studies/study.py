"""Defines what every study is: runs in stages, and plots of their rows."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..analysis import measure
from ..methods import PathCache
from ..model import Plan, Scenario
from ..solving import solve

Record = dict[str, Any]

LABELS = {
    "cost": "Cost",
    "cost_per_request": "Cost per request",
    "ride_minutes": "Ride time (min)",
    "km": "Distance driven (km)",
    "toll": "Tolls",
    "cars_removed": "Cars removed",
    "km_saved": "Distance saved (km)",
    "unserved": "Requests by taxi",
    "distance_ratio": "Distance ratio",
    "distance_ratio_variance": "Variance of the distance ratio",
    "ride_time_ratio": "Ride time ratio",
    "seconds": "Seconds to solve",
}


class Run(NamedTuple):
    """One solve of a study. Its `values` open its row, and say which scenario it solves."""

    values: Record
    options: Record  # of `solve`
    start: int | None = None  # the earlier run whose plan it starts from


class PlotSpec(NamedTuple):
    """Says which columns of a study's rows make one chart."""

    name: str  # of its files
    title: str
    x: str
    x_label: str
    y: str
    y_label: str
    series: Callable[[Record], str | None]  # a row's line, or None to leave it out
    is_joined: bool = True


class Study(ABC):
    """The base of all studies. It is sent to other processes, so it must be picklable."""

    name = ""
    stages = 1
    groups: tuple[str, ...] = ()  # the values that set apart a row of the summary

    @abstractmethod
    def settings(self) -> Record:
        """All that its runs depend on, as JSON."""

    @abstractmethod
    def runs(self, stage: int, plan_of: Callable[[int], Plan]) -> list[Run]:
        """Runs are numbered from 0, on through the stages. Those of earlier stages have plans."""

    @abstractmethod
    def scenario(self, values: Mapping[str, Any]) -> Scenario: ...

    @abstractmethod
    def plots(self) -> list[PlotSpec]: ...

    def estimate(self) -> tuple[int, float]:
        """About how many runs, and how many seconds on one core."""
        runs = self.runs(0, _no_plan)
        return len(runs), sum(map(self.seconds_for, runs))

    @abstractmethod
    def seconds_for(self, run: Run) -> float: ...

    def derived(self, rows: Sequence[Record]) -> list[Record]:
        """The rows so far, with the columns that compare one with another."""
        return list(rows)

    def warnings(self, rows: Sequence[Record]) -> list[str]:
        """Say what a reader of the results must know, such as that runs were cut short."""
        cut = sum(row["hit_time_limit"] for row in rows)
        return [f"{cut:,} of {len(rows):,} runs hit their time limit."] if cut else []

    def findings(self, rows: Sequence[Record]) -> list[str]:
        return []


def _no_plan(number: int) -> Plan:
    raise LookupError(number)


def execute_run(
    study: Study,
    run: Run,
    start: Plan | None,
    stop: Callable[[], bool] | None = None,
    cache: PathCache | None = None,
) -> tuple[Record, Plan]:
    """Solve one run and return its row and plan. One thread gives the same plan anywhere."""
    scenario = study.scenario(run.values)
    plan = solve(scenario, workers=1, start=start, stop=stop, cache=cache, **run.options)
    totals, measures, limit = plan.totals, measure(scenario, plan), run.options.get("seconds")
    row = {key: getattr(totals, key) for key in ("cost", "ride_minutes", "km", "toll", "unserved")}
    row |= {key: getattr(measures, key) for key in measures.__slots__}
    # Tabu ends its first phase at 95% of the limit, and so may finish just within it.
    is_cut = limit is not None and plan.status == "feasible" and plan.seconds >= 0.95 * limit
    about = {"status": plan.status, "hit_time_limit": is_cut, "seconds": plan.seconds}
    return run.values | row | about, plan
