"""Why a request goes by taxi, or a driver is stranded, and what would mend it (docs/method.md).

A request is called impossible only where a bound proves it. The other causes speak of this plan.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import islice
from typing import Protocol

import numpy as np

from ..jit.arrays import Array
from ..model import Driver, Period, Request, Scenario, format_clock
from ..model.validation import MOST_PEOPLE
from ..paths import FASTEST, RoadMap, TimedMap
from ..paths.departures import allowed_minutes, fastest_lone_trip
from .time_bounds import TravelTimeBounds, own_obstacle
from .timed_bounds import TimedBounds
from .wording import apart, counted, listed

NOT_TRIED = "The search ended before it tried this request; allow it more time."
NOT_EXPLAINED = "The search found it no place, and was stopped before it could say why."

_MOST_NAMED = 3


class SupportsInsertionCosts(Protocol):
    """A method's view of one more request in finished routes."""

    def likely_drivers(self, request: Request) -> Array | None:
        """The numbers of the few drivers to try first, if there are very many."""

    def cheapest(self, request: Request, drivers: Array) -> tuple[str, float] | None:
        """The driver to whose cost it adds least, and how much."""

    def able_alone(self, request: Request, drivers: Array) -> Iterator[str]:
        """The drivers who could take it in an otherwise empty car."""


def stranded_reason(road_map: RoadMap, driver: Driver) -> str:
    """Return the sentence that says why a driver cannot make their own trip."""
    path = road_map.path(driver.origin, driver.destination, driver.people, FASTEST)
    if path is None:
        return "No road that is open to this car leads from its origin to its destination."
    takes, allowed = apart(path.minutes, driver.allowed_minutes)
    return f"The fastest trip alone takes {takes} min, but the driver has only {allowed} min."


def timed_stranded_reason(timed_map: TimedMap, periods: Sequence[Period], driver: Driver) -> str:
    """Do as `stranded_reason` where the roads follow the clock."""
    if (fastest := fastest_lone_trip(timed_map, periods, driver)) is None:
        return (
            "No road that is open to this car in the driver's hours leads from its origin to its "
            "destination."
        )
    leaves, path = fastest
    takes, allowed = apart(path.minutes, allowed_minutes(driver, leaves))
    return (
        f"No departure in the driver's hours works. Leaving at {format_clock(leaves)}, the fastest "
        f"trip alone takes {takes} min, but the driver has only {allowed} min."
    )


class TaxiReasons:
    """Explains the taxis of one plan, whose `drivers` are those on the road."""

    def __init__(
        self,
        scenario: Scenario,
        road_map: RoadMap,
        drivers: Sequence[Driver],
        insertion_costs: Callable[[], SupportsInsertionCosts],
        *,
        why_missed: str,
        by_length: bool,
        timed_map: TimedMap | None = None,
    ) -> None:
        self._scenario, self._road_map, self._drivers = scenario, road_map, drivers
        self._insertion_costs, self._blind_spot, self._by_length = (
            cache(insertion_costs),
            why_missed,
            by_length,
        )
        self._bounds = (
            TimedBounds(scenario, timed_map, drivers)
            if timed_map
            else TravelTimeBounds(scenario, road_map, drivers)
        )
        self._is_timed = timed_map is not None
        self._seats = np.array(list(map(_free_seats, drivers)), np.int64)
        self._numbers = {driver.id: number for number, driver in enumerate(drivers)}
        self._some_may_ride = any(driver.may_ride for driver in drivers)
        self._round_trips: dict[str, list[Request | Driver]] = {}
        trips: list[Request | Driver] = [*scenario.requests, *scenario.drivers]
        for trip in trips:
            if trip.round_trip:
                self._round_trips.setdefault(trip.round_trip, []).append(trip)

    def reason(self, request: Request, *, tried: bool = True) -> str:
        """Return why a request goes by taxi. One that was never `tried` costs no path search."""
        if not self._drivers:
            if self._scenario.drivers:
                return "Every driver is stranded. Mend their trips, or add a driver."
            return "There are no drivers. Add one."
        roomy = np.flatnonzero(self._seats >= request.people)
        if not len(roomy):
            car = max(self._drivers, key=_free_seats)
            return (
                f"A party of {request.people} fits no car: the roomiest, {car.id}'s, has "
                f"{counted(_free_seats(car), 'free seat')}. Split the party, or give that car "
                f"{car.people + request.people} seats."
            )
        if reason := self._never_both_ways(request):
            return reason
        if not tried:
            return NOT_TRIED
        likely = self._insertion_costs().likely_drivers(request)
        if likely is not None and request.driver is None:
            if reason := self._in_this_plan(request, likely, "", is_sample=True):
                return reason
        best = self._bounds.at_best(request, roomy)
        ride = float(best[:, 1].min())
        if ride == math.inf:
            return self._no_road(request, roomy)
        if obstacle := own_obstacle(request, ride):
            return f"Its own times are too tight: {obstacle.fact}. {obstacle.remedy}"
        if request.driver is None:
            return self._among(request, roomy, best)
        return self._pinned(request, roomy, best)

    def _other_trips(self, request: Request) -> list[Request | Driver]:
        trips = self._round_trips.get(request.round_trip or "", [])
        return [trip for trip in trips if trip is not request]

    def _never_both_ways(self, request: Request) -> str | None:
        for trip in self._other_trips(request):
            if isinstance(trip, Driver) and not (trip.may_ride and trip.id in self._numbers):
                why = "is stranded" if trip.may_ride else "may not ride"
                return (
                    f"Its round trip includes the driver {trip.id}, who {why}, so none of it can "
                    "be carried. Mend that trip, or take it out of the round trip."
                )
        return None

    def _no_road(self, request: Request, drivers: Array) -> str:
        road_map, nodes = self._road_map, self._scenario.nodes
        ends = request.origin, request.destination
        way = "from {} to {}".format(*(nodes[road_map.node_index[n]].name or n for n in ends))

        leads = partial(self._bounds.leads, request)
        fullest = int(self._bounds.fullest[drivers].max())
        if leads(fullest):
            return f"No road leads {way} but through a place closed to through traffic. Open it."
        if leads(MOST_PEOPLE):
            return (
                f"No road leads {way} but an HOV-only one, which needs more than the "
                f"{fullest} people that a car can have. Open it to fewer."
            )
        return f"No road leads {way}. Draw one, or check the one-way roads."

    def _pinned(self, request: Request, roomy: Array, best: Array) -> str:
        name = request.driver
        number = self._numbers.get(name or "")
        if number is None:
            reason = f"It is pinned to {name}, who is stranded. Mend {name}'s own trip."
        elif number not in roomy:
            driver = self._drivers[number]
            reason = (
                f"It is pinned to {name}, whose car has {counted(_free_seats(driver), 'free seat')}"
                f" for a party of {request.people}. Give it {driver.people + request.people} seats."
            )
        else:
            reason = self._among(request, roomy[roomy == number], best[roomy == number])
        others = roomy[roomy != number]
        misses = self._bounds.misses(request, others, self._bounds.alone(request, others))
        able = self._names(others[misses == 0])
        return reason + (f" Or unpin it: it suits the hours of {able}." if able else "")

    def _names(self, drivers: Array) -> str:
        return listed([self._drivers[number].id for number in drivers]) if len(drivers) else ""

    def _in_this_plan(
        self, request: Request, drivers: Array, pin: str, *, is_sample: bool = False
    ) -> str | None:
        """The cause where one of `drivers` could take it, among their riders or without them."""
        insertion_costs = self._insertion_costs()
        if cheapest := insertion_costs.cheapest(request, drivers):
            return (pin and f"{pin}. ") + (
                self._no_way_home(request) or self._detour(request, *cheapest)
            )
        busy = list(islice(insertion_costs.able_alone(request, drivers), _MOST_NAMED + 1))
        if not busy:
            return None
        busy = sorted(busy, key=self._numbers.__getitem__)
        busy = busy if len(busy) <= _MOST_NAMED else [*busy[: _MOST_NAMED - 1], "others"]
        each = "Each nearby driver" if is_sample else "Each driver"
        who = f"{pin}, who" if pin else f"{each} who could take it ({listed(busy)})"
        doing = "riding or busy" if self._some_may_ride else "busy"
        return (
            f"{who} is {doing} with others: the search found no place among their riders. "
            "Widen its times, or add a driver or seats."
        )

    def _no_way_home(self, request: Request) -> str | None:
        """The cause where a request could be carried, but is one part of a round trip."""
        others, costs = self._other_trips(request), self._insertion_costs()
        for trip in others:
            if isinstance(trip, Request):
                likely = costs.likely_drivers(trip)
                drivers = np.arange(len(self._drivers)) if likely is None else likely
                if not costs.cheapest(trip, drivers):
                    return (
                        f"It could be carried, but the search found no car for {trip.id}, which is "
                        "part of the same round trip, and nobody is left without a way home. "
                        f"Widen the times of {trip.id}, or add a driver for it."
                    )
        if not others:
            return None
        return (
            f"It is carried only together with {listed([trip.id for trip in others])}, and the "
            "search found no way to carry the whole round trip that costs less than leaving it "
            "out. Raise its taxi cost, or widen its times."
        )

    def _among(self, request: Request, drivers: Array, best: Array) -> str:
        """The cause where each of `drivers` has the seats, and may take the request."""
        bounds = self._bounds
        hopeful = drivers[bounds.misses(request, drivers, best) == 0]
        pin = "" if request.driver is None else f"It is pinned to {request.driver}"
        if reason := self._in_this_plan(request, hopeful, pin):
            return reason
        alone = bounds.alone(request, drivers)
        misses = bounds.misses(request, drivers, alone)
        row = int(misses.argmin())
        nearest = bounds.obstacle(request, int(drivers[row]), alone[row])
        if nearest is None:
            able = self._names(drivers[misses == 0])
            return (pin and f"{pin}. ") + f"{able} could be on time {self._blind_spot}"
        if len(hopeful) and self._is_timed:
            return (pin and f"{pin}. ") + (
                "The search found no time of day, and no group of riders, that makes it work. "
                f"Leaving as early as possible and without others, {nearest.fact}. {nearest.remedy}"
            )
        if len(hopeful):
            return (pin and f"{pin}. ") + (
                "Other riders might open a faster way, but the search found no group that does. "
                f"Without them, {nearest.fact}. {nearest.remedy}"
            )
        if pin:
            return f"{pin}, who cannot take it: {nearest.fact}. {nearest.remedy}"
        return f"No driver can get there in their hours: at best, {nearest.fact}. {nearest.remedy}"

    def _detour(self, request: Request, driver: str, added: float) -> str:
        taxi_cost = self._scenario.taxi_cost(request)
        extra, taxi = apart(round(added, 4), taxi_cost)
        adds = f"adds {extra} km" if self._by_length else f"adds {extra} to the cost"
        if added < taxi_cost - 1e-6:
            return (
                f"The search ended before it placed this request: a ride with {driver} {adds}, "
                f"and the taxi costs {taxi}. Solve again with more effort."
            )
        verdict = "costs the same as" if extra == taxi else "is cheaper than"
        return (
            f"The taxi ({taxi}) {verdict} the detour: the best, with {driver}, {adds}. "
            f"Raise its taxi cost to {math.floor(added + 1e-6) + 1:,} or more."
        )


def _free_seats(driver: Driver) -> int:
    return MOST_PEOPLE if driver.capacity is None else driver.capacity - driver.people
