"""How hard to search, in a planner's terms."""

from typing import Any, NamedTuple

from solver import Scenario


class Effort(NamedTuple):
    method: str
    seconds: float  # for 100 requests; a larger scenario gets more
    tip: str

    def options(self, scenario: Scenario) -> dict[str, Any]:
        size = max(len(scenario.requests), len(scenario.edges) / 50) / 100
        seconds = max(self.seconds, min(self.seconds * size, 0.5 * size + self.seconds * size**0.5))
        return {"method": self.method, "seconds": seconds}


QUICK = Effort("search", 0.3, "a third of a second")
EFFORTS = {
    "Quick": QUICK,
    "Normal": Effort("search", 3, "3 seconds"),
    "Thorough": Effort("search", 60, "a minute"),
    "Prove the best": Effort("exact", 120, "up to 2 minutes, for a proof or else a bound"),
}
TIP = "\n".join(
    [*(f"{name}: {effort.tip}" for name, effort in EFFORTS.items()), "Large scenarios get longer."]
)
