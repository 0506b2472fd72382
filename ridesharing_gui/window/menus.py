"""Lays out the menu bar, from the ids of the actions."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from .actions import ActionRegistry

SEPARATOR = "|"


class Menu(NamedTuple):
    """A menu's title and its entries: action ids, patterns such as "tool.*", and submenus."""

    title: str
    entries: "list[str | Menu]"


# fmt: off
MENUS = (
    Menu("&File", [
        "file.new_grid", "file.new_empty", "file.open", "file.recent",
        Menu("&Examples", ["example.*"]),
        SEPARATOR,
        "file.save", "file.save_as",
        SEPARATOR,
        Menu("&Import", ["import.*", SEPARATOR, "blank_table.*", "sample_table"]),
        Menu("E&xport", ["export.*"]),
        SEPARATOR,
        "plan.open", "plan.save_as", Menu("Save pi&cture", ["picture.*"]),
        "report.*",
        SEPARATOR,
        "file.quit",
    ]),
    Menu("&Edit", [
        "edit.undo", "edit.redo",
        SEPARATOR,
        "edit.cut", "edit.copy", "edit.paste", "edit.duplicate", "edit.delete",
        SEPARATOR,
        "select.*",
        SEPARATOR,
        "table.*",
        SEPARATOR,
        Menu("Role (dri&ves or rides)", ["role.*"]), "people.*", "edit.pin",
    ]),
    Menu("&View", [
        "zoom.*",
        SEPARATOR,
        "view_mode.*", "view.fade_shared",
        SEPARATOR,
        "plan_drawing.*",
        Menu("Ba&nds", ["band_width.*", SEPARATOR, "band_shade.*", SEPARATOR, "band_stops"]),
        SEPARATOR,
        "time.*", Menu("&Colour slow roads", ["road_colouring.*"]),
        SEPARATOR,
        "playback.*",
        SEPARATOR,
        "view.miles", Menu("App&earance", ["appearance.*"]), "dock.*", Menu("&Go to", ["focus.*"]),
    ]),
    Menu("&Map", [
        "tool.*",
        SEPARATOR,
        "map.*",
        SEPARATOR,
        "periods.*",
        SEPARATOR,
        "trips.add_random", "background.*",
    ]),
    Menu("&Solve", [
        "solve.run", "solve.compare", "solve.further", "solve.stop", "solve.as_i_edit",
        Menu("Ob&jective", ["objective.*"]), Menu("E&ffort", ["effort.*"]),
        SEPARATOR,
        "baseline.*", "option.keep", Menu("O&ptions", ["options.*"]), "solve.trade_off",
        SEPARATOR,
        "solve.weights", "plan.clear",
    ]),
    Menu("S&tudies", ["study.*"]),
    Menu("&Help", ["help.*"]),
)
# fmt: on


def action_ids(menu: Menu, registry: ActionRegistry) -> Iterator[str]:
    """List the ids of the actions in a menu and its submenus, in order."""
    for entry in menu.entries:
        if isinstance(entry, Menu):
            yield from action_ids(entry, registry)
        elif entry != SEPARATOR:
            yield from registry.ids(entry)


def fill_menu_bar(bar: QMenuBar, registry: ActionRegistry) -> None:
    """Add the menus of `MENUS` to a menu bar."""
    for layout in MENUS:
        _fill(bar.addMenu(layout.title), layout, registry)


def _fill(menu: QMenu, layout: Menu, registry: ActionRegistry) -> None:
    menu.aboutToShow.connect(registry.refresh)
    for entry in layout.entries:
        if isinstance(entry, Menu):
            _fill(menu.addMenu(entry.title), entry, registry)
        elif entry == SEPARATOR:
            menu.addSeparator()
        else:
            menu.addActions([registry[each] for each in registry.ids(entry)])


def shortcut_list(registry: ActionRegistry) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Give each menu's title, with the name and the keys of each action that has a shortcut."""
    native = QKeySequence.SequenceFormat.NativeText
    for menu in MENUS:
        keys = (
            (each, registry[each].shortcut().toString(native))
            for each in action_ids(menu, registry)
        )
        yield (
            menu.title.replace("&", ""),
            [(registry.specs[each].name, text) for each, text in keys if text],
        )
