"""The first Compare after an install, when nothing is compiled yet, beside other releases.

    python benchmarks/first_start.py [FOLDER ...] [--repeats N]

Each figure is a whole `ridesharing-gui FILE --compare` process, off screen: from the command to a
picture of the two plans. It is the median of the repeats, in which the releases take turns.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from statistics import median

from machine import describe_machine

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = "detour", "paper", "workplace", "rush_hour"


def compare_twice(release: Path, example: str) -> tuple[float, float]:
    """Return the seconds with an empty cache, and then with the one that this has filled."""
    with tempfile.TemporaryDirectory() as folder:
        file, picture = release / "resources" / "examples" / f"{example}.json", Path(folder, "png")
        command = [sys.executable, "main.py", file, "--compare", "--screenshot", picture]
        environment = _environment(release, folder)
        times = [time.perf_counter()]
        for _ in range(2):
            subprocess.run(command, cwd=release, env=environment, check=True, capture_output=True)
            times.append(time.perf_counter())
    return times[1] - times[0], times[2] - times[1]


def _environment(release: Path, folder: str) -> dict[str, str]:
    own = dict.fromkeys(("RIDESHARING_CACHE", "XDG_CONFIG_HOME", "XDG_STATE_HOME"), folder)
    return {**os.environ, **own, "PYTHONPATH": str(release), "QT_QPA_PLATFORM": "offscreen"}


def print_longest_freeze() -> None:
    """Solve the first example while a timer ticks on the window's thread."""
    from PySide6.QtCore import QTimer

    from ridesharing_gui.app import create_application
    from ridesharing_gui.assets import FIRST_EXAMPLE
    from ridesharing_gui.window.main_window import MainWindow

    application, window, ticks = create_application(), MainWindow(), []
    timer = QTimer(interval=5)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    window.files.opened.connect(lambda _: (timer.start(), window.solver.solve()))
    window.solver.solved.connect(lambda _: application.exit())
    window.show()
    window.files.open(FIRST_EXAMPLE, as_copy=True)
    application.exec()
    window.shut_down()
    freeze = max(later - earlier for earlier, later in pairwise(ticks))
    print(f"\nThe window's longest freeze before its first plan: {freeze * 1000:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("releases", type=Path, nargs="*", help="folders with other releases")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--examples", nargs="+", choices=EXAMPLES, default=EXAMPLES)
    options = parser.parse_args()
    print(describe_machine(), end="\n\n")
    print("| example | release | first time (s) | later (s) |\n|---|---|--:|--:|")
    for example in options.examples:
        releases = [ROOT, *(each.resolve() for each in options.releases)]
        releases = [each for each in releases if any(each.glob(f"resources/*/{example}.json"))]
        turns = [
            [compare_twice(each, example) for each in releases] for _ in range(options.repeats)
        ]
        for release, runs in zip(releases, zip(*turns, strict=True), strict=True):
            first, later = map(median, zip(*runs, strict=True))
            name = "this" if release == ROOT else release.name
            print(f"| {example} | {name} | {first:.1f} | {later:.1f} |", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, __file__, "freeze"]
        subprocess.run(command, env=_environment(ROOT, folder), check=True)


if __name__ == "__main__":
    print_longest_freeze() if sys.argv[1:] == ["freeze"] else main()
