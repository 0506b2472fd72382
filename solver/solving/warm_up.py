"""Compiling the kernels, or loading them from the cache, before the clock starts."""

import gc
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..jit.cache import cache_folder, is_marked_compiled, mark_compiled
from ..methods import METHOD_BY_NAME
from ..methods.search import SEARCH
from ..methods.search.params import SearchParams
from ..model import Conditions, Driver, Edge, Node, Period, Request, Scenario, Weights
from ..model.effort import LARGE_MAP_NODES
from .params import DEFAULT_METHOD

PREPARING = "Preparing the solver (the first time only)"

_warm: set[str] = set()


_Parts = dict[str, Callable[[], object]]  # sets of kernels, each with a way to reach them


def _all_parts(method: str, with_periods: bool) -> _Parts:
    """Periods take their own compiled copy of a method, which no other scenario waits for."""
    with_periods &= "scenario.periods" in METHOD_BY_NAME[method].keys
    name = f"{method}-periods" if with_periods else method
    parts: _Parts = {name: partial(_run_method, method, with_periods), "large-maps": _use_hierarchy}
    if name == SEARCH.name:
        parts["tight-fleets"] = _use_fleet_search
    return parts


def _parts(method: str, scenario: Scenario | None) -> _Parts:
    """Return the parts that a scenario needs, or all that one without periods may."""
    parts = _all_parts(method, scenario is not None and _follows_clock(scenario))
    if scenario is not None and len(scenario.nodes) < LARGE_MAP_NODES:
        del parts["large-maps"]
    if scenario is not None and scenario.rider_count <= SearchParams.full_evaluation_up_to:
        parts.pop("tight-fleets", None)
    return parts


def _follows_clock(scenario: Scenario) -> bool:
    if not scenario.periods:
        return False
    from ..paths import follows_clock  # Late, as Numba is slow to import.

    return follows_clock(scenario)


def _are_compiled(parts: _Parts) -> bool:
    return all(name in _warm or is_marked_compiled(name) for name in parts)


def is_compiled(method: str, scenario: Scenario | None = None) -> bool:
    """Return whether `warm_up` will be quick."""
    return _are_compiled(_parts(method, scenario))


def warm_up(method: str, scenario: Scenario | None = None) -> None:
    """Call each kernel that a method needs for this scenario, or for any without periods.

    It does so on this thread, as a new one's stack may be too small to compile.
    """
    _reach(_parts(method, scenario))


def _reach(parts: _Parts) -> None:
    for name, reach in parts.items():
        if name not in _warm:
            collecting = gc.isenabled()
            gc.disable()  # Numba makes many objects and drops few; collecting adds a fifth.
            try:
                reach()
            finally:
                if collecting:
                    gc.enable()
            _warm.add(name)
            mark_compiled(name)


def _small_scenario(*, with_limit: bool = False) -> Scenario:
    return Scenario(
        nodes=(Node("a", 0, 0), Node("b", 1, 0)),
        edges=(Edge("ab", "a", "b", 1, 1),),
        drivers=(Driver("d1", "a", "b"), Driver("d2", "a", "b")),
        # The last one's limit, which a bound ignores, leaves the proof a gap to close.
        requests=(
            Request("r", "a", "b"),
            Request("s", "b", "a", max_ride_minutes=0.5 if with_limit else None),
        ),
    )


def _run_method(name: str, with_periods: bool) -> None:
    from ..methods.core.control import SolveControl
    from .plan_builder import PlanBuilder

    method, control = METHOD_BY_NAME[name], SolveControl(iterations=1)
    scenario = _small_scenario(with_limit="request.max_ride_minutes" in method.keys)
    if with_periods:
        edges = [replace(e, by_period={"p": Conditions(minutes=2)}) for e in scenario.edges]
        scenario = replace(scenario, edges=tuple(edges), periods=(Period("p", 1, 2),))
    PlanBuilder(scenario, "congestion", method, control).search(control)


def _use_fleet_search() -> None:
    from ..methods.core.control import SolveControl
    from .plan_builder import PlanBuilder

    # Where only km count, the fleet search runs even though everybody rides.
    riders = range(SearchParams.full_evaluation_up_to + 1)
    requests = tuple(Request(f"r{number}", "a", "b") for number in riders)
    scenario = replace(_small_scenario(), requests=requests, weights=Weights(ride_time=0))
    control = SolveControl(iterations=100)
    PlanBuilder(scenario, "congestion", SEARCH, control).search(control)


def _use_hierarchy() -> None:
    from ..paths import SHORTEST, RoadMap
    from ..paths.hub_labels import hub_labels

    road_map = RoadMap(_small_scenario())
    if hierarchy := road_map.hierarchy:
        metric = hierarchy.metric(road_map.arc_measures(1), SHORTEST, 0.0)
        hierarchy.arcs(metric, 0, 1)
        hierarchy.least_costs(metric, 0, backward=False)
        hub_labels(hierarchy, [metric], hierarchy.sources, map)


def warm_up_all(method: str, with_periods: bool) -> None:
    """Do as `warm_up`, for any scenario with periods or for any without."""
    _reach(_all_parts(method, with_periods))


def start_compiler(
    method: str = DEFAULT_METHOD, with_periods: bool = False
) -> subprocess.Popen[bytes] | None:
    """Fill the cache from another process. None if there is no need, or no cache.

    A thread that compiles holds the GIL for much of the time and cannot be stopped; a process
    leaves a window responsive, and can be killed.
    """
    if _are_compiled(_all_parts(method, with_periods)) or cache_folder() is None:
        return None
    code = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import warm_up_all; "
    code += f"warm_up_all({method!r}, {with_periods})"
    quiet = subprocess.DEVNULL
    try:
        command = [sys.executable, "-c", code]
        return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError:
        return None
