"""Reading a row's times onto the scenario's clock, with their AM or PM, day and zone."""

import datetime
import re
from dataclasses import replace
from typing import NamedTuple

from ....analysis.wording import listed
from ....model import LAST_MINUTE, InputError, format_clock, show
from ...cells import is_blank
from ..table import Table
from ..values.dates import DAY, date_in
from ..values.headers import Header, read_header
from ..values.time_zones import zone_in, zone_label
from ..values.times import NOON, Time, Times, TimeText
from .columns import DROPOFF_KEYS, TIME_KEYS
from .row import Findings, TripRow

_END_KEYS = (*DROPOFF_KEYS, "arrive", "work end")
_WILL_CALL = re.compile(r"(?i)will[- ]?call|w/?c|on call")
_SAY_PM = "if it is not, write PM in the cell or the header"
_DAWN = 5 * 60
_HALF_REACH = 6 * 60  # AM or PM holds for the row's other times that it brings so near.


class Bound(NamedTuple):
    """A time, and the key of the column that it is from."""

    key: str
    time: Time

    @property
    def minutes(self) -> float:
        return self.time.minutes

    def at(self, minutes: float) -> "Bound":
        return self._replace(time=self.time._replace(minutes=minutes))


class CellBounds(NamedTuple):
    """A cell's one `time`, or else the `start` and `end` of its range."""

    time: Bound | None = None
    start: Bound | None = None
    end: Bound | None = None


_NO_TIMES = CellBounds()


class RowTimes:
    """Reads the times of a table's rows, cell by cell, and puts each row's times in order."""

    def __init__(self, rows: list[TripRow], time_zone: str | None, findings: Findings) -> None:
        """`rows` are those of both roles, so that drivers and requests get the same first day."""
        self._findings = findings
        self._has_date_column = rows[0].has("date") or rows[0].has("end date")
        self._dates: dict[int, str | None] = {}  # by row; an empty cell has the date above it
        keys = [key for key in TIME_KEYS if rows[0].has(key)]
        self._headers = {key: _with_zone_of_date(rows[0], key) for key in keys}
        # Tables repeat their times, so each is read once, and kept with its warnings.
        self._cells: dict[tuple[str | None, ...], tuple[CellBounds, list[str]]] = {}
        self._pm_title = _pm_title(rows[0].table)
        date, cells = None, []
        for row in rows:
            if text := row.text("date"):
                date = date_in(text, or_number=True) or date
            self._dates[row.number] = date
            cells += [
                TimeText(self._text(row, key), self._header(row, key), self._date(row, key))
                for key in keys
                if not is_blank(row.text(key))
            ]
        headers = (rows[0].header(key) for key in ("date", "end date", *keys) if rows[0].has(key))
        day_first = next((each.day_first for each in headers if each.day_first is not None), None)
        self._times = Times([*dict.fromkeys(cells)], day_first, time_zone)
        self._report(time_zone)
        if keys and not self._times.zones:
            self._report_title_zones(rows[0].table)

    @property
    def has_several_dates(self) -> bool:
        """Whether the table's times are on more than one date."""
        return self._times.date_count > 1

    def _report(self, time_zone: str | None) -> None:
        times, findings = self._times, self._findings
        if times.date_count:
            first = times.dates.first
            is_sure = first and 1900 < first.year < 3000
            day = f", {first + datetime.timedelta(times.first_day)}" if first and is_sure else ""
            findings.summary.append(f"Times count from the start of the earliest date{day}.")
        if times.zones:
            findings.options.add("time_zone")
            zones = listed(times.zones)
            if time_zone:
                findings.summary.append(
                    f"Times in {zones} were moved to the time zone {time_zone}."
                )
            else:
                findings.warnings.append(
                    f"The times are in the time zone {zones}, and were taken as they are written. "
                    "If the map is in another, choose its time zone."
                )

    def _report_title_zones(self, table: Table) -> None:
        for title in table.titles:
            zone = read_header(f" {title}").zone
            if zone and (len(zone) > 2 or "time" in title.lower()):
                self._findings.warnings.append(
                    f"The title {show(title)} names the time zone {zone_label(zone)}, and the "
                    "times were taken as they are written. To move them, put it in their headers."
                )

    def _text(self, row: TripRow, key: str) -> str:
        """Return a time's cell, with the minute that the next column may hold."""
        text, beside = row.text(key), row.columns[key][0] + 1
        if beside in row.columns.get("minute", ()) and not is_blank(row.text(beside)):
            return f"{text}:{row.text(beside):0>2}"
        return text

    def _header(self, row: TripRow, key: str) -> Header:
        """Return a time's header, with the zone and the AM or PM that other columns may hold."""
        header, own = self._headers[key], row.columns[key][0]
        if row.has("time zone") and (zone := zone_in(row.text("time zone"))):
            header = replace(header, zone=zone)
        if not (halves := row.columns.get("am or pm")):
            return header
        others = [row.columns[each][0] for each in self._headers]
        for column in halves:
            is_beside = own < column and not any(own < other < column for other in others)
            half = row.text(column).lower().replace(".", "")
            if (is_beside or (len(halves) == 1 and column < min(others))) and half in ("am", "pm"):
                return replace(header, half=half)
        return header

    def _date(self, row: TripRow, key: str) -> str | None:
        end = row.text("end date") if key in _END_KEYS else ""
        return (end and date_in(end, or_number=True)) or self._dates[row.number]

    def cell(self, row: TripRow, key: str) -> CellBounds:
        """Return the times in a cell, each on its own day. There are none after a fault."""
        if not row.has(key):
            return _NO_TIMES
        if row.text("time zone") and not zone_in(row.text("time zone")):
            row.warn("time zone", "is no time zone that is known, and was not used")
        header, whole = self._header(row, key), self._text(row, key)
        if known := self._cells.get((key, whole, header.half, header.zone)):
            for ending in known[1]:
                row.warn(key, ending)
            return known[0]
        endings: list[str] = []

        def warn(ending: str) -> None:
            endings.append(ending)
            row.warn(key, ending)

        def parse(text: str) -> CellBounds:
            if _WILL_CALL.fullmatch(text):
                warn("gives no time, so any time will do")
                return CellBounds()
            cell = self._times.split(whole, warn)
            is_range = cell.start is not None and cell.end is not None
            time, start, end = (
                stamp and Bound(key, self._times.time(stamp, header, warn, in_range=is_range))
                for stamp in cell[:3]
            )
            if time and cell.margin is not None:
                low, high = max(time.minutes - cell.margin, 0), time.minutes + cell.margin
                return CellBounds(None, time.at(low), time.at(high))
            if start and end and key in ("appointment", "arrive", "work start"):
                start, end = self.with_halves(row, [start, end])
            return CellBounds(time, start, end)

        if bounds := row.value(key, parse):
            self._cells[key, whole, header.half, header.zone] = bounds, endings
        return bounds or _NO_TIMES

    def with_halves(self, row: TripRow, bounds: list[Bound | None]) -> list[Bound | None]:
        """Give AM or PM to the times that lack it: 5:00 to 5:30 PM is half an hour."""
        marked = [(n, each) for n, each in enumerate(bounds) if each and each.time.has_half]
        result = list(bounds)
        for n, bound in enumerate(bounds):
            if not (bound and bound.time.lacks_half):
                continue
            if not marked:
                if bound.minutes < NOON:
                    self._warn_of_am(row, bound)
                continue
            position, anchor = min(marked, key=lambda each: abs(each[0] - n))
            sign = 1 if n > position else -1
            gap, minutes = min(
                (sign * (each - anchor.minutes) % DAY, each)
                for each in (bound.minutes % NOON, bound.minutes % NOON + NOON)
            )
            if gap <= _HALF_REACH and minutes != bound.minutes:
                result[n] = bound._replace(
                    time=bound.time._replace(minutes=minutes, lacks_half=False)
                )
                if anchor.key != bound.key:
                    row.warn(
                        bound.key, "has no AM or PM, and was read as the row's other time suggests"
                    )
        return result

    def _warn_of_am(self, row: TripRow, bound: Bound) -> None:
        """Note a time without AM or PM, if there is cause to think that it could be PM."""
        is_padded, times = row.text(bound.key).startswith("0"), self._times
        is_typed = not is_padded or row.table.sheet is not None  # A time cell is always padded.
        if times.has_pm and not is_padded:
            row.warn(bound.key, "has no AM or PM, as other times have, and was read as AM")
        elif times.has_afternoon or bound.time.day is not None:
            return
        elif self._pm_title:
            row.warn(bound.key, f"was read as AM despite {show(self._pm_title)}; {_SAY_PM}")
        elif is_typed and bound.minutes < _DAWN:
            row.warn(bound.key, f"was read as AM, in the night; {_SAY_PM}")

    def in_order(self, row: TripRow, bounds: list[Bound | None]) -> list[Bound | None]:
        """Put the four times of a trip on the scenario's clock, each after those before it."""
        ready, last, first, due = self.on_days(row, self.with_halves(row, bounds))
        last = self._after(row, last, ready)
        start = ready or last
        if first and start and first.time.day is None and first.minutes < start.minutes - NOON:
            first = self._after(row, first, start)
        starts = [each for each in (ready, first) if each]
        due = self._after(row, due, max(starts, key=lambda each: each.minutes, default=None))
        if due and last and not starts and due.minutes < last.minutes - NOON:
            due = self._after(row, due, last)
        ordered = [ready, last, first, due]
        for n, bound in enumerate(ordered):
            if bound and not 0 <= bound.minutes <= LAST_MINUTE:
                row.fault(
                    bound.key,
                    f"{show(row.text(bound.key))} is too late; the clock ends after a week",
                )
                ordered[n] = None
        return ordered

    def on_days(self, row: TripRow, bounds: list[Bound | None]) -> list[Bound | None]:
        """Add each time's day, and move it to the map's time zone."""
        if not (self._times.date_count or self._times.zones or self._has_date_column):
            return bounds
        row_day = (
            self._day(row, "date")
            if any(each and each.time.day is None for each in bounds)
            else None
        )
        dated = [(n, b) for n, b in enumerate(bounds) if b and b.time.day is not None]
        result = list(bounds)
        for n, bound in enumerate(bounds):
            if bound is None:
                continue
            time = bound.time
            if time.day is None and bound.key in _END_KEYS:
                time = time._replace(day=self._day(row, "end date"))
            day = time.day if time.day is not None else row_day
            if day is None and dated:
                position, anchor = dated[0]
                is_eve = n < position and time.minutes > anchor.minutes + NOON
                day = max((anchor.time.day or 0) - is_eve, 0)
            shift = row.attempt(bound.key, lambda t=time, d=day: self._times.zone_shift(t, d))  # type: ignore[misc]
            minutes = time.minutes + (shift or 0) + ((day or 0) - self._times.first_day) * DAY
            seconds = round(minutes * 60, 3)
            minutes = int(seconds // 60) if seconds % 60 == 0 else minutes
            result[n] = Bound(bound.key, time._replace(minutes=minutes))
        return result

    def _day(self, row: TripRow, key: str) -> int | None:
        def parse(text: str) -> int:
            if not (date := date_in(text, or_number=True)):
                raise InputError(f"{show(text)} is not a date; write it as 2030-01-31")
            return self._times.dates.day(date)

        above = self._dates[row.number]
        if key == "date" and row.has(key) and self.has_several_dates and is_blank(row.text(key)):
            row.warn(key, f"was read as the {'date above it' if above else 'earliest date'}")
            return row.attempt(key, lambda: parse(above)) if above else None
        return row.value(key, parse)

    def _after(self, row: TripRow, bound: Bound | None, start: Bound | None) -> Bound | None:
        """A time before its start lies on the next day, unless that looks like a slip."""
        if not (bound and start) or bound.minutes >= start.minutes:
            return bound
        ends, starts = format_clock(bound.minutes), format_clock(start.minutes)
        length = (bound.minutes - start.minutes) % DAY
        if bound.time.day is not None:
            row.fault(bound.key, f"{ends} is before {starts}, when it starts")
        elif length <= NOON:
            return bound.at(bound.minutes + DAY * -((bound.minutes - start.minutes) // DAY))
        elif _passes_noon(row, bound, start, length - NOON):
            row.warn(bound.key, "was read as ending after noon")
            return bound.at(start.minutes + length - NOON)
        else:
            row.fault(
                bound.key,
                f"{ends} is before {starts}; over midnight it would last {length / 60:.3g} hours, "
                "which is likely a slip",
            )
        return None


def _with_zone_of_date(row: TripRow, key: str) -> Header:
    header = row.header(key)
    if header.zone or not row.has("date"):
        return header
    return replace(header, zone=row.header("date").zone)


def _pm_title(table: Table) -> str | None:
    """Return the title or sheet name that speaks of the afternoon, if one does."""
    texts = (*table.titles, table.sheet or "")
    pattern = re.compile(r"(?i)(?<!\d)(?<!\d )\b(?:p\.?m\b|afternoon|evening)")
    return next(filter(pattern.search, texts), None)


def _passes_noon(row: TripRow, end: Bound, start: Bound, length: float) -> bool:
    """Tell whether two times such as 12:30 and 1:00 are on a twelve-hour clock."""
    is_padded = re.search(r"(?<![\d:.])0\d[:.]", row.text(end.key))
    is_around_noon = 9 * 60 <= start.minutes % DAY < NOON + 60 and length <= 4 * 60
    return end.time.lacks_half and is_around_noon and not is_padded
