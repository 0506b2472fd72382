"""Lays out the middle of the window: the comparison's band, one map or two, and the clock."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from .. import panels, text
from ..canvas import LegendStrip, MapView
from ..document import PlanDrawing, ViewMode, Workspace
from ..document.describe import stale_warning
from ..theme import current_theme
from ..widgets import hbox
from ..widgets.controls import CHECKED_STYLE
from .actions import ActionRegistry


class MapArea(QWidget):
    """The central widget, which arranges the maps and the chart for the current view mode."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.bar = panels.CompareBar(workspace)
        self.left, self.map = MapView(workspace, left=True), MapView(workspace)
        self.left.linked, self.map.linked = self.map, self.left
        self.chart = panels.ChartView("Trade-off curve")
        self.legend = LegendStrip(self.left, self.map)
        self.playback, self.time_range = (
            panels.PlaybackBar(workspace),
            panels.TimeRangeBar(workspace),
        )
        self.switch = panels.PlanStyleSwitch(workspace)
        self.periods = panels.PeriodSwitch(workspace)
        self.band_lists = [panels.BandList(view) for view in (self.left, self.map)]
        self.fade = QToolButton()
        self.fade.setStyleSheet(CHECKED_STYLE)
        # It appears just before the side panel makes way, and must not widen the window meanwhile.
        self.fade.setMinimumWidth(1)
        # It floats over the map, which must not shift under the pointer in the middle of an edit.
        self.banner = text.plain_label(wrap=True)
        self.banner.setParent(self.map)
        self.banner.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

        self.card = panels.FloatingTripCard(workspace, self.map)
        self.stretches = panels.StretchModel(workspace)
        self.strip = panels.StretchStrip(self.stretches)
        self.marks = [panels.StretchMarks(self.stretches, each) for each in (self.left, self.map)]
        for marks in self.marks:
            self.strip.hovered.connect(marks.set_hovered)
        self._maps_alone = self._tables_open = False
        self._band, self._clocks = hbox(self.bar), QWidget()

        panes, clocks, column = QHBoxLayout(), QHBoxLayout(self._clocks), QVBoxLayout(self)
        panes.setSpacing(2)
        for pane in (self.left, self.chart, self.map):
            pane.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
            panes.addWidget(pane, 1)
        clocks.setContentsMargins(0, 1, 0, 0)
        clocks.addWidget(self.playback, 1)
        clocks.addWidget(self.switch)
        clocks.addWidget(self.fade)
        clocks.addSpacing(8)
        clocks.addWidget(self.time_range)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._band)
        column.addWidget(self.periods)
        column.addLayout(panes, 1)
        column.addWidget(self.legend)
        column.addWidget(self.strip)
        column.addWidget(self._clocks)

        self.chart.activated.connect(workspace.show_point)
        workspace.view_changed.connect(self._arrange)
        workspace.result_changed.connect(self.draw_chart)
        self._arrange()

    def add_actions(self, registry: ActionRegistry) -> None:
        """Give the buttons around the maps their actions."""
        views = {view: registry[f"view_mode.{view.value}"] for view in ViewMode}
        self.bar.add_actions(
            views, [registry[n] for n in ("solve.further", "option.keep", "baseline.drop")]
        )
        self.playback.add_actions(registry["playback.play"], registry["playback.leave"])
        self.switch.add_actions(
            {each: registry[f"plan_drawing.{each.value}"] for each in PlanDrawing},
            (
                [registry[each] for each in registry.ids(f"band_{key}*")]
                for key in ("width", "shade", "stops")
            ),
        )
        colourings = (registry[each] for each in registry.ids("road_colouring.*"))
        self.periods.add_actions(colourings, registry["periods.edit"])
        self.fade.setDefaultAction(registry["view.fade_shared"])

    def make_room(self, *, maps_alone: bool, tables_open: bool) -> None:
        """Show what belongs around the maps, given the state of the panels."""
        self._maps_alone, self._tables_open = maps_alone, tables_open
        self.card.set_allowed(not (maps_alone or tables_open))
        self._show_bars()

    def _show_bars(self) -> None:
        comparing = self._workspace.view is not ViewMode.ONE
        self.strip.setVisible(comparing and not self._tables_open)
        self._band.setVisible(not self._maps_alone)
        self.periods.setVisible(not self._maps_alone and bool(self._workspace.time_choice.periods))
        self._clocks.setVisible(not self._maps_alone and self._workspace.result is not None)

    def maps(self) -> list[MapView]:
        return [each for each in (self.left, self.map) if not each.isHidden()]

    def refresh(self) -> None:
        workspace, theme, banner = self._workspace, current_theme(), self.banner
        self.bar.refresh()
        self._show_bars()
        warning = stale_warning(workspace, workspace.on_map)
        automatic = workspace.preferences["solve_as_i_edit"] and workspace.view is ViewMode.ONE
        advice = "Solving…" if automatic else "Solve again (F5)."
        banner.setText(warning and f"{warning} {advice}")
        style = f"background: {theme.warning}; color: {theme.foreground}; padding: 5px 8px"
        if style != banner.styleSheet():
            banner.setStyleSheet(style)
        width = min(banner.fontMetrics().horizontalAdvance(banner.text()) + 30, 500)
        has_title = workspace.comparison or workspace.time_choice.periods
        banner.setGeometry(8, 24 if has_title else 8, width, banner.heightForWidth(width))
        banner.setVisible(bool(warning) and not workspace.draft)

    def draw_chart(self) -> None:
        workspace = self._workspace
        if workspace.objectives and workspace.view is ViewMode.CURVE:
            chart = panels.trade_off_chart(
                workspace.objectives, workspace.curve, workspace.result, workspace.unit
            )
            self.chart.show_chart(chart)

    def _arrange(self) -> None:
        view = self._workspace.view
        self.left.setVisible(view is ViewMode.PAIR)
        self.fade.setVisible(view is ViewMode.PAIR)
        self.chart.setVisible(view is ViewMode.CURVE)
        self.legend.setVisible(view in (ViewMode.PAIR, ViewMode.CURVE))
        self.draw_chart()
        self.map.follow_view()
