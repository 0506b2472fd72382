"""The solving methods.

Each takes an Instance, a Control and any stop orders to start from, and returns one per driver.
"""

from collections.abc import Callable

from .control import Control
from .driving import Driven, drive
from .earlier_plan import stop_orders
from .insertion import insertion
from .instance import Instance
from .quotes import Quotes
from .solution import Routes
from .tabu import tabu

Method = Callable[[Instance, Control, Routes | None], Routes]

BY_NAME: dict[str, Method] = {"insertion": insertion, "tabu": tabu}

__all__ = ["BY_NAME", "Control", "Driven", "Instance", "Quotes", "drive", "stop_orders"]
