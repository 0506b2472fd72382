"""Importing drivers, requests or people from a table. If any row is bad, nothing is imported."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from ....analysis.drive_times import with_detour_limits
from ....analysis.wording import counted, listed
from ....model import (
    COMMUTER_WEIGHTS,
    MOST_ITEMS,
    ROLES,
    Driver,
    Request,
    Scenario,
    Weights,
    check_count,
    format_number,
    show,
)
from ...disk import FilePath
from ...imported import Imported, named
from ..places.lookup import Places
from ..table import Table, read_table
from ..values.headers import plain_words
from .columns import (
    ENDS,
    KEYS,
    REPEATABLE_KEYS,
    Choices,
    Column,
    could_match,
    guess_kind,
    is_staff_list,
    key_label,
    match_columns,
    trip_noun,
)
from .description import describe_trip
from .options import TripOptions
from .people import Commuter, commuter_trips
from .reader import TripReader, trips_of
from .row import Findings, TableError, TripRow

_SHEET_NAMES = {
    "drivers": re.compile(r"driv|\b(?:cars?|vehicles?|vans?|fleet|offers?|fahrer)\b"),
    "requests": re.compile(
        r"request|rider|passenger|mitfahrer|\b(?:bookings?|clients?|demand|needs?)\b"
    ),
}
_STAFF_SHEET = re.compile(r"\b(?:staff|employees?|people|personnel|commuters?|roster)\b")
_FOR_ALL = {  # the options that stand in for these keys of a staff list
    "workplace": ("work", "work latitude"),
    "work_start": ("work start", "work hours"),
    "work_end": ("work end", "work hours"),
}
_OTHER_ROWS = 1000  # allowed for, besides the most trips that a scenario can hold


@dataclass
class ImportedTrips(Imported):
    """A scenario with a table's trips. The last line of its summary counts them."""

    columns: list[str] = field(default_factory=list)  # what each column became
    first_trip: str = ""  # as it was understood


def read_trip_table(
    path: FilePath,
    kind: str | None,
    places: Places,
    encoding: str | None = None,
    known: Collection[str] = (),
    sheet: str | None = None,
) -> Table:
    """Read the table of "drivers", "requests" or "people" in a file, or of any if `kind` is None.

    `known` are headers that the planner has matched, and `sheet` is the workbook's sheet to read.
    """
    kinds, matched = [kind] if kind else list(KEYS), set(map(plain_words, known)) - {""}

    def is_known(header: str) -> bool:
        return plain_words(header) in matched or any(could_match(each, header) for each in kinds)

    def sheet_fit(name: str, headers: list[str]) -> int:
        if kind is None:
            return 0
        if kind == "people":
            return 2 * bool(_STAFF_SHEET.search(plain_words(name))) + is_staff_list(headers)
        by_name = _kind_of_sheet(name)
        return ((by_name and (2 if by_name == kind else -2)) or 0) + (guess_kind(headers) == kind)

    most_rows = MOST_ITEMS["drivers"] + MOST_ITEMS["requests"] + _OTHER_ROWS
    with named(path):
        return read_table(
            path,
            is_known,
            most_rows,
            encoding=encoding,
            names=places.names,
            sheet=sheet,
            sheet_fit=sheet_fit,
        )


def kind_of_table(table: Table) -> str:
    """Return "drivers", "requests" or "people": what a table's sheet name or headers suggest."""
    by_headers = "people" if is_staff_list(table.headers) else guess_kind(table.headers)
    return _kind_of_sheet(table.sheet or "") or by_headers


def import_trips(
    scenario: Scenario,
    table: Table,
    kind: str,
    places: Places,
    chosen: Choices | None = None,
    options: TripOptions | None = None,
) -> ImportedTrips:
    """Add the table's "drivers", "requests" or "people" to the scenario that `places` was made for.

    Streets are split where the trips' positions need it. A TableError lists every fault.
    """
    options = options or TripOptions()
    columns = match_columns(kind, table, places, chosen or {})
    _check_columns(table, kind, columns, options)
    reader = TripReader(table, kind, places, columns, options)
    trips, findings = reader.read(), reader.findings
    if findings.faults:
        faults = sorted(dict.fromkeys(findings.faults), key=lambda f: int(re.split(r"\W", f)[1]))
        heading = f"{counted(len(faults), 'fault')}, so nothing was imported:"
        raise TableError("\n".join([heading, *faults]), findings.options | {"columns"})
    if not trips:
        cause = (
            f"none of its rows gives a {trip_noun(kind)}"
            if table.rows
            else "there are no rows under the header"
        )
        raise TableError(
            "\n".join([cause, *findings.summary, *findings.warnings]), findings.options
        )
    had, count = trips_of(scenario, kind), len(trips)
    summary = [*table.summary, *findings.summary]
    if new_nodes := reader.splits.nodes:
        nodes, edges = reader.splits.split_map()
        scenario = replace(scenario, nodes=nodes, edges=edges)
        summary.append(f"Streets were split at {counted(len(new_nodes), 'new place')}.")
    if kind == "people":
        scenario, first = _with_people(scenario, trips, options, summary, findings.warnings)
        outcome = f"Read {counted(count, 'person', 'people')}"
    else:
        is_unlimited = all(column.key != "max trip minutes" for column in columns)
        if kind == "drivers" and is_unlimited and scenario.weights.driver_time:
            trips = _with_usual_detour(scenario, trips, options.detour, findings)
        scenario, first = _with_trips(scenario, kind, trips, options), trips[:1]
        outcome = f"Read {counted(count, trip_noun(kind))}"
    if had:
        outcome += f", {'in place of' if options.replacing else 'to add to'} the scenario's " + (
            counted(len(had), "trip") if kind == "people" else f"{len(had):,}"
        )
    return ImportedTrips(
        scenario,
        [*summary, f"{outcome}."],
        [
            *table.warnings,
            *_column_warnings(table, kind, columns, reader.rows),
            *findings.all_warnings(),
        ],
        columns=[
            f"{show(table.column_name(n))} is {key_label(column.key or 'kept as text')}"
            for n, column in enumerate(columns)
            if column.key or table.cells(n)
        ],
        first_trip=". Then ".join(describe_trip(each, places.nodes | new_nodes) for each in first),
        options=findings.options,
    )


def _with_trips(scenario: Scenario, kind: str, trips: list[Any], options: TripOptions) -> Scenario:
    kept = () if options.replacing else trips_of(scenario, kind)
    check_count(kind, len(kept) + len(trips))
    if kind == "drivers":
        names = {trip.id for trip in (*kept, *trips)}
        if lost := [r.id for r in scenario.requests if r.driver and r.driver not in names]:
            raise TableError(f"the drivers that {listed(lost)} must go with are not in the table")
    changed: dict[str, Any] = {kind: (*kept, *trips)}
    return replace(scenario, **changed)


def _with_usual_detour(
    scenario: Scenario, drivers: list[Driver], detour: float, findings: Findings
) -> list[Any]:
    """Limit commuters' detours. A car that is optional, or ends where it starts, is a shuttle."""
    commuters = [d for d in drivers if not d.optional and d.origin != d.destination]
    limited = {each.id: each for each in with_detour_limits(scenario, commuters, detour)}
    if limited:
        findings.options.add("detour")
        findings.warnings.append(
            f"As drivers' time counts in this scenario, each may take {format_number(detour)} "
            "minutes longer than alone. For other limits, or none, add a column max trip minutes."
        )
    return [limited.get(driver.id, driver) for driver in drivers]


def _with_people(
    scenario: Scenario,
    people: list[Commuter],
    options: TripOptions,
    summary: list[str],
    warnings: list[str],
) -> tuple[Scenario, list[Driver | Request]]:
    """Return the scenario with these people's trips, and the first person's. Say what was made."""
    if options.replacing:
        scenario = replace(scenario, drivers=(), requests=())
    trips, weights = commuter_trips(people, scenario, options.wait), scenario.weights
    drive, ride, either = (sum(each.role == role for each in people) for role in ROLES)
    summary += [
        f"Roles: {drive:,} drives, {ride:,} rides, {either:,} either.",
        f"Made {counted(len(people), 'trip')} to work and {len(trips) - len(people):,} home. Each "
        f"has time for the drive alone, the longest detour and {format_number(options.wait)} "
        "minutes more.",
    ]
    if weights == Weights() and not trips_of(scenario, "people"):
        weights = COMMUTER_WEIGHTS
        summary.append("The weights were set for commuters, so that drivers' time counts.")
    elif not weights.driver_time:
        warnings.append("The scenario's weights were kept, and in them drivers' time is free.")
    scenario = replace(
        scenario,
        drivers=(*scenario.drivers, *(trip for trip in trips if isinstance(trip, Driver))),
        requests=(*scenario.requests, *(trip for trip in trips if isinstance(trip, Request))),
        weights=weights,
    )
    return scenario, trips[: 1 if people[0].work_end is None else 2]


def _kind_of_sheet(name: str) -> str | None:
    words = plain_words(name)
    words = re.sub(r"\b(?:non|not|no) ?driv\w*", "riders", words)
    kinds = [kind for kind, pattern in _SHEET_NAMES.items() if pattern.search(words)]
    return kinds[0] if len(kinds) == 1 else None


def _check_columns(table: Table, kind: str, columns: list[Column], options: TripOptions) -> None:
    keys = [column.key for column in columns]
    for key in dict.fromkeys(keys):
        if key and key not in REPEATABLE_KEYS and keys.count(key) > 1:
            names = [show(table.column_name(n)) for n, each in enumerate(keys) if each == key]
            if len({*names}) < len(names):
                names = [f'"column {n + 1}"' for n, each in enumerate(keys) if each == key]
            raise TableError(
                f"the columns {listed(names)} could each be the {key_label(key)}; choose one",
                ["columns"],
            )
    lacking, wanted = [], {"columns"}
    for end in ENDS[kind]:
        is_given = end == "work" and (options.workplace or "").strip()
        if not (is_given or end in keys or {f"{end} latitude", f"{end} longitude"} <= {*keys}):
            lacking.append("workplace" if end == "work" else end)
    if kind == "people":
        if options.work_start is None and {"work start", "work hours", "depart"}.isdisjoint(keys):
            lacking.append("start of work")
        for name, own in _FOR_ALL.items():
            wanted |= {name} if {*own}.isdisjoint(keys) else set()
    if lacking:
        headers = ", ".join(map(show, filter(None, table.headers[:30])))
        what = " or the ".join(lacking if kind == "people" else lacking[:1])
        advice = "" if kind != "people" or "home" in lacking else ", so give one for all"
        raise TableError(f"no column gives the {what}{advice}; the headers are {headers}", wanted)


def _column_warnings(
    table: Table, kind: str, columns: list[Column], rows: list[TripRow]
) -> list[str]:
    warnings = [
        f"The column {show(table.column_name(n))} was read {column.doubt}."
        for n, column in enumerate(columns)
        if column.doubt and any(row.text(n) for row in rows)
    ]
    warnings += [
        f"The column {show(table.column_name(n))} was read though it is hidden in the sheet."
        for n, column in enumerate(columns)
        if column.key and n in table.hidden_columns
    ]
    keys = {column.key for column in columns}
    if _kind_of_sheet(table.sheet or "") not in (None, kind) and "role" not in keys:
        warnings.append(f"The sheet {show(table.sheet)} was read as {kind}, despite its name.")
    filled = (n for n in range(len(columns)) if any(row.text(n) for row in rows))
    if unused := [show(table.column_name(n)) for n in filled if not columns[n].key]:
        subject = "column {} was" if len(unused) == 1 else "columns {} were"
        warnings.append(
            f"The {subject.format(listed(unused, len(unused)))} not used, "
            "but kept with the trips as text."
        )
    return warnings
