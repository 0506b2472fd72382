"""Draws random drivers and requests for any map."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count
from math import ceil, inf
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from ..analysis.connectivity import Connectivity
from ..analysis.drive_times import DriveTimes
from ..files.disk import FilePath
from ..files.imported import Imported, named
from ..files.maps.od_tables import read_flows
from ..model import (
    LAST_MINUTE,
    Driver,
    InputError,
    Request,
    Scenario,
    check_count,
    detour_limit,
    validation,
)
from ..model.commuting import home_id, unused_name

Flow = tuple[str, str, float]  # from a node to a node, and how many travel

_MOST_TRIES = 200


@dataclass(frozen=True, kw_only=True)
class Demand:
    """Says how many random trips to draw, where and when.

    Trips set out within `spread` minutes either side of `peak`: evenly, or most near it. With
    `round_trips`, each person also sets out for home, `stay` minutes after setting out from it.
    """

    requests: int = 100
    drivers: int = 25
    peak: float = 480
    spread: float = 60
    even: bool = False
    window: float = 20
    capacity: int = 4
    seed: int = 0
    origins: Sequence[str] | None = None
    destinations: Sequence[str] | None = None
    flows: Sequence[Flow] | None = None
    may_ride: float = 0  # the share of the drivers who may ride instead
    round_trips: bool = False
    stay: float = 540
    detour: float | None = None  # the minutes by which a trip may exceed the drive alone
    parking_cost: float = 0  # each driver's fixed cost, which a round trip pays once

    def __post_init__(self) -> None:
        for key in ("requests", "drivers"):
            validation.whole(self, key, 0, validation.UNLIMITED)
        for key in ("peak", "spread", "window", "stay"):
            validation.amount(self, key, LAST_MINUTE)
        validation.amount(self, "may_ride", 1)
        validation.amount(self, "parking_cost")
        if self.detour is not None:
            validation.amount(self, "detour", LAST_MINUTE)
        validation.whole(self, "capacity")
        validation.whole(self, "seed", 0, 2**63 - 1)


class _Drive(NamedTuple):
    origin: str
    destination: str
    start: int
    minutes: float


def add_trips(
    scenario: Scenario, demand: Demand, progress: Callable[[float], None] = lambda _: None
) -> Scenario:
    """Return the scenario with random trips added. Each has time for its drive and a detour."""
    for key in ("drivers", "requests"):
        added = getattr(demand, key) * (2 if demand.round_trips else 1)
        check_count(key, len(getattr(scenario, key)) + added)
    # With the count of trips in the seed, a second batch is not the first again.
    random = Random(f"{demand.seed} {len(scenario.drivers)} {len(scenario.requests)}")
    draw, drive_times, made = _ends(scenario, demand, random), DriveTimes(scenario), count()
    old: tuple[Driver | Request, ...] = (*scenario.drivers, *scenario.requests)
    ids, labels = {trip.id for trip in old}, {trip.round_trip for trip in old}

    def drive(origin: str, destination: str, start: int) -> _Drive:
        return _Drive(origin, destination, start, drive_times.minutes(origin, destination, start))

    def drives() -> list[_Drive]:
        progress(next(made) / (demand.drivers + demand.requests))
        for _ in range(_MOST_TRIES):
            origin, destination = draw()
            if origin == destination:
                continue
            state = random.getstate()  # A pair that is not used draws no time.
            offset = random.uniform(-1, 1) if demand.even else random.triangular(-1, 1)
            own = [drive(origin, destination, _on_clock(demand.peak + offset * demand.spread))]
            if demand.round_trips and own[0].minutes < inf:
                # However short the stay, the trip home starts after the trip out has ended.
                stay = max(demand.stay, 2 * own[0].minutes + 45 + demand.window)
                own.append(drive(destination, origin, _on_clock(own[0].start + stay)))
            if own[-1].minutes < inf:
                return own
            random.setstate(state)
        ways = "both ways " * demand.round_trips
        raise InputError(
            f"no road that is open to all leads {ways}between two of the places chosen"
        )

    def linked(trips: list[Any]) -> list[Any]:
        if len(trips) == 1:
            return trips
        out, home = trips
        label, name = unused_name(out.id, labels), home_id(out.id, ids)
        labels.add(label)
        return [replace(out, round_trip=label), replace(home, id=name, round_trip=label)]

    drivers, requests = list(scenario.drivers), list(scenario.requests)
    for number, name in enumerate(_names("d", scenario.drivers, demand.drivers)):
        may_ride = number < round(demand.may_ride * demand.drivers)
        first, *others = (_driver(name, each, demand, may_ride) for each in drives())
        drivers += linked([replace(first, fixed_cost=demand.parking_cost), *others])
    for name in _names("r", scenario.requests, demand.requests):
        requests += linked([_request(name, each, demand) for each in drives()])
    return replace(scenario, drivers=tuple(drivers), requests=tuple(requests))


def _driver(name: str, drive: _Drive, demand: Demand, may_ride: bool) -> Driver:
    origin, destination, start, minutes = drive
    return Driver(
        name,
        origin,
        destination,
        depart=_on_clock(start - demand.window),
        arrive=_on_clock(start + 2 * minutes + 45),
        capacity=demand.capacity,
        max_trip_minutes=_limit(drive, demand),
        may_ride=may_ride,
    )


def _request(name: str, drive: _Drive, demand: Demand) -> Request:
    origin, destination, start, minutes = drive
    pickup = start, _on_clock(start + demand.window)
    dropoff = start, _on_clock(pickup[1] + 1.5 * minutes + 5)
    limit = _limit(drive, demand)
    return Request(
        name, origin, destination, pickup=pickup, dropoff=dropoff, max_ride_minutes=limit
    )


def _limit(drive: _Drive, demand: Demand) -> int | None:
    return None if demand.detour is None else detour_limit(drive.minutes, demand.detour)


def sample_flows(imported: Imported, path: FilePath, demand: Demand) -> Imported:
    """Add trips to an imported map, drawn from the origin-destination table at `path`."""
    flows, warnings = read_flows(path, imported.scenario)
    with named(path):
        scenario = add_trips(imported.scenario, replace(demand, flows=flows))
    line = (
        f"Drew {demand.requests:,} requests and {demand.drivers:,} drivers from the {len(flows):,} "
        f"flows in {Path(path).name}. It has no times, so those are random."
    )
    return Imported(scenario, [*imported.summary, line], imported.warnings + warnings)


def _on_clock(time: float) -> int:
    return min(max(ceil(time), 0), LAST_MINUTE)


def _names(prefix: str, trips: Sequence[Any], wanted: int) -> Iterator[str]:
    taken = {trip.id for trip in trips}
    free = (name for n in count(len(taken) + 1) if (name := f"{prefix}{n}") not in taken)
    return (next(free) for _ in range(wanted))


def _ends(scenario: Scenario, demand: Demand, random: Random) -> Callable[[], tuple[str, str]]:
    if (flows := demand.flows) is not None:
        flows = [flow for flow in flows if flow[2] > 0 and flow[0] != flow[1]]
        if not flows:
            raise InputError("the table has no flow between two different places")
        sums = list(accumulate(flow[2] for flow in flows))
        return lambda: random.choices(flows, cum_weights=sums)[0][:2]
    usable = Connectivity(scenario).usable
    if len(usable) < 2:  # One-way roads may still lead somewhere.
        usable = [node.id for node in scenario.nodes]
    origins, destinations = (
        usable if area is None else area for area in (demand.origins, demand.destinations)
    )
    if not origins or not destinations:
        raise InputError("there is no place for the trips to start or end at; draw roads first")
    return lambda: (random.choice(origins), random.choice(destinations))
