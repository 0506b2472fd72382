"""From a method's stop orders to routes with roads and times."""

from typing import NamedTuple

import numpy as np

from ..kernels.arrays import VISIT, Array
from ..kernels.schedule import final_times, ride_minutes
from ..model import Route, Stop
from ..paths import Path
from .instance import Instance

_KINDS = ("start", "pickup", "dropoff", "end")


class Driven(NamedTuple):
    route: Route
    ride_minutes: float
    km: float
    toll: float


def drive(instance: Instance, driver: int, route: Array) -> Driven:
    """Give a feasible stop order the paths that it was priced on, and its final times."""
    legs = [Path((), 0.0, 0.0, 0.0), *_paths(instance, driver, route)]
    if len(route) == 2:
        depart = float(instance.drivers[driver].depart)
        times, ridden = [depart, depart + legs[1].minutes], 0.0
    else:
        visits, index = np.zeros(len(route), VISIT), np.zeros(len(instance.stops), np.int32)
        minutes = np.array([leg.minutes for leg in legs])
        if not final_times(instance.stops, route, minutes, visits, index):
            raise RuntimeError(f"the route of {instance.drivers[driver].id} has no schedule")
        times, ridden = visits["time"].tolist(), ride_minutes(visits, len(route))

    requests = instance.scenario.requests
    stops = tuple(
        Stop(
            _KINDS[instance.stops["kind"][number]],
            instance.stop_nodes[number],
            time,
            request=requests[number // 2].id if number < 2 * len(requests) else None,
            edges=leg.edges,
        )
        for number, time, leg in zip(route, times, legs, strict=True)
    )
    km, toll = sum(leg.km for leg in legs), sum(leg.toll for leg in legs)
    return Driven(Route(instance.drivers[driver].id, stops), ridden, km, toll)


def _paths(instance: Instance, driver: int, route: Array) -> list[Path]:
    if len(route) == 2:
        return [instance.own_paths[driver]]
    people = np.cumsum(instance.stops["people"][route]).tolist()
    requests = np.cumsum(instance.stops["requests"][route]).tolist()
    nodes = [instance.stop_nodes[number] for number in route]
    paths = []
    for leg in range(len(route) - 1):
        prices = instance.leg_prices(requests[leg])
        path = instance.road_map.path(nodes[leg], nodes[leg + 1], people[leg], prices)
        if path is None:
            raise RuntimeError(f"the route of {instance.drivers[driver].id} has no road")
        paths.append(path)
    return paths
