"""Asks how many random trips to add, where and when."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from solver.model import DAY, DETOUR_MINUTES, MOST_ITEMS, check_count, parse_clock
from solver.studies import Demand

from ..document import Document
from ..widgets import decimal_box, form, int_box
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
        self.may_ride = int_box(0, 0, 100, "% of them")
        self.may_ride.setToolTip("For these, the plan chooses whether they drive or ride")
        self.round_trips, self.stay = QCheckBox("Trips &home, after"), decimal_box(9, 0.5, 24, " h")
        self.stay.setAccessibleName("Hours from setting out to leaving for home")
        self.limited = QCheckBox("&Longest detour")
        self.detour = decimal_box(DETOUR_MINUTES, 0, DAY, " min")
        self.detour.setAccessibleName("Longest detour")
        for tick, box in ((self.round_trips, self.stay), (self.limited, self.detour)):
            box.setEnabled(False)
            tick.toggled.connect(box.setEnabled)
        self.limited.setChecked(bool(document.settings.weights.driver_time))
        self.may_ride.valueChanged.connect(self._suggest_limit)
        rows = form(
            ("&Requests", self.requests),
            ("&Drivers", self.drivers),
            ("Drivers who &may ride", self.may_ride),
            ("&Where", self.where),
            ("Setting out &at", self.time),
            ("W&ithin", self.spread),
            ("&Times", self.when),
            ("&Pickup window", self.window_width),
            ("&Seats, with the driver's", self.seats),
            (self.round_trips, self.stay),
            (self.limited, self.detour),
        )
        super().__init__(parent, "Add random trips", rows)
        self.requests.setFocus()
        self.requests.selectAll()

    def _suggest_limit(self) -> None:
        """Tick the limit, once, as those who may ride are commuters and not shuttle drivers."""
        self.may_ride.valueChanged.disconnect(self._suggest_limit)
        self.limited.setChecked(True)

    def check(self) -> Demand:
        for kind, box in (("request", self.requests), ("driver", self.drivers)):
            added = box.value() * (2 if self.round_trips.isChecked() else 1)
            check_count(kind + "s", self._document.count(kind) + added)
        return Demand(
            requests=self.requests.value(),
            drivers=self.drivers.value(),
            peak=parse_clock(self.time.text()),
            spread=self.spread.value(),
            even=self.when.currentIndex() == 1,
            window=self.window_width.value(),
            capacity=self.seats.value(),
            may_ride=self.may_ride.value() / 100,
            round_trips=self.round_trips.isChecked(),
            stay=60 * self.stay.value(),
            detour=self.detour.value() if self.limited.isChecked() else None,
        )
