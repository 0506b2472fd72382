"""Starts the Qt application and its window, for a planner or for a screenshot."""

import signal
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QEventLoop, Qt, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from solver.analysis import KILOMETRES, scorecard_text, summary
from solver.files import never_fail_on_encoding, write_atomically

from .assets import FIRST_EXAMPLE
from .window.main_window import MainWindow


def create_application() -> QCoreApplication:
    """Create the QApplication, or return the existing one, set up for this program."""
    application = QApplication.instance() or QApplication(sys.argv[:1])
    QApplication.setOrganizationName("ridesharing")
    QApplication.setApplicationName("ridesharing")
    QApplication.setApplicationDisplayName("Ridesharing")
    if not application.property("is_styled"):  # Setting a style again polishes every widget.
        QApplication.setStyle("Fusion")  # The one style that honours a palette on every system.
        application.setProperty("is_styled", True)
    sys.setswitchinterval(0.0005)  # Python on another thread must not hold up a frame for long.
    return application


def run(file: str | None, *, action: str | None, screenshot: str | None) -> int:
    """Show the window. The `action`, an id, is triggered once the file is open."""
    application = create_application()
    window = MainWindow()
    try:
        if screenshot:
            _take_screenshot(window, file, action, screenshot)
            return 0
        _show(window)
        once = Qt.ConnectionType.SingleShotConnection
        window.files.opened.connect(window.solver.prepare, once)
        if action:
            window.files.opened.connect(window.registry[action].trigger, once)
        sys.excepthook = window.crash_handler.excepthook
        if not window.crash_handler.offer_recovery():
            _open(window, file)
        # Python handles a signal only when it runs, so a timer wakes it to see Ctrl+C.
        signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
        waker = QTimer(window, interval=250)
        waker.timeout.connect(lambda: None)
        waker.start()
        return application.exec()
    finally:
        window.shut_down()


def _show(window: MainWindow) -> None:
    """As it was left, or else as large as suits the screen."""
    room = window.screen().availableSize()
    if window.docks.restore_layout():
        window.show()
    elif room.width() <= 1440 or room.height() <= 800:
        window.resize(room)
        window.showMaximized()
    else:
        window.resize(room * 0.85)
        window.show()


def _open(window: MainWindow, file: str | None) -> None:
    window.files.open(Path(file) if file else FIRST_EXAMPLE, as_copy=not file)


def _print_qt_message(_kind: object, _context: object, message: str) -> None:
    if not message.startswith("This plugin does not support"):  # Harmless, and only off screen.
        print(message, file=sys.stderr)


def _print_warnings(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _take_screenshot(
    window: MainWindow, file: str | None, action: str | None, picture: str
) -> None:
    """Nobody is there to answer a dialog, so messages go to the terminal."""
    qInstallMessageHandler(_print_qt_message)
    errors: list[Exception] = []
    window.jobs.failed.disconnect(window.crash_handler.report)
    window.jobs.failed.connect(lambda _, error: errors.append(error))
    window.files.opened.disconnect(window.show_warnings)
    window.files.opened.connect(_print_warnings)
    window.files.plans_failed.disconnect(window.show_message)
    window.files.plans_failed.connect(lambda message: _print_warnings([message]))

    def wait() -> None:
        while window.jobs.busy or window.stretches.jobs.busy:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        if errors:
            raise errors[0]

    window.show()
    _open(window, file)
    wait()
    if action:
        window.registry[action].trigger()
        wait()
    never_fail_on_encoding()
    if comparison := window.workspace.comparison:
        print(
            comparison.sentence(KILOMETRES),
            scorecard_text(comparison.names, comparison.scores),
            sep="\n\n",
        )
    elif result := window.workspace.result:
        print(summary(result.drive_alone, result.plan))
    buffer = QBuffer()
    window.grab().save(buffer, "PNG")
    write_atomically(picture, bytes(buffer.data().data()))
    print(f"Saved a picture of the window as {picture}")
    window.workspace.mark_plans_saved()  # Nobody is there to be asked about them.
    window.close()
    qInstallMessageHandler(None)
