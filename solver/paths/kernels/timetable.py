"""Driving when the pace follows the clock (Ichoua, Gendreau and Potvin, 2003).

A *road state* is the whole map as it is in a period, or between periods. A *row* says what one arc
takes in each of them, with a given load. A row r of zero or more has its state s in
crossings[r + s]. A negative row is the same all day, and is crossings[~r].
"""

from math import floor, inf
from typing import NamedTuple

from ...jit.arrays import ZERO, Array, record
from ...jit.decorators import inlined, kernel
from ...jit.indexing import unsigned
from ...jit.references import by_reference

DAY = 1440.0
CHANGE_MARGIN = 1e-6  # A time within so many minutes before a change counts as after it.
_END_OF_TIME = 10 * DAY  # No window is so late, so the pace need not follow the clock beyond it.

# The toll is settled on entry, and is infinite where the car is barred. The km add up as the car
# advances, like the minutes.
CROSSING = record(minutes="f8", km="f8", toll="f8")


@by_reference
class Timetable(NamedTuple):
    """The road state at each time of day: states[k] holds from changes[k] until changes[k + 1].

    The changes rise, from the last one of the day before to the first one of the day after.
    """

    changes: Array
    states: Array


@inlined
def state_at(timetable: Timetable, time: float) -> tuple[int, float, float]:
    """Return the road state at a time, when it began, and when it ends."""
    changes, now = timetable.changes, time + CHANGE_MARGIN
    midnight = DAY * floor(now / DAY)
    low, high = 0, len(changes) - 1
    while high - low > 1:
        middle = (low + high) >> 1
        if midnight + changes[unsigned(middle)] <= now:
            low = middle
        else:
            high = middle
    return (
        timetable.states[unsigned(low)],
        midnight + changes[unsigned(low)],
        midnight + changes[unsigned(high)],
    )


@inlined
def cross(
    timetable: Timetable, crossings: Array, row: int, time: float, state: int, until: float
) -> tuple[float, float, float]:
    """Return the time at an arc's end, its km and its toll. `state` holds from entry to `until`."""
    now = crossings[unsigned(~row if row < 0 else row + state)]
    left, km, toll = 1.0, 0.0, now.toll
    while row >= 0 and time + left * now.minutes > until and time < _END_OF_TIME:
        share = (until - time) / now.minutes
        left, km, time = left - share, km + share * now.km, until
        state, _, until = state_at(timetable, time)
        now = crossings[unsigned(row + state)]
    return time + left * now.minutes, km + left * now.km, toll


@inlined
def drive(
    timetable: Timetable, crossings: Array, rows: Array, first: int, end: int, time: float
) -> tuple[float, float, float]:
    """Return the arrival, km and toll of leaving at `time` over rows[first:end]."""
    km = toll = 0.0
    state, until = 0, -inf
    for index in range(first, end):
        if time + CHANGE_MARGIN >= until:
            state, _, until = state_at(timetable, time)
        time, arc_km, fee = cross(timetable, crossings, rows[unsigned(index)], time, state, until)
        km, toll = km + arc_km, toll + fee
    return time, km, toll


@kernel
def drive_rows(
    timetable: Timetable, crossings: Array, rows: Array, time: float
) -> tuple[float, float, float]:
    """Do as `drive` over all these rows, for a caller in Python."""
    return drive(timetable, crossings, rows, ZERO, len(rows), time)


@inlined
def latest_departure(
    timetable: Timetable, crossings: Array, rows: Array, first: int, end: int, time: float
) -> float:
    """Return when to leave over rows[first:end] so as to arrive at `time`, bars aside."""
    state, since = 0, inf
    for index in range(end - 1, first - 1, -1):
        row, left = rows[unsigned(index)], 1.0
        if row < 0:
            time -= crossings[unsigned(~row)].minutes
            continue
        if time + CHANGE_MARGIN < since:
            state, since, _ = state_at(timetable, time)
        minutes = crossings[unsigned(row + state)].minutes
        while time - left * minutes + CHANGE_MARGIN < since and time >= 0:
            if time > since:
                left, time = left - (time - since) / minutes, since
            state, since, _ = state_at(timetable, since - 2 * CHANGE_MARGIN)
            minutes = crossings[unsigned(row + state)].minutes
        time -= left * minutes
    return time
