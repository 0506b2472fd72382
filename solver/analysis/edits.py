"""Finds what was edited between two scenarios, seeing through renames and split roads."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..model import Conditions, Edge, Scenario

ItemLists = Callable[[str], Sequence[Any]]

# Each kind of item, after the kinds that it refers to, with those references.
_REFERENCES = {
    "node": {},
    "edge": {"from_node": "node", "to_node": "node"},
    "driver": {"origin": "node", "destination": "node"},
    "request": {"origin": "node", "destination": "node", "driver": "driver"},
}


class Edit(NamedTuple):
    """One item that was added (no `before`), removed (no `after`), renamed or changed.

    `before` refers to other items by their new ids.
    """

    kind: str  # "node", "edge", "driver" or "request"
    before: Any
    after: Any

    @property
    def id(self) -> str:
        name: str = (self.after or self.before).id
        return name

    @property
    def is_rename(self) -> bool:
        """Whether only the item's id or name differs."""
        return bool(self.before and self.after) and _unnamed(self.before) == _unnamed(self.after)


def edits_between(before: Scenario, after: Scenario) -> list[Edit]:
    """List the edits that turn one scenario's map and trips into another's."""
    return edits_since(before, lambda kind: getattr(after, kind + "s"))


def edits_since(scenario: Scenario, items: ItemLists) -> list[Edit]:
    """List the edits from a scenario to a later one, whose lists `items` gives by kind."""
    edits: list[Edit] = []
    renamed: dict[str, dict[str, str]] = {}
    for kind, references in _REFERENCES.items():
        old: Sequence[Any] = getattr(scenario, kind + "s")
        for attribute, other in references.items():
            if names := renamed[other]:
                old = [_following(item, attribute, names) for item in old]
        found = [] if old is items(kind) else _edits(kind, old, items(kind))
        renamed[kind] = new_ids(found, kind)
        edits += found
    return _without_splits(edits)


def new_ids(edits: Sequence[Edit], kind: str) -> dict[str, str]:
    """Map the old id of each item of this kind that has another now to its new id."""
    return {
        edit.before.id: edit.after.id
        for edit in edits
        if edit.kind == kind and edit.before and edit.after and edit.before.id != edit.after.id
    }


def _following(item: Any, attribute: str, names: Mapping[str, str]) -> Any:
    name = getattr(item, attribute)
    return replace(item, **{attribute: names[name]}) if name in names else item


def _edits(kind: str, before: Sequence[Any], after: Sequence[Any]) -> list[Edit]:
    gone = {item.id: item for item in before}
    edits, added = [], []
    for position, item in enumerate(after):
        was = gone.pop(item.id, None)
        if was is None:
            added.append((position, item))
        elif was is not item and was != item:
            edits.append(Edit(kind, was, item))
    # A new id is a rename if all else is the same, or if the item has kept its ends and its row.
    alike: dict[Hashable, deque[Any]] = defaultdict(deque)
    for item in gone.values() if added else ():
        alike[_unnamed(item)].append(item)
    unmatched = []
    for position, item in added:
        if gone and (same := alike.get(_unnamed(item))):
            edits.append(Edit(kind, gone.pop(same.popleft().id), item))
        else:
            unmatched.append((position, item))
    for position, item in unmatched:
        was = before[position] if position < len(before) else None
        is_same = was is not None and was.id in gone and _ends(kind, was) == _ends(kind, item)
        edits.append(Edit(kind, gone.pop(before[position].id) if is_same else None, item))
    return edits + [Edit(kind, item, None) for item in gone.values()]


def _unnamed(item: Any) -> Any:
    return replace(item, id="?", **({"name": None} if hasattr(item, "name") else {}))


def _ends(kind: str, item: Any) -> tuple[Any, ...]:
    return tuple(getattr(item, name) for name in [*_REFERENCES[kind]][:2] or ("x", "y"))


def _without_splits(edits: list[Edit]) -> list[Edit]:
    """Compare each part of a road that was split at new places with the road that it was."""
    places = {edit.id for edit in edits if edit.kind == "node" and not edit.before}
    onward: dict[str, list[Edge]] = defaultdict(list)
    for edit in edits:
        if edit.kind == "edge" and not edit.before and edit.after.from_node in places:
            onward[edit.after.from_node].append(edit.after)
    parts: dict[str, Edit] = {}
    for kind, before, after in edits if onward else ():
        if kind == "edge" and before and after and after.to_node in places:
            pieces = _pieces(before, after, onward)
            parts |= {edit.id: edit for edit in _part_edits(before, pieces)}
    kept = [edit for edit in edits if not (edit.kind == "edge" and edit.id in parts)]
    return kept + [edit for edit in parts.values() if edit.before != edit.after]


def _pieces(whole: Edge, first: Edge, onward: Mapping[str, list[Edge]]) -> list[Edge]:
    """Return the roads that join the ends of `whole` in its own length, or none."""
    chains, seen = [[first]], {first.to_node}
    while chains:
        chain = chains.pop()
        for edge in onward.get(chain[-1].to_node, ()):
            longer = [*chain, edge]
            if edge.to_node == whole.to_node and _same(sum(e.km for e in longer), whole.km):
                return longer
            if edge.to_node not in seen:
                seen.add(edge.to_node)
                chains.append(longer)
    return []


def _part_edits(whole: Edge, pieces: Sequence[Edge]) -> Iterator[Edit]:
    """Set each piece against its share of the whole road, at each time of day."""
    names = dict.fromkeys(name for edge in (whole, *pieces) for name in edge.by_period or ())
    shares = {
        time: list(_shares(whole.during(time), [piece.during(time) for piece in pieces]))
        for time in (None, *names)
    }
    for number, piece in enumerate(pieces):
        was = {time: roads[number] for time, roads in shares.items()}
        if all(road == piece.during(time) for time, road in was.items()):
            yield Edit("edge", piece, piece)
        else:
            by_period = {
                name: Conditions(
                    minutes=road.minutes, hov=road.hov or False, toll=road.toll or False
                )
                for name in names
                for road in [was[name]]
            }
            yield Edit("edge", replace(was[None], by_period=by_period), piece)


def _shares(whole: Edge, pieces: Sequence[Edge]) -> Iterator[Edge]:
    def lane(edge: Edge) -> object:
        return edge.hov and (edge.hov.min_people, edge.hov.only)

    def fee(edge: Edge) -> float:
        return edge.toll.fee if edge.toll else 0

    same_time = _same(sum(piece.minutes for piece in pieces), whole.minutes)
    same_toll = _same(sum(map(fee, pieces)), fee(whole))
    for piece in pieces:
        yield replace(
            piece,
            minutes=piece.minutes if same_time else whole.minutes * piece.km / (whole.km or 1),
            hov=piece.hov if lane(piece) == lane(whole) else whole.hov,
            toll=piece.toll if same_toll else whole.toll,
        )


def _same(first: float, second: float) -> bool:
    return math.isclose(first, second, abs_tol=0.005)
