"""Commuters: their roles, their trips home, and the hours, limits and weights that suit them."""

import re
from collections.abc import Container, Iterable
from dataclasses import replace
from itertools import count
from math import ceil, floor
from typing import TypeVar

from .scenario import Weights
from .trips import ANY_TIME, Driver, Request
from .validation import LAST_MINUTE, InputError, show

Trip = TypeVar("Trip", Driver, Request)

ROLES = ("drives", "rides", "either")

# Anyone's minute, at the wheel or not, costs as much as half a km of driving.
COMMUTER_WEIGHTS = Weights(ride_time=0.5, driver_time=0.5)
DETOUR_MINUTES = 15  # how much longer than the drive alone a shared trip may take
WAIT_MINUTES = 5  # spare time in a trip's hours, so that people with different drives can share
CAR_SEATS = 4  # the driver's included


def role_of(trip: Driver | Request) -> str:
    """Return which of `ROLES` a trip has."""
    return "rides" if isinstance(trip, Request) else "either" if trip.may_ride else "drives"


def with_role(trip: Driver | Request, role: str) -> Driver | Request:
    """Return the trip in another role, with the same places, people, hours and limit.

    What only a car has, or only a request, is dropped where the role has no use for it.
    """
    if role not in ROLES:
        raise InputError(f"the role is {show(role)}; it must be drives, rides or either")
    if isinstance(trip, Driver):
        if role != "rides":
            return replace(trip, may_ride=role == "either")
        window = None if trip.hours == ANY_TIME else trip.hours
        return replace(trip.as_request(), pickup=window, dropoff=window, extra=trip.extra)
    if role == "rides":
        return trip
    depart, arrive = (trip.pickup or ANY_TIME)[0], (trip.dropoff or ANY_TIME)[1]
    return Driver(
        trip.id,
        trip.origin,
        trip.destination,
        depart=depart,
        arrive=None if arrive == LAST_MINUTE else max(arrive, depart),
        people=trip.people,
        capacity=max(CAR_SEATS, trip.people),
        max_trip_minutes=trip.max_ride_minutes,
        attributes=trip.attributes,
        may_ride=role == "either",
        round_trip=trip.round_trip,
        extra=trip.extra,
    )


def with_trip_home(
    trip: Trip, leaves: float, trips: Iterable[Driver | Request] = ()
) -> tuple[Trip, Trip]:
    """Return a trip and its return, linked by a `round_trip` label.

    The return may set out from `leaves`, and has as much time as the trip has. Its id and the
    label differ from those of the other `trips`. A car's fixed cost is paid once, on the way out.
    """
    return with_trips_home([trip], leaves, trips)[0]


def with_trips_home(
    outward: Iterable[Trip], leaves: float, trips: Iterable[Driver | Request]
) -> list[tuple[Trip, Trip]]:
    """Do as `with_trip_home` for many trips, giving each a new id and label of its own."""
    others, pairs = list(trips), []
    labels, ids = {each.round_trip for each in others}, {each.id for each in others}
    for trip in outward:
        label, name = trip.round_trip or unused_name(trip.id, labels), home_id(trip.id, ids)
        labels.add(label)
        ids.add(name)
        pairs.append(_linked_pair(trip, leaves, label, name))
    return pairs


def _linked_pair(trip: Trip, leaves: float, label: str, name: str) -> tuple[Trip, Trip]:
    out = replace(trip, round_trip=label)
    home = replace(out, id=name, origin=trip.destination, destination=trip.origin)
    if isinstance(home, Driver):
        span = home.hours[1] - home.depart
        arrive = None if home.arrive is None else min(leaves + span, LAST_MINUTE)
        return out, replace(home, depart=leaves, arrive=arrive, fixed_cost=0)
    pickup, dropoff = home.pickup or ANY_TIME, home.dropoff or ANY_TIME

    def moved(time: float) -> float:
        is_open = time == LAST_MINUTE
        return time if is_open else min(leaves + max(time - pickup[0], 0), LAST_MINUTE)

    return out, replace(
        home,
        pickup=(leaves, moved(pickup[1])),
        dropoff=home.dropoff and (moved(dropoff[0]), moved(dropoff[1])),
        driver=None,
    )


def home_id(name: str, taken: Container[str]) -> str:
    """Return an id for the return of the trip with this id."""
    return unused_name(f"{name} (home)", taken)


def person_name(trip_id: str) -> str:
    """Return the name of whoever makes a trip: its id, without the ending that `home_id` gives."""
    return re.sub(r"(?<=.) \(home\)$", "", trip_id)


def unused_name(name: str, taken: Container[str | None] | Container[str]) -> str:
    """Return the name, with a number after it if it is taken."""
    names = (name if n == 1 else f"{name} ({n})" for n in count(1))
    return next(each for each in names if each not in taken)


def detour_limit(drive: float, detour: float = DETOUR_MINUTES) -> int:
    """Return the longest trip, in whole minutes, of someone whose drive alone takes `drive`."""
    return ceil(round(drive + detour, 9))


def commute_hours(
    time: float,
    drive: float,
    *,
    arriving: bool,
    detour: float = DETOUR_MINUTES,
    wait: float = WAIT_MINUTES,
) -> tuple[float, float]:
    """Return the earliest departure and latest arrival of a trip that ends, or starts, at `time`.

    They leave room for the `drive` alone, the longest `detour` and the `wait`, all in minutes.
    """
    span = detour_limit(drive, detour) + wait
    if arriving:
        return max(floor(time - span), 0), time
    return time, min(ceil(time + span), LAST_MINUTE)
