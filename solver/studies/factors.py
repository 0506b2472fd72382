"""Defines what a sweep can vary in a scenario."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random
from typing import Any, NamedTuple

from ..model import LAST_MINUTE, MOST_ITEMS, Driver, InputError, Scenario, ever_has, show
from ..model.validation import LARGEST_AMOUNT, MOST_PEOPLE
from .road_factors import (
    with_lane_hours,
    with_peak_tolls,
    with_people,
    with_saving,
    with_tolls,
)


class Factor(NamedTuple):
    """One thing that a sweep can vary: how a value is applied, and which values are allowed."""

    label: str
    apply: Callable[[Scenario, Any, int], Scenario]  # with a value and a seed
    defaults: Callable[[Scenario], list[float]]
    most: float
    least: float = 0
    is_integer: bool = False
    needs: str = ""  # "hov" or "toll" on some road

    def check(self, name: str, scenario: Scenario, values: list[float]) -> None:
        if self.needs and not any(ever_has(edge, self.needs) for edge in scenario.edges):
            what = "an HOV lane" if self.needs == "hov" else "a toll"
            raise InputError(f"{name} would change nothing, as no road has {what}")
        if not values:
            raise InputError(f"{name} has no values; it needs one or more")
        for value in values:
            if not self.least <= value <= self.most or (self.is_integer and value % 1):
                kind = "a whole number" if self.is_integer else "a number"
                span = f"from {self.least:,} to {self.most:,}"
                raise InputError(f"{name} is {show(value)}; it must be {kind} {span}")


def _people_with_cars(scenario: Scenario) -> list[list[Driver]]:
    """Return each driver's trips: one, or those of a round trip."""
    people: dict[tuple[bool, str], list[Driver]] = {}
    for each in scenario.drivers:
        people.setdefault((each.round_trip is None, each.round_trip or each.id), []).append(each)
    return list(people.values())


def _drivers(scenario: Scenario, wanted: float, seed: int) -> Scenario:
    """Each seed takes them in its own order. Beyond the scenario's own, they come round again."""
    own = _people_with_cars(scenario)
    order = Random(seed).sample(own, len(own))
    kept = {driver.id for trips in order[: int(wanted)] for driver in trips}
    taken = {name for d in scenario.drivers for name in (d.id, d.round_trip)}
    taken |= {request.round_trip for request in scenario.requests}
    names = (name for n in count(1) if (name := f"extra {n}") not in taken)
    drivers = [driver for driver in scenario.drivers if driver.id in kept]
    for n in range(len(own), int(wanted)):
        copies = [replace(driver, id=next(names)) for driver in order[n % len(own)]]
        drivers += [replace(d, round_trip=d.round_trip and copies[0].id) for d in copies]
    requests = (r if r.driver in kept else replace(r, driver=None) for r in scenario.requests)
    return replace(scenario, drivers=tuple(drivers), requests=tuple(requests))


def _may_ride(scenario: Scenario, percent: float, seed: int) -> Scenario:
    """Each seed takes them in its own order, so a larger share holds all of a smaller one."""
    own = [trips for trips in _people_with_cars(scenario) if not trips[0].optional]
    order = Random(f"may ride {seed}").sample(own, len(own))
    chosen = {d.id for trips in order[: round(len(own) * percent / 100)] for d in trips}
    drivers = (d if d.optional else replace(d, may_ride=d.id in chosen) for d in scenario.drivers)
    return replace(scenario, drivers=tuple(drivers))


def _parking(scenario: Scenario, cost: float, _: int) -> Scenario:
    """A round trip pays once, on its first trip. An optional car keeps its own fixed cost."""
    firsts = {min(trips, key=lambda d: d.depart).id for trips in _people_with_cars(scenario)}
    drivers = (
        d if d.optional else replace(d, fixed_cost=cost if d.id in firsts else 0)
        for d in scenario.drivers
    )
    return replace(scenario, drivers=tuple(drivers))


def _windows(scenario: Scenario, percent: float, _: int) -> Scenario:
    """A window keeps its start. One that is open at either end stays as it is."""

    def scaled(window: tuple[float, float] | None) -> tuple[float, float] | None:
        if window is None or window[0] == 0 or window[1] == LAST_MINUTE:
            return window
        return window[0], min(window[0] + (window[1] - window[0]) * percent / 100, LAST_MINUTE)

    requests = (
        replace(r, pickup=scaled(r.pickup), dropoff=scaled(r.dropoff)) for r in scenario.requests
    )
    return replace(scenario, requests=tuple(requests))


def _weight(key: str, scenario: Scenario, value: float, _: int) -> Scenario:
    change: dict[str, Any] = {key: value}
    return replace(scenario, weights=replace(scenario.weights, **change))


def _around_weight(key: str, scenario: Scenario) -> list[float]:
    return [(getattr(scenario.weights, key) or 1) * share for share in (0.25, 0.5, 1, 2, 4)]


def _around_fleet(scenario: Scenario) -> list[float]:
    sizes = {round(len(_people_with_cars(scenario)) * share) for share in (0.5, 0.75, 1, 1.25, 1.5)}
    return sorted(size for size in sizes if 1 <= size <= 1000)


FACTORS = {
    "hov-saving": Factor(
        "Time saved in HOV lanes (%)", with_saving, lambda _: [0, 20, 40, 60, 80], 100, needs="hov"
    ),
    "hov-people": Factor(
        "People needed for HOV", with_people, lambda _: [2, 3, 4], MOST_PEOPLE, 1, True, "hov"
    ),
    "hov-hours": Factor(
        "Hours that HOV lanes run, each peak",
        with_lane_hours,
        lambda _: [0, 1, 2, 3, 4],
        24,
        needs="hov",
    ),
    "toll-level": Factor(
        "Tolls (% of today's)", with_tolls, lambda _: [0, 50, 100, 200, 400], 10_000, needs="toll"
    ),
    "peak-toll": Factor(
        "Peak tolls (% of today's)",
        with_peak_tolls,
        lambda _: [0, 50, 100, 200, 400],
        10_000,
        needs="toll",
    ),
    "may-ride": Factor("Drivers who may ride (%)", _may_ride, lambda _: [0, 25, 50, 75, 100], 100),
    "parking-cost": Factor(
        "Cost of parking a car", _parking, lambda _: [0, 5, 10, 20, 40], LARGEST_AMOUNT
    ),
    "drivers": Factor("Number of drivers", _drivers, _around_fleet, MOST_ITEMS["drivers"], 1, True),
    "window-width": Factor(
        "Riders' windows (% of today's)", _windows, lambda _: [50, 75, 100, 150, 200], 10_000
    ),
    **{
        f"{key.replace('_', '-')}-weight": Factor(
            label, partial(_weight, key), partial(_around_weight, key), LARGEST_AMOUNT
        )
        for key, label in (
            ("ride_time", "Cost of a minute's ride"),
            ("driver_time", "Cost of a driver's minute"),
            ("distance", "Cost of a km driven"),
            ("toll", "Cost of a toll of 1"),
            ("taxi", "Cost of a taxi"),
        )
    },
}
