"""Shortest paths on the map, and tables of them between the locations in use."""

from .hierarchy import HierarchyCache
from .layers import Layers, load_layers
from .leg_tables import new_leg_tables
from .own_trip import own_path
from .pareto import ParetoSearch, ParetoTables
from .road_map import FASTEST, SHORTEST, Path, RoadMap
from .timed_map import PathPool, TimedMap

__all__ = [
    "FASTEST",
    "SHORTEST",
    "HierarchyCache",
    "Layers",
    "ParetoSearch",
    "ParetoTables",
    "Path",
    "PathPool",
    "RoadMap",
    "TimedMap",
    "load_layers",
    "new_leg_tables",
    "own_path",
]
