from dataclasses import replace

import pytest

import solver
from solver import Driver, Hov, InputError, Request
from solver.analysis import TripFindings, map_diagnostics, trip_diagnostics
from solver.studies import Demand, add_trips

from ..scenarios import line, road, scenario

FAULTY = scenario(
    [
        *(road(name) for name in ("ab", "bc", "xy", "cz", "zw")),
        road("ac", hov=Hov(2, 10)),
        road("ct", one_way=True),
        road("sa", one_way=True),
    ],
    [Driver("late", "a", "c", arrive=9), Driver("fine", "a", "c", arrive=10)],
    [Request("tight", "a", "b", max_ride_minutes=9), Request("cut off", "a", "x")],
    closed="z",
)


def test_each_fault_of_a_map_is_named_with_its_places():
    assert [
        (problem.sentence.split(".")[0], problem.ids) for problem in map_diagnostics(FAULTY)
    ] == [
        ("No road joins x and y to the rest of the map", ("x", "y")),
        ("Cars can reach, but not leave, t", ("t",)),
        ("Cars can leave, but not reach, s", ("s",)),
        ("Cars can neither reach nor leave w", ("w",)),
        ("The lane between a and c takes 10 min, and the road itself 10 min", ("ac",)),
    ]
    assert list(map_diagnostics(line())) == []


def test_trips_that_cannot_be_made_are_named():
    found = [problem.ids for problem in trip_diagnostics(FAULTY) if problem]
    assert found == [("late",), ("tight",), ("cut off",)]


def test_kept_findings_follow_edits_to_trips_and_to_roads():
    findings = TripFindings()
    faster = [replace(edge, minutes=0.1, hov=None) for edge in FAULTY.edges]
    patient = [replace(driver, arrive=None, max_trip_minutes=None) for driver in FAULTY.drivers]
    scenarios = FAULTY, replace(FAULTY, edges=faster), FAULTY, replace(FAULTY, drivers=patient)
    found = [list(trip_diagnostics(each, findings)) for each in scenarios]
    assert found == [list(trip_diagnostics(each)) for each in scenarios]
    assert found[1] != found[0] != found[3]
    again = list(trip_diagnostics(scenarios[-1], findings))
    assert all(one is other for one, other in zip(again, found[-1], strict=True))


def test_random_trips_can_all_be_made_and_repeat_with_their_seed():
    roads = solver.Scenario(nodes=FAULTY.nodes, edges=FAULTY.edges)
    first = add_trips(roads, Demand(requests=40, drivers=10))
    assert not any(trip_diagnostics(first))
    assert {request.origin for request in first.requests} == {*"abcz"}
    assert first == add_trips(roads, Demand(requests=40, drivers=10))
    again = add_trips(first, Demand(requests=40, drivers=0)).requests
    assert again[:40] == first.requests
    assert [r.pickup for r in again[40:]] != [r.pickup for r in first.requests]
    with pytest.raises(InputError, match="the limit is 30,000"):
        add_trips(first, Demand(requests=29_961))


def headings(*edges):
    ring = scenario([*edges, road("bc"), road("ca")], [], [Request("Ben", "a", "b")])
    return [problem.heading for problem in map_diagnostics(ring)]


@pytest.mark.parametrize(
    ("road_class", "speed", "is_flagged"),
    [("motorway", 140, True), (None, 140, True), ("motorway", 120, False), ("street", 90, True)],
)
def test_a_lane_faster_than_its_road_could_be_driven_is_flagged(road_class, speed, is_flagged):
    lane = road("ab", 10, 30, hov=Hov(2, 600 / speed), road_class=road_class)
    assert headings(lane) == ["HOV lane is too fast"] * is_flagged


def test_a_map_with_no_congestion_to_avoid_is_flagged():
    assert headings(road("ab")) == ["No congestion to avoid"]
    assert headings(road("ab", 10, 6, road_class="motorway")) == ["No congestion to avoid"]
    assert headings(road("ab", 10, 20, road_class="motorway")) == []
    assert headings(road("ab", hov=Hov(2, 7))) == []
