"""The unit of a file's lengths, from what it declares and what its coordinates show."""

import math
import re
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

KM_PER = {"km": 1.0, "miles": 1.609344, "metres": 0.001, "feet": 0.0003048}

_SPELLINGS = {
    "km": r"km|kms|kilomet\w+",
    "miles": r"mi|miles?",
    "metres": r"m|met(er|re)s?",
    "feet": r"ft|foot|feet",
}


class Unit(NamedTuple):
    name: str
    reason: str

    @property
    def km(self) -> float:
        return KM_PER[self.name]

    def __str__(self) -> str:
        return f"Lengths are in {self.name}: {self.reason}."


def unit_named(text: str) -> str | None:
    words = _SPELLINGS.items()
    return next((name for name, word in words if re.search(rf"\b({word})\b", text.lower())), None)


def decide(
    declared: str | None,
    lengths: Sequence[tuple[float, float]],
    on_globe: bool,
    coordinate_unit: str | None = None,
) -> Unit:
    """`lengths` pairs each road's stated length with its length as drawn."""
    ratios = [stated / drawn for stated, drawn in lengths if stated > 0 and drawn > 0]
    unchecked = (
        Unit(declared, "as declared") if declared else Unit("km", "assumed, as nothing says")
    )
    if not ratios:
        return unchecked
    ratio, drawn = median(ratios), median(drawn for _, drawn in lengths if drawn > 0)
    if on_globe:
        scales = [1.0]
    elif drawn > 30:  # A projection, in metres or in feet.
        scales = [KM_PER[name] for name in ("metres", "feet")]
    else:
        return unchecked

    def misfit(name: str) -> float:
        """Roads are a little longer than their lines."""
        return min(abs(math.log(ratio * KM_PER[name] / scale / 1.1)) for scale in scales)

    if declared and misfit(declared) < math.log(1.35):
        return Unit(declared, "as declared, and the coordinates agree")
    if declared and misfit(declared) < math.log(8 if not on_globe else 3):
        return Unit(declared, "as declared, though the coordinates agree only roughly")
    best = min(KM_PER, key=misfit)
    reason = (
        "the coordinates show it" if misfit(best) < 0.3 else "the nearest fit to the coordinates"
    )
    if not on_globe and 0.8 < ratio < 1.5:
        best = coordinate_unit or "metres"
        reason = "they match the coordinates" + (", taken to be metres" * (not coordinate_unit))
    return Unit(best, f"the file declares {declared}, but {reason}" if declared else reason)
