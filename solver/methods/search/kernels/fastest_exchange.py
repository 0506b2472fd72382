"""CROSS exchange (Taillard and others, 1997) between routes on their fastest paths."""

from math import inf
from typing import Any

from ....jit.arrays import NONE, ZERO
from ....jit.decorators import inlined, subroutine
from ....jit.indexing import unsigned
from .fastest_routes import FastestData, FastestRoutes, leg_from, write_route
from .rng import uniform

_TAIL_SHARE = 0.5  # of exchanges that swap all the rest of two routes
_LONGER_SHARE = 0.4  # the chance that any other segment goes on where the car is empty


@inlined
def _link(data: FastestData, before: Any, after: Any) -> float:
    """Return the cost of an empty leg between two slots, or infinity if their times clash."""
    minutes, cost = leg_from(data, before.people_aboard, ZERO, before.location, after.location)
    return cost if before.leaves + minutes <= after.deadline else inf


@subroutine
def swap_segments(
    data: FastestData, own: FastestRoutes, driver: int, request: int, budget: float
) -> bool:
    """Swap a segment around a request's ride for the most promising one of another route.

    Returns whether that adds less than `budget`. If not, the step must be undone.
    """
    slots, size, last = own.slots[own.routes[driver].row], own.routes[driver].size, ZERO
    while slots[last].stop != data.requests[request].pickup:
        last += 1
    first, is_tail = last - 1, uniform(own.counters) < _TAIL_SHARE
    while slots[first].requests_aboard:
        first -= 1
    while last < size - 2 and (
        is_tail or slots[last].requests_aboard > 0 or uniform(own.counters) < _LONGER_SHARE
    ):
        last += 1
    before, head, tail, after = slots[first], slots[first + 1], slots[last], slots[last + 1]
    best, best_first, best_last, least = NONE, ZERO, ZERO, budget
    for other in range(len(own.routes)):
        others, end = own.slots[own.routes[other].row], own.routes[other].size - 1
        for cut in range(end if other != driver else 0):
            slot = others[unsigned(cut)]
            if slot.leaves > head.deadline:
                break
            if slot.requests_aboard or (first == cut == 0 and slot.location == before.location):
                continue
            entering = _link(data, slot, head) - slot.cost - before.cost - tail.cost
            taking = _link(data, before, others[unsigned(cut + 1)])
            for stop in range(end - 1 if is_tail else cut, end if entering < inf else 0):
                slot = others[unsigned(stop)]
                if stop > cut and (taking == inf or slot.leaves > after.deadline):
                    break
                if slot.requests_aboard == 0:
                    added = entering + _link(data, tail, others[unsigned(stop + 1)])
                    added += _link(data, slot if stop > cut else before, after)
                    added += taking - slot.cost if stop > cut else 0.0
                    if added < least:
                        best, best_first, best_last, least = other, cut, stop, added
    if best == NONE:
        return False
    # The rows that are read here stay as they are, since each route is written to its other one.
    others, other_size = own.slots[own.routes[best].row], own.routes[best].size
    for _ in range(2):
        growth = best_last - best_first - (last - first)
        if size + growth >= len(slots):
            return False
        for position in range(size + growth):
            if first < position <= last + growth:
                own.order[position] = number = others[position - first + best_first].stop
                if data.requests[data.stops[number].request].pinned_to != NONE:
                    return False
            else:
                own.order[position] = slots[position - growth * (position > first)].stop
        budget += own.routes[driver].cost
        budget -= write_route(data, own, driver, size + growth)
        driver, first, last, best, best_first, best_last = (
            best, best_first, best_last, driver, first, last
        )  # fmt: skip
        slots, others, size, other_size = others, slots, other_size, size
    return budget > 0
