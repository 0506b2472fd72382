"""Finds controls by the words that a planner reads on them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QFormLayout,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QMenuBar,
    QTabBar,
    QToolButton,
    QWidget,
)


class Spot(NamedTuple):
    """A widget, and the part of it that is meant."""

    widget: QWidget
    rect: QRect


def whole(widget: QWidget) -> Spot:
    """Return all of a widget as a spot."""
    return Spot(widget, widget.rect())


def bold_labels(markdown: str) -> set[str]:
    """List what a page has in bold. A way through the menus gives each of its entries."""
    phrases = re.findall(r"\*\*(.+?)\*\*", " ".join(markdown.split()))
    return {label for phrase in phrases for label in phrase.split(" > ")}


def labelled_spots(top: QWidget) -> Iterator[tuple[str, Spot]]:
    """Give each label on view in a window, dialog or menu, as a page would write it."""
    for widget in (top, *top.findChildren(QWidget)):
        if widget.isVisible() and widget.window() is top:
            for text, rect in _texts(widget):
                text = re.sub(r"&(.)", r"\1", text).strip()
                text = re.sub(r" \([\d,]+\)$", "", text)  # A tab counts its rows.
                yield re.sub(r"(?<=the )[\d,]+(?= )", "…", text), Spot(widget, rect)


def field_beside(label: QWidget) -> QWidget | None:
    """Return the box to type in, or to choose from, that a label names."""
    field = label.buddy() if isinstance(label, QLabel) else None
    holder: QWidget | None = label
    while not field and holder and (parent := holder.parentWidget()):
        if isinstance(form := parent.layout(), QFormLayout):
            role = QFormLayout.ItemRole
            for row in range(form.rowCount()):
                name, value = form.itemAt(row, role.LabelRole), form.itemAt(row, role.FieldRole)
                if name and value and name.widget() is holder:
                    field = value.widget()
        holder = parent
    boxes = (field, *field.findChildren(QWidget)) if field else ()
    kinds = QAbstractSpinBox | QComboBox | QLineEdit
    return next((each for each in boxes if isinstance(each, kinds) and each.isVisible()), None)


def _texts(widget: QWidget) -> Iterator[tuple[str, QRect]]:
    if isinstance(widget, QMenu | QMenuBar):
        yield from ((each.text(), widget.actionGeometry(each)) for each in widget.actions())
    elif isinstance(widget, QTabBar):
        tabs = filter(widget.isTabVisible, range(widget.count()))
        yield from ((widget.tabText(tab), widget.tabRect(tab)) for tab in tabs)
    elif isinstance(widget, QHeaderView) and widget.orientation() == Qt.Orientation.Horizontal:
        for column in range(widget.count()):
            left, width = widget.sectionViewportPosition(column), widget.sectionSize(column)
            text = widget.model().headerData(column, Qt.Orientation.Horizontal)
            yield str(text), QRect(left, 0, width, widget.height())
    elif isinstance(widget, QComboBox):
        yield widget.currentText(), widget.rect()
    elif isinstance(widget, QToolButton) and not widget.icon().isNull():
        if widget.toolButtonStyle() != Qt.ToolButtonStyle.ToolButtonIconOnly:
            yield widget.text(), widget.rect()
    elif isinstance(widget, QAbstractButton | QLabel):
        yield widget.text(), widget.rect()
