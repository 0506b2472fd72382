"""Make a scenario from a map: OpenStreetMap, GMNS, TNTP, GraphML, or a GIS layer of roads."""

import argparse
from dataclasses import replace

from ..files.maps import (
    NO_WEEKDAY,
    UNIT_OPTIONS,
    WEEKDAYS,
    Guesses,
    MapOptions,
    import_map,
    load_map_template,
    map_choices,
    parse_class_codes,
    parse_direction_codes,
)
from ..model import COMMUTER_WEIGHTS, InputError, parse_hours
from ..studies import Demand
from ..studies.demand import sample_flows
from .arguments import add_fields, add_output, check_output, chosen, column_keys, finish_import

_GUESSES = {
    "toll_per_km": "the fee on roads that are marked as tolled",
    "toll_free_from": "people aboard from which those tolls are waived",
    "hov_saving": "the percentage of a road's time that its HOV lane saves",
    "hov_people": "people that a lane needs, where the file does not say",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FILE_OR_FOLDER")
    add_output(parser, "SCENARIO")
    add_fields(parser, Guesses(), _GUESSES)
    parser.add_argument(
        "--commuter-weights",
        action="store_true",
        help="start with weights in which drivers' time counts, which the paper's methods refuse",
    )
    _add_reading_options(parser)
    drawn = "to draw from the map's own origin-destination table"
    counts = {"requests": drawn, "drivers": drawn, "seed": "for that draw"}
    add_fields(parser, Demand(requests=0, drivers=0), counts)


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how to read the file (default: as it says or shows)")
    for quantity in UNIT_OPTIONS.values():
        meaning = f"of its {quantity.name}s: {', '.join(quantity.units)}"
        group.add_argument(f"--{quantity.name}-unit", metavar="UNIT", help=meaning)
    group.add_argument("--crs", help="its coordinate system, such as EPSG:2229")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=KEY",
        help="what a column holds, such as V85=speed; HEADER= leaves it unused (may be repeated)",
    )
    group.add_argument("--columns", metavar="TEMPLATE", help="such matches, saved by the preview")
    group.add_argument("--layer", metavar="NAME", help="the GIS layer that has the roads")
    group.add_argument(
        "--direction-codes",
        default="",
        metavar="CODES",
        help='what the codes of a GIS direction column mean, such as "2=both, 3=backward"',
    )
    group.add_argument(
        "--class-codes",
        default="",
        metavar="CODES",
        help='what the codes of a road-type column mean, such as "10-19=motorway, 20=main"',
    )
    group.add_argument(
        "--weekday",
        type=str.lower,
        choices=(*WEEKDAYS, NO_WEEKDAY),
        default=MapOptions.weekday,
        metavar="DAY",
        help="the day whose rules for certain hours are read, or none (default: %(default)s)",
    )
    group.add_argument(
        "--peak-hours",
        default="",
        metavar="HOURS",
        help='when a TNTP flow file\'s delays hold, such as "07:00-09:00" (default: all day)',
    )
    add_fields(parser, MapOptions(), {"snap_metres": "the widest gap to close between GIS lines"})


def _map_options(options: argparse.Namespace) -> MapOptions:
    settings = MapOptions(
        **chosen(options, (*UNIT_OPTIONS, "crs", "layer", "snap_metres", "weekday")),
        peak_hours=tuple(parse_hours(options.peak_hours)),
        direction_codes=parse_direction_codes(options.direction_codes),
        class_codes=parse_class_codes(options.class_codes),
    )
    columns = {}
    if options.columns:
        columns = load_map_template(options.columns, map_choices(options.source, settings))
    return replace(settings, columns=columns | column_keys(options.column))


def run(options: argparse.Namespace) -> int:
    guesses = Guesses(**chosen(options, _GUESSES))
    demand = Demand(**chosen(options, ("requests", "drivers", "seed")))
    check_output(options.output, options.source)
    imported = import_map(options.source, guesses, _map_options(options))
    if options.commuter_weights:
        imported.scenario = replace(imported.scenario, weights=COMMUTER_WEIGHTS)
    if imported.scenario.periods and "weekday" in imported.options:
        imported.summary.append(
            "Periods need version 2 of the format, and the paper's methods refuse them. For a map "
            "without them, add --weekday none."
        )
    elif "peak_hours" in imported.options and not options.peak_hours:
        imported.summary.append("--peak-hours would keep those delays to the peak.")
    if demand.requests or demand.drivers:
        if imported.flows is None:
            raise InputError(f"{options.source}: it has no trips or demand table; use add-trips")
        imported = sample_flows(imported, imported.flows, demand)
    elif imported.flows:
        imported.summary.append(
            f"--requests and --drivers would draw trips from {imported.flows.name}."
        )
    return finish_import(imported, options.output)
