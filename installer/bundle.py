"""Lays out the folder that the installer and the portable zip both hold."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from .icon import write_icon
from .launchers import write_launchers
from .notices import notices_text
from .runtime import LIBRARY_PINS, PYTHON_PINS, SITE_PACKAGES, copy_python, install_wheels
from .trim import trim
from .wine import Wine, windows_path
from .work import HERE, ROOT, WORK, kept, remove, run, say

# With this file beside it, Python searches these folders alone. It then ignores PYTHONPATH,
# PYTHONHOME, the registry, the user's site-packages and the current folder.
_SEARCH_PATH = "Lib", "DLLs", r"Lib\site-packages"
_COMMAND_PROMPT = (
    "@echo off",
    'set "PATH=%~dp0;%PATH%"',
    "title Ridesharing",
    "cmd /k echo Type ridesharing --help to list the commands.",
)


def make_bundle() -> Path:
    """Make the folder anew, from the checkout as it is, and return it."""
    inputs = PYTHON_PINS, LIBRARY_PINS, HERE / "runtime.py", HERE / "trim.py"
    libraries = kept("libraries", [*inputs, *_SEARCH_PATH], _make_libraries)
    bundle = WORK / "Ridesharing"
    python = bundle / "python"
    remove(bundle)
    shutil.copytree(libraries, python, copy_function=os.link)
    # Notepad before Windows 10 1903 knows UTF-8 only by its mark.
    (bundle / "NOTICES.txt").write_text(notices_text(python), "utf-8-sig", newline="\r\n")
    _write_lines(bundle / "ridesharing-prompt.cmd", _COMMAND_PROMPT)
    write_icon(bundle / "ridesharing.ico")
    write_launchers(bundle)
    _add_program(python)
    _add_kernels(python)
    return bundle


def _make_libraries(python: Path) -> None:
    copy_python(python)
    install_wheels(python, "--no-deps", "--requirement", LIBRARY_PINS)
    trim(python)
    _write_lines(python / "python312._pth", _SEARCH_PATH)
    _compile_bytecode(python, python / "Lib")


def _add_program(python: Path) -> None:
    say("Building the wheel")
    with tempfile.TemporaryDirectory() as scratch:
        run(sys.executable, "-m", "build", "--outdir", scratch, ROOT)
        install_wheels(python, "--no-deps", *Path(scratch).glob("*.whl"))
    libraries = python / SITE_PACKAGES
    remove(libraries / "bin")
    remove(next(libraries.glob("ridesharing-*.dist-info")) / "direct_url.json")
    _compile_bytecode(python, libraries / "solver", libraries / "ridesharing_gui")


def _add_kernels(python: Path) -> None:
    """Compiling takes minutes, so the kernels are kept until their source or a library changes."""
    wine, program = Wine.shared(), python / "python.exe"
    package = python / SITE_PACKAGES / "solver"
    shipped = package / "jit" / "shipped"

    def compile_into(folder: Path) -> None:
        wine.output(program, "-m", "solver.solving.ship_kernels")
        shipped.rename(folder)

    name = wine.output(program, "-c", "import solver.jit.cache as c; print(c.folder_name())")
    # The Python that calls a kernel decides the types for which it is compiled.
    callers = [
        path
        for part in ("methods", "paths", "solving")
        for path in sorted((package / part).rglob("*.py"))
    ]
    shutil.copytree(kept("kernels", [name, *callers], compile_into), shipped)


def _compile_bytecode(python: Path, *folders: Path) -> None:
    """Unpacking changes the files' dates, so the bytecode must not depend on them."""
    Wine.shared().output(
        *(python / "python.exe", "-B", "-m", "compileall", "-q", "-f", "-s", windows_path(python)),
        *("--invalidation-mode", "unchecked-hash", *map(windows_path, folders)),
    )


def _write_lines(path: Path, lines: tuple[str, ...]) -> None:
    path.write_text("\n".join(lines) + "\n", "ascii", newline="\r\n")
