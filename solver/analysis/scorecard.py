"""Sets two plans' metrics side by side, and words each difference with its margin."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from ..model import Totals
from .measures import Measures
from .rounding import Quantity, Rounded
from .wording import KILOMETRES, LengthUnit, currency_affixes, for_terminal

OBJECTIVE_NAMES = {"congestion": "Least congestion cost", "distance": "Least distance"}
NO_CLEAR_DIFFERENCE = "no clear difference"

_MORE, _NEITHER, _LESS = 1, 0, -1


@dataclass(frozen=True, slots=True)
class Score:
    """One metric of two plans. It is None for a plan that does not define it.

    `margin` is how far the difference may move with the seed, or None if that was not measured.
    """

    before: float | None
    after: float | None
    margin: float | None = None

    @property
    def difference(self) -> float | None:
        return None if self.before is None or self.after is None else self.after - self.before


class MetricGroup(Enum):
    """The metrics that are shown together. The summary comes first."""

    SUMMARY = "Summary"
    TOTALS = "Totals"
    RATIOS = "Ratios"


class Metric(NamedTuple):
    """One figure of a scorecard: a field of `Totals` or `Measures`, and how it is worded."""

    key: str
    label: str
    quantity: Quantity
    meaning: str
    group: MetricGroup
    better: int = _LESS  # the sign of a difference that is for the better, or 0 if neither is

    def of(self, totals: Totals, measures: Measures) -> float | None:
        """Return this metric's value in a plan."""
        value: float | None = getattr(totals if hasattr(totals, self.key) else measures, self.key)
        return value

    def text(self, value: float | None) -> str:
        """Word one plan's value, with its unit."""
        return "–" if value is None else self.quantity.text(value)

    def rounded(self, score: Score) -> Rounded | None:
        """Round a score as it is shown. It is None unless both plans define the metric."""
        if score.before is None or score.after is None:
            return None
        return self.quantity.rounded(score.before, score.after, score.margin)

    def sign(self, score: Score) -> int:
        """Return the sign of a score's difference, or 0 if there is no clear difference."""
        shown = self.rounded(score)
        return 0 if not (shown and shown.is_clear) else 1 if shown.difference > 0 else -1

    def verdict(self, score: Score) -> int:
        """Return 1 if the second plan is clearly better, -1 if it is clearly worse, or else 0."""
        return self.sign(score) * self.better

    def size(self, shown: Rounded) -> str:
        """Word a difference without its sign, such as "420 ± 60 min"."""
        quantity = self._of_differences
        size = quantity.prefix + quantity.number(abs(shown.difference), shown.decimals)
        margin = f" ± {quantity.number(shown.margin, shown.decimals)}" if shown.margin else ""
        return size + margin + quantity.suffix

    def margin_text(self, shown: Rounded) -> str:
        """Word a margin alone, such as "±60 min"."""
        return "±" + self._of_differences.with_unit(shown.margin, shown.decimals)

    def change(self, score: Score) -> str:
        """Word a difference for a table: "−420 ± 60 min", "no clear difference (±5 km)", "same"."""
        if (shown := self.rounded(score)) is None:
            return "–"
        if shown.is_clear:
            return ("+" if shown.difference > 0 else "−") + self.size(shown)
        return f"{NO_CLEAR_DIFFERENCE} ({self.margin_text(shown)})" if shown.margin else "same"

    def cells(self, score: Score) -> tuple[str, str, str]:
        """Word both values and their difference, rounded so that the three agree."""
        if (shown := self.rounded(score)) is None:
            return self.text(score.before), self.text(score.after), self.change(score)
        before, after = (self.quantity.with_unit(v, shown.decimals) for v in shown[:2])
        return before, after, self.change(score)

    @property
    def _of_differences(self) -> Quantity:
        return self.quantity._replace(suffix=self.quantity.suffix.replace("%", " points"))


def metrics(
    unit: LengthUnit, currency: str | None = None, *, version: int = 1
) -> tuple[Metric, ...]:
    """List the figures of a scorecard, with lengths in `unit` and money in `currency`.

    Plans of `version` 2 have two more: the cars on the road, and their drivers' minutes.
    """
    prefix, suffix = currency_affixes(currency)
    count, length = Quantity(decimals=0), Quantity(f" {unit.symbol}", scale=1 / unit.km)
    ratio, hours = Quantity(decimals=2, keeps_zeros=True), Quantity(" h")
    summary, totals, ratios = MetricGroup
    alone = "against everyone driving alone"
    later = (
        Metric("cars", "Cars on the road", count, "Each trip of a car counts once", totals),
        Metric(
            "driver_minutes",
            "Drivers' time",
            Quantity(" min"),
            "From start to end, summed over the cars on the road",
            totals,
        ),
    )
    return (
        Metric(
            "cars_removed",
            "Cars removed",
            count,
            f"Cars left at home, {alone}. A taxi removes no car, and an optional car that "
            "runs adds one",
            summary,
            _MORE,
        ),
        Metric(
            "km_saved",
            "Vehicle-km saved" if unit == KILOMETRES else "Vehicle-miles saved",
            length,
            f"Driving that is saved, {alone}. Below zero, driving is added",
            summary,
            _MORE,
        ),
        Metric(
            "co2_kg_saved",
            "CO₂ saved",
            Quantity(" kg"),
            "The driving that is saved, times the scenario's emission factor",
            summary,
            _MORE,
        ),
        Metric(
            "ride_minutes",
            "Ride time",
            Quantity(" min"),
            "From pickup to drop-off, summed over all who ride",
            summary,
        ),
        Metric(
            "detour_km",
            "Drivers' detours",
            length,
            "How much further the drivers go than their own shortest routes, in all",
            summary,
        ),
        Metric(
            "toll",
            "Tolls paid",
            Quantity(suffix, prefix, decimals=2, is_money=True),
            "Paid by all cars",
            summary,
        ),
        Metric(
            "person_hours",
            "People's hours",
            hours,
            "The time of everyone in the cars: drivers from start to end, and riders while aboard",
            totals,
        ),
        Metric(
            "person_hours_saved",
            "Hours saved",
            hours,
            f"People's hours that are saved, {alone}. Below zero, sharing takes longer",
            totals,
            _MORE,
        ),
        *(later if version > 1 else ()),
        Metric("km", "Distance driven", length, "By all cars, with riders or without", totals),
        Metric("unserved", "Requests by taxi", count, "Requests that no driver serves", totals),
        Metric(
            "cost",
            "Weighted cost",
            Quantity(),
            "Ride time, km, tolls and taxis, each times its weight"
            + ", with drivers' time and fixed costs" * (version > 1),
            totals,
        ),
        Metric(
            "cost_per_request",
            "Cost per request",
            Quantity(),
            "Per request served, leaving out taxis and the drivers' own shortest trips",
            ratios,
        ),
        Metric(
            "distance_ratio",
            "Distance ratio",
            ratio,
            "A rider's km against driving alone, on average; 1.10 is 10% further",
            ratios,
        ),
        Metric(
            "ride_time_ratio",
            "Ride time ratio",
            ratio,
            "A rider's time against driving alone, on average; 0.80 is 20% less",
            ratios,
        ),
        Metric(
            "people_per_car",
            "People per car",
            ratio,
            "Aboard over the km driven, drivers included",
            ratios,
            _NEITHER,
        ),
        Metric(
            "hov_share",
            "Driven in HOV lanes",
            Quantity("%", scale=100, keeps_zeros=True),
            "The share of the distance that is driven in an HOV lane",
            ratios,
            _NEITHER,
        ),
    )


def version_of(*totals: Totals) -> int:
    """Return the version whose `metrics` cover all of these plans' totals."""
    return 2 if any(each.cars is not None for each in totals) else 1


def score_plans(
    before: tuple[Totals, Measures],
    after: tuple[Totals, Measures],
    *,
    margins: Mapping[str, float | None] | None = None,
) -> dict[str, Score]:
    """Pair each metric's values in two plans, and its margin if there is one, by its key."""
    version = version_of(before[0], after[0])
    return {
        metric.key: Score(metric.of(*before), metric.of(*after), (margins or {}).get(metric.key))
        for metric in metrics(KILOMETRES, version=version)
    }


def scorecard_text(
    names: tuple[str, str], scores: Mapping[str, Score], currency: str | None = None
) -> str:
    """Lay a scorecard out as a table for a terminal."""
    table = [("", *names, "Difference")]
    shown = (m for m in metrics(KILOMETRES, currency, version=2) if m.key in scores)
    table += [(m.label, *m.cells(scores[m.key])) for m in shown]
    rows = [[for_terminal(cell) for cell in row] for row in table]
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return "\n".join(
        label.ljust(widths[0] - 3) + "".join(map(str.rjust, cells, widths[1:]))
        for label, *cells in rows
    )
