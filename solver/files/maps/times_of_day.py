"""What the readers of rules for certain hours share: one weekday's hours, as periods."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from ...analysis.wording import counted, listed
from ...model import (
    DAY,
    MOST_PERIODS,
    Conditions,
    Edge,
    Period,
    cut_periods,
    hours_between,
)

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

_STEPS = (5, 10, 15, 30)  # The last always fits, as a day has 48 half hours.


def hours_on(weekday: int, days: Collection[int], hours: Period) -> list[Period]:
    """Return what falls on a weekday, of hours that begin on each of `days`. Monday is 0."""
    begins, runs_on = weekday in days, (weekday - 1) % 7 in days and hours.to_minute > DAY
    if begins and (runs_on or hours.to_minute <= DAY):
        return [hours]
    if begins:
        return [hours_between(hours.from_minute, DAY)]
    return [hours_between(0, hours.to_minute)] if runs_on else []


def rounded_hours(hours: Iterable[Period], step: float) -> list[Period]:
    """Return the hours with their ends at the nearest `step` minutes, less any that vanish."""
    ends = ((round(h.from_minute / step) * step, round(h.to_minute / step) * step) for h in hours)
    return [hours_between(start, end) for start, end in ends if start < end]


def periods_for(hours: Collection[Period]) -> tuple[list[Period], list[str]]:
    """Cut hours into periods that a scenario can hold. Warn if they had to be rounded."""
    exact = cut_periods(hours)
    if len(exact) <= MOST_PERIODS:
        return exact, []
    periods, step = next(
        (cut, step)
        for step in _STEPS
        if len(cut := cut_periods(rounded_hours(hours, step))) <= MOST_PERIODS
    )
    return periods, [
        f"The rules' hours cut the day into {len(exact):,} periods, and the limit is "
        f"{MOST_PERIODS}. So they were rounded to the nearest {step} minutes, and a rule that is "
        "shorter than that may be lost."
    ]


def middle(period: Period) -> float:
    """Return the time of day at which a period is half over."""
    return (period.from_minute + period.minutes / 2) % DAY


def differences(edge: Edge, during: Mapping[str, Edge]) -> dict[str, Conditions]:
    """Return a road's `by_period`, given the road as it is `during` some periods."""
    found = {
        name: Conditions(
            minutes=None if road.minutes == edge.minutes else road.minutes,
            hov=None if road.hov == edge.hov else road.hov or False,
            toll=None if road.toll == edge.toll else road.toll or False,
        )
        for name, road in during.items()
    }
    return {name: each for name, each in found.items() if each != Conditions()}


def periods_in_use(periods: Sequence[Period], edges: Iterable[Edge]) -> list[Period]:
    """Return the periods in which some road differs."""
    used = {name for edge in edges if edge.by_period for name in edge.by_period}
    return [period for period in periods if period.id in used]


def periods_summary(periods: Sequence[Period], edges: Iterable[Edge]) -> str:
    """Return a sentence that says how many roads vary, and in which periods."""
    count = sum(bool(edge.by_period) for edge in edges)
    return (
        f"By time of day: {counted(count, 'road')}, in {counted(len(periods), 'period')} "
        f"({listed([period.id for period in periods], 6)})."
    )


def weekday_summary(weekday: int) -> str:
    """Return the sentence that says for which day the rules were read."""
    return (
        f"Rules for certain hours are those of a {WEEKDAYS[weekday].capitalize()} that is no "
        "holiday (--weekday)."
    )
