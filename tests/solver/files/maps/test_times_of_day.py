"""Rules for certain hours in OpenStreetMap, GMNS and TNTP files."""

import pytest

import solver
from solver import Hov, InputError, Toll
from solver.cli.main import main
from solver.files.maps import MapOptions, export_map, import_map
from solver.files.maps.osm.conditional import restrictions
from solver.model import COMMUTER_WEIGHTS, is_closure, parse_hours, period_at

from .helpers import folder
from .osm_files import osm_text

ROAD = "highway=primary, maxspeed=60"


def at(found, time, edge=0):
    """The minutes, HOV rule and toll of a road at a time such as 7.5 o'clock."""
    period = period_at(found.scenario.periods, 60 * time)
    return found.scenario.edges[edge].conditions(period and period.id)


def ids(found):
    return [period.id for period in found.scenario.periods]


@pytest.fixture
def osm(tmp_path):
    def osm(ways, **options):
        (tmp_path / "map.osm").write_text(osm_text(ways))
        return import_map(tmp_path / "map.osm", None, MapOptions(**options))

    return osm


@pytest.mark.parametrize(
    ("condition", "weekday", "hours"),
    [
        ("(Mo-Fr 06:00-09:00,15:30-19:00)", 1, ["06:00-09:00", "15:30-19:00"]),
        ("(Mo-Fr 06:00-09:00)", 5, []),
        ("23:00-05:00", 1, ["23:00-05:00"]),
        ("(Mo-Fr 22:00-06:00)", 0, ["22:00-24:00"]),
        ("(Mo-Fr 22:00-06:00)", 5, ["00:00-06:00"]),
        ("(Sa-Mo)", 0, ["00:00-24:00"]),
        ("(Mo-Fr 7:00 - 9:00; We 08:00-10:00; PH off)", 2, ["08:00-10:00"]),
        ("(Mo-Fr 07:00-09:00, We 12:00-13:00)", 2, ["07:00-09:00", "12:00-13:00"]),
        ("(Mo-Fr 07:00-09:00; 16:00-18:00)", 2, ["07:00-09:00", "16:00-18:00"]),
        ("(Mo-Sa 07:00-09:00; Tu off)", 1, []),
        ("Mo-Fr 07:00-09:00; Sa 10:00-12:00", 5, ["10:00-12:00"]),
        ("(Sun,PH 09:00-16:00)", 6, ["09:00-16:00"]),
        ("(SH Mo-Fr 07:00-09:00)", 1, []),
        ("(Mo-Fr AND 07:00-09:00)", 1, ["07:00-09:00"]),
        ("(06:00-22:00 AND weight>7.5)", 1, []),
        *(
            (text, 1, None)
            for text in (
                *("wet", "(Nov-Apr)", "(Sep-Jun Mo-Fr 08:00-09:00)", "(sunset-sunrise)", "()"),
                *("(Su[1])", "(07:00-09:00 AND wet)", "(25:00-26:00)", "(weight<3.5)"),
            )
        ),
    ],
)
def test_a_condition_gives_its_hours_on_the_weekday(condition, weekday, hours):
    ((value, found),) = restrictions(f"no @ {condition}".lower(), weekday)
    assert (value, found if found is None else sorted(each.id for each in found)) == ("no", hours)


def test_overlapping_hours_become_periods_and_only_like_ways_are_joined(osm):
    lane = f"{ROAD}, oneway=yes, hov:lanes:conditional=designated| @ (Mo-Fr 06:00-09:00)"
    ways = {
        "11 21": lane,
        "21 31": lane,
        "31 41": f"{ROAD}, oneway=yes, maxspeed:conditional=30 @ (08:00-10:00); 20 @ (09:00-10:00)",
    }
    found = osm(ways)
    assert ids(found) == ["06:00-08:00", "08:00-09:00", "09:00-10:00"]
    assert [bool(at(found, time)[1]) for time in (5, 7, 8.5, 9.5)] == [False, True, True, False]
    assert [round(at(found, time, 1)[0]) for time in (7, 8.5, 9.5)] == [1, 2, 3]
    assert (len(found.scenario.edges), found.warnings, found.options) == (2, [], {"weekday"})
    assert ids(osm(ways, weekday="sunday")) == ["08:00-09:00", "09:00-10:00"]
    assert osm(ways, weekday="none").scenario.version == 1


def test_a_charge_at_the_peak_is_paid_once_over_its_ways(osm):
    tolled = f"{ROAD}, toll=yes, charge=2 USD, charge:conditional=6 USD @ (07:00-09:00)"
    tolled += ", toll:conditional=no @ (22:00-05:00)"
    found = osm({"11 21": tolled, "21 41": tolled, "21 22": ROAD})
    fees = [sum(at(found, time, n)[2].fee for n in (0, 1)) for time in (8, 12)]
    assert (fees, at(found, 2)[2]) == (pytest.approx([6, 2]), None)


@pytest.mark.parametrize(
    ("tags", "peak", "other"),
    [
        ("motor_vehicle:conditional=no @ (07:00-09:00)", "closed", "open"),
        ("motor_vehicle=no, motor_vehicle:conditional=yes @ (07:00-09:00)", "open", "closed"),
        ("hov=yes, access:conditional=no @ (07:00-09:00)", "hov", "open"),
        ("hov:conditional=designated @ (07:00-09:00)", "hov", "open"),
        ("motorcar=yes, access:conditional=no @ (07:00-09:00)", "open", "open"),
        ("hgv:conditional=no @ (07:00-09:00)", "open", "open"),
    ],
)
def test_access_follows_the_clock(osm, tags, peak, other):
    found = osm({"11 21": f"{ROAD}, {tags}"})
    rules = [at(found, time)[1] for time in (8, 12)]
    states = ["closed" if is_closure(r) else "hov" if r and r.only else "open" for r in rules]
    assert (states, found.warnings) == ([peak, other], [])


def test_a_reversible_road_runs_each_way_in_its_hours(osm):
    hours = "oneway:conditional=yes @ (06:00-10:00); -1 @ (15:00-19:00)"
    found = osm({"11 21": f"{ROAD}, oneway=reversible, {hours}"})
    assert [edge.from_node for edge in found.scenario.edges] == ["11", "21"]
    assert [[not at(found, time, n)[1] for time in (8, 12, 17)] for n in (0, 1)] == [
        [True, False, False],
        [False, False, True],
    ]


@pytest.mark.parametrize(
    "tag",
    [
        "maxspeed:conditional=30 @ wet",
        "maxspeed:conditional=30",
        "maxspeed:conditional=slow @ (07:00-09:00)",
        "access:conditional=no @ (Nov-Apr)",
        "access:conditional=destination @ (07:00-09:00)",
        "access:conditional=friends @ (07:00-09:00)",
    ],
)
def test_a_condition_that_cannot_be_read_is_quoted_and_changes_nothing(osm, tag):
    found = osm({"11 21": f"{ROAD}, {tag}"})
    assert tag.lower() in found.warnings[0]
    assert found.scenario == osm({"11 21": ROAD}).scenario


def test_too_many_hours_are_rounded(osm):
    rule = ROAD + ", maxspeed:conditional=30 @ (07:{0:02}-09:{0:02})"
    found = osm({f"{10 + n} {110 + n}": rule.format(n) for n in range(40)})
    assert len(found.scenario.periods) <= 48
    assert "nearest 5 minutes" in found.warnings[0]
    assert all(at(found, 8.5, n)[0] > at(found, 12, n)[0] for n in range(40))


def test_the_command_keeps_to_version_1_unless_the_file_or_a_flag_needs_more(tmp_path):
    def imported(tags, *flags):
        (tmp_path / "map.osm").write_text(osm_text({"11 21": tags}))
        assert main(["import-map", str(tmp_path / "map.osm"), "-o", str(out), *flags]) == 0
        return solver.load(out)

    out, timed = tmp_path / "out.json", f"{ROAD}, toll:conditional=yes @ (07:00-09:00)"
    assert imported(ROAD).version == imported(timed, "--weekday", "none").version == 1
    assert imported(timed).periods
    assert imported(ROAD, "--commuter-weights").weights == COMMUTER_WEIGHTS


@pytest.fixture
def gmns(tmp_path):
    def gmns(link_tod="", uses="auto", lanes=2, weekday="tuesday", **tables):
        path = folder(
            tmp_path / "net",
            config__csv="long_length,speed\nmile,mph\n",
            node__csv="node_id,x_coord,y_coord\n1,0,0\n2,1,0\n",
            link__csv="link_id,from_node_id,to_node_id,directed,length,free_speed,toll,lanes,"
            f"allowed_uses\n7,1,2,1,1,60,2,{lanes},{uses}\n8,2,1,1,1,60,,2,auto\n",
            link_tod__csv=f"link_id,time_day,timeday_id,free_speed,toll,lanes,allowed_uses\n{link_tod}",
            **tables,
        )
        return import_map(path, None, MapOptions(weekday=weekday))

    return gmns


def test_link_tod_sets_speeds_tolls_and_uses_in_the_networks_units(gmns):
    rows = "7,01111100_0700_0930,,30,5,,hov2\n7,---,night,,0,,\n8,10000010_0800_1000,,20,,,\n"
    sets = "timeday_id,monday,tuesday,wednesday,thursday,Friday,saturday,sunday,holiday,"
    sets += "start_time,end_time\nnight,true,true,true,true,true,true,true,true,22:00,05:00\n"
    found = gmns(rows, time_set_definitions__csv=sets)
    assert ids(found) == ["07:00-09:30", "night"]
    assert at(found, 8) == (2, Hov(2, 2, only=True), Toll(5))
    assert [at(found, time) for time in (12, 2)] == [(1, None, Toll(2)), (1, None, None)]
    sunday = gmns(rows, weekday="sunday", time_set_definitions__csv=sets)
    assert (at(sunday, 9), at(sunday, 9, 1)[0]) == ((1, None, Toll(2)), 3)


def test_lane_tod_gives_a_lane_its_hours(gmns):
    found = gmns(
        lane__csv="lane_id,link_id,allowed_uses\n71,7,auto\n72,7,auto\n",
        lane_tod__csv="lane_id,time_day,allowed_uses\n71,01111100_0600_0900,hov3+\n",
    )
    assert [at(found, time)[1] for time in (7, 12)] == [Hov(3, 0.7), None]


@pytest.mark.parametrize(
    ("link", "cells", "closed"),
    [
        ({}, "0,", [True, False]),
        ({}, ",bus", [True, False]),
        ({"uses": "none"}, ",auto", [False, True]),
        ({"lanes": 0}, "2,", [False, True]),
    ],
)
def test_a_link_may_close_or_open_for_some_hours(gmns, link, cells, closed):
    found = gmns(f"7,11111111_0700_0900,,,,{cells}\n", **link)
    assert [is_closure(at(found, time)[1]) for time in (8, 12)] == closed


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("7,mornings,,30,,,", 'time_day is "mornings"'),
        ("7,,am,30,,,", 'timeday_id is "am"'),
        ("9,11111111_0700_0900,,30,,,", 'link_id is "9"'),
        ("7,11111111_0700_0900,,slow,,,", 'free_speed is "slow"'),
        ("7,11111111_0700_0900,,30,-1,,", "fee is -1"),
    ],
)
def test_a_row_that_cannot_be_read_gets_a_warning(gmns, row, words):
    found = gmns(row)
    assert any(words in warning for warning in found.warnings)
    assert not found.scenario.periods


def test_an_edit_to_our_own_link_tod_wins(gmns, tmp_path):
    export_map(gmns("7,11111111_0700_0900,,30,5,,\n").scenario, tmp_path / "own")
    path = tmp_path / "own" / "link_tod.csv"
    path.write_text(path.read_text().replace("48.28,auto,5.0", "24.14016,hov2,6"))
    assert at(import_map(tmp_path / "own"), 8) == (4, Hov(2, 4, only=True), Toll(6))


def test_a_flow_file_can_be_the_peak(tmp_path):
    net = "<NUMBER OF LINKS> 2\n1 2 100 10 10 1 1 0 0 1;\n2 1 100 10 10 1 1 0 0 1;\n"
    path = folder(tmp_path / "net", a_net__tntp=net)
    options = MapOptions(peak_hours=tuple(parse_hours("AM=7:00-9:00, 16:00-18:00")))
    with pytest.raises(InputError, match="no flow file"):
        import_map(path, None, options)
    folder(path, a_flow__tntp="From To Volume Cost\n1 2 50 0\n2 1 0 0\n")
    found = import_map(path, None, options)
    assert ids(found) == ["AM", "16:00-18:00"]
    assert [at(found, time)[0] for time in (8, 12, 17)] == [15, 10, 15]
    assert found.scenario.edges[1].by_period is None
    assert at(import_map(path), 12)[0] == 15
