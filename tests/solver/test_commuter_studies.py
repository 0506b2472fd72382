"""Random trips and studies on scenarios with periods and carpools."""

from dataclasses import replace

import pytest

from solver import Conditions, Driver, Edge, Hov, Node, Period, Scenario, Toll
from solver.model import period_at
from solver.studies import FACTORS, Demand, LaneStudy, SweepStudy, add_trips

PEAK = Conditions(minutes=40, hov=Hov(2, 12), toll=Toll(6))
MAP = Scenario(
    periods=[Period("am", 420, 540)],
    nodes=[Node("a", 0, 0), Node("b", 1, 0), Node("c", 2, 0)],
    edges=[
        Edge("ab", "a", "b", 10, 10, toll=Toll(2), by_period={"am": PEAK}),
        Edge("bc", "b", "c", 10, 10, by_period={"am": Conditions(minutes=20)}),
    ],
)
COMMUTE = Demand(requests=0, drivers=8, spread=0, origins=["a"], destinations=["b"])
STAFF = add_trips(MAP, replace(COMMUTE, round_trips=True, may_ride=0.5, detour=5, parking_cost=3))


def at(scenario, time, edge=0):
    period = period_at(scenario.periods, time)
    return scenario.edges[edge].conditions(period and period.id)


def varied(name, value, scenario=STAFF):
    return FACTORS[name].apply(scenario, value, 0)


def test_random_round_trips_are_linked_and_timed_at_their_own_hours():
    out, home = STAFF.drivers[:2]
    assert (home.origin, home.destination, home.round_trip) == ("b", "a", out.round_trip)
    assert (out.max_trip_minutes, home.max_trip_minutes) == (45, 15)
    assert (home.depart - out.depart, out.fixed_cost, home.fixed_cost) == (540, 3, 0)
    assert [driver.may_ride for driver in STAFF.drivers] == [True] * 8 + [False] * 8
    assert len({driver.round_trip for driver in STAFF.drivers}) == 8


def test_lanes_and_tolls_vary_in_every_period():
    assert at(varied("hov-saving", 50), 480)[1] == Hov(2, 20)
    assert at(varied("hov-people", 3), 480)[1] == Hov(3, 12)
    assert [at(varied("toll-level", 50), time)[2].fee for time in (480, 600)] == [3, 1]
    assert [at(varied("peak-toll", 50), time)[2].fee for time in (480, 600)] == [3, 2]


def test_a_flat_tolls_peak_is_when_roads_are_slow_or_else_the_usual_one():
    flat = replace(MAP, edges=[replace(MAP.edges[0], by_period=None), MAP.edges[1]])
    timeless = replace(flat, periods=(), edges=flat.edges[:1])
    for scenario, fees in ((flat, [4, 2, 2]), (timeless, [4, 2, 4])):
        dearer = varied("peak-toll", 200, scenario)
        assert [at(dearer, time)[2].fee for time in (480, 600, 1020)] == fees


@pytest.mark.parametrize(
    ("hours", "running"), [(0, []), (1, [460]), (2, [430, 460]), (4, [370, 430, 460, 590])]
)
def test_a_lanes_hours_change_around_their_middle_and_nothing_else_does(hours, running):
    scenario = varied("hov-hours", hours)
    times = 350, 370, 430, 460, 590, 610
    assert [time for time in times if at(scenario, time)[1]] == running
    assert [at(scenario, time)[::2] for time in times] == [at(MAP, time)[::2] for time in times]


def test_people_are_varied_with_both_of_their_trips():
    few, many = (
        {d.id for d in varied("may-ride", percent).drivers if d.may_ride} for percent in (25, 75)
    )
    assert (len(few), len(many), few <= many) == (4, 12, True)
    assert [d.fixed_cost for d in varied("parking-cost", 9).drivers] == [9, 0] * 8
    for people in (3, 11):
        labels = [driver.round_trip for driver in varied("drivers", people).drivers]
        assert (len(labels), len({*labels})) == (2 * people, people)


def test_a_sweep_of_who_may_ride_needs_no_requests_and_plots_the_cars_removed():
    alone = replace(MAP, drivers=[Driver("d", "a", "b")])
    assert SweepStudy(alone, [("may-ride", None)]).plots()[0].y == "cars_removed"


def test_a_proposed_lane_saves_its_share_in_each_period_and_spares_a_part_time_lane():
    scenario = LaneStudy(STAFF, 20, saving=50).with_lanes(["ab", "bc"])
    assert scenario.edges[0] == MAP.edges[0]
    assert [at(scenario, time, 1)[1].minutes for time in (480, 600)] == [10, 5]
