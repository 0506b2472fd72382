"""Ridesharing plans on roads whose time and toll depend on the people aboard.

The names below are the whole public API (docs/api.md). The subpackages are internal.
"""

from .analysis import Measures, Score, Violation, check, measure
from .files import load, load_plan, save
from .methods import PathCache
from .model import (
    Background,
    Conditions,
    Discount,
    Driver,
    Edge,
    Hov,
    InputError,
    InputWarning,
    Node,
    Period,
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
from .solving import Comparison, OptionResult, Progress, compare, compare_options, solve

__version__ = "0.2.0"

__all__ = [
    "Background",
    "Comparison",
    "Conditions",
    "Discount",
    "Driver",
    "Edge",
    "Hov",
    "InputError",
    "InputWarning",
    "Measures",
    "Node",
    "OptionResult",
    "PathCache",
    "Period",
    "Plan",
    "Progress",
    "Request",
    "Route",
    "Scenario",
    "Score",
    "Stop",
    "Stranded",
    "Toll",
    "Totals",
    "Unserved",
    "Violation",
    "Weights",
    "check",
    "compare",
    "compare_options",
    "load",
    "load_plan",
    "measure",
    "save",
    "solve",
]
