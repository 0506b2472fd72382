"""Running a method on a scenario, and building a whole plan from its routes."""

from collections.abc import Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from functools import cached_property, partial
from math import inf
from typing import NamedTuple

from ..analysis import RouteSimulator
from ..analysis.reasons import NOT_EXPLAINED, TaxiReasons, stranded_reason, timed_stranded_reason
from ..analysis.route_rules import route_breaches
from ..jit.arrays import Array
from ..methods import Method
from ..methods.core.control import SolveControl
from ..methods.core.insertion_costs import InsertionCosts
from ..methods.core.instance import Instance
from ..methods.core.optimiser import InvalidBoundError, is_better
from ..methods.core.scheduled_route import (
    ScheduledRoute,
    on_the_road,
    route_cost,
    total_cost,
    unserved,
)
from ..methods.core.solution import StopOrders
from ..methods.core.warm_start import stop_orders, within_carpool_rules
from ..model import Plan, Route, Scenario, Stranded, Totals, Unserved
from ..model.objective import minimised, round_cost, with_cost
from .late_starts import with_late_starts

_LAYING_OUT = "Laying out the routes"
_STILL_SEARCHING = "The search has found it no place so far."
_SECONDS_AFTER_STOP = 0.08  # for explaining taxis


class Candidate(NamedTuple):
    """A route for every driver who is not stranded, which may become the plan.

    A car that stays at home has the route that it would drive alone.
    """

    scheduled: list[ScheduledRoute]
    cost: float  # under the objective, in the instance's units

    @property
    def routes(self) -> tuple[Route, ...]:
        return tuple(each.route for each in self.scheduled)


class PlanBuilder:
    """Keeps the best routes so far for one scenario, under one objective and by one method."""

    def __init__(
        self, scenario: Scenario, objective: str, method: Method, control: SolveControl
    ) -> None:
        self.scenario, self._objective, self._method = scenario, objective, method
        self.instance = Instance(scenario, objective, control)
        self._optimiser = method.new_optimiser(self.instance, control)
        self.best = Candidate([], inf)
        self.unfinished: str | None = None  # as in `Plan`, of the last search that counts

    def search(self, control: SolveControl, start: Sequence[Route] | None = None) -> None:
        """Run the method, and keep its routes if they are the best so far."""
        self._keep(self.attempt(control, start))

    def consider(self, routes: Sequence[Route], control: SolveControl) -> bool:
        """Take another plan's routes if they are better, and say whether they were."""
        return self._keep(self.adapt(routes, control))

    def attempt(self, control: SolveControl, start: Sequence[Route] | None = None) -> Candidate:
        """Run the method and return its routes, or the `start` if it does not beat that."""
        control.cost_unit = self.instance.unit
        given = None if start is None else self.adapt(start, control)
        orders = None if start is None else stop_orders(self.instance, start)
        orders = self._optimiser.search(control, orders)
        is_improving = control.is_improving or bool(self.instance.untried and control.stopped)
        self.unfinished = "stopped" if control.interrupted else "improving" * is_improving or None
        found = self.candidate(self._schedule(orders, control))
        if given and not is_better(found.cost, given.cost):
            found = given
        control.found(found.cost)
        return found

    def adapt(self, routes: Sequence[Route], control: SolveControl) -> Candidate:
        """Return another plan's routes as they would be in this scenario.

        A route keeps its own roads and times where the method's would be late or cost more. One
        that works neither way loses its riders.
        """
        instance, optimiser, (simulator, closed) = self.instance, self._optimiser, self._checker
        given = {route.driver: route for route in routes}

        def best_way(task: tuple[int, Array]) -> ScheduledRoute:
            driver, order = task
            ways, route = [], given.get(instance.drivers[driver].id)
            if route and len(route.stops) == len(order):
                if not any(route_breaches(route, simulator, closed)):
                    trip = simulator.trace(route)
                    ways.append(ScheduledRoute(route, trip.ride_minutes, trip.km, trip.toll))
            # Finding new legs takes time, and a caller who has said stop is waiting.
            if not (ways and control.interrupted) and optimiser.order_cost(driver, order) < inf:
                ways.insert(0, optimiser.schedule(driver, order))
            return min(ways or [optimiser.schedule(driver, order[[0, -1]])], key=self.route_cost)

        tasks = list(enumerate(stop_orders(instance, routes)))
        scheduled = control.map(_LAYING_OUT, best_way, tasks, parallel=False)
        while instance.round_trips:  # A route that lost its riders may have been their way home.
            orders = stop_orders(instance, [each.route for each in scheduled])
            tasks = [(n, o) for n, o in enumerate(orders) if len(o) < len(scheduled[n].route.stops)]
            if not tasks:
                break
            for task in tasks:
                scheduled[task[0]] = best_way(task)
        return self.candidate(scheduled)

    def candidate(self, scheduled: list[ScheduledRoute]) -> Candidate:
        """Return these routes with their cost."""
        return Candidate(scheduled, total_cost(self.instance, scheduled))

    def route_cost(self, route: ScheduledRoute) -> float:
        """Return one route's cost under the objective, in the instance's units."""
        return route_cost(self.instance, route)

    def insertion_costs(self, candidate: Candidate) -> InsertionCosts:
        """Prepare to cost one more request in a candidate's routes."""
        costs = list(map(self.route_cost, candidate.scheduled))
        return self._optimiser.insertion_costs(stop_orders(self.instance, candidate.routes), costs)

    def draft(self, orders: StopOrders, control: SolveControl) -> Plan:
        """Return a valid plan from a search that is still running, without its taxis' reasons."""
        optimiser, scheduled = self._optimiser, list[ScheduledRoute]()
        while len(scheduled) < len(orders):
            scheduled, kept = [], list(orders)
            for driver, order in enumerate(orders):
                if control.stopped:
                    raise CancelledError
                if optimiser.is_drivable(driver, order):
                    scheduled.append(optimiser.schedule(driver, order))
                else:
                    kept[driver] = order[[0, -1]]
            if len(scheduled) < len(orders):
                orders = within_carpool_rules(self.instance, kept)
        return self.outline(scheduled, control.seed)

    def outline(self, scheduled: list[ScheduledRoute], seed: int = 0) -> Plan:
        """Return these routes as a valid plan, without its taxis' reasons."""
        reasons = [_STILL_SEARCHING] * len(unserved(self.instance, scheduled))
        return self._plan(scheduled, reasons, seed)

    def plan(self, control: SolveControl) -> Plan:
        """Return the best routes as a plan, with a reason for each taxi and what is proven."""
        instance, best = self.instance, self.best.scheduled
        reasons = TaxiReasons(
            self.scenario,
            instance.road_map,
            instance.drivers,
            partial(self.insertion_costs, self.best),
            why_missed=self._optimiser.why_missed,
            by_length=instance.by_length,
            timed_map=instance.router.map if instance.router else None,
        )
        sentences, began = [], control.elapsed
        for number in control.track("Explaining the taxis", unserved(instance, best)):
            tried = number not in instance.untried
            if tried and control.interrupted and control.elapsed > began + _SECONDS_AFTER_STOP:
                sentences.append(NOT_EXPLAINED)
            else:
                sentences.append(reasons.reason(self.scenario.requests[number], tried=tried))
        plan = self._with_proof(self._plan(best, sentences, control.seed))
        plan = with_late_starts(self.scenario, plan)
        return replace(plan, unfinished=self.unfinished if plan.status == "feasible" else None)

    @cached_property
    def _checker(self) -> tuple[RouteSimulator, set[str]]:
        closed = {node.id for node in self.scenario.nodes if not node.through}
        return RouteSimulator(self.scenario), closed

    def _with_proof(self, plan: Plan) -> Plan:
        """Add the method's status and lower bound, after holding the bound against the routes."""
        instance, (status, bound) = self.instance, self._optimiser.proof
        if bound is not None and self._undercuts(self.best.scheduled, bound):
            # The checker lets times be rounded a little, and the methods do not. So a given start
            # can beat a true bound, but the method's own version of it never may.
            orders = list(enumerate(stop_orders(instance, self.best.routes)))
            if all(self._optimiser.order_cost(*each) < inf for each in orders):
                own = [self._optimiser.schedule(*each) for each in orders]
                if self._undercuts(own, bound):
                    cost = total_cost(instance, own, with_ties=False)
                    raise InvalidBoundError(bound * instance.unit, cost * instance.unit)
            return plan
        if status == "optimal":
            bound = minimised(self.scenario, plan) / instance.unit
        lower_bound = bound and round_cost(bound * instance.unit, instance.unit)
        return replace(plan, status=status, lower_bound=lower_bound)

    def _undercuts(self, routes: list[ScheduledRoute], bound: float) -> bool:
        return total_cost(self.instance, routes, with_ties=False) < bound

    def _schedule(self, orders: StopOrders, control: SolveControl) -> list[ScheduledRoute]:
        tasks, schedule = list(enumerate(orders)), self._optimiser.schedule
        return control.map(
            _LAYING_OUT, lambda task: schedule(*task), tasks, self.instance.road_map.is_large
        )

    def _plan(self, scheduled: list[ScheduledRoute], reasons: list[str], seed: int) -> Plan:
        scenario = self.scenario
        left = (scenario.requests[number].id for number in unserved(self.instance, scheduled))
        scheduled, later = on_the_road(self.instance, scheduled), self.instance.is_version_2
        totals = Totals(
            ride_minutes=round(sum(each.ride_minutes for each in scheduled), 9),
            km=round(sum(each.km for each in scheduled), 9),
            toll=round(sum(each.toll for each in scheduled), 9),
            unserved=len(reasons),
            cost=0,
            driver_minutes=round(sum(e.driver_minutes for e in scheduled), 9) if later else None,
            cars=len(scheduled) if later else None,
        )
        plan = Plan(
            objective=self._objective,
            method=self._method.name,
            seed=seed,
            status="feasible",
            totals=totals,
            routes=tuple(each.route for each in scheduled),
            unserved=tuple(map(Unserved, left, reasons)),
            stranded=self._stranded,
        )
        return with_cost(scenario, plan)

    @cached_property
    def _stranded(self) -> tuple[Stranded, ...]:
        instance, periods = self.instance, self.scenario.periods
        reason = partial(stranded_reason, instance.road_map)
        if instance.router:
            reason = partial(timed_stranded_reason, instance.router.map, periods)
        return tuple(Stranded(driver.id, reason(driver)) for driver in instance.stranded)

    def _keep(self, candidate: Candidate) -> bool:
        if better := self.best.cost == inf or is_better(candidate.cost, self.best.cost):
            self.best = candidate
        return better
