"""Turning a table's rows into drivers, requests or commuters, with every fault and guess noted."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ....model import Driver, InputError, Request, Scenario, show
from ...cells import is_blank
from ..numbers import Numbers
from ..places.lookup import Places
from ..places.streets import StreetPoint, StreetSplits
from ..table import Table, row_numbers
from ..values.durations import parse_duration
from ..values.positions import position_in
from ..values.roles import role_of
from ..workbooks.sheet import UNSAVED_FORMULA, as_shown
from .columns import ENDS, NAME_KEYS, Column
from .ends import OffTheMap, locate, warn_of_snapping
from .options import TripOptions
from .people import Commuter, answer_in, has_own_seats, longest_detour, person_role, working_day
from .row import Findings, TableError, TripRow
from .row_selection import rows_of_kind, trip_rows
from .row_times import RowTimes
from .seats import capacity, party_size
from .windows import driver_hours, request_windows

_WORK_KEYS = ("work", "work latitude", "work longitude")
_CURRENCY = re.compile(r"(?i)(?<![a-z])(?:usd|eur|gbp|chf|cad|aud|us\$|dollars?|euros?)\b|[.,]-$")


class TripReader:
    """Reads one table as one kind of trip. `splits` then holds the nodes that the trips need."""

    def __init__(
        self, table: Table, kind: str, places: Places, columns: list[Column], options: TripOptions
    ) -> None:
        self._table, self._kind, self._places, self._options = table, kind, places, options
        self._scenario: Scenario = places.scenario
        self.findings, self.splits = Findings(), StreetSplits(places.scenario)
        self.rows: list[TripRow] = []  # those that were read as trips
        self._columns: dict[str, list[int]] = {}
        for number, column in enumerate(columns):
            if column.key:
                self._columns.setdefault(column.key, []).append(number)
        self._unused = _attribute_names(table, [n for n, c in enumerate(columns) if not c.key])
        self._are_records = any("records" in column.traits for column in columns)
        self._ends = ENDS[kind]
        self._workplace = self._given_workplace() if kind == "people" else None
        self._drivers = {driver.id for driver in self._scenario.drivers}
        self._numbers = Numbers(
            cell
            for key, numbers in self._columns.items()
            if key.endswith(("minutes", "itude", "cost", "seats", "people", "capacity", "detour"))
            for cell in table.cells(numbers[0])
        )

    def read(self) -> list[Any]:
        """Return the trips of the rows that have no fault, or for people each one's `Commuter`."""
        rows = [
            TripRow(self._table, self._columns, self.findings, *row) for row in self._table.rows
        ]
        rows = trip_rows(self._shown(rows), self._places, self.findings)
        if not rows:
            return []
        times = RowTimes(rows, self._options.time_zone, self.findings)
        if self._kind == "people":
            return self._commuters(rows, times)
        others = self._scenario.drivers if self._kind == "requests" else self._scenario.requests
        if times.has_several_dates and others and "role" not in self._columns:
            self.findings.warnings.append(
                "The table has several dates. Its earliest was taken to be the first day of the "
                "trips that the scenario already has."
            )
        located = self._on_the_map(rows_of_kind(rows, self._kind, self.findings))
        names = self._names(self.rows)
        trips = []
        for (row, ends), name in zip(located, names, strict=True):
            faults = len(self.findings.faults)
            values = (
                self._request(row, times) if self._kind == "requests" else self._driver(row, times)
            )
            if name and all(ends) and len(self.findings.faults) == faults:
                trips.append(self._built(row, name, ends, values))
        return trips

    def _commuters(self, rows: list[TripRow], times: RowTimes) -> list[Commuter]:
        options, findings = self._options, self.findings
        findings.options |= {"wait", "parking_cost"}
        roles = {row.number: person_role(row, options) for row in rows}
        if numbers := [number for number, role in roles.items() if role == "neither"]:
            findings.warnings.append(
                f"Left out as neither offering nor needing a ride: {row_numbers(numbers)}."
            )
        located = self._on_the_map([row for row in rows if roles[row.number] != "neither"])
        commuters = []
        for (row, ends), name in zip(located, self._names(self.rows), strict=True):
            faults, role = len(findings.faults), roles[row.number]
            people = party_size(row, self._numbers, zero_is_unknown=True)
            values: dict[str, tuple[Any, str]] = {"people": (people, "people")}
            if role != "rides":
                if has_own_seats(row):
                    values["capacity"] = capacity(row, self._numbers, people or 1)
                else:
                    findings.options.add("seats")
                    values["capacity"] = max(options.seats, people or 1), ""
                cost = self._cost(row, "fixed cost")
                values["fixed_cost"] = options.parking_cost if cost is None else cost, "fixed cost"
            day = working_day(row, times, options)
            detour = longest_detour(row, self._numbers, options)
            if name and all(ends) and len(findings.faults) == faults:
                car = self._built(row, name, ends, values)
                commuters.append(Commuter(row, car, role, *day, detour))
        return commuters

    def _given_workplace(self) -> str | StreetPoint | None:
        """Return the workplace that holds for all: a node's id, or a point of a street."""
        if not (text := (self._options.workplace or "").strip()):
            return None
        self.findings.options.add("workplace")
        try:
            if node := self._places.named(text):
                return node
            if (position := position_in(text)) is None:
                raise self._places.not_found(text)
            found = self._places.nearest(position)
            if found.km > self._places.streets.far_km:
                raise InputError(f"it is {found.km:,.0f} km from the map's nearest street")
        except InputError as error:
            raise TableError(f"the workplace: {error}", ["workplace"]) from None
        return found

    def _located(self, row: TripRow, end: str) -> str | StreetPoint | OffTheMap | None:
        if end == "work" and all(is_blank(row.text(key)) for key in _WORK_KEYS):
            self.findings.options.add("workplace")
            if self._workplace:
                return self._workplace
        return locate(row, end, self._places)

    def _shown(self, rows: list[TripRow]) -> list[TripRow]:
        if not (hidden := self._table.hidden_rows):
            return rows
        self.findings.options.add("skip_hidden_rows")
        if self._options.skip_hidden_rows:
            self.findings.summary.append(f"Left out as hidden: {row_numbers(hidden)}.")
            return [row for row in rows if row.number not in hidden]
        self.findings.warnings.append(f"Read though hidden in the sheet: {row_numbers(hidden)}.")
        return rows

    def _on_the_map(self, rows: list[TripRow]) -> list[tuple[TripRow, list[Any]]]:
        """Return the rows to be read, each with its two ends. An end with a fault is None."""
        located, far = [], []
        for row in rows:
            if any(map(str.strip, row.cells[len(self._table.headers) :])):
                self.findings.faults.append(
                    f"row {row.number}: it has more cells than the header has; a comma inside a "
                    "value needs quotation marks around that value"
                )
                continue
            ends = [self._located(row, end) for end in self._ends]
            if off := [end for end in ends if isinstance(end, OffTheMap)]:
                self.findings.options.add("skip_far_rows")
                if self._options.skip_far_rows:
                    far.append(row.number)
                    continue
                for end in off:
                    row.fault(*end)
            located.append((row, [None] * 2 if off else ends))
        if far:
            self.findings.warnings.append(f"Left out as off the map: {row_numbers(far)}.")
        self.rows = [row for row, _ in located]
        if struck := self._table.struck_rows & {row.number for row in self.rows}:
            self.findings.warnings.append(
                f"Read though struck through: {row_numbers(struck)}. Delete what is cancelled."
            )
        return located

    def _names(self, rows: list[TripRow]) -> list[str | None]:
        """Return each row's id. A name that is repeated gets a number; an id must not be."""
        keys = [key for key in NAME_KEYS if key in self._columns]
        keys = keys if "id" not in keys and "name" not in keys else keys[:1]
        kept = () if self._options.replacing else trips_of(self._scenario, self._kind)
        first_rows = dict.fromkeys((trip.id for trip in kept), 0)
        given = [" ".join(filter(None, (as_shown(row.text(key)) for key in keys))) for row in rows]
        taken, names = {*first_rows, *given}, list[str | None]()
        last_numbers, spellings = {"": len(first_rows)}, dict[str, str]()
        for row, text in zip(rows, given, strict=True):
            name: str | None = text
            if not keys:
                name = _numbered(f"{self._kind[0]}{{}}", "", last_numbers, taken)
            elif not all(row.attempt(key, lambda: True) for key in keys):
                name = None
            elif not text:
                row.fault(keys[0], "it is empty")
            elif text in first_rows and (keys[0] == "id" or not first_rows[text]):
                where = f"row {first_rows[text]}" if first_rows[text] else "the scenario"
                advice = "; if it may repeat, match the column to name" * bool(first_rows[text])
                row.fault(keys[0], f"{show(text)} is already in {where}{advice}")
            elif text in first_rows:
                name = _numbered(" ({})", text, last_numbers, taken)
                sentence = (
                    f"Row {row.number}: {show(text)} is also in row {first_rows[text]}, so this "
                    f"trip is called {show(name)}. If it is the same trip, delete one."
                )
                self.findings.guess("repeated name", row.number, sentence)
            elif keys[0] != "id" and spellings.setdefault(_folded(text), text) != text:
                row.warn(
                    keys[0], "is spelt like a name above it; if it is the same trip, delete one"
                )
            first_rows.setdefault(text, row.number)
            names.append(name)
        return names

    def _request(self, row: TripRow, times: RowTimes) -> dict[str, tuple[Any, str]]:
        """Return each attribute's value, and the key of the column that it is from."""
        own_width, _ = self._duration(row, "window minutes")
        pickup, dropoff = request_windows(row, times, self._options.window, own_width)
        # A taxi's driver may not have counted, and a rider among drivers offers no seats.
        people = party_size(
            row, self._numbers, zero_is_unknown=self._are_records or row.has("role")
        )
        return {
            "people": (people, "people"),
            "pickup": (pickup, ""),
            "dropoff": (dropoff, ""),
            "pickup_minutes": self._duration(row, "pickup minutes"),
            "dropoff_minutes": self._duration(row, "dropoff minutes"),
            "max_ride_minutes": self._duration(row, "max ride minutes"),
            "taxi_cost": (self._cost(row, "taxi cost"), "taxi cost"),
            "round_trip": (row.value("round trip", as_shown), "round trip"),
            "driver": (row.attempt("driver", lambda: self._pinned_driver(row.text("driver"))), ""),
        }

    def _driver(self, row: TripRow, times: RowTimes) -> dict[str, tuple[Any, str]]:
        """Return each attribute's value, and the key of the column that it is from."""
        depart, arrive = driver_hours(row, times)
        people = party_size(row, self._numbers)
        may_ride = row.value("may ride", answer_in)
        if may_ride is None and row.has("role"):
            may_ride = role_of(row.text("role"), row.header("role")) == "either"
        return {
            "depart": (depart, ""),
            "arrive": (arrive, ""),
            "people": (people, "people"),
            "capacity": capacity(row, self._numbers, people or 1),
            "max_trip_minutes": self._duration(row, "max trip minutes"),
            "may_ride": (may_ride, "may ride"),
            "optional": (row.value("optional", answer_in), "optional"),
            "fixed_cost": (self._cost(row, "fixed cost"), "fixed cost"),
            "round_trip": (row.value("round trip", as_shown), "round trip"),
        }

    def _duration(self, row: TripRow, key: str) -> tuple[float | None, str]:
        if not row.has(key):
            return None, key

        def parse(text: str) -> float:
            unit, is_stop = row.header(key).unit, key.startswith(("pickup", "dropoff"))
            return parse_duration(text, unit, self._numbers, row.warner(key), is_stop=is_stop)

        return row.value(key, parse), key

    def _cost(self, row: TripRow, key: str) -> float | None:
        def parse(text: str) -> float:
            amount = self._numbers.parse(_CURRENCY.sub("", text))
            is_bare = not re.search(r"[^\d\s.,]", text)
            return amount / 100 if is_bare and row.header(key).unit == "cents" else amount

        return row.value(key, parse)

    def _pinned_driver(self, text: str) -> str | None:
        if text in self._drivers:
            return text
        if is_blank(text) or text.lower() in ("unassigned", "tbd", "tba"):
            return None
        raise InputError(
            f"no driver is called {show(text)}; import the drivers first, or keep the column "
            "as text"
        )

    def _built(
        self, row: TripRow, name: str, ends: list[Any], values: dict[str, tuple[Any, str]]
    ) -> Any:
        """Make the trip. If it breaks a rule, go value by value to find the column at fault."""
        for end, found in zip(self._ends, ends, strict=True):
            if isinstance(found, StreetPoint):
                warn_of_snapping(row, end, found)
        origin, destination = (e if isinstance(e, str) else self.splits.node_at(e) for e in ends)
        trip_type = Request if self._kind == "requests" else Driver
        attributes = self._attributes(row)
        with suppress(InputError):
            given = {each: value for each, (value, _) in values.items() if value is not None}
            return trip_type(name, origin, destination, attributes=attributes, **given)
        trip = trip_type(name, origin, destination, attributes=attributes)
        for attribute, (value, key) in values.items():
            try:
                trip = trip if value is None else replace(trip, **{attribute: value})
            except InputError as error:
                if row.has(key):
                    row.fault(key, f"{show(row.text(key))} will not do; it must {error.rule}")
                else:
                    self.findings.faults.append(f"row {row.number}: {error}")
        return trip

    def _attributes(self, row: TripRow) -> dict[str, str]:
        attributes = {}
        for column, name in self._unused.items():
            if (text := row.text(column)) == UNSAVED_FORMULA:
                row.warn(column, "is a formula with no saved value, and was not kept")
            elif text:
                attributes[name] = as_shown(text)
        return attributes


def trips_of(scenario: Scenario, kind: str) -> tuple[Driver | Request, ...]:
    """Return the trips that a table of this kind adds to, or replaces."""
    return (*scenario.drivers, *scenario.requests) if kind == "people" else getattr(scenario, kind)


def _attribute_names(table: Table, columns: list[int]) -> dict[int, str]:
    names: dict[int, str] = {}
    taken, last_numbers = {*table.headers}, dict[str, int]()
    for column in columns:
        name = table.headers[column] or f"Column {column + 1}"
        is_repeated = name in names.values()
        names[column] = _numbered(" ({})", name, last_numbers, taken) if is_repeated else name
    return names


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _numbered(suffix: str, name: str, last_numbers: dict[str, int], taken: set[str]) -> str:
    """Return `name` with the next number that makes it new, in the format `suffix`."""
    number = last_numbers.get(name, 1) + 1
    while name + suffix.format(number) in taken:
        number += 1
    last_numbers[name] = number
    return name + suffix.format(number)
