"""Makes the rows of a workbook's sheets on options: their figures, differences, lanes and gains."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...analysis import (
    KILOMETRES,
    NOT_MODELLED,
    Journey,
    Ride,
    RouteSimulator,
    SolvedOption,
    TripChange,
    assumptions,
    edits_between,
    group_columns,
    group_gains,
    is_grouping,
    lane_use,
    margins_between,
    metrics,
    new_ids,
    parts_by_id,
    trip_changes,
    unfinished_note,
    version_of,
)
from ...model import Driver, Plan

Rows = list[Sequence[Any]]

# The metrics' names in a workbook. They stay as they are, since other workbooks look them up.
FIGURE_NAMES = {
    "cars_removed": "Cars removed",
    "km_saved": "Vehicle-km saved",
    "co2_kg_saved": "CO₂ saved (kg)",
    "ride_minutes": "Ride time (min)",
    "detour_km": "Drivers' detours (km)",
    "toll": "Tolls",
    "person_hours": "People's hours",
    "person_hours_saved": "Hours saved",
    "cars": "Cars on the road",
    "driver_minutes": "Drivers' time (min)",
    "km": "Distance (km)",
    "unserved": "By taxi",
    "cost": "Cost",
    "cost_per_request": "Cost per request",
    "distance_ratio": "Distance ratio",
    "ride_time_ratio": "Ride time ratio",
    "people_per_car": "People per car",
    "hov_share": "In HOV lanes (share of km)",
}


def option_sheets(
    options: Sequence[SolvedOption], traced: tuple[Plan, Sequence[Journey]]
) -> Iterator[tuple[str, Rows]]:
    """Yield each sheet's name and rows. A single plan has only its lanes and its assumptions.

    `traced` is a plan whose journeys are already known.
    """
    journeys = [_journeys(each, traced) for each in options]
    if len(options) > 1:
        yield "Options", _figures(options)
        yield "Differences", _differences(options)
        changes = [
            (each.name, _changes(options[0], each, journeys[0], own))
            for each, own in zip(options[1:], journeys[1:], strict=True)
        ]
        yield "Who gains", _gains(options[0].name, changes)
        if len(groups := _groups(changes)) > 1:
            yield "Who gains, by group", groups
    if len(lanes := _lanes(options, journeys)) > 1:
        yield "HOV lanes", lanes
    yield "Assumptions", _assumptions(options)


def _journeys(option: SolvedOption, traced: tuple[Plan, Sequence[Journey]]) -> dict[str, Journey]:
    if option.plan is traced[0]:
        return {journey.route.driver: journey for journey in traced[1]}
    simulator = RouteSimulator(option.scenario)
    return {route.driver: simulator.trace(route) for route in option.plan.routes}


def _number(value: float | None) -> float | None:
    return None if value is None else round(value, 4) + 0


def _figures(options: Sequence[SolvedOption]) -> Rows:
    figures = metrics(KILOMETRES, version=version_of(*(each.plan.totals for each in options)))
    rows: Rows = [("Option", "Edits", *(FIGURE_NAMES[each.key] for each in figures), "Note")]
    for option in options:
        values = (_number(each.of(option.plan.totals, option.measures)) for each in figures)
        rows.append((option.name, option.description, *values, unfinished_note(option.plan)))
    return rows


def _differences(options: Sequence[SolvedOption]) -> Rows:
    first = options[0]
    rows: Rows = [("Option", "Figure", first.name, "Value", "Difference", "Margin", "To quote")]
    for option in options[1:]:
        scores = option.against(first)
        version = version_of(first.plan.totals, option.plan.totals)
        for metric in metrics(KILOMETRES, first.scenario.currency, version=version):
            score = scores[metric.key]
            values = map(_number, (score.before, score.after, score.difference, score.margin))
            rows.append((option.name, FIGURE_NAMES[metric.key], *values, metric.change(score)))
    return rows


def _changes(
    first: SolvedOption, second: SolvedOption, old: dict[str, Journey], new: dict[str, Journey]
) -> list[TripChange]:
    before, after = first.scenario, second.scenario
    edits = edits_between(before, after)
    return [
        change
        for kind, trips in (
            ("request", (before.requests, after.requests)),
            ("driver", (before.drivers, after.drivers)),
        )
        for change in trip_changes(
            trips,
            parts_by_id(old.values(), kind),
            parts_by_id(new.values(), kind),
            new_ids(edits, kind),
        )
    ]


def _gains(first: str, changes: Sequence[tuple[str, list[TripChange]]]) -> Rows:
    columns = list(dict.fromkeys(column for _, own in changes for column in group_columns(own)))
    headers = (
        *("Option", "Name", "Role", f"Minutes in {first}", "Minutes", "Minutes gained"),
        *(f"Driver in {first}", "Driver"),
    )
    rows: Rows = [(*headers, *(f"{c} (imported)" if c in headers else c for c in columns))]
    for name, own in changes:
        for change in own:
            parts, attributes = (change.before, change.after), change.trip.attributes or {}
            rows.append(
                (
                    *(name, change.trip.id, _role(change)),
                    *(_number(part.minutes) if part else None for part in parts),
                    _number(change.minutes_gained),
                    *(part.driver if isinstance(part, Ride) else None for part in parts),
                    *(attributes.get(column) for column in columns),
                )
            )
    return rows


def _role(change: TripChange) -> str:
    if isinstance(change.trip, Driver):
        return "Either" if change.trip.may_ride else "Driver"
    return "Rider"


def _groups(changes: Sequence[tuple[str, list[TripChange]]]) -> Rows:
    rows: Rows = [
        (
            *("Option", "Column", "Group", "Trips", "Gain time", "Lose time"),
            *("Average rider's gain (min)", "Average driver's gain (min)"),
        )
    ]
    for name, own in changes:
        for column in group_columns(own):
            groups = group_gains(own, column)
            for group in groups if is_grouping(groups) else ():
                counts = len(group.changes), group.count_of(1), group.count_of(-1)
                means = (_number(group.mean_gain(kind)) for kind in ("request", "driver"))
                rows.append((name, column, group.value, *counts, *means))
    return rows


def _lanes(options: Sequence[SolvedOption], journeys: Sequence[dict[str, Journey]]) -> Rows:
    rows: Rows = [
        ("Plan", "Road", "Lane", "Length (km)", "Cars", "People", "People's minutes saved")
    ]
    for option, own in zip(options, journeys, strict=True):
        for use in lane_use(option.scenario, own.values()):
            amounts = use.km, use.cars, use.people, use.person_minutes_saved
            rows.append((option.name, use.name, use.rule, *map(_number, amounts)))
    return rows


def _assumptions(options: Sequence[SolvedOption]) -> Rows:
    first, *others = options
    measured = all(margins_between(first.plan, each.plan) is not None for each in others)
    taken = assumptions(
        first.scenario, first.plan, KILOMETRES, has_margins=measured if others else None
    )
    left_out = ((f"Not modelled: {subject.lower()}", words) for subject, words in NOT_MODELLED)
    return [("Subject", "Assumption"), *taken, *left_out]
