"""The tables and the timeline under the map."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QTabWidget

from .. import panels
from ..document import Contrast, Workspace


class LowerTabs(QTabWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(documentMode=True)
        self._workspace = workspace
        self._contrast: Contrast | None = None
        self.drivers = panels.TripPanel(workspace, "driver")
        self.requests = panels.TripPanel(workspace, "request")
        self.timeline = panels.Timeline(workspace)
        self.schedule = panels.LinkedTable(panels.ScheduleModel(workspace), "Schedule")
        self.taxis = panels.LinkedTable(panels.TaxiModel(workspace), "By taxi")
        self._gains = panels.RiderModel(workspace)
        self.riders = panels.LinkedTable(self._gains, "Who gains")
        self.riders.horizontalHeader().sectionClicked.connect(self._sort_riders)
        self.tables = self.requests.table, self.schedule, self.taxis, self.riders
        for page in (self.drivers, self.requests, self.timeline, *self.tables[1:]):
            self.addTab(page, page.accessibleName())
        self.side = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.side.setAccessibleName("Plan in the tables")
        self.side.setToolTip("The plan that the timeline, the schedule and the taxi list show")
        self.side.activated.connect(workspace.focus)
        self.setCornerWidget(self.side)
        self.setCurrentWidget(self.requests)
        workspace.result_changed.connect(self._follow_plan)

    def refresh(self) -> None:
        workspace, document, result = (
            self._workspace,
            self._workspace.document,
            self._workspace.result,
        )
        stale = " (out of date)" if workspace.out_of_date else ""
        for index, name in enumerate(
            (
                f"Drivers ({len(document.items('driver')):,})",
                f"Requests ({len(document.items('request')):,})",
                f"Timeline{stale}",
                f"Schedule{stale}",
                f"By taxi ({len(result.taxis):,})" if result else "By taxi",
            )
        ):
            self.setTabText(index, name)
        contrast = workspace.contrast
        self.setTabVisible(self.indexOf(self.riders), contrast is not None)
        self.side.clear()
        if contrast:
            self.side.addItems(contrast.names)
            self.side.setCurrentIndex(result is contrast.after)
        self.side.setVisible(contrast is not None)

    def _sort_riders(self, column: int) -> None:
        if column == 1:
            self._gains.reverse()
            self.riders.scrollToTop()

    def _follow_plan(self) -> None:
        workspace, before = self._workspace, self._contrast
        self._contrast = workspace.contrast
        self.refresh()
        if workspace.result is None:
            self.setCurrentWidget(self.requests)
        elif isinstance(self.window().focusWidget(), QLineEdit):
            return
        elif workspace.contrast and not before:
            self.setCurrentWidget(self.riders)
        elif workspace.previous is None:
            self.setCurrentWidget(self.timeline)
