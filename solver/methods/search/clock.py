"""What the search needs where the roads follow the clock: layers, pools and a `Clock`."""

from math import inf

import numpy as np

from ...jit.arrays import Array
from ...model.objective import Prices
from ...paths import FASTEST, Layers, PathPool
from ...paths.departures import departures_around_changes, spread
from ...paths.kernels.timed_search import POOLED_PATH
from ...paths.kernels.timetable import CROSSING, DAY
from ...paths.road_states import RoadStates, new_timetable
from ..core.instance import Instance
from ..core.kernels.departures import LegPaths
from ..core.timed_routes import CAREFUL, QUICK, THOROUGH, TimedRoute, TimedRouter
from .kernels.arrays import ESTIMATED_PATHS, KNOWN_ROUTE, Clock
from .params import SearchParams

_KNOWN_ROUTES = 2**16
_FEWEST_PARTS, _MOST_PARTS = 2, 48  # of a drive, at each of which a pool's search meets a change


class SearchClock:
    """Chooses between pools of real paths and estimates, and makes the layers for either.

    The first layers, one for each class of load, have each arc at its best in any state that the
    trips can meet. So they bound every leg. An estimate adds layers for some of the states,
    the fastest first.
    `caution` multiplies a driver's estimated minutes, and is raised when a route proves late.
    """

    def __init__(
        self, instance: Instance, router: TimedRouter, fewest: int, most: int, params: SearchParams
    ) -> None:
        self._instance, self._router, self._params = instance, router, params
        states, stops = router.map.states, instance.stops
        thresholds = states.thresholds[states.class_of(fewest) : states.class_of(most) + 1]
        self._loads: list[int] = thresholds.tolist()
        self._hours = float(stops["earliest"].min()), float(stops["latest"].max())
        self._nodes = np.unique([instance.road_map.node_index[n] for n in instance.locations])
        self.caution = np.ones(len(instance.drivers))
        self._is_tiny = len(instance.riders) <= params.full_evaluation_up_to
        self._pool = self._new_pool() if router.map.is_small else None
        self._limits = QUICK if self._pool is None or not self._is_tiny else CAREFUL
        if self._pool and len(instance.riders) <= params.thorough_up_to:
            self._limits = THOROUGH

        met = states.states_between(*self._hours)
        measures = [[states.least_measures(met, people) for people in self._loads]]
        self._timetable = states.timetable
        if self._pool is None:
            most_states = params.most_timed_arcs // (len(router.map.roads.heads) + 1)
            most_states = min(max(most_states // len(self._loads), 2), params.most_states)
            layer_of: dict[int, int] = {}
            groups = _similar_states(states, met, self._loads, most_states)
            slowness = {s: np.minimum(states.measures(s, 1)[:, 0], DAY).sum() for s in groups}
            for state, similar in sorted(groups.items(), key=lambda each: slowness[each[0]]):
                own = [states.measures(state, people) for people in self._loads]
                is_best = all(map(np.array_equal, own, measures[0]))
                layer_of |= dict.fromkeys(similar, 0 if is_best else len(measures))
                measures += [] if is_best else [own]
            changes, order = (each[1:-1].tolist() for each in states.timetable)
            self._timetable = new_timetable(changes, [layer_of.get(each, 0) for each in order])
        self.layers = Layers([each for own in measures for each in own], thresholds, fewest, most)
        self._first_path = np.zeros(0, np.int64)

    @property
    def is_estimate(self) -> bool:
        """Whether a route that the search accepts may still fail on the roads."""
        return self._pool is None

    @property
    def seconds_per_leg(self) -> float:
        """About how long it takes to give a leg its roads and times."""
        return 1.5e-4 + 6e-9 * len(self._router.map.roads.heads)

    @property
    def seconds_per_taxi(self) -> float:
        """About how long it takes to find the bounds that explain a taxi."""
        return 1e-3 + 4e-7 * len(self._router.map.roads.heads)

    def use_locations(self, nodes: Array) -> None:
        """Number the pool's legs as the tables between these nodes do."""
        if self._pool:
            count, own = len(self._nodes), np.searchsorted(nodes, self._nodes)
            shape = len(self._loads), len(nodes), len(nodes)
            first_path = np.full(shape, -1, np.int64)
            first_path[:, own[:, None], own] = self._pool.arrays.first_path.reshape(
                -1, count, count
            )
            self._first_path = first_path.reshape(-1)

    def for_one_thread(self, minute_price: float) -> Clock:
        """Return the kernels' `Clock`, with working space that no other thread uses."""
        longest, states = self._instance.longest_route + 1, len(self.layers.measures)
        states //= len(self._loads)
        if self._pool:
            legs = self._router.legs(self._pool)
            legs = legs._replace(prices=legs.prices._replace(minute=float(minute_price)))
        else:
            count = ESTIMATED_PATHS * longest
            legs = LegPaths(
                self._timetable,
                np.zeros(count * states, CROSSING),
                np.zeros(count, POOLED_PATH),
                np.zeros(count, np.int64),
                Prices(float(minute_price), 1.0, 0.0),
                float(self._instance.driver_price),
            )
        return Clock(
            legs=legs,
            timing=self._limits.timing(longest),
            is_pooled=not self.is_estimate,
            first_path=self._first_path,
            states=states,
            classes=len(self._loads),
            caution=self.caution,
            known=np.zeros(_KNOWN_ROUTES, KNOWN_ROUTE),
        )

    def route(self, order: Array, stops: Array, nodes: Array, expected: float) -> TimedRoute | None:
        """Time a stop order on the roads. `stops` are the search's, whose windows are narrowed."""
        found = [self._router.route(self._instance.stops, order, nodes.tolist(), expected)]
        if self._pool:
            count, own = len(self._nodes), np.searchsorted(self._nodes, nodes)
            people = np.cumsum(stops["people"][order[:-1]])
            legs = (self.layers.loads[1:].searchsorted(people, "right") * count + own[:-1]) * count
            found.append(
                self._router.route_in(self._pool, legs + own[1:], stops, order, self._limits)
            )
        return min(filter(None, found), key=lambda each: each.cost, default=None)

    def _new_pool(self) -> PathPool | None:
        """Pool the paths of every leg, unless they are too many to find or to choose among."""
        timed, nodes, params = self._router.map, self._nodes, self._params
        states, rows = timed.states, len(self._loads) * len(nodes)
        work = rows * (len(timed.roads.heads) * timed.breadth + len(nodes))
        most = params.most_pooled_work // work
        first, last = self._hours
        if (
            most
            < (_FEWEST_PARTS + 1) * len(states.changes_between(first, min(last, first + DAY))) + 2
        ):
            return None
        slowest = np.max([states.measures(s, 1)[:, 0] for s in range(states.count)], axis=0)
        slowest[slowest == inf] = states.least_measures([0], self._loads[-1])[slowest == inf, 0]
        pool = PathPool(timed, rows * len(nodes))
        for number, source in enumerate(nodes.tolist()):
            reach = timed.distances(slowest, source)[nodes]
            minutes = min(1.5 * reach[reach < inf].max(), DAY / 4)
            changes = len(states.changes_between(first, min(last, first + DAY) + minutes))
            parts = min(max((most - 2) // max(changes, 1) - 1, 1), _MOST_PARTS)
            times = departures_around_changes(states, first, last, minutes, parts)
            for load_class, people in enumerate(self._loads):
                leg = (load_class * len(nodes) + number) * len(nodes)
                pool.add(leg, source, nodes, people, times, self._router.prices)
                if states.bars_vary:
                    pool.add(leg, source, nodes, people, spread(times, 20), FASTEST, breadth=0)
        is_few = pool.arrays.used[0] <= params.most_pooled_paths * rows * len(nodes)
        return pool if is_few or self._is_tiny else None


def _similar_states(
    states: RoadStates, met: list[int], loads: list[int], most: int
) -> dict[int, list[int]]:
    """Group the states around at most so many of them, by farthest-point clustering."""
    if len(met) <= most:
        return {state: [state] for state in met}
    step = len(states.rows[0]) // 20_000 + 1  # A sample of a large map tells as much.
    samples = [
        [states.measures(s, people)[::step] for people in (loads[0], loads[-1])] for s in met
    ]
    features = np.log(np.clip(samples, 1e-3, 1e3) + np.array([0, 0, 1])).reshape(len(met), -1)
    apart = np.array([np.abs(features - each).sum(axis=1) for each in features])
    centres = [int(apart.sum(axis=1).argmin())]
    while len(centres) < most and apart[centres].min(axis=0).max() > 0:
        centres.append(int(apart[centres].min(axis=0).argmax()))
    nearest = apart[centres].argmin(axis=0)
    groups = [np.flatnonzero(nearest == number) for number in range(len(centres))]
    return {
        met[group[apart[np.ix_(group, group)].sum(axis=1).argmin()]]: [met[n] for n in group]
        for group in groups
    }
