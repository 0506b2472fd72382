"""What all layers have in common."""

from abc import ABC, abstractmethod

from PySide6.QtGui import QColor, QPainter

from ...document import Workspace
from ...theme import Theme, blend
from ..frame import Frame

FADED = 0.16  # of its colour is left to whatever is not chosen


class Layer(ABC):
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.document = workspace.document
        self.selection = workspace.selection

    @abstractmethod
    def draw(self, painter: QPainter, frame: Frame) -> None: ...

    @property
    def trip_is_chosen(self) -> bool:
        return any(ref.kind in ("driver", "request") for ref in self.selection.refs)

    def driver_colour(self, theme: Theme, driver: str, *, faded: bool = False) -> QColor:
        colour = theme.driver(self.document.colour_number(driver))
        return blend(colour, theme.paper, FADED) if faded else colour
