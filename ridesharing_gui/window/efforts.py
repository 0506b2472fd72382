"""Defines how hard to search, in a planner's terms."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from solver import Plan, Scenario

_SECONDS_PER_100 = 0.35  # riders, for the work that any effort needs
_FURTHER = 3  # times as long as a search that did not finish


class Effort(NamedTuple):
    """One choice in the Effort box: a method, and the time that it gets."""

    label: str
    method: str
    seconds: float  # for 100 riders; a larger scenario gets more
    tip: str

    def options(self, scenario: Scenario) -> dict[str, Any]:
        """Return the options of `solver.solve` for a scenario of this size."""
        riders = len(scenario.requests) + sum(driver.may_ride for driver in scenario.drivers)
        size = max(riders, len(scenario.edges) / 50) / 100
        longer = min(self.seconds * size, _SECONDS_PER_100 * size + self.seconds * size**0.5)
        return {"method": self.method, "seconds": max(self.seconds, longer)}


EFFORTS = {
    "quick": Effort("Quick", "search", 0.3, "a third of a second"),
    "normal": Effort("Normal", "search", 3, "3 seconds"),
    "thorough": Effort("Thorough", "search", 60, "a minute"),
    "prove": Effort("Prove the best", "exact", 120, "up to 2 minutes, for a proof or else a bound"),
}
TIP = "\n".join(
    [
        *(f"{each.label}: {each.tip}" for each in EFFORTS.values()),
        "Large scenarios get longer. Each side of a comparison, and each option, gets this time.",
    ]
)


def settings_for(
    effort: Effort, scenarios: Sequence[Scenario], unfinished: Plan | None = None
) -> dict[str, Any]:
    """Return the solver's settings for scenarios that are solved together.

    Each gets the effort's time. A search that goes on from an `unfinished` plan takes longer than
    that plan's did.
    """
    settings = effort.options(scenarios[0])
    if "seconds" in settings:
        spent = (unfinished.seconds or 0) if unfinished else 0
        usual = settings["seconds"] * len(scenarios)
        settings["seconds"] = max(usual, _FURTHER * spent)
    return settings
