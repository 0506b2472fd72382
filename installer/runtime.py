"""Windows Python from conda-forge, and Windows wheels from PyPI, unpacked on Linux."""

import shutil
import sys
from pathlib import Path

from .work import HERE, kept, run

PYTHON_PINS = HERE / "python.txt"
LIBRARY_PINS = HERE / "requirements.txt"
SITE_PACKAGES = Path("Lib", "site-packages")

_NO_MICROMAMBA = (
    "micromamba is needed to fetch Windows Python, and is not on the PATH. To install it, see\n"
    "https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html"
)
_PROGRAMS = "python.exe", "pythonw.exe", "python3*.dll", "zlib.dll"
_VISUAL_CPP = "concrt140.dll", "msvcp140*.dll", "vcruntime140*.dll"
_LINKED = "ffi-*", "libbz2", "libcrypto-*", "libexpat", "liblzma", "libssl-*", "sqlite3"


def pins(path: Path) -> list[str]:
    """Return the lines of a list of versions, without its comments."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def conda_environment() -> Path:
    """Return a folder with conda-forge's Windows Python, as its packages lay it out."""

    def create(folder: Path) -> None:
        if not shutil.which("micromamba"):
            sys.exit(_NO_MICROMAMBA)
        run(
            *("micromamba", "create", "--yes", "--prefix", folder, "--platform", "win-64"),
            *("--override-channels", "--channel", "conda-forge", *pins(PYTHON_PINS)),
        )

    return kept("conda", [PYTHON_PINS], create)


def copy_python(folder: Path) -> None:
    """Make a Python in a new folder that needs nothing from conda, nor from the PATH."""
    source = conda_environment()
    for name in ("DLLs", "Lib"):
        shutil.copytree(source / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for pattern in (*_PROGRAMS, *_VISUAL_CPP):
        for path in source.glob(pattern):
            shutil.copy(path, folder)
    for pattern in _LINKED:
        (path,) = (source / "Library" / "bin").glob(f"{pattern}.dll")
        shutil.copy(path, folder / "DLLs")


def install_wheels(python: Path, *arguments: str | Path) -> None:
    """Install Windows wheels into the Python in this folder. The arguments are pip's."""
    run(
        *(sys.executable, "-m", "pip", "install", "--no-compile", "--only-binary", ":all:"),
        *("--platform", "win_amd64", "--python-version", "3.12"),
        *("--target", python / SITE_PACKAGES, *arguments),
    )
