"""The extra columns of our GMNS and GraphML exports, with which a map imports again as it was."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...model import Conditions, Discount, Edge, Hov, InputError, Period, Toll, show
from .building import parse_number
from .link_table import truth

WRITTEN_BY = "ridesharing"
KEYS = ("minutes", "hov_people", "hov_time", "hov_only", "toll", "discounts", "tunnel")

_PARTS = {  # the columns that hold each part of a period's `Conditions`
    "minutes": ("minutes",),
    "hov": ("hov_people", "hov_time", "hov_only"),
    "toll": ("toll", "discounts"),
}


def is_true(value: object) -> bool:
    """Return whether a cell says yes."""
    return bool(truth(str(value).strip()))


def extra_columns(edge: Edge) -> dict[str, Any]:
    """Return a road's values for the extra columns. Those that it lacks are left out."""
    values: dict[str, Any] = {"minutes": float(edge.minutes)}
    if edge.road_class:
        values["road_class"] = edge.road_class
    if edge.tunnel:
        values["tunnel"] = True
    if hov := edge.hov:
        values |= {
            "hov_people": hov.min_people,
            "hov_time": float(hov.minutes),
            "hov_only": hov.only,
        }
    if toll := edge.toll:
        tiers = (f"{each.min_people}+ pay {each.fee!r}" for each in toll.discounts)
        values |= {"toll": float(toll.fee), "discounts": "; ".join(tiers)}
    return values


def read_extra_columns(values: Mapping[str, Any]) -> dict[str, Any]:
    """Read the extra columns back, as the keyword arguments of an `Edge`."""
    hov = toll = None
    if values.get("hov_people"):
        people, minutes = (parse_number(values.get(key), key) for key in ("hov_people", "hov_time"))
        hov = Hov(people, minutes, only=is_true(values.get("hov_only")))  # type: ignore[arg-type]
    if values.get("toll", "") != "":
        discounts = []
        for tier in filter(str.strip, str(values.get("discounts", "")).split(";")):
            if not (parts := re.fullmatch(r"\s*(\d+)\+ pay (\S+)\s*", tier)):
                raise InputError(f'discounts has {show(tier)}; each must read as "2+ pay 4"')
            discounts.append(Discount(int(parts[1]), parse_number(parts[2], "a discount")))
        toll = Toll(parse_number(values["toll"], "toll"), discounts=tuple(discounts))
    return {
        "hov": hov,
        "toll": toll,
        "road_class": values.get("road_class") or None,
        "tunnel": is_true(values.get("tunnel")),
    }


def periods_text(periods: Sequence[Period]) -> str:
    """Return periods as JSON, as a scenario's file has them. None give no text."""
    values = [{"id": each.id, "from": each.from_minute, "to": each.to_minute} for each in periods]
    return json.dumps(values) if values else ""


def read_periods(text: str) -> list[Period]:
    """Read `periods_text` back."""
    try:
        return [Period(each["id"], each["from"], each["to"]) for each in json.loads(text or "[]")]
    except (json.JSONDecodeError, KeyError, TypeError, RecursionError):
        raise InputError(f"periods is {show(text)}; it must be as it was exported") from None


def by_period_text(edge: Edge) -> str:
    """Return as JSON the extra columns that differ in each period. No toll or lane is empty."""
    periods = {}
    for name, own in (edge.by_period or {}).items():
        keys = [
            key for part, keys in _PARTS.items() if getattr(own, part) is not None for key in keys
        ]
        values = extra_columns(edge.during(name))
        periods[name] = {key: values.get(key, "") for key in keys}
    return json.dumps(periods) if periods else ""


def read_by_period(text: str) -> dict[str, Conditions]:
    """Read `by_period_text` back."""

    def conditions(values: dict[str, Any]) -> Conditions:
        read = read_extra_columns(values) | {"minutes": values.get("minutes")}
        given = {part: read[part] for part, keys in _PARTS.items() if keys[0] in values}
        parts: dict[str, Any] = {k: False if each is None else each for k, each in given.items()}
        return Conditions(**parts)

    try:
        return {name: conditions(each) for name, each in json.loads(text or "{}").items()}
    except (json.JSONDecodeError, AttributeError, TypeError, RecursionError):
        raise InputError(f"by_period is {show(text)}; it must be as it was exported") from None
