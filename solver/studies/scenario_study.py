"""Defines the base of the studies of a planner's own scenario."""

import hashlib

from ..files.scenario_json import scenario_text
from ..model import InputError, Scenario, validation
from .study import Record, Run, Study


class ScenarioStudy(Study):
    """A study of variations on one scenario.

    Searches are counted in steps, not seconds, so that every machine gives the same rows.
    """

    def __init__(
        self,
        base: Scenario,
        seeds: int,
        iterations: int | None,
        quick: bool,
        *,
        all_may_ride: bool = False,
    ) -> None:
        """`all_may_ride` says that the study itself lets drivers ride."""
        riders = len(base.requests) + sum(d.may_ride or all_may_ride for d in base.drivers)
        if not (base.drivers and riders):
            raise InputError(
                "a study needs a scenario with drivers and requests, or with drivers who may ride"
            )
        usual = max(200 * riders, 20_000) // (10 if quick else 1)
        self.base, self.seeds, self.iterations = (
            base,
            seeds,
            usual if iterations is None else iterations,
        )
        validation.whole(self, "seeds", 1, 1000)
        validation.whole(self, "iterations", 1, validation.UNLIMITED)

    def settings(self) -> Record:
        digest = hashlib.sha256(scenario_text(self.base).encode(errors="replace")).hexdigest()
        return {"scenario": digest, "seeds": self.seeds, "iterations": self.iterations}

    def seconds_for(self, run: Run) -> float:
        trips, roads = len(self.base.requests) + len(self.base.drivers), len(self.base.edges)
        return 0.05 + self.iterations * (2e-5 + 5e-8 * trips) + 8e-7 * trips * roads

    def _options(self, seed: int, objective: str = "congestion") -> Record:
        return {"objective": objective, "iterations": self.iterations, "seed": seed}
