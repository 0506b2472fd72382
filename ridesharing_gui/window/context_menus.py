"""Builds what the right button offers on the maps, the tables and the charts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from .. import text
from ..canvas import MapView
from ..document import Ref, ViewMode, Workspace
from ..panels.pin_menu import fill_pin_menu, pin
from .actions import ActionRegistry
from .lower_tabs import LowerTabs
from .map_area import MapArea


class ContextMenus(QObject):
    """Opens the context menus, which offer those of the registry's actions that are enabled."""

    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        registry: ActionRegistry,
        area: MapArea,
        tabs: LowerTabs,
        save_map: Callable[[MapView], None],
    ) -> None:
        super().__init__(parent)
        self._parent, self._workspace, self._registry = parent, workspace, registry
        self._tabs, self._save_map = tabs, save_map
        for view in (area.left, area.map):
            view.menu_asked.connect(partial(self._on_map, view))
        self._attach(tabs.timeline, "picture.timeline")
        self._attach(area.chart, "picture.trade_off")
        for table in (tabs.drivers.table, tabs.carpools, *tabs.tables):
            self._attach(table)

    def _attach(self, widget: QWidget, picture: str = "") -> None:
        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        widget.customContextMenuRequested.connect(partial(self._on_panel, widget, picture))

    def _on_panel(self, widget: QWidget, picture: str, point: QPoint) -> None:
        menu = self._menu()
        if picture and (action := self._registry[picture]).isEnabled():
            menu.addAction("Save picture…", action.trigger)
        if not picture:
            is_editable = self._tabs.trips is not None
            edits = (
                "table.add_row",
                "edit.paste",
                "table.fill_down",
                "edit.duplicate",
                "edit.delete",
            )
            self._offer(menu, "edit.copy", *edits * is_editable)
        self._open(menu, widget.mapToGlobal(point))

    def _offer(self, menu: QMenu, *ids: str) -> None:
        actions = (self._registry[each] for each in ids)
        menu.addActions([action for action in actions if action.isEnabled()])
        menu.addSeparator()

    def _on_map(self, view: MapView, ref: Ref | None, point: QPoint) -> None:
        """With riders chosen, a click on a driver's route offers that driver."""
        workspace, selection = self._workspace, self._workspace.selection
        is_pinning = ref and ref.kind == "driver" and selection.ids("request")
        if ref and ref.kind in ("driver", "request") and not (is_pinning or ref in selection.refs):
            selection.select([ref])
        menu, riders = self._menu(), sorted(selection.ids("request"))
        if riders and ref and ref.kind == "driver" and workspace.document.get(*ref):
            who = riders[0] if len(riders) == 1 else text.counted(len(riders), "rider")
            menu.addAction(
                text.menu_text(f"Pin {who} to {ref.id}"), partial(pin, workspace, ref.id)
            )
        if workspace.view is ViewMode.ONE and ref and ref.kind in ("node", "edge"):
            selection.select(selection.refs if ref in selection.refs else [ref])
        self._offer(
            menu, "select.whole_road", "map.one_way", "map.reverse", "map.split", "map.merge"
        )
        if workspace.document.settings.periods:
            self._offer(menu, "periods.delay")
        self._offer(menu, "edit.copy", "edit.paste", "edit.duplicate", "edit.delete")
        menu.addAction("Save picture…", partial(self._save_map, view))
        self._open(menu, point)

    def _menu(self) -> QMenu:
        menu = QMenu(self._parent)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._workspace.selection.ids("request"):
            fill_pin_menu(menu.addMenu("Pin to a driver"), self._workspace)
        if self._registry["people.detours"].isEnabled():
            menu.addMenu("Role").addActions(
                [self._registry[each] for each in self._registry.ids("role.*")]
            )
            self._offer(menu, *self._registry.ids("people.*"))
        return menu

    @staticmethod
    def _open(menu: QMenu, point: QPoint) -> None:
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(point)
