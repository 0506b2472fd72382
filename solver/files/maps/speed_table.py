"""Giving a map's roads their times by period, from a long or wide table of speeds or times."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean, median

from ...analysis.wording import counted, listed
from ...model import (
    DAY,
    MOST_PERIODS,
    Conditions,
    Edge,
    InputError,
    Period,
    Scenario,
    cut_periods,
    show,
    with_hours,
)
from ...model.commuting import unused_name
from ..cells import is_blank
from ..collector import collector_paused
from ..disk import FilePath
from ..imported import Imported, named
from ..tables.table import read_table, row_numbers
from .link_table import LinkTable, whole_number_text
from .speed_columns import VOCABULARY, ValueColumn, is_known_header, value_columns
from .times_of_day import rounded_hours
from .units import SPEED, TIME, Unit

SPEED_TABLE_UNITS = ("km/h", "mph", "m/s", "minutes", "seconds")

_MOST_ROWS = 2_000_000
_FASTEST = 300  # km/h
_OF_A_WAY = re.compile(r"(\d+)-\d+[ab]?")  # the id of a road that is part of an OpenStreetMap way

_Arc = tuple[int, bool | None]  # a road's position, and whether it is driven backward; None is both
_Times = dict[Period, list[float]]


@dataclass(frozen=True, kw_only=True)
class SpeedOptions:
    """How to read a table of speeds or times.

    `unit` is that of its values, `periods` give hours to the names in it, and `columns` maps a
    header to the key that it holds.
    """

    unit: str | None = None
    periods: tuple[Period, ...] = ()
    columns: Mapping[str, str | None] = field(default_factory=dict)
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.unit not in (None, *SPEED_TABLE_UNITS):
            units = ", ".join(SPEED_TABLE_UNITS)
            raise InputError(f"the unit is {show(self.unit)}; it must be one of: {units}")


def import_speeds(scenario: Scenario, path: FilePath, options: SpeedOptions) -> Imported:
    """Return the scenario with the table's times on its roads. Other times stay as they are."""
    with named(path), collector_paused():
        found = read_table(path, is_known_header, _MOST_ROWS, sheet=options.sheet)
        table = LinkTable(found.headers, found.rows, VOCABULARY, "row", options.columns)
        if not len(table):
            raise InputError("there are no rows under the header")
        imported = Imported(scenario, found.summary, found.warnings)
        arcs = _arcs_of_rows(scenario.edges, table, imported.warnings)
        columns = value_columns(table, [*scenario.periods, *options.periods])
        times = _read_times(table, columns, arcs, options, imported)
        _note_unused(table, columns, imported.warnings)
        hours = _fitted([*{each: None for own in times.values() for each in own}], imported)
        imported.scenario = _with_times(with_hours(scenario, hours), times, imported.summary)
    return imported


def _arcs_of_rows(edges: Sequence[Edge], table: LinkTable, warnings: list[str]) -> list[list[_Arc]]:
    """Return the roads that each row names: by its ends, or else its id, or else its name."""
    if not (
        {"road", "name"} & table.matching.keys() or {"from node", "to node"} <= {*table.matching}
    ):
        raise InputError(
            "no column names the road; one must be headed road or name, or two from and to"
        )
    by_id, by_way, by_name, by_ends = (defaultdict[object, list[_Arc]](list) for _ in range(4))
    for number, edge in enumerate(edges):
        by_id[edge.id].append((number, None))
        if way := _OF_A_WAY.fullmatch(edge.id):
            by_way[way[1]].append((number, None))
        if edge.name:
            by_name[edge.name.casefold()].append((number, None))
        by_ends[edge.from_node, edge.to_node].append((number, None if edge.one_way else False))
        if not edge.one_way and edge.from_node != edge.to_node:
            by_ends[edge.to_node, edge.from_node].append((number, True))

    def find(road: str, name: str, start: str, end: str) -> list[_Arc]:
        ids = whole_number_text(road), whole_number_text(start), whole_number_text(end)
        own = by_id.get(road) or by_id.get(ids[0]) or by_way.get(ids[0], [])
        between = by_ends.get((start, end)) or by_ends.get(ids[1:], [])
        both = [arc for arc in between if (arc[0], None) in own]
        is_only_named = not (road or start or end)
        by_text = by_name.get((name if is_only_named else road).casefold(), [])
        return both or between or own or by_text

    rows = list(zip(*map(table.names, ("road", "name", "from node", "to node")), strict=True))
    known = {row: find(*row) for row in dict.fromkeys(rows)}
    lost = [n for n, row in enumerate(rows) if not known[row]]
    if lost:
        first = show(
            " to ".join(filter(None, rows[lost[0]][2:])) or rows[lost[0]][0] or rows[lost[0]][1]
        )
        if len(lost) == len(rows):
            raise InputError(f"none of its roads, such as {first}, is on the map")
        where = row_numbers([table.rows[n][0] for n in lost], 8)
        warnings.append(f"Left out, as the map has no such road as {first}: {where}.")
    return [known[row] for row in rows]


def _unit_of(column: ValueColumn, table: LinkTable, options: SpeedOptions) -> Unit:
    """Return a column's unit: the one that is set, its header's, or that of all its cells."""
    header, quantity = table.headers[column.number], column.quantity
    if options.unit:
        chosen = SPEED if options.unit in SPEED.units else TIME
        if quantity not in (None, chosen):
            raise InputError(f"the column {show(header)} cannot be in {options.unit} (--unit)")
        return Unit(chosen, options.unit, "as set")
    if quantity and column.unit:
        return Unit(quantity, column.unit, "as declared")
    cell = next(filter(None, table.column(column.number)), "")
    for each in [quantity] if quantity else [SPEED, TIME]:
        if unit := each.unit_named(cell.lstrip("0123456789., ")):
            return Unit(each, unit, "as the cells say")
    raise InputError(f"the column {show(header)} does not say its unit; choose one (--unit)")


def _read_times(
    table: LinkTable,
    columns: list[ValueColumn],
    arcs: list[list[_Arc]],
    options: SpeedOptions,
    imported: Imported,
) -> dict[_Arc, _Times]:
    """Return the minutes that the table gives each arc, by hours."""
    edges, times = imported.scenario.edges, defaultdict[_Arc, _Times](dict)
    left_out, speeds = defaultdict[str, set[int]](set), []
    for column in columns:
        if not any(cells := table.column(column.number)):
            continue
        unit = _unit_of(column, table, options)
        imported.summary += [str(unit)] * (str(unit) not in imported.summary)
        table.matching[unit.quantity.name] = column.number
        amounts = table.amounts(unit.quantity.name, ["" if is_blank(c) else c for c in cells])
        own_unit = amounts.declared if amounts.is_certain else None
        rows = zip(amounts.in_unit(own_unit or unit), column.hours, arcs, strict=True)
        for position, (value, hours, own) in enumerate(rows):
            if value is None or not own:
                continue
            if value <= 0 or hours is None:
                why = "name no period" if hours is None else "have a value of 0 or less"
                left_out[why].add(table.rows[position][0])
                continue
            if unit.quantity is TIME and len(own) > 1:
                raise table.error(
                    position, f"it names {len(own)} roads, so it needs a speed, and not a time"
                )
            for arc in own:
                km = edges[arc[0]].km
                minutes = value if unit.quantity is TIME else 60 * km / value
                times[arc].setdefault(hours, []).append(minutes)
                speeds += [60 * km / minutes] if km else []
    if not times:
        raise InputError("it gives no road of the map a speed or a time")
    if speeds and not 3 <= median(speeds) <= _FASTEST / 2:
        imported.warnings.append(
            f"The median speed is {median(speeds):,.1f} km/h. Is the unit right (--unit)?"
        )
    imported.warnings += [
        f"Left out, as they {why}: {row_numbers(numbers, 8)}." for why, numbers in left_out.items()
    ]
    if repeats := sum(any(len(each) > 1 for each in own.values()) for own in times.values()):
        imported.warnings.append(
            f"The table has several values for one period on {counted(repeats, 'road')}. "
            "The mean of their times was used."
        )
    return times


def _note_unused(table: LinkTable, columns: list[ValueColumn], warnings: list[str]) -> None:
    used = {column.number for column in columns}
    used |= {n for key, n in table.matching.items() if key not in ("speed", "time")}
    if unused := [show(each) for n, each in enumerate(table.headers) if each and n not in used]:
        advice = (
            " If one is a period, give its hours (--periods)."
            * table.matching.keys().isdisjoint(("period", "hour", "start"))
        )
        warnings.append(f"Columns that were not used: {listed(unused, 8)}.{advice}")


def _fitted(hours: list[Period], imported: Imported) -> list[Period]:
    """Return the table's hours, or half or whole hours that cover them if they are too many."""
    own = imported.scenario.periods
    for step in (0, 30, 60):
        steps = (
            Period("step", start, start + step) for start in range(0, DAY, step or DAY) if step
        )
        covered = [each for each in steps if any(_overlap(each, h) for h in hours)]
        fitted = rounded_hours(covered, step) if step else hours
        if len(cut_periods([*own, *fitted])) <= MOST_PERIODS:
            break
    if step:
        imported.warnings.append(
            f"A scenario holds {MOST_PERIODS} periods, so the times were averaged over {step} "
            "minutes each."
        )
    return fitted


def _overlap(one: Period, other: Period) -> bool:
    return one.includes(other.from_minute) or other.includes(one.from_minute)


def _with_times(scenario: Scenario, times: dict[_Arc, _Times], summary: list[str]) -> Scenario:
    """Put the times on the roads. A road whose directions then differ becomes two."""
    hours = {each for own in times.values() for each in own}
    within = {h: [p.id for p in scenario.periods if _overlap(p, h)] for h in hours}
    # A table that never gives a road's two directions lists each road once.
    is_directed = any(is_back and (number, False) in times for number, is_back in times)
    ids, edges, counts = {edge.id for edge in scenario.edges}, list[Edge](), Counter[str]()
    for number, edge in enumerate(scenario.edges):
        both, forward, backward = (times.get((number, side), {}) for side in (None, False, True))
        if not (both or forward or backward):
            edges.append(edge)
            continue
        if not is_directed:
            counts["mirrored"] += bool(forward or backward)
            forward = backward = forward or backward
        along = _timed(edge, dict(_period_times(both | forward, within)))
        against = (
            _timed(edge, dict(_period_times(both | backward, within))) if is_directed else along
        )
        counts["roads"] += 1
        if along == against:
            edges.append(along)
            continue
        counts["split"] += 1
        ids.add(name := unused_name(f"{edge.id} reverse", ids))
        turned = replace(against, from_node=edge.to_node, to_node=edge.from_node, id=name)
        edges += [
            replace(along, one_way=True),
            replace(turned, one_way=True, shape=edge.shape[::-1]),
        ]
    if counts["mirrored"]:
        summary.append(
            f"No road is listed in both directions, so these got the same times both ways: "
            f"{counted(counts['mirrored'], 'two-way road')}."
        )
    if counts["split"]:
        summary.append(
            f"Split in two, as their directions differ: {counted(counts['split'], 'road')}."
        )
    names = [p.id for p in scenario.periods if any(p.id in own for own in within.values())]
    summary.append(
        f"Read times for {counted(counts['roads'], 'road')} of {len(scenario.edges):,}, in "
        f"{counted(len(names), 'period')} ({listed(names, 6)})."
    )
    return replace(scenario, edges=tuple(edges))


def _period_times(times: _Times, within: dict[Period, list[str]]) -> Iterator[tuple[str, float]]:
    """Yield an arc's minutes in each period. Of hours that overlap, the shortest count."""
    found: dict[str, dict[float, list[float]]] = defaultdict(dict)
    for hours, values in times.items():
        for name in within[hours]:
            found[name].setdefault(hours.minutes, []).extend(values)
    for name, by_length in found.items():
        yield name, round(fmean(by_length[min(by_length)]), 4)


def _timed(edge: Edge, minutes: dict[str, float]) -> Edge:
    """Return a road with these minutes by period. An HOV-only road runs at the same speed."""
    by_period = dict(edge.by_period or {})
    for name, time in minutes.items():
        own, hov = by_period.pop(name, Conditions()), edge.conditions(name)[1]
        own = replace(own, minutes=None if time == edge.minutes else time)
        if hov and hov.only and hov.minutes != time:
            own = replace(own, hov=replace(hov, minutes=time))
        if own != Conditions():
            by_period[name] = own
    return replace(edge, by_period=by_period)
