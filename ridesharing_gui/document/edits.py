"""Builds the edits that touch several items, as lists of changes that keep the scenario valid."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from solver import Driver, Edge, Node, Request, Scenario
from solver.model import apply_edits, item_edits

from .document import Change, Document
from .geometry import Array
from .lengths import drawn_km, is_as_drawn, with_km
from .round_trips import in_step, ref_of
from .selection import Ref


def remove_changes(document: Document, refs: Iterable[Ref]) -> list[Change]:
    """Remove items, with the roads and trips that end at a removed node."""
    removed = {ref: item for ref in refs if (item := document.get(*ref))}
    if nodes := {ref.id for ref in removed if ref.kind == "node"}:
        removed |= {Ref("edge", edge.id): edge for edge in document.geometry.edges_at(nodes)}
        for kind in ("driver", "request"):
            for trip in document.items(kind):
                if trip.origin in nodes or trip.destination in nodes:
                    removed[Ref(kind, trip.id)] = trip
    drivers = {ref.id for ref in removed if ref.kind == "driver"}
    unpinned = [
        Change(request, replace(request, driver=None))
        for request in document.items("request")
        if request.driver in drivers and Ref("request", request.id) not in removed
    ]
    return [Change(item, None) for item in removed.values()] + unpinned


def replace_changes(document: Document, pairs: Iterable[tuple[Any, Any]]) -> list[Change]:
    """Replace roads, places or trips. What refers to them follows, and so do the roads' lengths."""
    changes = [Change(*pair) for pair in pairs if pair[0] != pair[1]]
    kind = changes[0].kind if changes else ""
    if kind == "edge":
        return [Change(old, _redrawn(document, old, new, {})) for old, new in changes]
    if kind == "node":
        return changes + _following(document, {old.id: new for old, new in changes})
    return _trip_changes(document, changes) if kind in ("driver", "request") else changes


def _trip_changes(document: Document, edited: list[Change]) -> list[Change]:
    """Add what follows from edits of trips: their other halves, and the requests pinned to them.

    A trip whose new role puts it in the other list is removed from one and added to the other.
    """
    pairs = {ref_of(old): (old, new) for old, new in in_step(document, edited)}
    pins = {
        old.id: new.id if isinstance(new, Driver) else None
        for old, new in pairs.values()
        if isinstance(old, Driver) and ref_of(old) != ref_of(new)
    }
    for request in document.items("request") if pins else ():
        _, new = pairs.get(ref_of(request), (request, request))
        if isinstance(new, Request) and new.driver in pins:
            pairs[ref_of(request)] = request, replace(new, driver=pins[new.driver])
    changes = []
    for old, new in pairs.values():
        is_moved = type(old) is not type(new)
        changes += [Change(old, None), Change(None, new)] if is_moved else [Change(old, new)]
    return changes


def changes_to_match(document: Document, scenario: Scenario) -> list[Change]:
    """List the changes that turn the document into this scenario, with each list in its order."""
    settings = replace(scenario, nodes=(), edges=(), drivers=(), requests=())
    changes = [Change(document.settings, settings)]
    for kind in ("node", "edge", "driver", "request"):
        old, new = document.items(kind), getattr(scenario, kind + "s")
        # Items that keep their ids and their order are changed in place, such as split roads.
        kept = len(old) if [i.id for i in new[: len(old)]] == [i.id for i in old] else 0
        changes += [
            Change(*pair) for pair in zip(old[:kept], new, strict=False) if pair[0] != pair[1]
        ]
        changes += [Change(item, None) for item in old[kept:]]
        changes += [Change(None, item) for item in new[kept:]]
    return changes


def nodes_of(document: Document, refs: Iterable[Ref]) -> list[Node]:
    """Return these places, and the ends of these roads."""
    names: dict[str, None] = {}
    for ref in refs:
        if ref.kind in ("node", "edge") and (item := document.get(*ref)):
            names |= dict.fromkeys(
                [ref.id] if ref.kind == "node" else (item.from_node, item.to_node)
            )
    return [document.get("node", name) for name in names]


def move_changes(document: Document, refs: Iterable[Ref], offset: Array) -> list[Change]:
    """Move these places, and the ends of these roads, by an offset in map units."""

    def moved(node: Node) -> Node:
        x, y = document.projection.to_file(document.geometry.position(node.id) + offset)
        return replace(node, x=x, y=y)

    nodes = nodes_of(document, refs) if offset.any() else []
    return replace_changes(document, [(node, moved(node)) for node in nodes])


def merge_changes(document: Document, names: Iterable[str], into: str) -> list[Change]:
    """Merge places into one. The roads between them go; other roads and trips end at it."""
    target = document.get("node", into)
    successors = {name: target for name in names if name != into}
    changes = [Change(document.get("node", name), None) for name in successors]
    for old, new in _following(document, successors):
        closes = isinstance(new, Edge) and new.from_node == new.to_node
        changes.append(Change(old, None if closes and old.from_node != old.to_node else new))
    return changes


def _following(document: Document, successors: Mapping[str, Node]) -> list[Change]:
    """Update the roads and trips at nodes that are replaced by their `successors`."""
    changes, moved = [], {node.id: node for node in successors.values()}

    def name(node: str) -> str:
        return successors[node].id if node in successors else node

    for edge in document.geometry.edges_at(successors):
        new = replace(edge, from_node=name(edge.from_node), to_node=name(edge.to_node))
        if edge.shape and edge.from_node in successors and edge.to_node in successors:
            old, now = document.get("node", edge.to_node), successors[edge.to_node]
            bends = np.add(edge.shape, (now.x - old.x, now.y - old.y)).round(7)
            new = new if (old.x, old.y) == (now.x, now.y) else replace(new, shape=bends.tolist())
        changes.append(Change(edge, _redrawn(document, edge, new, moved)))
    renamed = {old for old, node in successors.items() if node.id != old}
    for trip in (*document.items("driver"), *document.items("request")) if renamed else ():
        if trip.origin in renamed or trip.destination in renamed:
            ends = {"origin": name(trip.origin), "destination": name(trip.destination)}
            changes.append(Change(trip, replace(trip, **ends)))
    return changes


def _redrawn(document: Document, old: Edge, new: Edge, moved: Mapping[str, Node]) -> Edge:
    same_line = (old.from_node, old.to_node, old.shape) == (new.from_node, new.to_node, new.shape)
    if (same_line and not moved) or not is_as_drawn(document, old):
        return new
    km = drawn_km(document, new, moved)
    return new if abs(km - drawn_km(document, old)) < 5e-4 else with_km(new, km)


def pin_changes(document: Document, requests: Iterable[str], driver: str | None) -> list[Change]:
    """Pin requests to a driver, or to none."""
    items = filter(None, (document.get("request", name) for name in requests))
    return [Change(request, replace(request, driver=driver)) for request in items]


def changes_to(document: Document, target: Scenario) -> list[Change]:
    """Turn the document into another scenario. Its name, picture and factors stay."""
    edits = item_edits(document.snapshot(), target)
    settings, _ = apply_edits(document.settings, [e for e in edits if e.kind is Scenario])
    items = (Change(*edit) for edit in edits if edit.kind is not Scenario)
    return [Change(document.settings, settings), *items]
