import json
import runpy
from dataclasses import replace
from itertools import combinations, pairwise
from math import dist
from random import Random

import numpy as np
import pytest

import solver
from solver import Driver, Edge, Node, Request, Scenario, Weights
from solver.methods.core.control import SolveControl
from solver.methods.core.instance import Instance
from solver.methods.search import fleet_search
from solver.methods.search.fleet_worker import FleetWorker
from solver.methods.search.kernels.fleet_steps import fleet_steps, load_best_routes
from solver.methods.search.optimiser import SearchOptimiser
from solver.methods.search.params import FleetParams, SearchParams
from solver.solving import warm_up

from ....reference import REFERENCE, needs_reference
from ....scenarios import random_scenario
from .test_search import riders, search_with

NEVER = FleetParams(most_legs=0)


def planted(seed, cars=4, each=8, slack=45, ride_time=0, limits=False):
    """Windows are drawn around a random plan that keeps every car busy, so all can be served."""
    random, nodes, requests, busiest = Random(seed), [Node("depot", 25, 25)], [], 0
    for car in range(cars):
        tour = [Node(f"{car}.{n}", *random.choices(range(50), k=2)) for n in range(2 * each)]
        tour.sort(key=lambda node: (node.x // 17, node.y * (-1) ** (node.x // 17)))
        legs = [dist((a.x, a.y), (b.x, b.y)) + 5 for a, b in pairwise([nodes[0], *tour, nodes[0]])]
        times = np.cumsum(legs).tolist()
        busiest, order = max(busiest, times[-1]), random.sample(range(2 * each), 2 * each)
        for first, last in map(sorted, zip(order[::2], order[1::2], strict=True)):
            pickup, dropoff = ((max(times[n] - slack, 0), times[n] + slack) for n in (first, last))
            trip = Request(tour[first].id, tour[first].id, tour[last].id, pickup=pickup)
            ride = times[last] - times[first] + 10 if limits else None
            requests.append(
                replace(
                    trip,
                    dropoff=dropoff,
                    pickup_minutes=5,
                    dropoff_minutes=5,
                    max_ride_minutes=ride,
                )
            )
        nodes += tour
    edges = [
        Edge(f"{a.id} {b.id}", a.id, b.id, *[dist((a.x, a.y), (b.x, b.y)) + 0.01] * 2)
        for a, b in combinations(nodes, 2)
    ]
    drivers = [Driver(f"d{n}", "depot", "depot", depart=0, arrive=busiest + 1) for n in range(cars)]
    return Scenario(
        nodes=tuple(nodes),
        edges=tuple(edges),
        drivers=tuple(drivers),
        requests=tuple(requests),
        weights=Weights(ride_time=ride_time, taxi=100_000),
    )


@pytest.fixture
def rounds(monkeypatch):
    """Lists each round's steps, after holding its worker's routes against the full evaluation."""
    made, run = [], fleet_search.FleetSearch._round

    def checked(search, *settings):
        before = search._cooling.steps_done
        yield from run(search, *settings)
        made.append(search._cooling.steps_done - before)
        for worker in search._workers:
            search._judge.load(worker.orders())
            assert search._judge.cost < np.inf
            assert np.array_equal(
                np.maximum(worker._state.driver_of, -1), search._judge.routes.driver_of
            )
            if search._knows_costs:
                aside = search._data.requests["taxi_cost"][search._set_aside].sum()
                assert worker.cost + aside == pytest.approx(search._judge.cost, abs=1e-3)

    monkeypatch.setattr(fleet_search.FleetSearch, "_round", checked)
    return made


@pytest.mark.parametrize("limits", [False, True])
def test_where_only_km_count_it_knows_the_true_costs_and_serves_everybody(limits, rounds):
    problem = planted(0, limits=limits)
    plan = search_with(problem, 2000)
    assert (solver.check(problem, plan), plan.totals.unserved) == ([], 0)
    assert sum(rounds) > 1800


@needs_reference
@pytest.mark.parametrize("ride_time", [0, 0.5])
def test_it_serves_more_than_the_annealing_alone(ride_time, tmp_path):
    convert = runpy.run_path(str(REFERENCE / "tools/benchmark_to_scenario.py"))["convert"]
    text = (REFERENCE / "data/li_lim_large/lr2_2_6.txt").read_text(encoding="ascii")
    (tmp_path / "tight.json").write_text(json.dumps(convert(text, 3)), encoding="ascii")
    problem = solver.load(tmp_path / "tight.json")
    problem = replace(problem, weights=replace(problem.weights, ride_time=ride_time))
    plan, without = search_with(problem, 15_000), search_with(problem, 15_000, fleet=NEVER)
    assert solver.check(problem, plan) == []
    assert plan.totals.unserved < without.totals.unserved


def test_its_routes_are_feasible_with_hov_lanes_closed_nodes_limits_and_pins(rounds):
    eager = FleetParams(begins=(0, 0), patience=(0.5, 0.5), dear_taxi=0)
    for seed in range(20):
        problem = random_scenario(seed, drivers=3, requests=25)
        assert solver.check(problem, search_with(problem, 500, fleet=eager)) == []
    assert len(rounds) > 200


def test_pinned_requests_keep_their_drivers(rounds):
    problem = planted(0)
    pins = {each.id: f"d{each.id[0]}" for each in problem.requests[::4]}
    requests = tuple(replace(each, driver=pins.get(each.id)) for each in problem.requests)
    served = riders(search_with(replace(problem, requests=requests), 3000))
    assert rounds
    assert pins.items() <= served.items()


def test_it_does_not_start_for_cheap_taxis_or_for_requests_that_nobody_can_serve(rounds):
    tight, roomy = planted(0, ride_time=1), planted(0, slack=500, each=4, ride_time=1)
    cheap = replace(tight, weights=Weights(taxi=60))
    assert search_with(cheap, 1000).totals.unserved
    hopeless = Request("too soon", "0.0", "0.7", dropoff=(0, 0.001))
    drivers = tuple(replace(each, arrive=1000) for each in roomy.drivers)
    roomy = replace(roomy, requests=(*roomy.requests, hopeless), drivers=drivers)
    assert search_with(roomy, 1000).totals.unserved == 1
    assert not rounds


def test_it_gives_up_when_it_makes_no_headway(rounds):
    problem = planted(0, slack=1, ride_time=1)
    plan = search_with(replace(problem, drivers=problem.drivers[:1]), 5000)
    assert plan.totals.unserved
    assert 0 < sum(rounds) <= 500


def test_counted_runs_repeat_and_use_every_worker(monkeypatch):
    problem, seen, run = planted(1), set(), FleetWorker.run
    monkeypatch.setattr(FleetWorker, "run", lambda *given: (seen.add(given[0]), run(*given)))
    first, second = (solver.solve(problem, iterations=2000, workers=3) for _ in range(2))
    assert first.routes == second.routes
    assert sum(len(worker.penalties) == len(problem.requests) for worker in seen) == 6


def test_a_stop_ends_it_within_the_round(monkeypatch):
    control, calls, run = SolveControl(iterations=10**5), [], FleetWorker.run

    def stop_and_run(worker, *given):
        control.stop()
        before = np.concatenate(worker.orders())
        run(worker, *given)
        calls.append(np.array_equal(before, np.concatenate(worker.orders())))

    monkeypatch.setattr(FleetWorker, "run", stop_and_run)
    instance = Instance(planted(0), "congestion", control)
    SearchOptimiser(instance, control, SearchParams()).search(control, None)
    assert calls == [True]


def test_the_warm_up_reaches_its_kernels(rounds):
    warm_up.PARTS["tight-fleets"]()
    rounds.clear()
    search_with(planted(0, limits=True), 200)
    assert rounds
    assert len(fleet_steps.signatures) == len(load_best_routes.signatures) == 1


@pytest.mark.parametrize(("steps_per_pair", "cycles"), [(7, 1), (1, 3), (0.01, 8)])
def test_it_cools_as_often_as_its_steps_allow(monkeypatch, steps_per_pair, cycles):
    calls, cool = [], fleet_search.FleetSearch._cool
    monkeypatch.setattr(
        fleet_search.FleetSearch, "_cool", lambda *given: (calls.append(given[1:]), cool(*given))[1]
    )
    problem, params = planted(0, slack=90), FleetParams(cycle_steps_per_pair=steps_per_pair)
    assert solver.check(problem, search_with(problem, 4000, fleet=params)) == []
    assert [stages for *_, stages in calls[1:]] == ([5] if cycles == 1 else [1] * cycles)
    assert calls[-1][1] == params.ends


@pytest.mark.parametrize(("cars", "each", "most"), [(2, 16, 25), (2, 8, 15), (4, 16, 15)])
def test_few_long_routes_get_a_larger_ruin(monkeypatch, cars, each, most):
    seen, run = [], FleetWorker.run
    monkeypatch.setattr(FleetWorker, "run", lambda *given: (seen.append(given[1]), run(*given)))
    search_with(planted(0, cars=cars, each=each, slack=200), 1000)
    assert seen[-1].most_removed == most
