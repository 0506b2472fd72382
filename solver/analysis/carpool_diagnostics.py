"""Finds the roles and round trips of a scenario that are probably mistakes."""

from collections.abc import Iterator, Sequence

from ..model import Driver, Request, Scenario
from .carpool_groups import round_trips
from .diagnostic import Diagnostic
from .wording import listed


def carpool_diagnostics(scenario: Scenario) -> Iterator[Diagnostic]:
    """Find the keys of carpools that can have no effect, or one that is hardly meant."""
    linked = [[trip for _, trip in each] for each in round_trips(scenario).values()]
    yield from _about(
        [trips[0] for trips in linked if len(trips) == 1],
        "Round trip has one trip",
        "No other trip shares the round-trip label of {}, so no way home is kept. Check the "
        "label's spelling, or add the trip home.",
    )
    yield from _about(
        [t for trips in linked if not all(map(_can_ride, trips)) for t in trips if _can_ride(t)],
        "Round trip cannot be carried",
        "{} can never be given a ride: another trip of the same round trip is a driver who may "
        "not ride. Let it ride too, or take the label off.",
    )
    yield from _about(
        [driver for driver in scenario.drivers if driver.optional and driver.may_ride],
        "Optional car may ride",
        "{} need not travel at all, so a plan will leave them out sooner than give them a ride. "
        "For a person who must travel, turn optional off.",
    )
    weights = scenario.weights
    if weights.ride_time and not weights.driver_time and any(d.may_ride for d in scenario.drivers):
        sentence = (
            "Some drivers may ride, and their time counts only while they do. Plans will favour "
            "driving, and long detours. Give drivers' time a weight."
        )
        yield Diagnostic("Drivers' time is free", sentence, "driver", ())


def _can_ride(trip: Driver | Request) -> bool:
    return isinstance(trip, Request) or trip.may_ride


def _about(trips: Sequence[Driver | Request], heading: str, sentence: str) -> Iterator[Diagnostic]:
    """Yield one diagnostic for the drivers among these trips, and one for the requests."""
    for kind, its_type in (("driver", Driver), ("request", Request)):
        if ids := tuple(trip.id for trip in trips if isinstance(trip, its_type)):
            yield Diagnostic(heading, sentence.format(listed(ids)), kind, ids)
