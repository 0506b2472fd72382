"""The panels around the map."""

from .hours import HoursBar
from .inspector import Inspector
from .plan_tables import ScheduleModel, TaxiModel
from .results import ResultsPanel
from .table import LinkedTable
from .timeline import Timeline
from .trip_table import TripPanel

__all__ = [
    "HoursBar",
    "Inspector",
    "LinkedTable",
    "ResultsPanel",
    "ScheduleModel",
    "TaxiModel",
    "Timeline",
    "TripPanel",
]
