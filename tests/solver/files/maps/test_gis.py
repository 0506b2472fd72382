import json
import sqlite3
import struct
import tempfile
import threading
import zipfile
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from random import Random

import numpy as np
import pyogrio
import pyproj
import pytest

import solver
from solver import Hov, InputError, Toll
from solver.cli import main
from solver.files.maps import Guesses, MapOptions, import_map, map_choices, save_map_template

from ....scenarios import SAMPLES
from .random_roads import KM, KMH, assert_mangled_copies_never_crash, assert_same_arcs, random_roads

UTM = "EPSG:32632"


def at(*metres):
    """A line through pairs of metres east and north of a point near Frankfurt."""
    return [(500_000 + x, 5_550_000 + y) for x, y in zip(metres[::2], metres[1::2], strict=True)]


def write(path, features, crs=UTM, layer=None, **options):
    """Write (line or list of lines, attributes) pairs with GDAL, in the format of the name."""

    def line(points):
        return struct.pack(f"<BII{2 * len(points)}d", 1, 2, len(points), *np.ravel(points))

    shapes = [
        line(shape)
        if isinstance(shape[0], tuple)
        else struct.pack("<BII", 1, 5, len(shape)) + b"".join(map(line, shape))
        for shape, _ in features
    ]
    headers = list(features[0][1])
    columns = [[values[header] for _, values in features] for header in headers]
    pyogrio.raw.write(
        str(path),
        np.array(shapes, dtype=object),
        [np.array(c, dtype=object if isinstance(c[0], str) else None) for c in columns],
        headers,
        crs=crs,
        layer=layer,
        geometry_type="LineString" if path.suffix == ".shp" else "Unknown",
        **options,
    )
    return path


def read(tmp_path, features, guesses=None, **options):
    path = tmp_path / f"roads{len(list(tmp_path.iterdir()))}.geojson"
    collection = {
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": UTM}},
        "features": [
            {
                "type": "Feature",
                "properties": values,
                "geometry": {
                    "type": "LineString" if isinstance(shape[0], tuple) else "MultiLineString",
                    "coordinates": shape,
                },
            }
            for shape, values in features
        ],
    }
    path.write_text(json.dumps(collection))
    return import_map(path, guesses, MapOptions(**options))


def in_a_row(*rows):
    """Lines of 1 km that follow one another, so that feature n joins the nodes n and n + 1."""
    return [(at(1000 * n, 0, 1000 * n + 1000, 0), values) for n, values in enumerate(rows)]


def arcs(found):
    return {
        f"{e.from_node}{'>' if e.one_way else '='}{e.to_node}": round(e.minutes, 3)
        for e in found.scenario.edges
    }


def zipped(folder, path):
    with zipfile.ZipFile(path, "w") as archive:
        for file in folder.iterdir():
            archive.write(file, f"export/{file.name}")
    return path


def in_dialect(random, roads):
    """The roads as features in a random dialect, with their coordinate system."""
    crs = random.choice(["EPSG:4326", UTM, "EPSG:3857", "EPSG:31467", "EPSG:4258", "EPSG:3035"])
    project = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    style = random.choice(["visum", "twins", "transcad", "esri", "here", "osm"])
    length, speed = random.choice(list(KM)), random.choice(list(KMH))
    length_header = random.choice([None, "LENGTH", f"len_{length}"])
    speed_header = {"km/h": "SPEED_KPH", "mph": "speed_mph", "m/s": "SpeedMps"}[speed]
    words = {"motorway": "Interstate", "main": "Minor Arterial", "street": "residential"}
    has_nodes, features = style == "visum" or random.random() < 0.3, []
    for road in roads:
        is_turned = style not in ("twins", "osm") and random.random() < 0.4
        step, kmh = -1 if is_turned else 1, road.kmh / KMH[speed]
        ways = [True, road.two_way][::step]
        code = 0 if road.two_way else step
        values = {"Name": road.name, "FUNC_CLASS": words[road.road_class], "toll": float(road.toll)}
        values |= {length_header: road.km / KM[length]} if length_header else {}
        values |= {
            "visum": {
                "TSYSSET": "B,C,W" if ways[0] else "W",
                "R_TSYSSET": "C" if ways[1] else "",
                "V0PRT": f"{kmh:.4f}{speed}",
                "R_V0PRT": f"{kmh * ways[1]:.4f}{speed}",
            },
            "twins": {speed_header: kmh},
            "transcad": {"DIR": code, "AB_TIME": road.minutes, "BA_TIME": road.minutes},
            "esri": {
                "FT_Minutes": road.minutes if ways[0] else -1.0,
                "TF_Minutes": road.minutes if ways[1] else -1.0,
            },
            "here": {"DIR_TRAVEL": "BFT"[code], speed_header: kmh},
            "osm": {"oneway": "no" if road.two_way else "yes", "maxspeed": str(road.kmh)},
        }[style]
        for turn in (1, -1) if style == "twins" and road.two_way else (step,):
            line = [project(*point) for point in road.line][::turn]
            ends = dict(
                zip(("FROMNODENO", "TONODENO"), (road.tail, road.head)[::turn], strict=True)
            )
            if style != "twins" and crs == UTM:  # Ends that were digitised by eye
                line[0] = line[0][0] + random.uniform(-0.6, 0.6), line[0][1]
            shape = [line[:2], line[1:]] if random.random() < 0.2 else line
            features.append((shape, values | (ends if has_nodes else {})))
    return features, crs


@pytest.mark.parametrize("seed", range(40))
def test_random_roads_in_random_dialects_come_back_the_same(tmp_path, seed):
    random = Random(seed)
    points, roads = random_roads(random)
    features, crs = in_dialect(random, roads)
    ending = random.choice([".shp", ".gpkg", ".geojson"])
    (tmp_path / "in").mkdir()
    path = write(tmp_path / "in" / f"roads{ending}", features, crs)
    path = zipped(path.parent, tmp_path / "roads.zip") if random.random() < 0.3 else path
    scenario = import_map(path).scenario
    assert scenario.coordinates == "lonlat"
    assert len(scenario.nodes) == len(points)
    assert_same_arcs(scenario, roads, points)
    labels = {(edge.name, edge.road_class) for edge in scenario.edges}
    assert labels == {(road.name, road.road_class) for road in roads}


@pytest.mark.parametrize("ending", [".shp", ".gpkg", ".geojson", ".zip"])
def test_mangled_copies_never_crash(tmp_path, ending):
    features, crs = in_dialect(Random(ending), random_roads(Random(1))[1])
    (folder := tmp_path / "in").mkdir()
    path = write(folder / f"roads{ending}".replace(".zip", ".shp"), features, crs)
    files = sorted(folder.iterdir())
    if ending == ".zip":
        files = [path := zipped(folder, tmp_path / "roads.zip")]
    assert_mangled_copies_never_crash(path, files, 25)


@pytest.mark.parametrize("ending", ["shp", "gpkg"])
def test_a_layer_is_read_for_a_user_whose_name_has_accents(tmp_path, monkeypatch, ending):
    (home := tmp_path / "José 東京").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(home))  # GDAL reads a copy from there.
    path = write(home / f"roads.{ending}", in_a_row({"maxspeed": 60}))
    assert list(arcs(import_map(path)).values()) == [pytest.approx(1, abs=0.01)]


def test_visum_gives_each_direction_its_own_speed_and_systems(tmp_path):
    def link(number, systems, speeds):
        values = {"NO": number, "FROMNODENO": 10 + number, "TONODENO": 11 + number}
        values |= dict(zip(("TSYSSET", "R_TSYSSET"), systems, strict=True))
        return values | {"LENGTH": "1,200km", "V0PRT": speeds[0], "R_V0PRT": speeds[1], "X": "0,5"}

    links = in_a_row(
        link(0, ("B,C", "C,H"), ("60km/h", "60km/h")),
        link(1, ("C", "C"), ("60km/h", "30km/h")),
        link(2, ("", "Car"), ("0km/h", "36,0km/h")),
        link(3, ("HOV3", "B"), ("120km/h", "0km/h")),
        link(4, ("TRAM", "TRAM"), ("0km/h", "0km/h")),
    )
    found = read(tmp_path, links)
    assert arcs(found) == {"10=11": 1.2, "11>12": 1.2, "12>11": 2.4, "13>12": 2, "13>14": 0.6}
    assert [edge.id for edge in found.scenario.edges] == ["0", "1", "1-2", "2", "3"]
    assert found.scenario.edges[-1].hov == Hov(3, 0.6, only=True)
    assert "Left out, lines that are closed to cars: 1." in found.summary
    assert found.warnings == []


@pytest.mark.parametrize(
    ("header", "codes", "expected"),
    [
        ("oneway", ["B", "F", "T"], "1=2 2>3 4>3"),
        ("ONEWAY", [None, "FT", "TF"], "1=2 2>3 4>3"),
        ("oneway", ["no", "yes", "-1"], "1=2 2>3 4>3"),
        ("oneway", [False, True, False], "1=2 2>3 3=4"),
        ("ONE_WAY", ["F", "T", "F"], "1=2 2>3 3=4"),
        ("Dir", [0.0, 1.0, -1.0], "1=2 2>3 4>3"),
        ("two_way", [1, 0, 1], "1=2 2>3 3=4"),
        (
            "directionality",
            ["Both Directions", "In Direction", "In Opposite Direction"],
            "1=2 2>3 4>3",
        ),
        ("ONEWAY", ["", "", "", "FT", "N"], "1=2 2=3 3=4 4>5"),
        ("ONEWAY", ["N", "N", "FT"], "1=2 2=3 3>4"),
        ("DIR", ["N", "S", "W"], "1=2 2=3 3=4"),
    ],
)
def test_direction_codes(tmp_path, header, codes, expected):
    assert list(arcs(read(tmp_path, in_a_row(*({header: c} for c in codes))))) == expected.split()


def test_an_unknown_direction_code_is_refused_until_it_is_explained(tmp_path):
    features = in_a_row({"oneway": 1}, {"oneway": 2})
    with pytest.raises(InputError, match=r'oneway has "2".*--direction-codes'):
        read(tmp_path, features)
    assert list(arcs(read(tmp_path, features, direction_codes={"2": "backward"}))) == ["1>2", "3>2"]


def test_lines_are_joined_where_they_meet_or_nearly_do(tmp_path):
    street = {"toll": 0, "bridge": "no"}
    features = [
        (at(0, 0, 500, 0, 1000, 0), {"toll": 4, "bridge": "no"}),
        (at(1001, 0.5, 2000, 0), street),  # starts a metre away
        (at(250, 1, 250, 500), street),  # stops short of the middle of the first
        (at(500, -500, 500, 0, 500, 500), street),  # shares a point with the first
        (at(750, -500, 750, 500), street),  # only crosses it
        (at(400, 300, 500, 0, 600, -300), {"toll": 0, "bridge": "yes"}),
        (at(1500, 6, 1500, 500), street),  # too far from the second
    ]
    found = read(tmp_path, features)
    pieces = [edge for edge in found.scenario.edges if edge.toll]
    assert [e.toll.fee for e in pieces] == pytest.approx([1, 1, 2], abs=0.01)
    assert [e.km for e in pieces] == pytest.approx([0.25, 0.25, 0.5], abs=0.001)
    assert len(found.scenario.edges) == 10
    assert "Kept, but cut off: 6 places that cars cannot both reach and leave." in found.summary
    assert any("not joined to it: 1." in warning for warning in found.warnings)
    assert "cut off: 4 places" in read(tmp_path, features, snap_metres=8).summary[-1]
    assert len(read(tmp_path, features, snap_metres=0).scenario.edges) == 9


def test_a_short_link_survives_and_ends_on_other_levels_stay_apart(tmp_path):
    ground, above = {"F_ZLEV": 0, "T_ZLEV": 0}, {"F_ZLEV": 1, "T_ZLEV": 0}
    lines = at(0, 0, 900, 0), at(900, 0, 901, 0), at(901, 0, 1800, 0), at(0, 0, 0, 900)
    found = read(tmp_path, list(zip(lines, (ground, ground, ground, above), strict=True)))
    assert list(arcs(found)) == ["1=2", "2=3", "3=4", "5=6"]


def test_the_parts_of_a_line_share_its_time_and_are_not_bridged(tmp_path):
    found = read(tmp_path, [([at(0, 0, 1000, 0), at(5000, 0, 8000, 0)], {"minutes": 8})])
    assert arcs(found) == {"1=2": 2, "3=4": 6}


def test_node_ids_place_a_line_that_is_drawn_backwards(tmp_path):
    features = [
        (at(1000, 0, 500, 100, 0, 0), {"A": 7, "B": 8, "oneway": 1}),
        (at(1000, 0, 2000, 0), {"A": 8, "B": 9, "oneway": 1}),
    ]
    scenario = read(tmp_path, features).scenario
    assert [node.id for node in sorted(scenario.nodes, key=lambda n: n.x)] == ["7", "8", "9"]
    assert [(edge.from_node, edge.to_node) for edge in scenario.edges] == [("7", "8"), ("8", "9")]


def test_mileposts_and_cross_streets_are_not_node_ids(tmp_path):
    for values in ([(0, 1), (0, 1), (0, 1)], [("Oak", "Elm"), ("Ash", "Fir"), ("Yew", "Box")]):
        found = read(tmp_path, in_a_row(*({"FROM": a, "TO": b} for a, b in values)))
        assert list(arcs(found)) == ["1=2", "2=3", "3=4"]
        assert "joined by where they meet" in found.warnings[0]


def test_classes_lanes_tolls_and_speeds_as_openstreetmap_extracts_have_them(tmp_path):
    rows = [
        {
            "fclass": "motorway",
            "maxspeed": 0,
            "hov": "3+",
            "toll": "yes",
            "ref": "I 83",
            "name": "A",
        },
        {
            "fclass": "primary",
            "maxspeed": "30 mph",
            "hov": "designated",
            "tunnel": "T",
            "osm_id": 5,
        },
        {"fclass": "living_street", "maxspeed": "DE:zone30", "toll": "no", "tunnel": "F"},
        {"fclass": "ferry", "maxspeed": "['20', '10']"},
        {"fclass": "footway"},
        {"fclass": "service", "access": "private"},
    ]
    found = read(tmp_path, in_a_row(*rows), Guesses(toll_per_km=2, hov_saving=50))
    motorway, main, street, ferry = edges = found.scenario.edges
    assert [edge.road_class for edge in edges] == ["motorway", "main", "street", "ferry"]
    assert [round(60 * edge.km / edge.minutes) for edge in edges] == [100, 48, 30, 10]
    assert (motorway.name, motorway.hov, motorway.toll) == ("A (I 83)", Hov(3, 0.3), Toll(2))
    assert (main.hov, main.tunnel) == (Hov(2, main.minutes, only=True), True)
    assert (street.toll, street.tunnel, ferry.hov) == (None, False, None)
    assert (found.lacks, "OpenStreetMap" in found.scenario.map_credit) == ({"hov", "toll"}, True)


def test_a_nearly_empty_column_does_not_hide_a_full_one(tmp_path):
    rows = [{"maxspeed": 60, "oneway": "no"} for _ in range(3)]
    rows[0] |= {"maxspeed:forward": 60, "maxspeed:backward": 30}
    assert arcs(read(tmp_path, in_a_row(*rows))) == {"1>2": 1, "2>1": 2, "2=3": 1, "3=4": 1}


def test_a_node_with_only_connectors_is_no_short_cut(tmp_path):
    kinds = "Arterial", "Centroid Connector", "Centroid Connector", "Local"
    nodes = read(tmp_path, in_a_row(*({"FACILITY_T": kind} for kind in kinds))).scenario.nodes
    assert [node.id for node in nodes if not node.through] == ["3"]


def test_a_column_of_words_under_a_known_header_can_be_left_unused(tmp_path):
    features = in_a_row({"time": "peak"})
    with pytest.raises(InputError, match=r'feature 1: time is "peak".*--column'):
        read(tmp_path, features)
    assert arcs(read(tmp_path, features, columns={"time": None})) == {"1=2": 1.2}


def test_visum_headers_that_a_shapefile_has_cut(tmp_path):
    values = {"T0_PRTSY~1": "1min 30s", "TOLL_PRT~2": 2.5, "R_T0_PRT~3": "45s", "R_TOLL_P~4": 0.0}
    edges = import_map(write(tmp_path / "link.shp", in_a_row(values))).scenario.edges
    assert [(edge.minutes, edge.toll) for edge in edges] == [(1.5, Toll(2.5)), (0.75, None)]


def test_lengths_are_true_in_feet_and_in_web_mercator(tmp_path):
    line = [(6_480_000, 1_840_000), (6_485_280, 1_840_000)]
    found = import_map(write(tmp_path / "feet.shp", [(line, {"SPEED": 30})], "EPSG:2229"))
    assert (found.scenario.edges[0].km, arcs(found)) == (pytest.approx(1.609347), {"1=2": 2})
    assert "Speeds are in mph" in found.warnings[-1]
    line = [(1_000_000, 8_399_738), (1_002_000, 8_399_738)]  # at 60° north
    found = import_map(write(tmp_path / "web.gpkg", [(line, {"length": 2000.0})], "EPSG:3857"))
    assert found.scenario.edges[0].km == pytest.approx(1, rel=0.005)
    assert any("length fits the lines in no unit" in warning for warning in found.warnings)


def test_a_shapefile_with_files_missing(tmp_path):
    features = in_a_row({"name": "Hauptstraße"})
    path = write(tmp_path / "roads.shp", features, encoding="cp1252")
    for ending in (".cpg", ".shx", ".prj"):
        path.with_suffix(ending).unlink()
    found = import_map(path.with_suffix(".dbf"))
    assert (found.scenario.coordinates, found.scenario.edges[0].km) == ("plane", 1)
    assert found.scenario.edges[0].name == "Hauptstraße"
    assert any("no coordinate system" in warning for warning in found.warnings)
    node = import_map(path, options=MapOptions(crs="32632")).scenario.nodes[0]
    assert (node.x, node.y) == pytest.approx((9, 50.1023), abs=1e-3)
    with pytest.raises(InputError, match="cannot be in WGS 84"):
        import_map(path, options=MapOptions(crs="EPSG:4326"))
    path.write_bytes(path.read_bytes()[:-8])
    with pytest.raises(InputError, match="cut off"):
        import_map(path)


def test_the_command_takes_a_layer_columns_and_units(tmp_path, capsys):
    path, out = tmp_path / "model.gpkg", str(tmp_path / "out.json")
    write(path, in_a_row({"V85": 10, "speed": 99}), layer="rail_lines")
    write(path, in_a_row({"V85": 30, "speed": 60}, {"V85": 30, "speed": 60}), layer="net_link")
    choices = map_choices(path)
    assert (choices.layer, sorted(choices.layers)) == ("net_link", ["net_link", "rail_lines"])
    assert [(c.header, c.example, c.key) for c in choices.columns] == [
        ("V85", "30", None),
        ("speed", "60", "speed"),
    ]
    save_map_template(tmp_path / "trips.json", {"V85": "origin"})
    save_map_template(tmp_path / "columns.json", {"v85": "speed", "elsewhere": "name"})
    for words, minutes in (
        ([], [1, 1]),
        (["--layer", "rail_lines", "--column", "V85=speed", "--speed-unit", "m/s"], [5 / 3]),
        (["--columns", str(tmp_path / "columns.json")], [2, 2]),
        (["--column", "speed="], [1.2, 1.2]),
    ):
        assert main(["import-map", str(path), "-o", out, *words]) == 0
        assert [edge.minutes for edge in solver.load(out).edges] == pytest.approx(minutes)
    assert "Not read, other layers (rail_lines): 1." in capsys.readouterr().out
    for words, cause in (
        (["--layer", "roads"], "net_link"),
        (["--columns", str(tmp_path / "trips.json")], '"V85" is "origin"; it must be one of'),
        (["--column", "V86=speed"], 'no column "V86"'),
        (["--column", "V85=pace"], '"pace"; that must be one of'),
        (["--length-unit", "furlongs"], "km, miles"),
        (["--crs", "Mars"], '"Mars" is not known'),
    ):
        assert main(["import-map", str(path), "-o", out, *words]) == 2
        assert cause in capsys.readouterr().err


def test_an_exported_plan_gives_its_roads_back(tmp_path):
    source, out = SAMPLES / "scenario-v1.json", tmp_path / "plan.geojson"
    assert main(["export", str(source), str(SAMPLES / "plan-v1.json"), "-o", str(out)]) == 0
    found, right = (
        [(e.id, e.km, e.minutes, e.one_way, e.hov, e.toll and e.toll.fee) for e in scenario.edges]
        for scenario in (import_map(out).scenario, solver.load(source))
    )
    assert found == right


def test_no_file_makes_a_request(tmp_path):
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def log_message(self, *_):
            requests.append(self.path)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        address = f"http://127.0.0.1:{server.server_port}/x"
        try:
            linked = json.loads(write(tmp_path / "a.geojson", in_a_row({"n": 1})).read_text())
            linked["crs"] = {"type": "link", "properties": {"href": address, "type": "proj4"}}
            (tmp_path / "a.geojson").write_text(json.dumps(linked))
            assert "not known" in import_map(tmp_path / "a.geojson").warnings[0]

            shapes = write(tmp_path / "b.shp", in_a_row({"n": 1}))
            for text in (address, f"+proj=utm +zone=32 +ellps=intl +nadgrids={address}"):
                shapes.with_suffix(".prj").write_text(text)
                assert import_map(shapes).scenario.coordinates == "plane"

            source = f"<SrcDataSource>/vsicurl/{address}.shp</SrcDataSource>"
            virtual = (
                f'<OGRVRTDataSource><OGRVRTLayer name="x">{source}</OGRVRTLayer></OGRVRTDataSource>'
            )
            for ending in (".shp", ".gpkg", ".geojson", ".vrt"):
                (tmp_path / f"c{ending}").write_text(virtual)
                with pytest.raises(InputError):
                    import_map(tmp_path / f"c{ending}")

            package = write(tmp_path / "d.gpkg", in_a_row({"n": 1}))
            with closing(sqlite3.connect(package)) as database, database:
                database.execute("PRAGMA writable_schema = ON")
                sql = f"CREATE VIRTUAL TABLE far USING VirtualOGR('/vsicurl/{address}.shp')"
                database.execute(
                    "INSERT INTO sqlite_master VALUES ('table','far','far',0,?)", [sql]
                )
            with pytest.raises(InputError, match="takes its rows from elsewhere"):
                import_map(package)
        finally:
            server.shutdown()
    assert requests == []
    assert not pyproj.network.is_network_enabled()
