"""The relaxed network of the pricing problem, in which no route costs more than it truly does.

Every path is a choice, and windows and seats hold. Limits on rides and trips do not, and a minute
of waiting is charged for one rider, however many sit through it. The riders' waiting and the
driver's are each the least that any schedule has, though no one schedule may have both.
"""

from typing import NamedTuple

from ....jit.arrays import Array
from ....jit.decorators import inlined
from ...core.kernels.constants import MARGIN
from ...search.kernels.arrays import PathTables
from ...search.kernels.legs import class_of
from .bitset import BitSet, is_empty, pop

# A route so far: its cost, its earliest time, the latest time that adds no waiting for a rider, and
# the latest that adds none for the driver.
Timing = tuple[float, float, float, float]


class PricingNetwork(NamedTuple):
    """The requests' stops and one driver's, who counts here as one more request.

    With `backward` 1 the clock is mirrored, and a route runs from its end and its drop-offs.
    """

    tables: PathTables
    stops: Array
    numbers: Array  # each stop's number in the instance
    opening: Array  # by request, and last for the driver: the stop that a route meets first
    closing: Array  # the same, for the stop that it meets second
    least: Array  # [stop, stop]: minutes that no route beats, whatever its stops and load
    allowed: Array  # by request
    duals: Array  # by request; half is subtracted at each of its stops
    capacity: int
    fixed_cost: float  # of the car; 0 in a backward network, so that a route's halves pay it once
    backward: int


@inlined
def first_timing(network: PricingNetwork) -> Timing:
    """Return the timing of a route at its first stop."""
    start = network.stops[network.opening[len(network.duals)]]
    return network.fixed_cost, start.earliest, start.latest, start.latest


@inlined
def leg_options(network: PricingNetwork, tail: int, head: int, people: int) -> tuple[int, int]:
    """Return the range of a leg's paths in the tables."""
    tables, origin, end = network.tables, network.stops[tail].location, network.stops[head].location
    if network.backward:
        origin, end = end, origin
    entry = (class_of(tables, people) * tables.locations + origin) * tables.locations + end
    return tables.first_option[entry], tables.first_option[entry + 1]


@inlined
def reaches(network: PricingNetwork, tail: int, time: float, head: int) -> bool:
    """Return whether any route from `tail` at this time could keep the window of `head`."""
    arrives = time + network.stops[tail].kerb_minutes + network.least[tail, head]
    return bool(arrives <= network.stops[head].latest + MARGIN)


@inlined
def can_finish(network: PricingNetwork, stop: int, time: float, aboard: BitSet) -> bool:
    """Return whether the end, and each one and each pair of those aboard, are still in reach."""
    closing, stops = network.closing, network.stops
    leaves, rest = time + stops[stop].kerb_minutes, aboard
    while not is_empty(rest):
        request, rest = pop(rest)
        one, others = closing[request], rest
        if not reaches(network, stop, time, one):
            return False
        at_one = max(leaves + network.least[stop, one], stops[one].earliest)
        while not is_empty(others):
            request, others = pop(others)
            two = closing[request]
            at_two = max(leaves + network.least[stop, two], stops[two].earliest)
            if not (reaches(network, one, at_one, two) or reaches(network, two, at_two, one)):
                return False
    return reaches(network, stop, time, closing[len(closing) - 1])


@inlined
def stop_cost(network: PricingNetwork, stop: int, sitting: int) -> float:
    """Return a stop's kerb time for the driver and those `sitting`, less half its dual."""
    request = network.stops[stop].request
    dual = network.duals[request] if request < len(network.duals) else 0.0
    price = network.tables.minute_price * sitting + network.tables.driver_price
    return float(price * network.stops[stop].kerb_minutes - dual / 2)


@inlined
def extend(
    network: PricingNetwork, timing: Timing, tail: int, head: int, option: int, aboard: int
) -> Timing:
    """Extend a partial route to the next stop, which it may reach too late."""
    cost, time, free, driver_free = timing
    path, stop = network.tables.options[option], network.stops[head]
    gap, price = network.stops[tail].kerb_minutes + path.minutes, network.tables.minute_price
    cost += path.cost + price * aboard * path.minutes
    time = max(time + gap, stop.earliest)
    opens = head == network.opening[stop.request]
    if aboard:
        cost += price * max(time - free - gap, 0.0)
    sitting = aboard if opens else max(aboard - 1, 0)
    free = max(min(free + gap, stop.latest), time) if sitting else max(stop.latest, time)
    if network.tables.driver_price:
        cost += network.tables.driver_price * max(time - driver_free - gap, 0.0)
        driver_free = max(min(driver_free + gap, stop.latest), time)
    return cost + stop_cost(network, head, sitting), time, free, driver_free


@inlined
def dominates(tables: PathTables, one: Timing, other: Timing) -> bool:
    """Return whether one partial route is as early and as cheap as another, waiting included."""
    if one[1] > other[1]:
        return False
    cost = one[0] + tables.minute_price * max(other[2] - one[2], 0.0)
    if tables.driver_price:
        cost += tables.driver_price * max(other[3] - one[3], 0.0)
    return cost <= other[0] + 1e-11
