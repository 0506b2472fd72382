"""Writes a report's appendix: the trips left out, and every driver's itinerary."""

from collections.abc import Callable

from solver.analysis import MILES, DrivingReasons, LengthUnit

from ..document import Ref, Result, plan_rows
from ..document.describe import trip_outcome
from ..theme import LIGHT
from .pdf_layout import PdfLayout, PdfTable, StyledText
from .report_content import Report

# The schedule's columns that an itinerary keeps, by id, with their shares of its width.
_ITINERARY_WIDTHS = {
    "time": 1.0,
    "stop": 1.25,
    "rider": 1.7,
    "place": 3.0,
    "aboard": -1.15,
    "driven": -0.9,
    "tolls": -0.95,
}


def write_appendix(pages: PdfLayout, report: Report, progress: Callable[[float], None]) -> None:
    """Add the appendix on new pages, passing on the share that is done."""
    pages.new_page()
    _left_out(pages, report)
    _itineraries(pages, report, progress)


def _left_out(pages: PdfLayout, report: Report) -> None:
    found = [(name, list(plan_rows.left_out(result))) for name, result, *_ in report.plans]
    if len(found) == 2 and found[0][1] == found[1][1]:
        found = [("In both plans", found[0][1])]
    if any(rows for _, rows in found):
        pages.heading("Appendix: who is left out, and why")
    for name, rows in found:
        if rows:
            table = [plan_rows.LEFT_OUT_HEADERS, *(row.cells for row in rows)]
            pages.tables(PdfTable([1.7, 1.2, 1.8, 1.8, 5], table, name))


def _itineraries(pages: PdfLayout, report: Report, progress: Callable[[float], None]) -> None:
    plans = report.plans
    drivers = list(dict.fromkeys(name for _, result, *_ in plans for name in result.journeys))
    if drivers:
        pages.heading("Appendix: itineraries", room_below=220)
    reasons = [
        DrivingReasons(result.drive_alone, result.plan, result.journeys.values())
        if any(driver.may_ride for driver in result.drivers.values())
        else None
        for _, result, *_ in plans
    ]
    for done, driver in enumerate(drivers):
        progress(done / len(drivers))
        tables = [
            _itinerary(name, result, driver, report.unit, why)
            for (name, result, *_), why in zip(plans, reasons, strict=True)
        ]
        pages.need(160)
        colour = LIGHT.driver(report.colour_number(driver))
        pages.text(StyledText(driver, bold=True), 14, after=3, swatch=colour)
        for table in tables:
            pages.tables(table, size=10)


def _itinerary(
    plan: str, result: Result, driver: str, unit: LengthUnit, reasons: DrivingReasons | None
) -> PdfTable:
    headers = plan_rows.schedule_headers(unit)
    headers |= {"aboard": "Aboard", "driven": "Miles" if unit == MILES else "Km"}
    kept = [list(headers).index(column) for column in _ITINERARY_WIDTHS]
    journey = result.journeys.get(driver)
    stops = plan_rows.schedule(result, journey, unit) if journey else ()
    rows = [[row.cells[index] for index in kept] for row in stops]
    header, widths = (
        [headers[column] for column in _ITINERARY_WIDTHS],
        [*_ITINERARY_WIDTHS.values()],
    )
    words = trip_outcome(result, Ref("driver", driver), unit) or f"{driver} is not in this plan."
    if journey and reasons and not rows[2:]:
        words = f"{words} {reasons.reason(driver)}".strip()
    return PdfTable(widths, [header, *rows], f"{plan}: {words}")
