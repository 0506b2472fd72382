"""Builds a scenario of many commuters on Chicago's roads, with two valid plans, without a search.

The trips are those of the reference tool, moved to the nearest of some workplaces, so that a few
trees of shortest paths route them all. Each request has the ends and hours of one driver.
"""

import subprocess
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from random import Random

import networkx as nx
import numpy as np
from cases import REFERENCE

import solver
from solver import Driver, Edge, Plan, Request, Route, Scenario, Stop, Totals, Unserved
from solver.analysis import RouteSimulator
from solver.files import parse_scenario

WORKPLACES = 100
BY_TAXI = 10  # One request in so many is left out.


def commuters(count: int) -> Scenario:
    """Return a scenario with so many drivers, and as many requests."""
    tool = [sys.executable, REFERENCE / "tools/chicago.py", "--requests=0", f"--drivers={count}"]
    scenario = parse_scenario(subprocess.run(tool, check=True, capture_output=True).stdout)
    points = {node.id: complex(node.x, node.y) for node in scenario.nodes}
    workplaces = [each.destination for each in Random(0).sample(scenario.drivers, WORKPLACES)]
    places = np.array([points[name] for name in workplaces])
    drivers = [
        replace(
            driver,
            destination=workplaces[np.abs(places - points[driver.destination]).argmin()],
            arrive=driver.depart + 300,
            capacity=4,
            max_trip_minutes=None,
        )
        for driver in scenario.drivers
    ]
    requests = [
        Request(f"r{number}", each.origin, each.destination, pickup=each.hours, taxi_cost=100)
        for number, each in enumerate(drivers, start=1)
    ]
    return replace(scenario, drivers=tuple(drivers), requests=tuple(requests))


def path_finder(scenario: Scenario, weight: Callable[[Edge], float]) -> Callable[[Driver], list]:
    """Return a function that lists the roads of a driver's shortest path. All are one-way."""
    backward, trees = nx.DiGraph(), {}
    for edge in scenario.edges:
        backward.add_edge(edge.to_node, edge.from_node, weight=weight(edge) + 1e-6, id=edge.id)
    roads = {(tail, head): name for head, tail, name in backward.edges(data="id")}

    def path(driver: Driver) -> list[str]:
        node, end, edges = driver.origin, driver.destination, []
        if end not in trees:
            before = nx.dijkstra_predecessor_and_distance(backward, end)[0]
            trees[end] = {each: others[0] for each, others in before.items() if others}
        while node != end:
            edges.append(roads[node, trees[end][node]])
            node = trees[end][node]
        return edges

    return path


def direct_plan(scenario: Scenario, objective: str) -> Plan:
    """Return the plan in which drivers go straight to work, most of them with their rider."""
    path = path_finder(scenario, lambda edge: edge.km if objective == "distance" else edge.minutes)
    simulator, routes, unserved = RouteSimulator(scenario), [], []
    ride_minutes = km = toll = 0.0
    for number, (driver, request) in enumerate(
        zip(scenario.drivers, scenario.requests, strict=True)
    ):
        rides, edges = number % BY_TAXI > 0, path(driver)
        roads = simulator.drive(edges, driver.origin, driver.depart, driver.people + rides)
        arrives = driver.depart + sum(road.minutes for road in roads)
        stops = [Stop("start", driver.origin, driver.depart)]
        if rides:
            stops += [
                Stop("pickup", driver.origin, driver.depart, request=request.id),
                Stop("dropoff", driver.destination, arrives, request=request.id, edges=edges),
            ]
            ride_minutes += arrives - driver.depart
        else:
            unserved.append(Unserved(request.id, "This benchmark leaves it out."))
        stops.append(Stop("end", driver.destination, arrives, edges=() if rides else edges))
        routes.append(Route(driver.id, stops))
        km += sum(road.edge.km for road in roads)
        toll += sum(road.toll for road in roads)
    weights = scenario.weights
    cost = weights.ride_time * ride_minutes + weights.distance * km + weights.toll * toll
    sums = {"ride_minutes": ride_minutes, "km": km, "toll": toll, "unserved": len(unserved)}
    totals = Totals(**sums, cost=cost + 100 * len(unserved))
    return Plan(objective=objective, totals=totals, routes=routes, unserved=unserved)


def prepare(folder: Path, count: int) -> Path:
    """Save the scenario and both plans in a folder, unless they are there, and return its path."""
    path = folder / f"commuters-{count}.json"
    if not path.exists():
        scenario = commuters(count)
        for objective in ("distance", "congestion"):
            solver.save(direct_plan(scenario, objective), folder / f"{objective}-{count}.json")
        solver.save(scenario, path)
    return path
