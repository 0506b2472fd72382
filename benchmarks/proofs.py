"""What `exact` and `paper-ip` prove, and how soon.

python benchmarks/proofs.py [reference] [sizes] [bounds] [stops] [carpools]
"""

import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from cases import Case, public_cases, reference_cases, require_reference
from machine import describe_machine
from search_targets import stop_delay

import solver
from solver.analysis.proof import verdict
from solver.studies import Demand, GeneratorParams, add_trips, generate

SIZES = (10, 15, 20, 30, 40, 50, 60, 80, 100)
PEOPLE = (20, 40, 60, 120)


def solved(scenario: solver.Scenario, method: str = "exact", **options: Any) -> solver.Plan:
    plan = solver.solve(scenario, method=method, seconds=60, **options)
    if violations := solver.check(scenario, plan):
        raise SystemExit(f"invalid plan for {scenario.name}: {violations[0]}")
    return plan


def generated(requests: int, alpha: float, seed: int = 0) -> solver.Scenario:
    drivers = round(0.15 * requests)
    return generate(
        GeneratorParams(requests=requests, drivers=drivers, capacity=4, alpha=alpha, seed=seed)
    )


def commuters(people: int, round_trips: bool) -> solver.Scenario:
    """People who may drive or ride, from anywhere on the paper's map to one workplace."""
    town = generated(0, 2)
    demand = Demand(
        requests=0,
        drivers=people,
        destinations=[town.nodes[len(town.nodes) // 2 + 8].id],
        may_ride=1,
        round_trips=round_trips,
        detour=20,
        parking_cost=10,
    )
    return replace(add_trips(town, demand), weights=solver.Weights(ride_time=0.5, driver_time=0.5))


def row(name: str, cases: Iterable[Case], method: str = "exact", **options: Any) -> None:
    plans = [(case, solved(case.scenario, method, **options)) for case in cases]
    proven = sum(plan.status != "feasible" for _, plan in plans)
    known_costs = (case.cost + case.scenario.weights.taxi * case.taxis for case, _ in plans)
    costs = zip(known_costs, (plan.totals.cost for _, plan in plans), strict=True)
    agree = sum(abs(best - cost) < 0.006 for best, cost in costs)
    times = [plan.seconds or 0 for _, plan in plans]
    known = f"{agree}" if plans[0][0].cost else "–"
    print(f"| {name} | {proven} of {len(plans)} | {known} | {min(times):.2f} to {max(times):.2f} |")


def reference() -> None:
    print("| scenarios | proven | at the known optimum | seconds |\n|---|--:|--:|--:|")
    small = list(reference_cases("small"))
    row("`exact`: tiny cases", reference_cases("tiny"))
    row("`exact`: one driver, 5 to 9 requests", small)
    names = "a2-16", "a2-20", "a3-18"
    row(f"`exact`: {', '.join(names)}", (c for c in public_cases("cordeau") if c.name in names))
    row("`exact`: 3 drivers, 20 requests", (Case("", generated(20, 2, n), 0, 0) for n in range(10)))
    for requests in (5, 7, 9):
        cases = [case for case in small if len(case.scenario.requests) == requests]
        for cuts in (True, False):
            name = f"`paper-ip`, {'with' if cuts else 'no'} cuts: {requests} requests"
            row(name, cases, "paper-ip", cuts=cuts)


def sizes() -> None:
    print("\n| α | `exact` | `paper-ip` |\n|--:|--:|--:|")
    for alpha in (1.5, 2, 2.5, 3):
        cells = []
        for method in ("exact", "paper-ip"):
            cells.append("none")
            for requests in SIZES:
                try:
                    plan = solved(generated(requests, alpha), method)
                except solver.InputError:
                    break
                if plan.status == "feasible":
                    break
                cells[-1] = f"{requests} ({plan.seconds:.1f} s)"
        print(f"| {alpha:g} | {' | '.join(cells)} |", flush=True)


def bounds() -> None:
    print("\n| case | cost | bound | the plan is |\n|---|--:|--:|---|")
    for case in reference_cases("paper"):
        plan = solved(case.scenario)
        cost, bound, words = plan.totals.cost, plan.lower_bound, verdict(case.scenario, plan)
        print(f"| {case.name} | {cost:,.0f} | {bound:,.0f} | {words} |", flush=True)


def stops() -> None:
    print()
    for method, requests in (("exact", 100), ("paper-ip", 25)):
        solved(generated(10, 1.5), method)  # Compiling cannot be stopped.
        scenarios = [generated(requests, alpha) for alpha in (2, 2.5, 3)]
        delays = [stop_delay(each, after, method) for each in scenarios for after in (0.5, 6, 20)]
        print(f"Stop, `{method}`, {requests} requests: at most {max(delays):.2f} s", flush=True)


def carpools() -> None:
    print("\n| people of either role | most proven | seconds | cars left | `search` above it |")
    print("|---|--:|--:|--:|--:|")
    for name, round_trips in (("to work", False), ("to work and home", True)):
        cells = "none | | |"
        for people in PEOPLE:
            scenario = commuters(people, round_trips)
            if (plan := solved(scenario)).status == "feasible":
                break
            above = solver.solve(scenario, seconds=1).totals.cost / plan.totals.cost - 1
            cars = f"{plan.totals.cars} of {len(scenario.drivers)}"
            cells = f"{people} | {plan.seconds:.1f} | {cars} | {above:.2%}"
        print(f"| {name} | {cells} |", flush=True)


def main() -> None:
    require_reference()
    print(describe_machine(), end="\n\n")
    for part in (reference, sizes, bounds, stops, carpools):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()


if __name__ == "__main__":
    main()
