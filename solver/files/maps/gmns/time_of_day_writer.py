"""The time-of-day tables of a GMNS export."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from ....model import DAY, Edge, Scenario, format_clock
from ..times_of_day import WEEKDAYS

NO_TOLL = "no toll"  # in `discounts`; it tells a toll that is lifted from one whose fee is 0

_VALUES = (
    *("free_speed", "allowed_uses", "toll"),
    *("minutes", "hov_people", "hov_time", "hov_only", "discounts"),
)


def time_of_day_tables(
    scenario: Scenario,
    link_values: Callable[[Edge], dict[str, Any]],
    lane_uses: Callable[[Edge], str],
    lane_ids: Mapping[str, int],
) -> dict[str, list[Any]]:
    """Return the rows of time_set_definitions, link_tod and lane_tod, each under its header.

    `lane_ids` has the first lane of each road that ever has an HOV lane.
    """
    sets: list[Any] = [
        ("timeday_id", *WEEKDAYS, "holiday", "start_time", "end_time", "from_minute", "to_minute")
    ]
    for period in scenario.periods:
        ends = period.from_minute, period.to_minute
        sets.append(
            (period.id, *[1] * 8, *(format_clock(e % DAY, exact=True) for e in ends), *ends)
        )
    links: list[Any] = [("link_tod_id", "link_id", "timeday_id", *_VALUES)]
    lanes: list[Any] = [("lane_tod_id", "lane_id", "timeday_id", "lane_num", "allowed_uses")]
    link_numbers, lane_numbers = count(1), count(1)
    for edge in scenario.edges:
        for name in edge.by_period or ():
            road = edge.during(name)
            values = link_values(road)
            if edge.toll and not road.toll:
                values |= {"toll": 0, "discounts": NO_TOLL}
            links.append((next(link_numbers), edge.id, name, *(values.get(k, "") for k in _VALUES)))
            if lane_uses(road) != lane_uses(edge):
                lanes.append((next(lane_numbers), lane_ids[edge.id], name, 1, lane_uses(road)))
    return {"time_set_definitions": sets, "link_tod": links, "lane_tod": lanes}
