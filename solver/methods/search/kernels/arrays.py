"""The arrays that the search's kernels work on."""

from typing import Any, NamedTuple

import numpy as np

from ....jit.arrays import Array, extended, record
from ....jit.references import by_reference
from ....paths.kernels.hub_labels import HubLabels
from ...core.kernels.departures import LegPaths, Timing
from ...core.kernels.least_ride_time import FLOW_VISIT

PENDING: Any = np.int64(-2)  # taken out of its route, and not yet put back

# The most slots that one step can claim, for each stop. A route claims twice its size each time
# that it outgrows its room, and in one step a stop can be in two routes.
SLOTS_PER_STOP = 8


# A request's part in a solution.
ASSIGNMENT = record(
    penalty="f8",  # what the search charges for leaving it out; at most its taxi
    driver="i8",
    taxi_position="i8",
    owner="i4",  # the worker that may move it
    logged="i4",  # whether this step has made it pending
)
ROUTE = record(
    cost="f8",
    bound="f8",  # its cost if each leg took its cheapest path, and nobody waited
    size="i8",
    first="i8",  # where its slots begin
    room="i8",  # how many slots it may use from there
    digest="u4",  # of its stop order, and of whether it is infeasible
    owner="i2",  # the worker that may change it
    saved="i2",  # whether this step has changed it
)

# A position in a route, with what an insertion needs to know of the route before and after it.
# Times are those of the fastest paths, and costs those of the cheapest.
SLOT = record(
    leaves="f8",  # the earliest departure; infinite once a window has been missed
    deadline="f8",  # the latest arrival that keeps every window from here on
    full_deadline="f8",  # the same if the car were full all the way
    leg_cost="f8",  # of the leg that leaves here
    earliest="f8",
    latest="f8",
    kerb_minutes="f8",
    stop="i8",
    location="i4",
    first_layer="i4",  # of the leg that leaves here; its class of load is added to this
    people_aboard="i8",
    requests_aboard="i8",
)

# A visit, with the choice of paths that lead to it: options[first_option:end_option].
ROUTED_VISIT = extended(
    FLOW_VISIT,
    requests_aboard="i8",  # on the way here
    first_option="i8",
    end_option="i8",
    option="i8",
    best_option="i8",
    least_cost="f8",
)


PENDING_REQUEST = record(request="i8", driver="i8", key="f8")

COUNTERS = record(
    random="u8",
    pending="i8",
    saved_drivers="i8",
    taxis="i8",
    stamp="i8",  # marks the drivers that are on the present list of candidates
    late_at="i8",  # where `evaluate_route` last gave up
    cut_short="i8",  # set once `evaluate_route` has left a choice of paths untried
    cost="f8",  # of the worker's own routes and taxis
    best_cost="f8",
)


@by_reference
class PathTables(NamedTuple):
    """The legs between locations: flattened `ParetoTables`, or else hub labels.

    With labels, each thread needs a cache and `options` of its own, which its lookups change.
    """

    bounds: Array  # BOUND_FIELDS for each entry
    first_option: Array
    options: Array
    hubs: HubLabels
    has_labels: bool | None
    class_of_people: Array
    locations: int
    minute_price: float
    driver_price: float  # The paths' costs include it.


ESTIMATED_PATHS = 3  # for each leg: its cheapest, its fastest, and one between them
KNOWN_ROUTE = record(digest="u8", cost="f8", late_at="i8")


@by_reference
class Clock(NamedTuple):
    """What one thread needs in order to evaluate routes where the roads follow the clock."""

    legs: LegPaths  # a pool of real paths, or else room for the estimates of one route's legs
    timing: Timing
    is_pooled: bool
    first_path: Array  # in the pool, for each entry of the tables
    states: int  # that have layers: one for each of the classes of load
    classes: int
    caution: Array  # by driver: the factor on estimated minutes
    known: Array  # a cache of KNOWN_ROUTE, whose size is a power of two


@by_reference
class ProblemData(NamedTuple):
    """All that the kernels need to evaluate a route. They change only its cache of legs."""

    tables: PathTables
    stops: Array
    requests: Array
    drivers: Array
    reassignment_penalty: float  # for taking a request from its `initial_driver`
    # In the plain variant these four are None, and the code for them is not compiled.
    has_limits: bool | None  # whether any ride or trip has a limit
    has_carpools: bool | None  # whether any car may stay at home
    has_round_trips: bool | None
    has_lists: bool | None  # whether the drivers are so many that there are candidate lists
    full_evaluation: bool  # Try every insertion and choice of paths, and prune none by guess.
    legs_at_once: int  # whose choices of path a full evaluation tries together
    most_trials: int  # for each such run of legs
    detours_add_time: bool  # Not so where a stop can open a way through a closed node.
    clock: Any = None  # A `Clock` makes Numba compile the kernels anew, for periods.


@by_reference
class Scratch(NamedTuple):
    """One thread's working space for evaluating routes."""

    visits: Array
    constraints: Array
    position_of: Array
    order: Array  # the stops of the route being evaluated
    counters: Array  # one COUNTERS record
    halt: Array  # one flag; once it is set, insertions into long routes and exchanges give up
    overtime: Array  # one flag; once it is set, an insertion into a long route is cut short
    known_bounds: Array  # of KNOWN_BOUND; empty unless only kernels change the routes' costs


@by_reference
class SolutionArrays(NamedTuple):
    """A solution. A route that outgrows its slots moves to the thread's own `free` range."""

    slots: Array
    routes: Array
    assignments: Array
    free: Array  # where that range begins and ends


@by_reference
class CandidateLists(NamedTuple):
    """Where a request is tried, if there are too many drivers to try them all."""

    likely_drivers: Array  # [request, rank], by the detour that it would take them alone
    related_requests: Array  # [request, rank]
    nearest_stops: Array  # [stop, rank]
    scan_up_to: int  # drivers
    # How many of the likely drivers, and of the related requests and nearest stops, are taken.
    likely: int
    likely_if_hard: int
    related: int
    nearest: int
    drivers: Array  # the present list
    stamps: Array  # by driver


@by_reference
class WorkerState(NamedTuple):
    """One worker's part of a solution, and the undo log of the step that it is trying."""

    worker: int
    drivers: Array
    requests: Array
    taxis: Array
    pending: Array
    saved_drivers: Array
    saved: SolutionArrays
    candidates: CandidateLists
