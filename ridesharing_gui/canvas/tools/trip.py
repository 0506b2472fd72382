"""Lets the planner place a driver or a request with two clicks."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from solver import Driver, Request

from ...document import Change, fields
from ...theme import tint
from ...widgets import FieldForm
from ..drawing import draw_dots
from ..frame import Frame
from ..layers.desire_lines import draw_desire_line
from ..picking import node_at
from .tool import PointerEvent, Tool

_REACH = 40  # pixels


class TripTool(Tool):
    """The base of the tools that add a trip."""

    hints = ("", "")
    template: Any  # The settings edit it, and each new trip is a copy.

    _origin: str | None = None
    _hover: str | None = None

    def make_settings(self) -> QWidget:
        chosen = [field for field in fields.BY_KIND[self.trip_kind] if field.in_tool]
        self._form = FieldForm(self.workspace, chosen, self._change_template)
        self._form.show_items([self.template])
        return self._form

    def _change_template(self, field: fields.Field, value: str | bool) -> None:
        self.template = field.rewritten(self.workspace.field_context, self.template, value)
        self._form.show_items([self.template])

    def new_trip(self, origin: str, destination: str) -> Any:
        """Return a trip with the tool's settings and an unused id."""
        name = self.document.new_id(self.trip_kind, self.trip_kind[0])
        return replace(self.template, id=name, origin=origin, destination=destination)

    def hint(self) -> str:
        return self.hints[self.in_gesture]

    @property
    def in_gesture(self) -> bool:
        return self._origin is not None

    def move(self, pointer: PointerEvent) -> None:
        self._hover = node_at(self.document.geometry, pointer.frame, pointer.pixel, _REACH)
        self.changed.emit()

    def press(self, pointer: PointerEvent) -> None:
        self.move(pointer)
        if self._hover is None:
            self.refused.emit("Trips start and end at places. Click nearer to one.")
        elif self._origin is None:
            self._origin = self._hover
            self.changed.emit()
        elif self._hover != self._origin:
            trip = self.new_trip(self._origin, self._hover)
            self.add(trip)

    def add(self, trip: Any) -> None:
        """Add a trip that has been drawn."""
        self.edit(f"add {self.trip_kind}", lambda: [Change(None, trip)])

    def reset(self) -> None:
        self._origin = self._hover = None

    def draw(self, painter: QPainter, frame: Frame) -> None:
        ends = [
            self.document.geometry.position(node) for node in (self._origin, self._hover) if node
        ]
        points = frame.to_pixels(np.array(ends).reshape(-1, 2))
        draw_dots(painter, tint(frame.theme.accent, 0.5), 18, points)
        if len(points) == 2:
            colour = QColor(frame.theme.accent)
            draw_desire_line(painter, colour, points[0], points[1], 2, self.trip_kind == "request")


class DriverTool(TripTool):
    """Adds a driver between two clicked places."""

    id = "driver"
    label = "Driver"
    shortcut = "D"
    trip_kind = "driver"
    hints = (
        "Click the place where the driver starts.",
        "Click the driver's destination. Esc cancels.",
    )
    template = Driver("new", "from", "to", depart=420, capacity=4)

    commuter_drawn = Signal(object)  # a driver, to be added with a limit on their detour

    def add(self, trip: Any) -> None:
        """Where drivers' time counts, their detours are limited, which takes a job to work out."""
        if self.document.settings.weights.driver_time:
            self.reset()
            self.changed.emit()
            self.commuter_drawn.emit(trip)
        else:
            super().add(trip)


class RequestTool(TripTool):
    """Adds a request between two clicked places."""

    id = "request"
    label = "Request"
    shortcut = "Q"
    trip_kind = "request"
    hints = ("Click the place of the pickup.", "Click the place of the drop-off. Esc cancels.")
    template = Request("new", "from", "to", pickup=(420, 540))
