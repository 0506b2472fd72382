"""Describes an item, and its part in a plan, in a planner's words."""

from collections.abc import Sequence

from solver import Driver, Edge
from solver.analysis import Arc, Journey, LengthUnit, listed, timing_sentence
from solver.model import TimeOfDay, format_clock, is_closure, person_name

from .. import text
from .geometry import MapGeometry, is_serial_number
from .result import Result
from .scene import Scene
from .selection import Ref
from .time_choice import time_name
from .values import discounts_text, speed_text
from .workspace import Workspace

BOTH_WAYS = "The figures count both ways, so a car that stays at home is removed twice."

_MOST_NAMES = 8


def trip_noun(result: Result | None, ref: Ref) -> str:
    """Return "driver" or "request", or "rider" for a driver who rides in this plan."""
    return "rider" if result and ref.kind == "driver" and ref in result.rides else ref.kind


def title(geometry: MapGeometry, ref: Ref, result: Result | None = None) -> str:
    """Name an item for a heading, such as "Road A – B". A trip is named by its part in a plan."""
    if ref.kind == "node":
        name = geometry.place(ref.id)
        hides_id = name == ref.id or is_serial_number(ref.id)
        return f"Place {name}" + ("" if hides_id else f" ({ref.id})")
    if ref.kind == "edge":
        edge = geometry.edge(ref.id)
        if edge.name:
            return edge.name
        ends = map(geometry.place, (edge.from_node, edge.to_node))
        return "Road " + (" → " if edge.one_way else " – ").join(ends)
    return f"{trip_noun(result, ref).capitalize()} {ref.id}"


def describe(scene: Scene, ref: Ref) -> str:
    """Describe an item in a few lines, for a tooltip."""
    geometry = scene.geometry
    lines = [title(geometry, ref, scene.result)]
    if ref.kind == "edge":
        lines += _road_by_time(scene, geometry.edge(ref.id))
        if scene.result:
            results = [each for each in (scene.difference_from, scene.result) if each]
            cars = (f"{_cars_on(each, ref.id, scene.time_range):,}" for each in results)
            lines.append(f"Cars: {' → '.join(cars)}")
    elif ref.kind != "node":
        for trip in (each for each in scene.trips(ref.kind) if each.id == ref.id):
            lines.append(" → ".join(map(geometry.place, (trip.origin, trip.destination))))
    if scene.result and (outcome := trip_outcome(scene.result, ref, scene.unit)):
        lines.append(outcome)
    return "\n".join(lines)


def describe_all(scene: Scene, refs: Sequence[Ref]) -> str:
    """Describe one item in full, or name the trips that one symbol stands for."""
    if len(refs) == 1:
        return describe(scene, refs[0])
    lines = []
    for kind in ("driver", "rider", "request"):
        if names := [ref.id for ref in refs if trip_noun(scene.result, ref) == kind]:
            more = ", …" * (len(names) > _MOST_NAMES)
            lines.append(
                f"{text.counted(len(names), kind)}: {', '.join(names[:_MOST_NAMES])}{more}"
            )
    return "\n".join(lines)


def _cars_on(result: Result, road: str, time_range: tuple[float, float] | None) -> int:
    """Count the cars that drive a road, either way."""
    if road not in result.geometry.edge_index:
        return 0
    traffic, edge = result.traffic, result.geometry.edge(road)
    on = traffic.on(Arc(road, edge.from_node)) | traffic.on(Arc(road, edge.to_node))
    return int((on & traffic.during(time_range)).sum())


def _road_by_time(scene: Scene, edge: Edge) -> list[str]:
    """Describe a road for each of the times on view. Times at which it is the same go together."""
    if not edge.by_period:
        return _road(edge, scene.unit)
    times: dict[str, list[TimeOfDay]] = {}
    for time in scene.times:
        road = edge.during(time)
        words = "closed" if is_closure(road.hov) else ". ".join(_road(road, scene.unit))
        times.setdefault(words, []).append(time)
    return [f"{', '.join(map(time_name, own))}: {words}" for words, own in times.items()]


def _road(edge: Edge, unit: LengthUnit) -> list[str]:
    facts = (
        unit.format(edge.km),
        text.minutes(edge.minutes),
        speed_text(edge.km, edge.minutes, unit),
    )
    lines = [", ".join(filter(None, facts))]
    if hov := edge.hov:
        lines.append(f"HOV {hov.min_people}+{' only' * hov.only}: {text.minutes(hov.minutes)}")
    if toll := edge.toll:
        lines.append(f"Toll {text.money(toll.fee)}; {discounts_text(toll.discounts)}".rstrip("; "))
    return lines


def served(result: Result) -> str:
    """Say how many requests a plan serves, or how many commuters ride, and who is stranded."""
    drivers, requests = result.drivers.values(), text.counted(len(result.requests), "request")
    if is_commute := result.has_round_trips or any(driver.may_ride for driver in drivers):
        parts = [_commuters(result)]
    else:
        parts = [f"{len(result.rides):,} of {requests} served"]
    if optional := sum(driver.optional for driver in drivers):
        running = sum(result.drivers[name].optional for name in result.journeys)
        parts.append(f"{running:,} of {text.counted(optional, 'optional car')} needed")
    if result.stranded:
        parts.append(f"{text.counted(len(result.stranded), 'driver')} stranded")
    return ("; " if is_commute else ", ").join(parts)


def _commuters(result: Result) -> str:
    """Count those who ride, drive and go by taxi. A round trip counts once."""
    people: dict[str, set[object]] = {"ride": set(), "drive": set(), "go": set()}
    for kind, trips in (("driver", result.drivers), ("request", result.requests)):
        for name, trip in trips.items():
            person = trip.round_trip or (kind, name)
            if (kind, name) in result.rides:
                people["ride"].add(person)
            elif isinstance(trip, Driver):
                people["drive"].update(
                    [person] if name in result.journeys and not trip.optional else []
                )
            elif name in result.taxis:
                people["go"].add(person)
    ride, drive, taxi = map(len, people.values())
    parts = [text.counted(ride, "rides", "ride"), text.counted(drive, "drives", "drive")]
    parts += [f"{text.counted(taxi, 'goes', 'go')} by taxi"] * bool(taxi)
    everyone = text.counted(len(set().union(*people.values())), "commuter")
    return f"Of {everyone}, {listed(parts)}"


def absence(result: Result, ref: Ref) -> str:
    """Say in a few words why a trip has no route of its own in a plan."""
    if ride := result.rides.get(ref):
        return f"Rides with {ride.driver}"
    if ref.kind == "request":
        return "By taxi" if ref.id in result.taxis else "Not in the plan"
    if result.is_idle(ref.id):
        return "Does not run"
    return "Stranded" if ref.id in result.stranded else "Not in the plan"


def stale_warning(workspace: Workspace, result: Result | None) -> str:
    """Say why a plan on view is out of date or invalid. It is empty if the plan is neither."""
    if violations := next((each.violations for each in workspace.results if each.violations), ()):
        more = f" (and {text.counted(len(violations) - 1, 'more fault')})" * (len(violations) > 1)
        return f"This plan no longer fits the scenario: {violations[0]}{more}."
    return "Out of date: the scenario has changed." if workspace.is_stale(result) else ""


def trip_timing(result: Result, ref: Ref, currency: str | None) -> str:
    """Say how a ride or a drive was timed to miss a peak or a toll. It is empty if it was not."""
    ride = result.rides.get(ref)
    driver = ride.driver if ride else ref.id if ref.kind == "driver" else None
    if not result.scenario.periods or driver not in result.journeys:
        return ""
    return timing_sentence(result.drive_alone.simulator, result.journeys[driver], ride, currency)


def _drive(journey: Journey, unit: LengthUnit, currency: str | None) -> str:
    stops, toll = journey.route.stops, text.money(journey.toll, currency)
    start, end = format_clock(stops[0].time), format_clock(stops[-1].time)
    words = f"{journey.route.driver} drives {unit.format(journey.km)} from {start} to {end}"
    if not (riders := len(list(journey.rides()))):
        return f"{words}, with no rider." + f" Tolls {toll}." * bool(journey.toll)
    ride_time = text.minutes(journey.ride_minutes)
    return f"{words} with {text.counted(riders, 'rider')}. Ride time {ride_time}, tolls {toll}."


def trip_outcome(result: Result, ref: Ref, unit: LengthUnit, currency: str | None = None) -> str:
    """Say what a plan does with a driver or a request. It is empty for any other item."""
    if ride := result.rides.get(ref):
        pickup, dropoff = format_clock(ride.pickup.time), format_clock(ride.dropoff.time)
        driver = person_name(ride.driver)
        car = " leaves the car at home and" * (ref.kind == "driver")
        return f"{ref.id}{car} rides with {driver} from {pickup} to {dropoff}."
    if ref.kind == "driver":
        if journey := result.journeys.get(ref.id):
            return _drive(journey, unit, currency or result.scenario.currency)
        if ref.id in result.stranded:
            return f"{ref.id} is stranded. {result.stranded[ref.id]}"
        if result.is_idle(ref.id):
            return f"{ref.id} is optional, and does not run: the plan does not need it."
    if ref.kind == "request" and ref.id in result.taxis:
        return f"{ref.id} goes by taxi. {result.taxis[ref.id]}"
    return ""
