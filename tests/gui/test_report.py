"""The PDF report and the workbook."""

import unicodedata
from dataclasses import replace
from datetime import date

import openpyxl
from pypdf import PdfReader

from ridesharing_gui.document import Change
from solver import Driver, Hov, Request
from solver.analysis import KILOMETRES
from solver.studies import GeneratorParams, generate

from ..scenarios import ZOE, three_ways
from .test_meeting import run
from .test_options import TOWN, edit_road, keep


def pdf_pages(path):
    pages = (unicodedata.normalize("NFKC", page.extract_text()) for page in PdfReader(path).pages)
    return [" ".join(page.split()) for page in pages]


def test_the_report_of_a_comparison_is_short_and_says_what_it_assumes(planner):
    problem = replace(three_ways(), currency="$", value_of_time=12, days_per_year=200)
    late = Request("<s>Kim</s>", "a", "d", max_ride_minutes=1)
    planner.open(replace(problem, requests=[*problem.requests, late]))
    comparison = planner.compare()
    first, *rest = pdf_pages(run(planner, "report.write", "report.pdf"))
    assert len(rest) in (1, 2)
    for words in (
        problem.name,
        str(date.today().year),
        "What is gained by planning shared rides for congestion",
        comparison.sentence(KILOMETRES),
        "saves 1.3 h a day, worth about $3,100 a year at $12 an hour",
        "removes 1 car and saves 16 km of driving",
        "Over 200 such days a year, it saves about 3,200 km and 0.8 tonnes",
        "−40 min",
        "<u>a</u>",
    ):
        assert words in first
    rest = " ".join(rest)
    for words in ("gains 40 min", "1 car, 2 people", "US EPA", "Other traffic", "Who would join"):
        assert words in rest
    assert "Pickup Ray" not in rest
    appendix = " ".join(pdf_pages(run(planner, "report.write_itineraries", "long.pdf"))[2:])
    for words in (comparison.after.taxis[late.id], late.id, f"{ZOE} drives", "Bo drives"):
        assert words in appendix


def test_the_appendix_of_a_plan_has_every_stop(planner):
    planner.open(generate(GeneratorParams(requests=60, drivers=3, alpha=3, seed=1)))
    planner.window.registry["effort.quick"].trigger()
    result = planner.solve()
    planner.document.edit("edit", [Change(planner.document.items("request")[0], None)])
    pages = pdf_pages(run(planner, "report.write_itineraries", "report.pdf"))
    assert "Out of date" in pages[0]
    whole = " ".join(pages[1:])
    assert len(result.rides) > 20
    for _, name in result.rides:
        assert (whole.count(f"Pickup {name} "), whole.count(f"Drop-off {name} ")) == (1, 1)


def test_the_report_and_the_workbook_hold_every_option(planner):
    team = {"Team": "=Sales"}
    drivers = [replace(each, attributes=team) for each in TOWN.drivers]
    drivers.append(Driver("Cy", "b", "d", depart=900, attributes={"Team": "Port"}))
    planner.open(
        replace(TOWN, drivers=drivers, requests=[replace(TOWN.requests[0], attributes=team)])
    )
    planner.solve()
    planner.press("Ctrl+B")
    for name, road, values in (("Lane", "ad", {"hov": Hov(2, 8)}), ("Closure", "ac", {})):
        edit_road(planner, road, **values)
        keep(planner, name)
    first, *rest = pdf_pages(run(planner, "report.write", "report.pdf"))
    assert len(rest) <= 2
    for words in (
        "Lane: 20 km of HOV 2+ between <u>a</u> and <u>d</u>.",
        "“Lane” does best",
        "Compared with the base, “Closure” saves 8 km (13%), for 20 min more ride time (100%)",
        "Caution: (Lane) The lane on 1 road runs at up to 150 km/h",
    ):
        assert words in first
    book = openpyxl.load_workbook(run(planner, "export.schedule", "book.xlsx"))
    assert [row[0] for row in book["Options"].values] == ["Option", "Base", "Lane", "Closure"]
    assert ("Lane", "Ride time (min)", 20, 8, -12, 0, "−12 min") in book["Differences"].values
    assert ("Lane", "Ray", "Rider", 20, 8, 12, ZOE, ZOE, "=Sales") in book["Who gains"].values
    assert ("Lane", "Team", "=Sales", 3, 2, 0, 12, 6) in book["Who gains, by group"].values
    assert {cell.data_type for cell in book["Who gains"]["I"]} == {"s"}
