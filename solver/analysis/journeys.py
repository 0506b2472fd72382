"""The checker's simulation of a plan, road by road. It shares no code with the methods."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..model import Driver, Edge, Request, Rider, Route, Scenario, Stop
from .road_rules import RoadClock, minutes_on, toll_on


class Crossing(NamedTuple):
    """One road, entered at the node `tail` at the time `enters`.

    `edge` has the minutes, HOV lane and toll that the car met as it entered, during `period`.
    """

    edge: Edge
    tail: str
    head: str
    enters: float
    minutes: float
    toll: float
    in_hov_lane: bool
    period: str | None  # the id of the period in force on entering, or None between periods
    solo_minutes: float  # what one person would take, entering at the same time
    general_minutes: float  # the same in the general lanes, which differs under an HOV 1+ lane


class Leg(NamedTuple):
    """From one stop to the next.

    The car's time at the kerb is over at `ready`, and it stands until it `leaves`. Any other
    waiting is done on arrival.
    """

    origin: Stop
    destination: Stop
    people_aboard: int
    riders_aboard: tuple[Rider, ...]
    ready: float
    leaves: float
    arrives: float
    crossings: tuple[Crossing, ...]
    km: float
    toll: float


class Ride(NamedTuple):
    """One rider's part of a journey."""

    rider: Rider
    driver: str
    legs: tuple[Leg, ...]

    @property
    def pickup(self) -> Stop:
        return self.legs[0].origin

    @property
    def dropoff(self) -> Stop:
        return self.legs[-1].destination

    @property
    def begins(self) -> float:
        """When boarding is over. Ride time counts from here, even if the car then stands."""
        return self.legs[0].ready

    @property
    def minutes(self) -> float:
        return self.dropoff.time - self.begins

    @property
    def km(self) -> float:
        return sum(leg.km for leg in self.legs)

    @property
    def toll(self) -> float:
        """What the car pays while this rider is aboard."""
        return sum(leg.toll for leg in self.legs)

    @property
    def hov_minutes_saved(self) -> float:
        """Against one person who enters each road at the same time, as is `toll_saved`."""
        return sum(road.solo_minutes - road.minutes for leg in self.legs for road in leg.crossings)

    @property
    def toll_saved(self) -> float:
        return sum(toll_on(road.edge, 1) - road.toll for leg in self.legs for road in leg.crossings)

    @property
    def companions(self) -> list[Rider]:
        """The other riders who are aboard for some of the way."""
        shared = [leg for leg in self.legs if leg.crossings] or self.legs
        aboard = dict.fromkeys(rider for leg in shared for rider in leg.riders_aboard)
        return [rider for rider in aboard if rider != self.rider]


class Journey(NamedTuple):
    """One driver's route as it is driven."""

    route: Route
    legs: tuple[Leg, ...]

    @property
    def begins(self) -> float:
        """When the car drives off."""
        return self.legs[0].leaves if self.legs else 0.0

    @property
    def minutes(self) -> float:
        """The driver's time from start to end, with any waiting."""
        return self.route.stops[-1].time - self.route.stops[0].time if self.legs else 0.0

    @property
    def ride_minutes(self) -> float:
        return sum(max(ride.minutes, 0) for ride in self.rides())

    @property
    def km(self) -> float:
        return sum(leg.km for leg in self.legs)

    @property
    def toll(self) -> float:
        return sum(leg.toll for leg in self.legs)

    def rides(self) -> Iterator[Ride]:
        """Yield the rides, in the order in which they end."""
        boarded: dict[Rider, int] = {}
        for position, stop in enumerate(self.route.stops):
            if (rider := stop.rider) is None:
                continue
            if stop.kind == "pickup":
                boarded[rider] = position
            elif rider in boarded:
                yield Ride(rider, self.route.driver, self.legs[boarded.pop(rider) : position])


def rides_of(journeys: Iterable[Journey]) -> dict[Rider, Ride]:
    """Return the ride of everyone who is carried on these journeys."""
    return {ride.rider: ride for journey in journeys for ride in journey.rides()}


class RouteSimulator:
    """Drives routes over one scenario. Their ids must exist; `check` judges the rest.

    `riders` has the ride that each request, and each driver who may ride, asks for.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.edges = {edge.id: edge for edge in scenario.edges}
        self.drivers = {driver.id: driver for driver in scenario.drivers}
        self.requests = {request.id: request for request in scenario.requests}
        self.riders = scenario.riders()
        self.clock = RoadClock(scenario.periods)

    def trip_of(self, who: Rider) -> Driver | Request:
        """Return the scenario's driver or request of this kind and id."""
        return self.drivers[who.id] if who.kind == "driver" else self.requests[who.id]

    def trace(self, route: Route) -> Journey:
        """Drive a route from its start to its end."""
        aboard: dict[Rider, int] = {}
        party, legs = self.drivers[route.driver].people, []
        for origin, destination in zip(route.stops, route.stops[1:], strict=False):
            ready = origin.time
            if rider := origin.rider:
                request = self.riders[rider]
                if origin.kind == "pickup":
                    aboard[rider] = request.people
                    ready += request.pickup_minutes
                else:
                    aboard.pop(rider, None)
                    ready += request.dropoff_minutes
            leaves = ready if origin.leaves is None else origin.leaves
            people = party + sum(aboard.values())
            roads = self.drive(destination.edges, origin.node, leaves, people)
            arrives = roads[-1].enters + roads[-1].minutes if roads else leaves
            km, toll = sum([road.edge.km for road in roads]), sum([road.toll for road in roads])
            times = ready, leaves, arrives
            legs.append(Leg(origin, destination, people, tuple(aboard), *times, roads, km, toll))
        return Journey(route, tuple(legs))

    def drive(
        self, edges: Iterable[str], node: str, time: float, people: int
    ) -> tuple[Crossing, ...]:
        """Follow the roads with these ids from a node, leaving at a time, without stopping."""
        crossings, clock = [], self.clock
        period, until = clock.at(time)
        for name in edges:
            edge = self.edges[name]
            tail, head = edge.from_node, edge.to_node
            if node == head and not edge.one_way:
                tail, head = head, tail
            if time + 1 > until:
                period, until = clock.at(time)
            met = clock.road(edge, period) if edge.by_period else edge
            minutes = solo = general = met.minutes
            if met.hov:
                minutes, solo = minutes_on(met, people), minutes_on(met, 1)
            if edge.by_period and time + general > until:
                minutes, solo, general = (clock.cross(edge, n, time)[1] for n in (people, 1, 0))
            in_lane = minutes < general or (met.hov is not None and met.hov.only)
            toll = toll_on(met, people) if met.toll else 0
            crossings.append(
                Crossing(met, tail, head, time, minutes, toll, in_lane, period, solo, general)
            )
            node, time = head, time + minutes
        return tuple(crossings)
