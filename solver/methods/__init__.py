"""The solving methods. Each takes an Instance and a Control, and returns a route per driver."""

from collections.abc import Callable

from .control import Control
from .driving import drive
from .insertion import insertion
from .instance import Instance
from .solution import Routes
from .tabu import tabu

Method = Callable[[Instance, Control], Routes]

BY_NAME: dict[str, Method] = {"insertion": insertion, "tabu": tabu}

__all__ = ["BY_NAME", "Control", "Instance", "drive"]
