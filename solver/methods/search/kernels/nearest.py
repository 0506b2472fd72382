"""Nearest neighbours by branch and bound over blocks of items."""

import numpy as np

from ....jit.arrays import ZERO, Array
from ....jit.decorators import kernel, subroutine
from ....jit.heap import pop_queue, push_queue
from ....jit.indexing import unsigned

# Ties are broken at random, by up to this many minutes. Otherwise all who share a workplace and
# hours would have the same few neighbours.
_TIE_BREAK = 1e-3


@subroutine
def _distances(items: Array, query: Array, groups: Array, part: Array, found: Array) -> None:
    """Sum, over the groups of features, the most by which each item exceeds the query in one."""
    count = items.shape[1]
    for index in range(count):
        found[unsigned(index)] = 0
    for group in range(len(groups) - 1):
        for index in range(count):
            part[unsigned(index)] = 0
        for feature in range(groups[group], groups[group + 1]):
            values, own = items[feature], query[feature]
            for index in range(count):
                at = unsigned(index)
                part[at] = values[at] - own if values[at] - own > part[at] else part[at]
        for index in range(count):
            found[unsigned(index)] += part[unsigned(index)]


@kernel
def find_nearest(
    blocks: Array,
    corners: Array,
    numbers: Array,
    groups: Array,
    queries: Array,
    first_query: int,
    work: Array,
    queues: Array,
    nearest: Array,
) -> None:
    """Write each query's nearest items, the nearest first.

    `blocks` is indexed by block, feature and item, and `numbers` by block and item; they are
    negative where a block is not full. `corners` has each feature's least value in each block.
    """
    waiting, kept, wanted = queues[0], queues[1], nearest.shape[1]
    for row in range(len(queries)):
        _distances(corners, queries[row], groups, work[0], work[1])
        for block in range(len(blocks)):
            push_queue(waiting, block, np.float64(work[1, block]), block)
        left, count = len(blocks), ZERO
        while left and (count < wanted or waiting[0].key < -kept[0].key):
            block, left = waiting[0].item, left - 1
            pop_queue(waiting, left)
            _distances(blocks[block], queries[row], groups, work[0], work[1])
            for index in range(blocks.shape[2]):
                number, distance = numbers[block, index], np.float64(work[1, index])
                if number < 0 or (count == wanted and distance >= -kept[0].key):
                    continue
                mixed = (number + 1) * (first_query + row + 40_503) * 2_654_435_761
                distance += _TIE_BREAK * ((mixed >> 11) % 4096) / 4096
                if count == wanted and distance < -kept[0].key:
                    count -= 1
                    pop_queue(kept, count)
                if count < wanted:
                    push_queue(kept, count, -distance, number)
                    count += 1
        while count:
            nearest[row, count - 1], count = kept[0].item, count - 1
            pop_queue(kept, count)
