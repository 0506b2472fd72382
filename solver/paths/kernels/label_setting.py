"""Bi-criteria label setting (Martins, 1984): the Pareto-optimal paths in minutes and cost.

A path's cost here leaves out ride time. So one Pareto front serves any number of requests aboard,
and it holds the faster, dearer path that a tight window may need.
"""

from math import inf
from typing import NamedTuple

from ...jit.arrays import NONE, ONE, ZERO, Array, record
from ...jit.decorators import kernel, subroutine
from ...jit.heap import pop_queue, push_queue

# One direction of an edge, for one class of load.
COSTED_ARC = record(minutes="f8", cost="f8", head="i4", arc="i4")
LABEL = record(minutes="f8", cost="f8", node="i4", arc="i4", parent="i4", slower="i4")
NODE = record(
    beat="f8",  # the minutes that a further path must be below
    key="f8",  # of the best path in the queue
    minutes="f8",
    fastest="i8",  # the label last settled here
)

PATH_OPTION = record(minutes="f8", cost="f8")

FAR = 1e9  # a bound's minutes where no road leads
BOUND_FIELDS = 4  # the least minutes, then the least cost with 0, 1 and 2 requests aboard


class CostedGraph(NamedTuple):
    """The map for one class of load. Node n's arcs are arcs[first_arc[n]:first_arc[n + 1]]."""

    first_arc: Array
    arcs: Array
    through: Array
    keep: float  # A further path must take less than this share of the last one's minutes.
    minute_price: float  # in the order of the search; above 0, paths slower than the first are lost
    added_price: float  # of a minute; it is put on the paths that are found, and rules none out


class Labels(NamedTuple):
    """Working space for one search at a time. A label is one path from the source."""

    labels: Array
    queue: Array
    nodes: Array
    used: Array  # the labels of the last search, and whether any search has run short of space


@subroutine
def label_setting(
    graph: CostedGraph, work: Labels, source: int, target: int, most_minutes: float
) -> int:
    """Settle labels by rising cost, until one reaches `target` within `most_minutes`.

    Returns that label, or NONE. If the space runs short, each further node gets only one path.
    """
    labels, queue, nodes, used = work
    for index in range(used[0]):
        state = nodes[labels[index].node]
        state.beat, state.key, state.minutes, state.fastest = inf, inf, inf, NONE
    first = labels[0]
    first.minutes, first.cost, first.node, first.arc, first.parent = 0.0, 0.0, source, NONE, NONE
    queue[0].key, queue[0].item = 0.0, 0
    count, size, found, roomy = ONE, ONE, NONE, len(labels) - len(graph.arcs) - 1
    while size > 0:
        index = queue[0].item
        size -= 1
        pop_queue(queue, size)
        label = labels[index]
        node, state = label.node, nodes[label.node]
        if label.minutes >= state.beat or (count > roomy and state.fastest != NONE):
            continue
        label.slower, state.fastest = state.fastest, index
        state.beat = label.minutes * graph.keep - 1e-9
        if node == target and (label.minutes <= most_minutes or graph.keep == 0):
            found = index if label.minutes <= most_minutes else NONE
            break
        if not graph.through[node] and node != source:
            continue
        for number in range(graph.first_arc[node], graph.first_arc[node + 1]):
            arc = graph.arcs[number]
            there, minutes = nodes[arc.head], label.minutes + arc.minutes
            cost = label.cost + arc.cost
            key = cost + graph.minute_price * minutes
            if minutes >= there.beat or count == len(labels):
                continue
            if key < there.key:
                there.key, there.minutes = key, minutes
            elif minutes >= there.minutes * graph.keep:
                continue
            new = labels[count]
            new.minutes, new.cost, new.node, new.arc = minutes, cost, arc.head, arc.arc
            new.parent = index
            push_queue(queue, size, key, count)
            count, size = count + 1, size + 1
    used[0], used[1] = count, used[1] or count > roomy
    return int(found)


@kernel
def fill_pareto_rows(
    graph: CostedGraph,
    work: Labels,
    sources: Array,
    locations: Array,
    minute_price: float,
    bounds: Array,
    counts: Array,
    options: Array,
) -> tuple[int, int]:
    """Write the Pareto front from each source to each location, the fastest path first.

    Returns how many sources were done before `options` ran out, and how many options were written.
    """
    written = ZERO
    for row in range(len(sources)):
        label_setting(graph, work, sources[row], NONE, inf)
        if written + work.used[0] > len(options):
            return row, written
        for column in range(len(locations)):
            index, first = work.nodes[locations[column]].fastest, written
            fastest = FAR if index == NONE else min(work.labels[index].minutes, FAR)
            empty = one = two = FAR if index == NONE else inf
            while index != NONE:
                label = work.labels[index]
                cost = label.cost + graph.added_price * label.minutes
                options[written].minutes, options[written].cost = label.minutes, cost
                empty = min(empty, cost)
                one = min(one, cost + minute_price * label.minutes)
                two = min(two, cost + 2 * minute_price * label.minutes)
                index, written = label.slower, written + 1
            counts[row, column] = written - first
            entry = bounds[row, column]
            entry[0] = fastest * (1 - 2e-7)  # Single precision must not round it up.
            entry[1], entry[2], entry[3] = empty, one, two
    return len(sources), written


@kernel
def trace_path(
    graph: CostedGraph, work: Labels, source: int, target: int, most_minutes: float, arcs: Array
) -> int:
    """Write the arcs of the cheapest path within `most_minutes`, the last arc first.

    Returns how many arcs it has, or NONE if there is no such path.
    """
    index, count = label_setting(graph, work, source, target, most_minutes), ZERO
    if index == NONE:
        return int(NONE)
    while work.labels[index].parent != NONE:
        arcs[count] = work.labels[index].arc
        index, count = work.labels[index].parent, count + 1
    return int(count)
