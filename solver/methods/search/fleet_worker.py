"""The fleet search's table of fastest paths, and one thread's routes on it."""

from math import inf

import numpy as np

from ...jit.arrays import NONE, Array, sparse_zeros
from ..core.kernels.constants import TAXI
from ..core.solution import StopOrders
from .kernels.arrays import PENDING_REQUEST, ProblemData
from .kernels.fastest_routes import FASTEST_ROUTE, FASTEST_SLOT, LEG, FastestData, FastestRoutes
from .kernels.fleet_steps import (
    FLEET_COUNTERS,
    SET_ASIDE,
    FleetState,
    StepParams,
    fleet_steps,
    load_best_routes,
)
from .solution import split_orders

_NO_PATH = 1e12  # minutes and cost; finite, so that differences are still numbers


def fastest_data(data: ProblemData, stop_order: Array) -> FastestData:
    """Copy each leg's fastest path from whole tables.

    The locations are numbered anew as they come in `stop_order`, so that legs which are looked up
    together can lie together in memory.
    """
    tables, stops = data.tables, data.stops.copy()
    used = np.array(list(dict.fromkeys(stops["location"][stop_order].tolist())))
    number = np.zeros(tables.locations, np.int64)
    number[used] = np.arange(len(used))
    stops["location"] = number[stops["location"]]
    layers = np.arange(tables.class_of_people.max() + 1)[:, None, None]
    entries = ((layers * tables.locations + used[:, None]) * tables.locations + used).ravel()
    first = tables.first_option[entries]
    has_path, legs = first < tables.first_option[entries + 1], np.zeros(len(entries), LEG)
    for field in ("minutes", "cost"):
        legs[field] = np.where(has_path, tables.options[field][first * has_path], _NO_PATH)
    copies: list[Array] = []  # Equal ones share their memory, as where roads are alike both ways.
    for view in (legs, legs.reshape(-1, len(used), len(used)).transpose(0, 2, 1)):
        for field in ("minutes", "cost"):
            copy = _rounded_down(view[field]).ravel()
            copies.append(next((each for each in copies if np.array_equal(each, copy)), copy))
    return FastestData(
        legs=legs,
        minutes_from=copies[0],
        costs_from=copies[1],
        minutes_to=copies[2],
        costs_to=copies[3],
        first_leg=tables.class_of_people.astype(np.int64) * len(used) ** 2,
        locations=len(used),
        stops=stops,
        requests=data.requests,
        drivers=data.drivers,
        minute_price=tables.minute_price,
        has_limits=bool(data.has_limits),
    )


def _rounded_down(values: Array) -> Array:
    single = values.astype(np.float32, order="C")
    return np.where(single > values, np.nextafter(single, np.float32(-inf)), single)


class FleetWorker:
    """Makes steps of the fleet search on one thread, with its own routes and random numbers."""

    def __init__(self, data: FastestData, set_aside: Array, longest: int, seeds: list[int]) -> None:
        """No route may grow past `longest` stops, and the requests `set_aside` are never tried."""
        self._data, self._set_aside = data, set_aside
        drivers, requests, stops = len(data.drivers), len(data.requests), len(data.stops)
        self._own = FastestRoutes(
            slots=sparse_zeros(2 * drivers * (longest + 1), FASTEST_SLOT).reshape(2 * drivers, -1),
            routes=np.zeros(drivers, FASTEST_ROUTE),
            changed=np.zeros(drivers + 8, np.int64),
            order=np.zeros(longest + 16, np.int32),
            position_of=np.zeros(stops, np.int64),
            clocks=np.zeros(longest + 16),
            least_ahead=np.zeros(longest + 16),
            # The unused records keep other workers' counters off this cache line.
            counters=np.zeros(3, FLEET_COUNTERS),
        )
        self._own.routes["row"] = 2 * np.arange(drivers)
        self._counters = self._own.counters[0]
        self._counters["random"] = np.random.SeedSequence(seeds).generate_state(1, np.uint64)[0]
        self._state = FleetState(
            driver_of=np.zeros(requests, np.int64),
            penalties=np.zeros(requests),
            taxis=np.zeros(requests, np.int64),
            pending=np.zeros(requests, PENDING_REQUEST),
            candidates=np.zeros(drivers + 8, np.int64),
            best_stops=np.zeros(stops, np.int32),
            best_sizes=np.zeros(drivers, np.int64),
        )
        self.penalties = self._state.penalties

    @property
    def cost(self) -> float:
        """The cost of its routes on their fastest paths, and of the taxis not set aside."""
        return float(self._counters["cost"])

    @property
    def best_cost(self) -> float:
        """The least `cost` since the last `load`."""
        return float(self._counters["best_cost"])

    def best_orders(self) -> StopOrders:
        return split_orders(self._state.best_stops.copy(), self._state.best_sizes)

    def orders(self) -> StopOrders:
        stops, routes = self._own.slots["stop"], self._own.routes
        return [stops[row, :size].copy() for row, size in routes[["row", "size"]].tolist()]

    def load(self, orders: StopOrders) -> bool:
        """Replace every route. Returns whether all are feasible, as they must be for a `run`."""
        data, state, stops = self._data, self._state, np.concatenate(orders)
        state.best_stops[: len(stops)], state.best_sizes[:] = stops, list(map(len, orders))
        load_best_routes(data, self._own, state)
        requests = data.stops["request"][stops]
        drivers = np.repeat(np.arange(len(orders)), state.best_sizes)
        state.driver_of[:] = TAXI
        state.driver_of[self._set_aside] = SET_ASIDE
        state.driver_of[requests[requests != NONE]] = drivers[requests != NONE]
        taxis = np.flatnonzero(state.driver_of == TAXI)
        state.taxis[: len(taxis)], self._counters["taxis"] = taxis, len(taxis)
        cost = self._own.routes["cost"].sum() + data.requests["taxi_cost"][taxis].sum()
        self._counters["cost"] = self._counters["best_cost"] = cost
        return bool(cost < inf)

    def run(self, params: StepParams, iterations: int, halt: Array, round_over: Array) -> None:
        """Make so many steps, unless a flag is set first."""
        fleet_steps(self._data, self._own, self._state, params, iterations, halt, round_over)
