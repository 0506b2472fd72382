"""The plan as tables: every stop, and those who are left out."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from solver.analysis import Journey
from solver.model import format_clock, format_number

from .. import text
from ..document import Ref, Result, Workspace
from .table import Index, Role, RowModel

STOP_NAMES = {"start": "Start", "pickup": "Pickup", "dropoff": "Drop-off", "end": "End"}
NO_PLAN = "Press Solve to make a plan."


class _Row(NamedTuple):
    refs: tuple[Ref, ...]
    cells: tuple[str, ...]


class _PlanModel(RowModel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        workspace.result_changed.connect(self._reload)

    def rows_of(self, result: Result) -> Iterator[_Row]:
        raise NotImplementedError

    def _reload(self) -> None:
        result = self.workspace.result
        self.set_rows(list(self.rows_of(result)) if result else [])

    def refs(self, row: int) -> tuple[Ref, ...]:
        refs: tuple[Ref, ...] = self.rows[row].refs
        return refs

    def empty_text(self) -> str:
        return NO_PLAN

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        refs, cells = self.rows[index.row()]
        if role == Role.DisplayRole:
            return cells[index.column()]
        if role == Role.ToolTipRole and len(cells[index.column()]) > 30:
            return text.tooltip(cells[index.column()])
        if role == Role.DecorationRole and index.column() == 0 and refs[-1].kind == "driver":
            return self.driver_colour(refs[-1].id)
        return None


class ScheduleModel(_PlanModel):
    headers = (
        *("Driver", "No.", "Time", "Stop", "Request", "Place", "Then aboard"),
        *("Driven (km)", "Driving (min)", "Waiting (min)", "Tolls", "Ride time (min)"),
    )

    def rows_of(self, result: Result) -> Iterator[_Row]:
        for journey in result.journeys.values():
            for number in range(len(journey.route.stops)):
                yield self._row(result, journey, number)

    @staticmethod
    def _row(result: Result, journey: Journey, number: int) -> _Row:
        driver, stop = Ref("driver", journey.route.driver), journey.route.stops[number]
        getting_here: tuple[str, ...] = ("",) * 4
        if number:
            leg = journey.legs[number - 1]
            amounts = leg.km, leg.arrives - leg.leaves, stop.time - leg.arrives
            shown = (*map(format_number, amounts), text.money(leg.toll))
            getting_here = tuple("" if cell == "0" else cell for cell in shown)
        ride = result.rides[stop.request] if stop.request and stop.kind == "dropoff" else None
        return _Row(
            (Ref("request", stop.request), driver) if stop.request else (driver,),
            (
                driver.id,
                str(number) if stop.request else "",
                format_clock(stop.time),
                STOP_NAMES[stop.kind],
                stop.request or "",
                result.place(stop.node),
                "" if stop.kind == "end" else str(journey.legs[number].people_aboard),
                *getting_here,
                format_number(ride.minutes) if ride else "",
            ),
        )


class TaxiModel(_PlanModel):
    headers = ("Name", "Outcome", "From", "To", "Why")
    stretches = True

    def empty_text(self) -> str:
        return "Nobody goes by taxi." if self.workspace.result else NO_PLAN

    def rows_of(self, result: Result) -> Iterator[_Row]:
        def row(kind: str, trip: Any, outcome: str, reason: str) -> _Row:
            places = result.place(trip.origin), result.place(trip.destination)
            return _Row((Ref(kind, trip.id),), (trip.id, outcome, *places, reason))

        for driver in result.plan.stranded:
            yield row("driver", result.drivers[driver.driver], "Stranded", driver.reason)
        for request in result.plan.unserved:
            yield row("request", result.requests[request.request], "By taxi", request.reason)
