"""Looks for a place for one more rider in the cars of a finished plan."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..model import ANY_TIME, Driver, Request, Rider, Route, Stop
from ..model.objective import Prices, driver_minute_price, objective_prices
from .best_case import best_case_map
from .journeys import Journey
from .measures import DriveAloneBaseline
from .retiming import latest_start, retimed, window_of
from .route_rules import SLACK, journey_breaches

if TYPE_CHECKING:
    from ..paths import RoadMap

_FASTEST = Prices(minute=1.0, km=0.0, toll=0.0)
_MOST_CARS = 300  # whose stops are looked at
_MOST_TRIES = 8  # of places among those stops, each of which needs paths and a schedule


class Offer(NamedTuple):
    """A valid journey with the new rider in it, and what that adds to the objective."""

    journey: Journey
    added_cost: float


class Offers(NamedTuple):
    """What the cars on the road could do for a rider."""

    cars: int  # other than the rider's own
    roomy: int  # those that have the seats when empty
    passing: tuple[str, ...]  # those of them that no bound on time rules out, the nearest first
    best: Offer | None  # the cheapest that was found, which need not be the cheapest there is


class _Reach(NamedTuple):
    """Lower bounds on the minutes between the rider's two ends and other nodes."""

    to_pickup: dict[str, float]
    from_pickup: dict[str, float]
    to_dropoff: dict[str, float]
    from_dropoff: dict[str, float]


class RideOffers:
    """Tries a rider in the cars of a plan. Its bounds take four searches, whatever the size."""

    def __init__(
        self, baseline: DriveAloneBaseline, journeys: Iterable[Journey], objective: str
    ) -> None:
        self._baseline, self._simulator = baseline, baseline.simulator
        self._journeys = list(journeys)
        self._prices = objective_prices(baseline.scenario, objective)
        self._driver_minute = driver_minute_price(baseline.scenario, objective)
        self._closed = {node.id for node in baseline.scenario.nodes if not node.through}

    def cost(self, journey: Journey) -> float:
        """Return what a journey adds to the objective, apart from its car's fixed cost."""
        cost = self._prices.cost(journey.ride_minutes, journey.km, journey.toll)
        return cost + self._driver_minute * journey.minutes

    def offers(self, rider: Rider, changed: Mapping[str, Journey | None]) -> Offers:
        """Look for a ride, where some drivers have `changed` their journeys, or left the road."""
        request, drivers = self._simulator.riders[rider], self._simulator.drivers
        cars = [now for each in self._journeys if (now := changed.get(each.route.driver, each))]
        roomy = [j for j in cars if _seats(drivers[j.route.driver]) >= request.people]
        nodes = list({stop.node for journey in roomy for stop in journey.route.stops})
        reach = self._reach(request, [request.destination, *nodes])
        passing = []
        for journey in roomy:
            least = _least_trip(drivers[journey.route.driver], request, reach)
            if least < math.inf:
                passing.append((least - journey.minutes, journey))
        passing.sort(key=lambda each: each[0])
        places = [
            place
            for _, journey in passing[:_MOST_CARS]
            for place in self._places(journey, request, reach)
        ]
        places.sort(key=lambda place: place[0])
        likely = (each[1:] for each in places if self._looks_in_time(request, reach, *each[1:]))
        tried = (self._with_rider(rider, *place) for place in islice(likely, _MOST_TRIES))
        found = [offer for each in tried for offer in self._scheduled(*each)]
        names = tuple(journey.route.driver for _, journey in passing)
        best = min(found, key=lambda offer: offer.added_cost, default=None)
        return Offers(len(cars), len(roomy), names, best)

    @cached_property
    def _best_case(self) -> "RoadMap":
        from ..paths import RoadMap  # Late, as Numba is slow to import.

        return RoadMap(best_case_map(self._baseline.scenario))

    def _reach(self, request: Request, nodes: list[str]) -> _Reach:
        road_map = self._best_case
        numbers = np.array([road_map.node_index[node] for node in nodes])

        def least(end: str, backward: bool) -> list[float]:
            minutes: list[float] = road_map.minutes_from(
                end, numbers, 1, backward=backward
            ).tolist()
            return minutes

        return _Reach(
            *(
                dict(zip(nodes, least(end, backward), strict=True))
                for end in (request.origin, request.destination)
                for backward in (True, False)
            )
        )

    def _places(
        self, journey: Journey, request: Request, reach: _Reach
    ) -> Iterator[tuple[float, Journey, int, int]]:
        """Yield the legs in which a ride could begin and end, with a guess at the minutes added."""
        driver, legs = self._simulator.drivers[journey.route.driver], journey.legs
        opens, closes = (request.pickup or ANY_TIME)[0], (request.dropoff or ANY_TIME)[1]
        ride = reach.from_pickup[request.destination]
        for first, leg in enumerate(legs):
            if window_of(self._simulator, driver, leg.destination)[1] < opens:
                continue
            fetch = reach.to_pickup[leg.origin.node] - (leg.arrives - leg.leaves)
            for last, final in enumerate(legs[first:], first):
                if (
                    final.people_aboard - driver.people + request.people > _seats(driver)
                    or window_of(self._simulator, driver, final.origin)[0] > closes
                ):
                    break
                added = fetch + reach.from_dropoff[final.destination.node]
                if last == first:
                    added += ride
                else:
                    added += reach.from_pickup[leg.destination.node]
                    added += reach.to_dropoff[final.origin.node] - (final.arrives - final.leaves)
                if added < math.inf:
                    yield added, journey, first, last

    def _looks_in_time(
        self, request: Request, reach: _Reach, journey: Journey, first: int, last: int
    ) -> bool:
        """Test the windows, with the new legs at their quickest and the others as they are."""
        driver = self._simulator.drivers[journey.route.driver]
        time = driver.depart
        for number, leg in enumerate(journey.legs):
            tail, head = leg.origin.node, leg.destination.node
            minutes, visits = leg.arrives - leg.leaves, []
            to_dropoff = reach.to_dropoff[tail]
            if number == first:
                visits.append((reach.to_pickup[tail], request.pickup or ANY_TIME))
                minutes, to_dropoff = (reach.from_pickup[n] for n in (head, request.destination))
            if number == last:
                visits.append((to_dropoff, request.dropoff or ANY_TIME))
                minutes = reach.from_dropoff[head]
            visits.append((minutes, window_of(self._simulator, driver, leg.destination)))
            time += leg.ready - leg.origin.time
            for minutes, (earliest, latest) in visits:
                if (time := max(time + minutes, earliest)) > latest + SLACK:
                    return False
        return True

    def _with_rider(
        self, rider: Rider, journey: Journey, first: int, last: int
    ) -> tuple[Journey, Route, set[int]]:
        """Put the rider's stops in. Returns the journey, its new route, and the new legs' ends."""
        request, stops = self._simulator.riders[rider], list(journey.route.stops)
        names = (None, rider.id) if rider.kind == "driver" else (rider.id, None)
        for number, kind, node in (
            (last + 1, "dropoff", request.destination),
            (first + 1, "pickup", request.origin),
        ):
            stops.insert(number, Stop(kind, node, 0, request=names[0], driver=names[1]))
        new = {first + 1, first + 2, last + 2, last + 3}
        return journey, Route(journey.route.driver, tuple(stops)), new

    def _scheduled(self, journey: Journey, route: Route, new: set[int]) -> Iterator[Offer]:
        """Yield the valid schedules, on the cheapest new roads or else on the fastest."""
        simulator, driver = self._simulator, self._simulator.drivers[route.driver]
        cheapest = self._prices._replace(minute=self._prices.minute + self._driver_minute)
        tries = (cheapest, journey.begins), (cheapest, driver.depart), (_FASTEST, driver.depart)
        for prices, start in dict.fromkeys(tries):

            def choose(
                number: int, people: int, time: float, prices: Prices = prices
            ) -> tuple[str, ...] | None:
                if number not in new:
                    return route.stops[number].edges
                ends = route.stops[number - 1].node, route.stops[number].node
                path = self._baseline.find_path(*ends, people, prices, time)
                return path and path.edges

            if early := retimed(simulator, route, start, choose):
                waits = sum(
                    leg.destination.time - leg.arrives for leg in simulator.trace(early).legs
                )
                later = (
                    min(start + waits, latest_start(simulator, early)) if waits > SLACK else start
                )
                if candidate := retimed(simulator, early, later):
                    driven = simulator.trace(candidate)
                    if not any(journey_breaches(driven, simulator, self._closed)):
                        yield Offer(driven, self.cost(driven) - self.cost(journey))
                        return


def _seats(driver: Driver) -> float:
    return math.inf if driver.capacity is None else driver.capacity - driver.people


def _least_trip(driver: Driver, request: Request, reach: _Reach) -> float:
    """Return a bound on the driver's minutes with this rider. It is infinite if one is late."""
    fetch, ride = reach.to_pickup[driver.origin], reach.from_pickup[request.destination]
    rest = reach.from_dropoff[driver.destination]
    pickup, dropoff = request.pickup or ANY_TIME, request.dropoff or ANY_TIME
    boards = max(driver.depart + fetch, pickup[0])
    alights = max(boards + ride, dropoff[0])
    late = max(
        boards - pickup[1],
        alights - dropoff[1],
        alights + rest - driver.hours[1],
        fetch + ride + rest - driver.allowed_minutes,
    )
    return fetch + ride + rest if late <= SLACK else math.inf
