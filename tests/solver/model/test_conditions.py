"""Edits of a road at some times of day leave every other time as it was."""

import random
from dataclasses import replace

import pytest

from solver import Conditions, Edge, Hov, Period, Toll
from solver.model import day_parts, edit_all_day, edit_during, hours_of, times_of_day

PERIODS = (Period("night", 1320, 1800), Period("am", 420, 540), Period("late", 540, 600))
TIMES = ["am", "late", "night", None]
VALUES = {"minutes": (5, 9), "hov": (None, Hov(2, 4), Hov(3, 4)), "toll": (None, Toll(2))}


def test_the_day_is_cut_at_midnight_and_between_periods():
    assert day_parts(PERIODS) == [
        (0, 360, "night"),
        (360, 420, None),
        (420, 540, "am"),
        (540, 600, "late"),
        (600, 1320, None),
        (1320, 1440, "night"),
    ]
    assert times_of_day(PERIODS) == TIMES
    assert times_of_day([Period("day", 300, 1740)]) == ["day"]


def test_hours_that_adjoin_are_joined():
    assert hours_of(PERIODS, ["am", "late", "night"]) == ["07:00–10:00", "22:00–06:00"]
    assert hours_of(PERIODS, [None, "night"]) == ["10:00–07:00"]


@pytest.mark.parametrize("seed", range(5))
def test_an_edit_holds_at_its_times_and_at_no_other(seed):
    rng, edge = random.Random(seed), Edge("ab", "a", "b", 5, 5)
    expected = {time: {"minutes": 5, "hov": None, "toll": None} for time in TIMES}
    for _ in range(40):
        key = rng.choice(list(VALUES))
        value, times = {key: rng.choice(VALUES[key])}, rng.sample(TIMES, rng.randint(1, 4))

        def change(road, value=value):
            return replace(road, **value)

        is_all_day = len(times) == len(TIMES)
        edge = (
            edit_all_day(edge, change) if is_all_day else edit_during(edge, PERIODS, times, change)
        )
        for time in times:
            expected[time] |= value
        assert [edge.conditions(t) for t in TIMES] == [tuple(expected[t].values()) for t in TIMES]
        assert Conditions() not in (edge.by_period or {}).values()
