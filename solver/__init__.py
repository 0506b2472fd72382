"""Ridesharing plans on roads whose time and toll depend on the people aboard.

The names below are the whole public API (docs/api.md). The subpackages are internal.
"""

from .analysis import Measures, Violation, check, measure
from .files import load, load_plan, save
from .model import (
    Discount,
    Driver,
    Edge,
    Hov,
    InputError,
    InputWarning,
    Node,
    Plan,
    Request,
    Route,
    Scenario,
    Stop,
    Stranded,
    Toll,
    Totals,
    Unserved,
    Weights,
)
from .solving import Progress, solve

__version__ = "0.1.0"

__all__ = [
    "Discount",
    "Driver",
    "Edge",
    "Hov",
    "InputError",
    "InputWarning",
    "Measures",
    "Node",
    "Plan",
    "Progress",
    "Request",
    "Route",
    "Scenario",
    "Stop",
    "Stranded",
    "Toll",
    "Totals",
    "Unserved",
    "Violation",
    "Weights",
    "check",
    "load",
    "load_plan",
    "measure",
    "save",
    "solve",
]
