"""Making a workbook of tables with openpyxl, without touching the disk."""

import io
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from ..cells import for_xml


class _MemoryWriter(ExcelWriter):  # type: ignore[misc]
    """openpyxl's own writer passes each sheet through a temporary file, which a full disk stops."""

    def write_worksheet(self, sheet: Any) -> None:
        writer = WorksheetWriter(sheet, io.BytesIO())
        writer.write()
        self._archive.writestr(sheet.path[1:], writer.read())
        self.manifest.append(sheet)


def workbook_bytes(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """Return an XLSX file with a sheet for each of these tables, whose first row is its header."""
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        _fill(book.create_sheet(title), rows)
    _MemoryWriter(book, ZipFile(out, "w", ZIP_DEFLATED)).save()
    return out.getvalue()


def _fill(sheet: Any, rows: Sequence[Sequence[Any]]) -> None:
    for row, values in enumerate(rows, 1):
        for column, value in enumerate(values, 1):
            if isinstance(value, str):
                cell = sheet.cell(row, column, for_xml(value))
                cell.data_type = "s"
                if value.startswith(("=", "+", "-", "@")):
                    cell.quotePrefix = True
            elif isinstance(value, timedelta):
                sheet.cell(row, column, value).number_format = "[hh]:mm:ss"
            elif value is not None:
                sheet.cell(row, column, value)
    for cell, values in zip(sheet[1], zip(*rows, strict=True), strict=True):
        cell.font = Font(bold=True)
        widest = max(len(str(value or "")) for value in values)
        sheet.column_dimensions[cell.column_letter].width = min(widest + 3, 90)
    sheet.freeze_panes = "A2"
