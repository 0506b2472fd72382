"""Showing users' text as text. Qt reads labels and tips as HTML, and & in menus as a shortcut."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from solver.model import format_number


def plain_label(text: str = "", *, wrap: bool = False, bold: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(wrap)
    if bold:
        font = label.font()
        font.setBold(True)
        label.setFont(font)
    return label


def tooltip(text: str) -> str:
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def minutes(value: float) -> str:
    return f"{format_number(value, 1 if abs(value) < 100 else 0)} min"


def km(value: float) -> str:
    return f"{format_number(value, 1 if abs(value) < 1000 else 0)} km"


def money(value: float) -> str:
    """Fees are in whatever currency the planner entered, so no sign is shown."""
    return f"{round(value, 2) + 0.0:,.2f}".removesuffix(".00")
