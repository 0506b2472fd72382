"""Hub labels from a contraction hierarchy (Abraham and others, 2011; Blum and Storandt, 2022).

A vertex's label holds its least weight to, or from, each of its ancestors, the root first. The
lightest path between two vertices passes a common ancestor, so a query adds the start of one label
to the start of another, and takes the least sum.
"""

from typing import Any, NamedTuple

import numpy as np

from ...jit.arrays import NONE, Array, record
from ...jit.decorators import inlined, kernel, subroutine
from ...jit.indexing import unsigned, wide
from ...jit.references import by_reference
from .contraction import FIELD_BITS, MINUTE_UNIT, NO_PATH, SECOND_FIELD, Shortcuts, saturated
from .label_setting import FAR

# Where a location's two labels begin, and its two vertices' places in a walk of the tree.
LABELLED = record(outward="i8", inward="i8", source_place="i4", target_place="i4")

METRIC = record(minute_price="f8", cost_unit="f8")

PATHS_PER_LEG = 3  # one for each of a layer's metrics, the fastest first
# A leg in the cache. Its minutes are counted in MINUTE_UNIT.
CACHED_LEG = record(tag="i8", minutes="3i4", costs="3f4")
_SCATTER = np.uint64(0x9E3779B97F4A7C15)  # for Fibonacci hashing
_HALF = np.uint64(32)


@by_reference
class HubLabels(NamedTuple):
    """The locations' labels under the metrics of every layer, and one thread's cache of legs."""

    locations: Array
    shared: Array  # [k, place]: the ancestors that the 2^k + 1 vertices from that place on share
    metrics: Array  # PATHS_PER_LEG for each layer
    labels: Array  # one row for each metric
    cache: Array  # direct-mapped; its length is a power of two


@kernel
def walk_tree(graph: Shortcuts, is_wanted: Array, work: Array, walk: Array) -> int:
    """List the wanted vertices and their ancestors depth first. Returns how many there are."""
    sizes, places, count = work[0], work[1], 0
    for vertex in range(len(sizes)):
        if sizes[vertex] or is_wanted[vertex]:
            sizes[vertex] += 1
            if graph.parents[vertex] != NONE:
                sizes[graph.parents[vertex]] += sizes[vertex]
    for vertex in range(len(sizes) - 1, -1, -1):
        if sizes[vertex]:
            parent = graph.parents[vertex]
            if parent == NONE:
                place, count = count, count + sizes[vertex]
            else:
                place = places[parent]
                places[parent] += sizes[vertex]
            walk[place], places[vertex] = vertex, place + 1
    return count


@kernel
def fill_labels(
    graph: Shortcuts, weights: Array, walk: Array, begins: Array, rows: Array, labels: Array
) -> None:
    """Write the label of each vertex that has a place in `begins`, for one direction.

    A label is the least over the vertex's shortcuts of their heads' labels. `rows` holds those of
    the ancestors of the vertex in hand.
    """
    for vertex in walk:
        size = graph.depths[vertex] + 1
        row = rows[size - 1]
        for index in range(size - 1):
            row[unsigned(index)] = NO_PATH
        row[size - 1] = 0
        for shortcut in range(graph.first[vertex], graph.first[vertex + 1]):
            depth, weight = graph.depths[graph.heads[shortcut]], weights[shortcut]
            # A shortcut that a path by nearer ancestors matches can add nothing.
            if weight < row[depth]:
                above = rows[depth]
                for index in range(depth + 1):
                    at = unsigned(index)
                    row[at] = min(row[at], above[at] + weight)
        for index in range(size):
            row[unsigned(index)] = saturated(row[unsigned(index)])
        if begins[vertex] != NONE:
            label = labels[begins[vertex] :]
            for index in range(size):
                label[unsigned(index)] = row[unsigned(index)]


@subroutine
def _query(hubs: HubLabels, layer: int, origin: int, destination: int, place: int) -> None:
    """Work out a leg's paths from the labels, and write them at this place in the cache."""
    one, other, leg = hubs.locations[origin], hubs.locations[destination], hubs.cache[place]
    low = min(one.source_place, other.target_place)
    high, level = max(one.source_place, other.target_place), 0
    while 2 << level <= high - low:
        level += 1
    count = min(hubs.shared[level, low], hubs.shared[level, high - (1 << level)])
    for path in range(PATHS_PER_LEG):
        number, least = layer * PATHS_PER_LEG + path, 0 if origin == destination else NO_PATH
        outward, inward = hubs.labels[number, one.outward :], hubs.labels[number, other.inward :]
        for index in range(count):
            least = min(least, outward[unsigned(index)] + inward[unsigned(index)])
        first, second, metric = least >> FIELD_BITS, least & SECOND_FIELD, hubs.metrics[number]
        if least >= NO_PATH:
            leg.minutes[path], leg.costs[path] = SECOND_FIELD, FAR
        elif path == 0:
            leg.minutes[path], leg.costs[path] = first, second * metric.cost_unit
        else:
            cost = first * metric.cost_unit - metric.minute_price * second * MINUTE_UNIT
            leg.minutes[path], leg.costs[path] = second, max(cost, 0.0)


@inlined
def cached_leg(hubs: HubLabels, layer: int, origin: int, destination: int) -> Any:
    """Return a leg's record in the cache. The next call may write over it."""
    tag = (layer << 40) + (origin << 20) + destination + 1
    place = wide((np.uint64(tag) * _SCATTER) >> _HALF) & (len(hubs.cache) - 1)
    leg = hubs.cache[unsigned(place)]
    if leg.tag != tag:
        leg.tag = tag
        _query(hubs, layer, origin, destination, place)
    return leg
