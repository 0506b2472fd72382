"""Generates the map and demand of the paper's experiments (section 5)."""

import math
from dataclasses import dataclass, replace
from random import Random

from ..analysis.road_graph import RoadGraph
from ..analysis.road_rules import minutes_on, toll_on
from ..model import Discount, Driver, Edge, Hov, Request, Scenario, Toll, check_count, validation
from .grids import grid

DAY = (1, 1439)  # 00:01 to 23:59

# Of the paper's 294 roads, 50 charge a toll, 117 have an HOV2 lane and 30 an HOV3 lane.
_ROAD_MIX = (
    (50 / 294, None, Toll(9, discounts=(Discount(2, 0),))),
    (117 / 294, Hov(2, 7), None),
    (30 / 294, Hov(3, 6), None),
)


@dataclass(frozen=True, kw_only=True)
class GeneratorParams:
    """The sizes and the seed of a generated scenario.

    `alpha` is a window's width over the drive-alone time; parties are 1 to `max_party`.
    """

    requests: int = 100
    drivers: int = 15
    alpha: float = 2
    max_party: int = 1
    capacity: int | None = None
    columns: int = 16
    rows: int = 10
    seed: int = 0

    def __post_init__(self) -> None:
        for count in ("requests", "drivers"):
            validation.whole(self, count, 0, validation.UNLIMITED)
            check_count(count, getattr(self, count))
        validation.amount(self, "alpha", least=1)
        validation.whole(self, "max_party")
        if self.capacity is not None:
            validation.whole(self, "capacity")
        validation.whole(self, "columns", 2, validation.UNLIMITED)
        validation.whole(self, "rows", 1, validation.UNLIMITED)
        validation.whole(self, "seed", 0, 2**63 - 1)


def generate(params: GeneratorParams) -> Scenario:
    """Generate a scenario of the paper's kind.

    The map, drivers and requests have a random stream each, so a study can vary one alone.
    """
    roads = grid(params.columns, params.rows, km=10, minutes=10)
    roads = replace(roads, edges=_mark_roads(roads.edges, Random(f"map {params.seed}")))
    nodes = [node.id for node in roads.nodes]
    random = Random(f"drivers {params.seed}")
    drivers = tuple(
        Driver(
            f"d{number + 1}",
            *random.sample(nodes, 2),
            depart=DAY[0],
            arrive=DAY[1],
            capacity=params.capacity,
        )
        for number in range(params.drivers)
    )
    graph, random = RoadGraph(roads), Random(f"requests {params.seed}")
    requests = tuple(
        _request(f"r{number + 1}", nodes, graph, params, random)
        for number in range(params.requests)
    )
    name = (
        f"{params.columns} x {params.rows} grid, {params.requests} requests, "
        f"{params.drivers} drivers, windows {params.alpha:g} x the drive"
    )
    return replace(roads, name=name, drivers=drivers, requests=requests)


def _mark_roads(edges: tuple[Edge, ...], random: Random) -> tuple[Edge, ...]:
    marked, unmarked = list(edges), random.sample(range(len(edges)), len(edges))
    for share, hov, toll in _ROAD_MIX:
        for _ in range(round(share * len(edges))):
            index = unmarked.pop()
            marked[index] = replace(edges[index], hov=hov, toll=toll)
    return tuple(marked)


def _request(
    name: str, nodes: list[str], graph: RoadGraph, params: GeneratorParams, random: Random
) -> Request:
    origin, destination = random.sample(nodes, 2)
    _, path = graph.least(origin, destination, 1, _alone_price)
    width = min(params.alpha * sum(edge.minutes for edge in path), DAY[1] - DAY[0])
    opens = DAY[0] + math.floor(random.random() * (math.floor(DAY[1] - width) - DAY[0] + 1))
    people = 1 + math.floor(random.random() * params.max_party)
    window = opens, opens + width
    return Request(name, origin, destination, people=people, pickup=window, dropoff=window)


def _alone_price(edge: Edge, people: int) -> float:
    return minutes_on(edge, people) + edge.km + toll_on(edge, people)
