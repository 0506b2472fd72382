"""Exports of plans with drivers who ride, cars that stay home, and periods."""

import csv
import json
from dataclasses import replace
from datetime import timedelta

import openpyxl
import pytest

import solver
from solver import Driver, Request, Toll
from solver.cli import main
from solver.files.results import export_carpools, export_plan

from ...random_plans import plan_of, random_plan
from ...scenarios import random_scenario
from ..analysis.test_carpools import ANA, ANA_HOME, BEN, BEN_HOME, SHARED, TOWN
from ..analysis.test_periods import carry, town

# A request has the id of a driver who rides, and each has its own attributes.
STAFF = replace(
    TOWN,
    drivers=[
        *(ANA, replace(BEN, attributes={"Phone": "=1"}), ANA_HOME, BEN_HOME),
        Driver("van", "a", "a", optional=True),
    ],
    requests=[Request("Ben", "d", "a", attributes={"Phone": "other"})],
)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def test_a_schedule_names_drivers_who_ride_and_cars_that_stay_home(tmp_path):
    export_plan(STAFF, plan_of(STAFF, *SHARED), tmp_path / "out.csv")
    _, pickup, dropoff, *_, taxi, van, _ = rows_of(tmp_path / "out.csv")
    assert (pickup["Driver who rides"], pickup["Request"], pickup["Phone"]) == ("Ben", "", "'=1")
    assert float(dropoff["Ride time (min)"]) == 23
    assert (taxi["Request"], taxi["Phone"]) == ("Ben", "other")
    assert (van["Driver"], van["Stop"]) == ("van", "Not needed")


def test_the_carpools_come_out_alone_or_in_the_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solver.save(STAFF, "town.json")
    solver.save(plan_of(STAFF, *SHARED), "plan.json")
    for name, *more in (["all.xlsx"], ["own.xlsx", "--carpools"], ["own.csv", "--carpools"]):
        assert main(["export", "town.json", "plan.json", "-o", name, *more]) == 0
    assert main(["export", "town.json", "plan.json", "-o", "own.geojson", "--carpools"]) == 2
    ana, ben, *_ = rows_of(tmp_path / "own.csv")
    assert [ana[key] for key in ("Role", "Detour (km)", "Pays in tolls")] == ["Drives", "6.0", "2"]
    assert [ben[key] for key in ("Carpool", "Leaves", "Driving saved (km)", "Parking saved")] == [
        *("Ana", "07:13", "23.0", "7.0")
    ]
    whole, own = map(openpyxl.load_workbook, ("all.xlsx", "own.xlsx"))
    assert list(whole["Carpools"].values) == list(own["Carpools"].values)
    assert own["Carpools"]["F3"].value == timedelta(minutes=433)
    assert (own["Carpools"]["T3"].value, own["Carpools"]["T3"].data_type) == ("=1", "s")
    assert dict(whole["Totals"].values)["Cars on the road"] == 2


def test_a_stand_and_a_roads_periods_are_exported(tmp_path):
    problem = town(requests=[Request("r", "a", "b")], toll=Toll(9))
    for name in ("out.csv", "out.geojson"):
        export_plan(problem, plan_of(problem, carry(535, 550, leaves=540)), tmp_path / name)
    assert [row["Stands until"] for row in rows_of(tmp_path / "out.csv")[:3]] == ["", "09:00", ""]
    features = json.loads((tmp_path / "out.geojson").read_bytes())["features"]
    by_kind = {each["properties"]["kind"]: each["properties"] for each in features}
    assert (by_kind["road"].get("toll"), by_kind["road"]["the peak: toll"]) == (None, 9)
    assert (by_kind["pickup"]["leaves"], by_kind["route"]["toll"]) == (540, 0)


@pytest.mark.parametrize("seed", range(6))
def test_every_trip_of_a_random_plan_is_in_its_exports(seed, tmp_path):
    problem = random_scenario(seed, 5, 5, periods=True, carpools=True)
    plan = random_plan(problem, seed)
    for name in ("out.csv", "out.xlsx", "out.geojson"):
        export_plan(problem, plan, tmp_path / name)
    export_carpools(problem, plan, tmp_path / "groups.csv")
    rows = rows_of(tmp_path / "out.csv")
    named = {row.get(key) for row in rows for key in ("Driver", "Driver who rides")} - {"", None}
    assert named == {driver.id for driver in problem.drivers}
    assert {row["Request"] for row in rows} - {""} == {request.id for request in problem.requests}
    riding = [row for row in rows_of(tmp_path / "groups.csv") if row["Role"] == "Rides"]
    assert len(riding) == len([row for row in rows if row["Stop"] == "Pickup"])
