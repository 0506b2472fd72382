"""A map on which every road is as quick as it ever is, for bounds that hold at any time of day."""

from ..model import Edge, Node, Scenario
from ..model.validation import MOST_PEOPLE
from .road_rules import minutes_on


def best_case_map(scenario: Scenario) -> Scenario:
    """Return the roads at their least minutes for a full car, with no bars, tolls or trips."""

    def least_minutes(edge: Edge) -> float:
        times = [edge.conditions(period) for period in edge.by_period or ()]
        least = (min(minutes, hov.minutes) if hov else minutes for minutes, hov, _ in times)
        return min([minutes_on(edge, MOST_PEOPLE), *least])

    return Scenario(
        nodes=tuple(node if node.through else Node(node.id, 0, 0) for node in scenario.nodes),
        edges=tuple(
            Edge(e.id, e.from_node, e.to_node, e.km, least_minutes(e), one_way=e.one_way)
            if e.hov or e.by_period
            else e
            for e in scenario.edges
        ),
    )
