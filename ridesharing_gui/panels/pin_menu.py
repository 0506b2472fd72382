"""Builds the menu that pins the selected riders to a driver."""

from collections.abc import Set
from functools import partial

import numpy as np
from PySide6.QtWidgets import QMenu

from solver import Request

from .. import text
from ..document import Document, Workspace
from ..document.edits import pin_changes
from ..theme import current_theme, swatch

_MOST_LISTED = 200  # With more drivers than this, only the nearest are listed.
_NEAREST = 25


def pin(workspace: Workspace, driver: str | None) -> None:
    """Pin the selected requests to a driver, or with None unpin them, as one undo step."""
    document, riders = workspace.document, sorted(workspace.selection.ids("request"))
    document.edit("pin to a driver" if driver else "unpin", pin_changes(document, riders, driver))


def fill_pin_menu(menu: QMenu, workspace: Workspace) -> None:
    """List the drivers in a menu, starting with those who carry the riders in a plan on view."""
    document, riders = workspace.document, workspace.selection.ids("request")
    requests = [request for name in sorted(riders) if (request := document.get("request", name))]
    pins = {request.driver for request in requests}
    menu.clear()
    if not pins:
        menu.addAction("Choose a rider first").setEnabled(False)
        return
    chosen = [("request", name) for name in riders]
    carrying = {driver for result in workspace.results for driver in result.carriers(chosen)}
    drivers = [driver.id for driver in document.items("driver")]
    if len(drivers) > _MOST_LISTED:
        drivers = _nearest(document, requests[0], carrying | pins)
    for driver in (None, *sorted(drivers, key=lambda driver: driver not in carrying)):
        label = text.menu_text(driver) if driver else "Any driver (no pin)"
        action = menu.addAction(label + ("  (in the plan)" if driver in carrying else ""))
        action.setCheckable(True)
        action.setChecked(pins == {driver})
        action.triggered.connect(partial(_chosen, workspace, driver))
        if driver and not action.isChecked():  # An icon would hide the tick.
            action.setIcon(swatch(current_theme().driver(document.colour_number(driver))))
    if len(drivers) < document.count("driver"):
        menu.addSeparator()
        menu.addAction("These start nearest. Type another's name in “Only with”.").setEnabled(False)


def _nearest(document: Document, request: Request, first: Set[str | None]) -> list[str]:
    """List as many drivers as suit a menu: these first, then those who start nearest to a rider."""
    geometry, drivers = document.geometry, document.items("driver")
    starts = geometry.node_xy[[geometry.node_index[driver.origin] for driver in drivers]]
    away = np.hypot(*(starts - geometry.position(request.origin)).T)
    order = np.lexsort((away, [driver.id not in first for driver in drivers]))
    return [drivers[number].id for number in order[:_NEAREST]]


def _chosen(workspace: Workspace, driver: str | None, _checked: bool = False) -> None:
    pin(workspace, driver)
