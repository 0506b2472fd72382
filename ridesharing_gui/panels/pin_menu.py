"""Builds the menu that pins the selected riders to a driver."""

from functools import partial

from PySide6.QtWidgets import QMenu

from .. import text
from ..document import Workspace
from ..document.edits import pin_changes
from ..theme import current_theme, swatch


def pin(workspace: Workspace, driver: str | None) -> None:
    """Pin the selected requests to a driver, or with None unpin them, as one undo step."""
    document, riders = workspace.document, sorted(workspace.selection.ids("request"))
    document.edit("pin to a driver" if driver else "unpin", pin_changes(document, riders, driver))


def fill_pin_menu(menu: QMenu, workspace: Workspace) -> None:
    """List the drivers in a menu, starting with those who carry the riders in a plan on view."""
    document, riders = workspace.document, workspace.selection.ids("request")
    pins = {request.driver for name in riders if (request := document.get("request", name))}
    menu.clear()
    if not pins:
        menu.addAction("Choose a rider first").setEnabled(False)
        return
    chosen = [("request", name) for name in riders]
    carrying = {driver for result in workspace.results for driver in result.carriers(chosen)}
    drivers = sorted((d.id for d in document.items("driver")), key=lambda d: d not in carrying)
    for driver in (None, *drivers):
        label = text.menu_text(driver) if driver else "Any driver (no pin)"
        action = menu.addAction(label + ("  (in the plan)" if driver in carrying else ""))
        action.setCheckable(True)
        action.setChecked(pins == {driver})
        action.triggered.connect(partial(_chosen, workspace, driver))
        if driver and not action.isChecked():  # An icon would hide the tick.
            action.setIcon(swatch(current_theme().driver(document.colour_number(driver))))


def _chosen(workspace: Workspace, driver: str | None, _checked: bool = False) -> None:
    pin(workspace, driver)
