"""Clusters points greedily by distance, as web maps cluster their markers."""

import math
from functools import lru_cache

import numpy as np

from ..document.geometry import Array


def clusters(x: Array, y: Array, radius: float) -> Array:
    """Number the cluster of each point. The clusters' seeds are about `radius` apart, or more.

    The radius is rounded to steps, so that a slight zoom leaves the clusters as they are.
    """
    radius = 2 ** (math.ceil(3 * math.log2(radius)) / 3)
    return _clusters(np.array([x, y], float).tobytes(), radius)


@lru_cache(maxsize=8)
def _clusters(points: bytes, radius: float) -> Array:
    x, y = np.frombuffer(points).reshape(2, -1)
    columns, rows = (np.floor(axis / (radius / 2)) for axis in (x, y))
    columns, rows = columns - columns.min(initial=np.inf), rows - rows.min(initial=np.inf)
    height = rows.max(initial=0) + 1
    keys, cell, counts = _distinct(columns * height + rows)
    centres = (np.bincount(cell, x) + 1j * np.bincount(cell, y)) / counts
    cluster = np.full(len(counts), -1)
    # The cells are in order of their columns, and only two on each side are within reach.
    lows, highs = (np.searchsorted(keys, (keys // height + n) * height).tolist() for n in (-2, 3))
    for seed in np.argsort(-counts, kind="stable").tolist():
        if cluster[seed] < 0:
            near = slice(lows[seed], highs[seed])
            cluster[near][(cluster[near] < 0) & (abs(centres[near] - centres[seed]) < radius)] = (
                seed
            )
    found: Array = cluster[cell]
    return found


def _distinct(keys: Array) -> tuple[Array, Array, Array]:
    """Do as `np.unique` with the inverse and the counts, without sorting if the keys are dense."""
    if keys.max(initial=0) >= 8 * len(keys):
        return np.unique(keys, return_inverse=True, return_counts=True)
    counts = np.bincount(whole := keys.astype(np.intp))
    used = np.flatnonzero(counts)
    return used, (np.cumsum(counts > 0) - 1)[whole], counts[used]
