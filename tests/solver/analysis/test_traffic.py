from collections import Counter

import pytest

import solver
from solver.analysis import RouteSimulator, Traffic

from ...scenarios import random_scenario


@pytest.fixture(scope="module", params=[1, 2, 3])
def journeys(request):
    scenario = random_scenario(request.param)
    simulator = RouteSimulator(scenario)
    plan = solver.solve(scenario, iterations=200)
    return {route.driver: simulator.trace(route) for route in plan.routes}


def recount(journeys, keep):
    """The cars, people and cars in a lane by arc, counted one crossing at a time."""
    cars, people, in_lane = Counter(), Counter(), Counter()
    for driver, journey in journeys.items():
        for leg in journey.legs:
            for road in (road for road in leg.crossings if keep(driver, leg, road)):
                cars[road.edge.id, road.tail] += 1
                people[road.edge.id, road.tail] += leg.people_aboard
                in_lane[road.edge.id, road.tail] += road.in_hov_lane
    return [+cars, +people, +in_lane]


def counted(traffic, crossings):
    return [+Counter(dict(zip(traffic.arcs, n, strict=True))) for n in traffic.flows(crossings)]


def within(start, end):
    return lambda _, __, road: road.enters < end and road.enters + road.minutes > start


def test_flows_equal_a_recount(journeys):
    traffic = Traffic(journeys)
    assert len(traffic.arcs) > 1
    assert counted(traffic, traffic.during(None)) == recount(journeys, lambda *_: True)
    for start in traffic.crossings["enters"].tolist():
        during = traffic.during((start, start + 9))
        assert counted(traffic, during) == recount(journeys, within(start, start + 9))
    driver = traffic.drivers[0]
    riders = {each.id for leg in traffic.legs[-3:] for each in leg.riders_aboard}
    assert counted(traffic, traffic.of_trips({driver}, riders)) == recount(
        journeys,
        lambda name, leg, _: name == driver or riders & {each.id for each in leg.riders_aboard},
    )


def test_the_peak_is_the_most_in_any_window(journeys):
    traffic = Traffic(journeys)
    ends = traffic.crossings["enters"] + 1e-6
    windows = [recount(journeys, within(end - 15, end)) for end in ends.tolist()]
    assert traffic.peak(15) == tuple(
        max(max(window[n].values(), default=0) for window in windows) for n in (0, 1)
    )


def test_two_plans_are_aligned_by_road_and_direction(journeys):
    whole, part = Traffic(journeys), Traffic(dict([*journeys.items()][-1:]))
    theirs = dict(zip(part.arcs, part.all_flows.cars, strict=True))
    aligned = whole.aligned(part, part.all_flows.cars)
    assert aligned.tolist() == [theirs.get(arc, 0) for arc in whole.arcs]


def test_a_plan_without_routes_has_no_traffic():
    traffic = Traffic({})
    assert (traffic.peak(15), traffic.drivers_of(traffic.of_trips({"Bo"}))) == ((0, 0), [])
