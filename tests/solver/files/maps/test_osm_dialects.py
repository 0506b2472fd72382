"""Random roads, written as each of OpenStreetMap's tools would, and read back."""

import json
import random
import re
from contextlib import suppress

import osmium
import pytest

from solver import InputError
from solver.files.maps import import_map

from .osm_files import KM_PER_DEGREE, mangled, pbf_writer, tag_elements

CLASSES = {"motorway": "motorway", "primary": "main", "residential": "street"}
# Each meaning, with the ways in which mappers tag it.
ONE_WAY = {
    True: [{"oneway": "yes"}, {"oneway": "no", "oneway:motorcar": "1"}, {"oneway": "-1"}],
    False: [{"oneway": "no"}, {"oneway": "yes", "oneway:motor_vehicle": "no"}],
}
SPEEDS = {
    50: [{"maxspeed": "50"}, {"maxspeed": "RO:urban"}, {"source:maxspeed": "IT:urban"}],
    48: [{"maxspeed": "30 mph"}, {"maxspeed": "60", "maxspeed:lanes": "20 mph|30 mph"}],
    100: [{"maxspeed": "100 km/h"}, {"maxspeed": "DE:rural"}],
}
HOV = {
    None: [{}, {"hov": "yes"}, {"access": "no", "motorcar": "yes"}],
    (2, False): [
        {"hov:lanes": "designated|"},
        {"hov": "designated", "hov:lanes": "designated|yes"},
    ],
    (3, True): [{"hov": "3"}, {"access": "hov", "hov:minimum": "3"}],
}
FEES = {
    None: [{}, {"toll": "no"}, {"toll:hgv": "yes"}],
    2.5: [{"toll": "yes", "charge": "2.50 EUR"}, {"charge": "9 EUR/hgv;2.5 EUR/motorcar"}],
}


def random_map(rng):
    """Return points, ways as (nodes, tags), and the roads that they mean. No two roads touch."""
    points, ways, roads = {}, [], set()
    for number in range(rng.randint(1, 6)):
        nodes = [10 * number + step for step in range(1, rng.randint(3, 6))]
        points |= {node: (7 + number / 50, 45 + node % 10 / 100) for node in nodes}
        kind, name = rng.choice([*CLASSES]), rng.choice(["Rue Zoë", "A & <B>", 'The "C"'])
        meanings = [rng.choice([*table]) for table in (ONE_WAY, SPEEDS, HOV, FEES)]
        km = round((len(nodes) - 1) * KM_PER_DEGREE / 100, 2)
        roads.add((nodes[0], nodes[-1], km, name, CLASSES[kind], *meanings))
        tags = {"highway": kind, "name": name}
        for table, meaning in zip((ONE_WAY, SPEEDS, HOV, FEES), meanings, strict=True):
            tags |= rng.choice(table[meaning])
        cut = rng.randrange(len(nodes) - 1)
        for part in filter(lambda part: len(part) > 1, (nodes[: cut + 1], nodes[cut:])):
            is_reversed = tags["oneway"] == "-1" or (not meanings[0] and rng.random() < 0.5)
            ways.append((part[::-1] if is_reversed else part, tags))
    return points, ways, roads


def roads_of(scenario):
    roads = set()
    for edge in scenario.edges:
        ends = [abs(int(edge.from_node)), abs(int(edge.to_node))]
        roads.add(
            (
                *(ends if edge.one_way else sorted(ends)),
                *(round(edge.km, 2), edge.name, edge.road_class, edge.one_way),
                round(60 * edge.km / edge.minutes),
                edge.hov and (edge.hov.min_people, edge.hov.only),
                edge.toll and edge.toll.fee,
            )
        )
    return roads


def xml_bytes(rng, lines):
    declared, encoding = rng.choice(
        [("UTF-8", "utf-8"), ("UTF-8", "utf-8-sig"), ("UTF-8", "utf-16"), ("ISO-8859-1", "latin1")]
    )
    start = [f'<?xml version="1.0" encoding="{declared}"?>', '<osm version="0.6">']
    return rng.choice(["\n", "\r\n", ""]).join([*start, *lines, "</osm>"]).encode(encoding)


def way_element(number, nodes, tags, attributes=""):
    refs = "".join(f'<nd ref="{node}"/>' for node in nodes)
    return f'<way id="{number}"{attributes}>{refs}{tag_elements(tags)}</way>'


def josm(rng, points, ways):
    """New elements have ids below zero, and deleted ones stay in the file."""
    lines = [
        f"<node id='{-n}' action='modify' lat='{y:.11f}' lon='{x:.11f}' />"
        for n, (x, y) in points.items()
    ]
    lines += [way_element(-n, [-x for x in way[0]], way[1]) for n, way in enumerate(ways, 1)]
    gone = rng.choice([" action='delete'", " visible='false'"])
    lines.append(way_element(5, [-node for node in points], {"highway": "primary"}, gone))
    return xml_bytes(rng, lines)


def history(rng, points, ways):
    lines = [f'<node id="{n}" version="1" lat="0" lon="0"/>' for n in points]
    lines += [f'<node id="{n}" version="2" lat="{y}" lon="{x}"/>' for n, (x, y) in points.items()]
    for number, way in enumerate(ways, 1):
        lines.append(way_element(number, points, {"highway": "trunk"}, ' version="1"'))
        lines.append(way_element(number, *way, ' version="2"'))
    return xml_bytes(rng, lines)


def overpass_recursed(rng, points, ways):
    """The nodes follow the ways, and a union repeats the ways without their tags."""
    lines = ["<note>ODbL</note>", '<meta osm_base="2026-01-01T00:00:00Z"/>']
    lines += [way_element(number, *way) for number, way in enumerate(ways, 1)]
    lines += [way_element(n, way[0], rng.choice([{}, way[1]])) for n, way in enumerate(ways, 1)]
    lines += [f'<node id="{n}" lat="{y}" lon="{x}"/>' for n, (x, y) in points.items()]
    return xml_bytes(rng, lines)


def overpass_geometry(rng, points, ways):
    def inline(found):
        x, y = points[int(found[1])]
        return f'<nd ref="{found[1]}" lat="{y}" lon="{x}"/>'

    lines = [
        re.sub(r'<nd ref="(\d+)"/>', inline, way_element(number, *way)).replace(
            "</way>", '<bounds minlat="0"/><center lat="1" lon="2"/></way>'
        )
        for number, way in enumerate(ways, 1)
    ]
    member = '<member type="way" ref="1" role=""><nd lat="1" lon="2"/></member>'
    return xml_bytes(rng, [*lines, f'<relation id="1">{member}</relation>'])


def overpass_json(rng, points, ways):
    places = {node: {"lat": y, "lon": x} for node, (x, y) in points.items()}
    elements = [
        {"type": "way", "id": number, "nodes": nodes, "tags": tags}
        for number, (nodes, tags) in enumerate(ways, 1)
    ]
    if rng.random() < 0.5:
        elements += [{"type": "node", "id": node, **place} for node, place in places.items()]
    else:
        elements = [way | {"geometry": [places[n] for n in way["nodes"]]} for way in elements]
    return json.dumps({"version": 0.6, "elements": elements}, indent=1).encode()


def write_pbf(path, points, ways):
    with pbf_writer(path) as writer:
        for node, point in points.items():
            writer.add_node(osmium.osm.mutable.Node(id=node, location=point))
        for number, (nodes, tags) in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=nodes, tags=tags))


DIALECTS = josm, history, overpass_recursed, overpass_geometry, overpass_json


@pytest.mark.parametrize("dialect", DIALECTS)
def test_random_roads_are_read_back(tmp_path, dialect):
    for seed in range(30):
        rng = random.Random(seed)
        points, ways, roads = random_map(rng)
        (tmp_path / "map").write_bytes(dialect(rng, points, ways))
        found = import_map(tmp_path / "map")
        assert (roads_of(found.scenario), found.warnings) == (roads, []), seed


def test_random_roads_are_read_back_from_pbf(tmp_path):
    for seed in range(5):
        points, ways, roads = random_map(random.Random(seed))
        write_pbf(tmp_path / f"{seed}.pbf", points, ways)
        assert roads_of(import_map(tmp_path / f"{seed}.pbf").scenario) == roads, seed


@pytest.mark.parametrize("dialect", [*DIALECTS, write_pbf])
def test_a_mangled_file_is_read_or_refused_but_never_crashes(tmp_path, dialect):
    refused, count = 0, 20 if dialect is write_pbf else 150
    for seed in range(count):
        rng, path = random.Random(seed), tmp_path / f"{seed}.pbf"
        points, ways, _ = random_map(rng)
        content = (
            write_pbf(path, points, ways) if dialect is write_pbf else dialect(rng, points, ways)
        )
        path.write_bytes(mangled(rng, content or path.read_bytes()))
        refused += 1
        with suppress(InputError):
            import_map(path)
            refused -= 1
    assert refused > count / 4
