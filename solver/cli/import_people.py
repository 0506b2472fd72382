"""Add each person's trips to work and home, from a staff list."""

import argparse

from ..files.tables import TripOptions
from ..model import ROLES
from .arguments import add_fields, clock
from .import_trips import add_table_arguments, run

__all__ = ["add_arguments", "run"]

_AMOUNTS = {
    "seats": "in a car, the driver's included",
    "wait": "the minutes that people will wait before or after work",
    "parking_cost": "for each car that is driven to work",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments of `import-people`."""
    add_table_arguments(parser)
    group = parser.add_argument_group("for everyone whose row does not say")
    add = group.add_argument
    add("--workplace", metavar="PLACE", help='a node\'s id or name, or "LATITUDE, LONGITUDE"')
    add("--work-start", type=clock, metavar="TIME", help="the latest arrival at work")
    add("--work-end", type=clock, metavar="TIME", help="without one, there is no trip home")
    add("--role", choices=ROLES, default=TripOptions.role, help="default: %(default)s")
    add_fields(group, TripOptions(), _AMOUNTS)
