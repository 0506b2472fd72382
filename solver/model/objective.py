"""The two objectives. Only the checker has a copy of them, so that it can catch a mistake here."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from .plan import Plan
from .scenario import Scenario
from .trips import Driver, Request

_WIDEST_RATIO = 1e12  # of the largest price to the cost unit, so that single precision holds costs
_LEAST_UNIT = 1e-200  # so that no taxi's cost overflows when it is counted in that unit


class Prices(NamedTuple):
    """The price of a minute, a km and a unit of toll: the paper's β, γ and μ."""

    minute: float
    km: float
    toll: float

    def cost(self, minutes: float, km: float, toll: float) -> float:
        """Return the cost of these amounts. The kernels compile this same function."""
        return self.minute * minutes + self.km * km + self.toll * toll


def objective_prices(scenario: Scenario, objective: str = "congestion") -> Prices:
    """Return the prices that an objective minimises, apart from its taxis."""
    if objective == "distance":
        return Prices(minute=0.0, km=1.0, toll=0.0)
    weights = scenario.weights
    return Prices(float(weights.ride_time), float(weights.distance), float(weights.toll))


def driver_minute_price(scenario: Scenario, objective: str = "congestion") -> float:
    """Return the price of a driver's own minute under an objective."""
    return 0.0 if objective == "distance" else float(scenario.weights.driver_time)


def fixed_cost(driver: Driver, objective: str = "congestion") -> float:
    """Return what an objective charges for having this driver's car on the road."""
    return 0.0 if objective == "distance" else float(driver.fixed_cost)


def cost_unit(scenario: Scenario, objective: str) -> float:
    """Return the power of ten at or below the smallest price that is not zero.

    The methods count costs in this unit. Their tolerances and tie-breaks are therefore relative,
    and multiplying every weight by a power of ten changes no plan.
    """
    rates = *objective_prices(scenario, objective), driver_minute_price(scenario, objective)
    prices = [price for price in rates if price]
    if not prices:
        fixed = (fixed_cost(driver, objective) for driver in scenario.drivers)
        prices = [c for c in (*map(scenario.taxi_cost, scenario.requests), *fixed) if c] or [1]
    smallest = max(min(prices), max(prices) / _WIDEST_RATIO, _LEAST_UNIT)
    return float(f"1e{math.floor(math.log10(smallest) + 1e-12)}")


def taxi_requests(scenario: Scenario, plan: Plan) -> list[Request]:
    """Return the scenario's requests that the plan sends by taxi."""
    unserved = {entry.request for entry in plan.unserved}
    return [request for request in scenario.requests if request.id in unserved]


def taxi_total(scenario: Scenario, requests: Iterable[Request]) -> float:
    """Return the cost of sending all these requests by taxi."""
    return sum(map(scenario.taxi_cost, requests))


def plan_cost(scenario: Scenario, plan: Plan, objective: str = "congestion") -> float:
    """Return the cost of a plan's totals, cars and taxis under an objective."""
    totals, prices = plan.totals, objective_prices(scenario, objective)
    cost = prices.cost(totals.ride_minutes, totals.km, totals.toll)
    cost += driver_minute_price(scenario, objective) * (totals.driver_minutes or 0)
    if paying := {d.id: fixed_cost(d, objective) for d in scenario.drivers if d.fixed_cost}:
        cost += sum(paying.get(route.driver, 0) for route in plan.routes)
    return cost + taxi_total(scenario, taxi_requests(scenario, plan))


def minimised(scenario: Scenario, plan: Plan) -> float:
    """Return a plan's cost under the objective that it was made for."""
    if plan.objective == "distance":
        return plan_cost(scenario, plan, "distance")
    return plan.totals.cost


def with_cost(scenario: Scenario, plan: Plan) -> Plan:
    """Return the plan with `totals.cost` worked out under this scenario's weights."""
    cost = round_cost(plan_cost(scenario, plan), cost_unit(scenario, "congestion"))
    return replace(plan, totals=replace(plan.totals, cost=cost))


def round_cost(cost: float, unit: float) -> float:
    """Round off the noise of floating point: to nine decimals, or more under a small `unit`."""
    return round(cost, 9 - min(round(math.log10(unit)), 0))
