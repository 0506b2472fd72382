"""Text for a spreadsheet's cell, which must stay text."""

import re

# A formula; or what a spreadsheet would turn into a number and so lose digits of, such as 007.
_AT_RISK = re.compile(r"'*(?:\s*[=+\-@]|[\t\r]|0\d+$|\d{12,}$|\d+[eE]\d+$)")


def guarded(text: str) -> str:
    """With the apostrophe by which spreadsheets mark text, where that is needed."""
    return f"'{text}" if _AT_RISK.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _AT_RISK.match(text) else text
