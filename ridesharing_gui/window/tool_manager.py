"""Keeps track of which map tool is active."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ..canvas.tools import TOOLS, AreaTool, BackgroundTool, Tool
from ..canvas.tools.road import RoadTool
from ..canvas.tools.stroke import StrokeTool
from ..canvas.tools.trip import DriverTool
from ..document import ViewMode, Workspace
from .actions import ActionSpec, Declaration
from .status import Notify


class ToolManager(QObject):
    """Owns one instance of each tool, by id, and announces the active one and its hint."""

    activated = Signal(object)  # the Tool
    hint_changed = Signal(str)
    commuter_drawn = Signal(object)  # a Driver, to be added with a limit on their detour

    def __init__(self, parent: QWidget, workspace: Workspace, notify: Notify) -> None:
        super().__init__(parent)
        self._workspace, self.areas = workspace, AreaTool(workspace, parent)
        tools = [*(tool(workspace, parent) for tool in (*TOOLS, BackgroundTool)), self.areas]
        self.tools: dict[str, Tool] = {tool.id: tool for tool in tools}
        self.active = self.tools["select"]
        for tool in tools:
            tool.changed.connect(self._announce_hint)
            tool.refused.connect(notify)
            tool.reported.connect(notify)
            tool.finished.connect(self.return_to_select)
            if isinstance(tool, DriverTool):
                tool.commuter_drawn.connect(self.commuter_drawn)
        workspace.view_changed.connect(self._follow_view)
        workspace.document.replaced.connect(self._offer_first_tool)

    def declare_actions(self) -> Iterator[Declaration]:
        for tool in TOOLS:
            yield ActionSpec(
                f"tool.{tool.id}",
                tool.label,
                partial(self.activate, tool.id),
                (tool.shortcut,),
                checked=partial(self.is_active, tool.id),
                group="tool",
                icon=tool.id,
            )

    def is_active(self, tool_id: str) -> bool:
        return self.active.id == tool_id

    def activate(self, tool_id: str) -> None:
        """Make a tool the active one. Any tool but Select needs the one, editable map."""
        self.active.set_active(False)
        if tool_id != "select":
            self._workspace.set_view(ViewMode.ONE)
        self.active = self.tools[tool_id]
        self._workspace.set_painting(isinstance(self.active, StrokeTool | RoadTool))
        self.activated.emit(self.active)
        self.active.set_active(True)

    def return_to_select(self) -> None:
        self.activate("select")

    def _offer_first_tool(self) -> None:
        self.activate("select" if self._workspace.document.count("node") else "road")

    def _follow_view(self) -> None:
        if self._workspace.view is not ViewMode.ONE and not self.is_active("select"):
            self.return_to_select()
        self._announce_hint()

    def _announce_hint(self) -> None:
        self.hint_changed.emit(self.active.hint())
