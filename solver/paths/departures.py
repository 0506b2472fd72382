"""The departure times at which it is worth searching for a leg's paths."""

from collections.abc import Sequence
from math import inf

from ..model import Driver, Period
from ..model.periods import DAY
from .road_map import FASTEST, Path
from .road_states import RoadStates
from .timed_map import TimedMap

_MOST_DEPARTURES = 200


def departures_around_changes(
    states: RoadStates, first: float, last: float, minutes: float, parts: int
) -> list[float]:
    """Return rising departures from `first` to `last`, for a drive of about so many minutes.

    They are the two ends, and those that meet a change after each of so many `parts` of the drive.
    """
    last = min(last, first + DAY)
    changes = states.changes_between(first, last + minutes)
    times = {change - minutes * part / parts for change in changes for part in range(parts + 1)}
    return sorted({first, last, *(time for time in times if first < time < last)})


def spread(times: Sequence[float], most: int) -> list[float]:
    """Return at most so many of these times, evenly chosen, with the first and the last."""
    if len(times) <= most:
        return list(times)
    return [times[round(index * (len(times) - 1) / (most - 1))] for index in range(most)]


def allowed_minutes(driver: Driver, leaves: float) -> float:
    """Return the longest that a driver's trip may take, if it begins at this time."""
    return min(driver.hours[1] - leaves, driver.allowed_minutes)


def fastest_lone_trip(
    timed_map: TimedMap, periods: Sequence[Period], driver: Driver
) -> tuple[float, Path] | None:
    """Return the departure and path that leave a lone driver the most time, even if too little.

    None means that no road was open at any of the departures that were tried.
    """
    (first, last), states = driver.hours, timed_map.states
    ends = (end for period in periods for end in (period.from_minute, period.to_minute))
    times = sorted(
        {first, *(time for end in ends if (time := first + (end - first) % DAY) <= last)}
    )
    if states.bars_vary or driver.max_trip_minutes is not None:
        parts = 32 if timed_map.is_small else 4
        minutes = min(driver.allowed_minutes, DAY / 8)
        more = departures_around_changes(states, first, last, minutes, parts)
        times += spread(more, _MOST_DEPARTURES if timed_map.is_small else 3 * parts)
    best, most = None, -inf
    for leaves in times:
        path = timed_map.path(driver.origin, driver.destination, driver.people, FASTEST, leaves)
        if path and (spare := allowed_minutes(driver, leaves) - path.minutes) > most + 1e-9:
            best, most = (leaves, path), spare
    return best
