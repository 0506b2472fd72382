"""Words a plan's result as plain text."""

from collections.abc import Iterable

from ..model import Plan, Scenario, format_number
from .hov_lanes import lane_use
from .journeys import Journey, RouteSimulator
from .measures import DriveAloneBaseline
from .proof import verdict
from .sentences import drive_alone_sentence
from .wording import counted, for_terminal, km, money

_MOST_LANES = 5
_MOST_LEFT_OUT = 20  # of each kind


def summary(baseline: DriveAloneBaseline, plan: Plan) -> str:
    """Say for a terminal what a plan removes, and list its figures, lanes and those left out."""
    scenario, totals = baseline.scenario, plan.totals
    journeys = list(map(baseline.simulator.trace, plan.routes))
    measures = baseline.measure(plan, journeys=journeys)
    rows = [
        *_head_counts(scenario, plan),
        ("Ride time", f"{format_number(totals.ride_minutes)} min"),
        ("Distance", f"{format_number(totals.km)} km"),
        ("Tolls", money(totals.toll, scenario.currency)),
        ("Cost", format_number(totals.cost, 2)),
    ]
    for label, value, decimals, unit in (
        ("Drivers' time", totals.driver_minutes, 1, " min"),
        ("Drivers' detours", measures.detour_km, 1, " km"),
        ("People's hours", measures.person_hours, 1, " h"),
        ("Cost per request", measures.cost_per_request, 2, ""),
        ("Distance ratio", measures.distance_ratio, 3, ""),
        ("  its variance", measures.distance_ratio_variance, 3, ""),
        ("Ride time ratio", measures.ride_time_ratio, 3, ""),
        ("People per car", measures.people_per_car, 2, ""),
    ):
        if value is not None:
            rows.append((label, format_number(value, decimals) + unit))
    if measures.hov_share is not None:
        rows.append(("In HOV lanes", f"{measures.hov_share:.1%}"))
    if words := verdict(scenario, plan):
        rows.append(("This plan is", words))
    lead = [for_terminal(words), ""] if (words := drive_alone_sentence(measures)) else []
    table = [f"{label:<18}{value}" for label, value in rows]
    return "\n".join([*lead, *table, *_lane_lines(scenario, journeys), *left_out(plan)])


def _head_counts(scenario: Scenario, plan: Plan) -> list[tuple[str, str]]:
    totals, requests, rows = plan.totals, len(scenario.requests), []
    if requests or not scenario.has_carpools:
        rows.append(("Requests served", f"{requests - totals.unserved:,} of {requests:,}"))
        rows.append(("By taxi", f"{totals.unserved:,}"))
    if scenario.has_carpools:
        rows.append(("Cars on the road", f"{len(plan.routes):,} of {len(scenario.drivers):,}"))
    if willing := sum(driver.may_ride for driver in scenario.drivers):
        stops = (stop for route in plan.routes for stop in route.stops)
        riding = sum(stop.kind == "pickup" and stop.driver is not None for stop in stops)
        rows.append(("Drivers who ride", f"{riding:,} of the {willing:,} who may"))
    if optional := {driver.id for driver in scenario.drivers if driver.optional}:
        running = sum(route.driver in optional for route in plan.routes)
        rows.append(("Optional cars", f"{running:,} of {len(optional):,} run"))
    return rows


def lanes_used(scenario: Scenario, plan: Plan) -> list[str]:
    """Give a line for each of the busiest HOV lanes, with its cars and people."""
    return _lane_lines(scenario, map(RouteSimulator(scenario).trace, plan.routes))


def _lane_lines(scenario: Scenario, journeys: Iterable[Journey]) -> list[str]:
    lanes = lane_use(scenario, journeys)
    lines = [
        f"{for_terminal(lane.rule)}, {lane.name.replace(' – ', ' - ')} ({km(lane.km)}): "
        f"{counted(lane.cars, 'car')}, {counted(lane.people, 'person', 'people')}"
        for lane in lanes[:_MOST_LANES]
    ]
    if rest := lanes[_MOST_LANES:]:
        lines.append(f"{counted(len(rest), 'more HOV lane')}; `export` to .xlsx lists them all")
    return lines


def left_out(plan: Plan) -> list[str]:
    """Give a line for each of the first stranded drivers and taxis, with the reason."""
    lines = []
    for outcome, entries in (
        ("Stranded", [(entry.driver, entry.reason) for entry in plan.stranded]),
        ("By taxi", [(entry.request, entry.reason) for entry in plan.unserved]),
    ):
        lines += [f"{outcome}, {name}: {reason}" for name, reason in entries[:_MOST_LEFT_OUT]]
        if (rest := len(entries) - _MOST_LEFT_OUT) > 0:
            lines.append(f"{outcome}: {rest:,} more; the plan's file and `export` list them all")
    return lines
