"""A table cell that shows a share as a bar."""

from collections.abc import Callable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from gui.charts.drawing.ink import ink_of
from gui.charts.drawing.shapes import HATCH
from gui.results.table import Index, ResultTable
from gui.wording import percent_text

WIDTH = 200


class ShareBar(QStyledItemDelegate):
    """`shares` gives an item's solid share and its hatched share. The cell's text stands to the right."""

    def __init__(self, table: ResultTable, shares: Callable[[int], tuple[float, float]]) -> None:
        super().__init__(table)
        self._table, self._shares = table, shares

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        table = self._table
        ink = ink_of(table)
        track = QRectF(table.visualRect(index)).adjusted(6, 5, -ink.normal.width(percent_text(1, 1)) - 18, -5)
        if track.width() <= 0 or not index.data():
            return
        solid, hatched = (
            track.width() * min(share, 1) for share in self._shares(int(table.items[index.row()]))
        )
        painter.fillRect(track, ink.grid)
        painter.fillRect(QRectF(track.left(), track.top(), solid, track.height()), ink.bars[0])
        painter.fillRect(
            QRectF(track.left() + solid, track.top(), hatched, track.height()), QBrush(ink.quiet, HATCH)
        )
