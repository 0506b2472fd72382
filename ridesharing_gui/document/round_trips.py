"""Keeps the two halves of a person's round trip in step as either is edited.

Two trips are halves if they alone share a `round_trip` label, and one starts where the other ends.
A value follows an edit only if the halves agreed on it, so a difference that was meant is kept.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver import Driver, Request
from solver.model import role_of, unused_name, with_role

from .document import Change, Document
from .selection import Ref

Trip = Driver | Request

# Each attribute that is kept in step, with the other half's that matches it.
_MATCHING = {
    "origin": "destination",
    "destination": "origin",
    "people": "people",
    "capacity": "capacity",
    "optional": "optional",
}


def ref_of(trip: Trip) -> Ref:
    """Return the reference to a driver or a request."""
    return Ref("driver" if isinstance(trip, Driver) else "request", trip.id)


def halves(trips: Iterable[Trip]) -> dict[Ref, Trip]:
    """Map each half of a round trip among these trips to its other half."""
    by_label: dict[str, list[Trip]] = defaultdict(list)
    for trip in trips:
        if trip.round_trip:
            by_label[trip.round_trip].append(trip)
    others = {}
    for first, second in (pair for pair in by_label.values() if len(pair) == 2):
        if first.destination == second.origin or first.origin == second.destination:
            others[ref_of(first)], others[ref_of(second)] = second, first
    return others


def other_halves(document: Document, trips: Iterable[Trip]) -> dict[Ref, Trip]:
    """Map each of these trips that has an other half to it, unless that is among them too."""
    linked = dict.fromkeys(ref_of(trip) for trip in trips if trip.round_trip)
    if not linked:
        return {}
    others = halves((*document.items("driver"), *document.items("request")))
    return {
        ref: others[ref] for ref in linked if ref in others and ref_of(others[ref]) not in linked
    }


def in_step(document: Document, pairs: Sequence[tuple[Trip, Trip]]) -> list[tuple[Trip, Trip]]:
    """Extend some edits of trips, each as it is and as it is to be, to their other halves.

    A label that is the person's name follows a new name too, unless other trips have it.
    """
    others, edited = other_halves(document, (old for old, _ in pairs)), []
    for old, new in pairs:
        if not (other := others.get(ref_of(old))):
            edited.append((old, new))
            continue
        following = _following(other, old, new)
        name = {old.id: new.id, other.id: following.id}.get(following.round_trip or "")
        if name not in (None, following.round_trip) and name not in _labels(document):
            new, following = replace(new, round_trip=name), replace(following, round_trip=name)
        edited += [(old, new), (other, following)]
    return edited


def with_unlinked(changes: Iterable[Change], trips: Iterable[Trip]) -> list[Change]:
    """Extend some changes, so that these trips are also taken out of their round trips."""
    by_item = {Ref(change.kind, change.before.id): change for change in changes}
    for trip in trips:
        _, after = by_item.get(ref_of(trip), (trip, trip))
        by_item[ref_of(trip)] = Change(trip, replace(after, round_trip=None))
    return list(by_item.values())


def pasted_trips(
    document: Document, copied: Sequence[Trip], ids: Mapping[Ref, str]
) -> dict[Ref, tuple[str, str | None]]:
    """Return the id and the label of each copied trip as it is pasted, given a free id for each.

    Copies are linked to one another and never to a trip that is there already. A trip home is
    named after its trip out, as it was before.
    """
    there = *document.items("driver"), *document.items("request")
    labels = _labels(document)
    taken = {*(trip.id for trip in there), *ids.values()}
    names, others, new_labels = dict(ids), halves(copied), {}
    for trip in sorted(copied, key=lambda trip: len(trip.id)):
        name, other = names[ref_of(trip)], others.get(ref_of(trip))
        if trip.round_trip and trip.round_trip not in new_labels:
            is_free = trip.round_trip not in labels
            label = new_labels[trip.round_trip] = unused_name(
                trip.round_trip if is_free else name, labels
            )
            labels.add(label)
            if other and (wanted := _renamed(other.id, trip.id, name)) not in taken:
                names[ref_of(other)] = wanted
                taken.add(wanted)
    return {ref_of(t): (names[ref_of(t)], new_labels.get(t.round_trip or "")) for t in copied}


def _labels(document: Document) -> set[str | None]:
    return {trip.round_trip for kind in ("driver", "request") for trip in document.items(kind)}


def _following(other: Trip, old: Trip, new: Trip) -> Trip:
    if new.round_trip != old.round_trip:
        return replace(other, round_trip=None)
    if role_of(other) == role_of(old) != role_of(new):
        other = with_role(other, role_of(new))
    values: dict[str, Any] = {
        theirs: getattr(new, own)
        for own, theirs in _MATCHING.items()
        if all(hasattr(trip, own) for trip in (other, old, new))
        and getattr(other, theirs) == getattr(old, own)
    }
    return replace(other, id=_renamed(other.id, old.id, new.id), **values)


def _renamed(other: str, old: str, new: str) -> str:
    """Give "Ana (home)" the new name of "Ana", and the other way round."""
    if other.startswith(old):
        return new + other.removeprefix(old)
    ending = old.removeprefix(other)
    if old.startswith(other) and new.endswith(ending) and new != ending:
        return new.removesuffix(ending)
    return other
