"""Opens a window as a newcomer finds it, follows a walk, and holds the walk's page to it."""

import os
import sys
import traceback
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any
from unittest import mock

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QApplication

from ridesharing_gui.app import create_application
from ridesharing_gui.assets import FIRST_EXAMPLE, MANUAL
from ridesharing_gui.manual.pages import read_page
from ridesharing_gui.window.efforts import Effort
from ridesharing_gui.window.main_window import MainWindow
from solver import Scenario

from . import turns
from .camera import Camera
from .labels import bold_labels
from .planner import Planner

_ITERATIONS = 30_000


def follow_all(names: Iterable[str], pictures: Path, scratch: Path) -> bool:
    """Follow the walks, leaving the planner's own settings alone, and tell whether all ended."""
    os.environ["RIDESHARING_RECOVERY"] = str(scratch / "recovery")
    create_application()
    ini, all_ended = QSettings.Format.IniFormat, True
    QSettings.setDefaultFormat(ini)
    for name in names:
        QSettings.setPath(ini, QSettings.Scope.UserScope, str(scratch / name))
        QSettings().setValue("appearance", "light")
        window, camera = MainWindow(), Camera(pictures)
        try:
            with mock.patch.object(Effort, "options", _counted_options):
                follow(name, Planner(window, scratch), camera)
            print(f"Followed the {name} walk, and saved {', '.join(camera.taken)}.")
        except Exception:
            print(f"The {name} walk failed:\n{traceback.format_exc()}", file=sys.stderr)
            window.grab().save(str(pictures / f"{name}-failed.png"))
            all_ended = False
        finally:
            window.shut_down()
            window.workspace.document.undo_stack.setClean()
            window.workspace.mark_plans_saved()
            window.close()
    return all_ended


def follow(name: str, planner: Planner, camera: Camera) -> None:
    """Raise a WalkError if a step fails, or the page has a label or a picture that was not met."""
    # No event can be sent to the system's own dialogs or menu bar.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    planner.window.menuBar().setNativeMenuBar(False)

    async def walk() -> None:
        planner.window.resize(1320, 620)
        planner.window.show()
        planner.window.files.open(FIRST_EXAMPLE, as_copy=True)
        await planner.wait_for(lambda: planner.document.count("node"), "the first example")
        await import_module(f".{name}", __package__).walk(planner, camera)

    turns.run(walk())
    page = f"walk-{name}.md"
    unseen = bold_labels((MANUAL / page).read_text(encoding="utf-8")) - planner.seen
    turns.expect(not unseen, f"the window to show what {page} has in bold: {sorted(unseen)}")
    untaken = {Path(each).name for each in read_page(page).pictures} - set(camera.taken)
    turns.expect(not untaken, f"the walk to take the pictures of {page}: {sorted(untaken)}")


def _counted_options(effort: Effort, _: Scenario) -> dict[str, Any]:
    """A search that counts its steps, and not seconds, gives the same plan on every run."""
    return {"method": effort.method, "iterations": _ITERATIONS}
