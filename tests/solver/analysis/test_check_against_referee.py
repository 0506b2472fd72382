"""`check` and an independent referee give the same verdict on valid and on damaged plans."""

import json
import runpy
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

import solver
from solver import Hov, InputError, Period, Stranded, Toll
from solver.files.plan_json import plan_text
from solver.files.scenario_json import scenario_text

from ...random_plans import random_plan, with_totals
from ...reference import REFERENCE, needs_reference
from ...scenarios import random_scenario

pytestmark = needs_reference


def change_one(random, owner, key, change):
    items = list(getattr(owner, key))
    number = random.randrange(len(items))
    items[number : number + 1] = filter(None, [change(items[number])])
    return replace(owner, **{key: items})


def damaged_plan(random, problem, plan):
    shift, driver = random.choice([-7, -0.5, 0.5, 7]), random.choice(problem.drivers).id
    change_stop = random.choice(
        [
            lambda stop: replace(stop, time=stop.time + shift),
            lambda stop: replace(stop, leaves=stop.time + shift),
            lambda stop: replace(stop, leaves=None),
            lambda stop: replace(stop, request=stop.driver, driver=stop.request),
            lambda stop: replace(stop, request=None, driver=driver),
            lambda stop: replace(stop, edges=stop.edges[1:]),
            lambda stop: None,
        ]
    )

    def later(route):
        stops = [
            replace(s, time=s.time + shift, leaves=s.leaves and s.leaves + shift)
            for s in route.stops
        ]
        return replace(route, stops=stops)

    def stops(route):
        return change_one(random, route, "stops", change_stop)

    if random.random() < 0.15:
        routes = [route for route in plan.routes if route.driver != driver]
        return replace(plan, routes=routes, stranded=[*plan.stranded, Stranded(driver)])
    return change_one(random, plan, "routes", random.choice([stops, stops, later, lambda _: None]))


def damaged_scenario(random, problem):
    shift, label = random.choice([-6, -1, 1, 6]), random.choice([None, "t0", "t1"])
    key, change = random.choice(
        [
            ("periods", lambda p: Period(p.id, p.from_minute + shift, p.to_minute)),
            ("periods", lambda p: Period(p.id, p.from_minute, p.to_minute + shift)),
            ("edges", lambda e: replace(e, by_period=None)),
            ("edges", lambda e: replace(e, hov=Hov(2, e.minutes, only=True))),
            ("edges", lambda e: replace(e, toll=Toll(3))),
            ("nodes", lambda n: replace(n, through=not n.through)),
            ("drivers", lambda d: replace(d, may_ride=not d.may_ride)),
            ("drivers", lambda d: replace(d, optional=not d.optional)),
            ("drivers", lambda d: replace(d, fixed_cost=3)),
            ("drivers", lambda d: replace(d, round_trip=label)),
            ("drivers", lambda d: replace(d, capacity=d.people + 1)),
            ("drivers", lambda d: replace(d, max_trip_minutes=20 + shift)),
            ("drivers", lambda d: replace(d, people=2)),
            ("requests", lambda r: replace(r, round_trip=label)),
            ("requests", lambda r: replace(r, pickup_minutes=2)),
        ]
    )
    return change_one(random, problem, key, change)


@pytest.mark.parametrize(("periods", "carpools"), [(True, False), (False, True), (True, True)])
def test_the_verdicts_agree(periods, carpools):
    judge, verdicts = runpy.run_path(REFERENCE / "tools" / "referee.py")["judge"], Counter()

    def verdict(problem, plan):
        files = json.loads(scenario_text(problem)), json.loads(plan_text(plan))
        try:
            faults = judge(*files)[1]
        except KeyError as error:
            faults = [f"The referee does not know the id {error}."]
        violations = solver.check(problem, plan)
        assert bool(faults) == bool(violations), (seed, faults, violations)
        return not faults

    for seed in range(30):
        problem = random_scenario(seed, 4, 5, periods=periods, carpools=carpools)
        random, plan = Random(seed), random_plan(problem, seed)
        assert verdict(problem, plan)
        for _ in range(10):
            changed, damaged = problem, plan
            with suppress(InputError, ValueError):
                if random.random() < 0.5:
                    changed = damaged_scenario(random, problem)
                else:
                    damaged = damaged_plan(random, problem, plan)
            # Wrong totals would hide every other rule.
            with suppress(KeyError):
                damaged = with_totals(changed, damaged) if random.random() < 0.85 else damaged
            verdicts[verdict(changed, damaged)] += 1
    assert min(verdicts[True], verdicts[False]) > 60


@pytest.mark.parametrize("kind", ["periods", "carpool"])
def test_the_example_plans_are_valid_for_one_of_the_cases(kind):
    plan = solver.load_plan(REFERENCE / "cases" / f"example-plan-{kind}.json")
    cases = map(solver.load, sorted((REFERENCE / "cases" / kind).glob("*.json")))
    assert any(solver.check(problem, plan) == [] for problem in cases)
