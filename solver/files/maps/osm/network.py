"""Turning tagged roads and nodes, from an extract or a graph, into a scenario's own."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from ....analysis.wording import counted
from ....model import CLOSURE_PEOPLE, Edge, Node, Period, Toll, check_count, ever_has, hov_rules
from ..building import Guesses
from ..times_of_day import differences, middle, periods_for, periods_in_use
from .access import Access, Tags, barrier_access
from .charges import TollTags, has_unread_charge, toll_of
from .names import junction_names
from .profiles import Profile
from .roads import Road
from .through_traffic import close_short_cuts
from .tolls import road_tolls

_OPEN_TO_THROUGH_TRAFFIC = "bans on through traffic where a public road has no other way in or out"


@dataclass
class OsmNetwork:
    """The nodes and edges, with what an import's summary must say about them."""

    nodes: list[Node]
    edges: list[Edge]
    summary: list[str]
    warnings: list[str]
    not_read: Counter[str]
    lacks: set[str]
    periods: list[Period] = field(default_factory=list)


def stops_cars(node_tags: Tags) -> bool:
    """Return whether a node is a barrier that no car may pass."""
    return barrier_access(node_tags, on_street=False) == Access.CLOSED


def build_network(roads: list[Road], node_tags: Mapping[str, Tags], guesses: Guesses) -> OsmNetwork:
    """Apply the barriers, keep through traffic off local streets, set tolls, and name junctions."""
    closed = {node for node, tags in node_tags.items() if stops_cars(tags)}
    roads = [_behind_barriers(road, node_tags, guesses.hov_people) for road in roads]
    roads, middles, left_open = close_short_cuts(roads, closed)
    points = {n: p for r in roads for n, p in ((r.start, r.line[0]), (r.end, r.line[-1]))}
    check_count("nodes", len(points))
    endings = dict.fromkeys(_tunnel_portals(roads), "tunnel portal")
    endings |= dict.fromkeys(middles, "no through traffic")
    names = junction_names(((r.start, r.end, r.profile.street) for r in roads), endings)
    closed = (closed & points.keys()) | middles
    nodes = [Node(n, *point, name=names[n], through=n not in closed) for n, point in points.items()]

    passed = {
        n: node_tags[n]
        for n in (*points, *(n for r in roads for n in r.tagged_nodes))
        if n in node_tags
    }
    booths = {
        node: toll
        for node, tags in passed.items()
        if (toll := toll_of(tags, guesses.hov_people)) and toll.charge and not toll.charge.per_km
    }
    tolls, guessed = road_tolls(roads, booths, guesses)
    edges = [_edge(road, tolls.get(road), guesses) for road in roads]

    network = OsmNetwork(nodes, edges, [], [], Counter(), set())
    guessed_by_period = _add_periods(network, roads, booths, guesses)
    edges = network.edges
    if barriers := len(closed - middles):
        network.summary.append(f"No car passes {counted(barriers, 'barrier')}.")
    if middles:
        network.summary.append(
            f"Streets for local traffic only are closed to through traffic at "
            f"{counted(len(middles), 'place')}."
        )
    _describe_tolls(network, len(tolls) - guessed, guessed, guesses)
    if guessed_by_period and not guessed:
        network.summary += guesses.summary({"toll"})
        network.lacks.add("toll")
    if any(not hov.only for e in edges if e.hov or e.by_period for hov in hov_rules(e)):
        network.summary += guesses.summary({"hov"})
    network.lacks |= {"hov" for edge in edges if ever_has(edge, "hov")}
    changed = (each.toll for road in roads for _, each in road.profile.changes)
    _describe_currencies(network, [*booths.values(), *(r.profile.toll for r in tolls), *changed])
    network.not_read[_OPEN_TO_THROUGH_TRAFFIC] = left_open
    network.not_read.update(_unread_node_tags(passed, tolls))
    return network


def _add_periods(
    network: OsmNetwork, roads: list[Road], booths: Mapping[str, TollTags], guesses: Guesses
) -> bool:
    """Give the network its periods and `by_period`. Return whether a fee in one is guessed."""
    hours = {each: None for road in roads for each, _ in road.profile.changes}
    if not hours:
        return False
    periods, warnings = periods_for(hours)
    network.warnings += warnings
    during: dict[int, dict[str, Edge]] = {}
    is_guessed = False
    for period in periods:
        now = [_at(road, middle(period)) for road in roads]
        tolls = [edge.toll for edge in network.edges]
        if any(a.profile.toll != b.profile.toll for a, b in zip(roads, now, strict=True)):
            # A charge is shared among roads, so a change on one can change the share of another.
            by_road, guessed = road_tolls(now, booths, guesses)
            tolls, is_guessed = [by_road.get(road) for road in now], is_guessed or bool(guessed)
        for number, (road, toll) in enumerate(zip(now, tolls, strict=True)):
            if road is not roads[number] or toll != network.edges[number].toll:
                during.setdefault(number, {})[period.id] = _edge(road, toll, guesses)
    for number, edges in during.items():
        edge = network.edges[number]
        network.edges[number] = replace(edge, by_period=differences(edge, edges))
    network.periods = periods_in_use(periods, network.edges)
    return is_guessed


def _at(road: Road, time: float) -> Road:
    """Return a road as it is at a time of day."""
    if not road.profile.changes or (profile := road.profile.at(time)) is road.profile:
        return road
    is_same = profile.speed == road.profile.speed
    minutes = road.minutes if is_same else round(60 * road.km / profile.speed, 4)
    return replace(road, profile=profile, minutes=minutes)


def _edge(road: Road, toll: Toll | None, guesses: Guesses) -> Edge:
    profile, hov = road.profile, None
    if profile.access == Access.CLOSED:
        hov = guesses.hov_lane(CLOSURE_PEOPLE, road.minutes, only=True)
    elif profile.hov_people:
        hov = guesses.hov_lane(profile.hov_people, road.minutes, profile.access == Access.HOV)
    return Edge(
        *(road.id, road.start, road.end, road.km, road.minutes),
        one_way=road.one_way,
        name=profile.name,
        shape=tuple(road.line[1:-1]),
        hov=hov,
        toll=toll,
        road_class=profile.road_class,
        tunnel=profile.tunnel,
    )


def _tunnel_portals(roads: list[Road]) -> list[str]:
    """Return the nodes at which nothing changes but that a tunnel starts."""
    at: dict[str, list[Profile]] = {
        n: [] for r in roads if r.profile.tunnel for n in (r.start, r.end)
    }
    for road in roads:
        for node in at.keys() & (road.start, road.end):
            at[node].append(road.profile)
    return [
        node
        for node, (first, *others) in at.items()
        if others == [first._replace(tunnel=not first.tunnel)]
    ]


def _unread_node_tags(node_tags: Mapping[str, Tags], toll_roads: Iterable[Road]) -> Iterator[str]:
    """Yield the summary's words for each node whose tags matter and are not read."""
    on_toll_roads = {node for r in toll_roads for node in (r.start, *r.tagged_nodes, r.end)}
    for node, tags in node_tags.items():
        is_booth = tags.get("barrier") == "toll_booth" or tags.get("highway") == "toll_gantry"
        if node not in on_toll_roads and (is_booth or has_unread_charge(tags)):
            yield "toll booths with no amount, on roads without a toll"
        if "barrier" in tags and any(key.endswith(":conditional") for key in tags):
            yield "barriers with rules for certain hours"


def _describe_currencies(network: OsmNetwork, tolls: list[TollTags | None]) -> None:
    charges = [toll.charge for toll in tolls if toll]
    currencies = sorted({charge.currency for charge in charges if charge and charge.currency})
    if len(currencies) > 1:
        network.warnings.append(
            f"The charges are in {' and '.join(currencies)}, and were not converted. "
            "Edit the tolls so that all are in one currency."
        )
    elif currencies:
        network.summary.append(f"The charges are in {currencies[0]}.")


def _describe_tolls(network: OsmNetwork, tagged: int, guessed: int, guesses: Guesses) -> None:
    if tagged:
        network.summary.append(
            f"Tolls are the tagged charges on {counted(tagged, 'road')}. A charge is shared by "
            "length among the roads that it covers."
        )
    if tagged and guessed:
        network.summary.append(
            f"The file gives no fee for {counted(guessed, 'other toll road')}: those tolls were "
            f"set at {guesses.toll_per_km:g} a km."
        )
    elif guessed:
        network.summary += guesses.summary({"toll"})
    if guessed:
        network.lacks.add("toll")


def _behind_barriers(road: Road, node_tags: Mapping[str, Tags], usual_people: int) -> Road:
    """Give a road the access of any gate on it that lets only some cars through."""
    gates = [node_tags[n] for n in (road.start, *road.tagged_nodes, road.end) if n in node_tags]

    def behind(profile: Profile) -> Profile:
        for gate in gates:
            access = barrier_access(gate, profile.road_class == "street")
            if Access.CLOSED < access < profile.access:
                people = profile.hov_people or usual_people * (access == Access.HOV)
                profile = profile._replace(access=access, hov_people=people)
        return profile._replace(changes=tuple((h, behind(each)) for h, each in profile.changes))

    return replace(road, profile=behind(road.profile)) if gates else road
