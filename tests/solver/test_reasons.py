import pytest

import solver
from solver import Driver, Hov, Request

from ..scenarios import line, road, scenario

DRIVER = Driver("Ann", "a", "d", capacity=3)
LATE = Driver("Bo", "a", "d", arrive=29.99)


@pytest.mark.parametrize(
    ("drivers", "options", "reason"),
    [
        ([], {}, "There are no drivers."),
        ([LATE], {}, "Every driver is stranded."),
        ([DRIVER, LATE], {"driver": "Bo"}, "It is pinned to Bo, who is stranded."),
        ([DRIVER], {"people": 3}, "A party of 3 does not fit: the roomiest car has room for 2."),
        ([DRIVER], {"max_ride_minutes": 15}, "takes at least 20 min, but its limit is 15 min."),
        ([DRIVER], {"pickup": (480, 490), "dropoff": (0, 495)}, "cannot arrive before 08:20"),
        ([DRIVER], {"taxi_cost": 5}, "costs less than the taxi (5)."),
    ],
)
def test_why_by_taxi(drivers, options, reason):
    plan = solver.solve(line(drivers, [Request("r", "a", "c", **options)]), method="insertion")
    assert reason in plan.unserved[0].reason


def test_no_road_leads_there():
    problem = scenario([road("ad", one_way=True)], [DRIVER], [Request("r", "d", "a")])
    assert solver.solve(problem).unserved[0].reason.startswith("No road")


def test_a_request_that_others_could_help_is_never_called_impossible():
    """A stop at b would open the way through it, and a third person the lane."""
    edges = [road("ab", 10, 30, hov=Hov(3, 5)), road("bd"), road("ad", 10, 90)]
    problem = scenario(edges, [DRIVER], [Request("r", "a", "d", max_ride_minutes=15)], closed="b")
    assert solver.solve(problem).unserved[0].reason.startswith("The search found no place")


def test_why_stranded():
    (entry,) = solver.solve(line([LATE])).stranded
    assert entry.reason == "The fastest trip alone takes 30 min, but the driver has only 29.99 min."
