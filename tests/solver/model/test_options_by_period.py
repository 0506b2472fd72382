"""An option's edits of periods, and of roads in them, follow a base that changes."""

from dataclasses import replace

from solver import Conditions, Edge, Hov, Node, Period, Scenario, Toll
from solver.model import apply_edits, item_edits

AM, PM = Period("am", 420, 540), Period("pm", 960, 1080)
SLOW, LANE = Conditions(minutes=9), Hov(3, 4)


def town(periods=(AM, PM), **by_period):
    roads = [Edge(name, "a", "b", 5, 5, by_period=by_period.get(name)) for name in ("old", "new")]
    return Scenario(periods=periods, nodes=(Node("a", 0, 0), Node("b", 5, 0)), edges=roads)


BASE = town(old={"am": SLOW})


def carried(option, later_base):
    assert apply_edits(BASE, item_edits(BASE, option)) == (option, 0)
    return apply_edits(later_base, item_edits(BASE, option))


def test_each_value_in_each_period_is_an_edit_of_its_own():
    option = town(old={"am": replace(SLOW, hov=LANE)})
    later = town(old={"am": Conditions(minutes=12), "pm": Conditions(toll=Toll(2))})
    both = town(old={"am": Conditions(minutes=12, hov=LANE), "pm": Conditions(toll=Toll(2))})
    assert carried(option, later) == (both, 0)


def test_each_period_is_an_edit_of_its_own():
    longer, night = replace(AM, to_minute=600), Period("night", 1320, 1700)
    option, later = replace(BASE, periods=(longer, PM)), replace(BASE, periods=(AM, PM, night))
    assert carried(option, later) == (replace(BASE, periods=(longer, PM, night)), 0)


def test_the_bases_later_values_follow_a_period_that_the_option_renames_or_removes():
    later, renamed = town(old={"am": Conditions(minutes=12)}, new={"am": SLOW}), replace(AM, id="x")
    expected = town((renamed, PM), old={"x": Conditions(minutes=12)}, new={"x": SLOW})
    assert carried(town((renamed, PM), old={"x": SLOW}), later) == (expected, 0)
    assert carried(town((PM,)), later) == (town((PM,)), 0)


def test_an_edit_in_a_period_that_has_gone_is_counted_and_the_others_are_made():
    option = town(old={"am": replace(SLOW, hov=LANE)}, new={"pm": SLOW})
    assert carried(option, town((PM,))) == (town((PM,), new={"pm": SLOW}), 1)


def test_periods_that_would_overlap_are_left_as_in_the_base():
    option = town((replace(AM, to_minute=600), PM), old={"am": SLOW}, new={"pm": SLOW})
    periods = (AM, PM, Period("late", 540, 660))
    expected = town(periods, old={"am": SLOW}, new={"pm": SLOW})
    assert carried(option, town(periods, old={"am": SLOW})) == (expected, 1)


def test_the_version_that_a_file_claims_is_no_edit():
    claimed, option = replace(town(()), claims_version_2=True), town((), old=None)
    assert item_edits(claimed, option) == ()
    (edit,) = item_edits(claimed, replace(option, periods=(AM,)))
    assert apply_edits(claimed, [edit])[0].claims_version_2
