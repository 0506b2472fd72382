"""What ignoring the clock costs, on a morning's commute in the Chicago region.

    python benchmarks/periods.py [--seconds 30]

One plan is made by the clock, one for each road's worst hour, and one for free-flowing roads. Each
is then driven by the clock, on its own roads, with no start or pickup before its planned time.
"""

import argparse
import json
import runpy
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cases import REFERENCE, require_reference
from machine import describe_machine

import solver
from solver.analysis import RouteSimulator

SLACK = 1e-4  # minutes


class Driven(NamedTuple):
    cost: float
    rider_delays: list[float]  # minutes past a window, for each rider who is carried
    driver_delays: list[float]


def commute() -> solver.Scenario:
    make = runpy.run_path(str(REFERENCE / "tools" / "chicago.py"))["scenario"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "commute.json")
        text = json.dumps(make(requests=500, drivers=250, periods=True, seed=1))
        path.write_text(text, encoding="ascii")
        return solver.load(path)


def at_worst(edge: solver.Edge) -> solver.Edge:
    """Return a road as it is in its slowest period, or of those its dearest."""

    def badness(period: str | None) -> tuple[float, float]:
        minutes, _, toll = edge.conditions(period)
        return minutes, toll.fee if toll else 0

    return edge.during(max([None, *(edge.by_period or ())], key=badness))


def drive(scenario: solver.Scenario, plan: solver.Plan) -> Driven:
    simulator, weights = RouteSimulator(scenario), scenario.weights
    requests = {request.id: request for request in scenario.requests}
    cost = sum(scenario.taxi_cost(requests[entry.request]) for entry in plan.unserved)
    riders, drivers = dict[str, float](), []
    for route in plan.routes:
        driver, before = simulator.drivers[route.driver], route.stops[0]
        time, people = before.time, driver.people
        for stop in route.stops[1:]:
            for road in simulator.drive(stop.edges, before.node, before.leaves or time, people):
                time = road.enters + road.minutes
                cost += weights.distance * road.edge.km + weights.toll * road.toll
            before = stop
            if request := requests.get(stop.request or ""):
                boards = stop.kind == "pickup"
                opens, closes = (request.pickup if boards else request.dropoff) or (0, time)
                time = max(time, stop.time if boards else opens)
                riders[request.id] = max(riders.get(request.id, 0), time - closes)
                cost += weights.ride_time * (-time if boards else time)
                people += request.people if boards else -request.people
        drivers.append(max(time - driver.hours[1], 0))
    return Driven(cost, list(riders.values()), drivers)


def lateness(delays: list[float]) -> str:
    late = [delay for delay in delays if delay > SLACK]
    worst = f", by up to {max(late):.1f} min" if late else ""
    return f"{len(late)} of {len(delays)}{worst}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    seconds = parser.parse_args().seconds
    require_reference()
    scenario = commute()
    maps = {
        "the clock": scenario,
        "each road's worst hour": replace(
            scenario, periods=(), edges=tuple(map(at_worst, scenario.edges))
        ),
        "free-flowing roads": replace(
            scenario, periods=(), edges=tuple(edge.during(None) for edge in scenario.edges)
        ),
    }
    print(describe_machine())
    print("| planned for | planned cost | cost as driven | taxis | riders late | drivers late |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, own in maps.items():
        plan = solver.solve(own, seconds=seconds, seed=1)
        if violations := solver.check(own, plan):
            raise SystemExit(f"invalid plan for {name}: {violations[0]}")
        driven = drive(scenario, plan)
        print(
            f"| {name} | {plan.totals.cost:,.0f} | {driven.cost:,.0f} | {plan.totals.unserved} "
            f"| {lateness(driven.rider_delays)} | {lateness(driven.driver_delays)} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
