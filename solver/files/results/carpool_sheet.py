"""Makes the rows of a table of carpools: one for each driver, and one for each rider."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any

from ...analysis import Carpool, Travel, linked_text
from ...model import Scenario

_HEADERS = (
    *("Carpool", "Name", "Role", "People", "From", "Leaves", "To", "Arrives", "Round trip"),
    *("Minutes", "Minutes alone", "Detour (km)", "Detour (min)", "Pays in tolls"),
    *("Pays for parking", "Driving saved (km)", "Minutes saved", "Tolls saved", "Parking saved"),
)


def clock_cell(minutes: float) -> timedelta:
    """Return a time as a spreadsheet holds it, to the second."""
    return timedelta(seconds=round(60 * minutes))


def carpool_rows(scenario: Scenario, groups: Iterable[Carpool]) -> list[Sequence[Any]]:
    """Return a header, and a row for each member. A carpool is named after its driver."""
    places = {node.id: node.name or node.id for node in scenario.nodes}
    members = [(group, member) for group in groups for member in group.members]
    columns = list(dict.fromkeys(c for _, member in members for c in member.trip.attributes or ()))
    rows: list[Sequence[Any]] = [
        (*_HEADERS, *(f"{name} (imported)" if name in _HEADERS else name for name in columns))
    ]
    for group, member in members:
        trip, drives, (leaves, arrives) = member.trip, member is group.driver, member.times
        rows.append(
            (
                *(group.driver.who.id, trip.id, "Drives" if drives else "Rides", trip.people),
                *(places[trip.origin], clock_cell(leaves)),
                *(places[trip.destination], clock_cell(arrives), linked_text(member) or None),
                *(_cells(member.shared)[1], _cells(member.alone)[1]),
                *_cells(group.detour if drives else None)[:2],
                *_cells(member.shared)[2:],
                *_cells(member.saved),
                *((trip.attributes or {}).get(name) for name in columns),
            )
        )
    return rows


def _cells(travel: Travel | None) -> list[float | None]:
    return [None] * 4 if travel is None else [round(amount, 4) + 0 for amount in travel]
