"""Customisable contraction hierarchies (Dibbelt, Strasser and Wagner, 2016).

Vertices are numbered by rank. A *shortcut* joins a vertex to one of its ancestors in the
elimination tree, and has a weight in each direction. A *weight* packs two whole numbers, so that
one addition sums both, and one comparison goes by the first and then by the second.
"""

from typing import Any, NamedTuple

import numpy as np

from ...jit.arrays import NONE, ZERO, Array
from ...jit.decorators import inlined, kernel, subroutine
from ...jit.indexing import unsigned

FIELD_BITS = 31
LARGEST_FIELD = 2**30 - 1  # Larger sums stay at this, so that adding two weights cannot overflow.
SECOND_FIELD = 2**FIELD_BITS - 1  # as a mask
NO_PATH = 2**62 - 1
MINUTE_UNIT = 1e-5  # A field then holds a little over the week that the clock has.
UP: Any = np.int64(0)
DOWN: Any = np.int64(1)


class Shortcuts(NamedTuple):
    """Vertex v's shortcuts lead to heads[first[v]:first[v + 1]], its parent first."""

    first: Array
    heads: Array
    parents: Array  # NONE for a root
    depths: Array


class Weights(NamedTuple):
    """The shortcuts under one metric. Each array is indexed by direction, and then by shortcut."""

    weights: Array
    via: Array  # the lower vertex that the shortcut passes, or else -1 - its arc


@inlined
def saturated(weight: int) -> int:
    """Return a sum of two weights as a weight that can be added again."""
    first = min(weight >> FIELD_BITS, LARGEST_FIELD) << FIELD_BITS
    return NO_PATH if weight >= NO_PATH else first | min(weight & SECOND_FIELD, LARGEST_FIELD)


@kernel
def contract(first: Array, neighbours: Array, graph: Shortcuts, work: Array) -> int:
    """Find the shortcuts of an undirected graph. Returns how many, or NONE if they do not fit."""
    marks, children, siblings, count = work[0], work[1], work[2], ZERO
    for vertex in range(len(graph.parents)):
        marks[vertex] = children[vertex] = graph.parents[vertex] = NONE
    for vertex in range(len(graph.parents)):
        begins = graph.first[vertex] = count
        if count + len(marks) > len(graph.heads):
            return int(NONE)
        others, child = neighbours[first[vertex] : first[vertex + 1]], children[vertex]
        while True:
            for other in others:
                if other > vertex and marks[other] != vertex:
                    # An insertion sort, which is quick as each list comes sorted.
                    position, marks[other], count = count, vertex, count + 1
                    while position > begins and graph.heads[position - 1] > other:
                        graph.heads[position], position = graph.heads[position - 1], position - 1
                    graph.heads[position] = other
            if child == NONE:
                break
            others, child = (
                graph.heads[graph.first[child] : graph.first[child + 1]],
                siblings[child],
            )
        if count > begins:
            parent = graph.parents[vertex] = graph.heads[begins]
            siblings[vertex], children[parent] = children[parent], vertex
    graph.first[len(marks)] = count
    for vertex in range(len(marks) - 1, -1, -1):
        parent = graph.parents[vertex]
        graph.depths[vertex] = 0 if parent == NONE else graph.depths[parent] + 1
    return int(count)


@kernel
def customise(graph: Shortcuts, metric: Weights, places: Array, arc_weights: Array) -> None:
    """Give each shortcut its least weight. `places` has each arc's direction and shortcut."""
    up, down, heads = metric.weights[UP], metric.weights[DOWN], graph.heads
    for arc in range(len(arc_weights)):
        direction, shortcut = places[arc, 0], places[arc, 1]
        if shortcut != NONE and arc_weights[arc] < metric.weights[direction, shortcut]:
            metric.weights[direction, shortcut] = arc_weights[arc]
            metric.via[direction, shortcut] = -1 - arc
    for vertex in range(len(graph.parents)):
        ends = graph.first[vertex + 1]
        for lower in range(graph.first[vertex], ends):
            up[lower], down[lower] = saturated(up[lower]), saturated(down[lower])
        for lower in range(graph.first[vertex], ends):
            third, rising, falling = graph.first[heads[lower]], up[lower], down[lower]
            for upper in range(lower + 1, ends):
                while heads[unsigned(third)] != heads[unsigned(upper)]:
                    third += 1
                if falling + up[unsigned(upper)] < up[unsigned(third)]:
                    up[unsigned(third)] = falling + up[unsigned(upper)]
                    metric.via[UP, third] = vertex
                if down[unsigned(upper)] + rising < down[unsigned(third)]:
                    down[unsigned(third)] = down[unsigned(upper)] + rising
                    metric.via[DOWN, third] = vertex


@subroutine
def _climb(graph: Shortcuts, weights: Array, vertex: int, found: Array, before: Array) -> None:
    """Find the least weight to each ancestor by shortcuts that rise. Both go by depth."""
    for depth in range(graph.depths[vertex]):
        found[depth] = NO_PATH
    found[graph.depths[vertex]] = 0
    while vertex != NONE:
        here = found[graph.depths[vertex]] = saturated(found[graph.depths[vertex]])
        for shortcut in range(graph.first[vertex], graph.first[vertex + 1] * (here < NO_PATH)):
            depth = unsigned(graph.depths[unsigned(graph.heads[unsigned(shortcut)])])
            if here + weights[unsigned(shortcut)] < found[depth]:
                found[depth], before[depth] = here + weights[unsigned(shortcut)], vertex
        vertex = graph.parents[vertex]


@kernel
def unpack_path(
    graph: Shortcuts, metric: Weights, source: int, target: int, work: Array, arcs: Array
) -> int:
    """Write the arcs of the lightest path. Returns how many, or NONE if there is no path."""
    forward, backward, stack = work[0], work[1], work[4]
    _climb(graph, metric.weights[UP], source, forward, work[2])
    _climb(graph, metric.weights[DOWN], target, backward, work[3])
    one, other, top, least = source, target, NONE, NO_PATH
    while one != NONE and other != NONE:
        if one == other and forward[graph.depths[one]] + backward[graph.depths[one]] < least:
            top, least = one, forward[graph.depths[one]] + backward[graph.depths[one]]
        if one <= other:
            one = graph.parents[one]
        else:
            other = graph.parents[other]
    if top == NONE:
        return int(NONE)

    # The stack holds the vertices still to be passed, the next on top.
    size, vertex = ZERO, top
    while vertex != target:
        vertex = stack[size] = work[3, graph.depths[vertex]]
        size += 1
    for index in range(size // 2):
        stack[index], stack[size - 1 - index] = stack[size - 1 - index], stack[index]
    while top != source:
        stack[size], top, size = top, work[2, graph.depths[top]], size + 1
    count, vertex = ZERO, source
    while size:
        following = stack[size - 1]
        shortcut = graph.first[min(vertex, following)]
        while graph.heads[shortcut] != max(vertex, following):
            shortcut += 1
        via = metric.via[UP if vertex < following else DOWN, shortcut]
        if via >= 0:
            stack[size], size = via, size + 1
        elif count == len(arcs):
            return int(NONE)
        else:
            arcs[count], count, vertex, size = -1 - via, count + 1, following, size - 1
    return int(count)


@kernel
def sweep(
    graph: Shortcuts, metric: Weights, source: int, direction: int, work: Array, found: Array
) -> None:
    """PHAST (Delling and others, 2013): the least weight from a vertex to all, or DOWN to it."""
    _climb(graph, metric.weights[direction], source, work[0], work[2])
    for vertex in range(len(found)):
        found[vertex] = NO_PATH
    while source != NONE:
        found[source], source = work[0, graph.depths[source]], graph.parents[source]
    weights = metric.weights[1 - direction]
    for vertex in range(len(found) - 1, -1, -1):
        least = found[vertex]
        for shortcut in range(graph.first[vertex], graph.first[vertex + 1]):
            above = found[unsigned(graph.heads[unsigned(shortcut)])]
            least = min(least, above + weights[unsigned(shortcut)])
        found[vertex] = saturated(least)
