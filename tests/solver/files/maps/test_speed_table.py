"""Tables of speeds or times by road and period."""

from dataclasses import replace

import pytest

import solver
from solver import Conditions, Edge, Hov, InputError, Node, Period, Scenario, Toll
from solver.cli.main import main
from solver.files.maps import SpeedOptions, import_speeds
from solver.model import parse_hours, period_at

MAP = Scenario(
    nodes=[Node("a", 0, 0), Node("b", 1, 0), Node("c", 2, 0)],
    edges=[
        Edge("55-1", "a", "b", 10, 10, name="High Street", shape=((0.2, 1), (0.8, 1))),
        Edge("55-2", "b", "c", 5, 5, name="High Street", one_way=True, hov=Hov(2, 5, only=True)),
    ],
)


@pytest.fixture
def read(tmp_path):
    def read(text, scenario=MAP, periods="", **options):
        (tmp_path / "speeds.csv").write_text(text)
        options = SpeedOptions(periods=tuple(parse_hours(periods)), **options)
        return import_speeds(scenario, tmp_path / "speeds.csv", options)

    return read


def minutes(found, *times, edge=0):
    periods = (period_at(found.scenario.periods, 60 * time) for time in times)
    return [found.scenario.edges[edge].conditions(each and each.id)[0] for each in periods]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("road,period,speed (km/h)\n55-1,07:00-08:00,30\n55-1,08:00-09:00,20", {}),
        ("from,to,start,end,minutes\na,b,7:00,8:00,20\na,b,8:00,9:00,30", {}),
        ("osm_way_id,hour_of_day,speed_kph_mean\n55,7,30\n55,8,20", {}),
        (
            "link_id,time_period,travel_time\n55-1,0700_0800,1200\n55-1,0800_0900,1800",
            {"unit": "seconds"},
        ),
        ("Street,7:00-8:00,8:00-9:00\nhigh street,30,20", {"unit": "km/h"}),
        ("id,07:00,08:00\n55-1,30 km/h,20 km/h", {}),
        ("id,A_MIN,B_MIN\n55-1,20,30", {"periods": "A=7:00-8:00, B=8:00-9:00"}),
        ("id,speed_0700_0900 (kph),speed_0800_0900 (kph)\n55-1,30,20", {}),
    ],
)
def test_long_and_wide_tables_give_the_same_times(read, text, options):
    found = read(text, **options)
    assert (minutes(found, 6, 7.5, 8.5, 9.5), found.warnings) == ([10, 20, 30, 10], [])


def test_a_road_whose_directions_differ_becomes_two(read):
    found = read("from,to,7:00-9:00 (min)\na,b,20\nb,a,12\n")
    along, against, _ = found.scenario.edges
    assert (along.one_way, against.from_node, against.shape) == (True, "b", along.shape[::-1])
    assert minutes(found, 8) + minutes(found, 8, edge=1) == [20, 12]


def test_the_scenarios_own_periods_and_rules_are_kept(read):
    tolled = replace(MAP.edges[0], by_period={"am": Conditions(toll=Toll(3))})
    scenario = replace(MAP, periods=[Period("am", 420, 540)], edges=[tolled, MAP.edges[1]])
    edges = read("name,AM mph\nHigh Street,18.641136", scenario).scenario.edges
    assert edges[0].conditions("am") == (20, None, Toll(3))
    assert edges[1].conditions("am") == (10, Hov(2, 10, only=True), None)


def test_quarter_hours_are_averaged_to_fit(read):
    rows = (f"55-1,{n // 4}:{n % 4 * 15:02},{20 + n % 2 * 10}\n" for n in range(96))
    found = read("road,start,minutes\n" + "".join(rows))
    assert (len(found.scenario.periods), minutes(found, 8)) == (48, [25])
    assert "averaged over 30 minutes" in found.warnings[0]


def test_rows_that_cannot_be_used_are_named(read):
    found = read("road,7:00-9:00 km/h,Night\n55-1,30,50\nx,30,50\n55-2,0,50")
    assert [each.split(": ")[1].split(".")[0] for each in found.warnings] == [
        "row 3",
        "row 4",
        '"Night"',
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("road,7:00-9:00\n55-1,30", "does not say its unit"),
        ("road,period,mph\n55-1,AM,30", 'row 2: period is "AM"'),
        ("road,AM,PM\n55-1,30,40", "no header names one"),
        ("road,hour,mph\nx,7,30", "none of its roads"),
        ("road,hour,mph\n55-1,7,slow", 'row 2: mph is "slow"'),
        ("road,hour,minutes\n55,7,30", "it names 2 roads"),
        ("hour,mph\n7,30", "no column names the road"),
    ],
)
def test_a_table_that_leaves_doubt_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_the_command_takes_the_unit_the_hours_and_the_columns(tmp_path):
    solver.save(MAP, path := tmp_path / "map.json")
    (table := tmp_path / "speeds.csv").write_text("road,period,V85\n55-1,AM,30\n")
    flags = "--unit", "km/h", "--periods", "AM=7:00-9:00", "--column", "V85=speed"
    assert main(["import-speeds", str(path), str(table), "-o", str(path), *flags]) == 0
    assert solver.load(path).edges[0].by_period == {"AM": Conditions(minutes=20)}
