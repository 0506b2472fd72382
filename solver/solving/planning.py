"""From a scenario, through a method, to a whole plan."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

import numpy as np

from ..analysis import Tracer
from ..analysis.reasons import TaxiReasons, stranded_reason
from ..analysis.route_rules import route_breaches
from ..methods import BY_NAME, Control, Driven, Instance, Quotes, drive, stop_orders
from ..methods.solution import Solution, is_better
from ..model import Plan, Route, Scenario, Stranded, Totals, Unserved

_LAYING_OUT = "Laying out the routes"


class Planning:
    """The best routes so far for one scenario under one objective."""

    def __init__(self, scenario: Scenario, objective: str, control: Control) -> None:
        self.scenario, self.objective = scenario, objective
        self._instance = Instance(scenario, objective, control)
        self._best: list[Driven] = []
        self.cost = inf  # under the objective

    @property
    def routes(self) -> tuple[Route, ...]:
        return tuple(each.route for each in self._best)

    def search(self, method: str, control: Control, start: Sequence[Route] | None = None) -> None:
        instance = self._instance
        orders = None if start is None else stop_orders(instance, start)
        found = control.track(_LAYING_OUT, BY_NAME[method](instance, control, orders))
        self._keep([drive(instance, driver, order) for driver, order in enumerate(found)])
        if start is not None:
            self.consider(start, control)

    def consider(self, routes: Sequence[Route], control: Control) -> bool:
        """Take another plan's routes if they are better, and say whether they were.

        A route keeps its own roads and times where this objective's legs would be late or cost
        more. One that works neither way loses its riders.
        """
        instance, tracer = self._instance, Tracer(self.scenario)
        closed = {node.id for node in self.scenario.nodes if not node.through}
        given = {route.driver: route for route in routes}
        orders = stop_orders(instance, routes)
        solution = Solution(instance.shared_problem(np.zeros(1, np.bool_)))
        driven = []
        for driver, order in enumerate(control.track(_LAYING_OUT, orders)):
            ways, route = [], given.get(instance.drivers[driver].id)
            if route and len(route.stops) == len(order):
                if not any(route_breaches(route, tracer, closed)):
                    journey = tracer.trace(route)
                    ways.append(Driven(route, journey.ride_minutes, journey.km, journey.toll))
            if not (ways and control.stopped):  # New legs take time, which a stop does not leave.
                solution.set_route(driver, order)
                if solution.fleet.costs[driver] < inf:
                    ways.insert(0, drive(instance, driver, order))
            driven.append(min(ways or [drive(instance, driver, order[[0, -1]])], key=self._price))
        return self._keep(driven)

    def plan(self, method: str, control: Control) -> Plan:
        scenario, instance, best = self.scenario, self._instance, self._best
        quotes = Quotes(instance, stop_orders(instance, self.routes), list(map(self._price, best)))
        reasons = TaxiReasons(
            scenario, instance.road_map, instance.drivers, quotes, by_length=instance.by_length
        )
        left = control.track("Explaining the taxis", self._by_taxi(best))
        unserved = tuple(
            Unserved(
                scenario.requests[number].id,
                reasons.reason(scenario.requests[number], tried=number not in instance.untried),
            )
            for number in left
        )
        totals = Totals(
            ride_minutes=round(sum(each.ride_minutes for each in best), 9),
            km=round(sum(each.km for each in best), 9),
            toll=round(sum(each.toll for each in best), 9),
            unserved=len(unserved),
            cost=0,
        )
        plan = Plan(
            objective=self.objective,
            method=method,
            seed=control.seed,
            status="feasible",
            totals=totals,
            routes=self.routes,
            unserved=unserved,
            stranded=tuple(
                Stranded(driver.id, stranded_reason(instance.road_map, driver))
                for driver in instance.stranded
            ),
        )
        return costed(scenario, plan)

    def _price(self, driven: Driven) -> float:
        minute, km, toll = self._instance.prices
        return minute * driven.ride_minutes + km * driven.km + toll * driven.toll

    def _by_taxi(self, driven: list[Driven]) -> list[int]:
        served = {stop.request for each in driven for stop in each.route.stops[1:-1]}
        return [n for n, request in enumerate(self.scenario.requests) if request.id not in served]

    def _keep(self, driven: list[Driven]) -> bool:
        fares = (self.scenario.taxi_cost(self.scenario.requests[n]) for n in self._by_taxi(driven))
        cost = sum(map(self._price, driven)) + sum(fares)
        if better := self.cost == inf or is_better(cost, self.cost):
            self._best, self.cost = driven, cost
        return better


def costed(scenario: Scenario, plan: Plan) -> Plan:
    """The plan with its cost under this scenario's weights."""
    weights, totals, left = scenario.weights, plan.totals, {each.request for each in plan.unserved}
    cost = weights.ride_time * totals.ride_minutes + weights.distance * totals.km
    cost += weights.toll * totals.toll
    cost += sum(scenario.taxi_cost(request) for request in scenario.requests if request.id in left)
    return replace(plan, totals=replace(totals, cost=round(cost, 9)))
