"""The small shapes that charts and their legends are made of."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import cast

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter
from PySide6.QtWidgets import QWidget
from shiboken6 import wrapInstance

from core.model.arrays import Floats, Ints
from gui.charts.drawing.ink import BAR_TEXT, Ink, Lettering, pen

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
HATCH = Qt.BrushStyle.BDiagPattern
DOTS = Qt.BrushStyle.Dense6Pattern
BUBBLES = Qt.BrushStyle.Dense7Pattern
CROSS_HATCH = Qt.BrushStyle.DiagCrossPattern
_ONE_LINE = int(LEFT) | int(Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip)


@contextmanager
def clipped(painter: QPainter, area: QRectF) -> Iterator[None]:
    painter.save()
    try:
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        yield
    finally:
        painter.restore()


@contextmanager
def smooth(painter: QPainter) -> Iterator[None]:
    painter.save()
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield
    finally:
        painter.restore()


def fill(painter: QPainter, boxes: Floats, brush: QBrush | QColor) -> None:
    """Many boxes in one call, which is ten times quicker than a call for each."""
    if len(boxes):
        _fill_runs(painter, boxes, [(brush, len(boxes))])


def fill_each(painter: QPainter, boxes: Floats, choice: Ints, colours: Sequence[QColor]) -> None:
    """`choice` gives each box's place in `colours`."""
    in_order = boxes.take(np.argsort(choice.astype(np.int16), kind="stable"), axis=0)
    _fill_runs(painter, in_order, zip(colours, np.bincount(choice).tolist(), strict=False))


def _fill_runs(painter: QPainter, boxes: Floats, runs: Iterable[tuple[QBrush | QColor, int]]) -> None:
    """Qt reads the boxes straight from an array that is laid out like its own rectangles."""
    array: np.ndarray
    kind: type[QRect | QRectF]
    if painter.deviceTransform().isScaling():
        array, kind = np.ascontiguousarray(boxes, dtype=np.float64), QRectF
    else:  # Qt fills whole pixels twice as fast. A QRect holds its first and its last pixel.
        array, kind = np.ascontiguousarray(np.rint(boxes), dtype=np.int32), QRect
        array[:, 2:] += array[:, :2] - 1
    painter.setPen(Qt.PenStyle.NoPen)
    address = array.ctypes.data
    for brush, count in runs:
        if count:
            painter.setBrush(brush)
            painter.drawRects(cast(QRect, wrapInstance(address, kind)), count)
            address += count * 4 * array.itemsize


def outline(painter: QPainter, boxes: Floats, colour: QColor, width: float = 2) -> None:
    left, top, across, down = (np.asarray(boxes, dtype=float).reshape(-1, 4) + np.array([-1, -1, 2, 2])).T
    thin = np.full(len(left), width)
    sides = (left, top, across, thin), (left, top + down - width, across, thin)
    ends = (left, top, thin, down), (left + across - width, top, thin, down)
    fill(painter, np.concatenate([np.column_stack(edge) for edge in (*sides, *ends)]), colour)


def write(
    painter: QPainter,
    area: QRectF,
    text: str,
    lettering: Lettering,
    colour: QColor,
    align: Qt.AlignmentFlag = LEFT,
) -> None:
    text = lettering.elided(text, area.width())
    if align != LEFT:
        spare = area.width() - lettering.width(text)
        area = area.translated(spare if align == RIGHT else spare / 2, 0)
    write_all(painter, [(area.left(), area.top() + area.height() / 2, text)], lettering, colour)


def write_all(
    painter: QPainter, texts: Iterable[tuple[float, float, str]], lettering: Lettering, colour: QColor
) -> None:
    """Each on one line, from its left and its middle."""
    painter.setFont(lettering.font)
    painter.setPen(colour)
    is_on_screen, above = isinstance(painter.device(), QWidget), lettering.height / 2
    for x, y, text in texts:
        if is_on_screen and text.isprintable():
            static, height = lettering.laid_out(text)
            painter.drawStaticText(QPointF(x, y - height / 2), static)
        else:
            painter.drawText(QRectF(x, y - above, lettering.width(text), lettering.height), _ONE_LINE, text)


def tag(painter: QPainter, ink: Ink, x: float, top: float, text: str, colour: QColor, within: QRectF) -> None:
    """A small label on a coloured ground, moved sideways to stay in view."""
    width = min(ink.small.width(text) + 10, within.width())
    area = QRectF(max(within.left(), min(x, within.right() - width)), top, width, ink.small.height + 2)
    painter.fillRect(area, colour)
    write(painter, area, text, ink.small, ink.paper, CENTRE)


def polygon(painter: QPainter, colour: QColor, *points: tuple[float, float]) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([QPointF(x, y) for x, y in points])


def late_corners(painter: QPainter, boxes: Floats, ink: Ink) -> None:
    """A white edge parts each from a bar of any colour."""
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, edge in ((QColor("white"), 2), (ink.late_mark, 0)):
        painter.setBrush(colour)
        for left, top, width, height in boxes.tolist():
            right, size = left + width - 1, min(10, height / 2, width / 2) + edge
            painter.drawConvexPolygon(
                [QPointF(right - size, top), QPointF(right, top), QPointF(right, top + size)]
            )


def diamond(painter: QPainter, x: float, y: float, colour: QColor, size: float = 5) -> None:
    polygon(painter, colour, (x - size, y), (x, y - size), (x + size, y), (x, y + size))


def dot(painter: QPainter, x: float, y: float, colour: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawEllipse(QPointF(x, y), 3.5, 3.5)


def pin(painter: QPainter, x: float, y: float) -> None:
    """Its head is at the point."""
    painter.setPen(pen(BAR_TEXT, 1.6))
    painter.drawLine(QPointF(x, y), QPointF(x, y + 9))
    painter.setPen(pen(QColor("white"), 1))
    painter.setBrush(BAR_TEXT)
    painter.drawEllipse(QPointF(x, y), 3.8, 3.8)


def tool_mark(painter: QPainter, x: float, top: float, colour: QColor) -> None:
    """A wedge that comes down from the top."""
    polygon(painter, colour, (x - 4.5, top), (x + 4.5, top), (x, top + 7))


def skip_arrows(painter: QPainter, right: float, y: float, colour: QColor) -> None:
    for tip in (right - 5, right):
        polygon(painter, colour, (tip - 5, y - 4), (tip, y), (tip - 5, y + 4))
