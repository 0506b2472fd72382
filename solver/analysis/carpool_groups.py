"""Describes each car that carries riders: who is in it, and what each saves by sharing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..model import Driver, Request, Rider, Scenario, format_clock, person_name
from .journeys import Journey, Ride, rides_of
from .measures import DriveAloneBaseline

WHO_PAYS = (
    "The driver does all the driving, and pays the car's tolls and parking. A rider pays nothing, "
    "and so saves all that their own car would have cost. How a group shares its costs is left to "
    "its members."
)


class Travel(NamedTuple):
    """What one trip takes from the party that makes it."""

    km: float = 0.0  # driven in their own car
    minutes: float = 0.0  # from door to door
    toll: float = 0.0  # that they pay
    fixed_cost: float = 0.0  # that they pay, such as parking


class LinkedTrip(NamedTuple):
    """Another trip of a round trip. `driver` and `begins` are None if it is in no car."""

    who: Rider
    driver: str | None  # whose car it is in, which is its own id if it drives
    begins: float | None
    is_later: bool  # True of the trip home, and False of the trip out

    @property
    def drives(self) -> bool:
        return self.who == ("driver", self.driver)


class Member(NamedTuple):
    """A carpool's driver, or one of its riders."""

    who: Rider
    trip: Driver | Request
    part: Journey | Ride  # the driver's journey, or the rider's ride
    alone: Travel | None  # None if no road is open to them alone; all zero for an optional car
    shared: Travel
    linked: tuple[LinkedTrip, ...]  # the other trips with its round-trip label, in order of time

    @property
    def saved(self) -> Travel | None:
        """What they save against driving alone. A driver's figures are mostly below zero."""
        if self.alone is None:
            return None
        return Travel(
            *(round(a - s, 9) + 0.0 for a, s in zip(self.alone, self.shared, strict=True))
        )

    @property
    def times(self) -> tuple[float, float]:
        """When they set out or are picked up, and when they arrive."""
        return self.part.legs[0].origin.time, self.part.legs[-1].destination.time


class Carpool(NamedTuple):
    """One car's driver, and its riders in the order in which they are picked up."""

    journey: Journey
    driver: Member
    riders: tuple[Member, ...]

    @property
    def members(self) -> tuple[Member, ...]:
        return self.driver, *self.riders

    @property
    def detour(self) -> Travel | None:
        """What carrying the riders adds to the driver's own trip."""
        saved = self.driver.saved
        return None if saved is None else Travel(*(0.0 - amount for amount in saved))

    @property
    def saved(self) -> Travel:
        """What its members save in all."""
        known = [saved for member in self.members if (saved := member.saved)]
        return Travel(*(round(sum(amounts), 9) for amounts in zip(*known, strict=True)))


def round_trips(scenario: Scenario) -> dict[str, list[tuple[Rider, Driver | Request]]]:
    """Return the drivers and requests that share each round-trip label."""
    labelled: dict[str, list[tuple[Rider, Driver | Request]]] = defaultdict(list)
    for kind, trips in (("driver", scenario.drivers), ("request", scenario.requests)):
        for trip in trips:
            if trip.round_trip is not None:
                labelled[trip.round_trip].append((Rider(kind, trip.id), trip))
    return dict(labelled)


def earliest_start(trip: Driver | Request) -> tuple[float, float]:
    """Return a key that puts the trips of a round trip in order of time."""
    if isinstance(trip, Driver):
        return trip.hours
    return trip.pickup or trip.dropoff or (0, 0)


def carpools(baseline: DriveAloneBaseline, journeys: Iterable[Journey]) -> list[Carpool]:
    """List the journeys that carry anyone, in the order in which they start."""
    by_driver = {journey.route.driver: journey for journey in journeys}
    parts: dict[Rider, Journey | Ride] = {Rider("driver", d): j for d, j in by_driver.items()}
    parts |= rides_of(by_driver.values())
    simulator, labelled = baseline.simulator, round_trips(baseline.scenario)

    def member(who: Rider, part: Journey | Ride) -> Member:
        trip = simulator.trip_of(who)
        parking = trip.fixed_cost if isinstance(trip, Driver) else 0.0
        alone: Travel | None = Travel()
        if not (isinstance(trip, Driver) and trip.optional):
            path = baseline.own_path(trip, part.begins)
            alone = path and Travel(path.km, path.minutes, path.toll, parking)
        shared = Travel(minutes=part.minutes)
        if isinstance(part, Journey):
            shared = Travel(part.km, part.minutes, part.toll, parking)
        others = [each for each in labelled.get(trip.round_trip or "", ()) if each[0] != who]
        others.sort(key=lambda other: earliest_start(other[1]))
        return Member(who, trip, part, alone, shared, tuple(_linked(part, others, parts)))

    found = []
    for journey in sorted(by_driver.values(), key=lambda journey: journey.begins):
        boarding = (stop.rider for stop in journey.route.stops if stop.kind == "pickup")
        if riders := tuple(member(who, parts[who]) for who in boarding if who and who in parts):
            driver = member(Rider("driver", journey.route.driver), journey)
            found.append(Carpool(journey, driver, riders))
    return found


def _linked(
    own: Journey | Ride,
    others: Iterable[tuple[Rider, Driver | Request]],
    parts: Mapping[Rider, Journey | Ride],
) -> Iterator[LinkedTrip]:
    for who, trip in others:
        if (part := parts.get(who)) is None:
            yield LinkedTrip(who, None, None, earliest_start(trip)[0] > own.begins)
        else:
            driver = part.driver if isinstance(part, Ride) else who.id
            yield LinkedTrip(who, driver, part.legs[0].origin.time, part.begins > own.begins)


def linked_text(member: Member) -> str:
    """Say how a member makes the rest of their round trip, as in "Home with Ben at 17:05"."""
    words = []
    for other in member.linked:
        way = "home" if other.is_later else "out"
        if other.begins is None:
            words.append(f"no ride {way}")
        else:
            how = (
                f"drives {way}" if other.drives else f"{way} with {person_name(other.driver or '')}"
            )
            words.append(f"{how} at {format_clock(other.begins)}")
    text = "; ".join(words)
    return text[:1].upper() + text[1:]
