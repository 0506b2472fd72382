"""One class per tool. A tool owns its shortcut, cursor, hint, settings and cancel."""

from .areas import AreaTool
from .erase import EraseTool
from .marking import HovTool, SpeedTool, TollTool
from .picture import PictureTool
from .road import RoadTool
from .select import SelectTool
from .tool import Pointer, Tool
from .trip import DriverTool, RequestTool

TOOLS: tuple[type[Tool], ...] = (
    SelectTool,
    RoadTool,
    HovTool,
    TollTool,
    SpeedTool,
    DriverTool,
    RequestTool,
    EraseTool,
)

__all__ = ["TOOLS", "AreaTool", "PictureTool", "Pointer", "SelectTool", "Tool"]
