import shutil
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QSettings

from ridesharing_gui.app import create_application
from ridesharing_gui.window import efforts
from ridesharing_gui.window.main_window import MainWindow

from .planner import ITERATIONS, Planner, forget_unsaved_work


def counted_options(effort, scenario):
    """Searches are counted in iterations, so that no test races a time limit."""
    is_endless = effort is efforts.EFFORTS["thorough"]
    return {"method": effort.method, "iterations": 10**9 if is_endless else ITERATIONS}


@pytest.fixture(scope="session", autouse=True)
def fonts(tmp_path_factory):
    """Off screen on Windows, Qt knows only one folder's fonts. It gets the font that Linux has."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform == "win32":
            import matplotlib

            folder = tmp_path_factory.mktemp("fonts")
            for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
                shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", name), folder)
            patch.setenv("QT_QPA_FONTDIR", str(folder))
        yield


@pytest.fixture
def planner(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("RIDESHARING_RECOVERY", str(tmp_path / "recovery"))
    monkeypatch.setattr(efforts.Effort, "options", counted_options)
    create_application()
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(
        QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "config")
    )
    threads = threading.active_count()
    window = MainWindow()
    qtbot.addWidget(window, before_close_func=forget_unsaved_work)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield Planner(qtbot, window, tmp_path)
    native = sum(isinstance(each, threading._DummyThread) for each in threading.enumerate())
    assert threading.active_count() - native <= threads
