from dataclasses import replace
from functools import partial
from types import SimpleNamespace

import pytest

import solver
from solver import Driver, Hov, Request, Toll
from solver.methods.core.control import SolveControl
from solver.methods.search import SEARCH
from solver.methods.search.optimiser import SearchOptimiser
from solver.methods.search.parallel import team_sizes
from solver.methods.search.params import SearchParams
from solver.paths import ParetoSearch
from solver.solving.plan_builder import PlanBuilder
from solver.studies import GeneratorParams, generate

from ....oracles import optimum
from ....scenarios import minimised, random_scenario, road, scenario, tiny_scenario

BUSY = generate(GeneratorParams(requests=40, drivers=6, max_party=3, seed=3))
AS_IF_LARGE = {"most_table_bytes": 1, "labels_from_nodes": 0, "scan_up_to": 1, "window": 8}


def search_with(problem, iterations, objective="congestion", **params):
    method = replace(SEARCH, new_optimiser=partial(SearchOptimiser, params=SearchParams(**params)))
    control = SolveControl(iterations=iterations)
    builder = PlanBuilder(problem, objective, method, control)
    builder.search(control)
    return builder.plan(control)


def riders(plan):
    return {stop.request: route.driver for route in plan.routes for stop in route.stops[1:-1]}


@pytest.mark.parametrize("objective", ["congestion", "distance"])
@pytest.mark.parametrize("seed", range(100))
def test_every_plan_is_valid_and_no_worse_than_insertions(seed, objective):
    problem = random_scenario(seed)
    first = solver.solve(problem, objective=objective, method="insertion")
    best = solver.solve(problem, objective=objective, iterations=1000, workers=1 + seed % 2)
    assert (best.method, solver.check(problem, best)) == ("search", [])
    assert minimised(problem, best) <= minimised(problem, first) + 1e-3


@pytest.mark.parametrize("seed", range(40))
def test_tiny_scenarios_reach_the_brute_forces_optimum(seed):
    problem = tiny_scenario(seed)
    assert solver.solve(problem, iterations=5000).totals.cost == pytest.approx(
        optimum(problem), abs=1e-3
    )


def test_a_window_buys_a_dearer_path_and_no_dearer_than_it_needs():
    edges = [road("ab", 10, 30), road("ab 20", 10, 20, toll=Toll(25)), road("ab 10", toll=Toll(90))]
    problem = scenario(edges, [Driver("d", "a", "b")], [Request("r", "a", "b", dropoff=(0, 22))])
    assert solver.solve(problem, iterations=5000).routes[0].stops[2].edges == ("ab 20",)


def test_requests_that_are_feasible_only_together_are_served():
    edges = [road("ab", 10, 60, hov=Hov(4, 10))]
    requests = [Request(f"r{n}", "a", "b", dropoff=(0, 15)) for n in range(3)]
    assert (
        solver.solve(scenario(edges, [Driver("d", "a", "b")], requests), iterations=5000).unserved
        == ()
    )


@pytest.mark.parametrize(("drivers", "workers"), [(6, 1), (6, 3), (60, 2), (230, 2), (60, 5)])
def test_the_same_seed_workers_and_iterations_give_the_same_plan(drivers, workers):
    problem = generate(GeneratorParams(requests=80, drivers=drivers, seed=5))
    plans = [solver.solve(problem, seed=n, iterations=600, workers=workers) for n in (4, 4, 5)]
    first, again, other = (plan.routes for plan in plans)
    assert first == again != other
    assert solver.check(problem, plans[0]) == []


def test_each_plan_on_the_way_is_valid_and_cheaper_than_the_last(monkeypatch):
    control, drafts = SolveControl(iterations=2000), []
    builder = PlanBuilder(BUSY, "congestion", SEARCH, control)
    monkeypatch.setattr(control, "found", lambda _, orders=None: orders and drafts.append(orders))
    builder.search(control)
    plans = [builder.draft(orders, control) for orders in drafts]
    assert len(plans) > 2
    assert [solver.check(BUSY, plan) for plan in plans] == [[]] * len(plans)
    costs = [plan.totals.cost for plan in (*plans, builder.plan(control))]
    assert costs == sorted(costs, reverse=True)


def test_a_plan_is_handed_out_while_the_search_runs():
    drafts = []
    final = solver.solve(BUSY, iterations=10**12, on_plan=drafts.append, stop=lambda: bool(drafts))
    assert solver.check(BUSY, drafts[0]) == []
    assert final.totals.cost <= drafts[0].totals.cost


def test_a_start_is_never_made_worse_and_survives_an_edit():
    good = solver.solve(BUSY, iterations=5000)
    assert solver.solve(BUSY, iterations=5, seed=9, start=good).totals.cost <= good.totals.cost
    edited = replace(BUSY, edges=BUSY.edges[20:], requests=BUSY.requests[3:])
    assert solver.check(edited, solver.solve(edited, iterations=50, start=good)) == []


def test_riders_stay_with_their_drivers_where_that_costs_nothing():
    twins = [replace(BUSY.drivers[0], id=f"d{n}") for n in range(6)]
    problem = replace(BUSY, drivers=twins, requests=BUSY.requests[:14])
    first = solver.solve(problem, iterations=8000, seed=1)
    fresh = solver.solve(problem, iterations=8000, seed=2)
    again = solver.solve(problem, iterations=8000, seed=2, start=first)
    assert fresh.totals.cost == pytest.approx(first.totals.cost)
    assert riders(fresh) != riders(first) == riders(again)


def test_an_edit_keeps_the_tables_that_it_leaves_true(monkeypatch):
    filled, rows = set(), ParetoSearch._rows

    def note(self, graph, sources, locations):
        if len(sources) > 1:  # A single row is a probe of the map's detail.
            filled.add(next(n for n, each in enumerate(self.graphs) if each is graph))
        return rows(self, graph, sources, locations)

    def solve(problem):
        filled.clear()
        return solver.solve(problem, iterations=200, cache=cache).routes, set(filled)

    monkeypatch.setattr(ParetoSearch, "_rows", note)
    cache = solver.PathCache()
    assert solve(BUSY)[1] == {0, 1, 2}
    assert solve(replace(BUSY, requests=BUSY.requests[1:]))[1] == set()
    edges = [
        replace(e, hov=Hov(3, 1)) if e.hov and e.hov.min_people == 3 else e for e in BUSY.edges
    ]
    routes, classes = solve(replace(BUSY, edges=edges))
    assert classes == {2}
    cache = None
    assert solve(replace(BUSY, edges=edges)) == (routes, {0, 1, 2})


@pytest.mark.parametrize("seed", range(60))
def test_plans_are_valid_with_hub_labels_and_candidate_lists(seed):
    problem = BUSY if seed == 0 else random_scenario(seed, carpools=seed % 2)
    objective = "distance" if seed % 3 == 1 else "congestion"
    plan = search_with(problem, 200, objective, **AS_IF_LARGE)
    assert solver.check(problem, plan) == []


def test_hub_labels_and_candidate_lists_cost_little():
    whole, large = (search_with(BUSY, 6000, **params) for params in ({}, AS_IF_LARGE))
    assert len(large.unserved) == len(whole.unserved)
    assert large.totals.cost - whole.totals.cost < 0.03 * (
        whole.totals.km + whole.totals.ride_minutes
    )


@pytest.mark.parametrize("drivers", [1, 23, 47, 48, 100, 500])
def test_every_worker_is_used_at_every_size(drivers):
    problem = SimpleNamespace(drivers=drivers, params=SearchParams())
    for workers in range(1, 20):
        sizes = team_sizes(problem, workers)
        assert sum(sizes) == workers
        assert max(sizes) == sizes[0] <= max(drivers // 24, 1)
