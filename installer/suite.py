"""`make test-windows`: runs the project's tests on Windows Python under Wine."""

import argparse
import configparser
import os
import sys
from functools import partial
from pathlib import Path

from .runtime import LIBRARY_PINS, PYTHON_PINS, SITE_PACKAGES, copy_python, install_wheels, pins
from .wine import Wine, windows_path
from .work import ROOT, kept

_NOT_FOR_TESTS = "build", "import-linter", "mypy", "ruff"
# Wine 8 aborts in this function. Without it, shutil.copytree copies as it does on Linux.
_WITHOUT_COPY_FILE_2 = "import _winapi; del _winapi.CopyFile2"


def _requirements(numpy: str | None) -> list[str]:
    """Return the installer's libraries and the test tools. pip suits them to another NumPy."""
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    tools = setup["options.extras_require"]["dev"].split()
    libraries = pins(LIBRARY_PINS)
    if numpy:
        qt = [pin for pin in libraries if pin.startswith("PySide6")]
        # pip takes itself to be on Linux, so it would leave out colorama, which pytest needs.
        libraries = [*setup["options"]["install_requires"].split(), *qt, "colorama"]
        libraries.append(f"numpy=={numpy}.*")
    return libraries + [tool for tool in tools if not tool.startswith(_NOT_FOR_TESTS)]


def _make_python(requirements: list[str], folder: Path) -> None:
    copy_python(folder)
    install_wheels(folder, *requirements)


def main() -> int:
    """Run pytest, and return its exit status."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--numpy", help="a version of NumPy other than the installer's, as 1.26")
    options, for_pytest = parser.parse_known_args()
    requirements = _requirements(options.numpy)
    python = kept(
        f"python-numpy-{options.numpy}" if options.numpy else "python",
        [PYTHON_PINS, *requirements],
        partial(_make_python, requirements),
    )
    start_up = f"{windows_path(ROOT)}\n{_WITHOUT_COPY_FILE_2}\n"
    (python / SITE_PACKAGES / "checkout.pth").write_text(start_up, encoding="utf-8")
    variables = {}
    if cases := os.environ.get("RIDESHARING_REFERENCE_DATA"):
        variables["RIDESHARING_REFERENCE_DATA"] = windows_path(Path(cases))
    return Wine.shared().show(python / "python.exe", "-m", "pytest", *for_pytest, **variables)


if __name__ == "__main__":
    sys.exit(main())
