"""What OpenStreetMap's tags mean for a car."""

import pytest

from solver.files.maps import Guesses

from .osm_files import drive, import_ways, tag_elements, tags

STREET = "highway=residential"
MAIN = "highway=primary"  # 60 km/h, so a km takes a minute


@pytest.fixture
def one_road(tmp_path):
    """Import 1 km of road from node 11 to node 21, beside a street that keeps the map valid."""
    return lambda text, **more: import_ways(tmp_path, {"11 21": text, "77 78": STREET}, **more)


def who_passes(found, origin=11, destination=21):
    """Return the fewest people with whom a car gets there, or 0 if none does."""
    return next((n for n in (1, 2, 3, 4) if drive(found, origin, destination, n)), 0)


@pytest.mark.parametrize(
    ("text", "along", "against"),
    [
        ("access=no", 0, 0),
        ("access=no, vehicle=yes", 1, 1),
        ("access=yes, vehicle=no, motor_vehicle=permissive", 1, 1),
        ("motor_vehicle=yes, motorcar=private", 0, 0),
        ("motor_vehicle=no, motorcar=unknown", 0, 0),
        ("motor_vehicle=agricultural;destination", 1, 1),
        ("motor_vehicle=taxi;bus", 0, 0),
        ("access= Private", 0, 0),
        ("hgv=no, hov=no", 1, 1),
        ("motor_vehicle:backward=no", 1, 0),
        ("access:forward=no, motorcar:backward=no", 0, 0),
        ("smoothness=impassable", 0, 0),
        ("oneway=yes", 1, 0),
        ("oneway=True", 1, 0),
        ("oneway=-1", 0, 1),
        ("oneway=alternating", 1, 1),
        ("oneway=reversible", 0, 0),
        ("oneway=reversible, oneway:motorcar=no", 1, 1),
        ("oneway:vehicle=yes", 1, 0),
        ("oneway=yes, oneway:motor_vehicle=no", 1, 1),
        ("oneway:motor_vehicle=yes, oneway:motorcar=-1", 0, 1),
        ("oneway:bicycle=yes", 1, 1),
        ("junction=roundabout", 1, 0),
        ("highway=motorway, oneway=no", 1, 1),
        ("oneway=yes, oneway:hov=no", 1, 2),
        ("access=hov", 2, 2),
        ("motor_vehicle=bus;hov, hov:minimum=3", 3, 3),
        ("hov=designated, hov:minimum=4+", 4, 4),
        ("hov=3+", 3, 3),
        ("hov=yes", 1, 1),
        ("motor_vehicle=no, hov=yes", 2, 2),
        ("hov:forward=designated", 2, 1),
        ("hov=designated, motor_vehicle=yes", 1, 1),
        ("hov=designated, hov:lanes=designated|||", 1, 1),
        ("hov:lanes=designated|designated, motor_vehicle=yes", 2, 2),
        ("hov:lanes=designated|no, access:lanes=|no", 2, 2),
        ("hov:lanes:forward=designated, hov:lanes:backward=yes, lanes=2", 2, 1),
        ("oneway=yes, lanes=3, hov:lanes=designated", 1, 0),
        ("oneway=yes, lanes=2, lanes:hov=2", 2, 0),
        ("access=no, access:lanes=yes|no", 1, 1),
        ("motor_vehicle:lanes=no|no", 0, 0),
        ("highway=track", 0, 0),
        ("highway=track, access=yes", 0, 0),
        ("highway=track, motor_vehicle=yes", 1, 1),
        ("highway=pedestrian, motorcar:forward=destination", 1, 0),
        ("highway=busway, hov=designated, hov:minimum=3", 3, 3),
        ("highway=steps, motorcar=yes", 0, 0),
    ],
)
def test_who_may_drive_in_each_direction(one_road, text, along, against):
    found = one_road(f"{MAIN}, {text}")
    assert (who_passes(found), who_passes(found, 21, 11)) == (along, against)


@pytest.mark.parametrize(
    ("text", "alone", "with_three"),
    [
        ("hov=designated", None, (1, 1, 0)),
        ("hov:lanes=designated|yes", (1, 1, 0), (0.7, 1, 0)),
        ("hov=designated, lanes=4, hov:lanes=designated|yes|yes|yes", (1, 1, 0), (0.7, 1, 0)),
        ("access:lanes=no|yes, hov:lanes=yes|", (1, 1, 0), (0.7, 1, 0)),
        ("motor_vehicle:lanes=hov|yes", (1, 1, 0), (0.7, 1, 0)),
        ("lanes:hov=1", (1, 1, 0), (0.7, 1, 0)),
        ("hov:lanes=designated|, hov:minimum=4", (1, 1, 0), (1, 1, 0)),
        ("hov=designated, toll=yes, toll:hov=no", (1, 1, 0.25), (1, 1, 0)),
        ("hov:lanes=designated|designated, toll=yes, toll:hov=no", (1, 1, 0.25), (1, 1, 0)),
        ("hov=designated, toll=yes", None, (1, 1, 0.25)),
        ("access=no, hov=designated, toll=yes, toll:hov=no", None, (1, 1, 0)),
        ("hov:lanes=designated|, toll:lanes=yes|no, toll:hov=no", (1, 1, 0), (0.7, 1, 0)),
        ("toll=yes, hov:lanes=designated|, toll:lanes=yes|no", (1, 1, 0), (0.7, 1, 0)),
        ("toll:lanes=yes|yes", (1, 1, 0.25), (1, 1, 0.25)),
        ("charge=6 USD, charge:hov=2 USD, hov:minimum=3", (1, 1, 6), (1, 1, 2)),
    ],
)
def test_hov_lanes_and_high_occupancy_tolls(one_road, text, alone, with_three):
    found = one_road(f"{MAIN}, {text}")
    assert (drive(found, 11, 21), drive(found, 11, 21, 3)) == (alone, with_three)


@pytest.mark.parametrize(
    ("text", "speed"),
    [
        ("maxspeed=30", 30),
        ("maxspeed=30 km/h", 30),
        ("maxspeed=25MPH", 40.2),
        ("maxspeed=10 knots", 18.5),
        ("maxspeed=7,5", 7.5),
        ("maxspeed=30;90", 45),
        ("maxspeed=70|100", 100),
        ("maxspeed=55|65 mph", 104.6),
        ("maxspeed=120, maxspeed:lanes=80|100", 100),
        ("maxspeed=80, maxspeed:lanes=120|, hov:lanes=designated|", 80),
        ("maxspeed=80, maxspeed:forward=40, maxspeed:hgv=20", 40),
        ("maxspeed=80, maxspeed:motorcar=90", 90),
        ("maxspeed=none", 130),
        ("maxspeed=walk", 7),
        ("maxspeed=signals", 60),
        ("maxspeed=0", 60),
        ("maxspeed=RO:urban", 50),
        ("maxspeed=RU:urban", 60),
        ("maxspeed=FR:rural", 80),
        ("maxspeed=BE-VLG:rural", 70),
        ("maxspeed=DE:living_street", 7),
        ("maxspeed=DE:zone30", 30),
        ("maxspeed=DE:zone:20", 20),
        ("maxspeed=GB:zone20", 32.2),
        ("maxspeed=UK:motorway", 112.7),
        ("maxspeed:type=GB:nsl_single", 96.6),
        ("source:maxspeed=AT:rural", 100),
        ("maxspeed=signals, zone:maxspeed=DE:30", 30),
        ("maxspeed=70, source:maxspeed=DE:rural", 70),
    ],
)
def test_speeds(one_road, text, speed):
    road = one_road(f"{MAIN}, {text}").scenario.edges[0]
    assert 60 * road.km / road.minutes == pytest.approx(speed, abs=0.06)


@pytest.mark.parametrize(
    ("text", "fee"),
    [
        ("toll=yes", 0.25),
        ("toll:hgv=yes, charge:hgv=9 EUR", 0),
        ("toll=yes, toll:motorcar=no", 0),
        ("toll=no, charge=3 EUR", 0),
        ("toll=yes, charge=0 EUR", 0),
        ("charge=2.95 USD", 2.95),
        ("toll=yes, charge=$4", 4),
        ("toll=yes, charge=2,50 €", 2.5),
        ("toll=yes, charge=1,500 KRW", 1500),
        ("toll=yes, charge=1.500 KWD", 1.5),
        ("toll=3 EUR", 3),
        ("toll=yes, charge=16 USD/hgv; 2 USD/motorcycle; 6 USD/motorcar", 6),
        ("toll=yes, charge=9 EUR;5 EUR/motorcar", 5),
        ("toll=yes, charge=9 EUR, charge:motorcar=4 EUR", 4),
        ("toll=yes, charge:forward=7 EUR", 7),
        ("toll=yes, charge=0.80 USD/mile", 0.497),
        ("toll=yes, charge=variable", 0.25),
        ("toll=yes, charge=40 CHF/year", 0.25),
        ("fee=yes, charge=2 EUR/hour", 0),
    ],
)
def test_charges(one_road, text, fee):
    assert drive(one_road(f"{MAIN}, {text}"), 11, 21)[2] == fee


def test_a_charge_is_paid_once_however_its_road_is_split(tmp_path):
    bridge = "highway=motorway, toll=yes, charge=8 USD"
    found = import_ways(
        tmp_path,
        {
            "11 21 31": bridge,
            "31 41": f"{bridge}, maxspeed=50",
            "41 51 61 71": f"{bridge}, name=Other end",
            "72 42": bridge,
            "42 12": f"{bridge}, tunnel=yes",
            "21 20": STREET,
            "51 60 70": bridge,
        },
    )
    assert [drive(found, *ends)[2] for ends in ((11, 71), (72, 12))] == [8, 8]
    assert drive(found, 11, 70)[2] == pytest.approx(8, rel=0.1)
    assert ("The charges are in USD." in found.summary, found.lacks) == (True, set())


def test_a_two_way_road_with_a_charge_each_way_and_two_currencies(tmp_path):
    text = f"{MAIN}, charge:forward=3 EUR, charge:backward=5 CHF"
    found = import_ways(tmp_path, {"11 21 31": text, "21 22": STREET})
    assert (drive(found, 11, 31)[2], drive(found, 31, 11)[2]) == (3, 5)
    assert "CHF and EUR, and were not converted" in found.warnings[0]


@pytest.mark.parametrize(
    "ways",
    [
        {"11 21 31": MAIN},
        {"11 21 31": f"{MAIN}, toll=yes"},
        {"11 21": f"{MAIN}, toll=yes", "21 31": MAIN},
        {"11 21": f"{MAIN}, charge=2.50 EUR", "21 31": MAIN},
    ],
)
def test_a_toll_booths_charge_is_paid_once_in_each_direction(tmp_path, ways):
    found = import_ways(tmp_path, ways, {21: "barrier=toll_booth, charge=2.50 EUR"})
    assert (drive(found, 11, 31)[2], drive(found, 31, 11)[2]) == (2.5, 2.5)


@pytest.mark.parametrize(
    ("text", "people"),
    [
        *((f"barrier={kind}", 0) for kind in ("chain", "bollard", "debris", "stile", "yes", "log")),
        *((f"barrier={kind}", 1) for kind in ("gate", "lift_gate", "cattle_grid", "toll_booth")),
        ("barrier=kerb, kerb=lowered", 1),
        ("barrier=kerb, kerb=raised", 0),
        ("barrier=gate, locked=yes", 0),
        ("barrier=gate, access=private", 0),
        ("barrier=gate, access=no, motorcar=permissive", 1),
        ("barrier=gate, access=no, hov=yes", 2),
        ("barrier=bollard, vehicle=yes", 1),
        ("barrier=bollard, access=yes, motor_vehicle=no", 0),
        ("barrier=bollard, bicycle=yes", 0),
    ],
)
def test_barriers(tmp_path, text, people):
    assert who_passes(import_ways(tmp_path, {"11 21 31": STREET}, {21: text}), 11, 31) == people


AROUND = {"11 14 44 41": MAIN}  # 9 km from node 11 to node 41, which are 3 km apart


@pytest.mark.parametrize(
    ("ways", "node_tags"),
    [
        ({"11 41": f"{STREET}, access=destination"}, {}),
        ({"11 21 31 41": f"{STREET}, motorcar=customers, oneway=yes"}, {}),
        ({"11 21": STREET, "21 31": f"{STREET}, vehicle=destination", "31 41": STREET}, {}),
        ({"11 21 41": STREET}, {21: "barrier=gate, access=destination"}),
        ({"11 21 41": STREET}, {21: "barrier=lift_gate"}),
    ],
)
def test_a_street_for_local_traffic_is_no_short_cut(tmp_path, ways, node_tags):
    found = import_ways(tmp_path, AROUND | {"10 11": STREET, "40 41": STREET} | ways, node_tags)
    assert (drive(found, 11, 41)[1], drive(found, 41, 11)[1]) == (9, 9)
    (middle,) = (node for node in found.scenario.nodes if not node.through)
    assert drive(found, 11, middle.id)[1] == drive(found, middle.id, 41)[1] == 1.5


def test_residents_still_get_home_and_a_ban_holds_in_its_own_direction(tmp_path):
    local = f"{STREET}, motor_vehicle=destination"
    found = import_ways(
        tmp_path, AROUND | {"11 21 31 41": local, "21 22": STREET, "31 30": local, "44 54": local}
    )
    assert drive(found, 11, 41)[1] == 9
    assert [drive(found, *ends)[1] for ends in ((11, 22), (30, 41), (54, 44))] == [2, 2, 1]
    found = import_ways(tmp_path, AROUND | {"11 41": f"{STREET}, vehicle:forward=destination"})
    assert (drive(found, 11, 41)[1], drive(found, 41, 11)[1]) == (9, 3)


def test_a_local_street_stays_open_if_it_is_a_public_roads_only_exit(tmp_path):
    ways = {"11 21": f"{STREET}, oneway=yes", "21 41": f"{STREET}, access=destination"}
    found = import_ways(tmp_path, AROUND | ways)
    assert drive(found, 21, 41)
    assert any(line.startswith("Not read, bans on through traffic") for line in found.summary)


@pytest.mark.parametrize(
    ("text", "trip"),
    [
        ("route=ferry, motorcar=yes, duration=00:15", (15, 2, 0)),
        ("route=ferry, motor_vehicle=yes, duration=1:05:30, charge=12 EUR/car", (65.5, 2, 12)),
        ("route=ferry, vehicle=yes, duration=PT1H30M, fee=yes", (90, 2, 0.5)),
        ("route=ferry, ferry=primary, duration=25", (25, 2, 0)),
        ("route=ferry, motorcar=yes, duration=10 min", (10, 2, 0)),
        ("route=ferry, motorcar=yes", (6, 2, 0)),
        ("route=shuttle_train, duration=35", (35, 2, 0)),
        ("route=ferry, foot=yes, access=yes", None),
        ("route=ferry, motor_vehicle=yes, motorcar=no", None),
    ],
)
def test_ferries(tmp_path, text, trip):
    found = import_ways(tmp_path, {"11 21 31": text, "21 22": STREET})
    assert drive(found, 11, 31) == trip
    assert [edge.road_class for edge in found.scenario.edges].count("ferry") == 2 * bool(trip)


def relation(text, *ways, number=1):
    members = "".join(f'<member type="way" ref="{way}" role=""/>' for way in ways)
    return f'<relation id="{number}">{members}{tag_elements(tags(text))}</relation>'


def test_a_ferry_that_is_mapped_as_a_relation(tmp_path):
    route = relation("type=route, route=ferry, motorcar=yes, duration=40, charge=9 EUR", 101, 102)
    found = import_ways(tmp_path, {"11 21": "", "21 51": "route=ferry"}, extra=route)
    assert drive(found, 11, 51) == (40, 4, 9)
    route = relation("type=route, route=ferry, foot=yes", 101)
    assert drive(import_ways(tmp_path, {"11 21": "", "21 51": MAIN}, extra=route), 11, 21) is None


@pytest.mark.parametrize(
    ("text", "described"),
    [
        ("highway=motorway, name=Jones Falls, ref=I 83", ("Jones Falls (I 83)", "motorway", False)),
        ("highway=motorway_link, ref=I 95;US 1, tunnel=yes", ("I 95, US 1", "motorway", True)),
        ("highway=trunk, motorroad=yes, name=A 7, ref=A 7;A 77", ("A 7 (A 77)", "motorway", False)),
        ("highway=tertiary_link, tunnel=no", (None, "main", False)),
        ("highway=service, name=Hof, tunnel=building_passage", ("Hof", "street", False)),
    ],
)
def test_names_classes_and_tunnels(one_road, text, described):
    road = one_road(text).scenario.edges[0]
    assert (road.name, road.road_class, road.tunnel) == described


def test_every_junction_has_a_name_of_its_own(tmp_path):
    elm = f"{STREET}, name=Elm"
    ways = {"11 21 31": elm, "31 41": f"{elm}, tunnel=yes", "21 22": STREET, "77 78": STREET}
    assert [node.name for node in import_ways(tmp_path, ways).scenario.nodes] == [
        *("Elm", "Elm (2)", "Elm, tunnel portal", "Elm (3)", "Near Elm"),
        *("Unnamed road", "Unnamed road (2)"),
    ]


def test_the_summary_counts_what_is_not_read(tmp_path):
    restrictions = (
        relation("type=restriction, restriction=no_left_turn"),
        relation("type=restriction, restriction:conditional=no_u_turn @ (Mo)", number=2),
        relation("type=restriction, restriction:hgv=no_right_turn", number=3),
    )
    ways = {
        "11 12": f"{MAIN}, access=friends",
        "21 22": f"{MAIN}, hgv:conditional=no @ (22:00-06:00), maxspeed=fast, oneway=maybe",
        "31 32": f"{MAIN}, toll:lanes=yes|no, charge=variable",
        "41 42 43": MAIN,
    }
    found = import_ways(tmp_path, ways, {42: "barrier=toll_booth"}, "".join(restrictions))
    assert sorted(line for line in found.summary if line.startswith("Not read, ")) == [
        "Not read, charges that are not a car's amount for a trip or a distance: 1.",
        "Not read, toll booths with no amount, on roads without a toll: 1.",
        "Not read, turn restrictions: 2.",
        "Not read, ways with a speed limit that gives no figure: 1.",
        "Not read, ways with a toll on some lanes only: 1.",
        "Not read, ways with an unknown access value: 1.",
        "Not read, ways with an unknown oneway value, taken to be two-way: 1.",
    ]


def test_guesses_fill_in_only_what_the_tags_leave_out(tmp_path):
    ways = {"11 21": f"{MAIN}, charge=3 EUR", "12 22": f"{MAIN}, toll=yes", "13 23": STREET}
    found = import_ways(tmp_path, ways, guesses=Guesses(toll_per_km=2, toll_free_from=3))
    assert [drive(found, 11 + n, 21 + n, 2)[2] for n in (0, 1)] == [3, 2]
    assert [drive(found, 11 + n, 21 + n, 3)[2] for n in (0, 1)] == [0, 0]
    assert any("no fee for 1 other toll road" in line for line in found.summary)


@pytest.mark.parametrize(
    ("zone", "kmh"),
    [
        *(("AR:urban", 40), ("AR:urban:primary", 60), ("BE:zone", 30), ("BE-BRU:rural", 70)),
        *(("BE-WAL:rural", 90), ("CZ:urban_motorway", 80), ("FI:rural", 80), ("SE:trunk", 90)),
        *(("ON:rural", 80), ("GB-WLS:nsl_restricted", 32.19), ("RU:living_street", 20)),
    ],
)
def test_zones_that_differ_from_the_usual(one_road, zone, kmh):
    assert drive(one_road(f"{MAIN}, maxspeed={zone}"), 11, 21)[0] == round(60 / kmh, 2)


@pytest.mark.parametrize(
    ("text", "along", "against"),
    [
        ("toll=yes, charge=10.000 IDR", 10_000, 10_000),
        ("toll=yes, charge=1.400 TND", 1.4, 1.4),
        ("toll=yes, charge=50 cents", 0.5, 0.5),
        ("toll=yes, charge=40p", 0.4, 0.4),
        ("toll:forward=yes, charge=7 USD", 7, 0),
    ],
)
def test_charges_in_small_coins_in_thousands_and_in_one_direction(one_road, text, along, against):
    found = one_road(f"{MAIN}, {text}")
    assert (drive(found, 11, 21)[2], drive(found, 21, 11)[2]) == (along, against)


@pytest.mark.parametrize("count", [1, 3])
def test_a_number_in_hov_lanes_counts_the_lanes(one_road, count):
    found = one_road(f"{MAIN}, oneway=yes, lanes=4, hov:lanes={count}")
    assert [drive(found, 11, 21, people)[0] for people in (1, 2)] == [1, 0.7]


@pytest.mark.parametrize(
    ("way", "node", "along", "against"),
    [
        ("lanes=2, lanes:backward=0", "", 1, 0),
        ("lanes=1, lanes:backward=0, lanes:both_ways=1", "", 1, 1),
        ("maxwidth=1.2", "", 0, 0),
        ("", "barrier=height_restrictor, maxheight=1.2", 0, 0),
        ("", "barrier=height_restrictor, maxheight=2.1", 1, 1),
        ("", "motor_vehicle=no", 0, 0),
        ("", "highway=crossing, motor_vehicle=no", 1, 1),
    ],
)
def test_what_else_stops_a_car(tmp_path, way, node, along, against):
    found = import_ways(tmp_path, {"11 12 13": f"{STREET}, {way}", "77 78": STREET}, {12: node})
    assert (who_passes(found, 11, 13), who_passes(found, 13, 11)) == (along, against)
