"""The keys of a scenario that bear on its plans, named as "request.pickup".

Every field of the scenario's items counts unless it is listed here as descriptive. So a field that
is added to the model is refused by each method until that method declares it.
"""

from collections.abc import Callable, Iterable, Iterator, Set
from dataclasses import MISSING, fields
from typing import Any, NamedTuple

from .network import Discount, Edge, Hov, Node, Toll
from .scenario import Scenario, Weights
from .trips import Driver, Request
from .validation import Item, file_key, show

# These change no plan, so every method accepts them.
_DESCRIPTIVE = {
    Scenario: "name coordinates background_picture map_credit "
    "currency co2_kg_per_km value_of_time days_per_year claims_version_2",
    Node: "x y name",
    Edge: "name shape km_typed road_class tunnel",
    Driver: "attributes",
    Request: "attributes",
}

# For each type of item: all of them in a scenario, each with the item that a message names.
ITEMS: dict[type[Item], Callable[[Scenario], Iterable[tuple[Any, Item]]]] = {
    Scenario: lambda scenario: [(None, scenario)],
    Weights: lambda scenario: [(None, scenario.weights)],
    Node: lambda scenario: ((node, node) for node in scenario.nodes),
    Edge: lambda scenario: ((edge, edge) for edge in scenario.edges),
    Hov: lambda scenario: ((edge, edge.hov) for edge in scenario.edges if edge.hov),
    Toll: lambda scenario: ((edge, edge.toll) for edge in scenario.edges if edge.toll),
    Discount: lambda scenario: (
        (edge, each) for edge in scenario.edges if edge.toll for each in edge.toll.discounts
    ),
    Driver: lambda scenario: ((driver, driver) for driver in scenario.drivers),
    Request: lambda scenario: ((request, request) for request in scenario.requests),
}


class KeyUse(NamedTuple):
    """An item's use of a key."""

    key: str  # as in 'request.driver'
    description: str  # as in 'request "Ben": driver is "Ana"'


def key_names(**keys_by_item: str) -> frozenset[str]:
    """Spell out keys: `request="people pickup"` gives "request.people" and "request.pickup"."""
    return frozenset(f"{item}.{key}" for item, keys in keys_by_item.items() for key in keys.split())


# The keys of the paper's problem, and those that version 1 of the format adds. Neither set may
# grow: a method that learns a new key adds it to its own declaration.
PAPER_KEYS = key_names(
    scenario="nodes edges drivers requests weights",
    weights="ride_time distance toll taxi",
    node="through",
    edge="one_way hov toll",
    hov="only",
    toll="discounts",
    driver="depart arrive people capacity",
    request="people pickup dropoff taxi_cost",
)
VERSION_1_KEYS = PAPER_KEYS | key_names(
    driver="max_trip_minutes", request="pickup_minutes dropoff_minutes max_ride_minutes driver"
)
# The keys of version 2.
PERIOD_KEYS = key_names(scenario="periods", edge="by_period")
CARPOOL_KEYS = key_names(
    weights="driver_time", driver="may_ride optional fixed_cost round_trip", request="round_trip"
)


def planning_keys() -> Iterator[tuple[str, type[Item], str, object]]:
    """Yield each optional key that bears on plans, with its item's type, attribute and default."""
    for kind in ITEMS:
        descriptive = ["extra", *_DESCRIPTIVE.get(kind, "").split()]
        for field in fields(kind):
            default = field.default if field.default_factory is MISSING else field.default_factory()
            if field.name not in descriptive and default is not MISSING:
                yield f"{kind.__name__.lower()}.{file_key(field.name)}", kind, field.name, default


def first_use(scenario: Scenario, apart_from: Set[str]) -> KeyUse | None:
    """Find a planning key, other than these, that the scenario sets to more than its default."""
    for key, kind, attribute, default in planning_keys():
        if key not in apart_from:
            for owner, item in ITEMS[kind](scenario):
                if (value := getattr(item, attribute)) != default:
                    who = f"{type(owner).__name__.lower()} {show(owner.id)}: " if owner else ""
                    name = file_key(attribute) if owner is item else key.removeprefix("scenario.")
                    shown = "in use" if key in PERIOD_KEYS else show(value)
                    return KeyUse(key, f"{who}{name} is {shown}")
    return None
