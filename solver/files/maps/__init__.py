"""Road maps in other programs' formats."""

from .building import Guesses
from .class_codes import parse_class_codes
from .column_templates import load_map_template, save_map_template
from .formats import MAP_FORMATS, export_map, import_map, is_map, main_files, map_choices
from .od_tables import read_flows
from .options import (
    NO_WEEKDAY,
    TIME_OPTIONS,
    UNIT_OPTIONS,
    MapChoices,
    MapOptions,
    parse_direction_codes,
)
from .speed_table import SPEED_TABLE_UNITS, SpeedOptions, import_speeds
from .times_of_day import WEEKDAYS

__all__ = [
    "MAP_FORMATS",
    "NO_WEEKDAY",
    "SPEED_TABLE_UNITS",
    "TIME_OPTIONS",
    "UNIT_OPTIONS",
    "WEEKDAYS",
    "Guesses",
    "MapChoices",
    "MapOptions",
    "SpeedOptions",
    "export_map",
    "import_map",
    "import_speeds",
    "is_map",
    "load_map_template",
    "main_files",
    "map_choices",
    "parse_class_codes",
    "parse_direction_codes",
    "read_flows",
    "save_map_template",
]
