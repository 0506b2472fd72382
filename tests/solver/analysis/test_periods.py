"""Plans on roads that follow the clock: how they are driven, checked, measured and explained."""

from dataclasses import replace
from random import Random

import pytest

import solver
from solver import Conditions, Driver, Edge, Hov, Node, Period, Request, Route, Stop, Stranded, Toll
from solver.analysis import (
    KILOMETRES,
    DriveAloneBaseline,
    RouteSimulator,
    assumptions,
    departure_note,
    describe_edits,
    lane_use,
    map_diagnostics,
    timing_sentence,
    trip_diagnostics,
)
from solver.analysis.road_rules import RoadClock
from solver.model import split_edge

from ...random_plans import plan_of
from ...scenarios import random_scenario, road, scenario

PEAK = Period("the peak", 420, 540)


def town(drivers=(), requests=(), **conditions):
    """One road of 10 km and 10 minutes, with these conditions from 07:00 to 09:00."""
    edge = road("ab", by_period={PEAK.id: Conditions(**conditions)})
    plain = scenario([road("ab")], drivers or [Driver("d", "a", "b")], requests)
    return replace(plain, periods=[PEAK], edges=[edge])


def drive(start, end, leaves=None):
    return Route(
        "d", [Stop("start", "a", start, leaves=leaves), Stop("end", "b", end, edges=["ab"])]
    )


def carry(start, end, leaves=None):
    pickup = Stop("pickup", "a", start, request="r", leaves=leaves)
    dropoff = Stop("dropoff", "b", end, request="r", edges=["ab"])
    return Route("d", [Stop("start", "a", start), pickup, dropoff, Stop("end", "b", end)])


def rules(problem, *routes, **more):
    return {each.rule for each in solver.check(problem, plan_of(problem, *routes, **more))}


@pytest.mark.parametrize(
    ("enters", "minutes", "toll", "period"),
    [
        (400, 10, 0, None),
        (415, 5 + 15, 0, None),
        (420 - 1e-7, 30, 4, PEAK.id),
        (525, 15 + 5, 4, PEAK.id),
        (540, 10, 0, None),
        (1440 + 450, 30, 4, PEAK.id),
    ],
)
def test_the_pace_follows_the_clock_and_the_toll_is_that_at_entry(enters, minutes, toll, period):
    (met,) = RouteSimulator(town(minutes=30, toll=Toll(4))).drive(["ab"], "a", enters, 1)
    assert (met.minutes, met.toll, met.period) == (pytest.approx(minutes), toll, period)
    assert met.edge.minutes == (30 if period else 10)


def test_leaving_later_never_arrives_sooner():
    for seed in range(30):
        problem, random = random_scenario(seed, periods=True), Random(seed)
        clock, times = (
            RoadClock(problem.periods),
            sorted(random.uniform(350, 600) for _ in "x" * 30),
        )
        for edge in problem.edges:
            arrivals = [round(time + clock.cross(edge, 2, time)[1], 9) for time in times]
            assert arrivals == sorted(arrivals)


def test_a_bar_holds_only_for_a_car_that_enters_during_it():
    problem = town(hov=Hov(2, 5, only=True))
    assert (rules(problem, drive(419, 429)), rules(problem, drive(420, 430))) == (set(), {"road"})
    assert rules(problem, drive(530, 550, leaves=540)) == set()
    assert rules(problem, drive(545, 555, leaves=541)) == {"leaves"}


def test_a_driver_is_stranded_only_if_no_departure_gets_them_there():
    driver, stranded = Driver("d", "a", "b", depart=450, max_trip_minutes=15), [Stranded("d")]
    assert rules(town([driver], minutes=30), stranded=stranded) == {"stranded"}
    assert rules(town([replace(driver, arrive=530)], minutes=30), stranded=stranded) == set()


def test_standing_counts_as_ride_time_and_says_what_it_saved():
    problem = town(requests=[Request("r", "a", "b", pickup=(530, 535))], toll=Toll(9))
    simulator, plan = RouteSimulator(problem), plan_of(problem, carry(535, 550, leaves=540))
    assert (solver.check(problem, plan), plan.totals.ride_minutes) == ([], 15)
    journey = simulator.trace(plan.routes[0])
    assert timing_sentence(simulator, journey, next(journey.rides()), "$") == (
        "The car stands for 5 min, until 09:00, to miss the toll in the peak: leaving at once, "
        "the same roads would cost $9 more in tolls."
    )


@pytest.mark.parametrize(
    ("hours", "start", "words"),
    [
        ((400, 480), 410, "Leaves at 06:50 to miss the traffic in the peak: leaving at 07:30, the "
         "same roads would take 20 min longer and cost 4 more in tolls."),
        ((480, 600), 540, "Leaves at 09:00 to miss the traffic in the peak: leaving at 08:00, the "
         "same roads would take 20 min longer and cost 4 more in tolls."),
        ((300, None), 300, ""),
        ((300, 400), 350, ""),
    ],
)  # fmt: skip
def test_a_departure_is_set_against_the_earliest_and_the_latest(hours, start, words):
    driver = Driver("d", "a", "b", depart=hours[0], arrive=hours[1])
    simulator = RouteSimulator(town([driver], minutes=30, toll=Toll(4)))
    assert timing_sentence(simulator, simulator.trace(drive(start, start + 10))) == words


def test_a_ride_is_measured_against_driving_alone_at_its_own_time():
    problem = town(requests=[Request("r", "a", "b")], minutes=40, hov=Hov(2, 10))
    plans = [plan_of(problem, carry(start, start + 10)) for start in (450, 600)]
    assert [solver.measure(problem, plan).ride_time_ratio for plan in plans] == [0.25, 1]
    simulator = RouteSimulator(problem)
    for start, saved in ((450, 2 * 30), (415, 2 * 15), (600, 0)):
        (lane,) = lane_use(problem, [simulator.trace(carry(start, start + 10))])
        assert (lane.rule, lane.person_minutes_saved) == ("HOV 2+ 07:00–09:00", saved)


@pytest.mark.parametrize(
    ("conditions", "headings"),
    [
        ({"minutes": 30, "hov": Hov(2, 10)}, []),
        ({"hov": Hov(2, 10)}, ["HOV lane saves nothing"]),
        ({"hov": Hov(99, 10, only=True)}, []),
        ({"hov": Hov(2, 1)}, ["HOV lane is too fast"]),
    ],
)
def test_a_lane_that_has_hours_is_judged_in_them(conditions, headings):
    assert [each.heading for each in map_diagnostics(town(**conditions))] == headings


def test_a_period_that_no_road_uses_is_pointed_out():
    problem = replace(town(minutes=30), periods=[PEAK, Period("night", 1320, 1800)])
    (found,) = map_diagnostics(problem)
    assert (found.heading, "in night." in found.sentence) == ("Period changes nothing", True)


def test_trips_are_held_against_the_roads_of_their_own_hours():
    hours = {"early": (300, 320), "late": (450, 470), "waits": (530, 552)}
    drivers = [Driver(name, "a", "b", depart=h[0], arrive=h[1]) for name, h in hours.items()]
    in_the_lane = Request("r", "a", "b", max_ride_minutes=6)
    problem = town(drivers, [in_the_lane], minutes=30, hov=Hov(2, 5))
    assert [each.sentence for each in trip_diagnostics(problem) if each] == [
        "late: the fastest trip takes 30 min, but the driver has only 20 min."
    ]


def test_edits_are_described_with_their_periods():
    base = town(minutes=30, toll=Toll(2))
    (edge,) = base.edges
    lane = town(minutes=30, toll=Toll(2), hov=Hov(3, 9))
    assert describe_edits(base, lane) == "10 km of HOV 3+ between a and b in the peak"
    off_peak = replace(base, edges=[replace(edge, toll=Toll(1))])
    assert describe_edits(base, off_peak) == "a new toll of 1 between a and b outside the peak"
    longer = replace(base, periods=[Period(PEAK.id, 390, 540)])
    assert describe_edits(base, longer) == "the peak moved from 07:00–09:00 to 06:30–09:00"
    edges = [replace(edge, by_period={"rush": edge.by_period[PEAK.id]})]
    renamed = replace(base, periods=[Period("rush", 420, 540)], edges=edges)
    assert describe_edits(base, renamed) == "the peak renamed rush"


def test_a_split_road_is_no_edit_but_a_lane_on_its_part_is():
    base = town(minutes=30, toll=Toll(2))
    first, second = split_edge(base.edges[0], 0.3, 0, "m", "mb")
    split = replace(base, nodes=[*base.nodes, Node("m", 0.3, 0.3)], edges=[first, second])
    assert describe_edits(base, split) == "1 place added"
    lane = {PEAK.id: replace(second.by_period[PEAK.id], hov=Hov(2, 7))}
    painted = replace(split, edges=[first, replace(second, by_period=lane)])
    assert describe_edits(base, painted).startswith("7 km of HOV 2+ between m and b in the peak")


def test_the_assumptions_give_the_periods_and_the_lanes_hours():
    problem = town(minutes=30, hov=Hov(2, 10), toll=Toll(2))
    taken = dict(assumptions(problem, plan_of(problem, drive(0, 10)), KILOMETRES, has_margins=None))
    assert "in the peak 07:00–09:00." in taken["Times of day"]
    assert taken["Roads"] == (
        "10 km of road, with tolls on 1 section. HOV lanes, 07:00–09:00: 10 km at 60 km/h on "
        "average, beside traffic at 20 km/h."
    )


def test_a_road_that_is_closed_at_some_hours_is_no_lane():
    problem = town([Driver("d", "a", "b", depart=500)], hov=Hov(99, 10, only=True))
    simulator = RouteSimulator(problem)
    assert lane_use(problem, []) == []
    before = town(problem.drivers)
    assert describe_edits(before, problem) == "10 km of road closed between a and b in the peak"
    assert timing_sentence(simulator, simulator.trace(drive(540, 550))) == (
        "Leaves at 09:00 to miss a closure in the peak: leaving at 08:20, a road would be closed "
        "to this car."
    )


def test_a_comparison_can_keep_the_drive_alone_paths_of_the_first_plans_times():
    problem = town(minutes=40)
    problem = replace(problem, edges=[*problem.edges, Edge("bypass", "a", "b", 18, 12)])
    early, late = plan_of(problem, drive(400, 410)), plan_of(problem, drive(450, 490))
    baseline = DriveAloneBaseline(problem)
    first = [baseline.simulator.trace(route) for route in early.routes]
    own, held = baseline.measure(late), baseline.measure(late, at_times_of=first)
    assert (baseline.measure(early).km_saved, own.km_saved, held.km_saved) == (0, 8, 0)
    assert departure_note("B", own, held).endswith("at the first plan's times, it saves 0 km.")
    assert departure_note("B", held, held) == ""
