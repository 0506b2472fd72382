"""Erases items, with a warning where trips would go too."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from ..document import Document, Ref
from ..document.edits import remove_changes
from ..document.round_trips import other_halves, ref_of, with_unlinked
from ..text import counted
from .messages import Button, ask, ask_choice


def remove(parent: QWidget, document: Document, refs: Sequence[Ref]) -> None:
    """Erase items as one undo step, after asking if that takes trips that were not selected."""
    changes, chosen = remove_changes(document, refs), set(refs)
    dependent = [
        change.before.id
        for change in changes
        if change.kind in ("driver", "request")
        and change.after is None
        and Ref(change.kind, change.before.id) not in chosen
    ]
    if dependent:
        question = f"Erase {counted(len(dependent), 'trip')} as well?"
        detail = f"These start or end at a place that is being erased: {_names(dependent)}"
        if ask(parent, question, detail, Button.Yes | Button.Cancel, Button.Cancel) != Button.Yes:
            return
    gone = [c.before for c in changes if c.kind in ("driver", "request") and c.after is None]
    if others := list(other_halves(document, gone).values()):
        answer = ask_choice(
            parent,
            f"Erase the other half of {counted(len(others), 'round trip')} as well?",
            _names([trip.id for trip in others]),
            both="Erase both ways",
            one="Keep it, as a one-way trip",
            cancel="Cancel",
        )
        if answer == "cancel":
            return
        if answer == "both":
            changes = remove_changes(document, [*refs, *map(ref_of, others)])
        else:
            changes = with_unlinked(changes, others)
    document.edit("erase", changes)


def _names(names: Sequence[str]) -> str:
    return ", ".join(names[:12]) + (", …" if len(names) > 12 else "")
