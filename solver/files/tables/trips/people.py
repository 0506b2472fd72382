"""A staff list's rows as commuters, and each commuter's trips to work and home."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

from ....analysis.drive_times import DriveTimes
from ....model import (
    DAY,
    Driver,
    InputError,
    Request,
    Scenario,
    commute_hours,
    detour_limit,
    format_clock,
    show,
    with_role,
)
from ....model.commuting import home_id, unused_name
from ...cells import is_blank
from ..numbers import Numbers
from ..values.durations import parse_duration
from ..values.roles import role_of, yes_or_no
from ..values.times import NOON
from .options import TripOptions
from .row import TripRow
from .row_times import Bound, RowTimes

_ROLES = {"drivers": "drives", "requests": "rides", "either": "either", "neither": "neither"}
_NO_LIMIT = re.compile(r"(?i)no (?:limit|max\w*|preference)|unlimited|any")
_LONGEST_WORK = 16 * 60
_NIGHT_ENDS = 3 * 60  # Work that starts earlier is on the second day, so the trip is not cut short.
_AMPLE_MINUTES = 60  # allowed for a detour that has no limit, or a drive that has no road


class Detour(NamedTuple):
    """The longest detour: so many minutes, and a share of the drive alone."""

    minutes: float
    share: float = 0


class Commuter(NamedTuple):
    """One row of a staff list. Its `car` has the places and seats, and as yet no hours."""

    row: TripRow
    car: Driver
    role: str
    leaves_home: float | None
    work_start: float | None
    work_end: float | None
    detour: Detour


def person_role(row: TripRow, options: TripOptions) -> str:
    """Return a row's role: "drives", "rides", "either", or "neither" for one who takes no part."""
    role = row.value("role", lambda text: _stated_role(row, text))
    if role is None:
        row.findings.options.add("role")
        role = options.role
        if row.text("capacity") == "0" or _is_unticked(row):
            role = "rides"
        if row.has("role"):
            row.warn("role", f"was read as the role {show(role)}")
        elif role != options.role:
            row.warn("capacity", "was read as having no car")
    may_ride = row.value("may ride", answer_in)
    if may_ride is None:
        return role
    if role in ("rides", "neither"):
        return "rides" if may_ride else "neither"
    return "either" if may_ride else "drives"


def answer_in(text: str) -> bool:
    """Return a cell's yes or no, and refuse anything else."""
    answer = yes_or_no(text)
    if answer is None:
        raise InputError(f"{show(text)} is neither yes nor no")
    return answer


def _stated_role(row: TripRow, text: str) -> str:
    header = row.header("role")
    role = role_of(text, header)
    if role is None:
        raise InputError(f"{show(text)} is not a role; write drives, rides or either")
    # Someone who has a car, or is able to drive, has not said that they must.
    is_able = header.says("vehicle") or re.search(
        r"(?i)\b(?:can|could|able|willing|happy)\b|^can_?drive",
        row.table.headers[row.columns["role"][0]],
    )
    if role == "drivers" and yes_or_no(text) and is_able and not row.has("may ride"):
        row.warn("role", 'was read as the role "either"; write "drives" for one who will not ride')
        return "either"
    return _ROLES[role]


def _is_unticked(row: TripRow) -> bool:
    """Tell whether an empty cell answers no to a question about driving."""
    return (
        row.has("role")
        and row.header("role").says("driver", "drive", "vehicle", "offer")
        and (not row.header("role").says("rider", "trip", "role", "need"))
    )


def longest_detour(row: TripRow, numbers: Numbers, options: TripOptions) -> Detour:
    """Return a row's longest detour, or the one that holds for all."""

    def parse(text: str) -> Detour:
        header = row.header("max detour")
        if text.endswith("%") or header.says("percent"):
            if (percent := numbers.parse(text.rstrip("% "))) < 0:
                raise InputError(f"{show(text)} is below 0")
            if 0 < percent < 1 and not text.endswith("%"):
                row.warn("max detour", "was read as a share, as a spreadsheet holds a percentage")
                return Detour(0, percent)
            return Detour(0, percent / 100)
        warn = row.warner("max detour")
        return Detour(parse_duration(text, header.unit or "minutes", numbers, warn, is_stop=False))

    if _NO_LIMIT.fullmatch(row.text("max detour")):
        return Detour(math.inf)
    if row.text("max detour").lower() in ("none", "no"):
        row.warn("max detour", "was read as no detour; write no limit if that is meant")
        return Detour(0)
    detour = row.value("max detour", parse)
    if detour and DAY < detour.minutes < math.inf:
        row.fault("max detour", f"{show(row.text('max detour'))} is longer than a day")
    if detour is None:
        row.findings.options.add("detour")
    return detour or Detour(options.detour)


def working_day(
    row: TripRow, times: RowTimes, options: TripOptions
) -> tuple[float | None, float | None, float | None]:
    """Return when a person may leave home, and when their work starts and ends, in that order."""
    faults = len(row.findings.faults)
    depart, starts, ends, hours = (
        times.cell(row, key) for key in ("depart", "work start", "work end", "work hours")
    )
    for key, cell, which in (("work start", starts, "last"), ("work end", ends, "first")):
        if cell.start and cell.end:
            row.warn(key, f"is a range, of which the {which} time was used")
    leaves, start, end = (
        _time_of_day(row, times, bound)
        for bound in (
            depart.time or times.with_halves(row, [depart.start, depart.end])[0],
            starts.time or starts.end or starts.start or hours.start or hours.time,
            ends.time or times.with_halves(row, [ends.start, ends.end])[0] or ends.end or hours.end,
        )
    )
    if start and end:
        start, end = _with_afternoon(row, start, end)
    for name, bound in (("work_start", start), ("work_end", end)):
        if bound is None:
            row.findings.options.add(name)
    work_start = start.minutes if start else options.work_start
    work_end = end.minutes if end else options.work_end
    first = work_start if work_start is not None else leaves and leaves.minutes
    if first is None:
        if len(row.findings.faults) == faults:
            key = next(filter(row.has, ("work start", "work hours", "depart")))
            row.fault(key, "it is empty; fill it in, or give a start of work for all")
        return None, None, None
    first = first % DAY + DAY * (first % DAY < _NIGHT_ENDS)
    if work_end is not None:
        length = (work_end - first) % DAY
        if not 0 < length <= _LONGEST_WORK and not (end and end.time.has_half and length):
            row.findings.faults.append(
                f"row {row.number}: work from {format_clock(first % DAY)} to "
                f"{format_clock(work_end % DAY)} would last {(length or DAY) / 60:.3g} hours, "
                "which is likely a slip"
            )
        work_end = first + length
    if work_start is None:
        return first, None, work_end
    if leaves and (before := (first - leaves.minutes) % DAY) > NOON / 2:
        row.fault("depart", f"{show(row.text('depart'))} is not shortly before the start of work")
    return (max(first - before, 0) if leaves else None), first, work_end


def _time_of_day(row: TripRow, times: RowTimes, bound: Bound | None) -> Bound | None:
    """Return a time in the map's time zone, without its date."""
    moved = bound and times.on_days(row, [bound])[0]
    return moved and moved.at(moved.minutes % DAY)


def _with_afternoon(row: TripRow, start: Bound, end: Bound) -> tuple[Bound, Bound]:
    """Read 9:00 to 5:00, and 3:00 to 11:00 PM, as eight hours."""
    length = (end.minutes - start.minutes) % DAY
    is_short = length < 60 and not row.text(end.key).startswith("0")
    if end.time.lacks_half and end.minutes < NOON and (length > _LONGEST_WORK - 120 or is_short):
        row.warn(end.key, "was read as ending after noon")
        return start, end.at(end.minutes + NOON)
    if length > _LONGEST_WORK and start.time.lacks_half and end.time.has_half:
        row.warn(start.key, "was read as starting after noon")
        return start.at((start.minutes + NOON) % DAY), end
    if start.time.lacks_half and start.minutes < _NIGHT_ENDS + 60:
        if not row.text(start.key).startswith("0"):
            row.warn(start.key, "was read as starting in the night; if it does not, write PM")
    return start, end


def has_own_seats(row: TripRow) -> bool:
    """Tell whether a row says how many seats its car has."""
    keys = ("capacity", "passenger seats", "free seats")
    return any(not is_blank(row.text(key)) or row.text(key).lower() == "none" for key in keys)


def commuter_trips(
    commuters: list[Commuter], scenario: Scenario, wait: float
) -> list[Driver | Request]:
    """Return each person's trip to work, and after it their trip home if their work has an end.

    `scenario` has the map with every home on it, and the trips whose ids and labels are taken.
    """
    drive_times = DriveTimes(scenario)
    kept: tuple[Driver | Request, ...] = (*scenario.drivers, *scenario.requests)
    ids = {trip.id for trip in kept} | {each.car.id for each in commuters}
    labels = {trip.round_trip for trip in kept}
    trips = []

    def timed(person: Commuter, car: Driver, time: float, arriving: bool) -> Driver:
        drive = drive_times.minutes(car.origin, car.destination, time, arriving=arriving)
        if drive == math.inf:
            way = "from home to work" if car.origin == person.car.origin else "from work to home"
            sentence = f"Row {person.row.number}: no road that is open to all leads {way}."
            person.row.findings.guess(way, person.row.number, sentence)
        detour = person.detour.minutes + person.detour.share * min(drive, DAY)
        limit = detour_limit(drive, detour) if drive + detour < math.inf else None
        drive, detour = (each if each < math.inf else _AMPLE_MINUTES for each in (drive, detour))
        depart, arrive = commute_hours(time, drive, arriving=arriving, detour=detour, wait=wait)
        if arriving and person.leaves_home is not None:
            depart = person.leaves_home
            if depart + drive > arrive:
                person.row.warn("depart", "leaves too little time for the drive to work")
        return replace(car, depart=depart, arrive=arrive, max_trip_minutes=limit)

    for person in commuters:
        car, start = person.car, person.work_start
        time = (person.leaves_home or 0) if start is None else start
        own = [timed(person, car, time, start is not None)]
        if person.work_end is not None:
            name, label = home_id(car.id, ids), unused_name(car.id, labels)
            ids.add(name)
            labels.add(label)
            back = replace(
                car, id=name, origin=car.destination, destination=car.origin, fixed_cost=0
            )
            own.append(timed(person, back, person.work_end, False))
            own = [replace(trip, round_trip=label) for trip in own]
        trips += [with_role(trip, person.role) for trip in own]
    return trips
