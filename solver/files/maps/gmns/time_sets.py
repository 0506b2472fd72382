"""The days and hours of the rows in GMNS's time-of-day tables."""

import re
from collections import Counter
from contextlib import suppress

from ....model import DAY, InputError, Period, check_periods, hours_between, parse_clock, show
from ..link_table import LinkTable, whole_number_text
from ..times_of_day import WEEKDAYS, hours_on
from .tables import GmnsFolder, ids_in

# Eight digits stand for Sunday to Saturday and holidays. The start and the end follow.
_TIME_DAY = re.compile(r"([01]{7})[01]_(\d\d?:?\d\d)_(\d\d?:?\d\d)")
_NONE = re.compile(r"-*")


class TimeSets:
    """Reads `time_day` and `timeday_id` as hours of one weekday, Monday being 0."""

    def __init__(self, folder: GmnsFolder, weekday: int) -> None:
        self._weekday, self._sets = weekday, dict[str, tuple[list[int], Period]]()
        self._unread: dict[str, str] = {}  # the first cause, by table
        self._unread_rows = Counter[str]()
        table = folder.table("time_set_definitions")
        flags = zip(*map(table.flags, WEEKDAYS), strict=True)
        columns = ids_in(table, "id"), table.texts("start"), table.texts("end"), flags
        exact = zip(table.numbers("from minute"), table.numbers("to minute"), strict=True)
        for position, (name, start, end, days) in enumerate(zip(*columns, strict=True)):
            with table.at(position):
                if days.count(None) == len(days):
                    raise InputError("it names no weekday")
                if name in self._sets:
                    raise InputError(f"timeday_id {show(name)} is there twice")
                hours = _exactly(_hours(start, end, name), *next(exact))
                self._sets[name] = [day for day, flag in enumerate(days) if flag], hours

    def as_periods(self) -> list[Period]:
        """Return the sets as they stand if each is for every day and none overlap, or else none."""
        periods = [hours for days, hours in self._sets.values() if len(days) == 7]
        with suppress(InputError):
            check_periods(periods)
            return periods
        return []

    def of_rows(self, table: LinkTable, name: str) -> list[list[Period]]:
        """Return each row's hours on the weekday. One that cannot be read has none."""
        known: dict[tuple[str, str], list[Period]] = {}
        found = []
        pairs = zip(table.texts("time day"), ids_in(table, "time set"), strict=True)
        for position, pair in enumerate(pairs):
            try:
                if pair not in known:
                    known[pair] = hours_on(self._weekday, *self._days_and_hours(*pair))
                found.append(known[pair])
            except InputError as error:
                self.note_unread(name, table.error(position, error))
                found.append([])
        return found

    def note_unread(self, name: str, error: InputError) -> None:
        """Count a row of the table with this name as not read."""
        self._unread.setdefault(name, str(error))
        self._unread_rows[name] += 1

    def warnings(self) -> list[str]:
        """Return a warning for each table with rows that could not be read."""
        return [
            f"Rows of {name}.csv that were not read: {self._unread_rows[name]:,}. The first is "
            f"{cause.removeprefix(f'{name}.csv, ')}."
            for name, cause in self._unread.items()
        ]

    def _days_and_hours(self, time_day: str, time_set: str) -> tuple[list[int], Period]:
        if found := _TIME_DAY.fullmatch(time_day):
            days = [(n - 1) % 7 for n, digit in enumerate(found[1]) if digit == "1"]
            return days, _hours(found[2], found[3])
        if not _NONE.fullmatch(time_day) or _NONE.fullmatch(time_set):
            raise InputError(f"time_day is {show(time_day)}; it must read as 01111100_0700_0930")
        for name in (time_set, whole_number_text(time_set)):
            if name in self._sets:
                return self._sets[name]
        raise InputError(f"timeday_id is {show(time_set)}; it must be in time_set_definitions.csv")


def _hours(start: str, end: str, name: str | None = None) -> Period:
    first, last = parse_clock(start), parse_clock(end)
    if max(first, last) > 2 * DAY:
        raise InputError(f"{show(start)} to {show(end)} are no hours of a day")
    return hours_between(first, DAY if DAY - 1 <= last < DAY else last, name)


def _exactly(hours: Period, start: float | None, end: float | None) -> Period:
    """Return the minutes in our own extra columns, unless GMNS's have been edited since."""
    if start is None or end is None:
        return hours
    is_same = abs(start - hours.from_minute) < 1 / 60 and abs(end - hours.to_minute) <= 1
    return Period(hours.id, start, end) if is_same else hours
