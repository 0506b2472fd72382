"""What a plan removes, who uses its lanes, and who gains."""

from dataclasses import replace

import pytest

import solver
from solver import Driver, Hov, InputError, Request, Toll
from solver.analysis import (
    DriveAloneBaseline,
    RouteSimulator,
    drive_alone_note,
    group_columns,
    group_gains,
    hourly_value,
    lane_use,
    summary,
    trip_changes,
)

from ...random_plans import plan_of
from ...scenarios import line, road, scenario, three_ways


def solved(problem, **options):
    return solver.solve(problem, iterations=20, **options)


def journeys(problem, plan):
    return {route.driver: RouteSimulator(problem).trace(route) for route in plan.routes}


def test_a_party_is_one_car_and_a_taxi_or_a_stranded_driver_removes_nothing():
    drivers = [Driver("Ana", "a", "d", people=2), Driver("late", "a", "d", arrive=1)]
    requests = [Request("pair", "b", "d", people=3), Request("no", "a", "d", max_ride_minutes=1)]
    problem = replace(line(drivers, requests), co2_kg_per_km=0.1)
    found = solver.measure(problem, solved(problem))
    assert (found.cars_removed, found.km_saved, found.co2_kg_saved) == (1, 20, 2)
    assert (found.person_hours, found.person_hours_saved, found.detour_km) == (2, 0, 0)


def test_a_result_leads_with_the_km_that_it_adds():
    problem = line([Driver("Ana", "a", "b")], [Request("Ben", "d", "c")])
    plan = solved(problem)
    found = solver.measure(problem, plan)
    assert (found.km_saved, found.detour_km) == (-30, 40)
    assert summary(DriveAloneBaseline(problem), plan).startswith(
        "Against everyone driving alone, this plan removes 1 car, but adds 30 km of driving and "
        "7.5 kg of CO2."
    )


def unused_toll(fee):
    """The carpool rides free on the short road, which one person leaves if the toll is high."""
    toll = Toll(fee, discounts=[solver.Discount(2, 0)])
    edges = [road("ab", toll=toll), road("ac"), road("cb")]
    return scenario(edges, [Driver("Ana", "a", "b")], [Request("Ben", "a", "b")])


def test_a_toll_that_nobody_pays_moves_no_figure_of_a_what_if():
    before, after = DriveAloneBaseline(unused_toll(1)), DriveAloneBaseline(unused_toll(99))
    plan = solved(before.scenario)
    own, held = after.measure(plan), after.measure(plan, before)
    assert (own.distance_ratio, own.km_saved) == (0.5, 30)
    assert held == before.measure(plan)
    assert drive_alone_note("B", own, held).endswith("without those edits, it saves 10 km.")
    assert drive_alone_note("B", held, held) == ""


def test_each_lane_counts_its_cars_and_people_once():
    lane = Hov(2, 4)
    edges = [replace(road(ends, hov=lane), name="Bay Road (I 5)") for ends in ("ab", "bc")]
    edges += [road(ends, hov=lane) for ends in ("cd", "de")]
    drivers = [Driver("Ana", "a", "c"), Driver("Bo", "a", "c")]
    problem = scenario(edges, drivers, [Request("pair", "a", "c", people=2, driver="Ana")])
    plan = solved(problem)
    uses = lane_use(problem, journeys(problem, plan).values())
    assert [(u.name, u.km, u.cars, u.people, u.person_minutes_saved) for u in uses] == [
        ("I 5", 20, 1, 3, 3 * 12),
        ("c – e", 20, 0, 0, 0),
    ]
    printed = summary(DriveAloneBaseline(problem), plan)
    assert "HOV 2+, I 5 (20 km): 1 car, 3 people" in printed


def test_drivers_gain_too_and_are_grouped_by_any_column():
    problem = three_ways()
    teams = [{"Team": "Sales", "Phone": "1"}, {"Phone": "2"}]
    drivers = [replace(d, attributes=a) for d, a in zip(problem.drivers, teams, strict=True)]
    before, after = (
        journeys(problem, solved(problem, objective=name)) for name in ("distance", "congestion")
    )
    changes = trip_changes((drivers, drivers), before, after, {})
    assert [change.minutes_gained for change in changes] == [
        40,
        0,
    ]  # Bo, alone, keeps the short road.
    assert set(group_columns(changes)) == {"Team", "Phone"}
    groups = group_gains(changes, "Team")
    assert [(g.value, g.mean_gain("driver"), g.mean_gain("request")) for g in groups] == [
        ("(blank)", 0, None),
        ("Sales", 40, None),
    ]


def test_the_default_value_of_time_is_never_read_as_another_currency():
    assert hourly_value(line()) == (20.10, "US$")
    assert hourly_value(replace(line(), currency="£")) is None
    assert hourly_value(replace(line(), currency="£", value_of_time=9)) == (9, "£")


def test_the_factors_are_saved_and_change_no_plan(tmp_path):
    factors = {"currency": "€", "co2_kg_per_km": 0.17, "value_of_time": 12, "days_per_year": 220}
    problem = replace(three_ways(), **factors)
    solver.save(problem, tmp_path / "town.json")
    assert solver.load(tmp_path / "town.json") == problem
    assert solved(problem, method="tabu").routes == solved(three_ways(), method="tabu").routes


@pytest.mark.parametrize(
    ("key", "value"),
    [("currency", "5"), ("co2_kg_per_km", 170), ("value_of_time", -1), ("days_per_year", 400)],
)
def test_a_bad_factor_is_refused_by_name(key, value):
    with pytest.raises(InputError, match=f"{key} is .*{value}.*; it must be"):
        replace(line(), **{key: value})


def test_a_summary_lists_only_the_first_taxis():
    problem = line(requests=[Request(f"r{number}", "a", "b") for number in range(1020)])
    lines = summary(DriveAloneBaseline(problem), plan_of(problem)).splitlines()
    assert len([each for each in lines if each.startswith("By taxi, r")]) == 20
    assert lines[-1].startswith("By taxi: 1,000 more")
