"""The window's speed with up to 30,000 drivers and as many requests, on Chicago's roads.

    python benchmarks/large_window.py [--trips N] [--cases FOLDER]

For each action it gives the longest time for which the window did not answer, and the time until
all the work that the action started was over. With --cases, the scenario is built only once.
"""

import argparse
import os
import resource
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from cases import require_reference
from large_case import prepare
from machine import describe_machine
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ridesharing_gui.app import create_application
from ridesharing_gui.document import Ref, ViewMode
from ridesharing_gui.window.main_window import MainWindow

Steps = Iterator[tuple[str, Callable[[], object]]]


def run(action: Callable[[], object], is_busy: Callable[[], bool]) -> tuple[float, float]:
    """Return the longest turn of the event loop from an action on, and the seconds in all."""
    began = time.perf_counter()
    action()
    for _ in range(2):
        QApplication.processEvents()
    longest = time.perf_counter() - began
    while is_busy():
        turn = time.perf_counter()
        time.sleep(0.002)
        QApplication.processEvents()
        longest = max(longest, time.perf_counter() - turn)
    return longest, time.perf_counter() - began


def trip_steps(window: MainWindow, path: Path) -> Steps:
    """Open the scenario, and work in its table of requests."""
    tabs, actions, selection = window.tabs, window.registry, window.workspace.selection
    table, model = tabs.requests.table, tabs.requests.model
    yield "Open", partial(window.files.open, path, as_copy=True)
    yield "Check for problems", lambda: None
    tabs.open_trips("request")
    table.setFocus()
    first = model.rows[0].id
    yield "Pan", partial(window.map.pan, np.array([8, 3]))
    yield "Click a row", partial(table.selectRow, 20)
    yield "Edit a cell", partial(model.setData, model.index(20, 3), "2")
    yield "Check for problems again", lambda: None
    yield "Undo the edit", actions["edit.undo"].trigger
    yield "Sort by a column", partial(model.sort, 4)
    yield "Type a first letter in the filter", partial(tabs.filter.setText, first[0])
    yield "Type another", partial(tabs.filter.setText, first[:2])
    yield "Clear the filter", tabs.filter.clear
    yield "Delete a row", lambda: (table.selectRow(20), actions["edit.delete"].trigger())
    yield "Undo that deletion", actions["edit.undo"].trigger
    yield "Select all rows", actions["select.all"].trigger
    yield "Copy them", actions["edit.copy"].trigger
    copied = QApplication.clipboard().text()
    yield "Paste one value into all", partial(model.paste, "2", 0, 3, range(model.rowCount()))
    yield "Undo the paste", actions["edit.undo"].trigger
    yield "Delete all", actions["edit.delete"].trigger
    yield "Paste them all again", partial(tabs.requests.paste, copied)
    window.workspace.document.undo_stack.undo()
    yield "Undo deleting all", actions["edit.undo"].trigger
    selection.select()


def plan_steps(window: MainWindow, plans: list[Path], folder: Path) -> Steps:
    """Open two plans, and look at them in every view."""
    workspace, tabs, view = window.workspace, window.tabs, window.map
    selection = workspace.selection
    window.chooser.ask_open = lambda *_, **__: plans
    yield "Open, check and measure two plans", window.plan_files.choose_and_open
    assert workspace.has_valid_plans, workspace.result.violations[:3]
    yield "Difference map", partial(workspace.set_view, ViewMode.DIFFERENCE)
    yield "Two maps", partial(workspace.set_view, ViewMode.PAIR)
    rider = Ref(*next(iter(workspace.result.rides)))
    yield "Select a rider in both", partial(selection.select, [rider])
    selection.select()
    yield "One map", partial(workspace.set_view, ViewMode.ONE)
    yield "The other plan", partial(workspace.focus, 0)
    yield "A draft arrives", partial(workspace.show_draft, workspace.previous)
    workspace.show_draft(None)
    for name in ("schedule", "taxis", "riders", "cards", "timeline"):
        page = getattr(tabs, name)
        yield f"Open “{page.accessibleName()}”", partial(tabs.open_page, page)
        bar = page.verticalScrollBar()
        yield "Scroll to its middle", partial(bar.setValue, bar.maximum() // 2)
    yield "Pan", partial(view.pan, np.array([8, 3]))
    yield "Zoom in", partial(view.zoom, 3)
    click = partial(QTest.mouseClick, view.viewport(), Qt.MouseButton.LeftButton)
    yield "Click on the map", partial(click, pos=view.viewport().rect().center())
    everyone = [Ref("driver", each.id) for each in workspace.document.items("driver")]
    yield "Select a driver", partial(selection.select, everyone[1:2])
    yield "Select all drivers", partial(selection.select, everyone)
    selection.select()
    view.fit()
    yield "Start playback", partial(selection.set_clock, 450)
    yield "A frame of playback", partial(selection.set_clock, 451)
    selection.set_clock(None)
    yield "Choose a time range", partial(selection.set_time_range, (420, 480))
    selection.set_time_range(None)
    model = tabs.requests.model
    yield "Edit a cell under the plan", partial(model.setData, model.index(20, 3), "2")
    yield "Write the recovery copy", window.crash_handler.autosave.write
    window.chooser.ask_save = lambda *_, **__: folder / "saved.json"
    yield "Save, with both plans", window.registry["file.save"].trigger


def steps(window: MainWindow, cases: Path, trips: int, folder: Path) -> Steps:
    yield from trip_steps(window, prepare(cases, trips))
    plans = [cases / f"{objective}-{trips}.json" for objective in ("distance", "congestion")]
    yield from plan_steps(window, plans, folder)


def timed(window: MainWindow, name: str, action: Callable[[], object]) -> tuple[float, float]:
    """Time one step, with the work that it starts on other threads."""
    outcome = []

    def is_busy() -> bool:
        is_writing = hasattr(outcome[0], "done") and not outcome[0].done()
        is_checking = name.startswith("Check") and not window.diagnostics.is_current
        return window.jobs.busy or window.stretches.jobs.busy or is_writing or is_checking

    QApplication.processEvents()
    return run(lambda: outcome.append(action()), is_busy)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trips", type=int, default=30_000, help="of each kind")
    parser.add_argument("--cases", type=Path, help="a folder in which to keep the scenario")
    arguments = parser.parse_args()
    require_reference()
    print(describe_machine(), end="\n\n")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(XDG_CONFIG_HOME=scratch, RIDESHARING_RECOVERY=scratch)
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        create_application()
        window, folder = MainWindow(), Path(scratch)
        window.crash_handler.autosave.timer.setInterval(10**8)  # It is timed as a step of its own.
        window.show()
        print("| action | longest wait (ms) | done after (s) |\n|---|--:|--:|")
        for name, action in steps(window, arguments.cases or folder, arguments.trips, folder):
            longest, seconds = timed(window, name, action)
            print(f"| {name} | {1000 * longest:,.0f} | {seconds:.1f} |", flush=True)
        window.workspace.document.undo_stack.setClean()
        window.close()
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.1f} GB")


if __name__ == "__main__":
    main()
