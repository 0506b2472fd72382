"""Keeps a road's length in step with its drawing, unless it was typed in or never matched it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from solver import Edge, Node
from solver.model import edit_all_day

from .document import Document

_USUAL_MINUTES_PER_KM = 1.2


def drawn_km(document: Document, edge: Edge, moved: Mapping[str, Node] | None = None) -> float:
    """Measure a road as it is drawn. `moved` gives any nodes as they are about to be."""
    ends = [(moved or {}).get(n) or document.get("node", n) for n in (edge.from_node, edge.to_node)]
    line = document.projection.to_map([(ends[0].x, ends[0].y), *edge.shape, (ends[1].x, ends[1].y)])
    return float(np.hypot(*np.diff(line, axis=0).T).sum()) * document.geometry.km_per_unit


def is_as_drawn(document: Document, edge: Edge) -> bool:
    """Tell whether a road's length follows its drawing."""
    return not edge.km_typed and abs(drawn_km(document, edge) - edge.km) <= 0.03 * edge.km + 0.002


def with_minutes(edge: Edge, minutes: float, *, lane_follows: bool = True) -> Edge:
    """Return the road with another time. An HOV lane keeps its share of that, or its own time."""
    hov, minutes = edge.hov, _rounded(minutes)
    if hov and edge.minutes and lane_follows:
        hov = replace(hov, minutes=_rounded(hov.minutes * minutes / edge.minutes))
    return replace(edge, minutes=minutes, hov=hov)


def with_km(edge: Edge, km: float) -> Edge:
    """Return the road with another length, at the same speed at each time of day."""
    km = round(km, 3)

    def stretched(road: Edge) -> Edge:
        pace = road.minutes / road.km if road.km else _USUAL_MINUTES_PER_KM
        return with_minutes(replace(road, km=km), km * pace)

    return edge if km == edge.km else edit_all_day(edge, stretched)


def _rounded(minutes: float) -> float:
    """A road of a few metres needs more decimals, or it would not have the speed that was set."""
    return round(minutes, 3 if minutes >= 1 else 6)
