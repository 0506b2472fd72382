import math
from dataclasses import replace

import networkx as nx
import osmium
import pytest

import solver
from solver import Discount, Hov, InputError, Toll
from solver.cli import main
from solver.files.maps import Guesses, export_map, import_map
from solver.files.tables.flows import read_flows

from ..scenarios import SAMPLES, random_scenario


def folder(path, **tables):
    path.mkdir(exist_ok=True)
    for name, text in tables.items():
        (path / name.replace("__", ".")).write_text(text, encoding="utf-8")
    return path


def by_ends(scenario):
    return {(edge.from_node, edge.to_node): edge for edge in scenario.edges}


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
    assert {n.id: n.name for n in found.scenario.nodes if n.name} == {
        "1": "Rue Zoë",
        "4": "Rue Zoë (2)",
    }
    assert "OpenStreetMap contributors" in found.scenario.map_credit
    assert (
        sum(line.startswith("Left out, ") and line.endswith(": 1.") for line in found.summary) == 4
    )


def test_a_pbf_file_gives_the_same_and_a_cut_one_is_refused(tmp_path):
    path = tmp_path / "town.osm.pbf"
    with osmium.SimpleWriter(str(path)) as writer:
        for item in osmium.FileProcessor(str(SAMPLES / "town.osm")):
            writer.add(item)
    assert import_map(path).scenario == import_map(SAMPLES / "town.osm").scenario
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match=r"town\.osm\.pbf: this is not a whole OpenStreetMap"):
        import_map(path)


def test_gmns_with_cut_headers_wrong_units_and_other_uses(tmp_path):
    source = folder(
        tmp_path / "gmns",
        config__csv="long_length,short_length,speed,crs,currency\nmile,foot,mph,4326,US cents\n",
        node__csv="node_id,x_coord,y_coord,zone_id\na 1,10,0,5\nb,10.0145,0,6\nc,10.029,0,\nw,1,1,",
        link__csv=(
            "link_id,from_node_,to_node_id,directed,length,free_speed,allowed_us,toll,geometry\n"
            '1,a 1,b,FALSE,5280,60,,250,"LINESTRING (10.0145 0, 10.01 0.001, 10.005 0, 10 0)"\n'
            "2,b,c,,5280,30,HOV2;hov3,,\n"
            '3,c,b,1,5280,,"Walk, vans",,\n'
            '4,c,w,1,5280,5,"WALK, BIKE",,\n'
        ),
        lane__csv="link_id,allowed_uses\n1,hov3+\n1,auto\n",
        use_group__csv='use_group,uses\nvans,"sov, truck"\n',
        demand__csv="o_zone_id,d_zone_id,volume\n5,6,10\n5,99,1\n",
    )
    found = import_map(source / "link.csv")
    first, second, third = found.scenario.edges
    assert (first.km, first.minutes, first.one_way) == (1.609344, 1, False)
    assert (first.toll, first.hov, first.shape[0]) == (Toll(2.5), Hov(3, 0.7), (10.005, 0))
    assert (second.one_way, second.hov, third.hov) == (True, Hov(2, 1.4, only=True), None)
    assert (
        "Lengths are in feet: the file declares miles, but the coordinates show it."
        in found.summary
    )
    assert "Left out, links that are not for cars: 1." in found.summary
    flows, warnings = read_flows(found.flows, found.scenario)
    assert (flows, "99" in warnings[0]) == ([("a 1", "b", 10)], True)


def test_gmns_without_units_believes_its_own_column_of_miles(tmp_path):
    nodes = "node_id,x_coord,y_coord\n1,-96.701,43.5\n2,-96.707,43.5\n"
    links = "from_node_id,to_node_id,length,vdf_length_mi,free_speed\n1,2,1609,1,96.54\n"
    (road,) = import_map(folder(tmp_path, node__csv=nodes, link__csv=links)).scenario.edges
    assert (road.km, road.minutes) == (1.609, 1)


NET = """<NUMBER OF LINKS> 4
<FIRST THRU NODE> 2
<END OF METADATA>
~ from to capacity length (miles) fftt(min) b power speed toll (cents) type ;
1 2 100 1 2 0.5 2 0 0 1 ;
2 1 100 1 0 0.5 2 0 0 1 ;
2 3 100 2 4 0.5 2 0 150 1 ;
3 2 100 2 4 0.5 2 0 0 1 ;
"""


def test_tntp_takes_its_flows_and_is_laid_out_without_coordinates(tmp_path):
    source = folder(
        tmp_path / "x",
        x_net__tntp=NET,
        x_flow__tntp="From To Volume Cost\n1 2 200 99\n",
        x_trips__tntp="<TOTAL OD FLOW> 7\n<END OF METADATA>\nOrigin 1\n 1 : 5.0; 2 : 0; 3 : 2.0;\n",
    )
    found = import_map(source)
    roads, (one, two, three) = by_ends(found.scenario), found.scenario.nodes
    assert (roads["1", "2"].km, roads["1", "2"].minutes, roads["2", "3"].toll) == (
        1.609344,
        6,
        Toll(1.5),
    )
    assert (one.through, two.through) == (False, True)
    assert any("laid out" in line for line in found.summary)
    assert math.dist((one.x, one.y), (two.x, two.y)) < math.dist((two.x, two.y), (three.x, three.y))
    assert main(["import-map", str(source), "-o", str(tmp_path / "s.json"), "--requests", "5"]) == 0
    trips = {(r.origin, r.destination) for r in solver.load(tmp_path / "s.json").requests}
    assert trips == {("1", "3")}
    folder(source, x_node__tntp="1 -96.701 43.5\n2 -96.721 43.5\n3 -96.761 43.5\n")
    assert import_map(source / "x_net.tntp").scenario.coordinates == "lonlat"


def test_graphml_as_osmnx_and_networkx_write_it(tmp_path):
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from([("1", {"x": "4.0", "y": "50.0"}), ("2", {"x": "4.0", "y": "50.01"})])
    street = {
        "highway": "['primary', 'secondary']",
        "length": "1200.0",
        "maxspeed": "60",
        "name": "A",
    }
    graph.add_edges_from([("1", "2", street), ("2", "1", street)])
    graph.add_edge(
        "1",
        "2",
        highway="motorway",
        length="2000",
        toll="yes",
        geometry="LINESTRING (4 50, 4.01 50.005, 4 50.01)",
    )
    nx.write_graphml(graph, tmp_path / "osmnx.graphml")
    scenario = import_map(tmp_path / "osmnx.graphml").scenario
    assert [(e.km, e.minutes, e.one_way, e.toll, e.shape) for e in scenario.edges] == [
        (1.2, 1.2, False, None, ()),
        (2, 1.2, True, Toll(0.5), ((4.01, 50.005),)),
    ]
    assert "OpenStreetMap" in scenario.map_credit

    plain = nx.grid_2d_graph(6, 4)
    nx.set_edge_attributes(plain, 2.5, "weight")
    nx.write_graphml(plain, tmp_path / "plain.graphml")
    scenario = import_map(tmp_path / "plain.graphml").scenario
    assert {(edge.km, edge.minutes, edge.one_way) for edge in scenario.edges} == {(2.5, 3, False)}
    points = {node.id: (node.x, node.y) for node in scenario.nodes}
    assert all(1 < math.dist(points[e.from_node], points[e.to_node]) < 5 for e in scenario.edges)


@pytest.mark.parametrize("name", ["map.graphml", "gmns"])
@pytest.mark.parametrize("seed", range(12))
def test_an_exported_map_imports_to_the_same_roads(tmp_path, name, seed):
    whole = random_scenario(seed) if seed else solver.load(SAMPLES / "scenario-v1.json")
    edges = [replace(whole.edges[0], name='=Zoë, "1"'), *whole.edges[1:]]
    whole = replace(whole, edges=edges, map_credit="© them")
    export_map(whole, tmp_path / name)
    again = import_map(tmp_path / name).scenario
    assert (again.nodes, again.edges) == (whole.nodes, whole.edges)
    assert (again.coordinates, again.map_credit) == (whole.coordinates, whole.map_credit)


def test_another_programs_folder_is_not_overwritten(tmp_path):
    with pytest.raises(InputError, match="another program's network"):
        export_map(random_scenario(0), folder(tmp_path, link__csv="theirs"))


LAUGHS = '<?xml version="1.0"?><!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("hello", "it must be an OpenStreetMap"),
        ("%PDF-1.4", "this is a PDF document"),
        (LAUGHS + "<graphml>&b;</graphml>", "XML entities"),
        (LAUGHS + '<osm version="0.6">&b;</osm>', "entities"),
        ('<osm version="0.6"></osm>', "no road for cars"),
        ("<graphml><graph>", "not valid GraphML"),
        ("<graphml>" + "<node />" * 100_001, "100,001 nodes"),
        (NET.replace("LINKS> 4", "LINKS> 5"), "declares 5 links but has 4"),
        (NET.replace("2 3 100 2", "2 3 100 two"), 'line 7: length is "two"'),
        (NET.replace("2 3 100 2", "2 3 100 -2"), "line 7: .*km is -3"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, cause):
    (tmp_path / "file").write_text(content)
    with pytest.raises(InputError, match=f"file: .*{cause}"):
        import_map(tmp_path / "file")


def test_a_guessed_code_page_in_a_gmns_table_is_mentioned(tmp_path):
    path = folder(tmp_path / "net", link__csv="link_id,from_node_id,to_node_id,length\n1,1,2,1")
    (path / "node.csv").write_text("node_id,name,x_coord,y_coord\n1,Zoë,0,0\n2,,900,0", "cp1252")
    found = import_map(path)
    assert found.scenario.nodes[0].name == "Zoë"
    assert found.warnings[0].startswith("node.csv: The file is not UTF-8, and was read as cp1252")
