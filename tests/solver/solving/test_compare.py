from dataclasses import replace
from itertools import permutations
from math import inf

import pytest

import solver
from solver import Driver, InputError, Request, Score, Totals
from solver.analysis import RouteSimulator, gains_text, sentence, trip_changes
from solver.solving import METHODS, TradeOffPoint, trade_off
from solver.solving.trade_off import undominated

from ...scenarios import ZOE, minimised, random_scenario, road, scenario, suited_to, three_ways


def rides(problem, plan):
    journeys = map(RouteSimulator(problem).trace, plan.routes)
    return {ride.rider.id: ride for journey in journeys for ride in journey.rides()}


def test_the_scorecard_by_hand():
    found = solver.compare(three_ways(), iterations=20)
    assert {key: (s.before, s.after) for key, s in found.scorecard.items()} == {
        "ride_minutes": (60, 20),
        "km": (40, 50),
        "toll": (2, 1),
        "unserved": (0, 0),
        "cost": (102, 71),
        "cost_per_request": (62, 31),
        "distance_ratio": (20 / 22, 30 / 22),
        "ride_time_ratio": (60 / 40, 20 / 40),
        "people_per_car": (60 / 40, 80 / 50),
        "hov_share": (0, 15 / 50),
        "cars_removed": (1, 1),
        "km_saved": (3 * 22 - 40, 3 * 22 - 50),
        "co2_kg_saved": (6.5, 4),
        "person_hours": (3, 100 / 60),
        "person_hours_saved": (-1, 20 / 60),
        "detour_km": (0, 10),
    }
    assert found.scorecard["km"].difference == 10
    assert found.sentence == (
        "Compared with planning for distance, planning for congestion saves 40 min of ride time "
        "(67%) and 1 in tolls, for 10 km more (25%)."
    )
    before, after = (rides(three_ways(), plan) for plan in (found.distance, found.congestion))
    assert (after["Ray"].hov_minutes_saved, after["Ray"].toll_saved) == (20, 4)
    riders = trip_changes((three_ways().requests, ()), before, after, {})
    assert gains_text(riders, [], found.scorecard["ride_minutes"]).endswith(
        "they save 20 min in HOV lanes and save 20 min on faster or more direct roads."
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "It leaves ride time, distance and tolls as they are."),
        ({"km": 100.04}, "It leaves ride time, distance and tolls as they are."),
        ({"toll": 7.5}, "It saves 2.50 in tolls, for no more distance."),
        ({"km": 90, "ride_minutes": 40}, "It saves 10 min of ride time (20%) and 10 km (10%)."),
        (
            {"ride_minutes": 51, "toll": 12},
            "It takes 1 min more ride time (2%) and 2 more in tolls.",
        ),
        (
            {"km": 130, "unserved": 1},
            "It takes 30 km more (30%), and sends 1 fewer request by taxi.",
        ),
    ],
)
def test_the_sentence(changes, words):
    before = {"ride_minutes": 50, "km": 100, "toll": 10, "unserved": 2}
    scores = {key: Score(value, changes.get(key, value)) for key, value in before.items()}
    assert sentence("It", scores) == words


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(60))
def test_neither_plan_loses_on_its_own_measure(seed, method):
    problem = suited_to(method, seed)
    found = solver.compare(problem, method=method, iterations=5)
    assert (found.distance.objective, found.congestion.objective) == ("distance", "congestion")
    for own, other in permutations((found.distance, found.congestion)):
        assert solver.check(problem, own) == []
        assert minimised(problem, own) <= minimised(problem, other, own.objective) + 1e-3
        assert all(entry.reason for entry in own.unserved)


def test_the_distance_plan_keeps_a_rider_whom_only_the_faster_road_serves():
    problem = three_ways()
    hurried = replace(problem, requests=[replace(problem.requests[0], max_ride_minutes=25)])
    assert (
        solver.solve(hurried, objective="distance", method="tabu", seconds=inf).totals.unserved == 1
    )
    assert solver.compare(hurried, method="tabu", seconds=inf).distance.totals.unserved == 0


def test_it_repeats_and_stops():
    problem = random_scenario(9)
    first, second = (solver.compare(problem, iterations=9, seed=4) for _ in range(2))
    assert first.congestion.routes == second.congestion.routes
    assert first.scorecard == second.scorecard
    stopped = solver.compare(problem, stop=lambda: True)
    assert (
        solver.check(problem, stopped.distance) == solver.check(problem, stopped.congestion) == []
    )
    with pytest.raises(InputError, match="seconds is -1"):
        solver.compare(problem, seconds=-1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(40))
def test_a_search_starts_from_any_plan_and_never_ends_worse(seed, method):
    problem = suited_to(method, seed)
    good = solver.solve(problem, iterations=15)
    for options in ({"iterations": 1}, {"stop": lambda: True}):
        again = solver.solve(problem, start=good, method=method, **options)
        assert solver.check(problem, again) == []
        assert again.totals.cost <= good.totals.cost + 1e-3
    other = suited_to(method, seed + 1000)  # It has the same names, for other things.
    assert solver.check(other, solver.solve(other, start=good, method=method, iterations=1)) == []


def test_start_must_be_a_plan():
    with pytest.raises(InputError, match=r'start is "plan\.json"; it must be a Plan'):
        solver.solve(three_ways(), start="plan.json", iterations=5000)


def test_the_sweep_finds_the_plan_between_the_objectives():
    problem = three_ways()
    found = solver.compare(problem, iterations=5)
    curve = trade_off(problem, [found.distance, found.congestion], iterations=5)
    assert [curve[0].plan, curve[-1].plan] == [found.distance, found.congestion]
    totals = [(point.plan.totals.km, point.plan.totals.ride_minutes) for point in curve]
    assert totals == [(40, 60), (42, 40), (50, 20)]
    assert [solver.check(problem, point.plan) for point in curve] == [[], [], []]


def test_dominated_points_are_dropped_but_taxis_do_not_win():
    def point(share, km, minutes, taxis=0):
        totals = Totals(ride_minutes=minutes, km=km, toll=0, unserved=taxis, cost=0)
        return TradeOffPoint(share, solver.Plan(totals=totals, routes=(), unserved=()))

    points = [point(0, 10, 9), point(1, 14, 5), point(2, 14, 5), point(3, 12, 9), point(4, 15, 6)]
    kept = undominated([*points, point(5, 5, 1, taxis=1), point(6, 11, 9, taxis=1)])
    assert [each.share for each in kept] == [5, 0, 1]


def test_who_shares_the_car():
    requests = [Request("r", "a", "c"), Request("s", "b", "d"), Request("t", "c", "d")]
    edges = [road("ab"), road("bc"), road("cd")]
    problem = scenario(edges, [Driver(ZOE, "a", "d")], requests)
    found = rides(problem, solver.solve(problem, method="tabu", seconds=inf))
    assert {name: [each.id for each in ride.companions] for name, ride in found.items()} == {
        "r": ["s"],
        "s": ["r", "t"],
        "t": ["s"],
    }
