"""Reading an earlier plan's routes as stop orders, although the scenario may have changed."""

from collections.abc import Sequence

import numpy as np

from ...jit.arrays import NONE, Array
from ...model import Rider, Route
from .instance import Instance

StopOrders = list[Array]  # a stop order for each driver


def stop_orders(instance: Instance, routes: Sequence[Route]) -> StopOrders:
    """Return each driver's order, less riders that are gone, pinned elsewhere or unpaired.

    Nobody is carried without the rest of their round trip, or while their own car has riders.
    """
    free, requests = dict(instance.rider_number), instance.request_array
    stops_of = {route.driver: route.stops for route in routes}
    pickups, dropoffs, pins = (requests[key].tolist() for key in ("pickup", "dropoff", "pinned_to"))
    orders = instance.empty_orders()
    for number, driver in enumerate(instance.drivers):
        order: list[int] = []
        aboard: dict[Rider, int] = {}
        for stop in stops_of.get(driver.id, ()):
            if (rider := stop.rider) is None:
                continue
            if stop.kind == "pickup" and rider in free and pins[free[rider]] in (NONE, number):
                aboard[rider] = free.pop(rider)
                order.append(pickups[aboard[rider]])
            elif stop.kind == "dropoff" and rider in aboard:
                order.append(dropoffs[aboard.pop(rider)])
        if order:
            never_dropped = {pickups[request] for request in aboard.values()}
            kept = [stop for stop in order if stop not in never_dropped]
            orders[number] = np.array([orders[number][0], *kept, orders[number][1]], np.int32)
    return within_carpool_rules(instance, orders)


def within_carpool_rules(instance: Instance, orders: StopOrders) -> StopOrders:
    """Return the orders without the riders that break a rule of carpools."""
    if not (instance.is_version_2 and orders and instance.riders):
        return orders
    request_of, is_carried = instance.stops["request"], np.zeros(len(instance.riders) + 1, bool)
    is_carried[request_of[np.concatenate(orders)]] = True
    sizes = np.array([len(order) for order in orders])
    wrong = wrongly_carried(instance, is_carried[:-1], sizes)
    if not wrong.any():
        return orders
    is_kept = np.append(~wrong, True)[request_of]  # A start or an end has the request -1.
    return [order[is_kept[order]] for order in orders]


def wrongly_carried(instance: Instance, is_carried: Array, sizes: Array) -> Array:
    """Mark the riders whose own car has riders, and those whose round trip is then not whole."""
    cars, following = instance.request_array["own_car"], instance.request_array["next_trip"]
    is_right = is_carried & ((cars == NONE) | (sizes[cars] == 2))
    while (is_right & ~is_right[following]).any():
        is_right &= is_right[following]
    wrong: Array = is_carried & ~is_right
    return wrong
