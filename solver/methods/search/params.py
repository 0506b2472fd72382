"""The settings of the search."""

from dataclasses import dataclass

from ...model.effort import LARGE_MAP_NODES


@dataclass(frozen=True, kw_only=True)
class FleetParams:
    """The settings of the fleet search, chosen on some of Li and Lim's and Cordeau's larger files.

    Temperatures and penalties are multiples of the request cost, as in `SearchParams`. Points in
    time are shares of the whole search.
    """

    dear_taxi: float = 20.0  # A taxi that costs more than this is to be avoided by any detour.
    most_legs: int = 8_000_000  # in its table of fastest paths

    # When it runs, and how long it goes on without serving one more request. The second of each
    # pair holds where it knows the true costs, so that its steps also lower them.
    begins: tuple[float, float] = (0.7, 0.01)
    patience: tuple[float, float] = (0.05, 0.6)
    serves_until: tuple[float, float] = (0.93, 0.8)
    ends: float = 0.98

    # Steps.
    fewest_removed: int = 3
    most_removed: int = 15
    longest_string: int = 8
    # So few routes, if they are long and cross, are untangled only by removing much of one at once.
    few_routes: int = 3
    most_removed_if_few: int = 25  # for the requests and for a string's stops
    string_share: float = 0.7
    most_taxis: int = 3
    taxi_share: float = 0.4  # of ruins that are centred on a request that is left out
    nearest_tried: int = 2  # stops near each end of a request, whose drivers are tried
    scan_share: float = 0.03  # of insertions that try every driver
    exchange_share: float = 0.25

    # Penalties.
    first_penalty: float = 10.0
    penalty_growth: float = 1.0  # added while a request stays out for a step per request
    penalty_decay: float = 3e-5  # the share that is lost in each step that leaves nobody out

    # Temperatures: one while it tries to serve more requests, and then cycles of cooling.
    serving_temperature: float = 0.5
    first_temperature: float = 0.3
    last_temperature: float = 0.025
    first_cycle: float = 0.04  # its share of the time that is left
    # The rest is cut into equal cycles, each of so many steps times the square of the requests.
    cycle_steps_per_pair: float = 7.0
    most_cycles: int = 8
    taxi_costs_from: float = 0.9
    shares_if_one_cycle: int = 5  # In several cycles, the workers search apart.


@dataclass(frozen=True, kw_only=True)
class SearchParams:
    """Every setting of the search, with the value that `solve` uses.

    The values were chosen on the scenarios of benchmarks/shapes.py, where results change little
    around them, and those for many drivers on Chicago's commute of 500 requests.
    Temperatures and penalties are multiples of the *request cost*: the mean cost that
    a request adds in the first plan.
    """

    # Ruin. A step removes from one request up to `most_removed`. Where the mean route has more
    # requests than that, both limits rise to its length, but not past `most_removed_if_long`.
    most_removed: int = 10
    longest_string: int = 8  # stops that are removed from one route
    most_removed_if_long: int = 30
    string_share: float = 0.5  # of ruins that remove strings; the others remove related requests
    # With candidate lists, and up to so many requests for each driver, this share of ruins follows
    # a chain instead: from a request to one of its first likely drivers, and on from their riders.
    chains_up_to: int = 5
    chain_share: float = 0.8
    chain_reach: int = 10
    most_removed_with_chains: int = 14
    heat_with_chains: float = 1.7  # the factor on temperatures, as a chain changes more routes
    most_taxis: int = 5  # taxi requests that one step tries again
    neighbours: int = 64  # the nearest stops, and related requests, that a ruin can reach
    all_pairs_up_to: int = 400  # stops or requests; more find their neighbours by landmarks
    time_weight: float = 0.3  # in nearness: a minute between two windows, against one of driving

    # Candidate lists. A worker with more drivers than `scan_up_to` tries a request with the first
    # of its likely drivers, and with the drivers of its related requests and its nearest stops. One
    # that goes by taxi is tried with all of its likely drivers.
    scan_up_to: int = 100
    likely_drivers: int = 96
    likely_tried: int = 12
    related_tried: int = 8
    nearest_tried: int = 3
    explained_in_full_up_to: int = 400  # drivers; with more, a taxi's reason tries the lists first
    # With more requests than `window`, steps begin in a window that goes round them `sweeps` times.
    window: int = 600
    sweeps: int = 40

    # Recreate and exchange.
    blink_rate: float = 0.01  # the chance that an insertion position is skipped
    # Each worker remembers what requests add to the routes that they meet. Both are powers of two,
    # and together they take up to 64 MB.
    requests_with_bounds: int = 16384
    bounds_per_request: int = 512
    exchange_share: float = 0.45  # of steps that are a CROSS exchange instead of ruin and recreate
    # The chance of an optimistic recreate, and that of a group insertion. It is higher under full
    # evaluation, where a step is cheap and requests that only work together matter most.
    special_share: float = 0.02
    special_share_if_full: float = 0.15

    # The penalty for leaving a request out. It starts far below a taxi's cost, so that full cars
    # can be rearranged, and it never passes that cost.
    first_penalty: float = 6.0
    near_taxi_cost: float = 4.0  # A taxi that costs less than so many penalties is charged in full.
    penalty_growth: float = 1.03  # its factor for each step that leaves the request out
    penalty_decay: float = 0.9  # the share of its growth that is left after a round in a car
    taxi_costs_from: float = 0.8  # the point of a cycle from which the taxi's own cost is charged

    # Cooling. The temperature falls geometrically in each cycle.
    first_temperature: float = 0.5
    last_temperature: float = 0.02
    greedy_from: float = 0.97  # the point of a cycle from which only improving steps are accepted
    # Short cycles end at these shares of a long search, so that an early stop leaves a good plan.
    short_cycles: tuple[float, ...] = (0.01, 0.08)
    # From an earlier plan: each cycle's end, and its share of the first temperature.
    warm_start_cycles: tuple[tuple[float, float], ...] = ((0.3, 1 / 8), (1.0, 1 / 2))
    # Without a count of iterations, the search ends after these steps, plus so many times the
    # square of the number of requests. Beyond that it seldom finds more.
    least_steps: int = 2000
    steps_per_pair: int = 400
    round_seconds: float = 0.015  # between two meetings of the workers, under a time limit

    # A search is reported as still improving if it made fewer steps for each request than this, and
    # they took more than this share off the cost of its routes.
    settled_steps: int = 50
    fast_gain: float = 0.01

    fleet: FleetParams = FleetParams()

    # Workers.
    drivers_per_part: int = 24  # With fewer, too many good moves would cross between parts.
    blurred_from: int = 16  # stops; from here a route's part is more by chance than by its place
    shares_per_cycle: int = 5  # times that the worse half of a portfolio takes the best solution

    # The cost of moving a request from its driver in an earlier plan, in cost units. It is above
    # the tie-breaks and below any real saving.
    reassignment_penalty: float = 1e-5

    # Evaluation.
    may_be_plain: bool = True  # whether a scenario that allows it gets the kernels' plain variant
    full_evaluation_up_to: int = 12  # requests; up to here no insertion is pruned by a heuristic
    legs_at_once: int = 10  # whose choices of path a full evaluation tries in every combination
    most_trials: int = 3000  # combinations, for each such run of legs

    # Periods. A small map gets a pool of real paths for each leg, if finding them searches at most
    # so many arcs and the mean leg gets at most so many. Other legs are estimated from layers for
    # some of the road states: at most `most_states`, with at most so many arcs in all.
    most_pooled_work: int = 4_000_000
    most_pooled_paths: int = 5
    thorough_up_to: int = 6  # requests; up to here the choice of departures leaves out the least
    most_states: int = 12
    most_timed_arcs: int = 750_000

    # The table budget: what the path tables may take. Beyond it, legs come from hub labels.
    table_share_of_time: float = 0.35
    least_table_seconds: float = 0.06
    most_table_seconds: float = 4.0  # unless the locations are so few that a proof may need them
    few_locations: int = 400
    most_table_bytes: int = 1_200_000_000
    # A dearer path is kept only if it takes less than this share of the minutes of the last one
    # kept. The highest share that fits the budget is used; 0 keeps one path.
    thinning: tuple[float, ...] = (0.0, 0.9, 0.98, 1.0)
    labels_from_nodes: int = LARGE_MAP_NODES  # A smaller map gets tables, whatever they take.
    cached_legs_per_request: int = 3000  # for each worker
    most_cached_legs: int = 2**21
