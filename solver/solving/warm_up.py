"""Compiling the kernels, or loading them from the cache, before the clock starts."""

import gc
import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..jit.cache import cache_folder, is_marked_compiled, mark_compiled
from ..methods import METHOD_BY_NAME
from ..model import Conditions, Driver, Edge, Node, Period, Request, Scenario
from ..model.effort import LARGE_MAP_NODES
from .params import DEFAULT_METHOD

PREPARING = "Preparing the solver (the first time only)"

_warm: set[str] = set()


def _parts(method: str, scenario: Scenario | None) -> dict[str, Callable[[], object]]:
    """Return the sets of kernels that a scenario needs, or all, each with a way to reach them.

    Those for periods take as long again to compile, so only a scenario can ask for them.
    """
    parts: dict[str, Callable[[], object]] = {method: partial(_run_method, method)}
    if scenario and scenario.periods and _follows_clock(scenario):
        parts = {f"{method}-periods": partial(_run_method, method, with_periods=True)}
    if scenario is None or len(scenario.nodes) >= LARGE_MAP_NODES:
        parts["large-maps"] = _use_hierarchy
    return parts


def _follows_clock(scenario: Scenario) -> bool:
    from ..paths import follows_clock

    return follows_clock(scenario)


def is_compiled(method: str, scenario: Scenario | None = None) -> bool:
    """Return whether `warm_up` will be quick."""
    return all(name in _warm or is_marked_compiled(name) for name in _parts(method, scenario))


def warm_up(method: str, scenario: Scenario | None = None) -> None:
    """Call each kernel that a method needs for this scenario, or for any.

    It does so on this thread, as a new one's stack may be too small to compile.
    """
    for name, reach in _parts(method, scenario).items():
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


def _run_method(name: str, *, with_periods: bool = False) -> None:
    from ..methods.core.control import SolveControl
    from .plan_builder import PlanBuilder

    method, control = METHOD_BY_NAME[name], SolveControl(iterations=1)
    scenario = _small_scenario(with_limit="request.max_ride_minutes" in method.keys)
    if with_periods:
        edges = [replace(e, by_period={"p": Conditions(minutes=2)}) for e in scenario.edges]
        scenario = replace(scenario, edges=tuple(edges), periods=(Period("p", 1, 2),))
    PlanBuilder(scenario, "congestion", method, control).search(control)


def _use_hierarchy() -> None:
    from ..paths import SHORTEST, RoadMap
    from ..paths.hub_labels import hub_labels

    road_map = RoadMap(_small_scenario())
    if hierarchy := road_map.hierarchy:
        metric = hierarchy.metric(road_map.arc_measures(1), SHORTEST, 0.0)
        hierarchy.arcs(metric, 0, 1)
        hierarchy.least_costs(metric, 0, backward=False)
        hub_labels(hierarchy, [metric], hierarchy.sources, map)


def start_compiler(method: str = DEFAULT_METHOD) -> subprocess.Popen[bytes] | None:
    """Fill the cache from another process. None if there is no need, or no cache.

    A thread that compiles holds the GIL for much of the time and cannot be stopped; a process
    leaves a window responsive, and can be killed.
    """
    if is_compiled(method) or cache_folder() is None:
        return None
    code = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import warm_up; "
    code += f"warm_up({method!r})"
    quiet = subprocess.DEVNULL
    try:
        command = [sys.executable, "-c", code]
        return subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
    except OSError:
        return None
