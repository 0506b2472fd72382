"""Each editable value of each kind of item, for the tables, the inspector and the tools."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from solver import Edge, Hov, InputError, Request, Toll
from solver.model import ANY_TIME, LAST_MINUTE, parse_clock, show

from . import values
from .document import Document
from .edits import replacement
from .lengths import drawn_km, follows, with_km, with_minutes


@dataclass(frozen=True)
class Field:
    """`read` gives text, or a bool for a tick box; `write` takes the same and gives a new item."""

    label: str
    read: Callable[[Document, Any], Any]
    write: Callable[[Document, Any, Any], Any]
    blank: str = ""  # what an empty value means, where one is allowed
    tip: str = ""
    is_flag: bool = False

    def rewritten(self, document: Document, item: Any, value: str | bool) -> Any:
        """The item with this value, or an InputError in the planner's own terms."""
        if value == self.read(document, item):  # What is shown may be rounded.
            return item
        if isinstance(value, str):
            value = value.strip()
            if not value and not self.blank:
                raise InputError(f"{self.label}: this cannot be empty")
        try:
            return self.write(document, item, value)
        except InputError as error:
            cause = f"{show(value)} will not do; it must {error.rule}" if error.rule else error
            raise InputError(f"{self.label}: {cause}") from None

    def apply(self, document: Document, items: Sequence[Any], value: str | bool) -> None:
        pairs = [(item, self.rewritten(document, item, value)) for item in items]
        document.edit(f"change {self.label}", replacement(document, pairs))


def _plain(
    label: str,
    name: str,
    to_text: Callable[[Any], str] = values.number_text,
    parse: Callable[[str], Any] = values.parse_number,
    **options: Any,
) -> Field:
    return Field(
        label,
        lambda _, item: "" if getattr(item, name) is None else to_text(getattr(item, name)),
        lambda _, item, text: replace(item, **{name: parse(text) if text else None}),
        **options,
    )


def _flag(label: str, name: str, **options: Any) -> Field:
    return Field(
        label,
        lambda _, item: getattr(item, name),
        lambda _, item, ticked: replace(item, **{name: ticked}),
        is_flag=True,
        **options,
    )


def _place(label: str, name: str) -> Field:
    return Field(
        label,
        lambda document, trip: values.place_text(document, getattr(trip, name)),
        lambda document, trip, text: replace(trip, **{name: values.parse_place(document, text)}),
        tip="The name or id of a place on the map",
    )


def _within(part: str, field: Field, first: str = "") -> Field:
    """A field of an item's `hov`, `toll` or `weights`."""

    def read(document: Document, item: Any) -> Any:
        inner = getattr(item, part)
        return field.read(document, inner) if inner else (False if field.is_flag else "")

    def write(document: Document, item: Any, value: Any) -> Any:
        if getattr(item, part) is None:
            raise InputError(f"fill in {show(first)} first")
        return replace(item, **{part: field.write(document, getattr(item, part), value)})

    return replace(field, read=read, write=write)


def _window(label: str, stop: str, end: int) -> Field:
    def read(_: Document, request: Request) -> str:
        time = (getattr(request, stop) or ANY_TIME)[end]
        return "" if time == ANY_TIME[end] else values.clock_text(time)

    def write(_: Document, request: Request, text: str) -> Request:
        window = list(getattr(request, stop) or ANY_TIME)
        time = parse_clock(text) if text else ANY_TIME[end]
        if end == 0 and time > window[1]:  # As in a calendar, the whole window moves.
            window[1] = min(time + window[1] - window[0], LAST_MINUTE)
        if end == 1 and time < window[0]:
            raise _too_early(text, window[0])
        window[end] = time
        change: dict[str, Any] = {stop: None if tuple(window) == ANY_TIME else tuple(window)}
        return replace(request, **change)

    return Field(label, read, write, blank="any time", tip=_CLOCK_TIP)


def _too_early(text: str, start: float) -> InputError:
    return InputError(
        f"{show(text)} is before {values.clock_text(start)}, when it starts. "
        "After midnight, count on: 24:30"
    )


def _write_depart(_: Document, driver: Any, text: str) -> Any:
    depart, arrive = parse_clock(text), driver.arrive
    if arrive is not None and depart > arrive:
        arrive = min(depart + arrive - driver.depart, LAST_MINUTE)
    return replace(driver, depart=depart, arrive=arrive)


def _write_arrive(_: Document, driver: Any, text: str) -> Any:
    arrive = parse_clock(text) if text else None
    if arrive is not None and arrive < driver.depart:
        raise _too_early(text, driver.depart)
    return replace(driver, arrive=arrive)


def _write_hov_people(_: Document, edge: Edge, text: str) -> Edge:
    if not text:
        return replace(edge, hov=None)
    people: Any = values.parse_number(text)
    return replace(edge, hov=replace(edge.hov or Hov(2, edge.minutes), min_people=people))


def _write_fee(_: Document, edge: Edge, text: str) -> Edge:
    if not text:
        return replace(edge, toll=None)
    return replace(edge, toll=replace(edge.toll or Toll(0), fee=values.parse_number(text)))


def _write_follows(document: Document, edge: Edge, ticked: bool) -> Edge:
    edge = replace(edge, km_typed=not ticked)
    is_off = ticked and not follows(document, edge)
    return with_km(edge, drawn_km(document, edge)) if is_off else edge


_CLOCK_TIP = "A clock time, such as 07:30. After midnight, count on: 24:30"
_NAME = _plain("Name", "name", str, str, blank="none")
_ID = _plain("Id", "id", str, str, tip="What files call it")
_TRIP = (_plain("Name", "id", str, str), _place("From", "origin"), _place("To", "destination"))

DRIVER = (
    *_TRIP,
    replace(
        _plain("Leaves from", "depart", values.clock_text, tip=_CLOCK_TIP), write=_write_depart
    ),
    replace(
        _plain("Arrives by", "arrive", values.clock_text, blank="any time", tip=_CLOCK_TIP),
        write=_write_arrive,
    ),
    _plain("People", "people", tip="In the car from start to end, the driver included"),
    _plain("Seats", "capacity", blank="no limit", tip="People in all, the driver included"),
    _plain("Max trip (min)", "max_trip_minutes", blank="no limit"),
)
REQUEST = (
    *_TRIP,
    _plain("People", "people", tip="The size of the party"),
    _window("Pickup from", "pickup", 0),
    _window("Pickup by", "pickup", 1),
    _window("Drop-off from", "dropoff", 0),
    _window("Drop-off by", "dropoff", 1),
    _plain("Max ride (min)", "max_ride_minutes", blank="no limit"),
    _plain("Boarding (min)", "pickup_minutes", tip="Time at the kerb for the pickup"),
    _plain("Alighting (min)", "dropoff_minutes", tip="Time at the kerb for the drop-off"),
    _plain("Taxi cost", "taxi_cost", blank="standard", tip="Replaces the standard cost of a taxi"),
    Field(
        "Only with",
        lambda _, request: request.driver or "",
        lambda document, request, text: replace(
            request, driver=values.parse_driver(document, text) if text else None
        ),
        blank="any driver",
        tip="A driver's name: the request takes this driver or a taxi",
    ),
)
EDGE = (
    _NAME,
    replace(
        _plain("Length", "km", values.length_text, tip="Such as 2.5 km, 400 m or 1.5 mi"),
        write=lambda _, edge, text: replace(edge, km=values.parse_length(text), km_typed=True),
    ),
    Field(
        "As drawn",
        follows,
        _write_follows,
        tip="The length, and the time with it, follow when the road is moved",
        is_flag=True,
    ),
    _plain("Time (min)", "minutes"),
    Field(
        "Speed",
        lambda _, edge: values.speed_text(edge.km, edge.minutes),
        lambda _, edge, text: with_minutes(edge, 60 * edge.km / values.parse_speed(text)),
        tip="Sets the time. An HOV lane keeps its share of it",
    ),
    _flag("One way", "one_way"),
    replace(
        _within("hov", _plain("HOV people", "min_people", blank="no HOV lane")),
        write=_write_hov_people,
        tip="People needed for the lane, the driver included",
    ),
    _within("hov", _plain("HOV time (min)", "minutes"), "HOV people"),
    _within("hov", _flag("HOV only", "only", tip="Closed to cars with fewer people"), "HOV people"),
    replace(_within("toll", _plain("Toll", "fee", blank="no toll")), write=_write_fee),
    _within(
        "toll",
        Field(
            "Discounts",
            lambda _, toll: values.discounts_text(toll.discounts),
            lambda _, toll, text: replace(toll, discounts=values.parse_discounts(text)),
            blank="none",
            tip="For example: 2+ pay 4; 3+ pay 0",
        ),
        "Toll",
    ),
    _place("From", "from_node"),
    _place("To", "to_node"),
    Field(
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
    _flag("Through traffic", "through", tip="If off, trips may only start or end here"),
    _plain("X", "x", tip="Or the longitude"),
    _plain("Y", "y", tip="Or the latitude"),
    _ID,
)
WEIGHTS = (
    _within("weights", _plain("A minute's ride", "ride_time", tip="For each request aboard")),
    _within("weights", _plain("A km driven", "distance")),
    _within("weights", _plain("A toll of 1", "toll")),
    _within("weights", _plain("A taxi", "taxi", tip="Keep it high to serve all who can be")),
)
SETTINGS = (
    _NAME,
    *WEIGHTS,
    _plain(
        "Map credit", "map_credit", str, str, blank="none", tip="Shown on the map and in exports"
    ),
    Field(
        "On the globe",
        lambda _, settings: settings.coordinates == "lonlat",
        lambda _, settings, ticked: replace(settings, coordinates="lonlat" if ticked else "plane"),
        tip="Places' X and Y are longitude and latitude",
        is_flag=True,
    ),
)

BY_KIND = {"driver": DRIVER, "request": REQUEST, "edge": EDGE, "node": NODE, "settings": SETTINGS}
