"""Shows the dialogs of the Help menu."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

import solver

from .messages import Icon, show_message

_STEPS = """\
1. Press Compare (F6) to see what planning for congestion saves, or Solve (F5) for one plan.
2. For a map of your own, start from the File menu. Draw roads with the Road tool (R), and mark \
them with the HOV (H) and Toll (T) tools.
3. With the Driver (D) or Request (Q) tool, click two places, or choose Map > Add random trips.
4. To try a change, press What if (Ctrl+B), edit the map, and solve again. \
Keep as option saves it, to weigh against others.

Click a route, a row or a bar to follow one driver or rider; Esc shows them all again. \
The wheel zooms, Space or the middle button moves the map, and F fits it to the window.

The manual (F1) has three walks with pictures."""

# The keys that belong to the map itself, and to no action.
_MAP_KEYS = (
    ("Move the map", "Arrow keys; with Shift, a little. Space and drag"),
    ("Click the cross in the middle", "Enter"),
    ("Move what is chosen", "Ctrl and the arrow keys"),
    ("Abandon a gesture", "Esc"),
)

_ABOUT = """\
Plans shared rides on roads whose time and toll depend on how many people are in the car.

After Xiaoqing Wang, Maged Dessouky and Fernando Ordóñez, \
"A Pickup and Delivery Problem for Ridesharing Considering Congestion"."""


def show_help(parent: QWidget) -> None:
    """Show the steps for getting started."""
    show_message(parent, "Getting started", _STEPS, Icon.NoIcon)


def show_about(parent: QWidget) -> None:
    """Show the program's version and the paper that it follows."""
    show_message(parent, f"Ridesharing {solver.__version__}", _ABOUT, Icon.NoIcon)


def show_shortcuts(
    parent: QWidget, groups: Iterable[tuple[str, Sequence[tuple[str, str]]]]
) -> None:
    """Show each group's commands with their keys, and then the keys of the map itself."""
    tree = QTreeWidget()
    for menu, rows in (*groups, ("On the map", _MAP_KEYS)):
        group = QTreeWidgetItem(tree, [menu])
        group.addChildren([QTreeWidgetItem(list(row)) for row in rows])
    tree.setHeaderLabels(["Command", "Keys"])
    tree.setAccessibleName("Shortcuts")
    tree.expandAll()
    tree.resizeColumnToContents(0)
    dialog = QDialog(parent)
    dialog.setWindowTitle("Keyboard shortcuts")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    QVBoxLayout(dialog).addWidget(tree)
    dialog.resize(620, 620)
    dialog.open()
