"""The rules of one route. Each function yields (the rule's name, a sentence) per breach."""

from collections.abc import Iterator, Set

from ..model import ANY_TIME, Rider, Route, show
from .journeys import Journey, RouteSimulator
from .road_rules import is_barred

SLACK = 1e-4  # minutes by which a plan's rounded times may pass a window or a limit

Breaches = Iterator[tuple[str, str]]


def _minute(time: float) -> str:
    return f"{time:.10g}"


def named(rider: Rider) -> str:
    """Name a request or a driver in a message, as in: request "Ben"."""
    return f"{rider.kind} {show(rider.id)}"


def route_breaches(route: Route, simulator: RouteSimulator, closed: Set[str]) -> Breaches:
    """Yield every breach of a route. `closed` are the nodes closed to through traffic."""
    if breaches := list(form_breaches(route, simulator)):
        yield from breaches
    else:
        yield from journey_breaches(simulator.trace(route), simulator, closed)


def journey_breaches(journey: Journey, simulator: RouteSimulator, closed: Set[str]) -> Breaches:
    """Yield the breaches of a route that can be driven: its roads, stops and limits."""
    yield from road_breaches(journey, closed)
    yield from stop_breaches(journey, simulator)
    yield from limit_breaches(journey, simulator)


def form_breaches(route: Route, simulator: RouteSimulator) -> Breaches:
    """Yield the faults that stop a route from being driven at all."""
    if route.driver not in simulator.drivers:
        yield "unknown-id", "is not a driver in the scenario"
    kinds = [stop.kind for stop in route.stops]
    if kinds[:1] != ["start"] or kinds[-1:] != ["end"] or {*kinds[1:-1]} & {"start", "end"}:
        yield "order", "the stops must be one start, then pickups and drop-offs, then one end"
    for number, stop in enumerate(route.stops, start=1):
        if (rider := stop.rider) and rider not in simulator.riders:
            if rider.kind == "driver" and rider.id in simulator.drivers:
                yield "may-ride", f"stop {number}: {named(rider)} rides, but has no may_ride"
            else:
                yield "unknown-id", f"stop {number}: {named(rider)} is not in the scenario"
        for edge in stop.edges if number > 1 else ():
            if edge not in simulator.edges:
                yield "unknown-id", f"stop {number}: edge {show(edge)} is not in the scenario"


def road_breaches(journey: Journey, closed: Set[str]) -> Breaches:
    for number, leg in enumerate(journey.legs, start=2):
        node, where = leg.origin.node, f"on the way to stop {number}"
        if leg.leaves < leg.ready - SLACK:
            left = f"stop {number - 1} is left at {_minute(leg.leaves)}"
            yield "leaves", f"{left}; its time at the kerb lasts until {_minute(leg.ready)}"
        for step, crossing in enumerate(leg.crossings):
            if step and node in closed:
                yield "road", f"{where}, node {show(node)} is closed to through traffic"
            if crossing.tail != node:
                edge = show(crossing.edge.id)
                yield "road", f"{where}, edge {edge} cannot be entered from node {show(node)}"
            if is_barred(crossing.edge, leg.people_aboard):
                barred = f"edge {show(crossing.edge.id)} is barred to {leg.people_aboard} aboard"
                when = f" during period {show(crossing.period)}" if crossing.period else ""
                yield "road", f"{where}, {barred}{when}"
            node = crossing.head
        stop = leg.destination
        if node != stop.node:
            yield "road", f"the roads to stop {number} end at {show(node)}, not {show(stop.node)}"
        if stop.time < leg.arrives - SLACK:
            due, earliest = _minute(stop.time), _minute(leg.arrives)
            yield "travel-time", f"stop {number} is at {due}; the car arrives at {earliest}"


def stop_breaches(journey: Journey, simulator: RouteSimulator) -> Breaches:
    driver = simulator.drivers[journey.route.driver]
    aboard: set[Rider] = set()
    for number, stop in enumerate(journey.route.stops, start=1):
        faults = []
        if (rider := stop.rider) is None:
            node = driver.origin if stop.kind == "start" else driver.destination
            window = driver.hours
        elif stop.kind == "pickup":
            request, people = simulator.riders[rider], journey.legs[number - 1].people_aboard
            node, window = request.origin, request.pickup or ANY_TIME
            aboard.add(rider)
            if request.driver not in (None, driver.id):
                faults.append(("pinned", f": the request is pinned to {show(request.driver)}"))
            if driver.capacity is not None and people > driver.capacity:
                holds = f"the car holds {driver.capacity}"
                faults.append(("capacity", f" puts {people} aboard; {holds}"))
        else:
            request = simulator.riders[rider]
            node, window = request.destination, request.dropoff or ANY_TIME
            if rider not in aboard:
                faults.append(("order", f": the {rider.kind} is not aboard"))
            aboard.discard(rider)
        if stop.node != node:
            faults.append(("place", f" is at node {show(stop.node)}; it must be at {show(node)}"))
        if not window[0] - SLACK <= stop.time <= window[1] + SLACK:
            faults.append(("window", f" is at {_minute(stop.time)}, outside {show(window)}"))
        for rule, fault in faults:
            whose = f" of {show(rider.id)}" if rider else ""
            yield rule, f"stop {number} ({stop.kind}{whose}){fault}"
    for rider in sorted(aboard):
        yield "order", f"{named(rider)} is never dropped off"


def limit_breaches(journey: Journey, simulator: RouteSimulator) -> Breaches:
    stops = journey.route.stops
    minutes, limit = (
        stops[-1].time - stops[0].time,
        simulator.drivers[journey.route.driver].max_trip_minutes,
    )
    if limit is not None and minutes > limit + SLACK:
        yield "trip-limit", f"the trip takes {_minute(minutes)} minutes; the limit is {limit}"
    for ride in journey.rides():
        limit = simulator.riders[ride.rider].max_ride_minutes
        if limit is not None and ride.minutes > limit + SLACK:
            rides = f"{named(ride.rider)} rides {_minute(ride.minutes)} minutes"
            yield "ride-limit", f"{rides}; the limit is {limit}"
