"""Writes a PDF with a page for each carpool, to hand to the people in it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QFont

from solver.analysis import Carpool, LengthUnit, linked_text, listed
from solver.model import format_clock, person_name

from .. import text
from ..canvas.figure import map_figure
from ..canvas.frame import Frame
from ..canvas.legend import Legend
from ..document import PlanDrawing, PlanStyle, Ref, Result, Scene, carpool_rows
from ..theme import LIGHT
from .pdf_layout import PRINT_THEME, PdfLayout, PdfTable, StyledText, pdf_bytes

_LEAST_MAP_HEIGHT, _TALLEST_MAP = 220, 470
_MARGIN = 48  # pixels around a route
_LEAST_EXTENT = 12  # typical roads, so that a very short route keeps some surroundings
_MOST_IN_TITLE = 4
_NOTE = (
    "The times are planned ones, so agree on how long to wait. Each figure is for this trip, "
    "against driving alone. They assume that the driver pays the car's tolls and parking; how to "
    "share those and the fuel is for you to agree."
)


class CarpoolPages(NamedTuple):
    """All that the pages need, so that they can be written off the window's thread."""

    title: str
    result: Result
    carpools: Sequence[Carpool]
    columns: Sequence[str]  # of those that came with the trips, such as a phone number
    colours: Mapping[str, int]
    font: QFont
    unit: LengthUnit
    currency: str | None
    warning: str = ""


def carpool_pages_bytes(content: CarpoolPages, progress: Callable[[float], None]) -> bytes:
    """Render the pages as the content of a PDF file, passing on the share that is done."""

    def write(pages: PdfLayout) -> None:
        for done, carpool in enumerate(sorted(content.carpools, key=_page_order)):
            progress(done / len(content.carpools))
            pages.new_page()
            _heading(pages, content, carpool)
            _tables(pages, content, carpool)
            _map(pages, content, carpool)

    return pdf_bytes(content.title, content.font, write)


def _page_order(carpool: Carpool) -> tuple[str, float]:
    """Order the pages by driver, so that a trip home comes straight after its trip out."""
    return person_name(carpool.driver.who.id).casefold(), carpool.journey.begins


def _heading(pages: PdfLayout, content: CarpoolPages, carpool: Carpool) -> None:
    driver, *riders = (person_name(member.who.id) for member in carpool.members)
    whom = listed(riders, len(riders)) if len(riders) <= _MOST_IN_TITLE else f"{len(riders)} riders"
    pages.text(StyledText(f"{driver} drives {whom}", bold=True), 18, after=2)
    ways = {other.is_later for member in carpool.members for other in member.linked}
    way = "Carpool" if len(ways) != 1 else "The trip out" if ways.pop() else "The trip home"
    leaves, arrives = map(format_clock, carpool.driver.times)
    length = content.unit.format(round(carpool.journey.km, 1))
    pages.text(StyledText(f"{way}: {leaves} to {arrives}, {length}", LIGHT.muted), 14)
    if content.warning:
        pages.text(StyledText(content.warning, PRINT_THEME.error, bold=True))


def _tables(pages: PdfLayout, content: CarpoolPages, carpool: Carpool) -> None:
    stops = [
        (StyledText(time, bold=True), words, place, number)
        for number, time, words, place in carpool_rows.stop_rows(content.result, carpool)
    ]
    header = "Time", "Stop", "Place", "On the map"
    pages.tables(PdfTable([0.8, 3.8, 4.2, -1.4], [header, *stops]), size=12)
    names = [person_name(member.who.id) for member in carpool.members]
    columns = {
        "Name": (2.2, names),
        "Takes": (1.0, [text.minutes(round(each.shared.minutes)) for each in carpool.members]),
    }
    savings = (
        carpool_rows.saving_cells(member.saved, content.unit, content.currency)
        for member in carpool.members
    )
    extra, driving, money = map(list, zip(*savings, strict=True))
    columns |= {"Extra time": (1.1, extra), "Driving saved": (1.7, driving)}
    if set(money) - {"none", "–"}:
        columns["Money saved"] = 1.1, money
    if any(waits := [carpool_rows.wait_text(member) for member in carpool.members]):
        columns["Waits at work"] = 1.2, waits
    if any(linked := [linked_text(member) for member in carpool.members]):
        columns["Other way"] = 3.4, linked
    widths, cells = zip(*columns.values(), strict=True)
    pages.tables(PdfTable(widths, [list(columns), *zip(*cells, strict=True)]))
    if content.columns:
        details = [
            [name, *((member.trip.attributes or {}).get(key, "") for key in content.columns)]
            for name, member in zip(names, carpool.members, strict=True)
        ]
        pages.tables(PdfTable([1] * len(details[0]), [["Name", *content.columns], *details]))
    pages.text(StyledText(_NOTE, LIGHT.muted), 10, after=10)


def _map(pages: PdfLayout, content: CarpoolPages, carpool: Carpool) -> None:
    """Draw this car's route alone, so that the page shows nobody else's home."""
    whole, driver = content.result, carpool.driver.trip
    totals = replace(whole.plan.totals, toll=carpool.journey.toll)  # The legend reads it.
    routes = (carpool.journey.route,)
    plan = replace(whole.plan, totals=totals, routes=routes, unserved=(), stranded=())
    result = Result(whole.drive_alone, plan, whole.geometry, is_draft=True)
    scene = Scene(
        geometry=whole.geometry,
        drivers=(whole.drivers[driver.id],),
        requests=(),
        result=result,
        colour_number=lambda name: content.colours.get(name, 0),
        unit=content.unit,
        credit=whole.scenario.map_credit,
        selected=(Ref("driver", driver.id),),  # Each stop then has its own number.
        style=PlanStyle(PlanDrawing.ROUTES),
    )
    pages.need(_LEAST_MAP_HEIGHT)
    width, height = pages.width, min(pages.room - 2, _TALLEST_MAP)
    height -= Legend([scene]).height(Frame(width, height, 1, 0, 0, PRINT_THEME, pages.font))
    geometry = result.plan_geometry
    points = np.vstack([geometry.lines.starts, geometry.stops.point])
    low, high = points.min(axis=0), points.max(axis=0)
    fits = (np.array([width, height]) - 2 * _MARGIN) / np.maximum(high - low, 1e-9)
    scale = float(min(*fits, width / (_LEAST_EXTENT * whole.geometry.spacing)))
    left, top = ((low + high) / 2 + np.array([-width, height]) / 2 / scale).tolist()
    frame = Frame(width, height, scale, left, top, PRINT_THEME, pages.font)
    pages.figure(map_figure([scene], frame))
