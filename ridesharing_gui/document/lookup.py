"""Finds items by their kind, by their name or their road's, and by where they lie."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from solver import Edge
from solver.analysis import names_of
from solver.model import is_closure

from .document import Document
from .geometry import Array, MapGeometry, is_serial_number
from .road_classes import RoadClass
from .selection import Ref


def selection_groups(document: Document) -> dict[str, list[Ref]]:
    """Return the groups of Select by kind that are not empty, by their names in the menu."""
    found: dict[str, list[Ref]] = {}
    for edge in document.items("edge"):
        names = ["All roads"] + ["All one-way roads"] * edge.one_way
        for own in (edge, *edge.by_period.values()) if edge.by_period else (edge,):
            if own.hov and edge.by_period and is_closure(own.hov):
                names.append("All roads that are closed at times")
            elif own.hov:
                names += ["All HOV lanes", f"All HOV {own.hov.min_people}+ lanes"]
            if own.toll:
                names.append("All toll roads")
        names += ["All roads that change with the time of day"] * bool(edge.by_period)
        for name in dict.fromkeys(names):
            found.setdefault(name, []).append(Ref("edge", edge.id))
    found = dict(sorted(found.items(), key=lambda pair: (pair[0] != "All roads", pair[0])))
    found |= class_groups(document.geometry)
    for name, kind in (("places", "node"), ("drivers", "driver"), ("requests", "request")):
        found[f"All {name}"] = [Ref(kind, item.id) for item in document.items(kind)]
    return {name: refs for name, refs in found.items() if refs}


def class_groups(geometry: MapGeometry) -> dict[str, list[Ref]]:
    """Return the roads of each class, as "All motorways" and so on, if there are several."""
    found: dict[int, list[Ref]] = {}
    classes = geometry.road_class.tolist()
    for name, index in geometry.edge_index.items():
        found.setdefault(classes[index], []).append(Ref("edge", name))
    shown = sorted(found, reverse=True) if len(found) > 1 else ()
    return {f"All {RoadClass(each).plural}": found[each] for each in shown}


def named_roads(geometry: MapGeometry) -> dict[str, list[Ref]]:
    """Return the pieces of each whole road, under its street name and under each route number."""
    found: dict[str, list[Ref]] = {}
    for edge_id, index in geometry.edge_index.items():
        for name in names_of(geometry.edges[index]):
            found.setdefault(name, []).append(Ref("edge", edge_id))
    return found


def whole_road_name(geometry: MapGeometry, edge: Edge) -> str:
    """Name the road that an edge is a piece of: a motorway by its number, others by street."""
    names = names_of(edge) or ("",)
    return names[0] if geometry.class_of(edge) == RoadClass.MOTORWAY else names[-1]


def whole_roads(geometry: MapGeometry, edges: Iterable[Edge]) -> list[Ref]:
    """List every piece of the named roads that these edges belong to."""
    roads, names = named_roads(geometry), dict.fromkeys(whole_road_name(geometry, e) for e in edges)
    return list(dict.fromkeys(ref for name in names for ref in roads.get(name, ())))


def find_groups(groups: Mapping[str, list[Ref]], query: str) -> list[str]:
    """List the groups whose name contains the query, with whole matches and large ones first.

    Spaces and hyphens do not count, so that "I-83" finds I 83.
    """

    def squeezed(text: str) -> str:
        return fold_text(text).replace(" ", "").replace("-", "")

    query = squeezed(query)
    found = [name for name in groups if query and query in squeezed(name)]
    return sorted(found, key=lambda name: (squeezed(name) != query, -len(groups[name])))


def fold_text(text: str) -> str:
    """Strip text of case and accents, so that "zoe" finds Zoë."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def find_by_name(document: Document, query: str) -> Iterator[Ref]:
    """Give the items whose name or id contains the query, with whole matches first.

    A road is found by its id alone, as `find_groups` finds it whole by its name.
    """
    query, partly = fold_text(query.strip()), []
    for kind in ("node", "driver", "request", "edge") if query else ():
        for item in document.items(kind):
            name, own = fold_text((kind == "node" and item.name) or ""), fold_text(item.id)
            if query in (name, own):
                yield Ref(kind, item.id)
            elif query in name or (query in own and not is_serial_number(own.partition("-")[0])):
                partly.append(Ref(kind, item.id))
    yield from partly


def find_in_box(geometry: MapGeometry, corner: Array, opposite: Array) -> list[Ref]:
    """List the places in a box, and the roads between them."""
    low, high = np.minimum(corner, opposite), np.maximum(corner, opposite)
    inside = np.append(((geometry.node_xy >= low) & (geometry.node_xy <= high)).all(axis=1), False)
    roads = np.flatnonzero(inside[geometry.end_nodes].all(axis=1))
    places = [Ref("node", geometry.nodes[index].id) for index in np.flatnonzero(inside)]
    return [Ref("edge", geometry.edges[index].id) for index in roads] + places
