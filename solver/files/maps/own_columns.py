"""What GMNS and GraphML have no field for, written so that a map imports again as it was."""

import re
from collections.abc import Mapping
from typing import Any

from ...model import Discount, Edge, Hov, InputError, Toll, show
from .building import number

KEYS = ("minutes", "hov_people", "hov_time", "hov_only", "toll", "discounts")


def is_true(value: object) -> bool:
    return str(value).strip().lower() in ("1", "1.0", "true", "t", "yes", "y")


def written(edge: Edge) -> dict[str, Any]:
    values: dict[str, Any] = {"minutes": float(edge.minutes)}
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


def lane_and_toll(values: Mapping[str, Any]) -> dict[str, Any]:
    hov = toll = None
    if values.get("hov_people"):
        people, minutes = (number(values.get(key), key) for key in ("hov_people", "hov_time"))
        hov = Hov(people, minutes, only=is_true(values.get("hov_only")))  # type: ignore[arg-type]
    if values.get("toll", "") != "":
        discounts = []
        for tier in filter(str.strip, values.get("discounts", "").split(";")):
            if not (parts := re.fullmatch(r"\s*(\d+)\+ pay (\S+)\s*", tier)):
                raise InputError(f'discounts has {show(tier)}; each must read as "2+ pay 4"')
            discounts.append(Discount(int(parts[1]), number(parts[2], "a discount")))
        toll = Toll(number(values["toll"], "toll"), discounts=tuple(discounts))
    return {"hov": hov, "toll": toll}
