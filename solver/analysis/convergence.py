"""What a plan says of its own search: whether it was finished, and its margins."""

import hashlib
from collections.abc import Mapping
from dataclasses import fields

from ..model import Plan, Totals
from .measures import Measures

# The fields of `Totals` and `Measures`. Each can have a margin.
FIGURE_KEYS = [each.name for each in (*fields(Totals), *fields(Measures)) if each.name != "extra"]
_VERSION_2_KEYS = "driver_minutes", "cars"


def unfinished_note(*plans: Plan) -> str:
    """Return a warning for the headline of these plans, or nothing if their searches finished."""
    endings = {plan.unfinished for plan in plans}
    if "stopped" in endings:
        return "The search was stopped, so these figures may change."
    if "improving" in endings:
        return "The search was still improving fast, so these figures may change."
    return ""


def plan_key(plan: Plan) -> str:
    """Return the key under which other plans keep their margins against this one."""
    totals = plan.totals
    values = [float(value) for value in (totals.ride_minutes, totals.km, totals.toll, totals.cost)]
    return hashlib.sha256(repr((plan.objective, plan.seed, values)).encode()).hexdigest()[:16]


def margins_between(one: Plan, other: Plan) -> Mapping[str, float] | None:
    """Return each measure's margin between two plans, or None unless they were solved together."""
    for first, second in ((one, other), (other, one)):
        if second.margins and (found := second.margins.get(plan_key(first))) is not None:
            return found
    return None


def all_figures(totals: Totals, measures: Measures) -> dict[str, float | None]:
    """Return a plan's value for each of the `FIGURE_KEYS` that its version has."""
    keys = (key for key in FIGURE_KEYS if totals.cars is not None or key not in _VERSION_2_KEYS)
    return {key: getattr(totals if hasattr(totals, key) else measures, key) for key in keys}
