"""Defines what a sweep can vary in a scenario."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random
from typing import Any, NamedTuple

from ..model import LAST_MINUTE, MOST_ITEMS, InputError, Scenario, show
from ..model.validation import LARGEST_AMOUNT, MOST_PEOPLE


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
        if self.needs and not any(getattr(edge, self.needs) for edge in scenario.edges):
            what = "an HOV lane" if self.needs == "hov" else "a toll"
            raise InputError(f"{name} would change nothing, as no road has {what}")
        if not values:
            raise InputError(f"{name} has no values; it needs one or more")
        for value in values:
            if not self.least <= value <= self.most or (self.is_integer and value % 1):
                kind = "a whole number" if self.is_integer else "a number"
                span = f"from {self.least:,} to {self.most:,}"
                raise InputError(f"{name} is {show(value)}; it must be {kind} {span}")


def _saving(scenario: Scenario, percent: float, _: int) -> Scenario:
    edges = (
        replace(e, hov=e.hov and replace(e.hov, minutes=round(e.minutes * (1 - percent / 100), 6)))
        for e in scenario.edges
    )
    return replace(scenario, edges=tuple(edges))


def _people(scenario: Scenario, people: int, _: int) -> Scenario:
    edges = (replace(e, hov=e.hov and replace(e.hov, min_people=people)) for e in scenario.edges)
    return replace(scenario, edges=tuple(edges))


def _tolls(scenario: Scenario, percent: float, _: int) -> Scenario:
    def scaled(item: Any, **more: Any) -> Any:
        return replace(item, fee=round(item.fee * percent / 100, 6), **more)

    edges = (
        replace(e, toll=scaled(e.toll, discounts=[*map(scaled, e.toll.discounts)])) if e.toll else e
        for e in scenario.edges
    )
    return replace(scenario, edges=tuple(edges))


def _drivers(scenario: Scenario, wanted: float, seed: int) -> Scenario:
    """Each seed takes them in its own order. Beyond the scenario's own, they come round again."""
    own, taken = scenario.drivers, {driver.id for driver in scenario.drivers}
    order = Random(seed).sample(own, len(own))
    kept = {driver.id for driver in order[: int(wanted)]}
    names = (name for n in count(1) if (name := f"extra {n}") not in taken)
    copies = [replace(order[n % len(own)], id=next(names)) for n in range(len(own), int(wanted))]
    requests = (r if r.driver in kept else replace(r, driver=None) for r in scenario.requests)
    drivers = (*(driver for driver in own if driver.id in kept), *copies)
    return replace(scenario, drivers=drivers, requests=tuple(requests))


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
    sizes = {round(len(scenario.drivers) * share) for share in (0.5, 0.75, 1, 1.25, 1.5)}
    return sorted(size for size in sizes if 1 <= size <= 1000)


FACTORS = {
    "hov-saving": Factor(
        "Time saved in HOV lanes (%)", _saving, lambda _: [0, 20, 40, 60, 80], 100, needs="hov"
    ),
    "hov-people": Factor(
        "People needed for HOV", _people, lambda _: [2, 3, 4], MOST_PEOPLE, 1, True, "hov"
    ),
    "toll-level": Factor(
        "Tolls (% of today's)", _tolls, lambda _: [0, 50, 100, 200, 400], 10_000, needs="toll"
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
            ("distance", "Cost of a km driven"),
            ("toll", "Cost of a toll of 1"),
            ("taxi", "Cost of a taxi"),
        )
    },
}
