"""Splitting a road in two at a new node."""

from dataclasses import replace
from typing import TypeVar

from .network import Conditions, Edge, Hov, Toll

Road = TypeVar("Road", Edge, Conditions)


def split_edge(edge: Edge, share: float, bends: int, node: str, new_id: str) -> tuple[Edge, Edge]:
    """Return the road up to `node`, which keeps its id, and the road on from there, as `new_id`.

    The node lies at `share` of the road's length, after the first `bends` points of its shape.
    Length, times and fees are shared out, so that their sums stay as they were.
    """
    first, second = (_part(edge, share, is_first=each) for each in (True, False))
    return (
        replace(first, to_node=node, shape=edge.shape[:bends]),
        replace(second, id=new_id, from_node=node, shape=edge.shape[bends:]),
    )


def _part(edge: Edge, share: float, *, is_first: bool) -> Edge:
    def portion(amount: float, decimals: int = 3) -> float:
        head = min(round(amount * share, decimals), amount)
        return head if is_first else round(amount - head, 9)

    def lane(hov: Hov) -> Hov:
        return replace(hov, minutes=portion(hov.minutes))

    def fees(toll: Toll) -> Toll:
        discounts = tuple(replace(each, fee=portion(each.fee, 2)) for each in toll.discounts)
        return replace(toll, fee=portion(toll.fee, 2), discounts=discounts)

    def shared(road: Road) -> Road:
        return replace(
            road,
            minutes=road.minutes and portion(road.minutes),
            hov=road.hov and lane(road.hov),
            toll=road.toll and fees(road.toll),
        )

    by_period = {name: shared(each) for name, each in (edge.by_period or {}).items()}
    return replace(shared(edge), km=portion(edge.km), by_period=by_period)
