"""One class per tool. A tool owns its shortcut, cursor, hint, settings and cancel."""

from .erase import EraseTool
from .marking import HovTool, TollTool
from .road import RoadTool
from .select import SelectTool
from .tool import Pointer, Tool
from .trip import DriverTool, RequestTool

TOOLS: tuple[type[Tool], ...] = (
    SelectTool,
    RoadTool,
    HovTool,
    TollTool,
    DriverTool,
    RequestTool,
    EraseTool,
)

__all__ = ["TOOLS", "Pointer", "SelectTool", "Tool"]
