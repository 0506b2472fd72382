"""Write a random scenario: the map and demand of the paper's experiments."""

import argparse

from ..files import check_writable, save
from ..studies import Recipe, generate

_OPTIONS = {
    "requests": "how many requests",
    "drivers": "how many drivers",
    "alpha": "a request's window is this many times its drive-alone time",
    "max_party": "parties are of 1 to this many people",
    "capacity": "people in a car, driver included",
    "columns": "nodes across the grid",
    "rows": "nodes down the grid",
    "seed": "the same seed gives the same scenario",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="SCENARIO", required=True, help="the file to write"
    )
    for name, meaning in _OPTIONS.items():
        default = getattr(Recipe, name)
        parser.add_argument(
            "--" + name.replace("_", "-"),
            type=float if name == "alpha" else int,
            metavar="A" if name == "alpha" else "N",
            default=default,
            help=f"{meaning} (default: {'no limit' if default is None else default})",
        )


def run(options: argparse.Namespace) -> int:
    recipe = Recipe(**{name: getattr(options, name) for name in _OPTIONS})
    check_writable(options.output)
    scenario = generate(recipe)
    save(scenario, options.output)
    print(f"{options.output}: {scenario.name}")
    return 0
