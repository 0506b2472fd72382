"""Make a scenario from an OpenStreetMap, GMNS, TNTP or GraphML map."""

import argparse

from ..files.maps import Guesses, import_map
from ..model import InputError
from ..studies import Demand
from ..studies.demand import sample_flows
from .options import add_fields, add_output, check_output, chosen, finish_import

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
    drawn = "to draw from the map's own origin-destination table"
    counts = {"requests": drawn, "drivers": drawn, "seed": "for that draw"}
    add_fields(parser, Demand(requests=0, drivers=0), counts)


def run(options: argparse.Namespace) -> int:
    guesses = Guesses(**chosen(options, _GUESSES))
    demand = Demand(**chosen(options, ("requests", "drivers", "seed")))
    check_output(options.output, options.source)
    imported = import_map(options.source, guesses)
    if demand.requests or demand.drivers:
        if imported.flows is None:
            raise InputError(f"{options.source}: it has no trips or demand table; use add-trips")
        imported = sample_flows(imported, imported.flows, demand)
    elif imported.flows:
        imported.summary.append(
            f"--requests and --drivers would draw trips from {imported.flows.name}."
        )
    return finish_import(imported, options.output)
