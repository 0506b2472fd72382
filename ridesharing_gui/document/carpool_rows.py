"""Words a plan's carpools as rows of text, for the Carpools tab and the printed pages."""

from collections.abc import Iterator
from itertools import groupby

from solver import Driver
from solver.analysis import Carpool, LengthUnit, Member, Travel, linked_text, listed
from solver.model import format_clock, person_name, with_role

from .. import text
from .result import Result

MEMBER_HEADERS = (
    "Name",
    "Part",
    "Leaves",
    "From",
    "Arrives",
    "To",
    "Extra time",
    "Driving saved",
    "Money saved",
    "Waits at work",
    "Other way",
)
ALONE_HEADERS = ("Name", "Leaves", "From", "To", "Why they drive")

_STOP_WORDS = {"start": "{} sets out", "pickup": "Pick up {}", "dropoff": "Drop off {}"}


def member_cells(
    result: Result, carpool: Carpool, member: Member, unit: LengthUnit, currency: str | None
) -> tuple[str, ...]:
    """Return one member's cells, under `MEMBER_HEADERS`. A driver's detour is a loss."""
    leaves, arrives = map(format_clock, member.times)
    is_home = any(not other.is_later for other in member.linked)
    return (
        person_name(member.who.id) if is_home else member.who.id,
        ("drives" if member is carpool.driver else "rides") + " home" * is_home,
        leaves,
        result.place(member.trip.origin),
        arrives,
        result.place(member.trip.destination),
        *saving_cells(member.saved, unit, currency),
        wait_text(member),
        linked_text(member),
    )


def saving_cells(saved: Travel | None, unit: LengthUnit, currency: str | None) -> tuple[str, ...]:
    """Word the extra time, the driving saved and the money saved, against driving alone."""
    if saved is None:
        return "–", "–", "–"
    minutes, length = round(-saved.minutes), unit.format(abs(round(saved.km, 1)))
    money = round(saved.toll + saved.fixed_cost, 2)
    return (
        f"{'+' if minutes > 0 else '−'}{text.minutes(abs(minutes))}" if minutes else "none",
        "none" if not round(saved.km, 1) else length if saved.km > 0 else f"detour {length}",
        f"{'pays ' * (money < 0)}{text.money(abs(money), currency)}" if money else "none",
    )


def wait_text(member: Member) -> str:
    """Word how early someone on a round trip arrives, or how long they wait to leave for home."""
    if not member.linked:
        return ""
    sets_out, arrives = member.times
    hours = with_role(member.trip, "drives")
    assert isinstance(hours, Driver)
    if not all(other.is_later for other in member.linked):
        minutes = round(sets_out - hours.depart)
    elif hours.arrive is not None:
        minutes = round(hours.arrive - arrives)
    else:
        return ""
    return text.minutes(minutes) if minutes else "none"


def alone_cells(result: Result, driver: str) -> tuple[str, ...]:
    """Return the cells of someone who drives alone, under all `ALONE_HEADERS` but the last."""
    trip, leaves = result.drivers[driver], format_clock(result.journeys[driver].begins)
    return driver, leaves, result.place(trip.origin), result.place(trip.destination)


def driving_alone(result: Result) -> list[str]:
    """List those who offered to ride, and drive with nobody."""
    return [
        name
        for name, journey in result.journeys.items()
        if len(journey.route.stops) == 2 and result.drivers[name].may_ride
    ]


def stop_rows(result: Result, carpool: Carpool) -> Iterator[tuple[str, str, str, str]]:
    """Give the numbers, time, words and place of each stop. Those made together share a row."""
    driver = person_name(carpool.driver.who.id)
    for (kind, node, time), together in groupby(
        enumerate(carpool.journey.route.stops),
        lambda pair: (pair[1].kind, pair[1].node, format_clock(pair[1].time)),
    ):
        numbers, stops = zip(*together, strict=True)
        names = [person_name(stop.rider.id) for stop in stops if stop.rider]
        words = _STOP_WORDS.get(kind, "{} arrives").format(
            listed(names, len(names)) if names else driver
        )
        if (leaves := stops[-1].leaves) is not None:
            words += f", and wait until {format_clock(leaves)}"
        label = "–".join(map(str, dict.fromkeys((numbers[0], numbers[-1])))) if names else ""
        yield label, time, words, result.place(node)
