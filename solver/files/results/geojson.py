"""Writing a plan and its map as GeoJSON."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from ...analysis import RouteSimulator
from ...model import Edge, Hov, Period, Plan, Scenario, Toll, format_clock


def geojson_bytes(scenario: Scenario, plan: Plan) -> bytes:
    """Return one collection of roads, legs and stops. Each feature's `kind` says which it is."""
    about = {"type": "FeatureCollection", "name": scenario.name, "attribution": scenario.map_credit}
    collection = {k: v for k, v in about.items() if v} | {
        "features": list(_features(scenario, plan))
    }
    return json.dumps(collection, ensure_ascii=False).encode("utf-8", "replace")


def _feature(shape: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
    geometry = {"type": shape, "coordinates": coordinates}
    known = {key: value for key, value in properties.items() if value is not None}
    return {"type": "Feature", "geometry": geometry, "properties": known}


def _by_period(edge: Edge, periods: Sequence[Period]) -> dict[str, Any]:
    """Return a road's values in every period, so that a GIS can colour all roads by one column."""
    properties: dict[str, Any] = {}
    for period in periods:
        values = _conditions(*edge.conditions(period.id))
        properties |= {f"{period.id}: {key}": value for key, value in values.items()}
    return properties


def _conditions(minutes: float, hov: Hov | None, toll: Toll | None) -> dict[str, Any]:
    return {
        "minutes": float(minutes),
        "hov_people": hov and hov.min_people,
        "hov_minutes": hov and float(hov.minutes),
        "hov_only": hov and hov.only,
        "toll": toll and float(toll.fee),
    }


def _features(scenario: Scenario, plan: Plan) -> Iterator[dict[str, Any]]:
    points, simulator = (
        {node.id: (node.x, node.y) for node in scenario.nodes},
        RouteSimulator(scenario),
    )

    def line(edge: Edge) -> list[tuple[float, float]]:
        return [points[edge.from_node], *edge.shape, points[edge.to_node]]

    for edge in scenario.edges:
        yield _feature(
            "LineString",
            line(edge),
            kind="road",
            road=edge.id,
            name=edge.name,
            road_class=edge.road_class,
            tunnel=edge.tunnel or None,
            km=float(edge.km),
            one_way=edge.one_way,
            **_conditions(*edge.conditions(None)),
            **_by_period(edge, scenario.periods),
        )
    for route in plan.routes:
        for number, leg in enumerate(simulator.trace(route).legs, 1):
            driven = [points[leg.origin.node]]
            for road in leg.crossings:
                driven += line(road.edge)[:: 1 if road.tail == road.edge.from_node else -1][1:]
            if leg.crossings:
                yield _feature(
                    "LineString",
                    driven,
                    kind="route",
                    driver=route.driver,
                    number=number,
                    people=leg.people_aboard,
                    km=float(leg.km),
                    minutes=float(leg.arrives - leg.leaves),
                    toll=float(leg.toll),
                    period=leg.crossings[0].period,
                )
        for number, stop in enumerate(route.stops):
            yield _feature(
                "Point",
                points[stop.node],
                kind=stop.kind,
                driver=route.driver,
                number=number,
                request=stop.request,
                driver_who_rides=stop.driver,
                place=stop.node,
                minute=float(stop.time),
                leaves=None if stop.leaves is None else float(stop.leaves),
                # With a colon, GDAL would take this for a time and refuse 25:10.
                clock=format_clock(stop.time).replace(":", "h"),
            )
    for each in plan.unserved:
        origin = simulator.requests[each.request].origin
        yield _feature(
            "Point",
            points[origin],
            kind="taxi",
            request=each.request,
            place=origin,
            reason=each.reason,
        )
