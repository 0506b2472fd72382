"""Beam search finds the connected stretches of road that score most within a length."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..model import Edge, ever_has

_STARTS, _BEAM, _MOST_IDLE = 30, 4, 3


class LaneCandidate(NamedTuple):
    """A connected chain of roads, with its score and the km of new lanes that it needs."""

    score: float
    km: float
    edges: tuple[Edge, ...]  # those that can take a lane, from one end to the other
    nodes: tuple[str, ...]
    idle: int = 0  # the roads last added, that score nothing


class StretchFinder:
    """Finds stretches on one map. A road that has an HOV lane already joins others at no cost."""

    def __init__(self, edges: Iterable[Edge]) -> None:
        self._edges = {edge.id: edge for edge in edges}
        self._at: dict[str, list[tuple[Edge, str]]] = {}
        for edge in self._edges.values():
            self._at.setdefault(edge.from_node, []).append((edge, edge.to_node))
            self._at.setdefault(edge.to_node, []).append((edge, edge.from_node))

    def ranked(self, scores: Mapping[str, float], budget: float) -> list[LaneCandidate]:
        """The best from each of the most promising roads, by a beam search at both ends."""
        edges = (self._edges[name] for name, score in scores.items() if score > 0)
        fitting = [edge for edge in edges if not ever_has(edge, "hov") and edge.km <= budget + 1e-9]
        fitting.sort(key=lambda edge: -scores[edge.id] / max(edge.km, 1e-9))
        found: dict[frozenset[str], LaneCandidate] = {}
        covered, tries = set[str](), 0
        for edge in fitting:
            if tries < _STARTS and (tries < _STARTS // 3 or edge.id not in covered):
                tries += 1
                best = self._grow(edge, scores, budget)
                found[frozenset(each.id for each in best.edges)] = best
                covered.update(each.id for each in best.edges)
        return sorted(found.values(), key=lambda stretch: -stretch.score)

    def several(
        self, scores: Mapping[str, float], budget: float, count: int
    ) -> list[LaneCandidate]:
        """So many at most, each taking its share of what the others have left of the budget."""
        chosen: list[LaneCandidate] = []
        for remaining in range(count, 0, -1):
            taken = {edge.id for stretch in chosen for edge in stretch.edges}
            left = budget - sum(stretch.km for stretch in chosen)
            rest = {name: score for name, score in scores.items() if name not in taken}
            chosen += self.ranked(rest, left / remaining)[:1]
        return chosen

    def _grow(self, first: Edge, scores: Mapping[str, float], budget: float) -> LaneCandidate:
        best = LaneCandidate(scores[first.id], first.km, (first,), (first.from_node, first.to_node))
        beam = [best]
        while beam:
            longer = {
                frozenset(s.nodes): s for each in beam for s in self._longer(each, scores, budget)
            }
            beam = sorted(longer.values(), key=lambda s: -s.score / max(s.km, 1e-9))[:_BEAM]
            best = max([best, *longer.values()], key=lambda stretch: stretch.score)
        return best

    def _longer(
        self, old: LaneCandidate, scores: Mapping[str, float], budget: float
    ) -> Iterable[LaneCandidate]:
        for nodes, edges in ((old.nodes, old.edges), (old.nodes[::-1], old.edges[::-1])):
            for edge, node in self._at[nodes[-1]]:
                has_lane = ever_has(edge, "hov")
                score, km = (0.0, 0.0) if has_lane else (scores.get(edge.id, 0), edge.km)
                idle = 0 if score > 0 else old.idle + 1
                if idle <= _MOST_IDLE and old.km + km <= budget + 1e-9 and node not in nodes:
                    added = edges if has_lane else (*edges, edge)
                    yield LaneCandidate(old.score + score, old.km + km, added, (*nodes, node), idle)
