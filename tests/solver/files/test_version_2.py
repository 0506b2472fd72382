"""Version 2 of the scenario and the plan: its keys, their rules, and its line with version 1."""

import json
import pickle
from dataclasses import replace

import pytest

import solver
from solver import Conditions, Discount, Hov, InputError, Period, Toll, Weights
from solver.model import next_change, period_at, split_edge

from ...random_plans import random_plan
from ...scenarios import SAMPLES, random_scenario

TEXTS = {kind: (SAMPLES / f"{kind}-v2.json").read_text("utf-8") for kind in ("scenario", "plan")}
LOAD = {"scenario": solver.load, "plan": solver.load_plan}
OLD = solver.load(SAMPLES / "scenario-v1.json")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "town.json"


def saved(content, path):
    solver.save(content, path)
    return json.loads(path.read_bytes())


def test_the_samples_open_whole(path):
    problem, plan = (LOAD[kind](SAMPLES / f"{kind}-v2.json") for kind in TEXTS)
    span = problem.edges[1]
    assert span.conditions("peak") == (8, Hov(3, 7), Toll(9, discounts=[Discount(4, 0)]))
    assert span.conditions("night") == (8, None, None)
    assert solver.check(problem, plan) == []
    assert plan.totals.cost == 0.5 * (21 + 8 + 8 + 18) + 40 + 2 + 0.25 * (21 + 18) + 5
    for kind, content in (("scenario", problem), ("plan", plan)):
        solver.save(content, path)
        assert path.read_text("utf-8") == TEXTS[kind]


@pytest.mark.parametrize("seed", range(8))
def test_random_scenarios_and_plans_survive_saving_and_pickling(path, seed):
    problem = random_scenario(seed, 4, 4, periods=True, carpools=True)
    for kind, content in (("scenario", problem), ("plan", random_plan(problem, seed))):
        assert saved(content, path)["version"] == 2
        assert LOAD[kind](path) == content == pickle.loads(pickle.dumps(content))


MANY = ", ".join(f'{{"id": "p{n}", "from": {n}, "to": {n + 1}}}' for n in range(360, 407))
PEAK = '{"id": "peak", "from": 420, "to": 540}'


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        ("scenario", *case)
        for case in [
            ('"from": 420', '"from": -1', 'period "peak": from is -1; it must be a finite number'),
            ('"from": 420', '"from": "07:00"', 'from is "07:00"; it must be a finite number'),
            ('"from": 1320', '"from": 1440', 'period "night": from is 1440; it must be below 1440'),
            ('"to": 540', '"to": 420', "to is 420; it must be later than from, which is 420"),
            ('"to": 1800', '"to": 360', "after midnight, count on from 1440"),
            ('"to": 540', '"to": 1861', "to is 1861; it must be later than from, which is 420, by"),
            ('"to": 540', '"until": 540', 'period "peak": to is missing; it is required'),
            ('"to": 540', '"to": 1321', 'period "night" begins at 22:00, during period "peak"'),
            ('"to": 1800', '"to": 1861', 'period "peak" begins at 07:00, during period "night"'),
            ('"id": "night"', '"id": "peak"', 'two periods have the id "peak"'),
            ('"id": "night"', '"id": ""', 'periods, item 2: id is ""; it must not be empty'),
            (PEAK, f"{PEAK}, {MANY}", "there are 49 periods; the limit is 48"),
            (PEAK, "7", "periods, item 1 is 7; it must be an object"),
            ('"night": {', '"Night": {', 'edge "span": by_period has "Night"; each of its keys'),
            ('"minutes": 20', '"minutes": -2', 'edge "road": by_period, "peak": minutes is -2'),
            ('"minutes": 20', '"minutes": false', '"peak": minutes is false; it must be a finite'),
            ('"minutes": 12', '"minutes": "x"', 'by_period, "peak": hov: minutes is "x"'),
            ('"hov": false', '"hov": true', "hov is true; it must be an object, in { }, or false"),
            ('"toll": false', '"toll": 0', "toll is 0; it must be an object, in { }, or false"),
            ('"fee": 9', '"fee": -9', 'edge "span": by_period, "peak": toll: fee is -9'),
            ('{"hov": false, "toll": false}', "5", 'by_period, "night" is 5; it must be an object'),
            ('"may_ride": true', '"may_ride": 1', 'driver "Ana": may_ride is 1; it must be true'),
            ('"optional": true', '"optional": "y"', 'driver "van": optional is "y"; it must be'),
            ('"fixed_cost": 80', '"fixed_cost": -1', 'driver "van": fixed_cost is -1; it must'),
            ('"round_trip": "Ana"', '"round_trip": 1', "round_trip is 1; it must be text"),
            ('"round_trip": "visit"', '"round_trip": ""', 'request "Ana": round_trip is ""; it'),
            ('"driver_time": 0.25', '"driver_time": -1', "weights: driver_time is -1; it must"),
        ]
    ]
    + [
        ("plan", *case)
        for case in [
            ('"leaves": 540', '"leaves": "9:00"', 'stops, item 3: leaves is "9:00"; it must be'),
            ('"driver": "Zoë"', '"driver": 7', "stops, item 2: driver is 7; it must be text"),
            ('"driver": "Zoë"', '"driver": "Zoë", "request": "x"', "it must be left out where"),
            ('"cars": 2', '"cars": 1.5', "totals: cars is 1.5; it must be a whole number"),
            ('"driver_minutes": 39', '"driver_minutes": -39', "totals: driver_minutes is -39"),
            ('"version": 2', '"version": 3', "version is 3, which is newer than this program's 2"),
        ]
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_value_is_named_with_its_item_and_rule(path, kind, old, new, message):
    assert old in TEXTS[kind]
    path.write_text(TEXTS[kind].replace(old, new), "utf-8")
    with pytest.raises(InputError) as caught:
        LOAD[kind](path)
    assert message in str(caught.value)


def first_changed(key, **values):
    first, *rest = getattr(OLD, key)
    return replace(OLD, **{key: [replace(first, **values), *rest]})


@pytest.mark.parametrize(
    "problem",
    [
        replace(OLD, periods=[Period("all day", 0, 1440)]),
        replace(OLD, weights=Weights(driver_time=1)),
        first_changed("drivers", may_ride=True),
        first_changed("drivers", optional=True),
        first_changed("drivers", fixed_cost=0.5),
        first_changed("drivers", round_trip="x"),
        first_changed("requests", round_trip="x"),
    ],
)
def test_any_one_key_needs_version_2(path, problem):
    assert (saved(problem, path)["version"], solver.load(path)) == (2, problem)


def test_a_file_that_uses_no_such_key_is_saved_as_version_1(path):
    document = saved(OLD, path)
    drivers = [driver | {"may_ride": False, "fixed_cost": 0} for driver in document["drivers"]]
    path.write_text(json.dumps(document | {"version": 2, "periods": [], "drivers": drivers}))
    problem, plan = solver.load(path), solver.load_plan(SAMPLES / "plan-v1.json")
    assert [each.message.split(";")[0] for each in solver.check(problem, plan)] == [
        "totals.driver_minutes is missing",
        "totals.cars is missing",
    ]
    assert saved(problem, path) == document


def test_in_version_1_the_keys_stay_unknown_and_are_then_set_aside(path):
    text, warnings = TEXTS["scenario"].replace('"version": 2', '"version": 1'), []
    path.write_text(text, "utf-8")
    problem = solver.load(path, on_warning=warnings.append)
    assert (problem.version, problem.periods, problem.edges[0].by_period) == (1, (), None)
    assert len(warnings) == 8
    assert all(each.endswith('has no effect; it needs "version": 2') for each in warnings)
    assert saved(problem, path) == json.loads(text)

    first, *rest = problem.drivers
    problem = replace(problem, drivers=[replace(first, fixed_cost=1), *rest])
    document, again = saved(problem, path), solver.load(path, on_warning=str)
    assert document["periods (version 1)"] == json.loads(text)["periods"]
    assert (document["drivers"][0]["fixed_cost (version 1)"], document["version"]) == (5, 2)
    assert [(each.may_ride, each.fixed_cost) for each in again.drivers[:2]] == [
        (False, 1),
        (False, 0),
    ]
    assert (again.periods, again.weights.driver_time) == ((), 0)
    assert saved(again, path) == document


def test_a_plan_of_version_1_cannot_name_a_driver_who_rides(path):
    path.write_text(TEXTS["plan"].replace('"version": 2', '"version": 1'), "utf-8")
    with pytest.raises(InputError, match='"driver" needs "version": 2'):
        solver.load_plan(path, on_warning=str)


@pytest.mark.parametrize(
    ("time", "period", "change"),
    [(0, "night", 360), (360 - 1e-7, None, 420), (539, "peak", 540), (1440 + 1320, "night", 3240)],
)
def test_periods_repeat_every_day(time, period, change):
    periods = Period("peak", 420, 540), Period("night", 1320, 1800)
    found = period_at(periods, time)
    assert (found and found.id, next_change(periods, time)) == (period, change)


@pytest.mark.parametrize("seed", range(5))
def test_a_split_road_adds_up_to_the_whole_in_every_period(seed):
    def amounts(edge, period):
        minutes, hov, toll = edge.conditions(period)
        fees = [toll.fee, *(each.fee for each in toll.discounts)] if toll else []
        return [minutes, *([hov.minutes] if hov else []), *fees]

    problem = random_scenario(seed, periods=True)
    for edge in problem.edges:
        parts = split_edge(edge, 0.37, 0, "middle", "new")
        for period in (None, *(each.id for each in problem.periods)):
            sums = map(sum, zip(*(amounts(part, period) for part in parts), strict=True))
            assert list(sums) == pytest.approx(amounts(edge, period))


def test_a_program_is_refused_bad_conditions():
    with pytest.raises(InputError, match="hov is true; it must be a Hov"):
        Conditions(hov=True)
    with pytest.raises(InputError, match="it must map the ids of periods to Conditions"):
        replace(OLD.edges[0], by_period={"peak": {"minutes": 5}})
