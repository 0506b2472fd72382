"""Clock times as spreadsheets hold them: alone, with a date, or as a bare number."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...model import LAST_MINUTE, InputError, format_clock, parse_clock, show

DAY = 1440

_DATED = re.compile(
    r"(?:[a-z]{3,9},? )?(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[- ][a-z]{3,9}[- ,]+\d{2,4}"
    r"|[a-z]{3,9} \d{1,2},? \d{4})(?:t|,? +)(\d.*?) ?(z|utc|[-+]\d\d:?\d\d)?"
)
_BARE = re.compile(r"\d+(?:[.,]\d+)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_SPREADSHEET_DAY_0 = datetime.date(1899, 12, 30).toordinal()


class Time(NamedTuple):
    minutes: float
    is_dated: bool = False


def _tidied(text: str) -> str:
    return re.sub(r"\s+", " ", text.lower())


def _day(text: str, day_first: bool) -> int | None:
    parts = re.findall(r"\d+|[a-z]{3}(?=[a-z]*)", re.sub(r"([a-z]{3})[a-z]*", r"\1", text))
    with suppress(ValueError):
        if len(parts[0]) == 4:
            year, month, day = parts
        elif parts[1].isalpha() or (day_first and not parts[0].isalpha()):
            day, month, year = parts
        else:
            month, day, year = parts
        number = _MONTHS.index(month) + 1 if month.isalpha() else int(month)
        return datetime.date(int(year) + 2000 * (len(year) < 3), number, int(day)).toordinal()
    return None


class Times:
    """A table's times are read together: the earliest date is the first day of the clock."""

    def __init__(self, cells: Sequence[str]) -> None:
        tidy = list(map(_tidied, cells))
        dated = [match for cell in tidy if (match := _DATED.fullmatch(cell))]
        self._zones = {match[3] for match in dated}
        bare = [cell for cell in tidy if _BARE.fullmatch(cell)]
        serials = {
            int(float(c.replace(",", "."))) for c in bare if re.fullmatch(r"\d{5}[.,]\d+", c)
        }
        self._readings: list[
            dict[str, int]
        ] = []  # each date's day, with the day or the month first
        for day_first in (True, False):
            days = {match[1]: _day(match[1], day_first) for match in dated}
            known = {text: day for text, day in days.items() if day is not None}
            known |= {str(serial): serial + _SPREADSHEET_DAY_0 for serial in serials}
            first = min(known.values(), default=0)
            self._readings.append({text: day - first for text, day in known.items()})

        def rank(reading: dict[str, int]) -> tuple[int, bool]:
            return len(reading), max(reading.values(), default=0) * DAY < LAST_MINUTE

        self._readings = [r for r in self._readings if rank(r) == max(map(rank, self._readings))]
        whole = [cell for cell in bare if cell.isdigit()]
        self.are_minutes = any(int(cell[-2:]) >= 60 for cell in whole)
        self._are_digits = any(len(cell) == 4 and cell[0] == "0" for cell in whole)
        self.has_dates = bool(dated or serials)

    def parse(self, text: str, *, in_minutes: bool = False) -> Time:
        """`in_minutes` says that the column's header names that unit."""
        tidy = _tidied(text)
        if dated := _DATED.fullmatch(tidy):
            if len(self._zones) > 1:
                raise InputError(f"{show(text)} is in another time zone than other times here")
            return self._on(dated[1], _clock(dated[2]), text)
        if not _BARE.fullmatch(tidy):
            return Time(_clock(tidy))
        number = float(tidy.replace(",", "."))
        if in_minutes:
            return Time(int(number) if number.is_integer() else number)
        if re.fullmatch(r"\d{5}[.,]\d+", tidy):
            return self._on(tidy[:5], _from_days(number % 1), text)
        if re.fullmatch(r"[01][.,]\d{3,}", tidy):  # a time cell that has lost its format
            return Time(_from_days(number))
        if self.are_minutes != self._are_digits and tidy.isdigit():
            return Time(int(tidy) if self.are_minutes else parse_clock(tidy.zfill(4)))
        if re.fullmatch(r"0\d[.][0-5]\d", tidy):
            return Time(parse_clock(tidy))
        raise InputError(f"{show(text)} could be a clock time, hours or minutes; write it as 07:05")

    def _on(self, date: str, minutes: float, text: str) -> Time:
        days = {reading.get(date) for reading in self._readings}
        if len(days) > 1:
            raise InputError(
                f"{show(text)} could have the day or the month first; write 2030-01-31"
            )
        if (day := days.pop()) is None:
            raise InputError(f"{show(text)} has no such date")
        if day * DAY + minutes > LAST_MINUTE:
            raise InputError(
                f"{show(text)} is {day:,} days after the earliest date; a week is the limit"
            )
        return Time(day * DAY + minutes, is_dated=True)


def _clock(text: str) -> float:
    return parse_clock(
        re.sub(r"(?<=:\d\d:\d\d)[.,]\d+| ?(uhr|hrs?|h)$", "", text).replace(". m", ".m")
    )


def _from_days(days: float) -> float:
    seconds = round(days * DAY * 60)
    return seconds // 60 if seconds % 60 == 0 else seconds / 60


def after(time: Time, start: Time) -> Time:
    """A time that is before its start lies on the next day, unless that looks like a slip."""
    if time.minutes >= start.minutes:
        return time
    ends, starts = format_clock(time.minutes), format_clock(start.minutes)
    if time.is_dated:
        raise InputError(f"{ends} is before {starts}, when it starts")
    later = time.minutes + start.minutes // DAY * DAY
    later += DAY * (later < start.minutes)
    if later - start.minutes > DAY / 2:
        raise InputError(
            f"{ends} is before {starts}; over midnight it would last "
            f"{(later - start.minutes) / 60:.3g} hours, which is likely a slip"
        )
    return Time(later)
