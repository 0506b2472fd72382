import threading

import pytest
from PySide6.QtCore import QSettings

from ridesharing_gui.window.main_window import MainWindow
from ridesharing_gui.window.start import create_application

from .planner import Planner


@pytest.fixture
def planner(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("RIDESHARING_RECOVERY", str(tmp_path / "recovery"))
    create_application()
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "config")
    )
    threads = threading.active_count()
    window = MainWindow()
    qtbot.addWidget(
        window, before_close_func=lambda _: window.workspace.document.undo_stack.setClean()
    )
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield Planner(qtbot, window, tmp_path)
    native = sum(isinstance(each, threading._DummyThread) for each in threading.enumerate())
    assert threading.active_count() - native <= threads
