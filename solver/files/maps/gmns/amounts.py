"""The lengths, times and tolls of GMNS links, and the units that they are in."""

import math
import re
from collections import Counter
from statistics import median

from ....model import Discount, InputError, Toll, show
from .. import own_columns
from ..building import USUAL_SPEED, Guesses
from ..headers import plain
from ..link_table import NO_SPEED, Amounts, LinkTable
from ..options import MapOptions
from ..unit_inference import infer_units, toll_unit
from ..units import LENGTH, SPEED, TIME, TOLL, Dimension, Unit
from .writer import FASTEST


class LinkAmounts:
    """Reads the amounts in link.csv, and notes their units and what had to be assumed.

    `drawn` has each link's length by its coordinates, if there are any: in km if `has_scale`.
    """

    def __init__(
        self,
        table: LinkTable,
        config: dict[str, str],
        drawn: list[float],
        guesses: Guesses,
        options: MapOptions,
        *,
        has_scale: bool,
    ) -> None:
        self._table, self._config, self._drawn, self._has_scale = table, config, drawn, has_scale
        self._guesses, self._options = guesses, options
        self._is_own = config.get("written_by") == own_columns.WRITTEN_BY
        self.units: list[Unit] = []
        self.speed_unit, self.toll_unit = Unit(SPEED, "km/h", ""), Unit(TOLL, "whole", "")
        self.warnings: list[str] = []
        self.counts = Counter[str]()
        self.lacks: set[str] = set()

    def _declared(self, quantity: Dimension, key: str) -> Unit | None:
        """Return the unit that config.csv gives under `key`, and refuse one that is not known."""
        text = self._config.get(key, "")
        if not text or self._options.unit(quantity):
            return None
        spellings = [text, *re.split(r"[()]", text), *(text.split() if quantity is LENGTH else ())]
        if name := next(filter(None, map(quantity.unit_named, spellings)), None):
            return Unit(quantity, name, "as declared")
        raise InputError(
            f"config.csv: {key} is {show(text)}; it must be one of {', '.join(quantity.units)}, "
            f"or else {quantity.how_to_set}"
        )

    def _by_twin(self, amounts: Amounts, key: str, twin_size: float) -> Unit | None:
        """Return the unit that a column's twin in miles or mph shows, as TAPLite has them."""
        pairs = zip(amounts.values, self._table.numbers(key), strict=True)
        sizes = [twin * twin_size / value for value, twin in pairs if value and twin]
        for name in amounts.quantity.units if sizes else ():
            if math.isclose(amounts.quantity.size(name), median(sizes), rel_tol=0.02):
                reason = f"the column {self._table.header(key)} shows it"
                return Unit(amounts.quantity, name, reason)
        return None

    def lengths_and_times(self) -> list[tuple[float, float]]:
        """Return each link's km and minutes, and note the units that they were read in."""
        table, options, has_scale = self._table, self._options, self._has_scale
        cells = ["" if cell in NO_SPEED else cell for cell in table.texts("speed")]
        lengths, speeds = table.amounts("length"), table.amounts("speed", cells)
        speeds.declared = speeds.declared or self._declared(SPEED, "speed")
        speeds.declared = speeds.declared or self._by_twin(
            speeds, "speed in mph", SPEED.size("mph")
        )
        lengths.declared = lengths.declared or self._declared(LENGTH, "long_length")
        drawn = self._drawn
        twin = lengths.declared is None and self._by_twin(
            lengths, "length in miles", LENGTH.size("miles")
        )
        if twin:
            lengths.declared = twin
        needs_times = self._is_own or len(speeds.positive()) + len(speeds.converted) < len(table)
        times = table.amounts("time") if needs_times else Amounts(TIME, [None] * len(table))
        if "fftt" in table.header("time").lower():
            times.declared = times.declared or Unit(TIME, "minutes", "as declared")

        short = LENGTH.unit_named(self._config.get("short_length", ""))
        # A sketch's coordinates are not to scale, and neither are those of a map that we wrote.
        units = infer_units(
            lengths,
            Amounts(TIME, [], times.declared) if self._is_own else times,
            speeds,
            [] if twin or self._is_own else drawn,
            options,
            drawn_is_km=has_scale,
            coordinate_unit=None if has_scale else short,
        )
        self.warnings += units.warnings
        self.speed_unit = units.speed
        kms = lengths.in_unit(units.length)
        km_per_drawn = 1.0 if has_scale else self._km_per_drawn(kms, units.length, short)
        self.units += [units.length] * any(km is not None for km in kms)
        self.units += [units.speed] * bool(speeds.positive())
        stated = times.in_unit(units.time) if units.trusts_times else [None] * len(table)
        self.units += [units.time] * (any(stated) and not self._is_own)

        found = []
        rows = zip(kms, speeds.in_unit(units.speed), stated, strict=True)
        for position, (km, kmh, minutes) in enumerate(rows):
            if km is None:
                if not drawn:
                    raise table.error(position, "it has no length, and no coordinates to measure")
                km = drawn[position] * km_per_drawn
                self.counts["measured"] += 1
            if self._is_own and minutes is not None and agrees(km, minutes, kmh):
                found.append((km, minutes))
                continue
            self.counts["edited"] += self._is_own and minutes is not None
            self.counts["no speed"] += not kmh and minutes is None
            if kmh or minutes is None:
                minutes = 60 * km / (kmh or USUAL_SPEED)
            found.append((round(km, 6), round(minutes, 6)))
        return found

    def _km_per_drawn(self, kms: list[float | None], length: Unit, short: str | None) -> float:
        """Return the size of the unit of coordinates whose system is not known."""
        pairs = zip(kms, self._drawn, strict=False)
        if scales := [km / drawn for km, drawn in pairs if km and drawn]:
            return median(scales)
        if None not in kms:
            return 1
        name = length.name
        if not self._options.length_unit and length.size >= 1:
            name = (short or "metres") if median(self._drawn or [0]) > 30 else name
        reason = "assumed for the coordinates, whose system is not known"
        self.units.append(self._options.unit(LENGTH) or Unit(LENGTH, name, reason, True))
        return LENGTH.size(name)

    def tolls(self, kms: list[float]) -> list[Toll | None]:
        """Return each link's toll. One that is only marked "yes" gets the fee that is guessed."""
        table = self._table
        tolls, marked = table.tolls("toll")
        if re.search(r"(?i)cent|pence", self._config.get("currency", "")):
            tolls.declared = tolls.declared or Unit(TOLL, "cents", "as declared")
        elif self._is_own or "currency" in self._config:
            tolls.declared = tolls.declared or Unit(TOLL, "whole", "as declared")
        unit = toll_unit(tolls, Unit(LENGTH, "km", ""), self._options, may_be_cents=False)
        self.toll_unit = unit
        by_people = self._tolls_by_use(unit)
        self.units += [unit] * bool(tolls.positive() or by_people)
        found: list[Toll | None] = []
        for position, fee in enumerate(tolls.in_unit(unit)):
            fees = {
                n: each[position] for n, each in by_people.items() if each[position] is not None
            }
            fee = fees.pop(1, None) or fee
            with table.at(position):
                if marked[position] and not fee:
                    found.append(self._guesses.toll(kms[position], None))
                    self.lacks.add("toll")
                elif fee:
                    lower = ((n, each or 0) for n, each in sorted(fees.items()))
                    discounts = tuple(Discount(n, each) for n, each in lower if each < fee)
                    found.append(Toll(round(fee, 9), discounts=discounts))
                else:
                    found.append(None)
        return found

    def _tolls_by_use(self, unit: Unit) -> dict[int, list[float | None]]:
        """Return the fees in columns such as toll_sov and toll_hov2, by the people aboard."""
        fees = {}
        for column, header in enumerate(self._table.headers):
            use = re.fullmatch(r"(?:vdf)?toll(sov|auto|(?:hov|sr)([2-9])p?)1?", plain(header))
            if use and any(cells := self._table.column(column)):
                fees[int(use[2] or 1)] = self._table.amounts("toll", cells).in_unit(unit)
        return fees


def agrees(km: float, minutes: float, kmh: float | None) -> bool:
    """Return whether a link that we wrote still has the speed that its length and time give."""
    if not kmh:
        return True
    written = min(60 * km / minutes, FASTEST) if minutes else 0
    return math.isclose(kmh, written, rel_tol=1e-4, abs_tol=0.001)
