"""Why a request goes by taxi, or a driver is stranded, in a sentence."""

from collections.abc import Sequence

from ..model import ANY_TIME, Driver, Request, Scenario, format_clock, format_number
from ..model.rules import MOST_PEOPLE
from ..paths import FASTEST, RoadMap
from .route_rules import SLACK

NOT_TRIED = "The search ended before it tried this request; allow it more time."


def stranded_reason(road_map: RoadMap, driver: Driver) -> str:
    path = road_map.path(driver.origin, driver.destination, driver.people, FASTEST)
    if path is None:
        return "No road that is open to this car leads from its origin to its destination."
    takes, allowed = _minutes_apart(path.minutes, driver.allowed_minutes)
    return f"The fastest trip alone takes {takes} min, but the driver has only {allowed} min."


def taxi_reason(
    scenario: Scenario, road_map: RoadMap, drivers: Sequence[Driver], request: Request
) -> str:
    """`drivers` are those on the road. A request is called impossible only where that is proven."""
    candidates = [driver for driver in drivers if request.driver in (None, driver.id)]
    if not candidates:
        if request.driver is not None:
            return f"It is pinned to {request.driver}, who is stranded."
        return "Every driver is stranded." if scenario.drivers else "There are no drivers."

    capacities = [(driver.capacity or MOST_PEOPLE**2, driver.people) for driver in candidates]
    seats = max(capacity - people for capacity, people in capacities)
    if request.people > seats:
        car = "the roomiest car" if request.driver is None else f"{request.driver}'s car"
        return f"A party of {request.people} does not fit: {car} has room for {seats}."

    fullest = max(capacity for capacity, _ in capacities)
    if reason := _impossible_ride(road_map, request, fullest):
        return reason
    car = "any car" if request.driver is None else f"{request.driver}'s car, to which it is pinned,"
    return (
        f"The search found no place in {car} that keeps everyone on time and costs less than the "
        f"taxi ({format_number(scenario.taxi_cost(request), 2)})."
    )


def _impossible_ride(road_map: RoadMap, request: Request, people: int) -> str | None:
    """No ride beats the fullest car on the fastest roads, with every node open."""
    path = road_map.path(request.origin, request.destination, people, FASTEST, all_open=True)
    if path is None:
        return "No road that these cars may use leads from the pickup to the drop-off."
    limit = request.max_ride_minutes
    if limit is not None and path.minutes > limit + SLACK:
        takes, allowed = _minutes_apart(path.minutes, limit)
        return f"The ride takes at least {takes} min, but its limit is {allowed} min."
    earliest, latest = (request.pickup or ANY_TIME)[0], (request.dropoff or ANY_TIME)[1]
    arrives = earliest + request.pickup_minutes + path.minutes
    if arrives > latest + SLACK:
        times = (format_clock(t, exact=arrives - latest < 1) for t in (earliest, arrives, latest))
        return (
            "Picked up at {}, it cannot arrive before {}, but its latest drop-off is {}."
        ).format(*times)
    return None


def _minutes_apart(first: float, second: float) -> tuple[str, str]:
    """Two different durations, with enough decimals to read as different."""
    decimals = next((d for d in range(1, 7) if round(first, d) != round(second, d)), 7)
    return format_number(first, decimals), format_number(second, decimals)
