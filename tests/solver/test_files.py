import codecs
import json
import os
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solver
from solver import InputError, InputWarning, Node
from solver.files import disk, save_together

from ..scenarios import SAMPLES, random_scenario

TEXT = (SAMPLES / "scenario-v1.json").read_text(encoding="utf-8")


def written(folder, content):
    path = folder / "town.json"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def refusal(path):
    with pytest.raises(InputError) as caught:
        solver.load(path)
    assert str(caught.value).startswith(f"{path}: ")
    return str(caught.value)


def test_version_1_scenario_opens_whole(tmp_path):
    scenario = solver.load(SAMPLES / "scenario-v1.json")
    assert scenario.edges[2].toll.discounts[1] == solver.Discount(4, 1.5)
    assert scenario.requests[0].pickup == (1435, 1445)
    solver.save(scenario, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text(encoding="utf-8") == TEXT


def test_version_1_plan_opens_whole(tmp_path):
    plan = solver.load_plan(SAMPLES / "plan-v1.json")
    assert solver.check(solver.load(SAMPLES / "scenario-v1.json"), plan) == []
    assert plan.totals.cost == 2 * 6 + 0.5 * 16 + 3 * 1.5 + 500
    solver.save(plan, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == (SAMPLES / "plan-v1.json").read_bytes()


@pytest.mark.parametrize("seed", range(15))
def test_scenarios_survive_saving_and_pickling(tmp_path, seed):
    scenario = random_scenario(seed)
    solver.save(scenario, tmp_path / "s.json")
    assert solver.load(tmp_path / "s.json") == scenario == pickle.loads(pickle.dumps(scenario))


@pytest.mark.parametrize(
    "content",
    [codecs.BOM_UTF8 + TEXT.encode(), TEXT.encode("utf-16"), TEXT.replace("\n", "\r\n")],
    ids=["mark", "utf-16", "crlf"],
)
def test_windows_spellings_read_the_same(tmp_path, content):
    assert solver.load(written(tmp_path, content)) == solver.load(SAMPLES / "scenario-v1.json")


def test_null_means_absent(tmp_path):
    text = TEXT.replace('"depart": 1400', '"depart": null').replace('"taxi": 500', '"taxi": null')
    scenario = solver.load(written(tmp_path, text))
    assert (scenario.drivers[0].depart, scenario.weights.taxi) == (0, 10_000)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"km": 7', '"km": -7', 'edge "street": km is -7; it must be a finite number from 0 to'),
        ('"km": 7', '"km": 1e999', 'edge "street": km is Infinity'),
        ('"km": 7', '"km": NaN', 'edge "street": km is NaN'),
        ('"km": 7', '"km": 1000000001', "to 1,000,000,000"),
        ('"km": 7', '"km": "7"', 'km is "7"; it must be a finite number'),
        ('"km": 7', '"km": true', "km is true"),
        ('"km": 7', '"km": 7, "km": 8', 'id "street" has the key "km" twice'),
        ('"km": 7', '"kms": 7', 'km is missing; it is required (is "kms" a misspelling'),
        ('"km": 7', '"km": ' + "9" * 400, 'edge "street": km is 999'),
        ('"km": 7', '"km": ' + "9" * 5000, "thousands of digits"),
        ('"from": "007"', '"from": "7"', 'edge "street": from is "7"; it must be the id of a node'),
        ('"origin": "isle"', '"origin": "x"', 'driver "lost": origin is "x"'),
        ('"id": "free"', '"id": "street"', '2 edges have the id "street"'),
        ('"id": "free"', '"id": 5', "edges, item 2: id is 5; it must be text"),
        ("[1435, 1445]", "[1445, 1435]", 'request "=1+1": pickup is [1445, 1435]; it must not end'),
        ("[1435, 1445]", "[1435, 10081]", "from 0 to 10,080"),
        ("[1435, 1445]", '"07:30"', 'pickup is "07:30"; it must be [earliest, latest]'),
        ('"arrive": 1500', '"arrive": 5', "arrive is 5; it must not be before depart"),
        ('"capacity": 5', '"capacity": 1', "capacity is 1; it must hold the 2 people"),
        ('"capacity": 5', '"capacity": 10001', "whole number from 1 to 10,000"),
        ('"capacity": 5', '"capacity": 4.5', "capacity is 4.5; it must be a whole number"),
        ('"driver": "Zoë"', '"driver": "Zoe"', 'driver is "Zoe"; it must be the id of a driver'),
        ('"minutes": 6', '"minutes": -1', 'edge "express": hov: minutes is -1'),
        ('"fee": 1.5', '"fee": -1', 'edge "express": toll: discounts, item 2: fee is -1'),
        ('"only": true', '"only": "yes"', 'only is "yes"; it must be true or false'),
        ('"taxi": 500', '"taxi": -1', "weights: taxi is -1"),
        ('"y": 50.7', '"y": 95', 'node "isle": y is 95; it must be a latitude'),
        ("[[4.35, 50.81]]", "[[4.35]]", "shape is [[4.35]]"),
        ('"lonlat"', '"utm"', 'coordinates is "utm"; it must be "plane" or "lonlat"'),
        ('"version": 1', '"version": 3', "version is 3, which is newer than this program's 2"),
        ('"version": 1', '"version": "1"', 'version is "1"; it must be 1'),
        ("ridesharing-scenario", "ridesharing-plan", 'format is "ridesharing-plan"'),
        ('"requests"', '"Requests"', 'requests is missing; it is required (is "Requests"'),
        ('"km": 7', '"km": 7, "x": [NaN]', '"x" holds NaN'),
        ('"km": 7', '"km": 7, "x": ' + "[" * 99 + "]" * 99, "nested too deeply"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_value_is_named_with_its_item_and_rule(tmp_path, old, new, message):
    assert old in TEXT
    assert message in refusal(written(tmp_path, TEXT.replace(old, new)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        (TEXT[:500], "cut off"),
        ("[" * 100_000, "nested too deeply"),
        ("[1]", "it must hold an object"),
        ("id,x,y\n", "line 1, column 1: this is not valid JSON"),
        (TEXT.encode("cp1252"), "line 4: byte 0xEB is not valid UTF-8"),
    ],
    ids=range(6),
)
def test_a_broken_file_is_explained(tmp_path, content, message):
    assert message in refusal(written(tmp_path, content))


def test_a_missing_file_is_explained(tmp_path):
    assert "cannot be read" in refusal(tmp_path / "nothing.json")


@pytest.mark.parametrize(("key", "limit"), solver.model.MOST_ITEMS.items())
def test_too_many_items_are_refused_before_any_is_read(tmp_path, key, limit):
    text = json.dumps(json.loads(TEXT) | {key: [0] * (limit + 1)})
    assert f"{limit + 1:,} {key}; the limit is {limit:,}" in refusal(written(tmp_path, text))


def test_a_huge_file_is_refused(tmp_path):
    path = written(tmp_path, "")
    os.truncate(path, disk.MOST_BYTES + 1)
    assert "200,000,001 bytes; the limit is 200 MB" in refusal(path)


def places(value):
    keys = (
        range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ()
    )
    for key in keys:
        yield value, key
        yield from places(value[key])


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=4,
)


@pytest.mark.parametrize(
    "name", ["scenario-v1.json", "plan-v1.json", "scenario-v2.json", "plan-v2.json"]
)
@given(place=st.integers(0, 999), junk=JUNK)
def test_any_junk_is_either_refused_or_read_and_kept(tmp_path_factory, name, place, junk):
    folder = tmp_path_factory.getbasetemp()
    document = json.loads((SAMPLES / name).read_bytes())
    spots = list(places(document))
    holder, key = spots[place % len(spots)]
    holder[key] = junk
    load = solver.load_plan if "plan" in name else solver.load
    try:
        content = load(written(folder, json.dumps(document)), on_warning=str)
    except InputError:
        return
    solver.save(content, folder / "again.json")
    assert load(folder / "again.json", on_warning=str) == content


def test_unknown_keys_are_named_once_and_survive(tmp_path):
    path = written(tmp_path, TEXT.replace('"km": 9', '"km": 9, "oneway": {"a": [1]}'))
    with pytest.warns(InputWarning) as caught:
        scenario = solver.load(path)
    assert [str(warning.message) for warning in caught] == [
        f'{path}: edge "free": unknown key "oneway" (here and on 1 more) has no effect; '
        'the nearest known key is "one_way"'
    ]
    solver.save(scenario, path)
    assert json.loads(path.read_bytes())["edges"][2]["oneway"] == {"a": [1]}


def test_odd_but_valid_values_are_saved(tmp_path):
    scenario = solver.Scenario(name="half \ud83d", nodes=[Node("a", np.int64(1), np.float32(2))])
    solver.save(scenario, tmp_path / "s.json")
    assert solver.load(tmp_path / "s.json") == scenario


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = written(tmp_path, TEXT)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match=r"town\.json: cannot be written: No space left"):
        solver.save(solver.Scenario(), path)
    assert path.read_text(encoding="utf-8") == TEXT
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX links and modes")
def test_saving_keeps_links_and_permissions(tmp_path):
    path, link = written(tmp_path, TEXT), tmp_path / "link.json"
    path.chmod(0o640)
    link.symlink_to(path)
    solver.save(replace(solver.load(link), name="new"), link)
    assert link.is_symlink()
    assert (solver.load(path).name, path.stat().st_mode & 0o777) == ("new", 0o640)


def test_files_saved_together_stay_a_pair_when_the_disk_fills(tmp_path, monkeypatch):
    paths, synced = [written(tmp_path, TEXT), tmp_path / "second.json"], []

    def room_for_one(file):
        if synced:
            raise OSError(28, "No space left on device")
        synced.append(file)

    monkeypatch.setattr(os, "fsync", room_for_one)
    with pytest.raises(InputError, match=r"second\.json: cannot be written: No space left"):
        save_together(dict.fromkeys(paths, solver.Scenario()))
    assert paths[0].read_text(encoding="utf-8") == TEXT
    assert list(tmp_path.iterdir()) == paths[:1]
