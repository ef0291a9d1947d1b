"""The legend under the chart. A widget of its own, so that panning does not repaint it."""

from html import escape

from PySide6.QtCore import QEvent, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.io.palette import BAR_COLOURS
from gui.charts.drawing.ink import ink_of
from gui.charts.drawing.legend import legend_entries, legend_height, legend_lines, paint_legend
from gui.charts.gantt import Gantt

MOST_LINES = 2


class LegendStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._gantt: Gantt | None = None
        self._lines = 1
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_gantt(self, gantt: Gantt | None) -> None:
        before, self._gantt = self._gantt, gantt
        # While a plan improves, signs come and go. The chart above must not jump with them.
        is_alike = (
            before and gantt and before.options == gantt.options and before.data.problem is gantt.data.problem
        )
        self._fit(self._lines if is_alike else 1)
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(200, self._lines * legend_height(ink_of(self)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit(1)

    def _fit(self, least: int) -> None:
        needed = 1 if self._gantt is None else legend_lines(self._gantt, ink_of(self), self.width())
        if (lines := max(least, min(needed, MOST_LINES))) != self._lines:
            self._lines = lines
            self.updateGeometry()

    def event(self, event: QEvent) -> bool:
        """The tooltip has every colour, also those that the strip has no room for."""
        if event.type() == QEvent.Type.ToolTip:
            entries = legend_entries(self._gantt) if self._gantt else []
            colours = ((BAR_COLOURS[sign], escape(text)) for text, sign in entries if isinstance(sign, int))
            lines = (f"<nobr><span style='color:{colour}'>■</span> {text}</nobr>" for colour, text in colours)
            self.setToolTip("<br>".join(lines))
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = ink_of(self)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), ink.paper)
            if self._gantt is not None:
                paint_legend(painter, self._gantt, QRectF(self.rect()), ink)
