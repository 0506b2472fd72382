"""Finds who gains and who loses time between two plans: riders, drivers, and groups of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..model import Driver, Request
from .journeys import Journey, Ride, rides_of
from .rounding import Quantity
from .scorecard import Score, metrics
from .wording import KILOMETRES, counted, listed

NO_VALUE = "(blank)"

_MOST_GROUPS = 50  # A column with more values than this, such as a phone number, groups nobody.


class TripChange(NamedTuple):
    """A trip's ride or journey in two plans, or None. A driver may drive in one and ride in one."""

    trip: Driver | Request  # as it is in the later scenario that has it
    old_id: str  # its id in the first plan
    before: Ride | Journey | None
    after: Ride | Journey | None

    @property
    def kind(self) -> str:
        return "driver" if isinstance(self.trip, Driver) else "request"

    @property
    def minutes_gained(self) -> float | None:
        return self.before.minutes - self.after.minutes if self.before and self.after else None

    @property
    def shown_gain(self) -> float:
        """The gain between the two times as they are shown, to a tenth of a minute."""
        if not (self.before and self.after):
            return 0.0
        return Quantity().rounded(self.after.minutes, self.before.minutes, None).difference

    @property
    def sign(self) -> int:
        """Is 1 for a gain that shows, -1 for such a loss, and otherwise 0."""
        gained = self.shown_gain
        return (gained > 0) - (gained < 0)


class GroupGain(NamedTuple):
    """How the trips that share a value in one column fare. It counts those in both plans."""

    value: str
    changes: tuple[TripChange, ...]

    def count_of(self, sign: int) -> int:
        """Count those who gain (1), lose (-1) or do neither (0)."""
        return sum(change.sign == sign for change in self.changes)

    def mean_gain(self, kind: str) -> float | None:
        """Return the minutes that a "driver" or "request" gains on average, if there is any."""
        gains = [change.minutes_gained or 0 for change in self.changes if change.kind == kind]
        return sum(gains) / len(gains) if gains else None


def parts_by_id(journeys: Iterable[Journey], kind: str) -> dict[str, Ride | Journey]:
    """Return the ride of each "request", or the journey or ride of each "driver"."""
    by_driver = {journey.route.driver: journey for journey in journeys}
    rides = {who.id: r for who, r in rides_of(by_driver.values()).items() if who.kind == kind}
    return {**by_driver, **rides} if kind == "driver" else {**rides}


def trip_changes(
    trips: tuple[Iterable[Driver | Request], Iterable[Driver | Request]],
    before: Mapping[str, Ride | Journey],
    after: Mapping[str, Ride | Journey],
    new_ids: Mapping[str, str],
) -> list[TripChange]:
    """Pair two scenarios' drivers or requests, from the largest gain to the largest loss.

    `new_ids` has those that were renamed. Those that are not in both plans come last.
    """
    old_ids = {new: old for old, new in new_ids.items()}
    known = {new_ids.get(trip.id, trip.id): trip for each in trips for trip in each}
    changes = [
        TripChange(trip, old_id, before.get(old_id), after.get(name))
        for name, trip in known.items()
        for old_id in [old_ids.get(name, name)]
    ]
    return sorted(changes, key=lambda c: (c.minutes_gained is None, -c.shown_gain))


def group_columns(changes: Sequence[TripChange]) -> list[str]:
    """List the columns that came with the trips, those that make the fewest groups first."""
    values: dict[str, set[str]] = defaultdict(set)
    for change in changes:
        for column, value in (change.trip.attributes or {}).items():
            values[column].add(value.strip())
    return sorted(values, key=lambda column: (len(values[column]) < 2, len(values[column])))


def is_grouping(groups: Sequence[GroupGain]) -> bool:
    """Return whether a column makes groups that are worth printing unasked."""
    return 2 <= len(groups) <= min(_MOST_GROUPS, sum(len(each.changes) for each in groups) / 2)


def group_gains(changes: Sequence[TripChange], column: str) -> list[GroupGain]:
    """Group those in both plans by a column that came with the trips, the largest group first."""
    groups: dict[str, list[TripChange]] = defaultdict(list)
    for change in changes:
        if change.minutes_gained is not None:
            groups[(change.trip.attributes or {}).get(column, "").strip() or NO_VALUE].append(
                change
            )
    found = [GroupGain(value, tuple(members)) for value, members in groups.items()]
    return sorted(found, key=lambda group: (-len(group.changes), group.value))


def gains_text(
    riders: Sequence[TripChange], drivers: Sequence[TripChange], ride_minutes: Score
) -> str:
    """Say who gains among those in both plans, and where the riders' minutes come from."""
    everyone = [each for each in (*riders, *drivers) if each.before and each.after]
    new_ids = {each.old_id: each.trip.id for each in everyone if each.kind == "driver"}
    by_role: dict[tuple[bool, bool], list[TripChange]] = defaultdict(list)
    for each in everyone:
        by_role[isinstance(each.before, Ride), isinstance(each.after, Ride)].append(each)
    riders, drivers = by_role[True, True], by_role[False, False]
    swaps = [
        f"{_who(len(by_role[roles]), verb)} instead of {other}"
        for roles, verb, other in (
            ((False, True), "ride", "driving"),
            ((True, False), "drive", "riding"),
        )
        if by_role[roles]
    ]
    pairs = [
        (c.before, c.after)
        for c in riders
        if isinstance(c.before, Ride) and isinstance(c.after, Ride)
    ]
    moved = sum(new_ids.get(old.driver, old.driver) != new.driver for old, new in pairs)
    if not (moved or swaps or any(change.sign for change in everyone)):
        return "Nobody changes driver, or gains or loses time." if pairs else ""
    sentences = [
        _counts("rider", riders, f"{_who(moved, 'change')} driver"),
        _causes(pairs, ride_minutes),
        _counts("driver", drivers),
        f"Of those who may do either, {listed(swaps)}." if swaps else "",
    ]
    if ride_minutes.margin:
        sentences.append("Another search would favour other people, so rely on the totals.")
    return " ".join(filter(None, sentences))


def _counts(noun: str, changes: Sequence[TripChange], *more: str) -> str:
    signs = [change.sign for change in changes if change.minutes_gained is not None]
    parts = [f"{_who(signs.count(1), 'gain')} time", f"{_who(signs.count(-1), 'lose')} time", *more]
    return f"Of {counted(len(signs), noun)} in both plans, {listed(parts)}." if signs else ""


def _who(count: int, verb: str) -> str:
    return counted(count, f"{verb}s", verb) if count else f"none {verb}s"


def _causes(pairs: Sequence[tuple[Ride, Ride]], ride_minutes: Score) -> str:
    """Split the riders' minutes by cause, to the digits that their total's margin supports."""
    metric = next(each for each in metrics(KILOMETRES) if each.key == "ride_minutes")
    shown = metric.rounded(ride_minutes)
    if shown is None or (shown.margin and not shown.is_clear):
        return ""
    parts = []
    for part, better, worse in (
        (_solo_minutes, "on faster or more direct roads", "on slower roads or detours"),
        (lambda ride: -ride.hov_minutes_saved, "in HOV lanes", "by using HOV lanes less"),
        (_stop_minutes, "in waits at other riders' stops", "in waits at other riders' stops"),
        (_standing_minutes, "by standing less", "by standing until a period ends"),
    ):
        saved = round(sum(part(old) - part(new) for old, new in pairs), shown.decimals)
        if abs(saved) > shown.margin:
            size = "about " * bool(shown.margin) + metric.quantity.with_unit(
                abs(saved), shown.decimals
            )
            parts.append((-saved, f"save {size} {better}" if saved > 0 else f"lose {size} {worse}"))
    return f"In all, they {listed([words for _, words in sorted(parts)], 4)}." if parts else ""


def _solo_minutes(ride: Ride) -> float:
    """Return what the ride's roads would take one person."""
    return sum(road.solo_minutes for leg in ride.legs for road in leg.crossings)


def _stop_minutes(ride: Ride) -> float:
    return ride.minutes - sum(leg.arrives - leg.ready for leg in ride.legs)


def _standing_minutes(ride: Ride) -> float:
    return sum(leg.leaves - leg.ready for leg in ride.legs)
