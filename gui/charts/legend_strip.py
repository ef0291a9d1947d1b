"""The legend under the chart. A widget of its own, so that panning does not repaint it."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.charts.drawing.ink import ink_of
from gui.charts.drawing.legend import legend_height, paint_legend
from gui.charts.gantt import Gantt


class LegendStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._gantt: Gantt | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_gantt(self, gantt: Gantt | None) -> None:
        self._gantt = gantt
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, legend_height(ink_of(self)))

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = ink_of(self)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ink.paper)
            if self._gantt is not None:
                paint_legend(painter, self._gantt, QRectF(self.rect()), ink)
