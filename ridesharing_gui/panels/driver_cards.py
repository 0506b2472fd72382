"""Shows a scrolling sheet with a small map of each driver's journey."""

from collections import OrderedDict
from functools import partial
from typing import Any

from PySide6.QtCore import (
    QElapsedTimer,
    QEvent,
    QItemSelectionModel,
    QRect,
    QSize,
    Qt,
    QTimer,
)
from PySide6.QtGui import (
    QColor,
    QFont,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from solver.analysis import DriverChange

from .. import text
from ..canvas.drawing import pen
from ..document import Ref, Result, ViewMode, Workspace
from ..document.describe import absence
from ..document.plan_difference import PlanDifference
from ..theme import current_theme
from ..widgets.controls import draw_elided
from .driver_card_drawing import draw_small_maps
from .table import Index, Role, RowModel, select_rows, selected_rows

_MAP_DIGITS = 21  # the least width of a small map, which holds its line of figures
_MAP_HEIGHT = 118
_GAP = 3  # pixels around each card
_MOST_CACHED = 400  # cards, which is more than a large screen shows
_MILLISECONDS = 12  # for drawing new cards in one frame; the rest wait for the next


class DriverCardModel(RowModel):
    """Lists the drivers of the plan on view, or of two plans by how much their journeys differ.

    One whose car stays at home in every plan has no card.
    """

    headers = ("Driver",)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.results: tuple[Result, ...] = ()
        self.names: tuple[str, ...] = ()  # of two plans

    def reload(self) -> None:
        """Follow the workspace. This takes time on a large plan, so it waits to be asked."""
        workspace, comparison = self.workspace, self.workspace.comparison
        results: tuple[Result, ...] = (workspace.result,) if workspace.result else ()
        self.names = ()
        if comparison and workspace.view is not ViewMode.ONE:
            results, self.names = comparison.results, comparison.names
        if results != self.results:
            self.results = results
            if len(results) == 2:
                self.set_rows(PlanDifference.between(*results).journey_changes)
            else:
                self.set_rows([DriverChange(name, 0, 0) for each in results for name in each.cars])

    def refs(self, row: int) -> tuple[Ref, ...]:
        return (Ref("driver", self.rows[row].driver),)

    def empty_text(self) -> str:
        return "Nobody drives." if self.results else "Press Solve to make a plan."

    def difference(self, row: int) -> str:
        """Word how much a driver's two journeys differ."""
        _, km, requests = self.rows[row]
        parts = [f"{self.workspace.unit.format(km)} differ"] * bool(km)
        parts += [text.counted(requests, "rider changes", "riders change")] * bool(requests)
        return " · ".join(parts) or "same roads and riders"

    def figures(self, row: int, result: Result) -> str:
        """Word a driver's journey in one plan. Its minutes are those of driving."""
        driver = self.rows[row].driver
        if not (journey := result.journeys.get(driver)):
            return absence(result, Ref("driver", driver))
        stops = journey.route.stops
        riders = text.counted(sum(stop.kind == "pickup" for stop in stops), "rider")
        minutes = sum(leg.arrives - leg.leaves for leg in journey.legs)
        unit = self.workspace.unit
        length = unit.from_km(journey.km)
        length_text = f"{text.number(round(length, 1 if length < 100 else 0))} {unit.symbol}"
        return f"{riders} · {length_text} · {minutes:,.0f} min"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row = index.row()
        if role == Role.DisplayRole:
            return self.rows[row].driver
        if role in (Role.ToolTipRole, Role.AccessibleTextRole):
            names = [f"{name}: " for name in self.names] or [""]
            lines = [self.rows[row].driver, *[self.difference(row)] * bool(self.names)]
            lines += [n + self.figures(row, r) for n, r in zip(names, self.results, strict=True)]
            return text.tooltip("\n".join(lines)) if role == Role.ToolTipRole else ". ".join(lines)
        return None


class _CardDelegate(QStyledItemDelegate):
    """Paints a card, and keeps the pictures of those that were painted last."""

    def __init__(self, model: DriverCardModel, view: QListView) -> None:
        super().__init__(view)
        self._model, self._view = model, view
        self.pictures: OrderedDict[int, QPixmap] = OrderedDict()  # by row
        self._drawing = QElapsedTimer()  # since this frame's first new card

    def begin_frame(self) -> None:
        self._drawing.invalidate()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return self._view.gridSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        row, box = index.row(), option.rect.adjusted(_GAP, _GAP, -_GAP, -_GAP)
        if row not in self.pictures:
            if not self._drawing.isValid():
                self._drawing.start()
            elif self._drawing.hasExpired(_MILLISECONDS):
                painter.fillRect(box, QColor(current_theme().background))
                QTimer.singleShot(
                    0, self, partial(self._view.viewport().update, QRect(option.rect))
                )
                return
        picture = self.pictures.pop(row, None) or self._draw(row, box.size())
        self.pictures[row] = picture
        if len(self.pictures) > _MOST_CACHED:
            self.pictures.popitem(last=False)
        painter.drawPixmap(box.topLeft(), picture)
        theme, state = current_theme(), QStyle.StateFlag
        if option.state & state.State_Selected:
            painter.setPen(pen(theme.accent, 3))
        else:
            painter.setPen(
                QColor(theme.muted if option.state & state.State_HasFocus else theme.divider)
            )
        painter.drawRect(box.adjusted(0, 0, -1, -1))

    def _draw(self, row: int, size: QSize) -> QPixmap:
        model, theme, font = self._model, current_theme(), self._view.font()
        driver, ratio = model.rows[row].driver, self._view.devicePixelRatioF()
        colour = theme.driver(model.workspace.document.colour_number(driver))
        bold, small = QFont(font), QFont(font)
        bold.setBold(True)
        small.setPointSizeF(font.pointSizeF() * 0.88)
        line, width = self._view.fontMetrics().height() + 4, size.width() // len(model.results)
        map_size = QSize(width, size.height() - 2 * line)
        maps = draw_small_maps(model.results, driver, colour, map_size, ratio, theme, font)
        picture = QPixmap(size * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(theme.background))
        with QPainter(picture) as painter:
            painter.fillRect(6, line // 2 - 4, 10, 10, colour)
            title = QRect(21, 1, size.width() - 26, line)
            if model.names:
                words, right = model.difference(row), Qt.AlignmentFlag.AlignRight
                used = draw_elided(
                    painter, title.adjusted(60, 0, 0, 0), words, small, theme.muted, right
                )
                title.adjust(0, 0, -used - 8, 0)
            draw_elided(painter, title, driver, bold, theme.foreground)
            for side, (result, small_map) in enumerate(zip(model.results, maps, strict=True)):
                left = side * width
                painter.drawPixmap(left, line, small_map)
                foot = QRect(left + 6, size.height() - line - 1, width - 8, line)
                draw_elided(painter, foot, model.figures(row, result), small, theme.foreground)
                if side:
                    painter.fillRect(left - 3, line, 6, map_size.height(), QColor(theme.background))
                    painter.fillRect(left, line, 1, size.height(), QColor(theme.divider))
        return picture


class DriverCards(QListView):
    """The sheet of cards. It shares the selection, and draws only the cards that are on view."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._syncing = workspace, False
        self.cards = DriverCardModel(workspace)
        self.delegate = _CardDelegate(self.cards, self)
        self.setModel(self.cards)
        self.setItemDelegate(self.delegate)
        self.setAccessibleName("Driver cards")
        self.setFlow(self.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(self.ResizeMode.Adjust)
        self.setUniformItemSizes(True)
        self.setSelectionMode(self.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().setSingleStep(24)
        self.selectionModel().selectionChanged.connect(self._publish)
        self.doubleClicked.connect(self._zoom)
        workspace.selection.changed.connect(self._follow)
        workspace.result_changed.connect(self._reload)
        workspace.view_changed.connect(self._reload)

    def _reload(self) -> None:
        self.delegate.pictures.clear()
        if self.isVisible():
            self.cards.reload()
            self._fit_cards()
            self._follow()
            self.viewport().update()

    def _fit_cards(self) -> None:
        """Widen the cards so that a whole number of them fills a row."""
        metrics, room = self.fontMetrics(), self.viewport().width() - 2
        least = metrics.horizontalAdvance("0") * _MAP_DIGITS * max(len(self.cards.results), 1)
        size = QSize(
            room // max(room // least, 1), _MAP_HEIGHT + 2 * metrics.height() + 8 + 2 * _GAP
        )
        if size != self.gridSize():
            self.delegate.pictures.clear()
            self.setGridSize(size)

    def _publish(self) -> None:
        if not self._syncing:
            self._syncing = True
            rows = selected_rows(self)
            self._workspace.selection.select(self.cards.refs(row)[0] for row in rows)
            self._syncing = False

    def _follow(self) -> None:
        """Select the cards of the selected drivers, and of those who carry a selected rider."""
        if self._syncing or not self.isVisible():
            return
        selection = self._workspace.selection
        carriers = (result.carriers(selection.refs) for result in self.cards.results)
        drivers = selection.ids("driver").union(*carriers)
        rows = [n for n, change in enumerate(self.cards.rows) if change.driver in drivers]
        self._syncing, flag = True, QItemSelectionModel.SelectionFlag
        if rows and self.currentIndex().row() not in rows:
            self.selectionModel().setCurrentIndex(self.cards.index(rows[0], 0), flag.NoUpdate)
            self.scrollTo(self.currentIndex())
        select_rows(self, rows)
        self._syncing = False

    def _zoom(self, index: Index) -> None:
        """Frame a driver's whole journey in the maps."""
        (ref,) = self.cards.refs(index.row())
        journeys = filter(None, (result.journeys.get(ref.id) for result in self.cards.results))
        nodes = [Ref("node", c.head) for j in journeys for leg in j.legs for c in leg.crossings]
        self._workspace.selection.select([ref])
        self._workspace.zoom_requested.emit([ref, *nodes])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._reload()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_cards()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "delegate"):
            self.delegate.pictures.clear()
        super().changeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._workspace.selection.select()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        self.delegate.begin_frame()
        super().paintEvent(event)
        if not self.cards.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(current_theme().muted))
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self.cards.empty_text()
                )
