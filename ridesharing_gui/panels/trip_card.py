"""Shows the selected rider's ride beside driving alone, in one plan or in both."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, Qt
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QMenu,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from solver.analysis import Leg

from .. import text
from ..canvas import MapView
from ..document import Ref, ViewMode, Workspace, plan_rows
from ..document.describe import trip_outcome, trip_timing
from .pin_menu import fill_pin_menu


class TripCard(QWidget):
    """Shows the selected trip's figures, and with `both` those of a comparison's two plans."""

    def __init__(self, workspace: Workspace, *, both: bool = False) -> None:
        super().__init__()
        self._workspace, self._both = workspace, both
        self.words = text.plain_label(wrap=True)
        self.table = QTableWidget()
        self.table.setShowGrid(False)
        self.table.setWordWrap(False)
        self.table.setAlternatingRowColors(True)
        self.table.setAccessibleName("The chosen trip")
        self.table.setEditTriggers(self.table.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(self.table.SelectionMode.NoSelection)
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.horizontalHeader().hide()
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setMinimumSectionSize(1)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 3)
        self.pin = QPushButton("Pin to a driver")
        menu = QMenu(self.pin)
        menu.aboutToShow.connect(self._list_drivers)
        self.pin.setMenu(menu)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for widget in (self.words, self.table, self.pin):
            layout.addWidget(widget)
        layout.setAlignment(self.pin, Qt.AlignmentFlag.AlignLeft)
        layout.addStretch()
        self.words.setMargin(4 * both)
        for signal in (
            workspace.result_changed,
            workspace.selection.changed,
            workspace.document.changed,
            workspace.reasons.found,
        ):
            signal.connect(self._refresh)
        self._refresh()

    def _list_drivers(self) -> None:
        fill_pin_menu(self.pin.menu(), self._workspace)

    def _refresh(self, *_: object) -> None:
        refs = self._workspace.selection.refs
        ref = refs[0] if len(refs) == 1 and refs[0].kind in ("driver", "request") else None
        words, columns = self._content(ref) if ref else ("", [])
        if self._both and not ref and (comparison := self._workspace.comparison):
            hint = "Click a rider or a driver to see their two journeys."
            words = f"{comparison.riders_text}\n\n{hint}".strip()
        self.words.setText(words)
        self.words.setVisible(bool(words))
        self._fill(columns)
        request = ref and ref.kind == "request" and self._workspace.document.get(*ref)
        self.pin.setVisible(bool(request and (words or columns)))
        if request:
            pinned = f"Pinned to {request.driver}" if request.driver else "Pin to a driver"
            shown = self.fontMetrics().elidedText(pinned, Qt.TextElideMode.ElideRight, 200)
            self.pin.setText(text.menu_text(shown))

    def _content(self, ref: Ref) -> tuple[str, list[list[str]]]:
        result, comparison = self._workspace.result, self._workspace.comparison
        unit, currency = self._workspace.unit, self._workspace.document.settings.currency
        if self._both and comparison:
            is_rider = ref.kind == "request"
            left_out = [
                (name, trip_outcome(each, ref, unit))
                for each, name in zip(comparison.results, comparison.names, strict=True)
                if ref.id in (each.taxis if is_rider else each.stranded)
            ]
            words = [f"{name}: {why}" for name, why in left_out]
            if len(left_out) == 2:
                return left_out[0][1] if left_out[0][1] == left_out[1][1] else "\n".join(words), []
            changes = (c for c in (*comparison.riders, *comparison.drivers) if c.kind == ref.kind)
            old_id = next((each.old_id for each in changes if each.trip.id == ref.id), ref.id)
            refs = Ref(ref.kind, old_id), ref
            is_rider |= refs[0] in comparison.before.rides or ref in comparison.after.rides
            for each, name, own in zip(comparison.results, comparison.names, refs, strict=True):
                if timing := trip_timing(each, own, currency):
                    words.append(f"{name}: {timing}")
            columns = plan_rows.ride_columns if is_rider else plan_rows.drive_columns
            return "\n".join(words), columns(
                comparison.results, comparison.names, refs, unit, currency
            )
        if self._both or result is None:
            return "", []
        sentences = trip_outcome(result, ref, unit, currency), trip_timing(result, ref, currency)
        outcome = " ".join(sentences).strip()
        if ref in result.rides:
            table = plan_rows.ride_columns([result], ["This ride"], [ref], unit, currency)
            table[0][0] = ""
            return outcome, [[column[0], *column[2:]] for column in table]
        why = self._workspace.reasons.reason(result, ref.id) if ref.kind == "driver" else ""
        return f"{outcome} {why}".strip(), []

    def _fill(self, columns: list[list[str]]) -> None:
        table, rows = self.table, len(columns[0]) if columns else 0
        table.clear()
        table.clearSpans()
        table.setColumnCount(len(columns))
        table.setRowCount(rows)
        bold = table.font()
        bold.setBold(True)
        for number, column in enumerate(columns):
            for row, cell in enumerate(column):
                item = QTableWidgetItem(cell)
                item.setToolTip(text.tooltip(cell))
                if row == 0:
                    item.setFont(bold)
                table.setItem(row, number, item)
        header, mode = table.horizontalHeader(), QHeaderView.ResizeMode
        header.setMaximumSectionSize(170)
        header.setSectionResizeMode(mode.ResizeToContents if self._both else mode.Stretch)
        if columns:
            header.setSectionResizeMode(0, mode.ResizeToContents)
        header.setStretchLastSection(True)
        table.setFixedHeight(rows * table.verticalHeader().defaultSectionSize() + 2)
        table.setVisible(bool(columns))


class FloatingTripCard(QFrame):
    """Shows the selected trip in both compared plans, in the corner of a map that is clearest."""

    def __init__(self, workspace: Workspace, over: MapView) -> None:
        super().__init__(over)
        self._workspace, self._over, self._allowed = workspace, over, True
        self.card = TripCard(workspace, both=True)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.addWidget(self.card)
        over.installEventFilter(self)
        for signal in (
            workspace.result_changed,
            workspace.view_changed,
            workspace.selection.changed,
        ):
            signal.connect(self._place)
        self._place()

    def set_allowed(self, allowed: bool) -> None:
        self._allowed = allowed
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        refs, room = self._workspace.selection.refs, self._over.size()
        is_trip = len(refs) == 1 and refs[0].kind in ("driver", "request")
        self.setVisible(self._allowed and is_trip and self._workspace.view is not ViewMode.ONE)
        if not self.isHidden():
            width = min(self.fontMetrics().horizontalAdvance("0") * 60, room.width() - 12)
            height = max(self.card.heightForWidth(width - 6), self.card.sizeHint().height()) + 6
            right, bottom = room.width() - width - 6, room.height() - height - 6
            corners = [QRect(x, y, width, height) for y in (bottom, 26) for x in (right, 6)]
            route = self._route(refs[0])
            self.setGeometry(min(corners, key=lambda corner: sum(map(corner.contains, route))))

    def _route(self, ref: Ref) -> list[QPoint]:
        """Give the pixels of the places that a trip passes on the map under the card."""
        result = self._over.layer_stack.scene.result
        legs: tuple[Leg, ...] = ()
        if result and (trip := result.part(ref)):
            legs = trip.legs
        nodes = (node for leg in legs for each in leg.crossings for node in (each.tail, each.head))
        geometry = self._over.layer_stack.scene.geometry
        points = geometry.node_xy[[geometry.node_index[node] for node in dict.fromkeys(nodes)]]
        return [QPointF(x, y).toPoint() for x, y in self._over.frame().to_pixels(points).tolist()]
