"""The choice of departures, held against trying every whole minute on every path."""

from math import ceil, inf

import pytest

from solver.analysis import RouteSimulator
from solver.analysis.road_rules import is_barred
from solver.methods.core.timed_routes import TimedRouter
from solver.model.objective import Prices
from solver.paths import RoadMap
from tests.scenarios import tiny_scenario


def simple_paths(problem, origin, destination):
    closed = {node.id for node in problem.nodes if not node.through}

    def walk(node, seen, edges):
        if node == destination:
            yield edges
        elif node == origin or node not in closed:
            for edge in problem.edges:
                ends = edge.from_node, edge.to_node
                for tail, head in [ends] if edge.one_way else [ends, ends[::-1]]:
                    if tail == node and head not in seen:
                        yield from walk(head, {*seen, head}, (*edges, edge.id))

    return list(walk(origin, {origin}, ()))


def cheapest_on_whole_minutes(problem, driver, prices):
    simulator, best = RouteSimulator(problem), inf
    for edges in simple_paths(problem, driver.origin, driver.destination):
        for leaves in range(ceil(driver.depart), int(min(driver.hours[1], 600)) + 1):
            driven = simulator.drive(edges, driver.origin, leaves, driver.people)
            minutes = sum(each.minutes for each in driven)
            if minutes <= min(driver.allowed_minutes, driver.hours[1] - leaves):
                if not any(is_barred(each.edge, driver.people) for each in driven):
                    km, toll = sum(c.edge.km for c in driven), sum(c.toll for c in driven)
                    best = min(best, prices.cost(minutes, km, toll))
    return best


@pytest.mark.parametrize("seed", range(25))
def test_no_whole_minute_gives_a_lone_driver_a_cheaper_trip(seed):
    problem, driver_price = tiny_scenario(seed, periods=True), seed % 3 / 2
    router = TimedRouter(problem, RoadMap(problem), Prices(1, 1, 1), driver_price)
    for driver in problem.drivers:
        trip = router.lone_trip(driver)
        best = cheapest_on_whole_minutes(problem, driver, Prices(driver_price, 1, 1))
        assert (trip.cost if trip else inf) <= best + 0.02
