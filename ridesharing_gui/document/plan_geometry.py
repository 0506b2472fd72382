"""Lays a plan's arcs and stops on the map, as arrays. It is built with the result, off screen."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from solver import Plan
from solver.analysis import Traffic

from .geometry import Array, MapGeometry
from .polylines import Polylines

STOP_KINDS = ("start", "pickup", "dropoff", "end")


class Stops(NamedTuple):
    """Every stop of a plan, route by route."""

    kind: Array  # an index into STOP_KINDS
    point: Array
    time: Array
    driver: Array  # an index into `trips`
    trip: Array  # the same for the rider, or for the driver at a start or an end
    number: Array  # its place in its route
    trips: list[tuple[str, str]]  # the kind and id of each driver and rider
    trip_index: dict[tuple[str, str], int]

    def of_trips(self, trips: Iterable[tuple[str, str]]) -> Array:
        """Select the stops of these trips, and all on the routes of those that drive."""
        chosen = np.zeros(len(self.trips) + 1, bool)
        chosen[[self.trip_index.get(trip, -1) for trip in trips]] = True
        stops: Array = chosen[self.trip] | chosen[self.driver]
        return stops


class PlanGeometry:
    """The segments of the arcs that a plan uses, each in the direction of travel.

    Arc a is `count[a]` segments of `lines`, from `first[a]`. The arcs are chained: each is followed
    by the one that most of its cars take next, so that a band runs on through junctions.
    """

    def __init__(self, plan: Plan, traffic: Traffic, geometry: MapGeometry) -> None:
        self.edge = np.array([geometry.edge_index[arc.edge] for arc in traffic.arcs], int)
        tails = np.array([geometry.node_index[arc.tail] for arc in traffic.arcs], int)
        backward = tails != geometry.end_nodes[self.edge, 0]
        self.count, self.length = geometry.segment_count[self.edge], geometry.length[self.edge]

        order, begins_chain = np.array([*_chained(traffic)], int).reshape(-1, 2).T
        position, step = expand(self.count[order])
        self.segment_arc = arc = order[position]
        self.first, self.chain = np.zeros((2, len(order)), int)
        self.first[order], self.chain[order] = np.flatnonzero(step == 0), begins_chain.cumsum()
        flip = backward[arc]
        segment = geometry.first_segment[self.edge[arc]]
        segment = segment + np.where(flip, self.count[arc] - 1 - step, step)
        tail, head = geometry.starts[segment], geometry.ends[segment]
        starts, ends = np.where(flip[:, None], head, tail), np.where(flip[:, None], tail, head)
        self.lines = Polylines(starts, ends, (step > 0) | (begins_chain[position] == 0))

        # How far along all the segments each begins, so that a share of an arc is found by search.
        lengths = np.maximum(np.hypot(*(ends - starts).T), 1e-9)
        self.distance = np.append(0, lengths.cumsum())
        self.middle, self.heading = self.locate(np.arange(len(order)), np.full(len(order), 0.5))
        sides = np.ptp(np.vstack([starts, ends]), axis=0) if len(starts) else np.ones(2)
        self.area = float(max(sides.prod(), sides.max() ** 2 / 3))
        self.stops = _stops(plan, geometry)

    def locate(self, arcs: Array, shares: Array) -> tuple[Array, Array]:
        """Return the points that lie these shares along these arcs, and the unit vectors there."""
        first, end = self.first[arcs], self.first[arcs] + self.count[arcs]
        at = self.distance[first] + shares * (self.distance[end] - self.distance[first])
        segment = np.clip(np.searchsorted(self.distance, at, "right") - 1, first, end - 1)
        starts, begins = self.lines.starts[segment], self.distance[segment]
        heading = (self.lines.ends[segment] - starts) / (self.distance[segment + 1] - begins)[
            :, None
        ]
        return starts + heading * (at - begins)[:, None], heading


def expand(counts: Array) -> tuple[Array, Array]:
    """Repeat each index by its count, and number the repeats of each from 0."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (counts.cumsum() - counts)[index]


def _chained(traffic: Traffic) -> Iterator[tuple[int, bool]]:
    """Give each arc once, chain by chain, and whether it begins a chain."""
    rows, arcs = traffic.crossings, traffic.arcs
    turns = (rows["arc"][:-1] * len(arcs) + rows["arc"][1:])[rows["leg"][:-1] == rows["leg"][1:]]
    turns, cars = np.unique(turns, return_counts=True)
    following: dict[int, int] = {}
    followers: set[int] = set()
    for turn in turns[np.argsort(-cars, kind="stable")].tolist():
        before, after = divmod(turn, len(arcs))
        is_free = before not in following and after not in followers
        if is_free and arcs[before].edge != arcs[after].edge:
            following[before] = after
            followers.add(after)
    done: set[int] = set()
    for first in sorted(range(len(arcs)), key=followers.__contains__):  # Loops come last.
        arc: int | None = first
        while arc is not None and arc not in done:
            yield arc, arc == first
            done.add(arc)
            arc = following.get(arc)


def _stops(plan: Plan, geometry: MapGeometry) -> Stops:
    stops = [stop for route in plan.routes for stop in route.stops]
    route, number = expand(np.array([len(route.stops) for route in plan.routes], int))
    index: dict[tuple[str, str], int] = {}

    def numbered(trips: Iterable[tuple[str, str] | None]) -> Array:
        return np.array([index.setdefault(each, len(index)) if each else -1 for each in trips], int)

    driver = numbered(("driver", each.driver) for each in plan.routes)[route]
    riders = numbered(stop.rider for stop in stops)
    return Stops(
        np.array([STOP_KINDS.index(stop.kind) for stop in stops], int),
        geometry.node_xy[[geometry.node_index[stop.node] for stop in stops]],
        np.array([stop.time for stop in stops], float),
        driver,
        np.where(riders < 0, driver, riders),
        number,
        list(index),
        index,
    )
