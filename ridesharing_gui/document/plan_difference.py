"""Works out how two plans differ, trip by trip. This is slow for large plans, so it is kept."""

from functools import cached_property
from typing import Any

from solver import Score
from solver.analysis import (
    DriverChange,
    Ride,
    driver_changes,
    edits_between,
    gains_text,
    group_columns,
    new_ids,
    trip_changes,
)

from .result import Result


class PlanDifference:
    """The edits between two results' scenarios, and what changes for each rider and driver.

    `riders` and `drivers` run from the largest gain to the largest loss.
    """

    def __init__(self, before: Result, after: Result) -> None:
        self.edits = edits_between(before.scenario, after.scenario)
        requests, drivers = (
            trip_changes(
                (getattr(before.scenario, kind + "s"), getattr(after.scenario, kind + "s")),
                before.parts(kind),
                after.parts(kind),
                new_ids(self.edits, kind),
            )
            for kind in ("request", "driver")
        )
        # Someone who may do either is listed as what they are in the later plan that has them.
        self.riders = requests + [c for c in drivers if isinstance(c.after or c.before, Ride)]
        self.drivers = [c for c in drivers if not isinstance(c.after or c.before, Ride)]
        if len(self.riders) > len(requests):
            self.riders.sort(key=lambda c: (c.minutes_gained is None, -c.shown_gain))
        self.columns = group_columns([*self.riders, *self.drivers])
        self._journeys = before.journeys, after.journeys
        self._on_the_road = dict.fromkeys([*before.cars, *after.cars])
        self._texts: dict[Any, str] = {}

    @classmethod
    def between(cls, before: Result, after: Result) -> "PlanDifference":
        """Return the difference, which is worked out once for two results and their copies."""
        if before.traffic not in after.differences:
            after.differences[before.traffic] = cls(before, after)
        difference: PlanDifference = after.differences[before.traffic]
        return difference

    @cached_property
    def journey_changes(self) -> list[DriverChange]:
        """The drivers of either plan, those whose journeys differ most first."""
        return driver_changes(self._on_the_road, *self._journeys)

    def riders_text(self, ride_minutes: Score) -> str:
        """Say who gains and who loses, to the digits that the total's margin supports."""
        if ride_minutes not in self._texts:
            self._texts[ride_minutes] = gains_text(self.riders, self.drivers, ride_minutes)
        return self._texts[ride_minutes]
