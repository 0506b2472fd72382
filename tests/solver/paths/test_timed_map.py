"""Paths by the clock, held against the checker's own way of driving a road."""

from dataclasses import replace
from math import inf
from random import Random

import pytest

from solver import Conditions, Hov, Period, Toll
from solver.analysis import RouteSimulator
from solver.model.objective import Prices
from solver.paths import FASTEST, TimedMap, timed_map
from tests.scenarios import random_scenario, road, scenario

PEAK = (Period("am", 420, 540),)


def in_peak(**conditions):
    return {"by_period": {"am": Conditions(**conditions)}}


def timed(*edges, periods=PEAK):
    plain = scenario([edge.during(None) for edge in edges])
    return replace(plain, edges=edges, periods=periods)


def without_bars(problem):
    def opened(item):
        return replace(item, hov=item.hov and replace(item.hov, only=False))

    edges = [
        replace(opened(edge), by_period={k: opened(v) for k, v in (edge.by_period or {}).items()})
        for edge in problem.edges
    ]
    return replace(problem, edges=edges)


@pytest.mark.parametrize(
    ("leaves", "minutes"), [(400, 10), (415, 20), (420, 30), (525, 20), (540, 10), (1855, 20)]
)
def test_a_car_covers_the_rest_of_a_road_at_the_new_pace(leaves, minutes):
    roads = TimedMap(timed(road("ab", **in_peak(minutes=30))))
    assert roads.path("a", "b", 1, FASTEST, leaves).minutes == pytest.approx(minutes)


def test_tolls_and_bars_are_settled_on_entry():
    only = Hov(2, 10, only=True)
    roads = TimedMap(timed(road("ab", **in_peak(toll=Toll(5))), road("bc", **in_peak(hov=only))))
    prices = Prices(1, 1, 1)
    assert [roads.path("a", "b", 1, prices, t).toll for t in (419, 420, 539, 540)] == [0, 5, 5, 0]
    assert [bool(roads.path("a", "c", 1, prices, t)) for t in (409, 410, 530)] == [
        True,
        False,
        True,
    ]
    assert roads.path("a", "c", 2, prices, 410)


def test_a_slower_road_wins_if_it_arrives_after_the_toll_has_ended():
    edges = road("ab"), road("ab2", km=11, minutes=20), road("bc", **in_peak(toll=Toll(50)))
    assert TimedMap(timed(*edges)).path("a", "c", 1, Prices(1, 1, 1), 525).edges == ("ab2", "bc")


def test_periods_in_which_the_roads_are_alike_share_a_state():
    periods = *PEAK, Period("noon", 600, 700), Period("night", 1400, 1500)
    slow = Conditions(minutes=30)
    states = TimedMap(
        timed(road("ab", by_period={"am": slow, "night": slow}), periods=periods)
    ).states
    assert states.count == 2
    assert states.changes_between(0, 1500) == [60, 420, 540, 1400, 1500]
    assert [len(states.states_between(*span)) for span in ((70, 419), (70, 420), (-9, 9))] == [
        1,
        2,
        1,
    ]
    assert not timed(road("ab", **in_peak(minutes=10))).follows_clock


@pytest.mark.parametrize("seed", range(30))
def test_a_path_takes_what_the_checker_finds(seed):
    problem, random = random_scenario(seed, periods=True), Random(seed)
    roads, simulator = TimedMap(problem), RouteSimulator(problem)
    for _ in range(20):
        origin, destination = (node.id for node in random.choices(problem.nodes, k=2))
        people, leaves = random.randint(1, 5), random.uniform(380, 560) + random.choice([0, 1440])
        if path := roads.path(origin, destination, people, Prices(1, 1, 1), leaves):
            crossings = simulator.drive(path.edges, origin, leaves, people)
            assert path.minutes == pytest.approx(sum(each.minutes for each in crossings))
            assert path.toll == pytest.approx(sum(each.toll for each in crossings))
            assert path.km == pytest.approx(sum(each.edge.km for each in crossings))


@pytest.mark.parametrize("seed", range(30))
def test_leaving_later_never_arrives_sooner_on_small_maps_or_large(seed, monkeypatch):
    problem, random = without_bars(random_scenario(seed, periods=True)), Random(seed)
    small = TimedMap(problem)
    monkeypatch.setattr(timed_map, "_FRONTS_UP_TO", 0)
    monkeypatch.setattr(timed_map, "_LATER_ARRIVALS_UP_TO", 0)
    large = TimedMap(problem)
    trip = *(node.id for node in random.choices(problem.nodes, k=2)), random.randint(1, 4), FASTEST
    times = sorted(random.uniform(380, 560) for _ in range(25))
    first, second = (
        [time + path.minutes if (path := roads.path(*trip, time)) else inf for time in times]
        for roads in (small, large)
    )
    assert first == pytest.approx(second)
    assert first == pytest.approx(sorted(first))
