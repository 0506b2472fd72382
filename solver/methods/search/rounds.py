"""One round of steps, on all the workers at once."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import TypeVar

import numpy as np

from ...jit.arrays import Array
from .cooling import CoolingSchedule

W = TypeVar("W")


def run_round(
    pool: Executor,
    cooling: CoolingSchedule,
    workers: Sequence[W],
    make_steps: Callable[[W, int, Array], bool],
) -> None:
    """Run all workers once. Under a time limit, the first to finish ends the round.

    `make_steps` takes a worker, a count of steps and the flag that ends the round. It returns
    False if the worker had nothing to work on, which ends no round.
    """
    steps, finished = cooling.begin_round(), np.zeros(1, np.bool_)
    round_over = np.zeros(1, np.bool_) if cooling.is_counted else finished

    def work(worker: W) -> None:
        finished[0] |= make_steps(worker, steps, round_over)

    others = [pool.submit(work, worker) for worker in workers[1:]]
    work(workers[0])
    for other in others:
        other.result()
