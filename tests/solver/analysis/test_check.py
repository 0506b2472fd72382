from dataclasses import replace

import pytest

import solver
from solver import Driver, Hov, Plan, Request, Route, Stop, Stranded, Toll, Totals, Unserved
from solver.paths import Path, RoadMap

from ...scenarios import road, scenario

EDGES = [road("ab", toll=Toll(2)), road("bc", hov=Hov(2, 6)), road("cd")]
PROBLEM = scenario(EDGES, [Driver("d", "a", "d")], [Request("r", "b", "d", pickup_minutes=1)])
STOPS = (
    Stop("start", "a", 0),
    Stop("pickup", "b", 10, request="r", edges=("ab",)),
    Stop("dropoff", "d", 27, request="r", edges=("bc", "cd")),
    Stop("end", "d", 27),
)
TOTALS = Totals(ride_minutes=16, km=30, toll=2, unserved=0, cost=48)
PLAN = Plan(routes=[Route("d", STOPS)], unserved=[], totals=TOTALS)


def rules(problem=PROBLEM, plan=PLAN):
    return {violation.rule for violation in solver.check(problem, plan)}


def changed(items, index, **values):
    return [replace(item, **values) if n == index else item for n, item in enumerate(items)]


def test_a_plan_worked_out_by_hand_is_valid():
    assert rules() == set()


@pytest.mark.parametrize(
    ("key", "index", "values", "expected"),
    [
        ("nodes", 2, {"through": False}, {"road", "stranded"}),
        ("nodes", 1, {"through": False}, {"stranded"}),
        ("edges", 0, {"hov": Hov(2, 10, only=True)}, {"road", "stranded"}),
        ("edges", 0, {"from_node": "b", "to_node": "a", "one_way": True}, {"road", "stranded"}),
        ("edges", 1, {"hov": Hov(3, 6)}, {"travel-time"}),
        ("edges", 0, {"toll": Toll(3)}, {"totals"}),
        ("drivers", 0, {"capacity": 1}, {"capacity"}),
        ("drivers", 0, {"depart": 1}, {"window"}),
        ("drivers", 0, {"arrive": 28}, {"stranded"}),
        ("drivers", 0, {"max_trip_minutes": 26}, {"trip-limit", "stranded"}),
        ("requests", 0, {"pickup": (11, 20)}, {"window"}),
        ("requests", 0, {"dropoff": (0, 26.99)}, {"window"}),
        ("requests", 0, {"dropoff": (0, 26.99999)}, set()),
        ("requests", 0, {"max_ride_minutes": 15}, {"ride-limit"}),
        ("requests", 0, {"max_ride_minutes": 16}, set()),
        ("requests", 0, {"dropoff_minutes": 1}, {"travel-time"}),
        ("requests", 0, {"origin": "a"}, {"place"}),
    ],
)
def test_each_rule_of_the_scenario_is_held(key, index, values, expected):
    problem = replace(PROBLEM, **{key: changed(getattr(PROBLEM, key), index, **values)})
    assert rules(problem) == expected


@pytest.mark.parametrize(
    ("stops", "rule"),
    [
        ((), "order"),
        (STOPS[1:], "order"),
        ((*STOPS[:2], STOPS[3]), "order"),
        ((STOPS[0], *STOPS[2:]), "order"),
        (changed(STOPS, 1, edges=("zz",)), "unknown-id"),
        (changed(STOPS, 1, request="zz"), "unknown-id"),
        (changed(STOPS, 2, edges=("bc",)), "road"),
    ],
)
def test_a_malformed_route_is_reported(stops, rule):
    assert rule in rules(plan=replace(PLAN, routes=[Route("d", stops)]))


def test_everyone_appears_once():
    assert "once" in rules(plan=replace(PLAN, unserved=[Unserved("r")]))
    assert "unknown-id" in rules(plan=replace(PLAN, unserved=[Unserved("zz")]))
    assert rules(plan=replace(PLAN, stranded=[Stranded("d")])) == {"once", "stranded"}


def test_pins_are_held():
    drivers = [*PROBLEM.drivers, Driver("other", "a", "a")]
    problem = replace(
        PROBLEM, drivers=drivers, requests=changed(PROBLEM.requests, 0, driver="other")
    )
    assert "pinned" in rules(problem)


@pytest.mark.parametrize(("arrive", "expected"), [(28, {"stranded"}), (29, set())])
@pytest.mark.parametrize("suggestion", ["true", "false"])
def test_a_suggested_path_is_trusted_for_nothing(monkeypatch, arrive, expected, suggestion):
    """The driver's own roads take 30 minutes alone, and the bypass takes 29."""
    monkeypatch.setattr("solver.analysis.strandings._WORTH_SUGGESTIONS", 0)
    if suggestion == "false":
        monkeypatch.setattr(RoadMap, "quick_path", lambda *_: Path(("cd",), 1, 1, 0))
    drivers = changed(PROBLEM.drivers, 0, arrive=arrive)
    assert rules(replace(PROBLEM, edges=[*EDGES, road("ad", 9, 29)], drivers=drivers)) == expected
