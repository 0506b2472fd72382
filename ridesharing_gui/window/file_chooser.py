"""Opens file dialogs that start from the document's folder and name, and lists recent files."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from solver import InputError

from ..dialogs.choose_file import file_to_write, files_to_open, folder_to_use
from ..document import Document

_MOST_RECENT = 8


class FileChooser:
    """Asks the planner for files, starting beside the document or else the last one used."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        self._parent, self._document = parent, document
        self._last: Path | None = None  # that was chosen here

    @property
    def stem(self) -> str:
        """The document's file name without its suffix, or one made from the scenario's name."""
        words = re.findall(r"\w+", self._document.settings.name or "")
        suggested = "-".join(words[:4]).lower()[:50] or "scenario"
        return self._document.path.stem if self._document.path else suggested

    def ask_open(self, caption: str, kind: str = "json", *, many: bool = False) -> list[Path]:
        paths = files_to_open(self._parent, caption, self._folder(), kind, many=many)
        self._last = next(iter(paths), self._last)
        return paths

    def ask_save(self, caption: str, stem: str, kinds: Sequence[str] = ("json",)) -> Path | None:
        path = file_to_write(self._parent, caption, self._folder(), stem, kinds)
        self._last = path or self._last
        return path

    def ask_folder(self, caption: str) -> Path | None:
        return folder_to_use(self._parent, caption, self._folder())

    def recent(self) -> list[Path]:
        stored = QSettings().value("recent") or []
        # QSettings gives a list of one back as its item.
        return [Path(each) for each in (stored if isinstance(stored, list) else [str(stored)])]

    def remember(self, path: Path) -> None:
        paths = [path, *(each for each in self.recent() if each != path)]
        QSettings().setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])

    def _folder(self) -> Path | None:
        path = self._document.path or self._last or next(iter(self.recent()), None)
        return path.parent if path else None


def refuse_scenario(path: Path, scenario: Path | None) -> None:
    """Raise an InputError if writing to `path` would overwrite the open scenario's own file."""
    if scenario and path.resolve() == scenario.resolve():
        raise InputError(f"{path} is the scenario; choose another name.")
