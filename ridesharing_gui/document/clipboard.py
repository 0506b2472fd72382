"""Copies and pastes parts of a scenario. The copy is a scenario of its own, drawn in km."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from solver import Driver, Node, Scenario
from solver.model import with_period_ids

from .document import Change, Document
from .edits import nodes_of
from .geometry import Array
from .period_edits import match_periods
from .round_trips import other_halves, pasted_trips, ref_of
from .selection import Ref

_ANCHOR = "only_a_trips_end"  # marks a node that is pasted only where the map lacks it


def copy_items(document: Document, refs: Sequence[Ref]) -> Scenario:
    """Make a scenario of these items, with their nodes, periods and trips home or out."""
    scale, to_map = document.geometry.km_per_unit, document.projection.to_map

    def chosen(kind: str) -> list[Any]:
        return [item for ref in refs if ref.kind == kind and (item := document.get(*ref))]

    def in_km(node: Node, **extra: bool) -> Node:
        ((x, y),) = to_map((node.x, node.y)) * scale
        return replace(node, x=x, y=y, extra={**node.extra, **extra})

    nodes = {node.id: in_km(node) for node in nodes_of(document, refs)}
    drivers, requests = chosen("driver"), chosen("request")
    for other in other_halves(document, drivers + requests).values():
        (drivers if isinstance(other, Driver) else requests).append(other)
    for name in (n for trip in drivers + requests for n in (trip.origin, trip.destination)):
        if name not in nodes:
            nodes[name] = in_km(document.get("node", name), **{_ANCHOR: True})
    pins = {driver.id for driver in drivers}
    used = {name for edge in chosen("edge") for name in edge.by_period or ()}
    return Scenario(
        periods=tuple(period for period in document.settings.periods if period.id in used),
        nodes=tuple(nodes.values()),
        edges=tuple(replace(e, shape=(to_map(e.shape) * scale).tolist()) for e in chosen("edge")),
        drivers=tuple(drivers),
        requests=tuple(r if r.driver in pins else replace(r, driver=None) for r in requests),
    )


def paste_changes(
    document: Document, copied: Scenario, centre: Array | None = None
) -> list[Change]:
    """List the changes that add a copy, around `centre` or else a little aside from its source."""
    geometry = document.geometry
    new = [n for n in copied.nodes if not (_ANCHOR in n.extra and document.get("node", n.id))]
    points = np.array([(node.x, node.y) for node in new]).reshape(-1, 2) / geometry.km_per_unit
    offset = np.array([0.3, -0.3]) * geometry.spacing
    if centre is not None and new:
        offset = centre - (points.min(axis=0) + points.max(axis=0)) / 2

    def placed(x: float, y: float) -> tuple[float, float]:
        return document.projection.to_file(np.array([x, y]) / geometry.km_per_unit + offset)

    nodes, edges = _new_ids(document, "node", new), _new_ids(document, "edge", copied.edges)
    ids = {
        Ref(kind, old): new
        for kind in ("driver", "request")
        for old, new in _new_ids(document, kind, getattr(copied, kind + "s")).items()
    }
    items: list[Any] = []
    for node in new:
        x, y = placed(node.x, node.y)
        extra = {key: value for key, value in node.extra.items() if key != _ANCHOR}
        items.append(replace(node, id=nodes[node.id], x=x, y=y, extra=extra))
    match = match_periods(copied.periods, document.settings.periods)
    for edge in (with_period_ids(each, match.sources) for each in copied.edges):
        tail, head = (nodes.get(name, name) for name in (edge.from_node, edge.to_node))
        shape = tuple(placed(*bend) for bend in edge.shape)
        items.append(replace(edge, id=edges[edge.id], from_node=tail, to_node=head, shape=shape))
    trips: tuple[Any, ...] = (*copied.drivers, *copied.requests)
    pasted = pasted_trips(document, trips, ids)
    for trip in trips:
        origin, end = (nodes.get(name, name) for name in (trip.origin, trip.destination))
        name, label = pasted[ref_of(trip)]
        trip = replace(trip, id=name, origin=origin, destination=end, round_trip=label)
        if pin := getattr(trip, "driver", None):
            trip = replace(trip, driver=pasted[Ref("driver", pin)][0])
        items.append(trip)
    changes, settings = [Change(None, item) for item in items], document.settings
    if match.periods != settings.periods:
        changes.append(Change(settings, replace(settings, periods=match.periods)))
    return changes


def _new_ids(document: Document, kind: str, items: Sequence[Any]) -> dict[str, str]:
    """An id that is free is kept."""
    own = {item.id for item in items}

    def free() -> Iterator[str]:
        for number in count(document.count(kind) + 1):
            if (name := f"{kind[0]}{number}") not in own and not document.get(kind, name):
                yield name

    names = free()
    return {item.id: next(names) if document.get(kind, item.id) else item.id for item in items}
