"""From a scenario, through a method, to a whole plan."""

from ..analysis.reasons import NOT_TRIED, stranded_reason, taxi_reason
from ..methods import BY_NAME, Control, Instance, drive
from ..model import Plan, Scenario, Stranded, Totals, Unserved

_LAST_STAGE = "Laying out the routes"


def make_plan(scenario: Scenario, objective: str, method: str, control: Control) -> Plan:
    instance = Instance(scenario, objective, control)
    routes = BY_NAME[method](instance, control)

    routes_tracked = control.track(_LAST_STAGE, routes)
    driven = [drive(instance, driver, route) for driver, route in enumerate(routes_tracked)]
    served = {stop.request for each in driven for stop in each.route.stops}
    unserved, fares = [], 0.0
    for number, request in enumerate(control.track(_LAST_STAGE, scenario.requests)):
        if request.id not in served:
            reason = NOT_TRIED
            if number not in instance.untried:
                reason = taxi_reason(scenario, instance.road_map, instance.drivers, request)
            unserved.append(Unserved(request.id, reason))
            fares += scenario.taxi_cost(request)

    weights = scenario.weights
    ridden = sum(each.ride_minutes for each in driven)
    km, toll = sum(each.km for each in driven), sum(each.toll for each in driven)
    cost = weights.ride_time * ridden + weights.distance * km + weights.toll * toll + fares
    return Plan(
        objective=objective,
        method=method,
        seed=control.seed,
        status="feasible",
        totals=Totals(
            ride_minutes=round(ridden, 9),
            km=round(km, 9),
            toll=round(toll, 9),
            unserved=len(unserved),
            cost=round(cost, 9),
        ),
        routes=tuple(each.route for each in driven),
        unserved=tuple(unserved),
        stranded=tuple(
            Stranded(driver.id, stranded_reason(instance.road_map, driver))
            for driver in instance.stranded
        ),
    )
