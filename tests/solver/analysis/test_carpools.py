"""Carpool groups, the measures of plans with drivers who ride, and why someone still drives."""

from dataclasses import replace

import pytest

import solver
from solver import Driver, Request, Route, Stop, Toll
from solver.analysis import (
    KILOMETRES,
    DriveAloneBaseline,
    DrivingReasons,
    Travel,
    assumptions,
    carpools,
    describe_edits,
    drive_alone_sentence,
    gains_text,
    linked_text,
    parts_by_id,
    score_plans,
    scorecard_text,
    sentence,
    summary,
    trip_changes,
    trip_diagnostics,
)
from solver.analysis.ride_offers import RideOffers
from solver.model import Rider

from ...random_plans import plan_of, random_plan, with_totals
from ...scenarios import random_scenario, road, scenario

ROADS = [road("ab"), road("bc", toll=Toll(2)), road("cd"), road("be", 3, 3)]
CAR = {"may_ride": True, "capacity": 4}
ANA = Driver("Ana", "a", "d", depart=420, arrive=480, round_trip="A", fixed_cost=5, **CAR)
BEN = Driver("Ben", "e", "d", depart=420, arrive=480, round_trip="B", fixed_cost=7, **CAR)
ANA_HOME = Driver("Ana home", "d", "a", depart=1020, arrive=1080, round_trip="A", **CAR)
BEN_HOME = Driver("Ben home", "d", "e", depart=1020, arrive=1080, round_trip="B", **CAR)
TOWN = scenario(ROADS, [ANA, BEN, ANA_HOME, BEN_HOME], ride_time=0.5, driver_time=0.5)
SHARED = (
    Route(
        "Ana",
        [
            Stop("start", "a", 420),
            Stop("pickup", "e", 433, driver="Ben", edges=("ab", "be")),
            Stop("dropoff", "d", 456, driver="Ben", edges=("be", "bc", "cd")),
            Stop("end", "d", 456),
        ],
    ),
    Route(
        "Ana home",
        [
            Stop("start", "d", 1020),
            Stop("pickup", "d", 1020, driver="Ben home"),
            Stop("dropoff", "e", 1043, driver="Ben home", edges=("cd", "bc", "be")),
            Stop("end", "a", 1056, edges=("be", "ab")),
        ],
    ),
)


def alone(driver):
    edges = ("ab" if "a" in (driver.origin, driver.destination) else "be", "bc", "cd")
    end = driver.depart + (30 if "ab" in edges else 23)
    way = edges[::-1] if driver.origin == "d" else edges
    start = Stop("start", driver.origin, driver.depart)
    return Route(driver.id, [start, Stop("end", driver.destination, end, edges=way)])


def traced(problem, plan):
    assert solver.check(problem, plan) == []
    baseline = DriveAloneBaseline(problem)
    return baseline, [baseline.simulator.trace(route) for route in plan.routes]


def reason(problem, name, *routes):
    plan = plan_of(problem, *(routes or map(alone, problem.drivers)))
    baseline, journeys = traced(problem, plan)
    return DrivingReasons(baseline, plan, journeys).reason(name)


def test_a_group_says_who_saves_what_and_how_they_get_home():
    out, home = carpools(*traced(TOWN, plan_of(TOWN, *SHARED)))
    (ben,) = out.riders
    assert (ben.who, ben.times) == (Rider("driver", "Ben"), (433, 456))
    assert ben.saved == Travel(km=23, minutes=0, toll=2, fixed_cost=7)
    assert out.detour == Travel(km=6, minutes=6)
    assert out.saved == Travel(km=17, minutes=-6, toll=2, fixed_cost=7)
    assert [linked_text(each) for each in (*out.members, *home.members)] == [
        "Drives home at 17:00",
        "Home with Ana home at 17:00",
        "Drives out at 07:00",
        "Out with Ana at 07:13",
    ]


def test_drivers_who_ride_remove_cars_and_km():
    printed = summary(DriveAloneBaseline(TOWN), plan_of(TOWN, *SHARED))
    assert "removes 2 cars and saves 34 km of driving" in printed
    assert "Cars on the road  2 of 4\nDrivers who ride  2 of the 4 who may" in printed


def test_an_optional_car_adds_a_car_and_has_no_trip_of_its_own():
    vans = [Driver(name, "a", "d", depart=420, optional=True) for name in ("Ana", "spare")]
    problem = scenario(ROADS, vans, [Request("Ben", "e", "d")])
    stops = [replace(s, driver=None, request=s.driver) for s in SHARED[0].stops]
    found = solver.measure(problem, plan_of(problem, Route("Ana", stops)))
    assert (found.cars_removed, found.km_saved, found.detour_km) == (0, 23 - 36, 36)
    empty = solver.measure(problem, plan_of(problem, alone(vans[0])))
    assert "this plan adds 1 car and adds 30 km" in drive_alone_sentence(empty)


def test_a_comparison_leads_with_the_cars_where_carpools_change_them():
    plans = plan_of(TOWN, *map(alone, TOWN.drivers)), plan_of(TOWN, *SHARED)
    scores = score_plans(*((plan.totals, solver.measure(TOWN, plan)) for plan in plans))
    assert sentence("sharing", scores) == (
        "Sharing takes 2 more cars off the road, and saves 34 km of driving and 8.5 kg of CO₂. "
        "It saves 4 in tolls, for 0.2 h more of people's time (11%)."
    )
    assert "Cars on the road" in scorecard_text(("alone", "shared"), scores)
    parts = (parts_by_id(traced(TOWN, plan)[1], "driver") for plan in plans)
    changes = trip_changes((TOWN.drivers, TOWN.drivers), *parts, {})
    assert gains_text([], changes, scores["ride_minutes"]) == (
        "Of 2 drivers in both plans, none gains time and 2 lose time. "
        "Of those who may do either, 2 ride instead of driving."
    )


def test_someone_with_riders_drives_to_carry_them():
    assert reason(TOWN, "Ana", *SHARED) == "Ana drives in order to carry Ben."
    assert reason(TOWN, "Ben", *SHARED) == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "rides found, with Ana and Ana home, would add 41 to the cost, and leaving the car "
         "would save 80. Solve again"),
        ({ANA: {"capacity": 1}, ANA_HOME: {"capacity": 1}}, "has 1 seat to spare"),
        ({ANA: {"arrive": 455}}, "Ben has no ride: no other car on the road can take this trip"),
        ({ANA_HOME: {"max_trip_minutes": 35}}, "with Ana, but has no way home (Ben home): no "),
        ({BEN_HOME: {"may_ride": False}}, "needs the car for the trip home (Ben home), which is"),
    ],
)  # fmt: skip
def test_each_cause_of_driving_is_named(changes, words):
    problem = replace(TOWN, drivers=[replace(d, **changes.get(d, {})) for d in TOWN.drivers])
    assert words in reason(problem, "Ben")


def test_a_detour_may_cost_more_than_the_car_saves():
    problem = scenario(ROADS, [replace(d, round_trip=None) for d in (ANA, BEN)], ride_time=3)
    assert reason(problem, "Ben") == (
        "A ride would save nothing overall: the best ride found, with Ana, would add 75 to the "
        "cost, and leaving the car would save 32."
    )


@pytest.mark.parametrize("periods", [False, True])
def test_groups_add_up_and_offers_are_true_on_random_plans(periods):
    offered = ruled_in = 0
    for seed in range(40):
        problem = random_scenario(seed, 5, 3, periods=periods, carpools=True)
        plan = random_plan(problem, seed)
        baseline, journeys = traced(problem, plan)
        groups, reasons = carpools(baseline, journeys), DrivingReasons(baseline, plan, journeys)
        if len(groups) == len(journeys) and all(m.alone for g in groups for m in g.members):
            saved = baseline.measure(plan).km_saved
            assert sum(group.saved.km for group in groups) == pytest.approx(saved, abs=1e-6)
        offers = RideOffers(baseline, journeys, "congestion")
        for group in groups:
            for member in group.riders:  # The bound never rules out a ride that the plan has.
                assert group.driver.who.id in offers.offers(member.who, {}).passing
                ruled_in += 1
        for journey in journeys:
            driver = baseline.simulator.drivers[journey.route.driver]
            assert bool(reasons.reason(driver.id)) == driver.may_ride
            if driver.may_ride and not driver.round_trip and len(journey.legs) == 1:
                best = offers.offers(Rider("driver", driver.id), {driver.id: None}).best
                if best:
                    gone = driver.id, best.journey.route.driver
                    routes = [r for r in plan.routes if r.driver not in gone]
                    other = with_totals(
                        problem, replace(plan, routes=[*routes, best.journey.route])
                    )
                    saved = offers.cost(journey) + driver.fixed_cost
                    assert solver.check(problem, other) == []
                    change = other.totals.cost - plan.totals.cost
                    assert change == pytest.approx(best.added_cost - saved, abs=1e-6)
                    offered += 1
    assert min(offered, ruled_in) >= 3


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"round_trip": "b"}, [("Round trip has one trip", ("Ben", "Ben home"))]),
        ({"may_ride": False}, [("Round trip cannot be carried", ("Ben",))]),
        ({"optional": True}, [("Optional car may ride", ("Ben home",))]),
    ],
)
def test_odd_roles_and_round_trips_are_pointed_out(changes, expected):
    problem = replace(TOWN, drivers=[*TOWN.drivers[:3], replace(BEN_HOME, **changes)])
    assert [(each.heading, each.ids) for each in trip_diagnostics(problem) if each] == expected


def test_free_driving_time_is_pointed_out():
    found = filter(None, trip_diagnostics(scenario(ROADS, TOWN.drivers)))
    assert [each.heading for each in found] == ["Drivers' time is free"]


def test_edits_and_assumptions_speak_of_roles():
    drivers = [replace(ANA, fixed_cost=9), replace(BEN, may_ride=False), ANA_HOME, BEN_HOME]
    assert describe_edits(TOWN, scenario(ROADS, drivers, ride_time=0.5, driver_time=2)) == (
        "1 driver given a higher fixed cost, 1 driver no longer allowed to ride and the weight of "
        "drivers' time changed from 0.5 to 2"
    )
    taken = dict(assumptions(TOWN, plan_of(TOWN, *SHARED), KILOMETRES, has_margins=None))
    assert taken["Who drives"].startswith("4 drivers may leave the car at home and ride. 2 round")
    assert "A minute of a driver's own time counts 0.5." in taken["Weighted cost"]
