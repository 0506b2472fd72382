"""Says why someone who offered to ride still drives (docs/method.md).

It says that no car passes only where a bound proves it, and it names a cost only for a ride that
the checker accepts. Every reason speaks of the other cars as they are in this plan.
"""

from collections.abc import Iterable

from ..model import Driver, Plan, Request, Rider
from ..model.objective import fixed_cost
from .carpool_groups import earliest_start, round_trips
from .journeys import Journey
from .measures import DriveAloneBaseline
from .ride_offers import Offers, RideOffers
from .wording import apart, counted, listed


class DrivingReasons:
    """Explains, one at a time, the drivers of a valid plan who may ride and do not."""

    def __init__(
        self, baseline: DriveAloneBaseline, plan: Plan, journeys: Iterable[Journey]
    ) -> None:
        self._drivers, self._objective = baseline.simulator.drivers, plan.objective or "congestion"
        self._journeys = {journey.route.driver: journey for journey in journeys}
        self._scenario = baseline.scenario
        self._stranded = {entry.driver for entry in plan.stranded}
        self._round_trips = round_trips(baseline.scenario)
        self._offers = RideOffers(baseline, self._journeys.values(), self._objective)

    def reason(self, name: str) -> str:
        """Return why a driver drives. It is empty unless they may ride and are on the road."""
        driver = self._drivers[name]
        if not (driver.may_ride and name in self._journeys):
            return ""
        if riders := self._riders(name):
            return f"{name} drives in order to carry {riders}."
        own = Rider("driver", name)
        linked = self._round_trips.get(driver.round_trip or "", [])
        others = [(who, trip) for who, trip in linked if who != own]
        for who, trip in others:
            if fact := self._why_never_carried(who, trip):
                return f"{name} needs the car for {_other_trip(driver, trip)}, {fact}."
        return self._from_offers(driver, others)

    def _riders(self, name: str) -> str:
        stops = self._journeys[name].route.stops if name in self._journeys else ()
        return listed([s.rider.id for s in stops if s.kind == "pickup" and s.rider])

    def _why_never_carried(self, who: Rider, trip: Driver | Request) -> str:
        if not isinstance(trip, Driver):
            return ""
        if who.id in self._stranded:
            return "which is stranded and so cannot be a ride"
        if riders := self._riders(who.id):
            return f"which carries {riders}"
        return "" if trip.may_ride else "which is not marked as one that may ride"

    def _from_offers(self, driver: Driver, others: list[tuple[Rider, Driver | Request]]) -> str:
        name = driver.id
        trips = [(Rider("driver", name), driver), *others]
        changed: dict[str, Journey | None] = {w.id: None for w, _ in trips if w.kind == "driver"}
        added, hosts = 0.0, list[str]()
        for who, trip in trips:
            offers = self._offers.offers(who, changed)
            if offers.best is None:
                why = _no_offer(offers, trip)
                if trip is driver:
                    return f"{name} has no ride: {why}"
                lacks = "no way home" if _is_later(trip, driver) else "no ride out"
                return f"{name} could ride with {hosts[0]}, but has {lacks} ({trip.id}): {why}"
            hosts.append(offers.best.journey.route.driver)
            changed[hosts[-1]] = offers.best.journey
            added += offers.best.added_cost
        return self._weighed(name, trips, hosts, added)

    def _weighed(
        self, name: str, trips: list[tuple[Rider, Driver | Request]], hosts: list[str], added: float
    ) -> str:
        saved = 0.0
        for who, trip in trips:
            if isinstance(trip, Request):
                saved += self._scenario.taxi_cost(trip)
            elif journey := self._journeys.get(who.id):
                saved += self._offers.cost(journey) + fixed_cost(trip, self._objective)
        adds, saves = apart(round(added, 4), round(saved, 4))
        unit = " km" * (self._objective == "distance")
        noun = "ride" if len(hosts) == 1 else "rides"
        rides = f"the best {noun} found, with {listed([*dict.fromkeys(hosts)])},"
        amounts = f"{adds}{unit or ' to the cost'}, and leaving the car would save {saves}{unit}"
        if added < saved - 1e-4:
            return (
                f"The search ended before it found {name} a ride: {rides} would add {amounts}. "
                "Solve again with more effort."
            )
        return f"A ride would save nothing overall: {rides} would add {amounts}."


def _no_offer(offers: Offers, trip: Driver | Request) -> str:
    if not offers.cars:
        return "no other car is on the road."
    if not offers.roomy:
        return f"no other car on the road has {counted(trip.people, 'seat')} to spare."
    if not offers.passing:
        return "no other car on the road can take this trip within its hours and the driver's own."
    return (
        f"{listed(offers.passing)} might have the time with an empty car, but no place was found "
        "that keeps to everyone's hours and seats."
    )


def _is_later(trip: Driver | Request, than: Driver) -> bool:
    return earliest_start(trip) > earliest_start(than)


def _other_trip(driver: Driver, trip: Driver | Request) -> str:
    return f"the trip {'home' if _is_later(trip, driver) else 'out'} ({trip.id})"
