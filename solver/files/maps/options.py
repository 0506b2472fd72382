"""What a planner can set before a map is read, and which of it a given file offers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from ...model import InputError, Period, check_periods, show, validation
from .times_of_day import WEEKDAYS
from .units import LENGTH, SPEED, TIME, TOLL, Dimension, Unit

UNIT_OPTIONS = {f"{quantity.name}_unit": quantity for quantity in (LENGTH, TIME, SPEED, TOLL)}
# These bear only on a file that has such data, which `Imported.options` tells.
TIME_OPTIONS = frozenset(("weekday", "peak_hours"))
NO_WEEKDAY = "none"


@dataclass(frozen=True, kw_only=True)
class MapOptions:
    """How to read a map's file. Whatever is left unset is worked out from the file.

    `crs` is a coordinate system, such as "EPSG:2229". `columns` maps a header to the key that it
    holds, or to None for a column that is not to be used. `direction_codes` maps the values of a
    direction column to "both", "forward", "backward" or "closed". `class_codes` maps those of a
    class column, or ranges such as "10-19", to road classes. The ends of GIS lines that lie within
    `snap_metres` of each other are joined. Rules for certain hours are read for the `weekday`, or
    not at all if it is "none". With `peak_hours`, a flow file's delays hold only in those.
    """

    length_unit: str | None = None
    time_unit: str | None = None
    speed_unit: str | None = None
    toll_unit: str | None = None
    crs: str | None = None
    layer: str | None = None
    columns: Mapping[str, str | None] = field(default_factory=dict)
    direction_codes: Mapping[str, str] = field(default_factory=dict)
    class_codes: Mapping[str, str] = field(default_factory=dict)
    snap_metres: float = 2
    weekday: str = "tuesday"
    peak_hours: tuple[Period, ...] = ()

    def __post_init__(self) -> None:
        validation.amount(self, "snap_metres", 100)
        validation.one_of(self, "weekday", (*WEEKDAYS, NO_WEEKDAY))
        check_periods(self.peak_hours)
        for option, quantity in UNIT_OPTIONS.items():
            if (text := getattr(self, option)) is not None:
                unit = text if text in quantity.units else quantity.unit_named(text)
                if unit is None:
                    raise InputError(
                        f"the {quantity.name} unit is {show(text)}; it must be one of: "
                        + ", ".join(quantity.units)
                    )
                object.__setattr__(self, option, unit)

    @property
    def day_number(self) -> int | None:
        """The weekday, Monday being 0, or None if rules for certain hours are not to be read."""
        return None if self.weekday == NO_WEEKDAY else WEEKDAYS.index(self.weekday)

    def unit(self, quantity: Dimension) -> Unit | None:
        """Return the unit that is set for a quantity, if one is."""
        name = getattr(self, f"{quantity.name}_unit")
        return Unit(quantity, name, "as set") if name else None

    def names_set(self) -> list[str]:
        """Return the names of the options that differ from their defaults."""
        usual = MapOptions()
        return [f.name for f in fields(self) if getattr(self, f.name) != getattr(usual, f.name)]


@dataclass(frozen=True)
class ColumnChoice:
    """One column of a map's roads: its header, a value from it, and the key that it is read as."""

    header: str
    example: str
    key: str | None


@dataclass(frozen=True, kw_only=True)
class MapChoices:
    """What a preview can offer for one file.

    `options` names the fields of `MapOptions` that its format honours. `layer` is the one of
    `layers` that is read, and `keys` are what its `columns` can be matched to.
    """

    options: frozenset[str] = frozenset()
    layers: tuple[str, ...] = ()
    layer: str | None = None
    columns: tuple[ColumnChoice, ...] = ()
    keys: tuple[str, ...] = ()


def parse_direction_codes(text: str) -> dict[str, str]:
    """Read a list such as "2=both, 3=backward" for `MapOptions.direction_codes`."""
    codes = {}
    for entry in filter(str.strip, text.replace(";", ",").split(",")):
        code, equals, meaning = (part.strip().lower() for part in entry.rpartition("="))
        if not equals or meaning not in ("both", "forward", "backward", "closed"):
            raise InputError(
                f"the direction codes have {show(entry.strip())}; each must read as CODE=both, "
                "CODE=forward, CODE=backward or CODE=closed"
            )
        codes[code] = meaning
    return codes
