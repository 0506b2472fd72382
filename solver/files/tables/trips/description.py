"""A trip in words, so that the planner can see how a table's row was understood."""

from collections.abc import Mapping

from ....analysis.wording import counted
from ....model import ANY_TIME, Driver, Node, Request, format_clock, format_number


def describe_trip(trip: Driver | Request, nodes: Mapping[str, Node]) -> str:
    """Return one line with a trip's places, people, seats, times and limits."""
    origin, destination = (nodes[end].name or end for end in (trip.origin, trip.destination))
    parts = _driver_parts(trip) if isinstance(trip, Driver) else _request_parts(trip)
    if trip.round_trip is not None:
        parts.append(f"part of the round trip {trip.round_trip}")
    return "; ".join([f"{trip.id}, from {origin} to {destination}", *parts])


def _driver_parts(driver: Driver) -> list[str]:
    seats = "no limit on seats"
    if driver.capacity is not None:
        free = driver.capacity - driver.people
        seats = f"{counted(driver.capacity, 'seat')} with the driver's, {free:,} free"
    parts = [
        f"leaves {_times((driver.depart, ANY_TIME[1]))}",
        f"arrives {_times((0, driver.hours[1]))}",
        f"{counted(driver.people, 'person', 'people')} aboard",
        seats,
    ]
    if driver.max_trip_minutes is not None:
        parts.append(f"drives {format_number(driver.max_trip_minutes, 2)} min at most")
    if driver.fixed_cost:
        parts.append(f"the car costs {format_number(driver.fixed_cost, 2)} if it runs")
    return parts + ["may ride instead"] * driver.may_ride + ["need not run"] * driver.optional


def _request_parts(request: Request) -> list[str]:
    parts = [
        f"needs {counted(request.people, 'seat')}",
        f"pickup {_times(request.pickup or ANY_TIME)}",
        f"drop-off {_times(request.dropoff or ANY_TIME)}",
    ]
    for words, amount in (
        ("boards in {} min", request.pickup_minutes or None),
        ("alights in {} min", request.dropoff_minutes or None),
        ("rides {} min at most", request.max_ride_minutes),
        ("a taxi costs {}", request.taxi_cost),
    ):
        if amount is not None:
            parts.append(words.format(format_number(amount, 2)))
    return parts + [f"only with {request.driver}"] * (request.driver is not None)


def _times(window: tuple[float, float]) -> str:
    start, end = map(_clock, window)
    if window[0] == ANY_TIME[0]:
        return "at any time" if window[1] == ANY_TIME[1] else f"by {end}"
    return f"from {start}" if window[1] == ANY_TIME[1] else f"from {start} to {end}"


def _clock(minutes: float) -> str:
    day, time = divmod(minutes, 1440)
    return format_clock(time, exact=True) + (f" on day {day + 1:.0f}" if day else "")
