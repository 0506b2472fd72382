"""Describes all that one map shows at one moment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from solver import Background, Driver, Period, Request
from solver.analysis import Arc, LengthUnit
from solver.model import times_of_day

from ..tiles import TileImages
from .bands import Bands, BandScale, bands_during
from .comparison import PlanComparison
from .geometry import Array, MapGeometry
from .plan_style import PlanDrawing, PlanStyle
from .result import Result
from .road_conditions import RoadConditions, road_conditions
from .selection import Ref
from .time_choice import Times, time_at

_MOST_COLOURED = 12  # chosen drivers whose routes are drawn over flows; more make bands


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene:
    """The input of a map's layers, which never changes.

    The map and trips are the document's, or those that the `result` was made for.
    """

    geometry: MapGeometry
    drivers: Sequence[Driver]
    requests: Sequence[Request]
    result: Result | None
    colour_number: Callable[[str], int]
    unit: LengthUnit
    title: str = ""
    background: Background | None = None
    credit: str | None = None
    tiles: TileImages | None = None  # of the web map, if that is on
    difference_from: Result | None = None  # Draws the change in traffic, not the routes.
    other_plan: Result | None = None  # of a comparison; the two share a drawing and a scale
    fade_shared: bool = False  # Fades what the other plan has too.
    style: PlanStyle = PlanStyle()  # noqa: RUF009
    painting: bool = False  # A tool is changing roads, so the plan steps back.
    arc: Arc | None = None  # the band that was clicked
    edited: tuple[Ref, ...] = ()
    selected: tuple[Ref, ...] = ()
    time_range: tuple[float, float] | None = None
    periods: Sequence[Period] = ()
    chosen_times: Times = ()  # of day
    clock: float | None = None  # in playback: a time in the period that the roads are shown for

    @classmethod
    def of(cls, result: Result, **more: Any) -> "Scene":
        scenario = result.scenario
        trips: dict[str, Any] = {"drivers": scenario.drivers, "requests": scenario.requests}
        trips |= {"background": scenario.background_picture, "credit": scenario.map_credit}
        return cls(
            geometry=result.geometry, result=result, periods=scenario.periods, **trips, **more
        )

    @classmethod
    def side(
        cls, comparison: PlanComparison, side: int, *, fade: bool = False, **more: Any
    ) -> "Scene":
        edited = tuple(Ref(edit.kind, edit.id) for edit in comparison.edits)
        other_plan = comparison.results[1 - side]
        more = {"title": comparison.names[side], "fade_shared": fade, **more}
        return cls.of(comparison.results[side], edited=edited, other_plan=other_plan, **more)

    @classmethod
    def difference(cls, comparison: PlanComparison, **more: Any) -> "Scene":
        before, after = comparison.names
        title = f"Change in traffic: {before} → {after}"
        return cls.side(comparison, 1, difference_from=comparison.before, title=title, **more)

    @property
    def playing(self) -> bool:
        return self.clock is not None

    @cached_property
    def times(self) -> Times:
        """The times of day that the roads are shown for. For all day, it lists every one."""
        if self.clock is not None:
            return (time_at(self.periods, self.clock),)
        day = times_of_day(self.periods)
        return tuple(dict.fromkeys(t if t in day else None for t in self.chosen_times or day))

    @cached_property
    def conditions(self) -> RoadConditions:
        day = tuple(times_of_day(self.periods))
        return road_conditions(self.geometry, self.geometry.version, day, self.times)

    @property
    def marked(self) -> tuple[Array, Array]:
        """Which roads have an HOV lane at these times, and which a toll."""
        roads = self.conditions if self.periods else self.geometry
        return roads.is_hov, roads.is_toll

    def ids(self, kind: str) -> set[str]:
        return {ref.id for ref in self.selected if ref.kind == kind}

    @property
    def trip_is_selected(self) -> bool:
        return any(ref.kind in ("driver", "request") for ref in self.selected)

    def trips(self, kind: str) -> Sequence[Driver | Request]:
        return self.drivers if kind == "driver" else self.requests

    @property
    def results(self) -> list[Result]:
        """This map's plan, and then the other of its comparison."""
        return [each for each in (self.result, self.other_plan) if each]

    @cached_property
    def drawn_as(self) -> PlanDrawing:
        return self.style.drawing_for(self.results)

    @property
    def shows_plan(self) -> bool:
        """Whether a plan is drawn over the roads."""
        return bool(self.result) and not self.painting and self.drawn_as is not PlanDrawing.ROADS

    @cached_property
    def has_choice(self) -> bool:
        """Whether some trips stand out: the selected ones, or those on a clicked band."""
        return self.trip_is_selected or bool(self.arc and self.result)

    def chosen_trips(self, result: Result) -> tuple[set[str], set[str]]:
        """Return the drivers and the requests that stand out in one of the `results`."""
        return self.ids("driver") | self._on_arc[self.results.index(result)], self.ids("request")

    @cached_property
    def _on_arc(self) -> list[set[str]]:
        """The drivers on the clicked band in each plan. A difference follows them all in both."""
        drivers = [
            set(
                each.drivers_of(each.on(self.arc) & each.during(self.time_range))
                if self.arc
                else ()
            )
            for each in (result.traffic for result in self.results)
        ]
        return [set().union(*drivers)] * 2 if self.difference_from else drivers

    def chosen(self, result: Result) -> Array:
        """Select the crossings of those trips. A band's drivers keep their whole routes."""
        return self._chosen[self.results.index(result)]

    @cached_property
    def _chosen(self) -> list[Array]:
        time_range = None if self.arc else self.time_range
        return [
            each.traffic.of_trips(*self.chosen_trips(each)) & each.traffic.during(time_range)
            for each in self.results
        ]

    @cached_property
    def colours_chosen(self) -> bool:
        """Whether the chosen trips are few enough to draw as coloured routes over flows."""
        return self.has_choice and all(
            len(each.traffic.drivers_of(self.chosen(each))) <= _MOST_COLOURED
            for each in self.results
        )

    def chosen_bands(self, result: Result) -> Bands:
        return Bands.of(result, result.traffic.flows(self.chosen(result)), self.style)

    @cached_property
    def counted(self) -> list[Bands]:
        """The bands of each of `results`. A difference counts only the chosen trips, if any."""
        if self.difference_from and self.has_choice:
            return [self.chosen_bands(each) for each in self.results]
        return [bands_during(each, self.time_range, self.style) for each in self.results]

    @cached_property
    def changes(self) -> tuple[Bands, Bands]:
        """What each arc gains from the other plan to this one, and what each loses."""
        after, before = self.counted
        gains, losses = after.surplus(before), before.surplus(after)
        return after._replace(amounts=gains), before._replace(amounts=losses)

    @cached_property
    def band_scale(self) -> BandScale:
        """The scale that all the plans of a comparison share. In playback it holds steady."""
        only_changes = self.difference_from and not self.has_choice
        scale = BandScale.of(self.changes if only_changes else self.counted)
        if self.playing and not self.has_choice:
            peak = max(each.recent_peak[self.style.width] for each in self.results)
            return scale._replace(peak=max(peak, 1))
        return scale
