"""Words plans as rows of text, for the panels and the report."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from solver.analysis import GroupGain, Journey, LaneUse, LengthUnit, Ride, TripChange
from solver.files.results import STOP_NAMES
from solver.model import format_clock

from .. import text
from .comparison import PlanComparison
from .describe import absence
from .result import Result
from .selection import Ref

LEFT_OUT_HEADERS = ("Name", "Outcome", "From", "To", "Why")
LANE_HEADERS = ("Road", "Lane", "Length", "Cars", "People", "People's time saved")


class PlanRow(NamedTuple):
    """One row of a table about a plan, and the items that it is about."""

    refs: tuple[Ref, ...]  # what it is about, the main thing first
    cells: tuple[str, ...]


def schedule_headers(unit: LengthUnit) -> dict[str, str]:
    """Return the headers of the schedule's columns, by the columns' ids."""
    return {
        "driver": "Driver",
        "number": "No.",
        "time": "Time",
        "stop": "Stop",
        "rider": "Rider",
        "place": "Place",
        "aboard": "Then aboard",
        "driven": f"Driven ({unit.symbol})",
        "driving": "Driving (min)",
        "waiting": "Waiting (min)",
        "tolls": "Tolls",
        "ride_time": "Ride time (min)",
    }


def schedule(result: Result, journey: Journey, unit: LengthUnit) -> Iterator[PlanRow]:
    """Give a row for each stop of a journey, with the columns of `schedule_headers`."""
    driver = Ref("driver", journey.route.driver)
    for number, stop in enumerate(journey.route.stops):
        getting_here: tuple[str, ...] = ("",) * 4
        if number:
            leg = journey.legs[number - 1]
            amounts = unit.from_km(leg.km), leg.arrives - leg.leaves, stop.time - leg.arrives
            shown = (*map(text.number, amounts), text.money(leg.toll))
            getting_here = tuple("" if cell == "0" else cell for cell in shown)
        rider = stop.rider
        ride = result.rides[rider] if rider and stop.kind == "dropoff" else None
        yield PlanRow(
            (Ref(*rider), driver) if rider else (driver,),
            (
                driver.id,
                str(number) if rider else "",
                format_clock(stop.time),
                STOP_NAMES[stop.kind],
                rider.id if rider else "",
                result.place(stop.node),
                "" if stop.kind == "end" else str(journey.legs[number].people_aboard),
                *getting_here,
                text.number(ride.minutes) if ride else "",
            ),
        )


def left_out_trips(result: Result) -> list[Ref]:
    """List the stranded drivers, and then the requests that go by taxi."""
    drivers = [Ref("driver", name) for name in result.stranded]
    return drivers + [Ref("request", name) for name in result.taxis]


def left_out_row(result: Result, ref: Ref) -> PlanRow:
    """Return the row of one of the `left_out_trips`."""
    outcome, reasons, trips = (
        ("Stranded", result.stranded, result.drivers)
        if ref.kind == "driver"
        else ("By taxi", result.taxis, result.requests)
    )
    places = result.place(trips[ref.id].origin), result.place(trips[ref.id].destination)
    return PlanRow((ref,), (ref.id, outcome, *places, reasons[ref.id]))


def left_out(result: Result) -> Iterator[PlanRow]:
    """Give a row for each stranded driver and each request that goes by taxi."""
    return (left_out_row(result, ref) for ref in left_out_trips(result))


def gain_headers(comparison: PlanComparison, kind: str = "request") -> tuple[str, ...]:
    """Return the headers of the table of the riders or drivers who gain."""
    first = ("Rider", "Ride time") if kind == "request" else ("Driver", "Trip time")
    return (*first, *comparison.names, "From", "To")


def gain(comparison: PlanComparison, change: TripChange, unit: LengthUnit) -> PlanRow:
    """Return one rider's or driver's row in the table of who gains."""
    trip, (first, second) = change.trip, comparison.results
    parts = [
        _part(part, unit) if part else absence(result, Ref(change.kind, name))
        for part, result, name in (
            (change.before, first, change.old_id),
            (change.after, second, trip.id),
        )
    ]
    if change.before and change.after:
        verdict = gain_text(change.shown_gain)
    elif isinstance(change.before or change.after, Ride) or change.kind == "request":
        verdict = "now served" if change.after else "no longer served" if change.before else "–"
    else:
        verdict = "now drives" if change.after else "no longer drives" if change.before else "–"
    known = (
        second
        if trip.id in (second.requests if change.kind == "request" else second.drivers)
        else first
    )
    places = known.place(trip.origin), known.place(trip.destination)
    return PlanRow((Ref(change.kind, trip.id),), (trip.id, verdict, *parts, *places))


def gain_text(minutes: float | None) -> str:
    """Word minutes gained, such as "gains 3 min" or "loses 1.5 min"."""
    if minutes is None:
        return "–"
    if text.number(abs(minutes)) == "0":
        return "same"
    return f"{'gains' if minutes > 0 else 'loses'} {text.minutes(abs(minutes))}"


def group_headers(column: str) -> tuple[str, ...]:
    """Return the headers of the table of who gains, grouped by a column of the trips."""
    return column, "Average rider", "Average driver", "Trips", "Gain time", "Lose time"


def group(gains: GroupGain) -> PlanRow:
    """Return one group's row in the table of who gains."""
    means = (gain_text(gains.mean_gain(kind)) for kind in ("request", "driver"))
    counts = len(gains.changes), gains.count_of(1), gains.count_of(-1)
    refs = tuple(Ref(change.kind, change.trip.id) for change in gains.changes)
    return PlanRow(refs, (gains.value, *means, *(f"{count:,}" for count in counts)))


def lane(use: LaneUse, unit: LengthUnit) -> PlanRow:
    """Return one HOV lane's row, with the columns of `LANE_HEADERS`."""
    amounts = f"{use.cars:,}", f"{use.people:,}", text.minutes(use.person_minutes_saved)
    refs = tuple(Ref("edge", name) for name in use.edges)
    return PlanRow(refs, (use.name, use.rule, unit.format(use.km), *amounts))


def _part(part: Ride | Journey, unit: LengthUnit) -> str:
    more = f" with {part.driver}" if isinstance(part, Ride) else f", {unit.format(part.km)}"
    return text.minutes(part.minutes) + more


def ride_columns(
    results: Sequence[Result],
    names: Sequence[str],
    refs: Sequence[Ref],
    unit: LengthUnit,
    currency: str | None,
) -> list[list[str]]:
    """Tabulate a rider's ride in each plan and alone, or their journey in a plan where they drive.

    `refs` has the trip in each plan. The first column holds the labels.
    """
    columns = [
        [
            refs[-1].id,
            "Driver",
            "Time",
            "Distance",
            "Tolls",
            "Shared with",
            "Saved in HOV lanes",
            "Toll discount",
        ]
    ]
    alone = None

    def amounts(part: Any) -> tuple[str, ...]:
        return text.minutes(part.minutes), unit.format(part.km), text.money(part.toll, currency)

    for result, heading, ref in zip(results, names, refs, strict=True):
        if ride := result.rides.get(ref):
            alone = result.alone[ref] or alone
            saved = text.minutes(ride.hov_minutes_saved), text.money(ride.toll_saved, currency)
            others = ", ".join(rider.id for rider in ride.companions) or "no other rider"
            columns.append([heading, ride.driver, *amounts(ride), others, *saved])
        elif isinstance(journey := result.part(ref), Journey):
            others = ", ".join(each.rider.id for each in journey.rides()) or "no rider"
            columns.append([heading, "drives", *amounts(journey), others])
        else:
            columns.append([heading, absence(result, ref)])
    if alone:
        columns.append(["Alone", "", *amounts(alone)])
    return columns


def drive_columns(
    results: Sequence[Result],
    names: Sequence[str],
    refs: Sequence[Ref],
    unit: LengthUnit,
    currency: str | None,
) -> list[list[str]]:
    """Tabulate a driver's journey in each plan.

    `refs` has the driver in each plan. The first column holds the labels.
    """
    columns = [[refs[-1].id, "On the road", "Distance", "Riders", "Ride time", "Tolls"]]
    for result, heading, ref in zip(results, names, refs, strict=True):
        if journey := result.journeys.get(ref.id):
            stops = journey.route.stops
            hours = f"{format_clock(stops[0].time)} to {format_clock(stops[-1].time)}"
            rides = str(len(list(journey.rides()))), text.minutes(journey.ride_minutes)
            columns.append(
                [
                    heading,
                    hours,
                    unit.format(journey.km),
                    *rides,
                    text.money(journey.toll, currency),
                ]
            )
        else:
            columns.append([heading, absence(result, ref)])
    return columns
