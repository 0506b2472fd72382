"""Asking for files to open or to write."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

_KINDS = {
    "json": "JSON files",
    "png": "PNG picture",
    "svg": "SVG drawing",
    "pdf": "PDF document",
    "png jpg jpeg gif bmp webp tif tiff svg": "Pictures",
    "osm pbf tntp graphml csv": "Maps",
    "csv tsv txt xlsx": "Tables",
    "tntp csv tsv xlsx": "Origin-destination tables",
    "csv": "CSV table",
    "xlsx": "Excel workbook",
    "geojson": "GeoJSON",
    "graphml": "GraphML",
}


def files_to_open(
    parent: QWidget, caption: str, folder: Path | None, kind: str = "json", *, many: bool = False
) -> list[Path]:
    dialog = QFileDialog(parent, caption, str(folder or ""))
    mode = QFileDialog.FileMode
    dialog.setFileMode(mode.ExistingFiles if many else mode.ExistingFile)
    return _run(dialog, [next(each for each in _KINDS if kind in (each, _KINDS[each]))])


def folder_to_use(parent: QWidget, caption: str, folder: Path | None) -> Path | None:
    dialog = QFileDialog(parent, caption, str(folder or ""))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return Path(chosen[0]) if chosen else None


def file_to_write(
    parent: QWidget, caption: str, folder: Path | None, stem: str, kinds: Sequence[str] = ("json",)
) -> Path | None:
    """A name typed without a suffix gets that of the kind chosen."""
    dialog = QFileDialog(parent, caption, str(folder or ""))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectFile(f"{stem}.{kinds[0]}")
    return next(iter(_run(dialog, kinds)), None)


def _run(dialog: QFileDialog, kinds: Sequence[str]) -> list[Path]:
    suffixes = {f"{_KINDS[kind]} (*.{kind.replace(' ', ' *.')})": kind for kind in kinds}
    dialog.setNameFilters([*suffixes, "All files (*)"])
    if dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave:
        dialog.setDefaultSuffix(kinds[0])
    dialog.filterSelected.connect(
        lambda name: dialog.setDefaultSuffix(suffixes.get(name, kinds[0]))
    )
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    return paths
