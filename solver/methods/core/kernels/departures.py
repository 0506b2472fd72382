"""Dynamic programming over a stop order: when to leave each stop, and by which path.

A pickup is best made as late as the departure allows, and a drop-off at once, so departures are all
that there is to choose. The cost is piecewise linear in them. So each run of legs without a wait is
best placed where it meets a window's end or a change on the roads. A backward pass lists those
*candidate* departures, and a forward pass extends labels over them. docs/periods.md has the limits.
"""

from math import ceil, inf
from typing import Any, NamedTuple

from ....jit.arrays import NONE, TOLERANCE, ZERO, Array, record
from ....jit.decorators import inlined, kernel, subroutine
from ....jit.indexing import unsigned
from ....jit.references import by_reference
from ....model.objective import Prices
from ....paths.kernels.timetable import DAY, Timetable, drive, latest_departure, state_at
from .constants import DROPOFF, END, PICKUP, START

TIMED_VISIT = record(
    kind="i8",
    earliest="f8",
    latest="f8",
    kerb_minutes="f8",
    limit="f8",  # on a start or a pickup: the most minutes until its partner
    partner_position="i8",  # where there is a limit, on both stops; otherwise NONE
    requests_aboard="i8",  # as the car leaves
    first_path="i8",  # of the leg that leaves here
    # The result.
    time="f8",
    leaves="f8",
    path="i8",
    # Working space.
    soonest="f8",  # a bound on the departure
    last_departure="f8",
    deadline="f8",  # the latest `time` that keeps every window from here on
    cheapest_path="i8",
    candidates="i8",
    labels="i8",
)
CANDIDATE = record(time="f8", path="i8")
# One way of reaching a stop. Its cost counts each open ride, and the driver's time, as if they had
# ended at midnight, so that waiting does not change it.
ARRIVAL = record(
    time="f8",
    cost="f8",
    due="f8",  # the end of the tightest limit that is running
    left="f8",  # the stop before
    path="i8",
    parent="i8",
)

_EARLY = 0.01  # minutes before a toll or a bar begins, to be well clear of the change
_SHORT_PATH = 8  # arcs; on a longer path, a change of pace counts only at its two ends


@by_reference
class LegPaths(NamedTuple):
    """The paths among which a route's legs choose, as in `Pool`, and what they cost."""

    timetable: Timetable
    crossings: Array
    paths: Array
    rows: Array
    prices: Prices  # A minute's price is paid for each request aboard.
    driver_price: float


@by_reference
class Timing(NamedTuple):
    """Working space. The widths of its tables bound the work at each stop."""

    visits: Array
    candidates: Array  # [position, number]
    arrivals: Array  # [position, number], the earliest first
    grid: int  # whole minutes that are also tried at each stop of a route with limits
    is_thorough: bool  # Otherwise candidates assume that later legs take their cheapest paths.


@inlined
def _bound(legs: LegPaths, visits: Array, size: int) -> tuple[float, int]:
    """Return a bound on the cost, and the position of a window that must be missed, or NONE."""
    cost, arrives, prices = 0.0, 0.0, legs.prices
    for position in range(size):
        visit = visits[position]
        if arrives > visit.latest + TOLERANCE:
            return inf, position
        visit.soonest = max(arrives, visit.earliest) + visit.kerb_minutes
        rate = prices.minute * visit.requests_aboard + legs.driver_price
        minutes, least, number = inf, inf, visit.first_path if position < size - 1 else NONE
        while number != NONE:
            path = legs.paths[unsigned(number)]
            own = rate * path.least_minutes + prices.km * path.least_km
            own += prices.toll * path.least_toll
            if own < least:
                least, visit.cheapest_path = own, number
            minutes, number = min(minutes, path.least_minutes), path.next
        arrives = visit.soonest + minutes
        cost += least if position < size - 1 else 0.0
    return cost, NONE


@subroutine
def _departure(legs: LegPaths, first: int, end: int, arrives: float) -> float:
    return latest_departure(legs.timetable, legs.crossings, legs.rows, first, end, arrives)


@subroutine
def _propose(
    visit: Any, candidates: Array, path: int, time: float, first: float, last: float
) -> None:
    """List a departure, if it is new and between `first` and `last`, and there is room."""
    if first < time <= last and visit.candidates < len(candidates):
        for index in range(visit.candidates - 1, -1, -1):
            if candidates[index].path == path and abs(candidates[index].time - time) < 1e-9:
                return
        candidates[visit.candidates].time, candidates[visit.candidates].path = time, path
        visit.candidates += 1


@inlined
def _propose_changes(
    legs: LegPaths,
    visit: Any,
    candidates: Array,
    number: int,
    first: float,
    last: float,
    end: float,
) -> None:
    """List the departures at which a path meets a change, up to `end`, to its advantage.

    That is where it just misses a toll or a bar, or where its cost turns upward.
    """
    path = legs.paths[number]
    is_short = path.end - path.first <= _SHORT_PATH
    old, _, change = state_at(legs.timetable, first)
    while change <= end:
        new, _, following = state_at(legs.timetable, change)
        slowing_before, dearer_before = 1.0, 0.0
        for index in range(path.first, path.end + 1):
            slowing, dearer, jumps, drops = 1.0, 0.0, False, False
            if index < path.end and legs.rows[index] >= 0:
                was = legs.crossings[legs.rows[index] + old]
                now = legs.crossings[legs.rows[index] + new]
                slowing, dearer = (now.minutes + 1e-9) / (was.minutes + 1e-9), now.km - was.km
                # The cost jumps, too, where a road that took no time begins to take some.
                jumps = now.toll > was.toll or was.minutes == 0 < now.minutes
                drops = now.toll < was.toll
            turns = index in (path.first, path.end)
            if is_short:
                turns = slowing_before > slowing or dearer_before > dearer
            if turns or jumps or drops:
                enters = change - _EARLY * jumps
                leaves = _departure(legs, path.first, index, enters)
                _propose(visit, candidates, number, leaves, first, last)
            slowing_before, dearer_before = slowing, dearer
        old, change = new, following


@inlined
def _list_candidates(legs: LegPaths, timing: Timing, size: int) -> int:
    """The backward pass. Returns the position of a window that must be missed, or NONE."""
    visits = timing.visits
    # Days repeat, so there is nothing to gain from waiting for longer than one.
    horizon = visits[size - 1].soonest + DAY
    visits[size - 1].deadline, visits[size - 1].candidates = visits[size - 1].latest, 0
    for position in range(size - 2, -1, -1):
        visit, after, own = visits[position], visits[position + 1], timing.candidates[position]
        visit.candidates, visit.last_departure, number = 0, -inf, visit.first_path
        while number != NONE:
            path = legs.paths[unsigned(number)]
            leaves = _departure(legs, path.first, path.end, after.deadline)
            _propose(visit, own, number, leaves, visit.soonest, horizon)
            visit.last_departure, number = max(visit.last_departure, leaves), path.next
        visit.deadline = min(visit.latest, visit.last_departure - visit.kerb_minutes)
        if visit.last_departure < visit.soonest - 2 * TOLERANCE:
            return position + 1
        last = min(visit.last_departure, horizon)
        first = max(visit.soonest, last - 2 * DAY)

        number = visit.first_path
        while number != NONE:
            path = legs.paths[unsigned(number)]
            if after.earliest > first:
                leaves = _departure(legs, path.first, path.end, after.earliest)
                _propose(visit, own, number, leaves, first, last)
            if visit.kind == PICKUP:
                _propose(visit, own, number, visit.latest + visit.kerb_minutes, first, last)
            if visit.limit < inf:
                boards = visits[visit.partner_position].earliest - visit.limit
                _propose(visit, own, number, boards + visit.kerb_minutes, first, last)
            _propose_changes(legs, visit, own, number, first, last, min(after.deadline, horizon))
            number = path.next

        for index in range(after.candidates):
            later = timing.candidates[position + 1, index]
            arrives, number = later.time - after.kerb_minutes, visit.first_path
            if arrives < after.deadline and (
                timing.is_thorough or later.path == after.cheapest_path
            ):
                while number != NONE and visit.candidates < len(own):
                    path = legs.paths[unsigned(number)]
                    leaves = _departure(legs, path.first, path.end, arrives)
                    _propose(visit, own, number, leaves, first, last)
                    number = path.next
    return int(NONE)


@inlined
def _served_at(visit: Any, arrival: Any, leaves: float) -> float:
    """Return when a stop is made, given the departure from it."""
    if visit.kind > PICKUP:
        return float(arrival.time)
    return float(max(min(leaves - visit.kerb_minutes, visit.latest), arrival.time))


@inlined
def _still_due(timing: Timing, position: int, index: int, leaves: float) -> float:
    """Return the end of the tightest limit that runs on beyond the stop after `position`."""
    due = inf
    for earlier in range(position, -1, -1):
        visit, arrival = timing.visits[earlier], timing.arrivals[earlier, index]
        if visit.partner_position > position + 1:
            ends = _served_at(visit, arrival, leaves) + visit.limit
            due = min(due, ends if ends < timing.visits[visit.partner_position].deadline else inf)
        index, leaves = arrival.parent, arrival.left
    return due


@inlined
def _make_room(visit: Any, arrivals: Array, time: float, cost: float, due: float) -> int:
    """Return the place for a new label, or NONE if another beats it. Those that it beats go."""
    for index in range(visit.labels):
        old = arrivals[unsigned(index)]
        if old.time <= time + 1e-9 and old.cost <= cost + 1e-10 and old.due >= due:
            return int(NONE)
    count = 0
    for index in range(visit.labels):
        old = arrivals[unsigned(index)]
        if old.time < time or old.cost < cost or old.due > due:
            arrivals[unsigned(count)] = old
            count += 1
    if count == len(arrivals):  # Drop the label that adds least to the one before it.
        least, dropped = inf, 1
        for index in range(1, count - 1):
            old, before = arrivals[index], arrivals[index - 1]
            gain = abs(before.cost - old.cost) + 1e-3 * (old.time - before.time)
            if gain < least:
                least, dropped = gain, index
        count -= 1
        for index in range(dropped, count):
            arrivals[index] = arrivals[index + 1]
    visit.labels = count + 1
    while count > 0 and arrivals[count - 1].time > time:
        arrivals[count] = arrivals[count - 1]
        count -= 1
    return count


@subroutine
def _leave(legs: LegPaths, timing: Timing, position: int, number: int, leaves: float) -> None:
    """Drive a path from a stop, for the best of the labels that are ready by then."""
    visit, after, path = timing.visits[position], timing.visits[position + 1], legs.paths[number]
    arrives, km, toll = drive(
        legs.timetable, legs.crossings, legs.rows, path.first, path.end, leaves
    )
    time, prices = max(arrives, after.earliest), legs.prices
    if toll == inf or time > after.deadline + TOLERANCE:
        return
    added = prices.km * km + prices.toll * toll
    added += time * (
        prices.minute * (after.kind == DROPOFF) + legs.driver_price * (after.kind == END)
    )
    least_cost, most_due = inf, -inf
    for index in range(visit.labels - 1, -1, -1):
        arrival = timing.arrivals[position, index]
        if arrival.time + visit.kerb_minutes > leaves + 1e-9:
            continue
        if arrival.cost >= least_cost and arrival.due <= most_due:
            continue
        served, due = _served_at(visit, arrival, leaves), arrival.due
        if (
            visit.limit < inf
            and served + visit.limit < timing.visits[visit.partner_position].deadline
        ):
            due = min(due, served + visit.limit)
        if time > due + TOLERANCE:
            continue
        least_cost, most_due = min(least_cost, arrival.cost), max(most_due, arrival.due)
        cost = arrival.cost + added - legs.driver_price * served * (visit.kind == START)
        cost -= prices.minute * (served + visit.kerb_minutes) * (visit.kind == PICKUP)
        if due < inf and after.kind > PICKUP and after.partner_position != NONE:
            due = _still_due(timing, position, index, leaves)
        place = _make_room(after, timing.arrivals[position + 1], time, cost, due)
        if place != NONE:
            new = timing.arrivals[position + 1, place]
            new.time, new.cost, new.due = time, cost, due
            new.left, new.path, new.parent = leaves, number, index


@kernel
def choose_departures(
    legs: LegPaths, timing: Timing, size: int, cutoff: float
) -> tuple[float, int]:
    """Time the first `size` visits, and return their cost. The result is left in the visits.

    The cost is infinite if no timing was found, and it may be if it is not below `cutoff`. With it
    comes the position at which the route is late, or NONE.
    """
    visits = timing.visits
    bound, late_at = _bound(legs, visits, size)
    if bound >= cutoff:
        return inf, late_at
    late_at = _list_candidates(legs, timing, size)
    if late_at != NONE:
        return inf, late_at
    grid = ZERO
    for position in range(size):
        grid = timing.grid if visits[position].limit < inf else grid

    start = timing.arrivals[0, 0]
    start.time, start.cost, start.due, visits[0].labels = visits[0].earliest, 0.0, inf, 1
    for position in range(size - 1):
        visit, number = visits[position], visits[position].first_path
        visits[position + 1].labels = 0
        last = min(visit.last_departure, visits[size - 1].soonest + DAY)
        first = ceil(max(visit.soonest, last - 2 * DAY))
        while number != NONE:
            for index in range(visit.labels):
                leaves = timing.arrivals[position, index].time + visit.kerb_minutes
                _leave(legs, timing, position, number, leaves)
            if grid and last > first:
                for minute in range(first, int(last) + 1, ceil((last - first) / grid)):
                    _leave(legs, timing, position, number, float(minute))
            number = legs.paths[number].next
        for index in range(visit.candidates):
            candidate = timing.candidates[position, index]
            _leave(legs, timing, position, candidate.path, candidate.time)
        if visits[position + 1].labels == 0:
            return inf, position + 1

    index, leaves = visits[size - 1].labels - 1, inf  # No limit is left, so the last is cheapest.
    cost = timing.arrivals[size - 1, index].cost
    for position in range(size - 1, -1, -1):
        visit, arrival = visits[position], timing.arrivals[position, index]
        visit.time, visit.leaves = _served_at(visit, arrival, leaves), leaves
        if position:
            visits[position - 1].path = arrival.path
        index, leaves = arrival.parent, arrival.left
    return max(cost, 0.0), NONE
