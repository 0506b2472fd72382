"""What lies under the pointer."""

from typing import NamedTuple

import numpy as np

from ..document.geometry import Array, MapGeometry
from .frame import Frame, nearest_on


class RoadHit(NamedTuple):
    edge: str
    segment: int
    distance: float  # in pixels
    point: Array  # on the map


def node_at(geometry: MapGeometry, frame: Frame, pixel: Array, reach: float = 9) -> str | None:
    if not geometry.nodes:
        return None
    distances = np.hypot(*(frame.to_pixels(geometry.node_xy) - pixel).T)
    nearest = int(distances.argmin())
    return geometry.nodes[nearest].id if distances[nearest] <= reach else None


def road_at(geometry: MapGeometry, frame: Frame, pixel: Array, reach: float = 9) -> RoadHit | None:
    if not geometry.edges:
        return None
    distances, shares = nearest_on(pixel, *frame.roads(geometry))
    segment = int(distances.argmin())
    if distances[segment] > reach:
        return None
    start, end = geometry.starts[segment], geometry.ends[segment]
    edge = geometry.edges[geometry.segment_edge[segment]].id
    return RoadHit(
        edge, segment, float(distances[segment]), start + (end - start) * shares[segment]
    )


def roads_along(geometry: MapGeometry, frame: Frame, start: Array, end: Array) -> list[str]:
    """The roads that a stroke of the pointer follows, without the side roads that it passes."""
    starts, ends = frame.roads(geometry)
    reach, stroke = 10, end - start
    near = np.flatnonzero(
        (np.maximum(starts, ends) >= np.minimum(start, end) - reach).all(axis=1)
        & (np.minimum(starts, ends) <= np.maximum(start, end) + reach).all(axis=1)
    )
    starts, ends = starts[near], ends[near]
    lengths, stroke_length = np.hypot(*(ends - starts).T), float(np.hypot(*stroke))
    forward = (ends - starts) @ stroke
    aligned = np.abs(forward) >= 0.6 * lengths * stroke_length
    # Of two opposite one-way roads, the stroke's direction picks one.
    aligned &= (forward > 0) | (geometry.twin[geometry.segment_edge[near]] < 0)
    found = []
    for pixel in np.linspace(start, end, int(stroke_length / 3) + 2) if aligned.any() else ():
        distances, shares = nearest_on(pixel, starts, ends)
        best = int(np.where(aligned, distances, np.inf).argmin())
        from_end = min(shares[best], 1 - shares[best]) * lengths[best]
        if distances[best] <= reach and from_end >= min(reach + 2, 0.3 * lengths[best]):
            found.append(geometry.edges[geometry.segment_edge[near[best]]].id)
    return list(dict.fromkeys(found))
