"""The search where the roads follow the clock."""

from dataclasses import replace

import numpy as np
import pytest

import solver
from solver import Conditions, Driver, Hov, Period, Request, Toll
from solver.methods import search
from solver.methods.core.control import SolveControl
from solver.methods.search.params import SearchParams
from solver.model.objective import minimised
from solver.paths import timed_map
from solver.solving import solve_options
from solver.solving.plan_builder import PlanBuilder
from tests.scenarios import random_scenario, road, scenario, with_random_periods

PEAK = (Period("am", 420, 540),)


def peak_road(name, km=10, minutes=10, /, **conditions):
    return road(name, km, minutes, by_period={"am": Conditions(**conditions)})


def timed(edges, drivers, requests=(), periods=PEAK, **weights):
    plain = scenario([edge.during(None) for edge in edges], drivers, requests, **weights)
    return replace(plain, edges=edges, periods=periods)


def solved(problem, **options):
    plan = solver.solve(problem, **{"iterations": 60, "workers": 1} | options)
    assert solver.check(problem, plan) == []
    return plan


def times(plan):
    return [stop.time for stop in plan.routes[0].stops]


@pytest.fixture(params=["pooled", "estimated"])
def either_way(request, monkeypatch):
    """Run a test as on a small map, and as on a large one."""
    if request.param == "estimated":
        as_if_large(monkeypatch)


def as_if_large(monkeypatch, **params):
    monkeypatch.setattr(timed_map, "_FRONTS_UP_TO", -1)
    monkeypatch.setattr(timed_map, "_LATER_ARRIVALS_UP_TO", -1)
    monkeypatch.setattr(search, "SearchParams", lambda: SearchParams(**params))


@pytest.mark.parametrize("day", [0, 2 * 1440])
@pytest.mark.parametrize(("window", "boards"), [((405, 440), 405), ((500, 560), 540)])
def test_a_ride_is_timed_to_miss_the_peak(either_way, day, window, boards):
    request = Request("r", "a", "b", pickup=[day + end for end in window])
    plan = solved(timed([peak_road("ab", minutes=30)], [Driver("d", "a", "b")], [request]))
    assert times(plan) == pytest.approx([day + boards + after for after in (0, 0, 10, 10)])


def test_a_car_stands_until_the_toll_ends_if_that_costs_less(either_way):
    edges, drivers = [peak_road("ab", toll=Toll(9))], [Driver("d", "a", "b", depart=500)]
    waits, pays = (
        solved(timed(edges, drivers, [Request("r", "a", "b", pickup=(520, latest))]))
        for latest in (536, 530)
    )
    assert (waits.routes[0].stops[1].leaves, waits.totals.cost) == (540, pytest.approx(24))
    assert (pays.routes[0].stops[1].leaves, pays.totals.cost) == (None, pytest.approx(29))


def test_a_rider_boards_at_the_very_minute_at_which_the_roads_change(either_way):
    edges = [peak_road("ab", 10, 0, minutes=30), road("bc")]
    trips = [Driver("d", "a", "c", depart=540)], [Request("r", "b", "c", pickup=(500, 540))]
    assert times(solved(timed(edges, *trips))) == [540, 540, 550, 550]


def test_a_ride_limit_forbids_standing(either_way):
    request = Request("r", "a", "b", pickup=(520, 536), max_ride_minutes=12)
    plan = solved(timed([peak_road("ab", toll=Toll(9))], [Driver("d", "a", "b")], [request]))
    assert (plan.totals.unserved, plan.totals.toll) == (0, 9)


def test_a_lone_driver_waits_for_a_bar_to_end_rather_than_go_round(either_way):
    edges = [peak_road("ab", hov=Hov(2, 10, only=True)), road("ax", 12, 12), road("xb", 12, 12)]
    plan = solved(timed(edges, [Driver("d", "a", "b", depart=520, arrive=560)]))
    assert (times(plan), plan.totals.km) == ([540, 550], 10)


def test_a_driver_is_stranded_only_if_no_departure_works(either_way):
    drivers = [
        Driver("late", "a", "b", depart=480, arrive=560, max_trip_minutes=12),
        Driver("stuck", "a", "b", depart=480, arrive=500),
    ]
    plan = solved(timed([peak_road("ab", minutes=30)], drivers))
    assert times(plan) == [540, 550]
    assert [each.driver for each in plan.stranded] == ["stuck"]
    assert "Leaving at 08:00, the fastest trip alone takes 30 min" in plan.stranded[0].reason


@pytest.mark.parametrize(
    ("driver", "ride", "words"),
    [
        ({}, {"pickup": (480, 480), "dropoff": (0, 500)}, "cannot arrive before 08:30"),
        ({}, {"pickup": (415, 415), "dropoff": (0, 430)}, "cannot arrive before 07:15"),
        ({"depart": 380, "arrive": 505}, {"pickup": (480, 490)}, "arrive at 08:30 instead of by"),
        ({}, {"pickup": (480, 490), "max_ride_minutes": 15}, "the fastest trip takes 30 min"),
    ],
)
def test_a_taxis_reason_has_the_times_of_its_own_hour(driver, ride, words):
    trips = [Driver("d", "a", "b", **driver)], [Request("r", "a", "b", **ride)]
    assert words in solved(timed([peak_road("ab", minutes=30)], *trips)).unserved[0].reason


def test_a_road_that_is_barred_only_in_the_peak_is_named_as_the_cause():
    request = Request("r", "a", "b", pickup=(480, 490), dropoff=(480, 520))
    edges = [peak_road("ab", hov=Hov(5, 10, only=True))]
    plan = solved(timed(edges, [Driver("d", "a", "b", capacity=3)], [request]))
    assert "HOV-only" in plan.unserved[0].reason


def late_on_the_roads():
    """The estimate spreads the peak's delay over the whole leg, but it all falls on the end."""
    edges = [road("ab", 30, 30), peak_road("bc", minutes=40)]
    request = Request("r", "a", "c", pickup=(390, 390), dropoff=(0, 445))
    return timed(edges, [Driver("d", "a", "c")], [request, Request("s", "a", "b")])


def test_a_route_that_fails_on_the_roads_is_mended(monkeypatch):
    as_if_large(monkeypatch)
    assert [each.request for each in solved(late_on_the_roads()).unserved] == ["r"]


@pytest.mark.parametrize("seed", range(24))
def test_every_plan_is_valid(seed, monkeypatch):
    if seed % 4 > 1:
        as_if_large(monkeypatch, most_states=2 + seed % 5, full_evaluation_up_to=seed % 8)
    problem = random_scenario(seed, periods=True, carpools=seed % 3 == 0)
    plan = solved(problem, objective="distance" if seed % 5 == 0 else "congestion", seed=seed)
    again = solved(problem, objective=plan.objective, start=plan, iterations=5)
    assert minimised(problem, again) <= minimised(problem, plan) + 1e-3


@pytest.mark.parametrize("seed", range(10))
def test_periods_that_change_nothing_give_the_same_costs_as_none(seed):
    plain = random_scenario(seed)
    cost = solved(plain, iterations=300).totals.cost
    same = [replace(e, by_period={"am": Conditions(minutes=e.minutes)}) for e in plain.edges]
    assert solved(replace(plain, edges=same, periods=PEAK), iterations=300).totals.cost == (
        pytest.approx(cost)
    )
    # A period that changes only a road that nobody uses makes the search follow the clock.
    node = plain.nodes[0].id
    loop = solver.Edge("loop", node, node, 1, 1, by_period={"am": Conditions(minutes=2)})
    idle = replace(plain, edges=(*plain.edges, loop), periods=PEAK)
    assert solved(idle, iterations=300).totals.cost == pytest.approx(cost)


def test_48_periods(either_way):
    periods = [Period(f"p{n}", 30 * n, 30 * n + 30) for n in range(48)]
    by_period = {p.id: Conditions(minutes=10 + abs(n - 30)) for n, p in enumerate(periods)}
    request = Request("r", "a", "b", pickup=(600, 1200))
    plan = solved(
        timed([road("ab", by_period=by_period)], [Driver("d", "a", "b")], [request], periods)
    )
    assert plan.totals.ride_minutes == pytest.approx(10)


def test_a_draft_leaves_out_the_riders_of_a_route_that_fails_on_the_roads(monkeypatch):
    as_if_large(monkeypatch)
    problem, control = late_on_the_roads(), SolveControl(iterations=1)
    builder = PlanBuilder(problem, "congestion", search.SEARCH, control)
    (start, end), requests = builder.instance.empty_orders()[0], builder.instance.request_array
    orders = [np.array([start, *requests[["pickup", "dropoff"]][0].item(), end], np.int32)]
    draft = builder.draft(orders, control)
    assert (solver.check(problem, draft), draft.totals.unserved) == ([], 2)


@pytest.mark.parametrize("seed", range(4))
def test_comparisons_and_options_give_valid_plans(seed, either_way):
    plain = random_scenario(seed, 3, 8, carpools=seed > 1)
    problem = with_random_periods(plain, seed)
    both = solver.compare(problem, iterations=30, workers=1)
    options = solve_options([plain, problem], iterations=30, workers=1)
    for own, plan in zip(
        [problem, problem, plain, problem], [both.distance, both.congestion, *options], strict=True
    ):
        assert solver.check(own, plan) == []
