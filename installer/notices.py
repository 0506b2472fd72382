"""Gathers the licence notices of everything in the installer into one text."""

import json
import re
from collections.abc import Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

from .launchers import distlib_folder
from .runtime import PYTHON_PINS, SITE_PACKAGES, conda_environment, pins
from .work import HERE, files_in

_IS_NOTICE = re.compile(r"(?i)licen[cs]e|copying|notice|authors")
_NOT_TEXT = ".py", ".pyc", ".docx", ".rtf"
_SHARED_TEXTS = Path("/usr/share/common-licenses")
_WITHOUT_NOTICE = {
    "libsqlite",  # It is in the public domain.
    "ucrt",  # It is only for Wine, since Windows has its own.
    "pyside6_essentials",  # These two hold only the commercial licence, which is not the one used.
    "shiboken6",
}

_Notices = Iterator[tuple[str, list[Path]]]  # Each part's title, with its files.


def notices_text(python: Path) -> str:
    """Return the notices for the Python in this folder. A part without any is an error."""
    libraries = [*distributions(path=[str(python / SITE_PACKAGES), str(distlib_folder())])]
    qt = next(each.version for each in libraries if each.name == "shiboken6")
    start = (HERE / "notices.txt").read_text(encoding="utf-8")
    parts = [*_of_python(), *_of_libraries(libraries), *_of_others()]
    sections = [
        start.format(qt=qt, qt_series=qt.rpartition(".")[0]),
        "The notices that follow\n\n" + "".join(f"  {title}\n" for title, _ in parts),
    ]
    for title, paths in parts:
        if not paths:
            raise RuntimeError(f"{title} has no licence file; add its notice to notices.txt")
        sections.append(f"{'=' * 79}\n{title}\n{'=' * 79}\n")
        sections += dict.fromkeys(map(_text, paths))
    return "\n".join(sections)


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        return path.read_text(encoding="cp1252")


def _of_python() -> _Notices:
    for name, _, version in (pin.partition("=") for pin in pins(PYTHON_PINS)):
        if name not in _WITHOUT_NOTICE:
            (record,) = conda_environment().glob(f"conda-meta/{name}-{version}-*.json")
            folder = Path(json.loads(record.read_bytes())["extracted_package_dir"], "info/licenses")
            paths = [folder / path for path in files_in(folder)]
            yield f"{name} {version}", [p for p in paths if p.suffix.lower() not in _NOT_TEXT]


def _of_libraries(libraries: list[Distribution]) -> _Notices:
    for library in sorted(libraries, key=lambda each: each.name.lower()):
        if library.name.lower() not in _WITHOUT_NOTICE:
            files = [file for file in library.files or () if _IS_NOTICE.search(str(file))]
            paths = [Path(file.locate()) for file in files if file.suffix not in _NOT_TEXT]
            yield f"{library.name} {library.version}", [path for path in paths if path.is_file()]


def _of_others() -> _Notices:
    yield "NSIS, which makes the installer", [Path("/usr/share/doc/nsis-common/copyright")]
    for name in ("LGPL-3", "GPL-3", "LGPL-2.1", "MPL-1.1", "MPL-2.0"):
        yield f"The text of {name}", [_SHARED_TEXTS / name]
