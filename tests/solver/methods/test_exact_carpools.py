"""Carpools against the brute force and a linear programme, and the methods that refuse them."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np
import pytest

import solver
from solver import Driver, InputError, Period, Request, Toll
from solver.methods.core.control import SolveControl
from solver.methods.core.instance import Instance
from solver.methods.core.kernels.least_ride_time import best_times
from solver.methods.exact import optimiser, tree
from solver.studies import GeneratorParams, generate

from ...oracles import least_ride_time, optimum
from ...reference import REFERENCE, needs_reference
from ...scenarios import line, minimised, road, scenario, tiny_scenario, with_random_carpools


def proven(problem, **options):
    """With no search before it, the proof has to find the plan itself."""
    plan = solver.solve(problem, method="exact", iterations=0, workers=1, **options)
    assert (plan.status, solver.check(problem, plan)) == ("optimal", [])
    return plan


def commuters(seed, drivers=8):
    sizes = GeneratorParams(requests=3, drivers=drivers, capacity=3, columns=4, rows=3, seed=seed)
    return with_random_carpools(generate(sizes), seed)


@pytest.mark.parametrize("seed", [*range(19), *range(20, 45)])  # The brute force is slow on 19.
def test_the_proof_and_the_search_reach_the_brute_forces_optimum(seed, monkeypatch):
    problem = tiny_scenario(seed, carpools=True)
    objective = "congestion" if seed % 3 else "distance"
    best = optimum(problem, objective)
    plan = proven(problem, objective=objective)
    assert plan.lower_bound == pytest.approx(best, abs=1e-3) == minimised(problem, plan)
    searched = solver.solve(problem, objective=objective, iterations=1000, workers=1)
    assert solver.check(problem, searched) == []
    assert minimised(problem, searched) == pytest.approx(best, abs=1e-3)
    monkeypatch.setattr(optimiser, "MOST_MEMBERS", -1)
    unproven = solver.solve(problem, objective=objective, method="exact", iterations=0, workers=1)
    assert (unproven.lower_bound or 0) <= best + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_branching_and_listing_agree_and_every_bound_on_the_way_is_true(seed, monkeypatch):
    problem = commuters(seed)
    listed, bounds, explore = proven(problem), [], tree.BranchAndPrice._explore

    def note(self, node):
        bounds.append(min(node.bound, self.bound) * self._problem.instance.unit)
        explore(self, node)

    monkeypatch.setattr(tree.BranchAndPrice, "_explore", note)
    monkeypatch.setattr(tree, "_MOST_ENUMERATED", 4)
    assert proven(problem).totals.cost == pytest.approx(listed.totals.cost)
    assert max(bounds) <= listed.totals.cost


def test_allowing_someone_to_ride_never_raises_the_optimum():
    gains = 0
    for seed in range(6):
        problem, costs = commuters(seed, drivers=4), []
        for allowed in range(5):
            drivers = [replace(d, may_ride=n < allowed) for n, d in enumerate(problem.drivers)]
            costs.append(proven(replace(problem, drivers=drivers)).totals.cost)
        assert max(np.diff(costs)) <= 1e-3
        gains += sum(np.diff(costs) < -1e-3)
    assert gains >= 4


def test_a_schedule_with_a_price_on_the_drivers_time_equals_the_linear_programmes():
    random, waits = Random(1), 0
    for _ in range(200):
        count, weight = random.randint(1, 4), random.choice([0.3, 1.0, 1.5, 4.0])
        trips = 2 * list(range(count))
        random.shuffle(trips)
        gaps = [random.randint(0, 15) for _ in range(2 * count + 1)]
        times = 400 + np.cumsum([0, *(gap + random.choice([0, 25]) for gap in gaps)])
        windows = [(t - random.choice([0, 10, 60]), t + random.choice([0, 10, 60])) for t in times]
        windows[0] = windows[-1] = windows[0][0], windows[-1][1]
        rides = [[p for p, trip in enumerate(trips, 1) if trip == n] for n in range(count)]
        spans = [*rides, (0, len(gaps))]
        limits = [(a, b, times[b] - times[a] + random.choice([0, 99])) for a, b in spans]

        requests = [Request(f"r{n}", "a", "b") for n in range(count)]
        instance = Instance(line([Driver("d", "a", "b")], requests), "congestion", SolveControl())
        ends = instance.request_array[["pickup", "dropoff"]].tolist()
        order = np.zeros(len(windows), np.int32)
        order[np.ravel(spans)] = np.ravel([*ends, instance.empty_orders()[0]])
        stops = instance.stops
        stops["earliest"][order], stops["latest"][order] = np.transpose(windows)
        for _, last, most in limits:
            stops["limit"][order[last]] = most
        found = best_times(stops, order, np.array([0.0, *gaps]), weight)

        assert all(a - 1e-6 <= t <= b + 1e-6 for t, (a, b) in zip(found, windows, strict=True))
        assert min(np.diff(found) - gaps) > -1e-6
        assert all(found[b] - found[a] <= most + 1e-6 for a, b, most in limits)
        cost = sum(found[b] - found[a] for a, b in rides) + weight * (found[-1] - found[0])
        assert cost == pytest.approx(least_ride_time(windows, gaps, rides, limits, 1, weight))
        waits += found[-1] - found[0] > sum(gaps) + 1
    assert waits > 50


@pytest.mark.parametrize("method", ["exact", "search"])
def test_a_paid_driver_who_would_only_wait_takes_the_slow_road_without_the_toll(method):
    edges = [road("ab"), road("bc", toll=Toll(5)), road("bc free", minutes=40)]
    requests = [
        Request("early", "a", "b", pickup=(0, 0)),
        Request("late", "c", "b", pickup=(100, 100)),
    ]
    problem = scenario(edges, [Driver("d", "a", "b")], requests, driver_time=1)
    plan = solver.solve(problem, method=method, iterations=50)
    assert (plan.totals.toll, plan.totals.cost) == (5, 165) == (5, optimum(problem))


@pytest.mark.parametrize("method", ["exact", "search"])
@pytest.mark.parametrize("seed", range(0, 40, 2))
def test_among_equal_costs_the_plan_with_fewer_driver_minutes_is_taken(seed, method):
    problem = tiny_scenario(seed, carpools=True)  # Even seeds have whole numbers, and so have ties.
    free, paid = (
        replace(problem, weights=replace(problem.weights, driver_time=price)) for price in (0, 1e-4)
    )
    free = replace(free, claims_version_2=True)
    totals = solver.solve(free, method=method, iterations=1000, workers=1).totals
    cost = totals.cost + 1e-4 * totals.driver_minutes
    assert cost == pytest.approx(optimum(paid), abs=1e-5, rel=0)


def test_a_driver_whose_own_trip_costs_more_than_the_whole_plan_still_drives():
    toll = Toll(1e6, discounts=[solver.Discount(2, 0)])
    drivers = [Driver(name, "a", "b", capacity=2, may_ride=True) for name in "pqrs"]
    plan = proven(scenario([road("ab", toll=toll)], drivers))
    assert (plan.totals.cars, plan.totals.cost) == (2, 40)


def test_the_simple_bound_counts_cars_and_time_but_not_those_that_may_stay_at_home(monkeypatch):
    drivers = [
        Driver("drives", "a", "d", fixed_cost=7),
        Driver("either", "a", "c", fixed_cost=7, may_ride=True),
        Driver("van", "a", "d", fixed_cost=7, optional=True),
    ]
    monkeypatch.setattr(optimiser, "MOST_MEMBERS", 0)
    plan = solver.solve(line(drivers, driver_time=2), method="exact", iterations=50)
    assert plan.lower_bound == pytest.approx(30 + 2 * 30 + 7 + 20) == plan.totals.cost


@needs_reference
def test_the_reference_carpools_without_periods_are_proven():
    folder = REFERENCE / "cases" / "carpool"
    rows = [row.split(",") for row in (folder / "expected.csv").read_text("utf-8").split()[1:]]
    problems = {name: solver.load(folder / f"{name}.json") for name, *_ in rows}
    expected = {name: float(cost) for name, cost, _ in rows if not problems[name].periods}
    assert len(expected) > 10
    costs = {name: proven(problems[name]).totals.cost for name in expected}
    assert costs == pytest.approx(expected)


@pytest.mark.parametrize("method", ["insertion", "tabu", "paper-ip"])
@pytest.mark.parametrize(
    ("driver", "request_", "weights", "use"),
    [
        ({"may_ride": True}, {}, {}, 'driver "d": may_ride is true'),
        ({"optional": True}, {}, {}, 'driver "d": optional is true'),
        ({"fixed_cost": 5}, {}, {}, 'driver "d": fixed_cost is 5'),
        ({"round_trip": "t"}, {}, {}, 'driver "d": round_trip is "t"'),
        ({}, {"round_trip": "t"}, {}, 'request "r": round_trip is "t"'),
        ({}, {}, {"driver_time": 2}, "weights.driver_time is 2"),
    ],
)
def test_the_papers_methods_refuse_carpools_by_name(method, driver, request_, weights, use):
    trips = [Driver("d", "a", "d", **driver)], [Request("r", "a", "b", **request_)]
    message = f"^{use}; the method {method} cannot honour this key. .* method search or exact$"
    with pytest.raises(InputError, match=message):
        solver.solve(line(*trips, **weights), method=method, seconds=inf)


@pytest.mark.parametrize("method", ["exact", "insertion", "tabu", "paper-ip"])
def test_periods_are_refused_by_name(method):
    problem = replace(line([Driver("d", "a", "d")]), periods=[Period("peak", 420, 540)])
    with pytest.raises(InputError, match=f"^periods is in use; the method {method} cannot honour"):
        solver.solve(problem, method=method, seconds=inf)
