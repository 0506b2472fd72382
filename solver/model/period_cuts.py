"""Cutting hours that may overlap into periods that do not."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from .clock import format_clock, parse_clock
from .commuting import unused_name
from .conditions import with_period_ids
from .periods import DAY, MOST_PERIODS, Period, period_at
from .scenario import Scenario
from .validation import InputError, show

# The peaks of a map that does not give its own.
USUAL_PEAKS = (Period("Morning peak", 420, 540), Period("Evening peak", 960, 1080))


def hours_between(start: float, end: float, name: str | None = None) -> Period:
    """Return the period from one time of day to the next such `end`. Equal times make a whole day.

    Without a `name` it is called by its hours, as in "07:00-09:00".
    """
    start %= DAY
    end = start + ((end - start) % DAY or DAY)
    hours = (format_clock(time if time <= DAY else time - DAY, exact=True) for time in (start, end))
    return Period(name or "-".join(hours), start, end)


def parse_hours(text: str) -> list[Period]:
    """Read hours such as "7:00-9:00, 16:00-18:30". Each may have a name, as in "AM=7:00-9:00"."""
    periods = []
    for entry in filter(str.strip, text.replace(";", ",").split(",")):
        name, _, hours = entry.rpartition("=")
        times = hours.replace("–", "-").replace(" to ", "-").split("-")
        if len(times) != 2:
            raise InputError(f"{show(entry.strip())} is no range of hours; write it as 07:00-09:00")
        start, end = map(parse_clock, times)
        if start == end:
            raise InputError(f"{show(entry.strip())} ends as it begins")
        if "p" in times[1].lower() and "m" not in times[0].lower() and start + DAY / 2 < end:
            start += DAY // 2  # as in 4-6 pm
        periods.append(hours_between(start, end, name.strip()))
    return periods


def cut_periods(hours: Iterable[Period]) -> list[Period]:
    """Return the fewest periods such that each of these hours is made of whole ones.

    Hours that need no cut keep their name. A piece is called by its own hours. There may be more
    pieces than a scenario can hold.
    """
    spans: dict[tuple[float, float], Period] = {}
    for each in hours:
        spans.setdefault((each.from_minute, each.to_minute), each)
    ends = {end % DAY for span, each in spans.items() if each.minutes < DAY for end in span}
    cuts = sorted(ends) or [start for start, _ in spans][:1]
    pieces, names = [], set[str]()
    for start, end in zip(cuts, [*cuts[1:], *cuts[:1]], strict=True):
        piece = hours_between(start, end)
        if period_at(list(spans.values()), start):
            piece = spans.get((piece.from_minute, piece.to_minute), piece)
            pieces.append(replace(piece, id=unused_name(piece.id, names)))
            names.add(pieces[-1].id)
    return pieces


def with_hours(scenario: Scenario, hours: Sequence[Period]) -> Scenario:
    """Return the same roads, with periods such that each of these hours is made of whole ones."""
    periods = cut_periods([*scenario.periods, *hours])
    if len(periods) > MOST_PERIODS:
        raise InputError(
            f"these hours cut the day into {len(periods):,} periods; the limit is {MOST_PERIODS}"
        )
    if {*periods} == {*scenario.periods}:
        return scenario
    olds = ((new, period_at(scenario.periods, new.from_minute)) for new in periods)
    sources = {new.id: old.id for new, old in olds if old}
    edges = tuple(with_period_ids(edge, sources) for edge in scenario.edges)
    return replace(scenario, periods=tuple(periods), edges=edges)


def periods_within(periods: Sequence[Period], hours: Sequence[Period]) -> list[str]:
    """Return the ids of the periods that begin within any of these hours."""
    return [each.id for each in periods if period_at(hours, each.from_minute)]
