"""The search's prices, paths and schedules, each against a slower and plainer answer."""

from math import inf
from random import Random

import numpy as np
import pytest

from solver.jit.arrays import NONE
from solver.methods.core.control import SolveControl
from solver.methods.core.instance import STOP, Instance
from solver.methods.core.kernels.constants import DROPOFF, PICKUP
from solver.methods.core.kernels.least_ride_time import best_times
from solver.methods.core.kernels.schedule import VISIT
from solver.methods.search.kernels.annealing import AnnealingParams
from solver.methods.search.kernels.ruin import RuinParams
from solver.methods.search.neighbours import Neighbours, insertion_ranks
from solver.methods.search.optimiser import SearchOptimiser
from solver.methods.search.params import SearchParams
from solver.methods.search.solution import SearchSolution
from solver.methods.search.worker import Worker
from solver.model.objective import Prices
from solver.paths import ParetoSearch, RoadMap, load_layers
from solver.studies import GeneratorParams, generate

from ....oracles import all_paths, front, least_ride_time
from ....scenarios import random_scenario
from ..test_schedule import random_visits


def optimisers(seeds):
    for seed in seeds:
        problem = random_scenario(seed)
        if seed % 10 == 0:
            problem = generate(
                GeneratorParams(requests=25, drivers=4, max_party=2, capacity=5, seed=seed)
            )
        instance = Instance(problem, "congestion", SolveControl())
        if instance.drivers and problem.requests:
            yield instance, SearchOptimiser(instance, SolveControl(), SearchParams())


def recount(instance, optimiser, orders):
    """The cost of the routes as they would stand in a plan, in the instance's units."""
    routes = [optimiser.schedule(driver, order) for driver, order in enumerate(orders)]
    served = {stop.request for each in routes for stop in each.route.stops}
    problem, weights = instance.scenario, instance.scenario.weights
    cost = sum(
        weights.ride_time * each.ride_minutes
        + weights.distance * each.km
        + weights.toll * each.toll
        for each in routes
    )
    cost += sum(problem.taxi_cost(r) for r in problem.requests if r.id not in served)
    return cost / instance.unit


@pytest.mark.parametrize("exchange_share", [0.0, 1.0], ids=["ruin and recreate", "exchange"])
def test_each_steps_gain_is_that_of_a_full_recount(exchange_share):
    changes = 0
    for instance, optimiser in optimisers(range(60)):
        problem = optimiser.problem
        solution = SearchSolution(problem, problem.data._replace(full_evaluation=True))
        for request in range(problem.requests):
            solution.insert([request])
        solution.arrays.assignments["penalty"] = problem.data.requests["taxi_cost"]
        near = Neighbours(problem, SolveControl())
        worker = Worker(solution, near, 0, seed=1)
        ruin = RuinParams(
            near.nearest_stops, near.related_requests, min(5, problem.requests), 4, 0.5, 3
        )
        annealing = AnnealingParams(
            30.0, 1.03, 0.01, exchange_share, 0.2, 0.2, insertion_ranks(problem)
        )
        worker.restrict_to(
            solution.all_drivers, np.arange(problem.requests)
        )  # So it never recounts.
        for _ in range(15):
            before = solution.cost
            worker.run(annealing, ruin, 1, np.zeros(1, np.bool_))
            assert worker.cost == pytest.approx(
                recount(instance, optimiser, solution.orders()), abs=1e-3
            )
            changes += abs(worker.cost - before) > 1e-6
    assert changes > 40


def test_an_insertions_cost_is_the_least_over_every_place():
    quoted = 0
    for instance, optimiser in optimisers(range(1, 80)):
        problem = optimiser.problem
        solution = SearchSolution(problem, problem.data._replace(full_evaluation=True))
        for request in range(min(problem.requests, 8)):
            least = inf
            for driver, order in enumerate(solution.orders()):
                for last in range(1, len(order)):
                    for first in range(1, last + 1):
                        trial = np.insert(
                            order,
                            [first, last],
                            instance.request_array[["pickup", "dropoff"]][request].tolist(),
                        )
                        least = min(
                            least,
                            optimiser.order_cost(driver, trial)
                            - optimiser.order_cost(driver, order),
                        )
            assert solution.insertion_cost(request, solution.all_drivers)[0] == pytest.approx(
                least, abs=1e-4
            )
            solution.insert([request])
            quoted += least < inf
        assert solution.cost == pytest.approx(
            recount(instance, optimiser, solution.orders()), abs=1e-3
        )
    assert quoted > 80


def test_the_schedule_is_that_of_a_linear_programme():
    random, waits = Random(2), 0
    for _ in range(400):
        visits = random_visits(random)
        size, opening = len(visits), np.flatnonzero(visits["partner_position"] == NONE)
        order = np.zeros(size, np.int32)
        order[opening] = 2 * np.arange(len(opening))
        closing = np.flatnonzero(visits["partner_position"] != NONE)
        order[closing] = order[visits["partner_position"][closing]] + 1
        stops = np.zeros(size, STOP)
        stops["partner"][order[closing]] = order[visits["partner_position"][closing]]
        for name in set(STOP.names) & set(VISIT.names):
            stops[name][order] = visits[name]
        rides = [
            (visits["partner_position"][n], n) for n in np.flatnonzero(visits["kind"] == DROPOFF)
        ]
        limits = [(visits["partner_position"][n], n, visits["limit"][n]) for n in closing]
        windows = visits[["earliest", "latest"]].tolist()
        least = least_ride_time(
            windows, visits["gap"][1:], rides, [x for x in limits if x[2] < inf]
        )
        times = best_times(stops, order, visits["gap"].copy())
        assert (times is not None) == (least < inf)
        if least < inf:
            kinds = visits["kind"]
            assert times[kinds == DROPOFF].sum() - times[kinds == PICKUP].sum() == pytest.approx(
                least
            )
            waits += least > sum(visits["clock"][b] - visits["clock"][a] for a, b in rides)
    assert waits > 100


@pytest.mark.parametrize("seed", range(30))
def test_the_tables_hold_every_path_that_no_other_beats(seed):
    problem = random_scenario(seed)
    road_map = RoadMap(problem)
    layers = load_layers(road_map, 1, 6)
    pareto_search = ParetoSearch(road_map, layers, Prices(1.0, 1.0, 2.0))
    nodes = [node.id for node in problem.nodes]
    tables = pareto_search.tables(np.arange(len(nodes)), map)
    for people in (1, 2, 4):
        for origin, destination in np.ndindex(len(nodes), len(nodes)):
            entry = (layers.class_of(people) * len(nodes) + origin) * len(nodes) + destination
            found = tables.options[slice(*tables.first_option[entry : entry + 2])].tolist()
            expected = front(all_paths(problem, nodes[origin], nodes[destination], people), 1, 2)
            assert np.ravel(found) == pytest.approx(np.ravel(expected), abs=1e-4)
