"""Writing a plan's schedules and totals as CSV and XLSX."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any

from ...analysis import KILOMETRES, OBJECTIVE_NAMES, RouteSimulator, SolvedOption, measure, metrics
from ...model import Plan, Scenario, format_clock
from ..cells import csv_bytes, for_xml
from .option_sheets import FIGURE_NAMES, option_sheets

STOP_NAMES = {"start": "Start", "pickup": "Pickup", "dropoff": "Drop-off", "end": "End"}

_HEADERS = (
    *("Driver", "Stop", "Time", "Request", "Place id", "Place", "Then aboard"),
    *("Driven (km)", "Driving (min)", "Waiting (min)", "Tolls", "Ride time (min)"),
)
_LEFT_OUT_HEADERS = ("Name", "Outcome", "Why")


class _Attributes:
    """The trips' attributes as further columns, whose headers differ from the `taken` ones."""

    def __init__(self, scenario: Scenario, taken: Sequence[str]) -> None:
        self._drivers = {each.id: each.attributes or {} for each in scenario.drivers}
        self._requests = {each.id: each.attributes or {} for each in scenario.requests}
        all_trips = (*self._drivers.values(), *self._requests.values())
        self._names = list(dict.fromkeys(name for each in all_trips for name in each))
        self.headers = [f"{name} (imported)" if name in taken else name for name in self._names]

    def of(self, driver: str | None, request: str | None) -> list[str | None]:
        """Return the cells of the request, or of the driver in a row that has no request."""
        own = self._requests.get(request, {}) if request else self._drivers.get(driver or "", {})
        return [own.get(name) for name in self._names]

    def added_to(self, rows: list[Any]) -> list[Any]:
        """Return a schedule, whose first row is its header, with these columns at its right."""
        header, *stops = rows
        driver, request = header.index("Driver"), header.index("Request")
        return [(*header, *self.headers), *((*s, *self.of(s[driver], s[request])) for s in stops)]


def _stops(scenario: Scenario, plan: Plan) -> Iterator[list[Any]]:
    simulator, names = RouteSimulator(scenario), {node.id: node.name for node in scenario.nodes}
    for route in plan.routes:
        journey = simulator.trace(route)
        rides = {ride.rider: round(ride.minutes, 4) for ride in journey.rides()}
        for stop, leg, onward in zip(
            route.stops, (None, *journey.legs), (*journey.legs, None), strict=True
        ):
            way = (
                (leg.km, leg.arrives - leg.leaves, stop.time - leg.arrives, leg.toll) if leg else ()
            )
            amounts: list[Any] = [round(amount, 4) + 0 for amount in way]
            yield [
                *(route.driver, STOP_NAMES[stop.kind], timedelta(seconds=round(60 * stop.time))),
                *(stop.request, stop.node, names[stop.node], onward and onward.people_aboard),
                *(amounts or [None] * 4),
                rides[stop.rider] if stop.rider and stop.kind == "dropoff" else None,
            ]


def schedule_csv(scenario: Scenario, plan: Plan) -> bytes:
    """Return one table with the stops, the trips left out, and a last row of totals."""
    rows: list[Any] = [(*_HEADERS, "Cost", "Note")]
    for driver, stop, time, *rest in _stops(scenario, plan):
        rows.append(
            (driver, stop, format_clock(time.total_seconds() / 60, exact=True), *rest, None, None)
        )
    totals, gap = plan.totals, [None] * 9
    rows += [(None, "By taxi", None, each.request, *gap, each.reason) for each in plan.unserved]
    rows += [(each.driver, "Stranded", None, None, *gap, each.reason) for each in plan.stranded]
    sums = [round(each, 4) for each in (totals.km, totals.toll, totals.ride_minutes, totals.cost)]
    rows.append((None, "Total", *gap[:5], sums[0], None, None, *sums[1:], scenario.map_credit))
    return csv_bytes(_Attributes(scenario, rows[0]).added_to(rows))


def schedule_xlsx(scenario: Scenario, plan: Plan, options: Sequence[SolvedOption] = ()) -> bytes:
    """Return a workbook of a plan's stops, totals and trips left out, and of any `options`."""
    from openpyxl import Workbook  # It is slow to import, and few runs need it.

    from .workbook_writer import workbook_bytes

    own = next((each for each in options if each.plan is plan), None)
    name = OBJECTIVE_NAMES.get(plan.objective or "", "Plan")
    own = own or SolvedOption(name, "", scenario, plan, measure(scenario, plan))
    measures, book = own.measures, Workbook()
    book.remove(book.active)
    totals = [(FIGURE_NAMES[f.key], f.of(plan.totals, measures)) for f in metrics(KILOMETRES)]
    about = [
        ("Scenario", scenario.name),
        ("Plan", own.name if options else None),
        ("Currency", scenario.currency),
        ("Objective", plan.objective),
        ("Map", scenario.map_credit),
    ]
    schedule = _Attributes(scenario, _HEADERS).added_to([_HEADERS, *_stops(scenario, plan)])
    more = _Attributes(scenario, _LEFT_OUT_HEADERS)
    left_out = [(u.request, "By taxi", u.reason, *more.of(None, u.request)) for u in plan.unserved]
    left_out += [(s.driver, "Stranded", s.reason, *more.of(s.driver, None)) for s in plan.stranded]
    _fill(book.create_sheet("Schedule"), schedule)
    _fill(book.create_sheet("Totals"), [("Figure", "Value"), *totals, *(a for a in about if a[1])])
    _fill(book.create_sheet("Left out"), [(*_LEFT_OUT_HEADERS, *more.headers), *left_out])
    for title, rows in option_sheets(options or [own]):
        _fill(book.create_sheet(title), rows)
    return workbook_bytes(book)


def _fill(sheet: Any, rows: list[Any]) -> None:
    from openpyxl.styles import Font

    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            cell = sheet.cell(row, column, for_xml(value) if isinstance(value, str) else value)
            if isinstance(value, str):
                cell.data_type, cell.quotePrefix = "s", value.startswith(tuple("=+-@"))
            elif isinstance(value, timedelta):
                cell.number_format = "[hh]:mm:ss"
    for cell, values in zip(sheet[1], zip(*rows, strict=True), strict=True):
        cell.font = Font(bold=True)
        widest = max(len(str(value or "")) for value in values)
        sheet.column_dimensions[cell.column_letter].width = min(widest + 3, 90)
    sheet.freeze_panes = "A2"
