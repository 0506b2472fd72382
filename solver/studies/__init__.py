"""Generated maps and demand, and studies of many runs."""

from .demand import Demand, add_trips
from .generate import Recipe, generate
from .grid import grid

__all__ = ["Demand", "Recipe", "add_trips", "generate", "grid"]
