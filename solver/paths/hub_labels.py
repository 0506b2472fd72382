"""Hub labels of the locations in use, which give any leg's minutes and cost on demand."""

from collections.abc import Sequence

import numpy as np

from ..jit.arrays import NONE, Array
from .hierarchy import Hierarchy, Metric
from .kernels.contraction import DOWN, UP
from .kernels.hub_labels import CACHED_LEG, LABELLED, METRIC, HubLabels, fill_labels, walk_tree
from .pareto import Mapper


def no_labels() -> HubLabels:
    """Return labels of no location, for kernels that take their legs from tables."""
    return HubLabels(
        np.zeros(0, LABELLED),
        np.zeros((0, 0), np.int32),
        np.zeros(0, METRIC),
        np.zeros((0, 0), np.int64),
        np.zeros(0, CACHED_LEG),
    )


def with_cache(labels: HubLabels, legs: int) -> HubLabels:
    """Return the same labels with a new cache, for one thread, of at least so many legs."""
    return labels._replace(cache=np.zeros(1 << max(legs - 1, 1).bit_length(), CACHED_LEG))


def hub_labels(
    hierarchy: Hierarchy, metrics: Sequence[Metric], nodes: Array, mapper: Mapper
) -> HubLabels:
    """Label these nodes, which must all differ, under each metric."""
    graph, count = hierarchy.graph, len(hierarchy.graph.parents)
    ends = hierarchy.sources[nodes], hierarchy.targets[nodes]
    is_wanted, walk = np.zeros(count, np.bool_), np.zeros(count, np.int64)
    is_wanted[np.concatenate(ends)] = True
    walk = walk[: walk_tree(graph, is_wanted, np.zeros((2, count), np.int64), walk)]

    sizes = graph.depths[np.concatenate(ends)].astype(np.int64) + 1
    locations, begins = np.zeros(len(nodes), LABELLED), np.full((2, count), NONE)
    locations["outward"], locations["inward"] = np.split(np.cumsum(sizes) - sizes, 2)
    begins[UP, ends[0]], begins[DOWN, ends[1]] = locations["outward"], locations["inward"]
    labels = np.empty((len(metrics), int(sizes.sum())), np.int64)

    def fill(task: tuple[int, int]) -> None:
        (number, direction), rows = task, np.empty((int(sizes.max()),) * 2, np.int64)
        weights = metrics[number].shortcuts.weights[direction]
        fill_labels(graph, weights, walk, begins[direction], rows, labels[number])

    list(mapper(fill, [(number, way) for number in range(len(metrics)) for way in (UP, DOWN)]))

    # Two vertices share as many ancestors as the least depth that the walk meets between them.
    steps, places = np.flatnonzero(is_wanted[walk]), np.zeros(count, np.int64)
    places[walk[steps]] = np.arange(len(steps))
    locations["source_place"], locations["target_place"] = places[ends[0]], places[ends[1]]
    levels = [np.minimum.reduceat(np.append(graph.depths[walk], 0), steps + 1)]
    while (reach := 2 ** (len(levels) - 1)) < len(steps):
        levels.append(np.minimum(levels[-1], np.roll(levels[-1], -reach)))
    scales = np.array([(each.minute_price, each.cost_unit) for each in metrics], METRIC)
    return HubLabels(locations, np.array(levels, np.int32), scales, labels, no_labels().cache)
