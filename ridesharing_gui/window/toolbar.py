"""Lays out the toolbar, from the ids of the actions."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from .actions import ActionRegistry

_SOLVE_STYLE = """
QToolButton { background: #1f6fd0; color: white; font-weight: bold }
QToolButton { border-radius: 4px; padding: 3px 4px 3px 10px }
QToolButton:hover { background: #3582e0 }
QToolButton:disabled { background: #8a9bb0 }
"""

_LABELLED, _ICON = (
    Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
    Qt.ToolButtonStyle.ToolButtonIconOnly,
)


class Toolbar(QToolBar):
    """The tools, and the `solve_options` just before the Solve button.

    In a narrow window some buttons lose their labels, so that Solve and Stop stay on view.
    """

    def __init__(self, registry: ActionRegistry, solve_options: Iterable[QWidget]) -> None:
        super().__init__("Tools")
        self._registry = registry
        self.setObjectName("Tools")  # Saved layouts know it by this.
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(_LABELLED)
        tools = [self._add(each) for each in registry.ids("tool.*")]
        self.addSeparator()
        for each in ("edit.undo", "edit.redo", "zoom.fit"):
            self._add(each).setToolButtonStyle(_ICON)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(spacer)
        self._add("baseline.keep")
        for widget in solve_options:
            self.addWidget(widget)
        for each in ("solve.run", "solve.compare"):
            self._add(each).setStyleSheet(_SOLVE_STYLE)
        # The order in which they lose their labels: the plainest icons first.
        self._optional_labels = [self._add("solve.stop"), tools[0], *reversed(tools[1:])]
        if layout := self.layout():
            layout.setSpacing(2)

    def _add(self, action_id: str) -> QToolButton:
        self.addAction(self._registry[action_id])
        button = self.widgetForAction(self._registry[action_id])
        assert isinstance(button, QToolButton)
        return button

    def resizeEvent(self, event: QResizeEvent) -> None:
        for button in self._optional_labels:
            button.setToolButtonStyle(_LABELLED)
        for button in self._optional_labels:
            if layout := self.layout():
                layout.invalidate()
            if self.sizeHint().width() > self.width():
                button.setToolButtonStyle(_ICON)
        super().resizeEvent(event)
