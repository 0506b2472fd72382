"""Writes the PDF report: a question, its answer and the evidence, in two or three pages."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QLocale

from solver.analysis import (
    CONGESTION_SUBJECT,
    NOT_MODELLED,
    MetricGroup,
    SolvedOption,
    assumptions,
    best_option_sentence,
    drive_alone_sentence,
    lane_speeds,
    listed,
    margins_between,
    metrics,
    ranked,
    sentence,
    speed_diagnostics,
    time_value_sentence,
    unfinished_note,
    version_of,
    yearly_sentence,
)

from ..canvas.figure import map_figure
from ..canvas.layer_stack import fit_frame
from ..canvas.legend import Legend
from ..document import PlanComparison, Result, Scene
from ..document.describe import BOTH_WAYS, served
from ..panels import chart_figure
from ..theme import LIGHT
from .pdf_layout import PRINT_THEME, PdfLayout, PdfTable, StyledText, pdf_bytes
from .report_appendix import write_appendix
from .report_content import Report
from .report_tables import figures_table, gains_table, lanes_table

_NO_MARGINS = "A difference without a margin (±) may be partly chance: none was measured for it."
_MOST_OPTIONS_IN_WORDS = 3
_LEAST_MAP_HEIGHT, _PAIR_HEIGHT, _TALLEST_MAP, _CURVE_HEIGHT = 300, 400, 620, 230


def report_bytes(report: Report, progress: Callable[[float], None]) -> bytes:
    """Render a report as the content of a PDF file, passing on the share that is done."""
    plans = [each.solved(report.settings) for each in report.subjects]

    def write(pages: PdfLayout) -> None:
        for section in (_question_and_answer, _maps, _evidence, _assumptions):
            progress(0)
            section(pages, report, plans)
        if report.with_itineraries:
            write_appendix(pages, report, progress)

    return pdf_bytes(report.title, report.font, write)


def _question_and_answer(pages: PdfLayout, report: Report, plans: Sequence[SolvedOption]) -> None:
    day = report.day
    pages.text(StyledText(report.title, bold=True), 22, after=0)
    pages.text(StyledText(f"{day.day} {QLocale.c().monthName(day.month)} {day.year}", LIGHT.muted))
    unmeasured = _NO_MARGINS * (_has_margins(plans) is False)
    for warning in (report.warning, unfinished_note(*(each.plan for each in plans)), unmeasured):
        if warning:
            pages.text(StyledText(warning, PRINT_THEME.error, bold=True))
    pages.heading("The question")
    for words in _question(report, plans):
        pages.text(StyledText(words), after=3)
    pages.heading("The answer")
    headline, *more = _answer(report, plans)
    pages.text(StyledText(headline, bold=True), 14)
    for words in filter(None, more):
        pages.text(StyledText(words))
    for caution in _cautions(plans):
        pages.text(StyledText(f"Caution: {caution}", PRINT_THEME.error), 11)
    caption = "Cars, distance and CO₂ are against everyone driving alone."
    caption += f" {BOTH_WAYS}" * report.plans[0].result.has_round_trips
    caption += " Each option shows its difference from the base." * report.is_about_options
    _figures(pages, report, plans, MetricGroup.SUMMARY, caption)


def _has_margins(plans: Sequence[SolvedOption]) -> bool | None:
    """Return whether every difference from the first plan has a margin, or None for one plan."""
    found = [margins_between(plans[0].plan, each.plan) is not None for each in plans[1:]]
    return all(found) if found else None


def _question(report: Report, plans: Sequence[SolvedOption]) -> Iterator[str]:
    shown = report.shown
    if isinstance(shown, Result):
        yield "What would shared rides remove from the roads, against everyone driving alone?"
    elif report.is_about_options:
        yield (
            "Which of these options does most for shared rides, and by how much?"
            if len(plans) > 2
            else "What would this option change for shared rides?"
        )
        yield from (f"•  {each.name}: {each.description}." for each in plans[1:])
    elif shown.subject == CONGESTION_SUBJECT:
        yield (
            "What is gained by planning shared rides for congestion (ride time, distance and tolls "
            "together), rather than for the least distance?"
        )
    elif plans[1].description:
        yield f"What would these edits change for shared rides: {plans[1].description}?"
    else:
        yield f"How does {shown.subject} compare with {shown.against}?"


def _answer(report: Report, plans: Sequence[SolvedOption]) -> Iterator[str]:
    """Yield the headline, and then the paragraphs that support it."""
    shown, unit, settings, first = report.shown, report.unit, report.settings, plans[0]
    if isinstance(shown, Result):
        yield drive_alone_sentence(first.measures, unit)
        yield f"{yearly_sentence(first.measures, settings, unit)} {served(shown)}.".strip()
        return
    if report.is_about_options:
        order = ranked(plans)
        subjects, against = ["the base", *(f"“{each.name}”" for each in plans[1:])], "the base"
        opening = best_option_sentence(plans, unit)
    else:
        order, subjects, against, opening = [1], ["", shown.subject], shown.against, ""
    scores = {number: plans[number].against(first) for number in order if number}
    for place, (number, own) in enumerate(list(scores.items())[:_MOST_OPTIONS_IN_WORDS]):
        words = sentence(subjects[number], own, unit, against=against, currency=settings.currency)
        hours = time_value_sentence("it", own, settings)
        yield from [f"{words} {hours}"] if place else [f"{opening} {words}".strip(), hours]
    best = plans[order[0]].measures
    rounding = None if report.is_about_options else scores[1]
    removed = drive_alone_sentence(best, unit, subjects[order[0]], rounding)
    yield f"{removed} {yearly_sentence(best, settings, unit)}".strip()


def _cautions(plans: Sequence[SolvedOption]) -> list[str]:
    """List the speeds that would mislead, each with its plans unless all the plans have it."""
    names: dict[str, list[str]] = {}
    for plan in plans:
        for diagnostic in speed_diagnostics(plan.scenario):
            names.setdefault(diagnostic.sentence, []).append(plan.name)
    return [
        words if len(own) == len(plans) else f"({listed(own)}) {words}"
        for words, own in names.items()
    ]


def _figures(
    pages: PdfLayout,
    report: Report,
    plans: Sequence[SolvedOption],
    group: MetricGroup,
    caption: str = "",
) -> None:
    version = min(version_of(each.plan.totals) for each in plans)
    every = metrics(report.unit, report.settings.currency, version=version)
    columns = [metric for metric in every if metric.group is group]
    table = figures_table(plans, columns, are_options=report.is_about_options)
    pages.tables(table._replace(caption=caption), size=10)


def _maps(pages: PdfLayout, report: Report, _: Sequence[SolvedOption]) -> None:
    shown, options = report.shown, report.scene_options
    pages.need(_LEAST_MAP_HEIGHT)
    if isinstance(shown, Result):
        _map(pages, [Scene.of(shown, **options)], min(pages.room, _TALLEST_MAP))
        return
    if _crossings(shown.before) == _crossings(shown.after):
        before, after = shown.names
        pages.text(StyledText(f"Every road has as many cars in “{after}” as in “{before}”."))
        _map(pages, [Scene.side(shown, 1, **options)], min(pages.room, _TALLEST_MAP))
        return
    _map(pages, [Scene.difference(shown, **options)], min(pages.room, _TALLEST_MAP))
    pages.heading("The two plans", room_below=_PAIR_HEIGHT)
    sides = [Scene.side(shown, side, fade=report.fade_shared, **options) for side in (0, 1)]
    _map(pages, sides, _PAIR_HEIGHT)


def _crossings(result: Result) -> Counter[tuple[str, str]]:
    """Count the cars on each road in each direction."""
    legs = (leg for journey in result.journeys.values() for leg in journey.legs)
    return Counter((road.edge.id, road.tail) for leg in legs for road in leg.crossings)


def _map(pages: PdfLayout, scenes: Sequence[Scene], height: float) -> None:
    whole = fit_frame(scenes, pages.width, height, 0, PRINT_THEME, pages.font)
    height -= Legend(scenes).height(whole)
    frame = fit_frame(
        scenes, pages.width / len(scenes), height, 0, PRINT_THEME, pages.font, close_up=True
    )
    pages.figure(map_figure(scenes, frame))


def _evidence(pages: PdfLayout, report: Report, plans: Sequence[SolvedOption]) -> None:
    shown = report.shown
    pages.heading("Hours, distance and taxis")
    caption = "Hours saved are against everyone driving alone. Below zero, sharing takes longer."
    _figures(pages, report, plans, MetricGroup.TOTALS, caption)
    if lanes := lanes_table(report.subjects if len(plans) <= 4 else report.plans, report.unit):
        pages.heading("Who uses the HOV lanes", room_below=130)
        pages.tables(lanes)
    if isinstance(shown, PlanComparison) and shown.riders_text:
        pages.heading(f"Who gains, from “{shown.names[0]}” to “{shown.names[1]}”", room_below=170)
        pages.text(StyledText(shown.riders_text))
        if gains := gains_table(shown, report.unit):
            pages.tables(gains)
    if report.curve:
        pages.heading("Ride time against distance", room_below=_CURVE_HEIGHT)
        pages.figure(
            chart_figure(report.curve, PRINT_THEME, pages.font, pages.width, _CURVE_HEIGHT)
        )
    if report.options and not report.is_about_options:
        options = [each.solved(report.settings) for each in report.options]
        pages.heading("The options, each as its difference from the base")
        _figures(pages, report._replace(is_about_options=True), options, MetricGroup.SUMMARY)


def _assumptions(pages: PdfLayout, report: Report, plans: Sequence[SolvedOption]) -> None:
    first, *others = plans
    rows = list(
        assumptions(first.scenario, first.plan, report.unit, has_margins=_has_margins(plans))
    )
    own = lane_speeds(first.scenario, report.unit)
    speeds = [(each.name, lane_speeds(each.scenario, report.unit)) for each in others]
    rows[2:2] = [(name, words) for name, words in speeds if words and words != own]
    for heading, table in (("Assumptions", rows), ("What is not modelled", NOT_MODELLED)):
        pages.heading(heading, room_below=32 * len(table))
        cells = [(StyledText(subject, bold=True), words) for subject, words in table]
        pages.tables(PdfTable([1, 5], [(), *cells]))
