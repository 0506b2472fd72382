"""An item, and its part in the plan, in a planner's words."""

from solver import Edge
from solver.model import format_clock

from .. import text
from .result import Result
from .selection import Ref
from .values import discounts_text, place_text
from .workspace import Workspace


def title(workspace: Workspace, ref: Ref) -> str:
    document = workspace.document
    if ref.kind == "node":
        name = place_text(document, ref.id)
        return f"Place {name}" + ("" if name == ref.id else f" ({ref.id})")
    if ref.kind == "edge":
        edge = document.get(*ref)
        ends = (place_text(document, node) for node in (edge.from_node, edge.to_node))
        return "Road " + (" → " if edge.one_way else " – ").join(ends)
    return f"{ref.kind.capitalize()} {ref.id}"


def describe(workspace: Workspace, ref: Ref) -> str:
    """A few lines for a tooltip."""
    document, lines = workspace.document, [title(workspace, ref)]
    if item := document.get(*ref):
        if ref.kind == "edge":
            lines += _road(item)
        elif ref.kind != "node":
            ends = (place_text(document, node) for node in (item.origin, item.destination))
            lines.append(" → ".join(ends))
    if workspace.result and (outcome := in_plan(workspace.result, ref)):
        lines.append(outcome)
    return "\n".join(lines)


def _road(edge: Edge) -> list[str]:
    lines = [edge.name] if edge.name else []
    lines.append(f"{text.km(edge.km)}, {text.minutes(edge.minutes)}")
    if hov := edge.hov:
        lines.append(f"HOV {hov.min_people}+{' only' * hov.only}: {text.minutes(hov.minutes)}")
    if toll := edge.toll:
        lines.append(f"Toll {text.money(toll.fee)}; {discounts_text(toll.discounts)}".rstrip("; "))
    return lines


def in_plan(result: Result, ref: Ref) -> str:
    """A driver's or a request's own totals; empty for anything that the plan does not mention."""
    if ref.kind == "driver":
        if journey := result.journeys.get(ref.id):
            rides, stops, legs = list(journey.rides()), journey.route.stops, journey.legs
            return (
                f"{ref.id} drives {text.km(sum(leg.km for leg in legs))} from "
                f"{format_clock(stops[0].time)} to {format_clock(stops[-1].time)} with "
                f"{text.counted(len(rides), 'request')}. Ride time "
                f"{text.minutes(sum(ride.minutes for ride in rides))}, tolls "
                f"{text.money(sum(leg.toll for leg in legs))}."
            )
        reasons = (entry.reason for entry in result.plan.stranded if entry.driver == ref.id)
        return next((f"{ref.id} is stranded. {reason}" for reason in reasons), "")
    if ref.kind == "request":
        if ride := result.rides.get(ref.id):
            pickup, dropoff = ride.legs[0].origin.time, ride.legs[-1].destination.time
            return (
                f"{ref.id} rides with {ride.driver} from {format_clock(pickup)} to "
                f"{format_clock(dropoff)}: "
                f"{text.minutes(ride.minutes)}, {text.km(ride.km)}."
            )
        reasons = (entry.reason for entry in result.plan.unserved if entry.request == ref.id)
        return next((f"{ref.id} goes by taxi. {reason}" for reason in reasons), "")
    return ""
