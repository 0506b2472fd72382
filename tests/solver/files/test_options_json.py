"""The list of options reads back whole, and a bad one is refused by name."""

import json
from pathlib import Path

import pytest

from solver import Driver, Hov, InputError, Period, Scenario, Weights
from solver.files import load_options, save_together
from solver.model import ItemEdit, Option, OptionList, item_edits

from ...scenarios import random_scenario

SAMPLES = Path(__file__).parents[2] / "samples"
ROAD = {"id": "ab", "from": "a", "to": "b", "km": 1, "minutes": 1}


def test_every_kind_of_edit_reads_back(tmp_path):
    base, path = random_scenario(0), tmp_path / "options.json"
    options = [Option(f"Zoë's <{n}>", item_edits(base, random_scenario(n))) for n in range(8)]
    assert len({edit.kind for option in options for edit in option.edits}) == 5
    listed = OptionList(tuple(options), options[2].name)
    save_together({path: listed})
    assert load_options(path) == listed


def one(**edit):
    return {"options": [{"name": "A", "edits": [edit]}]}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({}, "options is null; it must be a list of objects"),
        ({"options": [], "editting": "A"}, 'has the key "editting"'),
        ({"options": [], "editing": "A"}, "must be the name of an option"),
        ({"options": [{"name": 3, "edits": []}]}, "the name is 3"),
        ({"options": [{"name": "A", "edits": []}] * 2}, 'the name "A" is in use'),
        (one(kind=["edge"]), "options, item 1: edits, item 1: kind is"),
        (one(kind="edge"), "one of them is required"),
        (one(kind="settings", after={}), "must have before and after"),
        (one(kind="edge", after=ROAD | {"km": -1}), 'edge "ab": km is -1'),
        (one(kind="edge", before=ROAD, after=ROAD | {"id": "x"}), "they must be the same"),
    ],
)
def test_a_bad_list_is_refused(tmp_path, content, words):
    path = tmp_path / "options.json"
    path.write_text(json.dumps({"format": "ridesharing-options", "version": 1, **content}))
    with pytest.raises(InputError) as caught:
        load_options(path)
    assert words in str(caught.value)
    assert str(path) in str(caught.value)


def test_the_sample_of_version_2_reads_and_is_written_the_same(tmp_path):
    listed = load_options(SAMPLES / "options-v2.json")
    (lane,), (hours,) = (option.edits for option in listed.options)
    assert lane.after.conditions("peak")[1] == Hov(3, 4)
    assert hours.after.periods == (Period("peak", 420, 600),)
    save_together({tmp_path / "again.json": listed})
    assert (tmp_path / "again.json").read_text() == (SAMPLES / "options-v2.json").read_text()


def test_version_1_stays_so_and_a_later_key_in_it_has_no_effect(tmp_path):
    path, road = tmp_path / "options.json", ROAD | {"by_period": {"peak": {"minutes": 9}}}
    content = {"format": "ridesharing-options", "version": 1, **one(kind="edge", after=road)}
    path.write_text(json.dumps(content))
    listed = load_options(path)
    assert listed.options[0].edits[0].after.by_period is None
    save_together({path: listed})
    assert json.loads(path.read_text()) == content


@pytest.mark.parametrize(
    "edit",
    [
        ItemEdit(Scenario(), Scenario(weights=Weights(driver_time=1))),
        ItemEdit(Driver("Ana", "a", "b", may_ride=True), None),
    ],
)
def test_a_key_of_carpools_needs_version_2(tmp_path, edit):
    path, listed = tmp_path / "options.json", OptionList((Option("A", (edit,)),))
    save_together({path: listed})
    assert (json.loads(path.read_text())["version"], load_options(path)) == (2, listed)
