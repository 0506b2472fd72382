"""Draws the cars at a time of day, each with its people aboard and the leg that it drives."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QPainter

from solver.analysis import Leg

from ...document import Ref, Result, Scene
from ...document.geometry import Array
from ..drawing import draw_car, draw_dots, draw_square_dots, draw_stop
from ..frame import Frame, right_of
from ..route_lines import line_width
from .layer import Layer
from .routes import RouteLayer, draw_route

_RADIUS = 9
_OFFSET = 4  # pixels from the road's centre line to a moving car
_MOST_ROUND_DOTS = 100
_MOST_OUTLINED_DOTS = 1200  # More would bury the flows, so they are then drawn as specks.
_MOST_DISCS = 30  # With more cars in view, all but the chosen are dots.


class Car(NamedTuple):
    """One car's position and leg at the playback's time."""

    driver: str
    leg: Leg
    leg_index: int
    centre: Array  # in pixels
    heading: Array | None  # None while it stands
    highlighted: bool


class _Cars(NamedTuple):
    """The cars in view, as arrays with a row for each."""

    leg: Array
    centre: Array
    heading: Array
    moves: Array
    highlighted: Array


class CarLayer(Layer):
    """Draws the cars at `clock`, over the cached map, so that playback repaints nothing else."""

    def __init__(self, scene: Scene, routes: RouteLayer) -> None:
        super().__init__(scene)
        self.clock: float | None = None
        self._routes = routes

    def draw(self, painter: QPainter, frame: Frame) -> None:
        cars = self._in_view(frame)
        if not cars:
            return
        theme, (in_full, dots) = frame.theme, self._split(cars)
        discs, centres = self._listed(cars, in_full), cars.centre[dots]
        draw, size = (draw_dots, 6) if len(centres) <= _MOST_ROUND_DOTS else (draw_square_dots, 3)
        colour = QColor(theme.muted if discs else theme.foreground)
        if len(centres) > _MOST_OUTLINED_DOTS:
            size = 2 if centres.std(axis=0).prod() > len(centres) else 1
            colour.setAlphaF(0.6)
        else:
            draw(painter, theme.background, size + 2, centres)
        draw(painter, colour, size, centres)
        self._draw_legs(painter, frame, [car for car in discs if car.highlighted])
        for car in sorted(discs, key=lambda car: car.highlighted):
            colour = self.driver_colour(theme, car.driver, faded=not car.highlighted)
            people = str(car.leg.people_aboard)
            draw_car(painter, theme, frame.font, car.centre, car.heading, colour, _RADIUS, people)

    def _draw_legs(self, painter: QPainter, frame: Frame, cars: list[Car]) -> None:
        if not cars or not (lines := self._routes.lines):
            return
        pieces, polylines = lines.laid_out(frame)
        theme, thickness = frame.theme, max(lines.thickness(frame), 0.9)
        for car in cars:
            colour, own = self.driver_colour(theme, car.driver), pieces["leg"] == car.leg_index
            widths = line_width(pieces["people"][own]) * thickness
            draw_route(painter, theme, colour, polylines[own], widths, pieces["in_hov_lane"][own])
            stop = car.leg.destination
            centre = frame.to_pixels(lines.result.geometry.position(stop.node))
            draw_stop(painter, theme, frame.font, centre, stop.kind, colour, 5.5)

    def pick(self, frame: Frame, pixel: Array) -> Ref | None:
        if cars := self._in_view(frame):
            away = np.hypot(*(cars.centre - pixel).T)
            for drawn, reach in zip(self._split(cars), (_RADIUS + 1, 3), strict=True):
                for car in self._listed(cars, drawn & (away <= reach)):
                    return Ref("driver", car.driver)
        return None

    def placed(self, frame: Frame) -> list[Car]:
        """List the cars in view that are between their start and their end."""
        cars = self._in_view(frame)
        return self._listed(cars, np.ones(len(cars.leg), bool)) if cars else []

    def _split(self, cars: _Cars) -> tuple[Array, Array]:
        """Select the cars that are drawn in full, and those that are dots."""
        none = np.zeros(len(cars.leg), bool)
        if len(cars.leg) <= _MOST_DISCS and self._routes.lines:
            return ~none, none
        if cars.highlighted.sum() <= _MOST_DISCS and self._routes.lines:
            return cars.highlighted, ~cars.highlighted
        return none, cars.highlighted

    def _listed(self, cars: _Cars, chosen: Array) -> list[Car]:
        assert self.scene.result
        traffic, listed = self.scene.result.traffic, []
        for leg, centre, heading, moves, highlighted in zip(
            *(column[chosen] for column in cars), strict=True
        ):
            driver, way = traffic.drivers[traffic.leg_driver[leg]], heading if moves else None
            listed.append(Car(driver, traffic.legs[leg], int(leg), centre, way, bool(highlighted)))
        return listed

    def _in_view(self, frame: Frame) -> _Cars | None:
        scene, time = self.scene, self.clock
        if not (scene.result and scene.shows_plan) or scene.difference_from or time is None:
            return None
        legs, points, headings, moves = _positions(scene.result, time)
        headings *= (1, -1)
        centres = frame.to_pixels(points) + right_of(headings) * _OFFSET
        columns, seen = (
            (legs, centres, headings, moves, self._highlighted[legs]),
            frame.sees(centres),
        )
        return _Cars(*(column[seen] for column in columns))

    @cached_property
    def _highlighted(self) -> Array:
        """Select the legs of the chosen drivers, and those that fetch or carry a chosen rider."""
        scene, result = self.scene, self.scene.result
        assert result
        if not scene.has_choice:
            return np.ones(len(result.traffic.legs), bool)
        traffic, drivers, riders = result.traffic, scene.chosen_trips(result)[0], {*scene.selected}
        legs: Array = np.array([name in drivers for name in traffic.drivers], bool)
        carries = np.array([*map(result.carriers(riders).__contains__, traffic.drivers)], bool)
        legs, carries = legs[traffic.leg_driver], carries[traffic.leg_driver]
        for number in np.flatnonzero(carries & ~legs).tolist():
            leg = traffic.legs[number]
            legs[number] = not riders.isdisjoint((*leg.riders_aboard, leg.destination.rider))
        return legs


def _positions(result: Result, time: float) -> tuple[Array, Array, Array, Array]:
    """Return the legs under way, with each car's point on the map, heading, and if it moves."""
    rows, geometry = result.traffic.crossings, result.plan_geometry
    stops = geometry.stops
    origins = np.flatnonzero(stops.number[1:] > 0)  # the stop from which each leg leaves
    begins, ends = stops.time[origins], stops.time[origins + 1]
    is_last = np.append(stops.number, 0)[origins + 2] == 0
    legs = np.flatnonzero((begins <= time) & ((time < ends) | (is_last & (time == ends))))
    has_left = np.array([result.traffic.legs[leg].leaves <= time for leg in legs.tolist()], int)
    points, headings = stops.point[origins[legs] + has_left], np.zeros((len(legs), 2))
    rows = rows.take(np.flatnonzero(result.traffic.during((time, math.nextafter(time, math.inf)))))
    rows = rows[np.isin(rows["leg"], legs)]
    moving = np.searchsorted(legs, rows["leg"])
    points[moving], headings[moving] = geometry.locate(rows["arc"], _shares(result, rows, time))
    return legs, points, headings, np.isin(legs, rows["leg"])


def _shares(result: Result, rows: Array, time: float) -> Array:
    """Return how far along its road each car is. Its pace changes as a period begins or ends."""
    shares: Array = (time - rows["enters"]) / (rows["leaves"] - rows["enters"])
    simulator = result.drive_alone.simulator
    first, last = rows["enters"].min(initial=time), rows["leaves"].max(initial=time)
    for change in simulator.clock.changes(first, last):
        for n in np.flatnonzero((rows["enters"] < change) & (change < rows["leaves"])).tolist():
            edge = simulator.edges[result.traffic.arcs[rows["arc"][n]].edge]
            people, enters = int(rows["people"][n]), float(rows["enters"][n])
            shares[n] = simulator.clock.share_driven(edge, people, enters, time)
    return shares
