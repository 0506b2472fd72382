"""A scenario under one objective, as the records that every method's kernels read."""

from decimal import Decimal
from math import inf

import numpy as np

from ...jit.arrays import NONE, Array, record
from ...model import ANY_TIME, Driver, Request, Rider, Scenario
from ...model.objective import Prices, cost_unit, driver_minute_price, fixed_cost, objective_prices
from ...paths import SHORTEST, Path, RoadMap, own_path
from .control import SolveControl
from .kernels.constants import DROPOFF, END, PICKUP, START
from .timed_routes import TimedRouter

# A pickup, a drop-off, or a driver's start or end. The capitals are the paper's symbols.
STOP = record(
    earliest="f8",  # E
    latest="f8",  # L
    kerb_minutes="f8",
    limit="f8",  # on a drop-off or an end: the most minutes since its partner began
    location="i8",  # an index into `Instance.locations`
    people="i8",  # G: the change in people aboard
    request="i8",  # NONE on a driver's start or end
    partner="i4",  # the other stop of the same trip
    kind="i2",
    request_change="i2",  # the change in requests aboard
)


# The ride of a request, or of a driver who may ride. Such a driver's "taxi" is their own car.
REQUEST = record(
    taxi_cost="f8",
    pinned_to="i8",
    pickup="i8",
    dropoff="i8",
    own_car="i4",  # the number of a driver who may ride, or NONE
    next_trip="i4",  # of its round trip, in a circle; its own number if it has none
)


# A route's cost leaves out what its driver's ride counts as its taxi, so it may be negative.
DRIVER = record(
    alone_cost="f8",  # of the route without riders; nothing, if the car may stay at home
    fixed_cost="f8",  # is added to the cost of a route with riders
    capacity="i8",
    start="i8",
    end="i8",
    own_ride="i8",  # the request that is this driver's ride, or NONE
)


# Among plans of equal km, `distance` takes the faster and then the cheaper, as it does among
# paths. Otherwise riders would sit through detours that save nothing, and flatter `congestion`.
_DISTANCE_TIES = {"minute": 1e-7, "toll": 1e-9}

# Among version 2 plans of equal cost, the one with fewer driver minutes is taken.
_DRIVER_MINUTE_TIE = 1e-6
_WIDEST_WEIGHTS = 1e6  # ratio of a driver's minute to a rider's, or the reverse, in a schedule

_NO_DRIVER = -2  # for a request that is pinned to a stranded driver, or can have no way home
_NO_CAPACITY = np.iinfo(np.int32).max


class Instance:
    """The requests, drivers and stops of a scenario, numbered and with their costs.

    `drivers` leaves out the stranded, and routes are numbered by those who remain. A *location* is
    a node at which some trip starts or ends. All costs are counted in `unit`. `true_prices` are the
    objective's own, and `prices` add its tie-breaks; so it is with the `driver_price` of a minute.

    `riders` are the scenario's requests, followed by the drivers who may ride. To the kernels all
    of them are requests, and one that no route has goes by TAXI, which for a driver is to drive.
    """

    def __init__(self, scenario: Scenario, objective: str, control: SolveControl) -> None:
        self.scenario = scenario
        self.road_map = RoadMap(scenario, control.path_cache.hierarchies())
        self.by_length = objective == "distance"
        self.unit = cost_unit(scenario, objective)
        self.true_prices = Prices(*map(self._in_units, objective_prices(scenario, objective)))
        self.prices = self.true_prices._replace(**_DISTANCE_TIES if self.by_length else {})
        self.true_driver_price = self._in_units(driver_minute_price(scenario, objective))
        self.is_version_2 = scenario.claims_version_2 or scenario.version > 1
        self.driver_price = self.true_driver_price or _DRIVER_MINUTE_TIE * self.is_version_2

        self.router: TimedRouter | None = None  # Only where the roads follow the clock.
        if scenario.follows_clock:
            self.router = TimedRouter(scenario, self.road_map, self.prices, self.driver_price)
        stage, drivers = "Finding the drivers' own paths", scenario.drivers
        found = control.map(stage, self._lone_trip, drivers, self.road_map.is_large)
        self.drivers = [driver for driver, trip in zip(drivers, found, strict=True) if trip]
        self.stranded = [driver for driver, trip in zip(drivers, found, strict=True) if not trip]
        self.own_departures = [trip[0] for trip in found if trip]
        self.own_paths = [trip[1] for trip in found if trip]
        self.driver_number = {driver.id: number for number, driver in enumerate(self.drivers)}
        self.fixed_costs = [self._in_units(fixed_cost(d, objective)) for d in self.drivers]
        self.riders = {
            key: ride
            for key, ride in scenario.riders().items()
            if key.kind == "request" or key.id in self.driver_number
        }
        self.rider_keys = list(self.riders)
        self.rider_number = {key: number for number, key in enumerate(self.riders)}

        trips: list[Request | Driver] = [*self.riders.values(), *self.drivers]
        nodes = (node for trip in trips for node in (trip.origin, trip.destination))
        self.locations = list(dict.fromkeys(nodes))
        request_ends, driver_ends = np.split(number_stops(len(trips)), [len(self.riders)])
        self.request_array = self._request_array(request_ends)
        self.driver_array = self._driver_array(driver_ends)
        for number, path in enumerate(self.own_paths):
            self.set_own_path(number, path)
        self.round_trips = self._link_round_trips()
        self.stops = self._stop_array()
        self.stop_nodes: list[str] = [self.locations[n] for n in self.stops["location"].tolist()]
        self.request_stops = np.flatnonzero(self.stops["request"] != NONE)
        self.longest_route = len(self.request_stops) + 2  # with a start and an end
        self.untried = set(range(len(self.riders)))  # A method strikes off those it tries.

    def leg_prices(self, requests_aboard: int) -> Prices:
        """Return the prices that a leg's path minimises in the paper's methods."""
        if self.by_length:
            return SHORTEST
        return self.prices._replace(minute=self.prices.minute * requests_aboard + self.driver_price)

    @property
    def driver_weight(self) -> float:
        """What a driver's minute weighs against a rider's when a route is given its times."""
        weights = self.scenario.weights
        if not self.is_version_2:
            return 0.0
        ratio = weights.driver_time and weights.driver_time / (weights.ride_time or 1e-300)
        return min(max(ratio, 1 / _WIDEST_WEIGHTS), _WIDEST_WEIGHTS)

    def alone_cost(self, driver: int) -> float:
        """Return the cost of a driver's route without riders, as the kernels count it."""
        return float(self.driver_array["alone_cost"][driver])

    def lone_cost(self, path: Path) -> float:
        """Return the cost of driving a path without riders, apart from the car's fixed cost."""
        return path.cost(self.prices._replace(minute=self.driver_price))

    def set_own_path(self, driver: int, path: Path) -> None:
        """Give a driver this path for the trip without riders, and the costs that follow."""
        self.own_paths[driver], own = path, self.driver_array[driver]
        fixed = self.fixed_costs[driver]
        cost = 0.0 if self.drivers[driver].optional else self.lone_cost(path) + fixed
        if own["own_ride"] == NONE:
            own["alone_cost"], own["fixed_cost"] = cost, fixed
        else:
            self.request_array["taxi_cost"][own["own_ride"]], own["fixed_cost"] = cost, fixed - cost

    def round_trip_of(self, request: int) -> list[int]:
        """Return the requests that must be carried along with this one, and itself first."""
        members, following = [request], self.request_array["next_trip"]
        while (request := int(following[request])) != members[0]:
            members.append(request)
        return members

    def empty_orders(self) -> list[Array]:
        """Return each driver's stop order without riders."""
        ends = self.driver_array["start"], self.driver_array["end"]
        return list(np.stack(ends, axis=1).astype(np.int32))

    def requests_in(self, order: Array) -> Array:
        """Return the requests of a stop order, in the order of their pickups."""
        requests: Array = self.stops["request"][order[self.stops["kind"][order] == PICKUP]]
        return requests

    def opened_map(self) -> RoadMap:
        """Return the map on which a car may pass wherever a rider may stop, as a bound needs."""
        return self.road_map.opened([self.stop_nodes[stop] for stop in self.request_stops])

    def _lone_trip(self, driver: Driver) -> tuple[float, Path] | None:
        """Return when and how a driver goes without riders, or None if they are stranded."""
        if self.router:
            trip = self.router.lone_trip(driver)
            return (trip.times[0], trip.paths[0]) if trip else None
        path = own_path(self.road_map, driver, self.leg_prices(0))
        return (driver.depart, path) if path else None

    def _in_units(self, cost: float) -> float:
        """Divide in decimal, so that a weight of 0.3 becomes exactly 3."""
        return float(Decimal(str(cost)) / Decimal(str(self.unit)) if self.unit != 1 else cost)

    def _request_array(self, ends: Array) -> Array:
        number: dict[str | None, int] = {None: int(NONE)} | self.driver_number
        rows = [
            (
                self._in_units(self.scenario.taxi_cost(ride)),
                number.get(ride.driver, _NO_DRIVER),
                *stops,
                number[key.id] if key.kind == "driver" else NONE,
                index,
            )
            for index, ((key, ride), stops) in enumerate(
                zip(self.riders.items(), ends.tolist(), strict=True)
            )
        ]
        return np.array(rows, REQUEST)

    def _driver_array(self, ends: Array) -> Array:
        rows = [
            (
                0,
                0,
                d.capacity or _NO_CAPACITY,
                *stops,
                self.rider_number.get(Rider("driver", d.id), NONE),
            )
            for d, stops in zip(self.drivers, ends.tolist(), strict=True)
        ]
        return np.array(rows, DRIVER)

    def _link_round_trips(self) -> list[list[int]]:
        """Return the round trips' requests. One with a driver who cannot ride is never carried."""
        trips: dict[str, list[int]] = {}
        for number, ride in enumerate(self.riders.values()):
            if ride.round_trip:
                trips.setdefault(ride.round_trip, []).append(number)
        for driver in self.scenario.drivers:
            if driver.round_trip in trips and Rider("driver", driver.id) not in self.riders:
                self.request_array["pinned_to"][trips[driver.round_trip]] = _NO_DRIVER
        linked = [members for members in trips.values() if len(members) > 1]
        for members in linked:
            self.request_array["next_trip"][members] = [*members[1:], members[0]]
        return linked

    def _stop_array(self) -> Array:
        location = {node: index for index, node in enumerate(self.locations)}
        rows: dict[int, tuple[float, ...]] = {}
        ends = self.request_array[["pickup", "dropoff"]].tolist()
        for number, request in enumerate(self.riders.values()):
            (pickup, dropoff), people = ends[number], request.people
            limit = inf if request.max_ride_minutes is None else request.max_ride_minutes
            times = *(request.pickup or ANY_TIME), request.pickup_minutes, inf
            rows[pickup] = *times, location[request.origin], people, number, dropoff, PICKUP, 1
            limit += request.pickup_minutes
            times = *(request.dropoff or ANY_TIME), request.dropoff_minutes, limit
            where = location[request.destination]
            rows[dropoff] = *times, where, -people, number, pickup, DROPOFF, -1
        ends = self.driver_array[["start", "end"]].tolist()
        for driver, (start, end) in zip(self.drivers, ends, strict=True):
            limit = inf if driver.max_trip_minutes is None else driver.max_trip_minutes
            origin, destination = location[driver.origin], location[driver.destination]
            rows[start] = *driver.hours, 0, inf, origin, driver.people, NONE, end, START, 0
            rows[end] = *driver.hours, 0, limit, destination, -driver.people, NONE, start, END, 0
        return np.array([rows[stop] for stop in range(len(rows))], STOP)


def number_stops(trips: int) -> Array:
    """Return the numbers of each trip's two stops. No other code depends on this choice."""
    return np.arange(2 * trips, dtype=np.int64).reshape(trips, 2)
