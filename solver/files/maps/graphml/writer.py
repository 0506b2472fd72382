"""Writing a map as GraphML that NetworkX can route on, and that imports again as it was."""

import io
from typing import Any

from ....model import Scenario
from ...cells import for_xml
from ...disk import FilePath, write_atomically
from ...globe import line_text
from .. import own_columns


def write(scenario: Scenario, path: FilePath) -> None:
    """Write the map. A two-way road is two edges with one `road` id, so NetworkX can use it."""
    import networkx as nx

    def tidy(values: dict[str, Any]) -> dict[str, Any]:
        return {
            k: for_xml(v) if isinstance(v, str) else v
            for k, v in values.items()
            if v not in (None, "")
        }

    crs = "epsg:4326" if scenario.coordinates == "lonlat" else "local"
    about = {
        "name": scenario.name,
        "crs": crs,
        "map_credit": scenario.map_credit,
        "periods": own_columns.periods_text(scenario.periods),
        "written_by": own_columns.WRITTEN_BY,
    }
    graph, points = nx.MultiDiGraph(**tidy(about)), {n.id: (n.x, n.y) for n in scenario.nodes}
    for node in scenario.nodes:
        values = {
            "x": float(node.x),
            "y": float(node.y),
            "name": node.name,
            "through": node.through,
        }
        graph.add_node(for_xml(node.id), **tidy(values))
    for rank, edge in enumerate(scenario.edges):
        line = [points[edge.from_node], *edge.shape, points[edge.to_node]]
        values = {"road": edge.id, "rank": rank, "name": edge.name, "oneway": edge.one_way}
        values |= {
            "km": float(edge.km),
            "length": 1000.0 * edge.km,
            **own_columns.extra_columns(edge),
            "by_period": own_columns.by_period_text(edge),
        }
        for step in (1,) if edge.one_way else (1, -1):
            values |= {
                "reversed": step < 0,
                "geometry": line_text(line[::step]) if edge.shape else None,
            }
            ends = (for_xml(edge.from_node), for_xml(edge.to_node))[::step]
            graph.add_edge(*ends, key=str(2 * rank + (step < 0)), **tidy(values))
    out = io.BytesIO()
    nx.write_graphml_xml(graph, out)
    write_atomically(path, out.getvalue())
