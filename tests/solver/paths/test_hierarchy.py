"""Contraction hierarchies and hub labels, against NetworkX."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np
import pytest

from solver import Discount, Edge, Hov, Node, Scenario, Toll
from solver.analysis.journeys import minutes_on, toll_on
from solver.analysis.road_graph import RoadGraph
from solver.methods.search.kernels.arrays import PathTables
from solver.methods.search.kernels.legs import least_minutes
from solver.model.objective import Prices
from solver.paths import FASTEST, HierarchyCache, RoadMap
from solver.paths.hub_labels import hub_labels, with_cache
from solver.paths.kernels.label_setting import PATH_OPTION

PRICES = Prices(minute=0.5, km=1.0, toll=2.0)


def random_map(seed):
    """A torn grid with long links, closed nodes, and every kind of road."""
    random, edges = Random(seed), []
    side = random.choice([2, 5, 11])
    nodes = [Node(str(n), 0, 0, through=random.random() > 0.1) for n in range(side**2)]
    pairs = [(n, n + step) for n in range(side**2) for step in (1, side) if random.random() < 0.85]
    pairs += [(random.randrange(side**2), random.randrange(side**2)) for _ in range(side)]
    for ends in pairs + random.sample(pairs, side):
        ends = [str(n % side**2) for n in random.sample(ends, 2)]
        km, minutes = (random.choice([0, 1, round(random.uniform(0, 9), 3)]) for _ in range(2))
        hov = Hov(random.choice([2, 3]), minutes / 2, only=random.random() < 0.3)
        toll = Toll(random.randint(1, 9), discounts=[Discount(3, 0)])
        hov, toll = (each if random.random() < 0.25 else None for each in (hov, toll))
        one_way = random.random() < 0.3
        edges.append(
            Edge(f"e{len(edges)}", *ends, km, minutes, one_way=one_way, hov=hov, toll=toll)
        )
    return Scenario(nodes=nodes, edges=edges)


def cost_on(edge, people):
    return PRICES.cost(minutes_on(edge, people), edge.km, toll_on(edge, people))


@pytest.mark.parametrize("seed", range(30))
def test_paths_sweeps_and_labels_agree_with_networkx(seed):
    problem, random, people = random_map(seed), Random(seed), 1 + seed % 3
    road_map, graph, count = RoadMap(problem), RoadGraph(problem), len(problem.nodes)
    hierarchy, measures = road_map.hierarchy, road_map.arc_measures(people)
    cheapest, fastest = (hierarchy.metric(measures, p, 0.0) for p in (PRICES, FASTEST))
    nodes = np.array(sorted(random.sample(range(count), random.randint(1, count))), np.int64)
    metrics = [hierarchy.metric(measures, PRICES, price) for price in (inf, 1.0, 0.0)]
    labels = with_cache(hub_labels(hierarchy, metrics, nodes, map), 4)
    blank = np.zeros(0, np.float32), np.zeros(0, np.int32), np.zeros(0, PATH_OPTION)
    tables = PathTables(*blank, labels, True, np.zeros(1, np.int64), len(nodes), 0.0, 0.0)
    for _ in range(25):
        ends = np.array([[random.randrange(len(nodes))] for _ in range(2)], np.int64)
        origin, end = nodes[ends.ravel()].tolist()
        cost, minutes = (
            graph.least(str(origin), str(end), people, on)[0] for on in (cost_on, minutes_on)
        )
        arcs, found = hierarchy.arcs(cheapest, origin, end), np.zeros(1)
        least_minutes(tables, 0, *ends, found)
        sweeps = [
            hierarchy.least_costs(fastest, origin, backward=False)[end],
            hierarchy.least_costs(fastest, end, backward=True)[origin],
        ]
        assert sweeps == pytest.approx([minutes] * 2, abs=1e-4)
        assert (arcs is None) == (cost == inf) == (found[0] > 20_000)
        if arcs is not None:
            assert found[0] == pytest.approx(minutes, abs=1e-9)
            assert road_map.path_along(arcs, measures).cost(PRICES) == pytest.approx(cost, abs=1e-3)
            passed = [origin, *road_map.roads.arcs["head"][arcs].tolist()]
            tails = np.searchsorted(road_map.roads.first_arc, arcs, "right") - 1
            assert [*tails.tolist(), end] == passed
            assert road_map.roads.through[passed[1:-1]].all()


def test_a_huge_fee_or_time_neither_overflows_nor_blurs_the_other_paths():
    nodes = [Node(name, 0, 0) for name in "abcd"]
    edges = [
        Edge("dear", "a", "b", 1, 1, toll=Toll(10**9)),
        Edge("longer", "a", "b", 2.002, 2),
        Edge("best", "a", "b", 2.001, 2),
        *(Edge(f"side {n}", "a", "b", 3 + n, 3) for n in range(3)),
        *(Edge(name, *name, 1, 10**9) for name in ("bc", "cd")),
    ]
    road_map = RoadMap(Scenario(nodes=nodes, edges=edges))
    road_map._is_busy = True
    assert road_map.quick_path("a", "b", 1, PRICES).edges == ("best",)
    assert road_map.quick_path("d", "b", 1, PRICES).edges == ("cd", "bc")


def test_an_edit_keeps_the_hierarchy_and_the_metrics_that_it_leaves_true():
    problem, cache = random_map(5), HierarchyCache()
    lanes = [replace(edge, hov=edge.hov or Hov(3, 0)) for edge in problem.edges]
    before, after = (RoadMap(each, cache) for each in (problem, replace(problem, edges=lanes)))
    assert before.hierarchy is after.hierarchy
    for people, is_kept in ((2, True), (3, False)):
        old, new = (
            m.hierarchy.metric(m.arc_measures(people), PRICES, 0.0) for m in (before, after)
        )
        assert (old is new) == is_kept
    assert RoadMap(replace(problem, edges=lanes[1:]), cache).hierarchy is not before.hierarchy
