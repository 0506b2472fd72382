"""Measures how much each driver's journey differs between two plans."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..model import Rider
from .journeys import Journey


class DriverChange(NamedTuple):
    """The difference between one driver's two journeys."""

    driver: str
    km: float  # driven in only one of the plans; a road's two directions count as two roads
    requests: int  # carried in only one of the plans


def driver_changes(
    drivers: Iterable[str], before: Mapping[str, Journey], after: Mapping[str, Journey]
) -> list[DriverChange]:
    """List these drivers, those whose roads differ most first, and then those whose riders do."""
    changes = []
    for driver in drivers:
        km: dict[tuple[str, str], float] = {}
        requests: set[Rider] = set()
        for sign, journey in ((-1, before.get(driver)), (1, after.get(driver))):
            legs = journey.legs if journey else ()
            requests ^= {rider for leg in legs for rider in leg.riders_aboard}
            for crossing in (each for leg in legs for each in leg.crossings):
                arc = crossing.edge.id, crossing.tail
                km[arc] = km.get(arc, 0) + sign * crossing.edge.km
        changes.append(DriverChange(driver, round(sum(map(abs, km.values())), 6), len(requests)))
    return sorted(changes, key=lambda change: (-change.km, -change.requests))
