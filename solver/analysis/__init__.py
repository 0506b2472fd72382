"""Checks, measures, compares and describes plans and scenarios."""

from ..model.objective import minimised
from .carpool_groups import WHO_PAYS, Carpool, LinkedTrip, Member, Travel, carpools, linked_text
from .charts import Chart, ChartPoint, Series
from .check import Violation, check
from .convergence import margins_between, unfinished_note
from .corridors import Corridor, CorridorFinder
from .diagnostic import Diagnostic
from .diagnostics import map_diagnostics, speed_diagnostics
from .drive_times import DriveTimes, sets_out, with_detour_limits
from .driving_reasons import DrivingReasons
from .edit_wording import describe_edits, describe_edits_since
from .edits import Edit, edits_between, edits_since, new_ids
from .factors import (
    FACTOR_SOURCES,
    hourly_value,
    measures_with_factor,
    scores_with_factor,
    with_factors,
)
from .findings import (
    SolvedOption,
    best_option_sentence,
    ranked,
    time_value_sentence,
    yearly_sentence,
)
from .gains import (
    GroupGain,
    TripChange,
    gains_text,
    group_columns,
    group_gains,
    is_grouping,
    parts_by_id,
    trip_changes,
)
from .hov_lanes import LaneUse, lane_use
from .journey_changes import DriverChange, driver_changes
from .journeys import Crossing, Journey, Leg, Ride, RouteSimulator, rides_of
from .measures import DriveAloneBaseline, Measures, measure
from .plan_summary import summary
from .proof import verdict
from .report_assumptions import NOT_MODELLED, assumptions, lane_speeds
from .road_graph import RoadGraph
from .roads import (
    FREE_FLOW_SPEEDS,
    free_flow_minutes,
    free_flow_speed,
    names_of,
    roads_text,
    speed_of,
    split_road_name,
)
from .salvage import salvage_plan
from .scorecard import (
    NO_CLEAR_DIFFERENCE,
    OBJECTIVE_NAMES,
    Metric,
    MetricGroup,
    Score,
    metrics,
    score_plans,
    scorecard_text,
    version_of,
)
from .sentences import (
    CONGESTION_SUBJECT,
    DISTANCE_SUBJECT,
    departure_note,
    drive_alone_note,
    drive_alone_sentence,
    sentence,
)
from .stretch_names import StretchNamer
from .stretches import RoadUse, Stretch, differing_stretches
from .timing import timing_sentence
from .traffic import Arc, Flows, Traffic
from .trip_timing import TripFindings, trip_diagnostics
from .wording import KILOMETRES, MILES, LengthUnit, counted, for_terminal, listed, minutes, money

__all__ = [
    "CONGESTION_SUBJECT",
    "DISTANCE_SUBJECT",
    "FACTOR_SOURCES",
    "FREE_FLOW_SPEEDS",
    "KILOMETRES",
    "MILES",
    "NOT_MODELLED",
    "NO_CLEAR_DIFFERENCE",
    "OBJECTIVE_NAMES",
    "WHO_PAYS",
    "Arc",
    "Carpool",
    "Chart",
    "ChartPoint",
    "Corridor",
    "CorridorFinder",
    "Crossing",
    "Diagnostic",
    "DriveAloneBaseline",
    "DriveTimes",
    "DriverChange",
    "DrivingReasons",
    "Edit",
    "Flows",
    "GroupGain",
    "Journey",
    "LaneUse",
    "Leg",
    "LengthUnit",
    "LinkedTrip",
    "Measures",
    "Member",
    "Metric",
    "MetricGroup",
    "Ride",
    "RoadGraph",
    "RoadUse",
    "RouteSimulator",
    "Score",
    "Series",
    "SolvedOption",
    "Stretch",
    "StretchNamer",
    "Traffic",
    "Travel",
    "TripChange",
    "TripFindings",
    "Violation",
    "assumptions",
    "best_option_sentence",
    "carpools",
    "check",
    "counted",
    "departure_note",
    "describe_edits",
    "describe_edits_since",
    "differing_stretches",
    "drive_alone_note",
    "drive_alone_sentence",
    "driver_changes",
    "edits_between",
    "edits_since",
    "for_terminal",
    "free_flow_minutes",
    "free_flow_speed",
    "gains_text",
    "group_columns",
    "group_gains",
    "hourly_value",
    "is_grouping",
    "lane_speeds",
    "lane_use",
    "linked_text",
    "listed",
    "map_diagnostics",
    "margins_between",
    "measure",
    "measures_with_factor",
    "metrics",
    "minimised",
    "minutes",
    "money",
    "names_of",
    "new_ids",
    "parts_by_id",
    "ranked",
    "rides_of",
    "roads_text",
    "salvage_plan",
    "score_plans",
    "scorecard_text",
    "scores_with_factor",
    "sentence",
    "sets_out",
    "speed_diagnostics",
    "speed_of",
    "split_road_name",
    "summary",
    "time_value_sentence",
    "timing_sentence",
    "trip_changes",
    "trip_diagnostics",
    "unfinished_note",
    "verdict",
    "version_of",
    "with_detour_limits",
    "with_factors",
    "yearly_sentence",
]
