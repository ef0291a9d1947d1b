"""The line under the chart that gives a hint, or says what a change did."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

MOST_LINES = 5


class MessageLine(QLabel):
    """It has room for every hint, and keeps the room that a longer text took.

    So it never covers the legend, and the chart does not move when a click or a drag changes the text.
    """

    def __init__(self, hints: Sequence[str]) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, margin=4, wordWrap=True)
        self.setAutoFillBackground(True)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._hints = hints
        self.setFixedHeight(self._height_for(""))

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setFixedHeight(max(self.height(), self._height_for(text)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.setFixedHeight(max(map(self._height_for, (self.text(), *self._hints))))

    def _height_for(self, text: str) -> int:
        metrics, margins = self.fontMetrics(), 2 * self.margin()
        area = QRect(0, 0, self.width() - margins, 0)
        needed = metrics.boundingRect(area, Qt.TextFlag.TextWordWrap, text).height()
        return min(max(needed, metrics.height()), MOST_LINES * metrics.lineSpacing()) + margins
