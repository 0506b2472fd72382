"""Writing a plan's schedules and totals as CSV and XLSX."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from functools import cache
from typing import Any

from ...analysis import (
    KILOMETRES,
    OBJECTIVE_NAMES,
    WHO_PAYS,
    DriveAloneBaseline,
    Journey,
    RouteSimulator,
    SolvedOption,
    carpools,
    metrics,
    version_of,
)
from ...model import Plan, Rider, Scenario, format_clock
from ..cells import csv_bytes
from .carpool_sheet import carpool_rows, clock_cell
from .option_sheets import FIGURE_NAMES, Rows, option_sheets

STOP_NAMES = {"start": "Start", "pickup": "Pickup", "dropoff": "Drop-off", "end": "End"}

_HEADERS = (
    *("Driver", "Stop", "Time", "Stands until", "Request", "Driver who rides", "Place id", "Place"),
    *("Then aboard", "Driven (km)", "Driving (min)", "Waiting (min)", "Tolls", "Ride time (min)"),
)
_LEFT_OUT_HEADERS = ("Name", "Outcome", "Why")
_NOT_NEEDED = "This car is optional, and the plan does without it."

# A row's cells by their headers, with the trip whose attributes follow them.
_Row = tuple[Rider | None, dict[str, Any]]


def _table(scenario: Scenario, headers: Sequence[str], rows: Iterable[_Row]) -> Rows:
    """Lay rows out under these headers, with the trips' attributes as further columns."""
    attributes = {
        Rider(kind, trip.id): trip.attributes
        for kind, trips in (("driver", scenario.drivers), ("request", scenario.requests))
        for trip in trips
        if trip.attributes
    }
    names = list(dict.fromkeys(name for each in attributes.values() for name in each))
    table: Rows = [(*headers, *(f"{n} (imported)" if n in headers else n for n in names))]
    for who, cells in rows:
        own = attributes.get(who, {}) if who else {}
        table.append((*map(cells.get, headers), *map(own.get, names)))
    return table


def _schedule_headers(scenario: Scenario, plan: Plan) -> list[str]:
    """Leave out the columns that the scenario has no use for."""
    stops = (stop for route in plan.routes for stop in route.stops)
    is_used = {
        "Stands until": bool(scenario.periods) or any(stop.leaves is not None for stop in stops),
        "Driver who rides": any(driver.may_ride for driver in scenario.drivers),
    }
    return [header for header in _HEADERS if is_used.get(header, True)]


def _stops(scenario: Scenario, journeys: Iterable[Journey]) -> Iterator[_Row]:
    names = {node.id: node.name for node in scenario.nodes}
    for journey in journeys:
        driver = journey.route.driver
        rides = {ride.rider: round(ride.minutes, 4) for ride in journey.rides()}
        for stop, leg, onward in zip(
            journey.route.stops, (None, *journey.legs), (*journey.legs, None), strict=True
        ):
            cells: dict[str, Any] = {
                "Driver": driver,
                "Stop": STOP_NAMES[stop.kind],
                "Time": clock_cell(stop.time),
                "Place id": stop.node,
                "Place": names[stop.node],
            }
            if rider := stop.rider:
                cells["Request" if rider.kind == "request" else "Driver who rides"] = rider.id
                cells["Ride time (min)"] = rides[rider] if stop.kind == "dropoff" else None
            if onward:
                cells["Then aboard"] = onward.people_aboard
                if onward.leaves > onward.ready:
                    cells["Stands until"] = clock_cell(onward.leaves)
            if leg:
                way = {
                    "Driven (km)": leg.km,
                    "Driving (min)": leg.arrives - leg.leaves,
                    "Waiting (min)": stop.time - leg.arrives,
                    "Tolls": leg.toll,
                }
                cells |= {header: round(amount, 4) + 0 for header, amount in way.items()}
            yield rider or Rider("driver", driver), cells


def _left_out(scenario: Scenario, plan: Plan) -> Iterator[tuple[Rider, str, str]]:
    """Yield each trip that is in no car, with its outcome and the reason."""
    yield from ((Rider("request", u.request), "By taxi", u.reason) for u in plan.unserved)
    yield from ((Rider("driver", s.driver), "Stranded", s.reason) for s in plan.stranded)
    placed = {
        *(each.driver for each in plan.routes),
        *(each.driver for each in plan.stranded),
        *(stop.driver for route in plan.routes for stop in route.stops if stop.rider),
    }
    for driver in scenario.drivers:
        if driver.id not in placed:
            yield Rider("driver", driver.id), "Not needed", _NOT_NEEDED


def _csv(rows: Rows) -> bytes:
    def text(cell: Any) -> Any:
        is_time = isinstance(cell, timedelta)
        return format_clock(cell.total_seconds() / 60, exact=True) if is_time else cell

    return csv_bytes(map(text, row) for row in rows)


def schedule_csv(scenario: Scenario, plan: Plan) -> bytes:
    """Return one table with the stops, the trips left out, and a last row of totals."""
    rows = list(_stops(scenario, map(RouteSimulator(scenario).trace, plan.routes)))
    for who, outcome, why in _left_out(scenario, plan):
        rows.append((who, {who.kind.title(): who.id, "Stop": outcome, "Note": why}))
    totals = plan.totals
    sums = {
        "Driven (km)": totals.km,
        "Tolls": totals.toll,
        "Ride time (min)": totals.ride_minutes,
        "Cost": totals.cost,
    }
    cells = {header: round(amount, 4) for header, amount in sums.items()}
    rows.append((None, {"Stop": "Total", **cells, "Note": scenario.map_credit}))
    return _csv(_table(scenario, [*_schedule_headers(scenario, plan), "Cost", "Note"], rows))


def schedule_xlsx(scenario: Scenario, plan: Plan, options: Sequence[SolvedOption] = ()) -> bytes:
    """Return a workbook of a plan's stops, totals and trips left out, and of any `options`."""
    from .workbook_writer import workbook_bytes  # It is slow to import, and few runs need it.

    journeys = list(map(RouteSimulator(scenario).trace, plan.routes))
    baseline = cache(lambda: DriveAloneBaseline(scenario))
    own = next((each for each in options if each.plan is plan), None)
    name = OBJECTIVE_NAMES.get(plan.objective or "", "Plan")
    own = own or SolvedOption(name, "", scenario, plan, baseline().measure(plan, journeys=journeys))
    figures = metrics(KILOMETRES, version=version_of(plan.totals))
    totals = [(FIGURE_NAMES[each.key], each.of(plan.totals, own.measures)) for each in figures]
    about = [
        ("Scenario", scenario.name),
        ("Plan", own.name if options else None),
        ("Currency", scenario.currency),
        ("Objective", plan.objective),
        ("Map", scenario.map_credit),
        ("Who pays", WHO_PAYS if scenario.has_carpools else None),
    ]
    left_out = (
        (who, {"Name": who.id, "Outcome": outcome, "Why": why})
        for who, outcome, why in _left_out(scenario, plan)
    )
    sheets: dict[str, Rows] = {
        "Schedule": _table(scenario, _schedule_headers(scenario, plan), _stops(scenario, journeys)),
        "Totals": [("Figure", "Value"), *totals, *(each for each in about if each[1])],
        "Left out": _table(scenario, _LEFT_OUT_HEADERS, left_out),
    }
    if scenario.has_carpools:
        sheets["Carpools"] = carpool_rows(scenario, carpools(baseline(), journeys))
    return workbook_bytes(sheets | dict(option_sheets(options or [own], (plan, journeys))))


def _carpool_rows(scenario: Scenario, plan: Plan) -> Rows:
    baseline = DriveAloneBaseline(scenario)
    return carpool_rows(scenario, carpools(baseline, map(baseline.simulator.trace, plan.routes)))


def carpools_csv(scenario: Scenario, plan: Plan) -> bytes:
    """Return a table with a row for each member of each carpool."""
    return _csv(_carpool_rows(scenario, plan))


def carpools_xlsx(scenario: Scenario, plan: Plan) -> bytes:
    """Return a workbook with a row for each member of each carpool, and a note on who pays."""
    from .workbook_writer import workbook_bytes

    notes = [("Who pays", WHO_PAYS), ("Currency", scenario.currency), ("Map", scenario.map_credit)]
    about: Rows = [("Subject", "Note"), *(each for each in notes if each[1])]
    return workbook_bytes({"Carpools": _carpool_rows(scenario, plan), "Notes": about})
