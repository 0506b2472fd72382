"""The status bar: what the active tool does next, and the running job."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from ..text import plain_label
from .jobs import Jobs


class StatusBar(QStatusBar):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._hint = ""
        self.message, self.activity, self.bar = plain_label(), plain_label(), QProgressBar()
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.message.setIndent(4)
        self.bar.setFixedSize(140, 14)
        self.bar.setTextVisible(False)
        self.addWidget(self.message, 1)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.bar)
        self._notice = QTimer(self, singleShot=True, interval=4000)
        self._notice.timeout.connect(self._show_hint)
        jobs.busy_changed.connect(self._set_busy)
        jobs.progressed.connect(self._set_progress)
        self._set_busy(False)

    def set_hint(self, hint: str) -> None:
        if hint != self._hint:
            self._hint = hint
            self._show_hint()

    def notify(self, text: str) -> None:
        """Stand in for the hint for a few seconds."""
        self.message.setText(text)
        self._notice.start()

    def _show_hint(self) -> None:
        self.message.setText(self._hint)

    def _set_busy(self, busy: bool) -> None:
        self.activity.setVisible(busy)
        self.bar.setVisible(busy)

    def _set_progress(self, text: str, share: float) -> None:
        self.activity.setText(text)
        self.bar.setRange(0, 0 if share < 0 else 1000)
        self.bar.setValue(int(share * 1000))
