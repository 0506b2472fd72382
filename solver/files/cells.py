"""Text for a spreadsheet's cell, which must stay text."""

import csv
import io
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"'*(?!-[\d.]+$)(?:\s*[=+\-@]|[\t\r])")
_LOSES_DIGITS = re.compile(r"'*(?:0\d+|\d{12,}|\d+[eE]\d+)$")  # such as 007
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def guarded(text: str, *, digits: bool = True) -> str:
    """With the apostrophe by which spreadsheets mark text, where that is needed."""
    return f"'{text}" if _FORMULA.match(text) or (digits and _LOSES_DIGITS.match(text)) else text


def unguarded(text: str, *, digits: bool = True) -> str:
    return text[1:] if text.startswith("'") and guarded(text, digits=digits) != text else text


def for_xml(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text)


def csv_bytes(rows: Iterable[Iterable[object]], *, for_people: bool = True) -> bytes:
    """Excel needs the byte-order mark to read accents. Programs need neither it nor '007."""
    out = io.StringIO()
    csv.writer(out).writerows(
        (guarded(cell, digits=for_people) if isinstance(cell, str) else cell for cell in row)
        for row in rows
    )
    return out.getvalue().encode("utf-8-sig" if for_people else "utf-8", "replace")
