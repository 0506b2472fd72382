"""Follows the manual's walks in the real window, and saves their pictures.

It tests whichever copy of the program its Python has, and needs nothing else installed.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

from ridesharing_gui.system import has_display

WALKS = ("grid", "town", "carpools")


def main() -> int:
    """Return 0 if every walk was followed to its end, and otherwise 1."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the pictures go")
    parser.add_argument("walks", nargs="*", metavar="walk", help=f"any of {', '.join(WALKS)}")
    parser.add_argument(
        "--off-screen", action="store_true", help="draw off screen, at the manual's own scale"
    )
    options = parser.parse_args()
    for name in set(options.walks) - set(WALKS):
        parser.error(f"there is no walk called {name}; choose from {', '.join(WALKS)}")
    if options.off_screen or not has_display():
        # Qt's own screen is so small that it would squeeze the dialogs.
        screen = os.path.relpath(Path(__file__).parent / "walks" / "screen.json")
        os.environ.update(QT_QPA_PLATFORM=f"offscreen:configfile={screen}", QT_SCALE_FACTOR="1.5")
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    sys.path.insert(0, str(Path(__file__).parent))  # An embedded Python leaves this folder out.
    from walks.run import follow_all

    options.folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        return 0 if follow_all(options.walks or WALKS, options.folder, Path(scratch)) else 1


if __name__ == "__main__":
    sys.exit(main())
