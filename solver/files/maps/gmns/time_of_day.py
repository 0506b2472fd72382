"""GMNS's link_tod and lane_tod: the speeds, uses and tolls that links have at certain hours."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Any, NamedTuple

from ....model import CLOSURE_PEOPLE, Edge, InputError, Period, Toll, period_at, show
from .. import own_columns
from ..building import Guesses, parse_number
from ..link_table import LinkTable, truth, whole_number_text
from ..times_of_day import differences, middle, periods_for, periods_in_use
from ..uses import Uses
from .amounts import LinkAmounts, agrees
from .hov import HovLanes
from .tables import GmnsFolder, ids_in
from .time_of_day_writer import NO_TOLL
from .time_sets import TimeSets

TABLES = ("link_tod", "lane_tod")


class LinkState(NamedTuple):
    """What link.csv says of a link: its id there, the fewest people that may pass, its lanes."""

    id: str
    people: int
    lanes: str
    is_reversible: bool  # It has no lanes but in the hours in which a row gives it some.


class TimeOfDayTables:
    """Reads a folder's time-of-day tables for one weekday. A fault in one raises InputError."""

    def __init__(self, folder: GmnsFolder, uses: Uses, weekday: int, *, is_own: bool) -> None:
        self._uses, self._is_own = uses, is_own
        self._sets = TimeSets(folder, weekday)
        self._links, self._lanes = map(folder.table, TABLES)
        self.has_rows = bool(len(self._links) or len(self._lanes))
        for table, key in ((self._links, "link"), (self._lanes, "lane")):
            if len(table) and key not in table:
                raise InputError(f"{key}_tod.csv: it has no column {key}_id")
        self._link_hours = self._sets.of_rows(self._links, "link_tod")
        self._lane_hours = self._sets.of_rows(self._lanes, "lane_tod")
        self._speeds, self._lane_counts = self._links.amounts("speed"), self._links.numbers("lanes")
        self._tolls, self._marked = self._links.tolls("toll")
        self._link_uses = self._links.texts("uses")
        self._rows: dict[str, list[int]] = defaultdict(list)  # by link
        for position, link in enumerate(ids_in(self._links, "link")):
            self._rows[self._key(link)].append(position)
        self.warnings: list[str] = []
        self.lacks: set[str] = set()

    def opens(self, link: str, key: str) -> bool:
        """Tell whether a row gives a link "uses" that admit cars, or some "lanes"."""
        rows = [row for row in self._rows.get(self._key(link), ()) if self._link_hours[row]]
        if key == "lanes":
            return any(self._lane_counts[row] for row in rows)
        return any(self._uses.fewest_people(self._link_uses[row]) for row in rows)

    def apply(
        self,
        edges: Sequence[Edge],
        links: Sequence[LinkState],
        known: set[str],
        lanes: HovLanes,
        amounts: LinkAmounts,
        guesses: Guesses,
    ) -> tuple[list[Period], list[Edge]]:
        """Return the periods, and the edges of `links` with what differs in each.

        `known` has the id of every link in link.csv, even those that are not for cars.
        """
        self._note_unknown_links({*map(self._key, known)})
        lane_rows, values = self._lane_rows(lanes), self._row_values(amounts)
        own = self._sets.as_periods() if self._is_own else []
        hours = {each: None for row in (*self._link_hours, *self._lane_hours) for each in row}
        periods, self.warnings = periods_for([*own, *hours])
        if {*periods} == {*own}:
            periods = own
        found, clashes = [], 0
        for edge, link in zip(edges, links, strict=True):
            rows = self._rows.get(self._key(link.id), [])
            changes = lane_rows.get(self._key(link.id), [])
            during = {}
            for period in periods if rows or changes else ():
                time = middle(period)
                now = [values[row] for row in rows if period_at(self._link_hours[row], time)]
                uses = {lane: text for at, lane, text in changes if period_at(at, time)}
                if now or uses:
                    merged = {key: value for each in now for key, value in each.items()}
                    clashes += any(merged[k] != each[k] for each in now for k in each if k != "row")
                    with self._links.at(merged["row"]) if now else nullcontext():
                        road = self._road(edge, merged, guesses)
                        during[period.id] = self._with_lane(
                            road, link, merged, lanes, uses, guesses
                        )
            found.append(replace(edge, by_period=differences(edge, during)) if during else edge)
        self.warnings += self._sets.warnings()
        if clashes:
            self.warnings.append(
                "Some rows of link_tod.csv give one link two values at once. The later was used."
            )
        return periods if self._is_own else periods_in_use(periods, found), found

    def _key(self, link: str) -> str:
        return link if self._is_own else whole_number_text(link)

    def _note_unknown_links(self, known: set[str]) -> None:
        for link in (link for link in self._rows if link not in known):
            for row in self._rows[link]:
                cause = f"link_id is {show(link)}; it must be in link.csv"
                self._sets.note_unread("link_tod", self._links.error(row, cause))

    def _lane_rows(self, lanes: HovLanes) -> dict[str, list[Any]]:
        """Return the hours, the lane and the uses of each row of lane_tod.csv, by link."""
        rows = defaultdict(list)
        columns = self._lane_hours, ids_in(self._lanes, "lane"), self._lanes.texts("uses")
        for position, (hours, lane, uses) in enumerate(zip(*columns, strict=True)):
            if (link := lanes.link_of(lane)) is None:
                cause = f"lane_id is {show(lane)}; it must be in lane.csv"
                self._sets.note_unread("lane_tod", self._lanes.error(position, cause))
            elif uses:
                rows[link].append((hours, whole_number_text(lane), uses))
        return rows

    def _row_values(self, amounts: LinkAmounts) -> list[dict[str, Any]]:
        """Return what each row of link_tod.csv says, in km/h and whole money."""
        speeds, tolls = self._speeds, self._tolls
        unit = tolls.declared or amounts.toll_unit
        fees = zip(self._links.texts("toll"), tolls.in_unit(unit), strict=True)
        columns: dict[str, Sequence[Any]] = {
            "speed": speeds.in_unit(speeds.declared or amounts.speed_unit),
            "fee": [0 if truth(cell) is False else fee for cell, fee in fees],
            "marked": [each or None for each in self._marked],
            "lanes": self._lane_counts,
            "uses": [each or None for each in self._link_uses],
            "row": range(len(self._links)),
        }
        if self._is_own:
            columns["own"] = _own_values(self._links)
        rows = zip(*columns.values(), strict=True)
        return [{k: v for k, v in zip(columns, row, strict=True) if v is not None} for row in rows]

    def _road(self, edge: Edge, values: dict[str, Any], guesses: Guesses) -> Edge:
        """Return a road with the time and toll that some rows give it."""
        minutes, toll, speed = edge.minutes, edge.toll, values.get("speed")
        if speed:
            minutes = round(60 * edge.km / speed, 6)
        if saved := values.get("own"):
            written = parse_number(saved.get("minutes") or minutes, "minutes")
            minutes = written if agrees(edge.km, written, speed) else minutes
        if saved and saved.get("discounts", "") != NO_TOLL and "fee" in values:
            toll = own_columns.read_extra_columns(saved)["toll"]
        elif fee := values.get("fee"):
            lower = (each for each in toll.discounts if each.fee < fee) if toll else ()
            toll = Toll(round(fee, 9), discounts=tuple(lower))
        elif "fee" in values:
            toll = None
        elif "marked" in values and not toll:
            toll = guesses.toll(edge.km, None)
            self.lacks.add("toll")
        return replace(edge, minutes=minutes, toll=toll)

    def _with_lane(
        self,
        road: Edge,
        link: LinkState,
        values: dict[str, Any],
        lanes: HovLanes,
        lane_uses: dict[str, str],
        guesses: Guesses,
    ) -> Edge:
        """Return a road with the HOV lane, or the bar, that some rows give it."""
        fewest = self._uses.fewest_people(values["uses"]) if "uses" in values else link.people
        has_no_lanes = values["lanes"] == 0 if "lanes" in values else link.is_reversible
        if has_no_lanes or (values.get("speed") == 0 and not self._is_own):
            fewest = None
        count = f"{values['lanes']:.0f}" if "lanes" in values else link.lanes
        people, only = lanes.of_link(link.id, fewest or CLOSURE_PEOPLE, count, lane_uses)
        hov = None
        if saved := values.get("own"):
            before = parse_number(saved.get("minutes") or road.minutes, "minutes")
            written = own_columns.read_extra_columns(saved | {"toll": ""})["hov"]
            hov = lanes.as_saved(written, people, only, road.minutes / before if before else 1)
        if people and hov is None:
            hov = guesses.hov_lane(people, road.minutes, only)
            self.lacks |= set() if only else {"hov"}
        return replace(road, hov=hov)


def _own_values(table: LinkTable) -> list[dict[str, str]]:
    """Return each row's cells in our own extra columns."""
    columns = {
        header.lower(): table.column(column)
        for column, header in enumerate(table.headers)
        if header.lower() in own_columns.KEYS
    }
    return [{key: cells[n] for key, cells in columns.items()} for n in range(len(table))]
