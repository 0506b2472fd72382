"""What is proven of a plan, in a planner's words."""

import math

from ..model import Plan, Scenario


def taxi_fares(scenario: Scenario, plan: Plan, *, flat_only: bool = False) -> float:
    left = {each.request for each in plan.unserved}
    requests = (r for r in scenario.requests if r.taxi_cost is None or not flat_only)
    return sum(scenario.taxi_cost(request) for request in requests if request.id in left)


def minimised(scenario: Scenario, plan: Plan) -> float:
    """The plan's value under its own objective."""
    if plan.objective == "distance":
        return plan.totals.km + taxi_fares(scenario, plan)
    return plan.totals.cost


def gap(scenario: Scenario, plan: Plan) -> float | None:
    """The most that it is above the best possible, as a share, with its flat taxi fares left out.

    None without a bound, or where the bound leaves room for a plan with fewer taxis.
    """
    if plan.lower_bound is None:
        return None
    floor = plan.lower_bound - taxi_fares(scenario, plan, flat_only=True)
    above = minimised(scenario, plan) - plan.lower_bound
    return max(above, 0) / floor if floor > 0 else None


def verdict(scenario: Scenario, plan: Plan) -> str:
    """Empty where nothing is proven."""
    if plan.status == "optimal":
        return "proven best"
    if plan.status == "optimal-fixed-paths":
        return "proven best where each leg takes its cheapest path"
    if (share := gap(scenario, plan)) is not None:
        return f"at most {max(math.ceil(share * 1000), 1) / 10:g}% above the best possible"
    if plan.lower_bound is not None and plan.unserved:
        return "not proven: a plan with fewer taxis is not ruled out"
    return "not proven" if plan.method in ("exact", "paper-ip") else ""
