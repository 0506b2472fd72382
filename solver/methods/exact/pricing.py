"""The pricing problem of column generation: the routes of least reduced cost."""

import threading
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from ...jit.arrays import NONE, Array
from ...jit.heap import QUEUED
from ..core.kernels.constants import MARGIN
from ..core.kernels.schedule import VISIT
from ..search.instance import SearchInstance
from ..search.kernels.arrays import ProblemData
from ..search.solution import new_scratch
from .kernels import enumeration, labelling
from .kernels.enumeration import DepthFirstStack, RoutePool, enumerate_routes
from .kernels.labelling import RouteLabels, label_routes
from .kernels.network import PricingNetwork

MOST_LABELS = 2**22  # a thread, at about 100 bytes each
_FIRST_LABELS = 2**13
_ROUTES_A_PASS = 12
_TIMINGS = 24


class PricingAborted(Exception):
    """The labels did not fit in memory, or the search was stopped."""


class RouteColumn(NamedTuple):
    """A route for one type of driver, as the master problem sees it."""

    driver_type: int
    requests: tuple[int, ...]  # in rising order
    cost: float
    stops: tuple[int, ...] = ()  # without the start and end; only where the cost is true


def exhaustive(data: ProblemData) -> ProblemData:
    """Return data that tries every combination of a route's paths, or sets `cut_short`."""
    return data._replace(full_evaluation=True, legs_at_once=2**20, most_trials=2_000_000)


class Pricing:
    """Finds routes for each type of driver, on any thread. Drivers of a type are all alike.

    A driver who may ride is a type of their own.
    """

    def __init__(self, problem: SearchInstance, halt: Array) -> None:
        self.problem, self._halt, self._own = problem, halt, threading.local()
        data, empty_orders = problem.data, problem.instance.empty_orders()
        if problem.instance.by_length:  # Ties are no part of the proof.
            data = data._replace(tables=data.tables._replace(minute_price=0.0))
        self.data, pins = data._replace(full_evaluation=False), data.requests["pinned_to"]
        alike: dict[object, list[int]] = {}
        for driver in range(problem.drivers):
            own = _without_numbers(data.stops[empty_orders[driver]], data.drivers[[driver]])
            alike.setdefault(driver if driver in pins else repr(own), []).append(driver)
        self.driver_types = list(alike.values())
        self.alone = [
            RouteColumn(number, (), float(data.drivers["alone_cost"][driver_type[0]]))
            for number, driver_type in enumerate(self.driver_types)
        ]
        # A stop at a closed node can open a short cut, so the fastest way may lead by other stops.
        locations, self._location_of = np.unique(data.stops["location"], return_inverse=True)
        least = problem.bounds[-1, :, :, 0][np.ix_(locations, locations)].astype(float)
        for by in np.unique(self._location_of[problem.instance.request_stops]):
            np.minimum(least, least[:, by, None] + least[by], out=least)
        self._least = least
        self.allowed = np.array([self._may_carry(drivers[0]) for drivers in self.driver_types])

    def cheapest(
        self, driver_type: int, allowed: Array, duals: Array, most_aboard: int
    ) -> tuple[float, list[RouteColumn]]:
        """Return the least reduced cost, and a few routes near it with lower bounds as costs."""
        network = self._network(driver_type, allowed, duals, 0)
        work = self._label(network, most_aboard)
        labels = work.labels[: work.used[0]]
        totals, parents, stops = labels["total"], labels["parent"], labels["stop"]
        request_of = network.stops["request"].tolist()
        ends = np.flatnonzero(totals < inf)
        columns = []
        for end in ends[np.argsort(totals[ends], kind="stable")[:_ROUTES_A_PASS]].tolist():
            index, requests = end, set()
            while index:
                requests.add(request_of[stops[index]])
                index = parents[index]
            cost = float(totals[end] + duals[list(requests)].sum())
            columns.append(RouteColumn(driver_type, tuple(sorted(requests)), cost))
        return float(totals.min(initial=self.alone[driver_type].cost)), columns

    def below(
        self, driver_type: int, allowed: Array, duals: Array, limit: float, most: int
    ) -> list[RouteColumn] | None:
        """Enumerate the routes whose reduced cost is under `limit`; None if more than `most`.

        Each set of requests comes once, in its best order and with its true cost.
        """
        problem, longest = self.problem, 2 * self.problem.requests + 3
        back = self._label(self._network(driver_type, allowed, duals, 1), problem.requests)
        stack = DepthFirstStack(
            levels=np.zeros(longest, enumeration.LEVEL),
            timings=np.zeros((longest, _TIMINGS), enumeration.TIMING),
            order=np.zeros(longest, np.int32),
            visits=np.zeros(longest, VISIT),
            position_of=np.zeros(longest, np.int32),
        )
        buckets = np.full(2 ** most.bit_length(), NONE)
        found = RoutePool(
            np.zeros(most, enumeration.FOUND), np.zeros((most, longest), np.int16), buckets
        )
        forward, scratch = self._network(driver_type, allowed, duals, 0), new_scratch(problem)
        data, driver, steps = (
            (self.data, exhaustive(self.data)),
            self.driver_types[driver_type][0],
            200 * most,
        )
        count = enumerate_routes(
            forward, back, *data, scratch, driver, limit, steps, stack, found, self._halt
        )
        if count == NONE:
            return None
        columns, request_of = [self.alone[driver_type]], self.data.stops["request"].tolist()
        for (cost, *_, size, _), order in zip(
            found.routes[:count].tolist(), found.orders, strict=False
        ):
            stops = tuple(order[1 : size - 1].tolist())
            requests = sorted({request_of[stop] for stop in stops})
            columns.append(RouteColumn(driver_type, tuple(requests), cost, stops))
        return columns

    def _may_carry(self, driver: int) -> Array:
        """Mark the requests that a driver may carry, and could within their longest trip."""
        requests, stops, own = self.data.requests, self.data.stops, self.data.drivers[driver]
        way = own["start"], requests["pickup"], requests["dropoff"], own["end"]
        minutes = sum(
            stops["kerb_minutes"][tail]
            + self._least[self._location_of[tail], self._location_of[head]]
            for tail, head in pairwise(way)
        )
        allowed: Array = np.isin(requests["pinned_to"], (NONE, driver))
        allowed &= (requests["own_car"] != driver) & (
            minutes <= stops["limit"][own["end"]] + MARGIN
        )
        return allowed

    def _network(
        self, driver_type: int, allowed: Array, duals: Array, backward: int
    ) -> PricingNetwork:
        """Gather the requests' stops and one driver's, and number them anew."""
        requests, driver = self.data.requests, self.data.drivers[self.driver_types[driver_type][0]]
        ends = np.stack([requests["pickup"], requests["dropoff"]], axis=1)
        ends = np.vstack([ends, [driver["start"], driver["end"]]])
        numbers, renumbered = ends.ravel(), np.arange(ends.size, dtype=np.int64).reshape(ends.shape)
        stops, locations = self.data.stops[numbers], self._location_of[numbers]
        stops["partner"] = renumbered[:, ::-1].ravel()
        stops["request"][renumbered[-1]] = len(requests)
        least = self._least[np.ix_(locations, locations)]
        if backward:
            kerb, least = stops["kerb_minutes"], least.T
            stops["earliest"], stops["latest"] = -stops["latest"] - kerb, -stops["earliest"] - kerb
        return PricingNetwork(
            tables=self.data.tables,
            stops=stops,
            numbers=numbers,
            opening=renumbered[:, backward].copy(),
            closing=renumbered[:, 1 - backward].copy(),
            least=np.ascontiguousarray(least),
            allowed=allowed,
            duals=duals,
            capacity=int(driver["capacity"]),
            fixed_cost=0.0 if backward else float(driver["fixed_cost"]),
            backward=backward,
        )

    def _label(self, network: PricingNetwork, most_aboard: int) -> RouteLabels:
        work: RouteLabels = getattr(self._own, "labels", None) or _new_labels(_FIRST_LABELS)
        while not label_routes(network, work, most_aboard, self._halt):
            if self._halt[0] or len(work.labels) >= MOST_LABELS:
                raise PricingAborted
            work = _new_labels(min(8 * len(work.labels), MOST_LABELS))
        self._own.labels = work
        return work


def _without_numbers(*records: Array) -> list[object]:
    """Return the records' values, but for the numbers of stops, which no two drivers share."""
    return [
        each[name].tolist()
        for each in records
        for name in each.dtype.names or ()
        if name not in ("partner", "start", "end")
    ]


def _new_labels(size: int) -> RouteLabels:
    buckets, queue = np.full(size, NONE, np.int32), np.empty(size + 1, QUEUED)
    return RouteLabels(np.empty(size, labelling.LABEL), buckets, queue, np.zeros(1, np.int64))
