"""Running a method from start to finish: options, compiling, progress and the plan."""

from .options import DEFAULT_SECONDS, METHODS
from .solve import Progress, solve
from .warm_up import PREPARING, start_compiler

__all__ = ["DEFAULT_SECONDS", "METHODS", "PREPARING", "Progress", "solve", "start_compiler"]
