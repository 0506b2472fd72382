"""Nested dissection by minimum vertex cuts, after Inertial Flow (Schild and Sommer, 2015).

Inertial Flow sorts the vertices along a compass direction. Coordinates only draw our maps, so the
directions come from breadth-first distances here. METIS would serve too, but its Python package
could not be had for Windows.
"""

from typing import Any, NamedTuple

import numpy as np

from ...jit.arrays import NONE, ONE, ZERO, Array, record
from ...jit.decorators import kernel, subroutine

VERTEX = record(
    cell="i4",  # where its cell begins in the order; NONE once it is in a separator
    hops="i4",
    across="i4",  # its place on two axes, which are roughly at right angles
    along="i4",
    key="i4",  # its place on the axis that is being cut
    before="i4",  # the vertex from which its unit of flow comes
    in_cut="i4",
)

_SOURCE: Any = np.int64(-2)  # as `before`, where a path of the flow begins
_END_SHARE = 0.3  # of a cell's vertices that are sources, and that are sinks
_FOUR_AXES_FROM = 60  # vertices; smaller cells try one axis


class Dissection(NamedTuple):
    """An undirected graph and working space. In the flow, vertex v has the sides 2v and 2v + 1."""

    first: Array
    neighbours: Array
    order: Array
    vertices: Array
    queue: Array
    cells: Array  # the ranges of the order that are still to be cut
    seen: Array  # by side
    parents: Array  # by side
    stack: Array
    counts: Array


@subroutine
def _breadth_first(work: Dissection, start: int, begins: int) -> int:
    """Append the vertices of a component that have no `hops` to the queue, from `begins` on."""
    vertices, queue, head, tail = work.vertices, work.queue, begins, begins + 1
    queue[head], vertices[start].hops = start, 0
    while head < tail:
        vertex, head = queue[head], head + 1
        for index in range(work.first[vertex], work.first[vertex + 1]):
            other = vertices[work.neighbours[index]]
            if other.cell == vertices[start].cell and other.hops == NONE:
                other.hops, queue[tail] = vertices[vertex].hops + 1, work.neighbours[index]
                tail += 1
    return tail


@subroutine
def _find_axes(work: Dissection, begins: int, ends: int) -> None:
    """Place a connected cell's vertices by their hops from two pairs of distant vertices."""
    start = work.order[ends - 1]
    for turn in range(4 if ends - begins >= _FOUR_AXES_FROM else 2):
        for index in range(begins, ends):
            work.vertices[work.order[index]].hops = NONE
        _breadth_first(work, start, begins)
        start, farthest = work.queue[ends - 1], -1
        for index in range(begins, ends):
            vertex = work.vertices[work.order[index]]
            if turn == 0:
                vertex.across, vertex.along = vertex.hops, 0
            elif turn == 1:
                if min(vertex.across, vertex.hops) > farthest:
                    start, farthest = work.order[index], min(vertex.across, vertex.hops)
                vertex.across -= vertex.hops
            else:
                vertex.along = vertex.hops - vertex.along


@subroutine
def _sort_along(work: Dissection, begins: int, ends: int, axis: int) -> None:
    """Sort a cell into the queue by counting, and make each vertex's key its position there."""
    low, high = ZERO, ZERO
    for index in range(begins, ends):
        vertex = work.vertices[work.order[index]]
        vertex.key = (1, 0, 1, 1)[axis] * vertex.across + (0, 1, 1, -1)[axis] * vertex.along
        low, high = min(low, vertex.key), max(high, vertex.key)
    for key in range(high - low + 2):
        work.counts[key] = 0
    for index in range(begins, ends):
        work.counts[work.vertices[work.order[index]].key - low + 1] += 1
    for key in range(high - low + 1):
        work.counts[key + 1] += work.counts[key]
    for index in range(begins, ends):
        vertex = work.vertices[work.order[index]]
        position = work.counts[vertex.key - low]
        work.counts[vertex.key - low] += 1
        work.queue[begins + position], vertex.key, vertex.before = work.order[index], position, NONE


@subroutine
def _augment(work: Dissection, source: int, first_sink: int) -> bool:
    """Send one more unit from a source to a sink, depth first, by sides that are not yet seen."""
    vertices, stack, size = work.vertices, work.stack, 1
    stack[0, 0], stack[0, 1] = 2 * source, NONE
    while size:
        size -= 1
        side, number = stack[size, 0], stack[size, 0] >> 1
        if work.seen[side]:
            continue
        work.seen[side], work.parents[side], vertex = True, stack[size, 1], vertices[number]
        if side % 2 == 0:
            if vertex.before != _SOURCE:
                stack[size, 0] = 2 * (number if vertex.before == NONE else vertex.before) + 1
                stack[size, 1], size = side, size + 1
            continue
        if vertex.key >= first_sink:
            while side != NONE:
                parent = work.parents[side]
                if side % 2 == 0:
                    comes_from = NONE if parent == side + 1 else parent >> 1
                    vertices[side >> 1].before = _SOURCE if parent == NONE else comes_from
                side = parent
            return True
        if vertex.before != NONE:
            stack[size, 0], stack[size, 1], size = side - 1, side, size + 1
        for is_onward in range(2):  # Steps towards the sinks go on top, so they are tried first.
            for index in range(work.first[number], work.first[number + 1]):
                other = work.neighbours[index]
                if vertices[other].cell == vertex.cell and not work.seen[2 * other]:
                    if (vertices[other].key > vertex.key) == is_onward:
                        stack[size, 0], stack[size, 1], size = 2 * other, side, size + 1
    return False


@subroutine
def _mark_best_cut(work: Dissection, begins: int, ends: int) -> None:
    """Mark the cut that is smallest for the size of its smaller side, over the axes."""
    size, best = ends - begins, np.inf
    sources = max(int(_END_SHARE * size), 1)
    for axis in range(4 if size >= _FOUR_AXES_FROM else 1):
        _sort_along(work, begins, ends, axis)
        has_grown = True
        while has_grown:
            has_grown = False
            for index in range(begins, ends):
                work.seen[2 * work.order[index]] = work.seen[2 * work.order[index] + 1] = False
            for index in range(begins + sources - 1, begins - 1, -1):
                has_grown |= _augment(work, work.queue[index], size - sources)
        cut = near = 0
        for index in range(begins, ends):
            side = 2 * work.order[index]
            cut, near = cut + (work.seen[side] > work.seen[side + 1]), near + work.seen[side + 1]
        ratio = cut / (min(near, size - cut - near) + 1)
        if ratio < best:
            best = ratio
            for index in range(begins, ends):
                side = 2 * work.order[index]
                work.vertices[side >> 1].in_cut = work.seen[side] > work.seen[side + 1]


@kernel
def dissect(work: Dissection, widest: int) -> int:
    """Rearrange the order so that each separator comes after the parts that it separates.

    Returns the most hops across any cell, or NONE as soon as a separator is over the `widest`.
    """
    order, vertices, waiting, most_hops = work.order, work.vertices, ONE, ZERO
    work.cells[0, 0], work.cells[0, 1] = 0, len(order)
    while waiting:
        waiting -= 1
        begins, ends = work.cells[waiting, 0], work.cells[waiting, 1]
        for index in range(begins, ends):
            vertices[order[index]].cell, vertices[order[index]].hops = begins, NONE
        tail, parts = begins, 0
        for index in range(begins, ends):
            if vertices[order[index]].hops == NONE:
                head, tail, parts = tail, _breadth_first(work, order[index], tail), parts + 1
                if 2 < tail - head < ends - begins:
                    work.cells[waiting, 0], work.cells[waiting, 1] = head, tail
                    waiting += 1
        for index in range(begins, ends):
            order[index] = work.queue[index]
        if parts > 1 or ends - begins <= 2:
            for index in range(begins, ends):
                vertices[order[index]].cell = NONE
            continue
        _find_axes(work, begins, ends)
        most_hops = max(most_hops, vertices[work.queue[ends - 1]].hops)
        _mark_best_cut(work, begins, ends)
        head, tail = begins, ends
        for index in range(begins, ends):
            vertex = work.queue[index]
            vertices[vertex].cell = NONE
            if vertices[vertex].in_cut:
                order[tail - 1], tail = vertex, tail - 1
            else:
                order[head], head = vertex, head + 1
        if ends - tail > widest:
            return int(NONE)
        work.cells[waiting, 0], work.cells[waiting, 1], waiting = begins, head, waiting + 1
    return int(most_hops)
