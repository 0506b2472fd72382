"""Time-dependent label setting, as A* with landmarks (Goldberg and Harrelson, 2005).

The paths that it finds are kept in a pool, in which any of them can be driven at any other time.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from ...jit.arrays import NONE, ONE, ZERO, Array, record
from ...jit.decorators import inlined, kernel, subroutine
from ...jit.heap import pop_queue, push_queue
from ...jit.indexing import unsigned
from ...jit.references import by_reference
from ...model.objective import Prices
from .timetable import Timetable, cross, drive, state_at

TIMED_LABEL = record(time="f8", cost="f8", node="i4", arc="i4", parent="i4", earlier="i4")
TIMED_NODE = record(
    beat="f8",  # the time that a further path must arrive before
    cost="f8",  # of the cheapest path in the queue
    time="f8",  # of that path
    ahead="f8",  # a bound on the cost from here to the target; negative until it is known
    last="i4",  # the last label settled here that no other beats
    settled="i4",
)
POOLED_PATH = record(
    first="i8",  # Its arcs are arcs[first:end], and their rows are rows[first:end].
    end="i8",
    next="i8",  # the leg's next path, or NONE
    digest="u8",
    least_minutes="f8",
    least_km="f8",
    least_toll="f8",
)


@by_reference
class TimedRoads(NamedTuple):
    """The map in every road state. Node n's arcs are numbered from first_arc[n]."""

    first_arc: Array
    heads: Array
    through: Array
    rows: Array  # [class of load, arc]
    crossings: Array
    states: int
    timetable: Timetable
    # [node, minutes or km, landmark]. No way from one node to another is less than the difference
    # of their entries.
    landmarks: Array


@by_reference
class TimedLabels(NamedTuple):
    """Working space for one search at a time."""

    labels: Array
    queue: Array
    nodes: Array
    used: Array  # the labels of the last search


@by_reference
class Pool(NamedTuple):
    """Paths for some legs. A leg's paths are a linked list that starts at first_path[leg]."""

    first_path: Array
    paths: Array
    rows: Array
    arcs: Array
    used: Array  # the paths, and the arcs


@inlined
def _bound(landmarks: Array, node: int, target: int, prices: Prices) -> float:
    minutes = km = 0.0
    here, there = landmarks[unsigned(node)], landmarks[unsigned(target)]
    for index in range(landmarks.shape[2]):
        minutes = max(minutes, here[0, index] - there[0, index])
        km = max(km, here[1, index] - there[1, index])
    return prices.minute * minutes + prices.km * km


@inlined
def _passes(labels: Array, index: int, node: int) -> bool:
    while index != NONE and labels[index].node != node:
        index = labels[index].parent
    return bool(index != NONE)


@subroutine
def _search(
    roads: TimedRoads,
    work: TimedLabels,
    load_class: int,
    source: int,
    target: int,
    leaves: float,
    prices: Prices,
    breadth: int,
) -> None:
    """Settle labels by rising cost. `find_paths` explains `breadth`; `target` may be NONE."""
    labels, queue, nodes, used = work.labels, work.queue, work.nodes, work.used
    for index in range(used[0]):
        old = nodes[labels[index].node]
        old.beat, old.cost, old.time, old.ahead, old.last, old.settled = inf, inf, inf, -1, NONE, 0
    first, rows = labels[0], roads.rows[load_class]
    first.time, first.cost, first.node, first.arc, first.parent = leaves, 0.0, source, NONE, NONE
    queue[0].key, queue[0].item = 0.0, 0
    count, size, roomy, too_late = ONE, ONE, len(labels) - len(roads.heads) - 1, inf
    while size > 0:
        index = queue[0].item
        size -= 1
        pop_queue(queue, size)
        label = labels[unsigned(index)]
        node, here = label.node, nodes[unsigned(label.node)]
        if label.time >= too_late or (here.settled and count > roomy):
            continue
        if label.time < here.beat:
            label.earlier, here.last = here.last, index
            here.beat = label.time - 1e-9 if breadth else -inf
        elif here.settled >= breadth:
            continue
        here.settled += 1
        if node == target:
            if not breadth:
                break
            too_late = here.beat
        if node == target or (index and not roads.through[node]):
            continue
        state, _, until = state_at(roads.timetable, label.time)
        for arc in range(roads.first_arc[node], roads.first_arc[node + 1]):
            head = roads.heads[unsigned(arc)]
            there = nodes[unsigned(head)]
            is_full = there.settled >= breadth
            if (is_full and label.time >= there.beat) or count == len(labels):
                continue
            time, km, toll = cross(
                roads.timetable, roads.crossings, rows[unsigned(arc)], label.time, state, until
            )
            if toll == inf or (is_full and time >= there.beat):
                continue
            cost = label.cost + prices.minute * (time - label.time)
            cost += prices.km * km + prices.toll * toll
            if breadth > 1 and _passes(labels, index, head):
                continue
            if cost < there.cost:
                there.cost, there.time = cost, time
            elif not breadth or (time >= there.time and breadth == 1):
                continue
            if there.ahead < 0:
                there.ahead = 0.0
                if target != NONE:
                    there.ahead = _bound(roads.landmarks, head, target, prices)
            new = labels[unsigned(count)]
            new.time, new.cost, new.node, new.arc, new.parent = time, cost, head, arc, index
            push_queue(queue, size, cost + there.ahead, count)
            count, size = count + 1, size + 1
    used[0] = count


@inlined
def _keep(
    roads: TimedRoads, labels: Array, last: int, load_class: int, pool: Pool, leg: int
) -> bool:
    """Add a label's path to a leg, unless it is there already. False if the pool is full."""
    digest, length, index = np.uint64(0), ZERO, last
    while labels[index].parent != NONE:
        digest = (digest ^ np.uint64(labels[index].arc + 1)) * np.uint64(0x9E3779B97F4A7C15)
        digest ^= digest >> np.uint64(29)
        length, index = length + 1, labels[index].parent
    known = pool.first_path[leg]
    while known != NONE:
        if pool.paths[known].digest == digest:
            return True
        known = pool.paths[known].next
    if pool.used[0] == len(pool.paths) or pool.used[1] + length > len(pool.arcs):
        return False
    path = pool.paths[pool.used[0]]
    path.first, path.end, path.digest = pool.used[1], pool.used[1] + length, digest
    path.next, pool.first_path[leg] = pool.first_path[leg], pool.used[0]
    path.least_minutes = path.least_km = path.least_toll = 0.0
    pool.used[0], pool.used[1], index = pool.used[0] + 1, path.end, last
    for position in range(path.end - 1, path.first - 1, -1):
        arc, index = labels[index].arc, labels[index].parent
        row = roads.rows[load_class, arc]
        pool.arcs[position], pool.rows[position] = arc, row
        minutes = km = toll = inf
        for entry in range(~row if row < 0 else row, ~row + 1 if row < 0 else row + roads.states):
            each = roads.crossings[entry]
            minutes, km, toll = min(minutes, each.minutes), each.km, min(toll, each.toll)
        path.least_minutes += minutes
        path.least_km += km
        path.least_toll += toll
    return True


@kernel
def find_paths(
    roads: TimedRoads,
    work: TimedLabels,
    load_class: int,
    source: int,
    targets: Array,
    departures: Array,
    prices: Prices,
    breadth: int,
    pool: Pool,
    first_leg: int,
) -> bool:
    """Pool the paths to each target, for each departure. Returns False if the pool is full.

    The targets' legs are numbered from `first_leg`. With a `breadth` of 0 each node keeps only its
    cheapest path, and with 1 its Pareto front in arrival and cost. With more, it also keeps its
    so many cheapest: a later arrival can win, where a toll or a bar is about to end.
    """
    target = targets[0] if len(targets) == 1 else NONE
    for leaves in departures:
        _search(roads, work, load_class, source, target, leaves, prices, breadth)
        for number in range(len(targets)):
            index = ZERO + work.nodes[targets[number]].last
            while index != NONE:
                if not _keep(roads, work.labels, index, load_class, pool, first_leg + number):
                    return False
                index = ZERO + work.labels[index].earlier
    return True


@kernel
def best_path(
    roads: TimedRoads, pool: Pool, leg: int, leaves: float, prices: Prices
) -> tuple[int, float, float, float]:
    """Return a leg's cheapest path at this time, or NONE, with its minutes, km and toll."""
    best, least, number = (NONE, inf, 0.0, 0.0), inf, pool.first_path[leg]
    while number != NONE:
        path = pool.paths[number]
        arrives, km, toll = drive(
            roads.timetable, roads.crossings, pool.rows, path.first, path.end, leaves
        )
        cost = prices.minute * (arrives - leaves) + prices.km * km + prices.toll * toll
        if toll < inf and cost < least:
            best, least = (number, arrives - leaves, km, toll), cost
        number = path.next
    return best


@kernel
def fill_distances(
    first_arc: Array, heads: Array, lengths: Array, source: int, queue: Array, distances: Array
) -> None:
    """Lower `distances` to those from `source` over arcs of these lengths, with every node open."""
    queue[0].key, queue[0].item, distances[source], size = 0.0, source, 0.0, ONE
    while size > 0:
        distance, node = queue[0].key, queue[0].item
        size -= 1
        pop_queue(queue, size)
        if distance == distances[node]:
            for arc in range(first_arc[node], first_arc[node + 1]):
                if distance + lengths[arc] < distances[heads[arc]]:
                    distances[heads[arc]] = distance + lengths[arc]
                    push_queue(queue, size, distance + lengths[arc], heads[arc])
                    size += 1
