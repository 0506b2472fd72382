"""Telling what an edit of a scenario changes in a plan from what further search changes."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from math import inf, isclose

from ..methods.core.control import SolveControl
from ..methods.core.instance import Instance
from ..methods.core.optimiser import is_better
from ..methods.core.scheduled_route import ScheduledRoute, carried, on_the_road, unserved
from ..model import Driver, Request, Rider, Route, Scenario
from .plan_builder import Candidate, PlanBuilder

Group = Hashable  # drivers and requests that no route of any version joins to others


def affected_requests(
    base: PlanBuilder, edited: PlanBuilder, start: Sequence[Route], control: SolveControl
) -> set[Rider]:
    """Return the riders whose ride, or whose best other ride, is not the same after an edit."""
    before, after = (side.adapt(start, control) for side in (base, edited))
    old, new = ({each.route.driver: each for each in side.scheduled} for side in (before, after))
    trips = _trips(base.scenario), _trips(edited.scenario)
    changed = {key for key in trips[0] | trips[1] if trips[0].get(key) != trips[1].get(key)}
    affected = {key for key in changed if key in edited.instance.riders or key.kind == "request"}
    for name, route in old.items():
        is_same = name in new and _stops(route.route) == _stops(new[name].route)
        is_same = is_same and isclose(_cost(base, route), _cost(edited, new[name]), rel_tol=1e-9)
        if not is_same or Rider("driver", name) in changed or affected & _riders(route.route):
            affected |= _riders(route.route)
    if control.interrupted or not (old and new):
        return affected
    # A driver whose own trip changes may now do better to ride, or to drive.
    for name in old.keys() & new.keys():
        if Rider("driver", name) in edited.instance.riders:
            lone = (_lone_cost(side.instance, name) for side in (base, edited))
            if not isclose(*lone, rel_tol=1e-9):
                affected.add(Rider("driver", name))
    driver_of = {rider: name for name, each in old.items() for rider in _riders(each.route)}
    costs = base.insertion_costs(before), edited.insertion_costs(after)
    for rider in control.track("Finding who is affected", edited.instance.rider_keys):
        if rider not in affected and not control.interrupted:
            was, now = (each.cheapest_other(rider, driver_of.get(rider)) for each in costs)
            if now < inf and (was == inf or now < was - 1e-6 * (abs(was) + base.instance.unit)):
                affected.add(rider)
    return affected


def reconcile(
    sides: Sequence[PlanBuilder],
    found: Sequence[Candidate],
    start: Sequence[Route],
    control: SolveControl,
    *,
    keep_start: bool,
) -> list[Candidate]:
    """Return the sides' routes without any difference that the edits do not cause.

    The routes fall into groups that exchange no riders. In each group the base, which is the first
    side, takes whichever side's routes are best for it. Every other side takes the base's unless
    its own are better. With `keep_start`, a group on which all sides then agree goes back to
    `start`.
    """
    groups = _groups([start, *(candidate.routes for candidate in found)], sides)
    starts = [side.adapt(start, control) for side in sides]
    base, others = sides[0], [sides[0].adapt(each.routes, control) for each in found[1:]]
    chosen = [_best_by_group(base, [starts[0], found[0], *others], groups)]
    for side, own, given in zip(sides[1:], found[1:], starts[1:], strict=True):
        versions = [side.adapt(chosen[0].routes, control), given, own]
        chosen.append(_best_by_group(side, versions, groups))
    if not keep_start:
        return chosen
    disputed = _differing([each.routes for each in chosen], groups)
    disputed |= _differing([start, *(each.routes for each in starts)], groups)
    return [
        side.candidate(
            [
                new if groups[Rider("driver", new.route.driver)] in disputed else old
                for new, old in zip(own.scheduled, given.scheduled, strict=True)
            ]
        )
        for side, own, given in zip(sides, chosen, starts, strict=True)
    ]


def _groups(
    versions: Iterable[Sequence[Route]], sides: Sequence[PlanBuilder]
) -> dict[Rider, Group]:
    """Find the connected components of the graph that joins drivers, riders and round trips."""
    links = [
        [Rider("driver", route.driver), *carried([route])]
        for routes in versions
        for route in routes
    ]
    for instance in (side.instance for side in sides):
        links += [[instance.rider_keys[n] for n in trips] for trips in instance.round_trips]
        links += [[Rider("driver", driver.id)] for driver in instance.drivers]
    members: dict[Rider, set[Rider]] = {}
    for first, *others in links:
        group = members.setdefault(first, {first})
        for rider in others:
            other = members.get(rider, {rider})
            if other is not group:
                group, other = sorted((group, other), key=len, reverse=True)
                group |= other
                members.update(dict.fromkeys(other | {rider}, group))
    return {member: id(group) for member, group in members.items()}


def _best_by_group(
    side: PlanBuilder, versions: Sequence[Candidate], groups: dict[Rider, Group]
) -> Candidate:
    """Take each group's routes from the version in which they cost least; the first, on a tie."""
    instance, best = side.instance, dict[Group, tuple[float, Candidate]]()
    of_driver = [groups[Rider("driver", driver.id)] for driver in instance.drivers]
    for version in versions:
        costs: dict[Group, float] = defaultdict(float, dict.fromkeys(of_driver, 0.0))
        for each in on_the_road(instance, version.scheduled):
            costs[groups[Rider("driver", each.route.driver)]] += side.route_cost(each)
        for number in unserved(instance, version.scheduled):
            taxi_cost = instance.request_array["taxi_cost"][number]
            costs[groups.get(instance.rider_keys[number])] += taxi_cost
        for group, cost in costs.items():
            if group not in best or is_better(cost, best[group][0]):
                best[group] = cost, version
    return side.candidate([best[group][1].scheduled[n] for n, group in enumerate(of_driver)])


def _differing(versions: Sequence[Sequence[Route]], groups: dict[Rider, Group]) -> set[Group]:
    """Return the groups in which some driver's stops are not the same in every version."""
    stops = [{route.driver: _stops(route) for route in routes} for routes in versions]
    return {
        groups[Rider("driver", name)]
        for name in {name for each in stops for name in each}
        if len({each.get(name, ()) for each in stops}) > 1
    }


def _stops(route: Route) -> tuple[tuple[str, Rider | None], ...]:
    return tuple((stop.kind, stop.rider) for stop in route.stops[1:-1])


def _riders(route: Route) -> set[Rider]:
    return carried([route])


def _cost(side: PlanBuilder, route: ScheduledRoute) -> float:
    return side.route_cost(route) * side.instance.unit


def _lone_cost(instance: Instance, name: str) -> float:
    number = instance.driver_number[name]
    cost = instance.lone_cost(instance.own_paths[number]) + instance.fixed_costs[number]
    return cost * instance.unit


def _trips(scenario: Scenario) -> dict[Rider, Driver | Request]:
    """Return the trips by kind and id, without what changes no plan."""
    trips: dict[Rider, Driver | Request] = {Rider("driver", d.id): d for d in scenario.drivers}
    trips |= {Rider("request", request.id): request for request in scenario.requests}
    return {key: replace(trip, attributes=None, extra={}) for key, trip in trips.items()}
