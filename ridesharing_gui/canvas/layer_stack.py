"""Stacks a scene's layers in drawing order, and finds the frame that fits a map."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QFont

from solver.analysis import Arc

from ..document import Ref, Scene
from ..document.document import LARGE_MAP
from ..document.geometry import Array
from ..document.unrouted import SceneTrips, desire_lines
from ..theme import Theme
from . import layers
from .frame import Frame
from .legend import Legend
from .picking import node_before_road, road_at
from .render_cache import Draw

_SHORT_ROAD = 30  # pixels; where roads are shorter, a click on a band never means a node
_TITLE = 14  # pixels that a title takes beyond the margin


class Hit(NamedTuple):
    """What a click means: items, and for a band the direction of its road."""

    refs: list[Ref]
    arc: Arc | None = None


class LayerStack:
    """The layers of one scene, in three groups from the bottom up.

    The `ground_layers` stay as they are when one trip is chosen in place of another. Playback
    leaves the `upper_layers` alone too, and draws only the `moving_layers`.
    """

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.routes, self.markers = layers.RouteLayer(scene), layers.MarkerLayer(scene)
        self.flows, self.difference = (
            layers.FlowLayer(scene, self.markers),
            layers.DifferenceLayer(scene),
        )
        self.cars, self.title = layers.CarLayer(scene, self.routes), layers.TitleLayer(scene)
        self.places = layers.PlaceLayer(
            scene, self.markers, self.routes, (self.flows, self.difference)
        )
        self.legend = Legend([scene])
        names = [layers.SignLayer(scene).draw, self.places.draw]
        self.roads = layers.RoadLayer(scene)
        self.ground_layers: list[Draw] = [
            layers.TileLayer(scene).draw,
            layers.BackgroundLayer(scene).draw,
            self.flows.draw_stepped_back,
            layers.HighlightLayer(scene).draw,
            self.roads.draw,
            self.flows.draw_ground,
        ]
        self.upper_layers: list[Draw] = [
            layers.DesireLineLayer(scene).draw,
            self.difference.draw,
            self.flows.draw,
            self.routes.draw,
            *([] if self.flows.follows_clock else names),
            self.markers.draw,
            self.difference.draw_numbers,
            self.flows.draw_numbers,
        ]
        self.moving_layers: list[Draw] = [
            self.flows.draw_at_clock,
            *(names if self.flows.follows_clock else []),
            self.cars.draw,
            self.flows.draw_numbers_at_clock,
        ]

    @property
    def has_bare_roads(self) -> bool:
        """Whether nothing is drawn under the roads: no picture, no pale band and no highlight."""
        scene = self.scene
        highlights = not scene.arc and any(ref.kind in ("edge", "node") for ref in scene.selected)
        has_picture = scene.tiles is not None or scene.background is not None
        return not (has_picture or scene.painting or scene.edited or highlights)

    def set_clock(self, clock: float | None) -> None:
        self.cars.clock = self.flows.clock = clock

    def set_foot(self, pixels: float) -> None:
        """Say how much of the map a legend covers, so that labels keep out of it."""
        self.places.foot = self.flows.foot = self.difference.foot = pixels

    def label_boxes(self, frame: Frame) -> Array:
        """Give the labels, symbols, names and signs as last drawn, as [box, corner, xy]."""
        drawn = self.flows, self.difference, self.markers, self.places
        return np.vstack([layer.drawn_boxes(frame) for layer in drawn])

    def pick(self, frame: Frame, pixel: Array) -> Ref | None:
        """Find the item at a pixel. Of the trips at a counted symbol, it is the first."""
        return next(iter(self.hit(frame, pixel).refs), None)

    def hit(self, frame: Frame, pixel: Array) -> Hit:
        """Find what a click means: a car, a marker, a node, a route, a band or a road."""
        if car := self.cars.pick(frame, pixel):
            return Hit([car])
        if marker := self.markers.pick(frame, pixel):
            return Hit(self.markers.trips(marker))
        geometry, route = self.scene.geometry, self.routes.pick(frame, pixel)
        band = self.flows.pick(frame, pixel) or self.difference.pick(frame, pixel)
        reach = 3 if route or band else 9
        hides_nodes = band and geometry.spacing * frame.scale < _SHORT_ROAD
        if not hides_nodes and (node := node_before_road(geometry, frame, pixel, reach)):
            return Hit([Ref("node", node)])
        road = None if band and not band[1] else road_at(geometry, frame, pixel)
        if route and route[1] <= (3 if band else road.distance if road else np.inf):
            return Hit([route[0]])
        if (
            band
            and band[0].edge in geometry.edge_index
            and band[1] <= (road.distance + 1 if road else np.inf)
        ):
            return Hit([Ref("edge", band[0].edge)], band[0])
        return Hit([Ref("edge", road.edge)] if road else [])

    def trip_end_at(self, frame: Frame, pixel: Array) -> tuple[Ref, str] | None:
        """Find the trip whose marker is at a pixel, with "origin" or "destination"."""
        marker = self.markers.pick(frame, pixel)
        if not marker or not marker.is_at_one_place:
            return None
        end = "destination" if marker.begins_with_destination else "origin"
        return self.markers.trips(marker)[0], end

    def marker_at(self, frame: Frame, pixel: Array) -> Ref | None:
        """Find the trip of a car or a marker. A cluster of several places stands for none."""
        end = self.trip_end_at(frame, pixel)
        return self.cars.pick(frame, pixel) or (end[0] if end else None)


def fit_frame(
    scenes: Sequence[Scene],
    width: float,
    height: float,
    foot: float,
    theme: Theme,
    font: QFont,
    *,
    close_up: bool = False,
) -> Frame:
    """Return the frame that holds all these scenes' maps, above a `foot` of so many pixels.

    A `close_up` of a large map holds only the part that its plans and edits touch.
    """
    points = np.vstack([p for s in scenes for p in (s.geometry.node_xy, s.geometry.starts)])
    points = points[np.isfinite(points[:, 0])]
    if corners := [each for each in map(layers.picture_corners, scenes) if each is not None]:
        points = np.vstack([points, *corners])
    if close_up and len(scenes[0].geometry.edges) > LARGE_MAP:
        in_use = np.vstack([each for scene in scenes for each in _points_in_use(scene)])
        points = in_use if len(in_use) else points
    if not len(points):
        points = np.array([(0, 0), (20, 12)])
    low, high = (np.array([extreme(axis) for axis in points.T]) for extreme in (np.min, np.max))
    head = _TITLE if any(scene.title for scene in scenes) else 0
    # Markers and names stand outside the map. Those of a large one are few and small.
    margin = 44 if len(scenes[0].geometry.nodes) < 80 else float(np.clip(height / 16, 22, 44))
    room = np.maximum((width - 2 * margin, height - head - foot - 1.35 * margin), 20)
    scale = float(1 / (max((high - low) / room) or 0.02))
    x, y = (low + high) / 2
    left, top = x - width / 2 / scale, y + (height + head - foot) / 2 / scale
    return Frame(width, height, scale, float(left), float(top), theme, font)


def _points_in_use(scene: Scene) -> Iterator[Array]:
    geometry = scene.geometry
    yield geometry.points_of(ref for ref in scene.edited if ref.kind == "edge")
    yield from (result.plan_geometry.lines.starts for result in scene.results)
    yield from (result.plan_geometry.stops.point for result in scene.results)
    yield desire_lines(SceneTrips(scene)).points.reshape(-1, 2)
