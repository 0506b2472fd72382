"""What can be said of a plan."""

from .check import Violation, check
from .journeys import Crossing, Journey, Leg, Ride, Tracer
from .measures import Measures, Yardstick, measure
from .scorecard import Score
from .summary import summary

__all__ = [
    "Crossing",
    "Journey",
    "Leg",
    "Measures",
    "Ride",
    "Score",
    "Tracer",
    "Violation",
    "Yardstick",
    "check",
    "measure",
    "summary",
]
