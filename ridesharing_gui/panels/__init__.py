"""Holds the panels around the map: tables, the timeline, totals, charts and the inspector."""

from .band_list import BandList
from .carpools import CarpoolTable
from .chart_painter import chart_figure
from .chart_view import ChartView
from .compare_bar import CompareBar
from .cost_curve import CostCurve
from .diagnostics import DiagnosticList
from .driver_cards import DriverCards
from .inspector import Inspector
from .options import OptionsPanel
from .period_switch import PeriodSwitch
from .plan_style_switch import PlanStyleSwitch
from .plan_tables import GainsChooser, GainsModel, LaneModel, ScheduleModel, TaxiModel
from .playback import PlaybackBar
from .results import ResultsPanel
from .stretch_marks import StretchMarks
from .stretch_strip import StretchStrip
from .stretch_table import StretchModel, StretchTable
from .table import LinkedTable
from .time_range import TimeRangeBar
from .timeline import Timeline
from .trade_off import trade_off_chart
from .trip_card import FloatingTripCard, TripCard
from .trip_table import TripPanel

__all__ = [
    "BandList",
    "CarpoolTable",
    "ChartView",
    "CompareBar",
    "CostCurve",
    "DiagnosticList",
    "DriverCards",
    "FloatingTripCard",
    "GainsChooser",
    "GainsModel",
    "Inspector",
    "LaneModel",
    "LinkedTable",
    "OptionsPanel",
    "PeriodSwitch",
    "PlanStyleSwitch",
    "PlaybackBar",
    "ResultsPanel",
    "ScheduleModel",
    "StretchMarks",
    "StretchModel",
    "StretchStrip",
    "StretchTable",
    "TaxiModel",
    "TimeRangeBar",
    "Timeline",
    "TripCard",
    "TripPanel",
    "chart_figure",
    "trade_off_chart",
]
