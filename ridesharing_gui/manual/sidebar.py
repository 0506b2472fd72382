"""Lists the manual's contents, or what a search finds in it."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..text import counted
from .pages import CONTENTS, Location, Page, contents, read_page
from .search import Match, search


class Sidebar(QWidget):
    """A search box over the contents, which give way to the matches while it holds any words."""

    chosen = Signal(object)  # a Location

    def __init__(self) -> None:
        super().__init__()
        self.query = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.query.setAccessibleName("Search the manual")
        self.tree, self.found, self.count = QTreeWidget(), QListWidget(), QLabel()
        self.tree.setAccessibleName("Contents")
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(14)
        self.found.setAccessibleName("Matches")
        self.found.setWordWrap(True)
        self.found.setAlternatingRowColors(True)
        self.found.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.found.setStyleSheet("QListWidget::item { padding: 4px }")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 0, 6)
        for widget in (self.query, self.count, self.tree, self.found):
            layout.addWidget(widget)
        self._pages: list[Page] = []
        self._matches: list[Match] = []
        self._locations: dict[QTreeWidgetItem, Location] = {}
        self._list_contents()
        self._search()
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._next_match)
        # A click on the current row counts too, as the planner may have scrolled away from it.
        self.tree.currentItemChanged.connect(self._choose_entry)
        self.tree.itemClicked.connect(self._choose_entry)
        self.found.currentItemChanged.connect(self._choose_match)
        self.found.itemClicked.connect(self._choose_match)

    def point_at(self, location: Location) -> None:
        """Select a location in the contents, or else its page, without choosing it."""
        items = {each: item for item, each in self._locations.items()}
        if item := items.get(location) or items.get(Location(location.page)):
            with QSignalBlocker(self.tree):
                self.tree.setCurrentItem(item)

    def _list_contents(self) -> None:
        root = self.tree.invisibleRootItem()
        self._add(root, "Contents", Location(CONTENTS))
        anchors = {each.title: each.anchor for each in read_page(CONTENTS).sections}
        for heading, pages in contents():
            group = self._add(root, heading, Location(CONTENTS, anchors[heading]))
            font = group.font(0)
            font.setBold(True)
            group.setFont(0, font)
            group.setExpanded(True)
            self._pages += pages
            for page in pages:
                item = self._add(group, page.title, Location(page.name))
                for section in page.sections:
                    if section.level == 2:
                        self._add(item, section.title, Location(page.name, section.anchor))

    def _add(self, parent: QTreeWidgetItem, title: str, location: Location) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, [title])
        item.setToolTip(0, title)
        self._locations[item] = location
        return item

    def _search(self) -> None:
        query = self.query.text().strip()
        self._matches = search(self._pages, query)
        with QSignalBlocker(self.found):
            self.found.clear()
        for page, section, excerpt in self._matches:
            where = " › ".join(dict.fromkeys((page.title, section.title)))
            self.found.addItem(f"{where}\n{excerpt}")
        number = len(self._matches)
        self.count.setText(f"Found in {counted(number, 'section')}" if number else "Not found")
        self.tree.setVisible(not query)
        self.found.setVisible(bool(query))
        self.count.setVisible(bool(query))

    def _next_match(self) -> None:
        if self._matches:
            self.found.setCurrentRow((self.found.currentRow() + 1) % len(self._matches))

    def _choose_entry(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self.chosen.emit(self._locations[item])

    def _choose_match(self, item: QListWidgetItem | None) -> None:
        if item:
            page, section, _ = self._matches[self.found.row(item)]
            self.chosen.emit(Location(page.name, section.anchor))
