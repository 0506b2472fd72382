"""Edits the selection's values, the active tool's settings, or the scenario's weights."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from .. import text
from ..canvas.tools import Tool
from ..document import Workspace, fields
from ..document.describe import title
from ..widgets import FieldForm
from .road_day import RoadDay

_NOUNS = {"node": "place", "edge": "road", "driver": "driver", "request": "request"}


def _attribute_lines(items: Sequence[Any]) -> str:
    """List the columns that were kept with one imported trip."""
    attributes = getattr(items[0], "attributes", None) if len(items) == 1 else None
    return "\n".join(f"{name}: {value}" for name, value in (attributes or {}).items())


class Inspector(QWidget):
    """Shows the form that suits the active tool or the selection. The first tool starts active."""

    def __init__(self, workspace: Workspace, tools: Sequence[Tool]) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._tool = tools[0]
        self._items: list[Any] = []
        self.heading = text.plain_label(wrap=True, bold=True)
        self.note = text.plain_label(wrap=True)
        self.note.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # A long word, such as a link, must not widen the panel.
        policy = self.note.sizePolicy()
        policy.setHorizontalPolicy(policy.Policy.Ignored)
        self.note.setSizePolicy(policy)
        self.forms = {
            kind: FieldForm(workspace, chosen, self._commit)
            for kind, chosen in {**fields.BY_KIND, "people": fields.PEOPLE}.items()
        }
        self.trip_home = QToolButton()  # The window gives it its action.
        self._shows_all_weights = False
        self._pages = [*self.forms.values(), *(tool.settings for tool in tools if tool.settings)]
        self.road_day = RoadDay(workspace)
        layout = QVBoxLayout(self)
        for widget in (self.heading, self.road_day, *self._pages, self.trip_home, self.note):
            layout.addWidget(widget)
        layout.addStretch()
        self.setAccessibleName("Inspector")
        for signal in (
            workspace.selection.changed,
            self._document.changed,
            self._document.replaced,
            workspace.preferences.changed,
            workspace.time_choice.changed,
        ):
            signal.connect(self._refresh)
        workspace.result_changed.connect(self._follow_plan)
        self._refresh()

    def set_tool(self, tool: Tool) -> None:
        self._tool = tool
        self._refresh()

    def show_all_weights(self) -> None:
        """From now on, show the weight of drivers' time even where the scenario does not use it."""
        self._shows_all_weights = True
        self._refresh()

    def focus(self) -> None:
        """Give the keyboard focus to its first editor."""
        for widget in self.findChildren(QWidget):
            if widget.isVisibleTo(self) and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                return

    def _follow_plan(self) -> None:
        """Call a driver a rider while they ride. The form is left alone, as it may be in use."""
        refs = self._workspace.selection.refs
        if len(refs) == 1 and self.forms["driver"].isVisibleTo(self):
            self.heading.setText(title(self._document.geometry, refs[0], self._workspace.result))

    def _commit(self, field: fields.Field, value: str | bool) -> None:
        field.apply(self._workspace.field_context, self._items, value)

    def _refresh(self, *_: object) -> None:
        refs = [ref for ref in self._workspace.selection.refs if self._document.get(*ref)]
        kinds = {ref.kind for ref in refs}
        if kinds == {"node", "edge"}:  # A box catches both, and it is the roads that are meant.
            refs, kinds = [ref for ref in refs if ref.kind == "edge"], {"edge"}
        if self._tool.settings:
            self._show(
                f"{self._tool.label} tool", self._tool.settings, "These apply to what you do next."
            )
        elif kinds == {"driver", "request"}:
            self._items = [self._document.get(*ref) for ref in refs]
            self.forms["people"].show_items(self._items)
            self._show(text.counted(len(refs), "trip"), self.forms["people"])
        elif len(kinds) > 1:
            self._show(
                f"{len(refs):,} items", None, "Select items of one kind to edit them together."
            )
        elif kinds:
            kind = kinds.pop()
            self._items = [self._document.get(*ref) for ref in refs]
            self.forms[kind].show_items(self._items)
            many = text.counted(len(refs), _NOUNS[kind])
            heading = (
                many
                if len(refs) > 1
                else title(self._document.geometry, refs[0], self._workspace.result)
            )
            self._show(heading, self.forms[kind], _attribute_lines(self._items))
        else:
            self._items = [self._document.settings]
            self.forms["settings"].show_items(self._items)
            note = "Only the costs and the weight of tolls change a plan."
            self._show("Scenario and weights", self.forms["settings"], note)

    def _show(self, heading: str, page: QWidget | None, note: str = "") -> None:
        self.heading.setText(heading)
        self.note.setText(note)
        self.note.setVisible(bool(note))
        keys, trips = self._document.carpool_keys, [self.forms[k] for k in ("driver", "request")]
        self.forms["settings"].offer("weights.driver_time", bool(keys) or self._shows_all_weights)
        for form in trips:
            form.offer("round_trip", bool(keys))
        is_trip = page in (*trips, self.forms["people"])
        self.trip_home.setVisible(is_trip and not all(trip.round_trip for trip in self._items))
        self.road_day.show_roads(self._items if page is self.forms["edge"] else ())
        for each in self._pages:
            each.setVisible(each is page)
