"""The search where people may leave the car at home."""

from dataclasses import replace

import pytest

import solver
from solver import Driver, Request, Weights
from solver.studies import GeneratorParams, generate

from ....scenarios import random_scenario, road, scenario, with_random_carpools


def carried(plan):
    return {stop.rider for route in plan.routes for stop in route.stops[1:-1]}


def assert_round_trips_are_whole(problem, plan):
    labels, aboard = {}, carried(plan)
    for kind, trips in (("request", problem.requests), ("driver", problem.drivers)):
        for trip in trips:
            labels.setdefault(trip.round_trip, set()).add((kind, trip.id) in aboard)
    assert all(len(states) == 1 for label, states in labels.items() if label)


@pytest.mark.parametrize("seed", range(80))
def test_every_plan_is_valid_and_leaves_nobody_without_a_way_home(seed):
    problem, objective = random_scenario(seed, carpools=True), ("congestion", "distance")[seed % 2]
    plan = solver.solve(problem, objective=objective, iterations=400, workers=1 + seed % 3)
    assert solver.check(problem, plan) == []
    assert_round_trips_are_whole(problem, plan)


@pytest.mark.parametrize("seed", range(4))
def test_workers_that_share_a_plan_keep_the_rules_and_repeat_themselves(seed):
    many = generate(GeneratorParams(requests=60, drivers=75 + 50 * seed, capacity=4, seed=seed))
    problem = with_random_carpools(many, seed)
    plan, again = (solver.solve(problem, iterations=1000, workers=3) for _ in range(2))
    assert solver.check(problem, plan) == []
    assert plan.routes == again.routes
    assert any(rider.kind == "driver" for rider in carried(plan))


@pytest.mark.parametrize("seed", range(25))
def test_a_start_from_another_scenario_and_a_comparison_keep_the_rules(seed):
    before, after = (with_random_carpools(random_scenario(seed), seed + n) for n in (0, 100))
    start = solver.solve(before, iterations=100, workers=1)
    assert solver.check(after, solver.solve(after, iterations=50, workers=1, start=start)) == []
    both = solver.compare(before, iterations=30)
    options = solver.compare_options({"before": before, "after": after}, iterations=30)
    for plan in (both.distance, both.congestion, options["before"].plan):
        assert solver.check(before, plan) == []
    assert solver.check(after, options["after"].plan) == []


def test_a_van_runs_only_if_all_its_riders_together_pay_for_it():
    vans = [
        Driver(f"van {n}", "a", "b", capacity=13, optional=True, fixed_cost=200) for n in range(4)
    ]
    for count, cars in ((5, 0), (12, 1), (15, 1), (23, 2)):
        requests = [Request(f"r{n}", "a", "b", dropoff=(0, 12), taxi_cost=32) for n in range(count)]
        plan = solver.solve(scenario([road("ab", 10, 10)], vans, requests), iterations=3000)
        assert (count, plan.totals.cars) == (count, cars)


def test_a_paid_driver_leaves_late_and_does_not_wait_for_a_second_rider():
    requests = [
        Request("early", "a", "b", pickup=(10, 100), max_ride_minutes=30),
        Request("late", "b", "a", pickup=(200, 210)),
    ]
    problem = scenario([road("ab", 10, 10)], [Driver("d", "a", "a")], requests)
    plan = solver.solve(replace(problem, weights=Weights(driver_time=2)), iterations=100)
    assert [stop.time for stop in plan.routes[0].stops] == [100, 100, 110, 200, 210, 210]


def test_a_taxi_for_want_of_a_way_home_says_so():
    requests = [
        Request("out", "a", "b", round_trip="Ana"),
        Request("home", "b", "a", pickup=(900, 910), round_trip="Ana"),
    ]
    problem = scenario([road("ab", 10, 10)], [Driver("d", "a", "b", arrive=60)], requests)
    out, home = solver.solve(problem, iterations=100).unserved
    assert "no car for home" in out.reason
    assert home.reason.startswith("No driver can get there")
