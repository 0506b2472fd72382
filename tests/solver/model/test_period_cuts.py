from random import Random

import pytest

from solver import Conditions, Edge, InputError, Node, Period, Scenario
from solver.model import (
    check_periods,
    cut_periods,
    hours_between,
    parse_hours,
    period_at,
    with_hours,
)


def test_overlapping_hours_are_cut_and_whole_ones_keep_their_names():
    hours = parse_hours("6:00-9:00, 7:00-10:00, Night=22:00-5:00, 4-6 pm")
    assert [(p.id, p.from_minute, p.to_minute) for p in cut_periods(hours)] == [
        ("06:00-07:00", 360, 420),
        ("07:00-09:00", 420, 540),
        ("09:00-10:00", 540, 600),
        ("16:00-18:00", 960, 1080),
        ("Night", 1320, 1740),
    ]


def test_any_hours_are_made_of_whole_periods():
    random = Random(0)
    for _ in range(100):
        hours = [hours_between(*(60 * random.randrange(24) for _ in "ab")) for _ in range(3)]
        check_periods(periods := cut_periods(hours))
        for time in range(30, 1440, 60):
            piece = period_at(periods, time)
            for each in hours:
                assert each.includes(time) == bool(piece and each.includes(piece.from_minute))


def test_new_hours_leave_every_road_as_it_was():
    edge = Edge("e", "a", "a", 1, 1, by_period={"am": Conditions(minutes=2)})
    old = Scenario(periods=[Period("am", 420, 540)], nodes=[Node("a", 0, 0)], edges=[edge])
    new = with_hours(old, parse_hours("8:00-10:00"))
    assert [new.edges[0].conditions(period.id)[0] for period in new.periods] == [2, 2, 1]
    with pytest.raises(InputError, match="the limit is 48"):
        with_hours(old, [hours_between(n, n + 1) for n in range(50)])
