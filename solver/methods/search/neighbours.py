"""Neighbour lists of stops, requests and drivers, and the orders in which requests are inserted."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...jit.arrays import Array
from ...jit.heap import QUEUED
from ..core.control import SolveControl
from .instance import SearchInstance, Stopped
from .kernels.nearest import find_nearest
from .landmarks import landmark_coordinates, tree_order

_BLOCK = 64  # items that the search for neighbours takes or leaves together
_QUERIES_AT_ONCE = 1024
_LATE_WEIGHT = 8.0  # of a minute by which a driver would miss a window, against one of detour

Group = tuple[Array, Array]  # the features of the items and those of the queries, a row for each


class Neighbours:
    """What lies near each request in place and time, by the tables or the landmarks' bounds.

    Two stops are as far apart as the drive between them plus a share of the gap between their
    windows. Two requests are as far apart as their pickups plus their drop-offs (Shaw, 1998). Each
    is its own nearest.
    """

    def __init__(self, problem: SearchInstance, control: SolveControl) -> None:
        """Raise `Stopped` if the stop comes meanwhile."""
        self._problem, self._control, params = problem, control, problem.params
        stops, requests = problem.data.stops, problem.data.requests
        self._ends = requests["pickup"], requests["dropoff"]
        numbers = problem.instance.request_stops
        self.nearest_stops = np.zeros((len(stops), min(params.neighbours, len(numbers))), np.int32)
        self.nearest_stops[numbers] = numbers[self._nearest_of_own_kind([numbers])]
        self.related_requests = self._nearest_of_own_kind(self._ends)
        self.likely_drivers = np.zeros((problem.requests, 0), np.int32)
        if problem.drivers > params.scan_up_to:
            self.likely_drivers = self._likely_drivers()

    @cached_property
    def request_places(self) -> Array:
        return self._trip_places(*self._ends)

    @cached_property
    def driver_places(self) -> Array:
        drivers = self._problem.data.drivers
        return self._trip_places(drivers["start"], drivers["end"])

    @cached_property
    def request_order(self) -> Array:
        """All the requests. If they outnumber a window, those close together are mostly near."""
        if self._problem.requests <= self._problem.params.window:
            return np.arange(self._problem.requests, dtype=np.int64)
        return tree_order(self.request_places, _BLOCK)

    @cached_property
    def stop_order(self) -> Array:
        """All the stops, in an order in which those close together are mostly near."""
        return tree_order(self._places, 4)

    @cached_property
    def _coordinates(self) -> Array:
        return landmark_coordinates(self._problem)

    @cached_property
    def _places(self) -> Array:
        stops = self._problem.data.stops
        middles = self._problem.params.time_weight * (stops["earliest"] + stops["latest"]) / 2
        return np.column_stack([self._coordinates, middles]).astype(np.float32)

    def _trip_places(self, origins: Array, destinations: Array) -> Array:
        """Place trips by both ends and their times, or so that a trip lies with its way back."""
        if self._problem.data.has_round_trips:
            both: Array = self._coordinates[origins] + self._coordinates[destinations]
            return both
        return np.hstack([self._places[origins], self._places[destinations]])

    def _nearest_of_own_kind(self, ends: Sequence[Array]) -> Array:
        """Return the nearest of the stops, or of the trips, that have these ends."""
        problem, rows = self._problem, np.arange(len(ends[0]))[:, None]
        stops, weight = problem.data.stops, problem.params.time_weight
        wanted, has_tables = problem.params.neighbours, not problem.data.tables.has_labels
        if has_tables and len(rows) <= problem.params.all_pairs_up_to:
            nearest = (rows + rows.T) % len(rows)  # Each row then breaks ties in its own way.
        else:
            nearest = self._nearest_by_landmarks(ends, wanted * (1 + has_tables))
        apart = np.zeros((len(rows), nearest.shape[1]), np.float32)
        for numbers in ends if has_tables else ():  # The true minutes then cost little.
            earliest, latest = stops["earliest"][numbers], stops["latest"][numbers]
            at = stops["location"][numbers]
            gap = np.maximum(earliest[rows], earliest[nearest])
            gap -= np.minimum(latest[rows], latest[nearest])
            apart += problem.least_minutes(at[rows], at[nearest]) + weight * np.maximum(gap, 0)
        apart[nearest == rows] = np.nan
        ranked = _ranked(apart)[:, : min(wanted, len(rows)) - 1]
        return np.hstack([rows, np.take_along_axis(nearest, ranked, axis=1)]).astype(np.int32)

    def _nearest_by_landmarks(self, ends: Sequence[Array], most: int) -> Array:
        stops, weight, groups = self._problem.data.stops, self._problem.params.time_weight, []
        for numbers in ends:
            earliest, latest = (weight * stops[key][numbers] for key in ("earliest", "latest"))
            groups.append((-self._coordinates[numbers],) * 2)
            groups.append((np.c_[earliest, -latest], np.c_[latest, -earliest]))
        return self._nearest(groups, np.hstack([self._places[numbers] for numbers in ends]), most)

    def _likely_drivers(self) -> Array:
        """Rank the drivers by their detour for a request alone, and by how late they would be."""
        problem, at = self._problem, self._coordinates
        stops, (pickups, dropoffs) = problem.data.stops, self._ends
        starts, ends = problem.data.drivers["start"], problem.data.drivers["end"]
        own = (at[starts] - at[ends]).max(axis=1, keepdims=True)
        earliest, latest = stops["earliest"][:, None], stops["latest"][:, None]
        groups = [
            (at[starts], at[pickups]),
            (-at[ends], -at[dropoffs]),
            (own.max() - own, np.zeros((len(pickups), 1))),
            (at[starts] + earliest[starts], at[pickups] + latest[pickups]),
            (-at[ends] - latest[ends], -at[dropoffs] - earliest[dropoffs]),
        ]
        groups[3:] = [
            (_LATE_WEIGHT * items, _LATE_WEIGHT * queries) for items, queries in groups[3:]
        ]
        places = np.hstack([self._places[starts], self._places[ends]])
        return self._nearest(groups, places, problem.params.likely_drivers)

    def _nearest(self, groups: Sequence[Group], places: Array, most: int) -> Array:
        """Return each query's nearest items, by the distance that `find_nearest` defines."""
        items, queries = (np.hstack(side, dtype=np.float32) for side in zip(*groups, strict=True))
        queries, order = np.ascontiguousarray(queries), tree_order(places, _BLOCK)
        limits = np.cumsum([0, *(own.shape[1] for own, _ in groups)], dtype=np.int64)
        spare = (0, -len(order) % _BLOCK)
        numbers = np.pad(order, spare, constant_values=-1).reshape(-1, _BLOCK)
        blocks = items[np.pad(order, spare, "edge")].reshape(len(numbers), _BLOCK, -1)
        blocks = blocks.transpose(0, 2, 1).copy()
        corners = blocks.min(axis=2).T.copy()
        nearest = np.zeros((len(queries), min(most, len(items))), np.int32)

        def find(first: int) -> None:
            if self._control.stopped:
                raise Stopped
            size, rows = max(len(blocks), _BLOCK, most) + 1, slice(first, first + _QUERIES_AT_ONCE)
            work, queues = np.zeros((2, size), np.float32), np.zeros((2, size), QUEUED)
            given = blocks, corners, numbers, limits, queries[rows], first
            find_nearest(*given, work, queues, nearest[rows])

        self._control.map("Finding neighbours", find, range(0, len(queries), _QUERIES_AT_ONCE))
        return nearest


def _ranked(apart: Array) -> Array:
    """Do as a stable `argsort` of each row, but faster. No value may be negative.

    The bits of such floats sort as the floats do, and leave room for the column's number.
    """
    keys = apart.view(np.uint32).astype(np.int64) << 16 | np.arange(apart.shape[1])
    columns: Array = np.sort(keys, axis=1) & 0xFFFF
    return columns


def insertion_ranks(problem: SearchInstance) -> Array:
    """Rank the requests from 0 to 1 in five ways, one in each row.

    Those that come first have a narrow window, a long trip, an early start, a late end, or a large
    party.
    """
    stops, requests = problem.data.stops, problem.data.requests
    pickups, dropoffs = stops[requests["pickup"]], stops[requests["dropoff"]]
    keys = [
        pickups["latest"] - pickups["earliest"],
        -problem.ride_minutes,
        pickups["earliest"],
        -dropoffs["latest"],
        -pickups["people"],
    ]
    return np.array([np.searchsorted(np.sort(key), key) / len(key) for key in keys])
