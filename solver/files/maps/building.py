"""What the map readers share: defaults for tolls and HOV lanes, a layout, and the summary."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

import numpy as np

from ...analysis.connectivity import Connectivity
from ...analysis.wording import counted, km
from ...model import (
    CLOSURE_PEOPLE,
    Discount,
    Edge,
    Hov,
    InputError,
    Node,
    Period,
    Scenario,
    Toll,
    check_count,
    ever_has,
    hov_rules,
    is_closure,
    show,
    validation,
)
from ..globe import Point
from ..imported import Imported
from .times_of_day import periods_summary

USUAL_SPEED = 50  # km/h, where a file gives neither a time nor a speed

_PIVOTS = 20


@dataclass(frozen=True, kw_only=True)
class Guesses:
    """The tolls and HOV lanes to assume where a file marks them and gives no figures.

    Cars with `toll_free_from` people aboard pay no toll.
    """

    toll_per_km: float = 0.25
    toll_free_from: int | None = None
    hov_saving: float = 30  # percent of the road's time
    hov_people: int = 2

    def __post_init__(self) -> None:
        validation.amount(self, "toll_per_km", 10_000)
        validation.amount(self, "hov_saving", 100)
        validation.whole(self, "hov_people", 2)
        if self.toll_free_from is not None:
            validation.whole(self, "toll_free_from", 2)

    def hov_lane(self, people: int, minutes: float, only: bool) -> Hov:
        """Return the HOV lane of a road that takes `minutes`.

        A road that is HOV-only has no slower traffic to pass, so it runs at its own speed.
        """
        if only:
            return Hov(people, minutes, only=True)
        return Hov(people, round(minutes * (1 - self.hov_saving / 100), 4))

    def toll(self, length: float, free_from: int | None) -> Toll:
        """Return the toll of a road of `length` km. The file's own `free_from` wins."""
        people = free_from or self.toll_free_from
        discounts = (Discount(people, 0),) if people else ()
        return Toll(round(self.toll_per_km * length, 4), discounts=discounts)

    def summary(self, lacks: set[str]) -> list[str]:
        """Return a sentence for each of "toll" and "hov" that the file lacks."""
        lines = {
            "toll": f"The file gives no fees: tolls were set at {self.toll_per_km:g} a km.",
            "hov": f"The file gives no HOV times: lanes were set to save {self.hov_saving:g}%.",
        }
        return [line for key, line in lines.items() if key in lacks]


def parse_number(text: Any, name: str) -> float:
    """Parse a number with a decimal point or comma. An error calls it `name`."""
    try:
        return float(text.replace(",", ".") if isinstance(text, str) else text)
    except (TypeError, ValueError):
        raise InputError(f"{name} is {show(text)}; it must be a number") from None


def build_map(
    name: str,
    nodes: Sequence[Node],
    edges: Sequence[Edge],
    summary: list[str],
    *,
    on_globe: bool,
    left_out: Mapping[str, int] | None = None,
    not_read: Mapping[str, int] | None = None,
    credit: str | None = None,
    periods: Sequence[Period] = (),
) -> Imported:
    """Make the scenario, and put counts of what it holds and lacks around the reader's summary.

    `left_out` counts roads and nodes by the reason, and `not_read` counts whatever else the file
    holds that could matter, such as turn restrictions. Counts of zero are not shown.
    """
    if not edges:
        reasons = ", ".join(f"{count:,} {why}" for why, count in (+Counter(left_out)).items())
        raise InputError("it has no road for cars" + (f" (left out: {reasons})" if reasons else ""))
    check_count("nodes", len(nodes))
    scenario = Scenario(
        name=name,
        coordinates="lonlat" if on_globe else "plane",
        periods=tuple(periods),
        nodes=tuple(nodes),
        edges=tuple(edges),
        map_credit=credit,
    )
    kinds = Counter(key for e in edges for key in ("hov", "toll") if ever_has(e, key))
    kinds["one_way"] = sum(edge.one_way for edge in edges)
    lines = [
        f"Read {counted(len(nodes), 'place')} and {counted(len(edges), 'road')} "
        f"({km(sum(edge.km for edge in edges))}): {kinds['one_way']:,} one-way, "
        f"{kinds['hov']:,} with an HOV lane and {kinds['toll']:,} with a toll.",
        *([periods_summary(periods, edges)] if periods else []),
        *summary,
        *(f"Left out, {why}: {count:,}." for why, count in (+Counter(left_out)).most_common()),
        *(f"Not read, {what}: {count:,}." for what, count in (+Counter(not_read)).most_common()),
    ]
    if closed := sum(any(map(is_closure, hov_rules(edge))) for edge in edges if edge.by_period):
        lines.append(
            f"Closed at some hours: {counted(closed, 'road')}. They are then HOV-only for "
            f"{CLOSURE_PEOPLE} people, so that no car passes."
        )
    parts = Connectivity(scenario)
    if cut_off := sum(map(len, parts.islands)) + sum(len(trap[0]) for trap in parts.traps()):
        lines.append(
            f"Kept, but cut off: {counted(cut_off, 'place')} that cars cannot both reach and leave."
        )
    return Imported(scenario, lines)


def lay_out(nodes: Sequence[Node], edges: Sequence[Edge]) -> tuple[list[Node], str]:
    """Place the nodes by pivot multidimensional scaling (Brandes and Pich, 2006).

    Return them, with a sentence for the summary.
    """
    import networkx as nx

    graph, usual = nx.Graph(), median([edge.km for edge in edges if edge.km] or [1])
    graph.add_nodes_from(node.id for node in nodes)
    graph.add_weighted_edges_from((e.from_node, e.to_node, max(e.km, usual / 4)) for e in edges)
    placed: dict[str, Point] = {}
    left = 0.0
    for part in sorted(nx.connected_components(graph), key=len, reverse=True):
        names, pivot = sorted(part), 0
        columns: list[list[float]] = []
        for _ in range(min(_PIVOTS, len(names))):
            apart = nx.single_source_dijkstra_path_length(graph, names[pivot])
            columns.append([apart[name] for name in names])
            pivot = int(np.min(columns, axis=0).argmax())
        squares = np.square(columns).T
        centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
        vectors, sizes, _ = np.linalg.svd(centred, full_matrices=False)
        points = np.pad(vectors[:, :2] * np.sqrt(sizes[:2]), ((0, 0), (0, 2)))[:, :2]
        points *= np.max(columns) / 1.2 / max(np.hypot(*np.ptp(points, axis=0)), 1e-9)
        # Twin dead ends are equally far from everything, and would lie on one spot.
        points += np.random.default_rng(0).uniform(-0.08, 0.08, points.shape) * usual
        points -= points.min(axis=0) - (left, 0)
        placed.update(zip(names, map(tuple, points.round(4).tolist()), strict=True))
        left = points[:, 0].max() + 2 * usual
    moved = [replace(node, x=placed[node.id][0], y=placed[node.id][1]) for node in nodes]
    return (
        moved,
        "The file has no coordinates, so the places were laid out from the roads' lengths.",
    )
