"""Compiling the kernels, or loading them from the cache, before the clock starts.

The kernels come in named *parts*. A scenario waits only for the parts that it needs.
"""

import gc
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from ..jit.cache import is_marked_compiled, mark_compiled
from ..methods import METHOD_BY_NAME
from ..methods.core.method import Method
from ..methods.exact import EXACT
from ..methods.search import SEARCH
from ..methods.search.params import SearchParams
from ..methods.search.variants import Variant, may_search_by_landmarks, variant_of
from ..model import Conditions, Driver, Edge, Node, Period, Request, Scenario
from ..model.effort import LARGE_MAP_NODES

PREPARING = "Preparing the solver (the first time only)"

_warm: set[str] = set()


def parts_for(method: str, scenario: Scenario) -> list[str]:
    """Return the parts that a method may need for this scenario, the slowest to compile first."""
    parts = ["large-maps"] * (len(scenario.nodes) >= LARGE_MAP_NODES)
    params = SearchParams()
    if method in (SEARCH.name, EXACT.name) and may_search_by_landmarks(scenario, params):
        parts.append("many-trips")
    if method != SEARCH.name:
        return [method, *parts]
    variant = variant_of(scenario, params)
    if variant is Variant.PERIODS:
        return [f"{method}-{variant}", *parts]
    has_fixed_fleet = not any(each.may_ride or each.optional for each in scenario.drivers)
    if has_fixed_fleet and scenario.rider_count > params.full_evaluation_up_to:
        parts.append("tight-fleets")
    return [f"annealing-{variant}", f"{method}-{variant}", *parts]


def is_compiled(part: str) -> bool:
    """Return whether a part can be loaded quickly."""
    return part in _warm or is_marked_compiled(part)


def warm_up(parts: Iterable[str]) -> None:
    """Call each kernel of these parts, on this thread: a new one's stack may be too small."""
    for name in parts:
        if name not in _warm:
            collecting = gc.isenabled()
            gc.disable()  # Numba makes many objects and drops few; collecting adds a fifth.
            try:
                PARTS[name]()
                mark_compiled(name)
            finally:
                if collecting:
                    gc.enable()
            _warm.add(name)


def _small_scenario(variant: Variant = Variant.PLAIN) -> Scenario:
    is_timed = variant is Variant.PERIODS
    edge = Edge("ab", "a", "b", 1, 1)
    limit = None if variant is Variant.PLAIN else 0.5
    return Scenario(
        nodes=(Node("a", 0, 0), Node("b", 1, 0)),
        edges=(replace(edge, by_period={"p": Conditions(minutes=2)}) if is_timed else edge,),
        drivers=(Driver("d1", "a", "b"), Driver("d2", "a", "b")),
        # The last one's limit, which a bound ignores, leaves a proof a gap to close.
        requests=(Request("r", "a", "b"), Request("s", "b", "a", max_ride_minutes=limit)),
        periods=(Period("p", 1, 2),) * is_timed,
    )


def _run(method: Method, scenario: Scenario, iterations: int) -> None:
    from ..methods.core.control import SolveControl
    from .plan_builder import PlanBuilder

    control = SolveControl(iterations=iterations)
    PlanBuilder(scenario, "congestion", method, control).search(control)


def _run_search(variant: Variant) -> None:
    """Without periods, make no step: the annealing is a part that another process can compile."""
    _run(SEARCH, _small_scenario(variant), iterations=int(variant is Variant.PERIODS))


def _run_other(name: str) -> None:
    method = METHOD_BY_NAME[name]
    has_limits = "request.max_ride_minutes" in method.keys
    _run(method, _small_scenario(Variant.GENERAL if has_limits else Variant.PLAIN), iterations=1)


def _use_annealing(variant: Variant) -> None:
    from ..methods.search.blank_steps import reach_annealing

    reach_annealing(variant)


def _use_fleet_search() -> None:
    from ..methods.search.blank_steps import reach_fleet_search

    reach_fleet_search()


def _use_neighbour_search() -> None:
    from ..methods.search.blank_steps import reach_neighbour_search

    reach_neighbour_search()


def _use_hierarchy() -> None:
    from ..paths import SHORTEST, RoadMap
    from ..paths.hub_labels import hub_labels

    road_map = RoadMap(_small_scenario())
    if hierarchy := road_map.hierarchy:
        metric = hierarchy.metric(road_map.arc_measures(1), SHORTEST, 0.0)
        hierarchy.arcs(metric, 0, 1)
        hierarchy.least_costs(metric, 0, backward=False)
        hub_labels(hierarchy, [metric], hierarchy.sources, map)


# Each part with a way to reach its kernels. Those that planners need most often come first.
PARTS: dict[str, Callable[[], None]] = {
    "annealing-plain": partial(_use_annealing, Variant.PLAIN),
    "search-plain": partial(_run_search, Variant.PLAIN),
    "tight-fleets": _use_fleet_search,
    "annealing-general": partial(_use_annealing, Variant.GENERAL),
    "search-general": partial(_run_search, Variant.GENERAL),
    "many-trips": _use_neighbour_search,
    "large-maps": _use_hierarchy,
    "search-periods": partial(_run_search, Variant.PERIODS),
    **{name: partial(_run_other, name) for name in METHOD_BY_NAME if name != SEARCH.name},
}
