"""Saves pictures of the window, with the controls that matter ringed."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen
from PySide6.QtWidgets import QWidget

from .labels import Spot, whole
from .turns import expect, pause

_RING = QColor("#e6007e")
_REST = 0.5  # seconds; a map that has just moved is only stretched, until it is drawn anew
_EXACT_COLOURS, _OTHER_COLOURS = 16, 80


class Camera:
    """Writes small PNG files to a folder. `taken` lists their names."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.taken: list[str] = []

    async def take(self, name: str, *parts: QWidget, rings: Sequence[Spot | QWidget] = ()) -> None:
        """Save the rectangle that holds these parts of one window."""
        await pause(_REST)
        top, area = parts[0].window(), QRect()
        for part in parts:
            area |= _in_window(whole(part))
        image = top.grab(area).toImage().convertToFormat(QImage.Format.Format_RGB888)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(_RING, 2.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for each in rings:
                rect = _in_window(each if isinstance(each, Spot) else whole(each))
                expect(area.intersects(rect), f"{name} to show the control that it rings")
                ring = rect.adjusted(-2, -2, 2, 2) & area.adjusted(1, 1, -1, -1)
                painter.drawRoundedRect(QRectF(ring.translated(-area.topLeft())), 6, 6)
        _save(image, self._folder / f"{name}.png")
        self.taken.append(f"{name}.png")


def _in_window(spot: Spot) -> QRect:
    return spot.rect.translated(spot.widget.mapTo(spot.widget.window(), QPoint()))


def _save(image: QImage, path: Path) -> None:
    """The dots per inch tell the manual's viewer how large the window was."""
    size, pixels = (image.width(), image.height()), bytes(image.constBits())
    picture = Image.frombytes("RGB", size, pixels, "raw", "RGB", image.bytesPerLine())
    _paletted(picture).save(path, optimize=True, dpi=(96 * image.devicePixelRatio(),) * 2)


def _paletted(picture: Image.Image) -> Image.Image:
    """Keep the commonest colours exact. Pillow alone would merge the pale backgrounds."""
    red, green, blue = np.asarray(picture, np.int32).reshape(-1, 3).T
    packed, pixels, counts = np.unique(
        red << 16 | green << 8 | blue, return_inverse=True, return_counts=True
    )
    colours = np.stack([packed >> 16, packed >> 8 & 255, packed & 255], axis=1)
    others = picture.quantize(_OTHER_COLOURS, Image.Quantize.FASTOCTREE).getpalette() or []
    commonest = colours[np.argsort(-counts, kind="stable")[:_EXACT_COLOURS]]
    palette = np.concatenate([commonest, np.reshape(others, (-1, 3))])
    nearest = np.argmin([((colours - each) ** 2).sum(axis=1) for each in palette], axis=0)
    result = Image.frombytes("P", picture.size, nearest[pixels].astype(np.uint8).tobytes())
    result.putpalette(palette.astype(np.uint8).tobytes())
    return result
