"""Carries out the edit commands, on the table that has the focus or else on the map."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from PySide6.QtWidgets import QApplication, QMenu, QWidget

from solver import InputError
from solver.files import FORMAT, parse_scenario, scenario_text

from .. import panels
from ..canvas import MapView
from ..canvas.tools.trip import TripTool
from ..dialogs.find import FindDialog
from ..dialogs.removal import remove
from ..document import (
    Change,
    Ref,
    ViewMode,
    Workspace,
    clipboard,
    edits,
    lookup,
    road_edits,
    table_text,
)
from ..document.geometry import Array
from ..document.period_edits import match_periods
from ..panels.pin_menu import fill_pin_menu
from .actions import ActionSpec, Declaration, Key, MenuSpec, preference_action
from .lower_tabs import LowerTabs
from .status import Notify
from .tool_manager import ToolManager


class EditController:
    """Declares and carries out the commands of the Edit and Map menus that act on the selection."""

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        tabs: LowerTabs,
        map_view: MapView,
        tools: ToolManager,
        notify: Notify,
    ) -> None:
        self._parent, self._workspace, self._notify = parent, workspace, notify
        self._document, self._selection = workspace.document, workspace.selection
        self._tabs, self._map, self._tools = tabs, map_view, tools

    def declare_actions(self) -> Iterator[Declaration]:
        stack, tabs, count = self._document.undo_stack, self._tabs, self._count_selected
        yield ActionSpec(
            "edit.undo",
            "&Undo",
            stack.undo,
            (Key.Undo,),
            enabled=stack.canUndo,
            icon="undo",
            live_text=lambda: f"&Undo {stack.undoText()}".strip(),
        )
        yield ActionSpec(
            "edit.redo",
            "&Redo",
            stack.redo,
            (Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z"),
            enabled=stack.canRedo,
            icon="redo",
            live_text=lambda: f"&Redo {stack.redoText()}".strip(),
        )
        yield ActionSpec("edit.cut", "Cu&t", self.cut, ("Ctrl+X",), enabled=count)
        yield ActionSpec("edit.copy", "&Copy", self.copy, ("Ctrl+C",))
        yield ActionSpec("edit.paste", "&Paste", self.paste, ("Ctrl+V",))
        yield ActionSpec("edit.duplicate", "Dup&licate", self.duplicate, ("Ctrl+J",), enabled=count)
        yield ActionSpec("edit.delete", "&Delete", self.delete, ("Del", "Backspace"), enabled=count)
        yield MenuSpec(
            "edit.pin", "P&in to a driver", lambda menu: fill_pin_menu(menu, self._workspace)
        )

        yield ActionSpec("select.all", "Select &all", self.select_all, ("Ctrl+A",))
        yield ActionSpec(
            "select.none", "Select &nothing", self._selection.select, ("Ctrl+Shift+A",)
        )
        yield ActionSpec(
            "select.whole_road",
            "Select the w&hole road",
            self.select_whole_roads,
            ("W",),
            enabled=lambda: any(road.name for road in self._selected("edge")),
        )
        yield MenuSpec("select.by_kind", "Select by &kind", self.list_kinds)
        yield ActionSpec("select.find", "&Find…", self.find, ("Ctrl+F",))

        yield ActionSpec(
            "table.add_row",
            "Add ro&w",
            self.add_row,
            ("Ins", "Ctrl+Shift+N"),
            enabled=lambda: tabs.trips and self._document.count("node") > 1,
            icon="add",
        )
        yield ActionSpec(
            "table.fill_down",
            "Fill d&own",
            self.fill_down,
            ("Ctrl+D",),
            enabled=lambda: tabs.trips and count("driver", "request"),
        )
        yield ActionSpec(
            "table.sort", "&Sort by this column", self.sort, enabled=lambda: tabs.trips
        )

        roads = partial(count, "edge")
        yield ActionSpec(
            "map.one_way", "Make &one-way or two-way", self.toggle_one_way, ("O",), enabled=roads
        )
        yield ActionSpec("map.reverse", "Re&verse", self.reverse, ("Shift+O",), enabled=roads)
        yield ActionSpec(
            "map.split", "Sp&lit road", self.split, ("X",), enabled=lambda: roads() == 1
        )
        yield ActionSpec(
            "map.merge", "&Merge places", self.merge, ("M",), enabled=lambda: count("node") > 1
        )
        yield preference_action(
            self._workspace.preferences, "snap", "map.snap", "Snap to &grid", ("G",)
        )

    def delete(self) -> None:
        remove(self._parent, self._document, self._selection.refs)

    def copy(self) -> None:
        if table := self._table():
            QApplication.clipboard().setText(table_text.as_text(table.cells()))
        elif refs := self._selection.refs:
            QApplication.clipboard().setText(
                scenario_text(clipboard.copy_items(self._document, refs))
            )

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        text, trips = QApplication.clipboard().text(), self._tabs.trips
        if FORMAT in text[:100]:
            content, centre = text.encode(errors="replace"), self._map.pointed_at()
            self._add("paste", partial(self._pasted, content, centre))
        elif trips and (self._table() or "\t" in text):
            trips.paste(text)
        else:
            self._notify("To paste rows from a spreadsheet, open the Drivers or Requests table.")

    def _pasted(self, content: bytes, centre: Array | None) -> list[Change]:
        copied = parse_scenario(content)
        if note := match_periods(copied.periods, self._document.settings.periods).note:
            self._notify(note)
        return clipboard.paste_changes(self._document, copied, centre)

    def duplicate(self) -> None:
        copied = clipboard.copy_items(self._document, self._selection.refs)
        self._add("duplicate", lambda: clipboard.paste_changes(self._document, copied))

    def add_row(self) -> None:
        """Add a trip with the values of its tool, and start editing where it is from.

        It runs between the two selected places, or else as the selected or the last trip does.
        """
        if not (trips := self._tabs.trips):
            return
        document, kind = self._document, trips.model.kind
        places = [node.id for node in self._selected("node")]
        if len(places) != 2:
            like = self._selected(kind) or document.items(kind)
            nodes = document.items("node")
            places = [like[-1].origin, like[-1].destination] if like else [nodes[0].id, nodes[1].id]
        tool = self._tools.tools[kind]
        assert isinstance(tool, TripTool)
        trip = tool.new_trip(*places)
        self._tabs.filter.clear()
        if self._edit(f"add {kind}", lambda: [Change(None, trip)]):
            self._selection.select([Ref(kind, trip.id)])
            trips.edit_current_row("origin")

    def fill_down(self) -> None:
        if trips := self._tabs.trips:
            trips.fill_down()

    def sort(self) -> None:
        if trips := self._tabs.trips:
            trips.sort_by_current_column()

    def select_all(self) -> None:
        if table := self._table():
            table.selectAll()
        else:
            items, kinds = self._document.items, ("edge", "node")
            self._selection.select(Ref(kind, item.id) for kind in kinds for item in items(kind))

    def select_whole_roads(self) -> None:
        pieces = lookup.whole_roads(self._document.geometry, self._selected("edge"))
        self._selection.select([*self._selection.refs, *pieces])

    def list_kinds(self, menu: QMenu) -> None:
        for name, refs in lookup.selection_groups(self._document).items():
            menu.addAction(f"{name} ({len(refs):,})", partial(self._selection.select, refs))
        if menu.isEmpty():
            menu.addAction("The map is empty").setEnabled(False)

    def find(self) -> None:
        dialog = FindDialog(self._parent, self._document, self._workspace.unit)
        if dialog.ask():
            self._workspace.go_to(dialog.chosen)

    def toggle_one_way(self) -> None:
        roads = self._selected("edge")
        one_way = not all(road.one_way for road in roads)
        self._edit(
            "make one way" if one_way else "make two way",
            lambda: [Change(road, replace(road, one_way=one_way)) for road in roads],
        )

    def reverse(self) -> None:
        self._edit("reverse", lambda: road_edits.reverse_changes(self._selected("edge")))

    def split(self) -> None:
        geometry, (road,) = self._document.geometry, self._selected("edge")
        segment = int(geometry.label_segment[geometry.edge_index[road.id]])
        middle: Array = (geometry.starts[segment] + geometry.ends[segment]) / 2
        changes, node = road_edits.split_changes(
            self._document, road_edits.RoadEnd(middle, None, segment)
        )
        if self._edit("split road", lambda: changes):
            self._selection.select([Ref("node", node)])

    def merge(self) -> None:
        """Merge the selected places into the one that was selected first."""
        names = [node.id for node in self._selected("node")]
        self._edit("merge places", lambda: edits.merge_changes(self._document, names, names[0]))

    def _count_selected(self, *kinds: str) -> int:
        """Count the selected items of these kinds, or of any. No rule needs a count above 2."""
        refs = (ref for ref in self._selection.refs if not kinds or ref.kind in kinds)
        return len(list(islice((ref for ref in refs if self._document.get(*ref)), 2)))

    def _selected(self, kind: str) -> list[Any]:
        refs = (ref for ref in self._selection.refs if ref.kind == kind)
        return [item for ref in refs if (item := self._document.get(*ref))]

    def _table(self) -> panels.LinkedTable | None:
        focus = self._parent.focusWidget()
        return focus if isinstance(focus, panels.LinkedTable) else None

    def _add(self, text: str, changes: Callable[[], list[Change]]) -> None:
        """What is added is then chosen, ready to be dragged."""
        if made := self._edit(text, changes):
            self._workspace.set_view(ViewMode.ONE)
            self._tools.return_to_select()
            self._selection.select(Ref(c.kind, c.after.id) for c in made if c.kind != "settings")

    def _edit(self, text: str, changes: Callable[[], Iterable[Change]]) -> list[Change]:
        try:
            made = list(changes())
            self._document.edit(text, made)
        except InputError as error:
            self._notify(f"Could not {text}: {error}")
            return []
        return made
