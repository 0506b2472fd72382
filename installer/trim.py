"""Removes the parts of Python and its libraries that the program never loads."""

from fnmatch import fnmatch
from pathlib import Path

from .runtime import SITE_PACKAGES
from .work import remove

_UNUSED_IN_PYTHON = (
    *(f"Lib/{name}" for name in ("ensurepip", "idlelib", "lib2to3", "test", "venv")),
    *("Lib/tkinter", "Lib/turtle*", "DLLs/_tkinter.pyd"),
    *("DLLs/_test*", "DLLs/*_test.pyd", "DLLs/xxlimited*"),
)
_UNUSED_IN_LIBRARIES = (
    *("bin", "share", "**/tests", "**/*.lib", "pyqtgraph/examples"),
    # No kernel is `parallel`, and these link to libraries that Windows lacks.
    *("numba/np/ufunc/omppool.*", "numba/np/ufunc/tbbpool.*"),
    # Python's own folder has the newest Visual C++ runtime, and one copy serves all.
    *("shiboken6/vc*.dll", "shiboken6/msvcp*.dll", "shiboken6/concrt*.dll"),
)
# The window uses some of these, and pyqtgraph imports the rest.
_QT_MODULES = "Core", "Gui", "Network", "OpenGL", "OpenGLWidgets", "Svg", "Test", "Widgets"
_USED_IN_QT = (
    *("*.py", "support", "plugins", "pyside6.abi3.dll"),
    *(f"Qt6{module}.dll" for module in _QT_MODULES),
    *(f"Qt{module}.pyd" for module in _QT_MODULES),
)
_USED_PLUGINS = "iconengines", "imageformats", "networkinformation", "platforms", "styles", "tls"


def trim(python: Path) -> None:
    """Trim the Python in this folder."""
    libraries = python / SITE_PACKAGES
    qt = libraries / "PySide6"
    for path in (
        *(path for pattern in _UNUSED_IN_PYTHON for path in python.glob(pattern)),
        *(path for pattern in _UNUSED_IN_LIBRARIES for path in libraries.glob(pattern)),
        *(path for path in qt.iterdir() if not any(fnmatch(path.name, p) for p in _USED_IN_QT)),
        *(path for path in (qt / "plugins").iterdir() if path.name not in _USED_PLUGINS),
        qt / "plugins" / "imageformats" / "qpdf.dll",  # Its library is not in the wheel.
    ):
        remove(path)
