"""The cooling schedule of the simulated annealing, and the length of its rounds."""

import time
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ..core.control import SolveControl
from .params import SearchParams

_STEPS_PER_SECOND = 30_000  # a rough rate, which only decides whether short cycles are worthwhile
_SHORTEST_CYCLE_SECONDS = 0.2
_MOST_COUNTED_STEPS = 500  # in one round, unless the requests are many
# Rounds grow with the trips, so that the work between rounds stays a small share.
_ROUND_SECONDS_PER_TRIP, _LONGEST_ROUND_SECONDS = 6e-5, 0.5


class Cycle(NamedTuple):
    """One fall of the temperature. Its ends are shares of the whole search."""

    begins: float
    ends: float
    hottest: float


class CoolingSchedule:
    """How far the search has come, and the temperature there.

    With a count of iterations the clock plays no part, so that a run repeats exactly.
    """

    def __init__(
        self,
        params: SearchParams,
        control: SolveControl,
        requests: int,
        drivers: int,
        most_seconds: float,
        *,
        has_start: bool,
    ) -> None:
        self._params, self._control, self._began = params, control, time.perf_counter()
        self._most_seconds, self._rate = most_seconds, 0.0
        self._round_seconds = max(
            params.round_seconds,
            min(_ROUND_SECONDS_PER_TRIP * (requests + drivers), _LONGEST_ROUND_SECONDS),
        )
        self._most_counted = max(_MOST_COUNTED_STEPS, requests // 2)
        self.is_counted = control.iteration_limit is not None
        self._total = params.least_steps + params.steps_per_pair * requests**2
        seconds = min(control.seconds_left, most_seconds, self._total / _STEPS_PER_SECOND)
        if control.iteration_limit is not None:
            self._total, seconds = control.iteration_limit, 0
        self.steps_done, self._round_began, self._paced = 0, self._began, 20
        self.progress = 0.0 if self._total else 1.0
        short = (end for end in params.short_cycles if end * seconds > _SHORTEST_CYCLE_SECONDS)
        cycles = params.warm_start_cycles if has_start else [(end, 1.0) for end in (*short, 1.0)]
        self._cycles = [
            Cycle(begins, ends, share * params.first_temperature)
            for (begins, _), (ends, share) in pairwise([(0.0, 0.0), *cycles])
        ]

    @property
    def cycle(self) -> Cycle:
        """The cycle that the search is in."""
        return next((each for each in self._cycles if self.progress < each.ends), self._cycles[-1])

    @property
    def phase(self) -> float:
        """How far the search is through its cycle, from 0 to 1."""
        begins, ends, _ = self.cycle
        return (self.progress - begins) / (ends - begins)

    @property
    def is_greedy(self) -> bool:
        """Whether only improving steps are accepted, as they are at the end of each cycle."""
        return self.phase >= self._params.greedy_from

    @property
    def temperature(self) -> float:
        """The temperature, as a multiple of the cost that a request adds."""
        if self.is_greedy:
            return 1e-9
        params, hottest = self._params, self.cycle.hottest
        fall = params.last_temperature / hottest
        return float(hottest * fall ** (self.phase / params.greedy_from))

    @property
    def sweep(self) -> float:
        """How often the window in which steps begin has gone round the requests."""
        return self._params.sweeps * self.progress

    @property
    def sweep_per_step(self) -> float:
        return self._params.sweeps * self._rate

    def begin_round(self) -> int:
        """Return the number of steps that each worker is to make."""
        self._round_began = time.perf_counter()
        self._steps = min(max(self._total // 50, 10), self._total - self.steps_done)
        self._steps = min(self._steps, self._most_counted if self.is_counted else self._paced)
        return self._steps

    def end_round(self, reserve: float) -> None:
        """Update the progress, leaving `reserve` seconds for the work that follows the search."""
        now, self.steps_done = time.perf_counter(), self.steps_done + self._steps
        progress, left = self.steps_done / self._total, self._control.seconds_left - reserve
        if not self.is_counted:
            spent = now - self._began
            left = min(left, self._most_seconds - spent)
            if left < inf:
                progress = max(progress, spent / (spent + left) if left > 0 else 1)
            wanted = max(min(self._round_seconds, (spent + left) / 40, left), 1e-4)
            self._paced = max(round(self._steps * min(wanted / (now - self._round_began), 3)), 1)
        progress = min(max(self.progress, progress), 1)
        self.progress, self._rate = progress, (progress - self.progress) / self._steps
