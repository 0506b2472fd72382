"""Finds where new HOV lanes would help a scenario's riders most (docs/studies.md)."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..analysis import RouteSimulator
from ..analysis.wording import counted, km
from ..model import Edge, Hov, Plan, Scenario, edit_all_day, ever_has, format_number, validation
from .scenario_study import ScenarioStudy
from .statistics import Estimate, estimate
from .stretches import LaneCandidate, StretchFinder
from .study import PlotSpec, Record, Run

LANES_CAVEAT = (
    "Other traffic's response to a new lane is not modelled: every other time stays as it is."
)

_NONE, _EVERYWHERE = "none", "everywhere"
_MOST_PROPOSALS = 12


class Proposal(NamedTuple):
    """One set of roads to get HOV lanes, with its rank and its estimated saving in cost."""

    rank: int
    where: str
    roads: list[str]
    km: float
    saving: Estimate
    before: int  # the numbers of the two runs whose saving is nearest to the mean
    after: int

    @property
    def is_clear(self) -> bool:
        """Whether it saves more than the search's own noise."""
        return self.saving.mean > (self.saving.margin or 0) + 1e-6


class LaneStudy(ScenarioStudy):
    """Proposes stretches of road for new HOV lanes, and measures what each saves.

    First the map is solved as it is, and with lanes everywhere, to find promising stretches. Then
    each proposal is solved from the first plan, and so is the unchanged map: what a further search
    finds by itself is not put down to a lane.
    """

    name = "lanes"
    stages = 2
    groups = "solve", "rank", "lanes"

    def __init__(
        self,
        base: Scenario,
        budget: float,
        *,
        people: int = 2,
        saving: float = 30,
        seeds: int = 5,
        iterations: int | None = None,
        quick: bool = False,
    ) -> None:
        super().__init__(base, seeds, iterations, quick)
        self.budget, self.people, self.saving = budget, people, saving
        validation.amount(self, "budget")
        validation.whole(self, "people", 2)
        validation.amount(self, "saving", 100)
        shortest = min((edge.km for edge in base.edges if not ever_has(edge, "hov")), default=None)
        if shortest is None or budget < shortest:
            rule = "cover a road without a lane" + (
                f"; the shortest has {shortest:g} km" if shortest else ""
            )
            validation.refuse(self, "budget", rule)

    def settings(self) -> Record:
        return super().settings() | {
            key: getattr(self, key) for key in ("budget", "people", "saving")
        }

    def estimate(self) -> tuple[int, float]:
        count = (_MOST_PROPOSALS + 3) * self.seeds
        return count, count * self.seconds_for(Run({}, {}))

    def runs(self, stage: int, plan_of: Callable[[int], Plan]) -> list[Run]:
        seeds = range(self.seeds)
        if stage == 0:
            return [
                self._run("first", lanes, seed, [])
                for lanes in (_NONE, _EVERYWHERE)
                for seed in seeds
            ]
        plans = [[plan_of(first + seed) for seed in seeds] for first in (0, self.seeds)]
        choices = [(_NONE, []), *self._candidates(*plans)]
        return [
            self._run("again", lanes, seed, roads) for seed in seeds for lanes, roads in choices
        ]

    def scenario(self, values: Mapping[str, Any]) -> Scenario:
        if values["lanes"] == _EVERYWHERE:
            return self.with_lanes(edge.id for edge in self.base.edges if edge.km <= self.budget)
        return self.with_lanes(json.loads(values["roads"]))

    def with_lanes(self, roads: Iterable[str]) -> Scenario:
        chosen, share = set(roads), 1 - self.saving / 100

        def with_lane(road: Edge) -> Edge:
            lane = Hov(self.people, round(road.minutes * share, 6))
            return replace(road, hov=road.hov or lane)  # A closure stays.

        edges = (
            edit_all_day(e, with_lane) if e.id in chosen and not ever_has(e, "hov") else e
            for e in self.base.edges
        )
        return replace(self.base, edges=tuple(edges))

    def derived(self, rows: Sequence[Record]) -> list[Record]:
        again = [row for row in rows if row["solve"] == "again"]
        plain = {row["seed"]: row for row in again if row["lanes"] == _NONE}
        savings = {
            row["run"]: {
                "saving": plain[row["seed"]]["cost"] - row["cost"],
                "against": plain[row["seed"]]["run"],
            }
            for row in again
            if row["lanes"] != _NONE and row["seed"] in plain
        }
        rows = [row | savings.get(row["run"], {}) for row in rows]
        ranks = {
            json.dumps(each.roads, ensure_ascii=False): each.rank for each in self.proposals(rows)
        }
        return [row | {"rank": ranks[row["roads"]]} if "saving" in row else row for row in rows]

    def proposals(self, rows: Sequence[Record]) -> list[Proposal]:
        """From derived rows, the largest saving first."""
        by_roads, length = defaultdict(list), {edge.id: edge.km for edge in self.base.edges}
        for row in (row for row in rows if "saving" in row):
            by_roads[row["roads"]].append(row)
        found = []
        for text, own in by_roads.items():
            saving, roads = estimate(row["saving"] for row in own), json.loads(text)
            typical = min(
                (abs(row["saving"] - saving.mean), row["against"], row["run"]) for row in own
            )
            found.append(
                Proposal(
                    0,
                    own[0]["lanes"],
                    roads,
                    sum(map(length.__getitem__, roads)),
                    saving,
                    *typical[1:],
                )
            )
        found.sort(key=lambda each: (-round(each.saving.mean, 6), each.km))
        return [each._replace(rank=rank) for rank, each in enumerate(found, 1)]

    def plots(self) -> list[PlotSpec]:
        title, label = "What each proposal saves", "Saving in cost"
        return [
            PlotSpec("savings", title, "rank", "Proposal", "saving", label, lambda _: "Mean", False)
        ]

    def findings(self, rows: Sequence[Record]) -> list[str]:
        lines = [
            f"{each.rank}. Saves {saving_text(each)}: {each.where} ({km(each.km)}, "
            f"{counted(len(each.roads), 'road')})."
            for each in self.proposals(rows)
        ]
        return [*lines, LANES_CAVEAT]

    def warnings(self, rows: Sequence[Record]) -> list[str]:
        if rows and not self.proposals(rows):
            return ["No road without a lane carries riders within this budget."]
        return super().warnings(rows)

    def _run(self, solve: str, lanes: str, seed: int, roads: list[str]) -> Run:
        values = {
            "solve": solve,
            "lanes": lanes,
            "seed": seed,
            "roads": json.dumps(roads, ensure_ascii=False),
        }
        if solve == "first":
            return Run(values, self._options(seed))
        return Run(values, self._options(self.seeds + seed), start=seed)

    def _candidates(self, today: list[Plan], everywhere: list[Plan]) -> list[tuple[str, list[str]]]:
        stretches, names = (
            StretchFinder(self.base.edges),
            {n.id: n.name or n.id for n in self.base.nodes},
        )
        now, drawn = self._rider_minutes(today, 0), self._rider_minutes(everywhere, 0)
        both = {name: now.get(name, 0) + drawn.get(name, 0) for name in now | drawn}
        scorings = both, now, drawn, self._rider_minutes(today, 0.7)
        choices = [
            stretches.several(scores, self.budget, count)
            for count in (3, 2)
            for scores in (both, now)
        ]
        singles = [stretches.ranked(scores, self.budget) for scores in scorings]
        choices += [ranked[:1] for ranked in singles]
        choices += [each[rank : rank + 1] for rank in range(1, 30) for each in singles]
        kept: list[list[LaneCandidate]] = []
        for number, choice in enumerate(filter(None, choices)):
            overlap = max(
                (len(_ids(choice) & _ids(k)) / len(_ids(choice) | _ids(k)) for k in kept), default=0
            )
            if overlap < (1 if number < 8 else 0.5) and len(kept) < _MOST_PROPOSALS:
                kept.append(choice)
        return [
            (
                "; ".join(f"{names[s.nodes[0]]} to {names[s.nodes[-1]]}" for s in choice),
                sorted(_ids(choice)),
            )
            for choice in kept
        ]

    def _rider_minutes(self, plans: list[Plan], nearly: float) -> dict[str, float]:
        """On each road, in cars that are full enough. Those one short count `nearly` as much."""
        simulator, scores = RouteSimulator(self.base), defaultdict[str, float](float)
        for leg in (
            leg for plan in plans for route in plan.routes for leg in simulator.trace(route).legs
        ):
            short = self.people - leg.people_aboard
            weight = len(leg.riders_aboard) * (1 if short <= 0 else nearly if short == 1 else 0)
            for road in leg.crossings:
                scores[road.edge.id] += weight * road.edge.minutes
        return scores


def _ids(choice: list[LaneCandidate]) -> set[str]:
    return {edge.id for stretch in choice for edge in stretch.edges}


def saving_text(proposal: Proposal) -> str:
    """Word a proposal's saving with its margin, and say if it is within that margin."""
    mean, margin = proposal.saving
    noise = "" if margin is None else f" ± {format_number(margin)}"
    return format_number(mean) + noise + ("" if proposal.is_clear else ", no clear saving")


def default_budget(scenario: Scenario) -> float:
    """Suggest the km to build: a tenth of the roads without a lane, or at least a median one."""
    lengths = sorted(edge.km for edge in scenario.edges if not ever_has(edge, "hov")) or [0]
    return round(max(sum(lengths) / 10, lengths[len(lengths) // 2]) + 0.05, 1)
