"""Whether a plan, anyone's, is valid for a scenario."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ..model import Plan, Rider, Scenario, format_clock, show
from .journeys import Journey, RouteSimulator
from .route_rules import SLACK, form_breaches, journey_breaches, named
from .strandings import SoloTrips


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule. `rule` is a stable name; `message` is for people."""

    rule: str
    message: str

    def __str__(self) -> str:
        return self.message


def check(scenario: Scenario, plan: Plan) -> list[Violation]:
    """Drive the plan road by road, and list every broken rule. A valid plan gives none."""
    simulator = RouteSimulator(scenario)
    closed = {node.id for node in scenario.nodes if not node.through}
    stops = (stop for route in plan.routes for stop in route.stops if stop.kind == "pickup")
    carried = Counter(rider for stop in stops if (rider := stop.rider))
    violations = list(_each_listed_once(plan, simulator, carried))
    journeys = []
    for route in plan.routes:
        breaches = list(form_breaches(route, simulator))
        if not breaches:
            journey = simulator.trace(route)
            journeys.append(journey)
            breaches += journey_breaches(journey, simulator, closed)
        violations += (Violation(r, f"driver {show(route.driver)}: {text}") for r, text in breaches)
    violations += _round_trips(scenario, carried)
    solo = SoloTrips(scenario, simulator, closed)
    violations += _not_stranded(scenario, plan, solo)
    if not scenario.periods:
        violations += _must_be_stranded(simulator, journeys, solo)
    if all(v.rule != "unknown-id" for v in violations) and len(journeys) == len(plan.routes):
        violations += _totals(scenario, plan, simulator, journeys)
    return violations


def _each_listed_once(
    plan: Plan, simulator: RouteSimulator, carried: Counter[Rider]
) -> Iterator[Violation]:
    stranded = [entry.driver for entry in plan.stranded]
    by_taxi = [entry.request for entry in plan.unserved]
    counts = carried + Counter(Rider("driver", route.driver) for route in plan.routes)
    optional = {Rider("driver", d.id) for d in simulator.drivers.values() if d.optional}
    for kind, known, left_out, key in (
        ("driver", simulator.drivers, stranded, "stranded"),
        ("request", simulator.requests, by_taxi, "unserved"),
    ):
        for name in left_out:
            counts[Rider(kind, name)] += 1
            if name not in known:
                yield Violation("unknown-id", f"{key}: {kind} {show(name)} is not in the scenario")
        for name in known:
            count = counts[who := Rider(kind, name)]
            if count > 1 or (count == 0 and who not in optional):
                found = f"{named(who)} appears {count} times in routes and {key}"
                rule = "at most once" if who in optional else "once"
                yield Violation("once", f"{found}; it must appear {rule}")


def _round_trips(scenario: Scenario, carried: Counter[Rider]) -> Iterator[Violation]:
    sides: dict[str, dict[bool, Rider]] = {}
    for kind, trips in (("request", scenario.requests), ("driver", scenario.drivers)):
        for trip in trips:
            if trip.round_trip is not None:
                who = Rider(kind, trip.id)
                sides.setdefault(trip.round_trip, {}).setdefault(who in carried, who)
    for label, side in sides.items():
        if len(side) > 1:
            found = f"{named(side[True])} is carried and {named(side[False])} is not"
            rule = "all its trips must be carried, or none"
            yield Violation("round-trip", f"round trip {show(label)}: {found}; {rule}")


def _not_stranded(scenario: Scenario, plan: Plan, solo: SoloTrips) -> Iterator[Violation]:
    stranded = {entry.driver for entry in plan.stranded}
    for driver in scenario.drivers:
        if driver.id in stranded and (found := solo.departure_in_time(driver)):
            leaves, minutes = found
            takes = f"the trip takes {minutes:g} minutes alone"
            takes += f", leaving at {format_clock(leaves)}" if scenario.periods else ""
            yield Violation("stranded", f"driver {show(driver.id)} is not stranded: {takes}")


def _must_be_stranded(
    simulator: RouteSimulator, journeys: list[Journey], solo: SoloTrips
) -> Iterator[Violation]:
    """Most drivers could follow their roads in the plan alone, which spares a slow search."""
    legs = {journey.route.driver: journey.legs for journey in journeys}
    rides = (ride for journey in journeys for ride in journey.rides())
    legs |= {ride.rider.id: ride.legs for ride in rides if ride.rider.kind == "driver"}
    doubtful = [
        simulator.drivers[name]
        for name, own in legs.items()
        if not solo.can_follow(
            simulator.drivers[name], (edge for leg in own for edge in leg.destination.edges)
        )
    ]
    for driver in solo.unable(doubtful, SLACK):
        fault = "cannot make the trip alone in time, and must be in stranded"
        yield Violation("stranded", f"driver {show(driver.id)} {fault}")


def _totals(
    scenario: Scenario, plan: Plan, simulator: RouteSimulator, journeys: list[Journey]
) -> Iterator[Violation]:
    ridden = sum(ride.minutes for journey in journeys for ride in journey.rides())
    km = sum(journey.km for journey in journeys)
    toll = sum(journey.toll for journey in journeys)
    driven = sum(journey.minutes for journey in journeys)
    weights = scenario.weights
    cost = weights.ride_time * ridden + weights.distance * km + weights.toll * toll
    cost += weights.driver_time * driven
    cost += sum(simulator.drivers[route.driver].fixed_cost for route in plan.routes)
    cost += sum(scenario.taxi_cost(simulator.requests[entry.request]) for entry in plan.unserved)
    true = {
        "ride_minutes": ridden,
        "km": km,
        "toll": toll,
        "unserved": len(plan.unserved),
        "cost": cost,
    }
    if scenario.claims_version_2 or scenario.version == 2:
        true |= {"driver_minutes": driven, "cars": len(journeys)}
    for key, value in true.items():
        claimed = getattr(plan.totals, key)
        if claimed is None or not math.isclose(claimed, value, rel_tol=1e-6, abs_tol=1e-2):
            found = "missing" if claimed is None else claimed
            yield Violation("totals", f"totals.{key} is {found}; the roads give {value:.10g}")
