"""Where two plans part, and how much each driver's journey differs, against plain recounts."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

import solver
from solver import Driver, Edge, Hov, Node, Route, Scenario, Stop, Toll
from solver.analysis import (
    RoadUse,
    RouteSimulator,
    StretchNamer,
    differing_stretches,
    driver_changes,
)

from ...scenarios import random_scenario, road, scenario


def drive(problem, *paths):
    """One car, with only its driver, along each string of nodes."""
    drivers = [Driver(f"d{n}", path[0], path[-1]) for n, path in enumerate(paths)]
    simulator, journeys = RouteSimulator(replace(problem, drivers=drivers)), []
    for driver, path in zip(drivers, paths, strict=True):
        edges = tuple(a + b if a + b in simulator.edges else b + a for a, b in pairwise(path))
        stops = Stop("start", path[0], 0), Stop("end", path[-1], 99, edges=edges)
        journeys.append(simulator.trace(Route(driver.id, stops)))
    return journeys


def between(problem, before, after, edited=None):
    edited = edited or problem
    return differing_stretches((problem, edited), (drive(problem, *before), drive(edited, *after)))


def roads(names, **options):
    return [road(name, **options) for name in names.split()]


def test_adjacent_roads_that_differ_alike_make_one_stretch():
    problem = scenario([*roads("ab bc cd de"), *roads("bx xd", minutes=4, toll=Toll(1))])
    found = between(problem, ["edcba"] * 3, ["edxba"] * 2 + ["edcba"])
    assert [("".join(each.nodes), each.km, each.before, each.after) for each in found] == [
        ("dcb", 20, RoadUse(3, 3, 60, 0), RoadUse(1, 1, 20, 0)),
        ("dxb", 20, RoadUse(0, 0, 0, 0), RoadUse(2, 2, 16, 4)),
    ]


def test_a_stretch_ends_where_the_change_falls_below_half():
    found = between(scenario(roads("ab bc cd")), [], ["ab"] * 2 + ["abc"] * 2 + ["abcd"])
    assert ["".join(each.nodes) for each in found] == ["abc", "cd"]


def test_roads_that_meet_are_not_joined_unless_cars_drive_from_one_to_the_other():
    found = between(scenario(roads("ab bc")), [], ["ab", "cb"])
    assert ["".join(each.nodes) for each in found] == ["ab", "cb"]


def test_opposite_carriageways_are_one_road():
    (found,) = between(scenario(roads("ab ba", one_way=True)), [], ["ab", "ba", "ba"])
    assert (found.nodes, set(found.edge_ids), found.after.cars) == (("b", "a"), {"ab", "ba"}, 3)
    assert found.both_ways
    assert not between(scenario(roads("ab")), ["ba"], ["ba", "ba"])[0].both_ways


@pytest.mark.parametrize(
    ("edit", "use"),
    [({"minutes": 6}, RoadUse(1, 1, 12, 0)), ({"toll": Toll(2)}, RoadUse(1, 1, 20, 4))],
)
def test_the_same_cars_on_a_faster_or_dearer_road_are_a_difference(edit, use):
    edited = scenario([road("ab"), *roads("bc cd", **edit)])
    (found,) = between(scenario(roads("ab bc cd")), ["abcd"], ["abcd"], edited)
    assert ("".join(found.nodes), found.after) == ("bcd", use)


def test_splitting_a_road_is_no_difference():
    whole = scenario(roads("ab bc"))
    cut = scenario([Edge("ab", "a", "x", 4, 4), road("xb", 6, 6), road("bc")])
    simulator = RouteSimulator(replace(cut, drivers=[Driver("d", "c", "a")]))
    stops = Stop("start", "c", 0), Stop("end", "a", 20, edges=("bc", "xb", "ab"))
    journeys = drive(whole, "cba"), [simulator.trace(Route("d", stops))]
    assert differing_stretches((whole, cut), journeys) == []


def recount(journeys, edge_ids):
    crossings = [
        (leg.people_aboard, each)
        for journey in journeys.values()
        for leg in journey.legs
        for each in leg.crossings
        if each.edge.id in edge_ids
    ]
    return (
        len(crossings),
        sum(people for people, _ in crossings),
        sum(people * each.minutes for people, each in crossings),
        sum(each.toll for _, each in crossings),
    )


def solved_twice(seed):
    """With all requests and with half of them, so that the plans differ."""
    problem = random_scenario(seed, drivers=5, requests=12)
    for requests in (problem.requests, problem.requests[::2]):
        part = replace(problem, requests=requests)
        plan, simulator = solver.solve(part, iterations=30), RouteSimulator(part)
        yield part, {route.driver: simulator.trace(route) for route in plan.routes}


def test_every_figure_agrees_with_a_recount():
    long_ones = 0
    for seed in range(25):
        (problem, before), (fewer, after) = solved_twice(seed)
        found = differing_stretches((problem, fewer), (before.values(), after.values()))
        for stretch in found:
            ends = [{each.from_node, each.to_node} for each in stretch.roads]
            assert ends == [set(pair) for pair in pairwise(stretch.nodes)]
            edges = [each for each in problem.edges if each.id in stretch.edge_ids]
            parts = [{e.id for e in edges if {e.from_node, e.to_node} == pair} for pair in ends]
            counts = [(recount(before, ids)[:2], recount(after, ids)[:2]) for ids in parts]
            assert (stretch.before[:2], stretch.after[:2]) in counts
            largest = max(abs(new[0] - old[0]) for old, new in counts)
            assert abs(stretch.after.cars - stretch.before.cars) == largest
            for use, journeys in ((stretch.before, before), (stretch.after, after)):
                assert use[2:] == pytest.approx(recount(journeys, stretch.edge_ids)[2:])
            long_ones += len(stretch.roads) > 1
        listed = [name for each in found for name in each.edge_ids]
        assert len(listed) == len(set(listed))
        rest = {edge.id for edge in problem.edges} - set(listed)
        assert recount(before, rest) == pytest.approx(recount(after, rest))
        sizes = [round(abs(each.after.minutes - each.before.minutes), 6) for each in found]
        assert sizes == sorted(sizes, reverse=True)
    assert long_ones > 5


def test_drivers_are_sorted_by_the_km_that_differ():
    changed = 0
    for seed in range(10):
        (problem, before), (_, after) = solved_twice(seed)
        changes = driver_changes((each.id for each in problem.drivers), before, after)
        assert len(changes) == len(problem.drivers)
        for driver, km, requests in changes:
            journeys = [side[driver] for side in (before, after) if driver in side]
            arcs = [
                Counter((each.edge, each.tail) for leg in journey.legs for each in leg.crossings)
                for journey in journeys
            ] + [Counter()] * 2
            differing = (arcs[0] - arcs[1]) + (arcs[1] - arcs[0])
            assert km == pytest.approx(sum(e.km * n for (e, _), n in differing.items()), abs=1e-5)
            rides = Counter(ride.rider.id for journey in journeys for ride in journey.rides())
            assert requests == list(rides.values()).count(1)
            changed += km > 0
        assert [each.km for each in changes] == sorted((each.km for each in changes), reverse=True)
    assert changed > 5


OSM = "© OpenStreetMap contributors"


@pytest.mark.parametrize(
    ("options", "places", "cross_street", "credit", "name"),
    [
        ({"name": "I 83"}, ("I 83 (2)", "Gay St / I 83"), "Gay St", OSM, "I 83 to Gay St"),
        ({"name": "I 83"}, ("Hilltop", None), "Gay St", None, "I 83 from Hilltop to Gay St"),
        ({"name": "I 83"}, (None, None), None, OSM, "I 83 in the centre"),
        ({}, ("Near Dock Rd (7)", None), "Gay St", OSM, "Road from Dock Rd to Gay St"),
        ({"toll": Toll(1)}, ("Mill", "Ford"), None, None, "Toll road from Mill to Ford"),
        (
            {"hov": Hov(2, 1)},
            (None, None),
            None,
            None,
            "Road with HOV lane in the centre from 41 to 42",
        ),
        ({"road_class": "motorway"}, (None, "42"), None, OSM, "Motorway in the centre"),
    ],
)
def test_a_stretch_is_named_by_its_road_and_its_ends(options, places, cross_street, credit, name):
    assert named(("41", "42"), places, cross_street, credit, **options) == name


def test_a_database_id_is_no_name_even_without_the_credit():
    assert named(("49514353", "1729949331"), (None, None), None, None) == "Road in the centre"


def named(ids, places, cross_street, credit, **options):
    nodes = [Node(ids[0], 0, 0, name=places[0]), Node(ids[1], 5, 5, name=places[1])]
    edges = [Edge("e", *ids, 1, 2, **options), Edge("f", ids[1], "z", 1, 1, name=cross_street)]
    problem = Scenario(
        nodes=[*nodes, Node("z", 9, 9)], edges=edges, drivers=[Driver("d", *ids)], map_credit=credit
    )
    stops = Stop("start", ids[0], 0), Stop("end", ids[1], 2, edges=("e",))
    journey = RouteSimulator(problem).trace(Route("d", stops))
    (stretch,) = differing_stretches((problem, problem), ([], [journey]))
    return " ".join(StretchNamer([problem]).name(stretch))
