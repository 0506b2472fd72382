"""The small programs that start the commands. They are distlib's, as pip's are."""

import io
import sys
import zipfile
from pathlib import Path

from .work import kept, run

_DISTLIB = "distlib==0.4.5"
_LAUNCHERS = {
    "ridesharing.exe": ("t64.exe", "python.exe", "solver.cli"),
    "ridesharing-gui.exe": ("w64.exe", "pythonw.exe", "ridesharing_gui"),
}


def distlib_folder() -> Path:
    """Return a folder in which distlib is installed."""
    pip = sys.executable, "-m", "pip", "install", _DISTLIB
    return kept("distlib", [_DISTLIB], lambda folder: run(*pip, "--target", folder))


def write_launchers(bundle: Path) -> None:
    """Write the commands. They find Python from where they lie, so the folder can be moved."""
    for name, (stub, python, module) in _LAUNCHERS.items():
        script = io.BytesIO()
        with zipfile.ZipFile(script, "w") as archive:
            code = f"import sys\nfrom {module} import main\nsys.exit(main())\n"
            archive.writestr(zipfile.ZipInfo("__main__.py"), code)
        (bundle / name).write_bytes(
            (distlib_folder() / "distlib" / stub).read_bytes()
            + f"#!<launcher_dir>\\python\\{python}\r\n".encode()
            + script.getvalue()
        )
