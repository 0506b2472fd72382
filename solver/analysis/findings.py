"""Words a report's conclusions: which option is best, and what a day's figures make in a year."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..model import Plan, Scenario, format_number
from ..model.objective import minimised
from .convergence import margins_between
from .factors import hourly_value
from .measures import Measures
from .rounding import Quantity
from .scorecard import NO_CLEAR_DIFFERENCE, Score, metrics, score_plans
from .wording import KILOMETRES, LengthUnit, currency_affixes, listed, money


class SolvedOption(NamedTuple):
    """One of several plans that are set against the first of them."""

    name: str
    description: str  # of its edits; it is empty for the first
    scenario: Scenario
    plan: Plan
    measures: Measures  # on the first's drive-alone paths

    def against(self, first: "SolvedOption") -> dict[str, Score]:
        """Score this plan against another, with their margins if those were measured."""
        return score_plans(
            (first.plan.totals, first.measures),
            (self.plan.totals, self.measures),
            margins=margins_between(first.plan, self.plan),
        )


def ranked(options: Sequence[SolvedOption]) -> list[int]:
    """Number the options from the best to the worst, by the objective that they were solved for."""
    return sorted(
        range(len(options)), key=lambda n: minimised(options[n].scenario, options[n].plan)
    )


def best_option_sentence(
    options: Sequence[SolvedOption], unit: LengthUnit = KILOMETRES, base: str = "the base"
) -> str:
    """Say which of a base and its options is best, or that no one of them clearly is."""
    if len({each.scenario.weights for each in options}) > 1:
        return "The options have different weights, so their costs cannot rank them."
    names = [base, *(f"“{each.name}”" for each in options[1:])]
    best, *rest = ranked(options)
    by_distance = options[best].plan.objective == "distance"
    by_key = {metric.key: metric for metric in metrics(unit)}
    metric = by_key["km" if by_distance else "cost"]
    parts = "ride time, distance, tolls and taxis"
    if any(each.scenario.has_carpools for each in options):
        parts = "people's time, distance, tolls, fixed costs and taxis"
    measure = "distance" if by_distance else f"{parts} taken together"
    scores = {n: options[n].against(options[best]) for n in rest}
    level = [
        n
        for n in rest
        if metric.sign(scores[n][metric.key]) <= 0
        and not (by_distance and by_key["unserved"].sign(scores[n]["unserved"]))
    ]
    if not level:
        return f"{names[best][0].upper()}{names[best][1:]} does best, on {measure}."
    tied = listed([names[n] for n in sorted([best, *level])], most=6)
    ahead = "" if len(level) == len(rest) else " They do better than the rest."
    return f"There is {NO_CLEAR_DIFFERENCE} between {tied}, on {measure}.{ahead}"


def yearly_sentence(measures: Measures, factors: Scenario, unit: LengthUnit) -> str:
    """Say what a plan's driving and CO₂ against driving alone come to in a year."""
    km = (measures.km_saved or 0) * factors.days_per_year
    if abs(measures.km_saved or 0) < 0.05:
        return ""
    length, tonnes = unit.from_km(abs(km)), abs(km) * factors.co2_kg_per_km / 1000
    return (
        f"Over {format_number(factors.days_per_year)} such days a year, it "
        f"{'saves' if km > 0 else 'adds'} about {_roughly(length)} {unit.symbol} and "
        f"{_roughly(tonnes)} tonnes of CO₂."
    )


def time_value_sentence(subject: str, scores: Mapping[str, Score], factors: Scenario) -> str:
    """Say how the hours of riders and drivers differ, and what that is worth in a year."""
    metric = next(each for each in metrics(KILOMETRES) if each.key == "person_hours")
    score, opening = scores[metric.key], "Counting drivers as well as riders,"
    if (shown := metric.rounded(score)) is None or not (shown.is_clear or shown.margin):
        return ""
    if scores["unserved"].difference:
        return "The plans carry different numbers of riders, so their hours are given no value."
    if not shown.is_clear:
        return f"{opening} there is {NO_CLEAR_DIFFERENCE} in hours ({metric.margin_text(shown)})."
    verb = "saves" if shown.difference < 0 else "adds"
    text = f"{opening} {subject} {verb} {metric.size(shown)} a day"
    if value := hourly_value(factors):
        rate, currency = value
        prefix, suffix = currency_affixes(currency)
        per_year = rate * factors.days_per_year
        digits = math.floor(math.log10(abs(shown.difference) * per_year or 1))
        worth = Quantity(suffix, prefix, per_year, decimals=min(1 - digits, 0))
        year = worth.rounded(0, abs(shown.difference), shown.margin)
        amount = "about " * (not year.margin) + metric._replace(quantity=worth).size(year)
        text += f", worth {amount} a year at {money(rate, currency)} an hour"
    return text + "."


def _roughly(value: float) -> str:
    """Write a number to two significant digits."""
    return format_number(float(f"{value:.2g}"), 4)
