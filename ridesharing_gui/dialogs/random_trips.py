"""Asks how many random trips to add, where and when."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from solver.model import MOST_ITEMS, check_count, parse_clock
from solver.studies import Demand

from ..document import Document
from ..widgets import form, int_box
from .questions import FormDialog

EVENLY, AREAS, FLOWS = range(3)


class RandomTripsDialog(FormDialog):
    """Asks for a `Demand`, which `check` returns."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        self._document = document
        self.requests = int_box(30, 0, MOST_ITEMS["requests"])
        self.drivers = int_box(10, 0, MOST_ITEMS["drivers"])
        self.where, self.when, self.time = QComboBox(), QComboBox(), QLineEdit("08:00")
        self.where.addItems(
            [
                "Spread evenly over the map",
                "From one area to another (drawn next)",
                "By an origin-destination table (chosen next)",
            ]
        )
        self.when.addItems(["Most near that time", "Spread evenly"])
        self.spread = int_box(60, 0, 720, " min either side")
        self.window_width, self.seats = int_box(20, 0, 1440, " min"), int_box(4, 1, 99)
        rows = form(
            ("&Requests", self.requests),
            ("&Drivers", self.drivers),
            ("&Where", self.where),
            ("Setting out &at", self.time),
            ("W&ithin", self.spread),
            ("&Times", self.when),
            ("&Pickup window", self.window_width),
            ("&Seats, with the driver's", self.seats),
        )
        super().__init__(parent, "Add random trips", rows)
        self.requests.setFocus()
        self.requests.selectAll()

    def check(self) -> Demand:
        for kind, box in (("request", self.requests), ("driver", self.drivers)):
            check_count(kind + "s", self._document.count(kind) + box.value())
        return Demand(
            requests=self.requests.value(),
            drivers=self.drivers.value(),
            peak=parse_clock(self.time.text()),
            spread=self.spread.value(),
            even=self.when.currentIndex() == 1,
            window=self.window_width.value(),
            capacity=self.seats.value(),
        )
