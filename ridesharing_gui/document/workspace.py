"""Holds all that a window shows: the document, the selection, and the plans on view."""

from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from solver import Period, Plan
from solver.analysis import Edit, LengthUnit, edits_since

from ..tiles import TileImages
from .comparison import PlanComparison
from .document import Document
from .fields import FieldContext
from .matching import ScenarioMatcher
from .options import OptionSet
from .plan_style import PlanDrawing, PlanStyle
from .preferences import Preferences
from .reason_cache import ReasonCache
from .result import Result
from .scene import Scene
from .selection import Ref, Selection
from .time_choice import TimeChoice

# The work that Undo cannot bring back, as questions name it.
COMPARISON, BASELINE, OPTIONS = "the comparison", "the baseline", "the options"

_FEW_ROUTES = 7


class ViewMode(Enum):
    """What the middle of the window shows. Every mode but `ONE` needs two plans."""

    PAIR = "pair"
    DIFFERENCE = "difference"
    CURVE = "curve"
    ONE = "one"


class CurvePoint(NamedTuple):
    """One plan on the trade-off curve."""

    share: float  # 0 at the distance objective, 1 at the congestion objective
    result: Result


class OwnPlans(NamedTuple):
    """The document's own plans. They are set aside while two options are on the maps."""

    result: Result | None
    previous: Result | None
    comparison: PlanComparison | None
    objectives: PlanComparison | None
    curve: list[CurvePoint]

    @property
    def results(self) -> tuple[Result, ...]:
        """The results that Save writes, apart from a baseline."""
        pair = self.objectives or self.comparison
        return pair.results if pair else (self.result,) if self.result else ()


class Workspace(QObject):
    """The model behind one window. Views read it, and follow its signals."""

    result_changed = Signal()  # also for a new comparison, baseline, curve or option
    plans_saved = Signal()
    view_changed = Signal()
    draft_changed = Signal()
    style_changed = Signal()  # also as the plan steps back for a tool, or returns
    zoom_requested = Signal(list)  # Refs that the map is to bring into view

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.selection = Selection(self)
        self.preferences = Preferences(self)
        self.reasons = ReasonCache(self)
        self.view = ViewMode.ONE
        self.draft: Result | None = None  # the best so far of a search that is running
        self._fade_shared: bool | None = None
        self.style = PlanStyle()
        self._painting = False
        self._tiles: TileImages | None = None
        self.result: Result | None = None  # in the tables, and on the one map
        self.previous: Result | None = None  # the run before, or the other of the comparison
        self.comparison: PlanComparison | None = None
        self.baseline: Result | None = None
        self.objectives: PlanComparison | None = None  # the two ends of the trade-off
        self.curve: list[CurvePoint] = []
        self.options = self._saved_options = OptionSet()
        self.edited_option: str | None = None  # the name of the one that the what-if began from
        self.shown_options: tuple[int, int] | None = None  # by their numbers in `options`
        self._set_aside: OwnPlans | None = None
        self._matcher = ScenarioMatcher(self.document)
        self._saved_plans: list[Plan] = []  # those that a file holds
        self._saved_baseline: Plan | None = None
        self.time_choice = TimeChoice(self.selection, self._periods_on_view)
        for signal in (self.document.changed, self.result_changed, self.view_changed):
            signal.connect(self.time_choice.refresh)
        self.document.changed.connect(self.selection.follow)
        self.preferences.unit_changed.connect(self._reword)
        self.document.replaced.connect(self._reset_views)
        self.selection.clock_changed.connect(self._make_room_for_cars)

    @property
    def unit(self) -> LengthUnit:
        return self.preferences.unit

    @property
    def field_context(self) -> FieldContext:
        return FieldContext(self.document, self.unit, self.time_choice.times)

    @property
    def latest(self) -> Result | None:
        return self.comparison.after if self.comparison else self.result

    @property
    def results(self) -> tuple[Result, ...]:
        return self.comparison.results if self.comparison else (self.result,) if self.result else ()

    @property
    def has_valid_plans(self) -> bool:
        """Whether a plan is on view, and none that is on view breaks its scenario's rules."""
        return self.result is not None and not any(each.violations for each in self.results)

    @property
    def on_map(self) -> Result | None:
        """The plan that ought to be current. A baseline beside it is meant to be older."""
        return self.result if self.view is ViewMode.ONE else self.latest

    @property
    def out_of_date(self) -> bool:
        return self.is_stale(self.on_map)

    def is_stale(self, result: Result | None) -> bool:
        if self.shown_options and result in self.results:
            return self.options_are_stale
        return result is not None and not self.document.is_as_at(result.revision)

    @property
    def options_are_stale(self) -> bool:
        """Whether the base has been edited since the options were applied to it."""
        base = self.baseline.scenario if self.baseline else None
        return bool(self.options) and not self._matcher.matches(self.options.base, base)

    @property
    def what_if_has_edits(self) -> bool:
        return self.baseline is not None and not self._matcher.matches(self.baseline.scenario)

    @property
    def own_plans(self) -> OwnPlans:
        return self._set_aside or OwnPlans(
            self.result, self.previous, self.comparison, self.objectives, self.curve
        )

    @property
    def span(self) -> tuple[float, float] | None:
        shown = self.comparison or self.result
        return shown.span if shown else None

    @property
    def unsaved_plans(self) -> list[str]:
        """`COMPARISON`, `BASELINE` and `OPTIONS`, each if it is open and no file holds it."""
        own, baseline = self.own_plans, self.baseline
        comparison = own.objectives or own.comparison
        is_unsaved = {
            COMPARISON: any(
                all(each.original_plan is not plan for plan in self._saved_plans)
                for each in (comparison.results if comparison else ())
                if own.objectives or each is not baseline
            ),
            BASELINE: baseline and baseline.original_plan is not self._saved_baseline,
            OPTIONS: self.options is not self._saved_options,
        }
        return [name for name, unsaved in is_unsaved.items() if unsaved]

    @property
    def has_unsaved_work(self) -> bool:
        """Whether closing would lose edits, a comparison, a baseline or options."""
        return not self.document.undo_stack.isClean() or bool(self.unsaved_plans)

    def mark_plans_saved(self, *, with_baseline: bool = True, with_options: bool = True) -> None:
        """Note that files hold the plans on view, so that dropping them loses nothing."""
        self._saved_plans = [each.original_plan for each in self.own_plans.results]
        if with_options:
            self._saved_options = self.options
        if with_baseline:
            self._saved_baseline = self.baseline.original_plan if self.baseline else None
        self.plans_saved.emit()

    def show(self, result: Result | None) -> None:
        self._restore_own_plans()
        self.previous, self.result = self.result if result else None, result
        self.comparison, self.objectives, self.curve = None, None, []
        if result is None:
            self.baseline = self.edited_option = None
            self.selection.set_time_range(None)
        self._announce(ViewMode.ONE)

    def show_draft(self, draft: Result | None) -> None:
        if draft is not self.draft:
            self.draft = draft
            self.draft_changed.emit()

    def go_to(self, refs: Sequence[Ref]) -> None:
        self.selection.select(ref for ref in refs if self.document.get(*ref))
        self.zoom_requested.emit(list(self.selection.refs))

    def show_comparison(self, comparison: PlanComparison, view: ViewMode = ViewMode.PAIR) -> None:
        self._restore_own_plans()
        self.objectives, self.curve = None, []
        self._set_comparison(comparison, 1, view)

    def show_objectives(self, distance: Result, congestion: Result) -> None:
        self._restore_own_plans()
        self.objectives, self.curve = PlanComparison.of_objectives(distance, congestion), []
        self._set_comparison(self.objectives, 1, ViewMode.PAIR)

    def show_curve(self, curve: list[CurvePoint]) -> None:
        self.curve = curve
        self.result_changed.emit()

    def show_options(self, first: int, second: int) -> bool:
        """Put two options on the maps, by their numbers. Return False unless both are solved."""
        if not (comparison := self.options.comparison(first, second)):
            return False
        self._set_aside, self.shown_options = self.own_plans, (first, second)
        self.objectives, self.curve = None, []
        is_difference = self.view is ViewMode.DIFFERENCE
        self._set_comparison(comparison, 1, self.view if is_difference else ViewMode.PAIR)
        return True

    def leave_options(self) -> None:
        """Go back from two options to the document's own plans, on the one map."""
        if self.shown_options:
            self._restore_own_plans()
            self._announce(ViewMode.ONE)

    def set_options(self, options: OptionSet, shown: tuple[int, int] | None = None) -> None:
        """Replace the options. The two that are `shown` go on the maps, and any others leave."""
        self.options = options
        if self.edited_option not in options.names:
            self.edited_option = None
        if not (shown and self.show_options(*shown)):
            self.leave_options()
            self.result_changed.emit()

    def set_solved_options(self, options: OptionSet, base: Result) -> None:
        """Replace the options, and a lone plan of the base, so that the two agree."""
        own = self.own_plans
        if not own.comparison:
            self.baseline = self.baseline and base
            if self._set_aside:
                self._set_aside = own._replace(result=base, previous=None)
            else:
                self.result, self.previous = base, None
        self.set_options(options, self.shown_options)

    def show_point(self, point: CurvePoint) -> None:
        """Put a plan of the trade-off against the plan with the least distance."""
        assert self.objectives
        comparison = self.objectives
        if point.result not in comparison.results:
            comparison = PlanComparison.of_compromise(comparison.before, point.result, point.share)
        self._set_comparison(comparison, comparison.results.index(point.result), self.view)

    def focus(self, side: int) -> None:
        if self.comparison and self.result is not self.comparison.results[side]:
            self._set_comparison(self.comparison, side, self.view)

    def keep_baseline(self) -> None:
        self.baseline, self.result, self.edited_option = self.result, None, None
        self.show(self.baseline)

    def drop_baseline(self) -> None:
        self.leave_options()
        baseline, self.baseline, self.edited_option = self.baseline, None, None
        if self.comparison and self.comparison.before is baseline and not self.objectives:
            self.result = None
            self.show(self.comparison.after)
        else:
            self.result_changed.emit()

    def edits_since_baseline(self) -> list[Edit]:
        return edits_since(self.baseline.scenario, self.document.items) if self.baseline else []

    def set_view(self, view: ViewMode) -> None:
        if view is ViewMode.DIFFERENCE:
            self.selection.set_clock(None)
        if view is not self.view:
            self.view = view
            if view is ViewMode.ONE:
                self.leave_options()  # The one map is the document, which is no option.
            if view is ViewMode.ONE and self.comparison and self.comparison.before is self.baseline:
                self.focus(1)  # The one map is for editing, and the baseline is the past.
            self.view_changed.emit()

    @property
    def fade_shared(self) -> bool:
        """Whether shared stretches fade. Until the planner chooses, they do with many routes."""
        if self._fade_shared is None:
            many = self.latest is not None and len(self.latest.journeys) > _FEW_ROUTES
            return many and self.drawn_as is PlanDrawing.ROUTES
        return self._fade_shared

    def set_fade_shared(self, fade: bool) -> None:
        self._fade_shared = fade
        self.view_changed.emit()

    @property
    def drawn_as(self) -> PlanDrawing:
        return self.style.drawing_for([self.draft] if self.draft else self.results)

    @property
    def shows_bands(self) -> bool:
        drawing = self.drawn_as if self.result else PlanDrawing.ROADS
        is_difference = self.view is ViewMode.DIFFERENCE and drawing is not PlanDrawing.ROADS
        return is_difference or drawing is PlanDrawing.FLOWS

    def set_style(self, **choices: Any) -> None:
        """Change some fields of the `PlanStyle`."""
        self.style = self.style._replace(**choices)
        self.style_changed.emit()

    def set_tiles(self, tiles: TileImages | None) -> None:
        """Give the maps a web map to lie over, or take it away."""
        if tiles is not self._tiles:
            self._tiles = tiles
            self.style_changed.emit()

    def set_painting(self, painting: bool) -> None:
        """Say whether the active tool changes roads, so that the plan must let them show."""
        if painting != self._painting:
            self._painting = painting
            self.style_changed.emit()

    def scene(self, *, left: bool = False) -> Scene:
        """What the main map shows, or the one to its `left`."""
        comparison, shared = self.comparison, self._shared()
        if comparison is None or self.view is ViewMode.ONE:
            return self.live_scene()
        if self.view is ViewMode.DIFFERENCE:
            return Scene.difference(comparison, **shared)
        on_before = left or (self.view is ViewMode.CURVE and self.result is comparison.before)
        return Scene.side(
            comparison,
            0 if on_before else 1,
            fade=self.fade_shared and self.view is ViewMode.PAIR,
            **shared,
        )

    def live_scene(self) -> Scene:
        """The document as it is, under the plan on view."""
        document, comparison = self.document, self.comparison
        return Scene(
            geometry=document.geometry,
            drivers=document.items("driver"),
            requests=document.items("request"),
            result=self.draft or self.result,
            other_plan=self.previous if comparison and not self.draft else None,
            painting=self._painting,
            background=document.settings.background_picture,
            credit=document.settings.map_credit,
            periods=document.settings.periods,
            title=comparison.names[self.result is comparison.after] if comparison else "",
            edited=tuple(Ref(edit.kind, edit.id) for edit in self.edits_since_baseline()),
            **self._shared(),
        )

    def _shared(self) -> dict[str, Any]:
        return {
            "colour_number": self.document.colour_number,
            "unit": self.unit,
            "selected": self.selection.refs,
            "arc": self.selection.arc,
            "style": self.style,
            "tiles": self._tiles,
            "time_range": self.selection.time_range,
            "chosen_times": self.time_choice.times,
            "clock": self.selection.clock,
        }

    def _periods_on_view(self) -> tuple[Period, ...]:
        if self.comparison is None or self.view is ViewMode.ONE:
            return self.document.settings.periods
        return self.comparison.after.scenario.periods or self.comparison.before.scenario.periods

    def _restore_own_plans(self) -> None:
        self.result, self.previous, self.comparison, self.objectives, self.curve = self.own_plans
        self._set_aside = self.shown_options = None

    def _set_comparison(self, comparison: PlanComparison, side: int, view: ViewMode) -> None:
        self.comparison = comparison
        self.result, self.previous = comparison.results[side], comparison.results[1 - side]
        self._announce(view)

    def _announce(self, view: ViewMode) -> None:
        moved, self.view = view is not self.view, view
        self.result_changed.emit()
        if moved:
            self.view_changed.emit()

    def _reword(self, _: LengthUnit) -> None:
        self.result_changed.emit()

    def _make_room_for_cars(self) -> None:
        if self.view is ViewMode.DIFFERENCE and self.selection.clock is not None:
            self.set_view(ViewMode.PAIR)

    def _reset_views(self) -> None:
        self.selection.select()
        self.time_choice.choose()
        self.style = self.style._replace(drawing=None)
        self.options = OptionSet()
        self.show(None)
        self.mark_plans_saved()
