"""The arrays that kernels work on.

Stops are numbered so that request r has the pickup 2r and the drop-off 2r + 1; the drivers' starts
and ends follow in the same way. A route is an array of stop numbers, start and end included.
"""

import mmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]

# Numba compiles a function anew for each literal and each width of integer that it is called with,
# so constants that get passed on are NumPy integers, and fields that do are 64 bits wide.
NONE: Any = np.int64(-1)
ZERO: Any = np.int64(0)
ONE: Any = np.int64(1)
TOLERANCE = 1e-7  # minutes by which rounding may pass a window or a limit

START, PICKUP, DROPOFF, END = range(4)


def sparse_zeros(shape: tuple[int, int], dtype: DTypeLike) -> Array:
    """Rows that are mostly unused cost no memory. NumPy's own would come in pages of 2 MB."""
    count = shape[0] * shape[1]
    memory = mmap.mmap(-1, max(count * np.dtype(dtype).itemsize, 1))
    return np.frombuffer(memory, dtype, count).reshape(shape)


def record(**fields: str) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


# One direction of an edge. Its fees are Roads.fees[first_fee:end_fee].
ARC = record(
    km="f8",
    minutes="f8",
    hov_minutes="f8",
    hov_people="i4",
    least_people="i4",
    head="i4",
    edge="i4",
    first_fee="i4",
    end_fee="i4",
)
FEE = record(fee="f8", min_people="i4")

# The best known path to a node.
LABEL = record(
    price="f8", minutes="f8", toll="f8", km="f8", previous="i4", edge="i4", heap_position="i4"
)

# The paper's T, D and C for one pair of places and one load.
LEG = record(minutes="f8", km="f8", toll="f8")

STOP = record(
    earliest="f8",  # E
    latest="f8",  # L
    kerb_minutes="f8",
    limit="f8",  # on a drop-off or an end: the most minutes since its pickup or start began
    kind="i8",
    place="i8",
    people="i8",  # G: the change in people aboard
    requests="i8",  # the change in requests aboard
)
REQUEST = record(taxi_cost="f8", pinned_to="i8")
DRIVER = record(alone_cost="f8", capacity="i8")

# A stop in its place on a route, being given a time.
VISIT = record(
    earliest="f8",
    latest="f8",
    kerb_minutes="f8",
    limit="f8",
    gap="f8",  # the least minutes since the visit before began
    time="f8",  # v
    clock="f8",  # the sum of the gaps so far
    deadline="f8",  # the latest time that keeps every window from here on
    kind="i8",
    partner="i8",  # on a drop-off or an end: the position of its pickup or start
)

# What is known of a route at one position, before a request is tried in it.
PROFILE = record(
    leaves="f8",  # the earliest departure; infinite once a window has been missed
    deadline="f8",  # the latest arrival that keeps every window from here on
    leg_minutes="f8",  # of the leg that leaves here
    cost_before="f8",  # of the legs up to here, without waiting
    cost_after="f8",  # of the legs from here on, without waiting
    people_aboard="i8",  # z
    requests_aboard="i8",
)


class Prices(NamedTuple):
    """The price of a minute, a km and a unit of toll."""

    minute: float
    km: float
    toll: float


class Roads(NamedTuple):
    """The map. The arcs that leave node n are arcs[first_arc[n]:first_arc[n + 1]]."""

    first_arc: Array
    arcs: Array
    fees: Array
    through: Array


class Frontier(NamedTuple):
    """Working space for one path search at a time."""

    labels: Array
    heap: Array


class Legs(NamedTuple):
    """Leg tables between the places (the nodes in use), filled a row at a time on demand.

    A layer is one class of people aboard with one number of requests aboard. Layer 0 and row 0
    mean "not there yet".
    """

    roads: Roads
    frontier: Frontier
    prices: Prices  # a minute's price is paid once for each request aboard
    by_length: bool  # the distance objective, whose paths ignore `prices`
    node_of_place: Array
    is_place: Array
    class_of_people: Array
    layer_of: Array  # [class, requests aboard]
    row_of: Array  # [layer, place]
    rows: Array  # [row, place] of LEG
    used: Array  # the last layer and the last row handed out
    halt: Array  # one flag; once set, kernels give up and report nothing feasible


class Problem(NamedTuple):
    """A scenario under one objective, with working space for one thread."""

    stops: Array
    requests: Array
    drivers: Array
    prices: Prices
    legs: Legs
    visits: Array
    profile: Array
    position_of: Array  # by stop
    base: Array  # a route with a request taken out
    trial: Array  # a route being priced


class Fleet(NamedTuple):
    """Every driver's route: routes[d, :sizes[d]]. `driver_of` a taxi ride is len(sizes)."""

    routes: Array
    sizes: Array
    costs: Array
    driver_of: Array
