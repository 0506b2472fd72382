"""Tables from CSV, TSV, XLSX, ODS and XLS files, and the trips and flows in them."""

from .places.lookup import Places
from .table import Table
from .trips.columns import KEYS, key_label, match_columns, trip_noun
from .trips.importing import ImportedTrips, import_trips, kind_of_table, read_trip_table
from .trips.options import TripOptions
from .trips.row import TableError
from .trips.templates import checked_key, choices_of, load_template, save_blank_table, save_template
from .workbooks.sheet import as_shown

__all__ = [
    "KEYS",
    "ImportedTrips",
    "Places",
    "Table",
    "TableError",
    "TripOptions",
    "as_shown",
    "checked_key",
    "choices_of",
    "import_trips",
    "key_label",
    "kind_of_table",
    "load_template",
    "match_columns",
    "read_trip_table",
    "save_blank_table",
    "save_template",
    "trip_noun",
]
