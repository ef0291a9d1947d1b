"""A batch opened to its orders: a list that hangs from its bar."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from gui.charts.drawing import shapes
from gui.charts.drawing.frame import Frame
from gui.charts.drawing.ink import Ink
from gui.charts.drawing.shapes import smooth, write
from gui.charts.gantt import Gantt
from gui.wording import more_text

BORDER = 3
WIDEST_LINE = 260


class OpenBatch(NamedTuple):
    card: QRectF
    lines: dict[int, QRectF]  # By bar.
    more: int  # Orders that the list has no room for.

    def bar_at(self, point: QPointF) -> int | None:
        return next((bar for bar, area in self.lines.items() if area.contains(point)), None)


def open_batch(gantt: Gantt, frame: Frame, ink: Ink, selected: int | None) -> OpenBatch | None:
    """That of the selected bar, if it is in one and in view."""
    if selected is None or not gantt.has_batches or len(bars := gantt.data.batch(selected)) < 2:
        return None
    plot, box = frame.plot, QRectF(*frame.bar_boxes(gantt.rows, [selected])[0].tolist())
    if not box.intersects(plot):
        return None
    pitch, above, below = round(ink.small.height) + 4, box.top() - plot.top(), plot.bottom() - box.bottom()
    fitting = max(2, int((max(above, below) - 4 * BORDER) // pitch))
    shown = bars if len(bars) <= fitting else _around(bars, selected, fitting - 1)
    width = min(max(ink.small.width(_text(gantt, bar)) for bar in shown) + 24, WIDEST_LINE) + 2 * BORDER
    height = (len(shown) + (len(shown) < len(bars))) * pitch + 2 * BORDER
    is_below = height + BORDER <= below or below >= above
    top = box.bottom() + BORDER if is_below else box.top() - BORDER - height
    card = QRectF(round(max(plot.left(), min(box.left(), plot.right() - width))), top, round(width), height)
    first = QRectF(card.left() + BORDER, top + BORDER, card.width() - 2 * BORDER, pitch)
    lines = {bar: first.translated(0, number * pitch) for number, bar in enumerate(shown)}
    return OpenBatch(card, lines, len(bars) - len(shown))


def paint_open_batch(
    painter: QPainter, gantt: Gantt, ink: Ink, batch: OpenBatch, selected: int | None
) -> None:
    data, card = gantt.data, batch.card
    painter.fillRect(card, ink.paper)
    shapes.outline(painter, _box(card.adjusted(1, 1, -1, -1)), ink.lid, 1)
    for bar, line in batch.lines.items():
        area, colour = line.adjusted(0, 1, 0, -1), gantt.colour[bar]
        painter.fillRect(area, ink.bars[colour])
        write(painter, area.adjusted(10, 0, -6, 0), _text(gantt, bar), ink.small, ink.bar_text[colour])
        with smooth(painter):
            if data.is_late[bar]:
                shapes.late_corners(painter, _box(area), ink)
            if data.is_pinned[bar]:
                shapes.pin(painter, area.left() + 4, area.top() + 4)
        if bar == selected:
            shapes.outline(painter, _box(area), ink.accent)
    if batch.more:
        last = line.translated(10, line.height())
        write(painter, last, more_text(batch.more), ink.small, ink.quiet)


def _around(bars: list[int], selected: int, count: int) -> list[int]:
    """The selected one in the middle, so that a click on the last brings up the next."""
    first = max(0, min(bars.index(selected) - count // 2, len(bars) - count))
    return bars[first : first + count]


def _text(gantt: Gantt, bar: int) -> str:
    label = gantt.bar_label(bar)
    return " · ".join([label.names[0], *(texts[0] for texts in label.lines[:1])])


def _box(area: QRectF) -> np.ndarray:
    return np.array([area.getRect()])
