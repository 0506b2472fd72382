"""Finds what can still be shown of a plan that no longer fits its scenario."""

from dataclasses import replace

from ..model import Plan, Route, Scenario
from .journeys import RouteSimulator
from .route_rules import route_breaches

_UNTRACEABLE = {"unknown-id", "may-ride", "order"}


def salvage_plan(scenario: Scenario, plan: Plan) -> Plan:
    """Return the plan without the routes and names that the scenario lacks. The totals stay."""
    simulator, nodes = RouteSimulator(scenario), {node.id for node in scenario.nodes}

    def can_be_traced(route: Route) -> bool:
        broken = {rule for rule, _ in route_breaches(route, simulator, set())}
        return not broken & _UNTRACEABLE and all(s.node in nodes for s in route.stops)

    return replace(
        plan,
        routes=tuple(filter(can_be_traced, plan.routes)),
        unserved=tuple(each for each in plan.unserved if each.request in simulator.requests),
        stranded=tuple(each for each in plan.stranded if each.driver in simulator.drivers),
    )
