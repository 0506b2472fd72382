"""Lists times of day with a tick for each."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from solver.model import Period, hours_of, times_of_day

from ..document.time_choice import ALL_DAY, Times, time_name
from ..text import menu_text

_MOST_ROWS = 10.5  # on view; the half shows that there are more
_LONGEST_NAME = 150  # pixels


class TimeList(QScrollArea):
    """A check box for each period, and with `whole_day` for all day and the other times too."""

    chosen = Signal(tuple)  # the Times that the planner has ticked

    def __init__(self, *, whole_day: bool = True) -> None:
        super().__init__(widgetResizable=True)
        self._whole_day = whole_day
        self._periods: Sequence[Period] = ()
        self.boxes: dict[Times, QCheckBox] = {}
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Times of day")

    @property
    def times(self) -> Times:
        return tuple(time for key, box in self.boxes.items() if box.isChecked() for time in key)

    def show_times(self, periods: Sequence[Period], times: Collection[str | None]) -> None:
        if periods != self._periods:
            self._periods = periods
            self._create_boxes()
        for key, box in self.boxes.items():
            is_chosen = key[0] in times if key else not times
            if is_chosen and not box.isChecked():
                self.ensureWidgetVisible(box, 0, 0)
            box.setChecked(is_chosen)

    def _create_boxes(self) -> None:
        labels: dict[Times, str] = {(): ALL_DAY} if self._whole_day else {}
        for time in times_of_day(self._periods):
            elide = Qt.TextElideMode.ElideRight
            name = self.fontMetrics().elidedText(time_name(time), elide, _LONGEST_NAME)
            if time is not None:
                labels[time,] = f"{name}  {hours_of(self._periods, [time])[0]}"
            elif self._whole_day:
                labels[None,] = name
        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        self.boxes = {key: QCheckBox(menu_text(label)) for key, label in labels.items()}
        for key, box in self.boxes.items():
            box.clicked.connect(self._tick if key else self._tick_all_day)
            column.addWidget(box)
        self.setWidget(content)
        row = content.sizeHint().height() / max(len(labels), 1)
        self.setFixedHeight(round(row * min(len(labels), _MOST_ROWS)) + 2)

    def _tick(self) -> None:
        self.chosen.emit(self.times)

    def _tick_all_day(self) -> None:
        self.show_times(self._periods, ())
        self.chosen.emit(())
