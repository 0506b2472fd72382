"""Says when a trip was timed to miss a peak or a toll, and what that saved."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..model import format_clock, is_closure
from .journeys import Crossing, Journey, Leg, Ride, RouteSimulator
from .retiming import has_deadline, latest_start, retimed
from .road_rules import is_barred
from .wording import minutes, money

_LEAST_MINUTES, _LEAST_TOLL = 2, 0.005  # A smaller difference is not worth a word.


def timing_sentence(
    simulator: RouteSimulator,
    journey: Journey,
    ride: Ride | None = None,
    currency: str | None = None,
) -> str:
    """Say what a journey, or one ride in it, saves by when it goes. It is empty if that is nothing.

    The same roads are driven again without standing at a stop, and then as early and as late as
    the hours of everyone in the car allow.
    """
    if not simulator.clock.periods or not journey.legs:
        return ""
    legs = ride.legs if ride else journey.legs
    words = [*_standing(simulator, legs, currency)]
    return " ".join(words or [_other_departure(simulator, journey, legs, currency)])


def _standing(
    simulator: RouteSimulator, legs: Sequence[Leg], currency: str | None
) -> Iterator[str]:
    for leg in legs:
        if leg.leaves > leg.ready + 1e-3:
            way = leg.destination.edges, leg.origin.node, leg.ready, leg.people_aboard
            sooner = leg._replace(crossings=simulator.drive(*way))
            if found := _difference([leg], [sooner], currency):
                stands = f"{minutes(leg.leaves - leg.ready)}, until {format_clock(leg.leaves)}"
                yield f"The car stands for {stands}, {found[0]}: leaving at once, {found[1]}."


def _other_departure(
    simulator: RouteSimulator, journey: Journey, legs: Sequence[Leg], currency: str | None
) -> str:
    route, driver = journey.route, simulator.drivers[journey.route.driver]
    first = next(number for number, leg in enumerate(journey.legs) if leg == legs[0])
    starts = [driver.depart]
    if has_deadline(simulator, driver, route.stops):
        starts.append(latest_start(simulator, route))
    for start in starts:
        if other := retimed(simulator, route, start):
            others = simulator.trace(other).legs[first : first + len(legs)]
            now, then = (format_clock(each[0].leaves) for each in (legs, others))
            if now != then and (found := _difference(legs, others, currency)):
                return f"Leaves at {now} {found[0]}: leaving at {then}, {found[1]}."
    return ""


def _difference(
    legs: Sequence[Leg], others: Sequence[Leg], currency: str | None
) -> tuple[str, str] | None:
    """Word what the plan's legs avoid, and how the others would be worse, if they are."""
    pairs = [
        (own, other, leg.people_aboard)
        for leg, other_leg in zip(legs, others, strict=True)
        for own, other in zip(leg.crossings, other_leg.crossings, strict=True)
    ]
    for own, other, people in pairs:
        if is_barred(other.edge, people):
            what = "a closure" if is_closure(other.edge.hov) else "the HOV-only hours"
            return _purpose([(own, other)], what), "a road would be closed to this car"
    slower = sum(other.minutes - own.minutes for own, other, _ in pairs)
    dearer = sum(other.toll - own.toll for own, other, _ in pairs)
    longer, more = f"take {minutes(abs(slower))}", f"cost {money(abs(dearer), currency)}"
    if slower >= _LEAST_MINUTES:
        worse = f"{longer} longer"
        if abs(dearer) >= _LEAST_TOLL:
            worse += f" and {more} more in tolls" if dearer > 0 else f", but {more} less in tolls"
    elif dearer >= _LEAST_TOLL:
        worse = f"{more} more in tolls" + f", but {longer} less" * (slower <= -_LEAST_MINUTES)
    else:
        return None
    what = "the traffic" if slower >= _LEAST_MINUTES else "the toll"
    return _purpose([pair[:2] for pair in pairs], what), f"the same roads would {worse}"


def _purpose(pairs: Sequence[tuple[Crossing, Crossing]], what: str) -> str:
    """Name the period in which the other crossings lose the most."""
    lost: dict[tuple[str | None, str | None], float] = defaultdict(float)
    for own, other in pairs:
        loss = other.toll - own.toll if what == "the toll" else other.minutes - own.minutes
        lost[own.period, other.period] += loss
    used, missed = max(lost, key=lambda periods: (periods[0] != periods[1], lost[periods]))
    if used != missed and (len(pairs) == 1 or lost[used, missed] >= 0):
        return f"to miss {what} in {missed}" if missed else f"to miss {what} outside {used}"
    return f"to miss {what}"
