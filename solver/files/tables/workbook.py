"""The cells of an XLSX workbook, as the text that a CSV file of it would hold."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ...model import InputError, format_clock
from ..disk import MOST_BYTES

UNWORKED = "#FORMULA"  # stands for a formula whose value was never saved

_WIDEST = 256
_MOST_SHARED_BYTES = 30_000_000  # of any part but the sheets, as those are read whole

Rows = Iterator[tuple[int, list[str]]]


def sheets(content: bytes) -> Iterator[tuple[str, Rows]]:
    import openpyxl

    try:
        _check_size(content)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=each)
                for each in (True, False)
            )
    except InputError:
        raise
    except Exception as error:  # A damaged workbook fails in many ways.
        raise _damaged(error) from None
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, _rows(sheet, formulas[sheet.title])


def _damaged(error: Exception) -> InputError:
    cause = str(error).partition("\n")[0][:100]
    return InputError(f"this is not an XLSX workbook, or it is damaged ({cause})")


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
    size = sum(part.file_size for part in parts)
    if size > MOST_BYTES:
        raise InputError(f"it unpacks to {size:,} bytes; the limit is {MOST_BYTES // 10**6} MB")
    for part in parts:
        if part.file_size > _MOST_SHARED_BYTES and part.filename.count("/") < 2:
            limit = _MOST_SHARED_BYTES // 10**6
            raise InputError(
                f"its {part.filename} has {part.file_size:,} bytes; the limit is {limit} MB"
            )


def _rows(sheet: Any, formulas: Any) -> Rows:
    try:
        for each in (sheet, formulas):
            each.reset_dimensions()  # Some programs write them wrong.
        pairs = zip(sheet.iter_rows(), formulas.iter_rows(), strict=False)
        for number, (row, sources) in enumerate(pairs, 1):
            if number > 2**20:
                raise InputError(f"it has more than {2**20:,} rows")
            yield number, list(map(_text, row[:_WIDEST], sources))
    except InputError:
        raise
    except Exception as error:
        raise _damaged(error) from None


def _text(cell: Any, source: Any) -> str:
    value = cell.value
    if value is None:
        return UNWORKED if source.data_type == "f" and cell.data_type != "str" else ""
    if isinstance(value, datetime.datetime):
        if value.year > 1904:
            return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
        value -= datetime.datetime(1899, 12, 31)  # a time past 24:00, shown without its day
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return format_clock(value.total_seconds() / 60, exact=True)
    if type(value) in (int, float):
        if float(value).is_integer():  # A format such as 000 shows 7 as 007.
            return str(int(value)).zfill(len(cell.number_format) * ({*cell.number_format} == {"0"}))
        return f"{value:.12f}"  # With so many decimals, the point is never one of thousands.
    return str(value)
