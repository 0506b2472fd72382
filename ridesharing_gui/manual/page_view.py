"""Shows one page of the manual, in the theme's colours and with its pictures fitted."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPoint, QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QImage,
    QPainter,
    QResizeEvent,
    QTextCursor,
    QTextDocument,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from ..assets import MANUAL
from ..theme import current_theme
from .pages import Page

_WIDEST = 960  # pixels of text; longer lines are hard to follow
_MARGIN = 20
_USUAL_DOTS_PER_METRE = 96 / 0.0254  # A picture with more is drawn smaller, and so sharper.

_STYLE = """
h1, h2, h3, h4 {{ margin-top: 22px; margin-bottom: 8px }}
p, pre, table {{ margin-top: 8px; margin-bottom: 8px }}
li {{ margin-top: 4px; margin-bottom: 4px }}
table {{ border-collapse: collapse }}
th, td {{ border: 1px solid {theme.road}; padding: 4px 8px }}
th {{ background-color: {theme.divider} }}
code, pre {{ font-family: "{fixed}" }}
pre {{ white-space: pre-wrap; margin-left: 20px }}
a[href] {{ color: {theme.accent} }}
.aside {{ color: {theme.muted} }}
"""


class PageView(QTextBrowser):
    """The text of a page. It follows no link itself, but signals `anchorClicked`."""

    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.setAccessibleName("Page")
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        # A bar that came and went would change the width, and with it the pictures' height.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setLineWrapMode(QTextEdit.LineWrapMode.FixedPixelWidth)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 1.15)
        self.setFont(font)
        self.document().setUndoRedoEnabled(False)
        self.document().setDocumentMargin(_MARGIN)
        self.document().setIndentWidth(32)
        self._pictures: dict[str, QImage | QSvgRenderer] = {}

    @property
    def top(self) -> int:
        """The position in the text of the first line on view, which outlasts a change of width."""
        at_start = self.verticalScrollBar().value() == 0
        return 0 if at_start else self.cursorForPosition(QPoint()).position()

    def scroll_to(self, position: int) -> None:
        """Put the line with this position in the text at the top."""
        cursor, bar = QTextCursor(self.document()), self.verticalScrollBar()
        cursor.setPosition(min(position, self.document().characterCount() - 1))
        bar.setValue(bar.value() + self.cursorRect(cursor).top() if position else 0)

    def show_page(self, page: Page) -> None:
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        self.document().setDefaultStyleSheet(_STYLE.format(theme=current_theme(), fixed=fixed))
        self._pictures = {name: _load(name) for name in page.pictures}
        self.setExtraSelections([])
        self.setHtml(page.html)
        self._fit()

    def mark(self, words: Sequence[str]) -> None:
        """Highlight the words, and bring into view the first of them that is not above it."""
        marks = []
        for word in words:
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(word, cursor)).isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(QColor(current_theme().edited))
                marks.append(mark)
        self.setExtraSelections(marks)
        heights = (self.cursorRect(mark.cursor).bottom() for mark in marks)
        first, room = min((y for y in heights if y > 0), default=0), self.viewport().height()
        if first > room:
            self.verticalScrollBar().setValue(self.verticalScrollBar().value() + first - room // 3)

    def resizeEvent(self, event: QResizeEvent) -> None:
        top = self.top
        super().resizeEvent(event)
        if self._text_width() != self.lineWrapColumnOrWidth():
            self._fit()
            self.scroll_to(top)

    def _text_width(self) -> int:
        """A table's border may stand a pixel outside the text."""
        return min(self.viewport().width() - 2, _WIDEST + 2 * _MARGIN)

    def _fit(self) -> None:
        """Qt scales a picture coarsely as it paints, so hand it one of just the right size."""
        document, ratio = self.document(), self.devicePixelRatioF()
        self.setLineWrapColumnOrWidth(self._text_width())
        for cursor in list(self._picture_cursors()):
            style, block = cursor.charFormat().toImageFormat(), cursor.block()
            levels = block.textList().format().indent() if block.textList() else 0
            indent = (levels + block.blockFormat().indent()) * document.indentWidth()
            room = max(round(self._text_width() - 2 * _MARGIN - indent), 50)
            picture = self._pictures[style.name()]
            size = _natural_size(picture)
            if size.width() > room:
                size *= room / size.width()
            kind = QTextDocument.ResourceType.ImageResource
            document.addResource(kind, QUrl(style.name()), _drawn(picture, size, ratio))
            style.setWidth(size.width())
            style.setHeight(size.height())
            cursor.setCharFormat(style)
        # Qt lays out a long page by stages, and leaves paragraphs blank if it changes meanwhile.
        document.markContentsDirty(0, document.characterCount())
        document.size()  # This completes the layout, so that the scroll bar has its whole range.

    def _picture_cursors(self) -> Iterator[QTextCursor]:
        cursor = QTextCursor(self.document())
        while not (cursor := self.document().find("\ufffc", cursor)).isNull():
            yield cursor


def _load(name: str) -> QImage | QSvgRenderer:
    path = str(MANUAL / name)
    return QSvgRenderer(path) if name.endswith(".svg") else QImage(path)


def _natural_size(picture: QImage | QSvgRenderer) -> QSize:
    if isinstance(picture, QSvgRenderer):
        return picture.defaultSize()
    return picture.size() / max(picture.dotsPerMeterX() / _USUAL_DOTS_PER_METRE, 1)


def _drawn(picture: QImage | QSvgRenderer, size: QSize, ratio: float) -> QImage:
    """Draw a picture on white, with a thin edge, in the screen's own pixels."""
    image = QImage(size * ratio, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        if isinstance(picture, QSvgRenderer):
            picture.render(painter)
        else:
            smooth = Qt.TransformationMode.SmoothTransformation
            painter.drawImage(0, 0, picture.scaled(image.size(), mode=smooth))
        painter.setPen(QColor(current_theme().road))
        painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
    image.setDevicePixelRatio(ratio)
    return image
