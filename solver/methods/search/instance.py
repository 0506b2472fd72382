"""An instance with its legs, in the form that the search's kernels take."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import Any

import numpy as np

from ...jit.arrays import NONE, Array, extended
from ...paths import ParetoSearch, load_layers
from ..core.control import SolveControl
from ..core.instance import REQUEST, Instance
from .clock import SearchClock
from .kernels.arrays import ProblemData
from .kernels.legs import least_minutes
from .legs import TabledLegs, new_legs
from .params import SearchParams
from .variants import Variant, variant_of

SEARCH_REQUEST = extended(
    REQUEST,
    least_cost="f8",  # the cost of its own fastest ride
    initial_driver="i8",  # its driver in the plan that the search started from
)


# `distance` breaks ties by ride time. The price must show in single precision.
_TIE_MINUTE = 1e-5
_SECONDS_PER_STOP, _SECONDS_PER_TAXI, _SECONDS_PER_INSERTION = 5e-5, 6e-4, 3e-7
# Without tables, the paths of drivers who use this share of their time are searched for again,
# until the searches have covered so many nodes.
_NEARLY_LATE, _MOST_SEARCHED_NODES = 0.9, 500_000


class Stopped(Exception):
    """The stop came before the tables were whole."""


class SearchInstance:
    """Finds the legs between the stops, and builds the kernels' `data` on top of them.

    With hub labels, `data` is for one thread. Any other takes a copy from `for_one_thread`.
    """

    def __init__(self, instance: Instance, control: SolveControl, params: SearchParams) -> None:
        self.instance, self.params = instance, params
        self.requests, self.drivers = len(instance.riders), len(instance.drivers)
        road_map, prices = instance.road_map, instance.true_prices
        if instance.by_length:
            prices = prices._replace(minute=_TIE_MINUTE)
        fewest = min(driver.people for driver in instance.drivers)
        all_people = sum(each.people for each in instance.riders.values())
        most = max(min(d.capacity or inf, d.people + all_people) for d in instance.drivers)
        router = instance.router
        self.clock = SearchClock(instance, router, fewest, int(most), params) if router else None
        self.layers = self.clock.layers if self.clock else load_layers(road_map, fewest, int(most))
        self.fastest_layer = len(self.layers.loads) - 1
        self._pareto = ParetoSearch(road_map, self.layers, prices, instance.driver_price)

        def mapper(work: Callable[[Any], Any], items: Sequence[Any]) -> Iterable[Any]:
            def unless_stopped(item: Any) -> Any:
                if control.stopped:
                    raise Stopped
                return work(item)

            return control.map("Finding the paths", unless_stopped, items)

        locations = np.array([road_map.node_index[name] for name in instance.locations], np.int64)
        self.stop_nodes, in_use = locations[instance.stops["location"]], np.sort(locations)
        self.legs = new_legs(
            self._pareto,
            self.layers,
            prices,
            instance.driver_price,
            in_use,
            control,
            params,
            mapper,
        )
        is_plain = variant_of(instance.scenario, params) is Variant.PLAIN
        if is_plain:
            self.legs.tables = self.legs.tables._replace(has_labels=None)
        self.is_whole, stops = self.legs.is_whole, instance.stops.copy()
        stops["location"] = np.searchsorted(self.legs.nodes, self.stop_nodes)
        if self.clock:
            self.clock.use_locations(self.legs.nodes)
        else:
            self._improve_own_paths(stops)

        requests, through = instance.request_array, road_map.roads.through
        detours_add_time = bool(through[self.stop_nodes[instance.request_stops]].all())
        pickups, dropoffs = stops[requests["pickup"]], stops[requests["dropoff"]]
        self.ride_minutes = self.least_minutes(pickups["location"], dropoffs["location"])
        _narrow_windows(pickups, dropoffs, self.ride_minutes * detours_add_time)
        stops[requests["pickup"]], stops[requests["dropoff"]] = pickups, dropoffs

        own = np.zeros(self.requests, SEARCH_REQUEST)
        own[list(REQUEST.names or ())] = requests
        own["initial_driver"], own["least_cost"] = NONE, prices.minute * self.ride_minutes
        self.data = ProblemData(
            tables=self.legs.for_one_thread(instance.longest_route),
            stops=stops,
            requests=own,
            drivers=instance.driver_array,
            reassignment_penalty=0.0,
            has_limits=bool((stops["limit"] < inf).any()),
            has_carpools=any(driver.may_ride or driver.optional for driver in instance.drivers),
            has_round_trips=bool(instance.round_trips),
            has_lists=self.drivers > params.scan_up_to,
            full_evaluation=self.requests <= params.full_evaluation_up_to,
            legs_at_once=params.legs_at_once,
            most_trials=params.most_trials,
            detours_add_time=detours_add_time,
            clock=self.clock and self.clock.for_one_thread(prices.minute),
        )
        if is_plain:
            self.data = self.data._replace(
                has_limits=None, has_carpools=None, has_round_trips=None, has_lists=None
            )

    @property
    def bounds(self) -> Array:
        """The legs' bounds by layer, origin and destination. Only whole tables have them."""
        assert isinstance(self.legs, TabledLegs)
        return self.legs.bounds

    def for_one_thread(self, data: ProblemData, *cached_legs: int) -> ProblemData:
        """Return the same data, with a cache of legs that no other thread uses."""
        tables = self.legs.for_one_thread(self.instance.longest_route, *cached_legs)
        price = data.tables.minute_price
        clock = self.clock and self.clock.for_one_thread(price)
        return data._replace(tables=tables._replace(minute_price=price), clock=clock)

    def least_minutes(self, origins: Array, destinations: Array) -> Array:
        """Return the least minutes, with any load, between locations. The arrays are broadcast."""
        ends = [np.array(each, np.int64) for each in np.broadcast_arrays(origins, destinations)]
        minutes, tables = np.empty(ends[0].size), self.legs.for_one_thread(0, 1)
        least_minutes(tables, self.fastest_layer, ends[0].ravel(), ends[1].ravel(), minutes)
        return minutes.reshape(ends[0].shape)

    def seconds_to_finish(self, taxis: int, control: SolveControl, share: float = 1.0) -> float:
        """Estimate the time to schedule this `share` of a plan, and to explain its taxis."""
        search = self.clock.seconds_per_leg if self.clock else self.legs.path_seconds
        search /= control.workers if self.instance.road_map.is_large else 1
        legs = (2 * (self.requests - taxis) + self.drivers) * (_SECONDS_PER_STOP + search)
        reasons = taxis * (_SECONDS_PER_TAXI + _SECONDS_PER_INSERTION * self.drivers)
        if self.clock:  # With very many drivers, most taxis are explained without a bound.
            is_full = self.drivers <= self.params.explained_in_full_up_to
            reasons += taxis * self.clock.seconds_per_taxi * (1 if is_full else 0.2)
        return min(share * legs + reasons, control.planned_seconds / 3)

    def _improve_own_paths(self, stops: Array) -> None:
        """Give a driver who must hurry the cheapest timely path, which LARAC may have missed."""
        instance, pareto = self.instance, self._pareto
        if not pareto.graphs[0].keep:
            return
        ends = instance.driver_array[["start", "end"]].tolist()
        hurried = []
        for number, (driver, path) in enumerate(
            zip(instance.drivers, instance.own_paths, strict=True)
        ):
            if isinstance(self.legs, TabledLegs):
                leg = self.layers.class_of(driver.people), *stops["location"][[*ends[number]]], 1
                is_hurried = instance.lone_cost(path) > self.legs.bounds[leg] * (1 + 1e-6)
            else:
                is_hurried = path.minutes > _NEARLY_LATE * driver.allowed_minutes
            hurried += [number] * bool(is_hurried)
        if not isinstance(self.legs, TabledLegs):
            del hurried[_MOST_SEARCHED_NODES // len(instance.road_map.node_index) :]
        for number in hurried:
            driver, nodes = instance.drivers[number], self.stop_nodes[[*ends[number]]].tolist()
            layer, known = self.layers.class_of(driver.people), instance.own_paths[number]
            found = pareto.cheapest_path(layer, nodes[0], nodes[1], driver.allowed_minutes + 1e-7)
            if found and instance.lone_cost(found) < instance.lone_cost(known):
                instance.set_own_path(number, found)


def _narrow_windows(pickups: Array, dropoffs: Array, direct: Array) -> None:
    """Tighten each window by its partner's and the ride limit, so that more is pruned."""
    least = pickups["kerb_minutes"] + direct
    pickups["earliest"] = np.maximum(pickups["earliest"], dropoffs["earliest"] - dropoffs["limit"])
    dropoffs["latest"] = np.minimum(dropoffs["latest"], pickups["latest"] + dropoffs["limit"])
    pickups["latest"] = np.minimum(pickups["latest"], dropoffs["latest"] - least)
    dropoffs["earliest"] = np.maximum(dropoffs["earliest"], pickups["earliest"] + least)
