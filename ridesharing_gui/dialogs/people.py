"""Asks when people leave for home, and how long a detour they will take."""

from PySide6.QtWidgets import QLineEdit, QWidget

from solver import InputError
from solver.model import DAY, DETOUR_MINUTES, format_clock, parse_clock, show

from .. import text
from ..widgets import decimal_box, form
from .questions import FormDialog

_USUAL_END = 17 * 60
_WORKING_DAY = 9 * 60  # from setting out to leaving for home


class TripHomeDialog(FormDialog):
    """Asks for the time at which the trips home may set out, which `check` returns.

    `latest` is the name and the time of the last of the trips out to start.
    """

    def __init__(self, parent: QWidget, count: int, latest: tuple[str, float]) -> None:
        self._latest = latest
        usual = _USUAL_END if latest[1] < DAY / 2 else latest[1] + _WORKING_DAY
        self.time = QLineEdit(format_clock(usual))
        note = text.plain_label(
            "Someone who leaves the car at home is carried both ways, or not at all. The places, "
            "people, role and seats of the two trips stay in step.",
            wrap=True,
        )
        title = "Add the trip home" if count == 1 else f"Add {count:,} trips home"
        super().__init__(parent, title, form(("&Leaves for home from", self.time)), note)
        self.time.selectAll()

    def check(self) -> float:
        time, (name, start) = parse_clock(self.time.text()), self._latest
        if time <= start:
            raise InputError(
                f"{show(self.time.text())} is not after {format_clock(start)}, when {show(name)} "
                "sets out. After midnight, count on: 24:30"
            )
        return time


def ask_detour(parent: QWidget, count: int) -> float | None:
    """Ask for the longest detour of so many trips, in minutes. Cancel gives None."""
    box = decimal_box(DETOUR_MINUTES, 0, DAY, " min")
    note = text.plain_label(
        f"The limit of {text.counted(count, 'trip')} becomes the time of driving alone, and this "
        "much more.",
        wrap=True,
    )
    dialog = FormDialog(parent, "Limit detours", form(("Longest &detour", box)), note)
    box.setFocus()
    box.selectAll()
    return box.value() if dialog.ask() else None
