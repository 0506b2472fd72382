"""Reading an OpenStreetMap extract. Each chain of nodes between two junctions becomes one road."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from pathlib import Path

from ....analysis.wording import counted, listed
from ....model import InputError, show
from ...globe import Point, line_length
from ...imported import Imported
from ..building import Guesses, build_map
from ..times_of_day import weekday_summary
from .extract import Extract, Way, parse
from .network import build_network, stops_cars
from .profiles import UNREAD_CONDITIONS, Profile, WayRules, cleaned, is_ferry, way_rules
from .roads import Road
from .speeds import FERRY_SPEED, duration_minutes
from .timed_rules import timed_rules

CREDIT = "© OpenStreetMap contributors (ODbL)"

_MOST_POINTS = 2_000_000
_NO_POINTS = "ways whose nodes are not in the file"


@dataclass
class _Chain:
    """Consecutive nodes of a way, in an order in which cars may drive them."""

    way: int
    nodes: list[int]
    along: Profile
    against: Profile | None


class _Conditions:
    """Reads ways' tags for one weekday, and notes the conditional ones that it cannot read."""

    def __init__(self, weekday: int | None) -> None:
        self.has_hours = False
        self._weekday, self._unread, self._unread_ways = weekday, Counter[str](), 0

    def rules(self, tags: dict[str, str], usual_people: int) -> WayRules:
        rules, unread, has_hours = timed_rules(tags, usual_people, self._weekday)
        self.has_hours |= has_hours
        if unread:
            self._unread.update(unread)
            self._unread_ways += 1
        return rules

    def summary(self) -> list[str]:
        return [weekday_summary(self._weekday or 0)] * self.has_hours

    def warnings(self) -> list[str]:
        examples = listed([show(tag) for tag, _ in self._unread.most_common()], 3)
        return [
            f"On {counted(self._unread_ways, 'way')}, conditional tags were not read, or only in "
            f"part: {examples}. "
            "Dates, weather and local traffic at certain hours are not modelled."
        ] * bool(self._unread)


def read(path: Path, file_format: str, guesses: Guesses, weekday: int | None) -> Imported:
    """Import an extract whose format is "osm" (XML), "pbf" or "json", or raise InputError.

    Conditional tags are read for the `weekday`, Monday being 0, or with None not at all.
    """
    extract = parse(path, file_format)
    left_out, not_read = Counter[str](), Counter({"turn restrictions": extract.turn_restrictions})
    conditions = _Conditions(weekday)
    node_tags = {str(node): cleaned(tags) for node, tags in extract.node_tags.items()}
    barriers = {int(node) for node, tags in node_tags.items() if stops_cars(tags)}
    chains = list(_chains(extract, guesses, conditions, left_out, not_read))
    chains = _joined(list(_split(chains, extract.points, barriers, left_out)), barriers)
    if left_out[_NO_POINTS]:
        extract.warnings.append(
            f"The file is incomplete: it lacks the nodes of {counted(left_out[_NO_POINTS], 'way')}."
            ' In Overpass, end the query with "out geom;".'
        )
    if extract.warnings and not chains:
        raise InputError(f"it has no road for cars. {' '.join(extract.warnings)}")
    network = build_network(list(_roads(chains, extract)), node_tags, guesses)
    found = build_map(
        re.sub(r"(\.osm)?(\.(pbf|json|gz|bz2))?$", "", path.name),
        network.nodes,
        network.edges,
        [
            *_sources_of_times(chains),
            *conditions.summary(),
            *network.summary,
            f"Map data {CREDIT}.",
        ],
        on_globe=True,
        left_out=left_out,
        not_read=not_read + network.not_read,
        credit=CREDIT,
        periods=network.periods,
    )
    return replace(
        found,
        warnings=extract.warnings + conditions.warnings() + network.warnings,
        lacks=network.lacks,
        options={"weekday"} if conditions.has_hours or not_read[UNREAD_CONDITIONS] else set(),
    )


def _sources_of_times(chains: list[_Chain]) -> Iterator[str]:
    counts = Counter((c.along.road_class == "ferry", c.along.speed_is_given) for c in chains)
    yield "Lengths are measured from the coordinates."
    yield (
        f"Times are at the speed limit (km/h or mph, as tagged) on {counts[False, True]:,} roads, "
        f"and at the usual speed of their class on {counts[False, False]:,}."
    )
    if counts[True, True] or counts[True, False]:
        yield (
            f"Car ferries: {counts[True, True]:,} at their tagged duration or speed, and "
            f"{counts[True, False]:,} at {FERRY_SPEED} km/h. No wait for a sailing is included."
        )


def _chains(
    extract: Extract,
    guesses: Guesses,
    conditions: _Conditions,
    left_out: Counter[str],
    not_read: Counter[str],
) -> Iterator[_Chain]:
    """Yield each way that cars may use as one chain, and count the others."""
    route_tags, route_speeds = _ferry_routes(extract, guesses)
    point_count = 0
    for way in extract.ways:
        tags = route_tags.get(way.id, {}) | cleaned(way.tags)
        if "highway" not in tags:  # Then it is here only as part of a ferry route.
            tags.setdefault("route", "ferry")
        along, against, why, unread = conditions.rules(tags, guesses.hov_people)
        if why:
            left_out[why] += 1
            continue
        if extract.points.keys().isdisjoint(way.nodes):
            left_out[_NO_POINTS] += 1
            continue
        for what in unread:
            not_read[what] += 1
        if is_ferry(tags) and (
            speed := _ferry_speed([way], tags, extract) or route_speeds.get(way.id)
        ):
            along, against = (each and _at_speed(each, speed) for each in (along, against))
        nodes = [node for node, _ in groupby(way.nodes)]
        if (point_count := point_count + len(nodes)) > _MOST_POINTS:
            raise InputError(f"its roads have over {_MOST_POINTS:,} points; take a smaller extract")
        if along:
            yield _Chain(way.id, nodes, along, against)
        elif against:
            yield _Chain(way.id, nodes[::-1], against, None)


def _at_speed(profile: Profile, speed: float) -> Profile:
    changes = tuple((hours, _at_speed(each, speed)) for hours, each in profile.changes)
    return profile._replace(speed=speed, speed_is_given=True, changes=changes)


def _ferry_routes(
    extract: Extract, guesses: Guesses
) -> tuple[dict[int, dict[str, str]], dict[int, float | None]]:
    """Return the tags and the speed that ways inherit from the ferry relations they belong to."""
    inherited, speeds = {}, {}
    ways = {way.id: way for way in extract.ways if "highway" not in way.tags}
    for members, route_tags in extract.ferry_routes:
        tags = cleaned(route_tags)
        if not way_rules(tags, guesses.hov_people).left_out:
            present = [ways[member] for member in members if member in ways]
            speed = _ferry_speed(present, tags, extract) if len(present) == len(members) else None
            for way in present:
                inherited[way.id] = {key: value for key, value in tags.items() if key != "duration"}
                speeds[way.id] = speed
    return inherited, speeds


def _ferry_speed(ways: list[Way], tags: dict[str, str], extract: Extract) -> float | None:
    """Return the speed at which these ways take their `duration`, if they are whole in the file."""
    minutes, points = duration_minutes(tags.get("duration", "")), extract.points
    if not minutes or not all(node in points for way in ways for node in way.nodes):
        return None
    return 60 / minutes * sum(line_length([points[n] for n in way.nodes], True) for way in ways)


def _split(
    chains: list[_Chain], points: dict[int, Point], barriers: set[int], left_out: Counter[str]
) -> Iterator[_Chain]:
    """Split chains at junctions and barriers, and where a way leaves the extract."""
    uses = Counter(node for chain in chains for node in chain.nodes)
    for chain in chains:
        for is_inside, group in groupby(chain.nodes, points.__contains__):
            nodes = list(group)
            left_out["stretches beyond the extract's border"] += not is_inside
            cuts = [n for n, node in enumerate(nodes) if uses[node] > 1 or node in barriers]
            for first, last in pairwise(sorted({0, *cuts, len(nodes) - 1})) if is_inside else ():
                yield _Chain(chain.way, nodes[first : last + 1], chain.along, chain.against)


def _joined(chains: list[_Chain], barriers: set[int]) -> list[_Chain]:
    """Join each two chains that meet end to end, with nothing else there and no difference."""
    at: dict[int, list[_Chain]] = {}
    for chain in chains:
        for node in (chain.nodes[0], chain.nodes[-1]):
            at.setdefault(node, []).append(chain)
    for node, meeting in at.items():
        if len(meeting) != 2 or meeting[0] is meeting[1] or node in barriers:
            continue
        first, second = meeting if meeting[0].nodes[-1] == node else meeting[::-1]
        for chain, end in ((first, -1), (second, 0)):
            if chain.nodes[end] != node and chain.against:
                chain.nodes.reverse()
                chain.along, chain.against = chain.against, chain.along
        fits = first.nodes[-1] == node == second.nodes[0] and first.nodes[0] != second.nodes[-1]
        if fits and (first.along, first.against) == (second.along, second.against):
            first.nodes += second.nodes[1:]
            far = at[second.nodes[-1]]
            far[:] = [first if chain is second else chain for chain in far]
            second.nodes = []
    return [chain for chain in chains if chain.nodes]


def _roads(chains: list[_Chain], extract: Extract) -> Iterator[Road]:
    """Yield one road for a chain, or two one-way roads where its directions differ."""
    parts = Counter[int]()
    for chain in chains:
        is_two_way = chain.against == chain.along
        for profile, step in ((chain.along, 1), (None if is_two_way else chain.against, -1)):
            if profile:
                parts[chain.way] += 1
                nodes = chain.nodes[::step]
                line = [extract.points[node] for node in nodes]
                exact_km = line_length(line, on_globe=True)
                km = round(exact_km, 4)
                # From the exact length, a ferry takes just its duration.
                minutes = 60 * (exact_km if profile.road_class == "ferry" else km) / profile.speed
                yield Road(
                    f"{chain.way}-{parts[chain.way]}",
                    *(str(nodes[0]), str(nodes[-1]), line, km, round(minutes, 4), profile),
                    one_way=not is_two_way,
                    tagged_nodes=tuple(str(n) for n in nodes[1:-1] if n in extract.node_tags),
                )
