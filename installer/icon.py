"""Draws the window's icon in the sizes that Windows asks for."""

from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from .work import ROOT

_SIZE = 256


def write_icon(path: Path) -> None:
    """Write an .ico file. Pillow makes the smaller sizes."""
    image = QImage(_SIZE, _SIZE, QImage.Format.Format_RGBA8888)
    image.fill(0)
    painter = QPainter(image)
    QSvgRenderer(str(ROOT / "resources" / "icons" / "app.svg")).render(painter)
    painter.end()
    Image.frombytes("RGBA", (_SIZE, _SIZE), bytes(image.constBits())).save(path)
