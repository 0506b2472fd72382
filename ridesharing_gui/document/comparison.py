"""Compares two results: their scores, their riders, and the edits between them."""

from collections.abc import Callable, Sequence
from functools import cache

from solver import Measures
from solver.analysis import (
    CONGESTION_SUBJECT,
    DISTANCE_SUBJECT,
    LengthUnit,
    describe_edits,
    margins_between,
    score_plans,
    scores_with_factor,
    sentence,
    unfinished_note,
)

from .plan_difference import PlanDifference
from .result import Result


class PlanComparison:
    """Two results that are being compared.

    `subject` is what the sentence calls the second, and `against` what it calls the first. `note`
    words what else sets them apart. Both are measured on the first's drive-alone paths, unless
    `measures` are given.
    """

    def __init__(
        self,
        before: Result,
        after: Result,
        names: tuple[str, str],
        subject: str,
        *,
        against: str = DISTANCE_SUBJECT,
        note: Callable[[LengthUnit], str] = lambda _: "",
        measures: tuple[Measures, Measures] | None = None,
    ) -> None:
        self.before, self.after, self.names, self.note = before, after, names, cache(note)
        self.difference = difference = PlanDifference.between(before, after)
        self.edits, self.riders, self.drivers = (
            difference.edits,
            difference.riders,
            difference.drivers,
        )
        self.measures = measures or (before.measures, after.measures_against(before))
        margins = margins_between(before.plan, after.plan)
        self.has_margins = margins is not None
        self.unfinished = unfinished_note(before.plan, after.plan)
        self.scores = score_plans(
            (before.plan.totals, self.measures[0]),
            (after.plan.totals, self.measures[1]),
            margins=margins,
        )
        self.subject, self.against, self.currency = subject, against, after.scenario.currency

    @property
    def riders_text(self) -> str:
        """Says who gains and who loses."""
        return self.difference.riders_text(self.scores["ride_minutes"])

    @classmethod
    def prepare(cls, before: Result, after: Result) -> None:
        """Do the slow part of comparing two results now, off the window's thread."""
        comparison = cls(before, after, ("", ""), "")
        _ = comparison.riders_text, comparison.difference.journey_changes

    @classmethod
    def of_objectives(cls, distance: Result, congestion: Result) -> "PlanComparison":
        names = distance.objective_name, congestion.objective_name
        return cls(distance, congestion, names, CONGESTION_SUBJECT)

    @classmethod
    def of_compromise(cls, distance: Result, between: Result, share: float) -> "PlanComparison":
        names = distance.objective_name, compromise_name(share)
        return cls(distance, between, names, "this compromise")

    @classmethod
    def of_files(cls, results: Sequence[Result], names: Sequence[str]) -> "PlanComparison":
        """Compare two plans that are known only by the names of their files."""
        (before, after), (first, second) = results, names
        return cls(before, after, (first, second), f"“{second}”", against=f"“{first}”")

    @classmethod
    def of_edits(cls, baseline: Result, later: Result) -> "PlanComparison":
        """Compare a baseline with a plan made after some edits."""

        def note(unit: LengthUnit) -> str:
            words = describe_edits(baseline.scenario, later.scenario, unit)
            notes = [f"Edits: {words}." if words else "Nothing was edited."]
            if baseline.plan.objective != later.plan.objective:
                notes.append(f"The objective is now {later.objective_name.lower()}.")
            return " ".join(notes)

        is_edited = bool(describe_edits(baseline.scenario, later.scenario))
        return cls(
            baseline,
            later,
            ("Before", "After"),
            "the plan after them" if is_edited else "the new plan",
            against="the plan before the edits" if is_edited else "the baseline",
            note=note,
        )

    def sentence(
        self, unit: LengthUnit, currency: str | None = None, co2_kg_per_km: float | None = None
    ) -> str:
        """Say what the second plan saves and what it costs, under factors that may be newer."""
        return sentence(
            self.subject,
            self.scores
            if co2_kg_per_km is None
            else scores_with_factor(self.scores, co2_kg_per_km),
            unit,
            against=self.against,
            currency=currency or self.currency,
        )

    @property
    def results(self) -> tuple[Result, Result]:
        return self.before, self.after

    @property
    def span(self) -> tuple[float, float]:
        spans = [each.span for each in self.results if each.journeys] or [(0.0, 0.0)]
        return min(start for start, _ in spans), max(end for _, end in spans)


def compromise_name(share: float) -> str:
    """Name a plan of the trade-off by the share of its weight that ride time gets."""
    return f"Ride time at {share:.0%} weight"
