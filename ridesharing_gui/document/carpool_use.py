"""Finds which of the keys of carpools a scenario uses, so that the window shows only those."""

from collections.abc import Collection

from solver import Driver, Request, Weights


def carpool_keys(
    weights: Weights, drivers: Collection[Driver], requests: Collection[Request]
) -> frozenset[str]:
    """Return the keys that are in use, and "carpools" too if there is any."""
    is_used = {
        "driver_time": weights.driver_time,
        "may_ride": any(driver.may_ride for driver in drivers),
        "optional": any(driver.optional for driver in drivers),
        "fixed_cost": any(driver.fixed_cost for driver in drivers),
        "round_trip": any(trip.round_trip for trips in (drivers, requests) for trip in trips),
    }
    keys = frozenset(key for key, used in is_used.items() if used)
    return keys | {"carpools"} if keys else keys
