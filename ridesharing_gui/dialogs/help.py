"""Getting started, and About."""

from PySide6.QtWidgets import QWidget

import solver

from .messages import Icon, tell

_STEPS = """\
1. Press Solve (F5) to plan the example, or start your own from the File menu.
2. Draw roads with the Road tool (R). Click or drag along roads with the HOV (H) and Toll (T) tools.
3. With the Driver (D) or Request (Q) tool, click two places. Change their times in the tables.
4. Choose what to minimise, and solve again. The totals show what changed.

Click a route, a row or a bar to follow one driver or rider; Esc shows them all again. \
The wheel zooms, Space or the middle button moves the map, and F fits it to the window."""

_ABOUT = """\
Plans shared rides on roads whose time and toll depend on how many people are in the car.

After Xiaoqing Wang, Maged Dessouky and Fernando Ordóñez, \
"A Pickup and Delivery Problem for Ridesharing Considering Congestion"."""


def show_help(parent: QWidget) -> None:
    tell(parent, "Getting started", _STEPS, Icon.NoIcon)


def show_about(parent: QWidget) -> None:
    tell(parent, f"Ridesharing {solver.__version__}", _ABOUT, Icon.NoIcon)
