"""Runs a study, or what is left of it."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from typing import Any, NamedTuple

from ..model import InputError
from ..solving import DEFAULT_METHOD, PREPARING, Compilation, parts_for
from .folder import StudyFolder
from .pools import DaskPool, LocalPool, Pool
from .study import Record, Run, Study


class StudyProgress(NamedTuple):
    """How far a running study has got."""

    rows: list[Record]  # those done, by their number
    total: int
    seconds_left: float | None = None
    waiting: str = ""  # for what

    @property
    def text(self) -> str:
        left = "" if self.seconds_left is None else f", {duration_text(self.seconds_left)} left"
        return self.waiting or f"{len(self.rows):,} of {self.total:,} runs done{left}"


def duration_text(seconds: float) -> str:
    """Word a rough duration, such as "about 3 minutes"."""
    if seconds < 55:
        return f"about {max(5 * round(seconds / 5), 5)} seconds"
    if seconds < 5400:
        return "about a minute" if seconds < 90 else f"about {seconds / 60:.0f} minutes"
    return f"about {seconds / 3600:.1f} hours"


def run_study(
    study: Study,
    folder: StudyFolder,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    stop: Callable[[], bool] = lambda: False,
    progress: Callable[[StudyProgress], object] = lambda _: None,
) -> tuple[list[Record], bool]:
    """Execute the runs that the folder lacks. Return the rows done, and whether that is all."""
    size = workers or os.cpu_count() or 1
    pool: Pool = DaskPool(study, scheduler) if scheduler else LocalPool(study, size)
    rows: dict[int, Record] = {}
    runs: list[Run] = []

    def report(seconds_left: float | None = None, waiting: str = "") -> None:
        total = len(runs) if stage == study.stages - 1 else study.estimate()[0]
        progress(StudyProgress([rows[n] for n in sorted(rows)], total, seconds_left, waiting))

    with closing(pool):
        for stage in range(study.stages):
            first, runs = len(runs), runs + study.runs(stage, folder.plan)
            rows |= {n: row for n in range(first, len(runs)) if (row := folder.row(n, runs[n]))}
            left = {n: runs[n] for n in range(first, len(runs)) if n not in rows}
            report()
            if not scheduler:
                _compile(study, left, stop, report)
            for done in _execute(study, left, pool, folder, stop, report):
                rows[done["run"]] = done
            if len(rows) < len(runs):
                return [rows[n] for n in sorted(rows)], False
    return [rows[n] for n in sorted(rows)], True


def _compile(
    study: Study, runs: dict[int, Run], stop: Callable[[], bool], report: Callable[..., None]
) -> None:
    """Once, rather than in every process, and in a way that a stop can end."""
    ends = [*runs.values()][:1] + [*runs.values()][1:][-1:]
    scenarios = [study.scenario(run.values) for run in ends]
    methods = sorted({run.options.get("method", DEFAULT_METHOD) for run in runs.values()})
    compilation = Compilation(
        part for method in methods for each in scenarios for part in parts_for(method, each)
    )
    try:
        while compilation.is_running and not stop():
            report(waiting=PREPARING)
            time.sleep(0.1)
    finally:
        compilation.kill()


def _execute(
    study: Study,
    runs: dict[int, Run],
    pool: Pool,
    folder: StudyFolder,
    stop: Callable[[], bool],
    report: Callable[..., None],
) -> Iterator[Record]:
    """Only a few runs are handed out ahead, so that a large study takes little memory."""
    queue, running = deque(runs), dict[Any, int]()
    began, spent, ahead = time.monotonic(), 0.0, sum(map(study.seconds_for, runs.values()))
    while (queue or running) and not stop():
        size = pool.size
        try:
            while queue and len(running) < 2 * size + 1:
                run = runs[queue[0]]
                start = None if run.start is None else folder.plan(run.start)
                running[pool.submit(run, start)] = queue.popleft()
            for future in pool.finished(running):
                number = running.pop(future)
                yield folder.save_run(number, *future.result())
                share = study.seconds_for(runs[number])
                spent, ahead = spent + share, ahead - share
        except BrokenProcessPool:
            raise InputError(
                "a worker was killed, perhaps for want of memory; run the study again to resume"
            ) from None
        left = (time.monotonic() - began) * ahead / spent if spent and running else None
        report(left, "" if size else "Waiting for a worker to join the scheduler")
