"""The problem and its answer as immutable, validated values."""

from .clock import format_clock, format_number, parse_clock
from .conditions import (
    TimeOfDay,
    day_parts,
    edit_all_day,
    edit_during,
    hours_of,
    times_of_day,
    with_period_ids,
)
from .network import ROAD_CLASSES, Conditions, Discount, Edge, Hov, Node, Toll
from .options import (
    BASE_NAME,
    ItemEdit,
    Option,
    OptionList,
    apply_edits,
    check_option_name,
    item_edits,
    settings_of,
)
from .periods import DAY, MOST_PERIODS, Period, check_periods, next_change, period_at
from .plan import OBJECTIVES, Plan, Route, Stop, Stranded, Totals, Unserved
from .scenario import (
    MOST_ITEMS,
    US_DOLLARS_PER_HOUR,
    Background,
    Scenario,
    Weights,
    check_count,
    check_position,
)
from .splitting import split_edge
from .trips import ANY_TIME, Driver, Request, Rider
from .validation import LAST_MINUTE, InputError, InputWarning, show

__all__ = [
    "ANY_TIME",
    "BASE_NAME",
    "DAY",
    "LAST_MINUTE",
    "MOST_ITEMS",
    "MOST_PERIODS",
    "OBJECTIVES",
    "ROAD_CLASSES",
    "US_DOLLARS_PER_HOUR",
    "Background",
    "Conditions",
    "Discount",
    "Driver",
    "Edge",
    "Hov",
    "InputError",
    "InputWarning",
    "ItemEdit",
    "Node",
    "Option",
    "OptionList",
    "Period",
    "Plan",
    "Request",
    "Rider",
    "Route",
    "Scenario",
    "Stop",
    "Stranded",
    "TimeOfDay",
    "Toll",
    "Totals",
    "Unserved",
    "Weights",
    "apply_edits",
    "check_count",
    "check_option_name",
    "check_periods",
    "check_position",
    "day_parts",
    "edit_all_day",
    "edit_during",
    "format_clock",
    "format_number",
    "hours_of",
    "item_edits",
    "next_change",
    "parse_clock",
    "period_at",
    "settings_of",
    "show",
    "split_edge",
    "times_of_day",
    "with_period_ids",
]
