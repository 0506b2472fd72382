"""Holds the tables and the timeline under the map."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton, QWidget

from solver.analysis import Diagnostic

from .. import panels, text
from ..document import PlanComparison, ViewMode, Workspace
from ..widgets import FoldingTabs, hbox, scrolling
from .actions import ActionRegistry


class LowerTabs(FoldingTabs):
    """The tab widget under the map, which turns to the page that suits a new plan."""

    def __init__(self, workspace: Workspace, stretches: panels.StretchModel) -> None:
        super().__init__()
        self._workspace = workspace
        self._comparison: PlanComparison | None = None
        self._had_options = False
        self.drivers = panels.TripPanel(workspace, "driver")
        self.requests = panels.TripPanel(workspace, "request")
        self.carpools = panels.CarpoolTable(workspace)
        self.timeline = panels.Timeline(workspace)
        self.schedule = panels.LinkedTable(panels.ScheduleModel(workspace), "Schedule")
        self.taxis = panels.LinkedTable(panels.TaxiModel(workspace), "By taxi")
        self._gains = panels.GainsModel(workspace)
        self.gains_view = panels.GainsChooser(self._gains)
        self.riders = panels.LinkedTable(self._gains, "Who gains")
        self.riders.horizontalHeader().sectionClicked.connect(self._sort_riders)
        self.lanes = panels.LinkedTable(panels.LaneModel(workspace), "HOV lanes")
        self.cards, self.stretches = panels.DriverCards(workspace), panels.StretchTable(stretches)
        self.tables = (
            self.requests.table,
            self.schedule,
            self.taxis,
            self.riders,
            self.stretches,
            self.lanes,
        )
        self.problems, self.progress = panels.DiagnosticList(workspace), panels.CostCurve()
        first = self.drivers, self.requests, self.carpools, self.cards, self.timeline
        for page in (*first, *self.tables[1:]):
            self.addTab(page, page.accessibleName())
        self.options = panels.OptionsPanel(workspace)
        self.options.shown.connect(self.open_options)
        self.addTab(self.options, "Options")
        self.addTab(self.problems, "Problems")
        self.addTab(self.progress, "Progress")
        self.card = panels.TripCard(workspace, both=True)
        self._card_holder = scrolling(self.card)
        self._card_holder.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 60)
        self.add_beside_pages(self._card_holder)
        self.setAccessibleName("Tables")
        self.tabBar().setAccessibleName("Tables")
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the drivers and requests")
        self.filter.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 18)
        for panel in (self.drivers, self.requests):
            self.filter.textChanged.connect(panel.model.filter)
        self.filter.textChanged.connect(self.carpools.listing.filter)
        workspace.document.replaced.connect(self.filter.clear)
        self.currentChanged.connect(self._fill_corner)
        self.folded_changed.connect(self._fill_corner)
        self.side = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.side.setAccessibleName("Plan in the tables")
        self.side.setToolTip("The plan that the timeline, the schedule and the taxi list show")
        self.side.activated.connect(workspace.focus)
        self.stale = text.plain_label("Out of date ", bold=True)
        self._sides = text.plain_label()  # It names the two maps of a driver's card.
        self.add_row, self.enlarge, self.fold = (QToolButton(autoRaise=True) for _ in range(3))
        self.add_row.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.add_beside_tabs(
            hbox(
                self.stale,
                self.add_row,
                self.filter,
                self.carpools.controls,
                self.gains_view,
                self.side,
                self._sides,
                self.enlarge,
                self.fold,
            )
        )
        self.setCurrentWidget(self.requests)
        workspace.result_changed.connect(self._follow_plan)

    def add_actions(self, registry: ActionRegistry) -> None:
        """Give the buttons beside the tabs their actions."""
        self.options.add_actions([registry[each] for each in registry.ids("options.*")])
        self.carpools.add_actions(registry["export.carpools"], registry["report.carpools"])
        self.add_row.setDefaultAction(registry["table.add_row"])
        for button, name in ((self.enlarge, "dock.tables_alone"), (self.fold, "dock.bottom")):
            button.setDefaultAction(registry[name])
            button.setStyleSheet("QToolButton:checked { border: none; background: none }")

    def refresh(self) -> None:
        workspace = self._workspace
        document, result = workspace.document, workspace.result
        problems = len(self.problems.problems)
        for page, title in (
            (self.drivers, f"Drivers ({document.count('driver'):,})"),
            (self.requests, f"Requests ({document.count('request'):,})"),
            (self.carpools, f"Carpools ({len(result.carpools):,})" if result else "Carpools"),
            (self.taxis, f"By taxi ({len(result.taxis):,})" if result else "By taxi"),
            (self.options, f"Options ({len(workspace.options.kept):,})"),
            (self.problems, f"Problems ({problems:,})" if problems else "Problems"),
        ):
            self.setTabText(self.indexOf(page), title)
        comparison = workspace.comparison
        self.setTabVisible(self.indexOf(self.riders), comparison is not None)
        self.setTabVisible(self.indexOf(self.lanes), bool(self.lanes.rows.rows))
        has_carpools = bool(document.carpool_keys or (result and result.carpools))
        self.setTabVisible(self.indexOf(self.carpools), has_carpools)
        self.setTabVisible(self.indexOf(self.cards), result is not None)
        self.setTabVisible(self.indexOf(self.stretches), workspace.view is not ViewMode.ONE)
        self.setTabVisible(self.indexOf(self.progress), workspace.view is ViewMode.ONE)
        self.setTabVisible(self.indexOf(self.options), bool(workspace.options))
        self.options.refresh()
        self.side.clear()
        if comparison:
            self._sides.setText(" | ".join(map(self._shortened, comparison.names)))
            self.side.addItems(comparison.names)
            self.side.setCurrentIndex(result is comparison.after)
        self._fill_corner()

    def show_trips(self, kind: str) -> None:
        """Bring the table of this kind of trip to the front. Folded tables stay folded."""
        self.setCurrentWidget(self._trip_page(kind))

    def open_trips(self, kind: str) -> None:
        self.open_page(self._trip_page(kind))

    def open_options(self, *_: object) -> None:
        """Show the table of options, if there are any."""
        if self._workspace.options:
            self.open_page(self.options)

    def _trip_page(self, kind: str) -> QWidget:
        return {"driver": self.drivers, "request": self.requests}[kind]

    def show_diagnostics(self, diagnostics: list[Diagnostic]) -> None:
        self.problems.show_problems(diagnostics)
        self.refresh()

    @property
    def trips(self) -> panels.TripPanel | None:
        """The drivers or the requests, if they are on view."""
        page = self.currentWidget()
        return page if isinstance(page, panels.TripPanel) and not self.folded else None

    def focus(self) -> None:
        if page := self.trips.table if self.trips else self.currentWidget():
            page.setFocus()

    def _fill_corner(self) -> None:
        self.add_row.setVisible(self.trips is not None)
        self.enlarge.setVisible(not self.folded)
        page = None if self.folded else self.currentWidget()
        self.filter.setVisible(self.trips is not None or page is self.carpools)
        self.carpools.controls.setVisible(page is self.carpools)
        of_one_plan = page in (self.carpools, self.timeline, self.schedule, self.taxis, self.lanes)
        of_plans = of_one_plan or page in (self.cards, self.riders, self.stretches)
        self.stale.setVisible(of_plans and self._workspace.out_of_date)
        self.gains_view.setVisible(page is self.riders)
        self.side.setVisible(self._workspace.comparison is not None and of_one_plan)
        self._sides.setVisible(self._workspace.view is not ViewMode.ONE and page is self.cards)
        has_spare_width = page in (self.timeline, self.taxis, self.riders)
        self._card_holder.setVisible(self._workspace.view is not ViewMode.ONE and has_spare_width)

    def _shortened(self, name: str) -> str:
        return self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, 160)

    def _sort_riders(self, column: int) -> None:
        if column == 1:
            self._gains.reverse()
            self.riders.scrollToTop()

    def is_being_typed_in(self) -> bool:
        editor = self.window().focusWidget()
        return isinstance(editor, QLineEdit) and self.isAncestorOf(editor)

    def _is_busy(self) -> bool:
        """Whether the planner is typing, or is watching something here."""
        typing = isinstance(self.window().focusWidget(), QLineEdit)
        return typing or (self.currentWidget() is self.progress and not self.folded)

    def _follow_plan(self) -> None:
        workspace, before = self._workspace, self._comparison
        self._comparison = workspace.comparison
        had_options, self._had_options = self._had_options, bool(workspace.options)
        self.refresh()
        if workspace.options and not had_options:
            self.open_options()
        elif workspace.result is None:
            self.setCurrentWidget(self.requests)
        elif (
            (self.currentWidget() is self.options and workspace.options)
            or self._is_busy()
            or (self.currentWidget() is self.cards and not self.folded)
        ):
            return
        elif workspace.comparison and not before:
            self.setCurrentWidget(self.riders)
        elif workspace.previous is None:
            self.setCurrentWidget(self.carpools if workspace.result.carpools else self.timeline)
