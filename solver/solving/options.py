"""The options of `solve` and `compare`, checked."""

import math
import os
from dataclasses import dataclass

from ..model import OBJECTIVES, rules

METHODS = ("insertion", "tabu")
DEFAULT_METHOD = "tabu"

# The paper's own rule for ending Tabu takes hours on a city, so a search has a limit by default.
DEFAULT_SECONDS = 60


@dataclass(frozen=True, kw_only=True)
class Options:
    objective: str = "congestion"
    method: str = DEFAULT_METHOD
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None

    def __post_init__(self) -> None:
        rules.one_of(self, "objective", OBJECTIVES)
        rules.one_of(self, "method", METHODS)
        rules.whole(self, "seed", 0, 2**63 - 1)
        if self.seconds is not None:
            if not rules.is_number(self.seconds, 0, math.inf) or self.seconds == 0:
                rules.refuse(self, "seconds", "be a number above 0")
        if self.iterations is not None:
            rules.whole(self, "iterations", 0, rules.UNLIMITED)
        if self.workers is not None:
            rules.whole(self, "workers", 1, 1024)

    @property
    def threads(self) -> int:
        return self.workers or os.cpu_count() or 1

    @property
    def time_limit(self) -> float | None:
        """A count of iterations must give the same plan on any machine, so it has no default."""
        if self.seconds is None and self.iterations is None and self.method != "insertion":
            return DEFAULT_SECONDS
        return self.seconds
