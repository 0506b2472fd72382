"""Provides the table models for a plan's stops, those left out, its HOV lanes, and who gains."""

from collections.abc import Sequence, Set
from functools import lru_cache, partial
from typing import Any, NamedTuple

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox

from solver.analysis import Ride, TripChange, group_gains

from .. import text
from ..document import Ref, Workspace, plan_rows
from ..document.plan_rows import PlanRow
from ..theme import current_theme
from .lazy_rows import LazyRows
from .table import Index, Role, RowModel

NO_PLAN = "Press Solve to make a plan."


class _PlanModel(RowModel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        workspace.result_changed.connect(self._reload)

    def make_rows(self) -> Sequence[PlanRow]:
        raise NotImplementedError

    def _reload(self) -> None:
        self.set_rows(self.make_rows())

    def refs(self, row: int) -> tuple[Ref, ...]:
        refs: tuple[Ref, ...] = self.rows[row].refs
        return refs

    def texts(self, row: int) -> Sequence[str]:
        cells: Sequence[str] = self.rows[row].cells
        return cells

    def empty_text(self) -> str:
        return NO_PLAN

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        refs, cells = self.rows[index.row()]
        if role == Role.DisplayRole:
            return cells[index.column()]
        if role == Role.ToolTipRole and len(cells[index.column()]) > 30:
            return text.tooltip(cells[index.column()])
        if role == Role.DecorationRole and index.column() == 0 and refs[-1].kind == "driver":
            return self.swatch(refs[-1].id)
        return None


class ScheduleModel(_PlanModel):
    """Lists every stop of the plan on view."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._reload()

    def make_rows(self) -> Sequence[PlanRow]:
        self.headers = list(plan_rows.schedule_headers(self.workspace.unit).values())
        result, unit = self.workspace.result, self.workspace.unit
        if not result:
            return ()
        stops = result.plan_geometry.stops

        @lru_cache(maxsize=8)
        def rows_of(driver: str) -> list[PlanRow]:
            return list(plan_rows.schedule(result, result.journeys[driver], unit))

        def make(row: int) -> PlanRow:
            _, driver = stops.trips[stops.driver[row]]
            return rows_of(driver)[int(stops.number[row])]

        return LazyRows(range(len(stops.number)), make)

    def rows_about(self, trips: Set[Ref]) -> list[int]:
        result = self.workspace.result
        return result.plan_geometry.stops.of_trips(trips).nonzero()[0].tolist() if result else []


class TaxiModel(_PlanModel):
    """Lists the requests that go by taxi and the stranded drivers, with the reasons."""

    headers = plan_rows.LEFT_OUT_HEADERS
    stretches = True

    def empty_text(self) -> str:
        return "Nobody goes by taxi." if self.workspace.result else NO_PLAN

    def make_rows(self) -> Sequence[PlanRow]:
        result = self.workspace.result
        self._trips = plan_rows.left_out_trips(result) if result else []
        return LazyRows(self._trips, partial(plan_rows.left_out_row, result)) if result else ()

    def refs(self, row: int) -> tuple[Ref, ...]:
        return (self._trips[row],)


class LaneModel(_PlanModel):
    """Lists the HOV lanes with the cars and people that use them in the plan on view."""

    headers = plan_rows.LANE_HEADERS

    def make_rows(self) -> Sequence[PlanRow]:
        result = self.workspace.result
        return [plan_rows.lane(use, self.workspace.unit) for use in result.lanes] if result else ()

    def selects(self, row: int) -> tuple[Ref, ...]:
        return tuple(ref for ref in self.refs(row) if self.workspace.document.get(*ref))


class GainsView(NamedTuple):
    """What the table of who gains lists: trips of one kind, or their groups by a column."""

    kind: str = "request"
    column: str | None = None


class GainsModel(_PlanModel):
    """Lists a comparison's riders, drivers or groups by the minutes that they gain."""

    view = GainsView()
    _losers_first = False
    _changes: Sequence[TripChange] = ()

    def views(self) -> list[tuple[str, GainsView]]:
        """List the views that the comparison offers, each with its label."""
        comparison = self.workspace.comparison
        columns = comparison.difference.columns if comparison else []
        by_column = [(f"By {column}", GainsView(column=column)) for column in columns]
        return [("Riders", GainsView()), ("Drivers", GainsView("driver")), *by_column]

    def show_view(self, view: GainsView) -> None:
        self.view = view
        self._reload()

    def reverse(self) -> None:
        self._losers_first = not self._losers_first
        self._reload()

    def empty_text(self) -> str:
        return "Nobody is in both plans."

    def selects(self, row: int) -> tuple[Ref, ...]:
        return self.refs(row)

    def refs(self, row: int) -> tuple[Ref, ...]:
        if self.view.column is not None:
            return super().refs(row)
        return (Ref(self._changes[row].kind, self._changes[row].trip.id),)

    def _reload(self) -> None:
        if self.view not in [view for _, view in self.views()]:
            self.view = GainsView()
        comparison, (kind, column) = self.workspace.comparison, self.view
        way = 1 if self._losers_first else -1
        self.beginResetModel()
        self.headers, self.rows, self._changes = (), [], ()
        if comparison and column is not None:
            groups = group_gains([*comparison.riders, *comparison.drivers], column)
            groups.sort(key=lambda each: way * (each.mean_gain("request") or 0))
            self.headers = plan_rows.group_headers(column)
            self.rows = [plan_rows.group(each) for each in groups]
        elif comparison:
            self._changes = comparison.riders if kind == "request" else comparison.drivers
            if self._losers_first:
                self._changes = sorted(
                    self._changes, key=lambda each: (each.minutes_gained is None, each.shown_gain)
                )
            self.headers = plan_rows.gain_headers(comparison, kind)
            make = partial(plan_rows.gain, comparison, unit=self.workspace.unit)
            self.rows = LazyRows(self._changes, make)
        self.endResetModel()

    def headerData(self, section: int, orientation: Any, role: int = Role.DisplayRole) -> Any:
        header = super().headerData(section, orientation, role)
        if section == 1 and role == Role.ToolTipRole:
            return "Click to reverse the order"
        return (
            f"{header} {'▴' if self._losers_first else '▾'}" if header and section == 1 else header
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if self.view.column is not None:
            return None if role == Role.DecorationRole else super().data(index, role)
        change, column, theme = self._changes[index.row()], index.column(), current_theme()
        kind = self.view.kind
        if role == Role.ForegroundRole and column == 1:
            return QColor(theme.good if change.sign > 0 else theme.error) if change.sign else None
        if role == Role.DecorationRole and column == 0 and kind == "request":
            return None  # A driver who rides is not drawn in their own colour.
        if role == Role.DecorationRole and column in (2, 3):
            ride = change.before if column == 2 else change.after
            return self.swatch(ride.driver) if isinstance(ride, Ride) else None
        return super().data(index, role)


class GainsChooser(QComboBox):
    """Chooses whether the table of who gains lists riders, drivers, or groups of them."""

    def __init__(self, model: GainsModel) -> None:
        super().__init__(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setAccessibleName("Who is listed")
        self.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * 28)
        self._model = model
        self.activated.connect(self._choose)
        model.modelReset.connect(self._refill)

    def _choose(self, index: int) -> None:
        self._model.show_view(self._model.views()[index][1])

    def _refill(self) -> None:
        labels, views = zip(*self._model.views(), strict=True)
        self.clear()
        self.addItems(labels)
        self.setCurrentIndex(views.index(self._model.view))
