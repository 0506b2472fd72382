"""One layer per thing drawn. Each has `draw(painter, frame)`."""

from .highlights import HighlightLayer
from .legend import LegendLayer
from .markers import MarkerLayer
from .places import PlaceLayer
from .roads import RoadLayer
from .routes import RouteLayer
from .signs import SignLayer
from .trips import TripLayer

__all__ = [
    "HighlightLayer",
    "LegendLayer",
    "MarkerLayer",
    "PlaceLayer",
    "RoadLayer",
    "RouteLayer",
    "SignLayer",
    "TripLayer",
]
