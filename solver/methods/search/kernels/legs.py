"""Looking up a leg's paths, in tables or by hub labels."""

import numpy as np

from ....jit.arrays import ZERO, Array
from ....jit.decorators import inlined, kernel
from ....jit.indexing import unsigned, wide
from ....paths.kernels.contraction import MINUTE_UNIT
from ....paths.kernels.hub_labels import PATHS_PER_LEG, cached_leg
from ....paths.kernels.label_setting import BOUND_FIELDS
from .arrays import PathTables


@inlined
def class_of(tables: PathTables, people: int) -> int:
    """Return the class of load of so many people."""
    return int(tables.class_of_people[unsigned(min(people, len(tables.class_of_people) - 1))])


@inlined
def leg_bounds(
    tables: PathTables, layer: int, origin: int, destination: int, requests_aboard: int
) -> tuple[float, float]:
    """Return a leg's least minutes and least cost, which may be those of different paths."""
    if tables.has_labels:
        leg = cached_leg(tables.hubs, layer, wide(origin), wide(destination))
        price = requests_aboard * tables.minute_price * MINUTE_UNIT
        cost = min(leg.costs[1] + price * leg.minutes[1], leg.costs[2] + price * leg.minutes[2])
        return leg.minutes[0] * MINUTE_UNIT, min(cost, leg.costs[0] + price * leg.minutes[0])
    entry = ((layer * tables.locations + origin) * tables.locations + destination) * BOUND_FIELDS
    listed = min(requests_aboard, 2)
    minutes = np.float64(tables.bounds[unsigned(entry)])
    cost = np.float64(tables.bounds[unsigned(entry + 1 + listed)])
    return minutes, cost + (requests_aboard - listed) * tables.minute_price * minutes


@inlined
def leg_options(
    tables: PathTables, layer: int, origin: int, destination: int, place: int
) -> tuple[int, int]:
    """Return the range of a leg's paths in `tables.options`, the fastest first.

    With labels the paths are copied there, and stay until the same `place` is used again.
    """
    if not tables.has_labels:
        entry = (layer * tables.locations + origin) * tables.locations + destination
        first_option = tables.first_option
        return wide(first_option[unsigned(entry)]), wide(first_option[unsigned(entry + 1)])
    leg = cached_leg(tables.hubs, layer, wide(origin), wide(destination))
    first = place * PATHS_PER_LEG
    for path in range(PATHS_PER_LEG):
        option = tables.options[unsigned(first + path)]
        option.minutes, option.cost = leg.minutes[path] * MINUTE_UNIT, leg.costs[path]
    fastest, middle, cheapest = leg.minutes[0], leg.minutes[1], leg.minutes[2]
    return first + (fastest >= middle), first + PATHS_PER_LEG - (middle >= cheapest)


@kernel
def least_minutes(
    tables: PathTables, layer: int, origins: Array, destinations: Array, minutes: Array
) -> None:
    """Write the least minutes from each origin to its destination."""
    for index in range(len(minutes)):
        minutes[index] = leg_bounds(tables, layer, origins[index], destinations[index], ZERO)[0]
