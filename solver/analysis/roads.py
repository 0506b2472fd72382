"""Reads a road's name and route numbers, and estimates how fast it could be driven."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ..model import Edge
from .wording import listed

# In km/h. A road without a class may be a motorway.
FREE_FLOW_SPEEDS = {"motorway": 100, "main": 60, "street": 30, "ferry": 0, None: 100}

_NUMBER = re.compile(
    r"(?:[A-Z]{1,4}|[A-Z][a-z]?[A-Z]|Rv|Fv)[ -]?\d{1,4}[A-Za-z]?(?:[ -]?\(M\)| [A-Z][A-Za-z]{0,7})?"
    r"|\d{1,4}[A-Z]?"
)
_BRACKETED = re.compile(r"(.*\S) \(((?:[^()]|\(M\))+)\)", re.DOTALL)


@lru_cache(maxsize=50_000)
def split_road_name(name: str | None) -> tuple[str, tuple[str, ...]]:
    """Split a name such as "Jones Falls Expressway (I 83)" into its street and its route numbers.

    Either may be empty. Brackets that hold anything but numbers stay with the street.
    """
    name = " ".join((name or "").split())
    if numbers := _numbers(name):
        return "", numbers
    if (match := _BRACKETED.fullmatch(name)) and (numbers := _numbers(match[2])):
        return match[1], numbers
    return name, ()


def _numbers(text: str) -> tuple[str, ...]:
    parts = tuple(part.strip() for part in re.split("[,;]", text))
    return parts if all(map(_NUMBER.fullmatch, parts)) else ()


def names_of(edge: Edge) -> tuple[str, ...]:
    """Return each name that a road goes by: its route numbers, and then its street."""
    street, numbers = split_road_name(edge.name)
    return (*numbers, street) if street else numbers


def roads_text(edges: Iterable[Edge]) -> str:
    """Name the roads that make up most of these edges, the longest first. It may be empty.

    A main road or a street goes by its name, and any other by its route number if it has one.
    """
    km = defaultdict[str, float](float)
    for edge in edges:
        if names := names_of(edge):
            km[names[-1 if edge.road_class in ("main", "street") else 0]] += edge.km
    return listed(sorted(km, key=lambda name: -km[name]))


def speed_of(km: float, minutes: float) -> float:
    """Return a speed in km/h, or 0 if there is no time to divide by."""
    return 60 * km / minutes if minutes else 0.0


def free_flow_speed(edge: Edge) -> float:
    """Estimate the km/h on a road that is empty: its class's usual speed, or its best if higher."""
    times = (each.minutes for each in (edge.by_period or {}).values() if each.minutes is not None)
    return max(speed_of(edge.km, min([edge.minutes, *times])), FREE_FLOW_SPEEDS[edge.road_class])


def free_flow_minutes(edge: Edge) -> float:
    """Return a road's time at its `free_flow_speed`."""
    speed = free_flow_speed(edge)
    return min(edge.minutes, 60 * edge.km / speed) if speed else edge.minutes
