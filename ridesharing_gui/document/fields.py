"""Declares each editable value once, for the tables, the inspector, pasting and the tools."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from solver import Edge, Hov, InputError, Request, Toll
from solver.analysis import FACTOR_SOURCES, LengthUnit
from solver.model import (
    ANY_TIME,
    LAST_MINUTE,
    ROAD_CLASSES,
    ROLES,
    US_DOLLARS_PER_HOUR,
    parse_clock,
    role_of,
    show,
    with_role,
)

from . import values
from .document import Document
from .edits import replace_changes
from .lengths import drawn_km, is_as_drawn, with_km, with_minutes
from .road_times import RoadAtTime, edit_at_times, road_at_times
from .time_choice import Times


class FieldContext(NamedTuple):
    """What a field needs besides its item: the document for names, and the unit for lengths."""

    document: Document
    unit: LengthUnit
    times: Times = ()  # of day, for which a road's time, lane and toll are read and written


@dataclass(frozen=True)
class Field:
    """One editable value of one kind of item.

    `read` gives text, or a bool for a check box. `write` takes the same and returns a new item.
    A value that differs among the context's times of day is read as None.
    """

    id: str  # unique within its kind; the attribute's name, where it edits just one
    label: str
    read: Callable[[FieldContext, Any], Any]
    write: Callable[[FieldContext, Any, Any], Any]
    blank: str = ""  # what an empty value means, where one is allowed
    tip: str = ""
    is_flag: bool = False
    choices: tuple[str, ...] = ()  # the only values, besides an empty one, where they are few
    in_tool: bool = False  # whether the Driver or Request tool offers it for new trips
    needs: str = ""  # one of `Document.carpool_keys`; the tables leave it out until that is in use

    @property
    def answers(self) -> tuple[str, ...]:
        """The `choices`, after the empty value if that is allowed."""
        return ("", *self.choices) if self.blank else self.choices

    def is_wanted(self, document: Document) -> bool:
        """Tell whether the scenario gives cause to show it."""
        return not self.needs or self.needs in document.carpool_keys

    def rewritten(self, context: FieldContext, item: Any, value: str | bool) -> Any:
        """Return the item with this value, or raise an InputError in the planner's own terms."""
        if value == self.read(context, item):  # What is shown may be rounded.
            return item
        if isinstance(value, str):
            value = value.strip()
            if not value and not self.blank:
                raise InputError(f"{self.label}: this cannot be empty")
        try:
            return self.write(context, item, value)
        except InputError as error:
            cause = f"{show(value)} will not do; it must {error.rule}" if error.rule else error
            raise InputError(f"{self.label}: {cause}") from None

    def apply(self, context: FieldContext, items: Sequence[Any], value: str | bool) -> None:
        """Give all these items the value, as one undo step."""
        pairs = [(item, self.rewritten(context, item, value)) for item in items]
        context.document.edit(f"change {self.label}", replace_changes(context.document, pairs))


def _plain(
    name: str,
    label: str,
    to_text: Callable[[Any], str] = values.number_text,
    parse: Callable[[str], Any] = values.parse_number,
    **options: Any,
) -> Field:
    """Declare a field for one attribute: a number, unless `to_text` and `parse` say otherwise."""
    return Field(
        name,
        label,
        lambda _, item: "" if getattr(item, name) is None else to_text(getattr(item, name)),
        lambda _, item, text: replace(item, **{name: parse(text) if text else None}),
        **options,
    )


def _flag(name: str, label: str, **options: Any) -> Field:
    """Declare a check box for one attribute."""
    return Field(
        name,
        label,
        lambda _, item: getattr(item, name),
        lambda _, item, ticked: replace(item, **{name: ticked}),
        is_flag=True,
        **options,
    )


def _place(name: str, label: str) -> Field:
    """Declare a field for an attribute that holds a node's id."""
    return Field(
        name,
        label,
        lambda context, item: values.place_text(context.document, getattr(item, name)),
        lambda context, item, text: replace(
            item, **{name: values.parse_place(context.document, text)}
        ),
        tip="The name or id of a place on the map",
    )


def _within(part: str, field: Field, first: Field | None = None) -> Field:
    """Declare a field of an item's `hov`, `toll` or `weights`, which the field `first` creates."""

    def read(context: FieldContext, item: Any) -> Any:
        inner = getattr(item, part)
        return field.read(context, inner) if inner else (False if field.is_flag else "")

    def write(context: FieldContext, item: Any, value: Any) -> Any:
        if first and getattr(item, part) is None:
            raise InputError(f"fill in {show(first.label)} first")
        return replace(item, **{part: field.write(context, getattr(item, part), value)})

    return replace(field, id=f"{part}.{field.id}", read=read, write=write)


def _timed(field: Field, part: str = "") -> Field:
    """Declare a road's field for the chosen times of day: those that have its `part`, if any do."""

    def having_part(context: FieldContext, edge: Edge) -> list[Any]:
        roads = road_at_times(edge, context.document.settings.periods, context.times)
        return [road for road in roads if not part or getattr(road, part)]

    def read(context: FieldContext, edge: Edge) -> Any:
        if not edge.by_period:
            return field.read(context, edge)
        roads = having_part(context, edge) or [RoadAtTime(edge.km, edge.minutes, None, None)]
        found = {field.read(context, road) for road in roads}
        return found.pop() if len(found) == 1 else None

    def write(context: FieldContext, edge: Edge, value: Any) -> Edge:
        may_skip = bool(part and having_part(context, edge))

        def change(road: Edge) -> Any:
            is_skipped = may_skip and not getattr(road, part)
            return road if is_skipped else field.write(context, road, value)

        return edit_at_times(edge, context.document.settings.periods, context.times, change)

    return replace(field, read=read, write=write)


def _write_speed(context: FieldContext, edge: Edge, text: str) -> Edge:
    minutes = 60 * edge.km / values.parse_speed(text, context.unit)
    return with_minutes(edge, minutes, lane_follows=not context.times)


def _window(stop: str, end: int, label: str) -> Field:
    """Declare the start (0) or the end (1) of a request's pickup or drop-off window."""

    def read(_: FieldContext, request: Request) -> str:
        time = (getattr(request, stop) or ANY_TIME)[end]
        return "" if time == ANY_TIME[end] else values.clock_text(time)

    def write(_: FieldContext, request: Request, text: str) -> Request:
        window = list(getattr(request, stop) or ANY_TIME)
        time = parse_clock(text) if text else ANY_TIME[end]
        if end == 0 and time > window[1]:  # As in a calendar, the whole window moves.
            window[1] = min(time + window[1] - window[0], LAST_MINUTE)
        if end == 1 and time < window[0]:
            raise _too_early(text, window[0])
        window[end] = time
        change: dict[str, Any] = {stop: None if tuple(window) == ANY_TIME else tuple(window)}
        return replace(request, **change)

    name = f"{stop}.{('earliest', 'latest')[end]}"
    return Field(name, label, read, write, blank="any time", tip=_CLOCK_TIP, in_tool=True)


def _too_early(text: str, start: float) -> InputError:
    return InputError(
        f"{show(text)} is before {values.clock_text(start)}, when it starts. "
        "After midnight, count on: 24:30"
    )


def _write_depart(_: FieldContext, driver: Any, text: str) -> Any:
    depart, arrive = parse_clock(text), driver.arrive
    if arrive is not None and depart > arrive:
        arrive = min(depart + arrive - driver.depart, LAST_MINUTE)
    return replace(driver, depart=depart, arrive=arrive)


def _write_arrive(_: FieldContext, driver: Any, text: str) -> Any:
    arrive = parse_clock(text) if text else None
    if arrive is not None and arrive < driver.depart:
        raise _too_early(text, driver.depart)
    return replace(driver, arrive=arrive)


def _write_hov_people(_: FieldContext, edge: Edge, text: str) -> Edge:
    if not text:
        return replace(edge, hov=None)
    people: Any = values.parse_number(text)
    return replace(edge, hov=replace(edge.hov or Hov(2, edge.minutes), min_people=people))


def _write_fee(_: FieldContext, edge: Edge, text: str) -> Edge:
    if not text:
        return replace(edge, toll=None)
    return replace(edge, toll=replace(edge.toll or Toll(0), fee=values.parse_number(text)))


def _write_follows(context: FieldContext, edge: Edge, ticked: bool) -> Edge:
    document, edge = context.document, replace(edge, km_typed=not ticked)
    is_off = ticked and not is_as_drawn(document, edge)
    return with_km(edge, drawn_km(document, edge)) if is_off else edge


def _write_optional(_: FieldContext, driver: Any, text: str) -> Any:
    if text.casefold() not in ("yes", "no", ""):
        raise InputError(f"{show(text)} is neither yes nor no")
    return replace(driver, optional=text.casefold() == "yes")


_CLOCK_TIP = "A clock time, such as 07:30. After midnight, count on: 24:30"
_NAME = _plain("name", "Name", str, str, blank="none")
_ID = _plain("id", "Id", str, str, tip="What files call it")
ROLE = Field(
    "role",
    "Role",
    lambda _, trip: role_of(trip),
    lambda _, trip, text: with_role(trip, text.casefold()),
    choices=ROLES,
    tip="Drives their own car; rides, or else takes a taxi; or either, as suits the plan",
    needs="carpools",
)
_ROUND_TRIP = _plain(
    "round_trip",
    "Round trip",
    str,
    str,
    blank="none",
    tip="Trips with the same label are all carried, or none is",
    needs="round_trip",
)
_TRIP = (
    _plain("id", "Name", str, str),
    ROLE,
    _place("origin", "From"),
    _place("destination", "To"),
)
_HOV_PEOPLE = replace(
    _within("hov", _plain("min_people", "HOV min. people", blank="no HOV lane")),
    write=_write_hov_people,
    tip="People needed for the lane, the driver included",
)
_FEE = replace(_within("toll", _plain("fee", "Toll", blank="no toll")), write=_write_fee)
_HOV_ONLY = _flag("only", "HOV only", tip="Closed to cars with fewer people")
_DISCOUNTS = Field(
    "discounts",
    "Discounts",
    lambda _, toll: values.discounts_text(toll.discounts),
    lambda _, toll, text: replace(toll, discounts=values.parse_discounts(text)),
    blank="none",
    tip="For example: 2+ pay 4; 3+ pay 0",
)
_SPEED = Field(
    "speed",
    "Speed",
    lambda context, edge: values.speed_text(edge.km, edge.minutes, context.unit),
    _write_speed,
    tip="Sets the time. Set for all day, an HOV lane keeps its share of it",
)

DRIVER = (
    *_TRIP,
    replace(
        _plain("depart", "Leaves from", values.clock_text, tip=_CLOCK_TIP, in_tool=True),
        write=_write_depart,
    ),
    replace(
        _plain("arrive", "Arrives by", values.clock_text, blank="any time", tip=_CLOCK_TIP),
        write=_write_arrive,
        in_tool=True,
    ),
    _plain(
        "people", "People", tip="In the car from start to end, the driver included", in_tool=True
    ),
    _plain(
        "capacity",
        "Seats",
        blank="no limit",
        tip="People in all, the driver included",
        in_tool=True,
    ),
    _plain("max_trip_minutes", "Max trip (min)", blank="no limit"),
    Field(
        "fixed_cost",
        "Fixed cost",
        lambda _, driver: values.number_text(driver.fixed_cost) if driver.fixed_cost else "",
        lambda _, driver, text: replace(driver, fixed_cost=values.parse_number(text or "0")),
        blank="none",
        tip="Parking, or a van's hire. It is paid only if this car is on the road",
        needs="carpools",
    ),
    Field(
        "optional",
        "Optional",
        lambda _, driver: "yes" if driver.optional else "",
        _write_optional,
        blank="no",
        choices=("yes",),
        tip="A van or a shuttle that runs only if the plan needs it",
        needs="optional",
    ),
    _ROUND_TRIP,
)
REQUEST = (
    *_TRIP,
    _plain("people", "People", tip="The size of the party", in_tool=True),
    _window("pickup", 0, "Pickup from"),
    _window("pickup", 1, "Pickup by"),
    _window("dropoff", 0, "Drop-off from"),
    _window("dropoff", 1, "Drop-off by"),
    _plain("max_ride_minutes", "Max ride (min)", blank="no limit"),
    _plain("pickup_minutes", "Boarding (min)", tip="Time at the kerb for the pickup"),
    _plain("dropoff_minutes", "Alighting (min)", tip="Time at the kerb for the drop-off"),
    _plain("taxi_cost", "Taxi cost", blank="standard", tip="Replaces the standard cost of a taxi"),
    Field(
        "driver",
        "Only with",
        lambda _, request: request.driver or "",
        lambda context, request, text: replace(
            request, driver=values.parse_driver(context.document, text) if text else None
        ),
        blank="any driver",
        tip="A driver's name: the request takes this driver or a taxi",
    ),
    _ROUND_TRIP,
)
EDGE = (
    _NAME,
    _plain(
        "road_class",
        "Class",
        str,
        str.lower,
        blank="by its speed",
        choices=ROAD_CLASSES,
        tip="How it is drawn. It changes no plan",
    ),
    Field(
        "km",
        "Length",
        lambda context, edge: values.length_text(edge.km, context.unit),
        lambda context, edge, text: replace(
            edge, km=values.parse_length(text, context.unit), km_typed=True
        ),
        tip="Such as 2.5 km, 400 m or 1.5 mi",
    ),
    Field(
        "as_drawn",
        "As drawn",
        lambda context, edge: is_as_drawn(context.document, edge),
        _write_follows,
        tip="The length, and the time with it, follow when the road is moved",
        is_flag=True,
    ),
    _timed(_plain("minutes", "Time (min)")),
    _timed(_SPEED),
    _flag("one_way", "One way"),
    _timed(_HOV_PEOPLE),
    _timed(_within("hov", _plain("minutes", "HOV time (min)"), _HOV_PEOPLE), "hov"),
    _timed(_within("hov", _HOV_ONLY, _HOV_PEOPLE), "hov"),
    _timed(_FEE),
    _timed(_within("toll", _DISCOUNTS, _FEE), "toll"),
    _flag("tunnel", "Tunnel", tip="It is drawn paler, and imported trips do not stop in it"),
    _place("from_node", "From"),
    _place("to_node", "To"),
    Field(
        "shape",
        "Bends",
        lambda _, edge: values.bends_text(edge.shape),
        lambda _, edge, text: replace(edge, shape=values.parse_bends(text)),
        blank="straight",
        tip="The x and y of each, such as: 1 2; 3.5 4",
    ),
    _ID,
)
NODE = (
    _NAME,
    _flag("through", "Through traffic", tip="If off, trips may only start or end here"),
    _plain("x", "X", tip="Or the longitude"),
    _plain("y", "Y", tip="Or the latitude"),
    _ID,
)
SETTINGS = (
    _NAME,
    _within("weights", _plain("ride_time", "Cost per ride minute", tip="For each request aboard")),
    _within(
        "weights",
        _plain(
            "driver_time",
            "Cost per driver minute",
            tip="From start to end. At 0, drivers may be sent on long detours and shuttle runs",
            needs="carpools",
        ),
    ),
    _within("weights", _plain("distance", "Cost per km driven")),
    _within(
        "weights", _plain("toll", "Weight of tolls", tip="Tolls count this many times in the cost")
    ),
    _within(
        "weights", _plain("taxi", "Cost per taxi", tip="Keep it high to serve as many as possible")
    ),
    _plain(
        "currency", "Currency", str, str, blank="none", tip="A sign or a code, such as $ or EUR"
    ),
    _plain(
        "co2_kg_per_km",
        "CO₂ (kg per km)",
        tip=f"A car's exhaust. {FACTOR_SOURCES['co2_kg_per_km']}",
    ),
    _plain(
        "value_of_time",
        "Value of an hour",
        blank=f"US${US_DOLLARS_PER_HOUR:.2f}",
        tip=f"One person's time, for the report. {FACTOR_SOURCES['value_of_time']}",
    ),
    _plain(
        "days_per_year",
        "Days a year",
        tip=f"How often these trips are made, for the report. {FACTOR_SOURCES['days_per_year']}",
    ),
    _plain(
        "map_credit", "Map credit", str, str, blank="none", tip="Shown on the map and in exports"
    ),
    Field(
        "coordinates",
        "Longitude, latitude",
        lambda _, settings: settings.coordinates == "lonlat",
        lambda _, settings, ticked: replace(settings, coordinates="lonlat" if ticked else "plane"),
        tip="Places' X and Y are longitude and latitude",
        is_flag=True,
    ),
)

# What drivers and requests that are selected together have in common.
PEOPLE = (ROLE, *(field for field in REQUEST if field.id in ("origin", "destination", "people")))

BY_KIND = {"driver": DRIVER, "request": REQUEST, "edge": EDGE, "node": NODE, "settings": SETTINGS}
