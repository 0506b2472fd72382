"""Builds the edits that change the periods, or a road's time in some of them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver import Edge, InputError
from solver.analysis import listed
from solver.model import (
    USUAL_PEAKS,
    Period,
    TimeOfDay,
    check_periods,
    edit_during,
    period_at,
    with_period_ids,
)

from .document import Change, Document

_MORNING, _EVENING = USUAL_PEAKS
USUAL_PERIODS = _MORNING, Period("Midday", _MORNING.to_minute, _EVENING.from_minute), _EVENING


def period_changes(
    document: Document, periods: Sequence[Period], sources: Mapping[str, str]
) -> list[Change]:
    """Replace the periods. `sources` maps the id of each that is kept to the id that it had.

    The roads' values follow a period that is renamed, and go with one that is removed.
    """
    settings = document.settings
    roads = ((edge, with_period_ids(edge, sources)) for edge in document.items("edge"))
    return [
        Change(settings, replace(settings, periods=tuple(periods))),
        *(Change(old, new) for old, new in roads if new is not old),
    ]


def slower_changes(
    edges: Iterable[Edge], periods: Sequence[Period], times: Collection[TimeOfDay], percent: float
) -> list[Change]:
    """Make roads take so much longer at these times than between periods. Lanes keep their time."""

    def slower(edge: Edge) -> Edge:
        minutes = round(edge.minutes * (1 + percent / 100), 6)
        return edit_during(edge, periods, times, lambda road: replace(road, minutes=minutes))

    return [Change(edge, slower(edge)) for edge in edges]


class PeriodMatch(NamedTuple):
    """How the periods of pasted roads fit those of a scenario."""

    periods: tuple[Period, ...]  # the scenario's, with any that are added
    sources: dict[str, str]  # for some of those, the copied period whose values it takes
    note: str  # what the planner could not take for granted


def match_periods(copied: Sequence[Period], own: Sequence[Period]) -> PeriodMatch:
    """Match copied periods to a scenario's own.

    One is matched by its name, or else added if its hours are free. Otherwise its values go to
    each period whose middle lies in it.
    """
    periods, names = list(own), {period.id for period in own}
    sources = {period.id: period.id for period in copied if period.id in names}
    others = [period for period in copied if period.id not in names]
    for period in own:
        if source := period_at(others, period.from_minute + period.minutes / 2):
            sources.setdefault(period.id, source.id)
    added, lost = [], []
    for period in (each for each in others if each.id not in sources.values()):
        try:
            check_periods([*periods, period])
        except InputError:
            lost.append(period.id)
        else:
            periods.append(period)
            added.append(period.id)
    moved = [f"{old} as {new}" for new, old in sources.items() if new != old]
    notes = (
        (lost, "No period here fits {}, so the values for it were left out."),
        (moved, "Pasted {}."),
        (added, "Added to the periods: {}."),
    )
    note = " ".join(words.format(listed(each)) for each, words in notes if each)
    return PeriodMatch(tuple(periods), sources | {name: name for name in added}, note)
