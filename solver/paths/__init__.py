"""Paths on the map, and the leg tables between the nodes in use."""

from .fronts import LoadMap
from .own_trip import own_path
from .road_map import FASTEST, SHORTEST, Path, RoadMap
from .tables import new_legs

__all__ = ["FASTEST", "SHORTEST", "LoadMap", "Path", "RoadMap", "new_legs", "own_path"]
