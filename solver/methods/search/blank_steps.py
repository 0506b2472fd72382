"""Calling the kernels that make the search's steps on no problem at all, to have them compiled.

They take the longest to compile, and a real search reaches them last. With blank arrays of the
right types, another process can begin on them at once. A test holds the types against a search's.
"""

from typing import Any

import numpy as np

from ...jit.arrays import Array
from ...jit.heap import QUEUED
from ..core.instance import DRIVER, STOP
from ..core.kernels.least_ride_time import CONSTRAINT
from .fleet_worker import FleetWorker
from .instance import SEARCH_REQUEST
from .kernels import arrays
from .kernels.annealing import AnnealingParams, BestSolution, anneal
from .kernels.fastest_routes import LEG, FastestData
from .kernels.fleet_steps import StepParams
from .kernels.known_bounds import KNOWN_BOUND
from .kernels.nearest import find_nearest
from .kernels.ruin import RuinParams
from .legs import blank_tables
from .variants import Variant


def _blank(dtype: Any, dimensions: int = 1) -> Array:
    return np.zeros((1,) * dimensions, dtype)


_NUMBERS, _STOPS, _FLAG = _blank(np.int64), _blank(np.int32), _blank(np.bool_)
_LISTS, _RANKS = _blank(np.int32, 2), _blank(np.float64, 2)
_TRIPS = _blank(STOP), _blank(SEARCH_REQUEST), _blank(DRIVER)


def reach_annealing(variant: Variant) -> None:
    """Make no steps of the annealing. The variant must not be the one for periods."""
    flag = None if variant is Variant.PLAIN else False
    data = arrays.ProblemData(
        blank_tables(_NUMBERS, 0.0, 0.0)._replace(has_labels=flag),
        *_TRIPS,
        reassignment_penalty=0.0,
        has_limits=flag,
        has_carpools=flag,
        has_round_trips=flag,
        has_lists=flag,
        full_evaluation=False,
        legs_at_once=0,
        most_trials=0,
        detours_add_time=True,
    )
    records = arrays.SLOT, arrays.ROUTE, arrays.ASSIGNMENT
    solution = arrays.SolutionArrays._make([*map(_blank, records), _NUMBERS])
    lists = arrays.CandidateLists(_LISTS, _LISTS, _LISTS, 0, 0, 0, 0, 0, _NUMBERS, _NUMBERS)
    nobody, pending = _NUMBERS[:0], _blank(arrays.PENDING_REQUEST)
    state = arrays.WorkerState(0, nobody, nobody, nobody, pending, nobody, solution, lists)
    visits, constraints, counters = map(_blank, (arrays.ROUTED_VISIT, CONSTRAINT, arrays.COUNTERS))
    known = _blank(KNOWN_BOUND, 2)
    scratch = arrays.Scratch(visits, constraints, _STOPS, _STOPS, counters, _FLAG, _FLAG, known)
    annealing = AnnealingParams(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, _RANKS)
    ruin, best = RuinParams(_LISTS, _LISTS, 0, 0, 0.0, 0), BestSolution(_STOPS, _NUMBERS)
    anneal(data, solution, state, scratch, annealing, ruin, best, 0, _FLAG)


def reach_fleet_search() -> None:
    """Make no steps of the fleet search."""
    single = _blank(np.float32)
    data = FastestData(
        _blank(LEG), single, single, single, single, _NUMBERS, 1, *_TRIPS, 0.0, False
    )
    worker = FleetWorker(data, _NUMBERS[:0], 1, [0])
    worker.load([_STOPS])
    params = StepParams(_LISTS, _LISTS, _RANKS, 0, 0, 0, 0, 0, 0.0, 0.0, 0.0, 0.0, 0.0)
    worker.run(params, 0, _FLAG, _FLAG)


def reach_neighbour_search() -> None:
    """Find the neighbours of no query."""
    table, blocks = _blank(np.float32, 2), _blank(np.float32, 3)
    given = blocks, table, _blank(np.int64, 2), _NUMBERS, table[:0], 0
    find_nearest(*given, table, np.zeros((2, 1), QUEUED), _LISTS)
