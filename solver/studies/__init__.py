"""Generated maps and demand."""

from .generate import Recipe, generate
from .grid import grid

__all__ = ["Recipe", "generate", "grid"]
