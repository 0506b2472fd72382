"""The working solution of the search."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ...jit.arrays import Array, sparse_zeros
from ..core.control import SolveControl
from ..core.kernels.constants import TAXI
from ..core.kernels.least_ride_time import CONSTRAINT
from ..core.kernels.route_arrays import RouteArrays
from ..core.solution import Solution, StopOrders
from .instance import SearchInstance
from .kernels import arrays
from .kernels.arrays import SLOTS_PER_STOP, ProblemData, Scratch, SolutionArrays
from .kernels.known_bounds import KNOWN_BOUND
from .kernels.loading import insert_request, load_routes

_PACKED_PER_STOP = 2  # slots; after packing, each route has room to double
_FREE_PER_STOP = 2 * SLOTS_PER_STOP


def new_scratch(problem: SearchInstance) -> Scratch:
    """Return working space in which one thread can evaluate any route."""
    longest = problem.instance.longest_route
    return Scratch(
        visits=np.zeros(longest + 1, arrays.ROUTED_VISIT),
        constraints=np.zeros(4 * longest, CONSTRAINT),
        position_of=np.zeros(len(problem.data.stops), np.int32),
        order=np.zeros(longest + 16, np.int32),
        # The unused second record keeps other workers' counters off this cache line.
        counters=np.zeros(2, arrays.COUNTERS),
        halt=np.zeros(1, np.bool_),
        overtime=np.zeros(1, np.bool_),
        known_bounds=np.zeros((0, 0), KNOWN_BOUND),
    )


def new_undo_log(problem: SearchInstance) -> SolutionArrays:
    """Return blank arrays in which one step can save every route."""
    slots = sparse_zeros(2 * len(problem.data.stops), arrays.SLOT)
    routes, free = np.zeros(problem.drivers, arrays.ROUTE), np.zeros(16, np.int64)
    return SolutionArrays(slots, routes, np.zeros(0, arrays.ASSIGNMENT), free)


def split_orders(stops: Array, sizes: Array) -> StopOrders:
    """Cut a run of stops into orders of these sizes."""
    ends = np.cumsum(sizes).tolist()
    return [stops[begins:end] for begins, end in zip([0, *ends], ends, strict=False)]


class SearchSolution(Solution):
    """A solution whose legs choose among paths, and whose routes have the least ride time.

    The kernels work on `arrays`, which also hold what speeds up insertions. `routes` has views of
    their fields. All routes lie in one pool of slots, so memory grows in step with the stops.
    """

    def __init__(
        self,
        problem: SearchInstance,
        data: ProblemData,
        orders: StopOrders | None = None,
        control: SolveControl | None = None,
        workers: int = 1,
    ) -> None:
        """With a `control`, insertions into long routes heed its stop and its time limit.

        So many `workers` may change it at once, each its own part, through `arrays_of`.
        """
        self.problem, self.data = problem, problem.for_one_thread(data)
        self.scratch, self._stops = new_scratch(problem), len(data.stops)
        if control:
            self.scratch = self.scratch._replace(halt=control.halt, overtime=control.overtime)
        ranges = np.arange(workers + 1, dtype=np.int64)
        bounds = self._stops * (_PACKED_PER_STOP + _FREE_PER_STOP * ranges)
        self._first_free = bounds[:-1]
        self._free = np.zeros((workers, 16), np.int64)  # Each worker has a cache line of its own.
        self._free[:, 0], self._free[:, 1] = bounds[:-1], bounds[1:]
        routes = np.zeros(problem.drivers, arrays.ROUTE)
        assignments = np.zeros(problem.requests, arrays.ASSIGNMENT)
        slots = sparse_zeros(int(bounds[-1]), arrays.SLOT)
        self.arrays = SolutionArrays(slots, routes, assignments, self._free[0])
        views = RouteArrays(slots["stop"], routes["size"], routes["cost"], assignments["driver"])
        super().__init__(problem.instance, views, orders)

    def arrays_of(self, worker: int) -> SolutionArrays:
        """Return the arrays with one worker's own free slots."""
        return self.arrays._replace(free=self._free[worker])

    def make_room(self) -> None:
        """Pack the routes together if any worker is running short of free slots."""
        if max((self._free[:, 0] - self._first_free).tolist()) > SLOTS_PER_STOP // 2 * self._stops:
            slots, routes = self.arrays.slots, self.arrays.routes
            kept = slots[self._used_slots()]
            routes["room"] = _PACKED_PER_STOP * routes["size"]
            routes["first"] = np.cumsum(routes["room"]) - routes["room"]
            slots[self._used_slots()], self._free[:, 0] = kept, self._first_free

    def order(self, driver: int) -> Array:
        first = self.arrays.routes["first"][driver]
        order: Array = self.routes.orders[first : first + self.routes.sizes[driver]]
        return order.astype(np.int32)

    def orders(self) -> StopOrders:
        stops = self.routes.orders[self._used_slots()].astype(np.int32)
        return split_orders(stops, self.routes.sizes)

    def load(self, orders: StopOrders, costs: Sequence[float] | None = None) -> None:
        self.routes.driver_of[:] = TAXI
        self.arrays.routes["room"], self._free[:, 0] = 0, self._first_free
        self._load(0, orders)
        if costs is not None:
            self.routes.costs[:] = costs

    def _load(self, first_driver: int, orders: StopOrders) -> None:
        self.make_room()
        stops = np.concatenate(orders, dtype=np.int32)
        sizes = np.array([len(order) for order in orders], np.int64)
        load_routes(self.data, self.arrays, self.scratch, first_driver, stops, sizes)

    def _used_slots(self) -> Array:
        routes = self.arrays.routes
        shifts = routes["first"] - (np.cumsum(routes["size"]) - routes["size"])
        used: Array = np.arange(routes["size"].sum()) + np.repeat(shifts, routes["size"])
        return used

    def _store(self, driver: int, order: Array, cost: float | None) -> None:
        self._load(driver, [order])
        if cost is not None:
            self.routes.costs[driver] = cost

    def insert_among(self, request: int, drivers: Array, *, force: bool = False) -> bool:
        """Do as `insert`, for one request and these drivers."""
        self.make_room()
        cutoff = inf if force else self.data.requests["taxi_cost"][request]
        given = self.data, self.arrays, self.scratch
        return insert_request(*given, request, drivers, cutoff, True)[0] < inf

    def _insert(self, requests: Array, drivers: Array, force: bool) -> int:
        return sum(self.insert_among(each, drivers, force=force) for each in requests.tolist())

    def insertion_cost(self, request: int, drivers: Array) -> tuple[float, int]:
        return insert_request(self.data, self.arrays, self.scratch, request, drivers, inf, False)
