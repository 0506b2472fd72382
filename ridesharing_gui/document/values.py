"""Writes values as a planner would type them, and reads them back."""

import re
from functools import lru_cache

from solver import Discount, InputError
from solver.analysis import KILOMETRES, MILES, LengthUnit
from solver.model import format_clock, show

from .document import Document
from .geometry import is_serial_number

_NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?"
_DISCOUNT = re.compile(rf"(\d{{1,9}})\s*\+?\s*(?:pays?|:|=)?\s*(?<!\d)({_NUMBER}|free)", re.I)


def number_text(value: float) -> str:
    """Write a number with up to twelve significant digits."""
    return f"{value:.12g}"


def parse_number(text: str) -> float:
    """Read a number with a decimal point or comma, and refuse one that is ambiguous."""
    if not re.fullmatch(_NUMBER, text, re.ASCII | re.IGNORECASE):
        raise InputError(f"{show(text)} is not a number")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        whole, fraction = text.replace(",", ""), text.replace(",", ".")
        raise InputError(f"{show(text)} could be {whole} or {fraction}; write one of those")
    value = float(text.replace(",", "."))
    return int(value) if value.is_integer() else value


def length_text(km: float, unit: LengthUnit) -> str:
    """Write a length with its unit. One in km is exact, and one in miles is rounded."""
    return f"{number_text(km if unit == KILOMETRES else round(unit.from_km(km), 3))} {unit.symbol}"


def parse_length(text: str, unit: LengthUnit) -> float:
    """Read a length as km. A bare number is in `unit`."""
    match = re.fullmatch(r"(.*?)\s*(km|mi|miles?|m)?", text, re.IGNORECASE | re.DOTALL)
    assert match
    km = {"": unit.km, "km": 1, "m": 0.001}.get((match[2] or "").lower(), MILES.km)
    return round(parse_number(match[1] or text) * (1 if km == 1 else km), 9)


def speed_text(km: float, minutes: float, unit: LengthUnit) -> str:
    """Write a road's speed with its unit, or nothing if it has no length or no time."""
    if not (km and minutes):
        return ""
    return f"{round(unit.from_km(60 * km / minutes), 1):g} {unit.speed_symbol}"


def parse_speed(text: str, unit: LengthUnit) -> float:
    """Read a speed as km/h. A bare number is in `unit` per hour."""
    match = re.fullmatch(r"(.*?)\s*(km/h|mph)?", text, re.IGNORECASE | re.DOTALL)
    assert match
    if (speed := parse_number(match[1] or text)) <= 0:
        raise InputError(f"{show(text)} will not do; it must be above 0")
    return {"": unit, "km/h": KILOMETRES, "mph": MILES}[(match[2] or "").lower()].to_km(speed)


def bends_text(shape: tuple[tuple[float, float], ...]) -> str:
    """Write a road's bends as "1 2; 3.5 4"."""
    return "; ".join(f"{number_text(x)} {number_text(y)}" for x, y in shape)


def parse_bends(text: str) -> tuple[tuple[float, ...], ...]:
    """Read a road's bends from "1 2; 3.5 4"."""
    bends = [part.replace(", ", " ").split() for part in text.split(";") if part.strip()]
    if odd := next((bend for bend in bends if len(bend) != 2), None):
        raise InputError(f'{show(" ".join(odd))} is not a point; write them as "1 2; 3.5 4"')
    return tuple(tuple(map(parse_number, bend)) for bend in bends)


@lru_cache(maxsize=4096)
def clock_text(minutes: float) -> str:
    """Write a clock time, with its seconds if it has any."""
    return format_clock(minutes, exact=True)


def discounts_text(discounts: tuple[Discount, ...]) -> str:
    """Write a toll's discounts as "2+ pay 4; 3+ pay 0"."""
    return "; ".join(f"{each.min_people}+ pay {number_text(each.fee)}" for each in discounts)


def parse_discounts(text: str) -> tuple[Discount, ...]:
    """Read a toll's discounts from "2+ pay 4; 3+ pay 0"."""
    discounts = []
    for part in filter(None, map(str.strip, re.split(r";|,\s", text))):
        if not (match := _DISCOUNT.fullmatch(part)):
            raise InputError(f'{show(part)} is not a discount; write it as "2+ pay 4; 3+ pay 0"')
        fee = 0 if match[2].lower() == "free" else parse_number(match[2])
        discounts.append(Discount(int(match[1]), fee))
    return tuple(discounts)


def place_text(document: Document, node: str) -> str:
    """Return a node's name, or else its id. A serial number comes after the street that is near."""
    found = document.get("node", node)
    if (
        found
        and not found.name
        and is_serial_number(node)
        and (place := document.geometry.place(node)) != node
    ):
        return f"{place} ({node})"
    return (found and found.name) or node


def parse_place(document: Document, text: str) -> str:
    """Find a node's id by its name or id, in any letter case if that leaves no doubt."""
    nodes = document.nodes_called(text)
    for found in (
        [node.id for node in nodes if (node.name or node.id) == text],
        [node.id for node in nodes if node.id == text],
        [node.id for node in nodes],
        [n for n in re.findall(r"\((-?\d+)\)$", text) if place_text(document, n) == text],
    ):
        if len(found) == 1:
            return str(found[0])
        if text in found:
            return text
        if found:
            ids = ", ".join(found[:5])
            raise InputError(f"{len(found)} places are called {show(text)}; use an id: {ids}")
    raise InputError(f"no place on the map is called {show(text)}")


def parse_driver(document: Document, text: str) -> str:
    """Return a driver's id, or raise an InputError if there is no such driver."""
    if document.get("driver", text) is None:
        raise InputError(f"no driver is called {show(text)}")
    return text
