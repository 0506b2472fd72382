"""Drivers or requests from a table. Every bad row is reported, and then nothing is imported."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from ...analysis.wording import counted, listed
from ...model import (
    ANY_TIME,
    LAST_MINUTE,
    MOST_ITEMS,
    Driver,
    InputError,
    Request,
    Scenario,
    check_count,
    parse_clock,
    show,
)
from ..cells import unguarded
from ..disk import FilePath
from ..imported import Imported, named
from .columns import KEYS, Matching, key_of, match, plain
from .numbers import Numbers
from .places import Places
from .table import Table, read_table
from .times import DAY, Time, Times, after
from .workbook import UNWORKED

T = TypeVar("T")

_FAR_KM = 0.5
_NOTHING = {"", "-", "–", "—", "n/a", "na", "null", "none", "nan", "any", "any time", "no limit"}
_CLOCKS = (
    "earliest pickup",
    "latest pickup",
    "earliest dropoff",
    "latest dropoff",
    "depart",
    "arrive",
)
_AMOUNTS = ("people", "capacity", "free seats", "taxi cost")


def read_trip_table(
    path: FilePath,
    kind: str | None,
    places: Places,
    encoding: str | None = None,
    known: Collection[str] = (),
) -> Table:
    """`kind` is "drivers" or "requests", where that is known. `known` are further headers."""
    kinds = [kind] if kind else list(KEYS)
    with named(path):
        return read_table(
            path,
            lambda header: header in known or any(key_of(each, header) for each in kinds),
            max(MOST_ITEMS[each] for each in kinds) + 100,
            encoding=encoding,
            names=places.names,
            sheet=(kind or "request")[:6],
        )


def import_trips(
    scenario: Scenario,
    table: Table,
    kind: str,
    places: Places,
    matching: Matching | None = None,
    *,
    replacing: bool = False,
) -> Imported:
    reader = _Reader(scenario, table, kind, places, matching or match(kind, table.headers))
    kept = () if replacing else getattr(scenario, kind)
    trips = reader.read({trip.id for trip in kept})
    check_count(kind, len(kept) + len(trips))
    if kind == "drivers":
        names = {trip.id for trip in (*kept, *trips)}
        if lost := [r.id for r in scenario.requests if r.driver and r.driver not in names]:
            raise InputError(f"the drivers that {listed(lost)} must go with are not in the table")
    had, outcome = len(getattr(scenario, kind)), f"Read {counted(len(trips), kind[:-1])}"
    if had:
        outcome += f", {'in place of' if replacing else 'to add to'} the scenario's {had:,}"
    summary = [*table.summary, *reader.summary, f"{outcome}."]
    changed: dict[str, Any] = {kind: (*kept, *trips)}
    return Imported(replace(scenario, **changed), summary, table.warnings + reader.warnings)


class _Reader:
    def __init__(
        self, scenario: Scenario, table: Table, kind: str, places: Places, matching: Matching
    ) -> None:
        self._table, self._kind, self._places = table, kind, places
        self._drivers = {driver.id for driver in scenario.drivers}
        self._column = {key: column for column, key in enumerate(matching) if key}
        self.summary: list[str] = []
        self.warnings: list[str] = []
        self._faults: list[str] = []
        self._check_columns(matching)
        header = list(map(plain, table.headers))
        self._rows = [row for row in table.rows if list(map(plain, row[1])) != header]
        if repeats := len(table.rows) - len(self._rows):
            self.summary.append(f"Left out: the header again, in {counted(repeats, 'row')}.")
        self._times = Times(self._cells(lambda key: key in _CLOCKS))
        self._numbers = Numbers(
            self._cells(lambda k: k in _AMOUNTS or k.endswith(("minutes", "itude")))
        )
        if self._times.has_dates:
            self.summary.append("Times count from the midnight before the table's earliest date.")
        if self._times.are_minutes:
            self.summary.append("Times that are bare numbers were read as minutes after midnight.")

    def read(self, taken: set[str]) -> list[Any]:
        trips, rows = [], dict.fromkeys(taken, 0)
        for number, row in self._rows:
            self._number, self._row, faults = number, row, len(self._faults)
            if any(map(str.strip, self._row[len(self._table.headers) :])):
                self._faults.append(
                    f"row {self._number}: it has more cells than the header has; a comma inside a "
                    "value needs quotation marks around that value"
                )
                continue
            name = self._text("id") if "id" in self._column else _free_name(self._kind[0], rows)
            if not name:
                self._fault("id", "it is empty")
            elif name in rows:
                where = f"row {rows[name]}" if rows[name] else "the scenario"
                self._fault("id", f"{show(name)} is already in {where}")
            rows.setdefault(name, self._number)
            ends = self._place("origin"), self._place("destination")
            values = self._request() if self._kind == "requests" else self._driver()
            if len(self._faults) == faults:
                trips += self._built(name, ends, {k: v for k, v in values.items() if v is not None})
        if self._faults:
            count = counted(len(self._faults), "fault")
            raise InputError("\n".join([f"{count}, so nothing was imported:", *self._faults]))
        if not trips:
            raise InputError("there are no rows under the header")
        return trips

    def _check_columns(self, matching: Matching) -> None:
        table, found = self._table, self._column
        for key, last in found.items():
            if (first := matching.index(key)) != last:
                both = " and ".join(show(table.column_name(n)) for n in (first, last))
                raise InputError(
                    f"the columns {both} could each be the {key}; rename or unmatch one"
                )
        for end in ("origin", "destination"):
            if end not in found and not {f"{end} latitude", f"{end} longitude"} <= found.keys():
                headers = ", ".join(map(show, filter(None, table.headers[:12])))
                raise InputError(f"no column gives the {end}; the headers are {headers}")
        for column in (column for column, key in enumerate(matching) if key is None):
            if any(column < len(row) and row[column].strip() for _, row in table.rows):
                self.warnings.append(f"The column {show(table.column_name(column))} was not used.")

    def _cells(self, wanted: Callable[[str], bool]) -> list[str]:
        columns = [column for key, column in self._column.items() if wanted(key)]
        return [row[n].strip() for _, row in self._rows for n in columns if n < len(row)]

    def _text(self, key: str) -> str:
        column = self._column.get(key, len(self._row))
        return unguarded(self._row[column].strip()) if column < len(self._row) else ""

    def _fault(self, key: str, cause: object) -> None:
        column = show(self._table.column_name(self._column[key]))
        self._faults.append(f"row {self._number}, column {column}: {cause}")

    def _try(self, key: str, work: Callable[[], T]) -> T | None:
        try:
            if self._text(key) == UNWORKED:
                raise InputError("its formula has no saved value; open the file, and save it again")
            return work()
        except InputError as error:
            self._fault(key, error)
            return None

    def _value(self, key: str, parse: Callable[[str], T]) -> T | None:
        text = self._text(key)
        return None if text.lower() in _NOTHING else self._try(key, partial(parse, text))

    def _amount(self, key: str) -> float | None:
        return self._value(key, self._numbers.parse)

    def _duration(self, key: str) -> float | None:
        def parse(text: str) -> float:
            if ":" in text:
                return parse_clock(text)
            header = self._table.headers[self._column[key]].lower()
            unit: float = 60 if re.search(r"\b(h|hrs?|hours?)\b", header) else 1
            unit = 1 / 60 if re.search(r"\b(s|secs?|seconds?)\b", header) else unit
            return self._numbers.parse(re.sub(r"(?i)\s*min(ute)?s?\.?$", "", text)) * unit

        return self._value(key, parse)

    def _time(self, key: str, start: Time | None = None) -> Time | None:
        def parse(text: str) -> Time:
            header = self._table.headers[self._column[key]].lower()
            time = self._times.parse(text, in_minutes=bool(re.search(r"(\b|_)min", header)))
            time = after(time, start) if start else time
            if time.minutes > LAST_MINUTE:
                raise InputError(f"{show(text)} is too late; the clock ends after a week")
            return time

        return self._value(key, parse)

    def _place(self, end: str) -> str:
        text, north, east = self._text(end), f"{end} latitude", f"{end} longitude"
        position = self._text(north), self._text(east)
        if {north, east} <= self._column.keys() and (any(position) or not text):
            # Beside a position, a name that is not the map's is only an address.
            known = self._value(end, self._places.named)
            return known or self._try(north, partial(self._snap, north, *position)) or ""

        def find() -> str:
            if not text:
                raise InputError("it is empty")
            if node := self._places.named(text):
                return node
            if pair := re.fullmatch(r"\(?(-?\d+[.,]\d+)(?:[;,] *| +)(-?\d+[.,]\d+)\)?", text):
                return self._snap(end, pair[1], pair[2])
            raise self._places.missing(text)

        return self._try(end, find) or ""

    def _snap(self, key: str, *texts: str) -> str:
        latitude, longitude = (self._numbers.parse(t.rstrip("°"), is_small=True) for t in texts)
        node, km = self._places.nearest(latitude, longitude)
        if km > _FAR_KM:
            swapped = abs(longitude) <= 90 and self._places.nearest(longitude, latitude)[1] < km / 9
            self.warnings.append(
                f"Row {self._number}: the {key.split()[0]} is {km:,.1f} km from {node}, the "
                f"nearest place that a car can use.{' Are its two numbers swapped?' * swapped}"
            )
        return node

    def _request(self) -> dict[str, Any]:
        ready = self._time("earliest pickup")
        last = self._time("latest pickup", ready)
        opens, start = self._time("earliest dropoff"), ready or last
        if opens and start and not opens.is_dated and opens.minutes < start.minutes - DAY / 2:
            opens = self._time("earliest dropoff", start)
        due = self._time("latest dropoff", max(filter(None, (ready, opens)), default=None))
        if due and last and not (ready or opens) and due.minutes < last.minutes - DAY / 2:
            due = self._time("latest dropoff", last)
        driver = self._text("driver")
        if driver not in self._drivers and driver.lower() not in (*_NOTHING, "any driver"):
            self._fault("driver", f"no driver is called {show(driver)}; import the drivers first")
        return {
            "people": self._amount("people"),
            "pickup": _window(ready, last),
            "dropoff": _window(opens, due),
            "pickup_minutes": self._duration("pickup minutes"),
            "dropoff_minutes": self._duration("dropoff minutes"),
            "max_ride_minutes": self._duration("max ride minutes"),
            "taxi_cost": self._amount("taxi cost"),
            "driver": driver if driver in self._drivers else None,
        }

    def _driver(self) -> dict[str, Any]:
        depart, people = self._time("depart"), self._amount("people")
        arrive = self._time("arrive", depart)
        capacity, free = self._amount("capacity"), self._amount("free seats")
        return {
            "depart": depart and depart.minutes,
            "arrive": arrive and arrive.minutes,
            "people": people,
            "capacity": free + (people or 1) if capacity is None and free is not None else capacity,
            "max_trip_minutes": self._duration("max trip minutes"),
        }

    def _built(self, name: str, ends: tuple[str, str], values: dict[str, Any]) -> list[Any]:
        """Value by value, so that a broken rule is laid at its own column."""
        trip = (Request if self._kind == "requests" else Driver)(name, *ends)
        for attribute, value in values.items():
            try:
                trip = replace(trip, **{attribute: value})
            except InputError as error:
                key = attribute.replace("_", " ")
                key = key if key in self._column else "free seats" if key == "capacity" else ""
                if not key:
                    self._faults.append(f"row {self._number}: {error}")
                else:
                    self._fault(key, f"{show(self._text(key))} will not do; it must {error.rule}")
        return [trip]


def _window(start: Time | None, end: Time | None) -> tuple[float, float] | None:
    if not (start or end):
        return None
    return start.minutes if start else ANY_TIME[0], end.minutes if end else ANY_TIME[1]


def _free_name(prefix: str, taken: dict[str, int]) -> str:
    number = len(taken) + 1
    while f"{prefix}{number}" in taken:
        number += 1
    return f"{prefix}{number}"
