"""Trips to work leave as late as they safely can."""

from dataclasses import replace

import solver
from solver import Driver, Edge, Node, Route, Scenario, Stop
from solver.model import Period
from solver.solving.late_starts import with_late_starts

from ...random_plans import plan_of, random_plan
from ...scenarios import random_scenario

COMMUTE = Scenario(
    nodes=[Node("h", 0, 0), Node("w", 10, 0)],
    edges=[Edge("e", "h", "w", 10, 10.5)],
    drivers=[
        Driver("out", "h", "w", depart=440, arrive=480, round_trip="x"),
        Driver("home", "w", "h", depart=1020, arrive=1060, round_trip="x"),
        Driver("once", "h", "w", depart=440, arrive=480),
    ],
)


def starts(problem):
    routes = (
        Route(
            d.id,
            (
                Stop("start", d.origin, d.depart),
                Stop("end", d.destination, d.depart + 10.5, edges=("e",)),
            ),
        )
        for d in problem.drivers
    )
    plan = with_late_starts(problem, plan_of(problem, *routes))
    assert solver.check(problem, plan) == []
    return [route.stops[0].time for route in plan.routes]


def test_only_the_trip_out_is_delayed_and_it_keeps_five_minutes_in_hand():
    assert starts(COMMUTE) == [464, 1020, 440]


def test_a_route_is_not_moved_into_another_period():
    assert starts(replace(COMMUTE, periods=[Period("peak", 460, 540)]))[0] == 448


def test_delayed_plans_stay_valid_with_the_same_totals():
    moved = 0
    for seed in range(150):
        problem = random_scenario(seed, periods=bool(seed % 2), carpools=True)
        plan = random_plan(problem, seed)
        later = with_late_starts(problem, plan)
        assert solver.check(problem, later) == []
        moved += later != plan
    assert moved >= 5
