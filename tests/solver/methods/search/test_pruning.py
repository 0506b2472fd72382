"""The pruned evaluation, which is what runs past 12 requests, against recounts without pruning."""

from math import inf

import numpy as np
import pytest

import solver
from solver.analysis import RouteSimulator
from solver.analysis.route_rules import route_breaches
from solver.methods.core.control import SolveControl
from solver.methods.core.instance import Instance
from solver.methods.search.annealing import annealing_params, ruin_params
from solver.methods.search.instance import SearchInstance
from solver.methods.search.neighbours import Neighbours, insertion_ranks
from solver.methods.search.optimiser import SearchOptimiser
from solver.methods.search.params import SearchParams
from solver.methods.search.solution import SearchSolution
from solver.methods.search.worker import Worker

from ....scenarios import minimised, random_scenario
from .test_search import search_with


class PrunedOptimiser(SearchOptimiser):
    """It keeps the paths that the pruned evaluation chose, so that a recount must match exactly."""

    def _final_data(self, problem):
        return problem.data


def optimisers(seeds, objective="congestion"):
    for seed in seeds:
        instance = Instance(random_scenario(seed, 5, 24), objective, SolveControl())
        if instance.drivers:
            optimiser = PrunedOptimiser(instance, SolveControl(), SearchParams())
            assert not optimiser.problem.data.full_evaluation
            yield instance, optimiser


def recount(instance, optimiser, orders):
    """The checker drives each route road by road."""
    problem = instance.scenario
    simulator, weights = RouteSimulator(problem), problem.weights
    closed = {node.id for node in problem.nodes if not node.through}
    cost, served = 0, set()
    for driver, order in enumerate(orders):
        route = optimiser.schedule(driver, order).route
        assert list(route_breaches(route, simulator, closed)) == []
        journey = simulator.trace(route)
        cost += weights.ride_time * journey.ride_minutes + weights.distance * journey.km
        cost += weights.toll * journey.toll
        served |= {ride.rider.id for ride in journey.rides()}
    return cost + sum(problem.taxi_cost(r) for r in problem.requests if r.id not in served)


def test_the_cost_that_the_steps_sum_is_that_of_the_roads():
    changes = 0
    for instance, optimiser in optimisers(range(60)):
        problem, halt = optimiser.problem, np.zeros(1, np.bool_)
        solution = SearchSolution(problem, problem.data)
        solution.insert(range(problem.requests))
        solution.arrays.assignments["penalty"] = problem.data.requests["taxi_cost"]
        near = Neighbours(problem, SolveControl())
        worker = Worker(solution, near, 0, seed=1)
        # A worker with a part keeps no best solution, so it never sums its cost afresh.
        worker.restrict_to(solution.all_drivers, np.arange(problem.requests))
        ruin = ruin_params(problem, near)
        annealing = annealing_params(problem, insertion_ranks(problem))._replace(temperature=30.0)
        for _ in range(8):
            before = solution.cost
            worker.run(annealing, ruin, 5, halt)
            true = recount(instance, optimiser, solution.orders())
            assert worker.cost * instance.unit == pytest.approx(true, abs=1e-2)
            changes += abs(worker.cost - before) > 1e-6
    assert changes > 200


def test_remembered_bounds_hardly_ever_change_a_step():
    """An evaluation's choice of paths, and its rounding, can depend a little on its cutoff."""
    same = 0
    for seed in range(40):
        problem = random_scenario(seed, 5, 24)
        plans = [search_with(problem, 600, requests_with_bounds=rows) for rows in (0, 2, 64)]
        same += plans[0].routes == plans[1].routes == plans[2].routes
    assert same >= 38


def test_the_steps_remember_bounds_that_nearly_always_hold():
    holds = []
    for _, optimiser in optimisers(range(30)):
        problem, halt = optimiser.problem, np.zeros(1, np.bool_)
        solution, near = SearchSolution(problem, problem.data), Neighbours(problem, SolveControl())
        solution.insert(range(problem.requests))
        solution.arrays.assignments["penalty"] = problem.data.requests["taxi_cost"]
        worker = Worker(solution, near, 0, seed=1)
        annealing = annealing_params(problem, insertion_ranks(problem))
        worker.run(annealing, ruin_params(problem, near), 300, halt)
        for request, row in enumerate(worker.scratch.known_bounds[: problem.requests]):
            for driver, digest in enumerate(solution.arrays.routes["digest"].tolist()):
                key, added = row[(digest ^ request) % len(row)].tolist()
                if key == digest ^ request and solution.routes.driver_of[request] != driver:
                    holds.append(added <= solution.insertion_cost(request, np.array([driver]))[0])
    assert len(holds) > 500
    assert np.mean(holds) > 0.95  # The pruning itself sometimes misses the cheapest.


def test_few_trips_get_the_neighbours_that_landmarks_would_give_them():
    for seed in range(20):
        instance = Instance(random_scenario(seed, 5, 24), "congestion", SolveControl())
        if not instance.drivers:
            continue
        minutes = []
        for most in (0, 400):
            params = SearchParams(all_pairs_up_to=most, time_weight=0.0)
            problem = SearchInstance(instance, SolveControl(), params)
            stops, at = instance.request_stops, problem.data.stops["location"]
            nearest = Neighbours(problem, SolveControl()).nearest_stops[stops]
            assert (nearest[:, 0] == stops).all()
            assert (np.sort(nearest) == np.sort(stops)).all()
            minutes.append(problem.least_minutes(at[stops, None], at[nearest]))
        assert np.array_equal(*minutes)
        assert (minutes[1][:, 1:] >= minutes[1][:, :-1]).all()


def test_pruning_loses_no_feasible_request_and_seldom_its_cheapest_insertion():
    feasible = dearer = 0
    for instance, optimiser in optimisers(range(50)):
        problem = optimiser.problem
        solution = SearchSolution(problem, problem.data)
        for request, stops in enumerate(instance.request_array[["pickup", "dropoff"]].tolist()):
            least = min(
                optimiser.order_cost(driver, np.insert(order, [first, last], stops))
                - solution.routes.costs[driver]
                for driver, order in enumerate(solution.orders())
                for last in range(1, len(order))
                for first in range(1, last + 1)
            )
            found = solution.insertion_cost(request, solution.all_drivers)[0]
            assert (found < inf) == (least < inf)
            assert found >= least - 1e-6
            feasible, dearer = feasible + (least < inf), dearer + (found > least + 1e-3)
            solution.insert([request])
    assert feasible > 300
    assert dearer < 0.05 * feasible


def test_the_pruned_search_reaches_proven_optima():
    reached = 0
    for seed in range(60):
        problem = random_scenario(seed, 3, 6)
        best, plan = (
            solver.solve(problem, method="exact", iterations=0),
            search_with(problem, 3000, full_evaluation_up_to=0),
        )
        assert (best.status, solver.check(problem, plan)) == ("optimal", [])
        assert plan.totals.cost >= best.totals.cost - 1e-3
        reached += plan.totals.cost <= best.totals.cost + 1e-3
    assert reached >= 57


@pytest.mark.parametrize("objective", ["congestion", "distance"])
@pytest.mark.parametrize("seed", range(25))
def test_a_larger_plan_is_valid_and_costs_no_more_than_the_search_said(seed, objective):
    problem, reports = random_scenario(seed, 6, 30), []
    plan = solver.solve(problem, objective=objective, iterations=300, progress=reports.append)
    assert solver.check(problem, plan) == []
    assert minimised(problem, plan) <= reports[-1].cost + 1e-3
