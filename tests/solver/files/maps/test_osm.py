import re

import osmium
import pytest

from solver import Discount, Hov, InputError, Toll
from solver.files.maps import Guesses, import_map
from solver.files.maps.osm import extract

from ....scenarios import SAMPLES
from .helpers import assert_refused, by_ends
from .osm_files import drive, import_ways, osm_text, pbf_writer


def test_openstreetmap_ways_become_roads():
    found = import_map(SAMPLES / "town.osm", Guesses(toll_per_km=2, hov_saving=50))
    roads = by_ends(found.scenario)
    assert {ends: road.one_way for ends, road in roads.items()} == {
        ("1", "4"): False,
        ("4", "5"): True,
        ("5", "-6"): True,
        ("-6", "1"): True,
        ("1", "5"): False,
        ("4", "7"): False,
        ("7", "8"): False,
    }
    street, motorway = roads["1", "4"], roads["4", "5"]
    assert (street.name, street.shape) == ("Rue Zoë", ((4, 50.01), (4, 50.02)))
    assert (street.km, 60 * street.km / street.minutes) == pytest.approx((3.336, 48.28), rel=1e-3)
    assert motorway.minutes == pytest.approx(0.6 * motorway.km, rel=1e-3)
    assert motorway.hov == Hov(3, round(motorway.minutes / 2, 4))
    assert motorway.toll == Toll(2 * motorway.km, discounts=[Discount(3, 0)])
    assert (roads["1", "5"].hov.min_people, roads["1", "5"].hov.only) == (2, True)
    assert [node.id for node in found.scenario.nodes if not node.through] == ["7"]
    names = {node.id: node.name for node in found.scenario.nodes}
    assert (names["1"], names["4"], names["-6"]) == ("Rue Zoë", "Rue Zoë (2)", "Near Rue Zoë")
    assert len({*names.values()} - {None}) == len(names)
    assert (street.road_class, motorway.road_class) == ("main", "motorway")
    assert "OpenStreetMap contributors" in found.scenario.map_credit
    assert (
        sum(line.startswith("Left out, ") and line.endswith(": 1.") for line in found.summary) == 4
    )


def town_as_pbf(folder):
    path = folder / "town.osm.pbf"
    with pbf_writer(path) as writer:
        for item in osmium.FileProcessor(str(SAMPLES / "town.osm")):
            writer.add(item)
    return path


def test_a_pbf_file_gives_the_same_and_a_cut_one_is_refused(tmp_path):
    path = town_as_pbf(tmp_path)
    assert import_map(path).scenario == import_map(SAMPLES / "town.osm").scenario
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match=r"town\.osm\.pbf: this is not a whole OpenStreetMap"):
        import_map(path)


@pytest.mark.parametrize("folder", ["José", "東京"])
@pytest.mark.parametrize("encoding", [extract._PATH_ENCODING, "ascii"])
def test_a_pbf_file_is_read_from_a_folder_of_any_name(tmp_path, monkeypatch, folder, encoding):
    monkeypatch.setattr(extract, "_PATH_ENCODING", encoding)
    (tmp_path / folder).mkdir()
    path = town_as_pbf(tmp_path).rename(tmp_path / folder / "town.osm.pbf")
    assert import_map(path).scenario == import_map(SAMPLES / "town.osm").scenario


LAUGHS = '<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (LAUGHS + '<osm version="0.6">&b;</osm>', "entities"),
        ('<osm version="0.6"></osm>', "no road for cars"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, cause):
    assert_refused(tmp_path / "file", content, cause)


ROAD = osm_text({"11 21": "highway=primary"})


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ROAD[:-10], "not a whole OpenStreetMap file"),
        (ROAD.replace('lat="0.0089932"', 'lat="95"'), 'line 2: node 11: lat is "95"'),
        (ROAD.replace('lat="0.0089932"', 'lat="north"'), 'node 11: lat is "north"'),
        (ROAD.replace('<way id="101">', "<way>"), "line 4: an element has no id"),
        (ROAD.replace("osm", "osmChange"), "changes to a map"),
        (re.sub("<node.*", "", ROAD), "lacks the nodes of 1 way.*out geom"),
        ("<osm><remark>runtime error: out of memory</remark></osm>", "incomplete.*out of memory"),
        ('{"version": 0.6, "elements": [{"type": "way"}]}', "element 1 is"),
        ('{"version": 0.6, "elements": [{"type": "Node", "id": 1}]}', "it must be a node"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_damaged_or_partial_download_is_refused_with_its_cause(tmp_path, content, cause):
    assert_refused(tmp_path / "file", content, cause)


def test_a_download_that_timed_out_gets_a_warning(tmp_path):
    remark = "<remark> runtime error: Query timed out in print. </remark>"
    (warning,) = import_ways(tmp_path, {"11 21": "highway=primary"}, extra=remark).warnings
    assert re.search("incomplete.*Query timed out", warning)


def test_a_repeated_node_without_tags_keeps_its_barrier_and_a_deleted_one_is_gone(tmp_path):
    extra = '<node id="21" lat="0.0089932" lon="0.0179864"/><node id="19" action="delete"/>'
    ways = {"11 21 31": "highway=primary", "12 19 22": "highway=primary"}
    found = import_ways(tmp_path, ways, {21: "barrier=block"}, extra)
    assert (drive(found, 11, 31), drive(found, 12, 22)) == (None, (1, 1, 0))


def test_overpass_geometry_without_node_ids_is_joined_by_position(tmp_path):
    ways = (
        f'<way id="{n}"><nd lat="0" lon="0"/><nd lat="0.01" lon="0.0{n}"/>'
        '<tag k="highway" v="primary"/></way>'
        for n in (1, 2, 3)
    )
    (tmp_path / "map.osm").write_text(f"<osm>{''.join(ways)}</osm>")
    scenario = import_map(tmp_path / "map.osm").scenario
    assert (len(scenario.nodes), len(scenario.edges)) == (4, 3)
