"""Each method declares the keys that it honours, and refuses any other by name."""

from dataclasses import dataclass, replace
from math import inf
from typing import get_args, get_type_hints

import pytest

import solver
from solver import Driver, Hov, InputError, Request, Scenario
from solver.methods import METHOD_BY_NAME
from solver.model import keys
from solver.model.validation import Item
from solver.solving import METHODS

from ...scenarios import line, road, scenario

DRIVER = Driver("d", "a", "d")


@dataclass(frozen=True, slots=True)
class RequestWithPets(Request):
    pets: int = 0


@pytest.mark.parametrize("run", [solver.solve, solver.compare])
@pytest.mark.parametrize("method", METHODS)
def test_a_new_key_is_refused_until_the_method_declares_it(method, run, monkeypatch):
    monkeypatch.setitem(keys.ITEMS, RequestWithPets, keys.ITEMS[Request])
    inherited = {key for key, kind, name, _ in keys.planning_keys() if name != "pets"}
    old = replace(METHOD_BY_NAME[method], keys=inherited)
    monkeypatch.setitem(METHOD_BY_NAME, method, old)
    unused, used = (line([DRIVER], [RequestWithPets("r", "a", "b", pets=n)]) for n in (0, 2))
    run(unused, method=method, iterations=0)
    message = f'"r": pets is 2; the method {method} cannot honour this key. Remove it$'
    with pytest.raises(InputError, match=message):
        run(used, method=method, iterations=0)
    declared = replace(old, keys=old.keys | {"requestwithpets.pets"})
    monkeypatch.setitem(METHOD_BY_NAME, method, declared)
    run(used, method=method, iterations=0)


def test_a_key_inside_a_road_is_named_with_its_road():
    problem = scenario([road("ab"), road("bc", hov=Hov(2, 5, only=True))])
    use = keys.first_use(problem, apart_from=keys.VERSION_1_KEYS - {"hov.only"})
    assert use == ("hov.only", 'edge "bc": hov.only is true')


def test_the_refusal_names_the_methods_that_would_do():
    problem = line([replace(DRIVER, max_trip_minutes=99)])
    with pytest.raises(InputError, match=r"or use the method search or insertion or tabu or exact"):
        solver.solve(problem, method="paper-ip", seconds=inf)


def test_keys_that_change_no_plan_are_refused_by_no_method():
    edges = [road("ab", road_class="main", tunnel=True, km_typed=True)]
    problem = scenario(edges, [Driver("d", "a", "b", attributes={"Team": "Sales"})])
    assert keys.first_use(problem, apart_from=keys.PAPER_KEYS) is None


def test_the_search_honours_every_key_and_no_method_names_one_that_does_not_exist():
    every = {key for key, *_ in keys.planning_keys()}
    assert METHOD_BY_NAME["search"].keys == every
    assert all(method.keys <= every for method in METHOD_BY_NAME.values())


def test_every_type_of_item_in_a_scenario_is_looked_through():
    def items_in(hint):
        if isinstance(hint, type) and issubclass(hint, Item):
            return {hint}.union(*map(items_in, get_type_hints(hint).values()))
        return set().union(*map(items_in, get_args(hint)))

    # A method takes periods and their conditions whole, by `PERIOD_KEYS`, or not at all.
    whole = {solver.Background, solver.model.Period, solver.model.Conditions}
    assert items_in(Scenario) - whole == set(keys.ITEMS)


@pytest.mark.parametrize("method", ["insertion", "tabu", "paper-ip"])
def test_the_papers_methods_refuse_a_region_by_name(method):
    drivers = [solver.Driver(f"d{number}", "a", "a") for number in range(1001)]
    problem = solver.Scenario(nodes=[solver.Node("a", 0, 0)], drivers=drivers)
    with pytest.raises(
        solver.InputError, match=f"1,001 drivers; the method {method} takes at most"
    ):
        solver.solve(problem, method=method)
