"""The processor time of checking, measuring and exporting a plan, as the trips grow.

    python benchmarks/analysis.py [--periods] [DRIVERS ...]

The map is Chicago's. Each driver carries one request that makes the same trip, so that the plan
is as large as a plan can be and needs no solve.
"""

import argparse
import json
import runpy
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from cases import REFERENCE, require_reference
from machine import describe_machine

import solver
from solver import Plan, Request, Route, Stop, Totals
from solver.analysis import (
    DriveAloneBaseline,
    RouteSimulator,
    map_diagnostics,
    summary,
    trip_diagnostics,
)
from solver.files.results import export_plan
from solver.model.objective import objective_prices, with_cost


def shared_trips(drivers: int, periods: bool, folder: Path) -> tuple[solver.Scenario, Plan]:
    make = runpy.run_path(str(REFERENCE / "tools" / "chicago.py"))["scenario"]
    path = folder / "scenario.json"
    path.write_text(json.dumps(make(drivers=drivers, periods=periods, seed=1)), encoding="ascii")
    scenario = solver.load(path)
    scenario = replace(
        scenario,
        drivers=[replace(each, arrive=each.arrive + 120) for each in scenario.drivers],
        requests=[Request(each.id, each.origin, each.destination) for each in scenario.drivers],
    )
    baseline, prices, journeys = DriveAloneBaseline(scenario), objective_prices(scenario), []
    for driver in scenario.drivers:
        way = baseline.find_path(driver.origin, driver.destination, 2, prices, driver.depart)
        start = driver.origin, driver.depart
        end = driver.destination, driver.depart + way.minutes
        stops = (
            Stop("start", *start),
            Stop("pickup", *start, request=driver.id),
            Stop("dropoff", *end, request=driver.id, edges=way.edges),
            Stop("end", *end),
        )
        journeys.append((Route(driver.id, stops), way))
    minutes, km, toll = (sum(way[number] for _, way in journeys) for number in (1, 2, 3))
    later = {"driver_minutes": minutes, "cars": drivers} if periods else {}
    totals = Totals(ride_minutes=minutes, km=km, toll=toll, unserved=0, cost=0, **later)
    plan = Plan(totals=totals, routes=[route for route, _ in journeys], unserved=())
    return scenario, with_cost(scenario, plan)


def seconds_by_task(scenario: solver.Scenario, plan: Plan, folder: Path) -> dict[str, float]:
    def check() -> None:
        if violations := solver.check(scenario, plan):
            raise SystemExit(f"invalid plan: {violations[0]}")

    tasks = {
        "trace": lambda: list(map(RouteSimulator(scenario).trace, plan.routes)),
        "check": check,
        "summary": lambda: summary(DriveAloneBaseline(scenario), plan),
        "diagnostics": lambda: [*trip_diagnostics(scenario), *map_diagnostics(scenario)],
        "CSV": lambda: export_plan(scenario, plan, folder / "plan.csv"),
        "XLSX": lambda: export_plan(scenario, plan, folder / "plan.xlsx"),
        "GeoJSON": lambda: export_plan(scenario, plan, folder / "plan.geojson"),
    }
    seconds = {}
    for name, task in tasks.items():
        began = time.process_time()
        task()
        seconds[name] = time.process_time() - began
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("drivers", type=int, nargs="*", default=[3000, 30_000])
    parser.add_argument("--periods", action="store_true")
    options = parser.parse_args()
    require_reference()
    print(describe_machine(), end="\n\n")
    for number, drivers in enumerate(options.drivers):
        with tempfile.TemporaryDirectory() as name:
            case = shared_trips(drivers, options.periods, Path(name))
            seconds = seconds_by_task(*case, Path(name))
        if number == 0:
            print("| drivers + requests |", " | ".join(seconds), "|")
            print("|---|" + "--:|" * len(seconds))
        cells = " | ".join(f"{each:.1f} s" for each in seconds.values())
        print(f"| {drivers:,} + {drivers:,} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
