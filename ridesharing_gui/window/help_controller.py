"""Carries out the Help menu."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from ..dialogs.help import show_about, show_help, show_shortcuts
from .actions import ActionSpec, Declaration

if TYPE_CHECKING:
    from ..manual import ManualViewer

ListShortcuts = Callable[[], Iterable[tuple[str, Sequence[tuple[str, str]]]]]


class HelpController:
    """Declares and carries out the Help menu. `shortcuts` lists each menu's keys."""

    def __init__(self, parent: QWidget, shortcuts: ListShortcuts) -> None:
        self._parent, self._shortcuts = parent, shortcuts
        self.manual: ManualViewer | None = None

    def declare_actions(self) -> Iterator[Declaration]:
        yield ActionSpec("help.manual", "&Manual", self.show_manual, ("F1",))
        yield ActionSpec("help.start", "&Getting started", partial(show_help, self._parent))
        yield ActionSpec(
            "help.shortcuts",
            "&Keyboard shortcuts",
            lambda: show_shortcuts(self._parent, self._shortcuts()),
            ("F3",),
        )
        yield ActionSpec("help.about", "&About", partial(show_about, self._parent))

    def show_manual(self) -> None:
        """Open the manual. It is imported only now, so that it adds nothing to the start."""
        from ..manual import ManualViewer

        self.manual = self.manual or ManualViewer()
        self.manual.bring_up()

    def shut_down(self) -> None:
        if self.manual:
            self.manual.close()
            self.manual.deleteLater()
            self.manual = None
