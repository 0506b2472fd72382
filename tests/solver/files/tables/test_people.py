"""Staff lists, and the carpool keys in tables of drivers and requests."""

from dataclasses import replace

import pytest

import solver
from solver import Conditions, Driver, Edge, InputError, Node, Period, Scenario, Weights
from solver.cli.main import main
from solver.files.tables import Places, TableError, kind_of_table, match_columns, read_trip_table
from solver.model import COMMUTER_WEIGHTS, role_of

from .helpers import text_of, trip_table, warned

MAP = Scenario(
    nodes=[Node("Hill", 0, 0), Node("Dale", 1, 0), Node("Plant", 2, 0)],
    edges=[Edge("a", "Hill", "Dale", 10, 10), Edge("b", "Dale", "Plant", 20, 20.5)],
)
FOR_ALL = {"workplace": "Plant", "work_start": 540}


@pytest.fixture
def staff(read):
    def staff(*rows, scenario=MAP, **options):
        rows = [{"Name": f"P{n}", "Home": "Hill"} | row for n, row in enumerate(rows)]
        text = text_of([list(rows[0]), *(row.values() for row in rows)])
        return read(text, "people", scenario, **FOR_ALL | options)

    return staff


def trips(imported):
    return [*imported.scenario.drivers, *imported.scenario.requests]


def test_each_person_gets_linked_trips_with_hours_from_their_own_drive(read):
    scenario = read(
        "Employee,Home,Office,Shift start,Shift end,Role,Seats (incl. driver),Max detour\n"
        "Ana,Hill,Plant,8:00,16:30,either,5,10\nBen,Dale,Plant,9:00,,rides,,\n",
        "people",
        MAP,
        parking_cost=6,
    ).scenario
    out, home = scenario.drivers
    assert (out.id, out.origin, out.hours, out.max_trip_minutes) == ("Ana", "Hill", (434, 480), 41)
    assert (home.id, home.origin, home.hours) == ("Ana (home)", "Plant", (990, 1036))
    assert [(d.round_trip, d.may_ride, d.capacity, d.fixed_cost) for d in (out, home)] == [
        ("Ana", True, 5, 6),
        ("Ana", True, 5, 0),
    ]
    (ben,) = scenario.requests
    assert (ben.dropoff, ben.max_ride_minutes, ben.round_trip) == ((499, 540), 36, None)
    assert scenario.weights == COMMUTER_WEIGHTS


def test_the_drive_is_timed_at_its_own_hour(staff):
    slow = replace(MAP.edges[1], by_period={"am": Conditions(minutes=50)})
    scenario = replace(MAP, periods=[Period("am", 420, 520)], edges=[MAP.edges[0], slow])
    imported = staff({"Start": "9:00"}, {"Start": "11:00"}, scenario=scenario)
    assert [trip.max_trip_minutes for trip in trips(imported)] == [75, 46]


def test_weights_that_were_chosen_are_kept(staff):
    imported = staff({}, scenario=replace(MAP, weights=Weights(toll=2)))
    assert imported.scenario.weights == Weights(toll=2)
    assert warned(imported, "drivers' time is free")


def test_ids_and_labels_stay_apart_from_those_of_earlier_trips(staff):
    first = staff({"Name": "Al (home)"}, {"Name": "Al"}, work_end=1020)
    assert len({trip.id for trip in trips(first)}) == 4
    with pytest.raises(TableError, match="already in the scenario"):
        staff({"Name": "Al", "Role": "rides"}, scenario=first.scenario)
    again = staff({"Name": "Al", "Role": "rides"}, scenario=first.scenario, replacing=True)
    assert [trip.id for trip in trips(again)] == ["Al"]


@pytest.mark.parametrize(
    ("cells", "role"),
    [
        *(({"Role": text}, "drives") for text in ("Driver", "drive only", "I can offer a ride")),
        *(({"Role": text}, "rides") for text in ("Passenger", "Ride only", "no car", "rides")),
        *(
            ({"Carpool preference": text}, "either")
            for text in (
                *("Either", "Both", "Drive or ride", "Driver/Passenger", "Share driving"),
                *("Take turns", "Prefer to ride but can drive", "Driver and passenger"),
            )
        ),
        ({"Role": "I drive, and won't ride"}, "drives"),
        ({"Driver?": "Yes"}, "drives"),
        ({"Has a car?": "Yes"}, "either"),
        ({"Has a car?": "No"}, "rides"),
        ({"Willing to drive?": "Y"}, "either"),
        ({"Can drive": "yes", "Can ride": "no"}, "drives"),
        ({"Can drive": "yes", "Can ride": "yes"}, "either"),
        ({"Can drive": "no", "Can ride": "yes"}, "rides"),
        ({"Seats": "0"}, "rides"),
        ({"Role": "Nurse"}, "either"),
    ],
)
def test_roles_are_read_in_peoples_own_words(staff, cells, role):
    assert role_of(trips(staff(cells))[0]) == role


@pytest.mark.parametrize(
    ("cells", "start", "end"),
    [
        ({"Work hours": "8:30-17:00"}, 510, 1020),
        ({"Shift": "9am - 5pm"}, 540, 1020),
        ({"Hours": "9:00-5:00"}, 540, 1020),
        ({"Start time": "9:00", "End time": "5:30"}, 540, 1050),
        ({"Start": "3:00", "Finish": "11:00 PM"}, 900, 1380),
        ({"Start of work": "22:00", "End of work": "06:00"}, 1320, 1800),
        ({"Start of work": "00:15", "End of work": "08:00"}, 1455, 1920),
        ({"Time in": "0700", "Time out": "1900"}, 420, 1140),
        ({"Arrival time": "7:45 AM", "Departure time": "4:15 PM"}, 465, 975),
        ({"Arrive at work": "8:00", "Leave work": "17:00"}, 480, 1020),
        ({"What time do you start work?": "8:00", "Return time": "17:00"}, 480, 1020),
        ({"Start date": "2019-03-04", "Work starts": "8:00", "Work ends": "16:00"}, 480, 960),
    ],
)
def test_working_hours_are_read_in_their_usual_forms(staff, cells, start, end):
    out, home = trips(staff(cells))
    assert (out.arrive, home.depart) == (start, end)


def test_a_time_of_leaving_home_is_kept(staff):
    assert trips(staff({"Leave home": "7:30"}))[0].hours == (450, 540)
    assert trips(staff({"Leave home": "7:30"}, work_start=None))[0].hours == (450, 501)


@pytest.mark.parametrize(
    ("cells", "limit"),
    [
        ({"Longest detour": "5"}, 36),
        ({"How many minutes out of your way would you go?": "20"}, 51),
        ({"Detour": "50%"}, 46),
        ({"Max detour (%)": "100"}, 61),
        ({"Max detour": "no limit"}, None),
        ({"Max detour (km)": "2"}, 46),  # kept as text, so the usual 15 minutes hold
    ],
)
def test_the_longest_detour_limits_the_trip(staff, cells, limit):
    assert trips(staff(cells))[0].max_trip_minutes == limit


@pytest.mark.parametrize(
    ("cells", "options", "words", "option"),
    [
        ({}, {"workplace": None}, "no column gives the workplace", "workplace"),
        ({}, {"work_start": None}, "no column gives the start of work", "work_start"),
        ({}, {"workplace": "Mill"}, 'no place on the map is called "Mill"', "workplace"),
        ({"Work start": "17:00", "Work end": "16:00"}, {}, "would last 23 hours", "columns"),
        ({"Max detour": "far"}, {}, "not a length of time", "columns"),
    ],
)
def test_a_refusal_names_what_would_settle_it(staff, cells, options, words, option):
    with pytest.raises(TableError, match=words) as error:
        staff(cells, **options)
    assert option in error.value.options


def test_an_unknown_role_is_refused(staff):
    with pytest.raises(InputError, match='"bus" is not a role'):
        staff({"Role": "driver"}, {"Role": "rider"}, {"Role": "bus"})


@pytest.mark.parametrize(
    ("headers", "cells", "keys"),
    [
        ("Emp ID,Name,Lat,Lon", "7,Al,50.1,4.2", [None, "name", "home latitude", "home longitude"]),
        (
            "home_lat,home_lng,work_lat,work_lng",
            "50.1,4.2,50.2,4.3",
            ["home latitude", "home longitude", "work latitude", "work longitude"],
        ),
        (
            "Staff,Work site,Work phone,Parking cost",
            "Al,Plant,555,4",
            ["name", "work", None, "fixed cost"],
        ),
    ],
)
def test_columns_are_matched(tmp_path, headers, cells, keys):
    (path := tmp_path / "staff.csv").write_text(f"{headers}\n{cells}\n")
    table = read_trip_table(path, "people", Places(MAP))
    assert [column.key for column in match_columns("people", table, Places(MAP), {})] == keys


@pytest.mark.parametrize(
    ("headers", "kind"),
    [
        ("Name,Home,Work start,Role", "people"),
        ("Employee,Home address,Work address", "people"),
        ("Name,Home,Work,Pickup time", "requests"),
        ("Name,From,To,Depart,Capacity", "drivers"),
    ],
)
def test_a_staff_list_is_known_by_its_headers(tmp_path, headers, kind):
    (path := tmp_path / "table.csv").write_text(f"{headers}\n")
    assert kind_of_table(read_trip_table(path, None, Places(MAP))) == kind


def test_the_command_takes_the_workplace_and_hours_once_for_all(tmp_path, capsys):
    solver.save(MAP, path := tmp_path / "map.json")
    (table := tmp_path / "staff.csv").write_text("Name,Lives at\nAl,Hill\n")
    command = ["import-people", str(path), str(table), "--match", "Lives at=home", "-o", str(path)]
    assert main(command) == 2
    assert "--workplace" in capsys.readouterr().err
    assert main([*command, "--workplace", "Plant", "--work-start", "8", "--work-end", "5pm"]) == 0
    assert [d.hours for d in solver.load(path).drivers] == [(429, 480), (1020, 1071)]


def test_a_drivers_table_has_the_carpool_keys(one_driver):
    driver = one_driver({"May ride": "yes", "Optional": "x", "Fixed cost": "$7", "Round trip": "A"})
    assert (driver.may_ride, driver.optional, driver.fixed_cost) == (True, True, 7)
    assert driver.round_trip == "A"
    assert one_driver({"Role": "either"}).may_ride
    assert not one_driver({"Role": "driver"}).may_ride


def test_the_windows_own_table_of_drivers_is_read_as_it_was(read):
    found = read(
        "Name\tRole\tFrom\tTo\tLeaves from\tMax trip (min)\tFixed cost\tOptional\tRound trip\n"
        "Al\teither\tHill\tPlant\t07:00\t50\t4\t\tAl\nVan\tdrives\tDale\tPlant\t07:00\t\t\tyes\t\n",
        "drivers",
        replace(MAP, weights=COMMUTER_WEIGHTS),
    )
    al = {"may_ride": True, "max_trip_minutes": 50, "fixed_cost": 4, "round_trip": "Al"}
    assert found.scenario.drivers == (
        Driver("Al", "Hill", "Plant", depart=420, **al),
        Driver("Van", "Dale", "Plant", depart=420, optional=True),
    )


def test_drivers_get_the_usual_limit_on_detours_only_where_their_time_counts(read):
    text, maps = "From,To\nHill,Plant\nHill,Hill\n", (MAP, replace(MAP, weights=COMMUTER_WEIGHTS))
    drivers = [read(text, "drivers", each).scenario.drivers for each in maps]
    assert [[d.max_trip_minutes for d in each] for each in drivers] == [[None, None], [46, None]]


STREETS = Scenario(
    nodes=[Node(name, x, 0) for x, name in enumerate(["Plant", "1", "2", "3", "4"])],
    edges=[
        Edge("a", "Plant", "1", 1, 1, name="Oldham Street"),
        Edge("b", "1", "2", 1, 1, name="East Lombard Street (US 40)"),
        Edge("c", "2", "3", 1, 1, name="North Mount Avenue"),
        Edge("d", "3", "4", 1, 1, name="West Lombard Street"),
    ],
)


@pytest.mark.parametrize(
    ("header", "cell", "node"),
    [
        ("Nearest corner to home", "E Lombard St & Oldham St.", "1"),
        ("Cross streets", "oldham and lombard", "1"),
        ("Nearest intersection", "Mt Ave at W Lombard", "3"),
    ],
)
def test_a_home_may_be_a_street_corner(read, header, cell, node):
    found = read(f"Name,{header}\nAl,{cell}\n", "people", STREETS, **FOR_ALL)
    assert found.scenario.drivers[0].origin == node


@pytest.mark.parametrize(
    ("cell", "words"),
    [("Lombard & Mount", "2 corners could be"), ("W Lombard & Oldham", "no place")],
)
def test_a_corner_that_is_not_certain_is_refused(staff, cell, words):
    with pytest.raises(TableError, match=words):
        staff({"Home": cell}, scenario=STREETS)


@pytest.mark.parametrize("cell", ["Yes", "RT", "one way", "12.5"])
def test_a_column_that_only_says_whether_a_trip_returns_links_nothing(read, cell):
    imported = read(trip_table({"Round trip": cell}, {"Round trip": cell}))
    assert [request.round_trip for request in imported.scenario.requests] == [None, None]
